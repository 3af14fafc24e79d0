//! Seeded sequences of frames, of the kinds that clients and logs produce.

use fastrand::Rng;
use lcdtty::frame::{Cell, Cursor, CursorStyle, Direction, Frame};

const LETTERS: &str = "abcdefgh    0123456789!#$@[]\\^_`{|}~°éüñЖЯλ█♥→┌─";

fn letter(rng: &mut Rng) -> Cell {
    Cell::Char(rng.choice(LETTERS.chars().collect::<Vec<_>>()).unwrap())
}

fn bar(frame: &mut Frame, rng: &mut Rng, cell_width: u8) {
    let size = frame.size;
    let grows = rng
        .choice([
            Direction::Right,
            Direction::Right,
            Direction::Left,
            Direction::Up,
            Direction::Up,
            Direction::Down,
        ])
        .unwrap();
    let (col, row) = size.locate(rng.usize(..size.area()));
    let (path, of): (Vec<(usize, usize)>, u8) = match grows {
        Direction::Right => ((col..size.cols).map(|col| (col, row)).collect(), cell_width),
        Direction::Left => ((0..=col).rev().map(|col| (col, row)).collect(), cell_width),
        Direction::Up => ((0..size.rows).rev().map(|row| (col, row)).collect(), 8),
        Direction::Down => ((row..size.rows).map(|row| (col, row)).collect(), 8),
    };
    let mut dots = rng.usize(..=path.len() * usize::from(of));
    for (col, row) in path {
        let lit = dots.min(of.into());
        frame.put(
            col,
            row,
            if lit == 0 {
                Cell::BLANK
            } else {
                Cell::Bar {
                    grows,
                    lit: lit as u8,
                    of,
                }
            },
        );
        dots -= lit;
    }
}

/// Changes a frame in one of the usual ways.
pub fn change(frame: &mut Frame, rng: &mut Rng, cell_width: u8) {
    let size = frame.size;
    let (col, row) = size.locate(rng.usize(..size.area()));
    match rng.u8(..14) {
        0 => frame.cells.fill(Cell::BLANK),
        1 => frame.cells.iter_mut().for_each(|cell| *cell = letter(rng)),
        2 | 3 => {
            frame.cells.rotate_left(size.cols);
            (0..size.cols).for_each(|at| {
                frame.put(
                    at,
                    size.rows - 1,
                    if at <= col { letter(rng) } else { Cell::BLANK },
                )
            });
        }
        4 => (col..size.cols).for_each(|col| frame.put(col, row, Cell::BLANK)),
        5 => frame.put(size.cols - 1, size.rows - 1, letter(rng)),
        6 => {
            let style = rng
                .choice([
                    CursorStyle::Default,
                    CursorStyle::Underline,
                    CursorStyle::Block,
                ])
                .unwrap();
            frame.cursor = rng.bool().then_some(Cursor { col, row, style });
        }
        7 => frame.put(
            col,
            row,
            Cell::Shape {
                dots: std::array::from_fn(|_| rng.u8(..32)),
                likeness: '*',
            },
        ),
        8 => {
            frame.cells.fill(Cell::BLANK);
            (0..rng.usize(1..4)).for_each(|_| bar(frame, rng, cell_width));
        }
        9 | 10 => bar(frame, rng, cell_width),
        _ => (col..col + rng.usize(1..6)).for_each(|col| frame.put(col, row, letter(rng))),
    }
}
