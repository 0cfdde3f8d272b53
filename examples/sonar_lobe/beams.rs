//! A lobe as beams between shared rays, and what they meet.

use glam::{DQuat, DVec3};

use crate::rays::{Sample, Sea};

/// Angles are in degrees, lengths in metres and times in seconds.
#[derive(Clone, Copy, clap::Parser)]
#[command(allow_negative_numbers = true)]
pub struct Lobe {
    #[arg(long, default_value_t = 0.0)]
    pub east: f64,
    #[arg(long, default_value_t = 0.0)]
    pub north: f64,
    #[arg(long, default_value_t = 60.0)]
    pub depth: f64,
    #[arg(long, default_value_t = 0.0)]
    pub azimuth: f64,
    #[arg(long, default_value_t = -2.0)]
    pub elevation: f64,
    #[arg(long, default_value_t = 24.0)]
    pub width: f64,
    #[arg(long, default_value_t = 12.0)]
    pub height: f64,
    #[arg(long, default_value_t = 0.05)]
    pub pulse: f64,
    /// In decibels at one metre
    #[arg(long, default_value_t = 220.0)]
    pub level: f64,
    #[arg(long, default_value_t = 8)]
    pub columns: usize,
    #[arg(long, default_value_t = 6)]
    pub rows: usize,
    #[arg(long, default_value_t = 0.01)]
    pub step: f64,
    #[arg(long, default_value_t = 1.4)]
    pub end: f64,
}

pub struct Fan {
    pub lobe: Lobe,
    /// One more in each direction than there are beams.
    pub rays: Vec<Vec<Sample>>,
}

pub struct Target {
    pub position: DVec3,
    pub radius: f64,
    /// In decibels.
    pub strength: f64,
}

pub struct Detection {
    pub position: DVec3,
    pub echo_time: f64,
    pub level: f64,
}

impl Lobe {
    pub fn trace(self, sea: &Sea) -> Fan {
        let share = |index: usize, count: usize| index as f64 / count.max(1) as f64 - 0.5;
        let ray = |(row, column): (usize, usize)| {
            let (azimuth, elevation) = (
                self.azimuth + self.width * share(column, self.columns),
                self.elevation + self.height * share(row, self.rows),
            );
            let direction = DQuat::from_rotation_y(-azimuth.to_radians())
                * DQuat::from_rotation_x(elevation.to_radians())
                * DVec3::NEG_Z;
            sea.trace(
                DVec3::new(self.east, -self.depth, -self.north),
                direction,
                self.step,
                (self.end / self.step).round().clamp(1.0, 1e5) as usize,
            )
        };
        Fan {
            lobe: self,
            rays: (0..=self.rows)
                .flat_map(|row| (0..=self.columns).map(move |column| (row, column)))
                .map(ray)
                .collect(),
        }
    }
}

impl Fan {
    pub fn samples(&self) -> usize {
        self.rays[0].len()
    }

    /// The four rays around each beam.
    pub fn beams(&self) -> impl Iterator<Item = [usize; 4]> {
        let width = self.lobe.columns + 1;
        let firsts = (0..self.lobe.rows)
            .flat_map(move |row| (0..width - 1).map(move |column| row * width + column));
        firsts.map(move |first| [first, first + 1, first + width + 1, first + width])
    }

    /// In decibels: the beam's share of the energy has spread over its front, and lost some at each reflection.
    pub fn transmission_loss(&self, beam: [usize; 4], sample: usize) -> f64 {
        let [a, b, c, d] = beam.map(|ray| self.rays[ray][sample]);
        let area = (c.position - a.position)
            .cross(d.position - b.position)
            .length()
            / 2.0;
        let Lobe {
            width,
            height,
            columns,
            rows,
            ..
        } = self.lobe;
        let area_at_one_metre = width.to_radians() * height.to_radians() / (columns * rows) as f64;
        10.0 * (area / area_at_one_metre).max(1.0).log10()
            + (a.loss + b.loss + c.loss + d.loss) / 4.0
    }

    /// Each beam's first meeting with each target, the earliest first.
    pub fn detect(&self, targets: &[Target]) -> Vec<Detection> {
        let meet = |beam: [usize; 4], target: &Target| {
            let middle = |sample: usize| {
                beam.iter()
                    .map(|&ray| self.rays[ray][sample].position)
                    .sum::<DVec3>()
                    / 4.0
            };
            (1..self.samples()).find_map(|sample| {
                let (from, (way, length)) = (
                    middle(sample - 1),
                    (middle(sample) - middle(sample - 1)).normalize_and_length(),
                );
                let (along, aside) = (
                    (target.position - from).dot(way),
                    (target.position - from)
                        .reject_from_normalized(way)
                        .length(),
                );
                let gap = (aside - from.distance(self.rays[beam[0]][sample - 1].position)).max(0.0);
                let share = (along - (target.radius.powi(2) - gap * gap).sqrt()) / length;
                (0.0..1.0).contains(&share).then(|| Detection {
                    position: from + way * length * share,
                    echo_time: 2.0 * (sample as f64 - 1.0 + share) * self.lobe.step,
                    level: self.lobe.level - 2.0 * self.transmission_loss(beam, sample)
                        + target.strength,
                })
            })
        };
        let mut detections: Vec<_> = self
            .beams()
            .flat_map(|beam| targets.iter().filter_map(move |target| meet(beam, target)))
            .collect();
        detections.sort_by(|a, b| a.echo_time.total_cmp(&b.echo_time));
        detections
    }
}

#[cfg(test)]
mod tests {
    use clap::Parser;

    use super::*;

    #[test]
    fn an_echo_comes_after_twice_the_range_over_the_speed() {
        let fan =
            Lobe::parse_from("lobe --depth 1000 --elevation 0 --columns 25 --rows 25".split(' '))
                .trace(&crate::rays::tests::sea(0.0));
        let first = &fan.detect(&[Target {
            position: DVec3::new(0.0, -1000.0, -1010.0),
            radius: 10.0,
            strength: 15.0,
        }])[0];
        assert!(
            (first.echo_time - 2000.0 / 1500.0).abs() < 1e-3,
            "{}",
            first.echo_time
        );
        // Spherical spreading costs 60 dB each way.
        assert!(
            (first.level - (220.0 - 120.0 + 15.0)).abs() < 0.3,
            "{}",
            first.level
        );
    }
}
