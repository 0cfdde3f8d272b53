//! The faces of an index list, and which of them meet at each point.

use glam::Vec3;
use rayon::prelude::*;

use super::MeshFaults;
use super::attribute::{LocalPoints, runs};
use super::normals::{face_normal, half_cosine, triangle_normal};

/// The number of indices in one parallel job.
const CHUNK_SIZE: usize = 1 << 16;

/// One polygon, as a range of the index list.
#[derive(Clone, Copy, bytemuck::Zeroable)]
pub struct Face {
    pub start: u32,
    pub length: u32,
    /// The face's index into per-face attributes. It counts the faces that were dropped too.
    pub number: u32,
    /// The unit normal of the side from which the corners run counter-clockwise.
    pub normal: Vec3,
}

/// The points that no crease runs through, so that each needs one vertex and no fan. Most points of
/// a smooth mesh are such.
#[derive(Default)]
pub struct SmoothPoints {
    /// For each point, the mean normal, and the position in the index list of one corner there,
    /// counted from 1. The position is 0 at a crease.
    points: Vec<(Vec3, u32)>,
    has_creases: bool,
}

/// For each point that is not in [`SmoothPoints`], the corners that use it, in compressed sparse
/// rows.
pub struct Fans {
    ends: Vec<u32>,
    /// Each corner's position in the index list, and its face.
    corners: Vec<[u32; 2]>,
}

/// Finds the faces of an index list, and leaves out those that are damaged or have no area.
pub fn usable_faces(local: &LocalPoints, faults: &mut MeshFaults) -> Vec<Face> {
    if local.index.len() < 2 * CHUNK_SIZE {
        let mut faces = Vec::with_capacity(local.index.len() / 4 + 1);
        faces.extend(
            runs(&local.index)
                .enumerate()
                .filter_map(|(number, run)| Face::new(local, number, run, faults)),
        );
        return faces;
    }
    let chunks: Vec<_> = chunks(&local.index).collect();
    let counts: Vec<_> = chunks
        .par_iter()
        .map(|(_, chunk)| count_runs(chunk))
        .collect();
    let mut faces: Vec<Face> = bytemuck::zeroed_vec(counts.iter().sum());
    let mut rest = &mut faces[..];
    let mut end = 0;
    let output = |&count: &usize| {
        end += count;
        Some((end - count, rest.split_off_mut(..count)?))
    };
    let outputs: Vec<_> = counts.iter().filter_map(output).collect();
    let fill = |(first, chunk): (usize, &[i32]), first_number: usize, output: &mut [Face]| {
        let mut faults = MeshFaults::default();
        let numbered = (first_number..).zip(runs(chunk));
        for ((number, (start, corners)), slot) in numbered.zip(output) {
            if let Some(face) = Face::new(local, number, (first + start, corners), &mut faults) {
                *slot = face;
            }
        }
        faults
    };
    let jobs = chunks.into_par_iter().zip(outputs);
    let found: Vec<_> = jobs
        .map(|(chunk, (first_number, output))| fill(chunk, first_number, output))
        .collect();
    for flaw in found.iter().flat_map(MeshFaults::messages) {
        faults.note(flaw);
    }
    faces.retain(|face| face.length > 0);
    faces
}

/// Splits an index list between faces, and gives each chunk with its start.
fn chunks(index: &[i32]) -> impl Iterator<Item = (usize, &[i32])> {
    let mut done = 0;
    std::iter::from_fn(move || {
        let start = done;
        let rest = &index[done..];
        done += rest
            .iter()
            .skip(CHUNK_SIZE)
            .position(|&point| point < 0)
            .map_or(rest.len(), |gap| CHUNK_SIZE + gap);
        (done > start).then(|| (start, &index[start..done]))
    })
}

