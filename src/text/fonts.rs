//! Finds fonts. The three generic families are built in; installed fonts are looked at only when those do not serve.

use std::sync::{Arc, LazyLock, Mutex, OnceLock};

use foldhash::HashMap;
use harfrust::ShaperData;
use skrifa::{FontRef, MetadataProvider};

use super::outline::Outline;
use crate::field::SharedStr;

/// The weight and the slope of a font.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Slant {
    pub bold: bool,
    pub italic: bool,
}

/// A font face. It is loaded once, and kept until the program ends.
pub struct Font {
    pub face: FontRef<'static>,
    pub shaping: ShaperData,
    /// An em has this many font units.
    pub em: f32,
    outlines: Mutex<HashMap<u32, Arc<Outline>>>,
}

/// A family that FontStyle names and that is built in.
#[derive(Clone, Copy)]
enum Generic {
    Serif,
    Sans,
    Typewriter,
}

/// The system's fonts, with those that have been loaded.
struct Installed {
    database: fontdb::Database,
    loaded: HashMap<fontdb::ID, Option<&'static Font>>,
    by_character: HashMap<char, Option<&'static Font>>,
}

static INSTALLED: LazyLock<Mutex<Installed>> = LazyLock::new(|| {
    let mut database = fontdb::Database::new();
    database.load_system_fonts();
    Mutex::new(Installed {
        database,
        loaded: HashMap::default(),
        by_character: HashMap::default(),
    })
});

impl Font {
    /// Gives the first of the families that exists, or else SERIF.
    pub fn choose(families: &[SharedStr], slant: Slant) -> &'static Self {
        let find = |name: &str| match name.to_ascii_uppercase().as_str() {
            "" => None,
            "SERIF" => Some(Generic::Serif.font(slant)),
            "SANS" | "SANS-SERIF" => Some(Generic::Sans.font(slant)),
            "TYPEWRITER" | "MONOSPACE" => Some(Generic::Typewriter.font(slant)),
            _ => INSTALLED.lock().ok()?.named(name, slant),
        };
        families
            .iter()
            .find_map(|name| find(name.trim()))
            .unwrap_or_else(|| Generic::Serif.font(slant))
    }

    /// Gives this font if it has the character, or else one that has.
    pub fn or_fallback(&'static self, character: char, slant: Slant) -> &'static Self {
        let built_in = [Some(slant), Some(Slant::default()), None]
            .into_iter()
            .map(|slant| slant.map_or(self, |s| Generic::Sans.font(s)));
        let mut near = [self].into_iter().chain(built_in);
        near.find(|font| font.has(character))
            .or_else(|| INSTALLED.lock().ok()?.covering(character))
            .unwrap_or(self)
    }

    pub fn outline(&self, glyph: u32) -> Arc<Outline> {
        let make = || Arc::new(Outline::of(&self.face, self.em, glyph));
        self.outlines.lock().map_or_else(
            |_| make(),
            |mut outlines| outlines.entry(glyph).or_insert_with(make).clone(),
        )
    }

    fn has(&self, character: char) -> bool {
        self.face.charmap().map(character).is_some()
    }

    fn new(bytes: &'static [u8], index: u32) -> Option<Self> {
        let face = FontRef::from_index(bytes, index).ok()?;
        let em = face
            .metrics(
                skrifa::instance::Size::unscaled(),
                skrifa::instance::LocationRef::default(),
            )
            .units_per_em;
        Some(Self {
            shaping: ShaperData::new(&face),
            face,
            em: em.max(1).into(),
            outlines: Mutex::default(),
        })
    }
}

impl Generic {
    /// DejaVu's condensed cuts are about as wide as the fonts that worlds were laid out for.
    fn font(self, Slant { bold, italic }: Slant) -> &'static Font {
        use dejavu::{sans_condensed as sans, sans_mono as mono, serif_condensed as serif};
        static FONTS: [[OnceLock<Font>; 4]; 3] = [const { [const { OnceLock::new() }; 4] }; 3];
        let cuts = match self {
            Self::Serif => [
                serif::regular(),
                serif::bold(),
                serif::italic(),
                serif::bold_italic(),
            ],
            Self::Sans => [
                sans::regular(),
                sans::bold(),
                sans::oblique(),
                sans::bold_oblique(),
            ],
            Self::Typewriter => [
                mono::regular(),
                mono::bold(),
                mono::oblique(),
                mono::bold_oblique(),
            ],
        };
        let cut = usize::from(bold) + 2 * usize::from(italic);
        FONTS[self as usize][cut]
            .get_or_init(|| Font::new(cuts[cut], 0).expect("the built-in fonts are sound"))
    }
}

impl Installed {
    fn named(&mut self, name: &str, slant: Slant) -> Option<&'static Font> {
        let (name, _) = self
            .database
            .faces()
            .flat_map(|face| &face.families)
            .find(|(known, _)| known.eq_ignore_ascii_case(name))?;
        let id = self.database.query(&fontdb::Query {
            families: &[fontdb::Family::Name(name)],
            weight: if slant.bold {
                fontdb::Weight::BOLD
            } else {
                fontdb::Weight::NORMAL
            },
            style: if slant.italic {
                fontdb::Style::Italic
            } else {
                fontdb::Style::Normal
            },
            ..Default::default()
        })?;
        self.load(id)
    }

    fn covering(&mut self, character: char) -> Option<&'static Font> {
        // Each miss searches every installed font; a file of noise must not do that for hours.
        const MAX_MISSES: usize = 64;
        let earlier = self
            .by_character
            .values()
            .flatten()
            .find(|font| font.has(character))
            .copied();
        let misses = || {
            self.by_character
                .values()
                .filter(|font| font.is_none())
                .count()
        };
        if earlier.is_some() || self.by_character.contains_key(&character) || misses() >= MAX_MISSES
        {
            return earlier;
        }
        let draws = |bytes: &[u8], index: u32| {
            let face = FontRef::from_index(bytes, index).ok()?;
            face.outline_glyphs()
                .get(face.charmap().map(character)?)
                .map(drop)
        };
        let mut faces: Vec<_> = self.database.faces().collect();
        faces.sort_by_key(|face| {
            (
                face.style != fontdb::Style::Normal,
                face.weight.0.abs_diff(400),
                &face.post_script_name,
            )
        });
        let id = faces
            .iter()
            .map(|face| face.id)
            .find(|&id| self.database.with_face_data(id, draws).flatten().is_some());
        let font = id.and_then(|id| self.load(id));
        self.by_character.insert(character, font);
        font
    }

    fn load(&mut self, id: fontdb::ID) -> Option<&'static Font> {
        let read = |bytes: &[u8], index: u32| {
            Some(&*Box::leak(Box::new(Font::new(
                bytes.to_vec().leak(),
                index,
            )?)))
        };
        *self
            .loaded
            .entry(id)
            .or_insert_with(|| self.database.with_face_data(id, read).flatten())
    }
}
