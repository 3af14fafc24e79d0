//! One character for each cell.

use lcdtty_font::{Dots, recognise};
use unicode_width::UnicodeWidthChar;

use super::{cell_width, look_at, size};
use crate::{Look, Picture};

/// Stands for whatever no character resembles.
pub const SHADE: char = '▒';

const FROM_BOTTOM: [char; 9] = [' ', '▁', '▂', '▃', '▄', '▅', '▆', '▇', '█'];
const FROM_LEFT: [char; 9] = [' ', '▏', '▎', '▍', '▌', '▋', '▊', '▉', '█'];
/// Indexed by four bits, from the lowest: top left, top right, bottom left, bottom right.
const QUADRANTS: [char; 16] = [
    ' ', '▘', '▝', '▀', '▖', '▌', '▞', '▛', '▗', '▚', '▐', '▜', '▄', '▙', '▟', '█',
];

impl Picture {
    /// The rows as text, with one character of single width for each cell.
    pub fn text(&self) -> Vec<String> {
        let (cols, rows) = size(self);
        let cell = |col, row| character(look_at(self, col, row), cell_width(self));
        (0..rows)
            .map(|row| (0..cols).map(|col| cell(col, row)).collect())
            .collect()
    }
}

fn character(look: Look, width: usize) -> char {
    let likeness = match look {
        Look::Char(c) => Some(c),
        Look::Dots(dots) => {
            let dots = dots.map(|row| row & left_dots(width, width));
            bar(dots, width)
                .or_else(|| recognise(dots))
                .or_else(|| inset_bar(dots, width))
                .or_else(|| quadrants(dots, width))
        }
        Look::Unknown => None,
    };
    likeness.filter(|c| c.width() == Some(1)).unwrap_or(SHADE)
}

/// A row of a cell with its leftmost `count` dots on.
fn left_dots(count: usize, width: usize) -> u8 {
    ((1 << count) - 1) << (width - count)
}

/// A bar that spans the cell. Blank and solid cells are its extremes.
fn bar(dots: Dots, width: usize) -> Option<char> {
    let blank_rows = dots.iter().take_while(|&&row| row == 0).count();
    let rest = &dots[blank_rows..];
    if rest.iter().all(|&row| row == left_dots(width, width)) {
        Some(FROM_BOTTOM[rest.len()])
    } else if blank_rows == 0 {
        horizontal_bar(rest, width)
    } else {
        None
    }
}

/// A horizontal bar that leaves the top or bottom row free, to stand apart from its neighbours.
fn inset_bar(dots: Dots, width: usize) -> Option<char> {
    let [top, body @ .., bottom] = dots;
    let edges_fit = [top, bottom].iter().all(|&row| row == 0 || row == body[0]);
    horizontal_bar(&body, width).filter(|&bar| edges_fit && bar != ' ')
}

fn horizontal_bar(rows: &[u8], width: usize) -> Option<char> {
    let length = (0..=width).find(|&n| rows.iter().all(|&row| row == left_dots(n, width)))?;
    Some(FROM_LEFT[(length * 8 + width / 2) / width])
}

/// The block whose quarters are on where the cell's are mostly on, if it is a fair likeness.
fn quadrants(dots: Dots, width: usize) -> Option<char> {
    // The middle column of five belongs to neither side.
    let side = width / 2;
    let (left, right) = (left_dots(side, width), left_dots(side, side));
    let (top, bottom) = dots.split_at(4);
    let quarters = [(top, left), (top, right), (bottom, left), (bottom, right)];
    let area = 4 * side;
    let (mut index, mut wrong) = (0, 0);
    for (bit, (rows, mask)) in quarters.into_iter().enumerate() {
        let on: usize = rows
            .iter()
            .map(|row| (row & mask).count_ones() as usize)
            .sum();
        index |= usize::from(2 * on >= area) << bit;
        wrong += on.min(area - on);
    }
    (index != 0 && wrong <= area).then_some(QUADRANTS[index])
}
