//! The scenes. Each turns its camera, so that no picture is like the one before.

use std::f64::consts::TAU;
use std::fmt::Write;
use std::path::{Path, PathBuf};

/// A kind of scene that is generated for timing.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Scene {
    /// One coloured mesh of a million triangles, with no normals.
    Scan,
    /// 20,000 different parts.
    Assembly,
    /// 10,000 spheres.
    Molecule,
    /// 5,000 prototype instances, each with a clock and an interpolator.
    Swarm,
    /// 40,000 uses of three textured buildings, from the street.
    City,
}

/// A linear congruential generator, which gives the same numbers on every run.
struct Rng(u64);

impl Scene {
    pub const ALL: [Self; 5] = [
        Self::Scan,
        Self::Assembly,
        Self::Molecule,
        Self::Swarm,
        Self::City,
    ];

    pub fn write(self, folder: &Path, scale: f64) -> PathBuf {
        let mut rng = Rng(1);
        let times = |count: f64| 0..(count * scale) as u32;
        let text = match self {
            Self::Scan => orbiting_camera("0 14 22", -0.58) + &scan((708.0 * scale.sqrt()) as u32),
            Self::Assembly => times(20e3).fold(orbiting_camera("0 30 130", -0.22), |text, n| {
                text + &part(n, &mut rng)
            }),
            Self::Molecule => times(10e3).fold(orbiting_camera("0 0 130", 0.0), |text, _| {
                text + &atom(&mut rng)
            }),
            Self::Swarm => times(5e3).fold(orbiting_camera("0 0 130", 0.0) + BEE, |text, _| {
                text + &bee(&mut rng)
            }),
            Self::City => {
                orbiting_camera("0 6 0", 0.0) + &city((200.0 * scale.sqrt()) as i32, &mut rng)
            }
        };
        save(folder, &format!("{self:?}-{scale}"), &text)
    }
}

pub fn save(folder: &Path, name: &str, text: &str) -> PathBuf {
    let path = folder.join(format!("{name}.wrl"));
    std::fs::write(&path, format!("#VRML V2.0 utf8\n{text}")).expect("room for the scene");
    path
}

/// 100,000 boxes, all in view.
pub fn crowd() -> String {
    let mut rng = Rng(1);
    let boxed = |_| {
        format!(
            "Transform {{ translation {} children USE Crate }}\n",
            rng.position(30.0)
        )
    };
    let first = "DEF Crate Shape { appearance Appearance { material Material {} } geometry Box { size 0.3 0.3 0.3 } }\n";
    orbiting_camera("0 0 130", 0.0) + first + &(1..100_000).map(boxed).collect::<String>()
}

fn orbiting_camera(eye: &str, tilt: f64) -> String {
    format!(
        "Background {{ skyColor 0.1 0.1 0.15 }}
        DEF Boom Transform {{ children Viewpoint {{ position {eye} orientation 1 0 0 {tilt} }} }}
        DEF Timer TimeSensor {{ loop TRUE cycleInterval 12 }}
        DEF Swing OrientationInterpolator {{ key [ 0 0.333 0.667 1 ] keyValue [ 0 1 0 0, 0 1 0 2.094, 0 1 0 4.189, 0 1 0 0 ] }}
        ROUTE Timer.fraction_changed TO Swing.set_fraction ROUTE Swing.value_changed TO Boom.rotation\n"
    )
}

