//! Clients' text, decoded to one printable character for each cell.

use encoding_rs::Encoding;
use unicode_normalization::UnicodeNormalization;
use unicode_normalization::char::decompose_compatible;
use unicode_width::UnicodeWidthChar;

use crate::{Cell, Charset};

#[derive(Clone, Debug, PartialEq)]
pub enum Text {
    Chars(Box<[char]>),
    Rom(Box<[u8]>),
}

impl Text {
    pub fn decode(bytes: &[u8], charset: Charset) -> Self {
        let by_table = |encoding: &'static Encoding| {
            Self::from(&*encoding.decode_without_bom_handling(bytes).0)
        };
        match charset {
            Charset::Raw => Self::Rom(bytes.into()),
            _ if bytes.is_ascii() => {
                Self::Chars(bytes.iter().map(|&byte| printable(byte.into())).collect())
            }
            Charset::Auto => Self::compose(bytes.utf8_chunks().flat_map(|chunk| {
                chunk
                    .valid()
                    .chars()
                    .chain(chunk.invalid().iter().map(latin1))
            })),
            Charset::Latin1 => Self::compose(bytes.iter().map(latin1)),
            Charset::Latin9 => by_table(encoding_rs::ISO_8859_15),
            Charset::Iso8859_5 => by_table(encoding_rs::ISO_8859_5),
            Charset::Koi8R => by_table(encoding_rs::KOI8_R),
            Charset::Cp1251 => by_table(encoding_rs::WINDOWS_1251),
        }
    }

    fn compose(chars: impl Iterator<Item = char>) -> Self {
        let mut cells = Vec::new();
        for c in chars.nfc().map(printable) {
            match c {
                // Ligatures, which no panel has.
                'Ĳ' | 'ĳ' | '\u{fb00}'..='\u{fb06}' => {
                    decompose_compatible(c, |letter| cells.push(letter))
                }
                _ if c.width() == Some(0) => {}
                _ => cells.push(c),
            }
        }
        Self::Chars(cells.into())
    }

    pub fn len(&self) -> usize {
        match self {
            Self::Chars(chars) => chars.len(),
            Self::Rom(codes) => codes.len(),
        }
    }

    /// The length, for arithmetic with coordinates.
    pub fn width(&self) -> i64 {
        self.len() as i64
    }

    pub fn cell(&self, index: i64) -> Option<Cell> {
        let index = usize::try_from(index).ok()?;
        match self {
            Self::Chars(chars) => chars.get(index).copied().map(Cell::Char),
            Self::Rom(codes) => codes.get(index).copied().map(Cell::Rom),
        }
    }

    /// For people to read, in a log or a status report.
    pub fn to_printable(&self) -> String {
        match self {
            Self::Chars(chars) => chars.iter().collect(),
            Self::Rom(codes) => Self::decode(codes, Charset::Auto).to_printable(),
        }
    }
}

impl Default for Text {
    fn default() -> Self {
        Self::Chars(Box::default())
    }
}

impl From<&str> for Text {
    fn from(text: &str) -> Self {
        Self::compose(text.chars())
    }
}

/// Clients send 0xFF for a solid block, which is what most character ROMs hold there.
fn latin1(&byte: &u8) -> char {
    if byte == 0xFF { '█' } else { byte.into() }
}

fn printable(c: char) -> char {
    if c.is_control() || matches!(c, '\u{2028}' | '\u{2029}') {
        ' '
    } else {
        c
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn read(bytes: &[u8], charset: Charset) -> String {
        Text::decode(bytes, charset).to_printable()
    }

    #[test]
    fn auto_falls_back_to_latin1_byte_by_byte() {
        assert_eq!(
            read(b"21\xb0 f\xc3\xbcr \xff \xc3\xbf", Charset::Auto),
            "21° für █ ÿ"
        );
    }

    #[test]
    fn marks_compose_and_invisible_characters_take_no_cell() {
        let text = "e\u{301}x\u{301}\u{200b}\u{202e}\u{fb01}";
        assert_eq!(read(text.as_bytes(), Charset::Auto), "éxfi");
    }

    #[test]
    fn control_characters_become_spaces() {
        assert_eq!(read(b"a\x1b\t\x7fb", Charset::Auto), "a   b");
        assert_eq!(read(b"a\x9b\nb", Charset::Latin1), "a  b");
    }

    #[test]
    fn each_charset_has_its_own_upper_half() {
        use Charset::*;
        let letters =
            [Latin1, Latin9, Iso8859_5, Koi8R, Cp1251].map(|charset| read(b"\xa4\xe0", charset));
        assert_eq!(letters, ["¤à", "€à", "Єр", "╓Ю", "¤а"]);
        assert_eq!(Text::decode(b"\x01", Raw).cell(0), Some(Cell::Rom(1)));
    }
}
