//! What one picture draws: found by culling, sorted, and joined into instanced calls.

use std::ops::Range;
use std::sync::Arc;

use bytemuck::{Pod, Zeroable};
use glam::{DAffine3, DVec3};

use super::Gpu;
use super::flocks::{Cell, Flock};
use super::influences::CHAIN_END;
use super::materials::Coat;
use super::meshes::{GpuMesh, Layout, Meshes};
use super::mirror::Mirror;
use super::style::{Flags, Recipes, Style};
use super::textures::TextureSet;
use super::view::View;
use crate::geometry::Mesh;
use crate::world::Rectangle;

/// Up to this many copies from flocks, the nearest, are culled and sorted one by one.
const MAX_SORTED: usize = 10_240;
/// With more in view than that, only this many are.
const NEAREST_SORTED: usize = 2048;
/// So many of a flock's nearest copies are drawn before any flock's others, which they often hide.
const FRONT_ROW: usize = 24;

/// As the vertex shader takes it.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub struct InstanceRecord {
    rows: [[f32; 4]; 3],
    material: u32,
    influence: u32,
}

pub struct Draw {
    pub style: Style,
    pub mesh: Arc<GpuMesh>,
    pub textures: Option<Arc<TextureSet>>,
    pub instances: Range<u32>,
    /// A flock's own records, and the one of this frame that says where the flock is.
    pub flock: Option<(wgpu::Buffer, u32)>,
    pub viewport_area: Rectangle,
    /// Among draws of one phase, the lower goes first.
    rank: Rank,
}

/// Batches go first, the nearest first. Single shapes follow the file, so that of two faces in a plane the later shows.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Rank {
    /// The bits of a distance.
    Batch(u32),
    Single(u32),
}

pub struct Queue<'a> {
    pub draws: Vec<Draw>,
    pub records: Vec<InstanceRecord>,
    gpu: &'a Gpu,
    meshes: &'a mut Meshes,
    recipes: &'a Recipes,
    view: &'a View<'a>,
}

/// One side of one mesh in one place.
pub struct Entry<'a> {
    style: Style,
    mesh: &'a Arc<Mesh>,
    coat: &'a Coat,
    record: InstanceRecord,
    /// The instance's number, which follows the order of the file.
    rank: u32,
    depth: f32,
    viewport_area: Rectangle,
}

impl InstanceRecord {
    /// The translation is taken from the eye in `f64`, which is what keeps far-off worlds steady.
    pub fn new(to_world: &DAffine3, eye: DVec3, material: u32, influence: u32) -> Self {
        let offset = to_world.translation - eye;
        let rows = [0, 1, 2].map(|row| {
            to_world
                .matrix3
                .row(row)
                .extend(offset[row])
                .as_vec4()
                .to_array()
        });
        Self {
            rows,
            material,
            influence,
        }
    }

    fn moved(mut self, by: DVec3, influence: u32) -> Self {
        (0..3).for_each(|row| self.rows[row][3] = (f64::from(self.rows[row][3]) + by[row]) as f32);
        Self { influence, ..self }
    }

    /// As the vertex shader's `flock` takes it.
    fn of_flock(offset: DVec3, influence: u32) -> Self {
        Self {
            rows: [offset.as_vec3().extend(influence as f32).into(); 3],
            ..Self::zeroed()
        }
    }
}

impl<'a> Entry<'a> {
    /// For what is drawn besides the world's shapes, in the order of `rank`.
    pub fn extra(
        style: Style,
        mesh: &'a Arc<Mesh>,
        coat: &'a Coat,
        to_world: &DAffine3,
        view: &View,
        rank: u32,
    ) -> Self {
        let record =
            InstanceRecord::new(to_world, view.camera.pose.position, coat.record, CHAIN_END);
        Self {
            style,
            mesh,
            coat,
            record,
            rank,
            depth: 0.0,
            viewport_area: view.camera.rectangle(),
        }
    }

