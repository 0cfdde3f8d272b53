//! The one form that all geometry takes.

use std::sync::{Arc, OnceLock};

use bytemuck::{Pod, Zeroable};
use glam::{DAffine3, DMat3, DVec3, Vec2, Vec3, Vec4};

use super::{Bounds, Bvh, Extras, Ray, Triangle};

/// A mesh and where it stands in its shape's coordinates.
///
/// The scale lets all spheres share one mesh; the origin keeps far-off coordinates precise in `f32`.
#[derive(Clone, Debug)]
pub struct Model {
    pub mesh: Arc<Mesh>,
    pub origin: DVec3,
    pub scale: Vec3,
    /// Whether back faces are hidden.
    pub solid: bool,
}

/// Indexed triangles, lines or points. Front faces are counter-clockwise, and each vertex array is
/// empty or as long as `positions`.
#[derive(Debug, Default)]
pub struct Mesh {
    pub topology: Topology,
    pub positions: Vec<Vec3>,
    pub normals: Vec<PackedNormal>,
    pub colors: Vec<[u8; 4]>,
    pub alpha: VertexAlpha,
    pub tex_coords: TexCoords,
    pub extras: Option<Box<Extras>>,
    pub indices: Vec<u32>,
    pub bounds: Bounds,
    /// The next level of detail: the same surface with fewer triangles.
    pub coarser: Option<Arc<Mesh>>,
    /// For a small sphere, the half around +Z, which is all that shows if it is turned to the viewer.
    pub hemisphere: Option<Arc<Mesh>>,
    /// How far the facets stray from the true surface, as a fraction of its radius.
    pub error: f32,
    pub(super) tree: OnceLock<Box<Bvh>>,
}

/// The kind of primitive that a mesh's indices form.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Topology {
    #[default]
    Triangles,
    Lines,
    Points,
}

/// Whether a mesh's vertex colours have alpha, and whether any of them is translucent.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum VertexAlpha {
    /// The material's transparency applies.
    #[default]
    Absent,
    Opaque,
    Translucent,
}

/// A mesh's first set of texture coordinates.
#[derive(Debug, Default)]
pub enum TexCoords {
    /// The default mapping, along the two longest sides of the bounds (VRML97 6.23).
    #[default]
    Planar,
    PerVertex(Vec<Vec2>),
}

/// A unit vector as signed normalized 16-bit integers, padded to four.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Pod, Zeroable)]
#[repr(C)]
pub struct PackedNormal([i16; 4]);

/// Where a ray meets a mesh: the distance, the triangle and the barycentric weights.
pub struct MeshHit {
    pub distance: f64,
    triangle: u32,
    weights: Vec3,
}

pub fn pack_color(color: Vec4) -> [u8; 4] {
    color.to_array().map(|part| (part * 255.0 + 0.5) as u8)
}

impl Model {
    pub fn scaled(mesh: Arc<Mesh>, scale: Vec3, solid: bool) -> Self {
        Self {
            mesh,
            origin: DVec3::ZERO,
            scale,
            solid,
        }
    }

    pub fn placement(&self) -> DAffine3 {
        DAffine3::from_mat3_translation(DMat3::from_diagonal(self.scale.as_dvec3()), self.origin)
    }
}

impl Mesh {
    /// Computes the bounds and gives back spare memory.
    pub fn finish(mut self) -> Arc<Self> {
        let extremes = (Vec3::INFINITY, Vec3::NEG_INFINITY);
        let (min, max) = self
            .positions
            .iter()
            .fold(extremes, |(min, max), &p| (min.min(p), max.max(p)));
        self.bounds = Bounds {
            min: min.as_dvec3(),
            max: max.as_dvec3(),
        };
        if self.alpha == VertexAlpha::Opaque && self.colors.iter().any(|color| color[3] < u8::MAX) {
            self.alpha = VertexAlpha::Translucent;
        }
        self.positions.shrink_to_fit();
        self.normals.shrink_to_fit();
        self.colors.shrink_to_fit();
        self.indices.shrink_to_fit();
        Arc::new(self)
    }

    pub fn triangle_count(&self) -> usize {
        if self.topology == Topology::Triangles {
            self.indices.len() / 3
        } else {
            0
        }
    }

    pub fn corners(&self, triangle: u32) -> [usize; 3] {
        [0, 1, 2].map(|corner| self.indices[3 * triangle as usize + corner] as usize)
    }

