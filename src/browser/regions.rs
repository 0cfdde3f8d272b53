//! Tells the sensors that are boxes what is in them. A sensor that is USEd is the union of its boxes.

use std::collections::BTreeMap;

use glam::{DAffine3, DMat4, DVec3};

use super::Runtime;
use crate::field::NodeId;
use crate::geometry::{Bounds, Frustum};
use crate::scene::role::Watched;
use crate::scene::{Role, Stimulus};
use crate::world::{Camera, Kinds, Occurrence};

#[derive(Default)]
pub struct Regions {
    /// With what is in each, in its coordinates.
    occupied: BTreeMap<NodeId, DAffine3>,
    pivot: DVec3,
    /// The pick sensors that were last in the world.
    pickers: std::collections::BTreeSet<NodeId>,
}

impl Runtime {
    pub(super) fn sense_regions(&mut self) {
        let (camera, pivot) = (self.camera(), self.known_pivot());
        let has_new_pivot = std::mem::replace(&mut self.regions.pivot, pivot) != pivot;
        let mut occupied = BTreeMap::new();
        for (id, occurrence) in self
            .world
            .marked(Kinds::REGION)
            .map(|id| (id, self.world.occurrence(id)))
        {
            let camera = if self.world.is_active(id) {
                camera
            } else {
                self.camera_of(self.world.layer_of(id))
            };
            if let (Some(node), Role::Region(bounds, watched)) =
                (occurrence.node, self.graph.role(occurrence.node))
                && !bounds.is_empty()
                && !occupied.contains_key(&node)
                && let Some(pose) = self.occupant(occurrence, bounds, watched, &camera)
            {
                occupied.insert(node, pose);
                if has_new_pivot || !self.regions.occupied.contains_key(&node) {
                    self.graph.stimulate(
                        node,
                        Stimulus::Pivot(occurrence.transform().inverse().transform_point3(pivot)),
                    );
                }
            }
        }
        for &node in self
            .regions
            .occupied
            .keys()
            .filter(|node| !occupied.contains_key(node))
        {
            self.graph.stimulate(node, Stimulus::Presence(None));
        }
        for (&node, &pose) in occupied
            .iter()
            .filter(|(node, pose)| self.regions.occupied.get(node) != Some(pose))
        {
            self.graph.stimulate(node, Stimulus::Presence(Some(pose)));
        }
        self.regions.occupied = occupied;
    }

    pub(super) fn sense_picks(&mut self) {
        let sensors: std::collections::BTreeSet<_> = self
            .world
            .marked(Kinds::PICKER)
            .filter_map(|occurrence| self.world.occurrence(occurrence).node)
            .collect();
        for &sensor in sensors.union(&self.regions.pickers) {
            let picks = self.world.picks(&mut self.graph, sensor);
            self.graph.stimulate(sensor, Stimulus::Picks(&picks));
        }
        self.regions.pickers = sensors;
    }

    fn occupant(
        &self,
        sensor: &Occurrence,
        bounds: Bounds,
        watched: Watched,
        camera: &Camera,
    ) -> Option<DAffine3> {
        let to_local = sensor.transform().inverse();
        match watched {
            Watched::Viewer => Some(to_local * camera.pose.matrix())
                .filter(|pose| bounds.contains(pose.translation)),
            Watched::ViewerIn(frame) => Some(frame.inverse() * to_local * camera.pose.matrix())
                .filter(|pose| bounds.contains(pose.translation)),
            Watched::Sight => {
                let eye = to_local.transform_point3(camera.pose.position);
                let frustum = Frustum::new(
                    eye,
                    camera.clip_matrix() * DMat4::from_mat3(sensor.transform().matrix3),
                );
                (sensor.is_drawn() && frustum.meets(&bounds)).then_some(DAffine3::IDENTITY)
            }
            Watched::Node(target) => self
                .world
                .occurrences_of(self.graph.resolve(target?))
                .iter()
                .find_map(|&occurrence| {
                    let pose = to_local * self.world.occurrence(occurrence).transform();
                    let content = self.world.local_bounds(occurrence).transformed(&pose);
                    (if content.is_empty() {
                        bounds.contains(pose.translation)
                    } else {
                        bounds.intersects(&content)
                    })
                    .then_some(pose)
                }),
        }
    }
}
