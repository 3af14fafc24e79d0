//! Splits a stream into text and escape sequences, in front of the VT100 model.
//!
//! It answers for what the model would drop (the bell and the queries), and discards colours and
//! escape strings itself, in constant memory.

/// Longer control sequences are dropped. No real one comes near.
const LONGEST_SEQUENCE: usize = 128;

const BELL: char = '\x07';
const ESCAPE: char = '\x1b';
const CANCEL: char = '\x18';
const SUBSTITUTE: char = '\x1a';

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Piece<'a> {
    /// Text, control characters or one whole sequence, for the model.
    Input(&'a str),
    Bell,
    Query(Query),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Query {
    Status,
    CursorPosition,
    Attributes,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
enum State {
    #[default]
    Ground,
    Escape,
    ControlSequence,
    /// A title, a hyperlink or the like.
    String,
}

#[derive(Clone, Debug, Default)]
pub struct Scanner {
    state: State,
    sequence: String,
}

impl Scanner {
    pub fn scan(&mut self, mut text: &str, mut take: impl FnMut(Piece)) {
        loop {
            if self.state == State::Ground {
                // 0xC2 starts the C1 controls, among others.
                let plain = text
                    .bytes()
                    .position(|byte| matches!(byte, 0x07 | 0x1B | 0xC2))
                    .unwrap_or(text.len());
                if plain > 0 {
                    take(Piece::Input(&text[..plain]));
                    text = &text[plain..];
                }
            }
            let mut chars = text.chars();
            let Some(c) = chars.next() else { return };
            self.step(c, &mut take);
            text = chars.as_str();
        }
    }

    /// Gives up on a sequence whose writer has gone quiet.
    pub fn abandon(&mut self) {
        self.state = State::Ground;
    }

    fn step(&mut self, c: char, take: &mut impl FnMut(Piece)) {
        match (self.state, c) {
            (_, ESCAPE) => {
                self.state = State::Escape;
                self.sequence.clear();
                self.sequence.push(ESCAPE);
            }
            (State::String, BELL | '\u{9c}') | (_, CANCEL | SUBSTITUTE) => {
                self.state = State::Ground
            }
            // A string that is never closed must not swallow the log.
            (State::String, '\r' | '\n') => {
                self.state = State::Ground;
                self.step(c, take);
            }
            // In a log, C1 codes are stray bytes far more often than commands.
            (State::String, _) | (_, '\x7f'..='\u{9f}') => {}
            (_, BELL) => take(Piece::Bell),
            // Control characters act even in the middle of a sequence.
            (State::Ground, _) | (_, ..' ') => take(Piece::Input(c.encode_utf8(&mut [0; 4]))),
            (_, '\u{a0}'..) => {
                self.state = State::Ground;
                self.step(c, take);
            }
            (State::Escape, ']' | 'P' | 'X' | '^' | '_' | 'k') if self.sequence.len() == 1 => {
                self.state = State::String
            }
            (State::Escape, '[') if self.sequence.len() == 1 => {
                self.sequence.push(c);
                self.state = State::ControlSequence;
            }
            (State::Escape, ..'0') | (State::ControlSequence, ..'@') => {
                if self.sequence.len() < LONGEST_SEQUENCE {
                    self.sequence.push(c);
                }
            }
            (State::Escape | State::ControlSequence, _) => self.finish(c, take),
        }
    }

    fn finish(&mut self, last: char, take: &mut impl FnMut(Piece)) {
        let is_colour = self.state == State::ControlSequence && last == 'm';
        self.state = State::Ground;
        if is_colour || self.sequence.len() >= LONGEST_SEQUENCE {
            return;
        }
        self.sequence.push(last);
        take(match &self.sequence[1..] {
            "[5n" => Piece::Query(Query::Status),
            "[6n" => Piece::Query(Query::CursorPosition),
            "[c" | "[0c" | "Z" => Piece::Query(Query::Attributes),
            _ => Piece::Input(&self.sequence),
        });
    }
}
