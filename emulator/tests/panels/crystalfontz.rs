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
