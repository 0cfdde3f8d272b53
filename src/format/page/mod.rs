//! X3D in a web page that was made for X3DOM or X_ITE. Pages are read, and never written.

mod find;

use find::Embedded;
pub use find::is_page;

use super::Unreadable;
use super::builder::Builder;
use super::x3d::xml::{self, Attribute, Element, ElementReader};
use crate::scene::Encoding;

/// Reads the first scene of the page, and nothing around it.
pub fn read(builder: &mut Builder) -> Result<(), Unreadable> {
    builder.is_page = true;
    builder.note_loss(0, "this is a web page, of which only the scene is kept");
    match find::scene(builder.text).ok_or(Unreadable::NotAScene)? {
        Embedded::Scene(at) => xml::read_from(builder, at),
        Embedded::Canvas(markup, at) => inline_of_canvas(builder, markup, at),
    }
}

/// X_ITE's canvas may name a file in place of holding a scene.
fn inline_of_canvas<'a>(
    builder: &mut Builder<'a>,
    markup: &'a str,
    at: usize,
) -> Result<(), Unreadable> {
    let canvas = Element::parse(markup, at, builder);
    let address = canvas
        .attributes
        .into_iter()
        .find(|attribute| matches!(attribute.name, "src" | "url"))
        .ok_or(Unreadable::NotAScene)?;
    let inline = Element {
        name: "Inline",
        at,
        attributes: smallvec::smallvec![Attribute {
            name: "url",
            ..address
        }],
    };
    builder.header.encoding = Encoding::Xml;
    ElementReader::new(builder).root_statement(&inline);
    Ok(())
}
