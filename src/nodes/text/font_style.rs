//! The FontStyle node.

use crate::nodes::prelude::*;
use crate::text::{Justify, Slant, Typesetting};

node! {
    /// The font, size and layout of a Text (VRML97 6.20).
    FontStyle, container("fontStyle"), changes(Mesh) {
        InOut style: SFString = r#""PLAIN""#;
        InOut family: MFString = r#"["SERIF"]"#;
        InOut horizontal: SFBool = "TRUE";
        InOut justify: MFString = r#"["BEGIN"]"#;
        InOut language: SFString;
        InOut left_to_right: SFBool = "TRUE";
        InOut size: SFFloat = "1.0";
        InOut spacing: SFFloat = "1.0";
        InOut top_to_bottom: SFBool = "TRUE";
    }
}

impl Node for FontStyle {
    fn role(&self) -> Role<'_> {
        let justify = [0, 1].map(|axis| {
            let word = self.justify.get(axis);
            match word.map(|word| word.trim().to_ascii_uppercase()).as_deref() {
                Some("BEGIN") => Justify::Begin,
                Some("MIDDLE") => Justify::Middle,
                Some("END") => Justify::End,
                _ => Justify::First,
            }
        });
        let style = self.style.to_ascii_uppercase();
        Role::FontStyle(Typesetting {
            families: &self.family,
            slant: Slant {
                bold: style.contains("BOLD"),
                italic: style.contains("ITALIC"),
            },
            language: &self.language,
            size: self.size,
            spacing: self.spacing,
            justify,
            horizontal: self.horizontal,
            left_to_right: self.left_to_right,
            top_to_bottom: self.top_to_bottom,
        })
    }
}
