//! One world with the user in it, and the order of its frame.

use std::sync::Arc;

use url::Url;

use super::Options;
use super::assets::Assets;
use super::humanoids::Humanoids;
use super::languages::Languages;
use super::layers::Layers;
use super::navigator::Navigator;
use super::pointer::Pointer;
use super::regions::Regions;
use super::simulation::Simulation;
use super::viewer::{Approach, Viewer};
use crate::field::{Author, NodeId, Origin, Value};
use crate::input::Input;
use crate::resource::{Library, without_password};
use crate::scene::role::{self, Stack};
use crate::scene::{Document, Graph, Port, Role, Stimulus};
use crate::script::{Order, Scripts};
use crate::world::{Cursor, Kinds, Stacks, World};

/// How often binding and loading may set off more events within one cascade.
const MAX_CASCADE_ROUNDS: usize = 64;

pub struct Runtime {
    pub graph: Graph,
    pub world: World,
    pub stacks: Stacks,
    pub viewer: Viewer,
    pub(super) url: Option<Url>,
    pub(super) navigator: Navigator,
    pub(super) pointer: Pointer,
    pub(super) assets: Assets,
    pub(super) regions: Regions,
    pub(super) languages: Languages,
    pub(super) layers: Layers,
    pub(super) humanoids: Humanoids,
    pub(super) simulation: Simulation,
    /// The state of the world that humanoids and pick sensors have last seen.
    pub(super) sensed: Cursor,
    pub(super) scripts: Scripts,
    pub(super) has_new_scripts: bool,
    /// For scripts whose files are on their way.
    pub(super) waiting_events: Vec<(Port, Value)>,
    /// What scripts want of the browser around this world.
    pub(super) orders: Vec<Order>,
    pub home: Arc<super::Home>,
    /// Key sensors and load sensors.
    pub(super) listeners: Vec<NodeId>,
    /// Events from outside, for the next frame.
    pub(super) mail: Vec<(Port, Value)>,
    /// The time of the latest frame.
    pub(super) now: Option<f64>,
    /// Whether sensors have yet to see the result of the last changes.
    pub(super) is_unsettled: bool,
}

impl Runtime {
    pub fn new(
        graph: Graph,
        world: World,
        url: Option<Url>,
        library: Arc<Library>,
        options: &Options,
    ) -> Self {
        let mut simulation = Simulation::default();
        simulation.multicast_ttl = options.multicast_ttl;
        let mut scripts = Scripts::new(library.clone(), options.script_timeout);
        scripts.situation.url = without_password(graph.document().url()).into();
        Self {
            graph,
            world,
            stacks: Stacks::default(),
            viewer: Viewer::default(),
            url,
            navigator: Navigator::default(),
            pointer: Pointer::default(),
            assets: Assets::new(library),
            regions: Regions::default(),
            languages: Languages::new(options.language.clone()),
            listeners: Vec::new(),
            layers: Layers::default(),
            humanoids: Humanoids::default(),
            simulation,
            sensed: Cursor::default(),
            scripts,
            has_new_scripts: false,
            waiting_events: Vec::new(),
            orders: Vec::new(),
            home: Arc::default(),
            mail: Vec::new(),
            now: None,
            is_unsettled: true,
        }
    }

    pub fn empty(options: &Options) -> Self {
        let nowhere = Url::parse("about:blank").expect("this is a URL");
        let author = Author {
            base: nowhere,
            origin: Origin::Local,
        };
        let mut graph = Graph::new(Arc::new(Document::new(
            author,
            String::new(),
            options.limits,
        )));
        let world = options.build_world(&mut graph);
        Self::new(graph, world, None, options.library(), options)
    }

