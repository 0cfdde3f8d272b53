//! The tree of occurrences: the graph with every USE unfolded, and only the children that are chosen.

use foldhash::HashMap;
use glam::{DAffine3, DMat3, DQuat, DVec3};
use smallvec::SmallVec;

use super::{InstanceId, OccurrenceId, ROOT, World};
use crate::diagnostic::Code;
use crate::field::NodeId;
use crate::geometry::{Pose, facing};
use crate::limits::RATION;
use crate::scene::role::{Children, Display, Group, Limb, Placement, Purpose, Stack};
use crate::scene::{Graph, Role, Scope};

pub struct Occurrence {
    /// Built in, never a prototype instance. The root has none.
    pub node: Option<NodeId>,
    pub parent: Option<OccurrenceId>,
    pub(super) rank: u32,
    pub(super) children: SmallVec<[OccurrenceId; 2]>,
    pub(super) instance: Option<InstanceId>,
    depth: u32,
    /// Its position in the node's list of occurrences.
    position_in_node: u32,
    context: Context,
    pub(super) kinds: Kinds,
    /// Of a level-of-detail group.
    level: Option<u16>,
    is_proxy: bool,
    is_built: bool,
    /// Whether a child has had an effect on its siblings, as a light has.
    is_scope: bool,
}

/// What an occurrence passes on to its children.
#[derive(Clone, Copy, PartialEq)]
struct Context {
    transform: DAffine3,
    scope: Option<OccurrenceId>,
    is_drawn: bool,
    is_solid: bool,
    is_proxy_solid: bool,
    /// Whether it lies in the one node that the user has chosen to see.
    is_in_focus: bool,
}

/// What the user has taken out of the picture.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct HiddenSet {
    pub hidden: Vec<NodeId>,
    /// Only the shapes in this node show.
    pub isolated: Option<NodeId>,
}

bitflags::bitflags! {
    #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
    pub struct Kinds: u32 {
        const VIEWPOINT = 1;
        const NAVIGATION = 1 << 1;
        const BACKGROUND = 1 << 2;
        const FOG = 1 << 3;
        /// Lights, clip planes and local fogs.
        const SCOPED_EFFECT = 1 << 4;
        const POINTER_SENSOR = 1 << 5;
        const LINK = 1 << 6;
        const REGION = 1 << 7;
        const INFO = 1 << 8;

        const OUTLINED = 1 << 9;
        const FOLLOWS_VIEWER = 1 << 10;
        const SOUND = 1 << 11;
        const LAYER_SET = 1 << 12;
        const LAYER = 1 << 13;
        const VIEWPORT = 1 << 14;
        const PICKER = 1 << 15;
        const HUMANOID = 1 << 16;
    }
}

/// A child to have: the node, and whether it is a collision proxy.
type Wanted = (NodeId, bool);
/// An occurrence to look at, and whether its list of children may have changed.
type Visit = (OccurrenceId, bool);

impl Occurrence {
    pub(super) fn root() -> Self {
        Self::new(None, None, 0)
    }

    /// From the node's coordinates, its own transform included, to the world's.
    pub fn transform(&self) -> DAffine3 {
        self.context.transform
    }

    pub fn is_drawn(&self) -> bool {
        self.context.is_drawn
    }

    pub fn is_solid(&self) -> bool {
        self.context.is_solid
    }

    /// The nearest group, this one included, that has a [`Kinds::SCOPED_EFFECT`] among its children.
    pub fn scope(&self) -> Option<OccurrenceId> {
        self.context.scope
    }

    fn new(node: Option<NodeId>, parent: Option<OccurrenceId>, depth: u32) -> Self {
        Self {
            node,
            parent,
            rank: 0,
            children: SmallVec::new(),
            instance: None,
            depth,
            position_in_node: 0,
            context: Context::OUTERMOST,
            kinds: Kinds::empty(),
            level: None,
            is_proxy: false,
            is_built: false,
            is_scope: false,
        }
    }
}

impl Context {
    const OUTERMOST: Self = Self {
        transform: DAffine3::IDENTITY,
        scope: None,
        is_drawn: true,
        is_solid: true,
        is_proxy_solid: false,
        is_in_focus: false,
    };

    fn show(&mut self, display: Display) {
        self.is_drawn &= display.visible;
        self.is_solid &= display.visible;
    }

    fn enter(&mut self, group: &Group, viewer: Option<Pose>) {
        self.show(group.display);
        match (group.placement, viewer) {
            (Placement::Moved(transform), _) => self.transform *= transform,
            (Placement::Facing(axis), Some(viewer)) => {
                self.transform.matrix3 *= billboard(axis, &self.transform, viewer)
            }
            _ => {}
        }
        if let Purpose::Collision { enabled, proxy } = group.purpose {
            self.is_proxy_solid = self.is_solid && enabled;
            self.is_solid = self.is_proxy_solid && proxy.is_none();
        }
    }
}

