//! What a person sees on a panel at one moment.

use serde::{Deserialize, Serialize};

/// One cell of the glass.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum Look {
    /// A character from the panel's ROM.
    Char(char),
    /// Dots, top row first. Bit 0 is the rightmost dot of the cell.
    Dots([u8; 8]),
    /// Something that no manual describes: an uncharted ROM code, or a glyph never defined.
    Unknown,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum CursorShape {
    Underline,
    Block,
    /// A blinking block that inverts the character under it.
    Inverting,
}

/// A visible cursor, counted from 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Cursor {
    pub col: usize,
    pub row: usize,
    pub shape: CursorShape,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Picture {
    pub cols: usize,
    pub rows: usize,
    /// Dots across a cell: 5, or 6 on panels whose cells touch.
    pub cell_width: u8,
    /// Row by row.
    pub cells: Vec<Look>,
    pub cursor: Option<Cursor>,
    /// Whether the backlight is on. Panels that cannot switch it count as lit.
    pub lit: bool,
}
