//! Triangulates polygons: as a fan where that is right, else by ear clipping.

use earcut::Earcut;
use glam::{DVec2, Vec3};

/// Turns polygons into triangles, and keeps its working memory between them.
#[derive(Default)]
pub struct Triangulator {
    earcut: Option<Earcut<f64>>,
    outline: Vec<DVec2>,
    triangles: Vec<u32>,
}

impl Triangulator {
    /// Appends triangles that wind as `corners` do. Convexity is tested, since exporters claim it falsely.
    #[inline]
    pub fn add(
        &mut self,
        corners: &[u32],
        positions: &[Vec3],
        normal: Vec3,
        indices: &mut Vec<u32>,
    ) {
        if corners.len() == 3 {
            return indices.extend_from_slice(corners);
        }
        let normal = normal.as_dvec3();
        let across = normal.any_orthonormal_vector();
        let up = normal.cross(across);
        let origin = positions[corners[0] as usize];
        let offsets = corners
            .iter()
            .map(|&corner| (positions[corner as usize] - origin).as_dvec3());
        self.outline.clear();
        self.outline
            .extend(offsets.map(|offset| DVec2::new(offset.dot(across), offset.dot(up))));
        if self.fans_from_first_corner() {
            let edges = corners[1..].windows(2);
            return indices.extend(edges.flat_map(|edge| [corners[0], edge[0], edge[1]]));
        }
        let outline = self.outline.iter().map(DVec2::to_array);
        self.earcut
            .get_or_insert_with(Earcut::new)
            .earcut(outline, &[], &mut self.triangles);
        for triangle in self.triangles.chunks_exact(3) {
            let [a, b, c] = [0, 1, 2].map(|corner| triangle[corner] as usize);
            let first_edge = self.outline[b] - self.outline[a];
            let clockwise = first_edge.perp_dot(self.outline[c] - self.outline[a]) < 0.0;
            let wound = if clockwise { [a, c, b] } else { [a, b, c] };
            indices.extend(wound.map(|corner| corners[corner]));
        }
    }

    /// A fan covers a simple polygon exactly when none of its triangles is turned over.
    fn fans_from_first_corner(&self) -> bool {
        self.outline[1..]
            .windows(2)
            .all(|pair| pair[0].perp_dot(pair[1]) >= 0.0)
    }
}
