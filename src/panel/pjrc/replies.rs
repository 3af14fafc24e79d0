//! Reads what the board says: its version, its buttons and its pins.

use super::Version;

/// It goes before each byte of a reply, so that the board ignores an echo of it.
const PREFIX: u8 = 0xFF;
const LONGEST_MESSAGE: usize = 16;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Reply {
    Version(Version),
    Button(char),
    Pin { pin: u8, active: bool },
}

#[derive(Clone, Debug, Default)]
pub struct Replies {
    prefixed: bool,
    message: Vec<u8>,
}

impl Replies {
    pub fn read(&mut self, byte: u8) -> Option<Reply> {
        // Bytes without the prefix are noise, or the version's text.
        if !std::mem::replace(&mut self.prefixed, byte == PREFIX) || byte == PREFIX {
            return None;
        }
        let reply = match byte {
            0xC2 => Some(Reply::Version(Version::Zero)),
            0xC3 => Some(Reply::Version(Version::One)),
            // Only a whole line counts: a board that was just reset has messages of its own.
            b'\r' | b'\n' => match self.message.trim_ascii() {
                &[letter @ b'A'..=b'L'] => Some(Reply::Button(letter.into())),
                _ => None,
            },
            _ => {
                if self.message.len() < LONGEST_MESSAGE {
                    self.message.push(byte);
                }
                match self.message.trim_ascii() {
                    b"VERSION1" => None,
                    &[b'I', b'O', b'R', b'E', b'A', b'D', pin @ b'0'..=b'2', state] => {
                        Some(Reply::Pin {
                            pin: pin - b'0',
                            active: state == b'1',
                        })
                    }
                    _ => return None,
                }
            }
        };
        self.message.clear();
        reply
    }
}
