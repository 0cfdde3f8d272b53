// FillProperties' hatches, which are fixed to the screen.

import package::materials::{materials, HATCH_ROW};
import package::varyings::{Varyings, material_of};
import package::view::view;

fn apply_hatching(color: vec4f, in: Varyings) -> vec4f {
    let row = materials[material_of(in) + HATCH_ROW];
    let pixel = vec2u(in.clip.xy / view.pixel_scale);
    let is_on_line = vec4u(pixel.y, pixel.x, pixel.x + pixel.y, pixel.x - pixel.y) % 8u == vec4u(0u);
    let is_drawn = (vec4u(u32(row.a)) & vec4u(1u, 2u, 4u, 8u)) != vec4u(0u);
    let fill = vec4f(color.rgb, color.a * f32(row.a >= 16.0));
    return select(fill, vec4f(row.rgb, 1.0), any(is_on_line & is_drawn));
}
