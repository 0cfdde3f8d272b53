//! The library, as a program uses it.

use std::sync::mpsc::channel;

use vantage::{Bindable, Browser, Code, Encoding, Error, Input, Node, Options, Skip, Step};

use crate::support::Sandbox;

crate::trials! {
    a_handle_outlives_its_world, misuse_is_an_error, a_batch_is_one_cascade, observers_hear_events_in_order, statements_can_be_edited,
    a_scene_built_in_code_is_validated, picks_give_the_path, parts_can_be_skipped, dropped_nodes_are_reclaimed, viewpoints_step_by_layer,
    it_draws_into_a_callers_texture,
}

fn running(text: &str) -> Browser {
    running_with(text, Options::default())
}

fn running_with(text: &str, options: Options) -> Browser {
    let mut browser = Browser::new(options);
    browser
        .replace_world(browser.parse_scene(text).unwrap())
        .unwrap();
    browser.wait(0.0);
    browser
}

fn a_handle_outlives_its_world() {
    let mut browser =
        running("DEF Door Transform { translation 1 2 3 children Shape { geometry Box {} } }");
    let (door, loose) = (
        browser.scene().named("Door").unwrap(),
        browser.scene().create("Sphere").unwrap(),
    );
    (0..2000).for_each(|_| _ = browser.scene().create("Group"));
    browser.frame(1.0);
    assert_eq!(
        (
            browser.summary().nodes,
            browser.scene().get(&loose, "radius")
        ),
        (4, Ok(1.0))
    );
    browser
        .replace_world(browser.parse_scene("").unwrap())
        .unwrap();
    let mut scene = browser.scene();
    scene.set(&door, "scale", [2.0; 3]).unwrap();
    assert!(matches!(
        scene.set_roots(std::slice::from_ref(&door)),
        Err(Error::Misuse(_))
    ));
    let copy = scene.copy(&door).unwrap();
    scene.set_roots(&[copy]).unwrap();
    browser.frame(2.0);
    assert_eq!(
        browser
            .pick_ray([1.0, 2.0, 9.0], [0.0, 0.0, -1.0])
            .unwrap()
            .distance,
        4.0
    );
}

fn misuse_is_an_error() {
    let (mut browser, mut other) = (
        running("DEF Clock TimeSensor {} DEF Stand Transform {}"),
        running("DEF Stranger Group {}"),
    );
    let (stranger, mut scene) = (other.scene().named("Stranger").unwrap(), browser.scene());
    let [clock, stand] = ["Clock", "Stand"].map(|name| scene.named(name).unwrap());
    assert!(
        matches!(scene.create("Sphre"), Err(Error::Name(message)) if message.contains("`Sphere`"))
    );
    assert!(matches!(
        scene.set(&clock, "isActive", true),
        Err(Error::Misuse(_))
    ));
    assert!(matches!(
        scene.set(&stand, "translation", [1.0, 2.0]),
        Err(Error::Value(_))
    ));
    assert!(matches!(
        scene.set(&stand, "children", &stranger),
        Err(Error::Misuse(_))
    ));
    assert!(matches!(
        scene.get::<String>(&stand, "scale"),
        Err(Error::Value(_))
    ));
    assert!(
        scene.add_route(&clock, "time", &stand, "scale").is_err()
            && scene.type_name(&stranger).is_err()
    );
    scene.set(&stand, "children", &stand).unwrap();
    assert_eq!(browser.diagnostics()[0].code, Code::Recursion);
    assert!(browser.replace_world(other.scene()).is_err());
}

fn a_batch_is_one_cascade() {
    let mut browser =
        running("DEF A Transform {} DEF B Transform {} ROUTE A.translation TO B.translation");
    let ([a, b], (sender, heard)) = (
        ["A", "B"].map(|name| browser.scene().named(name).unwrap()),
        channel(),
    );
    let observer = browser
        .watch(&b, "translation_changed", move |value| {
            sender.send(value.to::<[f32; 3]>().unwrap()[0]).unwrap()
        })
        .unwrap();
    let mut scene = browser.scene();
    [1.0, 2.0]
        .into_iter()
        .for_each(|x| scene.set(&a, "translation", [x, 0.0, 0.0]).unwrap());
    scene.batch(|scene| {
        scene.set_text(&a, "translation", "3 0 0").unwrap();
        assert_eq!(scene.get(&b, "translation"), Ok([2.0, 0.0, 0.0]));
    });
    browser.forget(observer);
    browser
        .scene()
        .set_text(&a, "translation", "4 0 0")
        .unwrap();
    assert_eq!(heard.try_iter().collect::<Vec<_>>(), [1.0, 2.0, 3.0]);
}

