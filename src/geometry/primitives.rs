//! Unit solids, built once and shared. Round ones come with coarser versions for when they are small on screen.

use std::f32::consts::{PI, TAU};
use std::sync::{Arc, LazyLock, OnceLock};

use glam::{Vec2, Vec3, vec2, vec3};

use super::{Mesh, TexCoords};

/// The number of segments around the axis at each level of detail, from coarse to fine.
const LOD_SEGMENTS: [u32; 7] = [8, 12, 16, 24, 32, 64, 128];

/// A cube from -1 to 1 on each axis.
pub fn cube() -> Arc<Mesh> {
    static CUBE: LazyLock<Arc<Mesh>> = LazyLock::new(|| {
        let mut builder = Builder::default();
        for (normal, up) in CUBE_SIDES {
            builder.grid(1, 1, |at| {
                let offset = 2.0 * at - 1.0;
                (normal + up.cross(normal) * offset.x + up * offset.y, normal)
            });
        }
        builder.mesh().finish()
    });
    CUBE.clone()
}

/// The outward direction of each side of a cube, and the direction in which its texture is upright.
const CUBE_SIDES: [(Vec3, Vec3); 6] = [
    (Vec3::Z, Vec3::Y),
    (Vec3::NEG_Z, Vec3::Y),
    (Vec3::X, Vec3::Y),
    (Vec3::NEG_X, Vec3::Y),
    (Vec3::Y, Vec3::NEG_Z),
    (Vec3::NEG_Y, Vec3::Z),
];

/// A point on the front, back, left, right, top or bottom of [`cube`]. `tex_coord` runs from 0 to
/// 1, as seen from inside.
pub fn inner_cube_point(face: usize, tex_coord: Vec2) -> Vec3 {
    let Vec2 { x: right, y: up } = tex_coord * 2.0 - 1.0;
    let points = [
        [right, up, -1.0],
        [-right, up, 1.0],
        [-1.0, up, -right],
        [1.0, up, right],
        [right, 1.0, up],
        [right, -1.0, -up],
    ];
    points[face].into()
}

/// A square from -1 to 1 in X and Y, facing +Z.
pub fn square() -> Arc<Mesh> {
    static SQUARE: LazyLock<Arc<Mesh>> = LazyLock::new(|| {
        let mut builder = Builder::default();
        builder.grid(1, 1, |at| ((2.0 * at - 1.0).extend(0.0), Vec3::Z));
        builder.mesh().finish()
    });
    SQUARE.clone()
}

/// A sphere of radius 1.
pub fn sphere() -> Arc<Mesh> {
    static SPHERE: LazyLock<Arc<Mesh>> = LazyLock::new(|| {
        lod_chain(|builder, segments| {
            builder.mesh.hemisphere = (segments <= 32).then(|| hemisphere(segments));
            builder.grid(segments, segments / 2, |at| {
                let radius = if at.y == 0.0 || at.y == 1.0 {
                    0.0
                } else {
                    (at.y * PI).sin()
                };
                let point = unit_circle(at.x) * radius - Vec3::Y * (at.y * PI).cos();
                (point, point)
            });
        })
    });
    SPHERE.clone()
}

/// The half of [`sphere`] around +Z, in rings. Only the last ring makes the outline, so the inner
/// ones have fewer corners.
fn hemisphere(segments: u32) -> Arc<Mesh> {
    let mut builder = Builder::default();
    let rings = segments.div_ceil(6);
    builder.vertex(Vec3::Z, Vec3::Z, Vec2::ZERO);
    let mut inner_first = 0;
    let mut inner_count = 1;
    for ring in 1..=rings {
        let first = inner_first + inner_count;
        let count = (segments * ring).div_ceil(rings);
        let (radius, height) = (ring as f32 / rings as f32 * PI / 2.0).sin_cos();
        for corner in 0..count {
            let point =
                (Vec2::from_angle(corner as f32 / count as f32 * TAU) * radius).extend(height);
            builder.vertex(point, point, Vec2::ZERO);
        }
        let inner = |step: u32| inner_first + step % inner_count;
        let outer = |step: u32| first + step % count;
        let nearest = |step: u32| (2 * step + 1) * inner_count / count;
        for step in 0..count {
            let from = nearest(step).div_ceil(2);
            let to = nearest(step + 1).div_ceil(2);
            builder.triangle([inner(from), outer(step), outer(step + 1)]);
            (from..to).for_each(|passed| {
                builder.triangle([inner(passed), outer(step + 1), inner(passed + 1)])
            });
        }
        inner_first = first;
        inner_count = count;
    }
    builder.mesh().finish()
}

/// The chosen parts of a cylinder of radius 1, from -1 to 1 in Y.
pub fn cylinder(side: bool, top: bool, bottom: bool) -> Arc<Mesh> {
    static VARIANTS: [OnceLock<Arc<Mesh>>; 8] = [const { OnceLock::new() }; 8];
    let build = |builder: &mut Builder, segments: u32| {
        if side {
            builder.grid(segments, 1, |at| {
                (
                    unit_circle(at.x) + Vec3::Y * (2.0 * at.y - 1.0),
                    unit_circle(at.x),
                )
            });
        }
        if top {
            builder.cap(segments, 1.0);
        }
        if bottom {
            builder.cap(segments, -1.0);
        }
    };
    let variant = usize::from(side) + 2 * usize::from(top) + 4 * usize::from(bottom);
    VARIANTS[variant].get_or_init(|| lod_chain(build)).clone()
}

