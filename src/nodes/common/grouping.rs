//! What grouping nodes share.

use foldhash::HashSet;
use glam::{DAffine3, DMat3};

use crate::field::NodeId;
use crate::geometry::Bounds;
use crate::nodes::imports::*;

fields! {
    /// The fields of X3DBoundedObject. The box is only a hint (VRML97 4.6.4); true bounds are
    /// computed.
    Bounded {
        Init bbox_center: SFVec3f;
        Init bbox_size: SFVec3f = "-1 -1 -1";
        InOut bbox_display: SFBool, changes(Structure);
        InOut visible: SFBool = "TRUE", changes(Structure);
    }
}

fields! {
    /// The fields of X3DGroupingNode: the children, and the inputs that edit them (VRML97 4.6.5).
    Grouping {
        ..bounded: Bounded;
        InOut children: MFNode, changes(Structure);
        In add_children: MFNode, changes(Nothing);
        In remove_children: MFNode, changes(Nothing);
    }
}

fields! {
    /// The fields of a transform: translation, rotation and scale.
    Trs {
        InOut translation: SFVec3f, changes(Effect::Transform);
        InOut rotation: SFRotation, changes(Effect::Transform);
        InOut scale: SFVec3f = "1 1 1", changes(Effect::Transform);
        InOut scale_orientation: SFRotation, changes(Effect::Transform);
        InOut center: SFVec3f, changes(Effect::Transform);
    }
}

impl Bounded {
    pub fn display(&self) -> role::Display {
        let outline = || Bounds::centered(self.bbox_center.as_dvec3(), self.bbox_size.as_dvec3());
        role::Display {
            visible: self.visible,
            outline: self.bbox_display.then(outline),
        }
    }

    pub fn group<'a>(&self, children: role::Children<'a>) -> role::Group<'a> {
        role::Group::new(children, self.display())
    }
}

impl Grouping {
    pub fn group(&self) -> role::Group<'_> {
        self.bounded.group(role::Children::All(&self.children))
    }

    /// Gives the group with one child only, or with none if there is no such child (VRML97 6.46).
    pub fn choose(&self, child: i32) -> role::Group<'_> {
        let chosen = usize::try_from(child)
            .ok()
            .and_then(|child| self.children.get(child..=child));
        self.bounded
            .group(role::Children::All(chosen.unwrap_or_default()))
    }

    pub fn receive(&mut self, event: Event, out: &mut Output) {
        edit_list(
            &mut self.children,
            [&mut self.add_children, &mut self.remove_children],
            event,
            out,
        );
    }
}

/// Acts on the inputs that add to a list of nodes and remove from it; a node that is there already
/// is not added again (VRML97 4.6.5). The inputs are emptied, so that they keep no node alive.
pub fn edit_list(
    list: &mut Array<NodeId>,
    [add, remove]: [&mut Array<NodeId>; 2],
    event: Event,
    out: &mut Output,
) {
    let edited: Array<_> = if event.is(add) {
        let mut known: HashSet<_> = list.iter().copied().collect();
        let added = std::mem::take(add);
        let new = added.iter().filter(|&&node| known.insert(node));
        list.iter().chain(new).copied().collect()
    } else if event.is(remove) {
        let removed: HashSet<_> = std::mem::take(remove).iter().copied().collect();
        list.iter()
            .filter(|node| !removed.contains(node))
            .copied()
            .collect()
    } else {
        return;
    };
    out.update(list, edited);
}

impl Trs {
    /// Gives T × C × R × SR × S × -SR × -C (VRML97 6.52).
    pub fn matrix(&self) -> DAffine3 {
        let mut linear = DMat3::from_diagonal(self.scale.as_dvec3());
        if self.scale_orientation.angle != 0.0 {
            let axes = DMat3::from_quat(self.scale_orientation.to_quat());
            linear = axes * linear * axes.transpose();
        }
        if self.rotation.angle != 0.0 {
            linear = DMat3::from_quat(self.rotation.to_quat()) * linear;
        }
        let center = self.center.as_dvec3();
        DAffine3::from_mat3_translation(
            linear,
            self.translation.as_dvec3() + center - linear * center,
        )
    }
}
