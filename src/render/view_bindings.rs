//! The buffers that one view's draws read: bind group 0, and the instances.

use encase::ShaderType;
use glam::{DMat3, Mat3, Mat4, Vec2, Vec4};

use super::gpu::{Gpu, GrowingBuffer, buffer_binding};
use super::scene::{InstanceData, Materials, OUTERMOST_SCOPE, ViewLights};
use super::settings::Settings;
use super::view::View;
use crate::scene::role::Projection;
use crate::world::Camera;

/// One view's buffers. They are kept from frame to frame.
pub struct ViewBuffers {
    pub instances: GrowingBuffer,
    uniform: GrowingBuffer,
    scopes: GrowingBuffer,
    lights: GrowingBuffer,
    clip_planes: GrowingBuffer,
}

/// `View` in `shaders/view.wesl`, which says what each member is.
#[derive(ShaderType)]
struct ViewUniform {
    to_clip: Mat4,
    background_to_clip: Mat4,
    axes: Mat3,
    fog: Vec4,
    size: Vec2,
    is_perspective: u32,
    headlight_intensity: f32,
    global_lights: u32,
    pixel_scale: f32,
}

pub fn view_layout(gpu: &Gpu) -> wgpu::BindGroupLayout {
    let uniform = buffer_binding(wgpu::BufferBindingType::Uniform);
    let table = buffer_binding(wgpu::BufferBindingType::Storage { read_only: true });
    gpu.bind_group_layout(
        "view",
        wgpu::ShaderStages::VERTEX_FRAGMENT,
        &[uniform, table, table, table, table],
    )
}

impl ViewBuffers {
    pub fn new(gpu: &Gpu) -> Self {
        Self {
            instances: GrowingBuffer::new(gpu, "instances", wgpu::BufferUsages::VERTEX),
            uniform: GrowingBuffer::new(gpu, "view", wgpu::BufferUsages::UNIFORM),
            scopes: GrowingBuffer::new(gpu, "scopes", wgpu::BufferUsages::STORAGE),
            lights: GrowingBuffer::new(gpu, "lights", wgpu::BufferUsages::STORAGE),
            clip_planes: GrowingBuffer::new(gpu, "clip planes", wgpu::BufferUsages::STORAGE),
        }
    }

    pub fn write(
        &mut self,
        gpu: &Gpu,
        view: &View,
        lights: &ViewLights,
        instances: &[InstanceData],
        settings: &Settings,
    ) {
        self.instances.write(gpu, instances);
        self.uniform
            .write_value(gpu, &ViewUniform::new(view, lights, settings));
        self.scopes.write_value(gpu, &lights.scopes);
        self.lights.write_value(gpu, &lights.lights);
        self.clip_planes.write_value(gpu, &lights.clip_planes);
    }

    pub fn bind_group(
        &self,
        gpu: &Gpu,
        layout: &wgpu::BindGroupLayout,
        materials: &Materials,
    ) -> wgpu::BindGroup {
        let buffers = [
            &self.uniform,
            &materials.table,
            &self.scopes,
            &self.lights,
            &self.clip_planes,
        ];
        gpu.bind_group(
            "view",
            layout,
            buffers.map(|buffer| buffer.buffer.as_entire_binding()),
        )
    }
}

impl ViewUniform {
    fn new(view: &View, lights: &ViewLights, settings: &Settings) -> Self {
        let camera = view.camera;
        let size = view.target.size.as_vec2();
        // This maps the camera's picture to its rectangle of the target.
        let center =
            ((2 * camera.corner + camera.size).as_vec2() / size - 1.0) * Vec2::new(1.0, -1.0);
        let to_rectangle = Mat4::from_translation(center.extend(0.0))
            * Mat4::from_scale((camera.size.as_vec2() / size).extend(1.0));
        // An orthographic projection would see one point of the sky.
        let projection = if camera.is_perspective() {
            camera.projection
        } else {
            Projection::STANDARD
        };
        Self {
            to_clip: to_rectangle * camera.clip_matrix().as_mat4(),
            background_to_clip: to_rectangle
                * Camera {
                    projection,
                    ..camera
                }
                .clip_matrix()
                .as_mat4(),
            axes: DMat3::from_quat(camera.pose.orientation).as_mat3(),
            fog: lights.scopes[OUTERMOST_SCOPE as usize].fog,
            size,
            is_perspective: camera.is_perspective().into(),
            headlight_intensity: view.layer.has_headlight.into(),
            global_lights: lights.global_lights,
            pixel_scale: settings.pixel_scale,
        }
    }
}
