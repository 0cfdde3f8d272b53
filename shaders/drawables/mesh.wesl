// Draws vertices as they are: faces, and lines and points of one pixel.

import package::fragment::shade_fragment;
import package::phase::FragmentOutput;
import package::varyings::{Rasterized, Varyings};
import package::vertex::{bias_depth, shade_vertex};
import package::vertex_input::Vertex;

@vertex
fn vertex_main(vertex: Vertex) -> Varyings {
    var out = shade_vertex(vertex);
    bias_depth(&out);
    return out;
}

@fragment
fn fragment_main(in: Varyings, rasterized: Rasterized) -> FragmentOutput {
    let is_cut_away = false;
    return shade_fragment(in, rasterized, is_cut_away);
}
