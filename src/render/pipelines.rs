//! A pipeline for each style, made when it is first drawn.

use foldhash::HashMap;
use rayon::prelude::*;
use wgpu::{VertexAttribute, VertexFormat};

use super::gpu::buffer_binding;
use super::meshes::Stream;
use super::queue::InstanceRecord;
use super::style::{Flags, Recipe, Recipes, Style, shader_context};
use super::target::{COLOR_FORMAT, DEPTH_FORMAT};
use super::{Gpu, glass, textures};

const FRAME: &str = include_str!("../../shaders/frame.wgsl");
const GLASS: &str = include_str!("../../shaders/glass.wgsl");
const SURFACE: &str = concat!(
    include_str!("../../shaders/vertex.wgsl"),
    include_str!("../../shaders/textures.wgsl"),
    include_str!("../../shaders/generators.wgsl"),
    include_str!("../../shaders/lighting.wgsl"),
    include_str!("../../shaders/fragment.wgsl"),
);

pub struct Pipelines {
    pub frame_layout: wgpu::BindGroupLayout,
    surfaces: HashMap<Style, wgpu::RenderPipeline>,
    /// By whether they are multisampled.
    composites: [Option<wgpu::RenderPipeline>; 2],
}

impl Pipelines {
    pub fn new(gpu: &Gpu) -> Self {
        let table = wgpu::BufferBindingType::Storage { read_only: true };
        let bindings = [wgpu::BufferBindingType::Uniform, table, table].map(buffer_binding);
        let frame_layout = gpu.layout(wgpu::ShaderStages::VERTEX_FRAGMENT, &bindings);
        Self {
            frame_layout,
            surfaces: HashMap::default(),
            composites: [None, None],
        }
    }

    /// Makes those that are missing, on all cores.
    pub fn prepare(&mut self, gpu: &Gpu, recipes: &Recipes, styles: impl Iterator<Item = Style>) {
        let mut missing: Vec<_> = styles
            .filter(|style| !self.surfaces.contains_key(style))
            .collect();
        missing.sort_unstable();
        missing.dedup();
        let made: Vec<_> = missing
            .par_iter()
            .map(|&style| (style, self.surface(gpu, style.flags, recipes.get(style))))
            .collect();
        self.surfaces.extend(made);
    }

    pub fn renumber(&mut self, mut new_style: impl FnMut(Style) -> Style) {
        self.surfaces = self
            .surfaces
            .drain()
            .map(|(style, pipeline)| (new_style(style), pipeline))
            .collect();
    }

    pub fn get(&self, style: Style) -> Option<&wgpu::RenderPipeline> {
        self.surfaces.get(&style)
    }

    /// The pipeline that blends each pixel's translucent fragments.
    pub fn composite(&mut self, gpu: &Gpu, is_multisampled: bool) -> wgpu::RenderPipeline {
        let flags = if is_multisampled {
            Flags::MULTISAMPLED
        } else {
            Flags::empty()
        };
        let make = || {
            let mut context = shader_context(flags, &Recipe::new());
            context.conditions.push("COMPOSITE".into());
            let layouts = [
                Some(&self.frame_layout),
                None,
                Some(&glass::layout(gpu, is_multisampled)),
            ];
            create(
                gpu,
                context.expand(&[FRAME, GLASS].concat()),
                &layouts,
                &[],
                flags | Flags::FACES | Flags::GLASS,
            )
        };
        self.composites[usize::from(is_multisampled)]
            .get_or_insert_with(make)
            .clone()
    }

