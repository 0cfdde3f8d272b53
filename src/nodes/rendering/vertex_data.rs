//! The nodes that hold points, colours and normals.

use crate::geometry::{Colors, Points};
use crate::nodes::prelude::*;

node! {
    /// The points of a geometry node (VRML97 6.12).
    Coordinate, container("coord"), changes(Mesh) {
        InOut point: MFVec3f;
    }
}

node! {
    /// The points of a geometry node, in double precision.
    CoordinateDouble, container("coord"), changes(Mesh) {
        InOut point: MFVec3d;
    }
}

node! {
    /// The colours of a geometry node's vertices or faces (VRML97 6.9).
    Color, container("color"), changes(Mesh) {
        InOut color: MFColor;
    }
}

node! {
    /// The colours of a geometry node's vertices or faces, with alpha.
    ColorRGBA, container("color"), changes(Mesh) {
        InOut color: MFColorRGBA;
    }
}

node! {
    /// The normals of a geometry node's vertices or faces.
    Normal, container("normal"), changes(Mesh) {
        InOut vector: MFVec3f;
    }
}

impl Node for Coordinate {
    fn role(&self) -> Role<'_> {
        Role::Points(Points::Single(&self.point))
    }
}

impl Node for CoordinateDouble {
    fn role(&self) -> Role<'_> {
        Role::Points(Points::Double(&self.point))
    }
}

impl Node for Color {
    fn role(&self) -> Role<'_> {
        Role::Colors(Colors::Rgb(&self.color))
    }
}

impl Node for ColorRGBA {
    fn role(&self) -> Role<'_> {
        Role::Colors(Colors::Rgba(&self.color))
    }
}

impl Node for Normal {
    fn role(&self) -> Role<'_> {
        Role::Normals(&self.vector)
    }
}
