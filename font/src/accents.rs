//! Accented letters, composed from a base letter and the marks of its canonical decomposition.

use unicode_normalization::char::{compose, decompose_canonical};

use crate::{Dots, sheet, twin};

const GRAVE: char = '\u{300}';
const ACUTE: char = '\u{301}';
const CIRCUMFLEX: char = '\u{302}';
const TILDE: char = '\u{303}';
const MACRON: char = '\u{304}';
const BREVE: char = '\u{306}';
const DOT: char = '\u{307}';
const DIAERESIS: char = '\u{308}';
const HOOK: char = '\u{309}';
const RING: char = '\u{30a}';
const DOUBLE_ACUTE: char = '\u{30b}';
const CARON: char = '\u{30c}';
const HORN: char = '\u{31b}';
const DOT_BELOW: char = '\u{323}';
const COMMA_BELOW: char = '\u{326}';
const CEDILLA: char = '\u{327}';
const OGONEK: char = '\u{328}';
const MACRON_BELOW: char = '\u{331}';

/// Rows 0 and 1 of a glyph.
type Accent = [u8; 2];

pub fn dots(c: char) -> Option<Dots> {
    // No canonical decomposition is longer than four.
    let mut parts = ['\0'; 4];
    let mut length = 0;
    decompose_canonical(c, |part| {
        if let Some(slot) = parts.get_mut(length) {
            *slot = part;
            length += 1;
        }
    });
    let (&(mut base), marks) = parts[..length].split_first()?;
    if marks.is_empty() || !base.is_alphabetic() {
        return None;
    }

    let mut above = (None, None);
    let mut below = None;
    for &mark in marks {
        if mark == HORN {
            // A horn changes the letter's own shape, so ơ and ư are drawn.
            base = compose(base, mark)?;
        } else if let Some(row) = mark_below(mark) {
            below = Some(row);
        } else {
            above = match above {
                (None, _) => (Some(mark), None),
                (first, None) => (first, Some(mark)),
                _ => return None,
            };
        }
    }

    let mut glyph = match above {
        (Some(mark), None) => crowned(base, mark_above(mark)?)?,
        (Some(shape), Some(tone)) => crowned(base, two_marks_above(shape, tone)?)?,
        (None, _) => drawn(base)?,
    };
    if let Some(row) = below {
        if glyph[7] != 0 {
            // Give up a row of the body to keep the mark apart from it.
            glyph.copy_within(5.., 4);
        }
        glyph[7] = row;
    }
    Some(glyph)
}

fn drawn(letter: char) -> Option<Dots> {
    sheet::dots(twin(letter).unwrap_or(letter))
}

fn crowned(letter: char, accent: Accent) -> Option<Dots> {
    let mut glyph = lowered(letter)?;
    glyph[0] |= accent[0];
    glyph[1] |= accent[1];
    Some(glyph)
}

/// The letter with room for an accent above it.
fn lowered(letter: char) -> Option<Dots> {
    let glyph = drawn(match twin(letter).unwrap_or(letter) {
        'i' => 'ı',
        'j' => 'ȷ',
        _ => letter,
    })?;
    let [top, _, upper, middle, lower, lowest, baseline, descender] = glyph;
    if top == 0 {
        return Some(glyph);
    }
    let squeezed = [0, 0, top, upper, middle, lower, baseline, descender];
    let lower_case = letter.to_lowercase().next().and_then(drawn);
    Some(if lower_case == Some(squeezed) {
        // Only height tells Ó from ó, so such a capital takes the descender row too.
        [0, 0, top, upper, middle, lower, lowest, baseline]
    } else {
        squeezed
    })
}

fn mark_above(mark: char) -> Option<Accent> {
    Some(match mark {
        GRAVE => [0b01000, 0b00100],
        ACUTE => [0b00010, 0b00100],
        CIRCUMFLEX => [0b00100, 0b01010],
        TILDE => [0b01101, 0b10010],
        MACRON => [0b01110, 0b00000],
        BREVE => [0b10001, 0b01110],
        DOT => [0b00100, 0b00000],
        DIAERESIS => [0b01010, 0b00000],
        HOOK => [0b00110, 0b00010],
        RING => [0b01110, 0b01010],
        DOUBLE_ACUTE => [0b01001, 0b10010],
        CARON => [0b01010, 0b00100],
        _ => return None,
    })
}

/// Vietnamese and pinyin put a tone on a marked vowel. Two rows hold them only side by side.
fn two_marks_above(shape: char, tone: char) -> Option<Accent> {
    let left = match shape {
        CIRCUMFLEX => [0b01000, 0b10100],
        BREVE => [0b10100, 0b01000],
        DIAERESIS => [0b10100, 0b00000],
        _ => return None,
    };
    let right = match tone {
        GRAVE => [0b00010, 0b00001],
        ACUTE => [0b00001, 0b00010],
        HOOK => [0b00011, 0b00001],
        TILDE => [0b00011, 0b00010],
        MACRON => [0b00011, 0b00000],
        _ => return None,
    };
    Some([left[0] | right[0], left[1] | right[1]])
}

fn mark_below(mark: char) -> Option<u8> {
    Some(match mark {
        DOT_BELOW => 0b00100,
        COMMA_BELOW => 0b01000,
        CEDILLA => 0b01100,
        OGONEK => 0b00011,
        MACRON_BELOW => 0b01110,
        _ => return None,
    })
}
