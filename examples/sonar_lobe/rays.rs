//! Sound rays. Y is up, the surface lies at 0, and the bottom slopes along -Z.

use glam::DVec3;

pub struct Sea {
    /// Depths, each with the speed of sound there; it is linear between them.
    pub profile: Vec<(f64, f64)>,
    /// At the origin.
    pub depth: f64,
    pub slope: f64,
    /// In decibels, for each reflection.
    pub surface_loss: f64,
    pub bottom_loss: f64,
}

#[derive(Clone, Copy)]
pub struct Sample {
    pub position: DVec3,
    /// In decibels, from the reflections so far.
    pub loss: f64,
}

impl Sea {
    pub fn bottom_at(&self, z: f64) -> f64 {
        z * self.slope - self.depth
    }

    /// A sample for the start, and one after each step.
    pub fn trace(&self, start: DVec3, direction: DVec3, step: f64, steps: usize) -> Vec<Sample> {
        let (mut sample, mut direction) = (
            Sample {
                position: start,
                loss: 0.0,
            },
            direction,
        );
        let boundaries = [
            (DVec3::ZERO, DVec3::NEG_Y, self.surface_loss),
            (
                DVec3::Y * -self.depth,
                DVec3::new(0.0, 1.0, -self.slope).normalize(),
                self.bottom_loss,
            ),
        ];
        let advance = |_| {
            let (velocity, turn) = self.rates(sample.position, direction);
            let (velocity, turn) = self.rates(
                sample.position + velocity * step / 2.0,
                (direction + turn * step / 2.0).normalize(),
            );
            (sample.position, direction) = (
                sample.position + velocity * step,
                (direction + turn * step).normalize(),
            );
            for (point, normal, loss) in boundaries {
                let height = (sample.position - point).dot(normal);
                if height < 0.0 {
                    sample = Sample {
                        position: sample.position - 2.0 * height * normal,
                        loss: sample.loss + loss,
                    };
                    direction = direction.reflect(normal);
                }
            }
            sample
        };
        [Sample {
            position: start,
            loss: 0.0,
        }]
        .into_iter()
        .chain((0..steps).map(advance))
        .collect()
    }

    /// Snell's law in small: a ray turns towards slower water, by the part of the gradient that lies across it.
    fn rates(&self, position: DVec3, direction: DVec3) -> (DVec3, DVec3) {
        let below = self
            .profile
            .partition_point(|&(depth, _)| depth <= -position.y)
            .clamp(1, self.profile.len() - 1);
        let ((top, top_speed), (bottom, bottom_speed)) =
            (self.profile[below - 1], self.profile[below]);
        let gradient = (bottom_speed - top_speed) / (bottom - top);
        (
            direction * (top_speed + gradient * (-position.y - top)),
            (DVec3::Y * gradient).reject_from_normalized(direction),
        )
    }
}

#[cfg(test)]
pub mod tests {
    use super::*;

    pub fn sea(gradient: f64) -> Sea {
        Sea {
            profile: vec![(0.0, 1500.0), (1000.0, 1500.0 + 1000.0 * gradient)],
            depth: 5000.0,
            slope: 0.0,
            surface_loss: 3.0,
            bottom_loss: 8.0,
        }
    }

    #[test]
    fn rays_are_straight_in_uniform_water_and_reflect_with_loss() {
        let end = sea(0.0).trace(DVec3::Y * -300.0, DVec3::new(0.0, 0.6, -0.8), 0.01, 100)[100];
        assert!(
            end.position
                .abs_diff_eq(DVec3::new(0.0, -600.0, -1200.0), 1e-6)
                && end.loss == 3.0,
            "{}",
            end.position
        );
    }

    #[test]
    fn rays_are_arcs_in_a_linear_gradient() {
        // The radius is the speed where the ray is level, over the gradient.
        let (start, radius) = (DVec3::Y * -1000.0, 1600.0 / 0.1);
        for sample in sea(0.1).trace(start, DVec3::NEG_Z, 0.01, 300) {
            assert!((sample.position.distance(start + DVec3::Y * radius) - radius).abs() < 0.01);
        }
    }
}
