//! Linear blend skinning, and displacers.

use glam::{Affine3A, Vec3};

use super::skeleton::{Part, Skeleton};
use crate::field::NodeId;
use crate::scene::role::{HAnimPart, Humanoid};
use crate::scene::{Graph, Role};

pub fn points(graph: &Graph, skeleton: &Skeleton, rest: &[Vec3]) -> Vec<Vec3> {
    let mut skinned = rest.to_vec();
    for part in &skeleton.parts {
        if let HAnimPart::Joint { displacers, .. } = part.limb {
            let transform =
                part.transform * binding_transform(graph, &skeleton.humanoid, part.node);
            blend(part, rest, &mut skinned, |point| {
                transform.transform_point3(point)
            });
            displace(graph, displacers, &transform, &mut skinned);
        }
    }
    skinned
}

pub fn normals(graph: &Graph, skeleton: &Skeleton, rest: &[Vec3]) -> Vec<Vec3> {
    let mut skinned = rest.to_vec();
    for part in skeleton
        .parts
        .iter()
        .filter(|part| matches!(part.limb, HAnimPart::Joint { .. }))
    {
        let transform = part.transform * binding_transform(graph, &skeleton.humanoid, part.node);
        let normal_matrix = transform.matrix3.inverse().transpose();
        blend(part, rest, &mut skinned, |normal| normal_matrix * normal);
    }
    skinned
}

pub fn displace(graph: &Graph, displacers: &[NodeId], transform: &Affine3A, skinned: &mut [Vec3]) {
    for &displacer in displacers {
        let Role::Displacer {
            points,
            displacements,
            weight,
        } = graph.role(displacer)
        else {
            continue;
        };
        for (&index, &displacement) in points.iter().zip(displacements) {
            if let Some(point) = skinned.get_mut(index as usize) {
                *point += transform.transform_vector3(displacement) * weight;
            }
        }
    }
}

/// Adds one joint's share of the motion. What a vertex's weights leave over keeps it where it is.
fn blend(joint: &Part, rest: &[Vec3], skinned: &mut [Vec3], moved: impl Fn(Vec3) -> Vec3) {
    let HAnimPart::Joint {
        points, weights, ..
    } = joint.limb
    else {
        return;
    };
    for (position, &index) in points.iter().enumerate() {
        if let Some((skinned, &rest)) = skinned
            .get_mut(index as usize)
            .zip(rest.get(index as usize))
        {
            let weight = weights
                .get(position)
                .or(weights.last())
                .copied()
                .unwrap_or(1.0);
            *skinned += (moved(rest) - rest) * weight;
        }
    }
}

/// The joint's entry in the humanoid's `jointBinding` fields. The last entry of a short list goes on.
fn binding_transform(graph: &Graph, humanoid: &Humanoid, joint: NodeId) -> Affine3A {
    let (positions, rotations, scales) = humanoid.binding;
    if positions.is_empty() && rotations.is_empty() && scales.is_empty() {
        return Affine3A::IDENTITY;
    }
    let Some(number) = humanoid
        .joints
        .iter()
        .position(|&known| graph.resolve(known) == joint)
    else {
        return Affine3A::IDENTITY;
    };
    let rotation = rotations
        .get(number)
        .or(rotations.last())
        .copied()
        .unwrap_or_default();
    let [position, scale] =
        [positions, scales].map(|vectors| vectors.get(number).or(vectors.last()).copied());
    Affine3A::from_scale_rotation_translation(
        scale.unwrap_or(Vec3::ONE),
        rotation.to_quat().as_quat(),
        position.unwrap_or_default(),
    )
}
