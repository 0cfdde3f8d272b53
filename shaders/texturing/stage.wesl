// One texture stage: it samples a texture and applies it to the material.
//
// This file is the module `stage_0`, `stage_1` and so on, in each of which STAGE_N stands for that
// stage. src/render/shader/features.rs gives the features and the constants their values.

import package::color_space::{to_display, to_linear};
import package::constants::{STAGE_N_ALPHA_MODE, STAGE_N_CHANNEL, STAGE_N_COLOR_MODE, STAGE_N_GENERATOR, STAGE_N_INDEX};
import package::materials::{materials, transform_coord, SETTINGS_ROW};
import package::surface_point::SurfacePoint;
import package::texturing::generators::generate_coord;
import package::texturing::modes::{Sources, combine};
import package::texturing::normal_map::apply_normal_map;
import package::varyings::{Varyings, material_of};
import package::vertex_input::Vertex;

@if(STAGE_N_CUBE) @group(1) @binding(2 * STAGE_N_INDEX) var stage_texture: texture_cube<f32>;
@else @group(1) @binding(2 * STAGE_N_INDEX) var stage_texture: texture_2d<f32>;
@group(1) @binding(2 * STAGE_N_INDEX + 1) var stage_sampler: sampler;

fn vertex_coord(vertex: Vertex, material: u32) -> vec2f {
    var coord = vec2f(0.0);
    @if(QUAD_COORDS) coord = vertex.custom.xy * 0.5 + 0.5;
    @elif(STAGE_N_SET_0) coord = vertex.coord_0;
    @elif(STAGE_N_SET_1) coord = vertex.coord_1;
    @elif(STAGE_N_SET_2) coord = vertex.coord_2;
    @elif(STAGE_N_SET_3) coord = vertex.coord_3;
    @if(STAGE_N_TRANSFORMED && !STAGE_N_GENERATED) coord = transform_coord(material, STAGE_N_INDEX, coord);
    return coord;
}

fn apply(in: Varyings, interpolated: vec2f, point: ptr<function, SurfacePoint>, sources: ptr<function, Sources>) {
    @if(STAGE_N_GENERATED) let coord = generated_coord(in, point.normal);
    @else let coord = vec3f(interpolated, 0.0);
    let texel = sample_texture(coord);

    @if(STAGE_N_COLOR_MAP) sources.previous = combined_color(texel, *sources);
    @elif(STAGE_N_EMISSIVE_MAP) point.emissive *= texel.rgb;
    @elif(STAGE_N_AMBIENT_MAP) point.ambient *= texel.rgb;
    @elif(STAGE_N_SPECULAR_MAP) point.gloss *= vec4f(texel.rgb, 1.0);
    @elif(STAGE_N_SHININESS_MAP) point.gloss *= vec4f(1.0, 1.0, 1.0, texel.a);
    @elif(STAGE_N_METALLIC_ROUGHNESS_MAP) point.gloss *= vec4f(texel.b, texel.g, 1.0, 1.0);
    @elif(STAGE_N_OCCLUSION_MAP) {
        point.occlusion = mix(1.0, texel.r, materials[material_of(in) + SETTINGS_ROW].y);
    }
    @elif(STAGE_N_NORMAL_MAP) {
        let scale = materials[material_of(in) + SETTINGS_ROW].x;
        let mapped = (texel.xyz * 2.0 - 1.0) * vec3f(scale, scale, 1.0);
        point.normal = apply_normal_map(point.normal, mapped, in.position, coord.xy);
    }
}

fn generated_coord(in: Varyings, normal: vec3f) -> vec3f {
    let coord = generate_coord(STAGE_N_GENERATOR, STAGE_N_CHANNEL, in, normal);
    @if(STAGE_N_TRANSFORMED) return vec3f(transform_coord(material_of(in), STAGE_N_INDEX, coord.xy), coord.z);
    @else return coord;
}

// Gives the texel in the colour space that the material is lit in.
fn sample_texture(coord: vec3f) -> vec4f {
    // Cube maps are left-handed.
    @if(STAGE_N_CUBE) let texel = textureSample(stage_texture, stage_sampler, coord * vec3f(1.0, 1.0, -1.0));
    @else let texel = textureSample(stage_texture, stage_sampler, coord.xy);

    @if(STAGE_N_HOLDS_SRGB && PHYSICAL) return vec4f(to_linear(texel.rgb), texel.a);
    @elif(STAGE_N_HOLDS_LINEAR && !PHYSICAL) return vec4f(to_display(texel.rgb), texel.a);
    @else return texel;
}

// This is MultiTexture's `source`, `mode` and `function`.
fn combined_color(texel: vec4f, sources: Sources) -> vec4f {
    @if(STAGE_N_SOURCE_DIFFUSE) let source = sources.diffuse;
    @elif(STAGE_N_SOURCE_SPECULAR) let source = sources.specular;
    @elif(STAGE_N_SOURCE_FACTOR) let source = sources.factor;
    @else let source = sources.previous;

    let rgb = combine(STAGE_N_COLOR_MODE, texel, source, sources).rgb;
    let alpha = combine(STAGE_N_ALPHA_MODE, texel, source, sources).a;
    let color = saturate(vec4f(rgb, alpha));

    @if(STAGE_N_COMPLEMENT) return vec4f(1.0 - color.rgb, color.a);
    @elif(STAGE_N_ALPHA_REPLICATE) return color.aaaa;
    @else return color;
}
