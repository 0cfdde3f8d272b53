//! Where a solid texture lies.

use crate::nodes::prelude::*;

node! {
    /// Texture coordinates in three dimensions.
    TextureCoordinate3D, container("texCoord"), only_parsed() {
        InOut mapping: SFString;
        InOut point: MFVec3f;
    }
}

impl Node for TextureCoordinate3D {}

node! {
    /// Homogeneous texture coordinates in three dimensions.
    TextureCoordinate4D, container("texCoord"), only_parsed() {
        InOut mapping: SFString;
        InOut point: MFVec4f;
    }
}

impl Node for TextureCoordinate4D {}

node! {
    /// Translates, rotates and scales texture coordinates in three dimensions.
    TextureTransform3D, container("textureTransform"), only_parsed() {
        InOut center: SFVec3f;
        InOut mapping: SFString;
        InOut rotation: SFRotation;
        InOut scale: SFVec3f = "1 1 1";
        InOut translation: SFVec3f;
    }
}

impl Node for TextureTransform3D {}

node! {
    /// Transforms texture coordinates by a matrix.
    TextureTransformMatrix3D, container("textureTransform"), only_parsed() {
        InOut mapping: SFString;
        InOut matrix: SFMatrix4f;
    }
}

impl Node for TextureTransformMatrix3D {}
