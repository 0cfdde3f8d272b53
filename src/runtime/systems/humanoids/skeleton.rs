//! A humanoid's joints and segments, as they stand now.

use foldhash::HashMap;
use glam::{Affine3A, DAffine3};

use crate::field::{NodeId, Value};
use crate::runtime::context::Context;
use crate::scene::role::{Group, GroupKind, HAnimPart, Humanoid};
use crate::scene::{Graph, Port, Role, RouteEnd};
use crate::world::{Kinds, OccurrenceId};

/// A humanoid with its parts.
pub struct Skeleton<'a> {
    pub humanoid: Humanoid<'a>,
    pub parts: Vec<Part<'a>>,
}

/// A joint or a segment.
pub struct Part<'a> {
    pub node: NodeId,
    pub limb: HAnimPart<'a>,
    /// From the part's coordinates to its humanoid's.
    pub transform: Affine3A,
}

impl<'a> Skeleton<'a> {
    /// Gives each humanoid once, however often it is USEd.
    pub fn all(cx: &'a Context) -> impl Iterator<Item = Self> {
        cx.world
            .of_kind(Kinds::HUMANOID)
            .filter_map(|id| Self::at(cx, id))
    }

    /// The events with which the humanoid's enabled motions pose its joints, in order.
    pub fn motion_events(&self, graph: &Graph) -> Vec<(Port, Value)> {
        let named_joint = |part: &Part<'a>| match part.limb {
            HAnimPart::Joint { name, .. } => Some((name, part.node)),
            _ => None,
        };
        let mut joints: HashMap<_, _> = self.parts.iter().filter_map(named_joint).collect();
        // The root's name changed its spelling between the versions of HAnim.
        if let Some(&root) = joints.get("humanoid_root") {
            joints.entry("HumanoidRoot").or_insert(root);
        }
        let mut events = Vec::new();
        for (number, &node) in self.humanoid.motions.iter().enumerate() {
            let is_enabled = self.humanoid.motions_enabled.get(number) != Some(&false);
            let poses = match graph.role(node) {
                Role::Motion(motion) if is_enabled => motion.poses(),
                _ => continue,
            };
            for pose in poses {
                let port = |field| {
                    graph
                        .input(RouteEnd {
                            node: *joints.get(pose.joint)?,
                            field,
                        })
                        .ok()
                };
                events.extend(port("translation").zip(pose.translation.map(Value::Vec3f)));
                events.extend(port("rotation").zip(pose.rotation.map(Value::Rotation)));
            }
        }
        events
    }

    fn at(cx: &'a Context, id: OccurrenceId) -> Option<Self> {
        let to_humanoid = cx.world.occurrence(id).transform().inverse();
        let Part {
            node,
            limb: HAnimPart::Body(humanoid),
            ..
        } = Part::at(cx, id, &to_humanoid)?
        else {
            return None;
        };
        if cx.world.occurrences_of(node).first() != Some(&id) || !to_humanoid.is_finite() {
            return None;
        }
        let parts = cx
            .world
            .below(id)
            .filter_map(|below| Part::at(cx, below, &to_humanoid));
        Some(Self {
            humanoid,
            parts: parts.collect(),
        })
    }
}

impl<'a> Part<'a> {
    fn at(cx: &'a Context, id: OccurrenceId, to_humanoid: &DAffine3) -> Option<Self> {
        let occurrence = cx.world.occurrence(id);
        let Role::Group(Group {
            purpose: GroupKind::HAnimPart(anatomy),
            ..
        }) = cx.graph.role(occurrence.node)
        else {
            return None;
        };
        let transform = *to_humanoid * occurrence.transform();
        Some(Self {
            node: occurrence.node?,
            limb: anatomy.limb(),
            transform: Affine3A::from_mat3_translation(
                transform.matrix3.as_mat3(),
                transform.translation.as_vec3(),
            ),
        })
    }
}
