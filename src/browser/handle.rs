//! What programs hold of a graph.

use std::sync::{Arc, Mutex, MutexGuard, PoisonError, Weak};

use crate::field::NodeId;
use crate::scene::Graph;

/// A handle to a node, which keeps the node alive. A [`Scene`](crate::Scene) reads and changes it.
///
/// Clones are handles to the same node, and compare equal.
#[derive(Clone)]
pub struct Node(Arc<Lease>);

/// What the clones of a handle share. While it lives, its node is not collected.
struct Lease {
    home: Arc<Home>,
    id: NodeId,
}

/// The identity of one graph, and the place where it lives while no browser runs it.
#[derive(Default)]
pub struct Home {
    graph: Mutex<Option<Graph>>,
    leases: Mutex<Vec<Weak<Lease>>>,
}

impl Node {
    pub(crate) fn id(&self) -> NodeId {
        self.0.id
    }

    pub(crate) fn home(&self) -> &Arc<Home> {
        &self.0.home
    }
}

impl Home {
    pub fn of(graph: Graph) -> Arc<Self> {
        Arc::new(Self {
            graph: Some(graph).into(),
            ..Self::default()
        })
    }

    /// The graph; `None` while a browser runs it.
    pub fn graph(&self) -> MutexGuard<'_, Option<Graph>> {
        self.graph.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub fn lease(self: &Arc<Self>, id: NodeId) -> Node {
        let lease = Arc::new(Lease {
            home: self.clone(),
            id,
        });
        let mut leases = self.leases();
        if leases.len() == leases.capacity() {
            leases.retain(|lease| lease.strong_count() > 0);
            let kept = leases.len();
            leases.reserve(kept);
        }
        leases.push(Arc::downgrade(&lease));
        Node(lease)
    }

    pub fn leased(&self) -> Vec<NodeId> {
        self.leases()
            .iter()
            .filter_map(|lease| Some(lease.upgrade()?.id))
            .collect()
    }

    /// Keeps the graph of a world that is left, if any handle still needs it.
    pub fn take_in(self: &Arc<Self>, graph: &mut Graph) {
        if Arc::strong_count(self) > 1 {
            *self.graph() = Some(std::mem::replace(
                graph,
                Graph::new(graph.document().clone()),
            ));
        }
    }

    fn leases(&self) -> MutexGuard<'_, Vec<Weak<Lease>>> {
        self.leases.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl PartialEq for Node {
    fn eq(&self, other: &Self) -> bool {
        self.id() == other.id() && Arc::ptr_eq(self.home(), other.home())
    }
}

impl Eq for Node {}

impl std::hash::Hash for Node {
    fn hash<H: std::hash::Hasher>(&self, state: &mut H) {
        self.id().hash(state);
    }
}

impl std::fmt::Debug for Node {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        write!(f, "Node({}.{})", self.id().pool, self.id().index)
    }
}
