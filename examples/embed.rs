//! Draws a world into a texture of a program's own wgpu device: `cargo run --example embed`

use vantage::{Browser, Input, Key, Options, Renderer, wgpu};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let instance =
        wgpu::Instance::new(wgpu::InstanceDescriptor::new_without_display_handle_from_env());
    let adapter = pollster::block_on(instance.request_adapter(&Default::default()))?;
    let (device, queue) = pollster::block_on(adapter.request_device(&Default::default()))?;
    // A surface's texture, or one that a user interface shows, does as well.
    let view = device.create_texture(&wgpu::TextureDescriptor {
        label: Some("world"),
        size: wgpu::Extent3d {
            width: 640,
            height: 360,
            depth_or_array_layers: 1,
        },
        mip_level_count: 1,
        sample_count: 1,
        dimension: wgpu::TextureDimension::D2,
        format: wgpu::TextureFormat::Bgra8UnormSrgb,
        usage: wgpu::TextureUsages::RENDER_ATTACHMENT | wgpu::TextureUsages::TEXTURE_BINDING,
        view_formats: &[],
    });
    let (mut browser, mut renderer) = (
        Browser::new(Options::default()),
        Renderer::with_device(device, queue),
    );
    browser.open(vantage::WELCOME)?;
    browser.wait(0.0);
    // The program's own loop: pass on input, run a frame, draw.
    browser.input(Input::KeyDown(Key::ArrowUp));
    for frame in 1..=30 {
        browser.frame(f64::from(frame) / 30.0);
        renderer.draw_into(&mut browser, &view)?;
    }
    println!(
        "walked to {:.2?}; the last picture took {:?}",
        browser.camera().position,
        renderer.workload()
    );
    Ok(())
}
