//! The text of an `S=` packet, with its spelled-out escapes.

use super::{BEEPER, MANUAL_BACKLIGHT};
use crate::board::{Board, cursor_shape};
use crate::grid::{Bottom, Cell, Wrap};
use crate::{Reading, hex};

const TAB_WIDTH: usize = 4;

#[derive(Clone)]
pub(super) struct Terminal {
    underline: bool,
    block: bool,
    saved: Option<(usize, usize)>,
}

impl Terminal {
    pub fn new(board: &mut Board) -> Self {
        let cursors_on = board.reading == Reading::Second;
        board.cursor = cursor_shape(cursors_on, cursors_on);
        board.grid.wrap = board.reading.pick(Wrap::NextRow, Wrap::SameRow);
        board.grid.bottom = Bottom::Scroll;
        Self {
            underline: cursors_on,
            block: cursors_on,
            saved: None,
        }
    }

    pub fn write(&mut self, board: &mut Board, mut text: &[u8]) {
        while !text.is_empty() {
            let length = token_length(text).min(text.len());
            let (token, rest) = text.split_at(length);
            if self.token(board, token).is_none() {
                board.undefined(format!("{} in a packet", token.escape_ascii()));
            }
            text = rest;
        }
    }

    fn token(&mut self, board: &mut Board, token: &[u8]) -> Option<()> {
        match *token {
            [b'\\', b'\\'] => board.print(Cell::of_hd44780(b'\\')),
            [b'\\', b'b'] if board.memory.output_mode == BEEPER => {
                board.controls.beeps = board.controls.beeps.saturating_add(1)
            }
            [b'\\', b'b'] => {}
            [b'\\', b'n'] => board.grid.new_line(),
            [b'\\', b'r'] => board.grid.carriage_return(),
            [b'\\', b't'] => tab(board),
            [b'\\', b'x', high, low] => board.print(Cell::of_hd44780(hex::byte(high, low)?)),
            [b'\\', b'e', b'[', ref parameters @ .., action] => {
                self.sequence(board, parameters, action)?
            }
            [b'\\' | 0..=0x1F, ..] => return None,
            _ => board.print(Cell::of_hd44780(*token.first()?)),
        }
        Some(())
    }

    fn sequence(&mut self, board: &mut Board, parameters: &[u8], action: u8) -> Option<()> {
        if matches!(action, b'K' | b's') {
            board.require_cursor();
        }
        let grid = &mut board.grid;
        match (parameters, action) {
            (_, b'A') => move_by(board, 0, -count(parameters)?),
            (_, b'B') => move_by(board, 0, count(parameters)?),
            (_, b'C') => move_by(board, count(parameters)?, 0),
            (_, b'D') => move_by(board, -count(parameters)?, 0),
            (_, b'H' | b'f' | b'j') => {
                let mut numbers = parameters.splitn(2, |&byte| byte == b';');
                let mut position =
                    || usize::try_from(count(numbers.next().unwrap_or_default())? - 1).ok();
                let (row, col) = (position()?, position()?);
                grid.contains(col, row).then(|| grid.go_to(col, row))?;
            }
            (b"", b's') => self.saved = Some((grid.col, grid.row)),
            (b"", b'u') => self.saved.map(|(col, row)| grid.go_to(col, row))?,
            (b"2", b'J') => grid.clear(),
            (b"", b'K') => grid.erase_from(grid.col, grid.row),
            (b"7", b'h') => grid.wrap = Wrap::SameRow,
            (b"7", b'l') => grid.wrap = board.reading.pick(Wrap::NextRow, Wrap::NextRowScrollLate),
            (b"", b'b' | b'c') => self.underline = action == b'b',
            (b"", b'x' | b'y') => self.block = action == b'x',
            (b"", b'o' | b'p') if board.memory.output_mode != MANUAL_BACKLIGHT => {}
            (b"", b'o') => board.set_backlight(u8::MAX),
            (b"", b'p') => board.set_backlight(0),
            _ => return None,
        }
        board.cursor = cursor_shape(self.underline, self.block);
        Some(())
    }
}

/// The length of the character or escape that starts `text`, even if the packet cuts it short.
fn token_length(text: &[u8]) -> usize {
    match text {
        [b'\\', b'e', b'[', rest @ ..] => {
            4 + rest
                .iter()
                .take_while(|&&byte| byte.is_ascii_digit() || byte == b';')
                .count()
        }
        [b'\\', b'x', ..] => 4,
        [b'\\', ..] => 2,
        _ => 1,
    }
}

/// A decimal parameter, which is 1 when left out.
fn count(digits: &[u8]) -> Option<isize> {
    if digits.is_empty() {
        return Some(1);
    }
    str::from_utf8(digits)
        .ok()?
        .parse::<u8>()
        .ok()
        .map(isize::from)
}

fn move_by(board: &mut Board, right: isize, down: isize) {
    let grid = &mut board.grid;
    match (
        grid.col.checked_add_signed(right),
        grid.row.checked_add_signed(down),
    ) {
        (Some(col), Some(row)) if grid.contains(col, row) => grid.shift_to(col, row),
        _ => {
            grid.nudge(right, down);
            board.lose_cursor("a move over an edge");
        }
    }
}

fn tab(board: &mut Board) {
    let past_stop = (board.grid.col + board.reading.pick(1, 0)) % TAB_WIDTH;
    (past_stop..TAB_WIDTH).for_each(|_| board.grid.advance());
}
