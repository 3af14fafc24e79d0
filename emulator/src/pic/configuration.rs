//! Configuration mode: a prompt whose four commands write the EEPROM.

use crate::board::Board;
use crate::hex;

const BANNER: &str = "Creative Control Concepts PIC-LCD v1.04";

pub(super) fn answer(board: &mut Board, line: &[u8]) {
    let answer = if line.is_empty() {
        BANNER.into()
    } else {
        run(board, line).unwrap_or_else(|| "Error".into())
    };
    board.reply(format!("\r\n{answer}\r\n").as_bytes());
    board.reply(format!("TERM{}>", board.memory.address).as_bytes());
}

fn run(board: &mut Board, line: &[u8]) -> Option<String> {
    let &[letter, b' ', digit @ b'0'..=b'7', ref rest @ ..] = line else {
        return None;
    };
    let value = digit - b'0';
    let written = match (letter, value, rest) {
        (b'A', _, []) => {
            board.memory.address = value;
            "node address"
        }
        (b'B', 0..=2, []) => {
            board.memory.output_mode = value;
            "output mode"
        }
        (b'L', 0..=2 | 4 | 5, []) => {
            board.memory.size_code = value;
            "display type"
        }
        (b'S', _, lines) => {
            store_glyph(board, value, lines);
            "glyph"
        }
        _ => return None,
    };
    board.permanent_write(written);
    // The manual prints this one answer with a space.
    let gap = if letter == b'L' {
        board.reading.pick("", " ")
    } else {
        ""
    };
    Some(format!("{}:{gap}{value}", char::from(letter)))
}

/// The firmware accepts anything as the dots, so a typo is no error to the sender.
fn store_glyph(board: &mut Board, slot: u8, text: &[u8]) {
    let lines: Option<Vec<u8>> = text
        .chunks(3)
        .map(|field| match *field {
            [b' ', high, low] => hex::byte(high, low),
            _ => None,
        })
        .collect();
    match lines.and_then(|lines| <[u8; 8]>::try_from(lines).ok()) {
        Some(dots) => board.memory.glyphs[usize::from(slot)] = dots,
        None => board.undefined(format!("glyph dots{}", text.escape_ascii())),
    }
}
