//! Counts the bytes on a wire, with no timer.

use std::time::{Duration, Instant};

/// The load is that of about this much recent time.
const MEMORY: Duration = Duration::from_secs(5);

#[derive(Clone, Copy, Debug, Default)]
pub struct Meter {
    pub total: u64,
    /// Seconds of sending, fading with age, as they stood at the last write.
    recent: Option<(f64, Instant)>,
}

impl Meter {
    pub fn count(&mut self, bytes: usize, byte_time: Duration, now: Instant) {
        self.total += bytes as u64;
        self.recent = Some((
            self.faded(now) + byte_time.as_secs_f64() * bytes as f64,
            now,
        ));
    }

    /// The share of the time that the wire was lately busy, from 0 to 1.
    pub fn load(&self, now: Instant) -> f64 {
        (self.faded(now) / MEMORY.as_secs_f64()).min(1.0)
    }

    fn faded(&self, now: Instant) -> f64 {
        self.recent.map_or(0.0, |(busy, at)| {
            busy * (-now.saturating_duration_since(at).div_duration_f64(MEMORY)).exp()
        })
    }
}
