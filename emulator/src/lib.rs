//! Serial character LCDs, modelled from their manuals. Internal to lcdtty.

mod picture;

pub use picture::{Cursor, CursorShape, Look, Picture};
