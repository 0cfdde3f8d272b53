//! Changes that programs make between frames.

use std::sync::Arc;

use super::loading::Arrival;
use super::{Browser, Home, Runtime};
use crate::scene::Graph;

impl Browser {
    /// All until the matching [`Self::end_update`] is one cascade, at the time of the latest frame.
    pub(crate) fn begin_update(&mut self) {
        if self.updates == 0 {
            self.runtime.graph.begin_cascade(self.now.unwrap_or(0.0));
        }
        self.updates += 1;
    }

    /// Before a world's first frame, what follows from the changes waits for that.
    pub(crate) fn end_update(&mut self) {
        self.updates -= 1;
        if self.updates == 0 && self.runtime.now.is_some() {
            self.runtime.settle();
            self.runtime.is_unsettled = true;
            self.obey_scripts(true);
            self.gather_findings();
        }
    }

    /// Runs a graph that a program has built or read.
    pub(crate) fn install(&mut self, mut graph: Graph, home: Arc<Home>) {
        self.abandon();
        let library = self.options.library();
        library.link(
            &graph
                .nodes()
                .filter_map(|node| graph.prototype_of(node).cloned())
                .collect::<Vec<_>>(),
        );
        let world = self.options.build_world(&mut graph);
        let runtime = Runtime {
            home,
            ..Runtime::new(graph, world, None, library, &self.options)
        };
        self.enter(runtime, &Arrival::New, None);
    }

    /// How to ask for the present world's file again.
    #[cfg(feature = "app")]
    pub(crate) fn reference(&self) -> Option<crate::resource::Reference> {
        Some(crate::resource::Reference::to(
            self.runtime.url.as_ref()?,
            self.history.asker()?,
        ))
    }
}
