//! The standard's field types, and the Rust types that store them.

use glam::{DMat3, DMat4, DVec2, DVec3, DVec4, Mat3, Mat4, Vec2, Vec3, Vec4};

use super::{Array, Image, NodeId, Rotation, SharedStr, Slot, Value};

macro_rules! field_types {
    ($($one:ident $many:ident $type:ty,)*) => {
        /// The type of a field, under the standard's name.
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        #[non_exhaustive]
        pub enum FieldType {
            $(#[doc = "One value."] $one, #[doc = "A list."] $many,)*
            /// One node, or none.
            SFNode,
            /// A list of nodes.
            MFNode,
        }

        /// The Rust type behind each field type, under the standard's name.
        pub mod storage {
            use super::*;

            $(pub type $one = $type; pub type $many = Array<$type>;)*
            pub type SFNode = Option<NodeId>;
            pub type MFNode = Array<NodeId>;
        }

        impl FieldType {
            pub(crate) const ALL: &[Self] = &[$(Self::$one, Self::$many,)* Self::SFNode, Self::MFNode];

            /// The type's name, as files write it.
            pub fn name(self) -> &'static str {
                match self {
                    $(Self::$one => stringify!($one), Self::$many => stringify!($many),)*
                    Self::SFNode => "SFNode",
                    Self::MFNode => "MFNode",
                }
            }

            /// The value of a field that was given none.
            pub(crate) fn zero(self) -> Value {
                match self {
                    $(Self::$one => storage::$one::default().get(), Self::$many => storage::$many::default().get(),)*
                    Self::SFNode => Value::Node(None),
                    Self::MFNode => Value::Nodes(Array::default()),
                }
            }
        }
    };
}

field_types! {
    SFBool MFBool bool,
    SFInt32 MFInt32 i32,
    SFFloat MFFloat f32,
    SFDouble MFDouble f64,
    SFTime MFTime f64,
    SFString MFString SharedStr,
    SFVec2f MFVec2f Vec2,
    SFVec3f MFVec3f Vec3,
    SFVec4f MFVec4f Vec4,
    SFVec2d MFVec2d DVec2,
    SFVec3d MFVec3d DVec3,
    SFVec4d MFVec4d DVec4,
    SFColor MFColor Vec3,
    SFColorRGBA MFColorRGBA Vec4,
    SFRotation MFRotation Rotation,
    SFMatrix3f MFMatrix3f Mat3,
    SFMatrix4f MFMatrix4f Mat4,
    SFMatrix3d MFMatrix3d DMat3,
    SFMatrix4d MFMatrix4d DMat4,
    SFImage MFImage Image,
}

impl FieldType {
    /// Whether this is one of the MF types.
    pub fn is_list(self) -> bool {
        self.name().starts_with('M')
    }

    pub(crate) fn from_name(name: &str) -> Option<Self> {
        Self::ALL
            .iter()
            .copied()
            .find(|kind| kind.name().eq_ignore_ascii_case(name))
    }

    /// Whether values can pass between the two types, as between SFColor and SFVec3f.
    pub(crate) fn is_stored_as(self, other: Self) -> bool {
        self == other
            || std::mem::discriminant(&self.zero()) == std::mem::discriminant(&other.zero())
    }

    pub(crate) fn holds_nodes(self) -> bool {
        matches!(self, Self::SFNode | Self::MFNode)
    }
}

impl std::fmt::Display for FieldType {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        f.write_str(self.name())
    }
}
