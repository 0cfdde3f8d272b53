//! What the window's tools do to the camera, and ask of the world.

use std::path::PathBuf;

use glam::{DVec2, DVec3, Vec4};

use super::navigator::Aids;
use super::{Browser, Runtime};
use crate::field::{NodeId, Rotation, Value};
use crate::geometry::{Bounds, Pose, facing};

use crate::scene::Role;
use crate::scene::role::Lens;

/// A side of the world to look from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Side {
    Front,
    Back,
    Left,
    Right,
    Top,
    Bottom,
}

impl Browser {
    pub(crate) fn aids(&self) -> Aids {
        self.runtime.navigator.aids
    }

    pub(crate) fn set_aids(&mut self, aids: Aids) {
        self.runtime.is_unsettled |=
            std::mem::replace(&mut self.runtime.navigator.aids, aids) != aids;
    }

    pub(crate) fn network(&self) -> crate::Network {
        self.options.network
    }

    /// Whether the pointer reaches sensors and Anchors.
    pub(crate) fn set_sensing(&mut self, on: bool) {
        self.runtime.pointer.is_numb = !on;
    }

    /// In world units a second.
    pub(crate) fn speed(&self) -> f64 {
        self.runtime.speed()
    }

    /// Whether the world has a use of its own for plain keys.
    pub(crate) fn wants_keys(&self) -> bool {
        self.runtime.listeners.iter().any(|&node| {
            matches!(
                self.runtime.graph.role(node),
                Role::KeySensor { enabled: true, .. }
            )
        })
    }

    /// The local files that the world has asked for since the last call.
    pub(crate) fn take_paths(&self) -> Vec<(PathBuf, crate::resource::FileVersion)> {
        self.runtime.assets.library.take_paths()
    }

    /// The Shape at a pixel, and the point on it.
    pub(crate) fn shape_at(&self, pixel: DVec2) -> Option<(NodeId, DVec3)> {
        let hit = self.runtime.hit_at(pixel)?;
        Some((
            self.runtime.world.occurrence(hit.occurrence).node?,
            hit.point,
        ))
    }

    /// Glides until a node, or with none the whole world, fills the view.
    pub(crate) fn fly_to(&mut self, node: Option<NodeId>) {
        let Runtime { graph, world, .. } = &self.runtime;
        let bounds = node.map_or_else(
            || world.bounds(),
            |node| {
                let shapes = world
                    .occurrences_of(graph.resolve(node))
                    .iter()
                    .flat_map(|&occurrence| world.instances_below(occurrence));
                shapes
                    .map(|(id, _)| world.index().bounds_of(id))
                    .collect::<Bounds>()
            },
        );
        self.glide(|runtime| runtime.frame_bounds(bounds));
    }

    pub(crate) fn level_horizon(&mut self) {
        self.glide(|runtime| {
            let pose = runtime.resting_pose();
            let orientation = match runtime.mode().orbits() {
                true => super::motion::turn_level(pose.orientation, runtime.up(), DVec2::ZERO),
                false => facing(
                    super::motion::level_forward(pose.orientation, runtime.up()),
                    runtime.up(),
                ),
            };
            runtime.set_pose(Pose {
                orientation,
                ..pose
            });
        });
    }

    pub(crate) fn look_from(&mut self, side: Side) {
        let (outwards, up) = match side {
            Side::Front => (DVec3::Z, DVec3::Y),
            Side::Back => (DVec3::NEG_Z, DVec3::Y),
            Side::Left => (DVec3::NEG_X, DVec3::Y),
            Side::Right => (DVec3::X, DVec3::Y),
            Side::Top => (DVec3::Y, DVec3::NEG_Z),
            Side::Bottom => (DVec3::NEG_Y, DVec3::Z),
        };
        self.glide(|runtime| {
            runtime.set_pose(Pose {
                orientation: facing(-outwards, up),
                ..runtime.resting_pose()
            });
            runtime.frame_bounds(runtime.world.bounds());
        });
    }

    /// What lies at the pivot keeps its size.
    pub(crate) fn set_perspective(&mut self, on: bool) {
        let runtime = &mut self.runtime;
        runtime.take_over();
        let (pivot, camera) = (runtime.pivot(), runtime.camera());
        let depth = camera.depth_of(pivot).abs().max(camera.near);
        let half_size = camera.pixel_size(depth) * f64::from(camera.size.min_element()) / 2.0;
        if on && !camera.is_perspective() {
            let distance = half_size / std::f64::consts::FRAC_PI_8.tan();
            runtime.viewer.offset.lens = Some(Lens::STANDARD);
            runtime.place_viewer(Pose {
                position: camera.pose.position + camera.pose.forward() * (depth - distance),
                ..camera.pose
            });
        } else if !on && camera.is_perspective() {
            runtime.viewer.offset.lens = Some(Lens::Orthographic(
                Vec4::new(-1.0, -1.0, 1.0, 1.0) * half_size as f32,
            ));
        }
    }

    /// The present view as a node, in the encoding of the present world.
    pub(crate) fn view_as_node(&mut self) -> String {
        let (pivot, camera) = (self.runtime.pivot(), self.runtime.camera());
        let is_xml = self.runtime.graph.document().header().encoding == crate::scene::Encoding::Xml;
        let (name, field_of_view) = match camera.lens {
            Lens::Perspective(angle) => ("Viewpoint", Value::Float(angle as f32)),
            Lens::Orthographic(window) => (
                "OrthoViewpoint",
                Value::Floats(window.to_array().into_iter().collect()),
            ),
        };
        let fields = [
            ("position", Value::Vec3f(camera.pose.position.as_vec3())),
            (
                "orientation",
                Value::Rotation(Rotation::from(camera.pose.orientation)),
            ),
            ("centerOfRotation", Value::Vec3f(pivot.as_vec3())),
            ("fieldOfView", field_of_view),
        ];
        let is_vrml =
            self.runtime.graph.document().header().encoding == crate::scene::Encoding::Vrml97;
        let fields = fields
            .iter()
            .filter(|(name, _)| !(is_vrml && *name == "centerOfRotation"));
        if is_xml {
            let attribute = |(name, value): &(&str, Value)| {
                format!(" {name}='{}'", value.to_string().trim_matches(['[', ']']))
            };
            format!(
                "<{name} description='New view'{}/>",
                fields.map(attribute).collect::<String>()
            )
        } else {
            format!(
                "{name} {{ description \"New view\"{} }}",
                fields
                    .map(|(name, value)| format!(" {name} {value}"))
                    .collect::<String>()
            )
        }
    }

    fn glide(&mut self, change: impl FnOnce(&mut Runtime)) {
        self.runtime.take_over();
        let before = self.runtime.camera();
        change(&mut self.runtime);
        self.runtime.glide_from(before);
    }
}
