//! Voxel data.

use crate::nodes::prelude::*;

node! {
    /// A volume that is drawn in one style.
    VolumeData, only_parsed() {
        ..bounded: Bounded;
        InOut dimensions: SFVec3f = "1 1 1";
        InOut render_style: SFNode;
        InOut voxels: SFNode, holds("texture");
    }
}

impl Node for VolumeData {}

node! {
    /// The surfaces of equal value in a volume.
    IsoSurfaceVolumeData, only_parsed() {
        ..bounded: Bounded;
        InOut contour_step_size: SFFloat;
        InOut dimensions: SFVec3f = "1 1 1";
        InOut gradients: SFNode, holds("texture");
        InOut render_style: MFNode;
        InOut surface_tolerance: SFFloat;
        InOut surface_values: MFFloat;
        InOut voxels: SFNode, holds("texture");
    }
}

impl Node for IsoSurfaceVolumeData {}

node! {
    /// A volume whose segments each have a style.
    SegmentedVolumeData, only_parsed() {
        ..bounded: Bounded;
        InOut dimensions: SFVec3f = "1 1 1";
        InOut render_style: MFNode;
        InOut segment_enabled: MFBool;
        InOut segment_identifiers: SFNode, holds("texture");
        InOut voxels: SFNode, holds("texture");
    }
}

impl Node for SegmentedVolumeData {}
