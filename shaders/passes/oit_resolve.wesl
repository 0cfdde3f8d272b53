// Blends each pixel's list of translucent fragments from the nearest on, for each sample by itself.

import package::passes::oit_lists::{fragments, heads, pixel_number};
import package::view::SAMPLES;

const MAX_BLENDED_FRAGMENTS = 48;

// One triangle covers the target.
@vertex
fn vertex_main(@builtin(vertex_index) corner: u32) -> @builtin(position) vec4f {
    return vec4f(f32(corner & 1u) * 4.0 - 1.0, f32(corner & 2u) * 2.0 - 1.0, 1.0, 1.0);
}

@fragment
fn fragment_main(@builtin(position) position: vec4f) -> @location(0) vec4f {
    let first = atomicLoad(&heads.first[pixel_number(position.xy)]);
    if first == 0u {
        discard;
    }
    let share = select(vec4f(1.0, 0.0, 0.0, 0.0), vec4f(0.25), SAMPLES > 1u);
    var sum = vec3f(0.0);
    var transmittance = share;
    var last_depth = 2.0;
    var last = 0u;
    for (var blended = 0; blended < MAX_BLENDED_FRAGMENTS && any(transmittance > share / 512.0); blended++) {
        // Lists are short, so each step searches anew.
        var nearest = 0u;
        var nearest_depth = -1.0;
        for (var number = first; number != 0u; number = fragments[number].link >> 4u) {
            // At equal depth, what was drawn later lies on top.
            let depth = fragments[number].depth;
            let is_left = depth < last_depth || (depth == last_depth && number < last);
            if is_left && (depth > nearest_depth || (depth == nearest_depth && number > nearest)) {
                nearest = number;
                nearest_depth = depth;
            }
        }
        if nearest == 0u {
            break;
        }
        let color = unpack4x8unorm(fragments[nearest].color);
        let covered = vec4f((vec4u(fragments[nearest].link) >> vec4u(0u, 1u, 2u, 3u)) & vec4u(1u));
        let taken = transmittance * color.a * covered;
        sum += color.rgb * dot(taken, vec4f(1.0));
        transmittance -= taken;
        last = nearest;
        last_depth = nearest_depth;
    }
    return vec4f(sum, 1.0 - dot(transmittance, vec4f(1.0)));
}
