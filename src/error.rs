//! The error type of the public API.

use std::path::PathBuf;

use crate::Diagnostic;

/// Why a call failed. Faults that leave a world usable are [`crate::Diagnostic`]s instead.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A world could not be opened.
    #[error("cannot open {0}")]
    Open(String),
    /// There is no such node, field or viewpoint.
    #[error("{0}")]
    Name(String),
    /// A value does not suit its field.
    #[error("{0}")]
    Value(String),
    /// ECMAScript that a program passed in has failed.
    #[error("{0}")]
    Script(String),
    /// A node belongs to another scene, or a scene is not in a state for this.
    #[error("{0}")]
    Misuse(&'static str),
    /// There is no usable GPU, or it failed.
    #[error("{0}")]
    Graphics(String),
    /// A file could not be written.
    #[error("cannot write {0}")]
    Write(String),
    /// A scene's own file was not replaced, because a part of it would be lost. [`crate::Scene::force_save`] overrides this.
    #[error("{} is not replaced, because parts of it would be lost: {}", file.display(), summary(losses))]
    #[non_exhaustive]
    WouldLose {
        /// The path, as the caller gave it.
        file: PathBuf,
        /// What reading has left out, then what the encoding cannot hold.
        losses: Vec<Diagnostic>,
    },
}

fn summary(losses: &[Diagnostic]) -> String {
    const MAX_SHOWN: usize = 3;
    let mut parts: Vec<String> = losses
        .iter()
        .take(MAX_SHOWN)
        .map(Diagnostic::one_line)
        .collect();
    if losses.len() > MAX_SHOWN {
        parts.push(format!("and {} more", losses.len() - MAX_SHOWN));
    }
    parts.join("; ")
}

/// The result of a call that may fail.
pub type Result<T, E = Error> = std::result::Result<T, E>;