impl Kinds {
    pub fn of_stack(stack: Stack) -> Self {
        match stack {
            Stack::Viewpoint => Self::VIEWPOINT,
            Stack::Navigation => Self::NAVIGATION,
            Stack::Background => Self::BACKGROUND,
            Stack::Fog => Self::FOG,
        }
    }

    fn of_purpose(purpose: &Purpose) -> Self {
        match purpose {
            Purpose::Link(_) => Self::LINK,
            Purpose::LayerSet { .. } => Self::LAYER_SET,
            Purpose::Layer { .. } => Self::LAYER,
            Purpose::Viewport(_) => Self::VIEWPORT,
            Purpose::Limb(anatomy) if matches!(anatomy.limb(), Limb::Body(_)) => Self::HUMANOID,
            _ => Self::empty(),
        }
    }

    fn of(role: &Role) -> Self {
        let when = |kind: Self, holds: bool| if holds { kind } else { Self::empty() };
        match role {
            Role::Group(Group {
                children,
                placement,
                display,
                purpose,
            }) => {
                let follows = matches!(
                    children,
                    Children::ByDistance { .. } | Children::Ranged { .. }
                ) || matches!(placement, Placement::Facing(_));
                when(Self::FOLLOWS_VIEWER, follows)
                    | Self::of_purpose(purpose)
                    | when(Self::OUTLINED, display.outline.is_some())
            }
            Role::Shape { display, .. } => when(Self::OUTLINED, display.outline.is_some()),
            Role::Light(_) | Role::ClipPlane(_) | Role::LocalFog(_) => Self::SCOPED_EFFECT,
            Role::PointerSensor { .. } => Self::POINTER_SENSOR,
            Role::Sound(_) => Self::SOUND,
            Role::Picker(_) => Self::PICKER,
            Role::Region(..) => Self::REGION,
            Role::Info { .. } => Self::INFO,
            other => other.stack().map_or(Self::empty(), Self::of_stack),
        }
    }
}

impl World {
    /// Brings these occurrences, and all that depends on them, up to date.
    pub(super) fn visit(&mut self, graph: &mut Graph, mut pending: Vec<Visit>) {
        // Parents go first, so that a chain of moving joints is walked once.
        pending.sort_by_cached_key(|&(occurrence, _)| {
            std::cmp::Reverse(self.occurrences[occurrence].depth)
        });
        let mut faults = Vec::new();
        while let Some((occurrence, restructure)) = pending.pop() {
            // A number may have passed to a new occurrence meanwhile, to which a visit does no harm.
            if self.occurrences.get(occurrence).is_some() {
                self.visit_one(graph, occurrence, restructure, &mut pending, &mut faults);
            }
            if self.occurrences.len() >= self.max_occurrences
                && !std::mem::replace(&mut self.is_crowded, true)
            {
                let all = std::mem::take(&mut self.occurrences[ROOT].children);
                self.remove_occurrences(all.into_vec());
                pending = vec![(ROOT, true)];
            }
        }
        for (node, code) in faults {
            let message = match code {
                Code::Recursion => format!(
                    "this {} contains itself; the inner use is left out",
                    graph.type_name(node)
                ),
                _ => format!(
                    "with every USE counted, the world passes {}",
                    crate::limits::past(self.max_occurrences, "nodes", "nodes")
                ),
            };
            graph.report(node, code, message);
        }
    }

    fn visit_one(
        &mut self,
        graph: &Graph,
        id: OccurrenceId,
        restructure: bool,
        pending: &mut Vec<Visit>,
        faults: &mut Vec<(NodeId, Code)>,
    ) {
        let occurrence = &self.occurrences[id];
        let role = match occurrence.node {
            Some(node) => graph.role(node),
            None => Role::Group(Group::new(Children::Content, Display::SHOWN)),
        };
        let content = || {
            occurrence
                .node
                .map_or(Some(graph.main_scope()), |node| graph.content(node))
        };
        let content = matches!(
            role,
            Role::Group(Group {
                children: Children::Content,
                ..
            })
        )
        .then(content)
        .flatten();
        let context = self.context_for(graph, id, &role, content);
        let occurrence = &mut self.occurrences[id];
        let before = std::mem::replace(&mut occurrence.context, context);
        let has_changed = before != context;
        let mut restructure = !std::mem::replace(&mut occurrence.is_built, true) || restructure;
        if restructure {
            self.mark(id, Kinds::of(&role), pending);
        }
        match role {
            Role::Group(group) => {
                restructure |= self.choose_level(id, group.children);
                if restructure {
                    let wanted =
                        wanted_children(graph, &group, content, self.occurrences[id].level);
                    self.set_children(id, &wanted, faults);
                }
                if has_changed
                    && !restructure
                    && before
                        == (Context {
                            transform: before.transform,
                            ..context
                        })
                {
                    self.carry_children(id, pending);
                } else if has_changed || restructure {
                    let children = self.occurrences[id].children.iter().rev();
                    pending.extend(
                        children
                            .filter(|&&child| has_changed || !self.occurrences[child].is_built)
                            .map(|&c| (c, false)),
                    );
                }
            }
            Role::Shape {
                appearance,
                geometry,
                ..
            } if restructure => self.set_shape(graph, id, appearance, geometry),
            Role::Shape { .. } if has_changed => {
                self.update_shape(id, before.transform != context.transform)
            }
            _ => {}
        }
    }

