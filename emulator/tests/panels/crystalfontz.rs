use super::*;

#[test]
fn the_manuals_graphs() {
    let mut panel = panel("cf634", &[12, 18, 0, 255, 0, 14, 10, 1]);
    assert_eq!(rows(&panel), ["", "##", "", ""]);
    assert_eq!(look(&panel, 1, 1), Look::Dots([0b111100; 8]));
    send(&mut panel, &[18, 0, 15, 0, 14, 236, 1]);
    assert_eq!(rows(&panel)[1], "           ####");
    assert_eq!(look(&panel, 11, 1), Look::Dots([0, 0, 0, 0, 3, 3, 3, 3]));
    assert_eq!(panel.faults(), []);
}

#[test]
fn the_manuals_glyphs_change_cells_already_drawn() {
    let panel = panel(
        "cf632",
        &[12, 1, 128, 129, 25, 1, 28, 54, 32, 1, 3, 51, 51, 51],
    );
    assert_eq!(rows(&panel), ["?#", ""]);
    assert_eq!(
        look(&panel, 1, 0),
        Look::Dots([28, 54, 32, 1, 3, 51, 51, 51])
    );
}

#[test]
fn the_manuals_eight_glyph_logo() {
    const LOGO: [[u8; 8]; 8] = [
        [0, 0, 1, 3, 0, 31, 31, 31],
        [28, 54, 32, 1, 3, 51, 51, 51],
        [14, 27, 49, 32, 32, 47, 32, 47],
        [0, 0, 32, 48, 0, 62, 0, 62],
        [31, 31, 31, 0, 3, 1, 0, 0],
        [51, 51, 51, 3, 1, 32, 54, 28],
        [47, 32, 47, 32, 32, 49, 27, 14],
        [62, 0, 62, 0, 48, 32, 0, 0],
    ];
    let mut panel = panel(
        "cf632",
        &[12, 1, 128, 129, 130, 131, 17, 0, 1, 132, 133, 134, 135],
    );
    for (slot, dots) in (0..).zip(LOGO) {
        send(&mut panel, &[25, slot]);
        send(&mut panel, &dots);
    }
    assert_eq!(rows(&panel), ["####", "####"]);
    for (slot, dots) in LOGO.into_iter().enumerate() {
        assert_eq!(look(&panel, slot % 4, slot / 4), Look::Dots(dots));
    }
    assert_eq!(panel.faults(), []);
}

#[test]
fn the_manuals_large_numbers() {
    let bytes = b"\x04\x0C\x1C\x010\x1C\x051\x1C\x092\x1C\x0D3\x1C\x114";
    assert_eq!(
        rows(&panel("cf634", bytes)),
        [
            " ###   # ### ### # #",
            " # #   # ### ### ###",
            " # #   # ### ### ###",
            " ###   # ### ###   #"
        ]
    );
    assert_eq!(rows(&panel("cf632", bytes)), ["", ""]);
}

#[test]
fn the_marquee_brings_in_the_hidden_characters() {
    let mut panel = panel(
        "cf634",
        b"\x0C\x11\x00\x01Scrolling Marquee\x15\x00C\x15\x01r\x16\x01\x06",
    );
    for _ in 0..2 {
        panel.advance(panel.next_change().unwrap());
    }
    assert_eq!(rows(&panel)[1], "rolling Marquee   Cr");
    assert_eq!(panel.controls().marquee_rows, [1]);
}

#[test]
fn the_last_cell_scrolls_unless_wrap_is_off() {
    assert_eq!(
        rows(&panel("cf632", b"\x0C\x17\x11\x0F\x01ab")),
        ["               a", "b"]
    );
    assert_eq!(
        rows(&panel("cf632", b"\x0C\x18\x11\x0F\x01ab")),
        ["", "               a"]
    );
}

#[test]
fn firmware_two_is_not_ascii() {
    let panel = panel(
        "cf634-v2",
        b"\x0C[Disc]\xFA\xFC\xA2\x1E\x01\x1F\x1E\x01\x80\xBE",
    );
    assert_eq!(rows(&panel)[0], "ÄDiscÑ[]$█°ß");
}

