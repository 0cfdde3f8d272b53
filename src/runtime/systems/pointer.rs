//! Tells pointing-device sensors and Anchors what the pointer does.

use glam::{DAffine3, DVec2, DVec3, dvec2};

use super::layers::Viewers;
use super::navigation::Navigator;
use crate::diagnostic::without_passwords;
use crate::field::NodeId;
use crate::geometry::Ray;
use crate::input::{Button, Input};
use crate::runtime::context::Context;
use crate::scene::role::{Group, GroupKind};
use crate::scene::{Graph, Pointing, Role, Stimulus, Touch};
use crate::world::{Hit, Kinds, LayerId, OccurrenceId, Rectangle};

/// What the pointer would act on.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Hover {
    /// The author's description; for a link that has none, its address.
    pub description: String,
    /// Whether it can be dragged, and not only clicked.
    pub drags: bool,
    /// Whether the button is down on it.
    pub is_held: bool,
}

/// Where the pointer is, and which sensors it is over or holds.
#[derive(Default)]
pub struct Pointer {
    pub position: Option<DVec2>,
    /// While one of the window's tools has the pointer, the world does not sense it.
    pub is_captured: bool,
    /// The layer and the Viewport group of what it was last over, through whose camera a drag goes on.
    layer: LayerId,
    viewport: Option<Rectangle>,
    over: Vec<Target>,
    /// These keep the pointer until the button comes up.
    grabbed: Vec<Target>,
    /// The position and the surface point that sensors were last told of.
    last_told: Option<(DVec2, DVec3)>,
    clicked_anchors: Vec<NodeId>,
}

/// A sensor or an Anchor.
#[derive(Clone, Copy)]
struct Target {
    node: NodeId,
    to_local: DAffine3,
    is_anchor: bool,
}

impl Pointer {
    pub fn take_clicked_anchors(&mut self) -> Vec<NodeId> {
        std::mem::take(&mut self.clicked_anchors)
    }

    pub fn hover(&self, graph: &Graph) -> Option<Hover> {
        let is_held = !self.grabbed.is_empty();
        let mut hover: Option<Hover> = None;
        for target in if is_held { &self.grabbed } else { &self.over } {
            let (description, drags) = match graph.role(target.node) {
                Role::PointerSensor {
                    description, drags, ..
                } => (description, drags),
                Role::Group(Group {
                    purpose: GroupKind::Link(link),
                    ..
                }) => match link.urls.first() {
                    Some(url) if link.description.is_empty() => (&**url, false),
                    _ => (link.description, false),
                },
                _ => continue,
            };
            let hover = hover.get_or_insert(Hover {
                description: String::new(),
                drags,
                is_held,
            });
            hover.drags |= drags;
            if hover.description.is_empty() {
                hover.description = without_passwords(description);
            }
        }
        hover
    }

    /// Says whether the world took the input.
    pub fn take_input(
        &mut self,
        cx: &mut Context,
        viewers: &Viewers,
        navigator: &Navigator,
        input: Input,
    ) -> bool {
        let had_grab = !self.grabbed.is_empty();
        match input {
            Input::Move(x, y) if x.is_finite() && y.is_finite() => {
                self.position = Some(dvec2(x, y))
            }
            Input::Leave if !had_grab => self.position = None,
            _ => {}
        }
        let hit = self.sense(cx, viewers, navigator);
        if let Some(hit) = hit.filter(|_| !had_grab) {
            self.layer = cx.world.layer_of(hit.occurrence);
            let whole = viewers.camera_of(cx, self.layer).rectangle();
            let viewport = cx.world.viewport_of(&cx.graph, hit.occurrence, whole);
            self.viewport = (viewport != whole).then_some(viewport);
        }
        match (input, self.ray(cx, viewers), hit) {
            (Input::Move(..), Some(ray), _) => {
                self.tell_grabbed(&mut cx.graph, |target| Pointing::Drag(target.ray(&ray)))
            }
            (Input::Press(Button::Left), Some(ray), Some(hit)) if !had_grab => {
                self.grabbed = self.over.clone();
                self.tell_grabbed(&mut cx.graph, |target| {
                    Pointing::Press(target.touch(&hit), target.ray(&ray))
                });
            }
            (Input::Release, ..) => {
                self.tell_grabbed(&mut cx.graph, |_| Pointing::Release);
                let anchors = self
                    .over
                    .iter()
                    .filter(|target| target.is_anchor && had_grab);
                self.clicked_anchors
                    .extend(anchors.map(|target| target.node));
                self.grabbed.clear();
            }
            (Input::DoubleClick, ..) => return !self.over.is_empty(),
            (Input::Wheel(_) | Input::Blur, ..) => return false,
            _ => {}
        }
        had_grab || !self.grabbed.is_empty()
    }

