//! Where the user is: the bound viewpoint, the user's own offset from it, and the way from one to the next.

use foldhash::HashMap;
use glam::{DAffine3, DQuat, DVec3, UVec2, Vec4};

use super::history::Bookmark;
use super::{Mode, Runtime};
use crate::field::NodeId;
use crate::geometry::{Bounds, Pose, scale_of};
use crate::scene::role::{Group, Lens, Purpose, Stack, Viewpoint};
use crate::scene::{Role, Stimulus};
use crate::world::Camera;

pub struct Viewer {
    pub size: UVec2,
    pub(super) offset: Offset,
    /// How far the eye trails the body upwards, which smooths steps.
    pub(super) eye_lag: f64,
    /// What to show once the world is there to show it.
    pub(super) awaited: Option<Awaited>,
    /// Before the first picture there is nowhere to travel from.
    pub(super) has_been_seen: bool,
    /// The viewpoint that `offset` belongs to.
    viewpoint: Option<NodeId>,
    parked: HashMap<Option<NodeId>, Offset>,
    journey: Option<Journey>,
}

/// In the viewpoint's coordinates, so that a moving viewpoint carries the user.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Offset {
    position: DVec3,
    orientation: DQuat,
    /// The point to turn about, once it is known.
    pivot: Option<DVec3>,
    /// In place of the viewpoint's own.
    pub lens: Option<Lens>,
}

pub enum Awaited {
    Bookmark(Bookmark),
    /// A viewpoint of this name, which may be in an Inline.
    Named(String),
    /// The whole model, which grows as Inlines come.
    Model,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Approach {
    Instant,
    /// By `jump`, `transitionType` and `transitionTime`.
    AsAuthored,
    /// The same, to where the user stood when another viewpoint took over.
    Return,
}

struct Journey {
    from: Camera,
    elapsed: f64,
    duration: f64,
    is_eased: bool,
}

impl Default for Viewer {
    fn default() -> Self {
        Self {
            size: UVec2::ONE,
            offset: Offset::NONE,
            eye_lag: 0.0,
            awaited: None,
            has_been_seen: false,
            viewpoint: None,
            parked: HashMap::default(),
            journey: None,
        }
    }
}

impl Offset {
    const NONE: Self = Self {
        position: DVec3::ZERO,
        orientation: DQuat::IDENTITY,
        pivot: None,
        lens: None,
    };
}

impl Viewer {
    pub fn is_travelling(&self) -> bool {
        self.journey.is_some()
    }
}

impl Runtime {
    pub fn camera(&self) -> Camera {
        let ((viewpoint, frame), navigation) = (self.viewpoint(), self.navigation());
        let (pose, scale, extent) = (self.pose(), scale_of(&frame), self.world.index().extent());
        let lens = match (self.viewer.journey.as_ref(), self.resting_lens()) {
            (Some(journey), lens) => blend_lenses(journey.from.lens, lens, journey.share()),
            (None, lens) => lens,
        };
        // Reversed floating-point depth loses nothing to a close near plane, so it only has to be close enough.
        let pivot_distance = self
            .viewer
            .offset
            .pivot
            .map(|pivot| frame.transform_point3(pivot).distance(pose.position));
        let limits = [
            Some(self.avatar().radius / 2.0),
            self.altitude()
                .map(|altitude| (altitude.abs() / 4.0).max(1e-3)),
            Some(extent.radius() * 1e-3),
            pivot_distance.map(|d| d * 0.01),
        ];
        let near = limits
            .into_iter()
            .flatten()
            .filter(|limit| limit.is_normal())
            .fold(0.125 * scale, f64::min);
        let near = viewpoint.near.map_or(near, |near| near * scale);
        let limit = viewpoint
            .far
            .or(Some(navigation.visibility_limit.into()))
            .map(|far| far * scale)
            .filter(|&far| far > near);
        let far = limit.unwrap_or(match lens {
            Lens::Orthographic(_) if extent.is_empty() => near + 1.0,
            Lens::Orthographic(_) => {
                near + 2.0 * (extent.center().distance(pose.position) + extent.radius())
            }
            Lens::Perspective(_) => f64::INFINITY,
        });
        let rectangle = self.rectangle();
        Camera {
            pose,
            lens,
            near,
            far,
            size: UVec2::from(rectangle.size).max(UVec2::ONE),
            corner: rectangle.corner.into(),
        }
    }

