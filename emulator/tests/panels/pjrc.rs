use super::*;

#[test]
fn the_manuals_capital_r() {
    let dots = Look::Dots([0x1E, 0x19, 0x19, 0x19, 0x1E, 0x1A, 0x19, 0x19]);
    for reading in READINGS {
        let panel = panel_read_as(reading, "pjrc", b"\\@ 0R\\D52 >999>:99\\B#!R");
        assert_eq!(look(&panel, 3, 1), dots);
        assert_eq!(look(&panel, 0, 0) == dots, reading == Reading::Second);
        assert_eq!(panel.faults(), []);
    }
}

#[test]
fn ff_and_the_next_byte_vanish_inside_a_command() {
    assert_eq!(
        rows(&panel("pjrc", b"\\@ 0\\B\xFFx\" \\\\\\]hidden\\[!"))[0],
        "  \\!"
    );
}

#[test]
fn buffered_writes_wait_for_a_redraw() {
    let mut panel = panel("pjrc", b"\\@ 0\\I:one\r\ntwo\\I9");
    assert_eq!(rows(&panel)[..2], ["", ""]);
    send(&mut panel, b"\\I1");
    assert_eq!(rows(&panel)[..2], ["", "two"]);
}

#[test]
fn version_zero_lacks_buffering() {
    let mut panel = panel("pjrc-v0", b"\\E\\I:");
    assert_eq!(panel.take_replies(), b"\xFF\xC2");
    assert!(is_undefined(&panel));
}

#[test]
fn a_marquee_owns_its_row() {
    let mut panel = panel("pjrc", b"\\@ 0\\K3 1news\\K2 1lost");
    assert_eq!(rows(&panel)[0], "news");
    panel.advance(panel.next_change().unwrap());
    assert_eq!(rows(&panel)[0], "ews                    n");
}

#[test]
fn buttons_and_pins_answer_with_ff_before_each_byte() {
    let mut panel = panel("pjrc", b"\\H0A           \\H@            ");
    assert!(panel.press(0) && !panel.press(12));
    assert_eq!(panel.take_replies(), b"\xFF\r\xFF\n\xFFA\xFF\r\xFF\n");
    panel.set_pin(7, true);
    send(&mut panel, b"\\J50");
    assert_eq!(
        panel.take_replies(),
        b"\xFFI\xFFO\xFFR\xFFE\xFFA\xFFD\xFF1\xFF1"
    );
}

#[test]
fn version_zero_by_its_own_page_buffers_and_does_not_answer() {
    let mut panel = panel_read_as(Reading::Second, "pjrc-v0", b"\\E\\@ 0old\\I:\\L ");
    assert_eq!(rows(&panel)[0], "old");
    send(&mut panel, b"\\I8");
    assert_eq!(rows(&panel)[0], "");
    assert_eq!(panel.take_replies(), []);
    assert_eq!(panel.faults(), []);
}

#[test]
fn version_one_names_itself() {
    assert_eq!(panel("pjrc", b"\\E").take_replies(), b"\xFF\xC3VERSION1");
}

#[test]
fn the_four_modes_at_the_last_cell() {
    let edge = format!("{:>24}", "a");
    for (mode, top, above_last, last) in [
        (0, "", "", &*edge),
        (1, "b", "", &edge),
        (2, "", "", &edge),
        (3, "", &edge, "b"),
    ] {
        let rows = rows(&panel("pjrc", format!("\\@ 0\\A{mode}\\B7'ab").as_bytes()));
        assert_eq!(
            [&rows[0], &rows[6], &rows[7]],
            [top, above_last, last],
            "mode {mode}"
        );
    }
}

#[test]
fn relative_moves_and_control_codes() {
    let panel = panel("pjrc", b"\\@ 0\\FC\\Fba\\F\"\\Fqb\x01\tc\x15d\x1B[B\x08e");
    assert_eq!(rows(&panel)[..3], ["    c d", "  b   e", "   a"]);
    assert_eq!(panel.faults(), []);
}

#[test]
fn escaped_codes_reach_the_glyphs_of_the_current_font() {
    let panel = panel(
        "pjrc",
        b"\\D01(!!!!!!!!\\D7F(\"\"\"\"\"\"\"\"\\D80($$$$$$$$\\@(0\\!\\_\\`A\\C A",
    );
    assert_eq!(rows(&panel)[0], "###?A");
    assert_eq!(
        [0, 1, 2].map(|col| look(&panel, col, 0)),
        [1, 2, 4].map(|line| Look::Dots([line; 8]))
    );
}

#[test]
fn reserved_commands_swallow_their_arguments() {
    let panel = panel("pjrc", b"\\@ 0\\X12345678a");
    assert_eq!(rows(&panel)[0], "a");
    assert!(is_undefined(&panel));
}

#[test]
fn a_held_button_sends_its_repeat_message() {
    let mut panel = panel("pjrc", b"\\H0p           \\H@u           \\HPr           ");
    panel.hold(0, 2);
    let mut letters = panel.take_replies();
    letters.retain(u8::is_ascii_alphabetic);
    assert_eq!(letters, b"prru");
}
