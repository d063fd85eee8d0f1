//! The system's fonts, for the letters that the built-in ones lack.

use std::{
    collections::HashSet,
    sync::{LazyLock, Mutex, PoisonError},
};

use ab_glyph::{Font, FontRef, GlyphId};
use fontdb::{Database, FaceInfo, Style, Weight};

/// Listing the fonts takes time, so it waits for the first such letter.
static SYSTEM: LazyLock<Mutex<SystemFonts>> = LazyLock::new(|| {
    let mut database = Database::new();
    database.load_system_fonts();
    Mutex::new(SystemFonts { database, loaded: Vec::new(), lacking: HashSet::new() })
});

struct SystemFonts {
    database: Database,
    /// Each is read once, and kept for the life of the process.
    loaded: Vec<&'static FontRef<'static>>,
    lacking: HashSet<char>,
}

pub(super) fn with_letter(letter: char) -> Option<&'static FontRef<'static>> {
    let mut system = SYSTEM.lock().unwrap_or_else(PoisonError::into_inner);
    let known = system.loaded.iter().copied().find(|font| draws(font, letter));
    if known.is_some() || system.lacking.contains(&letter) {
        return known;
    }
    let found = load(&system.database, letter);
    system.loaded.extend(found);
    system.lacking.extend(found.is_none().then_some(letter));
    found
}

/// The plainest face that has the letter.
fn load(database: &Database, letter: char) -> Option<&'static FontRef<'static>> {
    let mut faces: Vec<&FaceInfo> = database.faces().collect();
    faces.sort_by_key(|face| {
        let name: &str = &face.post_script_name;
        (
            face.style != Style::Normal,
            face.weight.0.abs_diff(Weight::NORMAL.0),
            face.monospaced,
            !name.contains("Sans"),
            name,
        )
    });
    let copy_if_able = |data: &[u8], index: u32| {
        FontRef::try_from_slice_and_index(data, index)
            .is_ok_and(|font| draws(&font, letter))
            .then(|| (data.to_vec(), index))
    };
    let (data, index) = faces.iter().find_map(|face| database.with_face_data(face.id, copy_if_able)?)?;
    Some(Box::leak(Box::new(FontRef::try_from_slice_and_index(data.leak(), index).ok()?)))
}

/// A font of coloured bitmaps has no outlines.
fn draws(font: &FontRef<'_>, letter: char) -> bool {
    let glyph = font.glyph_id(letter);
    glyph != GlyphId(0) && font.outline(glyph).is_some()
}
