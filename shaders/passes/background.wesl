// Writes a fragment of the background phase, premultiplied for blending.

import package::varyings::{Rasterized, Varyings};

struct FragmentOutput {
    @location(0) color: vec4f,
}

fn write_fragment(color: vec4f, in: Varyings, rasterized: Rasterized, is_discarded: bool) -> FragmentOutput {
    return FragmentOutput(vec4f(color.rgb * color.a, color.a));
}
