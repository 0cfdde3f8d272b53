//! Field values as Rust values.

use std::sync::Arc;

use sealed::{Parts, Sealed, Shape};

use crate::browser::handle::Home;
use crate::field::{self, Flat};
use crate::{Error, FieldType, Node, Result};

/// The value of any field. It is made with `From`, and read with [`Self::to`].
///
/// | Field | Rust |
/// |---|---|
/// | SFBool, SFString | `bool`, `String` (also from `&str`) |
/// | SFInt32 | `i32` |
/// | SFFloat, SFDouble, SFTime | `f32` or `f64` |
/// | vectors, colours, SFRotation, matrices | `[f32; N]` or `[f64; N]` |
/// | SFNode | [`Node`] or `Option<Node>` |
/// | SFImage | `Vec<u32>`: width, height, components, then the pixels |
/// | MF types | a `Vec` of those (also from a slice) |
#[derive(Clone, Debug, PartialEq)]
pub struct Value {
    shape: Shape,
    is_list: bool,
    parts: Parts,
}

/// One value of a field, or one item of a list.
pub trait Element: Sealed {}

/// What a [`Value`] can be read as.
pub trait FromValue: Sized {
    /// Converts the value, or returns `None` if it is of another type.
    fn from_value(value: &Value) -> Option<Self>;
}

/// The representation of a [`Value`], which other crates cannot name.
mod sealed {
    /// The type of one item of a value.
    #[derive(Clone, Copy, Debug, PartialEq)]
    pub enum Shape {
        Bool,
        Integer,
        /// An item of this many real numbers.
        Real(usize),
        Text,
        Node,
    }

    /// The scalars of all of a value's items. Only the list that suits their [`Shape`] is used.
    #[derive(Clone, Debug, Default, PartialEq)]
    pub struct Parts {
        pub numbers: Vec<f64>,
        pub texts: Vec<String>,
        pub nodes: Vec<crate::Node>,
    }

    /// The conversion of an item to and from [`Parts`].
    pub trait Sealed: Clone {
        const SHAPE: Shape;
        fn put(self, parts: &mut Parts);
        fn all(parts: &Parts) -> Vec<Self>;
    }
}

impl Value {
    /// Reads the value as a Rust type.
    pub fn to<T: FromValue>(&self) -> Result<T> {
        T::from_value(self).ok_or_else(|| {
            Error::Value(format!(
                "this value cannot be read as {}",
                std::any::type_name::<T>()
            ))
        })
    }

    pub(super) fn of(value: &field::Value, kind: FieldType, home: &Arc<Home>) -> Self {
        let mut parts = Parts::default();
        let (shape, is_list) = layout(kind);
        match value.to_flat() {
            Flat::Numbers(numbers) => parts.numbers = numbers,
            Flat::Strings(texts) => parts.texts = texts.iter().map(ToString::to_string).collect(),
            Flat::Nodes(nodes) => {
                parts.nodes = nodes.into_iter().map(|node| home.lease(node)).collect()
            }
        }
        Self {
            shape,
            is_list,
            parts,
        }
    }

    pub(super) fn for_field(self, kind: FieldType, home: &Arc<Home>) -> Result<field::Value> {
        let (shape, is_list) = layout(kind);
        let is_foreign = |node: &Node| !Arc::ptr_eq(node.home(), home);
        if self.parts.nodes.iter().any(is_foreign) {
            return Err(super::FOREIGN_NODE);
        }
        let fits = self.is_a(shape) && (is_list || !self.is_list);
        let flat = match self.shape {
            Shape::Text => Flat::Strings(self.parts.texts.into_iter().map(Into::into).collect()),
            Shape::Node => Flat::Nodes(self.parts.nodes.iter().map(Node::id).collect()),
            _ => Flat::Numbers(self.parts.numbers),
        };
        kind.value_of(flat)
            .filter(|_| fits)
            .ok_or_else(|| Error::Value(format!("the value does not suit an {kind}")))
    }

    fn is_a(&self, shape: Shape) -> bool {
        self.shape == shape || (self.shape, shape) == (Shape::Integer, Shape::Real(1))
    }

    fn single<T: Element>(item: Option<T>) -> Self {
        Self {
            is_list: false,
            ..Self::list(item)
        }
    }

