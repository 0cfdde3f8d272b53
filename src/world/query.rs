//! Rays and moving spheres against the world: first the index of shapes, then each mesh's own.

use glam::{DAffine3, DVec3, Vec2};

use super::{InstanceId, Occurrence, OccurrenceId, World};
use crate::geometry::{Bounds, Contact, Model, Ray};

/// Which shapes a query meets.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Reach {
    /// What can be seen, so not the backs of solid faces.
    Drawn,
    /// What stops the viewer, from either side.
    Solid,
}

/// In world coordinates.
#[derive(Clone, Copy, Debug)]
pub struct Hit {
    pub instance: InstanceId,
    pub occurrence: OccurrenceId,
    pub distance: f64,
    pub point: DVec3,
    pub normal: DVec3,
    pub tex_coord: Vec2,
}

impl World {
    /// In the active layer.
    pub fn cast(&self, ray: &Ray, limit: f64, reach: Reach) -> Option<Hit> {
        self.cast_among(ray, limit, reach, |occurrence| self.is_active(occurrence))
    }

    pub fn cast_among(
        &self,
        ray: &Ray,
        limit: f64,
        reach: Reach,
        is_wanted: impl Fn(OccurrenceId) -> bool,
    ) -> Option<Hit> {
        let mut nearest = None;
        self.index.cast(ray, limit, |instance, limit| {
            let (model, to_world) = self
                .reachable(instance, reach)
                .filter(|_| is_wanted(self.instances[instance].occurrence))?;
            let hit = model.mesh.cast(
                &ray.transformed(&to_world.inverse()),
                limit,
                reach == Reach::Drawn && model.solid,
            )?;
            Some(nearest.insert((instance, model, to_world, hit)).3.distance)
        });
        let (instance, model, to_world, hit) = nearest?;
        let (normal, tex_coord) = model.mesh.surface_at(&hit);
        let normal = (to_world.matrix3.inverse().transpose() * normal).normalize_or_zero();
        Some(Hit {
            instance,
            occurrence: self.instances[instance].occurrence,
            distance: hit.distance,
            point: ray.at(hit.distance),
            normal,
            tex_coord,
        })
    }

    /// What first stops spheres of one radius that all make the same move.
    pub fn sweep(
        &self,
        centers: &[DVec3],
        radius: f64,
        motion: DVec3,
    ) -> Option<(Contact, OccurrenceId)> {
        let region = Bounds::around(centers.iter().flat_map(|&center| [center, center + motion]))
            .grown(radius);
        let mut first: Option<(Contact, OccurrenceId)> = None;
        self.index.near(&region, |instance| {
            let Some((Model { mesh, .. }, to_world)) = self
                .reachable(instance, Reach::Solid)
                .filter(|_| self.is_active(self.instances[instance].occurrence))
            else {
                return;
            };
            mesh.tree()
                .near(&region.transformed(&to_world.inverse()), |triangle| {
                    let triangle = mesh.triangle(triangle).transformed(&to_world);
                    let contacts = centers.iter().filter_map(|&origin| {
                        triangle.stops_sphere(
                            &Ray {
                                origin,
                                direction: motion,
                            },
                            radius,
                        )
                    });
                    for contact in contacts {
                        if first.is_none_or(|(first, _)| contact.time < first.time) {
                            first = Some((contact, self.instances[instance].occurrence));
                        }
                    }
                });
        });
        first
    }

    fn reachable(&self, instance: InstanceId, reach: Reach) -> Option<(&Model, DAffine3)> {
        let instance = self.instances.get(instance)?;
        let is_met = if reach == Reach::Drawn {
            Occurrence::is_drawn
        } else {
            Occurrence::is_solid
        };
        let model = instance
            .model
            .as_ref()
            .filter(|model| model.mesh.triangle_count() > 0)?;
        let to_world = self.mesh_to_world(instance, model);
        (is_met(&self.occurrences[instance.occurrence])
            && to_world.matrix3.determinant().is_normal())
        .then_some((model, to_world))
    }
}
