//! The pointer against the world's sensors and Anchors.

use glam::{DAffine3, DVec2, dvec2};

use super::{Browser, Runtime};
use crate::field::NodeId;
use crate::geometry::Ray;
use crate::input::{Button, Input};
use crate::scene::role::{Group, Purpose};
use crate::scene::{Pointing, Role, Stimulus, Touch};
use crate::world::{Hit, Kinds, LayerId, LayerView, OccurrenceId, Reach, Rectangle};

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

#[derive(Default)]
pub struct Pointer {
    pub position: Option<DVec2>,
    /// While a tool has the pointer, the world does not feel it.
    pub is_numb: bool,
    /// Of what it was last over.
    layer: LayerId,
    viewport_area: Option<Rectangle>,
    over: Vec<Target>,
    /// They keep the pointer until the button comes up.
    grabbed: Vec<Target>,
    /// The position and the surface point that sensors were last told of.
    told: Option<(DVec2, glam::DVec3)>,
    clicked: Vec<NodeId>,
}

/// A sensor or an Anchor.
#[derive(Clone, Copy)]
struct Target {
    node: NodeId,
    to_local: DAffine3,
    is_link: bool,
}

impl Pointer {
    pub fn take_clicked(&mut self) -> Vec<NodeId> {
        std::mem::take(&mut self.clicked)
    }
}

impl Browser {
    /// `None` where the pointer only moves the camera.
    pub fn hover(&self) -> Option<Hover> {
        let Pointer { over, grabbed, .. } = &self.runtime.pointer;
        let mut hover: Option<Hover> = None;
        for target in if grabbed.is_empty() { over } else { grabbed } {
            let (description, drags) = match self.runtime.graph.role(target.node) {
                Role::PointerSensor {
                    description, drags, ..
                } => (description, drags),
                Role::Group(Group {
                    purpose: Purpose::Link(link),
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
                is_held: !grabbed.is_empty(),
            });
            hover.drags |= drags;
            if hover.description.is_empty() {
                hover.description = crate::diagnostic::without_passwords(description);
            }
        }
        hover
    }
}

impl Runtime {
    /// Says whether the world took the input.
    pub(super) fn point(&mut self, input: Input) -> bool {
        match input {
            Input::Move(x, y) if x.is_finite() && y.is_finite() => {
                self.pointer.position = Some(dvec2(x, y))
            }
            Input::Leave if self.pointer.grabbed.is_empty() => self.pointer.position = None,
            _ => {}
        }
        let hit = self.track_pointer();
        if let Some(hit) = hit.filter(|_| self.pointer.grabbed.is_empty()) {
            self.pointer.layer = self.world.layer_of(hit.occurrence);
            let whole = self.camera_of(self.pointer.layer).rectangle();
            self.pointer.viewport_area =
                Some(self.world.viewport_of(&self.graph, hit.occurrence, whole))
                    .filter(|&viewport_area| viewport_area != whole);
        }
        let ray = self.pointer.position.map(|position| {
            let camera = self.camera_of(self.pointer.layer);
            camera.ray(
                self.pointer
                    .viewport_area
                    .map_or(position, |viewport_area| {
                        viewport_area.stretch(camera.rectangle(), position)
                    }),
            )
        });
        let had_grab = !self.pointer.grabbed.is_empty();
        match (input, ray, hit) {
            (Input::Move(..), Some(ray), _) => {
                self.tell_grabbed(|target| Pointing::Drag(target.ray(&ray)))
            }
            (Input::Press(Button::Left), Some(ray), Some(hit)) if !had_grab => {
                self.pointer.grabbed = self.pointer.over.clone();
                self.tell_grabbed(|target| Pointing::Press(target.touch(&hit), target.ray(&ray)));
            }
            (Input::Release, ..) => {
                self.tell_grabbed(|_| Pointing::Release);
                let links = self
                    .pointer
                    .over
                    .iter()
                    .filter(|target| target.is_link && had_grab);
                self.pointer.clicked.extend(links.map(|target| target.node));
                self.pointer.grabbed.clear();
            }
            (Input::DoubleClick, ..) => return !self.pointer.over.is_empty(),
            (Input::Wheel(_) | Input::Blur, ..) => return false,
            _ => {}
        }
        had_grab || !self.pointer.grabbed.is_empty()
    }

    /// The world may have moved under a pointer that has not.
    pub(super) fn sense_pointer(&mut self) {
        self.track_pointer();
    }

    pub(super) fn hit_at(&self, pixel: DVec2) -> Option<Hit> {
        self.layer_views()
            .as_slice()
            .iter()
            .rev()
            .filter(|layer_view| layer_view.is_pickable)
            .find_map(|layer_view| self.hit_in(layer_view, pixel))
    }

