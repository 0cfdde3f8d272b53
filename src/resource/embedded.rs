//! The welcome worlds, which are part of the binary.

use url::Url;

pub const SCHEME: &str = "vantage";
/// The address of the world that opens when no other is asked for.
pub const WELCOME: &str = "vantage:/hall.x3dv";

macro_rules! files {
    ($($name:literal)*) => {
        [$((concat!("/", $name), include_bytes!(concat!("../../assets/welcome/", $name)).as_slice())),*]
    };
}

pub fn find(url: &Url) -> Option<&'static [u8]> {
    let files =
        files!("hall.x3dv" "exhibit.x3dv" "landscape.x3dv" "island.x3dv" "parts.x3dv" "chimes.wav");
    files
        .into_iter()
        .find(|(path, _)| *path == url.path())
        .map(|(_, bytes)| bytes)
}
