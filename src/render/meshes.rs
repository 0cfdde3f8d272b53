//! Meshes on the GPU. A buffer holds the vertex streams one after another, and then the indices.

use std::borrow::Cow;
use std::ops::Range;
use std::sync::{Arc, Weak};

use foldhash::HashMap;
use glam::{Vec2, Vec3, Vec4};
use smallvec::SmallVec;
use wgpu::{VertexAttribute, VertexFormat};

use super::Gpu;
use super::style::{Flags, Recipe, coord_sets};
use crate::geometry::Mesh;

/// A mesh with more triangles is drawn patch by patch, so that the GPU shades most vertices only once.
const MAX_UNSORTED: usize = 200_000;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Stream {
    Positions,
    Normals,
    Colors,
    /// The material of each vertex of a merged mesh.
    Records,
    /// What widens a line or a point.
    Spread,
    FogDepths,
    /// This many sets, interleaved.
    Coords(u8),
}

pub struct GpuMesh {
    /// One, unless the mesh is larger than the GPU's buffers may be.
    pub pieces: SmallVec<[Piece; 1]>,
}

pub struct Piece {
    index_count: u32,
    buffer: wgpu::Buffer,
    /// In the order of [`Stream::needed`], then the indices.
    starts: SmallVec<[u64; 6]>,
}

/// The streams and the form that a style needs of a mesh.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Layout {
    flags: Flags,
    sets: u8,
}

#[derive(Default)]
pub struct Meshes {
    /// A weak reference keeps the address from being used again.
    uploaded: HashMap<(usize, Layout), (Weak<Mesh>, Arc<GpuMesh>)>,
}

impl Stream {
    pub fn needed(flags: Flags, recipe: &Recipe) -> impl Iterator<Item = Self> {
        Layout::new(flags, recipe).streams()
    }

    pub fn attributes(self) -> Vec<VertexAttribute> {
        let (location, format, count) = match self {
            Self::Positions => (0, VertexFormat::Float32x3, 1),
            Self::Normals => (1, VertexFormat::Snorm16x4, 1),
            Self::Colors => (2, VertexFormat::Unorm8x4, 1),
            Self::Records => (3, VertexFormat::Uint32, 1),
            Self::Spread => (4, VertexFormat::Float32x4, 1),
            Self::FogDepths => (5, VertexFormat::Float32, 1),
            Self::Coords(sets) => (6, VertexFormat::Float32x2, sets.into()),
        };
        (0..count)
            .map(|n| VertexAttribute {
                format,
                offset: u64::from(n) * format.size(),
                shader_location: location + n,
            })
            .collect()
    }
}

impl Layout {
    pub fn new(flags: Flags, recipe: &Recipe) -> Self {
        let streams = Flags::NORMALS | Flags::COLORS | Flags::MERGED | Flags::FOG_DEPTHS;
        Self {
            flags: flags & (streams | Flags::WIDE_LINES | Flags::SPRITES | Flags::EDGES),
            sets: coord_sets(flags, recipe) as u8,
        }
    }

    fn streams(self) -> impl Iterator<Item = Stream> {
        let optional = [
            (Stream::Normals, Flags::NORMALS),
            (Stream::Colors, Flags::COLORS),
            (Stream::Records, Flags::MERGED),
            (Stream::Spread, Flags::WIDE_LINES | Flags::SPRITES),
            (Stream::FogDepths, Flags::FOG_DEPTHS),
        ];
        let present = optional
            .into_iter()
            .filter(move |&(_, flags)| self.flags.intersects(flags))
            .map(|(stream, _)| stream);
        [Stream::Positions]
            .into_iter()
            .chain(present)
            .chain((self.sets > 0).then_some(Stream::Coords(self.sets)))
    }
}

impl Meshes {
    pub fn get(&mut self, gpu: &Gpu, mesh: &Arc<Mesh>, layout: Layout) -> Arc<GpuMesh> {
        let upload = || {
            (
                Arc::downgrade(mesh),
                Arc::new(GpuMesh::new(gpu, mesh, &[], layout)),
            )
        };
        self.uploaded
            .entry((Arc::as_ptr(mesh).addr(), layout))
            .or_insert_with(upload)
            .1
            .clone()
    }

