//! Piecewise linear interpolators.

use glam::Quat;

use crate::nodes::prelude::*;

macro_rules! interpolator {
    ($name:ident: $values:ident -> $result:ident, $sample:ident, $mix:expr) => {
        node! {
            /// Sends the value of a piecewise linear function at each fraction (VRML97 4.6.8).
            $name {
                In set_fraction: SFFloat;
                InOut key: MFFloat;
                InOut key_value: $values;
                Out value_changed: $result;
            }
        }

        impl Node for $name {
            fn receive(&mut self, event: Event, out: &mut Output) {
                if event.is(&self.set_fraction)
                    && let Some(value) =
                        $sample(&self.key, &self.key_value, self.set_fraction, $mix)
                {
                    out.emit(&mut self.value_changed, value);
                }
            }

            /// Read before any event, the output is the first value (VRML97 4.6.8).
            fn sense(&mut self, _: Stimulus, _: &mut Output) {
                self.value_changed = $sample(&self.key, &self.key_value, f32::NEG_INFINITY, $mix)
                    .unwrap_or_default();
            }
        }
    };
}

interpolator!(ColorInterpolator: MFColor -> SFColor, one, mix_colors);
interpolator!(CoordinateInterpolator: MFVec3f -> MFVec3f, many, Blend::blend);
interpolator!(CoordinateInterpolator2D: MFVec2f -> MFVec2f, many, Blend::blend);
interpolator!(NormalInterpolator: MFVec3f -> MFVec3f, many, mix_normals);
interpolator!(OrientationInterpolator: MFRotation -> SFRotation, one, Blend::blend);
interpolator!(PositionInterpolator: MFVec3f -> SFVec3f, one, Blend::blend);
interpolator!(PositionInterpolator2D: MFVec2f -> SFVec2f, one, Blend::blend);
interpolator!(ScalarInterpolator: MFFloat -> SFFloat, one, Blend::blend);

/// Samples an interpolator that has one value for each key.
fn one<T>(keys: &[f32], values: &[T], fraction: f32, mix: impl Fn(&T, &T, f32) -> T) -> Option<T> {
    Span::among(keys, values, fraction)
        .map(|span| mix(&values[span.from], &values[span.to], span.share))
}

/// Samples an interpolator whose keys each have an equal share of the values (VRML97 6.13).
fn many<T>(
    keys: &[f32],
    values: &[T],
    fraction: f32,
    mix: impl Fn(&T, &T, f32) -> T,
) -> Option<Array<T>> {
    let size = values
        .len()
        .checked_div(keys.len())
        .filter(|&size| size > 0)?;
    let span = Span::find(keys, fraction);
    let [from, to] = [span.from, span.to].map(|key| &values[key * size..][..size]);
    Some(
        from.iter()
            .zip(to)
            .map(|(from, to)| mix(from, to, span.share))
            .collect(),
    )
}

/// Mixes two directions along the unit sphere.
fn mix_normals(from: &Vec3, to: &Vec3, share: f32) -> Vec3 {
    let from = from.normalize_or(Vec3::Z);
    let to = to.normalize_or(Vec3::Z);
    Quat::IDENTITY.slerp(Quat::from_rotation_arc(from, to), share) * from
}

/// Mixes two colours in hue, saturation and value (VRML97 6.10), the short way round.
fn mix_colors(from: &Vec3, to: &Vec3, share: f32) -> Vec3 {
    if share == 0.0 {
        return *from;
    }
    let (from_hue, from) = split_hue(*from);
    let (to_hue, to) = split_hue(*to);
    // A grey has no hue, and takes the other colour's.
    let from_hue = from_hue.or(to_hue).unwrap_or(0.0);
    let to_hue = to_hue.unwrap_or(from_hue);
    let hue = from_hue + ((to_hue - from_hue + 3.0).rem_euclid(6.0) - 3.0) * share;
    let [saturation, value] = from.lerp(to, share).to_array();
    let absence = Vec3::new(5.0, 3.0, 1.0).map(|shift| {
        let sector = (hue + shift).rem_euclid(6.0);
        sector.min(4.0 - sector).clamp(0.0, 1.0)
    });
    value * (1.0 - saturation * absence)
}

/// Gives the hue from 0 to 6, if the colour has one; then saturation and value.
fn split_hue(color: Vec3) -> (Option<f32>, Vec2) {
    let strongest = color.max_position();
    let value = color.max_element();
    let chroma = value - color.min_element();
    let hue = || {
        2.0 * strongest as f32 + (color[(strongest + 1) % 3] - color[(strongest + 2) % 3]) / chroma
    };
    (
        (chroma > 0.0).then(hue),
        Vec2::new(if value > 0.0 { chroma / value } else { 0.0 }, value),
    )
}