fn scan(side: u32) -> String {
    let cells =
        |side: u32| (0..side).flat_map(move |row| (0..side).map(move |column| (column, row)));
    let grid_points = || {
        cells(side).map(|cell| <[u32; 2]>::from(cell).map(|step| f64::from(step) / f64::from(side)))
    };
    let mut text = "TouchSensor {} Shape { appearance Appearance { material Material {} }
        geometry IndexedFaceSet { creaseAngle 1 coord Coordinate { point [\n"
        .to_owned();
    for [x, z] in grid_points().map(|position| position.map(|fraction| fraction * 20.0 - 10.0)) {
        _ = writeln!(text, "{x:.4} {:.4} {z:.4},", x.sin() * z.cos());
    }
    text += "] } color Color { color [\n";
    grid_points().for_each(|[red, blue]| _ = writeln!(text, "{red:.4} 0.6000 {blue:.4},"));
    text += "] } coordIndex [\n";
    for first in cells(side - 1).map(|(column, row)| row * side + column) {
        _ = writeln!(
            text,
            "{first},{0},{1},-1,\n{1},{0},{2},-1,",
            first + side,
            first + 1,
            first + side + 1
        );
    }
    text + "] } }"
}

fn part(number: u32, rng: &mut Rng) -> String {
    let radius = rng.between(0.2, 0.7);
    let height = rng.between(0.3, 2.0);
    let corner = |n: u32| {
        let (z, x) = (f64::from(n) / 8.0 * TAU).sin_cos();
        format!(
            "{:.4} {:.4} {:.4}, ",
            radius * x,
            f64::from(n / 8) * height,
            radius * z
        )
    };
    let walls: String = (0..8)
        .map(|n| format!("{n} {} {} {} -1 ", n + 8, (n + 1) % 8 + 8, (n + 1) % 8))
        .collect();
    format!(
        "DEF Part{number} Transform {{ translation {} rotation 1 0 0 {:.3} children Shape {{\n appearance {}\n geometry \
        IndexedFaceSet {{ creaseAngle 0.9 coord Coordinate {{ point [{}] }} coordIndex [{walls}0 1 2 3 4 5 6 7 -1 15 14 13 12 11 10 9 8] }} }} }}\n",
        rng.position(35.0),
        rng.between(0.0, 3.0),
        appearance(rng, ""),
        (0..16).map(corner).collect::<String>(),
    )
}

fn atom(rng: &mut Rng) -> String {
    let position = rng.position(30.0);
    let appearance = appearance(rng, "specularColor 0.5 0.5 0.5");
    let radius = rng.choose(&[0.5, 0.7, 0.9]);
    format!(
        "Transform {{ translation {position} children Shape {{ appearance {appearance} geometry Sphere {{ radius {radius} }} }} }}\n"
    )
}

const BEE: &str = "PROTO Bee [ field MFVec3f tour [] field SFTime lap 1 field SFColor coat 1 1 1 ] {
    DEF Place Transform { children Shape { geometry Box { size 1 1 1 }
        appearance Appearance { material Material { diffuseColor IS coat } } } }
    DEF Timer TimeSensor { loop TRUE cycleInterval IS lap }
    DEF Tour PositionInterpolator { key [ 0 0.5 1 ] keyValue IS tour }
    ROUTE Timer.fraction_changed TO Tour.set_fraction ROUTE Tour.value_changed TO Place.translation }\n";

fn bee(rng: &mut Rng) -> String {
    let hive = rng.position(30.0);
    let flower = rng.position(30.0);
    format!(
        "Bee {{ tour [ {hive}, {flower}, {hive} ] lap {} coat {} }}\n",
        rng.choose(&[4, 5, 6, 8]),
        rng.color()
    )
}

fn city(side: i32, rng: &mut Rng) -> String {
    let design = |(kind, wall): (u32, &str)| {
        format!(
            "DEF Block{kind} Shape {{ geometry Box {{ size 8 {} 8 }} appearance Appearance {{ material Material {{}}
            texture PixelTexture {{ image 2 2 3 {wall} 0x283048 {wall} {wall} }} textureTransform TextureTransform {{ scale 4 8 }} }} }}\n",
            10 + 8 * kind
        )
    };
    let mut text = format!(
        "Switch {{ choice [ {} ] }}\n",
        (0..)
            .zip(["0xB87858", "0x8898B8", "0xA8A898"])
            .map(design)
            .collect::<String>()
    );
    for [x, z] in
        (0..side * side).map(|lot| [lot % side, lot / side].map(|step| 16 * (step - side / 2) + 8))
    {
        let kind = rng.choose(&[0, 1, 2]);
        _ = writeln!(
            text,
            "Transform {{ translation {x} {} {z} children USE Block{kind} }}",
            5 + 4 * kind
        );
    }
    text
}

fn appearance(rng: &mut Rng, more: &str) -> String {
    format!(
        "Appearance {{ material Material {{ diffuseColor {} {more} }} }}",
        rng.color()
    )
}

impl Rng {
    fn between(&mut self, low: f64, high: f64) -> f64 {
        self.0 = self
            .0
            .wrapping_mul(6_364_136_223_846_793_005)
            .wrapping_add(1);
        low + (high - low) * f64::from((self.0 >> 32) as u32) / 2_f64.powi(32)
    }

    fn choose<T: Copy>(&mut self, among: &[T]) -> T {
        among[self.between(0.0, among.len() as f64) as usize]
    }

    fn position(&mut self, half_extent: f64) -> String {
        [(); 3]
            .map(|()| format!("{:.4}", self.between(-half_extent, half_extent)))
            .join(" ")
    }

    fn color(&mut self) -> &'static str {
        self.choose(&[
            "0.9 0.3 0.2",
            "0.3 0.7 0.3",
            "0.2 0.4 0.9",
            "0.8 0.8 0.8",
            "0.9 0.8 0.3",
        ])
    }
}
