//! What the nodes that are placed on the Earth share.

use glam::DAffine3;

use crate::geometry::GeoSystem;
use crate::nodes::imports::*;

fields! {
    /// The frame that geospatial coordinates are given in.
    GeoFrame {
        Init geo_origin: SFNode;
        Init geo_system: MFString = r#"["GD" "WE"]"#;
    }
    state {
        system: GeoSystem,
        /// The transform from geocentric coordinates to the node's own.
        to_local: DAffine3,
    }
}

impl GeoFrame {
    pub fn consult(&mut self, reader: &Reader) {
        self.system = geo_system(&self.geo_system);
        self.to_local = if let Role::GeoOrigin(origin) = reader.role(self.geo_origin) {
            origin.inverse()
        } else {
            DAffine3::IDENTITY
        };
    }

    pub fn point(&self, coords: DVec3) -> DVec3 {
        self.to_local
            .transform_point3(self.system.geocentric(coords))
    }

    pub fn coords_of(&self, point: DVec3) -> DVec3 {
        self.system
            .coords_of(self.to_local.inverse().transform_point3(point))
    }

    /// Gives the axes on the ground at a place: X to the east, Y up and Z to the south.
    pub fn frame_at(&self, coords: DVec3) -> DAffine3 {
        self.to_local * self.system.frame_at(self.system.geocentric(coords))
    }

    pub fn globe(&self, speed_factor: f32) -> role::GeoView<'_> {
        role::GeoView {
            system: &self.system,
            to_local: &self.to_local,
            speed_factor,
            navigation_types: None,
            headlight: true,
        }
    }

    pub fn system(&self) -> &GeoSystem {
        &self.system
    }
}

pub fn geo_system(words: &[crate::field::SharedStr]) -> GeoSystem {
    GeoSystem::parse(words.iter().map(|word| &**word))
}

/// Defines the method by which a node with a `geo_frame` learns of its origin.
macro_rules! consults_origin {
    () => {
        fn consult(&mut self, reader: &Reader) {
            self.geo_frame.consult(reader);
        }
    };
}

pub(crate) use consults_origin;
