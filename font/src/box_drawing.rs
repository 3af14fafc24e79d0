//! Box drawing. Heavy, double, dashed and rounded lines share the glyphs of the light ones,
//! because a panel has only about eight slots to hold them.

use crate::Dots;

const UP: u8 = 1;
const DOWN: u8 = 2;
const LEFT: u8 = 4;
const RIGHT: u8 = 8;

/// The row of horizontal lines: one below the hyphen, so that the two can be told apart.
const CROSSING: usize = 4;
const UPRIGHT: u8 = 0b00100;

const SHAPES: &[(u8, &str)] = &[
    (LEFT | RIGHT, "─━┄┅┈┉╌╍═╼╾"),
    (UP | DOWN, "│┃┆┇┊┋╎╏║╽╿"),
    (DOWN | RIGHT, "┌┍┎┏╒╓╔╭"),
    (DOWN | LEFT, "┐┑┒┓╕╖╗╮"),
    (UP | RIGHT, "└┕┖┗╘╙╚╰"),
    (UP | LEFT, "┘┙┚┛╛╜╝╯"),
    (UP | DOWN | RIGHT, "├┝┞┟┠┡┢┣╞╟╠"),
    (UP | DOWN | LEFT, "┤┥┦┧┨┩┪┫╡╢╣"),
    (DOWN | LEFT | RIGHT, "┬┭┮┯┰┱┲┳╤╥╦"),
    (UP | LEFT | RIGHT, "┴┵┶┷┸┹┺┻╧╨╩"),
    (UP | DOWN | LEFT | RIGHT, "┼┽┾┿╀╁╂╃╄╅╆╇╈╉╊╋╪╫╬"),
    (LEFT, "╴╸"),
    (UP, "╵╹"),
    (RIGHT, "╶╺"),
    (DOWN, "╷╻"),
];

pub fn dots(c: char) -> Option<Dots> {
    if !('─'..='╿').contains(&c) {
        return None;
    }
    let (arms, _) = SHAPES.iter().find(|(_, members)| members.contains(c))?;
    let arm = |direction: u8, bits: u8| if arms & direction == 0 { 0 } else { bits };
    let mut glyph = [arm(DOWN, UPRIGHT); 8];
    glyph[..CROSSING].fill(arm(UP, UPRIGHT));
    glyph[CROSSING] = arm(LEFT, 0b11000) | UPRIGHT | arm(RIGHT, 0b00011);
    Some(glyph)
}
