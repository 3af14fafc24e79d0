//! Unmodified LCDproc clients.

use std::process::{Command, Stdio};

use lcdtty_rig::{KINDS, Process, Rig, installed, until};

use crate::rig;

/// The `lcdproc` client with just one screen.
fn lcdproc(rig: &Rig, screen: &str) -> Process {
    let others = ["CPU", "Iface", "Memory", "Load", "TimeDate", "About"]
        .into_iter()
        .filter(|other| *other != screen);
    let config: String = others
        .map(|other| format!("[{other}]\nActive=false\n"))
        .collect();
    std::fs::write(
        rig.path("client.conf"),
        format!("{config}[{screen}]\nActive=true\nInterface0=lo\n"),
    )
    .unwrap();
    let mut command = Command::new(installed("lcdproc"));
    command
        .args(["-f", "-s", "127.0.0.1", "-p", &rig.port.to_string(), "-c"])
        .arg(rig.path("client.conf"));
    Process::start(command.stderr(Stdio::null()))
}

fn has_clock(rows: &[String]) -> bool {
    let shape = |row: &String| row.replace(|c: char| c.is_ascii_digit(), "0");
    rows.iter().any(|row| shape(row).contains("00:00:00"))
}

#[test]
#[ignore = "needs Debian's lcdproc package"]
fn lcdproc_shows_its_uptime_on_every_panel() {
    for kind in KINDS {
        let rig = rig(kind).started();
        let _client = lcdproc(&rig, "Uptime");
        until(|| rig.wire().rows(), |rows| has_clock(rows));
        assert_eq!(rig.wire().panel().faults(), [], "{kind}");
    }
}

#[test]
#[ignore = "needs Debian's lcdproc package"]
fn every_screen_of_lcdproc_reaches_the_glass() {
    let screens = [
        ("CPU", "Usr"),
        ("SMP-CPU", "CPU"),
        ("CPUGraph", "CPU"),
        ("Load", "LOAD"),
        ("Memory", "Totl"),
        ("ProcSize", "TOP MEM"),
        ("Disk", "DISKS"),
        ("Iface", "Total"),
        ("Battery", "AC"),
        ("TimeDate", "Up"),
        ("OldTime", "TIME"),
        ("BigClock", "█"),
        ("MiniClock", ":"),
        ("About", "LCDproc"),
    ];
    for (screen, mark) in screens {
        let rig = rig("lcd2041")
            .with("[server]\nServerScreen=blank")
            .started();
        let _client = lcdproc(&rig, screen);
        until(
            || (screen, rig.wire().rows()),
            |(_, rows)| rows.iter().any(|row| row.contains(mark)),
        );
        assert_eq!(rig.wire().panel().faults(), [], "{screen}");
    }
}
