//! Notices when a node leaves its line and when it comes back.

use std::time::{Duration, Instant};

/// How often to call a node that has gone missing.
const WHILE_MISSING: Duration = Duration::from_secs(1);
/// One miss may be noise.
const MISSES_TO_BE_MISSING: u32 = 2;
/// Calls to a node that never answered thin out to this, as its wire may be transmit-only.
const RAREST: Duration = Duration::from_secs(60);

#[derive(Clone, Copy, Debug)]
pub struct RollCall {
    interval: Duration,
    pub due: Instant,
    misses: u32,
    ever_answered: bool,
}

impl RollCall {
    pub fn new(interval: Duration, now: Instant) -> Self {
        Self {
            interval,
            due: now,
            misses: 0,
            ever_answered: false,
        }
    }

    pub fn is_missing(&self) -> bool {
        self.ever_answered && self.misses >= MISSES_TO_BE_MISSING
    }

    pub fn called(&mut self, now: Instant) {
        self.due = now + self.interval;
    }

    pub fn missed(&mut self, now: Instant) {
        self.misses = self.misses.saturating_add(1);
        let backed_off = WHILE_MISSING
            .saturating_mul(2u32.saturating_pow(self.misses))
            .min(RAREST);
        self.due = now
            + self.interval.min(if self.ever_answered {
                WHILE_MISSING
            } else {
                backed_off
            });
    }

    /// Returns whether the node may have lost its picture.
    pub fn answered(&mut self, now: Instant) -> bool {
        self.called(now);
        self.ever_answered = true;
        std::mem::take(&mut self.misses) > 0
    }
}
