//! The mesh of each geometry node, built when it is first shown. Nodes that are equal share one.

use rayon::prelude::*;

use super::dependents::Dependents;
use super::equality::{corresponding_reads, originals};
use crate::diagnostic::Code;
use crate::field::NodeId;
use crate::geometry::{MeshFaults, Model};
use crate::scene::{Graph, NodeMap, Reader, Reads, Role, Stimulus};

/// The cache of built geometry.
#[derive(Default)]
pub struct Models {
    /// An entry is `None` if the geometry is empty.
    built: NodeMap<Option<Model>>,
    /// Shapes depend on their geometry nodes, and those on the nodes that their building read.
    dependents: Dependents,
}

/// The outcome of building one geometry node.
struct Built {
    model: Option<Model>,
    faults: MeshFaults,
    reads: Reads,
}

impl Models {
    pub fn get(&self, geometry: NodeId) -> Option<Model> {
        self.built.get(geometry)?.clone()
    }

    pub fn is_built(&self, geometry: NodeId) -> bool {
        self.built.get(geometry).is_some()
    }

    /// Records that a Shape shows a geometry node.
    pub fn record_shape(&mut self, shape: NodeId, geometry: NodeId) {
        self.dependents.record(shape, &[geometry]);
    }

    /// Drops the models that depend on the changed nodes. Gives their shapes, among other nodes.
    pub fn invalidate(&mut self, changed: &[NodeId]) -> Vec<NodeId> {
        let mut stale = self.dependents.affected_by(changed);
        stale.retain(|&node| self.built.remove(node).is_some());
        self.dependents.affected_by(&stale)
    }

    /// Builds those of the wanted geometry nodes that have no model yet, on all cores.
    pub fn build(&mut self, graph: &mut Graph, wanted: impl Iterator<Item = NodeId>) {
        let mut missing: Vec<_> = wanted.filter(|&node| !self.is_built(node)).collect();
        missing.sort_unstable();
        missing.dedup();
        let originals = originals(graph, &missing);
        let distinct: Vec<_> = (0..missing.len())
            .filter(|&index| originals[index] == index)
            .collect();
        let results: Vec<_> = distinct
            .par_iter()
            .map(|&index| Built::new(graph, missing[index]))
            .collect();
        for (&node, original) in missing.iter().zip(originals) {
            let built = &results[distinct.partition_point(|&index| index < original)];
            report_flaws(graph, node, &built.faults);
            self.built.insert(node, built.model.clone());
            if missing[original] == node {
                self.dependents.record(node, &built.reads);
            } else {
                let reads = corresponding_reads(graph, missing[original], node, &built.reads);
                self.dependents.record(node, &reads);
            }
            self.measure(graph, node);
        }
    }

    pub fn forget_dead(&mut self, graph: &Graph) {
        self.built.retain(|node, _| graph.is_alive(node));
        self.dependents.forget_dead(graph);
    }

    /// Tells a geometry node its size, if it is of a type that sends that as events.
    fn measure(&mut self, graph: &mut Graph, node: NodeId) {
        let reader = Reader::new(graph);
        if let Role::Geometry(geometry) = graph.role(node)
            && let Some(metrics) = geometry.measure(&reader)
        {
            self.dependents.record(node, &reader.into_reads());
            graph.stimulate(node, Stimulus::Measured(&metrics));
        }
    }
}

impl Built {
    fn new(graph: &Graph, node: NodeId) -> Self {
        let reader = Reader::new(graph);
        let mut faults = MeshFaults::within(graph.limits().vertices);
        let model = match graph.role(node) {
            Role::Geometry(geometry) => geometry.build(&reader, &mut faults),
            _ => None,
        };
        Self {
            model,
            faults,
            reads: reader.into_reads(),
        }
    }
}

fn report_flaws(graph: &mut Graph, node: NodeId, faults: &MeshFaults) {
    for flaw in faults.messages() {
        let message = format!("{}: {flaw}", graph.type_name(node));
        graph.report(node, Code::BadGeometry, message);
    }
    if faults.is_past_limit {
        let limit = crate::limits::past(graph.limits().vertices, "vertices", "vertices");
        let message = format!("this {} passes {limit}", graph.type_name(node));
        graph.report(node, Code::Limit, message);
    }
}
