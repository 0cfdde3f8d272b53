//! Coordinates on the Earth. Geocentric ones have Z through the north pole and X through the prime meridian.

use std::sync::{LazyLock, Mutex, PoisonError};

use foldhash::HashMap;
use glam::{DAffine3, DMat3, DVec2, DVec3, FloatExt, IVec2, dvec3};

/// The standard's codes, with the equatorial radius and the inverse flattening.
const ELLIPSOIDS: [(&str, f64, f64); 23] = [
    ("AA", 6_377_563.396, 299.324_964_6),
    ("AM", 6_377_340.189, 299.324_964_6),
    ("AN", 6_378_160.0, 298.25),
    ("BN", 6_377_483.865, 299.152_812_8),
    ("BR", 6_377_397.155, 299.152_812_8),
    ("CC", 6_378_206.4, 294.978_698_2),
    ("CD", 6_378_249.145, 293.465),
    ("EA", 6_377_276.345, 300.8017),
    ("EB", 6_377_298.556, 300.8017),
    ("EC", 6_377_301.243, 300.8017),
    ("ED", 6_377_295.664, 300.8017),
    ("EE", 6_377_304.063, 300.8017),
    ("EF", 6_377_309.613, 300.8017),
    ("FA", 6_378_155.0, 298.3),
    ("HE", 6_378_200.0, 298.3),
    ("HO", 6_378_270.0, 297.0),
    ("ID", 6_378_160.0, 298.247),
    ("IN", 6_378_388.0, 297.0),
    ("KA", 6_378_245.0, 298.3),
    ("RF", 6_378_137.0, 298.257_222_101),
    ("SA", 6_378_160.0, 298.25),
    ("WD", 6_378_135.0, 298.26),
    ("WE", 6_378_137.0, 298.257_223_563),
];

const UTM_SCALE: f64 = 0.9996;
const FALSE_EASTING: f64 = 500_000.0;
const FALSE_NORTHING_IN_THE_SOUTH: f64 = 10_000_000.0;

/// A parsed `geoSystem` field, which says what the three numbers of a geospatial coordinate mean.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct GeoSystem {
    reference_frame: ReferenceFrame,
    ellipsoid: Ellipsoid,
    /// Whether longitude or easting comes before latitude or northing.
    is_east_first: bool,
    /// Whether heights are above mean sea level, and not above the ellipsoid.
    has_geoid: bool,
}

/// A spatial reference frame: GD, UTM or GC.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
enum ReferenceFrame {
    #[default]
    Geodetic,
    Utm {
        zone: f64,
        is_south: bool,
    },
    Geocentric,
}

/// A model of the Earth's shape, by its equatorial radius and its flattening.
#[derive(Clone, Copy, Debug, PartialEq)]
struct Ellipsoid {
    radius: f64,
    flattening: f64,
}

impl GeoSystem {
    /// Reads the strings of a `geoSystem` field, and skips unknown words.
    pub fn parse<'a>(strings: impl Iterator<Item = &'a str>) -> Self {
        let mut system = Self::default();
        let mut zone = 1.0;
        let mut is_south = false;
        for word in strings
            .flat_map(|text| text.split([' ', ',', '"']))
            .map(str::to_ascii_uppercase)
        {
            match word.as_str() {
                "UTM" => system.reference_frame = ReferenceFrame::Utm { zone, is_south },
                "GC" | "GCC" => system.reference_frame = ReferenceFrame::Geocentric,
                "LONGITUDE_FIRST" | "EASTING_FIRST" => system.is_east_first = true,
                "WGS84" => system.has_geoid = true,
                "S" => is_south = true,
                code => {
                    if let Some(Ok(number)) = code.strip_prefix('Z').map(str::parse::<u8>) {
                        zone = f64::from(number);
                    }
                    if let Some(known) = ELLIPSOIDS.into_iter().find(|known| known.0 == code) {
                        system.ellipsoid = Ellipsoid::new(known);
                    }
                }
            }
        }
        if let ReferenceFrame::Utm { .. } = system.reference_frame {
            system.reference_frame = ReferenceFrame::Utm { zone, is_south };
        }
        system
    }

    pub fn geocentric(&self, coords: DVec3) -> DVec3 {
        let [north, east, height] = self.north_first(coords).to_array();
        let angles = match self.reference_frame {
            ReferenceFrame::Geocentric => return coords,
            ReferenceFrame::Geodetic => DVec2::new(north.to_radians(), east.to_radians()),
            ReferenceFrame::Utm { zone, is_south } => {
                self.ellipsoid
                    .unproject(DVec2::new(north, east) - utm_offset(is_south))
                    + DVec2::Y * central_meridian(zone)
            }
        };
        self.ellipsoid
            .point(angles, height + self.sea_level(angles))
    }

    pub fn coords_of(&self, geocentric: DVec3) -> DVec3 {
        let (angles, height) = self.ellipsoid.angles_and_height(geocentric);
        let projected = match self.reference_frame {
            ReferenceFrame::Geocentric => return geocentric,
            ReferenceFrame::Geodetic => angles.map(f64::to_degrees),
            ReferenceFrame::Utm { zone, is_south } => {
                self.ellipsoid
                    .project(angles - DVec2::Y * central_meridian(zone))
                    + utm_offset(is_south)
            }
        };
        self.north_first(projected.extend(height - self.sea_level(angles)))
    }

    /// Moves coordinates to the east, to the north and up, in this system's units.
    pub fn shifted(&self, coords: DVec3, east: f64, north: f64, up: f64) -> DVec3 {
        let offset = match self.reference_frame {
            ReferenceFrame::Geocentric => dvec3(east, north, up),
            _ => self.north_first(dvec3(north, east, up)),
        };
        coords + offset
    }

    /// The local tangent frame at a geocentric point, with X to the east, Y up, and Z to the south.
    pub fn frame_at(&self, point: DVec3) -> DAffine3 {
        let (angles, _) = self.ellipsoid.angles_and_height(point);
        let up = normal(angles);
        let east = dvec3(-angles.y.sin(), angles.y.cos(), 0.0);
        DAffine3::from_mat3_translation(DMat3::from_cols(east, up, east.cross(up)), point)
    }

    pub fn altitude(&self, geocentric: DVec3) -> f64 {
        self.ellipsoid.angles_and_height(geocentric).1
    }

    fn sea_level(&self, angles: DVec2) -> f64 {
        if self.has_geoid {
            geoid_height(angles)
        } else {
            0.0
        }
    }

    fn north_first(&self, coords: DVec3) -> DVec3 {
        if self.is_east_first {
            dvec3(coords.y, coords.x, coords.z)
        } else {
            coords
        }
    }
}

