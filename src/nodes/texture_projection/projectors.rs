//! Lights that project a texture.

use crate::nodes::prelude::*;

node! {
    /// Projects a texture from a point.
    TextureProjector, only_parsed() {
        ..source: LightSource;
        Out aspect_ratio: SFFloat;
        InOut description: SFString;
        InOut direction: SFVec3f = "0 0 1";
        InOut far_distance: SFFloat = "-1";
        InOut field_of_view: SFFloat = "0.7854";
        InOut global: SFBool = "TRUE";
        InOut location: SFVec3f;
        InOut near_distance: SFFloat = "-1";
        InOut texture: SFNode;
        InOut up_vector: SFVec3f = "0 1 0";
    }
}

impl Node for TextureProjector {}

node! {
    /// Projects a texture along parallel rays.
    TextureProjectorParallel, only_parsed() {
        ..source: LightSource;
        Out aspect_ratio: SFFloat;
        InOut description: SFString;
        InOut direction: SFVec3f = "0 0 1";
        InOut far_distance: SFFloat = "-1";
        InOut field_of_view: SFVec4f = "-1 -1 1 1";
        InOut global: SFBool = "TRUE";
        InOut location: SFVec3f;
        InOut near_distance: SFFloat = "-1";
        InOut texture: SFNode;
        InOut up_vector: SFVec3f = "0 1 0";
    }
}

impl Node for TextureProjectorParallel {}
