//! Draws one picture: opaque shapes, the backdrop behind them, then all that is translucent.

use std::time::Instant;

use bytemuck::{Pod, Zeroable};
use glam::{DMat3, Mat4, UVec2, Vec2, Vec3, Vec4};

use super::backdrop::Backdrop;
use super::buffer::GrowingBuffer;
use super::glass::Glass;
use super::influences::{Influences, signed_range};
use super::marks::Prop;
use super::materials::Coat;
use super::mirror::{Mirror, Rehearsed};
use super::pipelines::Pipelines;
use super::queue::{self, Draw, Entry, InstanceRecord, Queue};
use super::style::{Flags, Recipes, Style};
use super::target::Target;
use super::view::View;
use super::{Gpu, Settings, Workload};
use crate::browser::{LayerView, Runtime};
use crate::scene::Role;
use crate::scene::role::Lens;
use crate::world::{Camera, Cursor, Rectangle};

pub struct Painter {
    pub workload: Workload,
    gpu: Gpu,
    pipelines: Pipelines,
    recipes: Recipes,
    mirror: Mirror,
    /// One for each layer.
    backdrops: Vec<Backdrop>,
    target: Target,
    glass: Option<Glass>,
    frame: GrowingBuffer,
    influences: GrowingBuffer,
    instances: GrowingBuffer,
    /// What the picture in the target shows.
    shown: Option<(Cursor, Vec<LayerView>, UVec2, Settings)>,
}

/// As in `shaders/frame.wgsl`.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
struct Frame {
    to_clip: Mat4,
    backdrop_to_clip: Mat4,
    view_axes: [Vec4; 3],
    fog_color: Vec3,
    fog_range: f32,
    size: Vec2,
    perspective: f32,
    headlight: f32,
    global_lights: u32,
    pixel_scale: f32,
    padding: [u32; 2],
}

impl Painter {
    pub fn new(gpu: Gpu) -> Self {
        Self {
            workload: Workload::default(),
            pipelines: Pipelines::new(&gpu),
            recipes: Recipes::default(),
            mirror: Mirror::new(&gpu, false),
            backdrops: Vec::new(),
            target: Target::new(&gpu, UVec2::ONE, false),
            glass: None,
            frame: GrowingBuffer::new(&gpu, wgpu::BufferUsages::UNIFORM),
            influences: GrowingBuffer::new(&gpu, wgpu::BufferUsages::STORAGE),
            instances: GrowingBuffer::new(&gpu, wgpu::BufferUsages::VERTEX),
            shown: None,
            gpu,
        }
    }

    pub fn gpu(&self) -> &Gpu {
        &self.gpu
    }

    pub fn picture(&self) -> &wgpu::Texture {
        &self.target.picture
    }

    pub fn adopt(
        &mut self,
        Rehearsed {
            device,
            mirror,
            mut recipes,
        }: Rehearsed,
    ) {
        if device == self.gpu.device {
            self.pipelines.renumber(|style| Style {
                recipe: recipes.number(self.recipes.get(style).clone()),
                ..style
            });
            (self.mirror, self.recipes) = (mirror, recipes);
        }
    }

    pub fn paint(&mut self, runtime: &Runtime, settings: &Settings) {
        let (layer_views, size) = (runtime.layer_views(), runtime.viewer.size);
        let showing = Some((
            runtime.world.journal.cursor(),
            layer_views.clone(),
            size,
            settings.clone(),
        ));
        if self.shown == showing {
            return;
        }
        let began = Instant::now();
        self.shown = showing;
        if (self.target.size, self.target.is_multisampled()) != (size, settings.is_antialiased) {
            (self.target, self.glass) =
                (Target::new(&self.gpu, size, settings.is_antialiased), None);
        }
        if self.mirror.is_wireframe != settings.is_wireframe {
            self.mirror = Mirror::new(&self.gpu, settings.is_wireframe);
        }
        let mut encoder = self.gpu.device.create_command_encoder(&Default::default());
        self.mirror
            .update(&self.gpu, &mut encoder, &mut self.recipes, &runtime.world);
        self.workload = Workload {
            preparation: began.elapsed(),
            ..Workload::default()
        };
        self.backdrops
            .resize_with(layer_views.len(), Backdrop::default);
        if layer_views.is_empty() {
            self.target.pass(
                &mut encoder,
                Some(if settings.is_transparent {
                    wgpu::Color::TRANSPARENT
                } else {
                    wgpu::Color::BLACK
                }),
                true,
                true,
            );
        }
        for (number, layer_view) in layer_views.iter().enumerate() {
            let (draws, clear) = self.prepare(runtime, layer_view, number, settings);
            self.encode(
                &mut encoder,
                &draws,
                layer_view.camera.rectangle(),
                (number == 0).then_some(clear),
                number + 1 == layer_views.len(),
            );
            // Layers share their buffers, so each is submitted before the next is written.
            if number + 1 < layer_views.len() {
                self.gpu.queue.submit([std::mem::replace(
                    &mut encoder,
                    self.gpu.device.create_command_encoder(&Default::default()),
                )
                .finish()]);
            }
        }
        self.gpu.queue.submit([encoder.finish()]);
    }

