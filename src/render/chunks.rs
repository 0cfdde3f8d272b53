//! Small shapes that stand still, merged with their neighbours into few draw calls.

use std::ops::Range;
use std::sync::{Arc, LazyLock};

use foldhash::HashMap;
use glam::{DAffine3, DVec3, Vec3};
use rayon::prelude::*;

use super::Gpu;
use super::batching::{Gaps, Member, runs};
use super::meshes::{GpuMesh, Layout};
use super::style::{Flags, Recipes, Style};
use super::textures::TextureSet;
use crate::geometry::{Bounds, Mesh, PackedNormal, TexCoords, Topology};
use crate::world::{InstanceId, OccurrenceId, World};

/// A larger mesh is worth a draw call of its own.
const MAX_MEMBER_INDICES: usize = 3000;
/// A mesh whose copies would have more vertices than this is drawn instanced.
const MAX_COPIED_VERTICES: usize = 4096;
const MAX_CHUNK_VERTICES: usize = 1 << 15;

#[derive(Default)]
pub struct Chunks {
    all: Gaps<Chunk>,
}

pub struct Chunk {
    pub mesh: Arc<GpuMesh>,
    pub style: Style,
    pub textures: Option<Arc<TextureSet>>,
    pub scope: Option<OccurrenceId>,
    /// Positions are relative to its centre.
    pub bounds: Bounds,
    members: usize,
}

/// An instance's part of a chunk.
pub struct Share {
    chunk: u32,
    indices: Range<u32>,
}

impl Chunks {
    pub fn iter(&self) -> impl Iterator<Item = &Chunk> {
        self.all.iter()
    }

    pub fn evict(&mut self, encoder: &mut wgpu::CommandEncoder, Share { chunk, indices }: Share) {
        let slot = self.all.slot(chunk);
        if let Some(chunk) = slot.as_mut().filter(|chunk| chunk.members > 1) {
            chunk.members -= 1;
            chunk.mesh.erase(encoder, indices);
        } else {
            *slot = None;
        }
    }

    /// Takes from `members` those that suit a chunk.
    pub fn merge(
        &mut self,
        gpu: &Gpu,
        recipes: &Recipes,
        world: &World,
        members: &mut Vec<Member>,
    ) -> Vec<(InstanceId, Share)> {
        let mut copied = HashMap::<_, usize>::default();
        for member in members.iter() {
            *copied.entry(Arc::as_ptr(member.mesh)).or_default() += member.mesh.positions.len();
        }
        let fits = |member: &mut Member| {
            would_take(member) && copied[&Arc::as_ptr(member.mesh)] <= MAX_COPIED_VERTICES
        };
        let taken: Vec<_> = members.extract_if(.., fits).collect();
        let mut runs = runs(world, &taken, |member| member.group(), MAX_CHUNK_VERTICES);
        runs.retain(|(run, _)| run.len() > 1);
        // Of two faces in one plane, the later in the file shows.
        runs.iter_mut()
            .for_each(|(run, _)| run.sort_by_key(|member| member.id));
        let chunks: Vec<_> = runs
            .par_iter()
            .map(|(run, bounds)| build(gpu, recipes, world, run, *bounds))
            .collect();
        let mut shares = Vec::with_capacity(members.len());
        for ((run, _), chunk) in runs.iter().zip(chunks) {
            let chunk = self.all.insert(chunk);
            let mut end = 0;
            for member in run {
                let indices = end..end + member.mesh.indices.len() as u32;
                end = indices.end;
                shares.push((member.id, Share { chunk, indices }));
            }
        }
        shares
    }
}

/// A lit face, a line and a point, to ask how a surface would draw each.
pub fn probes() -> &'static [Mesh; 3] {
    static PROBES: LazyLock<[Mesh; 3]> = LazyLock::new(|| {
        [Topology::Triangles, Topology::Lines, Topology::Points].map(|topology| {
            let mut mesh = Mesh::default();
            (mesh.topology, mesh.normals) = (topology, vec![PackedNormal::default()]);
            mesh
        })
    });
    &PROBES
}

/// Curved primitives stay apart, because their detail follows their size on the screen.
fn would_take(Member { mesh, style, .. }: &Member) -> bool {
    let is_plain = style.flags.intersects(Flags::FACES | Flags::LINES)
        && !style.flags.contains(Flags::GENERATED);
    is_plain
        && mesh.indices.len() <= MAX_MEMBER_INDICES
        && mesh.coarser.is_none()
        && mesh.extras.is_none()
}

fn build(gpu: &Gpu, recipes: &Recipes, world: &World, run: &[&Member], bounds: Bounds) -> Chunk {
    let Member {
        style, coat, scope, ..
    } = *run[0];
    let (mut merged, mut records, mut coords) = (Mesh::default(), Vec::new(), Vec::new());
    for member in run {
        append(
            &mut merged,
            member.mesh,
            member.to_world(world),
            bounds.center(),
        );
        records.resize(merged.positions.len(), member.coat.record);
        if style.flags.contains(Flags::TEXTURED) {
            coords.extend((0..member.mesh.positions.len()).map(member.mesh.tex_coord_lookup()));
        }
    }
    merged.tex_coords = TexCoords::PerVertex(coords);
    let style = style.with(Flags::MERGED);
    let mesh = Arc::new(GpuMesh::new(
        gpu,
        &merged,
        &records,
        Layout::new(style.flags, recipes.get(style)),
    ));
    Chunk {
        mesh,
        style,
        textures: coat.textures.clone(),
        scope,
        bounds,
        members: run.len(),
    }
}

fn append(merged: &mut Mesh, mesh: &Mesh, to_world: DAffine3, center: DVec3) {
    let (first_vertex, first_index) = (merged.positions.len() as u32, merged.indices.len());
    merged.positions.extend(
        mesh.positions
            .iter()
            .map(|point| (to_world.transform_point3(point.as_dvec3()) - center).as_vec3()),
    );
    let (linear, is_mirrored) = (to_world.matrix3, to_world.matrix3.determinant() < 0.0);
    // Cofactors, unlike an inverse, exist for a flattened shape too.
    let cofactors = glam::DMat3::from_cols(
        linear.y_axis.cross(linear.z_axis),
        linear.z_axis.cross(linear.x_axis),
        linear.x_axis.cross(linear.y_axis),
    );
    let turn = cofactors * if is_mirrored { -1.0 } else { 1.0 };
    merged.normals.extend(mesh.normals.iter().map(|&normal| {
        PackedNormal::from(
            (turn * Vec3::from(normal).as_dvec3())
                .normalize_or_zero()
                .as_vec3(),
        )
    }));
    merged.colors.extend_from_slice(&mesh.colors);
    merged
        .indices
        .extend(mesh.indices.iter().map(|index| index + first_vertex));
    if is_mirrored && mesh.topology == Topology::Triangles {
        merged.indices[first_index..]
            .chunks_exact_mut(3)
            .for_each(|triangle| triangle.swap(1, 2));
    }
}
