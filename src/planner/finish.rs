//! Completes a plan: glyphs, stamps and cells, in an order that never shows a wrong glyph.

use super::draft::Draft;
use super::glass::Shown;
use super::op::{Code, Op, Stamp};
use super::paint::paint;
use super::slots::{self, Assignment};
use crate::frame::Bitmap;
use crate::glyphs::Ink;

/// The picture that a plan must reach.
pub struct Target<'a> {
    /// `None` under a stamp or a marquee.
    pub inks: &'a [Option<Ink>],
    pub stamps: &'a [Stamp],
    pub park: Option<usize>,
    /// When each slot was last on show.
    pub last_used: &'a [u64],
}

/// The cheapest of the ways from `opening` to `target`.
pub fn finish<'a>(opening: &Draft<'a>, target: &Target) -> Draft<'a> {
    let cheapest = |assignment: &Assignment| {
        let at_risk = cells_at_risk(opening, target, assignment);
        let draft = complete(opening, target, assignment, &at_risk, false);
        if at_risk.contains(&true) {
            draft.or_cheaper(complete(opening, target, assignment, &at_risk, true))
        } else {
            draft
        }
    };
    let assignments =
        slots::assignments(target.inks, &opening.glass, target.last_used, opening.model);
    // All but the first evict a glyph that is likelier to be wanted again, at the price of a definition.
    let risk = |rank: usize| {
        if rank == 0 {
            0
        } else {
            opening.model.costs.define / 2
        }
    };
    let drafts = assignments.iter().map(cheapest).enumerate();
    drafts
        .min_by_key(|(rank, draft)| draft.price() + risk(*rank))
        .map_or_else(|| opening.clone(), |(_, draft)| draft)
}

/// How many cells of its path a stamp's command is to cover.
fn reach(stamp: Stamp, draft: &Draft, target: &Target) -> usize {
    let (path, used) = (stamp.path(draft.model), stamp.cells(draft.model).len());
    match stamp {
        Stamp::HBar { .. } if draft.model.costs.hbar_has_area => {
            let blank = |at: &&usize| target.inks[**at] == Some(Ink::Rom(b' '));
            used + path[used..].iter().take_while(blank).count()
        }
        Stamp::HBar { .. } => used,
        Stamp::Digit { .. } | Stamp::VBar { .. } => path.len(),
    }
}

/// The cells that would show a wrong glyph for a moment if the slots were changed under them.
fn cells_at_risk(draft: &Draft, target: &Target, assignment: &Assignment) -> Vec<bool> {
    let bank = target.stamps.first().map(|stamp| stamp.bank());
    let new_bank = bank.is_some() && bank != draft.glass.bank;
    let mut restamped = vec![false; target.inks.len()];
    for &stamp in target.stamps.iter().filter(|_| !new_bank) {
        let reach = reach(stamp, draft, target);
        stamp
            .path(draft.model)
            .into_iter()
            .take(reach)
            .for_each(|at| restamped[at] = true);
    }
    // An unchanged stamp is not sent again, so it blanks nothing.
    for stamp in target
        .stamps
        .iter()
        .filter(|stamp| draft.glass.stamps.contains(stamp))
    {
        let beyond = stamp
            .path(draft.model)
            .into_iter()
            .skip(stamp.cells(draft.model).len());
        beyond.for_each(|at| restamped[at] = false);
    }
    let at_risk = |(at, shown): (usize, &Shown)| match *shown {
        Shown::Code(code @ Code::Slot(_)) => {
            new_bank || (assignment.redefines(code) && assignment.wanted[at] != Some(code))
        }
        Shown::Stamped => !restamped[at],
        _ => false,
    };
    draft
        .glass
        .surface
        .cells
        .iter()
        .enumerate()
        .map(at_risk)
        .collect()
}

/// With `all_early`, the pass that secures the cells at risk also writes all others that it can.
fn complete<'a>(
    opening: &Draft<'a>,
    target: &Target,
    assignment: &Assignment,
    at_risk: &[bool],
    all_early: bool,
) -> Draft<'a> {
    let mut draft = opening.clone();
    // A slot can be redefined at once unless a cell at risk shows it. A stamp may show any.
    let endangers = |slot: u8| {
        let mut cells = opening.glass.surface.cells.iter().zip(at_risk);
        cells.any(|(shown, &at_risk)| {
            at_risk && [Shown::Stamped, Shown::Code(Code::Slot(slot))].contains(shown)
        })
    };
    let (late, safe): (Vec<(u8, Bitmap)>, Vec<_>) = assignment
        .definitions
        .iter()
        .partition(|(slot, _)| endangers(*slot));
    let define = |&(slot, dots)| Op::Define { slot, dots };
    draft.extend(safe.iter().map(define));
    if at_risk.contains(&true) {
        let is_ready = |code: &Code| !late.iter().any(|&(slot, _)| Code::Slot(slot) == *code);
        let ready = |(code, &at_risk): (&Option<Code>, &bool)| {
            code.filter(is_ready).or(at_risk.then_some(Code::BLANK))
        };
        let early: Vec<Option<Code>> = assignment.wanted.iter().zip(at_risk).map(ready).collect();
        paint(&mut draft, &early, |at| all_early || at_risk[at], None);
    }
    draft.extend(late.iter().map(define));

    let (model, glass) = (draft.model, &mut draft.glass);
    let intact = |stamp: &Stamp| {
        stamp
            .cells(model)
            .into_iter()
            .all(|at| glass.surface.cells[at] == Shown::Stamped)
    };
    glass
        .stamps
        .retain(|stamp| target.stamps.contains(stamp) && intact(stamp));
    for &stamp in target.stamps {
        if draft.glass.bank != Some(stamp.bank()) {
            draft.push(Op::LoadBank(stamp.bank()));
        }
        if !draft.glass.stamps.contains(&stamp) {
            draft.push(Op::Stamp {
                stamp,
                reach: reach(stamp, &draft, target),
            });
        }
    }
    paint(&mut draft, &assignment.wanted, |_| true, target.park);
    draft
}

impl Assignment {
    fn redefines(&self, code: Code) -> bool {
        self.definitions
            .iter()
            .any(|&(slot, _)| Code::Slot(slot) == code)
    }
}