    fn list<T: Element>(items: impl IntoIterator<Item = T>) -> Self {
        let mut parts = Parts::default();
        items.into_iter().for_each(|item| item.put(&mut parts));
        Self {
            shape: T::SHAPE,
            is_list: true,
            parts,
        }
    }
}

/// The shape of an item, and whether there may be several.
fn layout(kind: FieldType) -> (Shape, bool) {
    let item = FieldType::from_name(&kind.name().replacen("MF", "SF", 1))
        .unwrap_or(kind)
        .zero();
    let shape = match (&item, item.to_flat()) {
        (field::Value::Bool(_), _) => Shape::Bool,
        (field::Value::Int(_) | field::Value::Image(_), _) => Shape::Integer,
        (_, Flat::Numbers(numbers)) => Shape::Real(numbers.len()),
        (_, Flat::Strings(_)) => Shape::Text,
        (_, Flat::Nodes(_)) => Shape::Node,
    };
    (shape, kind.is_list() || kind == FieldType::SFImage)
}

macro_rules! elements {
    ($([$($generics:tt)*] $type:ty: $shape:expr, $list:ident, $put:expr, $all:expr;)*) => {$(
        impl<$($generics)*> Element for $type {}

        impl<$($generics)*> Sealed for $type {
            const SHAPE: Shape = $shape;

            fn put(self, parts: &mut Parts) {
                let put: fn(Self) -> _ = $put;
                parts.$list.extend(put(self));
            }

            fn all(parts: &Parts) -> Vec<Self> {
                let width = if let Shape::Real(width) = Self::SHAPE { width.max(1) } else { 1 };
                parts.$list.chunks_exact(width).map($all).collect()
            }
        }
    )*};
}

elements! {
    [] bool: Shape::Bool, numbers, |item| [f64::from(item)], |item| item[0] != 0.0;
    [] i32: Shape::Integer, numbers, |item| [f64::from(item)], |item| item[0] as i32;
    [] u32: Shape::Integer, numbers, |item| [f64::from(item)], |item| item[0] as u32;
    [] f32: Shape::Real(1), numbers, |item| [f64::from(item)], |item| item[0] as f32;
    [] f64: Shape::Real(1), numbers, |item| [item], |item| item[0];
    [const N: usize] [f32; N]: Shape::Real(N), numbers, |item| item.map(f64::from), |item| std::array::from_fn(|i| item[i] as f32);
    [const N: usize] [f64; N]: Shape::Real(N), numbers, |item| item, |item| std::array::from_fn(|i| item[i]);
    [] String: Shape::Text, texts, |item| [item], |item| item[0].clone();
    [] Node: Shape::Node, nodes, |item| [item], |item| item[0].clone();
}

impl<T: Element> From<T> for Value {
    fn from(item: T) -> Self {
        Self::single(Some(item))
    }
}

impl<T: Element> From<Vec<T>> for Value {
    fn from(items: Vec<T>) -> Self {
        Self::list(items)
    }
}

impl<T: Element> From<&[T]> for Value {
    fn from(items: &[T]) -> Self {
        Self::list(items.iter().cloned())
    }
}

impl From<&str> for Value {
    fn from(text: &str) -> Self {
        text.to_owned().into()
    }
}

impl From<&Node> for Value {
    fn from(node: &Node) -> Self {
        node.clone().into()
    }
}

impl From<Option<Node>> for Value {
    fn from(node: Option<Node>) -> Self {
        Self::single(node)
    }
}

impl<T: Element> FromValue for T {
    fn from_value(value: &Value) -> Option<Self> {
        Vec::from_value(value).filter(|_| !value.is_list)?.pop()
    }
}

impl<T: Element> FromValue for Vec<T> {
    fn from_value(value: &Value) -> Option<Self> {
        value.is_a(T::SHAPE).then(|| T::all(&value.parts))
    }
}

impl FromValue for Option<Node> {
    fn from_value(value: &Value) -> Option<Self> {
        Some(Vec::from_value(value).filter(|_| !value.is_list)?.pop())
    }
}

impl FromValue for Value {
    fn from_value(value: &Value) -> Option<Self> {
        Some(value.clone())
    }
}
