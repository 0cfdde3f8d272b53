//! Whether meshes, taken as solids, meet points and each other.

use glam::{DAffine3, DVec3};

use super::{Bounds, Mesh, Ray, Triangle};

impl Mesh {
    /// Whether a closed mesh contains the point, by the even-odd rule.
    pub fn encloses(&self, point: DVec3) -> bool {
        // The ray is oblique, so that it runs along no edge of a regular shape.
        let ray = Ray {
            origin: point,
            direction: DVec3::new(0.531_7, 0.703_9, 0.470_3),
        };
        let mut crossings = 0;
        if self.bounds.contains(point) {
            self.tree().cast(&ray, f64::INFINITY, |triangle, _| {
                crossings += usize::from(self.triangle(triangle).hit(&ray).is_some());
                None
            });
        }
        crossings % 2 == 1
    }

    /// Whether the two solids intersect. `to_own` takes the other's coordinates to this one's.
    pub fn overlaps(&self, other: &Self, to_own: &DAffine3) -> bool {
        let to_other = to_own.inverse();
        let has_vertex_in = |mesh: &Self, transform: &DAffine3, solid: &Self| {
            let samples = mesh.positions.iter().step_by(mesh.positions.len() / 64 + 1);
            samples
                .into_iter()
                .any(|vertex| solid.encloses(transform.transform_point3(vertex.as_dvec3())))
        };
        let mut meets = has_vertex_in(other, to_own, self) || has_vertex_in(self, &to_other, other);
        let region = self.bounds.transformed(&to_other);
        other.tree().near(&region, |theirs| {
            if !meets {
                let theirs = other.triangle(theirs).transformed(to_own);
                self.tree().near(&Bounds::around(theirs.0), |own| {
                    meets = meets
                        || has_edge_through(&self.triangle(own), &theirs)
                        || has_edge_through(&theirs, &self.triangle(own))
                });
            }
        });
        meets
    }
}

fn has_edge_through(Triangle([a, b, c]): &Triangle, other: &Triangle) -> bool {
    [(a, b), (b, c), (c, a)].into_iter().any(|(&origin, end)| {
        let direction = end - origin;
        let hit = other.hit(&Ray { origin, direction });
        hit.is_some_and(|(fraction, _)| fraction <= 1.0)
    })
}
