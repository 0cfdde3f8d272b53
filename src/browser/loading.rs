//! Replaces the world, by an address or through the history, once the new one is ready.

use std::sync::Arc;
use std::sync::atomic::Ordering;

use super::handle::Home;
use super::history::Entry;
use super::{Browser, Event, Notice};
use crate::diagnostic::{Diagnostic, Location, Log};
use crate::field::Author;
use crate::resource::{Failures, Reference, Wait, without_fragment};
use crate::runtime::{Bookmark, Destination, LoadedWorld, Loader, NonScenes, Runtime};
use crate::{Error, Result};

/// How far loading has come.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Progress {
    /// The address of a world that is on its way; `None` while the present world fetches its parts.
    pub world: Option<String>,
    /// Files done, and files known so far.
    pub files: (usize, usize),
    /// Bytes that have come over the network, and bytes that servers have announced.
    pub bytes: (u64, u64),
}

/// The world that is on its way, and the one that waits for the user's consent.
#[derive(Default)]
pub struct Loading {
    pub loader: Loader,
    current: Option<Attempt>,
    /// This attempt is made again once the user consents.
    refused: Option<Attempt>,
    has_asked_consent: bool,
}

/// Why a world is loaded, which decides where the user stands in it and what becomes of the history.
#[derive(Clone)]
pub enum Arrival {
    New,
    /// The user clicked the Anchor at this location.
    Link(Option<Location>),
    /// The user went this many steps through the history; none is a reload.
    Return(isize, Bookmark),
}

/// What was asked for, and why.
struct Attempt {
    reference: Reference,
    arrival: Arrival,
}

impl Browser {
    /// How far loading has come; `None` when nothing is being loaded.
    pub fn progress(&self) -> Option<Progress> {
        let files = match self.loading.current {
            Some(_) => (0, 1),
            None => self.runtime.assets.progress()?,
        };
        let traffic = &self
            .loading
            .loader
            .library()
            .unwrap_or(self.runtime.assets.library())
            .traffic;
        Some(Progress {
            world: self
                .loading
                .current
                .as_ref()
                .map(|attempt| attempt.reference.label()),
            files,
            bytes: (
                traffic.received.load(Ordering::Relaxed),
                traffic.expected.load(Ordering::Relaxed),
            ),
        })
    }

    /// Gives up the world that is on its way; the present one stays. With none on its way, gives up the present one's files.
    pub fn cancel(&mut self) {
        if self.loading.current.is_none() {
            self.runtime.assets.give_up();
        }
        self.abandon();
    }

    /// Whether [`Self::go`] has anywhere to go.
    pub fn can_go(&self, steps: isize) -> bool {
        self.history.entry(steps).is_some()
    }

    /// Moves through the history, back for negative `steps`, to where the user stood then.
    pub fn go(&mut self, steps: isize) {
        let Some(Entry {
            url,
            asker,
            bookmark: Some(bookmark),
        }) = self.history.entry(steps).cloned()
        else {
            return;
        };
        if self.runtime.url.as_ref().map(without_fragment) == Some(without_fragment(&url)) {
            self.abandon();
            self.history.step(steps, self.bookmark());
            self.runtime.set_url(url);
            self.runtime.return_to(bookmark);
        } else {
            self.begin_load(Reference::to(&url, asker), Arrival::Return(steps, bookmark));
        }
    }

    /// Reads the world again in the background. The camera stays.
    pub fn reload(&mut self) {
        if let Some(Entry { url, asker, .. }) = self.history.entry(0) {
            self.begin_load(
                Reference::to(url, asker.clone()),
                Arrival::Return(0, self.bookmark()),
            );
        }
    }

    pub(super) fn bookmark(&self) -> Bookmark {
        self.runtime.viewer().bookmark(&self.runtime.context)
    }

    pub(super) fn abandon(&mut self) {
        self.loading.current = None;
        self.loading.loader.abandon();
    }

    pub(super) fn begin_load(&mut self, reference: Reference, arrival: Arrival) {
        let non_scenes = match arrival {
            Arrival::Link(_) => NonScenes::OpenElsewhere,
            Arrival::New | Arrival::Return(..) => NonScenes::Fail,
        };
        self.loading
            .loader
            .start(reference.clone(), non_scenes, self.options.clone());
        self.loading.current = Some(Attempt { reference, arrival });
    }

