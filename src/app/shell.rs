//! A browser with its overlay: all of a window that needs no window system.

use std::path::{Path, PathBuf};
use std::sync::mpsc::{Receiver, Sender, channel};
use std::time::Duration;

use super::clock::Clock;
use super::commands::Command;
use super::overlay::{Meter, Overlay, Toast};
use super::settings::Store;
use super::watcher::Watcher;
use crate::sai::OnLoss;
use crate::{Browser, Diagnostic, Error, Link, Notice, Result, Scene, render};

pub struct Shell {
    pub browser: Browser,
    pub overlay: Overlay,
    pub clock: Clock,
    pub drawing: render::Settings,
    pub gizmos: crate::world::Gizmos,
    pub meter: Meter,
    pub title: String,
    pub app_commands: Vec<AppCommand>,
    watcher: Watcher,
    #[cfg(feature = "audio")]
    speaker: crate::audio::Speaker,
    chosen: (Sender<Choice>, Receiver<Choice>),
    printed: Receiver<String>,
    /// A program's own work. Says whether it wants another frame.
    pub each_frame: Box<dyn FnMut(&mut Browser) -> bool>,
}

/// What comes of a file dialog. With no path, there is no dialog on this system.
pub enum Choice {
    Open(Option<PathBuf>),
    Save(Option<PathBuf>),
    Saved(Result<String>),
    Refused(RefusedSave),
}

/// A save that waits for the user's word, because it would replace the world's own file with less than that holds.
pub struct RefusedSave {
    pub file: PathBuf,
    pub losses: Vec<Diagnostic>,
    scene: Scene<'static>,
}

/// What only the window or the application can do.
#[derive(Debug)]
pub enum AppCommand {
    ChooseFile,
    SaveAs,
    Screenshot,
    ToggleFullScreen,
    OpenElsewhere(String),
    OpenInWindow { name: Option<String>, link: Link },
    Close,
    Quit,
}

impl Shell {
    pub fn new(mut browser: Browser) -> Self {
        let (printer, printed) = channel();
        browser.observe(move |event| {
            if let crate::Event::Printed(text) = event {
                _ = printer.send(text.clone());
            }
        });
        Self {
            browser,
            overlay: Overlay::default(),
            clock: Clock::new(),
            // On black, the black parts that so many models have would not show.
            gizmos: Default::default(),
            drawing: render::Settings {
                studio_color: glam::Vec3::new(0.24, 0.26, 0.3),
                ..Default::default()
            },
            meter: Meter::default(),
            title: String::new(),
            app_commands: Vec::new(),
            watcher: Watcher::default(),
            #[cfg(feature = "audio")]
            speaker: crate::audio::Speaker::default(),
            chosen: channel(),
            printed,
            each_frame: Box::new(|_| false),
        }
    }

    /// One frame: input, the world, then the overlay. `picture` is where the world will be drawn.
    pub fn show(&mut self, ui: &mut egui::Ui, store: &mut Store, picture: Option<egui::TextureId>) {
        let context = ui.ctx().clone();
        for command in Command::pressed(&context, self.browser.wants_keys()) {
            self.run(command, &context, store);
        }
        self.show_view(ui, picture);
        self.take_files(&context, store);
        let (now, elapsed) = self.clock.read();
        if (self.each_frame)(&mut self.browser) {
            context.request_repaint();
        }
        self.browser.frame_after(now, elapsed);
        self.printed
            .try_iter()
            .for_each(|text| self.overlay.console.print(text));
        for notice in self.browser.take_notices() {
            self.heed(notice, store);
        }
        for (path, version) in self.browser.take_paths() {
            self.watcher.watch(path, version, &context);
        }
        if let Some(complaint) = store.complaint.take() {
            self.overlay.toast = Some(Toast::failure(complaint));
        }
        self.show_overlay(&context, store);
        self.drawing.is_antialiased = store.settings.antialiasing;
        self.gizmos.selection = self.overlay.selection();
        #[cfg(feature = "audio")]
        {
            let volume = if store.settings.muted {
                0.0
            } else {
                store.settings.volume
            };
            self.speaker
                .play(self.browser.runtime.voices(), volume, self.clock.rate())
                .inspect(|&delay| context.request_repaint_after(delay));
        }
    }

    /// How soon the world wants another frame.
    pub fn patience(&self) -> Option<Duration> {
        let for_clock = self
            .browser
            .runtime
            .graph
            .next_alarm()
            .and_then(|time| self.clock.until(time));
        self.browser
            .patience()
            .map(Duration::from_secs_f64)
            .into_iter()
            .chain(for_clock)
            .min()
    }

