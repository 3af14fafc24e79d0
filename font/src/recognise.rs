//! From dots back to a character.

use std::collections::HashMap;
use std::ops::RangeInclusive;
use std::sync::LazyLock;

use crate::{Dots, twin};

/// Where characters share a glyph, the earliest here wins.
const PREFERENCE: [RangeInclusive<char>; 12] = [
    ' '..='\u{17f}', // ASCII, Latin-1, Latin Extended-A
    'Ѐ'..='ӿ',
    '▌'..='▌',
    '─'..='╋', // light lines, before the double and rounded ones
    '▀'..='▟',
    '\u{180}'..='\u{3ff}',   // Latin Extended-B, Greek
    '\u{5d0}'..='\u{5ea}',   // Hebrew
    '\u{1ea0}'..='\u{1ef9}', // Vietnamese
    '\u{2000}'..='\u{27ff}', // symbols
    '\u{ff61}'..='\u{ff9f}', // half-width katakana
    '\u{1e00}'..='\u{1fff}', // rarer accented letters
    '\u{2800}'..='\u{28ff}', // braille
];

static CHARACTERS: LazyLock<HashMap<Dots, char>> = LazyLock::new(|| {
    let mut characters = HashMap::new();
    for c in PREFERENCE.into_iter().flatten() {
        if let (None, Some(dots)) = (twin(c), crate::dots(c)) {
            characters.entry(dots).or_insert(c);
        }
    }
    characters
});

/// The character whose glyph is exactly `dots`: the commonest, if there are several.
pub fn recognise(dots: Dots) -> Option<char> {
    CHARACTERS.get(&dots).copied()
}
