//! Keeps Inlines within their limits, and out of themselves.

use std::sync::Arc;

use foldhash::{HashMap, HashSet};

use super::job::Asset;
use crate::diagnostic::Code;
use crate::field::NodeId;
use crate::format::Parsed;
use crate::limits::past;
use crate::resource::Found;
use crate::scene::Graph;

/// The Inlines that have asked for a scene.
#[derive(Default)]
pub struct Inlines {
    /// These scenes wait for their language packs, so that they never show in the wrong language.
    pub untranslated: HashMap<NodeId, Arc<Parsed>>,
    admitted: HashSet<NodeId>,
}

impl Inlines {
    /// Says whether the Inline may load, and reports the limit if not.
    pub fn admit(&mut self, graph: &mut Graph, inline: NodeId) -> bool {
        let limits = *graph.limits();
        let depth =
            std::iter::successors(Some(inline), |&inner| graph.inline_around(inner)).count();
        let limit = if depth > limits.inline_depth {
            past(
                limits.inline_depth,
                "Inlines within each other",
                "inline-depth",
            )
        } else if self.admitted.len() >= limits.inlines && !self.admitted.contains(&inline) {
            past(limits.inlines, "Inlines", "inlines")
        } else {
            self.admitted.insert(inline);
            return true;
        };
        graph.report(
            inline,
            Code::Limit,
            format!("this Inline is left out: the world is at {limit}"),
        );
        false
    }

    pub fn forget_dead(&mut self, graph: &Graph) {
        self.admitted.retain(|&node| graph.is_alive(node));
    }
}

/// Whether the scene that was found is one of the files around the Inline.
pub fn is_inside_itself(graph: &Graph, inline: NodeId, found: &Found<Asset>) -> bool {
    let Asset::Scene(scene) = &found.value else {
        return false;
    };
    let mut files = graph.scopes_around(inline).filter(|scope| {
        scope
            .owner
            .is_none_or(|owner| graph.prototype_of(owner).is_none())
    });
    found.request.url().scheme() != "data"
        && files.any(|scope| scope.document.url() == scene.graph.document().url())
}
