//! The writer of VRML97. It lowers what X3D added, and prints with the Classic printer. The Classic reader reads it.

mod lowering;

use super::classic::{self, Dialect};
use crate::format::outline::{File, Lowering, Writer};
use crate::scene::Encoding;

/// The writer of VRML97.
pub struct Vrml97Writer;

impl Writer for Vrml97Writer {
    fn encoding(&self) -> Encoding {
        Encoding::Vrml97
    }

    fn print(&self, mut file: File) -> String {
        if let Some(unit) = file.head.as_ref().and_then(|head| head.length_unit) {
            file.items = lowering::in_metres(file.items, unit);
        }
        classic::print(&file, Dialect::Vrml97)
    }

    fn lowering(&self) -> Option<&dyn Lowering> {
        Some(&lowering::ToVrml97)
    }
}
