//! Counts the bytes on a wire, with no timer.

use std::time::{Duration, Instant};

/// The load is that of the present period and the one before.
const PERIOD: Duration = Duration::from_secs(5);

#[derive(Clone, Copy, Debug)]
pub struct Meter {
    pub total: u64,
    period_began: Instant,
    /// The time spent sending in the period before this one, and in this one.
    busy: [Duration; 2],
}

impl Meter {
    pub fn new(now: Instant) -> Self {
        Self {
            total: 0,
            period_began: now,
            busy: Default::default(),
        }
    }

    pub fn count(&mut self, bytes: usize, byte_time: Duration, now: Instant) {
        self.advance(now);
        self.total += bytes as u64;
        self.busy[1] += byte_time * u32::try_from(bytes).unwrap_or(u32::MAX);
    }

    /// The share of the last five to ten seconds for which the wire was busy, from 0 to 1.
    pub fn load(mut self, now: Instant) -> f64 {
        self.advance(now);
        let span = PERIOD + now.saturating_duration_since(self.period_began);
        (self.busy[0] + self.busy[1])
            .div_duration_f64(span)
            .min(1.0)
    }

    fn advance(&mut self, now: Instant) {
        if now >= self.period_began + 2 * PERIOD {
            (self.period_began, self.busy) = (now, Default::default());
        } else if now >= self.period_began + PERIOD {
            (self.period_began, self.busy) =
                (self.period_began + PERIOD, [self.busy[1], Duration::ZERO]);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_load_follows_the_wire_and_fades() {
        let began = Instant::now();
        let mut meter = Meter::new(began);
        let at = |seconds| began + Duration::from_secs(seconds);
        (0..20).for_each(|second| meter.count(250, Duration::from_millis(1), at(second)));
        assert_eq!(
            (meter.total, meter.load(at(20)), meter.load(at(30))),
            (5000, 0.25, 0.0)
        );
    }
}