    fn batch(&self) -> (Style, u32, usize, Rectangle) {
        (
            self.style,
            self.coat.texture_number(),
            Arc::as_ptr(self.mesh).addr(),
            self.viewport_area,
        )
    }
}

/// The sides of the separate instances that are in view.
pub fn visible<'a>(mirror: &'a Mirror, view: &View<'a>) -> Vec<Entry<'a>> {
    let View {
        world,
        camera,
        influences,
        ..
    } = *view;
    let (eye, forward) = (camera.pose.position, camera.pose.forward());
    let mut entries = Vec::with_capacity(mirror.separate().len().min(MAX_SORTED));
    for &id in mirror.separate() {
        let bounds = world.index().bounds_of(id);
        let Some(instance) = world.instance(id).filter(|_| view.frustum.meets(&bounds)) else {
            continue;
        };
        let scope = world.occurrence(instance.occurrence).scope();
        let (Some(model), Some(viewport_area)) = (&instance.model, view.viewport_area(scope))
        else {
            continue;
        };
        let (to_world, radius) = (
            world.mesh_to_world(instance, model),
            bounds.size().max_element() / 2.0,
        );
        let mesh = view.detailed_enough(
            &model.mesh,
            radius,
            (bounds.center() - eye).dot(forward) - radius,
        );
        let mirrored = if to_world.matrix3.determinant() < 0.0 {
            Flags::MIRRORED
        } else {
            Flags::empty()
        };
        let (influence, depth) = (
            influences.head(world, scope),
            bounds.center().distance(eye) as f32,
        );
        for (style, coat) in mirror.sides(id, instance.surface) {
            let record = InstanceRecord::new(&to_world, eye, coat.record, influence);
            entries.push(Entry {
                style: style.with(mirrored),
                mesh,
                coat,
                record,
                rank: id,
                depth,
                viewport_area,
            });
        }
    }
    entries
}

impl<'a> Queue<'a> {
    pub fn new(
        gpu: &'a Gpu,
        meshes: &'a mut Meshes,
        recipes: &'a Recipes,
        view: &'a View<'a>,
    ) -> Self {
        Self {
            draws: Vec::new(),
            records: Vec::new(),
            gpu,
            meshes,
            recipes,
            view,
        }
    }

    /// Entries that differ only in place and material become one draw, the nearest first.
    pub fn add(&mut self, entries: &[Entry]) {
        let (mut numbers, mut batches) = (foldhash::HashMap::default(), Vec::<Vec<u64>>::new());
        let mut latest = None;
        for (index, entry) in (0..).zip(entries) {
            let (key, next) = (entry.batch(), batches.len());
            latest.take_if(|(known, _)| *known != key);
            let &mut (_, number) =
                latest.get_or_insert_with(|| (key, *numbers.entry(key).or_insert(next)));
            batches.resize_with(next.max(number + 1), Vec::new);
            batches[number].push(by_depth(entry.depth, index));
        }
        for mut batch in batches {
            batch.sort_unstable();
            let members = || batch.iter().map(|&key| &entries[key as u32 as usize]);
            let Entry {
                style,
                mesh,
                coat,
                viewport_area,
                ..
            } = entries[batch[0] as u32 as usize];
            let textures = coat
                .textures
                .clone()
                .filter(|_| style.flags.contains(Flags::TEXTURED));
            let (mesh, instances) = (
                self.mesh(mesh, style),
                self.record(members().map(|entry| entry.record)),
            );
            let rank = Rank::Single(members().map(|entry| entry.rank).min().unwrap_or(0));
            self.draws.push(Draw {
                style,
                mesh,
                textures,
                instances,
                flock: None,
                viewport_area,
                rank,
            });
        }
    }

