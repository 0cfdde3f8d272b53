//! Tells the nodes that watch loading how far it has come.

use crate::field::NodeId;
use crate::runtime::systems::assets::{Assets, LoadState};
use crate::scene::{Graph, LoadTally, Role, Stimulus};

/// Every LoadSensor, and every group that waits for Inlines of its own making, as GeoLOD does.
#[derive(Default)]
pub struct LoadSensors(Vec<NodeId>);

impl LoadSensors {
    pub(super) fn register(&mut self, node: NodeId) {
        self.0.push(node);
    }

    pub fn sense(&mut self, graph: &mut Graph, assets: &Assets) {
        self.0.retain(|&node| graph.is_alive(node));
        for &sensor in &self.0 {
            let watched = match (graph.role(sensor), graph.node(sensor)) {
                (Role::LoadSensor(watched), _) => watched,
                (Role::Group(_), Some(group)) => group.own_nodes(),
                _ => continue,
            };
            let mut tally = LoadTally::default();
            for &node in watched {
                match assets.state((graph.resolve(node), 0)) {
                    Some(LoadState::Pending(_)) => tally.pending += 1,
                    Some(LoadState::Loaded) => tally.loaded += 1,
                    Some(LoadState::Failed) => tally.failed += 1,
                    None => {}
                }
            }
            graph.stimulate(sensor, Stimulus::Loading(tally));
        }
    }
}
