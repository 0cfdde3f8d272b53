//! A value of any field type, and access to the struct members that store such values.

use std::borrow::{Borrow, BorrowMut};
use std::sync::Arc;

use glam::{DMat3, DMat4, DVec2, DVec3, DVec4, Mat3, Mat4, Vec2, Vec3, Vec4};

use super::digest::Digest;
use super::{Array, Author, Image, NodeId, Rotation, SharedStr};

/// A struct member seen as a field.
pub trait Slot {
    fn get(&self) -> Value;
    /// Stores the value, unless it is of another type. Callers check types when they connect
    /// fields.
    fn set(&mut self, value: Value);
    /// A cheap hash that equal values share. Long arrays are sampled.
    fn digest(&self) -> u64;

    fn nodes(&self) -> &[NodeId] {
        &[]
    }

    /// Appends the node to an MFNode, or replaces the value of an SFNode.
    fn add_node(&mut self, _node: NodeId) {}
}

macro_rules! values {
    ($($one:ident $many:ident $type:ty $(as $boxed:ty)?,)*) => {
        /// The value of any field. Types with the same storage share a variant: SFColor is a
        /// `Vec3f`, SFTime a `Double`.
        #[derive(Clone, Debug, PartialEq)]
        pub enum Value {
            $($one(values!(@held $type $(, $boxed)?)), $many(Array<$type>),)*
            Node(Option<NodeId>),
            Nodes(Array<NodeId>),
        }

        $(
            impl Slot for $type {
                fn get(&self) -> Value {
                    Value::$one(Clone::clone(self).into())
                }

                fn set(&mut self, value: Value) {
                    if let Value::$one(mut value) = value {
                        std::mem::swap(self, value.borrow_mut());
                    }
                }

                fn digest(&self) -> u64 {
                    Digest::digest_of(self)
                }
            }

            impl Slot for Array<$type> {
                values!(@access $many);

                fn digest(&self) -> u64 {
                    let samples = (0..self.len().min(6)).map(|sample| &self[sample * self.len() / self.len().min(6)]);
                    samples.fold(self.len() as u64, |sum, item| sum.rotate_left(7) ^ item.digest_of())
                }
            }
        )*

        impl Value {
            /// The number of items in a list, or of pixels in an image; 1 for any other value.
            pub fn count(&self) -> usize {
                match self {
                    Self::Image(image) => image.pixels.len(),
                    $(Self::$many(values) => values.len(),)*
                    Self::Nodes(nodes) => nodes.len(),
                    _ => 1,
                }
            }

            pub fn slot(&self) -> &dyn Slot {
                match self {
                    $(Self::$one(value) => Borrow::<$type>::borrow(value), Self::$many(value) => value,)*
                    Self::Node(value) => value,
                    Self::Nodes(value) => value,
                }
            }

            pub fn slot_mut(&mut self) -> &mut dyn Slot {
                match self {
                    $(Self::$one(value) => BorrowMut::<$type>::borrow_mut(value), Self::$many(value) => value,)*
                    Self::Node(value) => value,
                    Self::Nodes(value) => value,
                }
            }
        }
    };
    (@held $type:ty) => { $type };
    (@held $type:ty, $boxed:ty) => { $boxed };
    (@access $variant:ident) => {
        fn get(&self) -> Value {
            Value::$variant(Clone::clone(self))
        }

        fn set(&mut self, value: Value) {
            if let Value::$variant(value) = value {
                *self = value;
            }
        }
    };
}

values! {
    Bool Bools bool,
    Int Ints i32,
    Float Floats f32,
    Double Doubles f64,
    String Strings SharedStr,
    Vec2f Vec2fs Vec2,
    Vec3f Vec3fs Vec3,
    Vec4f Vec4fs Vec4,
    Vec2d Vec2ds DVec2,
    Vec3d Vec3ds DVec3,
    Vec4d Vec4ds DVec4,
    Rotation Rotations Rotation,
    // Matrices are rare, and would make every event three times as large.
    Matrix3f Matrix3fs Mat3 as Box<Mat3>,
    Matrix4f Matrix4fs Mat4 as Box<Mat4>,
    Matrix3d Matrix3ds DMat3 as Box<DMat3>,
    Matrix4d Matrix4ds DMat4 as Box<DMat4>,
    Image Images Image,
}

impl Slot for Option<NodeId> {
    values!(@access Node);

    fn digest(&self) -> u64 {
        self.is_some().into()
    }

    fn nodes(&self) -> &[NodeId] {
        self.as_slice()
    }

    fn add_node(&mut self, node: NodeId) {
        *self = Some(node);
    }
}

impl Slot for Array<NodeId> {
    values!(@access Nodes);

    fn digest(&self) -> u64 {
        self.len() as u64
    }

    fn nodes(&self) -> &[NodeId] {
        self
    }

    fn add_node(&mut self, node: NodeId) {
        self.edit().push(node);
    }
}

impl Value {
    /// The strings of an SFString or an MFString. Any other value has none.
    pub fn strings(&self) -> &[SharedStr] {
        match self {
            Self::String(string) => std::slice::from_ref(string),
            Self::Strings(strings) => strings,
            _ => &[],
        }
    }

    /// The same value with each string exchanged for another.
    pub fn map_strings(mut self, mut exchange: impl FnMut(SharedStr) -> SharedStr) -> Self {
        let strings = match &mut self {
            Self::String(string) => std::slice::from_mut(string),
            Self::Strings(strings) if !strings.is_empty() => strings.edit(),
            _ => &mut [],
        };
        strings
            .iter_mut()
            .for_each(|string| *string = exchange(std::mem::take(string)));
        self
    }

    /// Sets the author of each string that has none, as [`SharedStr::attributed_to`] does.
    pub fn attributed_to(self, author: &Arc<Author>) -> Self {
        self.map_strings(|string| string.attributed_to(author))
    }

    /// The same value with each node exchanged for another, or left out.
    pub fn map_nodes(self, mut exchange: impl FnMut(NodeId) -> Option<NodeId>) -> Self {
        match self {
            Self::Node(node) => Self::Node(node.and_then(exchange)),
            Self::Nodes(nodes) => {
                Self::Nodes(nodes.iter().filter_map(|&node| exchange(node)).collect())
            }
            other => other,
        }
    }
}
