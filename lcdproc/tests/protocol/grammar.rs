//! Random commands, most of them well-formed. Ids come from small pools, so that they meet.

use fastrand::Rng;

/// A word in capitals stands for one of the choices of the rule with that name.
#[rustfmt::skip]
const RULES: &[(&str, &[&str])] = &[
    ("COMMAND", &["GENERAL", "KEYS", "SCREENS", "SCREENS", "WIDGETS", "WIDGETS", "WIDGETS", "MENUS", "MENUS"]),
    ("GENERAL", &[
        "hello", "info", "test_func TEXT", "sleep NUMBER", "frobnicate", "client_set -name TEXT",
        "client_set name TEXT", "backlight LIGHT", "output on", "output off", "output NUMBER",
    ]),
    ("KEYS", &[
        "client_add_key KEY", "client_add_key -shared KEY KEY", "client_add_key -exclusively KEY",
        "client_del_key KEY", "client_del_key KEY KEY", "key_add SCREEN KEY KEY", "key_del SCREEN KEY",
    ]),
    ("SCREENS", &[
        "screen_add SCREEN", "screen_add SCREEN", "screen_del t", "screen_set SCREEN ATTRIBUTE",
        "screen_set SCREEN ATTRIBUTE ATTRIBUTE",
    ]),
    ("ATTRIBUTE", &[
        "-name TEXT", "-priority CLASS", "priority NUMBER", "-wid NUMBER", "hgt NUMBER",
        "-duration NUMBER", "-timeout 9999", "-heartbeat LIGHT", "-backlight LIGHT",
        "-cursor CURSOR", "-cursor_x NUMBER", "cursor_y NUMBER", "-colour red",
    ]),
    ("WIDGETS", &[
        "widget_add SCREEN NEW", "widget_add SCREEN NEW", "widget_add SCREEN NEW -in FRAME",
        "widget_del SCREEN WIDGET", "widget_set SCREEN VALUES", "widget_set SCREEN VALUES",
        "widget_set SCREEN VALUES",
    ]),
    ("NEW", &[
        "w string", "t title", "h hbar", "v vbar", "p pbar", "i icon", "m scroller", "n num",
        "f frame", "g frame", "x sprite",
    ]),
    ("VALUES", &[
        "w NUMBER NUMBER TEXT", "t TEXT", "h NUMBER NUMBER NUMBER", "v NUMBER NUMBER NUMBER",
        "p NUMBER NUMBER NUMBER NUMBER", "p NUMBER NUMBER NUMBER NUMBER TEXT TEXT",
        "i NUMBER NUMBER ICON", "n NUMBER NUMBER", "m AREA DIRECTION NUMBER TEXT",
        "FRAME AREA NUMBER NUMBER DIRECTION NUMBER",
    ]),
    ("MENUS", &[
        "menu_add_item MENU NEWITEM", "menu_add_item MENU NEWITEM TEXT",
        "menu_add_item MENU NEWITEM TEXT OPTION", "menu_del_item MENU ITEM",
        "menu_set_item MENU ITEM OPTION", "menu_set_item {} ITEM OPTION OPTION",
        "menu_goto MENU", "menu_goto ITEM ITEM", "menu_set_main MENU",
    ]),
    ("NEWITEM", &[
        "sub menu", "act action", "box checkbox", "ring ring", "slide slider", "int numeric",
        "word alpha", "addr ip", "odd dial",
    ]),
    ("OPTION", &[
        "-text TEXT", "-is_hidden FLAG", "-prev LINK", "-next LINK", "-menu_result quit",
        "-value NUMBER", "-value on", "-allow_gray FLAG", "-strings a\\tb", "-minvalue NUMBER",
        "-maxvalue NUMBER", "-stepsize NUMBER", "-mintext TEXT", "-maxtext TEXT", "-minlength 2",
        "-maxlength 8", "-password_char *", "-allow_caps FLAG", "-allow_noncaps FLAG",
        "-allow_numbers FLAG", "-allowed_extra TEXT", "-v6 FLAG",
    ]),
    ("SCREEN", &["s", "s", "s", "t"]),
    ("FRAME", &["f", "g"]),
    ("WIDGET", &["w", "t", "h", "v", "p", "i", "m", "n", "FRAME"]),
    ("MENU", &["{}", "\"\"", "sub"]),
    ("ITEM", &["sub", "act", "box", "ring", "slide", "int", "word", "addr"]),
    ("LINK", &["ITEM", "_close_", "_quit_", "_none_"]),
    ("KEY", &["Up", "Enter", "A", "F1"]),
    ("CLASS", &["hidden", "background", "info", "foreground", "alert", "input"]),
    ("LIGHT", &["on", "off", "open", "toggle", "blink", "flash"]),
    ("CURSOR", &["on", "off", "under", "block"]),
    ("ICON", &["BLOCK_FILLED", "HEART_OPEN", "ARROW_UP", "STOP", "play", "TEAPOT"]),
    ("DIRECTION", &["h", "v", "m"]),
    ("AREA", &["1 1 20 4", "2 2 6 3", "NUMBER NUMBER NUMBER NUMBER"]),
    ("FLAG", &["true", "false"]),
    ("NUMBER", &["0", "1", "1", "2", "2", "3", "4", "7", "10", "20", "64", "500", "-1", "\"3\""]),
    ("TEXT", &["x", "{}", "\"two words\"", "{a text that is longer than a row}", "a\\\"b", "für"]),
    ("STRAY", &["junk", "-junk", "{}", "12.7", "0x10", "-3", "70000", "TEXT"]),
];

fn expand<'a>(rng: &mut Rng, pattern: &'a str, words: &mut Vec<&'a str>) {
    for word in pattern.split(' ') {
        match RULES.iter().find(|(name, _)| *name == word) {
            Some((_, choices)) => match choices[rng.usize(..choices.len())] {
                quoted if quoted.starts_with(['{', '"']) => words.push(quoted),
                choice => expand(rng, choice, words),
            },
            None => words.push(word),
        }
    }
}

/// The words of a command. One in four has lost a word, gained one, or had one replaced.
pub fn command(rng: &mut Rng) -> Vec<&'static str> {
    let mut words = Vec::new();
    expand(rng, "COMMAND", &mut words);
    match rng.u8(..12) {
        0 => words.truncate(rng.usize(1..=words.len())),
        1 => expand(rng, "STRAY", &mut words),
        2 if words.len() > 1 => {
            let at = rng.usize(1..words.len());
            expand(rng, "STRAY", &mut words);
            words.swap_remove(at);
        }
        _ => {}
    }
    words
}
