// Writes a fragment of the opaque phase. Cut-outs turn their alpha into coverage.

import package::materials::{materials, SETTINGS_ROW};
import package::varyings::{Rasterized, Varyings, material_of};
import package::view::SAMPLES;

struct FragmentOutput {
    @location(0) color: vec4f,
    @if(ALPHA_TEST) @builtin(sample_mask) samples: u32,
}

fn write_fragment(color: vec4f, in: Varyings, rasterized: Rasterized, is_discarded: bool) -> FragmentOutput {
    var out: FragmentOutput;
    out.color = vec4f(color.rgb, 1.0);
    @if(ALPHA_TEST) {
        // Sharpened to one pixel's width, the edge is as smooth as one of geometry.
        let cutoff = materials[material_of(in) + SETTINGS_ROW].z;
        let inside = saturate((color.a - cutoff) / max(fwidth(color.a), 1e-4) + 0.5001);
        out.samples = (1u << u32(round(inside * f32(SAMPLES)))) - 1u;
    }
    // A shader that can discard loses the early depth test, so most leave this out.
    @if(CUTS_FRAGMENTS || CLIP_PLANES)
    if is_discarded {
        discard;
    }
    return out;
}
