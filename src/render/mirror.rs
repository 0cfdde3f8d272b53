//! The renderer's copy of a world, kept up to date from the world's journal.

use std::sync::Arc;

use smallvec::SmallVec;

use super::Gpu;
use super::batching::Member;
use super::chunks::{Chunks, Share};
use super::flocks::{Flocks, Perch};
use super::materials::{Coat, Materials};
use super::meshes::{Layout, Meshes};
use super::style::{Flags, Recipes, Style};
use crate::geometry::{Mesh, Model};
use crate::world::{Cursor, Edit, InstanceId, Surface, SurfaceId, World};

/// Fewer shapes than this are not worth merging.
const MIN_MERGED: usize = 32;
/// A surface that has changed its textures or its style more often is taken to be animated.
const MAX_RESTYLES: u8 = 3;

pub struct Mirror {
    pub materials: Materials,
    pub meshes: Meshes,
    pub chunks: Chunks,
    pub flocks: Flocks,
    pub is_wireframe: bool,
    items: Vec<Item>,
    surfaces: Vec<SurfaceState>,
    /// Instances that could be merged and are not yet.
    candidates: Vec<InstanceId>,
    /// Those that are in no batch, in order; `None` after a change.
    separate: Option<Vec<InstanceId>>,
    cursor: Cursor,
}

/// A mirror that was made off the user's thread.
pub struct Rehearsed {
    pub device: wgpu::Device,
    pub mirror: Mirror,
    pub recipes: Recipes,
}

/// How one instance is drawn.
#[derive(Default)]
struct Item {
    /// For the front and the back.
    styles: [Option<Style>; 2],
    berth: Option<Berth>,
    /// What the styles were found for.
    basis: Option<(Arc<Mesh>, SurfaceId, bool)>,
}

enum Berth {
    Chunk(Share),
    Flock(Perch),
}

#[derive(Default)]
struct SurfaceState {
    coats: SmallVec<[Coat; 1]>,
    /// How it would draw a plain mesh and a plain line, and from where. If that stays, so does all that uses it.
    signature: SmallVec<[(Option<Style>, u32, u32); 3]>,
    restyles: u8,
}

impl Rehearsed {
    pub fn new(gpu: &Gpu, world: &World, is_wireframe: bool) -> Self {
        let (mut mirror, mut recipes) = (Mirror::new(gpu, is_wireframe), Recipes::default());
        // A new mirror has nothing to erase, so its commands are never run.
        mirror.update(
            gpu,
            &mut gpu.device.create_command_encoder(&Default::default()),
            &mut recipes,
            world,
        );
        for item in mirror.items.iter().filter(|item| item.is_separate()) {
            if let (Some((mesh, ..)), Some(style)) = (&item.basis, item.styles[0]) {
                mirror
                    .meshes
                    .get(gpu, mesh, Layout::new(style.flags, recipes.get(style)));
            }
        }
        Self {
            device: gpu.device.clone(),
            mirror,
            recipes,
        }
    }
}

impl Mirror {
    pub fn new(gpu: &Gpu, is_wireframe: bool) -> Self {
        let (meshes, chunks, flocks, items, surfaces, candidates, separate, cursor) =
            Default::default();
        let materials = Materials::new(gpu);
        Self {
            materials,
            meshes,
            chunks,
            flocks,
            is_wireframe,
            items,
            surfaces,
            candidates,
            separate,
            cursor,
        }
    }

    pub fn update(
        &mut self,
        gpu: &Gpu,
        encoder: &mut wgpu::CommandEncoder,
        recipes: &mut Recipes,
        world: &World,
    ) {
        let mut edits = world
            .journal
            .since(self.cursor)
            .map(<[_]>::to_vec)
            .unwrap_or_else(|| {
                *self = Self::new(gpu, self.is_wireframe);
                world
                    .surfaces
                    .ids()
                    .map(Edit::Surface)
                    .chain(world.instances().map(|(id, _)| Edit::Instance(id)))
                    .collect()
            });
        self.cursor = world.journal.cursor();
        edits.sort_unstable();
        edits.dedup();
        let (mut restyled, mut instances) = (Vec::new(), Vec::new());
        for edit in edits {
            match edit {
                Edit::Surface(id) => restyled.extend(
                    self.update_surface(gpu, recipes, id, world.surfaces.get(id))
                        .then_some(id),
                ),
                Edit::Instance(id) => instances.push(id),
            }
        }
        for (id, item) in (0..).zip(&mut self.items).filter(|_| !restyled.is_empty()) {
            instances.extend(
                item.basis
                    .take_if(|(_, surface, _)| restyled.binary_search(surface).is_ok())
                    .map(|_| id),
            );
        }
        let has_dropped_meshes = instances.into_iter().fold(false, |any, id| {
            self.update_item(encoder, recipes, world, id) | any
        });
        if has_dropped_meshes {
            self.meshes.drop_unused();
        }
        if self.candidates.len() >= MIN_MERGED {
            self.merge(gpu, recipes, world);
        }
        let items = (0..).zip(&self.items);
        self.separate.get_or_insert_with(|| {
            items
                .filter(|(_, item)| item.is_separate())
                .map(|(id, _)| id)
                .collect()
        });
    }

    /// The instances that are drawn by themselves.
    pub fn separate(&self) -> &[InstanceId] {
        self.separate.as_deref().unwrap_or_default()
    }

