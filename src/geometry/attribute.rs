//! Vertex data as files give it, and the rules that tie it to faces and lines.

use std::borrow::Cow;

use glam::{DVec3, Vec3, Vec4};

use super::{Bounds, MeshFaults, VertexAlpha, pack_color};

/// The positions of a coordinate node, in single or double precision.
#[derive(Clone, Copy)]
pub enum Points<'a> {
    Single(&'a [Vec3]),
    Double(&'a [DVec3]),
}

/// The colours of a Color or a ColorRGBA node.
#[derive(Clone, Copy)]
pub enum Colors<'a> {
    Rgb(&'a [Vec3]),
    Rgba(&'a [Vec4]),
}

/// Colours, normals or texture coordinates, with the rule that assigns them to corners.
#[derive(Clone, Copy)]
pub struct Attribute<'a, V> {
    pub values: V,
    pub binding: Binding<'a>,
}

/// How a corner finds its value in an attribute.
#[derive(Clone, Copy)]
pub enum Binding<'a> {
    /// The index that picks the point picks the value too.
    ByPoint,
    /// The attribute has its own index list, laid out like that of the points.
    PerCorner(&'a [i32]),
    /// Each face or polyline takes the next value.
    PerFace,
    /// The attribute has its own index list, with one entry for each face or polyline.
    PerFaceIndexed(&'a [i32]),
}

/// One use of a point by a face or line.
#[derive(Clone, Copy)]
pub(super) struct Corner {
    /// The corner's position in the index list.
    pub position: usize,
    pub point: usize,
    pub face: usize,
}

/// The points that an index list uses, in `f32` around an origin near them.
pub(super) struct LocalPoints<'a> {
    pub points: Cow<'a, [Vec3]>,
    pub index: Cow<'a, [i32]>,
    pub origin: DVec3,
}

impl<'a> Binding<'a> {
    /// Chooses among the standard's four cases, from a flag like `colorPerVertex` and a list like
    /// `colorIndex` (VRML97 6.23, 6.24).
    pub fn new(per_vertex: bool, index: &'a [i32]) -> Self {
        match (per_vertex, index.is_empty()) {
            (true, true) => Self::ByPoint,
            (true, false) => Self::PerCorner(index),
            (false, true) => Self::PerFace,
            (false, false) => Self::PerFaceIndexed(index),
        }
    }

    /// Whether all corners at a point get the same value.
    pub(super) fn follows_points(self, points: &[i32]) -> bool {
        matches!(self, Self::ByPoint) || matches!(self, Self::PerCorner(index) if index == points)
    }

    #[inline]
    pub(super) fn select(self, corner: Corner) -> Option<usize> {
        match self {
            Self::ByPoint => Some(corner.point),
            Self::PerCorner(index) => usize::try_from(*index.get(corner.position)?).ok(),
            Self::PerFace => Some(corner.face),
            Self::PerFaceIndexed(index) => usize::try_from(*index.get(corner.face)?).ok(),
        }
    }
}

impl<T: Copy> Attribute<'_, &[T]> {
    #[inline]
    pub(super) fn at(&self, corner: Corner) -> Option<T> {
        self.values.get(self.binding.select(corner)?).copied()
    }
}

impl Attribute<'_, Colors<'_>> {
    /// The packed colour at a corner. Where the colours run out, the last one is used.
    #[inline]
    pub(super) fn at(&self, corner: Corner, faults: &mut MeshFaults) -> [u8; 4] {
        let color = |index: usize| match self.values {
            Colors::Rgb(colors) => colors.get(index).map(|color| color.extend(1.0)),
            Colors::Rgba(colors) => colors.get(index).copied(),
        };
        let given = self.binding.select(corner).and_then(color);
        pack_color(given.unwrap_or_else(|| {
            faults.note("there are too few colours, or a colour index is out of range");
            color(self.values.len().saturating_sub(1)).unwrap_or(Vec4::ONE)
        }))
    }

    pub(super) fn alpha(&self) -> VertexAlpha {
        match self.values {
            Colors::Rgb(_) => VertexAlpha::Absent,
            Colors::Rgba(_) => VertexAlpha::Opaque,
        }
    }
}

impl Colors<'_> {
    pub fn len(&self) -> usize {
        match self {
            Self::Rgb(colors) => colors.len(),
            Self::Rgba(colors) => colors.len(),
        }
    }
}

impl<'a> Points<'a> {
    pub fn len(&self) -> usize {
        match self {
            Self::Single(points) => points.len(),
            Self::Double(points) => points.len(),
        }
    }

    pub fn get(&self, index: usize) -> DVec3 {
        match self {
            Self::Single(points) => points[index].as_dvec3(),
            Self::Double(points) => points[index],
        }
    }

    /// Converts the points that `index` uses, at a cost that does not grow with the unused ones.
    /// Indices out of range stay out of range.
    pub(super) fn localize(self, index: &'a [i32]) -> LocalPoints<'a> {
        if self.len() <= 2 * index.len() {
            let origin = origin_for((0..self.len()).map(|point| self.get(point)));
            let points = match self {
                Self::Single(points) if origin == DVec3::ZERO => Cow::Borrowed(points),
                _ => (0..self.len())
                    .map(|point| (self.get(point) - origin).as_vec3())
                    .collect(),
            };
            return LocalPoints {
                points,
                index: index.into(),
                origin,
            };
        }
        let mut used: Vec<i32> = index
            .iter()
            .copied()
            .filter(|&i| i >= 0 && (i as usize) < self.len())
            .collect();
        used.sort_unstable();
        used.dedup();
        let origin = origin_for(used.iter().map(|&point| self.get(point as usize)));
        let renumber = |i: &i32| {
            if *i < 0 {
                -1
            } else {
                used.binary_search(i).map_or(i32::MAX, |new| new as i32)
            }
        };
        LocalPoints {
            points: used
                .iter()
                .map(|&point| (self.get(point as usize) - origin).as_vec3())
                .collect(),
            index: index.iter().map(renumber).collect(),
            origin,
        }
    }
}

impl LocalPoints<'_> {
    /// Whether every point of a face or line exists and is a number.
    #[inline]
    pub fn are_valid(&self, indices: &[i32], faults: &mut MeshFaults) -> bool {
        let flaw = indices
            .iter()
            .find_map(|&index| match self.points.get(index as usize) {
                None => Some("a point index is out of range; that part is left out"),
                Some(point) if !point.is_finite() => {
                    Some("a point is not a number; that part is left out")
                }
                Some(_) => None,
            });
        flaw.inspect(|flaw| faults.note(flaw)).is_none()
    }
}

/// Splits an index list into its faces or polylines, and gives each with its start.
pub(super) fn runs(index: &[i32]) -> impl Iterator<Item = (usize, &[i32])> {
    let with_starts = index.split(|&i| i < 0).scan(0, |next, run| {
        let start = std::mem::replace(next, *next + run.len() + 1);
        Some((start, run))
    });
    with_starts.filter(|(_, run)| !run.is_empty())
}

/// Chooses a mesh's origin: zero, unless the points lie so far from zero that drawing them in `f32`
/// would jitter.
fn origin_for(points: impl Iterator<Item = DVec3>) -> DVec3 {
    let bounds = Bounds::around(points.filter(|point| point.is_finite()));
    if bounds.center().length() > 64.0 * bounds.radius() {
        bounds.center()
    } else {
        DVec3::ZERO
    }
}
