// PhysicalMaterial's reflection: glTF's metallic-roughness model, in linear light.

import package::surface_point::SurfacePoint;

const PI = 3.14159265;

// This is a GGX distribution with height-correlated Smith masking and Schlick's Fresnel term.
fn reflected(point: SurfacePoint, viewer: vec3f, light: vec3f) -> vec3f {
    let metallic = point.gloss.x;
    let roughness = max(point.gloss.y, 0.03);
    let alpha_squared = pow(roughness, 4.0);
    let halfway = normalize(light + viewer);
    let n_dot_l = saturate(dot(point.normal, light));
    let n_dot_v = saturate(dot(point.normal, viewer));
    let n_dot_h = saturate(dot(point.normal, halfway));
    let glancing = pow(1.0 - saturate(dot(viewer, halfway)), 5.0);
    let fresnel = mix(mix(vec3f(0.04), point.color.rgb, metallic), vec3f(1.0), glancing);
    let falloff = n_dot_h * n_dot_h * (alpha_squared - 1.0) + 1.0;
    let distribution = alpha_squared / (PI * falloff * falloff);
    let masking = n_dot_l * sqrt(mix(n_dot_v * n_dot_v, 1.0, alpha_squared))
        + n_dot_v * sqrt(mix(n_dot_l * n_dot_l, 1.0, alpha_squared));
    // Diffuse light comes only from the dielectric part, less its Fresnel reflection.
    let diffuse = 0.96 * (1.0 - glancing) * point.color.rgb * (1.0 - metallic) / PI;
    return n_dot_l * (diffuse + fresnel * distribution * 0.5 / max(masking, 1e-6));
}