    pub fn add_chunks(&mut self, mirror: &Mirror) {
        let View {
            world,
            camera,
            influences,
            frustum,
            ..
        } = self.view;
        for chunk in mirror
            .chunks
            .iter()
            .filter(|chunk| frustum.meets(&chunk.bounds))
        {
            let Some(viewport_area) = self.view.viewport_area(chunk.scope) else {
                continue;
            };
            let (center, eye) = (chunk.bounds.center(), camera.pose.position);
            let record = InstanceRecord::new(
                &DAffine3::from_translation(center),
                eye,
                0,
                influences.head(world, chunk.scope),
            );
            let (mesh, textures, instances) = (
                chunk.mesh.clone(),
                chunk.textures.clone(),
                self.record([record]),
            );
            let rank = Rank::Batch((center.distance(eye) as f32).to_bits());
            self.draws.push(Draw {
                style: chunk.style,
                mesh,
                textures,
                instances,
                flock: None,
                viewport_area,
                rank,
            });
        }
    }

    pub fn add_flocks(&mut self, mirror: &Mirror) {
        let View {
            camera, frustum, ..
        } = self.view;
        let distance = |cell: &Cell| cell.bounds.distance(camera.pose.position);
        let shown = mirror
            .flocks
            .iter()
            .filter(|flock| frustum.meets(&flock.bounds));
        let shown: Vec<(_, _, Vec<_>)> = shown
            .filter_map(|flock| {
                let cells = flock
                    .cells
                    .iter()
                    .filter(|cell| frustum.meets(&cell.bounds));
                Some((
                    flock,
                    self.view.viewport_area(flock.scope)?,
                    cells.map(|cell| (distance(cell), cell)).collect(),
                ))
            })
            .collect();
        let horizon = sorting_horizon(
            shown
                .iter()
                .flat_map(|(.., cells)| cells.iter().copied())
                .collect(),
        );
        for (flock, viewport_area, cells) in shown {
            let (near, far): (Vec<_>, _) = cells
                .into_iter()
                .partition(|&(distance, _)| distance < horizon);
            self.add_copies(
                flock,
                viewport_area,
                near.iter().flat_map(|(_, cell)| cell.copies.clone()),
            );
            self.add_cells(flock, viewport_area, &far);
        }
    }

    /// Orders the draws by phase, and by rank within one.
    pub fn finish(mut self, world_flags: Flags) -> (Vec<Draw>, Vec<InstanceRecord>) {
        let phase = Flags::GLASS | Flags::BACKDROP | Flags::NEARER;
        self.draws
            .iter_mut()
            .for_each(|draw| draw.style = draw.style.in_world(world_flags));
        self.draws
            .sort_by_key(|draw| (draw.style.flags & phase, draw.rank, draw.style));
        (self.draws, self.records)
    }

    /// Each at its own detail, the nearest first.
    fn add_copies(
        &mut self,
        flock: &Flock,
        viewport_area: Rectangle,
        copies: impl Iterator<Item = u32>,
    ) {
        let View {
            world,
            camera,
            influences,
            frustum,
            ..
        } = self.view;
        let (offset, forward) = (
            flock.bounds.center() - camera.pose.position,
            camera.pose.forward(),
        );
        let mut details: Vec<(&Arc<Mesh>, Vec<u64>)> = Vec::new();
        for copy in copies {
            let ball = flock.balls[copy as usize];
            let (center, reach) = (ball.center.as_dvec3() + offset, ball.reach.as_dvec3());
            if ball.center.is_finite() && frustum.meets_from_eye(center, reach) {
                let mesh = self.view.detailed_enough(
                    &flock.mesh,
                    reach.max_element(),
                    center.dot(forward) - reach.max_element(),
                );
                let key = by_depth(center.length() as f32, copy);
                match details
                    .iter_mut()
                    .find(|(known, _)| Arc::ptr_eq(known, mesh))
                {
                    Some((_, keys)) => keys.push(key),
                    None => details.push((mesh, vec![key])),
                }
            }
        }
        let influence = influences.head(world, flock.scope);
        for (mesh, mut keys) in details {
            keys.sort_unstable();
            let (mesh, style) = flock.form(mesh);
            let rows = keys.split_at(if keys.len() > 2 * FRONT_ROW {
                FRONT_ROW
            } else {
                0
            });
            for row in <[_; 2]>::from(rows)
                .into_iter()
                .filter(|row| !row.is_empty())
            {
                let instances = self.record(
                    row.iter()
                        .map(|&key| flock.records[key as u32 as usize].moved(offset, influence)),
                );
                let (mesh, textures, rank) = (
                    self.mesh(mesh, style),
                    flock.textures.clone(),
                    Rank::Batch((row[0] >> 32) as u32),
                );
                self.draws.push(Draw {
                    style,
                    mesh,
                    textures,
                    instances,
                    flock: None,
                    viewport_area,
                    rank,
                });
            }
        }
    }