/// The chosen parts of a cone of radius 1 at Y = -1, with its tip at Y = 1.
pub fn cone(side: bool, bottom: bool) -> Arc<Mesh> {
    static VARIANTS: [OnceLock<Arc<Mesh>>; 4] = [const { OnceLock::new() }; 4];
    let build = |builder: &mut Builder, segments: u32| {
        if side {
            // The side has several rings, because a single one shades and maps in visible facets.
            builder.grid(segments, segments.div_ceil(16), |at| {
                let point = unit_circle(at.x) * (1.0 - at.y) + Vec3::Y * (2.0 * at.y - 1.0);
                (point, (2.0 * unit_circle(at.x) + Vec3::Y).normalize())
            });
        }
        if bottom {
            builder.cap(segments, -1.0);
        }
    };
    VARIANTS[usize::from(side) + 2 * usize::from(bottom)]
        .get_or_init(|| lod_chain(build))
        .clone()
}

/// The unit circle in the XZ plane, from the back and counter-clockwise seen from above, as textures wrap.
fn unit_circle(fraction: f32) -> Vec3 {
    let (sine, cosine) = (fraction.fract() * TAU).sin_cos();
    vec3(-sine, 0.0, -cosine)
}

/// Builds every level of detail, and returns the finest, which links to the others.
fn lod_chain(build: impl Fn(&mut Builder, u32)) -> Arc<Mesh> {
    let level = |coarser: Option<Arc<Mesh>>, segments: u32| {
        let mut builder = Builder::default();
        build(&mut builder, segments);
        Mesh {
            coarser,
            error: 1.0 - (PI / segments as f32).cos(),
            ..builder.mesh()
        }
        .finish()
    };
    LOD_SEGMENTS[1..]
        .iter()
        .fold(level(None, LOD_SEGMENTS[0]), |coarser, &segments| {
            level(Some(coarser), segments)
        })
}

/// A mesh under construction.
#[derive(Default)]
struct Builder {
    mesh: Mesh,
    tex_coords: Vec<Vec2>,
}

impl Builder {
    /// Adds a parametric surface. `surface` gives the position and normal at a texture coordinate.
    fn grid(&mut self, columns: u32, rows: u32, surface: impl Fn(Vec2) -> (Vec3, Vec3)) {
        let first = self.mesh.positions.len() as u32;
        for (row, column) in
            (0..=rows).flat_map(|row| (0..=columns).map(move |column| (row, column)))
        {
            let at = vec2(column as f32 / columns as f32, row as f32 / rows as f32);
            let (position, normal) = surface(at);
            self.vertex(position, normal, at);
            if row > 0 && column > 0 {
                let here = first + row * (columns + 1) + column;
                let below = here - columns - 1;
                self.triangle([below - 1, below, here]);
                self.triangle([below - 1, here, here - 1]);
            }
        }
    }

    fn cap(&mut self, segments: u32, y: f32) {
        let first = self.mesh.positions.len() as u32;
        for segment in 0..segments {
            let rim = unit_circle(segment as f32 / segments as f32) * vec3(y, 0.0, 1.0);
            self.vertex(
                rim + Vec3::Y * y,
                Vec3::Y * y,
                vec2(rim.x, -y * rim.z) / 2.0 + 0.5,
            );
            if segment >= 2 {
                self.triangle([first, first + segment - 1, first + segment]);
            }
        }
    }

    fn vertex(&mut self, position: Vec3, normal: Vec3, tex_coord: Vec2) {
        self.mesh.positions.push(position);
        self.mesh.normals.push(normal.into());
        self.tex_coords.push(tex_coord);
    }

    /// Adds a triangle, unless it collapses at a pole.
    fn triangle(&mut self, corners: [u32; 3]) {
        let [a, b, c] = corners.map(|corner| self.mesh.positions[corner as usize]);
        if a != b && b != c && c != a {
            self.mesh.indices.extend(corners);
        }
    }

    fn mesh(self) -> Mesh {
        Mesh {
            tex_coords: TexCoords::PerVertex(self.tex_coords),
            ..self.mesh
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn solids_face_outwards_and_enclose_their_volume() {
        use std::f64::consts::PI;
        let with_part = true;
        let solids = [
            (cube(), 8.0),
            (sphere(), 4.0 / 3.0 * PI),
            (cylinder(with_part, with_part, with_part), 2.0 * PI),
            (cone(with_part, with_part), 2.0 / 3.0 * PI),
        ];
        for (mesh, expected) in solids {
            let triangles = (0..mesh.triangle_count()).map(|t| mesh.triangle(t as u32));
            let volume: f64 = triangles.map(|t| t.0[0].dot(t.normal()) / 6.0).sum();
            assert!(
                (volume / expected - 1.0).abs() < 0.002,
                "{volume} is not {expected}"
            );
        }
    }
}
