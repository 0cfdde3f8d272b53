//! Many copies of one mesh that stand still. Their records are kept, so a frame only chooses among them.

use std::sync::{Arc, OnceLock};

use glam::{DAffine3, DVec3, Vec3};

use super::Gpu;
use super::batching::{Gaps, Member, runs};
use super::queue::InstanceRecord;
use super::style::{Flags, Style};
use super::textures::TextureSet;
use crate::geometry::{Bounds, Mesh};
use crate::world::{InstanceId, OccurrenceId, World};

/// Fewer copies are culled and sorted one by one.
const MIN_COPIES: usize = 64;
const MIN_CELL_SIZE: usize = 32;
/// This bounds the draw calls for a flock.
const MAX_CELLS: usize = 256;

#[derive(Default)]
pub struct Flocks {
    all: Gaps<Flock>,
}

pub struct Flock {
    pub mesh: Arc<Mesh>,
    pub style: Style,
    pub textures: Option<Arc<TextureSet>>,
    pub scope: Option<OccurrenceId>,
    /// Records and balls are relative to its centre.
    pub bounds: Bounds,
    /// Neighbours in the list are neighbours in space. That of a copy which has left is zero.
    pub records: Vec<InstanceRecord>,
    pub balls: Vec<Ball>,
    pub cells: Vec<Cell>,
    /// Whether its copies would look the same however they were turned, if they are spheres.
    is_round: bool,
    buffer: OnceLock<wgpu::Buffer>,
    members: usize,
}

/// Where a copy is, for sorting and for its detail.
#[derive(Clone, Copy)]
pub struct Ball {
    pub center: Vec3,
    /// Half of each side of its box.
    pub reach: Vec3,
}

/// Copies that are culled together.
pub struct Cell {
    pub copies: std::ops::Range<u32>,
    pub bounds: Bounds,
    pub largest_radius: f64,
}

/// An instance's record in a flock.
pub struct Perch {
    flock: u32,
    copy: u32,
}

impl Flocks {
    pub fn iter(&self) -> impl Iterator<Item = &Flock> {
        self.all.iter()
    }

    pub fn gather(&mut self, world: &World, members: &[Member]) -> Vec<(InstanceId, Perch)> {
        let kind = |member: &Member| {
            (
                member.group(),
                Arc::as_ptr(member.mesh).addr(),
                is_mirrored(&member.to_world(world)),
            )
        };
        let mut perches = Vec::new();
        for (run, bounds) in runs(world, members, kind, usize::MAX)
            .into_iter()
            .filter(|(run, _)| run.len() >= MIN_COPIES)
        {
            let flock = self.all.insert(Flock::new(world, &run, bounds));
            perches.extend(
                (0..)
                    .zip(run)
                    .map(|(copy, member)| (member.id, Perch { flock, copy })),
            );
        }
        perches
    }

    pub fn evict(&mut self, encoder: &mut wgpu::CommandEncoder, Perch { flock, copy }: Perch) {
        const SIZE: u64 = size_of::<InstanceRecord>() as u64;
        let slot = self.all.slot(flock);
        if let Some(flock) = slot.as_mut().filter(|flock| flock.members > 1) {
            flock.members -= 1;
            flock.records[copy as usize] = bytemuck::Zeroable::zeroed();
            flock.balls[copy as usize].center = Vec3::NAN;
            flock
                .buffer
                .get()
                .inspect(|buffer| encoder.clear_buffer(buffer, SIZE * u64::from(copy), Some(SIZE)));
        } else {
            *slot = None;
        }
    }
}

impl Flock {
    /// The records on the GPU, where they go only once a view has too many copies to sort.
    pub fn buffer(&self, gpu: &Gpu) -> &wgpu::Buffer {
        let usage = wgpu::BufferUsages::VERTEX | wgpu::BufferUsages::COPY_DST;
        self.buffer
            .get_or_init(|| gpu.filled_buffer(usage, &[bytemuck::cast_slice(&self.records)]))
    }

    /// The cheapest way to draw one of its mesh's levels of detail.
    pub fn form<'a>(&self, level: &'a Arc<Mesh>) -> (&'a Arc<Mesh>, Style) {
        match &level.hemisphere {
            Some(dome) if self.is_round => (
                dome,
                Style {
                    flags: (self.style.flags - Flags::MIRRORED) | Flags::DOME,
                    ..self.style
                },
            ),
            _ => (level, self.style),
        }
    }

    fn new(world: &World, run: &[&Member], bounds: Bounds) -> Self {
        let (
            Member {
                mesh,
                style,
                coat,
                scope,
                ..
            },
            center,
        ): (Member, DVec3) = (*run[0], bounds.center());
        let bounds_of = |member: &&Member| world.index().bounds_of(member.id);
        let ball = |own: Bounds| Ball {
            center: (own.center() - center).as_vec3(),
            reach: own.size().as_vec3() / 2.0,
        };
        let size = run.len().div_ceil(MAX_CELLS).max(MIN_CELL_SIZE);
        let cell = |(first, members): (u32, &[&Member])| Cell {
            copies: first..first + members.len() as u32,
            bounds: members.iter().map(bounds_of).collect(),
            largest_radius: members
                .iter()
                .map(|member| bounds_of(member).size().max_element() / 2.0)
                .fold(0.0, f64::max),
        };
        Self {
            mesh: mesh.clone(),
            style: if is_mirrored(&run[0].to_world(world)) {
                style.with(Flags::MIRRORED)
            } else {
                style
            },
            textures: coat
                .textures
                .clone()
                .filter(|_| style.flags.contains(Flags::TEXTURED)),
            scope,
            bounds,
            records: run
                .iter()
                .map(|member| {
                    InstanceRecord::new(&member.to_world(world), center, member.coat.record, 0)
                })
                .collect(),
            balls: run.iter().map(bounds_of).map(ball).collect(),
            cells: (0..)
                .step_by(size)
                .zip(run.chunks(size))
                .map(cell)
                .collect(),
            is_round: style.flags.contains(Flags::FACES | Flags::HIDES_BACK)
                && !style.flags.contains(Flags::TEXTURED)
                && run
                    .iter()
                    .all(|member| keeps_shape(&member.to_world(world))),
            buffer: OnceLock::new(),
            members: run.len(),
        }
    }
}

fn keeps_shape(to_world: &DAffine3) -> bool {
    let products = to_world.matrix3.transpose() * to_world.matrix3;
    (products / products.x_axis.x).abs_diff_eq(glam::DMat3::IDENTITY, 1e-4)
}

fn is_mirrored(to_world: &DAffine3) -> bool {
    to_world.matrix3.determinant() < 0.0
}
