//! The ranges that the standard gives fields.

use std::f32::consts::{FRAC_PI_2, PI, TAU};

use crate::field::{FieldType, Value};
use crate::scene::FieldSpec;

/// The values that each number of a field may have.
#[derive(Clone, Copy)]
pub enum Range {
    Between(f32, f32),
    AtLeast(f32),
    Positive,
}

/// The fields of each range, by name alone, or as `Node.field` where nodes differ. The first entry
/// that fits counts.
const RANGES: [(Range, &str); 10] = [
    (
        Range::Between(0.0, 1.0),
        "alphaCutoff ambientIntensity backAmbientIntensity backShininess backTransparency clipBoundary metallic occlusionStrength \
         priority roughness shadowIntensity shininess stiffness transparency MultiTexture.alpha Sound.intensity",
    ),
    (
        Range::AtLeast(0.0),
        "activeLayer attenuation autoRefresh autoRefreshTimeLimit avatarSize creaseAngle cycleInterval duration innerRadius intensity \
         length maxBack maxExtent maxFront minBack minFront normalScale readInterval spacing speedFactor tau timeOut transitionTime \
         uDimension vDimension visibilityLimit visibilityRange writeInterval xDimension yScale zDimension range NavigationInfo.speed \
         PointLight.radius SpotLight.radius GeoProximitySensor.size ProximitySensor.size TransformSensor.size VisibilitySensor.size",
    ),
    (
        Range::Positive,
        "bottomRadius frameDuration outerRadius pitch radius tessellationScale Box.size Cone.height Cylinder.height ElevationGrid.xSpacing \
         ElevationGrid.zSpacing FontStyle.size NurbsCurve.weight NurbsCurve2D.weight NurbsPatchSurface.weight NurbsTrimmedSurface.weight",
    ),
    (
        Range::Between(0.0, FRAC_PI_2),
        "beamWidth cutOffAngle diskAngle groundAngle",
    ),
    (
        Range::Between(0.0, PI),
        "skyAngle GeoViewpoint.fieldOfView Viewpoint.fieldOfView",
    ),
    (
        Range::Between(-TAU, TAU),
        "endAngle startAngle CylinderSensor.maxAngle CylinderSensor.minAngle",
    ),
    (
        Range::AtLeast(-1.0),
        "colorIndex coordIndex normalIndex texCoordIndex whichChoice",
    ),
    (
        Range::AtLeast(1.0),
        "anisotropicDegree pointSizeScaleFactor",
    ),
    (
        Range::AtLeast(2.0),
        "uOrder vOrder vertexCount NurbsCurve.order NurbsCurve2D.order",
    ),
    (Range::AtLeast(3.0), "fanCount stripCount"),
];

impl Range {
    pub fn of(node: &str, spec: &FieldSpec) -> Option<Self> {
        if matches!(
            spec.kind,
            FieldType::SFColor
                | FieldType::MFColor
                | FieldType::SFColorRGBA
                | FieldType::MFColorRGBA
        ) {
            return Some(Self::Between(0.0, 1.0));
        }
        let is_match = |entry: &str| {
            let field = entry
                .strip_prefix(node)
                .and_then(|rest| rest.strip_prefix('.'));
            field.unwrap_or(entry) == &*spec.name
        };
        RANGES
            .iter()
            .find(|(_, fields)| fields.split(' ').any(is_match))
            .map(|&(range, _)| range)
    }

    pub fn holds(self, value: &Value) -> bool {
        // The bounds have some slack, because authors round π up.
        const SLACK: f32 = 1.001;
        let fits = |number: f32| match self {
            Self::Between(min, max) => (min * SLACK..=max * SLACK).contains(&number),
            Self::AtLeast(min) => number >= min,
            Self::Positive => number > 0.0,
        };
        let all = |numbers: &[f32]| numbers.iter().copied().all(fits);
        match value {
            Value::Int(number) => fits(*number as f32),
            Value::Ints(numbers) => numbers
                .iter()
                .copied()
                .min()
                .is_none_or(|min| fits(min as f32)),
            Value::Float(number) => fits(*number),
            Value::Floats(numbers) => all(numbers),
            Value::Double(number) => fits(*number as f32),
            Value::Doubles(numbers) => numbers.iter().all(|&number| fits(number as f32)),
            Value::Vec3f(vector) => all(&vector.to_array()),
            Value::Vec3fs(vectors) => all(bytemuck::cast_slice(vectors)),
            Value::Vec4fs(vectors) => all(bytemuck::cast_slice(vectors)),
            _ => true,
        }
    }
}

impl std::fmt::Display for Range {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        match self {
            Self::Between(min, max) => write!(f, "from {min} to {max}"),
            Self::AtLeast(min) => write!(f, "at least {min}"),
            Self::Positive => f.write_str("more than 0"),
        }
    }
}
