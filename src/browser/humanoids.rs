//! Humanoids: motions pose the joints, and joints and displacers bend the skin.

use foldhash::HashMap;
use glam::{Affine3A, Vec3};

use super::Runtime;
use crate::field::{Array, NodeId, Value};
use crate::scene::role::{Group, Humanoid, Limb, Purpose};
use crate::scene::{Graph, Port, Role, RouteEnd};
use crate::world::{Kinds, OccurrenceId, World};

#[derive(Default)]
pub struct Humanoids {
    /// For each node of points or normals that is bent: its values at rest, and those that it was last given.
    skins: HashMap<NodeId, [Array<Vec3>; 2]>,
    /// What motions have last sent, so that a still motion leaves a joint to others.
    posed: HashMap<Port, Value>,
}

/// A joint or a segment, in its humanoid's coordinates.
struct Member<'a> {
    node: NodeId,
    limb: Limb<'a>,
    transform: Affine3A,
}

impl Runtime {
    pub(super) fn pose_humanoids(&mut self) {
        let (
            Self {
                graph,
                world,
                humanoids,
                ..
            },
            mut events,
        ) = (self, Vec::new());
        for (humanoid, members) in bodies(graph, world) {
            let by_name: HashMap<_, _> = members
                .iter()
                .filter_map(|member| {
                    if let Limb::Joint { name, .. } = member.limb {
                        Some((name, member.node))
                    } else {
                        None
                    }
                })
                .collect();
            let running = humanoid
                .motions
                .iter()
                .enumerate()
                .filter(|&(number, _)| humanoid.motions_enabled.get(number) != Some(&false));
            for pose in running.flat_map(|(_, &node)| {
                if let Role::Motion(motion) = graph.role(node) {
                    motion.poses()
                } else {
                    Vec::new()
                }
            }) {
                // The root's name changed its spelling between the versions of HAnim.
                let node = by_name.get(pose.joint).or_else(|| {
                    by_name
                        .get("humanoid_root")
                        .filter(|_| pose.joint == "HumanoidRoot")
                });
                for (field, value) in [
                    ("translation", pose.translation.map(Value::Vec3f)),
                    ("rotation", pose.rotation.map(Value::Rotation)),
                ] {
                    events.extend(
                        node.and_then(|&node| graph.input(RouteEnd { node, field }).ok())
                            .zip(value),
                    );
                }
            }
        }
        let latest: HashMap<_, _> = events.iter().cloned().collect();
        events
            .into_iter()
            .filter(|(port, value)| {
                latest[port] == *value && humanoids.posed.get(port) != Some(value)
            })
            .for_each(|(port, value)| graph.send(port, value));
        humanoids.posed = latest;
    }

    pub(super) fn bend_skins(&mut self) {
        let (
            Self {
                graph,
                world,
                humanoids,
                ..
            },
            mut changes,
        ) = (self, Vec::new());
        humanoids.skins.retain(|&node, _| graph.is_alive(node));
        for (humanoid, members) in bodies(graph, world) {
            for ((skin, binding), is_normals) in humanoid.skin.into_iter().zip([false, true]) {
                changes.extend(humanoids.deform(graph, skin, binding, |rest| {
                    skinned(graph, &humanoid, &members, rest, is_normals)
                }));
            }
            for member in &members {
                if let Limb::Segment {
                    coord,
                    displacers: displacers @ [_, ..],
                } = member.limb
                {
                    changes.extend(humanoids.deform(graph, coord, None, |rest| {
                        let mut points = rest.to_vec();
                        displace(graph, displacers, &Affine3A::IDENTITY, &mut points);
                        points
                    }));
                }
            }
        }
        changes
            .into_iter()
            .for_each(|(port, value)| graph.overwrite(port, value));
    }
}

impl Humanoids {
    /// Values that something else has given the node meanwhile are its new rest.
    fn deform(
        &mut self,
        graph: &Graph,
        node: Option<NodeId>,
        binding: Option<NodeId>,
        bend: impl FnOnce(&[Vec3]) -> Vec<Vec3>,
    ) -> Option<(Port, Value)> {
        let (port, now, is_double) = vectors(graph, node?)?;
        let [rest, given] = self.skins.entry(port.node).or_default();
        if *given != now {
            *rest = now.clone();
        }
        *given = bend(
            &binding
                .and_then(|binding| vectors(graph, binding))
                .map_or_else(|| rest.clone(), |(_, bound, _)| bound),
        )
        .into();
        let value = if is_double {
            Value::Vec3ds(given.iter().copied().map(Vec3::as_dvec3).collect())
        } else {
            Value::Vec3fs(given.clone())
        };
        (*given != now).then_some((port, value))
    }
}

