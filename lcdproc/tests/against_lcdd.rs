//! Seeded random sessions, sent both to Debian's LCDd 0.5.9 and to our server.
//!
//! Each deliberate difference that the sessions could meet is named where it is left out, in
//! [`Differences`] and [`still_widget`]. `docs/protocol.md` lists them all.

#![cfg(test)]

#[path = "protocol/grammar.rs"]
mod grammar;
#[path = "protocol/picture.rs"]
mod picture;
mod reference;
#[path = "protocol/rig.rs"]
#[expect(dead_code, reason = "the other test binary uses the rest")]
mod rig;

use std::collections::HashSet;

use fastrand::Rng;
use lcdproc::{Cell, ClientId, Direction, Keys, Settings};

use picture::Picture;
use reference::Lcdd;
use rig::{FRAME, Rig, SIZES};

/// Recognises the commands of one session on which we differ from LCDd on purpose.
#[derive(Default)]
struct Differences<'a> {
    framed_widgets: HashSet<&'a str>,
    keys_asked_for: Vec<&'a str>,
    /// Each item with each menu that it was added to.
    menu_items: HashSet<(&'a str, &'a str)>,
}

impl<'a> Differences<'a> {
    fn include(&mut self, command: &[&'a str]) -> bool {
        match *command {
            // These came after 0.5.9.
            ["key_add" | "key_del", ..] | ["widget_add", _, _, "pbar", ..] => true,
            // LCDd reports success but does not delete a widget that is in a frame.
            ["widget_add", _, id, _, "-in", _] => {
                self.framed_widgets.insert(id);
                false
            }
            ["widget_del", _, id] => self.framed_widgets.contains(id),
            // LCDd needs a release for each time that a client has asked for a key.
            ["client_add_key", ref keys @ ..] => {
                self.keys_asked_for.extend(keys);
                false
            }
            ["client_del_key", ref keys @ ..] => keys.iter().any(|key| {
                self.keys_asked_for
                    .iter()
                    .filter(|&asked| asked == key)
                    .count()
                    > 1
            }),
            // LCDd crashes soon after it deletes an item from a menu that does not hold it.
            ["menu_add_item", menu, id, ..] => {
                self.menu_items.insert((id, menu));
                false
            }
            ["menu_del_item", menu, id] => self
                .menu_items
                .iter()
                .any(|&(item, home)| item == id && home != menu),
            // LCDd sometimes takes an empty id for a predecessor; we never do.
            ["menu_goto", _, "{}"] => true,
            _ => false,
        }
    }
}

/// Our replies, or `None` if the command repeats a widget's id: LCDd keeps a second widget
/// behind the first, and we do not.
fn our_replies(rig: &mut Rig, client: ClientId, command: &str) -> Option<Vec<String>> {
    let before = rig.server.summary();
    let replies = rig.ask(client, command);
    let is_repeat = command.starts_with("widget_add")
        && replies == ["success"]
        && rig.server.summary() == before;
    (!is_repeat).then_some(replies)
}

/// The wording of a refusal and of the reply to `info` is our own.
fn kinds(replies: &[String]) -> Vec<&str> {
    fn kind(reply: &str) -> &str {
        match reply.split(' ').next() {
            Some(word @ ("huh?" | "test_func_func:")) => word,
            Some("lcdtty" | "Text") => "info",
            _ => reply,
        }
    }
    replies.iter().map(|reply| kind(reply)).collect()
}

fn with_menu_keys() -> Settings {
    let [menu, enter, up, down] = ["Escape", "Enter", "Up", "Down"].map(|key| Some(key.into()));
    Settings {
        keys: Keys {
            menu,
            enter,
            up,
            down,
            ..Keys::default()
        },
        ..rig::plain()
    }
}

#[test]
#[ignore = "needs Debian's lcdproc package"]
fn replies_agree_in_number_kind_and_order() {
    // We have a top menu only while it holds an item; LCDd also after a refused `menu_add_item`.
    let opening = [
        "hello",
        "screen_add s",
        "client_set -name n",
        "menu_add_item {} kept action",
    ];
    for seed in 0..20 {
        let mut rng = Rng::with_seed(seed);
        let mut differences = Differences::default();
        let random = (0..500)
            .map(|_| grammar::command(&mut rng))
            .filter(|command| !differences.include(command))
            .map(|command| command.join(" "));

        let mut rig = Rig::with(with_menu_keys(), 20, 4);
        let client = rig.server.connect(rig.now).unwrap();
        let (commands, ours): (Vec<String>, Vec<Vec<String>>) = opening
            .map(String::from)
            .into_iter()
            .chain(random)
            .filter_map(|command| {
                our_replies(&mut rig, client, &command).map(|replies| (command, replies))
            })
            .unzip();
        let theirs = Lcdd::start(20, 4).ask(&commands);
        for ((command, ours), theirs) in commands.iter().zip(ours).zip(theirs) {
            assert_eq!(
                kinds(&ours),
                kinds(&theirs),
                "seed {seed}: {command}\nours: {ours:?}\nLCDd: {theirs:?}"
            );
        }
    }
}

/// The type and values of a widget that stands still, within a surface of `cols` by `rows`.
///
/// Big digits are left out, since ours are our own design.
fn still_widget(rng: &mut Rng, cols: usize, rows: usize) -> (&'static str, String) {
    const ICONS: [&str; 8] = [
        "BLOCK_FILLED",
        "SELECTOR_AT_LEFT",
        "ELLIPSIS",
        "STOP",
        "PLAY",
        "PLAYR",
        "FF",
        "NEXT",
    ];
    // LCDd moves a string that starts past the right edge into the last column.
    let (x, y) = (rng.usize(1..=cols), rng.usize(1..=rows));
    let (right, bottom) = (rng.usize(x..=cols), rng.usize(y..=rows));
    let width = right - x + 1;
    let mut text = |longest: usize| -> String {
        (0..rng.usize(..=longest))
            .map(|_| rng.choice(b"abcXYZ019 .").map_or(' ', |&byte| byte.into()))
            .collect()
    };
    let (any, title, row, area) = (
        text(2 * cols),
        text(cols - 6),
        text(width),
        text(width * (bottom - y + 1)),
    );
    match rng.u8(..10) {
        0 => ("title", format!("{{{title}}}")),
        1 => ("icon", format!("{x} {y} {}", rng.choice(ICONS).unwrap())),
        2 => ("scroller", format!("{x} {y} {right} {y} h 0 {{{any}}}")),
        // A long marquee at speed 0 shows its gap under LCDd, and its beginning here.
        3 => ("scroller", format!("{x} {y} {right} {y} m 1 {{{row}}}")),
        4 => (
            "scroller",
            format!("{x} {y} {right} {bottom} v 1 {{{area}}}"),
        ),
        // The text driver rounds a bar to whole cells and may add one, so these end inside a cell.
        5 => ("hbar", format!("{x} {y} {}", 5 * width - 2)),
        6 => ("vbar", format!("{x} {y} {}", 8 * rng.usize(1..=y) - 3)),
        7 => (
            "string",
            format!("{} {} {{{any}}}", x * rng.usize(..2), y * rng.usize(..2)),
        ),
        _ => ("string", format!("{x} {y} {{{any}}}")),
    }
}

/// A screen of still widgets, and a frame with a string that fits it: LCDd does not clip there.
fn still_screen(rng: &mut Rng, cols: usize, rows: usize) -> Vec<String> {
    let mut commands = vec!["screen_add s".to_owned()];
    for id in 0..rng.usize(1..6) {
        let (kind, values) = still_widget(rng, cols, rows);
        commands.push(format!("widget_add s {id} {kind}"));
        commands.push(format!("widget_set s {id} {values}"));
    }
    let (left, top) = (rng.usize(1..cols - 2), rng.usize(1..=rows));
    let (width, height) = (cols - left + 1, rows - top + 1);
    commands.extend([
        "widget_add s f frame".into(),
        "widget_add s inner string -in f".into(),
        format!("widget_set s f {left} {top} {cols} {rows} {width} {height} v 0"),
        format!(
            "widget_set s inner {} {} in",
            rng.usize(1..width),
            rng.usize(1..=height)
        ),
    ]);
    commands
}

fn as_the_text_driver_prints(mut picture: Picture) -> Vec<String> {
    for cell in picture.cells.iter_mut().flatten() {
        *cell = match *cell {
            Cell::Char('█') => Cell::Char('#'),
            Cell::Bar {
                grows: Direction::Right,
                ..
            } => Cell::Char('-'),
            Cell::Bar {
                grows: Direction::Up,
                ..
            } => Cell::Char('|'),
            other => other,
        };
    }
    picture.rows()
}

#[test]
#[ignore = "needs Debian's lcdproc package"]
fn still_pictures_agree_on_every_size() {
    for (seed, (cols, rows)) in (0..).zip(SIZES) {
        let mut rng = Rng::with_seed(seed);
        let mut lcdd = Lcdd::start(cols, rows);
        lcdd.ask(&["hello".into()]);
        for _ in 0..12 {
            let commands = still_screen(&mut rng, cols, rows);
            let mut rig = Rig::new(cols, rows);
            let client = rig.client();
            rig.ok(client, commands.join("\n"));
            rig.wait(FRAME);
            let ours = as_the_text_driver_prints(rig.picture());

            lcdd.ask(&[&["screen_del s".into()], &commands[..]].concat());
            assert_eq!(ours, lcdd.await_rows(&ours), "{cols}x{rows}: {commands:#?}");
        }
    }
}
