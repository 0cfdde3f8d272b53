//! Traces an active sonar's lobe through the sea, and shows or saves it.
//!
//! `cargo run --release --example sonar_lobe -- --help`

mod beams;
mod rays;
mod scenes;

use std::path::PathBuf;

use beams::{Lobe, Target};
use clap::Parser;
use glam::DVec3;
use rays::Sea;
use scenes::ColorMap;
use vantage::{Browser, Options, Result};

#[derive(Parser)]
struct Arguments {
    #[command(flatten)]
    lobe: Lobe,
    #[arg(long, default_value = "heat")]
    colors: ColorMap,
    /// Show the pulse travelling, in place of the whole beams
    #[arg(long)]
    dynamic: bool,
    /// Save as .x3d, .x3dv or .wrl, and open no window
    #[arg(short, long)]
    output: Option<PathBuf>,
}

fn main() -> Result<()> {
    let Arguments {
        lobe,
        colors,
        dynamic,
        output,
    } = Arguments::parse();
    // Warm water over cold, on a bottom that falls away ahead.
    let profile = vec![
        (0.0, 1520.0),
        (40.0, 1522.0),
        (160.0, 1490.0),
        (600.0, 1497.0),
    ];
    let sea = Sea {
        profile,
        depth: 250.0,
        slope: 0.08,
        surface_loss: 3.0,
        bottom_loss: 8.0,
    };
    let targets = [Target {
        position: DVec3::new(60.0, -180.0, -900.0),
        radius: 25.0,
        strength: 15.0,
    }];
    let began = std::time::Instant::now();
    let fan = lobe.trace(&sea);
    let detections = fan.detect(&targets);
    println!(
        "traced {} beams in {:.0?}",
        lobe.columns * lobe.rows,
        began.elapsed()
    );
    detections.iter().take(10).for_each(|found| {
        println!(
            "echo after {:.3} s at {:.0} dB",
            found.echo_time, found.level
        )
    });

    let mut browser = Browser::new(Options::default());
    let mut scene = browser.new_scene("Immersive", &[])?;
    let mut roots = scenes::surroundings(&mut scene, &sea, &targets, &detections)?;
    roots.extend(if dynamic {
        scenes::pulse(&mut scene, &fan, colors)?
    } else {
        scenes::beams(&mut scene, &fan, colors)?
    });
    scene.set_roots(&roots)?;
    if let Some(path) = output {
        return scene
            .save(path)
            .map(|changes| changes.iter().for_each(|change| eprintln!("{change}")));
    }
    browser.replace_world(scene)?;
    vantage::run_window(browser, |_| false)
}
