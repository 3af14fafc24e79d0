//! Each limit admits what it states, refuses one more by name, and frees what is deleted.

use lcdproc::{ClientId, limits};

use crate::rig::{FRAME, Rig};

#[track_caller]
fn assert_limit(
    rig: &mut Rig,
    client: ClientId,
    things: &str,
    limit: usize,
    command: impl Fn(usize) -> String,
) {
    for number in 0..limit {
        rig.ok(client, command(number));
    }
    let refusal = format!("huh? Too many {things}: the limit is {limit}");
    assert_eq!(rig.ask(client, command(limit))[0], refusal);
}

#[test]
fn clients() {
    let mut rig = Rig::new(20, 4);
    let clients: Vec<ClientId> = (0..limits::CLIENTS).map(|_| rig.client()).collect();
    let refusal = rig.server.connect(rig.now).unwrap_err();
    assert_eq!(
        refusal.to_string(),
        "huh? Too many clients: the limit is 512"
    );
    rig.server.disconnect(clients[0], rig.now);
    assert!(!clients.contains(&rig.client()));
}

#[test]
fn screens() {
    let mut rig = Rig::new(20, 4);
    let client = rig.client();
    assert_limit(&mut rig, client, "screens", limits::SCREENS, |n| {
        format!("screen_add {n}")
    });
    rig.ok(client, "screen_del 0\nscreen_add new");
}

#[test]
fn widgets_over_all_screens() {
    let mut rig = Rig::new(20, 4);
    let client = rig.screen("0");
    rig.ok(client, "screen_add 1");
    assert_limit(&mut rig, client, "widgets", limits::WIDGETS, |n| {
        format!("widget_add {} {n} string", n % 2)
    });
    rig.ok(
        client,
        "widget_del 0 0\nwidget_add 0 a string\nscreen_del 1\nwidget_add 0 b string",
    );
}

#[test]
fn menu_items() {
    let mut rig = Rig::new(20, 4);
    let client = rig.client();
    rig.ok(client, "client_set -name n");
    assert_limit(&mut rig, client, "menu items", limits::MENU_ITEMS, |n| {
        format!("menu_add_item {{}} {n} action")
    });
    rig.ok(client, "menu_del_item {} 0\nmenu_add_item {} new action");
}

#[test]
fn keys() {
    let (mut rig, client) = Rig::showing(20, 4, &[]);
    assert_limit(&mut rig, client, "keys", limits::KEYS, |n| {
        format!("client_add_key {n}")
    });
    rig.ok(client, "client_del_key 0\nclient_add_key new");
}

#[test]
fn nesting() {
    let (mut rig, client) = Rig::showing(20, 4, &[]);
    rig.ok(
        client,
        "widget_add s 0 frame\nclient_set -name n\nmenu_add_item {} 0 menu",
    );
    assert_limit(&mut rig, client, "nested frames", limits::NESTING, |n| {
        format!("widget_add s {} frame -in {n}", n + 1)
    });
    assert_limit(&mut rig, client, "nested menus", limits::NESTING, |n| {
        format!("menu_add_item {n} {} menu", n + 1)
    });
}

#[test]
fn text() {
    let (mut rig, client) = Rig::showing(20, 4, &[]);
    let text = "x".repeat(60_000);
    let command = |n| format!("widget_add s {n} string\nwidget_set s {n} 1 1 {text}");
    let fitting = limits::TEXT / text.len();
    for number in 0..fitting {
        rig.ok(client, command(number));
    }
    assert_eq!(
        rig.ask(client, command(fitting)),
        [
            "success",
            "huh? Too many bytes of text: the limit is 4194304"
        ]
    );
    rig.ok(client, "widget_set s 0 1 1 short");
    rig.ok(client, command(fitting));
}

#[test]
fn text_of_many_different_characters_counts_all_its_bytes() {
    let (mut rig, client) = Rig::showing(20, 4, &[]);
    let text: String = ('一'..).take(129).chain(['x'; 59_871]).collect();
    let command = |n| format!("widget_add s {n} string\nwidget_set s {n} 1 1 {text}");
    let taken = (0..70).filter(|&n| rig.kinds(client, command(n)) == "success success");
    assert_eq!(taken.count(), limits::TEXT / (4 * 60_000));
}

