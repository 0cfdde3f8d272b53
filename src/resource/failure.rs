//! The reasons why a file could not be loaded.

use crate::diagnostic::Code;
use crate::format::Unreadable;

/// The reason why one address gave nothing.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Failure {
    #[error("no such file")]
    Missing,
    #[error("this system cannot open a shared folder by its address; mount it, and give the path")]
    NoShares,
    #[error("the host is not known")]
    UnknownHost,
    #[error("{0}")]
    Denied(&'static str),
    #[error("a local file needs your consent to use the network (--allow-network)")]
    NeedsConsent,
    /// The file may be sound, but something that is not installed is needed for it.
    #[error("{0}")]
    Lacks(&'static str),
    #[error("{0}")]
    PastLimit(String),
    #[error("external files are left out (--skip external)")]
    Skipped,
    #[error(transparent)]
    Content(#[from] Unreadable),
    #[error("{0}")]
    Other(String),
}

/// Each address of a list, with the reason why it gave nothing.
#[derive(Clone, Debug, Default)]
pub struct Failures(pub Vec<(String, Failure)>);

impl Failure {
    /// Whether the file is not there for this author, so that it is worth seeking elsewhere.
    pub(super) fn is_absence(&self) -> bool {
        matches!(
            self,
            Self::Missing | Self::NoShares | Self::Denied(_) | Self::NeedsConsent
        )
    }
}

impl Failures {
    /// Makes the failure of a job that ended in a panic.
    pub fn crash() -> Self {
        Self(vec![(
            "a file".into(),
            Failure::Other("its decoder failed".into()),
        )])
    }

    pub fn needs_consent(&self) -> bool {
        self.0
            .iter()
            .any(|(_, failure)| *failure == Failure::NeedsConsent)
    }

    /// Says what must be installed, if that is the trouble.
    pub fn lack(&self) -> Option<&'static str> {
        self.0.iter().find_map(|(_, failure)| match failure {
            Failure::Lacks(advice) => Some(*advice),
            _ => None,
        })
    }

    pub fn code(&self) -> Code {
        let is_denied =
            |(_, failure): &(_, _)| matches!(failure, Failure::Denied(_) | Failure::NeedsConsent);
        let is_past_limit = |(_, failure): &(_, _)| {
            matches!(
                failure,
                Failure::PastLimit(_)
                    | Failure::Content(Unreadable::TooLarge(_) | Unreadable::TooCompressed(_))
            )
        };
        match &self.0 {
            all if all.iter().any(is_denied) => Code::Denied,
            all if all.iter().any(is_past_limit) => Code::Limit,
            _ => Code::Unreadable,
        }
    }

    /// Whether there is nothing to tell the user.
    pub fn is_silent(&self) -> bool {
        self.0
            .iter()
            .all(|(_, failure)| *failure == Failure::Skipped)
    }
}

impl std::fmt::Display for Failures {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        const MAX_SHOWN: usize = 3;
        for (index, (address, failure)) in self.0.iter().take(MAX_SHOWN).enumerate() {
            write!(
                f,
                "{}{address}: {failure}",
                if index > 0 { "; " } else { "" }
            )?;
        }
        match self.0.len() {
            0 => f.write_str("there is no address"),
            1..=MAX_SHOWN => Ok(()),
            count => write!(f, "; and {} more", count - MAX_SHOWN),
        }
    }
}
