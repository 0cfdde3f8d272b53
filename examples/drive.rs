//! Clicks on a door with no window, and watches it swing: `cargo run --example drive`

use vantage::{Browser, Button, Input, Options, Result};

const WORLD: &str = "
    Viewpoint {}
    DEF Door Transform { children [ DEF Handle TouchSensor {} Shape { geometry Box { size 1 2 0.1 } } ] }
    DEF Clock TimeSensor {}
    DEF Swing OrientationInterpolator { key [ 0 1 ] keyValue [ 0 1 0 0, 0 1 0 1.57 ] }
    ROUTE Handle.touchTime TO Clock.startTime
    ROUTE Clock.fraction_changed TO Swing.set_fraction
    ROUTE Swing.value_changed TO Door.rotation";

fn main() -> Result<()> {
    let mut browser = Browser::new(Options::default());
    browser.replace_world(browser.parse_scene(WORLD)?)?;
    let door = browser.scene().named("Door")?;
    browser.watch(&door, "rotation", |value| {
        if let Ok([.., angle]) = value.to::<[f32; 4]>() {
            println!("the door stands at {:.0}°", angle.to_degrees());
        }
    })?;
    [
        Input::Move(400.0, 300.0),
        Input::Press(Button::Left),
        Input::Release,
    ]
    .into_iter()
    .for_each(|input| browser.input(input));
    (0..=4).for_each(|frame| browser.frame(100.0 + f64::from(frame) / 4.0));
    Ok(())
}
