//! How lines, points and fills are drawn, and how a surface sounds.

use crate::nodes::prelude::*;

node! {
    /// The width and the dashes of lines.
    LineProperties, container("lineProperties"), changes(Surface) {
        InOut applied: SFBool = "TRUE";
        InOut linetype: SFInt32 = "1";
        InOut linewidth_scale_factor: SFFloat;
    }
}

node! {
    /// The size of points, and how it falls with distance.
    PointProperties, container("pointProperties"), changes(Surface) {
        InOut attenuation: SFVec3f = "1 0 0";
        InOut point_size_max_value: SFFloat = "1";
        InOut point_size_min_value: SFFloat = "1";
        InOut point_size_scale_factor: SFFloat = "1";
    }
}

node! {
    /// Whether polygons are filled, and how they are hatched.
    FillProperties, container("fillProperties"), changes(Surface) {
        InOut filled: SFBool = "TRUE";
        InOut hatch_color: SFColor = "1 1 1";
        InOut hatched: SFBool = "TRUE";
        InOut hatch_style: SFInt32 = "1";
    }
}

node! {
    /// How a surface absorbs and reflects sound.
    AcousticProperties, container("acousticProperties"), only_parsed() {
        InOut absorption: SFFloat;
        InOut description: SFString;
        InOut diffuse: SFFloat;
        InOut enabled: SFBool = "TRUE";
        InOut refraction: SFFloat;
        InOut specular: SFFloat;
    }
}

impl Node for AcousticProperties {}

/// Line types 1 to 16 of the International Register of Items. Those with arrows or breaks are plain dashes here.
const DASHES: [u16; 16] = [
    0xffff, 0x0f0f, 0x5555, 0x18ff, 0x24ff, 0xffff, 0xffff, 0xffff, 0x1bff, 0x3333, 0x3f3f, 0x37ff,
    0x57ff, 0x7fff, 0x7f7f, 0x2a7f,
];

impl Node for LineProperties {
    fn role(&self) -> Role<'_> {
        let dashes = usize::try_from(self.linetype)
            .ok()
            .and_then(|number| DASHES.get(number.checked_sub(1)?));
        let style = role::LineStyle {
            width: self.linewidth_scale_factor.max(1.0),
            dashes: dashes.map_or(u16::MAX, |dashes| *dashes),
        };
        Role::LineStyle(if self.applied {
            style
        } else {
            role::LineStyle::PLAIN
        })
    }
}

impl Node for PointProperties {
    fn role(&self) -> Role<'_> {
        let limits = [
            self.point_size_min_value,
            self.point_size_max_value.max(self.point_size_min_value),
        ];
        Role::PointStyle(role::PointStyle {
            scale: self.point_size_scale_factor,
            limits,
            attenuation: self.attenuation,
        })
    }
}

impl Node for FillProperties {
    fn role(&self) -> Role<'_> {
        Role::Fill(role::Fill {
            is_filled: self.filled,
            hatch: self.hatched.then_some((self.hatch_style, self.hatch_color)),
        })
    }
}
