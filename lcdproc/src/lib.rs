//! The server side of the LCDproc protocol. Internal to lcdtty.

mod canvas;

pub use canvas::{Canvas, Cell, CursorStyle, Direction, Geometry};
