//! Replacing the world: in the background, and only once the new one is ready.

use std::any::Any;
use std::sync::atomic::Ordering;
use std::sync::{Arc, Mutex, PoisonError};

use super::history::Bookmark;
use super::{Browser, Event, Notice, Runtime};
use crate::diagnostic::{Diagnostic, Location, Log};
use crate::field::Author;
use crate::format::Unreadable;
use crate::resource::{
    self, Failure, Failures, Found, Library, Network, Reference, Request, Workers,
};
use crate::world::World;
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

/// Lets a renderer do its slow work on a world that is still on the loading thread. What it gives stays with the runtime.
pub type Rehearsal = Arc<dyn Fn(&World) -> Box<dyn Any + Send> + Send + Sync>;

#[derive(Default)]
pub struct Loading {
    /// Shared, because the first world begins to load before there is a renderer.
    rehearsal: Arc<Mutex<Option<Rehearsal>>>,
    workers: Workers<Result<Found<Destination>, Failures>>,
    current: Option<(Attempt, Arc<Library>)>,
    /// To be tried again once the user consents.
    refused: Option<Attempt>,
    has_asked_consent: bool,
}

/// Why a world is loaded, which decides where the user stands in it and what becomes of the history.
#[derive(Clone)]
pub enum Arrival {
    New,
    /// With the place of the Anchor.
    Link(Option<Location>),
    /// By this many steps through the history; none is a reload.
    Return(isize, Bookmark),
}

struct Attempt {
    reference: Reference,
    arrival: Arrival,
}

enum Destination {
    World(Box<Runtime>),
    /// For the system's browser or viewer.
    Elsewhere,
}

impl Browser {
    /// `None` when nothing is being loaded.
    pub fn progress(&self) -> Option<Progress> {
        let (world, files, library) = match &self.loading.current {
            Some((attempt, library)) => (Some(attempt.reference.label()), (0, 1), library),
            None => (
                None,
                self.runtime.assets.count()?,
                &self.runtime.assets.library,
            ),
        };
        let traffic = &library.traffic;
        Some(Progress {
            world,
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

    pub(crate) fn set_rehearsal(&mut self, rehearsal: Rehearsal) {
        *self
            .loading
            .rehearsal
            .lock()
            .unwrap_or_else(PoisonError::into_inner) = Some(rehearsal);
    }

    pub(super) fn abandon(&mut self) {
        if let Some((_, library)) = self.loading.current.take() {
            library.cancel();
            self.loading.workers = Workers::default();
        }
    }

    pub(super) fn begin_load(&mut self, reference: Reference, arrival: Arrival) {
        self.abandon();
        let library = self.options.library();
        let (asker, shared, options) = (reference.clone(), library.clone(), self.options.clone());
        let (is_link, rehearsal) = (
            matches!(arrival, Arrival::Link(_)),
            self.loading.rehearsal.clone(),
        );
        self.loading.workers.start(move || {
            shared.first(&asker, |request| {
                let url = request.url();
                let may_leave = is_link && may_leave_for(request, options.network);
                if may_leave && resource::is_plainly_no_scene(url) {
                    return Ok(Destination::Elsewhere);
                }
                match shared.world(request) {
                    Ok(parsed) => {
                        let url = resource::with_redirected_fragment(url, parsed.graph.document());
                        let mut runtime =
                            Runtime::new(parsed.graph, Some(url), shared.clone(), &options);
                        let rehearsal = rehearsal
                            .lock()
                            .unwrap_or_else(PoisonError::into_inner)
                            .clone();
                        runtime.rehearsed = rehearsal.map(|rehearse| rehearse(&runtime.world));
                        Ok(Destination::World(Box::new(runtime)))
                    }
                    Err(Failure::Content(Unreadable::NotAScene)) if may_leave => {
                        Ok(Destination::Elsewhere)
                    }
                    Err(failure) => Err(failure),
                }
            })
        });
        self.loading.current = Some((Attempt { reference, arrival }, library));
    }

    /// As [`Self::receive_world`], with a failure going to the diagnostics.
    pub(super) fn take_world(&mut self, wait: bool) {
        if let Some((attempt, Err(failures))) = self.receive(wait) {
            let location = if let Arrival::Link(location) = &attempt.arrival {
                location.clone()
            } else {
                None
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
    }

    /// `None` if no world has come to an end of loading.
    pub(crate) fn receive_world(&mut self, wait: bool) -> Option<Result<()>> {
        self.receive(wait)
            .map(|(_, result)| result.map_err(|failures| Error::Open(failures.to_string())))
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
            None if self.runtime.assets.library.lacks_prototypes() => self.reload(),
            None => {}
        }
        self.runtime.assets.retry_refused();
    }

    fn receive(&mut self, wait: bool) -> Option<(Attempt, Result<(), Failures>)> {
        let (_, result) = self.loading.workers.collect(wait).pop()?;
        let (attempt, _) = self.loading.current.take()?;
        let result = result
            .unwrap_or_else(|| Err(Failures::crash()))
            .map(|found| match found.value {
                Destination::World(runtime) => self.enter(
                    *runtime,
                    &attempt.arrival,
                    Some(found.request.author().clone()),
                ),
                Destination::Elsewhere => self
                    .notices
                    .push(Notice::OpenElsewhere(found.request.url().to_string())),
            });
        Some((attempt, result))
    }

    pub(super) fn enter(
        &mut self,
        mut runtime: Runtime,
        arrival: &Arrival,
        asker: Option<Arc<Author>>,
    ) {
        self.shut_down();
        match arrival {
            Arrival::Return(steps, bookmark) => {
                self.history.step(*steps, self.runtime.bookmark());
                runtime.return_to(bookmark.clone());
            }
            _ => self
                .history
                .push(self.runtime.bookmark(), runtime.url.clone(), asker),
        }
        runtime.viewer.size = self.runtime.viewer.size;
        runtime.assets.library.set_network(self.options.network);
        runtime.pointer.position = self.runtime.pointer.position;
        if let Arrival::Return(0, _) = arrival {
            runtime.navigator.aids = self.runtime.navigator.aids;
        }
        let mut left = std::mem::replace(&mut self.runtime, runtime);
        left.home.take_in(&mut left.graph);
        // Freeing a large world takes long enough to be felt.
        rayon::spawn(move || drop(left));
        (self.log, self.loading.refused) = (Log::default(), None);
        self.notices.push(Notice::Opened);
        self.announce(&Event::Initialized);
        self.gather_findings();
    }
}

fn may_leave_for(request: &Request, network: Network) -> bool {
    let url = request.url();
    resource::is_for_the_system(url, request.author().origin)
        && (network != Network::Offline || url.scheme() == "file")
}
