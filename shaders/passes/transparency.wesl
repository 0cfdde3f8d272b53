// Writes a fragment of the transparent phase to its pixel's list.

import package::passes::oit_lists::{Fragment, fragments, heads, pixel_number};
import package::varyings::{Rasterized, Varyings};
import package::view::SAMPLES;

// The output is transparent black, unless the lists are full and the fragment is blended directly.
struct FragmentOutput {
    @location(0) color: vec4f,
}

@if(MULTISAMPLED) @group(2) @binding(2) var opaque_depth: texture_multisampled_2d<f32>;
@else @group(2) @binding(2) var opaque_depth: texture_2d<f32>;

// These are the standard positions of four samples, from the pixel's centre.
@if(MULTISAMPLED) const SAMPLE_X = vec4f(-0.125, 0.375, -0.375, 0.125);
@else const SAMPLE_X = vec4f(0.0);
@if(MULTISAMPLED) const SAMPLE_Y = vec4f(-0.375, -0.125, 0.125, 0.375);
@else const SAMPLE_Y = vec4f(0.0);

fn write_fragment(color: vec4f, in: Varyings, rasterized: Rasterized, is_discarded: bool) -> FragmentOutput {
    let slope = vec2f(dpdx(in.clip.z), dpdy(in.clip.z));
    @if(CUTS_FRAGMENTS || CLIP_PLANES)
    if is_discarded {
        discard;
    }
    let samples = unhidden_samples(in.clip.xyz, slope) & rasterized.samples;
    if samples == 0u || color.a < 0.002 {
        return FragmentOutput(vec4f(0.0));
    }
    let number = atomicAdd(&heads.used, 1u) + 1u;
    if number >= arrayLength(&fragments) {
        return FragmentOutput(vec4f(color.rgb * color.a, color.a));
    }
    let next = atomicExchange(&heads.first[pixel_number(in.clip.xy)], number);
    fragments[number] = Fragment(pack4x8unorm(color), in.clip.z, (next << 4u) | samples);
    return FragmentOutput(vec4f(0.0));
}

// Stores happen before the depth test, so it is done here. The margin lets a decal lie on its wall.
fn unhidden_samples(position: vec3f, slope: vec2f) -> u32 {
    let depths = (position.z + slope.x * SAMPLE_X + slope.y * SAMPLE_Y) * 1.00001 + 0.01 * length(slope);
    var samples = 0u;
    for (var index = 0u; index < SAMPLES; index++) {
        samples |= u32(depths[index] >= textureLoad(opaque_depth, vec2u(position.xy), i32(index)).r) << index;
    }
    return samples;
}
