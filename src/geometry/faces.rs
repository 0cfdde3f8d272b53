//! Builds a mesh from indexed polygons, for every surface but the primitives.

use glam::{Vec2, Vec3};

use super::adjacency::{Face, Fans, SmoothPoints, usable_faces};
use super::attribute::{Corner, LocalPoints};
use super::normals::smooth_around_point;
use super::triangulate::Triangulator;
use super::{
    Attribute, Colors, ExtraData, Mesh, MeshFaults, Model, PackedNormal, Points, TexCoords,
};

/// Indexed polygons and their attributes, as an IndexedFaceSet has them (VRML97 6.23).
pub struct Faces<'a> {
    pub points: Points<'a>,
    /// Faces are separated by negative numbers.
    pub index: &'a [i32],
    pub colors: Option<Attribute<'a, Colors<'a>>>,
    pub normals: Option<Attribute<'a, &'a [Vec3]>>,
    pub tex_coords: Option<Attribute<'a, &'a [Vec2]>>,
    pub extras: ExtraData<'a>,
    pub crease_angle: f32,
    pub ccw: bool,
    pub solid: bool,
}

/// Which vertex each corner of a face became.
struct Vertices {
    of_point: Vec<u32>,
    /// The vertices at the points that are [`SPLIT`], by position in the index list.
    of_corner: Vec<u32>,
}

/// Marks a point whose corners may have different vertices.
const SPLIT: u32 = u32::MAX;

/// The attributes of one corner. Corners at a point share a vertex if these are equal.
#[derive(Clone, Copy, PartialEq)]
struct Vertex {
    normal: PackedNormal,
    color: [u8; 4],
    tex_coord: Vec2,
    /// The index into the further sets of texture coordinates, if there are any.
    extra_index: Option<u32>,
}

/// How many of a point's latest vertices a corner is compared with, which keeps the tip of a cone linear.
const WELD_WINDOW: usize = 16;

impl<'a> Faces<'a> {
    pub fn new(points: Points<'a>, index: &'a [i32]) -> Self {
        Self {
            points,
            index,
            colors: None,
            normals: None,
            tex_coords: None,
            extras: ExtraData::default(),
            crease_angle: 0.0,
            ccw: true,
            solid: true,
        }
    }

    /// Gives each point a texture coordinate from `values`, unless the faces have their own or
    /// `values` is empty.
    pub fn or_tex_coords(self, values: &'a [Vec2]) -> Self {
        let fallback = (!values.is_empty()).then_some(Attribute {
            values,
            binding: super::Binding::ByPoint,
        });
        Self {
            tex_coords: self.tex_coords.or(fallback),
            ..self
        }
    }

    pub fn build(&self, faults: &mut MeshFaults) -> Option<Model> {
        let local = self.points.localize(self.index);
        let faces = usable_faces(&local, faults);
        if faces.is_empty() {
            return None;
        }
        let (mut mesh, vertices) = self.weld(&local, &faces, faults);
        let triangle_count: usize = faces.iter().map(|face| face.length as usize - 2).sum();
        mesh.indices.reserve_exact(3 * triangle_count);
        let mut triangulator = Triangulator::default();
        let mut corners = Vec::new();
        for face in &faces {
            let vertex = |at: usize| vertices.at(at, local.index[at] as usize);
            if face.length == 3 {
                let first = face.start as usize;
                mesh.indices.extend_from_slice(&[
                    vertex(first),
                    vertex(first + 1),
                    vertex(first + 2),
                ]);
            } else {
                corners.clear();
                corners.extend(face.range().map(vertex));
                triangulator.add(&corners, &mesh.positions, face.normal, &mut mesh.indices);
            }
        }
        if !self.ccw {
            mesh.indices
                .chunks_exact_mut(3)
                .for_each(|triangle| triangle.swap(1, 2));
        }
        Some(Model {
            mesh: mesh.finish(),
            origin: local.origin,
            scale: Vec3::ONE,
            solid: self.solid,
        })
    }

