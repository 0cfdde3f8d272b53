//! Which nodes depend on which, so that a change can be traced to what it makes stale.

use smallvec::SmallVec;

use crate::field::NodeId;
use crate::scene::{Graph, NodeMap};

/// The recorded dependencies between nodes. One that has ended stays listed until either node
/// dies, which costs a needless rebuild at most.
#[derive(Default)]
pub struct Dependents {
    /// For each node, the nodes that depend on it.
    dependents: NodeMap<SmallVec<[NodeId; 2]>>,
    /// For each node, the nodes that it depends on. They are sorted, so a repeat is found quickly.
    sources: NodeMap<SmallVec<[NodeId; 2]>>,
}

impl Dependents {
    /// Records that `dependent` depends on `sources`, which hold no node twice.
    pub fn record(&mut self, dependent: NodeId, sources: &[NodeId]) {
        if sources.is_empty() {
            return;
        }
        let known = self.sources.or_default(dependent);
        let known_count = known.len();
        for &source in sources {
            if source != dependent && known[..known_count].binary_search(&source).is_err() {
                known.push(source);
                self.dependents.or_default(source).push(dependent);
            }
        }
        known.sort_unstable();
    }

    /// Gives the changed nodes and those that depend on them directly, each once.
    pub fn affected_by(&self, changed: &[NodeId]) -> Vec<NodeId> {
        let dependents = changed
            .iter()
            .filter_map(|&node| self.dependents.get(node))
            .flatten();
        let mut nodes: Vec<_> = dependents.chain(changed).copied().collect();
        nodes.sort_unstable();
        nodes.dedup();
        nodes
    }

    pub fn forget_dead(&mut self, graph: &Graph) {
        for map in [&mut self.dependents, &mut self.sources] {
            map.retain(|node, others| {
                others.retain(|other| graph.is_alive(*other));
                graph.is_alive(node)
            });
        }
    }
}