    fn hit_in(&self, &LayerView { layer, camera, .. }: &LayerView, pixel: DVec2) -> Option<Hit> {
        let (has_viewports, whole) = (self.world.has_viewports(), camera.rectangle());
        let viewport_of =
            |occurrence: OccurrenceId| self.world.viewport_of(&self.graph, occurrence, whole);
        let mut viewport_areas: Vec<_> = self
            .world
            .marked(Kinds::VIEWPORT)
            .map(viewport_of)
            .chain([whole])
            .collect();
        viewport_areas.retain(|viewport_area| !has_viewports || viewport_area.contains(pixel));
        viewport_areas.sort_unstable();
        viewport_areas.dedup();
        let cast = |viewport_area: Rectangle| {
            let is_there = |occurrence: OccurrenceId| {
                !has_viewports
                    || (self.world.layer_of(occurrence), viewport_of(occurrence))
                        == (layer, viewport_area)
            };
            let ray = camera.ray(viewport_area.stretch(whole, pixel));
            let from_near = Ray {
                origin: ray.at(camera.near),
                ..ray
            };
            self.world
                .cast_among(&from_near, camera.far - camera.near, Reach::Drawn, is_there)
        };
        let hit = viewport_areas
            .into_iter()
            .filter_map(cast)
            .min_by(|a, b| a.distance.total_cmp(&b.distance))?;
        Some(Hit {
            distance: hit.distance + camera.near,
            ..hit
        })
    }

    /// Sends the events of entering, moving over and leaving.
    fn track_pointer(&mut self) -> Option<Hit> {
        let has_targets = [Kinds::POINTER_SENSOR, Kinds::LINK]
            .into_iter()
            .any(|kind| self.world.marked(kind).next().is_some());
        let position = self
            .pointer
            .position
            .filter(|_| has_targets && !self.pointer.is_numb && !self.navigator.is_dragging());
        let hit = position.and_then(|position| self.hit_at(position));
        let mut over = hit.map_or_else(Vec::new, |hit| self.targets_above(hit.occurrence));
        let is_among = |targets: &[Target], target: &Target| {
            targets.iter().any(|other| other.node == target.node)
        };
        over.retain(|target| {
            self.pointer.grabbed.is_empty() || is_among(&self.pointer.grabbed, target)
        });
        let spot = position.zip(hit.map(|hit| hit.point));
        let has_moved = std::mem::replace(&mut self.pointer.told, spot) != spot;
        for left in self
            .pointer
            .over
            .iter()
            .filter(|target| !is_among(&over, target))
        {
            self.graph
                .stimulate(left.node, Stimulus::Pointer(Pointing::Leave));
        }
        for (target, hit) in over
            .iter()
            .filter(|target| has_moved || !is_among(&self.pointer.over, target))
            .zip(hit.iter().cycle())
        {
            self.graph.stimulate(
                target.node,
                Stimulus::Pointer(Pointing::Over(target.touch(hit))),
            );
        }
        self.pointer.over = over;
        hit
    }

    /// The enabled sensors and the Anchor of the lowest group that has any.
    fn targets_above(&self, shape: OccurrenceId) -> Vec<Target> {
        let at_group = |group: OccurrenceId| {
            let candidates = self
                .world
                .marked_children(Kinds::POINTER_SENSOR, group)
                .chain([group]);
            let target = |occurrence: OccurrenceId| {
                let occurrence = self.world.occurrence(occurrence);
                let is_link = match self.graph.role(occurrence.node) {
                    Role::PointerSensor { enabled: true, .. } => false,
                    Role::Group(Group {
                        purpose: Purpose::Link(_),
                        ..
                    }) => true,
                    _ => return None,
                };
                Some(Target {
                    node: occurrence.node?,
                    to_local: occurrence.transform().inverse(),
                    is_link,
                })
            };
            Some(candidates.filter_map(target).collect::<Vec<_>>())
                .filter(|targets| !targets.is_empty())
        };
        self.world
            .ancestry(shape)
            .find_map(|(group, _)| at_group(group))
            .unwrap_or_default()
    }

    fn tell_grabbed(&mut self, pointing: impl Fn(&Target) -> Pointing) {
        for target in &self.pointer.grabbed {
            self.graph
                .stimulate(target.node, Stimulus::Pointer(pointing(target)));
        }
    }
}

impl Target {
    fn ray(&self, ray: &Ray) -> Ray {
        ray.transformed(&self.to_local)
    }

    fn touch(&self, hit: &Hit) -> Touch {
        let normal = (self.to_local.matrix3.inverse().transpose() * hit.normal).normalize_or_zero();
        Touch {
            point: self.to_local.transform_point3(hit.point),
            normal,
            tex_coord: hit.tex_coord,
        }
    }
}
