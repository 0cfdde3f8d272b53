// The table of materials. A material is a run of rows, which src/render/scene/materials.rs writes.

@group(0) @binding(1) var<storage> materials: array<vec4f>;

// The diffuse or base colour, and alpha.
const COLOR_ROW = 0u;
// The emissive colour, and the ambient intensity.
const EMISSIVE_ROW = 1u;
// The specular colour and the shininess; or the metallic share and the roughness.
const GLOSS_ROW = 2u;
// The normal map's scale, the occlusion's strength, the alpha cutoff and the line width.
const SETTINGS_ROW = 3u;

// A plain material ends before the rows below.

// MultiTexture's constant colour.
const FACTOR_ROW = 4u;
// The hatch colour, and a bit for each direction of lines, with 16 for a fill between them.
const HATCH_ROW = 5u;
// The three terms of a point's attenuation, and its scale.
const POINT_ROW = 6u;
// A point's least and greatest size, and the bits of a line's dashes.
const LIMITS_ROW = 7u;
// Each texture stage has two rows from here on, which transform its coordinates.
const FIRST_STAGE_ROW = 8u;

fn transform_coord(material: u32, stage: u32, coord: vec2f) -> vec2f {
    let row = material + FIRST_STAGE_ROW + 2u * stage;
    let point = vec3f(coord, 1.0);
    return vec2f(dot(materials[row].xyz, point), dot(materials[row + 1u].xyz, point));
}
