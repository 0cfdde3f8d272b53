// Draws each segment of a wide or dashed line as a quad that faces the screen.

import package::fragment::shade_fragment;
import package::materials::{materials, LIMITS_ROW, SETTINGS_ROW};
import package::phase::FragmentOutput;
import package::varyings::{Rasterized, Varyings, material_of};
import package::vertex::{bias_depth, shade_vertex};
import package::vertex_input::{Vertex, to_world};
import package::view::view;

// `vertex.custom` holds the segment's other end, and 1 or -1 for the edge of the quad.
@vertex
fn vertex_main(vertex: Vertex) -> Varyings {
    var out = shade_vertex(vertex);
    let other_end = view.to_clip * vec4f(to_world(vertex, vertex.custom.xyz), 1.0);
    // An end behind the near plane is moved along the line up to it, or its direction on screen would flip.
    let depths = vec2f(out.clip.w - out.clip.z, other_end.w - other_end.z);
    let crossing = mix(out.clip, other_end, depths.x / (depths.x - depths.y));
    let here = select(out.clip, crossing, depths.x < 0.0 && depths.y > 0.0);
    let there = select(other_end, crossing, depths.y < 0.0 && depths.x > 0.0);
    let along = normalize((there.xy / there.w - here.xy / here.w) * view.size);
    let width = materials[material_of(out) + SETTINGS_ROW].w * view.pixel_scale;
    out.clip = here + vec4f(vec2f(-along.y, along.x) * vertex.custom.w * width / view.size * here.w, 0.0, 0.0);
    let is_steep = abs(along.y) > abs(along.x);
    out.indices.z = u32(is_steep);
    bias_depth(&out);
    return out;
}

@fragment
fn fragment_main(in: Varyings, rasterized: Rasterized) -> FragmentOutput {
    @if(CUTS_FRAGMENTS) let is_cut_away = is_between_dashes(in);
    @else let is_cut_away = false;
    return shade_fragment(in, rasterized, is_cut_away);
}

// Each bit of the pattern stands for two pixels along the screen's axis that is nearest to the line.
fn is_between_dashes(in: Varyings) -> bool {
    let is_steep = in.indices.z != 0u;
    let bit = u32(select(in.clip.x, in.clip.y, is_steep) / (2.0 * view.pixel_scale)) % 16u;
    return ((u32(materials[material_of(in) + LIMITS_ROW].z) >> bit) & 1u) == 0u;
}