    /// For a group that has only moved. Its shapes follow without a look at their nodes.
    fn carry_children(&mut self, id: OccurrenceId, pending: &mut Vec<Visit>) {
        let transform = self.occurrences[id].context.transform;
        for rank in (0..self.occurrences[id].children.len()).rev() {
            let child = self.occurrences[id].children[rank];
            match &mut self.occurrences[child] {
                Occurrence {
                    instance: Some(_),
                    context,
                    ..
                } => {
                    context.transform = transform;
                    self.move_shape(child);
                }
                _ => pending.push((child, false)),
            }
        }
    }

    fn context_for(
        &self,
        graph: &Graph,
        id: OccurrenceId,
        role: &Role,
        content: Option<&Scope>,
    ) -> Context {
        let occurrence = &self.occurrences[id];
        let mut context = occurrence.parent.map_or(Context::OUTERMOST, |parent| {
            self.occurrences[parent].context
        });
        if occurrence.is_proxy {
            (context.is_drawn, context.is_solid) = (false, context.is_proxy_solid);
        }
        match role {
            Role::Group(group) => context.enter(
                group,
                matches!(group.placement, Placement::Facing(_))
                    .then(|| self.viewer_at(id))
                    .flatten(),
            ),
            Role::Shape { display, .. } => context.show(*display),
            _ => {}
        }
        if let Some(node) = occurrence.node {
            context.is_in_focus |= self.hidden_set.isolated == Some(node);
            let is_left_out = self.hidden_set.isolated.is_some()
                && !context.is_in_focus
                && matches!(role, Role::Shape { .. });
            context.is_drawn &= !is_left_out && !self.hidden_set.hidden.contains(&node);
        }
        if let Some(content) = content {
            let unit = |scope: &Scope| scope.document.header().length_unit;
            let around = occurrence
                .node
                .and_then(|node| graph.scope_of(node))
                .map_or(1.0, unit);
            context.transform.matrix3 *= unit(content) / around;
        }
        let is_viewport = matches!(
            role,
            Role::Group(Group {
                purpose: Purpose::Layer { .. } | Purpose::Viewport(_),
                ..
            })
        );
        context.scope = if occurrence.is_scope || is_viewport {
            Some(id)
        } else {
            context.scope
        };
        context
    }

    /// Says whether the choice has changed. Until there is a viewer, the finest level stands in.
    fn choose_level(&mut self, id: OccurrenceId, children: Children) -> bool {
        let (count, center, ranges) = match children {
            Children::ByDistance {
                levels,
                center,
                ranges,
            } => (levels.len(), center, ranges),
            Children::Ranged { center, range, .. } => (2, center, std::slice::from_ref(range)),
            _ => return false,
        };
        let Some(viewer) = self.viewer_at(id) else {
            return false;
        };
        let occurrence = &mut self.occurrences[id];
        let distance = occurrence
            .context
            .transform
            .inverse()
            .transform_point3(viewer.position)
            .distance(center);
        let reached = ranges
            .iter()
            .take_while(|&&range| distance >= range.into())
            .count();
        let level = reached.min(count.saturating_sub(1)) as u16;
        let has_changed = occurrence.level.replace(level) != Some(level);
        self.levels.extend(
            occurrence
                .node
                .filter(|_| has_changed)
                .map(|node| (node, level.into())),
        );
        has_changed
    }

    fn mark(&mut self, id: OccurrenceId, kinds: Kinds, pending: &mut Vec<Visit>) {
        let occurrence = &mut self.occurrences[id];
        let (old, parent) = (
            std::mem::replace(&mut occurrence.kinds, kinds),
            occurrence.parent.unwrap_or(id),
        );
        old.difference(kinds)
            .iter()
            .for_each(|kind| _ = self.marked.remove(&(kind, parent, id)));
        self.marked
            .extend(kinds.difference(old).iter().map(|kind| (kind, parent, id)));
        if kinds.contains(Kinds::SCOPED_EFFECT)
            && !std::mem::replace(&mut self.occurrences[parent].is_scope, true)
        {
            pending.push((parent, false));
        }
    }

