//! Followers that close in on their destination exponentially.

use super::follower::follower;
use crate::nodes::prelude::*;

macro_rules! damper {
    ($name:ident: $type:ident $(= $default:literal)?) => {
        follower!(
            $name, Damping, $type $(= $default)?,
            { Init order: SFInt32 = "3"; InOut tau: SFTime = "0.3"; InOut tolerance: SFFloat = "-1"; },
            |node| Settings { order: node.order, tau: node.tau, tolerance: node.tolerance }
        );
    };
}

damper!(ColorDamper: SFColor = "0.8 0.8 0.8");
damper!(CoordinateDamper: MFVec3f = "[0 0 0]");
damper!(OrientationDamper: SFRotation = "0 1 0 0");
damper!(PositionDamper: SFVec3f);
damper!(PositionDamper2D: SFVec2f);
damper!(ScalarDamper: SFFloat);
damper!(TexCoordDamper2D: MFVec2f);

const MAX_ORDER: usize = 5;
const USUAL_TOLERANCE: f32 = 0.001;

/// First-order filters in a row.
#[derive(Clone, Default)]
struct Damping<T> {
    /// The destination, then the output of each filter.
    stages: [T; MAX_ORDER + 1],
    last_step: Option<f64>,
}

/// The fields of a damper that its filters need.
struct Settings {
    order: i32,
    tau: f64,
    tolerance: f32,
}

impl<T: Blend> Damping<T> {
    fn rest(&mut self, value: T) {
        self.stages.fill(value);
        self.last_step = None;
    }

    fn aim(&mut self, destination: T, now: f64) {
        self.stages[0] = destination;
        self.last_step.get_or_insert(now);
    }

    /// Gives the value now, and whether it is still on its way.
    fn step(&mut self, settings: Settings, now: f64) -> (T, bool) {
        let Settings {
            order,
            tau,
            tolerance,
        } = settings;
        let elapsed = now - self.last_step.replace(now).unwrap_or(now);
        let order = if tau > 0.0 {
            (order.max(0) as usize).min(MAX_ORDER)
        } else {
            0
        };
        let tolerance = if tolerance < 0.0 {
            USUAL_TOLERANCE
        } else {
            tolerance
        };
        for stage in 1..=order {
            self.stages[stage] = self.stages[stage]
                .blend(&self.stages[stage - 1], -(-elapsed / tau).exp_m1() as f32);
        }
        let is_moving = self.stages[..=order]
            .windows(2)
            .any(|pair| pair[0].gap(&pair[1]) > tolerance);
        if !is_moving {
            self.rest(self.stages[0].clone());
        }
        (self.stages[order].clone(), is_moving)
    }
}