    /// A script may ask in every frame, and would never leave if each request began the load anew.
    pub(super) fn load_for_script(&mut self, reference: Reference) {
        let is_under_way = self
            .loading
            .current
            .as_ref()
            .is_some_and(|attempt| attempt.reference.has_same_addresses(&reference));
        if !is_under_way && self.loading.loader.built_world().is_none() {
            self.begin_load(reference, Arrival::New);
        }
    }

    /// Enters the world that has come, if one has. A failure goes to the diagnostics.
    pub(super) fn take_world(&mut self, wait: Wait) {
        let Some((attempt, Err(failures))) = self.receive(wait) else {
            return;
        };
        let location = match &attempt.arrival {
            Arrival::Link(location) => location.clone(),
            Arrival::New | Arrival::Return(..) => None,
        };
        let message = format!("cannot open {failures}");
        self.report(Diagnostic::new(failures.code(), message.clone(), location));
        self.announce(&Event::Failed(message.clone()));
        if failures.needs_consent() {
            self.loading.refused = Some(attempt);
            // A click deserves an answer, even if an earlier question was declined.
            self.loading.has_asked_consent = false;
            self.ask_consent();
        } else {
            self.notices.push(Notice::Failed(message));
        }
    }

    /// Enters the world that has come, or gives the failure; `None` if loading has not ended.
    pub(crate) fn receive_world(&mut self, wait: Wait) -> Option<Result<()>> {
        let (_, result) = self.receive(wait)?;
        Some(result.map_err(|failures| Error::Open(failures.to_string())))
    }

    pub(super) fn ask_consent(&mut self) {
        if !std::mem::replace(&mut self.loading.has_asked_consent, true) {
            self.notices.push(Notice::WantsNetwork);
        }
    }

    pub(super) fn retry_refused(&mut self) {
        match self.loading.refused.take() {
            Some(Attempt { reference, arrival }) => self.begin_load(reference, arrival),
            // Prototypes are tied to their bodies only while a world is read.
            None if self.runtime.assets.library().lacks_prototypes() => self.reload(),
            None => {}
        }
        self.runtime.assets.retry_refused();
    }

    fn receive(&mut self, wait: Wait) -> Option<(Attempt, Result<(), Failures>)> {
        let outcome = self.loading.loader.take(wait)?;
        let attempt = self.loading.current.take()?;
        match outcome {
            Ok(Destination::World(loaded)) => {
                let LoadedWorld {
                    graph,
                    world,
                    url,
                    library,
                    asker,
                } = *loaded;
                let runtime = Runtime::new(
                    graph,
                    Arc::into_inner(world)?,
                    Some(url),
                    library,
                    &self.options,
                );
                self.enter(runtime, Arc::default(), &attempt.arrival, Some(asker));
            }
            Ok(Destination::Elsewhere(url)) => self.notices.push(Notice::OpenElsewhere(url)),
            Err(failures) => return Some((attempt, Err(failures))),
        }
        Some((attempt, Ok(())))
    }

    pub(super) fn enter(
        &mut self,
        mut runtime: Runtime,
        home: Arc<Home>,
        arrival: &Arrival,
        asker: Option<Arc<Author>>,
    ) {
        self.shut_down();
        match arrival {
            Arrival::Return(steps, bookmark) => {
                self.history.step(*steps, self.bookmark());
                runtime.return_to(bookmark.clone());
            }
            _ => self
                .history
                .push(self.bookmark(), runtime.url.clone(), asker),
        }
        runtime.viewers.resize(self.runtime.viewer().size());
        runtime.assets.library().set_network(self.options.network);
        runtime.pointer.position = self.runtime.pointer.position;
        if let Arrival::Return(0, _) = arrival {
            runtime.navigator.overrides = self.runtime.navigator.overrides;
        }
        let mut left = std::mem::replace(&mut self.runtime, runtime);
        std::mem::replace(&mut self.home, home).take_in(&mut left.context.graph);
        // Freeing a large world takes long enough to be felt.
        rayon::spawn(move || drop(left));
        self.log = Log::default();
        self.loading.refused = None;
        self.notices.push(Notice::Opened);
        self.announce(&Event::Initialized);
        self.gather_findings();
    }
}
