//! The ways to move, and which of them a world offers.

use super::{Browser, Runtime};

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

    /// As in NavigationInfo's `type`.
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

    /// In any case of letters.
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
}

impl Browser {
    /// How the user moves now.
    pub fn mode(&self) -> Mode {
        self.runtime.mode()
    }

    /// The modes that the world offers.
    pub fn modes(&self) -> Vec<Mode> {
        let named = self.runtime.named_modes();
        let is_any = named.is_empty()
            || self
                .runtime
                .navigation()
                .types
                .iter()
                .any(|name| name.eq_ignore_ascii_case("ANY"));
        let is_offered = |&mode: &Mode| {
            named.contains(&mode)
                || (is_any && mode != Mode::None)
                || (mode == Mode::Turntable && named.contains(&Mode::Examine))
        };
        Mode::ALL.iter().copied().filter(is_offered).collect()
    }

    /// Chooses a mode, whether or not the world offers it, until the world binds another NavigationInfo.
    pub fn set_mode(&mut self, mode: Mode) {
        self.runtime.navigator.mode = Some(mode);
        self.runtime.navigator.has_had_input = true;
        self.runtime.navigator.halt();
        self.runtime.is_unsettled = true;
    }
}

impl Runtime {
    pub(super) fn mode(&self) -> Mode {
        if self.layers.is_frozen {
            Mode::None
        } else {
            self.navigator.mode.unwrap_or_else(|| self.authored_mode())
        }
    }

    pub(super) fn authored_mode(&self) -> Mode {
        self.navigation()
            .types
            .iter()
            .find_map(|name| Mode::from_name(name))
            .unwrap_or(Mode::Examine)
    }

    fn named_modes(&self) -> Vec<Mode> {
        self.navigation()
            .types
            .iter()
            .filter_map(|name| Mode::from_name(name))
            .collect()
    }
}
