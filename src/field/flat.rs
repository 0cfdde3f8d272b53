//! Values as plain lists, for the languages and programs that know nothing of their storage.

use glam::{DMat3, DMat4, DVec2, DVec3, DVec4, Mat3, Mat4, Vec2, Vec3, Vec4};

use super::{FieldType, Image, NodeId, Rotation, SharedStr, Value};

/// Any field's value as a list of scalars. An image is its width, height and components, then its
/// pixels.
#[derive(Clone, Debug)]
pub enum Flat {
    Numbers(Vec<f64>),
    Strings(Vec<SharedStr>),
    Nodes(Vec<NodeId>),
}

/// A value that converts to and from a run of numbers.
trait Numbers: Sized {
    fn put(&self, numbers: &mut Vec<f64>);
    /// Takes one value from the front of the list.
    fn take(numbers: &mut &[f64]) -> Option<Self>;
}

macro_rules! conversions {
    ($($one:ident $many:ident),*) => {
        impl Value {
            pub fn to_flat(&self) -> Flat {
                let mut numbers = Vec::new();
                match self {
                    $(
                        Self::$one(value) => value.put(&mut numbers),
                        Self::$many(values) => values.iter().for_each(|value| value.put(&mut numbers)),
                    )*
                    Self::String(string) => return Flat::Strings(vec![string.clone()]),
                    Self::Strings(strings) => return Flat::Strings(strings.to_vec()),
                    Self::Node(_) | Self::Nodes(_) => return Flat::Nodes(self.slot().nodes().to_vec()),
                }
                Flat::Numbers(numbers)
            }
        }

        impl FieldType {
            /// Builds a value of this type. Returns `None` if the list is of the wrong kind, or its
            /// length does not fit.
            pub fn value_of(self, flat: Flat) -> Option<Value> {
                let numbers = match (self.zero(), flat) {
                    (_, Flat::Numbers(numbers)) => numbers,
                    (Value::String(_), Flat::Strings(mut one)) if one.len() == 1 => return one.pop().map(Value::String),
                    (Value::Strings(_), Flat::Strings(strings)) => return Some(Value::Strings(strings.into())),
                    (Value::Node(_), Flat::Nodes(mut one)) if one.len() <= 1 => return Some(Value::Node(one.pop())),
                    (Value::Nodes(_), Flat::Nodes(nodes)) => return Some(Value::Nodes(nodes.into())),
                    _ => return None,
                };
                let rest = &mut &numbers[..];
                let value = match self.zero() {
                    $(
                        Value::$one(_) => Value::$one(Numbers::take(rest)?),
                        Value::$many(_) => Value::$many(std::iter::from_fn(|| Numbers::take(rest)).collect()),
                    )*
                    _ => return None,
                };
                rest.is_empty().then_some(value)
            }
        }
    };
}

conversions!(
    Bool Bools, Int Ints, Float Floats, Double Doubles, Rotation Rotations, Image Images,
    Vec2f Vec2fs, Vec3f Vec3fs, Vec4f Vec4fs, Vec2d Vec2ds, Vec3d Vec3ds, Vec4d Vec4ds,
    Matrix3f Matrix3fs, Matrix4f Matrix4fs, Matrix3d Matrix3ds, Matrix4d Matrix4ds
);

macro_rules! numbers {
    ($($type:ty: [$part:ty; $count:literal]),*) => {$(
        impl Numbers for $type {
            fn put(&self, numbers: &mut Vec<f64>) {
                numbers.extend(bytemuck::cast::<_, [$part; $count]>(*self).map(f64::from));
            }

            fn take(numbers: &mut &[f64]) -> Option<Self> {
                let (parts, rest) = numbers.split_first_chunk::<$count>()?;
                *numbers = rest;
                Some(bytemuck::cast(parts.map(|part| part as $part)))
            }
        }
    )*};
}

numbers!(
    i32: [i32; 1], f32: [f32; 1], f64: [f64; 1], Rotation: [f32; 4], Vec2: [f32; 2], Vec3: [f32; 3], Vec4: [f32; 4],
    DVec2: [f64; 2], DVec3: [f64; 3], DVec4: [f64; 4], Mat3: [f32; 9], Mat4: [f32; 16], DMat3: [f64; 9], DMat4: [f64; 16]
);

impl<T: Numbers> Numbers for Box<T> {
    fn put(&self, numbers: &mut Vec<f64>) {
        T::put(self, numbers);
    }

    fn take(numbers: &mut &[f64]) -> Option<Self> {
        T::take(numbers).map(Self::new)
    }
}

impl Numbers for bool {
    fn put(&self, numbers: &mut Vec<f64>) {
        numbers.push((*self).into());
    }

    fn take(numbers: &mut &[f64]) -> Option<Self> {
        f64::take(numbers).map(|number| number != 0.0)
    }
}

impl Numbers for Image {
    fn put(&self, numbers: &mut Vec<f64>) {
        numbers.extend([self.width, self.height, self.components].map(f64::from));
        numbers.extend(self.pixels.iter().copied().map(f64::from));
    }

    fn take(numbers: &mut &[f64]) -> Option<Self> {
        let (&[width, height, components], rest) = numbers.split_first_chunk()?;
        let (pixels, rest) =
            rest.split_at_checked((width as usize).checked_mul(height as usize)?)?;
        *numbers = rest;
        let pixels = pixels.iter().map(|&pixel| pixel as i64 as u32).collect();
        Some(Self {
            width: width as u32,
            height: height as u32,
            components: components as u32,
            pixels,
        })
    }
}