impl Default for Ellipsoid {
    fn default() -> Self {
        Self::new(ELLIPSOIDS[ELLIPSOIDS.len() - 1])
    }
}

/// Angles are latitude and longitude, in radians; projected positions are northing and easting.
impl Ellipsoid {
    fn new((_, radius, inverse_flattening): (&str, f64, f64)) -> Self {
        Self {
            radius,
            flattening: 1.0 / inverse_flattening,
        }
    }

    fn eccentricity_squared(self) -> f64 {
        self.flattening * (2.0 - self.flattening)
    }

    fn prime_vertical(self, latitude: f64) -> f64 {
        self.radius / (1.0 - self.eccentricity_squared() * latitude.sin().powi(2)).sqrt()
    }

    fn point(self, angles: DVec2, height: f64) -> DVec3 {
        let radius = self.prime_vertical(angles.x);
        normal(angles)
            * (dvec3(radius, radius, radius * (1.0 - self.eccentricity_squared())) + height)
    }

    fn angles_and_height(self, point: DVec3) -> (DVec2, f64) {
        let axial = point.truncate().length();
        let squared = self.eccentricity_squared();
        let refine = |latitude: f64, _| {
            (point.z + squared * self.prime_vertical(latitude) * latitude.sin()).atan2(axial)
        };
        let latitude = (0..6).fold(point.z.atan2(axial * (1.0 - squared)), refine);
        let height = axial * latitude.cos() + point.z * latitude.sin()
            - self.radius.powi(2) / self.prime_vertical(latitude);
        (DVec2::new(latitude, point.y.atan2(point.x)), height)
    }

    /// The transverse Mercator projection, by Krüger's series to the fourth order.
    fn project(self, angles: DVec2) -> DVec2 {
        let tangent = self.isometric_latitude(angles.x).sinh();
        let spherical = DVec2::new(
            tangent.atan2(angles.y.cos()),
            (angles.y.sin() / tangent.hypot(1.0)).atanh(),
        );
        let terms = [
            [1.0 / 2.0, -2.0 / 3.0, 5.0 / 16.0, 41.0 / 180.0],
            [0.0, 13.0 / 48.0, -3.0 / 5.0, 557.0 / 1440.0],
            [0.0, 0.0, 61.0 / 240.0, -103.0 / 140.0],
            [0.0, 0.0, 0.0, 49561.0 / 161_280.0],
        ];
        (spherical + self.series(terms, spherical)) * self.projected_radius()
    }

    fn unproject(self, projected: DVec2) -> DVec2 {
        let projected = projected / self.projected_radius();
        let terms = [
            [1.0 / 2.0, -2.0 / 3.0, 37.0 / 96.0, -1.0 / 360.0],
            [0.0, 1.0 / 48.0, 1.0 / 15.0, -437.0 / 1440.0],
            [0.0, 0.0, 17.0 / 480.0, -37.0 / 840.0],
            [0.0, 0.0, 0.0, 4397.0 / 161_280.0],
        ];
        let DVec2 { x: north, y: east } = projected - self.series(terms, projected);
        let isometric = (north.sin() / east.cosh()).atanh();
        let eccentricity = self.eccentricity_squared().sqrt();
        let refine = |latitude: f64, _| {
            (isometric + eccentricity * (eccentricity * latitude.sin()).atanh())
                .sinh()
                .atan()
        };
        DVec2::new(
            (0..7).fold(isometric.sinh().atan(), refine),
            east.sinh().atan2(north.cos()),
        )
    }

