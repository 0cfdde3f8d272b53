//! The big-endian encoding of numbers and records.

use glam::{DVec3, Vec3};

/// A value with a fixed layout in a packet.
pub trait Wire: Sized {
    /// Takes one value from the front of the bytes.
    fn read(bytes: &mut &[u8]) -> Option<Self>;
    fn write(&self, bytes: &mut Vec<u8>);
}

macro_rules! numbers {
    ($($type:ty)*) => {$(
        impl Wire for $type {
            fn read(bytes: &mut &[u8]) -> Option<Self> {
                let (own, rest) = bytes.split_first_chunk()?;
                *bytes = rest;
                Some(Self::from_be_bytes(*own))
            }

            fn write(&self, bytes: &mut Vec<u8>) {
                bytes.extend(self.to_be_bytes());
            }
        }
    )*};
}

numbers!(u8 u16 u32 u64 f32 f64);

impl<T: Wire + Copy + Default, const N: usize> Wire for [T; N] {
    fn read(bytes: &mut &[u8]) -> Option<Self> {
        let mut items = [T::default(); N];
        items
            .iter_mut()
            .try_for_each(|item| T::read(bytes).map(|read| *item = read))?;
        Some(items)
    }

    fn write(&self, bytes: &mut Vec<u8>) {
        self.iter().for_each(|item| item.write(bytes));
    }
}

macro_rules! vectors {
    ($($type:ty)*) => {$(
        /// A vector that is not finite makes its packet malformed.
        impl Wire for $type {
            fn read(bytes: &mut &[u8]) -> Option<Self> {
                Wire::read(bytes).map(Self::from_array).filter(|vector| vector.is_finite())
            }

            fn write(&self, bytes: &mut Vec<u8>) {
                self.to_array().write(bytes);
            }
        }
    )*};
}

vectors!(Vec3 DVec3);

/// Declares structs whose members lie on the wire in order.
macro_rules! records {
    ($($(#[$doc:meta])* $name:ident { $($(#[$member_doc:meta])* $member:ident: $type:ty,)* })*) => {$(
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, Default, PartialEq)]
        pub struct $name {
            $($(#[$member_doc])* pub $member: $type,)*
        }

        impl Wire for $name {
            fn read(bytes: &mut &[u8]) -> Option<Self> {
                Some(Self { $($member: Wire::read(bytes)?,)* })
            }

            fn write(&self, bytes: &mut Vec<u8>) {
                $(self.$member.write(bytes);)*
            }
        }
    )*};
}

pub(super) use records;
