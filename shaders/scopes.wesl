// The lights, clip planes and fog that act on a shape. src/render/scene/lights.rs has the same structs.

// What acts on the shapes below one grouping node. Its lists run on into those of the scope around it.
struct Scope {
    // The colour and the range, which is zero for no fog and negative for exponential fog.
    fog: vec4f,
    first_light: u32,
    first_clip_plane: u32,
}

struct Light {
    position: vec3f,
    radius: f32,
    // The way that the light travels.
    direction: vec3f,
    kind: u32,
    color: vec3f,
    next: u32,
    attenuation: vec3f,
    ambient_intensity: f32,
    intensity: f32,
    beam_width: f32,
    cut_off: f32,
}

struct ClipPlane {
    plane: vec4f,
    next: u32,
}

const DIRECTIONAL_LIGHT = 0u;
const POINT_LIGHT = 1u;
const SPOT_LIGHT = 2u;

// Entry 0 of each list is unused, so that a read out of range ends a list too.
const LIST_END = 0u;

@group(0) @binding(2) var<storage> scopes: array<Scope>;
@group(0) @binding(3) var<storage> lights: array<Light>;
@group(0) @binding(4) var<storage> clip_planes: array<ClipPlane>;

fn is_clipped(scope: u32, position: vec3f) -> bool {
    var is_outside = false;
    for (var index = scopes[scope].first_clip_plane; index != LIST_END; index = clip_planes[index].next) {
        let plane = clip_planes[index].plane;
        is_outside |= dot(plane.xyz, position) + plane.w < 0.0;
    }
    return is_outside;
}
