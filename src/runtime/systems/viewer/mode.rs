//! The ways to move, and which of them a world offers.

use crate::field::SharedStr;

/// A way to move through a world.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Mode {
    /// Turn the model freely.
    Examine,
    /// Turn the model, with the horizon level.
    Turntable,
    /// On the ground, stopped by walls.
    Walk,
    /// In the air, stopped by walls.
    Fly,
    /// Click on something to go and see it.
    LookAt,
    /// Circle a point, and click to choose another.
    Explore,
    /// The world alone moves the camera.
    None,
}

impl Mode {
    /// Every mode.
    pub const ALL: &[Self] = &[
        Self::Examine,
        Self::Turntable,
        Self::Walk,
        Self::Fly,
        Self::LookAt,
        Self::Explore,
        Self::None,
    ];

    /// Its name in NavigationInfo's `type`.
    pub fn name(self) -> &'static str {
        match self {
            Self::Examine => "EXAMINE",
            Self::Turntable => "TURNTABLE",
            Self::Walk => "WALK",
            Self::Fly => "FLY",
            Self::LookAt => "LOOKAT",
            Self::Explore => "EXPLORE",
            Self::None => "NONE",
        }
    }

    /// The mode of this name, in any case of letters.
    pub fn from_name(name: &str) -> Option<Self> {
        Self::ALL
            .iter()
            .copied()
            .find(|mode| mode.name().eq_ignore_ascii_case(name.trim()))
    }

    pub(crate) fn orbits(self) -> bool {
        matches!(
            self,
            Self::Examine | Self::Turntable | Self::LookAt | Self::Explore
        )
    }

    /// The mode that a NavigationInfo's `type` starts in.
    pub(crate) fn first_of(types: &[SharedStr]) -> Self {
        types
            .iter()
            .find_map(|name| Self::from_name(name))
            .unwrap_or(Self::Examine)
    }

    /// The modes that a NavigationInfo's `type` lets the user choose.
    pub(crate) fn offered_by(types: &[SharedStr]) -> Vec<Self> {
        let named: Vec<_> = types
            .iter()
            .filter_map(|name| Self::from_name(name))
            .collect();
        let is_any = named.is_empty() || types.iter().any(|name| name.eq_ignore_ascii_case("ANY"));
        let is_offered = |&mode: &Self| {
            named.contains(&mode)
                || (is_any && mode != Self::None)
                || (mode == Self::Turntable && named.contains(&Self::Examine))
        };
        Self::ALL.iter().copied().filter(is_offered).collect()
    }
}
