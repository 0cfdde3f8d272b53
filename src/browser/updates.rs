//! Changes that programs make between frames.

use std::sync::Arc;

use super::Browser;
use super::handle::Home;
use super::links::Cause;
use super::loading::Arrival;
use crate::runtime::Runtime;
use crate::scene::Graph;

impl Browser {
    /// All until the matching [`Self::end_update`] is one cascade, at the time of the latest frame.
    pub(super) fn begin_update(&mut self) {
        if self.updates == 0 {
            self.runtime
                .context
                .graph
                .begin_cascade(self.now.unwrap_or(0.0));
        }
        self.updates += 1;
    }

    /// Before a world's first frame, what follows from the changes waits for that.
    pub(super) fn end_update(&mut self) {
        self.updates -= 1;
        if self.updates == 0 && self.runtime.has_run() {
            self.runtime.evaluate_routes();
            self.runtime.request_frame();
            self.serve_scripts(Cause::User);
            self.gather_findings();
        }
    }

    /// Runs a graph that a program has built or read.
    pub(super) fn install(&mut self, mut graph: Graph, home: Arc<Home>) {
        self.abandon();
        let library = self.options.library();
        let prototypes = graph
            .nodes()
            .filter_map(|node| graph.prototype_of(node).cloned());
        library.link(&prototypes.collect::<Vec<_>>());
        let world = self.options.build_world(&mut graph);
        let runtime = Runtime::new(graph, world, None, library, &self.options);
        self.enter(runtime, home, &Arrival::New, None);
    }
}
