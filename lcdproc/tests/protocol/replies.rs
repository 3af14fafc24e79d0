//! The number and kind of replies to each command, and how a stream is cut into commands.

use crate::rig::{BLANK, FRAME, Rig};

const BANNER: &str = "connect LCDproc 0.5.9 protocol 0.3 lcd wid 20 hgt 4 cellwid 5 cellhgt 8";

/// Each line of `script` reads `<command> => <the first word of each reply>`.
#[track_caller]
fn converse(script: &str) {
    let mut rig = Rig::new(20, 4);
    let client = rig.client();
    for line in script.trim().lines() {
        let (command, kinds) = line.split_once(" => ").unwrap();
        assert_eq!(rig.kinds(client, command), kinds, "{command}");
    }
}

#[test]
fn only_hello_opens_a_session_and_it_may_be_repeated() {
    let mut rig = Rig::new(20, 4);
    let client = rig.server.connect(rig.now).unwrap();
    assert_eq!(rig.kinds(client, "screen_add s"), "huh?");
    assert_eq!(
        rig.ask(client, "hello\nscreen_add s\nhello\nscreen_del s"),
        [BANNER, "success", BANNER, "success"]
    );
}

#[test]
fn lf_cr_and_nul_end_commands_wherever_the_stream_is_split() {
    let stream = b"noop\r\n\nscreen_add {a b}\0screen_del \"a b\"  \r";
    for size in 1..=stream.len() {
        let mut rig = Rig::new(20, 4);
        let client = rig.client();
        for piece in stream.chunks(size) {
            rig.server.handle_input(client, piece, rig.now);
        }
        assert_eq!(rig.read(client), ["noop complete", "success", "success"]);
    }
}

#[test]
fn bye_has_no_reply_and_ends_the_session() {
    let (mut rig, client) = Rig::showing(20, 4, &["w string = 1 1 text"]);
    rig.send(client, "noop\nbye\nnoop");
    rig.wait(FRAME);
    assert_eq!(rig.read(client), ["noop complete"]);
    assert!(rig.server.is_closing(client));
    assert_eq!(rig.rows(), BLANK);
}

#[test]
fn http_request_closes_the_connection() {
    let mut rig = Rig::new(20, 4);
    let client = rig.server.connect(rig.now).unwrap();
    assert_eq!(
        rig.ask(client, "POST / HTTP/1.1\r\n\r\nhello\nscreen_add s"),
        BLANK
    );
    assert_eq!(rig.server.poll_ready(), Some(client));
    assert!(rig.server.is_closing(client));
}

#[test]
fn info_is_one_line() {
    let mut rig = Rig::new(20, 4);
    let client = rig.client();
    rig.server.set_info("lcdtty\non a panel".into());
    assert_eq!(rig.ask(client, "info"), ["lcdtty on a panel"]);
}

#[test]
fn general_commands() {
    converse(
        "hello there => huh? connect
        frobnicate => huh?
        noop {open => huh?
        test_func a => test_func_func: test_func_func:
        sleep 1 => sleeping huh?
        sleep soon => huh?
        client_set name {two words} => success
        client_set -name => huh?
        backlight dim => success
        backlight => huh?
        output maybe => huh?",
    );
}

#[test]
fn screen_set_replies_once_for_each_option() {
    converse(
        "screen_add s => success
        screen_add s => huh?
        screen_set s => huh?
        screen_set gone -name x => huh?
        screen_set s -name x priority 64 -duration 16 => success success success
        screen_set s -priority sometimes -heartbeat slash => huh? success
        screen_set s -colour red => huh? huh?
        screen_set s -wid 0 -cursor_x 4 => success success
        screen_set s -wid 20 -hgt => success huh?
        screen_del s => success
        screen_del s => huh?",
    );
}

#[test]
fn widget_commands() {
    converse(
        "screen_add s => success
        widget_add s w string => success
        widget_add s w string => success
        widget_add s x sprite => huh?
        widget_add s x string -in nowhere => huh?
        widget_add s x string -in w => huh?
        widget_set s w {1} \"2\" {} => success
        widget_set s w 1 2 two words => huh?
        widget_set s w -1 2 text => huh?
        widget_set s gone 1 1 text => huh?
        widget_add s i icon => success
        widget_set s i 1 1 TEAPOT => huh?
        widget_add s m scroller => success
        widget_set s m 1 1 9 1 z 1 text => huh?
        widget_del s w => success
        widget_del s w => huh?",
    );
}

#[test]
fn menu_commands() {
    converse(
        "menu_add_item {} go action => huh?
        client_set -name demo => success
        menu_add_item {} sub menu More => success
        menu_add_item sub go action Go -next _quit_ => success
        menu_add_item {} go action => huh?
        menu_add_item go inner action => huh?
        menu_add_item {} odd dial => huh?
        menu_add_item {} level slider Level -value 3 -maxvalue 9 => success
        menu_set_item {} level -value 4 => success
        menu_set_item {} level -value much => huh? success
        menu_add_item {} again numeric N -next again => success
        menu_goto {} nowhere => huh? success
        menu_goto sub => success
        menu_goto nowhere => huh?
        menu_set_main {} => success
        menu_del_item {} sub => success
        menu_del_item {} go => huh?",
    );
}

#[test]
fn exclusive_key_is_refused_to_others_until_its_holder_leaves() {
    let mut rig = Rig::new(20, 4);
    let (first, second) = (rig.client(), rig.client());
    rig.ok(
        first,
        "client_add_key -exclusively F1\nclient_add_key -shared Up",
    );
    rig.ok(second, "client_add_key Up");
    assert!(rig.kinds(second, "client_add_key F1").starts_with("huh?"));
    assert!(
        rig.kinds(second, "client_add_key -exclusively Up")
            .starts_with("huh?")
    );
    rig.server.disconnect(first, rig.now);
    rig.ok(second, "client_add_key -exclusively F1");
}