    /// The frame, in the standard's order. Gives the Anchors that were clicked.
    pub(super) fn frame(&mut self, now: f64, elapsed: f64, inputs: &[Input]) -> Vec<NodeId> {
        self.graph.begin_cascade(now);
        if self.now.replace(now).is_none() {
            self.bind_initial_nodes();
        }
        self.brief_scripts(now, elapsed);
        self.scripts.prepare_events(&mut self.graph);
        self.receive_packets(now);
        self.graph.ring_alarms();
        self.receive_assets();
        self.receive_frames(false);
        self.settle();
        if !self.viewer.has_been_seen {
            self.seek_late_viewpoint();
        }
        // Each has a cascade of its own, or a press and its release in one frame would share a route's one event.
        for (port, value) in std::mem::take(&mut self.mail) {
            self.graph.begin_cascade(now);
            self.graph.send(port, value);
            self.settle();
        }
        for &input in inputs {
            self.graph.begin_cascade(now);
            self.take_input(input);
            self.settle();
        }
        self.move_viewer(elapsed);
        self.arrange_layers(elapsed);
        self.settle();
        let has_changed = self.sensed != self.world.journal.cursor();
        if has_changed && self.world.marked(Kinds::HUMANOID).next().is_some() {
            self.pose_humanoids();
            self.settle();
            self.bend_skins();
            self.settle();
        }
        self.sensed = self.world.journal.cursor();

        let seen = (self.world.journal.cursor(), self.camera());
        self.graph.begin_cascade(now);
        self.sense_regions();
        self.sense_loading();
        if has_changed {
            self.sense_picks();
        }
        self.sense_pointer();
        self.settle();
        self.is_unsettled = seen != (self.world.journal.cursor(), self.camera());
        self.arrange_layers(0.0);
        self.world.tidy();
        self.reclaim();
        self.viewer.has_been_seen = true;
        self.pointer.take_clicked()
    }

    /// Whether another frame is needed even if the world's clock stands still.
    pub(super) fn is_busy(&self) -> bool {
        self.is_unsettled
            || self.has_travelling_layers()
            || self.scripts.wants_every_frame()
            || !self.mail.is_empty()
            || self.navigator.is_in_motion
            || self.viewer.is_travelling()
    }

    pub fn library(&self) -> &Library {
        &self.assets.library
    }

    pub fn navigation(&self) -> role::Navigation<'_> {
        let bound = match self.stacks.bound(Stack::Navigation, &self.graph).0 {
            Role::Navigation(navigation) => navigation,
            _ => role::Navigation::DEFAULT,
        };
        let Some(globe) = self.viewpoint().0.globe else {
            return bound;
        };
        role::Navigation {
            types: globe.navigation_types.unwrap_or(bound.types),
            headlight: bound.headlight && globe.headlight,
            ..bound
        }
    }

    pub fn has_headlight(&self) -> bool {
        self.navigator
            .aids
            .headlight
            .unwrap_or_else(|| self.navigation().headlight)
    }

    /// As `set_bind`, for a node of any stack.
    pub(super) fn bind(&mut self, node: NodeId, bind: bool, approach: Approach) {
        let before = self.camera();
        let Some(stack) = self.stacks.set(&mut self.graph, &self.world, node, bind) else {
            return;
        };
        self.world.journal.touch();
        match stack {
            Stack::Viewpoint => {
                self.enter_viewpoint(before, if bind { approach } else { Approach::Return })
            }
            Stack::Navigation => self.navigator.mode = None,
            Stack::Background | Stack::Fog => {}
        }
    }

    pub(super) fn bind_initial_nodes(&mut self) {
        for stack in Stack::ALL {
            let named = (stack == Stack::Viewpoint)
                .then(|| self.viewpoint_in_url())
                .flatten();
            let named = named.filter(|&node| {
                self.world
                    .occurrences_of(node)
                    .first()
                    .is_none_or(|&occurrence| {
                        self.world.layer_of(occurrence) == self.layers.current
                    })
            });
            if let Some(node) = named
                .or_else(|| Stacks::initial(stack, &self.graph, &self.world, self.layers.current))
            {
                self.bind(node, true, Approach::Instant);
            }
        }
        self.frame_model_if_unviewed();
    }

    /// Runs events to their end, and brings all that is derived up to date.
    pub(super) fn settle(&mut self) {
        for _ in 0..MAX_CASCADE_ROUNDS {
            self.translate_newborn();
            self.graph.start_newborn();
            self.graph.propagate();
            self.world.update(&mut self.graph);
            self.track_stacks();
            self.arrange_layers(0.0);
            self.serve_requests();
            self.run_scripts();
            let pose = self.pose();
            self.world.set_viewer(&mut self.graph, pose);
            for (node, level) in self.world.take_levels() {
                self.graph.stimulate(node, Stimulus::Level(level));
            }
            if self.graph.is_quiet() && !self.has_new_scripts {
                break;
            }
        }
        self.world.finish(&mut self.graph);
    }

    /// Unbinds the nodes that have left the scene.
    pub(super) fn track_stacks(&mut self) {
        for node in self.stacks.track(&self.graph, &self.world) {
            self.bind(node, false, Approach::Return);
        }
    }

    fn take_input(&mut self, input: Input) {
        self.navigator.has_had_input = true;
        let is_taken = match input {
            Input::KeyDown(key) => self.press_key(key, true),
            Input::KeyUp(key) => self.press_key(key, false),
            _ => self.point(input),
        };
        if !is_taken {
            self.navigate(input);
        }
    }
}
