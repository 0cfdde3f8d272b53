//! The list of viewpoints, and choosing one.

use super::viewer::{Approach, Awaited};
use super::{Browser, Runtime};
use crate::diagnostic::{Code, Diagnostic, abridged};
use crate::field::NodeId;
use crate::input::Key;
use crate::resource::viewpoint_of;
use crate::scene::Role;
use crate::scene::role::{Group, Purpose, Stack};
use crate::world::{Kinds, OccurrenceId, Stacks};
use crate::{Error, Result};

/// A viewpoint, as it is offered to the user.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct ViewpointEntry {
    /// Its description, else its name; empty if it has neither.
    pub label: String,
    /// The descriptions of the ViewpointGroups around it, the outermost first.
    pub groups: Vec<String>,
    /// Whether it is the one in force.
    pub is_bound: bool,
}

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

impl Step {
    /// The keys of the standard's Annex G.
    pub(super) fn of_key(key: Key) -> Option<Self> {
        [
            (Key::Home, Self::First),
            (Key::PageUp, Self::Previous),
            (Key::PageDown, Self::Next),
            (Key::End, Self::Last),
        ]
        .into_iter()
        .find(|pair| pair.0 == key)
        .map(|pair| pair.1)
    }
}

impl Browser {
    /// Travels to another viewpoint of a layer, numbered as in a LayerSet's `order`; with none, of the active one.
    pub fn step_viewpoint(&mut self, step: Step, layer: Option<usize>) {
        self.runtime.step_viewpoint(step, layer);
    }

    /// The viewpoints on offer, those of Inlines too, in the order of the file.
    ///
    /// Authors hide one by giving it no description, so those are listed only in a world where none has any.
    pub fn viewpoints(&self) -> Vec<ViewpointEntry> {
        let Runtime { graph, stacks, .. } = &self.runtime;
        let entry = |(node, groups): (NodeId, Vec<String>)| {
            let name = || graph.name_of(node).map(|name| &**name);
            let label = self
                .runtime
                .description(node)
                .or_else(name)
                .unwrap_or_default()
                .to_owned();
            ViewpointEntry {
                label,
                groups,
                is_bound: stacks.top(Stack::Viewpoint) == Some(node),
            }
        };
        self.runtime
            .offered_viewpoints()
            .into_iter()
            .map(entry)
            .collect()
    }

    /// Travels to the viewpoint at this position in [`Self::viewpoints`].
    pub fn choose_viewpoint(&mut self, position: usize) -> Result<()> {
        let (node, _) = self
            .runtime
            .offered_viewpoints()
            .into_iter()
            .nth(position)
            .ok_or_else(|| unknown(&position.to_string()))?;
        self.runtime.go_to_viewpoint(node, Approach::AsAuthored);
        Ok(())
    }

    /// Jumps to the viewpoint with this name or description, or with this number in the file, counted from 1.
    pub fn jump_to_viewpoint(&mut self, name: &str) -> Result<()> {
        let runtime = &mut self.runtime;
        let numbered = || {
            runtime
                .all_viewpoints()
                .get(name.parse::<usize>().ok()?.checked_sub(1)?)
                .map(|&(_, node)| node)
        };
        let node = runtime
            .find_viewpoint(name)
            .or_else(numbered)
            .ok_or_else(|| unknown(name))?;
        runtime.go_to_viewpoint(node, Approach::Instant);
        Ok(())
    }
}

impl Runtime {
    pub(super) fn as_viewpoint(&self, node: NodeId) -> Option<NodeId> {
        matches!(self.graph.role(node), Role::Viewpoint(_)).then(|| self.graph.resolve(node))
    }

    /// By its name in the main file, else in any other, else by description.
    pub(super) fn find_viewpoint(&self, name: &str) -> Option<NodeId> {
        self.graph
            .main_scope()
            .find(name)
            .and_then(|node| self.as_viewpoint(node))
            .or_else(|| {
                let all = self.all_viewpoints();
                let named = all.iter().find(|&&(_, node)| {
                    self.graph
                        .name_of(node)
                        .is_some_and(|known| **known == *name)
                });
                named
                    .or_else(|| {
                        all.iter()
                            .find(|&&(_, node)| self.description(node) == Some(name))
                    })
                    .map(|&(_, node)| node)
            })
    }

    /// The viewpoint after the `#` of the world's address. If it is not there yet, it is awaited.
    pub(super) fn viewpoint_in_url(&mut self) -> Option<NodeId> {
        let name = viewpoint_of(self.url.as_ref()?)?;
        let node = self.find_viewpoint(&name);
        if node.is_none() {
            self.viewer.awaited.get_or_insert(Awaited::Named(name));
        }
        node
    }

