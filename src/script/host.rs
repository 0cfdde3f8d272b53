//! All that a script can ask of the browser. Questions on scenes are in [`super::scenes`].

use std::sync::Arc;

use super::HostValue;
use super::authorship::ForeignStrings;
use crate::field::{Author, NodeId, SharedStr, Value};
use crate::resource::Library;
use crate::scene::{Graph, Port};

pub struct Host {
    pub graph: Graph,
    pub script: Option<NodeId>,
    /// Of the script that runs.
    pub author: Arc<Author>,
    pub situation: Situation,
    pub orders: Vec<Order>,
    pub(super) library: Arc<Library>,
    /// The tables of fields that scripts have seen, kept so that their addresses stay theirs.
    pub(super) interfaces: foldhash::HashMap<usize, Arc<crate::scene::Interface>>,
    /// Of each script, and with no node of the console.
    foreign_strings: foldhash::HashMap<Option<NodeId>, ForeignStrings>,
}

/// What scripts may know of the browser.
#[derive(Clone, Default)]
pub struct Situation {
    pub time: f64,
    pub speed: f64,
    pub frame_rate: f64,
    pub size: [u32; 2],
    pub mode: &'static str,
    pub description: String,
    pub url: String,
}

/// What a script wants done once it has returned.
pub enum Order {
    Print(String),
    Load {
        script: Option<NodeId>,
        urls: Vec<SharedStr>,
        parameters: Vec<SharedStr>,
    },
    /// Send the root nodes of a file to a field.
    Fetch {
        script: Option<NodeId>,
        urls: Vec<SharedStr>,
        target: Port,
    },
    Replace(Vec<NodeId>),
    Step(crate::Key),
    Mode(String),
    OfferToResume,
}

impl Host {
    pub fn new(graph: &Graph, author: Arc<Author>, library: Arc<Library>) -> Self {
        Self {
            graph: Graph::new(graph.document().clone()),
            script: None,
            author,
            situation: Situation::default(),
            orders: Vec::new(),
            library,
            interfaces: foldhash::HashMap::default(),
            foreign_strings: foldhash::HashMap::default(),
        }
    }

    /// The running script is given this value.
    pub fn record_foreign_strings(&mut self, value: &Value) {
        let mut authors = value.strings().iter().filter_map(SharedStr::author);
        if authors.any(|author| *author != self.author) {
            self.foreign_strings
                .entry(self.script)
                .or_default()
                .record(value, &self.author);
        }
    }

    pub fn forget_foreign_strings(&mut self, script: NodeId) {
        self.foreign_strings.remove(&Some(script));
    }

    /// Who has written a string that the running script gives.
    pub(super) fn author_of(&self, text: &str) -> &Arc<Author> {
        self.foreign_strings
            .get(&self.script)
            .map_or(&self.author, |read| read.author_of(text, &self.author))
    }

    /// The same, if that is not the script itself.
    pub(super) fn recorded_author(&self, text: &str) -> Option<&Arc<Author>> {
        self.foreign_strings
            .get(&self.script)?
            .recorded_author(text)
    }

    pub(super) fn attributed(&self, string: SharedStr) -> SharedStr {
        let author = self.author_of(&string);
        string.attributed_to(author)
    }

    pub(super) fn urls(&self, list: &HostValue) -> Option<Vec<SharedStr>> {
        let urls = list.strings()?.into_iter();
        Some(urls.map(|url| self.attributed(url)).collect())
    }
}
