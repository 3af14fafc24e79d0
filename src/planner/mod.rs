//! Finds the cheapest operations from the glass's state to a fitted frame.
//!
//! It knows costs, not byte values, and never asks which family it serves. A plan is an opening
//! (nothing, a clear or a scroll), then glyph definitions and stamps, then runs of cells joined
//! by the cheapest cursor routes. Each candidate is priced by replaying it on a copy of the glass.

mod bar_choice;
mod draft;
mod finish;
mod glass;
mod op;
mod openings;
#[cfg(test)]
mod optimum;
mod paint;
mod repair;
mod route;
mod slots;

pub use op::{Bank, Code, Control, Op, Stamp, Step};

use crate::glyphs::{Fitted, Ink};
use crate::panel::Model;
use bar_choice::BarChoice;
use draft::Draft;
use finish::{Target, finish};
use glass::{Glass, Pen, Shown};
use repair::Repair;

#[derive(Clone, Debug)]
pub struct Planner {
    glass: Glass,
    shown: Fitted,
    /// By slot, the number of the last plan that left it on show.
    last_used: Vec<u64>,
    plans: u64,
    bars: BarChoice,
    repair: Option<Repair>,
}

impl Planner {
    /// For a panel whose modes have just been set, and whose picture is unknown.
    pub fn new(model: &Model) -> Self {
        let glass = Glass::unknown(model);
        Self {
            last_used: vec![0; glass.slots.len()],
            glass,
            shown: Fitted::default(),
            plans: 0,
            bars: BarChoice::default(),
            repair: None,
        }
    }

    /// What the last plan leads to. It has no cells before the first.
    pub fn shown(&self) -> &Fitted {
        &self.shown
    }

    /// The operations that show `fitted`. They are taken as sent.
    pub fn plan(&mut self, fitted: Fitted, model: &Model) -> Vec<Op> {
        if fitted == self.shown {
            return Vec::new();
        }
        let stamping = self.bars.use_stamps(&self.shown, &fitted, model);
        let stamps = if stamping { &fitted.stamps[..] } else { &[] };
        let mut inks: Vec<Option<Ink>> = fitted.cells.iter().copied().map(Some).collect();
        let moving = fitted
            .marquees
            .iter()
            .flat_map(|marquee| model.size.row_cells(marquee.row));
        for at in stamps
            .iter()
            .flat_map(|stamp| stamp.cells(model))
            .chain(moving)
        {
            inks[at] = None;
        }

        let mut start = Draft::new(self.glass.clone(), model);
        if model.always_hold {
            start.push(Op::Hold);
        }
        for stale in self
            .glass
            .marquees
            .iter()
            .filter(|running| !fitted.marquees.contains(running))
        {
            start.push(Op::StopMarquee(stale.row));
        }
        self.shown = fitted.clone();
        let target = Target {
            inks: &inks,
            stamps,
            park: self.park(model),
            last_used: &self.last_used,
        };
        let mut best = finish(&start, &target);
        if best.cost > model.costs.clear {
            for opening in openings::sweeping(&start, &inks) {
                if openings::least_cost(&opening, &inks) < best.price() {
                    best = best.or_cheaper(finish(&opening, &target));
                }
            }
        }
        if best.ops.contains(&Op::Hold) {
            best.push(Op::Release);
        }
        for marquee in fitted.marquees {
            if !best.glass.marquees.contains(&marquee) {
                best.push(Op::StartMarquee(marquee));
            }
        }
        if let Some(repair) = &mut self.repair {
            repair.follow(&best.ops, model.size.cols);
        }
        self.commit(best)
    }

    /// Notes settings that are sent between plans, and returns them as operations.
    pub fn pass(&mut self, controls: Vec<Control>, model: &Model) -> Vec<Op> {
        let ops: Vec<Op> = controls.into_iter().map(Op::Set).collect();
        // A setting may take no bytes, so it can expose and never cover.
        self.glass.is_exposed |= ops.iter().any(|op| model.exposes(op));
        ops
    }

    /// Starts to repaint the whole picture. The caller has just set the panel's modes again.
    pub fn begin_repair(&mut self, model: &Model) -> Vec<Op> {
        let mut draft = Draft::new(self.glass.clone(), model);
        self.repair = Some(Repair::begin(&mut draft));
        self.commit(draft)
    }

    /// Drops a repaint whose first part the panel may have missed.
    pub fn abandon_repair(&mut self) {
        self.repair = None;
    }

    pub fn is_repairing(&self) -> bool {
        self.repair.is_some()
    }

    /// The next small part of the repaint.
    pub fn continue_repair(&mut self, model: &Model) -> Vec<Op> {
        let mut draft = Draft::new(self.glass.clone(), model);
        self.repair = self.repair.and_then(|repair| repair.advance(&mut draft));
        self.commit(draft)
    }

    /// The cell that a visible cursor stands on.
    fn park(&self, model: &Model) -> Option<usize> {
        self.shown
            .cursor
            .map(|cursor| cursor.row * model.size.cols + cursor.col)
    }

    fn commit(&mut self, mut draft: Draft) -> Vec<Op> {
        if let Some(at) = self
            .park(draft.model)
            .filter(|&at| draft.glass.surface.pen != Pen::At(at))
        {
            draft.push(Op::Goto(at));
        }
        self.glass = draft.glass;
        self.plans += 1;
        for cell in &self.glass.surface.cells {
            if let Shown::Code(Code::Slot(slot)) = *cell {
                self.last_used[usize::from(slot)] = self.plans;
            }
        }
        draft.ops
    }
}
