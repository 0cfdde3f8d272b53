//! The nodes and fields of VRML97.

const GROUPING: &str = "children addChildren removeChildren bboxCenter bboxSize";
const DRAGGING: &str = "autoOffset enabled offset isActive trackPoint_changed";
const FACETS: &str = "color normal texCoord ccw colorPerVertex creaseAngle normalPerVertex solid";
const KEYS: &str = "set_fraction key keyValue value_changed";
const LAMP: &str = "ambientIntensity color intensity on";
const PLAYING: &str = "loop startTime stopTime url duration_changed isActive";
const REGION: &str = "center size enabled enterTime exitTime isActive";

/// Each node is listed with its shared fields and its own.
const NODES: [(&str, &str, &str); 54] = [
    ("Anchor", GROUPING, "description parameter url"),
    ("Appearance", "", "material texture textureTransform"),
    ("AudioClip", PLAYING, "description pitch"),
    (
        "Background",
        "set_bind isBound",
        "groundAngle groundColor skyAngle skyColor backUrl bottomUrl frontUrl leftUrl rightUrl topUrl",
    ),
    ("Billboard", GROUPING, "axisOfRotation"),
    ("Box", "", "size"),
    ("Collision", GROUPING, "collide proxy collideTime"),
    ("Color", "", "color"),
    ("ColorInterpolator", KEYS, ""),
    ("Cone", "", "bottomRadius height side bottom"),
    ("Coordinate", "", "point"),
    ("CoordinateInterpolator", KEYS, ""),
    ("Cylinder", "", "bottom height radius side top"),
    (
        "CylinderSensor",
        DRAGGING,
        "diskAngle maxAngle minAngle rotation_changed",
    ),
    ("DirectionalLight", LAMP, "direction"),
    (
        "ElevationGrid",
        FACETS,
        "set_height height xDimension xSpacing zDimension zSpacing",
    ),
    (
        "Extrusion",
        "set_crossSection set_orientation set_scale set_spine",
        "beginCap ccw convex creaseAngle crossSection endCap orientation scale solid spine",
    ),
    ("Fog", "set_bind isBound", "color fogType visibilityRange"),
    (
        "FontStyle",
        "",
        "family horizontal justify language leftToRight size spacing style topToBottom",
    ),
    ("Group", GROUPING, ""),
    ("ImageTexture", "", "url repeatS repeatT"),
    (
        "IndexedFaceSet",
        FACETS,
        "coord convex colorIndex coordIndex normalIndex texCoordIndex set_colorIndex set_coordIndex set_normalIndex set_texCoordIndex",
    ),
    (
        "IndexedLineSet",
        "",
        "color coord colorIndex colorPerVertex coordIndex set_colorIndex set_coordIndex",
    ),
    ("Inline", "", "url bboxCenter bboxSize"),
    ("LOD", "", "level center range"),
    (
        "Material",
        "",
        "ambientIntensity diffuseColor emissiveColor shininess specularColor transparency",
    ),
    ("MovieTexture", PLAYING, "speed repeatS repeatT"),
    (
        "NavigationInfo",
        "set_bind isBound",
        "avatarSize headlight speed type visibilityLimit",
    ),
    ("Normal", "", "vector"),
    ("NormalInterpolator", KEYS, ""),
    ("OrientationInterpolator", KEYS, ""),
    ("PixelTexture", "", "image repeatS repeatT"),
    (
        "PlaneSensor",
        DRAGGING,
        "maxPosition minPosition translation_changed",
    ),
    ("PointLight", LAMP, "attenuation location radius"),
    ("PointSet", "", "color coord"),
    ("PositionInterpolator", KEYS, ""),
    (
        "ProximitySensor",
        REGION,
        "position_changed orientation_changed",
    ),
    ("ScalarInterpolator", KEYS, ""),
    ("Script", "", "url directOutput mustEvaluate"),
    ("Shape", "", "appearance geometry"),
    (
        "Sound",
        "",
        "direction intensity location maxBack maxFront minBack minFront priority source spatialize",
    ),
    ("Sphere", "", "radius"),
    ("SphereSensor", DRAGGING, "rotation_changed"),
    (
        "SpotLight",
        LAMP,
        "attenuation beamWidth cutOffAngle direction location radius",
    ),
    ("Switch", "", "choice whichChoice"),
    ("Text", "", "string fontStyle length maxExtent"),
    ("TextureCoordinate", "", "point"),
    ("TextureTransform", "", "center rotation scale translation"),
    (
        "TimeSensor",
        "",
        "cycleInterval enabled loop startTime stopTime cycleTime fraction_changed isActive time",
    ),
    (
        "TouchSensor",
        "",
        "enabled hitNormal_changed hitPoint_changed hitTexCoord_changed isActive isOver touchTime",
    ),
    (
        "Transform",
        GROUPING,
        "center rotation scale scaleOrientation translation",
    ),
    (
        "Viewpoint",
        "set_bind isBound",
        "fieldOfView jump orientation position description bindTime",
    ),
    ("VisibilitySensor", REGION, ""),
    ("WorldInfo", "", "info title"),
];

/// Gives a node's fields, separated by spaces, or `None` if VRML97 has no such node.
pub fn vrml97_fields(node: &str) -> Option<String> {
    NODES
        .iter()
        .find(|(name, ..)| *name == node)
        .map(|(_, shared, own)| format!("{shared} {own}"))
}
