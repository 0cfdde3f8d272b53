//! The mesh of each geometry node, built when it is first shown. Nodes that are equal share one.

use foldhash::HashMap;
use rayon::prelude::*;
use smallvec::SmallVec;

use crate::diagnostic::Code;
use crate::field::NodeId;
use crate::geometry::{Flaws, Model};
use crate::scene::{Graph, NodeMap, Role, Stimulus};

/// How far below a geometry node its parts lie at most.
const MAX_PART_DEPTH: u32 = 3;

#[derive(Default)]
pub struct Models {
    built: NodeMap<Option<Model>>,
    /// From a geometry node to its shapes, and from a part to its geometry nodes.
    users: Users,
}

/// Who has used whom. A use that has ended stays listed, which costs a needless refresh at most.
#[derive(Default)]
pub struct Users {
    users: NodeMap<SmallVec<[NodeId; 2]>>,
    /// The other way round, to notice a repeat without searching a long list.
    used: NodeMap<SmallVec<[NodeId; 2]>>,
}

impl Users {
    pub fn note(&mut self, part: NodeId, user: NodeId) {
        let used = self.used.or_default(user);
        if !used.iter().rev().take(64).any(|&known| known == part) {
            used.push(part);
            self.users.or_default(part).push(user);
        }
    }

    /// These nodes and their users, each once.
    pub fn including(&self, parts: &[NodeId]) -> Vec<NodeId> {
        let users = parts
            .iter()
            .filter_map(|&part| self.users.get(part))
            .flatten();
        let mut nodes: Vec<_> = users.chain(parts).copied().collect();
        nodes.sort_unstable();
        nodes.dedup();
        nodes
    }

    pub fn forget_dead(&mut self, graph: &Graph) {
        for map in [&mut self.users, &mut self.used] {
            map.retain(|node, others| {
                others.retain(|other| graph.is_alive(*other));
                graph.is_alive(node)
            });
        }
    }
}

impl Models {
    pub fn get(&self, geometry: NodeId) -> Option<Model> {
        self.built.get(geometry)?.clone()
    }

    pub fn knows(&self, geometry: NodeId) -> bool {
        self.built.get(geometry).is_some()
    }

    pub fn note_user(&mut self, geometry: NodeId, shape: NodeId) {
        self.users.note(geometry, shape);
    }

    /// Drops the models that depend on these nodes. Gives their shapes, among other nodes.
    pub fn invalidate(&mut self, changed: &[NodeId]) -> Vec<NodeId> {
        let mut stale = self.users.including(changed);
        stale.retain(|&node| self.built.remove(node).is_some());
        self.users.including(&stale)
    }

    pub fn build(&mut self, graph: &mut Graph, wanted: impl Iterator<Item = NodeId>) {
        let mut missing: Vec<_> = wanted
            .filter(|&node| self.built.get(node).is_none())
            .collect();
        missing.sort_unstable();
        missing.dedup();
        let originals = originals(graph, &missing);
        let build = |(index, &node): (usize, &NodeId)| {
            let mut flaws = Flaws::within(graph.limits().vertices);
            match graph.role(node) {
                Role::Geometry(geometry) if originals[index] == index => {
                    (geometry.build(graph, &mut flaws), flaws)
                }
                _ => (None, flaws),
            }
        };
        let results: Vec<_> = missing.par_iter().enumerate().map(build).collect();
        for (&node, original) in missing.iter().zip(originals) {
            let (model, flaws) = &results[original];
            for flaw in flaws.messages() {
                graph.report(
                    node,
                    Code::BadGeometry,
                    format!("{}: {flaw}", graph.type_name(node)),
                );
            }
            if flaws.is_past_limit {
                let limit = crate::limits::past(graph.limits().vertices, "vertices", "vertices");
                graph.report(
                    node,
                    Code::Limit,
                    format!("this {} passes {limit}", graph.type_name(node)),
                );
            }
            self.built.insert(node, model.clone());
            if let Role::Geometry(geometry) = graph.role(node)
                && let Some(metrics) = geometry.measure(graph)
            {
                graph.stimulate(node, Stimulus::Measured(&metrics));
            }
            for_each_part(graph, node, MAX_PART_DEPTH, &mut |part| {
                self.users.note(part, node)
            });
        }
    }

    pub fn forget_dead(&mut self, graph: &Graph) {
        self.built.retain(|node, _| graph.is_alive(node));
        self.users.forget_dead(graph);
    }
}

pub fn for_each_part(graph: &Graph, node: NodeId, depth: u32, visit: &mut impl FnMut(NodeId)) {
    // Damaged files put anything anywhere; real parts are few.
    for part in graph
        .parts(node)
        .take(if depth > 0 { 32 } else { 0 })
        .map(|part| graph.resolve(part))
    {
        visit(part);
        for_each_part(graph, part, depth - 1, visit);
    }
}

/// For each node, the position of the first one that is equal to it.
fn originals(graph: &Graph, nodes: &[NodeId]) -> Vec<usize> {
    let digests: Vec<_> = nodes
        .par_iter()
        .with_min_len(1024)
        .map(|&node| digest(graph, node, MAX_PART_DEPTH))
        .collect();
    let mut first_with = HashMap::default();
    let firsts: Vec<_> = digests
        .into_iter()
        .enumerate()
        .map(|(index, digest)| *first_with.entry(digest).or_insert(index))
        .collect();
    let original = |(index, first): (usize, usize)| {
        if are_equal(graph, nodes[first], nodes[index], MAX_PART_DEPTH) {
            first
        } else {
            index
        }
    };
    firsts
        .into_par_iter()
        .with_min_len(1024)
        .enumerate()
        .map(original)
        .collect()
}

fn digest(graph: &Graph, node: NodeId, depth: u32) -> u64 {
    let mix = |sum: u64, digest: u64| sum.rotate_left(5).wrapping_mul(31) ^ digest;
    let digest_of = |node: NodeId| {
        graph
            .slots(node)
            .map(|slot| slot.digest())
            .fold(node.pool.into(), mix)
    };
    let mut sum = digest_of(node);
    for_each_part(graph, node, depth, &mut |part| {
        sum = mix(sum, digest_of(part))
    });
    sum
}

fn are_equal(graph: &Graph, a: NodeId, b: NodeId, depth: u32) -> bool {
    let (a, b) = (graph.resolve(a), graph.resolve(b));
    let mut fields = graph.slots(a).zip(graph.slots(b));
    a == b
        || (depth > 0 && a.pool == b.pool)
            && fields.all(|(a, b)| match (a.nodes(), b.nodes()) {
                ([], []) => a.get() == b.get(),
                (a, b) => {
                    a.len() == b.len()
                        && a.iter()
                            .zip(b)
                            .all(|(&a, &b)| are_equal(graph, a, b, depth - 1))
                }
            })
}
