//! Haze that grows with distance.

use crate::nodes::prelude::*;

node! {
    /// A bindable fog over the whole world (VRML97 6.19).
    Fog, changes(Redraw) {
        ..bindable: Bindable;
        InOut color: SFColor = "1 1 1";
        InOut fog_type: SFString = r#""LINEAR""#;
        InOut visibility_range: SFFloat;
    }
}

node! {
    /// A fog on its siblings and all below them.
    LocalFog, changes(Redraw) {
        InOut color: SFColor = "1 1 1";
        InOut enabled: SFBool = "TRUE";
        InOut fog_type: SFString = r#""LINEAR""#;
        InOut visibility_range: SFFloat;
    }
}

node! {
    /// For each vertex, the distance that fog takes it to be at.
    FogCoordinate, container("fogCoord"), changes(Mesh) {
        InOut depth: MFFloat;
    }
}

binds!(Fog, |node| {
    Role::Fog(fog(node.color, &node.fog_type, node.visibility_range))
});

impl Node for LocalFog {
    fn role(&self) -> Role<'_> {
        Role::LocalFog(
            self.enabled
                .then(|| fog(self.color, &self.fog_type, self.visibility_range)),
        )
    }
}

impl Node for FogCoordinate {
    fn role(&self) -> Role<'_> {
        Role::FogDepths(&self.depth)
    }
}

fn fog(color: Vec3, kind: &str, range: f32) -> role::Fog {
    role::Fog {
        color,
        is_exponential: kind == "EXPONENTIAL",
        range,
    }
}
