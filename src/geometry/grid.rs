//! Points in rows and columns, and the quads between them.

use glam::{Vec2, vec2};

use super::MeshFaults;

/// The size of a height field, in points.
#[derive(Clone, Copy)]
pub struct Grid {
    columns: usize,
    rows: usize,
}

impl Grid {
    /// Only the rows that `points` can fill are kept, so that a false claim of size costs nothing.
    pub fn new(columns: i32, rows: i32, points: usize, faults: &mut MeshFaults) -> Option<Self> {
        let dimension = |count: i32| usize::try_from(count).ok().filter(|&count| count >= 2);
        let columns = dimension(columns)?;
        let claimed = dimension(rows)?;
        let rows = claimed.min(points / columns);
        if rows < claimed {
            faults.admit(claimed, columns)?;
            faults.note(
                "there are too few heights for the grid; the rows that lack some are left out",
            );
        }
        (rows >= 2).then_some(Self { columns, rows })
    }

    /// The column and row of each point.
    pub fn cells(self) -> impl Iterator<Item = (usize, usize)> {
        (0..self.rows).flat_map(move |row| (0..self.columns).map(move |column| (column, row)))
    }

    /// The index list of the quads. They face +Y where columns go along X and rows along Z (VRML97
    /// 6.17).
    pub fn quads(self) -> Vec<i32> {
        let width = self.columns as i32;
        let firsts = Self {
            columns: self.columns - 1,
            rows: self.rows - 1,
        }
        .cells();
        let firsts = firsts.map(|(column, row)| (row * self.columns + column) as i32);
        firsts
            .flat_map(|first| [first, first + width, first + width + 1, first + 1, -1])
            .collect()
    }

    /// The default texture coordinates, from (0, 0) at the first point to (1, 1) at the last
    /// (VRML97 6.17).
    pub fn tex_coords(self) -> Vec<Vec2> {
        let last = vec2(self.columns as f32, self.rows as f32) - 1.0;
        self.cells()
            .map(|(column, row)| vec2(column as f32, row as f32) / last)
            .collect()
    }
}
