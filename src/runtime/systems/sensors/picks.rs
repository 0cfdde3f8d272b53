//! Tells pick sensors what their geometry meets.

use std::collections::BTreeSet;

use crate::field::NodeId;
use crate::runtime::context::Context;
use crate::scene::Stimulus;
use crate::world::Kinds;

/// The pick sensors that were last in the world. One that has left is told once that it meets nothing.
#[derive(Default)]
pub struct PickSensors(BTreeSet<NodeId>);

impl PickSensors {
    pub fn sense(&mut self, Context { graph, world }: &mut Context) {
        let present: BTreeSet<_> = world
            .of_kind(Kinds::PICKER)
            .filter_map(|id| world.occurrence(id).node)
            .collect();
        for &sensor in present.union(&self.0) {
            let picks = world.picks(graph, sensor);
            graph.stimulate(sensor, Stimulus::Picks(&picks));
        }
        self.0 = present;
    }
}