    /// The eye's, in the world.
    pub(super) fn pose(&self) -> Pose {
        let mut pose = self.resting_pose();
        pose.position -= self.up() * self.viewer.eye_lag;
        self.viewer.journey.as_ref().map_or(pose, |journey| {
            journey.from.pose.lerp(&pose, journey.share())
        })
    }

    /// Where the eye will be when it has caught up.
    pub(super) fn resting_pose(&self) -> Pose {
        let ((viewpoint, frame), offset) = (self.viewpoint(), self.viewer.offset);
        let local = Pose {
            position: viewpoint.position + offset.position,
            orientation: offset.orientation * viewpoint.orientation,
        };
        Some(local.transformed(&frame))
            .filter(Pose::is_finite)
            .unwrap_or(Pose {
                position: Viewpoint::DEFAULT.position,
                orientation: DQuat::IDENTITY,
            })
    }

    pub(super) fn resting_lens(&self) -> Lens {
        let (viewpoint, frame) = self.viewpoint();
        self.viewer.offset.lens.unwrap_or(match viewpoint.lens {
            Lens::Orthographic(window) => Lens::Orthographic(window * scale_of(&frame) as f32),
            lens => lens,
        })
    }

    pub(super) fn set_pose(&mut self, pose: Pose) {
        let (viewpoint, frame) = self.viewpoint();
        let local = pose.transformed(&frame.inverse());
        if local.is_finite() {
            let orientation = (local.orientation * viewpoint.orientation.inverse()).normalize();
            self.viewer.offset = Offset {
                position: local.position - viewpoint.position,
                orientation,
                ..self.viewer.offset
            };
        }
    }

    /// Puts the user there at once, and at rest.
    pub(super) fn place_viewer(&mut self, pose: Pose) {
        (
            self.viewer.journey,
            self.viewer.eye_lag,
            self.viewer.awaited,
        ) = (None, 0.0, None);
        self.navigator.halt();
        self.set_pose(pose);
        self.is_unsettled = true;
    }

    /// The bound viewpoint and its coordinates.
    pub(super) fn viewpoint(&self) -> (Viewpoint<'_>, DAffine3) {
        match self.stacks.bound(Stack::Viewpoint, &self.graph) {
            (Role::Viewpoint(viewpoint), frame) => (viewpoint, frame),
            _ => (Viewpoint::DEFAULT, DAffine3::IDENTITY),
        }
    }

    /// Gravity acts against it.
    pub(super) fn up(&self) -> DVec3 {
        let (viewpoint, frame) = self.viewpoint();
        let local = viewpoint.globe.map_or(DVec3::Y, |globe| {
            globe.to_local.matrix3
                * globe
                    .system
                    .frame_at(self.geocentric(&globe))
                    .matrix3
                    .y_axis
        });
        (frame.matrix3 * local).normalize_or(DVec3::Y)
    }

    /// Above the ellipsoid, under a viewpoint on the Earth.
    pub(super) fn altitude(&self) -> Option<f64> {
        self.viewpoint()
            .0
            .globe
            .map(|globe| globe.system.altitude(self.geocentric(&globe)))
    }

    fn geocentric(&self, globe: &crate::scene::role::Globe) -> DVec3 {
        globe
            .to_local
            .inverse()
            .transform_point3(self.viewpoint().0.position + self.viewer.offset.position)
    }

