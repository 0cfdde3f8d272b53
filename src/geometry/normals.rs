//! Generates normals for faces that come without them, by the crease angle (VRML97 4.6.3.5).

use glam::{DVec3, Vec3};

use super::PackedNormal;

/// Past this many faces at a point, each is compared with a sample of the others, to stay linear.
const MAX_NEIGHBOURS: usize = 64;

/// Computes [`face_normal`] for a triangle in single precision. Returns `None` also where that
/// precision is not enough.
#[inline]
pub fn triangle_normal([a, b, c]: [Vec3; 3]) -> Option<Vec3> {
    let cross = (b - a).cross(c - a);
    let sides = (b - a).length_squared() * (c - a).length_squared();
    let square = cross.length_squared();
    (square.is_normal() && square > 1e-4 * sides).then(|| cross * square.sqrt().recip())
}

/// The unit normal of the side from which the corners run counter-clockwise, or `None` for a face
/// with no area.
#[inline]
pub fn face_normal(corners: impl Iterator<Item = Vec3>) -> Option<Vec3> {
    let mut corners = corners.map(|corner| corner.as_dvec3());
    let first = corners.next()?;
    let mut previous = corners.next()? - first;
    let mut sum = DVec3::ZERO;
    let mut any = DVec3::ZERO;
    for corner in corners {
        let fan = std::mem::replace(&mut previous, corner - first).cross(corner - first);
        sum += fan;
        any = if fan == DVec3::ZERO { any } else { fan };
    }
    // The halves of a self-intersecting face can cancel; then one of its triangles gives the
    // normal.
    sum.try_normalize()
        .or_else(|| any.try_normalize())
        .map(|normal| normal.as_vec3())
}

/// The cosine of half the crease angle. Faces within that of their mean are all within the crease
/// angle of each other.
pub fn half_cosine(crease_cosine: f32) -> f32 {
    ((1.0 + crease_cosine) / 2.0).sqrt()
}

/// Gives each face around a point the mean normal of the faces within the crease angle of it.
pub fn smooth_around_point(faces: &[Vec3], crease_cosine: f32, smoothed: &mut Vec<PackedNormal>) {
    let mean = faces.iter().sum::<Vec3>().normalize_or_zero();
    let half_cosine = half_cosine(crease_cosine);
    if faces.iter().all(|face| face.dot(mean) > half_cosine) {
        smoothed.resize(faces.len(), mean.into());
        return;
    }
    let stride = faces.len().div_ceil(MAX_NEIGHBOURS);
    for &face in faces {
        let mut sum = Vec3::ZERO;
        let mut other = 0;
        while let Some(&neighbour) = faces.get(other) {
            sum += neighbour * f32::from(neighbour.dot(face) > crease_cosine);
            other += stride;
        }
        smoothed.push(sum.try_normalize().unwrap_or(face).into());
    }
}
