//! The files that a running world's nodes ask for: Inlines, pictures, sounds, movies and language packs.

use std::collections::BTreeMap;
use std::sync::Arc;

use foldhash::HashMap;

use super::Runtime;
use crate::diagnostic::Code;
use crate::field::{NodeId, SharedStr};
use crate::format::{LanguagePack, Parsed};
use crate::image::DecodedImage;
use crate::limits::past;
use crate::resource::{
    Failures, Found, Library, Movie, MoviePlayer as Reel, Reference, Workers, display,
};
use crate::scene::role::Clip;
use crate::scene::{AssetKind, LoadTally, Port, Role, Skip, Stimulus};
use crate::script::Program;

/// A node, and which of its assets.
type Slot = (NodeId, u8);
/// An Inline's scene is in slot 0.
pub const WORDS_SLOT: u8 = 1;
type Outcome = Result<Found<Asset>, Failures>;

pub struct Assets {
    pub library: Arc<Library>,
    workers: Workers<Outcome>,
    jobs: HashMap<u64, Job>,
    states: HashMap<Slot, State>,
    arrived: Vec<(u64, Option<Outcome>)>,
    /// Those that may be tried again once the user consents.
    refused: Vec<Job>,
    reels: BTreeMap<NodeId, Reel>,
    inlines: foldhash::HashSet<NodeId>,
    /// Scenes that wait for their language packs, so that they never show in the wrong language.
    untranslated: HashMap<NodeId, Arc<Parsed>>,
    /// Since nothing was last pending.
    finished: usize,
}

enum Asset {
    Scene(Arc<Parsed>),
    Image(Arc<DecodedImage>),
    Sound(Arc<Clip>),
    Movie(Arc<Movie>),
    Program(Program),
    /// With why any are missing.
    Words(Vec<LanguagePack>, Failures),
}

pub struct Job {
    pub slot: Slot,
    pub kind: AssetKind,
    pub reference: Reference,
    /// What a Script runs if none of its files can be had.
    pub fallback: Option<Program>,
    /// The field that takes the scene's root nodes, where a script has asked for it.
    pub target: Option<Port>,
}

