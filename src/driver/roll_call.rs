//! Notices when a node leaves its line and when it comes back.

use std::time::{Duration, Instant};

/// How often to call a node that has gone missing.
const WHILE_MISSING: Duration = Duration::from_secs(1);
/// One miss may be noise.
const MISSES_TO_BE_MISSING: u32 = 2;
/// An answer may be this late, as over a network, and still show that the node never left.
const LATEST_ANSWER: Duration = Duration::from_millis(600);
/// Calls to a node that never answered thin out to this, as its wire may be transmit-only.
const RAREST: Duration = Duration::from_secs(60);

#[derive(Clone, Copy, Debug)]
pub struct RollCall {
    interval: Duration,
    pub due: Instant,
    called_at: Instant,
    /// Whether the latest call is among the misses.
    is_unanswered: bool,
    misses: u32,
    ever_answered: bool,
}

impl RollCall {
    pub fn new(interval: Duration, now: Instant) -> Self {
        Self {
            interval,
            due: now,
            called_at: now,
            is_unanswered: false,
            misses: 0,
            ever_answered: false,
        }
    }

    pub fn is_missing(&self) -> bool {
        self.ever_answered && self.misses >= MISSES_TO_BE_MISSING
    }

    pub fn is_unheard(&self) -> bool {
        !self.ever_answered && self.misses >= MISSES_TO_BE_MISSING
    }

    pub fn called(&mut self, now: Instant) {
        (self.called_at, self.due, self.is_unanswered) = (now, now + self.interval, false);
    }

    pub fn missed(&mut self, now: Instant) {
        self.is_unanswered = true;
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
        // A miss of the latest call is made up for by this answer.
        let was_only_late = self.is_unanswered && now <= self.called_at + LATEST_ANSWER;
        (self.due, self.ever_answered, self.is_unanswered) = (now + self.interval, true, false);
        std::mem::take(&mut self.misses) > u32::from(was_only_late)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_late_answer_needs_no_repaint_but_one_after_a_missed_call_does() {
        let began = Instant::now();
        let at = |milliseconds| began + Duration::from_millis(milliseconds);
        let mut roll_call = RollCall::new(Duration::from_secs(2), began);
        roll_call.called(at(0));
        roll_call.missed(at(75));
        assert!(!roll_call.answered(at(200)));
        roll_call.called(at(2200));
        roll_call.missed(at(2275));
        roll_call.called(at(3275));
        assert!(roll_call.answered(at(3300)));
    }
}
