//! Typed facts about a node or a world.

use crate::nodes::prelude::*;

macro_rules! metadata {
    ($name:ident: $type:ident) => {
        node! {
            /// A named list of values that describes a node or a world.
            $name, container("value") {
                InOut name: SFString;
                InOut reference: SFString;
                InOut value: $type;
            }
        }

        impl Node for $name {
            fn role(&self) -> Role<'_> {
                Role::Metadata {
                    name: &self.name,
                    value: &self.value,
                }
            }
        }
    };
}

metadata!(MetadataBoolean: MFBool);
metadata!(MetadataDouble: MFDouble);
metadata!(MetadataFloat: MFFloat);
metadata!(MetadataInteger: MFInt32);
metadata!(MetadataSet: MFNode);
metadata!(MetadataString: MFString);
