//! Braille patterns, which programs use for graphs and spinners.

use crate::Dots;

/// The bits of the code point that raise the left and the right dot, from the top down.
const BITS: [(u8, u8); 4] = [(0x01, 0x08), (0x02, 0x10), (0x04, 0x20), (0x40, 0x80)];

pub fn dots(c: char) -> Option<Dots> {
    let pattern = u8::try_from(u32::from(c).checked_sub(0x2800)?).ok()?;
    let raised = |bit: u8, dots: u8| if pattern & bit == 0 { 0 } else { dots };
    let mut glyph = [0; 8];
    for (row, (left, right)) in glyph.iter_mut().step_by(2).zip(BITS) {
        *row = raised(left, 0b11000) | raised(right, 0b00011);
    }
    Some(glyph)
}
