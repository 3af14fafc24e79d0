//! The misc-fixed 5x8 font. Its letters are only four dots wide, so it comes last.

use embedded_graphics::image::GetPixel;
use embedded_graphics::mono_font::{self, MonoFont};
use embedded_graphics::prelude::Point;

use crate::Dots;

const FONTS: [&MonoFont; 8] = [
    &mono_font::iso_8859_1::FONT_5X8,
    &mono_font::iso_8859_2::FONT_5X8,
    &mono_font::iso_8859_5::FONT_5X8,
    &mono_font::iso_8859_7::FONT_5X8,
    &mono_font::iso_8859_10::FONT_5X8,
    &mono_font::iso_8859_13::FONT_5X8,
    &mono_font::iso_8859_14::FONT_5X8,
    &mono_font::iso_8859_16::FONT_5X8,
];

/// Each font's image holds this many glyphs side by side.
const GLYPHS_ACROSS: usize = 16;

pub fn dots(c: char) -> Option<Dots> {
    if c.is_control() || c > '\u{21ff}' {
        return None;
    }
    FONTS.iter().find_map(|font| {
        // A font answers with its question mark for whatever it lacks.
        let missing = glyph(font, '?');
        glyph(font, c).filter(|&dots| Some(dots) != missing && dots != [0; 8])
    })
}

fn glyph(font: &MonoFont, c: char) -> Option<Dots> {
    let index = font.glyph_mapping.index(c);
    let left = (index % GLYPHS_ACROSS * 5) as i32;
    let top = (index / GLYPHS_ACROSS * 8) as i32;
    let mut glyph = [0; 8];
    for (y, row) in (top..).zip(&mut glyph) {
        for x in left..left + 5 {
            *row = *row << 1 | u8::from(font.image.pixel(Point::new(x, y))?.is_on());
        }
    }
    Some(glyph)
}
