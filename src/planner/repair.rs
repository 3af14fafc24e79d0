//! Says again what the glass should already show, a little at a time and without a blink.

use super::draft::Draft;
use super::glass::{Pen, Shown};
use super::op::{Code, Op};
use crate::panel::GlyphStore;

/// Few enough that a real update never waits long behind them.
const CELLS_AT_A_TIME: usize = 10;

/// The next part to repair.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Repair {
    Glyph { slot: usize },
    Stamps,
    Cells { from: usize },
    Marquees,
}

impl Repair {
    /// Starts a repair. The caller has just set the panel's modes again.
    pub fn begin(draft: &mut Draft) -> Self {
        let glass = &mut draft.glass;
        glass.surface.pen = Pen::Unknown;
        glass.surface.autoscroll = false;
        glass.glyph_font = false;
        if let GlyphStore::Slots { .. } = draft.model.glyphs {
            for (slot, held) in (0..=u8::MAX).zip(&mut glass.slots) {
                held.take_if(|_| !glass.surface.cells.contains(&Shown::Code(Code::Slot(slot))));
            }
        }
        glass.bank.take_if(|_| glass.stamps.is_empty());
        Self::Glyph { slot: 0 }
    }

    /// Adds this part to `draft`, and returns the one after it.
    pub fn advance(self, draft: &mut Draft) -> Option<Self> {
        match self {
            Self::Glyph { slot: from } => {
                let downloaded = matches!(draft.model.glyphs, GlyphStore::Slots { .. });
                let mut slots = (0..=u8::MAX).zip(&draft.glass.slots).skip(from);
                match slots
                    .find_map(|(slot, held)| Some((slot, (*held)?)))
                    .filter(|_| downloaded)
                {
                    Some((slot, dots)) => {
                        draft.push(Op::Define { slot, dots });
                        Some(Self::Glyph {
                            slot: usize::from(slot) + 1,
                        })
                    }
                    None => Self::Stamps.advance(draft),
                }
            }
            Self::Stamps => {
                let Some(bank) = draft.glass.bank else {
                    return Self::Cells { from: 0 }.advance(draft);
                };
                // The cells that a stamp leaves in doubt are still known, and are repaired next.
                let cells = draft.glass.surface.cells.clone();
                draft.push(Op::LoadBank(bank));
                for stamp in draft.glass.stamps.clone() {
                    draft.push(Op::Stamp {
                        stamp,
                        reach: stamp.cells(draft.model).len(),
                    });
                }
                draft.glass.surface.cells = cells;
                Some(Self::Cells { from: 0 })
            }
            Self::Cells { from } => {
                let area = draft.model.size.area();
                let end = area.min(from + CELLS_AT_A_TIME);
                for at in from..end {
                    if let Shown::Code(code) = draft.glass.surface.cells[at] {
                        if draft.glass.surface.pen.cell() != Some(at) {
                            draft.push(Op::Goto(at));
                        }
                        draft.push(Op::Write(code));
                    }
                }
                Some(if end < area {
                    Self::Cells { from: end }
                } else {
                    Self::Marquees
                })
            }
            Self::Marquees => {
                for marquee in draft.glass.marquees.clone() {
                    draft.extend([Op::StopMarquee(marquee.row), Op::StartMarquee(marquee)]);
                }
                None
            }
        }
    }

    /// Follows cells that are not yet repaired as `ops` scroll them up.
    pub fn follow(&mut self, ops: &[Op], cols: usize) {
        if let Self::Cells { from } = self {
            let scrolls = ops
                .iter()
                .filter(|op| matches!(op, Op::Scroll | Op::ScrollWith(_)));
            *from = from.saturating_sub(scrolls.count() * cols);
        }
    }
}
