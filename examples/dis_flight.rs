//! Flies three aircraft on the loopback address, for another Vantage to show:
//!
//! ```sh
//! cargo run --example dis_flight &
//! vantage --allow-network assets/airfield.x3dv
//! ```

use std::f64::consts::FRAC_PI_2;
use std::time::{Duration, SystemTime};

use vantage::{Browser, Network, Options, Result};

fn main() -> Result<()> {
    let mut options = Options::default();
    options.network = Network::Allowed;
    let mut browser = Browser::new(options);
    let aircraft = |id: u32| {
        format!(
            "EspduTransform {{ networkMode \"networkWriter\" port 3000 entityID {id} entityKind 1 entityDomain 2 deadReckoning 5 writeInterval 0.2 }}"
        )
    };
    browser.replace_world(browser.parse_scene(&(1..=3).map(aircraft).collect::<String>())?)?;
    loop {
        let (now, mut scene) = (
            SystemTime::UNIX_EPOCH
                .elapsed()
                .unwrap_or_default()
                .as_secs_f64(),
            browser.scene(),
        );
        for (node, radius) in scene.roots().iter().zip([30.0, 45.0, 60.0]) {
            let (speed, angle) = (15.0, (now * 15.0 / radius) % std::f64::consts::TAU);
            let (sine, cosine) = angle.sin_cos();
            scene.set(
                node,
                "translation",
                [radius * cosine, radius / 3.0, -radius * sine],
            )?;
            scene.set(node, "rotation", [0.0, 1.0, 0.0, angle + FRAC_PI_2])?;
            scene.set(
                node,
                "linearVelocity",
                [-sine, 0.0, -cosine].map(|part| part * speed),
            )?;
            scene.set(
                node,
                "linearAcceleration",
                [-cosine, 0.0, sine].map(|part| part * speed * speed / radius),
            )?;
        }
        browser.frame(now);
        std::thread::sleep(Duration::from_millis(50));
    }
}
