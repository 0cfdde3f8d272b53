//! Followers that arrive after a fixed time.

use std::collections::VecDeque;

use super::follower::follower;
use crate::nodes::prelude::*;

macro_rules! chaser {
    ($name:ident: $type:ident $(= $default:literal)?) => {
        follower!($name, Chase, $type $(= $default)?, { Init duration: SFTime = "1"; }, |node| node.duration);
    };
}

chaser!(ColorChaser: SFColor = "0.8 0.8 0.8");
chaser!(CoordinateChaser: MFVec3f = "[0 0 0]");
chaser!(OrientationChaser: SFRotation = "0 1 0 0");
chaser!(PositionChaser: SFVec3f);
chaser!(PositionChaser2D: SFVec2f);
chaser!(ScalarChaser: SFFloat);
chaser!(TexCoordChaser2D: MFVec2f);

/// The standard's finite impulse response: each new destination adds half a cosine wave.
#[derive(Clone, Default)]
struct Chase<T> {
    settled: T,
    /// The destinations that are not reached yet, oldest first, with when each came.
    pending: VecDeque<(f64, T)>,
}

impl<T: Blend> Chase<T> {
    fn rest(&mut self, value: T) {
        *self = Self {
            settled: value,
            pending: VecDeque::new(),
        };
    }

    fn aim(&mut self, destination: T, now: f64) {
        self.pending.push_back((now, destination));
    }

    /// Gives the value now, and whether it is still on its way.
    fn step(&mut self, duration: f64, now: f64) -> (T, bool) {
        while let Some((_, reached)) = self
            .pending
            .pop_front_if(|(since, _)| now - *since >= duration)
        {
            self.settled = reached;
        }
        let response = |since: f64| {
            (0.5 - 0.5 * (std::f64::consts::PI * (now - since) / duration).cos()) as f32
        };
        // The sum of the steps is a weighted mean of the destinations, which rotations can form too.
        let mut value = self.settled.clone();
        for (index, (since, destination)) in self.pending.iter().enumerate() {
            let later = self
                .pending
                .get(index + 1)
                .map_or(0.0, |(since, _)| response(*since));
            value = value.blend(
                destination,
                (response(*since) - later) / (1.0 - later).max(f32::EPSILON),
            );
        }
        (value, !self.pending.is_empty())
    }
}
