//! Prints values in Classic syntax, on one line. Numbers read back exactly.

use std::fmt::{Display, Formatter, Result, Write};

use glam::{DMat3, DMat4, DVec2, DVec3, DVec4, Mat3, Mat4, Vec2, Vec3, Vec4};

use super::{Image, NodeId, Rotation, SharedStr, Value};

impl Display for Value {
    fn fmt(&self, f: &mut Formatter) -> Result {
        macro_rules! by_storage {
            ($($one:ident $many:ident),*) => {
                match self {
                    $(Self::$one(value) => value.print(f), Self::$many(values) => print_list(values, f),)*
                    Self::Node(None) => f.write_str("NULL"),
                    Self::Node(Some(node)) => node.print(f),
                    Self::Nodes(nodes) => print_list(nodes, f),
                }
            };
        }
        by_storage!(
            Bool Bools, Int Ints, Float Floats, Double Doubles, String Strings, Rotation Rotations, Image Images,
            Vec2f Vec2fs, Vec3f Vec3fs, Vec4f Vec4fs, Vec2d Vec2ds, Vec3d Vec3ds, Vec4d Vec4ds,
            Matrix3f Matrix3fs, Matrix4f Matrix4fs, Matrix3d Matrix3ds, Matrix4d Matrix4ds
        )
    }
}

/// An SF value, or an item of an MF value, that has a Classic form.
trait Print {
    fn print(&self, f: &mut Formatter) -> Result;
}

fn print_list(items: &[impl Print], f: &mut Formatter) -> Result {
    f.write_char('[')?;
    for (index, item) in items.iter().enumerate() {
        f.write_str(if index == 0 { "" } else { ", " })?;
        item.print(f)?;
    }
    f.write_char(']')
}

impl Print for bool {
    fn print(&self, f: &mut Formatter) -> Result {
        f.write_str(if *self { "TRUE" } else { "FALSE" })
    }
}

impl Print for SharedStr {
    fn print(&self, f: &mut Formatter) -> Result {
        write!(f, "\"{}\"", self.replace('\\', "\\\\").replace('"', "\\\""))
    }
}

impl Print for Image {
    fn print(&self, f: &mut Formatter) -> Result {
        write!(f, "{} {} {}", self.width, self.height, self.components)?;
        let digits = 2 * self.components.min(4) as usize;
        self.pixels
            .iter()
            .try_for_each(|pixel| write!(f, " 0x{pixel:0digits$X}"))
    }
}

impl Print for NodeId {
    /// Only the graph can say more about a node.
    fn print(&self, f: &mut Formatter) -> Result {
        write!(f, "<node {}.{}>", self.pool, self.index)
    }
}

macro_rules! print_numbers {
    ($scalar:ty: $($type:ty),*) => {$(
        impl Print for $type {
            fn print(&self, f: &mut Formatter) -> Result {
                let numbers: &[$scalar] = bytemuck::cast_slice(std::slice::from_ref(self));
                write!(f, "{}", numbers[0])?;
                numbers[1..].iter().try_for_each(|number| write!(f, " {number}"))
            }
        }
    )*};
}

print_numbers!(i32: i32);
print_numbers!(f32: f32, Vec2, Vec3, Vec4, Rotation, Mat3, Mat4);
print_numbers!(f64: f64, DVec2, DVec3, DVec4, DMat3, DMat4);
