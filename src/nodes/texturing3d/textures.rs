//! Solid textures.

use crate::nodes::prelude::*;

node! {
    /// A solid texture that is stacked from flat ones.
    ComposedTexture3D, container("texture"), only_parsed() {
        InOut description: SFString;
        Init repeat_r: SFBool;
        Init repeat_s: SFBool;
        Init repeat_t: SFBool;
        InOut texture: MFNode;
        Init texture_properties: SFNode;
    }
}

impl Node for ComposedTexture3D {}

node! {
    /// A solid texture from a file.
    ImageTexture3D, container("texture"), only_parsed() {
        ..url_object: UrlObject;
        InOut description: SFString;
        Init repeat_r: SFBool;
        Init repeat_s: SFBool;
        Init repeat_t: SFBool;
        Init texture_properties: SFNode;
    }
}

impl Node for ImageTexture3D {}

node! {
    /// A solid texture whose voxels are written in the scene.
    PixelTexture3D, container("texture"), only_parsed() {
        InOut description: SFString;
        InOut image: MFInt32 = "[0 0 0 0]";
        Init repeat_r: SFBool;
        Init repeat_s: SFBool;
        Init repeat_t: SFBool;
        Init texture_properties: SFNode;
    }
}

impl Node for PixelTexture3D {}
