//! What a pick sensor's geometry meets.

use std::sync::Arc;

use glam::{DAffine3, DVec3, Vec2};

use super::{InstanceId, OccurrenceId, World};
use crate::field::{NodeId, SharedStr};
use crate::geometry::{Mesh, Model, Ray, Topology, primitives};
use crate::scene::role::{Criterion, Group, GroupKind, Pick, PickOrder, PickSensor, Probe};
use crate::scene::{Graph, Role};

impl World {
    /// Gives what a pick sensor meets at all its occurrences together, the nearest first.
    pub fn picks(&mut self, graph: &mut Graph, sensor: NodeId) -> Vec<Pick> {
        let Role::PickSensor(PickSensor {
            geometry: Some(geometry),
            ..
        }) = graph.role(sensor)
        else {
            return Vec::new();
        };
        let geometry = graph.resolve(geometry);
        self.models.build(graph, [geometry].into_iter());
        let (Role::PickSensor(picker), Some(probe)) =
            (graph.role(sensor), self.models.get(geometry))
        else {
            return Vec::new();
        };
        let mut picks = Vec::new();
        for &occurrence in self.occurrences_of(sensor) {
            let frame = self.occurrences[occurrence].transform();
            let reach = probe.mesh.bounds.transformed(&(frame * probe.placement()));
            let region = reach.grown(1e-9 * reach.radius());
            self.index.near(&region, |id| {
                let instance = &self.instances[id];
                if self.is_target(graph, &picker, instance.occurrence) {
                    let geometry = as_seen_from(graph, sensor, instance.geometry);
                    let met = self.meet(&picker, &probe, &frame.inverse(), id);
                    picks.extend(met.into_iter().map(|pick| Pick { geometry, ..pick }));
                }
            });
        }
        picks.sort_by(|a, b| a.distance.total_cmp(&b.distance));
        if picker.order == PickOrder::Closest {
            picks.truncate(1);
        }
        picks
    }

    fn is_target(&self, graph: &Graph, picker: &PickSensor, shape: OccurrenceId) -> bool {
        let above = || {
            self.ancestry(shape)
                .filter_map(|(_, occurrence)| occurrence.node)
        };
        let admits = |node: NodeId| match graph.role(node) {
            Role::Group(Group {
                purpose:
                    GroupKind::Pickable {
                        pickable,
                        object_types,
                    },
                ..
            }) => pickable && matches(picker, object_types),
            _ => true,
        };
        let is_listed = |node: NodeId| {
            let mut targets = picker.targets.iter();
            targets.any(|&target| graph.resolve(target) == node)
        };
        !has(picker.object_types, "NONE") && above().any(is_listed) && above().all(admits)
    }

    /// Tests the sensor's geometry, `probe`, against one instance.
    fn meet(
        &self,
        picker: &PickSensor,
        probe: &Model,
        to_sensor: &DAffine3,
        id: InstanceId,
    ) -> Vec<Pick> {
        let instance = &self.instances[id];
        let Some(model) = &instance.model else {
            return Vec::new();
        };
        let mut mesh = model.mesh.clone();
        let mut placed = *to_sensor * self.mesh_to_world(instance, model);
        if !picker.is_exact {
            // A flat shape's box gets a hair's thickness, so that it has an inverse.
            let half = (mesh.bounds.size() / 2.0).max(DVec3::splat(1e-7 * mesh.bounds.radius()));
            placed = placed
                * DAffine3::from_translation(mesh.bounds.center())
                * DAffine3::from_scale(half);
            mesh = primitives::cube();
        }
        let to_target = placed.inverse();
        let vertex = |index: &u32| {
            probe
                .placement()
                .transform_point3(probe.mesh.positions[*index as usize].as_dvec3())
        };
        let at = |point: DVec3, distance: f64| Pick {
            geometry: instance.geometry,
            distance,
            point,
            normal: DVec3::ZERO,
            tex_coord: Vec2::ZERO,
        };
        let center = placed.transform_point3(mesh.bounds.center());
        match (picker.probe, probe.mesh.topology) {
            (Probe::Lines, Topology::Lines) => {
                let mut travelled = 0.0;
                let cross = |ends: &[u32; 2]| {
                    let [origin, end] = ends.each_ref().map(vertex);
                    let ray = Ray {
                        origin,
                        direction: end - origin,
                    };
                    let length = origin.distance(end);
                    travelled += length;
                    let local = ray.transformed(&to_target);
                    let cull_back_faces = false;
                    let Some(hit) = mesh.cast(&local, 1.0 + 1e-9, cull_back_faces) else {
                        return (!picker.is_exact && mesh.bounds.contains(local.origin))
                            .then(|| at(origin, travelled - length));
                    };
                    let (normal, tex_coord) = mesh.surface_at(&hit);
                    let normal = (to_target.matrix3.transpose() * normal).normalize_or_zero();
                    let distance = travelled - length * (1.0 - hit.distance);
                    Some(Pick {
                        normal,
                        tex_coord,
                        ..at(ray.at(hit.distance), distance)
                    })
                };
                let (segments, _) = probe.mesh.indices.as_chunks();
                segments.iter().filter_map(cross).collect()
            }
            (Probe::Points, Topology::Points) => {
                let points = probe.mesh.indices.iter().map(vertex);
                let inside =
                    points.filter(|&point| mesh.encloses(to_target.transform_point3(point)));
                inside
                    .map(|point| at(point, point.distance(center)))
                    .collect()
            }
            (Probe::Volume, Topology::Triangles) => {
                let to_probe = probe.placement().inverse() * placed;
                let meets = fine_enough(&probe.mesh).overlaps(fine_enough(&mesh), &to_probe);
                let probe_center = probe
                    .placement()
                    .transform_point3(probe.mesh.bounds.center());
                Vec::from_iter(meets.then(|| at(center, center.distance(probe_center))))
            }
            _ => Vec::new(),
        }
    }
}

/// Gives the coarsest version of a round primitive that is true to within half a percent.
fn fine_enough(mut mesh: &Arc<Mesh>) -> &Mesh {
    while let Some(coarser) = mesh
        .coarser
        .as_ref()
        .filter(|coarser| coarser.error < 0.005)
    {
        mesh = coarser;
    }
    mesh
}

fn has(types: &[SharedStr], wanted: &str) -> bool {
    types.iter().any(|known| **known == *wanted)
}

fn matches(picker: &PickSensor, offered: &[SharedStr]) -> bool {
    let shared = picker
        .object_types
        .iter()
        .filter(|wanted| has(offered, wanted))
        .count();
    let is_met = match picker.criterion {
        Criterion::Any => shared > 0,
        Criterion::Every => shared == picker.object_types.len(),
        Criterion::OnlyOne => shared == 1,
    };
    !has(offered, "NONE") && (is_met || has(offered, "ALL") || has(picker.object_types, "ALL"))
}

/// Gives the Inline or prototype instance that hides a geometry node from the sensor's scope, or
/// else the node itself.
fn as_seen_from(graph: &Graph, sensor: NodeId, geometry: NodeId) -> NodeId {
    let mut owners = std::iter::successors(Some(geometry), |&node| graph.scope_of(node)?.owner);
    owners
        .find(|&node| graph.scope_id_of(node) == graph.scope_id_of(sensor))
        .unwrap_or(geometry)
}