    /// The point to turn about, in the world.
    pub(super) fn pivot(&mut self) -> DVec3 {
        let (viewpoint, frame) = self.viewpoint();
        let authored = Some(viewpoint.center_of_rotation).filter(|center| *center != DVec3::ZERO);
        if let Some(pivot) = self.viewer.offset.pivot.or(authored) {
            return frame.transform_point3(pivot);
        }
        // The default centre says nothing of the author's wish. It counts only if the view is aimed at it.
        let (bounds, pose) = (self.world.bounds(), self.resting_pose());
        let aside = |point: DVec3| pose.forward().angle_between(point - pose.position);
        let is_aimed_at_origin = bounds.contains(frame.translation)
            && aside(frame.translation) + 0.05 < aside(bounds.center());
        let pivot = if bounds.is_empty() || is_aimed_at_origin {
            frame.translation
        } else {
            bounds.center()
        };
        self.set_pivot(pivot);
        pivot
    }

    pub(super) fn set_pivot(&mut self, pivot: DVec3) {
        self.viewer.offset.pivot = Some(self.viewpoint().1.inverse().transform_point3(pivot))
            .filter(|pivot| pivot.is_finite());
    }

    /// The pivot if it has been chosen, without choosing one.
    pub(super) fn known_pivot(&self) -> DVec3 {
        let (viewpoint, frame) = self.viewpoint();
        frame.transform_point3(
            self.viewer
                .offset
                .pivot
                .unwrap_or(viewpoint.center_of_rotation),
        )
    }

    /// Binds a viewpoint for the user; if it is bound already, the user goes back to it.
    pub(super) fn go_to_viewpoint(&mut self, viewpoint: NodeId, approach: Approach) {
        self.viewer.awaited = None;
        if self.stacks.top(Stack::Viewpoint) == Some(viewpoint) {
            let before = self.camera();
            self.viewer.offset = Offset::NONE;
            self.enter_viewpoint(before, approach);
        } else {
            self.bind(viewpoint, true, approach);
        }
        self.is_unsettled = true;
    }

    /// Called when the top of the stack has changed.
    pub(super) fn enter_viewpoint(&mut self, before: Camera, approach: Approach) {
        let (node, viewer) = (self.stacks.top(Stack::Viewpoint), &mut self.viewer);
        let left = std::mem::replace(&mut viewer.viewpoint, node);
        viewer
            .parked
            .retain(|node, _| node.is_none_or(|node| self.graph.is_alive(node)));
        viewer.parked.insert(left, viewer.offset);
        viewer
            .awaited
            .take_if(|awaited| matches!(awaited, Awaited::Model));
        let Viewpoint {
            jump,
            retain_user_offsets,
            view_all,
            navigation,
            ..
        } = self.viewpoint().0;
        let is_retained =
            retain_user_offsets || approach == Approach::Return || self.is_retained_by_group(node);
        self.viewer.offset = self
            .viewer
            .parked
            .remove(&node)
            .filter(|_| is_retained)
            .unwrap_or(Offset::NONE);
        (self.viewer.journey, self.viewer.eye_lag) = (None, 0.0);
        self.navigator.halt();
        if let Some(navigation) = navigation {
            self.bind(self.graph.resolve(navigation), true, approach);
        }
        let is_instant = approach == Approach::Instant || !self.viewer.has_been_seen;
        if !jump && !is_instant && left != node {
            return self.set_pose(before.pose);
        }
        if view_all {
            self.frame_bounds(self.world.bounds());
        }
        if !is_instant {
            self.travel_as_authored(before);
        }
    }

    /// Glides from `from` to where the user now is.
    pub(super) fn glide_from(&mut self, from: Camera) {
        const DURATION: f64 = 0.4;
        self.viewer.journey = self.viewer.has_been_seen.then_some(Journey {
            from,
            elapsed: 0.0,
            duration: DURATION,
            is_eased: true,
        });
        self.is_unsettled = true;
    }

    /// Stops a journey where it is, because the user takes over.
    pub(super) fn take_over(&mut self) {
        self.viewer.awaited = None;
        if self.viewer.journey.is_some() {
            let pose = self.pose();
            self.set_pose(pose);
            self.arrive();
        }
    }

