//! Several textures on one surface.

use crate::field::storage::MFString;
use crate::nodes::prelude::*;
use crate::scene::role::{Combine, TextureFunction, TextureMode, TextureSource};

node! {
    /// Several textures, and how each combines with those before it.
    MultiTexture, container("texture"), changes(Surface) {
        InOut alpha: SFFloat = "1";
        InOut color: SFColor = "1 1 1";
        InOut description: SFString;
        InOut function: MFString;
        InOut mode: MFString;
        InOut source: MFString;
        InOut texture: MFNode;
    }
}

node! {
    /// A set of texture coordinates for each texture.
    MultiTextureCoordinate, container("texCoord"), changes(Mesh) {
        InOut tex_coord: MFNode;
    }
}

node! {
    /// A texture transform for each texture.
    MultiTextureTransform, container("textureTransform"), changes(Surface) {
        InOut texture_transform: MFNode;
    }
}

impl Node for MultiTexture {
    fn role(&self) -> Role<'_> {
        let stages = (0..self.texture.len().min(role::MAX_TEXTURE_LAYERS))
            .map(|stage| self.stage(stage))
            .collect();
        Role::MultiTexture(role::MultiTexture {
            textures: &self.texture,
            stages,
            factor: self.color.extend(self.alpha),
        })
    }
}

impl Node for MultiTextureCoordinate {
    fn role(&self) -> Role<'_> {
        Role::Parts(&self.tex_coord)
    }
}

impl Node for MultiTextureTransform {
    fn role(&self) -> Role<'_> {
        Role::Parts(&self.texture_transform)
    }
}

impl MultiTexture {
    fn stage(&self, stage: usize) -> Combine {
        let word = |list: &MFString| {
            list.get(stage)
                .map(|word| word.to_ascii_uppercase())
                .unwrap_or_default()
        };
        let mode = word(&self.mode);
        let (color, alpha) = mode.split_once([',', '/']).unwrap_or((&mode, &mode));
        Combine {
            color: TextureMode::from_name(color),
            alpha: TextureMode::from_name(alpha),
            source: match word(&self.source).trim() {
                "DIFFUSE" => TextureSource::Diffuse,
                "SPECULAR" => TextureSource::Specular,
                "FACTOR" => TextureSource::Factor,
                _ => TextureSource::Previous,
            },
            function: match word(&self.function).trim() {
                "COMPLEMENT" => TextureFunction::Complement,
                "ALPHAREPLICATE" => TextureFunction::AlphaReplicate,
                _ => TextureFunction::None,
            },
        }
    }
}
