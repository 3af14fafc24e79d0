//! A 5x8 dot font.