    pub fn triangle(&self, triangle: u32) -> Triangle {
        Triangle(
            self.corners(triangle)
                .map(|vertex| self.positions[vertex].as_dvec3()),
        )
    }

    /// The indices, with the triangles grouped by grid cell in one counting sort. Within a cell
    /// they keep their order.
    pub fn spatially_sorted_indices(&self) -> Vec<u32> {
        const SIDE: usize = 64;
        let min = self.bounds.min.as_vec3();
        let scale = (SIDE as f64 / self.bounds.size().max_element()) as f32;
        let cell = |triangle: &[u32; 3]| {
            let position = (self.positions[triangle[0] as usize] - min) * scale;
            [position.x, position.y, position.z]
                .into_iter()
                .fold(0, |cell, part| cell * SIDE + (part as usize).min(SIDE - 1))
        };
        let triangles = self.indices.as_chunks().0;
        let mut starts = vec![0_u32; SIDE.pow(3)];
        let mut total = 0;
        triangles
            .iter()
            .for_each(|triangle| starts[cell(triangle)] += 1);
        starts
            .iter_mut()
            .for_each(|start| total += std::mem::replace(start, total));
        let mut sorted = vec![[0; 3]; triangles.len()];
        for triangle in triangles {
            let next = &mut starts[cell(triangle)];
            sorted[*next as usize] = *triangle;
            *next += 1;
        }
        sorted.into_flattened()
    }

    /// The triangles' spatial index, built on first use.
    pub fn tree(&self) -> &Bvh {
        let bounds = |triangle: u32| Bounds::around(self.triangle(triangle).0);
        self.tree.get_or_init(|| {
            let triangles = (0..self.triangle_count() as u32).collect();
            Box::new(Bvh::build(triangles, bounds))
        })
    }

    /// Finds where a ray first meets the mesh before `limit`.
    pub fn cast(&self, ray: &Ray, limit: f64, cull_back_faces: bool) -> Option<MeshHit> {
        let mut nearest = None;
        self.tree().cast(ray, limit, |number, limit| {
            let triangle = self.triangle(number);
            let is_hidden = cull_back_faces && triangle.normal().dot(ray.direction) > 0.0;
            let (distance, weights) = triangle
                .hit(ray)
                .filter(|&(distance, _)| distance < limit && !is_hidden)?;
            nearest = Some(MeshHit {
                triangle: number,
                distance,
                weights: weights.as_vec3(),
            });
            Some(distance)
        });
        nearest
    }

    /// The interpolated normal, which is not normalized, and the texture coordinate at a hit.
    pub fn surface_at(&self, hit: &MeshHit) -> (DVec3, Vec2) {
        let corners = || {
            self.corners(hit.triangle)
                .into_iter()
                .zip(hit.weights.to_array())
        };
        let lookup = self.tex_coord_lookup();
        let normal: Vec3 = corners()
            .filter_map(|(vertex, weight)| Some(Vec3::from(*self.normals.get(vertex)?) * weight))
            .sum();
        let weighted_coords = corners().map(|(vertex, weight)| lookup(vertex) * weight);
        (normal.as_dvec3(), weighted_coords.sum())
    }

    /// A function from a vertex's number to its texture coordinate.
    pub fn tex_coord_lookup(&self) -> impl Fn(usize) -> Vec2 {
        let min = self.bounds.min.as_vec3();
        let size = self.bounds.size().as_vec3();
        let mut axes = [0, 1, 2];
        axes.sort_by(|&a, &b| size[b].total_cmp(&size[a]));
        let [s, t, _] = axes;
        move |vertex| match &self.tex_coords {
            TexCoords::PerVertex(coords) => coords[vertex],
            TexCoords::Planar => {
                let offset = self.positions[vertex] - min;
                Vec2::new(offset[s], offset[t]) / size[s].max(f32::MIN_POSITIVE)
            }
        }
    }
}

impl From<Vec3> for PackedNormal {
    fn from(unit: Vec3) -> Self {
        let scaled = unit * f32::from(i16::MAX);
        Self([scaled.x as i16, scaled.y as i16, scaled.z as i16, 0])
    }
}

impl From<PackedNormal> for Vec3 {
    fn from(PackedNormal([x, y, z, _]): PackedNormal) -> Self {
        Self::new(x.into(), y.into(), z.into()) / f32::from(i16::MAX)
    }
}