    fn surface(&self, gpu: &Gpu, flags: Flags, recipe: &Recipe) -> wgpu::RenderPipeline {
        let source = shader_context(flags, recipe).expand(&[FRAME, SURFACE, GLASS].concat());
        let textures = (!recipe.is_empty())
            .then(|| textures::layout(gpu, recipe.iter().map(|step| step.is_cube)));
        let glass = flags
            .contains(Flags::GLASS)
            .then(|| glass::layout(gpu, flags.contains(Flags::MULTISAMPLED)));
        let attributes: Vec<_> = Stream::needed(flags, recipe)
            .map(Stream::attributes)
            .collect();
        let instance = wgpu::vertex_attr_array![10 => Float32x4, 11 => Float32x4, 12 => Float32x4, 13 => Uint32x2];
        let mut buffers = vec![Some(wgpu::VertexBufferLayout {
            array_stride: size_of::<InstanceRecord>() as u64,
            step_mode: wgpu::VertexStepMode::Instance,
            attributes: &instance,
        })];
        buffers.extend(
            attributes
                .iter()
                .map(|attributes| Some(per_vertex(attributes))),
        );
        let flock = wgpu::vertex_attr_array![14 => Float32x4];
        if flags.contains(Flags::FLOCKED) {
            buffers.push(Some(wgpu::VertexBufferLayout {
                array_stride: 0,
                ..per_vertex(&flock)
            }));
        }
        create(
            gpu,
            source,
            &[Some(&self.frame_layout), textures.as_ref(), glass.as_ref()],
            &buffers,
            flags,
        )
    }
}

fn per_vertex(attributes: &[VertexAttribute]) -> wgpu::VertexBufferLayout<'_> {
    let array_stride = attributes
        .iter()
        .map(|attribute| VertexFormat::size(&attribute.format))
        .sum();
    wgpu::VertexBufferLayout {
        array_stride,
        step_mode: wgpu::VertexStepMode::Vertex,
        attributes,
    }
}

fn create(
    gpu: &Gpu,
    source: String,
    bind_group_layouts: &[Option<&wgpu::BindGroupLayout>],
    buffers: &[Option<wgpu::VertexBufferLayout>],
    flags: Flags,
) -> wgpu::RenderPipeline {
    let device = &gpu.device;
    let module = &device.create_shader_module(wgpu::ShaderModuleDescriptor {
        label: None,
        source: wgpu::ShaderSource::Wgsl(source.into()),
    });
    let layout = device.create_pipeline_layout(&wgpu::PipelineLayoutDescriptor {
        bind_group_layouts,
        ..Default::default()
    });
    let blends = flags.intersects(Flags::GLASS | Flags::BACKDROP);
    let blend = blends.then_some(wgpu::BlendState::PREMULTIPLIED_ALPHA_BLENDING);
    let targets = &[Some(wgpu::ColorTargetState {
        format: COLOR_FORMAT,
        blend,
        write_mask: wgpu::ColorWrites::ALL,
    })];
    device.create_render_pipeline(&wgpu::RenderPipelineDescriptor {
        label: None,
        layout: Some(&layout),
        vertex: wgpu::VertexState {
            module,
            entry_point: None,
            compilation_options: Default::default(),
            buffers,
        },
        fragment: Some(wgpu::FragmentState {
            module,
            entry_point: None,
            compilation_options: Default::default(),
            targets,
        }),
        primitive: primitive(flags),
        // Glass reads the depth buffer as a texture.
        depth_stencil: (!flags.contains(Flags::GLASS)).then(|| wgpu::DepthStencilState {
            format: DEPTH_FORMAT,
            depth_write_enabled: Some(!blends),
            depth_compare: Some(wgpu::CompareFunction::GreaterEqual),
            stencil: Default::default(),
            bias: Default::default(),
        }),
        multisample: wgpu::MultisampleState {
            count: if flags.contains(Flags::MULTISAMPLED) {
                4
            } else {
                1
            },
            ..Default::default()
        },
        multiview_mask: None,
        cache: None,
    })
}

fn primitive(flags: Flags) -> wgpu::PrimitiveState {
    let topology = match () {
        () if flags.intersects(Flags::FACES | Flags::WIDE_LINES | Flags::SPRITES) => {
            wgpu::PrimitiveTopology::TriangleList
        }
        () if flags.intersects(Flags::LINES | Flags::EDGES) => wgpu::PrimitiveTopology::LineList,
        () => wgpu::PrimitiveTopology::PointList,
    };
    let hidden = [
        (Flags::HIDES_BACK, wgpu::Face::Back),
        (Flags::HIDES_FRONT, wgpu::Face::Front),
    ];
    wgpu::PrimitiveState {
        topology,
        front_face: if flags.contains(Flags::MIRRORED) {
            wgpu::FrontFace::Cw
        } else {
            wgpu::FrontFace::Ccw
        },
        cull_mode: hidden
            .into_iter()
            .find(|&(flag, _)| flags.contains(flag))
            .map(|(_, face)| face),
        ..Default::default()
    }
}
