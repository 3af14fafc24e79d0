//! Serial character LCDs, modelled from their manuals. Internal to lcdtty.

mod picture;
pub mod view;

pub use picture::{Cursor, CursorShape, Look, Picture};