    /// Straight from the flock's buffer. Cells that follow each other there share a draw, at the finest detail of any.
    fn add_cells(&mut self, flock: &Flock, viewport_area: Rectangle, cells: &[(f64, &Cell)]) {
        const MAX_RUN: usize = 32;
        let View {
            world,
            camera,
            influences,
            ..
        } = self.view;
        let (offset, forward) = (
            flock.bounds.center() - camera.pose.position,
            camera.pose.forward(),
        );
        let longest = if flock.mesh.coarser.is_some() {
            MAX_RUN
        } else {
            usize::MAX
        };
        for run in cells
            .chunk_by(|(_, a), (_, b)| a.copies.end == b.copies.start)
            .flat_map(|run| run.chunks(longest))
        {
            let depth = |cell: &Cell| {
                camera.depth_of(cell.bounds.center()) - forward.abs().dot(cell.bounds.size()) / 2.0
            };
            let details = run.iter().map(|(_, cell)| {
                self.view
                    .detailed_enough(&flock.mesh, cell.largest_radius, depth(cell))
            });
            let (mesh, style) = flock.form(
                details
                    .max_by_key(|mesh| mesh.indices.len())
                    .unwrap_or(&flock.mesh),
            );
            let occurrence = self
                .record([InstanceRecord::of_flock(
                    offset,
                    influences.head(world, flock.scope),
                )])
                .start;
            let draw = Draw {
                style: style.with(Flags::FLOCKED),
                mesh: self.mesh(mesh, style),
                textures: flock.textures.clone(),
                instances: run[0].1.copies.start..run[run.len() - 1].1.copies.end,
                flock: Some((flock.buffer(self.gpu).clone(), occurrence)),
                viewport_area,
                rank: Rank::Batch(
                    run.iter()
                        .map(|&(distance, _)| (distance as f32).to_bits())
                        .min()
                        .unwrap_or(0),
                ),
            };
            self.draws.push(draw);
        }
    }

    fn mesh(&mut self, mesh: &Arc<Mesh>, style: Style) -> Arc<GpuMesh> {
        self.meshes.get(
            self.gpu,
            mesh,
            Layout::new(style.flags, self.recipes.get(style)),
        )
    }

    fn record(&mut self, records: impl IntoIterator<Item = InstanceRecord>) -> Range<u32> {
        let first = self.records.len() as u32;
        self.records.extend(records);
        first..self.records.len() as u32
    }
}

/// One number that sorts by distance and then by index, which is its low half.
fn by_depth(distance: f32, index: u32) -> u64 {
    u64::from(distance.to_bits()) << 32 | u64::from(index)
}

/// The distance within which cells are taken apart.
fn sorting_horizon(mut cells: Vec<(f64, &Cell)>) -> f64 {
    if cells
        .iter()
        .map(|(_, cell)| cell.copies.len())
        .sum::<usize>()
        <= MAX_SORTED
    {
        return f64::INFINITY;
    }
    cells.sort_unstable_by(|a, b| a.0.total_cmp(&b.0));
    let mut total = 0;
    let is_beyond = |(_, cell): &(f64, &Cell)| {
        total += cell.copies.len();
        total > NEAREST_SORTED
    };
    cells
        .into_iter()
        .find(is_beyond)
        .map_or(f64::INFINITY, |(distance, _)| distance)
}
