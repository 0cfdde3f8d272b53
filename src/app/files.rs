//! What file dialogs and saving, which run on other threads, send back to a window.

use std::path::{Path, PathBuf};

use crate::browser::sai::OnLoss;
use crate::{Diagnostic, Error, Result, Scene};

/// The outcome of a file dialog or of a save. With no path, there is no dialog on this system.
pub enum FileEvent {
    Open(Option<PathBuf>),
    Save(Option<PathBuf>),
    Saved(Result<String>),
    Refused(RefusedSave),
}

/// A save that waits for the user's word, because it would replace the world's own file with less than that holds.
pub struct RefusedSave {
    pub file: PathBuf,
    pub losses: Vec<Diagnostic>,
    pub scene: Scene<'static>,
}

/// Saves in the encoding that the suffix names, and words the outcome for the user.
pub fn save(scene: Scene<'static>, path: &Path, on_loss: OnLoss) -> FileEvent {
    match scene.save_by_suffix(path, on_loss) {
        Err(Error::WouldLose { file, losses }) => FileEvent::Refused(RefusedSave {
            file,
            losses,
            scene,
        }),
        saved => FileEvent::Saved(saved.map(|changes| match changes.first() {
            None => format!("Saved {}", path.display()),
            Some(first) => format!(
                "Saved {}, with changes ({}): {}",
                path.display(),
                changes.len(),
                first.message
            ),
        })),
    }
}
