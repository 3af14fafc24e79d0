//! The glyphs that are drawn as text art, read while compiling.
//!
//! A sheet is a series of strips with blank lines between them. A strip is a line of characters
//! parted by spaces, then eight lines of their dots in the same order: `#` is on and `.` is off.
//! An editor may show the Hebrew headings reversed. A malformed sheet fails the build.

use crate::Dots;

const SHEETS: &[u8] = concat!(
    include_str!("../sheets/ascii.txt"),
    include_str!("../sheets/latin.txt"),
    include_str!("../sheets/greek.txt"),
    include_str!("../sheets/cyrillic.txt"),
    include_str!("../sheets/hebrew.txt"),
    include_str!("../sheets/symbols.txt"),
    include_str!("../sheets/katakana.txt"),
)
.as_bytes();

type Glyph = (u32, Dots);

const COUNT: usize = parse(&mut []);

static GLYPHS: [Glyph; COUNT] = {
    let mut glyphs = [(0, [0; 8]); COUNT];
    parse(&mut glyphs);
    sort(&mut glyphs);
    glyphs
};

pub fn dots(c: char) -> Option<Dots> {
    let index = GLYPHS.binary_search_by_key(&c.into(), |glyph| glyph.0);
    Some(GLYPHS[index.ok()?].1)
}

/// Fills `glyphs` as far as it has room, and returns how many glyphs the sheets hold.
const fn parse(glyphs: &mut [Glyph]) -> usize {
    let mut reader = Reader { rest: SHEETS };
    let mut count = 0;
    while !reader.rest.is_empty() {
        if reader.end_of_line() {
            continue;
        }
        let first = count;
        while !reader.end_of_line() {
            let code = reader.code_point();
            if count < glyphs.len() {
                glyphs[count].0 = code;
            }
            count += 1;
        }
        let mut row = 0;
        while row < 8 {
            let mut index = first;
            while index < count {
                let bits = reader.row_of_dots();
                if index < glyphs.len() {
                    glyphs[index].1[row] = bits;
                }
                index += 1;
            }
            assert!(reader.end_of_line(), "a strip has too many dots in a line");
            row += 1;
        }
    }
    count
}

const fn sort(glyphs: &mut [Glyph]) {
    let mut sorted = 1;
    while sorted < glyphs.len() {
        let glyph = glyphs[sorted];
        let mut at = sorted;
        while at > 0 && glyphs[at - 1].0 >= glyph.0 {
            assert!(glyphs[at - 1].0 != glyph.0, "a character is drawn twice");
            glyphs[at] = glyphs[at - 1];
            at -= 1;
        }
        glyphs[at] = glyph;
        sorted += 1;
    }
}

struct Reader {
    rest: &'static [u8],
}

impl Reader {
    const fn byte(&mut self) -> u8 {
        let [byte, rest @ ..] = self.rest else {
            return b'\n';
        };
        self.rest = rest;
        *byte
    }

    const fn skip_spaces(&mut self) {
        while let [b' ' | b'\r', rest @ ..] = self.rest {
            self.rest = rest;
        }
    }

    /// Moves to the next line if nothing is left on this one.
    const fn end_of_line(&mut self) -> bool {
        self.skip_spaces();
        matches!(self.rest, [] | [b'\n', ..]) && self.byte() == b'\n'
    }

    /// Decodes UTF-8, which `str::chars` cannot do in a const fn.
    const fn code_point(&mut self) -> u32 {
        let lead = self.byte();
        let mut length = lead.leading_ones();
        let mut code = lead as u32 & (0x7f >> length);
        while length > 1 {
            code = code << 6 | (self.byte() & 0x3f) as u32;
            length -= 1;
        }
        code
    }

    const fn row_of_dots(&mut self) -> u8 {
        self.skip_spaces();
        let mut bits = 0;
        let mut left = 5;
        while left > 0 {
            let dot = self.byte();
            assert!(matches!(dot, b'#' | b'.'), "a row is five of # and .");
            bits = bits << 1 | (dot == b'#') as u8;
            left -= 1;
        }
        bits
    }
}
