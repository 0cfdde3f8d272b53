//! The table of materials that shaders read. `shaders/frame.wgsl` names the rows of a record.

use std::ops::Range;
use std::sync::Arc;

use foldhash::HashMap;
use glam::{Vec3, Vec4};
use smallvec::SmallVec;

use super::Gpu;
use super::buffer::GrowingBuffer;
use super::textures::{TextureSet, Textures};
use crate::scene::role::{AlphaMode, Fill, LineStyle, Shading};
use crate::world::{Surface, SurfaceSide};

pub struct Materials {
    pub table: GrowingBuffer,
    textures: Textures,
    rows: Vec<Vec4>,
    /// Where there is room, by length.
    free: HashMap<u32, Vec<u32>>,
    changed: Option<Range<usize>>,
    may_have_unused: bool,
}

/// One side of a surface, as the GPU has it.
pub struct Coat {
    pub record: u32,
    pub textures: Option<Arc<TextureSet>>,
    length: u32,
}

impl Materials {
    pub fn new(gpu: &Gpu) -> Self {
        let (textures, rows, free) = Default::default();
        let table = GrowingBuffer::new(gpu, wgpu::BufferUsages::STORAGE);
        Self {
            table,
            textures,
            rows,
            free,
            changed: None,
            may_have_unused: false,
        }
    }

    /// Takes the record that was released last, if it has the same length.
    pub fn coat(&mut self, gpu: &Gpu, surface: &Surface, side: &SurfaceSide) -> Coat {
        let rows = rows(surface, side);
        let length = rows.len() as u32;
        let record = self
            .free
            .get_mut(&length)
            .and_then(Vec::pop)
            .unwrap_or(self.rows.len() as u32);
        let range = record as usize..(record + length) as usize;
        self.rows.resize(self.rows.len().max(range.end), Vec4::ZERO);
        self.rows[range.clone()].copy_from_slice(&rows);
        self.changed = Some(self.changed.take().map_or(range.clone(), |old| {
            old.start.min(range.start)..old.end.max(range.end)
        }));
        Coat {
            record,
            length,
            textures: self.textures.set(gpu, &side.layers),
        }
    }

    pub fn release(&mut self, coat: Coat) {
        self.free.entry(coat.length).or_default().push(coat.record);
        self.may_have_unused |= coat.textures.is_some();
    }

    pub fn upload(&mut self, gpu: &Gpu) {
        if let Some(changed) = self.changed.take() {
            self.table.write_part(gpu, &self.rows, changed);
        }
        if std::mem::take(&mut self.may_have_unused) {
            self.textures.drop_unused();
        }
    }
}

impl Coat {
    pub fn texture_number(&self) -> u32 {
        self.textures.as_ref().map_or(0, |set| set.number)
    }
}

fn rows(
    surface: &Surface,
    SurfaceSide {
        material,
        layers,
        factor,
        ..
    }: &SurfaceSide,
) -> SmallVec<[Vec4; 12]> {
    let (ambient, gloss) = match material.shading {
        Shading::Unlit => (0.0, Vec4::ZERO),
        Shading::Phong {
            specular,
            ambient_intensity,
            shininess,
        } => (ambient_intensity, specular.extend(shininess)),
        Shading::Physical {
            metallic,
            roughness,
        } => (1.0, Vec4::new(metallic, roughness, 0.0, 0.0)),
    };
    let cutoff = if let AlphaMode::Mask(cutoff) = surface.alpha_mode {
        cutoff
    } else {
        0.5
    };
    let settings = Vec4::new(
        material.normal_scale,
        material.occlusion_strength,
        cutoff,
        surface.lines.width,
    );
    let mut rows = smallvec::smallvec![
        material.color.extend(1.0 - material.transparency),
        material.emissive.extend(ambient),
        gloss,
        settings
    ];
    if layers.is_empty()
        && surface.fill == Fill::PLAIN
        && surface.lines == LineStyle::PLAIN
        && surface.points.is_none()
    {
        return rows;
    }
    let (sizing, [least, most]) = surface.points.map_or_else(Default::default, |p| {
        (p.attenuation.extend(p.scale), p.limits)
    });
    rows.extend([
        *factor,
        hatch_row(surface.fill),
        sizing,
        Vec4::new(least, most, surface.lines.dashes.into(), 0.0),
    ]);
    for layer in layers {
        let matrix = glam::Mat3::from(layer.transform);
        rows.extend([0, 1].map(|row| matrix.row(row).extend(0.0)));
    }
    rows
}

/// Styles 1 to 6 are lines across, upright, rising and falling, then the two crosses. Later ones repeat them.
fn hatch_row(Fill { is_filled, hatch }: Fill) -> Vec4 {
    const DIRECTIONS: [u8; 6] = [1, 2, 4, 8, 3, 12];
    let (directions, color) = hatch.map_or((0, Vec3::ZERO), |(style, color)| {
        (DIRECTIONS[(style.max(1) as usize - 1) % 6], color)
    });
    color.extend(f32::from(directions + 16 * u8::from(is_filled)))
}
