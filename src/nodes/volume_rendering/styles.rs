//! Ways to draw voxels.

use crate::nodes::prelude::*;

node! {
    /// Blends a second volume with the first.
    BlendedVolumeStyle, container("renderStyle"), only_parsed() {
        InOut enabled: SFBool = "TRUE";
        InOut render_style: SFNode;
        InOut voxels: SFNode, holds("texture");
        InOut weight_constant1: SFFloat = "0.5";
        InOut weight_constant2: SFFloat = "0.5";
        InOut weight_function1: SFString = r#""CONSTANT""#;
        InOut weight_function2: SFString = r#""CONSTANT""#;
        InOut weight_transfer_function1: SFNode, holds("texture");
        InOut weight_transfer_function2: SFNode, holds("texture");
    }
}

impl Node for BlendedVolumeStyle {}

node! {
    /// Makes voxels more opaque where the values change fast.
    BoundaryEnhancementVolumeStyle, container("renderStyle"), only_parsed() {
        InOut boundary_opacity: SFFloat = "0.9";
        InOut enabled: SFBool = "TRUE";
        InOut opacity_factor: SFFloat = "2";
        InOut retained_opacity: SFFloat = "0.2";
    }
}

impl Node for BoundaryEnhancementVolumeStyle {}

node! {
    /// Shades voxels in a few flat bands of colour.
    CartoonVolumeStyle, container("renderStyle"), only_parsed() {
        InOut color_steps: SFInt32 = "4";
        InOut enabled: SFBool = "TRUE";
        InOut orthogonal_color: SFColorRGBA = "1 1 1 1";
        InOut parallel_color: SFColorRGBA = "0 0 0 1";
        InOut surface_normals: SFNode, holds("texture");
    }
}

impl Node for CartoonVolumeStyle {}

node! {
    /// Applies several styles in turn.
    ComposedVolumeStyle, container("renderStyle"), only_parsed() {
        InOut enabled: SFBool = "TRUE";
        InOut render_style: MFNode;
    }
}

impl Node for ComposedVolumeStyle {}

node! {
    /// Colours the voxels whose surfaces are seen edge on.
    EdgeEnhancementVolumeStyle, container("renderStyle"), only_parsed() {
        InOut edge_color: SFColorRGBA = "0 0 0 1";
        InOut enabled: SFBool = "TRUE";
        InOut gradient_threshold: SFFloat = "0.4";
        InOut surface_normals: SFNode, holds("texture");
    }
}

impl Node for EdgeEnhancementVolumeStyle {}

node! {
    /// Maps each value to a colour and an opacity.
    OpacityMapVolumeStyle, container("renderStyle"), only_parsed() {
        InOut enabled: SFBool = "TRUE";
        InOut transfer_function: SFNode, holds("texture");
    }
}

impl Node for OpacityMapVolumeStyle {}

node! {
    /// Shows the greatest, least or mean value along each ray.
    ProjectionVolumeStyle, container("renderStyle"), only_parsed() {
        InOut enabled: SFBool = "TRUE";
        InOut intensity_threshold: SFFloat;
        InOut r#type: SFString = r#""MAX""#;
    }
}

impl Node for ProjectionVolumeStyle {}

node! {
    /// Lights voxels with a material.
    ShadedVolumeStyle, container("renderStyle"), only_parsed() {
        InOut enabled: SFBool = "TRUE";
        InOut lighting: SFBool;
        InOut material: SFNode;
        Init phase_function: SFString = r#""Henyey-Greenstein""#;
        InOut shadows: SFBool;
        InOut surface_normals: SFNode, holds("texture");
    }
}

impl Node for ShadedVolumeStyle {}

node! {
    /// Makes voxels more opaque at silhouettes.
    SilhouetteEnhancementVolumeStyle, container("renderStyle"), only_parsed() {
        InOut enabled: SFBool = "TRUE";
        InOut silhouette_boundary_opacity: SFFloat;
        InOut silhouette_retained_opacity: SFFloat = "1";
        InOut silhouette_sharpness: SFFloat = "0.5";
        InOut surface_normals: SFNode, holds("texture");
    }
}

impl Node for SilhouetteEnhancementVolumeStyle {}

node! {
    /// Shades voxels from a warm to a cool colour.
    ToneMappedVolumeStyle, container("renderStyle"), only_parsed() {
        InOut cool_color: SFColorRGBA = "0 0 1 0";
        InOut enabled: SFBool = "TRUE";
        InOut surface_normals: SFNode, holds("texture");
        InOut warm_color: SFColorRGBA = "1 1 0 0";
    }
}

impl Node for ToneMappedVolumeStyle {}