fn observers_hear_events_in_order() {
    let (mut browser, sandbox, (sender, heard)) = (running(""), Sandbox::new(), channel());
    browser.observe(move |event| {
        sender
            .send(format!("{event:?}").split('(').next().unwrap().to_owned())
            .unwrap()
    });
    browser
        .open(sandbox.scene("a.x3dv", "Blob {}").path("a.x3dv"))
        .unwrap();
    browser.input(Input::Release);
    browser.frame(1.0);
    browser.load(sandbox.path("none.x3d")).unwrap();
    browser.wait(1.0);
    assert_eq!(
        heard.try_iter().collect::<Vec<_>>(),
        [
            "Shutdown",
            "Initialized",
            "Diagnostic",
            "Input",
            "Diagnostic",
            "Failed"
        ]
    );
    assert!(browser.url().unwrap().ends_with("a.x3dv"));
}

fn statements_can_be_edited() {
    let (mut browser, sandbox) = (running(""), Sandbox::new());
    sandbox.scene(
        "part.x3dv",
        "DEF Inner Transform { scale 5 5 5 } EXPORT Inner AS Lid",
    );
    let text = "#X3D V3.3 utf8\nPROFILE Immersive UNIT length mm 0.001 META \"a\" \"b\" PROTO P [] { Group {} } DEF Part Inline { url \"part.x3dv\" } HAnimJoint { name \"knee\" }";
    let mut scene = browser
        .scene_from_reader(text.as_bytes(), sandbox.path("main.x3dv"))
        .unwrap();
    assert_eq!(
        (
            scene.version(),
            scene.encoding(),
            scene.units().0,
            scene.find_by_name_field("knee").len()
        ),
        ("3.3".into(), Encoding::Classic, 0.001, 1)
    );
    let (part, added) = (
        scene.named("Part").unwrap(),
        scene.parse("<Group><TimeSensor DEF='T'/></Group>").unwrap(),
    );
    let clock = scene.named("T").unwrap();
    assert_eq!(scene.parents(&clock).unwrap(), added);
    scene.set_roots(&[part.clone(), added[0].clone()]).unwrap();
    scene.set_import("Cover", &part, "Lid").unwrap();
    scene.set_export("Time", Some(&clock)).unwrap();
    scene
        .add_route(&clock, "isActive", &part, "visible")
        .unwrap();
    scene.set_metadata("a", Some("c"));
    scene.remove_prototype("P").unwrap();
    let written = scene.to_text(Encoding::Classic);
    for line in [
        "IMPORT Part.Lid AS Cover",
        "EXPORT T AS Time",
        "ROUTE T.isActive TO Part.visible",
        "META \"a\" \"c\"",
    ] {
        assert!(
            written.contains(line) && !written.contains("PROTO"),
            "{written}"
        );
    }
    scene
        .remove_route(&clock, "isActive", &part, "visible")
        .unwrap();
    assert_eq!(
        (
            scene.routes().len(),
            scene.imports().len(),
            scene.exports().len()
        ),
        (0, 1, 1)
    );
    browser.replace_world(scene).unwrap();
    browser.wait(1.0);
    assert_eq!(browser.get("Cover", "scale").unwrap(), "5 5 5");
}

fn a_scene_built_in_code_is_validated() {
    let mut scene = running("").new_scene("Interchange", &[]).unwrap();
    let [shape, ball, light] =
        ["Shape", "Sphere", "SpotLight"].map(|name| scene.create(name).unwrap());
    scene.set(&ball, "radius", -1).unwrap();
    scene.set(&shape, "geometry", &light).unwrap();
    let mut codes: Vec<_> = scene
        .validate()
        .iter()
        .map(|found| found.code.name())
        .collect();
    codes.sort_unstable();
    assert_eq!(codes, ["beyond-profile", "misplaced-node", "out-of-range"]);
}

fn picks_give_the_path() {
    let mut browser = running(
        "Viewpoint {} DEF Stand Transform { translation 0 0 1 children DEF Crate Shape { geometry Box {} } }",
    );
    let (picked, path) = (
        browser.pick(400.0, 300.0).unwrap(),
        ["Stand", "Crate"].map(|name| browser.scene().named(name).unwrap()),
    );
    assert_eq!(
        (
            picked.normal,
            picked.tex_coord,
            &picked.path[..],
            &picked.shape
        ),
        ([0.0, 0.0, 1.0], [0.5, 0.5], &path[..], &path[1])
    );
    assert!((picked.distance - 8.0).abs() < 1e-9);
}

