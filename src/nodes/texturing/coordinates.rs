//! Where a texture lies on a surface.

use glam::Affine2;

use crate::geometry::Generator;
use crate::nodes::prelude::*;

node! {
    /// The texture coordinates of a geometry node's vertices (VRML97 6.48).
    TextureCoordinate, container("texCoord"), changes(Mesh) {
        InOut mapping: SFString;
        InOut point: MFVec2f;
    }
}

node! {
    /// A rule that computes texture coordinates.
    TextureCoordinateGenerator, container("texCoord"), changes(Mesh) {
        InOut mapping: SFString;
        InOut mode: SFString = r#""SPHERE""#;
        InOut parameter: MFFloat;
    }
}

node! {
    /// Transforms texture coordinates by -C × S × R × C × T (VRML97 6.49).
    TextureTransform, container("textureTransform"), changes(Surface) {
        InOut rotation: SFFloat, angle();
        InOut center: SFVec2f;
        InOut mapping: SFString;
        InOut scale: SFVec2f = "1 1";
        InOut translation: SFVec2f;
    }
}

impl Node for TextureCoordinate {
    fn role(&self) -> Role<'_> {
        Role::TexCoords(&self.mapping, &self.point)
    }
}

impl Node for TextureCoordinateGenerator {
    fn role(&self) -> Role<'_> {
        Role::TexGenerator(&self.mapping, Generator::new(&self.mode, &self.parameter))
    }
}

impl Node for TextureTransform {
    fn role(&self) -> Role<'_> {
        let transform = Affine2::from_translation(-self.center)
            * Affine2::from_scale(self.scale)
            * Affine2::from_angle(self.rotation)
            * Affine2::from_translation(self.center + self.translation);
        Role::TextureTransform(&self.mapping, transform)
    }
}
