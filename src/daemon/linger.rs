//! When to stay awake for a client's next command.
//!
//! Waking a sleeping processor can take ten times as long as serving a command. So while commands
//! keep coming at over a thousand a second, we do not sleep between them. Ordinary clients never
//! get that far.

use std::time::{Duration, Instant};

/// Each command earns this much credit, which runs down in real time.
const CREDIT: Duration = Duration::from_millis(1);
const ENOUGH_CREDIT: Duration = Duration::from_millis(100);
/// The margin lets a run outlast a stall of the machine.
const MOST_CREDIT: Duration = Duration::from_millis(300);
const LINGER: Duration = Duration::from_millis(12);

#[derive(Clone, Copy)]
pub struct Linger {
    credit_ends: Instant,
    until: Instant,
}

impl Linger {
    pub fn new(now: Instant) -> Self {
        Self {
            credit_ends: now,
            until: now,
        }
    }

    pub fn count_command(&mut self, now: Instant) {
        self.credit_ends = (self.credit_ends.max(now) + CREDIT).min(now + MOST_CREDIT);
        if self.credit_ends >= now + ENOUGH_CREDIT {
            self.until = now + LINGER;
        }
    }

    pub fn holds(self, now: Instant) -> bool {
        now < self.until
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// After each of the commands, which follow these gaps in microseconds.
    fn lingers(gaps: &[u64]) -> Vec<bool> {
        let mut now = Instant::now();
        let mut linger = Linger::new(now);
        let after = |&gap: &u64| {
            now += Duration::from_micros(gap);
            linger.count_command(now);
            assert!(!linger.holds(now + LINGER));
            linger.holds(now)
        };
        gaps.iter().map(after).collect()
    }

    #[test]
    fn a_busy_screen_does_not_keep_it_awake() {
        let frame = [[30_000].as_slice(), &[100; 24]].concat();
        assert!(!lingers(&frame.repeat(100)).contains(&true));
    }

    #[test]
    fn a_long_run_does_through_a_stall_and_until_it_slows_down() {
        let seen = lingers(&[[100; 400].as_slice(), &[80_000], &[5000; 40]].concat());
        assert_eq!(
            [seen[50], seen[200], seen[400], seen[440]],
            [false, true, true, false]
        );
    }
}
