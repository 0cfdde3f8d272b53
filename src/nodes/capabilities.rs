//! What the browser says it supports, as it follows from the declarations.

use super::{all, find};
use crate::diagnostic::{abridged, did_you_mean};
use crate::scene::{NodeType, Support};

/// The nodes of each profile, beyond those of the one before it.
const PROFILES: [(&str, &str); 4] = [
    (
        "Core",
        "MetadataBoolean MetadataDouble MetadataFloat MetadataInteger MetadataSet MetadataString",
    ),
    (
        "Interchange",
        "Appearance Background Box Color ColorInterpolator ColorRGBA Cone Coordinate CoordinateInterpolator Cylinder \
         DirectionalLight Group ImageTexture IndexedFaceSet IndexedLineSet IndexedTriangleFanSet IndexedTriangleSet \
         IndexedTriangleStripSet LineSet Material MultiTexture MultiTextureCoordinate MultiTextureTransform NavigationInfo \
         Normal NormalInterpolator OrientationInterpolator PixelTexture PointSet PositionInterpolator ScalarInterpolator Shape \
         Sphere TextureCoordinate TextureCoordinateGenerator TextureTransform TimeSensor Transform TriangleFanSet TriangleSet \
         TriangleStripSet Viewpoint WorldInfo",
    ),
    (
        "Interactive",
        "Anchor BooleanFilter BooleanSequencer BooleanToggle BooleanTrigger CylinderSensor ElevationGrid Inline \
         IntegerSequencer IntegerTrigger KeySensor PlaneSensor PointLight ProximitySensor SphereSensor SpotLight StringSensor \
         Switch TimeTrigger TouchSensor VisibilitySensor",
    ),
    (
        "Immersive",
        "AudioClip Billboard Collision Extrusion Fog FontStyle LineProperties LoadSensor LOD MovieTexture Polyline2D \
         Polypoint2D Rectangle2D Script Sound Text TriangleSet2D",
    ),
];

pub fn named(name: &str) -> Result<&'static NodeType, String> {
    let hint = || did_you_mean(name, all().iter().map(|known| known.spec.name));
    find(name).ok_or_else(|| format!("there is no node `{}`{}", abridged(name), hint()))
}

/// Lists the components whose every node works.
pub fn supported_components() -> Vec<&'static str> {
    let components = all().chunk_by(|a, b| a.component == b.component);
    components
        .filter(|nodes| nodes.iter().all(works))
        .map(|nodes| nodes[0].component)
        .collect()
}

pub fn supported_profiles() -> Vec<&'static str> {
    let complete = PROFILES
        .iter()
        .take_while(|(_, nodes)| nodes.split(' ').all(|name| find(name).is_some_and(works)));
    complete
        .map(|&(name, _)| name)
        .chain(all().iter().all(works).then_some("Full"))
        .collect()
}

/// Gives one of the standard's browser and rendering properties, in Classic syntax.
pub fn property(name: &str) -> Option<&'static str> {
    Some(match name {
        "CONCRETE_NODES"
        | "PROTOTYPE_CREATE"
        | "EXTERNAL_INTERACTIONS"
        | "XML_ENCODING"
        | "CLASSIC_VRML_ENCODING" => "TRUE",
        "ABSTRACT_NODES" | "DOM_IMPORT" | "BINARY_ENCODING" | "Shaders" => "FALSE",
        "AntiAliased" => "TRUE",
        "Shading" => "Phong",
        "TextureUnits" => "8",
        "ColorDepth" => "24",
        "MaxLights" => "2147483647",
        _ => return None,
    })
}

fn works(node: &NodeType) -> bool {
    node.spec.support != Support::Parsed
}

/// Says whether a node belongs to a profile, or gives `None` if the profile's list is not known.
pub fn is_in_profile(node: &str, profile: &str) -> Option<bool> {
    let position = PROFILES
        .iter()
        .position(|(name, _)| name.eq_ignore_ascii_case(profile))?;
    let is_standard = find(node).is_some();
    Some(
        !is_standard
            || PROFILES[..=position]
                .iter()
                .any(|(_, nodes)| nodes.split(' ').any(|known| known == node)),
    )
}
