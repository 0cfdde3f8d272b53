//! A sign of life on the terminal during a long job. Elsewhere it draws nothing.

use std::path::Path;
use std::time::Duration;

use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};

/// A progress bar or a spinner, which goes away when it is dropped.
pub struct Progress(ProgressBar);

impl Progress {
    pub fn new(file: &Path, steps: usize) -> Self {
        let template = if steps > 1 {
            "{spinner} {msg} {bar:30} {pos}/{len}, {eta} left"
        } else {
            "{spinner} {msg} {elapsed}"
        };
        let style = ProgressStyle::with_template(template)
            .unwrap_or_else(|_| ProgressStyle::default_spinner());
        let name = crate::diagnostic::printable(&super::shown(file));
        let bar = ProgressBar::new(steps as u64)
            .with_style(style)
            .with_message(name)
            .with_finish(ProgressFinish::AndClear);
        if !bar.is_hidden() {
            bar.enable_steady_tick(Duration::from_millis(120));
        }
        Self(bar)
    }

    pub fn advance(&self) {
        self.0.inc(1);
    }
}
