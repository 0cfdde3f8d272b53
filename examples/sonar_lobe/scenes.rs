//! The lobe as nodes, all of them VRML97's.

use glam::DVec3;
use vantage::{Node, Result, Scene, Value};

use crate::beams::{Detection, Fan, Target};
use crate::rays::Sea;

#[derive(Clone, Copy, clap::ValueEnum)]
pub enum ColorMap {
    Heat,
    Rainbow,
    Grey,
}

impl ColorMap {
    /// From a loss of 80 dB to one of 35.
    fn of_loss(self, loss: f64) -> [f64; 3] {
        let strength = ((80.0 - loss) / 45.0).clamp(0.0, 1.0);
        let color = match self {
            Self::Heat => [0.0, 1.0, 2.0].map(|start| 3.0 * strength - start),
            Self::Rainbow => [3.0, 2.0, 1.0].map(|peak| 1.5 - (4.0 * strength - peak).abs()),
            Self::Grey => [strength; 3],
        };
        color.map(|part| part.clamp(0.0, 1.0))
    }
}

/// Each beam's top and right side, along its whole way.
pub fn beams(scene: &mut Scene, fan: &Fan, map: ColorMap) -> Result<Vec<Node>> {
    let (samples, stride) = (
        fan.samples(),
        (fan.rays.len() * fan.samples()).div_ceil(100_000),
    );
    let (mut index, mut colors) = (Vec::new(), Vec::new());
    for (beam, sample) in fan.beams().flat_map(|beam| {
        (stride..samples)
            .step_by(stride)
            .map(move |sample| (beam, sample))
    }) {
        for (a, b) in [(beam[1], beam[2]), (beam[2], beam[3])] {
            index.extend(
                [(a, stride), (b, stride), (b, 0), (a, 0)]
                    .map(|(ray, back)| (ray * samples + sample - back) as i32)
                    .into_iter()
                    .chain([-1]),
            );
            colors.push(map.of_loss(fan.transmission_loss(beam, sample)));
        }
    }
    let points = fan
        .rays
        .iter()
        .flatten()
        .map(|sample| sample.position.to_array())
        .collect();
    Ok(vec![faces(scene, points, index, colors)?.0])
}

/// The front and the back of the pulse, moved and coloured by interpolators.
pub fn pulse(scene: &mut Scene, fan: &Fan, map: ColorMap) -> Result<Vec<Node>> {
    let (length, count) = (
        (fan.lobe.pulse / fan.lobe.step).round() as usize,
        fan.rays.len(),
    );
    let keys: Vec<_> = (0..fan.samples())
        .step_by(fan.samples().div_ceil(70))
        .collect();
    let front = |sample: usize| {
        fan.rays
            .iter()
            .map(move |ray| ray[sample].position.to_array())
    };
    let way: Vec<_> = keys
        .iter()
        .flat_map(|&sample| front(sample).chain(front(sample.saturating_sub(length))))
        .collect();
    let index = [0, count].into_iter().flat_map(|first| {
        fan.beams()
            .flat_map(move |beam| beam.map(|ray| (first + ray) as i32).into_iter().chain([-1]))
    });
    let (shape, points) = faces(
        scene,
        way[..2 * count].to_vec(),
        index.collect(),
        Vec::new(),
    )?;
    let mean_loss = |&sample: &usize| {
        fan.beams()
            .map(|beam| fan.transmission_loss(beam, sample))
            .sum::<f64>()
            / fan.beams().count() as f64
    };
    let fractions: Vec<_> = keys
        .iter()
        .map(|&sample| sample as f64 / fan.samples() as f64)
        .collect();
    let clock = node(
        scene,
        "TimeSensor",
        [
            ("loop", true.into()),
            ("cycleInterval", (4.0 * fan.lobe.end).into()),
        ],
    )?;
    let mover = node(
        scene,
        "CoordinateInterpolator",
        [("key", fractions.clone().into()), ("keyValue", way.into())],
    )?;
    let colors: Vec<_> = keys
        .iter()
        .map(|sample| map.of_loss(mean_loss(sample)))
        .collect();
    let fader = node(
        scene,
        "ColorInterpolator",
        [("key", fractions.into()), ("keyValue", colors.into())],
    )?;
    let material = scene.get(&scene.get(&shape, "appearance")?, "material")?;
    for (interpolator, target, field) in [
        (&mover, &points, "point"),
        (&fader, &material, "emissiveColor"),
    ] {
        scene.add_route(&clock, "fraction_changed", interpolator, "set_fraction")?;
        scene.add_route(interpolator, "value_changed", target, field)?;
    }
    Ok(vec![shape, clock, mover, fader])
}

