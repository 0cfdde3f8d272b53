//! Animates humanoids: motions pose the joints, and joints and displacers deform the skin.

mod skeleton;
mod skinning;

use foldhash::HashMap;
use glam::{Affine3A, Vec3};
use skeleton::Skeleton;

use crate::field::{Array, NodeId, Value};
use crate::runtime::context::Context;
use crate::scene::role::HAnimPart;
use crate::scene::{Graph, Port};
use crate::world::Kinds;

/// What has been done to the humanoids' joints and skins.
#[derive(Default)]
pub struct Humanoids {
    /// Each node of points or normals that is deformed.
    deformed: HashMap<NodeId, Deformed>,
    /// What motions have last sent, so that a still motion leaves a joint to others.
    posed: HashMap<Port, Value>,
}

/// The values of a node of points or normals.
#[derive(Default)]
struct Deformed {
    rest: Array<Vec3>,
    last_written: Array<Vec3>,
}

/// The field of a node of points or normals.
struct VectorField {
    port: Port,
    values: Array<Vec3>,
    is_double: bool,
}

impl Humanoids {
    pub fn are_present(&self, cx: &Context) -> bool {
        cx.world.of_kind(Kinds::HUMANOID).next().is_some()
    }

    /// Of two motions that pose one joint, the later wins.
    pub fn pose_joints(&mut self, cx: &mut Context) {
        let events: Vec<_> = Skeleton::all(cx)
            .flat_map(|skeleton| skeleton.motion_events(&cx.graph))
            .collect();
        let latest: HashMap<_, _> = events.iter().cloned().collect();
        for (port, value) in events {
            if latest[&port] == value && self.posed.get(&port) != Some(&value) {
                cx.graph.send(port, value);
            }
        }
        self.posed = latest;
    }

    pub fn deform_skins(&mut self, cx: &mut Context) {
        let graph = &cx.graph;
        self.deformed.retain(|&node, _| graph.is_alive(node));
        let mut changes = Vec::new();
        for skeleton in Skeleton::all(cx) {
            let [(points, bound_points), (normals, bound_normals)] = skeleton.humanoid.skin;
            changes.extend(self.deform(graph, points, bound_points, |rest| {
                skinning::points(graph, &skeleton, rest)
            }));
            changes.extend(self.deform(graph, normals, bound_normals, |rest| {
                skinning::normals(graph, &skeleton, rest)
            }));
            for part in &skeleton.parts {
                if let HAnimPart::Segment {
                    coord,
                    displacers: displacers @ [_, ..],
                } = part.limb
                {
                    changes.extend(self.deform(graph, coord, None, |rest| {
                        let mut points = rest.to_vec();
                        skinning::displace(graph, displacers, &Affine3A::IDENTITY, &mut points);
                        points
                    }));
                }
            }
        }
        for (port, value) in changes {
            cx.graph.overwrite(port, value);
        }
    }

    /// The new value for a node, if it has changed. `binding` is a node with the values at rest.
    fn deform(
        &mut self,
        graph: &Graph,
        node: Option<NodeId>,
        binding: Option<NodeId>,
        deform: impl FnOnce(&[Vec3]) -> Vec<Vec3>,
    ) -> Option<(Port, Value)> {
        let field = VectorField::of(graph, node?)?;
        let state = self.deformed.entry(field.port.node).or_default();
        // Values that something else has given the node meanwhile are its new rest.
        if state.last_written != field.values {
            state.rest = field.values.clone();
        }
        let bound = binding.and_then(|binding| VectorField::of(graph, binding));
        let values: Array<Vec3> =
            deform(bound.as_ref().map_or(&state.rest, |bound| &bound.values)).into();
        state.last_written = values.clone();
        if values == field.values {
            return None;
        }
        let value = if field.is_double {
            Value::Vec3ds(values.iter().copied().map(Vec3::as_dvec3).collect())
        } else {
            Value::Vec3fs(values)
        };
        Some((field.port, value))
    }
}

impl VectorField {
    fn of(graph: &Graph, node: NodeId) -> Option<Self> {
        let node = graph.resolve(node);
        let field = graph
            .find_field(node, "point")
            .or_else(|| graph.find_field(node, "vector"))?;
        let port = Port { node, field };
        match graph.get(node, field)? {
            Value::Vec3fs(values) => Some(Self {
                port,
                values,
                is_double: false,
            }),
            Value::Vec3ds(values) => Some(Self {
                port,
                values: values.iter().map(|value| value.as_vec3()).collect(),
                is_double: true,
            }),
            _ => None,
        }
    }
}
