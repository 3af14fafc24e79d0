//! A plan in the making, with the state that it leads to.

use super::glass::Glass;
use super::op::Op;
use crate::panel::{Cost, Model};

#[derive(Clone, Debug)]
pub struct Draft<'a> {
    pub model: &'a Model,
    pub glass: Glass,
    pub ops: Vec<Op>,
    pub cost: Cost,
}

impl<'a> Draft<'a> {
    pub fn new(glass: Glass, model: &'a Model) -> Self {
        Self {
            model,
            glass,
            ops: Vec::new(),
            cost: 0,
        }
    }

    pub fn push(&mut self, op: Op) {
        let surface = &self.glass.surface;
        let at_last_cell = surface.pen.cell() == Some(surface.cells.len() - 1);
        if matches!(op, Op::Write(_)) && at_last_cell && surface.autoscroll {
            self.push(Op::Autoscroll(false));
        }
        if let Op::Write(code) | Op::ScrollWith(code) = op
            && self.glass.is_exposed
            && self.model.is_hazardous(code)
            && let Some(at) = self.glass.surface.pen.cell()
        {
            // It moves nothing, and ends in harmless arguments.
            self.push(Op::Goto(at));
        }
        self.cost += self.glass.apply(&op, self.model);
        self.ops.push(op);
    }

    /// The cost, with that of undoing a mode which a later plan may have to pay for.
    pub fn price(&self) -> Cost {
        let debt = self
            .model
            .costs
            .autoscroll
            .filter(|_| self.glass.surface.autoscroll);
        self.cost + debt.unwrap_or(0)
    }

    /// Keeps the cheaper of two drafts, and this one in a tie.
    pub fn or_cheaper(self, other: Self) -> Self {
        if other.price() < self.price() {
            other
        } else {
            self
        }
    }
}

impl Extend<Op> for Draft<'_> {
    fn extend<I: IntoIterator<Item = Op>>(&mut self, ops: I) {
        ops.into_iter().for_each(|op| self.push(op));
    }
}
