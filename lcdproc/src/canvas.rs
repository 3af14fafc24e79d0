//! What screens are drawn on. The daemon implements it; columns and rows count from 0.

use std::time::Duration;

/// The size of a display, as the banner reports it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Geometry {
    pub cols: usize,
    pub rows: usize,
    pub cell_width: u8,
    pub cell_height: u8,
}

/// The way a bar grows.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Direction {
    Right,
    Left,
    Up,
    Down,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Cell {
    /// A printable character. Icons are characters too.
    Char(char),
    /// A code of the panel's ROM, from a client that sends raw codes.
    Rom(u8),
    /// One cell of a bar: `lit` of its `of` dots are on, `1 <= lit <= of`.
    Bar { grows: Direction, lit: u8, of: u8 },
    /// Five dots by eight, top row first, and the character to show where dots cannot be had.
    Shape { dots: [u8; 8], likeness: char },
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum CursorStyle {
    /// Whatever the panel shows by default.
    Default,
    Underline,
    Block,
}

/// A blank picture to draw one frame on. Every position passed to it is on the display.
pub trait Canvas {
    fn put(&mut self, col: usize, row: usize, cell: Cell);

    fn cursor(&mut self, col: usize, row: usize, style: CursorStyle);

    fn backlight(&mut self, on: bool);

    /// One bit for each general-purpose output.
    fn outputs(&mut self, bits: u32);

    /// Reports that `row` of the finished picture holds only a marquee, which moves `text` (with
    /// its trailing gap) one cell every `step`. True means that the panel will do the moving.
    fn offer_marquee(&mut self, _row: usize, _text: &[Cell], _step: Duration) -> bool {
        false
    }

    /// Reports that a big digit (0 to 9), three columns wide and as high as the display, was
    /// just drawn whole at `col`.
    fn offer_digit(&mut self, _col: usize, _digit: u8) {}
}