    pub fn drop_unused(&mut self) {
        self.uploaded.retain(|_, (mesh, _)| mesh.strong_count() > 0);
    }
}

impl GpuMesh {
    pub fn new(gpu: &Gpu, mesh: &Mesh, records: &[u32], layout: Layout) -> Self {
        let quads = Quads::of(mesh, layout.flags);
        let coords = interleaved_coords(mesh, layout.sets.into());
        let fog_depths = mesh
            .extras
            .as_ref()
            .map_or(&[][..], |extras| &extras.fog_depths);
        let corners = quads.as_ref().map(|quads| &quads.vertices[..]);
        let stream = |stream: Stream| match stream {
            Stream::Positions => picked(&mesh.positions, corners),
            Stream::Normals => picked(&mesh.normals, corners),
            Stream::Colors => picked(&mesh.colors, corners),
            Stream::FogDepths => picked(fog_depths, corners),
            Stream::Records => picked(records, corners),
            Stream::Spread => picked(quads.as_ref().map_or(&[][..], |quads| &quads.spread), None),
            Stream::Coords(_) => picked(&coords, None),
        };
        let indices: Cow<[u32]> = match &quads {
            Some(quads) => (0..quads.spread.len() as u32)
                .step_by(4)
                .flat_map(|n| [n, n + 1, n + 2, n, n + 2, n + 3])
                .collect(),
            None if layout.flags.contains(Flags::EDGES) => mesh
                .indices
                .as_chunks()
                .0
                .iter()
                .flat_map(|&[a, b, c]| [a, b, b, c, c, a])
                .collect(),
            None if mesh.triangle_count() > MAX_UNSORTED && records.is_empty() => {
                mesh.indices_by_place().into()
            }
            None => Cow::Borrowed(&mesh.indices),
        };
        let streams: Vec<_> = layout.streams().map(stream).collect();
        let (size, largest) = (
            streams.iter().map(|bytes| bytes.len()).sum::<usize>(),
            gpu.limits.max_buffer_size as usize,
        );
        if size + size_of_val(&*indices) <= largest {
            return Self {
                pieces: [Piece::new(gpu, &streams, &indices)].into(),
            };
        }
        // Each index may bring a vertex of its own. Six indices make whole lines and whole triangles.
        let vertices = corners.map_or(mesh.positions.len(), <[_]>::len);
        let piece = |indices: &[u32]| Piece::of_part(gpu, &streams, vertices, indices);
        Self {
            pieces: indices
                .chunks((largest / (size / vertices + 4) / 6).max(1) * 6)
                .map(piece)
                .collect(),
        }
    }

    pub fn index_count(&self) -> usize {
        self.pieces
            .iter()
            .map(|piece| piece.index_count as usize)
            .sum()
    }

    /// Slot 0 is the instances', and the one after the mesh's streams a flock's.
    pub fn draw(
        &self,
        pass: &mut wgpu::RenderPass,
        flock: Option<wgpu::BufferSlice>,
        instances: Range<u32>,
    ) {
        for piece @ Piece {
            index_count,
            buffer,
            starts,
        } in &self.pieces
        {
            let streams = starts
                .windows(2)
                .map(|stream| buffer.slice(stream[0]..stream[1]));
            (1..)
                .zip(streams.chain(flock))
                .for_each(|(slot, stream)| pass.set_vertex_buffer(slot, stream));
            pass.set_index_buffer(
                buffer.slice(piece.first_index()..),
                wgpu::IndexFormat::Uint32,
            );
            pass.draw_indexed(0..*index_count, 0, instances.clone());
        }
    }

    /// Makes these indices draw nothing.
    pub fn erase(&self, encoder: &mut wgpu::CommandEncoder, mut indices: Range<u32>) {
        for piece in &self.pieces {
            let [start, end] =
                [indices.start, indices.end].map(|index| u64::from(index.min(piece.index_count)));
            encoder.clear_buffer(
                &piece.buffer,
                piece.first_index() + 4 * start,
                Some(4 * (end - start)),
            );
            indices = indices.start.saturating_sub(piece.index_count)
                ..indices.end.saturating_sub(piece.index_count);
        }
    }
}