    /// Keeps the occurrences of the children that stay.
    fn set_children(
        &mut self,
        id: OccurrenceId,
        wanted: &[Wanted],
        faults: &mut Vec<(NodeId, Code)>,
    ) {
        let mut spare = HashMap::<_, SmallVec<[OccurrenceId; 1]>>::default();
        for child in std::mem::take(&mut self.occurrences[id].children)
            .into_iter()
            .rev()
        {
            spare
                .entry((
                    self.occurrences[child].node,
                    self.occurrences[child].is_proxy,
                ))
                .or_default()
                .push(child);
        }
        let mut children = SmallVec::with_capacity(wanted.len());
        for &(node, is_proxy) in wanted {
            let kept = spare
                .get_mut(&(Some(node), is_proxy))
                .and_then(SmallVec::pop);
            match kept.map_or_else(|| self.add_occurrence(id, node, is_proxy), Ok) {
                Ok(child) => {
                    self.occurrences[child].rank = children.len() as u32;
                    children.push(child);
                }
                Err(code) if faults.last().is_none_or(|&(_, last)| last != code) => {
                    faults.push((node, code))
                }
                Err(_) => {}
            }
        }
        self.occurrences[id].children = children;
        let mut dropped: Vec<_> = spare.into_values().flatten().collect();
        dropped.sort_unstable();
        self.remove_occurrences(dropped);
        self.journal.touch();
    }

    fn add_occurrence(
        &mut self,
        parent: OccurrenceId,
        node: NodeId,
        is_proxy: bool,
    ) -> Result<OccurrenceId, Code> {
        if self.occurrences.len() >= self.max_occurrences
            || (self.is_crowded && self.occurrences_of(node).len() >= RATION)
        {
            return Err(Code::Limit);
        }
        let may_be_above = self
            .occurrences_of(node)
            .first()
            .is_some_and(|&first| self.occurrences[first].instance.is_none());
        if may_be_above
            && self
                .ancestry(parent)
                .any(|(_, above)| above.node == Some(node))
        {
            return Err(Code::Recursion);
        }
        let of_node = self.by_node.or_default(node);
        let occurrence =
            Occurrence::new(Some(node), Some(parent), self.occurrences[parent].depth + 1);
        let id = self.occurrences.insert(Occurrence {
            is_proxy,
            position_in_node: of_node.len() as u32,
            ..occurrence
        });
        of_node.push(id);
        Ok(id)
    }

    fn remove_occurrences(&mut self, mut pending: Vec<OccurrenceId>) {
        while let Some(id) = pending.pop() {
            self.mark(id, Kinds::empty(), &mut Vec::new());
            self.remove_shape(id);
            let Some(occurrence) = self.occurrences.remove(id) else {
                continue;
            };
            if let Some(of_node) = occurrence.node.and_then(|node| self.by_node.get_mut(node)) {
                of_node.swap_remove(occurrence.position_in_node as usize);
                if let Some(&moved) = of_node.get(occurrence.position_in_node as usize) {
                    self.occurrences[moved].position_in_node = occurrence.position_in_node;
                }
            }
            pending.extend(occurrence.children);
        }
    }
}

fn wanted_children(
    graph: &Graph,
    group: &Group,
    content: Option<&Scope>,
    level: Option<u16>,
) -> SmallVec<[Wanted; 4]> {
    let level = usize::from(level.unwrap_or(0));
    let lists = group
        .children
        .lists(level, content.map_or(&[][..], |content| &content.roots));
    let proxy = match group.purpose {
        Purpose::Collision { proxy, .. } => proxy,
        _ => None,
    };
    let all = lists
        .into_iter()
        .flatten()
        .map(|&node| (node, false))
        .chain(proxy.map(|node| (node, true)));
    all.map(|(node, is_proxy)| (graph.resolve(node), is_proxy))
        .collect()
}

/// The turn about `axis` that brings Z nearest to the viewer; with no axis, Z faces the viewer and Y is theirs.
fn billboard(axis: DVec3, frame: &DAffine3, viewer: Pose) -> DMat3 {
    let local = frame.inverse() * viewer.matrix();
    let turn = match axis.try_normalize() {
        None => facing(-local.translation, local.matrix3.y_axis),
        Some(axis) => {
            let (from, to) = (
                DVec3::Z.reject_from_normalized(axis),
                local.translation.reject_from_normalized(axis),
            );
            DQuat::from_axis_angle(axis, from.cross(to).dot(axis).atan2(from.dot(to)))
        }
    };
    if turn.is_finite() {
        DMat3::from_quat(turn)
    } else {
        DMat3::IDENTITY
    }
}
