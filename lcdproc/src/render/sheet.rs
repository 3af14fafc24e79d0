//! The host's canvas while one picture is drawn on it.
//!
//! A panel that takes over a marquee moves its whole row, so the offer waits until the picture
//! is complete, and lapses if anything else is drawn on that row.

use std::time::Duration;

use super::clock::Clock;
use crate::{Canvas, Cell};

/// A marquee that fills its row.
pub struct Marquee {
    pub row: usize,
    pub cells: Vec<Cell>,
    pub step: Duration,
    /// The frame of its next move.
    pub next_move: u128,
}

pub struct Sheet<'a> {
    pub host: &'a mut dyn Canvas,
    /// At most one for each row.
    intact: Vec<Marquee>,
    /// The next move of any marquee that was drawn over.
    lapsed: Option<u128>,
}

impl<'a> Sheet<'a> {
    pub fn new(host: &'a mut dyn Canvas) -> Self {
        Self {
            host,
            intact: Vec::new(),
            lapsed: None,
        }
    }

    pub fn put(&mut self, col: usize, row: usize, cell: Cell) {
        if let Some(index) = self.intact.iter().position(|marquee| marquee.row == row) {
            let next_move = self.intact.remove(index).next_move;
            self.lapsed = self.lapsed.into_iter().chain([next_move]).min();
        }
        self.host.put(col, row, cell);
    }

    /// Notes a marquee that was just drawn.
    pub fn propose(&mut self, marquee: Marquee) {
        self.intact.push(marquee);
    }

    /// Offers the marquees to the panel, and leaves those that it does not take to `clock`.
    pub fn finish(self, clock: &mut Clock) {
        clock.wake_at(self.lapsed);
        for marquee in self.intact {
            if !self
                .host
                .offer_marquee(marquee.row, &marquee.cells, marquee.step)
            {
                clock.wake_at(Some(marquee.next_move));
            }
        }
    }
}
