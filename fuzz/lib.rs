//! What the targets for scene files share.

use vantage::{Browser, Encoding, Network, Options, Skip};

const ENCODINGS: [Encoding; 4] = [
    Encoding::Xml,
    Encoding::Classic,
    Encoding::Json,
    Encoding::Vrml97,
];

/// Reads, checks, writes and runs a file, with small limits and no way out of the process.
pub fn exercise(start: &str, bytes: &[u8]) {
    let mut options = Options::default();
    options.network = Network::Offline;
    options.skip = vec![Skip::External, Skip::Scripts];
    options.limits.nodes = 5000;
    options.limits.vertices = 20_000;
    options.limits.depth = 100;
    options.limits.bytes = 1 << 20;
    let mut browser = Browser::new(options);
    if let Ok(scene) = browser.scene_from_reader(&[start.as_bytes(), bytes].concat()[..], "a") {
        scene.validate();
        scene.to_text(ENCODINGS[bytes.len() % ENCODINGS.len()]);
        browser.replace_world(scene).expect("the scene is its own");
        [0.0, 0.5].into_iter().for_each(|time| browser.frame(time));
    }
}
