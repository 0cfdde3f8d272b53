//! Lists a layer's viewpoints, and finds one by name.

use foldhash::HashSet;
use glam::DVec3;

use crate::Error;
use crate::diagnostic::abridged;
use crate::field::NodeId;
use crate::input::Key;
use crate::runtime::context::Context;
use crate::scene::role::{Group, GroupKind, Stack};
use crate::scene::{Graph, Role};
use crate::world::{Kinds, LayerId, OccurrenceId, Stacks};

/// A move through the list of viewpoints.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Step {
    /// To the one that the world starts with.
    First,
    /// To the one before the bound one.
    Previous,
    /// To the one after it.
    Next,
    /// To the last in the file.
    Last,
}

/// A viewpoint that the user may choose.
pub struct Offered {
    pub node: NodeId,
    /// The descriptions of the ViewpointGroups around it, the outermost first.
    pub groups: Vec<String>,
}

impl Step {
    /// The step for one of the keys that X3D recommends.
    pub(crate) fn of_key(key: Key) -> Option<Self> {
        match key {
            Key::Home => Some(Self::First),
            Key::PageUp => Some(Self::Previous),
            Key::PageDown => Some(Self::Next),
            Key::End => Some(Self::Last),
            _ => None,
        }
    }

    /// The viewpoint that it leads to from the bound one. The list is a ring.
    pub(super) fn destination(
        self,
        cx: &Context,
        layer: LayerId,
        eye: DVec3,
        bound: Option<NodeId>,
    ) -> Option<NodeId> {
        let nodes: Vec<_> = offered(cx, layer, eye)
            .into_iter()
            .map(|offered| offered.node)
            .collect();
        let position = nodes.iter().position(|&node| Some(node) == bound);
        match self {
            Self::First => Stacks::initial(Stack::Viewpoint, &cx.graph, &cx.world, layer)
                .or(nodes.first().copied()),
            Self::Next => position
                .and_then(|at| nodes.get(at + 1))
                .or(nodes.first())
                .copied(),
            Self::Previous => position
                .and_then(|at| nodes.get(at.checked_sub(1)?))
                .or(nodes.last())
                .copied(),
            Self::Last => nodes.last().copied(),
        }
    }
}

/// Each viewpoint once, at its first occurrence, in the order of the file.
pub fn all(cx: &Context, layer: LayerId) -> Vec<(OccurrenceId, NodeId)> {
    let mut seen = HashSet::default();
    let mut occurrences = cx.world.of_kind_in_order(Kinds::VIEWPOINT);
    occurrences.retain(|&id| cx.world.layer_of(id) == layer);
    let first_use = |id: OccurrenceId| {
        Some((
            id,
            cx.world
                .occurrence(id)
                .node
                .filter(|&node| seen.insert(node))?,
        ))
    };
    occurrences.into_iter().filter_map(first_use).collect()
}

/// Authors hide a viewpoint by giving it no description, so those are offered only where none has any.
pub fn offered(cx: &Context, layer: LayerId, eye: DVec3) -> Vec<Offered> {
    let mut all = all(cx, layer);
    let is_described = |&(_, node): &(OccurrenceId, NodeId)| description(&cx.graph, node).is_some();
    if all.iter().any(is_described) {
        all.retain(is_described);
    }
    let offer = |(id, node)| {
        Some(Offered {
            node,
            groups: groups_around(cx, id, eye)?,
        })
    };
    all.into_iter().filter_map(offer).collect()
}

/// Finds a viewpoint by its name in the main file, else in any other, else by its description.
pub fn find(cx: &Context, layer: LayerId, name: &str) -> Option<NodeId> {
    let graph = &cx.graph;
    graph
        .main_scope()
        .find(name)
        .and_then(|node| resolve(graph, node))
        .or_else(|| {
            let all = all(cx, layer).into_iter().map(|(_, node)| node);
            let named = all
                .clone()
                .find(|&node| graph.name_of(node).is_some_and(|known| **known == *name));
            named.or_else(|| {
                all.clone()
                    .find(|&node| description(graph, node) == Some(name))
            })
        })
}

/// The viewpoint that a node is or stands for.
pub fn resolve(graph: &Graph, node: NodeId) -> Option<NodeId> {
    matches!(graph.role(node), Role::Viewpoint(_)).then(|| graph.resolve(node))
}

pub fn description(graph: &Graph, node: NodeId) -> Option<&str> {
    match graph.role(node) {
        Role::Viewpoint(viewpoint) => {
            Some(viewpoint.description.trim()).filter(|text| !text.is_empty())
        }
        _ => None,
    }
}

pub fn unknown(name: &str) -> Error {
    Error::Name(format!("there is no viewpoint `{}`", abridged(name)))
}

/// Whether a ViewpointGroup around the viewpoint has `retainUserOffsets`.
pub(super) fn is_offset_retained_by_group(cx: &Context, viewpoint: NodeId) -> bool {
    let first = cx.world.occurrences_of(viewpoint).first();
    first
        .into_iter()
        .flat_map(|&id| cx.world.ancestry(id))
        .any(|(_, above)| {
            matches!(
                cx.graph.role(above.node),
                Role::Group(Group {
                    purpose: GroupKind::ViewpointGroup {
                        retain_offsets: true,
                        ..
                    },
                    ..
                })
            )
        })
}

/// The descriptions of the ViewpointGroups above; `None` if one of them hides its viewpoints now.
fn groups_around(cx: &Context, viewpoint: OccurrenceId, eye: DVec3) -> Option<Vec<String>> {
    let mut groups = Vec::new();
    for (_, above) in cx.world.ancestry(viewpoint) {
        if let Role::Group(Group {
            purpose:
                GroupKind::ViewpointGroup {
                    description,
                    displayed,
                    region,
                    ..
                },
            ..
        }) = cx.graph.role(above.node)
        {
            let local_eye = above.transform().inverse().transform_point3(eye);
            if !displayed || region.is_some_and(|region| !region.contains(local_eye)) {
                return None;
            }
            if !description.is_empty() {
                groups.push(description.to_owned());
            }
        }
    }
    groups.reverse();
    Some(groups)
}