    pub(super) fn travel(&mut self, elapsed: f64) {
        if let Some(journey) = &mut self.viewer.journey {
            journey.elapsed += elapsed;
            if journey.elapsed >= journey.duration - 1e-5 {
                self.arrive();
            }
        }
    }

    /// Moves along the line of sight until the box fills the view, and turns about it from then on.
    pub(super) fn frame_bounds(&mut self, bounds: Bounds) {
        const MARGIN: f64 = 1.05;
        if bounds.is_empty() {
            return;
        }
        let radius = Some(bounds.radius() * MARGIN)
            .filter(|radius| radius.is_normal())
            .unwrap_or(1.0);
        let distance = match self.resting_lens() {
            Lens::Perspective(angle) => radius / (angle / 2.0).sin(),
            Lens::Orthographic(_) => {
                self.viewer.offset.lens = Some(Lens::Orthographic(
                    Vec4::new(-1.0, -1.0, 1.0, 1.0) * radius as f32,
                ));
                radius * 3.0
            }
        };
        let pose = self.resting_pose();
        self.set_pose(Pose {
            position: bounds.center() - pose.forward() * distance,
            ..pose
        });
        self.set_pivot(bounds.center());
    }

    /// A file with no viewpoint is most likely a model, unless it asks to be walked or flown through.
    pub(super) fn frame_model_if_unviewed(&mut self) {
        let is_place = matches!(self.authored_mode(), Mode::Walk | Mode::Fly | Mode::None);
        if self.stacks.top(Stack::Viewpoint).is_none()
            && !is_place
            && self
                .world
                .marked(crate::world::Kinds::LAYER_SET)
                .next()
                .is_none()
        {
            self.viewer.awaited.get_or_insert(Awaited::Model);
            self.frame_bounds(self.world.bounds());
        }
    }

    fn travel_as_authored(&mut self, from: Camera) {
        let navigation = self.navigation();
        let style = navigation
            .transition_types
            .iter()
            .map(|name| &**name)
            .find(|name| matches!(*name, "TELEPORT" | "LINEAR" | "ANIMATE"));
        let duration = navigation.transition_time;
        if style == Some("TELEPORT") || !(duration > 0.0 && duration.is_finite()) {
            self.arrive();
        } else {
            self.viewer.journey = Some(Journey {
                from,
                elapsed: 0.0,
                duration,
                is_eased: style == Some("ANIMATE"),
            });
        }
    }

    fn arrive(&mut self) {
        self.viewer.journey = None;
        if let Some(navigation) = self.stacks.top(Stack::Navigation) {
            self.graph.stimulate(navigation, Stimulus::Arrived);
        }
    }

    fn is_retained_by_group(&self, viewpoint: Option<NodeId>) -> bool {
        let occurrence = viewpoint.and_then(|node| self.world.occurrences_of(node).first());
        occurrence
            .into_iter()
            .flat_map(|&occurrence| self.world.ancestry(occurrence))
            .any(|(_, above)| {
                matches!(
                    self.graph.role(above.node),
                    Role::Group(Group {
                        purpose: Purpose::Menu {
                            retain_offsets: true,
                            ..
                        },
                        ..
                    })
                )
            })
    }
}

impl Journey {
    fn share(&self) -> f64 {
        let share = (self.elapsed / self.duration).min(1.0);
        if self.is_eased {
            share * share * (3.0 - 2.0 * share)
        } else {
            share
        }
    }
}

fn blend_lenses(from: Lens, to: Lens, share: f64) -> Lens {
    match (from, to) {
        (Lens::Perspective(from), Lens::Perspective(to)) => {
            Lens::Perspective(from + (to - from) * share)
        }
        (Lens::Orthographic(from), Lens::Orthographic(to)) => {
            Lens::Orthographic(from.lerp(to, share as f32))
        }
        _ => to,
    }
}
