//! What the geometry nodes that are made of Coordinate nodes share.

use crate::geometry::{
    Attribute, Binding, Channel, Colors, CoordSource, ExtraData, Faces, MAX_COORD_SETS, MeshFaults,
    Points, Polylines,
};
use crate::nodes::imports::*;

fields! {
    /// The nodes that hold a value for each vertex.
    Vertices {
        InOut coord: SFNode;
        InOut color: SFNode;
        InOut normal: SFNode;
        InOut fog_coord: SFNode;
        InOut attrib: MFNode;
    }
}

fields! {
    /// The fields that say how faces take their vertex data, and which side is their front
    /// (VRML97 4.6.3.4).
    Facets {
        InOut tex_coord: SFNode;
        Init ccw: SFBool = "TRUE";
        Init color_per_vertex: SFBool = "TRUE";
        Init normal_per_vertex: SFBool = "TRUE";
        Init solid: SFBool = "TRUE";
    }
}

/// The index lists of some faces. All but `points` may be empty.
#[derive(Default)]
pub struct Polygons<'a> {
    pub points: &'a [i32],
    pub colors: &'a [i32],
    pub normals: &'a [i32],
    pub tex_coords: &'a [i32],
}

impl Vertices {
    pub fn points<'a>(&self, reader: &'a Reader) -> Option<Points<'a>> {
        match reader.role(self.coord) {
            Role::Points(points) if points.len() > 0 => Some(points),
            _ => None,
        }
    }

    /// Gives the index of every point.
    pub fn in_order(&self, reader: &Reader) -> Option<std::ops::Range<i32>> {
        Some(0..self.points(reader)?.len() as i32)
    }

    /// Gives the indices of the points in order, cut into runs of these lengths.
    pub fn runs(
        &self,
        reader: &Reader,
        lengths: &[i32],
        faults: &mut MeshFaults,
    ) -> Option<Vec<i32>> {
        let mut points = self.in_order(reader)?;
        let mut index = Vec::new();
        for length in lengths.iter().map(|&length| length.max(0) as usize) {
            if length > points.len() {
                faults.note("the counts add up to more points than there are");
            }
            index.extend(points.by_ref().take(length).chain([-1]));
        }
        Some(index)
    }

    pub fn strokes<'a>(
        &self,
        reader: &'a Reader,
        index: &'a [i32],
        colors: Binding<'a>,
    ) -> Option<Polylines<'a>> {
        let colors = self.colors(reader, colors);
        let strokes = Polylines::new(self.points(reader)?, index);
        Some(Polylines {
            colors,
            normals: self.normals(reader),
            extras: self.extras(reader),
            ..strokes
        })
    }

    fn extras<'a>(&self, reader: &'a Reader) -> ExtraData<'a> {
        let fog_depths = if let Role::FogDepths(depths) = reader.role(self.fog_coord) {
            depths
        } else {
            &[]
        };
        ExtraData {
            fog_depths,
            ..ExtraData::default()
        }
    }

    fn colors<'a>(
        &self,
        reader: &'a Reader,
        binding: Binding<'a>,
    ) -> Option<Attribute<'a, Colors<'a>>> {
        match reader.role(self.color) {
            Role::Colors(values) if values.len() > 0 => Some(Attribute { values, binding }),
            _ => None,
        }
    }

    fn normals<'a>(&self, reader: &'a Reader) -> Option<&'a [Vec3]> {
        match reader.role(self.normal) {
            Role::Normals(normals) if !normals.is_empty() => Some(normals),
            _ => None,
        }
    }
}

impl Facets {
    pub fn faces<'a>(
        &'a self,
        reader: &'a Reader,
        data: &Vertices,
        points: Points<'a>,
        index: Polygons<'a>,
    ) -> Faces<'a> {
        let mut extras = data.extras(reader);
        let mut tex_coords = None;
        for role in reader.layers(&self.tex_coord) {
            let (name, source) = match role {
                Role::TexCoords(name, coords) if coords.is_empty() || tex_coords.is_none() => {
                    tex_coords = tex_coords.or((!coords.is_empty()).then_some(coords));
                    (name, CoordSource::Set(0))
                }
                Role::TexCoords(name, coords) => {
                    extras
                        .sets
                        .extend((extras.sets.len() + 1 < MAX_COORD_SETS).then_some(coords));
                    (name, CoordSource::Set(extras.sets.len() as u8))
                }
                Role::TexGenerator(name, generator) => (name, CoordSource::Generated(generator)),
                _ => ("", CoordSource::Set(0)),
            };
            extras.channels.push(Channel {
                name: name.into(),
                source,
            });
        }
        let tex_binding = match index.tex_coords {
            [] => Binding::ByPoint,
            corners => Binding::PerCorner(corners),
        };
        let normal_binding = Binding::new(self.normal_per_vertex, index.normals);
        Faces {
            colors: data.colors(reader, Binding::new(self.color_per_vertex, index.colors)),
            normals: data.normals(reader).map(|values| Attribute {
                values,
                binding: normal_binding,
            }),
            tex_coords: tex_coords.map(|values| Attribute {
                values,
                binding: tex_binding,
            }),
            extras,
            ccw: self.ccw,
            solid: self.solid,
            ..Faces::new(points, index.points)
        }
    }

    /// Gives the faces of a triangle or quad set. These have no crease angle: shared points are
    /// smooth.
    pub fn smooth<'a>(
        &'a self,
        reader: &'a Reader,
        data: &Vertices,
        index: &'a [i32],
    ) -> Option<Faces<'a>> {
        let polygons = Polygons {
            points: index,
            ..Polygons::default()
        };
        let faces = self.faces(reader, data, data.points(reader)?, polygons);
        let crease_angle = if self.normal_per_vertex {
            std::f32::consts::PI
        } else {
            0.0
        };
        Some(Faces {
            crease_angle,
            ..faces
        })
    }
}

/// Cuts a run of indices into faces of equal size.
pub fn polygons_of(corners: usize, index: impl Iterator<Item = i32>) -> Vec<i32> {
    let index: Vec<i32> = index.filter(|&point| point >= 0).collect();
    index
        .chunks_exact(corners)
        .flat_map(|face| face.iter().copied().chain([-1]))
        .collect()
}
