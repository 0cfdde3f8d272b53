// Three channels of gradient noise.

fn noise(point: vec3f) -> vec3f {
    let cell = floor(point);
    var sum = vec3f(0.0);
    for (var corner = 0u; corner < 8u; corner++) {
        let to_corner = vec3f((vec3u(corner) >> vec3u(0u, 1u, 2u)) & vec3u(1u));
        let offset = point - cell - to_corner;
        let weights = 1.0 - smoothstep(vec3f(0.0), vec3f(1.0), abs(offset));
        let slope = hashed_gradient(cell + to_corner);
        let values = vec3f(dot(slope, offset), dot(slope.yzx, offset), dot(slope.zxy, offset));
        sum += weights.x * weights.y * weights.z * values;
    }
    return sum;
}

fn hashed_gradient(cell: vec3f) -> vec3f {
    let seed = dot(bitcast<vec3u>(vec3i(cell)), vec3u(0x9e3779b1u, 0x85ebca77u, 0xc2b2ae3du));
    let bits = (seed ^ (seed >> 15u)) * vec3u(0x2c1b3c6du, 0x297a2d39u, 0x7feb352du);
    return vec3f(bits >> vec3u(24u)) / 127.5 - 1.0;
}