#[test]
fn long_line_is_refused_once_and_the_next_is_served() {
    let mut rig = Rig::new(20, 4);
    let client = rig.client();
    let padded = |length: usize| format!("noop{}", " ".repeat(length - 4));
    assert_eq!(rig.kinds(client, padded(limits::LINE_BYTES)), "noop");
    assert_eq!(rig.kinds(client, padded(limits::LINE_BYTES + 1)), "huh?");
    for _ in 0..100 {
        rig.server.handle_input(client, &[b'x'; 10_000], rig.now);
    }
    assert_eq!(
        rig.ask(client, "\nnoop"),
        [
            "huh? Too many bytes in a line: the limit is 65536",
            "noop complete"
        ]
    );
}

#[test]
fn client_that_never_reads_is_served_and_loses_only_old_successes() {
    let mut rig = Rig::new(20, 4);
    let client = rig.screen("s");
    rig.send(client, "widget_add s w string\nnoop");
    for number in 0..50_000 {
        rig.send(client, format!("widget_set s w 1 1 {number}"));
    }
    assert_eq!(rig.rows(), ["49999"]);
    let lines = rig.read(client);
    assert_eq!(lines[..2], ["listen s", "noop complete"]);
    assert!(lines[2..].iter().all(|line| line == "success"));
    let bytes: usize = lines.iter().map(|line| line.len() + 1).sum();
    assert!((limits::UNSENT_BYTES - 8..=limits::UNSENT_BYTES).contains(&bytes));
}

#[test]
fn backlog_of_refusals_spares_events_and_a_half_written_line() {
    let mut rig = Rig::new(20, 4);
    let client = rig.client();
    rig.send(client, "screen_add s");
    assert_eq!(rig.server.output(client), b"success\n");
    rig.server.consume(client, 3, rig.now);
    rig.wait(FRAME);
    rig.send(client, "screen_set\n".repeat(20_000));
    let lines = rig.read(client);
    assert_eq!(lines[..2], ["cess", "listen s"]);
    assert!(lines[2..].concat().len() < limits::UNSENT_BYTES);
}

/// Any of these would take hours if its cost grew with the number.
#[test]
fn extreme_numbers_in_any_argument_are_answered_and_drawn() {
    const EXTREMES: [&str; 8] = [
        "0",
        "-1",
        "2147483647",
        "-2147483648",
        "4294967295",
        "4294967296",
        "99999999999999999999",
        "-99999999999999999999",
    ];
    let widgets = [
        "f frame = 1 1 9 2 20 9 v 1",
        "a string = 1 1 a",
        "b hbar = 1 1 9",
        "c vbar -in f = 1 2 9",
        "p pbar = 1 1 9 500",
        "i icon = 1 1 FF",
        "n num = 1 1",
        "m scroller = 1 1 3 1 h 1 abcdef",
        "t title -in f = {a title that is too long}",
    ];
    let commands = [
        "widget_set s a 1 1 a",
        "widget_set s b 1 1 9",
        "widget_set s c 1 2 9",
        "widget_set s p 1 1 9 500",
        "widget_set s i 1 1 FF",
        "widget_set s n 1 1",
        "widget_set s m 1 1 3 1 h 1 abcdef",
        "widget_set s m 1 1 3 2 v 1 abcdefgh",
        "widget_set s m 1 1 3 1 m 1 abcdef",
        "widget_set s f 1 1 9 2 20 9 v 1",
        "widget_set s f 1 1 9 2 20 9 h 1",
        "screen_set s wid 9 hgt 9 duration 9 cursor on cursor_x 1 cursor_y 1",
        "screen_set s priority 9 timeout 9",
        "output 1",
        "sleep 1",
        "menu_add_item {} x slider X -value 1 -minvalue 1 -maxvalue 1 -stepsize 1",
    ];
    for command in commands {
        let words: Vec<&str> = command.split(' ').collect();
        let numbers: Vec<usize> = (0..words.len())
            .filter(|&at| words[at].parse::<u8>().is_ok())
            .collect();
        for chosen in 1..1 << numbers.len() {
            for extreme in EXTREMES {
                let mut words = words.clone();
                for (bit, &at) in numbers.iter().enumerate() {
                    if chosen >> bit & 1 == 1 {
                        words[at] = extreme;
                    }
                }
                let (mut rig, client) = Rig::showing(20, 4, &widgets);
                rig.ok(client, "client_set -name n");
                assert!(!rig.ask(client, words.join(" ")).is_empty());
                if command.starts_with("menu") {
                    rig.ok(client, "menu_goto x");
                }
                for _ in 0..2 {
                    assert!(rig.render().1.is_none_or(|due| due > rig.now), "{words:?}");
                    rig.wait(3 * FRAME);
                }
            }
        }
    }
}