    /// Sends the events of entering, moving over and leaving. The world may move under a pointer that does not.
    pub fn sense(
        &mut self,
        cx: &mut Context,
        viewers: &Viewers,
        navigator: &Navigator,
    ) -> Option<Hit> {
        let has_targets = [Kinds::POINTER_SENSOR, Kinds::LINK]
            .into_iter()
            .any(|kind| cx.world.of_kind(kind).next().is_some());
        let position = self
            .position
            .filter(|_| has_targets && !self.is_captured && !navigator.is_dragging());
        let hit = position.and_then(|position| viewers.hit_at(cx, position));
        let mut over = hit.map_or_else(Vec::new, |hit| targets_above(cx, hit.occurrence));
        over.retain(|target| self.grabbed.is_empty() || target.is_among(&self.grabbed));
        let now_told = position.zip(hit.map(|hit| hit.point));
        let has_moved = std::mem::replace(&mut self.last_told, now_told) != now_told;
        for left in self.over.iter().filter(|target| !target.is_among(&over)) {
            cx.graph
                .stimulate(left.node, Stimulus::Pointer(Pointing::Leave));
        }
        if let Some(hit) = &hit {
            for target in over
                .iter()
                .filter(|target| has_moved || !target.is_among(&self.over))
            {
                cx.graph.stimulate(
                    target.node,
                    Stimulus::Pointer(Pointing::Over(target.touch(hit))),
                );
            }
        }
        self.over = over;
        hit
    }

    /// The pointer's ray in the world.
    fn ray(&self, cx: &Context, viewers: &Viewers) -> Option<Ray> {
        let position = self.position?;
        let camera = viewers.camera_of(cx, self.layer);
        Some(camera.ray(match self.viewport {
            Some(viewport) => viewport.stretch(camera.rectangle(), position),
            None => position,
        }))
    }

    fn tell_grabbed(&self, graph: &mut Graph, pointing: impl Fn(&Target) -> Pointing) {
        for target in &self.grabbed {
            graph.stimulate(target.node, Stimulus::Pointer(pointing(target)));
        }
    }
}

impl Target {
    fn new(cx: &Context, id: OccurrenceId) -> Option<Self> {
        let occurrence = cx.world.occurrence(id);
        let is_anchor = match cx.graph.role(occurrence.node) {
            Role::PointerSensor { enabled: true, .. } => false,
            Role::Group(Group {
                purpose: GroupKind::Link(_),
                ..
            }) => true,
            _ => return None,
        };
        Some(Self {
            node: occurrence.node?,
            to_local: occurrence.transform().inverse(),
            is_anchor,
        })
    }

    fn is_among(&self, targets: &[Self]) -> bool {
        targets.iter().any(|other| other.node == self.node)
    }

    fn ray(&self, ray: &Ray) -> Ray {
        ray.transformed(&self.to_local)
    }

    fn touch(&self, hit: &Hit) -> Touch {
        Touch {
            point: self.to_local.transform_point3(hit.point),
            normal: (self.to_local.matrix3.inverse().transpose() * hit.normal).normalize_or_zero(),
            tex_coord: hit.tex_coord,
        }
    }
}

/// The enabled sensors and the Anchor of the lowest group above a shape that has any.
fn targets_above(cx: &Context, shape: OccurrenceId) -> Vec<Target> {
    let of_group = |group: OccurrenceId| {
        let candidates = cx
            .world
            .children_of_kind(Kinds::POINTER_SENSOR, group)
            .chain([group]);
        candidates
            .filter_map(|id| Target::new(cx, id))
            .collect::<Vec<_>>()
    };
    let mut groups = cx.world.ancestry(shape).map(|(group, _)| of_group(group));
    groups
        .find(|targets| !targets.is_empty())
        .unwrap_or_default()
}