fn count_runs(index: &[i32]) -> usize {
    let starts = index
        .iter()
        .zip(&index[1..])
        .map(|(&before, &here)| u32::from((before < 0) & (here >= 0)));
    usize::from(index[0] >= 0) + starts.sum::<u32>() as usize
}

impl Face {
    #[inline(always)]
    fn new(
        local: &LocalPoints,
        number: usize,
        (start, corners): (usize, &[i32]),
        faults: &mut MeshFaults,
    ) -> Option<Self> {
        let point = |index: i32| local.points.get(index as usize).copied();
        let quick = if let &[a, b, c] = corners {
            (|| triangle_normal([point(a)?, point(b)?, point(c)?]))()
        } else {
            None
        };
        let normal = quick.or_else(|| {
            let is_valid = corners.len() >= 3 && local.are_valid(corners, faults);
            let corners = is_valid.then_some(corners)?;
            face_normal(corners.iter().map(|&point| local.points[point as usize]))
        })?;
        Some(Self {
            start: start as u32,
            length: corners.len() as u32,
            number: number as u32,
            normal,
        })
    }

    pub fn range(&self) -> std::ops::Range<usize> {
        self.start as usize..(self.start + self.length) as usize
    }
}

impl SmoothPoints {
    pub fn find(local: &LocalPoints, faces: &[Face], crease_cosine: f32) -> Self {
        let mut points = vec![(Vec3::ZERO, 0); local.points.len()];
        for face in faces {
            for &point in &local.index[face.range()] {
                points[point as usize].0 += face.normal;
            }
        }
        points
            .par_iter_mut()
            .with_min_len(CHUNK_SIZE)
            .for_each(|(sum, _)| *sum = sum.normalize_or_zero());
        let min_cosine = half_cosine(crease_cosine);
        let mut has_creases = false;
        for face in faces {
            for (at, &point) in (face.start + 1..).zip(&local.index[face.range()]) {
                let (mean, corner) = &mut points[point as usize];
                // A mean of zero fails every later face too.
                (*mean, *corner) = if mean.dot(face.normal) > min_cosine {
                    (*mean, at)
                } else {
                    (Vec3::ZERO, 0)
                };
                has_creases |= *corner == 0;
            }
        }
        Self {
            points,
            has_creases,
        }
    }

    pub fn len(&self) -> usize {
        self.points.len()
    }

    /// Returns a corner at the point and the normal there, or `None` if the point is not smooth.
    #[inline]
    pub fn get(&self, point: usize) -> Option<(usize, Vec3)> {
        let &(mean, corner) = self.points.get(point)?;
        Some((corner.checked_sub(1)? as usize, mean))
    }
}

impl Fans {
    /// Groups the corners by point, with a counting sort.
    pub fn new(local: &LocalPoints, faces: &[Face], smooth: &SmoothPoints) -> Self {
        let faces = if smooth.has_creases || smooth.len() == 0 {
            faces
        } else {
            &[]
        };
        let mut ends = vec![0u32; local.points.len()];
        for face in faces {
            for &point in &local.index[face.range()] {
                ends[point as usize] += u32::from(smooth.get(point as usize).is_none());
            }
        }
        let mut total = 0;
        for end in &mut ends {
            total += std::mem::replace(end, total);
        }
        let mut corners = vec![[0; 2]; total as usize];
        for (number, face) in faces.iter().enumerate() {
            let is_creased =
                |&position: &usize| smooth.get(local.index[position] as usize).is_none();
            for position in face.range().filter(is_creased) {
                let end = &mut ends[local.index[position] as usize];
                corners[*end as usize] = [position as u32, number as u32];
                *end += 1;
            }
        }
        Self { ends, corners }
    }

    pub fn corner_count(&self) -> usize {
        self.corners.len()
    }

    pub fn iter(&self) -> impl Iterator<Item = &[[u32; 2]]> {
        self.ends.iter().scan(0, |start, &end| {
            Some(&self.corners[std::mem::replace(start, end as usize)..end as usize])
        })
    }
}