    /// Each side that shows.
    pub fn sides(
        &self,
        id: InstanceId,
        surface: SurfaceId,
    ) -> impl Iterator<Item = (Style, &Coat)> {
        let styles = self.items[id as usize].styles.iter();
        styles
            .zip(&self.surfaces[surface as usize].coats)
            .filter_map(|(style, coat)| Some(((*style)?, coat)))
    }

    /// Says whether the instances that use it must be looked at again.
    fn update_surface(
        &mut self,
        gpu: &Gpu,
        recipes: &mut Recipes,
        id: SurfaceId,
        surface: Option<&Surface>,
    ) -> bool {
        let state = grown_to(&mut self.surfaces, id);
        // They keep their textures alive until the new coats have taken them over.
        let held: Vec<_> = state
            .coats
            .iter()
            .filter_map(|coat| coat.textures.clone())
            .collect();
        state
            .coats
            .drain(..)
            .rev()
            .for_each(|coat| self.materials.release(coat));
        let Some(surface) = surface else {
            *state = SurfaceState::default();
            return false;
        };
        let before = std::mem::take(&mut state.signature);
        for side in [&surface.front].into_iter().chain(surface.back.as_deref()) {
            let coat = self.materials.coat(gpu, surface, side);
            let textures = if state.restyles < MAX_RESTYLES {
                coat.texture_number()
            } else {
                0
            };
            let styles = super::chunks::probes()
                .iter()
                .map(|probe| recipes.style(surface, side, probe, false));
            state
                .signature
                .extend(styles.map(|style| (style, coat.record, textures)));
            state.coats.push(coat);
        }
        drop(held);
        let is_restyled = !before.is_empty() && before != state.signature;
        state.restyles = state.restyles.saturating_add(is_restyled.into());
        is_restyled
    }

    /// Says whether it has let go of a mesh.
    fn update_item(
        &mut self,
        encoder: &mut wgpu::CommandEncoder,
        recipes: &mut Recipes,
        world: &World,
        id: InstanceId,
    ) -> bool {
        let item = grown_to(&mut self.items, id);
        self.separate.take_if(|_| !item.is_separate());
        match item.berth.take() {
            Some(Berth::Chunk(share)) => self.chunks.evict(encoder, share),
            Some(Berth::Flock(perch)) => self.flocks.evict(encoder, perch),
            None => {}
        }
        let instance = world
            .instance(id)
            .filter(|instance| world.occurrence(instance.occurrence).is_drawn());
        let Some((instance, model)) =
            instance.and_then(|instance| Some((instance, instance.model.as_ref()?)))
        else {
            self.separate = None;
            return item.basis.take().is_some();
        };
        let Model { mesh, solid, .. } = model;
        self.candidates.extend((!instance.is_dynamic).then_some(id));
        if item.basis.as_ref().is_some_and(|basis| {
            Arc::ptr_eq(&basis.0, mesh) && (basis.1, basis.2) == (instance.surface, *solid)
        }) {
            return false;
        }
        item.styles = world
            .surfaces
            .get(instance.surface)
            .map_or([None; 2], |surface| {
                styles(recipes, surface, model, self.is_wireframe)
            });
        item.basis
            .replace((mesh.clone(), instance.surface, *solid))
            .is_some()
    }

    fn merge(&mut self, gpu: &Gpu, recipes: &Recipes, world: &World) {
        let mut candidates = std::mem::take(&mut self.candidates);
        candidates.sort_unstable();
        candidates.dedup();
        let member = |id: InstanceId| {
            let instance = world.instance(id).filter(|instance| !instance.is_dynamic)?;
            let item = Some(&self.items[id as usize]).filter(|item| item.is_separate())?;
            let surface = Some(&self.surfaces[instance.surface as usize])
                .filter(|surface| surface.restyles < MAX_RESTYLES)?;
            let ([Some(style), None], [coat]) = (item.styles, &surface.coats[..]) else {
                return None;
            };
            Member::new(world, id, style, coat)
        };
        let mut members = candidates.into_iter().filter_map(member).collect();
        let shares = self
            .chunks
            .merge(gpu, recipes, world, &mut members)
            .into_iter();
        let perches = self
            .flocks
            .gather(world, &members)
            .into_iter()
            .map(|(id, perch)| (id, Berth::Flock(perch)));
        for (id, berth) in shares
            .map(|(id, share)| (id, Berth::Chunk(share)))
            .chain(perches)
        {
            (self.items[id as usize].berth, self.separate) = (Some(berth), None);
        }
    }
}

impl Item {
    fn is_separate(&self) -> bool {
        self.berth.is_none() && self.basis.is_some()
    }
}

fn styles(
    recipes: &mut Recipes,
    surface: &Surface,
    model: &Model,
    is_wireframe: bool,
) -> [Option<Style>; 2] {
    let front = recipes.style(surface, &surface.front, &model.mesh, is_wireframe);
    let has_faces = model.mesh.triangle_count() > 0 && !is_wireframe;
    match &surface.back {
        _ if !has_faces => [front, None],
        Some(back) if !model.solid => {
            let back = recipes.style(surface, back, &model.mesh, is_wireframe);
            [
                front.map(|style| style.with(Flags::HIDES_BACK)),
                back.map(|style| style.with(Flags::HIDES_FRONT)),
            ]
        }
        _ => [
            front.map(|style| {
                if model.solid {
                    style.with(Flags::HIDES_BACK)
                } else {
                    style
                }
            }),
            None,
        ],
    }
}

fn grown_to<T: Default>(items: &mut Vec<T>, id: u32) -> &mut T {
    if items.len() <= id as usize {
        items.resize_with(id as usize + 1, T::default);
    }
    &mut items[id as usize]
}