fn parts_can_be_skipped() {
    let text = "Fog {} Background {} Viewpoint {} Inline { url \"none.x3d\" } DEF Clock TimeSensor { loop TRUE cycleInterval 4 }
        DEF S Script { outputOnly SFBool ran url \"ecmascript: function initialize() { ran = true; }\" }";
    let mut options = Options::default();
    options.skip = vec![
        Skip::Fog,
        Skip::Viewpoints,
        Skip::External,
        Skip::Behaviours,
    ];
    let mut browser = running_with(text, options);
    browser.frame(1.0);
    assert_eq!(
        [Bindable::Fog, Bindable::Viewpoint, Bindable::Background]
            .map(|kind| browser.bound(kind).is_some()),
        [false, false, true]
    );
    assert_eq!(
        (
            browser.get("Clock", "fraction_changed").unwrap(),
            browser.get("S", "ran").unwrap(),
            browser.diagnostics()
        ),
        ("0".into(), "FALSE".into(), &[][..])
    );
    let run = Sandbox::new()
        .scene("a.x3dv", "Group {}")
        .run("check --vrml97-only a.x3dv");
    assert!(
        run.status == 1 && run.err.contains("no VRML97 file"),
        "{run:?}"
    );
}

fn dropped_nodes_are_reclaimed() {
    let mut browser = running(
        "DEF Home Group {} DEF S Script { initializeOnly SFNode home USE Home outputOnly SFFloat size url \"ecmascript:
           var kept = new SFNode('Sphere { radius 7 }');
           function prepareEvents() { home.children = Browser.createVrmlFromString('Shape { geometry Box {} }'); size = kept.radius; }\" }",
    );
    (1..1000).for_each(|frame| browser.frame(frame.into()));
    assert!(
        browser.summary().nodes < 600 && browser.diagnostics().is_empty(),
        "{:?}",
        browser.summary()
    );
    assert_eq!(
        (browser.get("S", "size").unwrap(), browser.summary().shapes),
        ("7".into(), 1)
    );
}

fn viewpoints_step_by_layer() {
    let mut browser = running(
        "DEF A Viewpoint {} DEF B Viewpoint {} LayerSet { order [ 0 1 ] layers Layer { children [ Viewpoint {} DEF D Viewpoint {} ] } }",
    );
    browser.step_viewpoint(Step::Last, Some(1));
    let named =
        |browser: &mut Browser, name: &str| -> Option<Node> { browser.scene().named(name).ok() };
    assert_eq!(
        (
            browser.get("D", "isBound").unwrap(),
            browser.bound(Bindable::Viewpoint)
        ),
        ("TRUE".into(), named(&mut browser, "A"))
    );
    browser.step_viewpoint(Step::Next, None);
    assert_eq!(browser.bound(Bindable::Viewpoint), named(&mut browser, "B"));
}

fn it_draws_into_a_callers_texture() {
    use vantage::wgpu;
    let instance =
        wgpu::Instance::new(wgpu::InstanceDescriptor::new_without_display_handle_from_env());
    let (device, queue) = pollster::block_on(
        pollster::block_on(instance.request_adapter(&Default::default()))
            .unwrap()
            .request_device(&Default::default()),
    )
    .unwrap();
    let (mut browser, mut renderer) = (
        running("Background { skyColor 0.2 0.4 0.6 }"),
        vantage::Renderer::with_device(device.clone(), queue.clone()),
    );
    let size = wgpu::Extent3d {
        width: 64,
        height: 1,
        depth_or_array_layers: 1,
    };
    let (format, usage) = (
        wgpu::TextureFormat::Bgra8UnormSrgb,
        wgpu::TextureUsages::RENDER_ATTACHMENT | wgpu::TextureUsages::COPY_SRC,
    );
    let texture = device.create_texture(&wgpu::TextureDescriptor {
        label: None,
        size,
        mip_level_count: 1,
        sample_count: 1,
        dimension: wgpu::TextureDimension::D2,
        format,
        usage,
        view_formats: &[],
    });
    renderer.draw_into(&mut browser, &texture).unwrap();
    let usage = wgpu::BufferUsages::COPY_DST | wgpu::BufferUsages::MAP_READ;
    let (buffer, mut encoder) = (
        device.create_buffer(&wgpu::BufferDescriptor {
            label: None,
            size: 256,
            usage,
            mapped_at_creation: false,
        }),
        device.create_command_encoder(&Default::default()),
    );
    encoder.copy_texture_to_buffer(
        texture.as_image_copy(),
        wgpu::TexelCopyBufferInfo {
            buffer: &buffer,
            layout: Default::default(),
        },
        size,
    );
    queue.submit([encoder.finish()]);
    buffer.map_async(wgpu::MapMode::Read, .., |_| {});
    device.poll(wgpu::PollType::wait_indefinitely()).unwrap();
    assert_eq!(
        buffer.get_mapped_range(..4).unwrap()[..],
        [153, 102, 51, 255]
    );
}
