// TextureCoordinateGenerator's modes, under their names in the standard.

import package::texturing::noise::noise;
import package::varyings::Varyings;
import package::view::view;

const SPHERE = 0u;
const SPHERE_LOCAL = 1u;
const CAMERASPACENORMAL = 2u;
const CAMERASPACEPOSITION = 3u;
const CAMERASPACEREFLECTIONVECTOR = 4u;
const WORLDSPACENORMAL = 5u;
const WORLDSPACEREFLECTIONVECTOR = 6u;
const COORD = 7u;
const COORD_EYE = 8u;
const NOISE = 9u;
const NOISE_EYE = 10u;
const SPHERE_REFLECT = 11u;
const SPHERE_REFLECT_LOCAL = 12u;

// Each of the mesh's channels has two rows, with three of its generator's parameters in each.
@group(3) @binding(0) var<uniform> generator_parameters: array<vec4f, 16>;

// `mode` is always a constant, so the driver keeps only one case.
fn generate_coord(mode: u32, channel: u32, in: Varyings, world_normal: vec3f) -> vec3f {
    let local = in.local.xyz;
    @if(NORMALS) let local_normal = normalize(in.local_normal);
    @else let local_normal = vec3f(0.0, 0.0, 1.0);
    // These three are in the view's coordinates.
    let position = in.position * view.axes;
    let normal = world_normal * view.axes;
    let reflection = reflect(normalize(position), normal);

    @if(GENERATOR_PARAMETERS) {
        let first = generator_parameters[2u * channel].xyz;
        let second = generator_parameters[2u * channel + 1u].xyz;
        switch mode {
            case NOISE: { return noise(local * first + second); }
            case NOISE_EYE: { return noise(position * first + second); }
            case SPHERE_REFLECT: { return on_sphere(refract(normalize(position), normal, first.x)); }
            case SPHERE_REFLECT_LOCAL: {
                let eye = vec3f(first.yz, second.x);
                return on_sphere(refract(normalize(local - eye), local_normal, first.x));
            }
            default: {}
        }
    }
    switch mode {
        case SPHERE, default: { return on_sphere(normal); }
        case SPHERE_LOCAL: { return on_sphere(local_normal); }
        case CAMERASPACENORMAL: { return normal; }
        case CAMERASPACEPOSITION, COORD_EYE: { return position; }
        case CAMERASPACEREFLECTIONVECTOR: { return reflection; }
        case WORLDSPACENORMAL: { return view.axes * normal; }
        case WORLDSPACEREFLECTIONVECTOR: { return view.axes * reflection; }
        case COORD: { return local; }
    }
}

fn on_sphere(direction: vec3f) -> vec3f {
    return vec3f(direction.xy * 0.5 + 0.5, 0.0);
}
