//! Sensors that find geometry with geometry.

use role::{Criterion, Pick, PickOrder, Probe};

use crate::nodes::prelude::*;

fields! {
    /// The fields of X3DPickSensorNode.
    Picking {
        InOut description: SFString;
        InOut enabled: SFBool = "TRUE";
        Init intersection_type: SFString = r#""BOUNDS""#;
        Out is_active: SFBool, changes(Nothing);
        InOut match_criterion: SFString = r#""MATCH_ANY""#;
        InOut object_type: MFString = r#"["ALL"]"#;
        Out picked_geometry: MFNode, changes(Nothing);
        InOut picking_geometry: SFNode, holds("geometry");
        InOut pick_target: MFNode, holds("children");
        Init sort_order: SFString = r#""CLOSEST""#;
    }
}

node! {
    /// Finds where lines cross its targets.
    LinePickSensor, changes(Redraw) {
        ..picking: Picking;
        Out picked_normal: MFVec3f, changes(Nothing);
        Out picked_point: MFVec3f, changes(Nothing);
        Out picked_texture_coordinate: MFVec3f, changes(Nothing);
    }
}

node! {
    /// Finds the points that lie within its targets.
    PointPickSensor, changes(Redraw) {
        ..picking: Picking;
        Out picked_point: MFVec3f, changes(Nothing);
    }
}

node! {
    /// Finds the targets that a box, cone, cylinder or sphere overlaps.
    PrimitivePickSensor, changes(Redraw) {
        ..picking: Picking;
    }
}

node! {
    /// Finds the targets that a closed mesh overlaps.
    VolumePickSensor, changes(Redraw) {
        ..picking: Picking;
    }
}

node! {
    /// A group that says which pick sensors may find its children.
    PickableGroup, changes(Redraw) {
        ..grouping: Grouping;
        InOut description: SFString;
        InOut object_type: MFString = r#"["ALL"]"#;
        InOut pickable: SFBool = "TRUE";
    }
}

groups!(PickableGroup, |node| role::Group {
    purpose: role::GroupKind::Pickable {
        pickable: node.pickable,
        object_types: &node.object_type
    },
    ..node.grouping.group()
});

/// Implements a pick sensor. Each output of points is named with what it takes of a pick.
macro_rules! picks {
    ($node:ident, $probe:expr $(, $output:ident: $part:expr)*) => {
        impl Node for $node {
            fn role(&self) -> Role<'_> {
                self.picking.role($probe)
            }

            fn sense(&mut self, stimulus: Stimulus, out: &mut Output) {
                if let Stimulus::Picks(picks) = stimulus {
                    $(out.update(&mut self.$output, picks.iter().map($part).collect());)*
                    self.picking.tell(picks, out);
                }
            }
        }
    };
}

picks!(
    LinePickSensor,
    Probe::Lines,
    picked_point: |pick| (pick.point + 0.0).as_vec3(),
    picked_normal: |pick| (pick.normal + 0.0).as_vec3(),
    picked_texture_coordinate: |pick| pick.tex_coord.extend(0.0)
);
picks!(PointPickSensor, Probe::Points, picked_point: |pick| pick.point.as_vec3());
picks!(PrimitivePickSensor, Probe::Volume);
picks!(VolumePickSensor, Probe::Volume);

impl Picking {
    fn role(&self, probe: Probe) -> Role<'_> {
        Role::PickSensor(role::PickSensor {
            probe,
            geometry: self.picking_geometry.filter(|_| self.enabled),
            targets: &self.pick_target,
            object_types: &self.object_type,
            criterion: match &*self.match_criterion {
                "MATCH_EVERY" => Criterion::Every,
                "MATCH_ONLY_ONE" => Criterion::OnlyOne,
                _ => Criterion::Any,
            },
            is_exact: &*self.intersection_type == "GEOMETRY",
            // The closest is a good answer to ANY, and a sorted list to ALL.
            order: if self.sort_order.starts_with("ALL") {
                PickOrder::Sorted
            } else {
                PickOrder::Closest
            },
        })
    }

    fn tell(&mut self, picks: &[Pick], out: &mut Output) {
        out.update(
            &mut self.picked_geometry,
            picks.iter().map(|pick| pick.geometry).collect(),
        );
        out.update(&mut self.is_active, !picks.is_empty());
    }
}
