//! The user's own terminal, taken over to draw panels on and to read keys from.

use std::fs::File;
use std::io::{self, IsTerminal, Read, Write};
use std::os::fd::{AsFd, AsRawFd};
use std::os::unix::fs::OpenOptionsExt;

use lcdtty_emulator::Picture;
use lcdtty_emulator::view::{self, Style};
use nix::pty::Winsize;
use nix::sys::termios::{self, InputFlags, LocalFlags, SetArg, SpecialCharacterIndices, Termios};
use nix::unistd::{getpgrp, tcgetpgrp};

nix::ioctl_read_bad!(window_size, libc::TIOCGWINSZ, Winsize);

/// The alternate screen, with no cursor and no wrapping, and the way back.
const TAKE_OVER: &str = "\x1b[?1049h\x1b[?25l\x1b[?7l\x1b[2J";
const GIVE_BACK: &str = "\x18\x1b[0m\x1b[?7h\x1b[?25h\x1b[?1049l";

pub struct Console {
    output: File,
    /// The keyboard, and its modes before we took it.
    keyboard: Option<(File, Termios)>,
    size: (usize, usize),
    shown: Vec<String>,
    unwritten: Vec<u8>,
}

/// The columns and rows of the terminal on standard output.
pub fn terminal_size() -> (usize, usize) {
    let mut window = Winsize {
        ws_row: 0,
        ws_col: 0,
        ws_xpixel: 0,
        ws_ypixel: 0,
    };
    // SAFETY: the request writes one struct of this type, or fails.
    let _ = unsafe { window_size(io::stdout().as_raw_fd(), &mut window) };
    if window.ws_col == 0 {
        (80, 24)
    } else {
        (window.ws_col.into(), window.ws_row.into())
    }
}

/// Whether standard output is a terminal that can show colours.
pub fn is_colourful() -> bool {
    let is_dumb = std::env::var_os("TERM").is_some_and(|name| name == "dumb");
    io::stdout().is_terminal()
        && !is_dumb
        && std::env::var_os("NO_COLOR").is_none_or(|value| value.is_empty())
}

/// The lines of a panel, as fine as fits in so many rows of the terminal.
pub fn panel_lines(picture: &Picture, title: &str, rows: usize) -> Vec<String> {
    let style = if is_colourful() {
        Style::best(picture, terminal_size().0, rows)
    } else {
        Style::Plain
    };
    view::lines(picture, style, title)
}

impl Console {
    /// `None` unless standard output is a terminal, and we are in its foreground.
    pub fn open() -> Option<Self> {
        let is_ours = |terminal: &File| {
            terminal.is_terminal() && tcgetpgrp(terminal).map_or(true, |group| group == getpgrp())
        };
        let stdout = File::from(io::stdout().as_fd().try_clone_to_owned().ok()?);
        let stdout = Some(stdout).filter(is_ours)?;
        // Opened anew, it can be non-blocking for us alone: a stopped terminal must not stop us.
        let own = File::options()
            .write(true)
            .custom_flags(libc::O_NONBLOCK | libc::O_NOCTTY)
            .open("/proc/self/fd/1");
        let stdin = io::stdin()
            .as_fd()
            .try_clone_to_owned()
            .ok()
            .map(File::from)
            .filter(is_ours);
        Some(Self {
            output: own.unwrap_or(stdout),
            keyboard: stdin.and_then(take_keyboard),
            size: terminal_size(),
            shown: Vec::new(),
            unwritten: TAKE_OVER.into(),
        })
    }

    pub fn keyboard(&self) -> Option<&File> {
        self.keyboard.as_ref().map(|(file, _)| file)
    }

    pub fn is_hung_up(&self) -> bool {
        !self.output.is_terminal()
    }