/// The field of a node of points or normals, its values, and whether it holds them in double precision.
fn vectors(graph: &Graph, node: NodeId) -> Option<(Port, Array<Vec3>, bool)> {
    let node = graph.resolve(node);
    let port = Port {
        node,
        field: graph
            .find_field(node, "point")
            .or_else(|| graph.find_field(node, "vector"))?,
    };
    match graph.get(node, port.field)? {
        Value::Vec3fs(values) => Some((port, values, false)),
        Value::Vec3ds(values) => Some((
            port,
            values.iter().map(|value| value.as_vec3()).collect(),
            true,
        )),
        _ => None,
    }
}

/// Each humanoid once, however often it is USEd.
fn bodies<'a>(
    graph: &'a Graph,
    world: &'a World,
) -> impl Iterator<Item = (Humanoid<'a>, Vec<Member<'a>>)> {
    let member = move |occurrence: OccurrenceId, to_body: &glam::DAffine3| {
        let (node, transform) = (
            world.occurrence(occurrence).node?,
            *to_body * world.occurrence(occurrence).transform(),
        );
        let Role::Group(Group {
            purpose: Purpose::Limb(anatomy),
            ..
        }) = graph.role(node)
        else {
            return None;
        };
        Some(Member {
            node,
            limb: anatomy.limb(),
            transform: Affine3A::from_mat3_translation(
                transform.matrix3.as_mat3(),
                transform.translation.as_vec3(),
            ),
        })
    };
    world.marked(Kinds::HUMANOID).filter_map(move |occurrence| {
        let to_body = world.occurrence(occurrence).transform().inverse();
        let Member {
            node,
            limb: Limb::Body(humanoid),
            ..
        } = member(occurrence, &to_body)?
        else {
            return None;
        };
        (world.occurrences_of(node).first() == Some(&occurrence) && to_body.is_finite()).then(
            || {
                (
                    humanoid,
                    world
                        .below(occurrence)
                        .filter_map(|below| member(below, &to_body))
                        .collect(),
                )
            },
        )
    })
}

/// What a point's weights leave over keeps it where it is.
fn skinned(
    graph: &Graph,
    humanoid: &Humanoid,
    members: &[Member],
    rest: &[Vec3],
    is_normals: bool,
) -> Vec<Vec3> {
    let mut bent = rest.to_vec();
    for member in members {
        let Limb::Joint {
            points,
            weights,
            displacers,
            ..
        } = member.limb
        else {
            continue;
        };
        let transform = member.transform * binding(graph, humanoid, member.node);
        let turn = transform.matrix3.inverse().transpose();
        for (position, &point) in points.iter().enumerate() {
            if let Some((bent, &rest)) = bent.get_mut(point as usize).zip(rest.get(point as usize))
            {
                let moved = if is_normals {
                    turn * rest
                } else {
                    transform.transform_point3(rest)
                };
                *bent += (moved - rest)
                    * weights
                        .get(position)
                        .or(weights.last())
                        .copied()
                        .unwrap_or(1.0);
            }
        }
        displace(
            graph,
            if is_normals { &[] } else { displacers },
            &transform,
            &mut bent,
        );
    }
    bent
}

fn binding(
    graph: &Graph,
    Humanoid {
        joints,
        binding: (positions, rotations, scales),
        ..
    }: &Humanoid,
    joint: NodeId,
) -> Affine3A {
    let is_given = positions.len() + rotations.len() + scales.len() > 0;
    let Some(number) = is_given
        .then(|| {
            joints
                .iter()
                .position(|&known| graph.resolve(known) == joint)
        })
        .flatten()
    else {
        return Affine3A::IDENTITY;
    };
    let rotation = rotations
        .get(number)
        .or(rotations.last())
        .copied()
        .unwrap_or_default()
        .to_quat()
        .as_quat();
    let [position, scale] =
        [positions, scales].map(|vectors| vectors.get(number).or(vectors.last()).copied());
    Affine3A::from_scale_rotation_translation(
        scale.unwrap_or(Vec3::ONE),
        rotation,
        position.unwrap_or_default(),
    )
}

fn displace(graph: &Graph, displacers: &[NodeId], transform: &Affine3A, bent: &mut [Vec3]) {
    for &displacer in displacers {
        let Role::Displacer {
            points,
            displacements,
            weight,
        } = graph.role(displacer)
        else {
            continue;
        };
        for (&point, &displacement) in points.iter().zip(displacements) {
            bent.get_mut(point as usize)
                .into_iter()
                .for_each(|point| *point += transform.transform_vector3(displacement) * weight);
        }
    }
}
