use std::collections::HashMap;

use lcdtty_font::{dots, recognise, twin};

fn art(text: &str) -> Vec<String> {
    let row = |y: usize| {
        let glyphs = text
            .chars()
            .map(|c| format!("{:05b}", dots(c).unwrap_or_default()[y]));
        glyphs
            .collect::<Vec<_>>()
            .join(" ")
            .replace('0', ".")
            .replace('1', "#")
    };
    (0..8).map(row).collect()
}

fn assert_distinct(alphabet: impl IntoIterator<Item = char>) {
    let mut seen = HashMap::new();
    for c in alphabet {
        assert!(dots(c).is_some(), "{c} is missing");
        if let Some(other) = seen.insert(dots(c), c) {
            assert_eq!(other, c, "two letters share a glyph");
        }
    }
}

fn both_cases(letters: &str) -> impl Iterator<Item = char> {
    letters
        .chars()
        .chain(letters.chars().flat_map(char::to_uppercase))
}

#[test]
fn latin_letters_are_distinct() {
    let letters = ('À'..='ſ').filter(|&c| c != 'Đ');
    assert_distinct((' '..='~').chain(letters).chain(both_cases("șț")));
}

#[test]
fn vietnamese_letters_are_distinct() {
    let common = both_cases("aàáãăâeèéêiìíĩoòóõôơuùúũưyýdđ");
    // Marks above and below leave Ộ no room to be taller than ộ.
    assert_distinct(common.chain('Ạ'..='ỹ').filter(|&c| c != 'Ộ'));
}

#[test]
fn cyrillic_letters_are_distinct() {
    assert_distinct(('Ѐ'..='џ').chain(both_cases("ґ")));
}

#[test]
fn greek_letters_are_distinct() {
    assert_distinct(both_cases("αβγδεζηθικλμνξοπρσςτυφχψωάέήίόύώϊϋ").chain(['ΐ', 'ΰ']));
}

#[test]
fn ascii_hebrew_katakana_and_symbols_are_recognised() {
    let symbols = "€£¥°±µ×÷·§¡¿«»²³≤≥≠π√∞♪✓✗•◆▒█♥♡↑↓←→☐☑☒▣▶◀▲▼■●○…‖─│┌┐└┘├┤┬┴┼▌▄éЖ";
    let scripts = (' '..='~').chain('\u{5d0}'..='\u{5ea}').chain('｡'..='ﾟ');
    for c in scripts.chain(symbols.chars()) {
        assert_eq!(dots(c).and_then(recognise), Some(c));
    }
}

#[test]
fn latin_1_and_graphics_are_covered() {
    let latin_1 = ('\u{a0}'..='ÿ').filter(|&c| c != '\u{ad}');
    for c in latin_1.chain('─'..='▟').chain('⎺'..='⎽') {
        assert!(dots(c).is_some(), "{c} is missing");
    }
    assert_distinct('\u{2800}'..='\u{28ff}');
}

#[test]
fn marks_sit_on_squeezed_capitals_and_dotless_i() {
    assert_eq!(
        art("éÉïąÓ"),
        [
            "...#. ...#. .#.#. ..... ...#.",
            "..#.. ..#.. ..... ..... ..#..",
            ".###. ##### .##.. .###. .###.",
            "#...# #.... ..#.. ....# #...#",
            "##### ####. ..#.. .#### #...#",
            "#.... #.... ..#.. #...# #...#",
            ".###. ##### .###. .#### #...#",
            "..... ..... ..... ...## .###.",
        ]
    );
}

#[test]
fn every_style_of_box_shares_one_set_of_glyphs() {
    for style in ["┏━┓┃┗┛", "╔═╗║╚╝", "╭─╮│╰╯"] {
        assert_eq!(art(style), art("┌─┐│└┘"));
    }
}

#[test]
fn only_look_alikes_are_twins() {
    for (c, same) in [
        ('А', 'A'),
        ('ё', 'ë'),
        ('μ', 'µ'),
        ('\u{2126}', 'Ω'),
        ('—', '-'),
    ] {
        assert_eq!(twin(c), Some(same));
    }
    for c in "A─━═éи".chars() {
        assert_eq!(twin(c), None);
    }
}

#[test]
fn missing_characters_have_no_glyph() {
    for c in "\0\n\u{7f}\u{85}\u{301}中ع😀".chars() {
        assert_eq!(dots(c), None, "{c:?}");
    }
}

#[test]
fn glyphs_are_five_wide_and_twins_do_not_chain() {
    for c in '\0'..='\u{ffff}' {
        assert!(dots(c).unwrap_or_default().iter().all(|&row| row < 32));
        if let Some(same) = twin(c) {
            assert_eq!(twin(same), None);
            assert!(dots(same).is_some(), "{same} is missing");
        }
    }
}
