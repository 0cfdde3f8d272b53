// Draws each point that has PointProperties as a quad that faces the screen.

import package::fragment::shade_fragment;
import package::materials::{materials, LIMITS_ROW, POINT_ROW};
import package::phase::FragmentOutput;
import package::varyings::{Rasterized, Varyings, material_of};
import package::vertex::{bias_depth, shade_vertex};
import package::vertex_input::Vertex;
import package::view::view;

// A smaller disc could fall between the samples.
const MIN_SIZE = 1.5;

// `vertex.custom` holds the corner of the quad, from -1 to 1.
@vertex
fn vertex_main(vertex: Vertex) -> Varyings {
    var out = shade_vertex(vertex);
    let sizing = materials[material_of(out) + POINT_ROW];
    let limits = materials[material_of(out) + LIMITS_ROW];
    let distance = length(out.position);
    let size = clamp(sizing.w / dot(sizing.xyz, vec3f(1.0, distance, distance * distance)), limits.x, limits.y);
    out.clip += vec4f(vertex.custom.xy * max(size * view.pixel_scale, MIN_SIZE) / view.size * out.clip.w, 0.0, 0.0);
    bias_depth(&out);
    return out;
}

@fragment
fn fragment_main(in: Varyings, rasterized: Rasterized) -> FragmentOutput {
    // A point with no texture is round.
    @if(CUTS_FRAGMENTS) let is_cut_away = length(in.quad_corner) > 1.0;
    @else let is_cut_away = false;
    return shade_fragment(in, rasterized, is_cut_away);
}
