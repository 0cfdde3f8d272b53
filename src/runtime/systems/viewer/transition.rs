//! The camera's way from one place to another.

use crate::geometry::Pose;
use crate::scene::role::{Navigation, Projection};
use crate::world::Camera;

/// The seconds that a move takes which the user has asked for.
const GLIDE_DURATION: f64 = 0.4;

/// A blend from an earlier camera to wherever the viewer now is.
pub struct Transition {
    from: Camera,
    elapsed: f64,
    duration: f64,
    is_eased: bool,
}

impl Transition {
    pub fn glide(from: Camera) -> Self {
        Self {
            from,
            elapsed: 0.0,
            duration: GLIDE_DURATION,
            is_eased: true,
        }
    }

    /// The transition that a NavigationInfo asks for; `None` for a jump.
    pub fn as_authored(from: Camera, navigation: &Navigation) -> Option<Self> {
        let mut names = navigation.transition_types.iter().map(|name| &**name);
        let kind = names.find(|name| matches!(*name, "TELEPORT" | "LINEAR" | "ANIMATE"));
        let duration = navigation.transition_time;
        let takes_time = kind != Some("TELEPORT") && duration > 0.0 && duration.is_finite();
        takes_time.then_some(Self {
            from,
            elapsed: 0.0,
            duration,
            is_eased: kind == Some("ANIMATE"),
        })
    }

    pub fn advance(&mut self, elapsed: f64) {
        self.elapsed += elapsed;
    }

    /// Whether the transition has ended. The epsilon keeps rounding from adding a frame.
    pub fn is_over(&self) -> bool {
        self.elapsed >= self.duration - 1e-5
    }

    pub fn pose_towards(&self, to: &Pose) -> Pose {
        self.from.pose.lerp(to, self.fraction())
    }

    /// Projections of different kinds cannot be blended.
    pub fn projection_towards(&self, to: Projection) -> Projection {
        let fraction = self.fraction();
        match (self.from.projection, to) {
            (Projection::Perspective(from), Projection::Perspective(to)) => {
                Projection::Perspective(from + (to - from) * fraction)
            }
            (Projection::Orthographic(from), Projection::Orthographic(to)) => {
                Projection::Orthographic(from.lerp(to, fraction as f32))
            }
            _ => to,
        }
    }

    fn fraction(&self) -> f64 {
        let linear = (self.elapsed / self.duration).min(1.0);
        if self.is_eased {
            linear * linear * (3.0 - 2.0 * linear)
        } else {
            linear
        }
    }
}