/// The view, the bottom, the targets, and a green mark for each detection.
pub fn surroundings(
    scene: &mut Scene,
    sea: &Sea,
    targets: &[Target],
    detections: &[Detection],
) -> Result<Vec<Node>> {
    let mut roots = scene.parse("Background { skyColor 0.02 0.07 0.14 } Viewpoint { description \"Side\" position 1700 350 -1000 orientation -0.147 0.978 0.147 1.593 }")?;
    let corners = [
        (-600.0, 100.0),
        (600.0, 100.0),
        (600.0, -2300.0),
        (-600.0, -2300.0),
    ]
    .map(|(x, z)| [x, sea.bottom_at(z), z]);
    roots.push(
        faces(
            scene,
            corners.into(),
            vec![0, 1, 2, 3],
            vec![[0.9, 0.8, 0.5]],
        )?
        .0,
    );
    for Target {
        position, radius, ..
    } in targets
    {
        roots.push(ball(scene, *position, *radius, [0.5, 0.5, 0.6])?);
    }
    for detection in detections {
        let (mark, title) = (
            ball(scene, detection.position, 10.0, [0.1, 1.0, 0.3])?,
            format!(
                "echo after {:.3} s at {:.0} dB",
                detection.echo_time, detection.level
            ),
        );
        roots.extend([mark, node(scene, "WorldInfo", [("info", title.into())])?]);
    }
    Ok(roots)
}

fn node<const N: usize>(
    scene: &mut Scene,
    type_name: &str,
    fields: [(&str, Value); N],
) -> Result<Node> {
    let node = scene.create(type_name)?;
    fields
        .into_iter()
        .try_for_each(|(field, value)| scene.set(&node, field, value))?;
    Ok(node)
}

fn shape(scene: &mut Scene, geometry: Node, glow: [f64; 3], transparency: f64) -> Result<Node> {
    let material = node(
        scene,
        "Material",
        [
            ("emissiveColor", glow.into()),
            ("diffuseColor", [0.2; 3].into()),
            ("transparency", transparency.into()),
        ],
    )?;
    let appearance = node(scene, "Appearance", [("material", material.into())])?;
    node(
        scene,
        "Shape",
        [
            ("appearance", appearance.into()),
            ("geometry", geometry.into()),
        ],
    )
}

fn ball(scene: &mut Scene, position: DVec3, radius: f64, color: [f64; 3]) -> Result<Node> {
    let sphere = node(scene, "Sphere", [("radius", radius.into())])?;
    let shape = shape(scene, sphere, color, 0.0)?;
    node(
        scene,
        "Transform",
        [
            ("translation", position.to_array().into()),
            ("children", shape.into()),
        ],
    )
}

/// Gives the Shape and its Coordinate.
fn faces(
    scene: &mut Scene,
    points: Vec<[f64; 3]>,
    index: Vec<i32>,
    colors: Vec<[f64; 3]>,
) -> Result<(Node, Node)> {
    let (points, colors) = (
        node(scene, "Coordinate", [("point", points.into())])?,
        node(scene, "Color", [("color", colors.into())])?,
    );
    let fields = [
        ("coord", (&points).into()),
        ("coordIndex", index.into()),
        ("color", colors.into()),
        ("colorPerVertex", false.into()),
        ("solid", false.into()),
    ];
    let faces = node(scene, "IndexedFaceSet", fields)?;
    Ok((shape(scene, faces, [0.08; 3], 0.6)?, points))
}
