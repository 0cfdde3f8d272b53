//! What chunks and flocks have in common: still instances, grouped by how they are drawn and where they are.

use std::sync::Arc;

use glam::DAffine3;

use super::materials::Coat;
use super::style::Style;
use crate::geometry::{Bounds, Bvh, Mesh};
use crate::world::{InstanceId, OccurrenceId, World};

/// A batch spans no more than this many times its smallest member, which `f32` positions then still resolve.
const MAX_SPAN: f64 = 1e4;

/// An instance that may join a batch.
#[derive(Clone, Copy)]
pub struct Member<'a> {
    pub id: InstanceId,
    pub mesh: &'a Arc<Mesh>,
    pub style: Style,
    pub coat: &'a Coat,
    pub scope: Option<OccurrenceId>,
}

/// A list of batches, which keep their numbers.
pub struct Gaps<T>(Vec<Option<T>>);

impl<'a> Member<'a> {
    pub fn new(world: &'a World, id: InstanceId, style: Style, coat: &'a Coat) -> Option<Self> {
        let instance = world
            .instance(id)
            .filter(|_| !world.index().bounds_of(id).is_empty())?;
        Some(Self {
            id,
            mesh: &instance.model.as_ref()?.mesh,
            style,
            coat,
            scope: world.occurrence(instance.occurrence).scope(),
        })
    }

    pub fn group(&self) -> (Style, u32, Option<OccurrenceId>) {
        (self.style, self.coat.texture_number(), self.scope)
    }

    pub fn to_world(self, world: &World) -> DAffine3 {
        let instance = world.instance(self.id);
        instance
            .and_then(|instance| Some(world.mesh_to_world(instance, instance.model.as_ref()?)))
            .unwrap_or_default()
    }
}

/// Sorts the members by kind and then by place, and cuts them into batches of one kind.
pub fn runs<'a, 'b, K: Ord + Copy>(
    world: &World,
    members: &'b [Member<'a>],
    kind: impl Fn(&Member) -> K,
    max_vertices: usize,
) -> Vec<(Vec<&'b Member<'a>>, Bounds)> {
    let bounds = |member: u32| world.index().bounds_of(members[member as usize].id);
    let mut by_kind = std::collections::BTreeMap::<K, Vec<&Member>>::new();
    for member in Bvh::spatial_order((0..members.len() as u32).collect(), bounds) {
        let member = &members[member as usize];
        by_kind.entry(kind(member)).or_default().push(member);
    }
    let mut runs: Vec<(Vec<&Member>, Bounds)> = Vec::new();
    for alike in by_kind.into_values() {
        let (first, mut vertices, mut smallest) = (runs.len(), 0, f64::INFINITY);
        for member in alike {
            let own = world.index().bounds_of(member.id);
            (vertices, smallest) = (
                vertices + member.mesh.positions.len(),
                smallest.min(own.radius()),
            );
            match runs[first..].last_mut() {
                Some((run, bounds))
                    if vertices <= max_vertices
                        && bounds.union(own).radius() <= smallest * MAX_SPAN =>
                {
                    run.push(member);
                    *bounds = bounds.union(own);
                }
                _ => {
                    (vertices, smallest) = (member.mesh.positions.len(), own.radius());
                    runs.push((vec![member], own));
                }
            }
        }
    }
    runs
}

impl<T> Gaps<T> {
    pub fn insert(&mut self, batch: T) -> u32 {
        let number = self
            .0
            .iter()
            .position(Option::is_none)
            .unwrap_or(self.0.len());
        self.0.resize_with(self.0.len().max(number + 1), || None);
        self.0[number] = Some(batch);
        number as u32
    }

    pub fn slot(&mut self, number: u32) -> &mut Option<T> {
        &mut self.0[number as usize]
    }

    pub fn iter(&self) -> impl Iterator<Item = &T> {
        self.0.iter().flatten()
    }
}

impl<T> Default for Gaps<T> {
    fn default() -> Self {
        Self(Vec::new())
    }
}
