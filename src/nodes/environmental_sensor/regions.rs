//! Boxes that sense the viewer, being seen, or another node.

use glam::DAffine3;

use crate::nodes::prelude::*;

node! {
    /// Senses the viewer entering a box, moving in it and leaving it (VRML97 6.38).
    ProximitySensor {
        ..region: SensorBox;
        Out center_of_rotation_changed: SFVec3f;
        Out orientation_changed: SFRotation;
        Out position_changed: SFVec3f;
    }
}

node! {
    /// Senses another node entering a box, moving in it and leaving it.
    TransformSensor {
        ..region: SensorBox;
        Out orientation_changed: SFRotation;
        Out position_changed: SFVec3f;
        InOut target_object: SFNode, holds("children");
    }
}

node! {
    /// Senses whether any of a box is in view (VRML97 6.54).
    VisibilitySensor {
        ..region: SensorBox;
    }
}

impl Node for ProximitySensor {
    fn role(&self) -> Role<'_> {
        self.region.role(role::Watched::Viewer)
    }

    fn sense(&mut self, stimulus: Stimulus, out: &mut Output) {
        match stimulus {
            Stimulus::Presence(pose) => {
                track(
                    &mut self.region,
                    pose,
                    &mut self.position_changed,
                    &mut self.orientation_changed,
                    out,
                );
            }
            Stimulus::CenterOfRotation(pivot) => {
                out.update(&mut self.center_of_rotation_changed, pivot.as_vec3());
            }
            _ => {}
        }
    }
}

impl Node for TransformSensor {
    fn role(&self) -> Role<'_> {
        self.region.role(role::Watched::Node(self.target_object))
    }

    fn sense(&mut self, stimulus: Stimulus, out: &mut Output) {
        if let Stimulus::Presence(pose) = stimulus {
            // The standard measures from the sensor's centre here, unlike in ProximitySensor.
            let pose =
                pose.map(|pose| DAffine3::from_translation(-self.region.center.as_dvec3()) * pose);
            track(
                &mut self.region,
                pose,
                &mut self.position_changed,
                &mut self.orientation_changed,
                out,
            );
        }
    }
}

impl Node for VisibilitySensor {
    fn role(&self) -> Role<'_> {
        self.region.role(role::Watched::Sight)
    }

    fn sense(&mut self, stimulus: Stimulus, out: &mut Output) {
        if let Stimulus::Presence(pose) = stimulus {
            self.region.set_present(pose.is_some(), out);
        }
    }
}

/// Sends the events of entering and leaving, and the pose on entry and whenever it changes
/// (VRML97 6.38).
fn track(
    region: &mut SensorBox,
    pose: Option<DAffine3>,
    position: &mut Vec3,
    orientation: &mut Rotation,
    out: &mut Output,
) {
    let has_entered = region.set_present(pose.is_some(), out);
    let Some(pose) = pose else { return };
    let new_position = pose.translation.as_vec3();
    let new_orientation = crate::geometry::rotation_of(&pose).into();
    if has_entered || *position != new_position {
        out.emit(position, new_position);
    }
    if has_entered || *orientation != new_orientation {
        out.emit(orientation, new_orientation);
    }
}