    fn isometric_latitude(self, latitude: f64) -> f64 {
        let eccentricity = self.eccentricity_squared().sqrt();
        latitude.tan().asinh() - eccentricity * (eccentricity * latitude.sin()).atanh()
    }

    fn third_flattening(self) -> f64 {
        self.flattening / (2.0 - self.flattening)
    }

    fn projected_radius(self) -> f64 {
        let n = self.third_flattening();
        UTM_SCALE * self.radius / (1.0 + n) * (1.0 + n * n / 4.0 + n.powi(4) / 64.0)
    }

    /// Each term's coefficient is a polynomial in the third flattening.
    fn series(self, terms: [[f64; 4]; 4], at: DVec2) -> DVec2 {
        let term = |(order, factors): (i32, [f64; 4])| {
            let weight = factors
                .iter()
                .rev()
                .fold(0.0, |sum, factor| (sum + factor) * self.third_flattening());
            let turn = at * f64::from(2 * order);
            weight * DVec2::new(turn.x.sin() * turn.y.cosh(), turn.x.cos() * turn.y.sinh())
        };
        (1..).zip(terms).map(term).sum()
    }
}

fn normal(angles: DVec2) -> DVec3 {
    let [latitude, longitude] = angles.to_array();
    (DVec2::from_angle(longitude) * latitude.cos()).extend(latitude.sin())
}

fn central_meridian(zone: f64) -> f64 {
    (6.0 * zone - 183.0).to_radians()
}

fn utm_offset(is_south: bool) -> DVec2 {
    let northing = if is_south {
        FALSE_NORTHING_IN_THE_SOUTH
    } else {
        0.0
    };
    DVec2::new(northing, FALSE_EASTING)
}

/// How far mean sea level lies above the WGS84 ellipsoid, by the EGM96 model.
fn geoid_height(angles: DVec2) -> f64 {
    /// The spacing of the model's grid, in degrees. Its sum of harmonics is slow, so each grid
    /// point is computed once.
    const STEP: f64 = 0.25;
    static KNOWN: LazyLock<Mutex<HashMap<IVec2, f64>>> = LazyLock::new(Mutex::default);
    let cell = angles.map(f64::to_degrees) / STEP;
    let corner = cell.floor().as_ivec2();
    let corner = corner.clamp(IVec2::new(-360, -1440), IVec2::new(359, 1440));
    let at = |step: IVec2| {
        let node = corner + step;
        let compute = || {
            egm96::egm96_compute_altitude_offset(f64::from(node.x) * STEP, f64::from(node.y) * STEP)
        };
        *KNOWN
            .lock()
            .unwrap_or_else(PoisonError::into_inner)
            .entry(node)
            .or_insert_with(compute)
    };
    let [west, east] =
        [0, 1].map(|side| at(IVec2::new(0, side)).lerp(at(IVec2::new(1, side)), cell.fract_gl().x));
    west.lerp(east, cell.fract_gl().y)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn conversions_agree_with_proj_to_a_millimetre() {
        let cases = [
            (
                "GD WE",
                [37.8, -122.4, 120.0],
                [-2703868.0610, -4260614.3108, 3888000.7141],
            ),
            (
                "GDC CC longitude_first",
                [-122.4, 37.8, 120.0],
                [-2703935.2995, -4260720.2618, 3887806.6581],
            ),
            (
                "GD IN",
                [37.8, -122.4, 120.0],
                [-2703988.8689, -4260804.6735, 3888063.6928],
            ),
            (
                "GD AA",
                [37.8, -122.4, 120.0],
                [-2703612.7625, -4260212.0248, 3887726.9142],
            ),
            (
                "GD KA",
                [37.8, -122.4, 120.0],
                [-2703913.3564, -4260685.6849, 3888069.5974],
            ),
            (
                "UTM Z10 N",
                [4184000.0, 552000.0, 50.0],
                [-2704461.8029, -4260018.8927, 3888124.3786],
            ),
            (
                "UTM Z56 S IN easting_first",
                [334000.0, 6252000.0, 50.0],
                [-4646671.1892, 2553937.2810, -3533527.5682],
            ),
            (
                "UTM BR Z33",
                [7700000.0, 180000.0, 50.0],
                [2252148.2546, 272314.3498, 5940403.7539],
            ),
            ("GCC", [1.0, 2.0, 3.0], [1.0, 2.0, 3.0]),
        ];
        for (name, coords, geocentric) in cases {
            let system = GeoSystem::parse(name.split(' '));
            let point = system.geocentric(coords.into());
            assert!(point.distance(geocentric.into()) < 1e-3, "{name}: {point}");
            assert!(
                system.coords_of(point).distance(coords.into()) < 1e-5,
                "{name}"
            );
        }
    }

    #[test]
    fn sea_level_lies_17_metres_above_the_ellipsoid_at_the_origin() {
        let point = GeoSystem::parse(["GD", "WGS84"].into_iter()).geocentric(DVec3::ZERO);
        assert!((point.x - 6378137.0 - 17.16).abs() < 0.02, "{point}");
    }
}
