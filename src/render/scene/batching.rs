//! What both kinds of batch share: still instances, grouped by how they are drawn and where they are.

use std::collections::BTreeMap;
use std::sync::Arc;

use glam::DAffine3;

use super::materials::GpuMaterial;
use crate::geometry::{Bounds, Bvh, Mesh};
use crate::render::pipeline_key::PipelineKey;
use crate::world::{InstanceId, OccurrenceId, World};

/// A batch spans no more than this many times its smallest member, which `f32` positions then still resolve.
const MAX_SPAN: f64 = 1e4;

/// An instance that may join a batch.
#[derive(Clone, Copy)]
pub struct Member<'a> {
    pub id: InstanceId,
    pub mesh: &'a Arc<Mesh>,
    pub key: PipelineKey,
    pub material: &'a GpuMaterial,
    pub scope: Option<OccurrenceId>,
}

/// Members that can share a draw, with neighbours in space next to each other.
pub struct Cluster<'a> {
    pub members: Vec<&'a Member<'a>>,
    pub bounds: Bounds,
}

impl<'a> Member<'a> {
    pub fn new(
        world: &'a World,
        id: InstanceId,
        key: PipelineKey,
        material: &'a GpuMaterial,
    ) -> Option<Self> {
        let instance = world
            .instance(id)
            .filter(|_| !world.index().bounds_of(id).is_empty())?;
        Some(Self {
            id,
            mesh: &instance.model.as_ref()?.mesh,
            key,
            material,
            scope: world.occurrence(instance.occurrence).scope(),
        })
    }

    /// What all members of one draw must have in common.
    pub fn draw_state(&self) -> (PipelineKey, u32, Option<OccurrenceId>) {
        (self.key, self.material.texture_set_id(), self.scope)
    }

    pub fn bounds(&self, world: &World) -> Bounds {
        world.index().bounds_of(self.id)
    }

    pub fn mesh_to_world(&self, world: &World) -> DAffine3 {
        let transform = || {
            let instance = world.instance(self.id)?;
            Some(world.mesh_to_world(instance, instance.model.as_ref()?))
        };
        transform().unwrap_or_default()
    }
}

/// Sorts the members by kind and then by position, and cuts them into clusters of one kind.
pub fn clusters<'a, K: Ord>(
    world: &World,
    members: &'a [Member<'a>],
    kind: impl Fn(&Member) -> K,
    max_vertices: usize,
) -> Vec<Cluster<'a>> {
    let bounds = |member: u32| members[member as usize].bounds(world);
    let mut by_kind = BTreeMap::<K, Vec<&Member>>::new();
    for member in Bvh::spatial_order((0..members.len() as u32).collect(), bounds) {
        let member = &members[member as usize];
        by_kind.entry(kind(member)).or_default().push(member);
    }
    by_kind
        .into_values()
        .flat_map(|alike| cut(world, alike, max_vertices))
        .collect()
}

fn cut<'a>(world: &World, members: Vec<&'a Member<'a>>, max_vertices: usize) -> Vec<Cluster<'a>> {
    let mut clusters: Vec<Cluster> = Vec::new();
    let mut vertices = 0;
    let mut min_radius = f64::INFINITY;
    for member in members {
        let own = member.bounds(world);
        vertices += member.mesh.positions.len();
        min_radius = min_radius.min(own.radius());
        let has_room = |open: &Cluster| {
            vertices <= max_vertices && open.bounds.union(own).radius() <= min_radius * MAX_SPAN
        };
        match clusters.last_mut() {
            Some(open) if has_room(open) => {
                open.members.push(member);
                open.bounds = open.bounds.union(own);
            }
            _ => {
                vertices = member.mesh.positions.len();
                min_radius = own.radius();
                clusters.push(Cluster {
                    members: vec![member],
                    bounds: own,
                });
            }
        }
    }
    clusters
}
