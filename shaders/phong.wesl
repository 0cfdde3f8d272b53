// Material's diffuse and specular terms (VRML97 4.14.4), on colours as they are written.

import package::surface_point::SurfacePoint;

fn reflected(point: SurfacePoint, viewer: vec3f, light: vec3f) -> vec3f {
    let facing = dot(point.normal, light);
    var sum = point.color.rgb * max(facing, 0.0);
    @if(SPECULAR) {
        let highlight = pow(max(dot(point.normal, normalize(light + viewer)), 1e-6), point.gloss.a * 128.0);
        sum += point.gloss.rgb * select(0.0, highlight, facing > 0.0);
    }
    return sum;
}