    /// Uploads what one layer needs. Gives its draws, and the colour behind them.
    fn prepare(
        &mut self,
        runtime: &Runtime,
        layer_view: &LayerView,
        number: usize,
        settings: &Settings,
    ) -> (Vec<Draw>, Vec4) {
        let (began, mut props) = (Instant::now(), Vec::new());
        let clear = match settings.is_transparent {
            true => Vec4::ZERO,
            false => self.backdrops[number]
                .lay_out(runtime, layer_view, settings.studio_color, &mut props)
                .extend(1.0),
        };
        settings
            .marks
            .lay_out(runtime, layer_view.layer, &mut props);
        let influences = Influences::gather(
            &runtime.graph,
            &runtime.world,
            layer_view.layer,
            layer_view.camera.pose.position,
        );
        let frame = Frame::new(runtime, layer_view, &influences, settings);
        let view = View::new(
            &runtime.graph,
            &runtime.world,
            layer_view.layer,
            &layer_view.camera,
            &influences,
        );
        let mut world_flags = influences.flags;
        world_flags.set(Flags::FOG, frame.fog_range != 0.0);
        world_flags.set(Flags::MULTISAMPLED, settings.is_antialiased);
        let (draws, records) = self.gather(&view, &props, world_flags);
        self.pipelines.prepare(
            &self.gpu,
            &self.recipes,
            draws.iter().map(|draw| draw.style),
        );
        self.frame.write(&self.gpu, &[frame]);
        self.influences.write(&self.gpu, &influences.entries);
        self.instances.write(&self.gpu, &records);
        let faces = draws
            .iter()
            .filter(|draw| draw.style.flags.contains(Flags::FACES));
        self.workload.triangles += faces
            .map(|draw| draw.mesh.index_count() / 3 * draw.instances.len())
            .sum::<usize>();
        self.workload.draw_calls += draws
            .iter()
            .map(|draw| draw.mesh.pieces.len())
            .sum::<usize>();
        self.workload.preparation += began.elapsed();
        (draws, clear)
    }

    fn gather(
        &mut self,
        view: &View,
        props: &[Prop],
        world_flags: Flags,
    ) -> (Vec<Draw>, Vec<InstanceRecord>) {
        let Self {
            gpu,
            mirror,
            recipes,
            ..
        } = self;
        let coats: Vec<Coat> = props
            .iter()
            .map(|prop| {
                mirror
                    .materials
                    .coat(gpu, &prop.surface, &prop.surface.front)
            })
            .collect();
        let mut meshes = std::mem::take(&mut mirror.meshes);
        let mut entries = queue::visible(mirror, view);
        for (rank, (prop, coat)) in (0..).zip(props.iter().zip(&coats)) {
            let Some(Style { mut flags, recipe }) =
                recipes.style(&prop.surface, &prop.surface.front, &prop.mesh, false)
            else {
                continue;
            };
            // The backdrop's layers are blended in order, and need no lists.
            if prop.flags.contains(Flags::BACKDROP) {
                flags -= Flags::GLASS | Flags::CUT_OUT;
            }
            let style = Style {
                flags: flags | prop.flags,
                recipe,
            };
            entries.push(Entry::extra(
                style,
                &prop.mesh,
                coat,
                &prop.to_world,
                view,
                rank,
            ));
        }
        let mut queue = Queue::new(gpu, &mut meshes, recipes, view);
        queue.add_chunks(mirror);
        queue.add_flocks(mirror);
        queue.add(&entries);
        let queue = queue.finish(world_flags);
        mirror.meshes = meshes;
        mirror.materials.upload(gpu);
        coats
            .into_iter()
            .rev()
            .for_each(|coat| mirror.materials.release(coat));
        queue
    }