    /// Makes a vertex for each distinct combination of attributes at each point.
    fn weld(
        &self,
        local: &LocalPoints,
        faces: &[Face],
        faults: &mut MeshFaults,
    ) -> (Mesh, Vertices) {
        let side = if self.ccw { 1.0 } else { -1.0 };
        let crease_cosine = self.crease_angle.clamp(0.0, std::f32::consts::PI).cos();
        let smooth = if self.may_have_smooth_points() {
            SmoothPoints::find(local, faces, crease_cosine)
        } else {
            SmoothPoints::default()
        };
        let fans = Fans::new(local, faces, &smooth);
        let mut mesh = Mesh {
            alpha: self.colors.map(|colors| colors.alpha()).unwrap_or_default(),
            ..Mesh::default()
        };
        let expected = local
            .points
            .len()
            .max(fans.corner_count().min(2 * local.points.len()));
        mesh.positions.reserve(expected);
        mesh.normals.reserve(expected);
        mesh.extras = self.extras.begin();
        mesh.tex_coords = self
            .tex_coords
            .map_or(TexCoords::Planar, |_| TexCoords::PerVertex(Vec::new()));
        let mut vertices = Vertices {
            of_point: Vec::new(),
            of_corner: vec![0; self.index.len()],
        };
        let mut face_normals = Vec::new();
        let mut smoothed = Vec::new();
        let mut welded = Vec::new();
        vertices.of_point.resize(smooth.len(), SPLIT);
        for (point, (fan, &position)) in fans.iter().zip(local.points.iter()).enumerate() {
            if let Some((at, mean)) = smooth.get(point) {
                let corner = Corner {
                    position: at,
                    point: self.index[at] as usize,
                    face: 0,
                };
                let normal = self
                    .given_normal(corner, faults)
                    .unwrap_or_else(|| (mean * side).into());
                vertices.of_point[point] = mesh.positions.len() as u32;
                let vertex = self.vertex(corner, normal, faults);
                self.add_vertex(&mut mesh, position, corner, vertex);
                continue;
            }
            face_normals.clear();
            face_normals.extend(
                fan.iter()
                    .map(|&[_, face]| faces[face as usize].normal * side),
            );
            smoothed.clear();
            welded.clear();
            for (fan_index, &[at, face]) in fan.iter().enumerate() {
                let at = at as usize;
                let face = faces[face as usize].number as usize;
                let corner = Corner {
                    position: at,
                    point: self.index[at] as usize,
                    face,
                };
                let normal = self.given_normal(corner, faults).unwrap_or_else(|| {
                    if smoothed.is_empty() {
                        smooth_around_point(&face_normals, crease_cosine, &mut smoothed);
                    }
                    smoothed[fan_index]
                });
                let vertex = self.vertex(corner, normal, faults);
                let age = welded
                    .iter()
                    .rev()
                    .take(WELD_WINDOW)
                    .position(|&earlier| earlier == vertex);
                if age.is_none() {
                    welded.push(vertex);
                    self.add_vertex(&mut mesh, position, corner, vertex);
                }
                vertices.of_corner[at] = (mesh.positions.len() - 1 - age.unwrap_or(0)) as u32;
            }
        }
        (mesh, vertices)
    }

    /// Whether it pays to look for points that need only one vertex.
    fn may_have_smooth_points(&self) -> bool {
        let bindings = [
            self.colors.map(|a| a.binding),
            self.normals.map(|a| a.binding),
            self.tex_coords.map(|a| a.binding),
        ];
        self.index.len() > 256
            && self.crease_angle > 0.0
            && bindings
                .into_iter()
                .flatten()
                .all(|binding| binding.follows_points(self.index))
    }

    #[inline(always)]
    fn vertex(&self, corner: Corner, normal: PackedNormal, faults: &mut MeshFaults) -> Vertex {
        let color = self
            .colors
            .map_or([0; 4], |colors| colors.at(corner, faults));
        let indexed = self.tex_coords.filter(|_| !self.extras.sets.is_empty());
        let extra_index = indexed
            .and_then(|coords| coords.binding.select(corner))
            .map(|index| index as u32);
        Vertex {
            normal,
            color,
            tex_coord: self.tex_coord(corner, faults),
            extra_index,
        }
    }

    #[inline(always)]
    fn add_vertex(&self, mesh: &mut Mesh, position: Vec3, corner: Corner, vertex: Vertex) {
        mesh.positions.push(position);
        mesh.normals.push(vertex.normal);
        self.extras
            .add_vertex(&mut mesh.extras, corner.point, vertex.extra_index);
        mesh.colors.extend(self.colors.map(|_| vertex.color));
        if let TexCoords::PerVertex(coords) = &mut mesh.tex_coords {
            coords.push(vertex.tex_coord);
        }
    }

    #[inline]
    fn given_normal(&self, corner: Corner, faults: &mut MeshFaults) -> Option<PackedNormal> {
        let normal = self.normals?.at(corner);
        if normal.is_none() {
            faults.note("there are too few normals, or a normal index is out of range");
        }
        normal?.try_normalize().map(PackedNormal::from)
    }

    #[inline]
    fn tex_coord(&self, corner: Corner, faults: &mut MeshFaults) -> Vec2 {
        let Some(tex_coords) = self.tex_coords else {
            return Vec2::ZERO;
        };
        tex_coords.at(corner).unwrap_or_else(|| {
            faults.note("there are too few texture coordinates, or their index is out of range");
            Vec2::ZERO
        })
    }
}

impl Vertices {
    #[inline]
    fn at(&self, corner: usize, point: usize) -> u32 {
        self.of_point
            .get(point)
            .copied()
            .filter(|&vertex| vertex != SPLIT)
            .unwrap_or_else(|| self.of_corner[corner])
    }
}
