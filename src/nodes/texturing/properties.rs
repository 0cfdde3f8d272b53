//! The TextureProperties node.

use crate::nodes::prelude::*;

node! {
    /// How a texture is filtered and continued past its edge. Compression and priority are hints, and not taken.
    TextureProperties, container("textureProperties"), changes(Surface), partial("borders are drawn as clamped edges") {
        InOut anisotropic_degree: SFFloat = "1";
        InOut border_color: SFColorRGBA;
        InOut border_width: SFInt32;
        InOut boundary_mode_r: SFString = r#""REPEAT""#;
        InOut boundary_mode_s: SFString = r#""REPEAT""#;
        InOut boundary_mode_t: SFString = r#""REPEAT""#;
        Init generate_mip_maps: SFBool;
        InOut magnification_filter: SFString = r#""FASTEST""#;
        InOut minification_filter: SFString = r#""FASTEST""#;
        InOut texture_compression: SFString = r#""FASTEST""#;
        InOut texture_priority: SFFloat;
    }
}

impl Node for TextureProperties {
    fn role(&self) -> Role<'_> {
        let wrap = [&self.boundary_mode_s, &self.boundary_mode_t].map(|mode| match &**mode {
            "MIRRORED_REPEAT" => role::Wrap::Mirror,
            mode if mode.starts_with("CLAMP") => role::Wrap::Clamp,
            _ => role::Wrap::Repeat,
        });
        let is_smooth = |filter: &str| !filter.starts_with("NEAREST");
        Role::Sampling(role::Sampling {
            wrap,
            linear_mag: is_smooth(&self.magnification_filter),
            linear_min: is_smooth(&self.minification_filter),
            mipmaps: !matches!(&*self.minification_filter, "AVG_PIXEL" | "NEAREST_PIXEL"),
        })
    }
}
