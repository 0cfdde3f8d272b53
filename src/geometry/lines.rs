//! Builds a mesh from polylines or points.

use glam::Vec3;

use super::attribute::{Corner, runs};
use super::{
    Attribute, Colors, ExtraData, Mesh, MeshFaults, Model, PackedNormal, Points, Topology,
};

/// Indexed polylines or points and their attributes, as an IndexedLineSet has them (VRML97 6.24).
pub struct Polylines<'a> {
    pub points: Points<'a>,
    /// Polylines are separated by negative numbers.
    pub index: &'a [i32],
    pub colors: Option<Attribute<'a, Colors<'a>>>,
    /// There is one normal for each point. Without normals the mesh is not lit.
    pub normals: Option<&'a [Vec3]>,
    pub extras: ExtraData<'a>,
}

impl<'a> Polylines<'a> {
    pub fn new(points: Points<'a>, index: &'a [i32]) -> Self {
        Self {
            points,
            index,
            colors: None,
            normals: None,
            extras: ExtraData::default(),
        }
    }

    pub fn lines(&self, faults: &mut MeshFaults) -> Option<Model> {
        self.build(Topology::Lines, runs(self.index), faults)
    }

    pub fn dots(&self, faults: &mut MeshFaults) -> Option<Model> {
        self.build(Topology::Points, self.index.chunks(1).enumerate(), faults)
    }

    fn build(
        &self,
        topology: Topology,
        primitives: impl Iterator<Item = (usize, &'a [i32])>,
        faults: &mut MeshFaults,
    ) -> Option<Model> {
        let local = self.points.localize(self.index);
        let alpha = self.colors.map(|colors| colors.alpha()).unwrap_or_default();
        let mut mesh = Mesh {
            topology,
            alpha,
            extras: self.extras.begin(),
            ..Mesh::default()
        };
        for (face, (start, primitive)) in primitives.enumerate() {
            if !local.are_valid(&local.index[start..][..primitive.len()], faults) {
                continue;
            }
            for (position, &point) in (start..).zip(primitive) {
                let corner = Corner {
                    position,
                    point: point as usize,
                    face,
                };
                let vertex = mesh.positions.len() as u32;
                mesh.positions
                    .push(local.points[local.index[position] as usize]);
                self.extras.add_vertex(&mut mesh.extras, corner.point, None);
                mesh.colors
                    .extend(self.colors.map(|colors| colors.at(corner, faults)));
                mesh.normals.extend(self.normals.map(|normals| {
                    let normal = normals.get(corner.point);
                    PackedNormal::from(normal.map_or(Vec3::Z, |n| n.normalize_or(Vec3::Z)))
                }));
                if topology == Topology::Points {
                    mesh.indices.push(vertex);
                } else if position > start {
                    mesh.indices.extend([vertex - 1, vertex]);
                }
            }
        }
        (!mesh.indices.is_empty()).then(|| Model {
            mesh: mesh.finish(),
            origin: local.origin,
            scale: Vec3::ONE,
            solid: false,
        })
    }
}
