//! The heartbeat, the cursor, the backlight and the outputs.

use lcdproc::{CursorStyle, Settings, Switch};

use crate::rig::{Rig, plain};

fn hearts(heartbeat: Switch, wish: &str) -> String {
    let mut rig = Rig::with(
        Settings {
            heartbeat,
            ..plain()
        },
        8,
        2,
    );
    let client = rig.screen("s");
    rig.build(client, &["w string = 8 1 ."]);
    rig.ok(client, format!("screen_set s -heartbeat {wish}"));
    rig.film(8).concat().replace(' ', "")
}

#[test]
fn heart_beats_once_a_second_in_the_top_right_corner() {
    for wish in ["on", "open", "slash"] {
        assert_eq!(hearts(Switch::Open, wish), "♥♥♥♡♥♡♥♥");
    }
    assert_eq!(hearts(Switch::Open, "off"), "........");
}

#[test]
fn heartbeat_setting_overrules_the_screen() {
    assert_eq!(hearts(Switch::On, "off"), "♥♥♥♡♥♡♥♥");
    assert_eq!(hearts(Switch::Off, "on"), "........");
}

#[test]
fn cursor_has_a_place_and_a_style() {
    let (mut rig, client) = Rig::showing(20, 4, &[]);
    rig.ok(client, "screen_set s -cursor_x 20 -cursor_y 4");
    assert_eq!(
        rig.kinds(client, "screen_set s -cursor_x 21 -cursor_y 0"),
        "huh? huh?"
    );
    let cursors = ["on", "under", "block", "off"].map(|style| {
        rig.ok(client, format!("screen_set s -cursor {style}"));
        rig.picture().cursor
    });
    let at = |style| Some((19, 3, style));
    assert_eq!(
        cursors,
        [
            at(CursorStyle::Default),
            at(CursorStyle::Underline),
            at(CursorStyle::Block),
            None
        ]
    );
}

/// Sixteen frames of the backlight, `#` for on.
fn light(backlight: Switch, commands: &str) -> String {
    let mut rig = Rig::with(
        Settings {
            backlight,
            ..plain()
        },
        8,
        2,
    );
    let client = rig.screen("s");
    rig.ok(client, commands);
    rig.sample(16, |picture| if picture.backlight { "#" } else { "." })
        .concat()
}

#[test]
fn setting_overrules_client_and_client_overrules_screen() {
    let (on, off) = ("#".repeat(16), ".".repeat(16));
    assert_eq!(light(Switch::Open, "screen_set s -backlight open"), on);
    assert_eq!(light(Switch::Open, "screen_set s -backlight off"), off);
    assert_eq!(
        light(Switch::Open, "screen_set s -backlight off\nbacklight on"),
        on
    );
    assert_eq!(light(Switch::Open, "backlight on\nbacklight toggle"), off);
    assert_eq!(light(Switch::On, "backlight off"), on);
    assert_eq!(light(Switch::Off, "backlight on\nbacklight flash"), off);
}

#[test]
fn blink_and_flash_invert_the_backlight_briefly() {
    assert_eq!(
        light(Switch::Open, "backlight on\nbacklight blink"),
        "#############..#"
    );
    assert_eq!(
        light(Switch::Open, "backlight off\nbacklight flash"),
        "......#.......#."
    );
}

#[test]
fn only_the_client_in_front_rules_the_backlight() {
    let (mut rig, _) = Rig::showing(8, 2, &[]);
    let other = rig.client();
    rig.ok(other, "backlight off");
    assert!(rig.picture().backlight);
}

#[test]
fn any_client_sets_the_outputs() {
    let mut rig = Rig::new(8, 2);
    let client = rig.client();
    let outputs = ["on", "0x15", "010", "off"].map(|value| {
        rig.ok(client, format!("output {value}"));
        rig.picture().outputs
    });
    assert_eq!(outputs, [u32::MAX, 21, 8, 0]);
}
