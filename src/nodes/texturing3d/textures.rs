//! Solid textures.

use crate::nodes::prelude::*;

node! {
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
