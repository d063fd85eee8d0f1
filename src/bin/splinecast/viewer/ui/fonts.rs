//! A font of the system, for a build of egui that bundles none.

use egui::{FontData, FontDefinitions, FontFamily};

const USUAL_PLACES: [&str; 10] = [
    "/usr/share/fonts/truetype/noto/NotoSans-Regular.ttf",
    "/usr/share/fonts/truetype/liberation/LiberationSans-Regular.ttf",
    "/usr/share/fonts/opentype/urw-base35/NimbusSans-Regular.otf",
    "/usr/share/fonts/truetype/dejavu/DejaVuSans.ttf",
    "/usr/share/fonts/liberation-sans/LiberationSans-Regular.ttf",
    "/usr/share/fonts/dejavu-sans-fonts/DejaVuSans.ttf",
    "/usr/share/fonts/noto/NotoSans-Regular.ttf",
    "/usr/share/fonts/TTF/DejaVuSans.ttf",
    "/System/Library/Fonts/Supplemental/Arial.ttf",
    "C:\\Windows\\Fonts\\segoeui.ttf",
];

pub fn install(context: &egui::Context) {
    let mut fonts = FontDefinitions::default();
    if !fonts.font_data.is_empty() {
        return;
    }
    let Some(bytes) = USUAL_PLACES.into_iter().find_map(|path| std::fs::read(path).ok()) else { return };
    fonts.font_data.insert("system".into(), FontData::from_owned(bytes).into());
    fonts
        .families
        .extend([FontFamily::Proportional, FontFamily::Monospace].map(|family| (family, vec!["system".into()])));
    context.set_fonts(fonts);
}