impl Piece {
    fn new(gpu: &Gpu, streams: &[Cow<[u8]>], indices: &[u32]) -> Self {
        let parts: Vec<&[u8]> = streams
            .iter()
            .map(|bytes| &**bytes)
            .chain([bytemuck::cast_slice(indices)])
            .collect();
        let usage =
            wgpu::BufferUsages::VERTEX | wgpu::BufferUsages::INDEX | wgpu::BufferUsages::COPY_DST;
        let starts = parts
            .iter()
            .scan(0, |end, part| {
                Some(std::mem::replace(end, *end + part.len() as u64))
            })
            .collect();
        Self {
            buffer: gpu.filled_buffer(usage, &parts),
            starts,
            index_count: indices.len() as u32,
        }
    }

    /// With only the vertices that these indices use.
    fn of_part(gpu: &Gpu, streams: &[Cow<[u8]>], vertices: usize, indices: &[u32]) -> Self {
        let (mut used, mut numbers) = (Vec::new(), HashMap::default());
        let mut renumber = |&old: &u32| {
            *numbers.entry(old).or_insert_with(|| {
                used.push(old as usize);
                used.len() as u32 - 1
            })
        };
        let indices: Vec<_> = indices.iter().map(&mut renumber).collect();
        let pick = |bytes: &Cow<[u8]>| {
            let stride = bytes.len() / vertices;
            used.iter()
                .flat_map(|vertex| &bytes[vertex * stride..][..stride])
                .copied()
                .collect()
        };
        Self::new(gpu, &streams.iter().map(pick).collect::<Vec<_>>(), &indices)
    }

    fn first_index(&self) -> u64 {
        self.starts.last().copied().unwrap_or(0)
    }
}

/// Four corners for each line or point, which the vertex shader spreads on the screen.
struct Quads {
    /// The mesh's vertex that each corner copies.
    vertices: Vec<u32>,
    spread: Vec<Vec4>,
}

impl Quads {
    fn of(mesh: &Mesh, flags: Flags) -> Option<Self> {
        let (vertices, spread) = if flags.contains(Flags::WIDE_LINES) {
            let towards = |end: u32, edge: f32| mesh.positions[end as usize].extend(edge);
            let corners = |&[a, b]: &[u32; 2]| {
                [
                    (a, towards(b, 1.0)),
                    (a, towards(b, -1.0)),
                    (b, towards(a, 1.0)),
                    (b, towards(a, -1.0)),
                ]
            };
            mesh.indices.as_chunks().0.iter().flat_map(corners).unzip()
        } else if flags.contains(Flags::SPRITES) {
            let corners = [[-1.0, -1.0], [1.0, -1.0], [1.0, 1.0], [-1.0, 1.0]]
                .map(|[x, y]| Vec3::new(x, y, 0.0).extend(0.0));
            mesh.indices
                .iter()
                .flat_map(|&point| corners.map(|corner| (point, corner)))
                .unzip()
        } else {
            return None;
        };
        Some(Self { vertices, spread })
    }
}

fn picked<'a, T: bytemuck::Pod>(items: &'a [T], picks: Option<&[u32]>) -> Cow<'a, [u8]> {
    match picks {
        None => Cow::Borrowed(bytemuck::cast_slice(items)),
        Some(picks) => picks
            .iter()
            .flat_map(|&pick| bytemuck::bytes_of(&items[pick as usize]))
            .copied()
            .collect(),
    }
}

fn interleaved_coords(mesh: &Mesh, sets: usize) -> Vec<Vec2> {
    let (first, others) = (
        mesh.tex_coord_lookup(),
        mesh.extras.as_ref().map_or(&[][..], |extras| &extras.sets),
    );
    let coord = |vertex: usize, set: usize| {
        set.checked_sub(1)
            .map_or_else(|| first(vertex), |other| others[other][vertex])
    };
    (0..mesh.positions.len() * sets)
        .map(|index| coord(index / sets, index % sets))
        .collect()
}
