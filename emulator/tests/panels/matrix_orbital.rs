use super::*;

#[test]
fn text_control_characters_and_rom() {
    let panel = panel(
        "lcd4041",
        b"\x0Cone\r\ntwoo\x08\xFEG\x03\x04\\~\xB1\xDF\xE4\xF4\xFD\xFF",
    );
    assert_eq!(rows(&panel), ["one", "two", "", "  ¥→ｱ°µΩ÷█"]);
    assert_eq!(panel.faults(), []);
}

#[test]
fn the_readings_differ_on_when_the_last_cell_scrolls() {
    let bytes = b"\xFEX\xFEC\xFEQtop\xFEG\x08\x02z";
    assert_eq!(rows(&panel("lcd0821", bytes)), ["       z", ""]);
    assert_eq!(
        rows(&panel_read_as(Reading::Second, "lcd0821", bytes)),
        ["top", "       z"]
    );
}

#[test]
fn arguments_of_a_missing_command_are_printed() {
    let panel = panel("lcd4041", b"\xFEX\xFE\x99A");
    assert_eq!(rows(&panel)[0], "A");
    assert!(is_undefined(&panel));
}

#[test]
fn text_straight_after_a_glyph_is_undefined() {
    assert!(is_undefined(&panel("lcd4041", b"\xFEN\x0012345678x")));
}

#[test]
fn bars_are_exact_until_their_slots_change() {
    let mut panel = panel(
        "lcd2021",
        b"\xFEX\xFEh\xFE|\x01\x01\x00\x07\xFE|\x04\x02\x01\x06",
    );
    assert_eq!(rows(&panel), ["##", "  ##"]);
    assert_eq!(look(&panel, 1, 0), Look::Dots([0b11000; 8]));
    assert_eq!(look(&panel, 2, 1), Look::Dots([0b00001; 8]));
    send(&mut panel, b"\xFEv\xFE=\x06\x0A");
    assert_eq!(rows(&panel), ["??   #", "  ?? #"]);
    assert_eq!(look(&panel, 5, 0), Look::Dots([0, 0, 0, 0, 0, 0, 31, 31]));
    assert_eq!(panel.faults(), []);
}

#[test]
fn a_burst_overruns_and_flow_control_warns() {
    let mut panel = panel("lcd4041", b"\xFE:\x10\x04");
    panel.feed(&[b'x'; 100], Duration::from_secs(1));
    assert_eq!(panel.faults(), [Fault::Overrun]);
    assert_eq!(panel.take_replies(), [0xFE; 37]);
    panel.advance(panel.next_change().unwrap());
    assert_eq!(panel.take_replies(), [0xFF]);
    assert_eq!(panel.next_change(), None);
}

#[test]
fn the_serial_number_is_set_once_and_survives() {
    let mut panel = panel("lcd4041", b"\xFE4ab");
    panel.power_cycle();
    send(&mut panel, b"\xFE4cd\xFE5\xFE7");
    assert_eq!(panel.take_replies(), b"abab\x07");
    assert!(matches!(panel.faults(), [Fault::PermanentWrite(_), _]));
}

#[test]
fn the_backlight_timer_runs_out() {
    let mut panel = panel("lcd4041", b"\xFEB\x01");
    assert!(panel.picture().lit);
    panel.advance(Duration::from_secs(61));
    assert!(!panel.picture().lit);
}

#[test]
fn keypad_models_have_keys_and_numbered_outputs() {
    let mut panel = panel("lk204", b"\xFEW\x03");
    assert!(panel.press(2) && !panel.press(25));
    assert_eq!(
        (panel.take_replies(), panel.controls().outputs),
        (b"C".to_vec(), 4)
    );
}

#[test]
fn adafruit_is_silent_and_saves_only_changes() {
    let mut panel = panel("adafruit", b"\xFE7\xFEP\x80\xFEP\x80");
    assert_eq!(panel.take_replies(), []);
    assert_eq!(panel.faults(), [Fault::PermanentWrite("contrast".into())]);
}
