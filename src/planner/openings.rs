//! First moves that change many cells at once: clearing and scrolling.

use super::draft::Draft;
use super::glass::Shown;
use super::op::{Code, Op};
use super::paint::paint;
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
    // Clearing blinks the cells that are then redrawn, unless it is done off the glass.
    let mut held = start.clone();
    if model.costs.hold.is_some() && !held.ops.contains(&Op::Hold) {
        held.push(Op::Hold);
    }
    let mut openings = Vec::from_iter(rows_cleared(&held, inks));
    held.push(Op::Clear);
    openings.push(held);
    if let Some(scroll) = model.costs.scroll
        && !start.glass.surface.cells.contains(&Shown::Stamped)
    {
        for rows in 1..model.size.rows {
            openings.extend([false, true].map(|fills| scrolled(start, inks, scroll, rows, fills)));
        }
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

/// With `fills`, each row is written while it is the bottom one, as a terminal would.
fn scrolled<'a>(
    start: &Draft<'a>,
    inks: &[Option<Ink>],
    scroll: Scroll,
    rows: usize,
    fills: bool,
) -> Draft<'a> {
    let (model, size) = (start.model, start.model.size);
    let (bottom, last) = (size.area() - size.cols, size.area() - 1);
    let mut draft = start.clone();
    for still_to_go in (1..=rows).rev() {
        // What a cell needs where the scrolling leaves it. Glyphs have no slots yet.
        let text_for = |at: usize| match inks[at - still_to_go * size.cols] {
            Some(Ink::Rom(code)) => Some(Code::Rom(code)),
            _ => None,
        };
        let fillable = bottom..if scroll == Scroll::LastCell {
            last
        } else {
            last + 1
        };
        let wanted: Vec<Option<Code>> = (0..=last)
            .map(|at| {
                (fills && fillable.contains(&at))
                    .then(|| text_for(at))
                    .flatten()
            })
            .collect();
        paint(&mut draft, &wanted, |_| true, None);
        if model.costs.autoscroll.is_some() && !draft.glass.surface.autoscroll {
            draft.push(Op::Autoscroll(true));
        }
        let (pen, router) = (
            draft.glass.surface.pen,
            Router {
                model,
                wanted: &wanted,
            },
        );
        match scroll {
            Scroll::LineFeed(_) => {
                if !pen.is_on_bottom_row(model) {
                    draft.extend(router.route(pen, &Goal::stand_on(bottom)).1);
                }
                draft.push(Op::Scroll);
            }
            Scroll::LastCell => {
                draft.extend(router.route(pen, &Goal::stand_on(last)).1);
                draft.push(Op::ScrollWith(text_for(last).unwrap_or(Code::BLANK)));
                draft.push(Op::Write(text_for(last + 1).unwrap_or(Code::BLANK)));
            }
        }
    }
    draft
}
