//! From a client's bytes to cells.

use lcdproc::{Cell, Charset, Settings};

use crate::picture::Picture;
use crate::rig::{FRAME, Rig, plain};

fn picture(charset: Charset, text: &[u8]) -> Picture {
    let mut rig = Rig::with(Settings { charset, ..plain() }, 20, 4);
    let client = rig.screen("s");
    rig.ok(
        client,
        [b"widget_add s w string\nwidget_set s w 1 1 {", text, b"}"].concat(),
    );
    rig.picture()
}

#[test]
fn each_charset_reads_its_own_bytes() {
    let cases: [(Charset, &[u8], &str); 9] = [
        (Charset::Auto, "21°C für Мир".as_bytes(), "21°C für Мир"),
        (Charset::Auto, b"21\xb0C f\xfcr \xff", "21°C für █"),
        (Charset::Auto, "Cafe\u{301}\u{200b}!".as_bytes(), "Café!"),
        (Charset::Auto, b"a\x1b[2J\\n\\tb", "a [2J  b"),
        (Charset::Latin1, b"\xc3\xbc", "Ã¼"),
        (Charset::Latin9, b"5\xa4", "5€"),
        (Charset::Iso8859_5, b"\xbc\xd8\xe0", "Мир"),
        (Charset::Koi8R, b"\xed\xc9\xd2", "Мир"),
        (Charset::Cp1251, b"\xcc\xe8\xf0", "Мир"),
    ];
    for (charset, bytes, expected) in cases {
        assert_eq!(picture(charset, bytes).rows(), [expected]);
    }
}

#[test]
fn raw_bytes_are_rom_codes() {
    assert_eq!(
        picture(Charset::Raw, b"A\x01\xfe").cells[0][..3],
        [b'A', 1, 0xfe].map(Cell::Rom)
    );
}

#[test]
fn names_and_ids_are_inert_in_summaries_and_events() {
    let mut rig = Rig::new(20, 4);
    let client = rig.client();
    rig.ok(client, "client_set -name a\x1bb\nscreen_add x\\nsuccess");
    rig.wait(FRAME);
    assert_eq!(rig.read(client), ["listen x?success"]);
    let summary = &rig.server.summary()[0];
    assert_eq!(
        [&summary.name, &summary.screens[0].id],
        ["a b", "x success"]
    );
}
