//! Chooses between the panel's bar commands and bars drawn from our own glyphs.
//!
//! Small changes are cheaper drawn, large ones are cheaper stamped, and changing over costs a
//! repaint. So the choice follows a running balance, and not the single update.

use super::glass::stamp_cost;
use crate::glyphs::Fitted;
use crate::panel::Model;

/// About the bytes that a change-over costs.
const BALANCE_TO_SWITCH: i64 = 120;

#[derive(Clone, Debug, Default)]
pub struct BarChoice {
    /// The bytes that the other way would lately have saved.
    balance: i64,
    stamping: bool,
}

impl BarChoice {
    pub fn use_stamps(&mut self, before: &Fitted, after: &Fitted, model: &Model) -> bool {
        if after.stamps_required || after.stamps.is_empty() {
            *self = Self::default();
            return after.stamps_required;
        }
        let mut saved_by_stamps = 0;
        for stamp in after
            .stamps
            .iter()
            .filter(|stamp| !before.stamps.contains(stamp))
        {
            let changed = |at: &usize| before.cells.get(*at) != after.cells.get(*at);
            let cells: Vec<usize> = stamp.path(model).into_iter().filter(changed).collect();
            // A neighbour that changed too has already brought the cursor here.
            let moves = cells
                .iter()
                .filter(|&&at| at == 0 || !changed(&(at - 1)))
                .count();
            let drawn = cells.len() as i64 + moves as i64 * i64::from((model.costs.goto)(0, 0));
            saved_by_stamps += drawn - i64::from(stamp_cost(*stamp, model));
        }
        let saved_by_other = if self.stamping {
            -saved_by_stamps
        } else {
            saved_by_stamps
        };
        self.balance = (self.balance + saved_by_other).max(0);
        if self.balance >= BALANCE_TO_SWITCH {
            *self = Self {
                balance: 0,
                stamping: !self.stamping,
            };
        }
        self.stamping
    }
}