    pub fn open(&mut self, address: impl AsRef<Path>) {
        if let Err(error) = self.browser.load(address) {
            self.tell_outcome(Err(error));
        }
    }

    pub fn tell_outcome(&mut self, outcome: Result<String>) {
        self.overlay.toast =
            Some(outcome.map_or_else(|error| Toast::failure(error.to_string()), Toast::news));
    }

    /// Of the present world, if it is a local file.
    pub fn folder(&self) -> Option<PathBuf> {
        Some(self.file()?.parent()?.to_owned())
    }

    fn file(&self) -> Option<PathBuf> {
        url::Url::parse(self.browser.url()?)
            .ok()
            .filter(|url| url.scheme() == "file")?
            .to_file_path()
            .ok()
    }

    pub fn chosen_files(&self) -> Sender<Choice> {
        self.chosen.0.clone()
    }

    /// Converts the world's file in the background, so that what is saved is the world as its author left it.
    pub fn save(&self, path: PathBuf, context: &egui::Context) {
        let source = self.browser.source();
        self.in_background(context, move || match source() {
            Ok(scene) => save(scene, &path, OnLoss::Refuse),
            Err(error) => Choice::Saved(Err(error)),
        });
    }

    pub fn force_save(
        &self,
        RefusedSave { scene, file, .. }: RefusedSave,
        context: &egui::Context,
    ) {
        self.in_background(context, move || save(scene, &file, OnLoss::Force));
    }

    fn in_background(
        &self,
        context: &egui::Context,
        job: impl FnOnce() -> Choice + Send + 'static,
    ) {
        let answer = self.chosen_files();
        let context = context.clone();
        std::thread::spawn(move || {
            _ = answer.send(job());
            context.request_repaint();
        });
    }

    fn take_files(&mut self, context: &egui::Context, store: &mut Store) {
        if let Some(path) =
            context.input(|input| Some(input.raw.dropped_files.first()?.path().to_owned()))
        {
            self.open(path);
        }
        match self.chosen.1.try_recv() {
            Ok(Choice::Open(Some(path))) => self.open(path),
            Ok(Choice::Save(Some(path))) => self.save(path, context),
            Ok(Choice::Save(None)) => {
                self.overlay.save_path = Some(
                    self.folder()
                        .unwrap_or_default()
                        .join("copy.x3d")
                        .display()
                        .to_string(),
                )
            }
            Ok(Choice::Saved(outcome)) => self.tell_outcome(outcome),
            Ok(Choice::Refused(refused)) => self.overlay.refused_save = Some(refused),
            Ok(Choice::Open(None)) => {
                let advice = "There is no file dialog here (it needs xdg-desktop-portal or zenity). Type a path, or drop a file.";
                self.overlay.toast = Some(Toast::failure(advice.into()));
                self.run(Command::EditAddress, context, store);
            }
            Err(_) => {}
        }
        let is_leaving = self
            .browser
            .progress()
            .is_some_and(|progress| progress.world.is_some());
        // An exporter may delete the file long before it writes the new one, which is then another change.
        let is_deleted = |shell: &Self| shell.file().is_some_and(|file| !file.exists());
        if !is_leaving
            && self.watcher.take_change()
            && store.settings.reload_on_change
            && !is_deleted(self)
        {
            self.browser.reload();
        }
    }

    fn heed(&mut self, notice: Notice, store: &mut Store) {
        match notice {
            Notice::Opened => {
                (self.title, self.watcher) = (self.browser.title(), Watcher::default());
                self.overlay.forget_world();
                let url = self.browser.url().and_then(|url| url.split('#').next());
                let is_worth_keeping =
                    |url: &&str| url.starts_with("file:") || url.starts_with("http");
                if let Some(url) = url
                    .filter(is_worth_keeping)
                    .filter(|&url| store.settings.recent.first().is_none_or(|last| last != url))
                {
                    store.change(|settings| settings.remember(url));
                }
            }
            Notice::Failed(reason) => self.overlay.toast = Some(Toast::failure(reason)),
            Notice::ScriptStopped => self.overlay.offers_resume = true,
            Notice::WantsNetwork => self.overlay.asks_consent = true,
            Notice::OpenElsewhere(url) => self.app_commands.push(AppCommand::OpenElsewhere(url)),
            Notice::OpenInWindow { name, link } => self
                .app_commands
                .push(AppCommand::OpenInWindow { name, link }),
        }
    }
}

fn save(scene: Scene<'static>, path: &Path, on_loss: OnLoss) -> Choice {
    match scene.save_by_suffix(path, on_loss) {
        Err(Error::WouldLose { file, losses }) => Choice::Refused(RefusedSave {
            file,
            losses,
            scene,
        }),
        saved => Choice::Saved(saved.map(|changes| match changes.first() {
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