    /// Shows what was waiting for the world, or for more of it.
    pub(super) fn seek_late_viewpoint(&mut self) {
        match self.viewer.awaited.take() {
            Some(Awaited::Bookmark(bookmark)) => self.return_to(bookmark),
            Some(Awaited::Named(name)) => match self.find_viewpoint(&name) {
                Some(node) => self.go_to_viewpoint(node, Approach::Instant),
                None if self.assets.count().is_some() => {
                    self.viewer.awaited = Some(Awaited::Named(name))
                }
                None => {
                    let message = unknown(&name).to_string();
                    self.graph
                        .log
                        .push(Diagnostic::new(Code::UnknownName, message, None));
                    self.frame_model_if_unviewed();
                }
            },
            Some(Awaited::Model) => self.frame_model_if_unviewed(),
            None => {}
        }
    }

    pub(super) fn step_viewpoint(&mut self, step: Step, layer: Option<usize>) {
        if let Some(number) = layer {
            return self.layer_numbered(number).into_iter().for_each(|layer| {
                self.in_layer(layer, |runtime| runtime.step_viewpoint(step, None))
            });
        }
        let offered: Vec<_> = self
            .offered_viewpoints()
            .into_iter()
            .map(|(node, _)| node)
            .collect();
        let bound = offered
            .iter()
            .position(|&node| Some(node) == self.stacks.top(Stack::Viewpoint));
        let chosen = match step {
            Step::First => Stacks::initial(
                Stack::Viewpoint,
                &self.graph,
                &self.world,
                self.layers.current,
            )
            .or(offered.first().copied()),
            Step::Next => bound
                .and_then(|bound| offered.get(bound + 1))
                .or(offered.first())
                .copied(),
            Step::Previous => bound
                .and_then(|bound| offered.get(bound.checked_sub(1)?))
                .or(offered.last())
                .copied(),
            Step::Last => offered.last().copied(),
        };
        match chosen {
            Some(node) => self.go_to_viewpoint(node, Approach::AsAuthored),
            None => self.return_to_start(),
        }
    }

    fn description(&self, node: NodeId) -> Option<&str> {
        match self.graph.role(node) {
            Role::Viewpoint(viewpoint) => {
                Some(viewpoint.description.trim()).filter(|text| !text.is_empty())
            }
            _ => None,
        }
    }

    /// Each once, at its first place.
    fn all_viewpoints(&self) -> Vec<(OccurrenceId, NodeId)> {
        let mut seen = foldhash::HashSet::default();
        let occurrences = self
            .world
            .marked_in_order(Kinds::VIEWPOINT)
            .into_iter()
            .filter(|&occurrence| self.world.layer_of(occurrence) == self.layers.current);
        occurrences
            .filter_map(|occurrence| {
                Some((
                    occurrence,
                    self.world
                        .occurrence(occurrence)
                        .node
                        .filter(|&node| seen.insert(node))?,
                ))
            })
            .collect()
    }

    fn offered_viewpoints(&self) -> Vec<(NodeId, Vec<String>)> {
        let mut all = self.all_viewpoints();
        if all
            .iter()
            .any(|&(_, node)| self.description(node).is_some())
        {
            all.retain(|&(_, node)| self.description(node).is_some());
        }
        all.into_iter()
            .filter_map(|(occurrence, node)| Some((node, self.menus_around(occurrence)?)))
            .collect()
    }

    /// `None` if one of them hides its viewpoints now.
    fn menus_around(&self, occurrence: OccurrenceId) -> Option<Vec<String>> {
        let mut menus = Vec::new();
        for (_, above) in self.world.ancestry(occurrence) {
            if let Role::Group(Group {
                purpose:
                    Purpose::Menu {
                        description,
                        displayed,
                        region,
                        ..
                    },
                ..
            }) = self.graph.role(above.node)
            {
                let viewer = above
                    .transform()
                    .inverse()
                    .transform_point3(self.pose().position);
                if !displayed || region.is_some_and(|region| !region.contains(viewer)) {
                    return None;
                }
                menus.extend((!description.is_empty()).then(|| description.to_owned()));
            }
        }
        menus.reverse();
        Some(menus)
    }
}

fn unknown(name: &str) -> Error {
    Error::Name(format!("there is no viewpoint `{}`", abridged(name)))
}
