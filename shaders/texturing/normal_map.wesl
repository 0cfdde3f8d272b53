// Normal maps, for meshes that have no tangents.

// The tangents come from how the position and the coordinate change on the screen.
fn apply_normal_map(normal: vec3f, mapped: vec3f, position: vec3f, coord: vec2f) -> vec3f {
    let across = cross(dpdy(position), normal);
    let along = cross(normal, dpdx(position));
    let handedness = sign(dot(dpdx(position), across));
    let tangent = across * dpdx(coord.x) + along * dpdy(coord.x);
    let bitangent = across * dpdx(coord.y) + along * dpdy(coord.y);
    let lengths = vec2f(length(tangent), length(bitangent));
    let tilt = (tangent * mapped.x / lengths.x + bitangent * mapped.y / lengths.y) * handedness;
    return select(normal, normalize(tilt + normal * mapped.z), all(lengths > vec2f(0.0)));
}
