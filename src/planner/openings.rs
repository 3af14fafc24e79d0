//! First moves that change many cells at once: clearing and scrolling.

use super::draft::Draft;
use super::glass::Shown;
use super::op::{Code, Op};
use super::route::{Goal, Router};
use crate::glyphs::Ink;
use crate::panel::{Cost, Scroll};

/// Every sweeping start to a plan that the panel allows. `inks` is what the cells are to show.
pub fn sweeping<'a>(start: &Draft<'a>, inks: &[Option<Ink>]) -> Vec<Draft<'a>> {
    // What clearing or scrolling does to a running marquee is not in the manuals.
    if !start.glass.marquees.is_empty() {
        return Vec::new();
    }
    let model = start.model;
    let mut start = start.clone();
    // A sweep blinks the cells that it redraws, unless it is done off the glass.
    if model.costs.hold.is_some() && !start.ops.contains(&Op::Hold) {
        start.push(Op::Hold);
    }
    let mut cleared = start.clone();
    cleared.push(Op::Clear);
    let mut openings = vec![cleared];
    openings.extend(rows_cleared(&start, inks));
    if let Some(scroll) = model.costs.scroll
        && !start.glass.surface.cells.contains(&Shown::Stamped)
    {
        openings.extend((1..model.size.rows).map(|rows| scrolled(&start, inks, scroll, rows)));
    }
    openings
}

/// The least that any plan from `draft` can cost: a byte for each cell that is wrong.
pub fn least_cost(draft: &Draft, inks: &[Option<Ink>]) -> Cost {
    let erasable = draft.model.costs.erase_to_end.is_some();
    let wrong = draft
        .glass
        .surface
        .cells
        .iter()
        .zip(inks)
        .filter(|pair| match *pair {
            (_, None) | (Shown::Code(Code::Slot(_)), Some(Ink::Glyph(_))) => false,
            (_, Some(Ink::Rom(b' '))) if erasable => false,
            (Shown::Code(Code::Rom(shown)), Some(Ink::Rom(wanted))) => shown != wanted,
            _ => true,
        });
    draft.cost + wrong.map(|_| 1).sum::<Cost>()
}

fn rows_cleared<'a>(start: &Draft<'a>, inks: &[Option<Ink>]) -> Option<Draft<'a>> {
    let (size, cost) = (start.model.size, start.model.costs.clear_row?);
    let mut draft = start.clone();
    for row in 0..size.rows {
        let saved = |at: usize| match (start.glass.surface.cells[at], inks[at]) {
            (Shown::BLANK, _) => 0,
            (_, Some(Ink::Rom(b' '))) => 1,
            (Shown::Code(Code::Rom(shown)), Some(Ink::Rom(wanted))) if shown != wanted => 0,
            _ => -1,
        };
        if size.row_cells(row).map(saved).sum::<i64>() > i64::from(cost) {
            draft.push(Op::ClearRow(row));
        }
    }
    (draft.ops.len() > start.ops.len()).then_some(draft)
}

fn scrolled<'a>(start: &Draft<'a>, inks: &[Option<Ink>], scroll: Scroll, rows: usize) -> Draft<'a> {
    let (model, size) = (start.model, start.model.size);
    let untouchable = vec![None; size.area()];
    let router = Router {
        model,
        wanted: &untouchable,
    };
    let (bottom, last) = (size.area() - size.cols, size.area() - 1);
    let text_at = |at: usize| match inks[at] {
        Some(Ink::Rom(code)) => Code::Rom(code),
        _ => Code::BLANK,
    };
    let mut draft = start.clone();
    if model.costs.autoscroll.is_some() && !draft.glass.surface.autoscroll {
        draft.push(Op::Autoscroll(true));
    }
    for still_to_go in (1..=rows).rev() {
        let pen = draft.glass.surface.pen;
        match scroll {
            Scroll::LineFeed(_) => {
                if !matches!(pen, super::glass::Pen::At(at) if at >= bottom) {
                    draft.extend(router.route(pen, &Goal::stand_on(bottom)).1);
                }
                draft.push(Op::Scroll);
            }
            Scroll::LastCell => {
                // The two cells are given what they need where the scrolling leaves them.
                let lands_on = last - still_to_go * size.cols;
                draft.extend(router.route(pen, &Goal::stand_on(last)).1);
                draft.push(Op::ScrollWith(text_at(lands_on)));
                draft.push(Op::Write(text_at(lands_on + 1)));
            }
        }
    }
    draft
}
