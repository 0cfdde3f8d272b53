//! The renderer's short cuts must not show in the picture.

use vantage::{Browser, Options, Renderer, Snapshot, wgpu};

crate::trials! {
    an_instance_leaves_its_batch_when_it_moves, small_spheres_are_round_and_lit_from_every_side, a_mesh_is_split_to_fit_the_gpu,
    a_large_smooth_mesh_keeps_its_crease,
}

const WHITE: [u8; 4] = [255; 4];
const BLACK: [u8; 4] = [0, 0, 0, 255];

/// Loads a scene under a camera for which one unit is one pixel, with the origin at the bottom
/// left.
fn world(content: &str) -> Browser {
    let mut browser = Browser::new(Options::default());
    browser.resize(400, 400);
    let text =
        format!("OrthoViewpoint {{ position 0 0 900 fieldOfView [ 0 0 400 400 ] }} {content}");
    browser
        .replace_world(browser.parse_scene(&text).unwrap())
        .unwrap();
    browser.wait(0.0);
    browser
}

fn at(picture: &Snapshot, x: usize, y: usize) -> [u8; 4] {
    picture.pixels[(399 - y) * 400 + x]
}

fn grid(side: u32, item: impl Fn(u32, u32) -> String) -> String {
    (0..side * side).map(|n| item(n % side, n / side)).collect()
}

fn an_instance_leaves_its_batch_when_it_moves() {
    // The larger grid has more copies in view than are sorted one by one.
    for side in [20, 120] {
        let cube = |x, y| {
            format!(
                "DEF C{x}_{y} Transform {{ translation {} {} 0 children USE Cube }}",
                3 * x + 1,
                3 * y + 1
            )
        };
        let mut browser = world(&format!(
            "Switch {{ children DEF Cube Shape {{ geometry Box {{}} }} }} {}",
            grid(side, cube)
        ));
        let mut renderer = Renderer::new().unwrap();
        let lit = |picture: &Snapshot| {
            picture
                .pixels
                .iter()
                .filter(|&&pixel| pixel == WHITE)
                .count() as u32
        };
        assert_eq!(
            lit(&renderer.snapshot(&mut browser).unwrap()),
            4 * side * side
        );
        assert!(renderer.workload().draw_calls < 20);
        let last = side as usize - 1;
        browser.set("C0_0", "translation", "390 390 0").unwrap();
        browser
            .set(&format!("C{last}_{last}"), "visible", "FALSE")
            .unwrap();
        browser.frame(1.0);
        let picture = renderer.snapshot(&mut browser).unwrap();
        assert_eq!(
            [
                at(&picture, 1, 1),
                at(&picture, 3 * last, 3 * last),
                at(&picture, 390, 390)
            ],
            [BLACK, BLACK, WHITE]
        );
        assert_eq!(lit(&picture), 4 * side * side - 4);
    }
}

fn small_spheres_are_round_and_lit_from_every_side() {
    let appearance = "appearance Appearance { material Material { diffuseColor 1 1 1 } }";
    let ball = |x, y| {
        let position = format!("{}.5 {}.5 0", 40 * x + 20, 40 * y + 20);
        format!(
            "Transform {{ translation {position} rotation 0 1 0 {x} children Shape {{ {appearance} geometry Sphere {{ radius 15 }} }} }}"
        )
    };
    let picture = Renderer::new()
        .unwrap()
        .snapshot(&mut world(&grid(10, ball)))
        .unwrap();
    for center in (20..400).step_by(40) {
        // Under the headlight, brightness is the cosine of the slope: 1, 4/5 and 3/5 at 0, 9 and 12 from the centre.
        for (offset, expected) in [
            ([0, 0], 255),
            ([9, 0], 204),
            ([0, 12], 153),
            ([16, 0], 0),
            ([12, 12], 0),
        ] {
            let [red, ..] = at(&picture, center + offset[0], 220 - offset[1]);
            assert!(red.abs_diff(expected) <= 2, "{red} at {offset:?}");
        }
    }
}

/// A ridge along Y: flat below 200 in X, and falling at 60 degrees beyond.
fn ridge() -> Browser {
    let height = |x: u32, _| format!("{} ", (200.0 - f64::from(x)).min(0.0) * 3_f64.sqrt());
    world(&format!(
        "Transform {{ translation 0 400 0 rotation 1 0 0 1.5707963 children Shape {{
            appearance Appearance {{ material Material {{ diffuseColor 1 1 1 }} }}
            geometry ElevationGrid {{ creaseAngle 0.5 xDimension 401 zDimension 401 height [ {} ] }} }} }}",
        grid(401, height)
    ))
}

fn assert_is_ridge(picture: &Snapshot) {
    for (x, y) in (0..400 * 400).map(|n| (n % 400, n / 400)) {
        assert!(
            at(picture, x, y)[0].abs_diff(if x < 200 { 255 } else { 128 }) <= 1,
            "at {x} {y}"
        );
    }
}

fn a_large_smooth_mesh_keeps_its_crease() {
    assert_is_ridge(&Renderer::new().unwrap().snapshot(&mut ridge()).unwrap());
}

fn a_mesh_is_split_to_fit_the_gpu() {
    let instance =
        wgpu::Instance::new(wgpu::InstanceDescriptor::new_without_display_handle_from_env());
    let adapter = pollster::block_on(instance.request_adapter(&Default::default())).unwrap();
    let required_limits = wgpu::Limits {
        max_buffer_size: 1 << 20,
        ..Default::default()
    };
    let (device, queue) = pollster::block_on(adapter.request_device(&wgpu::DeviceDescriptor {
        required_limits,
        ..Default::default()
    }))
    .unwrap();
    let mut renderer = Renderer::with_device(device, queue);
    assert_is_ridge(&renderer.snapshot(&mut ridge()).unwrap());
    assert!(renderer.workload().draw_calls > 4);
}
