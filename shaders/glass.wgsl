// Transparency that needs no sorting of shapes: each pixel keeps a list of the translucent fragments over it.

#if GLASS | COMPOSITE
struct Pane {
    color: u32,
    depth: f32,
    // The next pane's number, above four bits for the samples that this one covers. Number 0 ends a list.
    link: u32,
}

struct Heads {
    used: atomic<u32>,
    first: array<atomic<u32>>,
}

@group(2) @binding(0) var<storage, read_write> heads: Heads;
@group(2) @binding(1) var<storage, read_write> panes: array<Pane>;
#if MULTISAMPLED
@group(2) @binding(2) var opaque_depth: texture_multisampled_2d<f32>;
const SAMPLE_X = vec4f(-0.125, 0.375, -0.375, 0.125);
const SAMPLE_Y = vec4f(-0.375, -0.125, 0.125, 0.375);
#else
@group(2) @binding(2) var opaque_depth: texture_2d<f32>;
const SAMPLE_X = vec4f(0.0);
const SAMPLE_Y = vec4f(0.0);
#end

fn pixel_number(position: vec2f) -> u32 {
    return u32(position.y) * u32(frame.size.x) + u32(position.x);
}
#end

#if GLASS
// Puts a fragment on its pixel's list. Gives what must be blended at once because there is no room.
fn defer(color: vec4f, position: vec3f, slope: vec2f, covered: u32) -> vec4f {
    // Stores happen before the depth test, so it is done here. The margin lets a decal lie on its wall.
    let depths = (position.z + slope.x * SAMPLE_X + slope.y * SAMPLE_Y) * 1.00001 + 0.01 * length(slope);
    var samples = 0u;
    for (var sample = 0u; sample < {samples}; sample++) {
        samples |= u32(depths[sample] >= textureLoad(opaque_depth, vec2u(position.xy), i32(sample)).r) << sample;
    }
    samples &= covered;
    if samples == 0u || color.a < 0.002 {
        return vec4f(0.0);
    }
    let number = atomicAdd(&heads.used, 1u) + 1u;
    if number >= arrayLength(&panes) {
        return vec4f(color.rgb * color.a, color.a);
    }
    let next = atomicExchange(&heads.first[pixel_number(position.xy)], number);
    panes[number] = Pane(pack4x8unorm(color), position.z, (next << 4u) | samples);
    return vec4f(0.0);
}
#end

#if COMPOSITE
const MAX_PANES = 48;

@vertex
fn vertex_main(@builtin(vertex_index) corner: u32) -> @builtin(position) vec4f {
    return vec4f(f32(corner & 1u) * 4.0 - 1.0, f32(corner & 2u) * 2.0 - 1.0, 1.0, 1.0);
}

// Blends a pixel's panes from the nearest on, for each sample by itself. Lists are short, so each step searches anew.
@fragment
fn fragment_main(@builtin(position) position: vec4f) -> @location(0) vec4f {
    let first = atomicLoad(&heads.first[pixel_number(position.xy)]);
    if first == 0u {
        discard;
    }
    let share = select(vec4f(1.0, 0.0, 0.0, 0.0), vec4f(0.25), {samples} > 1);
    var sum = vec3f(0.0);
    var clarity = share;
    var last_depth = 2.0;
    var last = 0u;
    for (var blended = 0; blended < MAX_PANES && any(clarity > share / 512.0); blended++) {
        var nearest = 0u;
        var nearest_depth = -1.0;
        for (var number = first; number != 0u; number = panes[number].link >> 4u) {
            // At equal depth, what was drawn later lies on top.
            let depth = panes[number].depth;
            let is_left = depth < last_depth || (depth == last_depth && number < last);
            if is_left && (depth > nearest_depth || (depth == nearest_depth && number > nearest)) {
                nearest = number;
                nearest_depth = depth;
            }
        }
        if nearest == 0u {
            break;
        }
        let color = unpack4x8unorm(panes[nearest].color);
        let taken = clarity * color.a * vec4f((vec4u(panes[nearest].link) >> vec4u(0u, 1u, 2u, 3u)) & vec4u(1u));
        sum += color.rgb * dot(taken, vec4f(1.0));
        clarity -= taken;
        last = nearest;
        last_depth = nearest_depth;
    }
    return vec4f(sum, 1.0 - dot(clarity, vec4f(1.0)));
}
#end
