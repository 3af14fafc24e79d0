//! Several panels in one daemon, and panels that are not on a local port.

use std::io::{Read, Write};
use std::net::TcpListener;
use std::time::Duration;

use lcdtty::control::LinkState;
use lcdtty_emulator::Emulator;
use lcdtty_rig::{Client, Rig, Wire, model, open_terminal, rows_of, until};
use nix::sys::termios::{FlowArg, tcflow};

use crate::{LCDTTY, rig};

fn second(rig: &Rig, kind: &str) -> Wire {
    Wire::plug(&rig.path("second"), vec![Emulator::new(model(kind))])
}

#[test]
fn a_mirror_shows_as_much_as_it_can_and_a_stalled_one_delays_nobody() {
    let mut rig =
        rig("lcd4041").with("[server]\nDriver=CFontz\n[CFontz]\nDevice=$DIR/second\nSize=16x2");
    let mirror = second(&rig, "cf632");
    rig.start();
    let mut client = rig.says("wider than the mirror is");
    mirror.shows(&["wider than the m"]);
    tcflow(&mirror.port, FlowArg::TCOOFF).unwrap();
    client.ok("widget_set s w 1 1 onward");
    rig.shows(&["onward"]);
    rig.logs("it takes no more bytes");
    tcflow(&mirror.port, FlowArg::TCOON).unwrap();
    mirror.shows(&["onward"]);
}

#[test]
fn a_panel_with_its_own_link_is_a_display_of_its_own() {
    let port = lcdtty_rig::free_port();
    let mut rig = rig("lcd2041").with(&format!(
        "[server]\nDriver=hall\n[hall]\nFile=jw002\nDevice=$DIR/second\nLink=$DIR/hall\nPort={port}"
    ));
    let hall = second(&rig, "pjrc");
    rig.start();
    rig.write("for the main one");
    rig.tool(&["write", "for the hall", "--display", "hall"]);
    open_terminal(&rig.path("hall"))
        .write_all(b"by its link")
        .unwrap();
    rig.shows(&["for the main one"]);
    hall.shows(&["for the hall", "by its link"]);
    assert!(Client::connect(port).banner.contains("wid 24 hgt 8"));
    assert_eq!(
        rig.refusal(&["show", "--display", "shed"]),
        "lcdtty: there is no display or panel called shed; use MtxOrb, hall or main"
    );
}

#[test]
fn nodes_behind_an_adapter_that_echoes() {
    let node = |address| {
        let mut node = Emulator::new(model("pic"));
        node.memory_mut().address = address;
        node
    };
    let section = |address| {
        format!(
            "[server]\nDriver=n{address}\n[n{address}]\nFile=piclcd\nDevice=$DIR/bus\nAddress={address}\nPoll=0.2"
        )
    };
    let mut rig = Rig::bare(LCDTTY).with(&section(0)).with(&section(5));
    rig.wire = Some(Wire::plug(&rig.path("bus"), vec![node(0), node(5)]));
    rig.wire().far_end().echoes = true;
    rig.start();
    rig.write("both");
    let shown = || {
        rig.wire()
            .far_end()
            .panels
            .iter()
            .map(|node| rows_of(&node.picture()).concat())
            .collect::<Vec<_>>()
    };
    until(shown, |rows| rows == &["both", "both"]);
    until(
        || rig.status().panels[1].identified_by.clone(),
        |how| how.as_deref() == Some("configuration, and its answer"),
    );
    rig.wire().far_end().panels.pop();
    until(
        || {
            rig.status()
                .panels
                .iter()
                .map(|panel| panel.state)
                .collect::<Vec<_>>()
        },
        |states| states == &[LinkState::Connected, LinkState::Silent],
    );
    rig.wire().far_end().panels.push(node(5));
    until(shown, |rows| rows == &["both", "both"]);
}

#[test]
fn a_panel_behind_a_serial_server_is_reconnected() {
    let server = TcpListener::bind("127.0.0.1:0").unwrap();
    let rig = Rig::bare(LCDTTY)
        .with(&format!(
            "[server]\nDriver=CFontz\n[CFontz]\nDevice=tcp://{}",
            server.local_addr().unwrap()
        ))
        .started();
    rig.write("far away");
    for _ in 0..2 {
        let ((mut stream, _), mut panel) =
            (server.accept().unwrap(), Emulator::new(model("cf634")));
        stream
            .set_read_timeout(Some(Duration::from_secs(60)))
            .unwrap();
        while rows_of(&panel.picture()) != ["far away"] {
            let mut byte = [0];
            stream.read_exact(&mut byte).unwrap();
            panel.feed_serial(&byte, Duration::ZERO);
        }
    }
}
