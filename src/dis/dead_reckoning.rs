//! Dead reckoning: where an entity is between its reports, in the exercise's coordinates.

use glam::{DQuat, DVec3, EulerRot, Vec3};

use super::EntityState;

/// An entity's reported pose and motion, from which later poses are extrapolated.
#[derive(Clone, Copy, Debug, Default)]
pub struct Track {
    location: DVec3,
    orientation: DQuat,
    /// The velocity, the acceleration and the angular velocity are zero where the entity's
    /// algorithm does not use them.
    velocity: DVec3,
    acceleration: DVec3,
    angular_velocity: DVec3,
    /// Whether velocity and acceleration are along the entity's own axes, and turn with it.
    pub is_in_body_axes: bool,
}

impl Track {
    pub fn new(state: &EntityState) -> Self {
        let when = |vector: Vec3, algorithms: &[u8]| {
            if algorithms.contains(&state.algorithm) && !state.is_frozen() {
                vector.as_dvec3()
            } else {
                DVec3::ZERO
            }
        };
        let [psi, theta, phi] = state.orientation.as_dvec3().to_array();
        Self {
            location: state.location,
            orientation: DQuat::from_euler(EulerRot::ZYX, psi, theta, phi),
            velocity: when(state.velocity, &[2, 3, 4, 5, 6, 7, 8, 9]),
            acceleration: when(state.acceleration, &[4, 5, 8, 9]),
            angular_velocity: when(state.angular_velocity, &[3, 4, 7, 8]),
            is_in_body_axes: (6..=9).contains(&state.algorithm),
        }
    }

    pub fn is_moving(&self) -> bool {
        [self.velocity, self.acceleration, self.angular_velocity] != [DVec3::ZERO; 3]
    }

    /// The location and orientation `time` seconds after the report.
    pub fn after(&self, time: f64) -> (DVec3, DQuat) {
        let orientation = if self.angular_velocity == DVec3::ZERO {
            self.orientation
        } else {
            self.orientation * DQuat::from_scaled_axis(self.angular_velocity * time)
        };
        let straight = self.velocity * time + self.acceleration * time * time / 2.0;
        if !self.is_in_body_axes {
            return (self.location + straight, orientation);
        }
        let (axis, rate) = self.angular_velocity.normalize_and_length();
        if rate * time < 1e-4 {
            return (self.location + self.orientation * straight, orientation);
        }
        // The offset is the integral of the turning velocity: straight along the axis, and a spiral
        // across it.
        let angle = rate * time;
        let (sine, cosine) = angle.sin_cos();
        let across = |vector: DVec3, ahead: f64, aside: f64| {
            vector.reject_from_normalized(axis) * ahead + axis.cross(vector) * aside
        };
        let by_velocity = across(self.velocity, sine, 1.0 - cosine) / rate;
        let ahead = cosine + angle * sine - 1.0;
        let aside = sine - angle * cosine;
        let by_acceleration = across(self.acceleration, ahead, aside) / (rate * rate);
        let curved = by_velocity + by_acceleration;
        let offset = straight.project_onto_normalized(axis) + curved;
        (self.location + self.orientation * offset, orientation)
    }
}

/// Converts an orientation to the Euler angles psi, theta and phi.
pub fn euler_angles(orientation: DQuat) -> Vec3 {
    DVec3::from(orientation.to_euler(EulerRot::ZYX)).as_vec3() + 0.0
}

#[cfg(test)]
mod tests {
    use std::f32::consts::FRAC_PI_2;

    use super::*;

    #[test]
    fn each_algorithm_gives_its_formula() {
        // The entity heads along Y, and its angular velocity is a quarter turn a second.
        let state = EntityState {
            orientation: Vec3::X * FRAC_PI_2,
            velocity: Vec3::X,
            acceleration: Vec3::Z * 2.0,
            angular_velocity: Vec3::Z * FRAC_PI_2,
            ..Default::default()
        };
        let radius = 1.0 / f64::from(FRAC_PI_2);
        let ends = [
            [0.0; 3],
            [1.0, 0.0, 0.0],
            [1.0, 0.0, 0.0],
            [1.0, 0.0, 1.0],
            [1.0, 0.0, 1.0],
            [0.0, 1.0, 0.0],
            [-radius, radius, 0.0],
            [-radius, radius, 1.0],
            [0.0, 1.0, 1.0],
        ];
        for (algorithm, end) in (1..).zip(ends) {
            let (location, orientation) =
                Track::new(&EntityState { algorithm, ..state }).after(1.0);
            let heading = if [3, 4, 7, 8].contains(&algorithm) {
                DVec3::NEG_X
            } else {
                DVec3::Y
            };
            assert!(
                location.abs_diff_eq(end.into(), 1e-6)
                    && (orientation * DVec3::X).abs_diff_eq(heading, 1e-6),
                "{algorithm}: {location}"
            );
        }
    }
}
