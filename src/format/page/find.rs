//! Finds the scene in a web page made for X3DOM or X_ITE.

/// The element of a page that shows a scene, with the offset of its start tag.
pub enum Embedded<'a> {
    Scene(usize),
    /// The start tag of X_ITE's canvas has the address of a file.
    Canvas(&'a str, usize),
}

pub fn is_page(text: &str) -> bool {
    tags(text).next().is_some_and(|(_, name)| {
        !["X3D", "Scene"]
            .iter()
            .any(|root| name.eq_ignore_ascii_case(root))
    })
}

pub fn scene(text: &str) -> Option<Embedded<'_>> {
    let named = |names: &[&str]| {
        tags(text)
            .find(|(_, name)| names.iter().any(|known| name.eq_ignore_ascii_case(known)))
            .map(|(at, _)| at)
    };
    named(&["x3d"]).map(Embedded::Scene).or_else(|| {
        let at = named(&["x3d-canvas", "x3dcanvas"])?;
        Some(Embedded::Canvas(&text[at..=at + text[at..].find('>')?], at))
    })
}

/// Gives the start tags, but none within a comment, a script or a style sheet.
fn tags(text: &str) -> impl Iterator<Item = (usize, &str)> {
    let mut done = 0;
    std::iter::from_fn(move || {
        loop {
            let at = done + text[done..].find('<')?;
            let rest = &text[at + 1..];
            let name = &rest[..rest
                .find(|c: char| !(c.is_alphanumeric() || c == '-' || c == ':'))
                .unwrap_or(rest.len())];
            let is_raw = ["script", "style"]
                .iter()
                .any(|raw| name.eq_ignore_ascii_case(raw));
            let is_empty = || {
                rest.split_once('>')
                    .is_some_and(|(tag, _)| tag.ends_with('/'))
            };
            let skipped = if rest.starts_with("!--") {
                rest.find("-->")?
            } else if is_raw && !is_empty() {
                rest.find(&format!("</{name}"))?
            } else {
                0
            };
            done = at + 1 + skipped;
            if !name.is_empty() {
                return Some((at, name));
            }
        }
    })
}