    fn encode(
        &mut self,
        encoder: &mut wgpu::CommandEncoder,
        draws: &[Draw],
        layer: Rectangle,
        clear: Option<Vec4>,
        is_top: bool,
    ) {
        let buffers = [&self.frame, &self.mirror.materials.table, &self.influences];
        let frame = self.gpu.bind(
            &self.pipelines.frame_layout,
            buffers.map(|buffer| buffer.buffer.as_entire_binding()),
        );
        let (opaque, translucent) =
            draws.split_at(draws.partition_point(|draw| !draw.style.flags.contains(Flags::GLASS)));
        let clear = clear
            .map(|color| color.as_dvec4().to_array())
            .map(|[r, g, b, a]| wgpu::Color { r, g, b, a });
        let mut pass = self
            .target
            .pass(encoder, clear, true, is_top && translucent.is_empty());
        pass.set_bind_group(0, &frame, &[]);
        self.draw(&mut pass, opaque, layer);
        drop(pass);
        if translucent.is_empty() {
            return;
        }
        let glass = self
            .glass
            .get_or_insert_with(|| Glass::new(&self.gpu, &self.target));
        glass.clear(encoder);
        let (lists, composite) = (
            glass.bind_group.clone(),
            self.pipelines
                .composite(&self.gpu, self.target.is_multisampled()),
        );
        // Two passes, so that all stores to the lists are done before they are read.
        for is_last in [false, true] {
            let mut pass = self.target.pass(encoder, None, false, is_last && is_top);
            pass.set_bind_group(0, &frame, &[]);
            pass.set_bind_group(2, &lists, &[]);
            if is_last {
                pass.set_pipeline(&composite);
                pass.draw(0..3, 0..1);
            } else {
                self.draw(&mut pass, translucent, layer);
            }
        }
    }

    fn draw(&self, pass: &mut wgpu::RenderPass, draws: &[Draw], layer: Rectangle) {
        let (records, mut viewport_area) = (&self.instances.buffer, None);
        for run in draws.chunk_by(|a, b| a.style == b.style) {
            let Some(pipeline) = self.pipelines.get(run[0].style) else {
                continue;
            };
            pass.set_pipeline(pipeline);
            pass.set_vertex_buffer(0, records.slice(..));
            for draw in run {
                if let Some(textures) = &draw.textures {
                    pass.set_bind_group(1, &textures.bind_group, &[]);
                }
                if viewport_area.replace(draw.viewport_area) != Some(draw.viewport_area) {
                    self.confine(pass, layer, draw.viewport_area);
                }
                let flock = draw.flock.as_ref().map(|(own, occurrence)| {
                    pass.set_vertex_buffer(0, own.slice(..));
                    records.slice(u64::from(*occurrence) * size_of::<InstanceRecord>() as u64..)
                });
                draw.mesh.draw(pass, flock, draw.instances.clone());
            }
        }
    }

    /// Squeezes what would fill the layer's rectangle into a pane.
    fn confine(&self, pass: &mut wgpu::RenderPass, layer: Rectangle, viewport_area: Rectangle) {
        let [start, end] = [UVec2::ZERO, self.target.size]
            .map(|corner| layer.stretch(viewport_area, corner.as_dvec2()).as_vec2());
        pass.set_viewport(start.x, start.y, end.x - start.x, end.y - start.y, 0.0, 1.0);
        let corner = UVec2::from(viewport_area.corner).min(self.target.size);
        let size = UVec2::from(viewport_area.size).min(self.target.size - corner);
        pass.set_scissor_rect(corner.x, corner.y, size.x, size.y);
    }
}

impl Frame {
    fn new(
        runtime: &Runtime,
        layer_view: &LayerView,
        influences: &Influences,
        settings: &Settings,
    ) -> Self {
        let (camera, size) = (&layer_view.camera, runtime.viewer.size.as_vec2());
        // Squeezes the layer's picture into its part of the view.
        let center =
            ((2 * camera.corner + camera.size).as_vec2() / size - 1.0) * Vec2::new(1.0, -1.0);
        let to_part = Mat4::from_translation(center.extend(0.0))
            * Mat4::from_scale((camera.size.as_vec2() / size).extend(1.0));
        let (fog_color, fog_range) = match layer_view
            .fog
            .map(|(node, frame)| (runtime.graph.role(node), frame))
        {
            Some((Role::Fog(fog), frame)) => (fog.color, signed_range(&fog, &frame)),
            _ => (Vec3::ZERO, 0.0),
        };
        let axes = DMat3::from_quat(camera.pose.orientation).as_mat3();
        let lens = if camera.is_perspective() {
            camera.lens
        } else {
            Lens::STANDARD
        };
        Self {
            to_clip: to_part * camera.clip_matrix().as_mat4(),
            backdrop_to_clip: to_part * Camera { lens, ..*camera }.clip_matrix().as_mat4(),
            view_axes: [0, 1, 2].map(|axis| axes.col(axis).extend(0.0)),
            fog_color,
            fog_range,
            size,
            perspective: camera.is_perspective().into(),
            headlight: layer_view.has_headlight.into(),
            global_lights: influences.global_lights,
            pixel_scale: settings.pixel_scale,
            padding: [0; 2],
        }
    }
}
