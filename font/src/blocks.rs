//! Block elements: eighths, halves and quadrants.

use crate::Dots;

const FULL: u8 = 0b11111;
// Five dots have no middle, so the left half takes the odd one.
const LEFT: u8 = 0b11100;
const RIGHT: u8 = 0b00011;

pub fn dots(c: char) -> Option<Dots> {
    let halves = |top, bottom| std::array::from_fn(|row| if row < 4 { top } else { bottom });
    Some(match c {
        '▁'..='█' => {
            let blank_rows = '█' as usize - c as usize;
            std::array::from_fn(|row| if row < blank_rows { 0 } else { FULL })
        }
        '▉' | '▊' => [0b11110; 8],
        '▋' | '▌' => [LEFT; 8],
        '▍' => [0b11000; 8],
        '▎' | '▏' => [0b10000; 8],
        '▐' => [RIGHT; 8],
        '▕' => [0b00001; 8],
        '▔' => [FULL, 0, 0, 0, 0, 0, 0, 0],
        '▀' => halves(FULL, 0),
        '▖' => halves(0, LEFT),
        '▗' => halves(0, RIGHT),
        '▘' => halves(LEFT, 0),
        '▙' => halves(LEFT, FULL),
        '▚' => halves(LEFT, RIGHT),
        '▛' => halves(FULL, LEFT),
        '▜' => halves(FULL, RIGHT),
        '▝' => halves(RIGHT, 0),
        '▞' => halves(RIGHT, LEFT),
        '▟' => halves(RIGHT, FULL),
        _ => return None,
    })
}
