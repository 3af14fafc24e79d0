//! A 5x8 dot font. Internal to lcdtty.
//!
//! Its glyphs stand beside the ROM letters of HD44780-style panels, so they share those
//! proportions: five dots wide, capitals on rows 0-6, lower case on rows 2-6.
//!
//! To change a glyph, edit its text art in `sheets/`. Accented letters are composed, and lines,
//! blocks and braille are computed. The rest comes from the public-domain X11 "misc-fixed" 5x8
//! font, as the `embedded-graphics` crate ships it.

#![forbid(unsafe_code)]

mod accents;
mod blocks;
mod box_drawing;
mod braille;
mod fallback;
mod recognise;
mod sheet;
mod twin;

pub use recognise::recognise;
pub use twin::twin;

/// A glyph, top row first. Bit 4 is the leftmost dot, and row 7 is for descenders.
pub type Dots = [u8; 8];

/// The glyph for `c`, if the font has one. Twins share a glyph.
pub fn dots(c: char) -> Option<Dots> {
    let c = twin(c).unwrap_or(c);
    if c == ' ' {
        return Some([0; 8]);
    }
    sheet::dots(c)
        .or_else(|| box_drawing::dots(c))
        .or_else(|| blocks::dots(c))
        .or_else(|| braille::dots(c))
        .or_else(|| accents::dots(c))
        .or_else(|| fallback::dots(c))
}