impl Job {
    pub fn new(slot: Slot, kind: AssetKind, reference: Reference) -> Self {
        Self {
            slot,
            kind,
            reference,
            fallback: None,
            target: None,
        }
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum State {
    /// With the job whose result counts.
    Pending(u64),
    Loaded,
    Failed,
}

impl Assets {
    pub fn new(library: Arc<Library>) -> Self {
        let (workers, jobs, states, arrived, refused, reels, untranslated) = Default::default();
        Self {
            library,
            workers,
            jobs,
            states,
            arrived,
            refused,
            reels,
            untranslated,
            inlines: Default::default(),
            finished: 0,
        }
    }

    pub fn awaits_frames(&self) -> bool {
        self.reels.values().any(Reel::is_behind)
    }

    /// How many files are done, and how many there are, while any is pending.
    pub fn count(&self) -> Option<(usize, usize)> {
        (!self.jobs.is_empty()).then_some((self.finished, self.finished + self.jobs.len()))
    }

    /// What is pending counts as failed. Transfers that have begun run on unheeded.
    pub fn give_up(&mut self) {
        self.workers = Workers::default();
        self.states
            .extend(self.jobs.drain().map(|(_, job)| (job.slot, State::Failed)));
    }

    pub fn retry_refused(&mut self) {
        for job in std::mem::take(&mut self.refused) {
            if self.states.get(&job.slot) == Some(&State::Failed) {
                self.start(job);
            }
        }
    }

    pub fn forget(&mut self, slot: Slot) {
        self.states.remove(&slot);
    }

    pub fn is_pending(&self, slot: Slot) -> bool {
        matches!(self.states.get(&slot), Some(State::Pending(_)))
    }

    /// The nodes that something is on its way to.
    pub fn awaiting_nodes(&self) -> impl Iterator<Item = NodeId> {
        self.jobs.values().filter_map(|job| Some(job.target?.node))
    }

    pub fn fetch_for(&mut self, target: Port, reference: Reference) {
        self.start(Job {
            target: Some(target),
            ..Job::new((target.node, u8::MAX), AssetKind::Scene, reference)
        });
    }

    pub fn start(&mut self, job: Job) {
        let (library, kind, reference) = (self.library.clone(), job.kind, job.reference.clone());
        let number = self.workers.start(move || {
            library.first(&reference, |request| match kind {
                AssetKind::Scene => library.template(request).map(Asset::Scene),
                AssetKind::Image => library.image(request).map(Asset::Image),
                AssetKind::Sound => library.sound(request).map(Asset::Sound),
                AssetKind::Movie => library.movie(request).map(Asset::Movie),
                AssetKind::Program => library.source(request).map(|(text, author, file)| {
                    Asset::Program(Program::from_file(&text, author, file))
                }),
                AssetKind::Words => Ok(all_packs(&library, &reference)),
            })
        });
        self.states.insert(job.slot, State::Pending(number));
        self.jobs.insert(number, job);
    }
}

fn all_packs(library: &Library, reference: &Reference) -> Asset {
    let (mut packs, mut failures) = (Vec::new(), Failures::default());
    for position in 0..reference.addresses().len() {
        match library.first(&reference.part(position..=position), |request| {
            library.language_pack(request)
        }) {
            Ok(found) => packs.push(found.value),
            Err(more) => failures.0.extend(more.0),
        }
    }
    Asset::Words(packs, failures)
}

impl Drop for Assets {
    fn drop(&mut self) {
        self.library.cancel();
    }
}

impl Runtime {
    pub(super) fn request_asset(
        &mut self,
        node: NodeId,
        kind: AssetKind,
        slot: u8,
        urls: &[SharedStr],
        fresh: bool,
    ) {
        let (is_pending, is_skipped) = (
            self.assets.is_pending((node, slot)),
            kind == AssetKind::Sound && self.graph.skipped.contains(&Skip::Audio),
        );
        if kind == AssetKind::Program {
            self.request_program(node, urls, fresh);
        } else if is_skipped
            || urls.iter().all(|url| url.trim().is_empty())
            || (kind == AssetKind::Scene && !self.admits_inline(node))
        {
            self.assets.states.remove(&(node, slot));
            self.deliver((node, slot), kind, None);
        } else if !(fresh && is_pending) {
            let reference =
                Reference::new(urls, &self.graph.documents_around(node)).refreshing(fresh);
            self.assets.start(Job::new((node, slot), kind, reference));
        }
    }

    /// Blocks until all that was asked for has come. Says whether there is work for a frame.
    pub(super) fn wait_for_assets(&mut self) -> bool {
        let results = self.assets.workers.collect(true);
        self.assets.arrived.extend(results);
        self.receive_frames(true) || self.now.is_none() || !self.assets.arrived.is_empty()
    }

    pub(super) fn request_frame(&mut self, node: NodeId, time: f64) {
        if let Some(reel) = self.assets.reels.get_mut(&node) {
            reel.seek(time);
            reel.advance(false).inspect(|frame| {
                self.graph.stimulate(
                    node,
                    Stimulus::Image {
                        slot: 0,
                        image: Some(frame),
                    },
                )
            });
        }
    }

    /// Says whether any movie has a new picture.
    pub(super) fn receive_frames(&mut self, wait: bool) -> bool {
        self.assets
            .reels
            .retain(|&node, _| self.graph.is_alive(node));
        let frames = self
            .assets
            .reels
            .iter_mut()
            .filter_map(|(&node, reel)| Some((node, reel.advance(wait)?)));
        frames
            .map(|(node, frame)| {
                self.graph.stimulate(
                    node,
                    Stimulus::Image {
                        slot: 0,
                        image: Some(&frame),
                    },
                )
            })
            .count()
            > 0
    }

    pub(super) fn receive_assets(&mut self) {
        let mut arrived = std::mem::take(&mut self.assets.arrived);
        arrived.extend(self.assets.workers.collect(false));
        if arrived.is_empty() {
            return;
        }
        for (number, result) in arrived {
            self.assets.finished += 1;
            let job = self.assets.jobs.remove(&number);
            if let Some(job) = job.filter(|job| {
                job.target.is_some()
                    || self.assets.states.get(&job.slot) == Some(&State::Pending(number))
            }) {
                self.receive(job, result.unwrap_or_else(|| Err(Failures::crash())));
            }
        }
        self.settle();
        self.seek_late_viewpoint();
        if self.assets.jobs.is_empty() {
            self.assets.finished = 0;
            self.assets.library.tidy();
            self.assets
                .inlines
                .retain(|&node| self.graph.is_alive(node));
            self.assets
                .states
                .retain(|&(node, _), _| self.graph.is_alive(node));
        }
    }

    pub(super) fn sense_loading(&mut self) {
        self.listeners.retain(|&node| self.graph.is_alive(node));
        for &sensor in &self.listeners {
            let watched = match (self.graph.role(sensor), self.graph.node(sensor)) {
                (Role::LoadSensor(watched), _) => watched,
                (Role::Group(_), Some(group)) => group.own_nodes(),
                _ => continue,
            };
            let mut tally = LoadTally::default();
            for state in watched
                .iter()
                .filter_map(|&node| self.assets.states.get(&(self.graph.resolve(node), 0)))
            {
                *match state {
                    State::Pending(_) => &mut tally.pending,
                    State::Loaded => &mut tally.loaded,
                    State::Failed => &mut tally.failed,
                } += 1;
            }
            self.graph.stimulate(sensor, Stimulus::Loading(tally));
        }
    }

    fn receive(&mut self, job: Job, result: Outcome) {
        let (slot @ (node, _), kind, is_refresh) = (job.slot, job.kind, job.reference.is_refresh());
        let (target, fallback) = (job.target, job.fallback.clone());
        let asset = match result {
            Err(_) if fallback.is_some() => fallback.map(Asset::Program),
            Ok(found) if target.is_none() && self.is_inside_itself(node, &found) => {
                self.graph.report(
                    node,
                    Code::Recursion,
                    format!("{} inlines itself", display(found.request.url())),
                );
                None
            }
            Ok(found) => {
                found
                    .remark(|| self.graph.locate(node))
                    .into_iter()
                    .for_each(|remark| self.graph.log.push(remark));
                Some(found.value)
            }
            Err(failures) => {
                self.report_failures(node, &failures);
                self.assets.refused.retain(|refused| refused.slot != slot);
                self.assets
                    .refused
                    .extend(failures.needs_consent().then_some(job));
                None
            }
        };
        self.assets.states.insert(
            slot,
            if asset.is_some() {
                State::Loaded
            } else {
                State::Failed
            },
        );
        // A refresh that fails leaves the last good copy.
        if let Some(target) = target {
            if let Some(Asset::Scene(scene)) = asset {
                self.hand_over(&scene.graph, target);
            }
        } else if asset.is_some() || !is_refresh {
            self.deliver(slot, kind, asset);
        }
    }

    /// What must be installed is told once, however many files need it.
    fn report_failures(&mut self, node: NodeId, failures: &Failures) {
        match failures.lack() {
            Some(advice) => self.graph.report(node, Code::Unsupported, advice.into()),
            None if failures.is_silent() => {}
            None => self
                .graph
                .report(node, failures.code(), format!("cannot load {failures}")),
        }
    }

    fn admits_inline(&mut self, inline: NodeId) -> bool {
        let (graph, limits) = (&self.graph, *self.graph.limits());
        let depth =
            std::iter::successors(Some(inline), |&inner| graph.inline_around(inner)).count();
        let limit = match () {
            () if depth > limits.inline_depth => past(
                limits.inline_depth,
                "Inlines within each other",
                "inline-depth",
            ),
            () if self.assets.inlines.len() >= limits.inlines
                && !self.assets.inlines.contains(&inline) =>
            {
                past(limits.inlines, "Inlines", "inlines")
            }
            () => {
                self.assets.inlines.insert(inline);
                return true;
            }
        };
        self.graph.report(
            inline,
            Code::Limit,
            format!("this Inline is left out: the world is at {limit}"),
        );
        false
    }

    fn is_inside_itself(&self, inline: NodeId, found: &Found<Asset>) -> bool {
        let Asset::Scene(scene) = &found.value else {
            return false;
        };
        let files = self.graph.scopes_around(inline).filter(|scope| {
            scope
                .owner
                .is_none_or(|o| self.graph.prototype_of(o).is_none())
        });
        found.request.url().scheme() != "data"
            && files
                .into_iter()
                .any(|scope| scope.document.url() == scene.graph.document().url())
    }

    fn deliver(&mut self, (node, slot): Slot, kind: AssetKind, asset: Option<Asset>) {
        let is_translating = self.assets.is_pending((node, WORDS_SLOT));
        let (graph, waiting) = (&mut self.graph, self.assets.untranslated.remove(&node));
        self.assets.reels.remove(&node);
        match (kind, asset) {
            (_, Some(Asset::Scene(scene))) if is_translating => {
                _ = self.assets.untranslated.insert(node, scene)
            }
            (_, Some(Asset::Scene(scene))) => {
                graph.set_content(node, Some(&scene.graph));
                self.check_packs(node);
            }
            (_, Some(Asset::Image(image))) => graph.stimulate(
                node,
                Stimulus::Image {
                    slot,
                    image: Some(&image),
                },
            ),
            (_, Some(Asset::Sound(clip))) => graph.stimulate(
                node,
                Stimulus::Media {
                    duration: Some(clip.duration()),
                    clip: Some(&clip),
                },
            ),
            (_, Some(Asset::Movie(movie))) => {
                graph.stimulate(
                    node,
                    Stimulus::Media {
                        duration: Some(movie.duration),
                        clip: movie.clip.as_ref(),
                    },
                );
                self.assets.reels.insert(node, Reel::new(movie));
            }
            (_, Some(Asset::Words(packs, failures))) => {
                waiting.inspect(|scene| graph.set_content(node, Some(&scene.graph)));
                self.report_failures(node, &failures);
                self.set_packs(node, packs);
            }
            (AssetKind::Words, None) => {
                self.assets
                    .untranslated
                    .extend(waiting.map(|scene| (node, scene)));
                self.deliver(
                    (node, slot),
                    kind,
                    Some(Asset::Words(Vec::new(), Failures::default())),
                );
            }
            (_, Some(Asset::Program(program))) => self.start_script(node, Some(program)),
            (AssetKind::Program, None) => self.start_script(node, None),
            (AssetKind::Scene, None) => graph.set_content(node, None),
            (AssetKind::Image | AssetKind::Sound | AssetKind::Movie, None) => {
                graph.stimulate(node, Stimulus::Image { slot, image: None });
                graph.stimulate(
                    node,
                    Stimulus::Media {
                        duration: None,
                        clip: None,
                    },
                );
            }
        }
    }
}
