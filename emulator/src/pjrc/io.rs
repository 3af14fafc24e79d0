//! Buttons, pins and all that the board sends back.

use super::{BIAS, SKIP, Version};
use crate::Reading;
use crate::board::Board;

const BUTTONS: usize = 12;
const MESSAGE_LENGTH: usize = 12;

#[derive(Clone)]
pub(crate) struct Io {
    press_messages: Vec<Vec<u8>>,
    release_messages: Vec<Vec<u8>>,
    repeat_messages: Vec<Vec<u8>>,
    /// CPU pins 7 and 8.
    inputs: [bool; 2],
}

impl Io {
    pub(super) fn new() -> Self {
        let defaults = |event: &str| {
            (0..BUTTONS)
                .map(|button| {
                    format!("{:MESSAGE_LENGTH$}", format!("{event} {button}")).into_bytes()
                })
                .collect()
        };
        Self {
            press_messages: defaults("down"),
            release_messages: defaults("up"),
            repeat_messages: defaults("repeat"),
            inputs: [false; 2],
        }
    }

    pub(super) fn command(&mut self, board: &mut Board, command: &[u8]) -> bool {
        match *command {
            [b'G', 48..=59, setting @ BIAS..=255] => {
                board.controls.button_repeat = Some(setting - BIAS)
            }
            [b'H', button @ 48..=59, ref text @ ..] => {
                self.press_messages[usize::from(button - 48)] = text.to_vec()
            }
            [b'H', button @ 64..=75, ref text @ ..] => {
                self.release_messages[usize::from(button - 64)] = text.to_vec()
            }
            [b'H', button @ 80..=91, ref text @ ..] => {
                self.repeat_messages[usize::from(button - 80)] = text.to_vec()
            }
            [b'J', pin @ b'0'..=b'2', state @ (b'0' | b'1')] => {
                board.set_output(pin - b'0', state == b'1')
            }
            [b'J', b'4', _] => {
                board.set_output(0, false);
                report_pin(board, 0, board.reading == Reading::Second);
            }
            [b'J', read @ (b'5' | b'6'), _] => {
                report_pin(board, read - b'4', self.inputs[usize::from(read - b'5')])
            }
            _ => return false,
        }
        true
    }

    pub fn hold(&self, board: &mut Board, button: u8, repeats: usize) -> bool {
        let button = usize::from(button);
        if button >= BUTTONS {
            return false;
        }
        send_message(board, &self.press_messages[button]);
        for _ in 0..repeats {
            send_message(board, &self.repeat_messages[button]);
        }
        send_message(board, &self.release_messages[button]);
        true
    }

    pub fn set_pin(&mut self, pin: u8, active: bool) {
        match pin {
            1 | 7 => self.inputs[0] = active,
            2 | 8 => self.inputs[1] = active,
            _ => {}
        }
    }
}

pub(super) fn identify(board: &mut Board, version: Version) {
    match (version, board.reading) {
        (Version::Zero, Reading::First) => send(board, b"\xC2"),
        (Version::Zero, Reading::Second) => {}
        (Version::One, Reading::First) => board.reply(b"\xFF\xC3VERSION1"),
        (Version::One, Reading::Second) => send(board, b"\xC3VERSION1"),
    }
}

fn send_message(board: &mut Board, padded: &[u8]) {
    let text = padded.trim_ascii_end();
    if !text.is_empty() {
        send(board, b"\r\n");
        send(board, board.reading.pick(text, padded));
        send(board, b"\r\n");
    }
}

fn report_pin(board: &mut Board, pin: u8, active: bool) {
    send(board, format!("IOREAD{pin}{}", u8::from(active)).as_bytes());
}

fn send(board: &mut Board, bytes: &[u8]) {
    for &byte in bytes {
        board.reply(&[SKIP, byte]);
    }
}
