//! Builds a scene in code and saves it: `cargo run --example build -- stairs.x3d`

use vantage::{Browser, Options, Result};

fn main() -> Result<()> {
    let mut scene = Browser::new(Options::default()).new_scene("Interchange", &[])?;
    let tread = scene
        .parse("DEF Tread Shape { appearance Appearance { material Material {} } geometry Box { size 2 0.1 0.6 } }")?;
    let mut steps = Vec::new();
    for height in (0..24).map(|step| f64::from(step) / 5.0) {
        let step = scene.create("Transform")?;
        scene.set(&step, "translation", [1.2, height, 0.0])?;
        scene.set(&step, "center", [-1.2, 0.0, 0.0])?;
        scene.set(&step, "rotation", [0.0, 1.0, 0.0, height * 1.5])?;
        scene.set(&step, "children", &tread[..])?;
        steps.push(step);
    }
    scene.set_roots(&steps)?;
    scene
        .validate()
        .iter()
        .for_each(|finding| eprintln!("{finding}"));
    scene
        .save(std::env::args().nth(1).unwrap_or("stairs.x3d".into()))
        .map(drop)
}