#[test]
fn a_reboot_restores_the_splash_screen() {
    let panel = panel("cf632", b"\x0C\x02\x1A\x1A");
    assert_eq!(rows(&panel), ["Crystalfontz 632", "v0.7 9600 baud"]);
    assert_eq!(panel.controls().reboots, 1);
}

#[test]
fn the_manuals_levels_and_cursor_position() {
    let panel = panel("cf632", &[12, 14, 50, 15, 60, 17, 10, 1, b'x']);
    assert_eq!(rows(&panel), ["", "          x"]);
    let controls = panel.controls();
    assert_eq!(
        (controls.backlight, controls.contrast),
        (Some(50), Some(60))
    );
    assert_eq!(panel.faults(), []);
}

#[test]
fn the_manuals_wide_numbers() {
    let panel = panel("cf634", b"\x04\x0C\x1D\x000\x1D\x051\x1D\x0A2\x1D\x0F3");
    assert_eq!(
        rows(&panel),
        [
            "####    # #### ####",
            "#  #    # #### ####",
            "#  #    # #### ####",
            "####    # #### ####"
        ]
    );
    assert_eq!(panel.faults(), []);
}

#[test]
fn the_readings_differ_on_a_speed_after_marquee_off() {
    let bytes = b"\x0Cold\x16\xFF\x0C";
    assert_eq!(rows(&panel("cf632", bytes)), ["old", ""]);
    assert_eq!(
        rows(&panel_read_as(Reading::Second, "cf632", bytes)),
        ["", ""]
    );
}

#[test]
fn the_marquee_repeats_in_the_manuals_time() {
    let mut panel = panel("cf634", b"\x0Cmarquee\x16\x00\x02");
    let start = panel.wire_free_at();
    panel.advance(start + Duration::from_secs(15));
    assert_eq!(rows(&panel)[0], "");
    panel.advance(start + Duration::from_secs(30));
    assert_eq!(rows(&panel)[0], "marquee");
}

#[test]
fn backspace_wraps_and_arrows_do_not() {
    let panel = panel("cf632", b"\x0C\x18\x1B[A\x1B[Dab\x1B[D\x0B\x1B[Bc\x01\x08z");
    assert_eq!(rows(&panel), ["a", " c             z"]);
}

#[test]
fn a_line_feed_on_the_bottom_row_follows_the_scroll_mode() {
    assert_eq!(rows(&panel("cf632", b"\x0Ca\nb\nc")), [" b", "  c"]);
    assert_eq!(rows(&panel("cf632", b"\x0C\x14a\nb\nc")), ["a c", " b"]);
}

#[test]
fn hiding_the_display_keeps_its_text() {
    assert_eq!(rows(&panel("cf632", b"\x0Ca\x02b")), ["", ""]);
    assert_eq!(rows(&panel("cf632", b"\x0Ca\x02b\x03")), ["ab", ""]);
}

#[test]
fn unused_codes_and_bad_arguments_are_undefined() {
    let commands: [&[u8]; 9] = [
        &[9],
        &[16],
        &[14, 101],
        &[17, 20, 0],
        &[18, 0, 255, 5, 4, 0, 0],
        &[21, 20, b'x'],
        &[26, 0],
        &[28, 18, b'0'],
        &[30, 2, 31],
    ];
    for bytes in commands {
        assert!(is_undefined(&panel("cf634", bytes)), "{bytes:?}");
    }
}

#[test]
fn firmware_two_has_longer_commands_and_an_eeprom() {
    let panel = panel("cf634-v2", b"\x0C\x16\xFFab\x1C\x00\x001\x09\x05");
    assert_eq!(rows(&panel), ["  #"; 4]);
    assert_eq!(
        panel.faults(),
        [Fault::PermanentWrite("boot screen".into())]
    );
}

#[test]
fn text_straight_after_a_reboot_overruns() {
    let mut panel = panel("cf634-v2", b"\x1A\x1A");
    send(&mut panel, &[b'x'; 80]);
    assert_eq!(panel.faults(), [Fault::Overrun]);
}
