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
