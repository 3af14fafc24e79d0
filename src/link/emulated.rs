//! The virtual panel: an emulator at the far end of a pretended wire.

use std::collections::VecDeque;
use std::io::{self, Read};
use std::os::fd::BorrowedFd;
use std::time::Instant;

use lcdtty_emulator::{Emulator, Model};

use super::Link;

pub struct Emulated {
    emulator: Emulator,
    powered_at: Instant,
    replies: VecDeque<u8>,
}

impl Emulated {
    pub fn new(model: Model) -> Self {
        let mut emulator = Emulator::new(model);
        emulator.memory_mut().glyphs = crate::panel::pic_lcd::STANDARD_GLYPHS;
        Self {
            emulator,
            powered_at: Instant::now(),
            replies: VecDeque::new(),
        }
    }
}

impl Link for Emulated {
    fn fd(&self) -> Option<BorrowedFd<'_>> {
        None
    }

    fn read(&mut self, buffer: &mut [u8], _now: Instant) -> io::Result<usize> {
        self.replies.extend(self.emulator.take_replies());
        if self.replies.is_empty() {
            Err(io::ErrorKind::WouldBlock.into())
        } else {
            self.replies.read(buffer)
        }
    }

    fn write(&mut self, bytes: &[u8], now: Instant) -> io::Result<usize> {
        self.emulator
            .feed_serial(bytes, now.saturating_duration_since(self.powered_at));
        for fault in self.emulator.take_faults() {
            log::warn!("the virtual panel reports a fault: {fault}");
        }
        Ok(bytes.len())
    }

    fn emulator(&mut self, now: Instant) -> Option<(&Emulator, Option<Instant>)> {
        self.emulator
            .advance(now.saturating_duration_since(self.powered_at));
        Some((
            &self.emulator,
            self.emulator.next_change().map(|at| self.powered_at + at),
        ))
    }
}