    /// Shows panels, each with its title, and notes under them. Returns false if the terminal
    /// could not take it all, and should be tried again.
    pub fn draw(&mut self, panels: &[(String, Picture)], notes: &[String]) -> bool {
        if !self.flush() {
            return false;
        }
        if std::mem::replace(&mut self.size, terminal_size()) != self.size {
            self.shown.clear();
            self.unwritten.extend(b"\x1b[2J");
        }
        let rows = self.size.1;
        let room = rows.saturating_sub(notes.len() + 1) / panels.len().max(1);
        let mut lines: Vec<String> = panels
            .iter()
            .flat_map(|(title, picture)| panel_lines(picture, title, room))
            .collect();
        lines.push(String::new());
        lines.extend_from_slice(notes);
        lines.resize(rows, String::new());
        // Untouched rows keep the user's selection, so that a path can be copied.
        for (row, line) in lines
            .iter()
            .enumerate()
            .filter(|(row, line)| self.shown.get(*row) != Some(line))
        {
            self.unwritten
                .extend(format!("\x1b[{};1H{line}\x1b[K", row + 1).bytes());
        }
        self.shown = lines;
        self.flush()
    }

    /// The names of the keys that were typed.
    pub fn keys(&mut self) -> Vec<String> {
        let mut typed = Vec::new();
        if let Some((keyboard, _)) = &mut self.keyboard {
            let _ = keyboard.take(4096).read_to_end(&mut typed);
        }
        key_names(&typed)
    }

    fn flush(&mut self) -> bool {
        while !self.unwritten.is_empty() {
            match self.output.write(&self.unwritten) {
                Ok(written @ 1..) => drop(self.unwritten.drain(..written)),
                Err(error) if error.kind() == io::ErrorKind::WouldBlock => return false,
                _ => self.unwritten.clear(),
            }
        }
        true
    }
}

fn take_keyboard(keyboard: File) -> Option<(File, Termios)> {
    let usual = termios::tcgetattr(&keyboard).ok()?;
    let mut modes = usual.clone();
    modes
        .local_flags
        .remove(LocalFlags::ECHO | LocalFlags::ICANON);
    modes.input_flags.remove(InputFlags::IXON);
    // Reads never wait. Ctrl-Z and Ctrl-\ would leave the terminal in these modes.
    use SpecialCharacterIndices::{VMIN, VQUIT, VSUSP, VTIME};
    [VMIN, VTIME, VSUSP, VQUIT]
        .into_iter()
        .for_each(|index| modes.control_chars[index as usize] = 0);
    termios::tcsetattr(&keyboard, SetArg::TCSANOW, &modes).ok()?;
    Some((keyboard, usual))
}

fn key_names(mut typed: &[u8]) -> Vec<String> {
    let mut names = Vec::new();
    while let [first, rest @ ..] = typed {
        typed = rest;
        match (first, rest) {
            (0x1B, [b'[' | b'O', sequence @ ..]) => {
                let end = sequence
                    .iter()
                    .position(|byte| *byte >= b'@')
                    .unwrap_or(sequence.len());
                let arrow = sequence.get(end).and_then(|last| {
                    ["Up", "Down", "Right", "Left"].get(usize::from(last.wrapping_sub(b'A')))
                });
                names.extend(arrow.map(|&name| name.to_owned()));
                typed = sequence.get(end + 1..).unwrap_or_default();
            }
            (0x1B, _) => names.push("Escape".into()),
            (b'\r' | b'\n', _) => names.push("Enter".into()),
            (b'!'..=b'~', _) => names.push(char::from(*first).into()),
            _ => {}
        }
    }
    names
}

impl Drop for Console {
    fn drop(&mut self) {
        let _ = io::stdout()
            .write_all(GIVE_BACK.as_bytes())
            .and_then(|()| io::stdout().flush());
        if let Some((keyboard, usual)) = &self.keyboard {
            let _ = termios::tcsetattr(keyboard, SetArg::TCSAFLUSH, usual);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn arrows_have_names_and_other_sequences_are_no_keys() {
        assert_eq!(
            key_names(b"\x1b[A\x1bOB\x1b[15~x\r\x1b"),
            ["Up", "Down", "x", "Enter", "Escape"]
        );
    }
}
