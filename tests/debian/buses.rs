//! I²C, SPI, RS-485, the modem lines and syslog, at the boundary of the system calls: see `kernel.c`.

use std::fs::{self, File};
use std::io::Read;
use std::process::Command;
use std::time::{Duration, Instant};

use lcdtty_emulator::Emulator;
use lcdtty_rig::{Rig, model, rows_of, until};
use nix::fcntl::{OFlag, open};
use nix::sys::signal::Signal;
use nix::sys::stat::Mode;

use crate::{LCDTTY, rig};

/// `quirk` is one of those in `kernel.c`, or the number of an I²C write to miss.
fn on_mock_kernel(rig: &Rig, quirk: &str) -> Command {
    let (source, library) = (
        concat!(env!("CARGO_MANIFEST_DIR"), "/tests/debian/kernel.c"),
        rig.path("kernel.so"),
    );
    assert!(
        Command::new("cc")
            .args(["-shared", "-fPIC", source, "-o"])
            .arg(&library)
            .status()
            .unwrap()
            .success()
    );
    let mut command = rig.command(&[]);
    command
        .env("LD_PRELOAD", library)
        .env("KERNEL_LOG", rig.path("calls"))
        .env("KERNEL_QUIRK", quirk);
    command
}

fn start_on_mock_kernel(mut rig: Rig, quirk: &str) -> Rig {
    rig.start_as(on_mock_kernel(&rig, quirk));
    rig
}

/// Each call's time, name and value.
fn calls(rig: &Rig) -> Vec<(f64, String, u32)> {
    let call = |line: &str| {
        let [time, name, value] = line.split(' ').collect::<Vec<_>>()[..] else {
            panic!("{line}")
        };
        (
            time.parse().unwrap(),
            name.to_owned(),
            value.parse().unwrap(),
        )
    };
    fs::read_to_string(rig.path("calls"))
        .unwrap()
        .lines()
        .map(call)
        .collect()
}

fn requests(rig: &Rig) -> Vec<String> {
    calls(rig)
        .into_iter()
        .filter(|(_, name, _)| name != "write")
        .map(|(_, name, value)| format!("{name} {value}"))
        .collect()
}

/// The bus device is a named pipe, which hands us what is written.
fn on_a_bus(name: &str, section: &str, quirk: &str) -> (Rig, File) {
    let rig = Rig::bare(LCDTTY).with(&format!("{section}\nDevice=$DIR/{name}\nRefresh=0"));
    nix::unistd::mkfifo(&rig.path(name), Mode::S_IRWXU).unwrap();
    let bus = open(
        &rig.path(name),
        OFlag::O_RDWR | OFlag::O_NONBLOCK | OFlag::O_CLOEXEC,
        Mode::empty(),
    )
    .unwrap();
    (start_on_mock_kernel(rig, quirk), bus.into())
}

#[track_caller]
fn shows(bus: &mut File, panel: &mut Emulator, text: &str) {
    let look = || {
        let mut bytes = Vec::new();
        let _ = bus.read_to_end(&mut bytes);
        panel.feed_serial(&bytes, Duration::ZERO);
        rows_of(&panel.picture())
    };
    until(look, |rows| rows == &[text]);
}

#[test]
#[ignore = "needs a C compiler and the kernel's headers"]
fn i2c_addresses_the_module_in_seven_bits_and_paces_its_writes() {
    let (rig, mut bus) = on_a_bus(
        "i2c-1",
        "[server]\nDriver=MtxOrb\n[MtxOrb]\nModel=LCD4041\nAddress=0x5C",
        "",
    );
    let (mut panel, text) = (Emulator::new(model("lcd4041")), "0123456789".repeat(4));
    rig.write(&text);
    shows(&mut bus, &mut panel, &text);
    assert_eq!(
        (panel.faults(), panel.controls().flow_control),
        (&[][..], false)
    );
    assert_eq!(requests(&rig), [format!("address {}", 0x2E)]);
    let writes: Vec<_> = calls(&rig)
        .into_iter()
        .filter(|(_, name, _)| name == "write")
        .collect();
    assert!(
        writes.iter().all(|(_, _, length)| (1..=8).contains(length)),
        "{writes:?}"
    );
    let (bytes, seconds) = (
        writes.iter().map(|write| write.2).sum::<u32>(),
        writes.last().unwrap().0 - writes[0].0,
    );
    assert!(
        seconds >= f64::from(bytes - 16) / 1000.0,
        "{bytes} bytes in {seconds} s"
    );
}

#[test]
#[ignore = "needs a C compiler and the kernel's headers"]
fn a_missed_acknowledgement_brings_a_repaint() {
    let (rig, mut bus) = on_a_bus(
        "i2c-1",
        "[server]\nDriver=MtxOrb\n[MtxOrb]\nModel=LCD4041",
        "40",
    );
    let mut panel = Emulator::new(model("lcd4041"));
    for count in 0..45 {
        rig.write(format!("\rcount {count}"));
        shows(&mut bus, &mut panel, &format!("count {count}"));
    }
    rig.logs("no such device or address");
    assert_eq!(requests(&rig), ["address 40"; 2]);
}

#[test]
#[ignore = "needs a C compiler and the kernel's headers"]
fn spi_sets_its_mode_and_a_clock_of_18_khz() {
    let (rig, mut bus) = on_a_bus(
        "spidev0.1",
        "[server]\nDriver=CFontz\n[CFontz]\nSpiMode=3",
        "",
    );
    rig.write("over SPI");
    shows(&mut bus, &mut Emulator::new(model("cf634")), "over SPI");
    assert_eq!(requests(&rig), ["mode 3", "bits 8", "hertz 18000"]);
}

#[test]
#[ignore = "needs a C compiler and the kernel's headers"]
fn a_crystalfontz_gets_power_and_a_second_to_boot() {
    let began = Instant::now();
    let rig = start_on_mock_kernel(rig("cf634"), "");
    until(|| rig.wire().far_end().bytes, |bytes| *bytes > 0);
    assert!(began.elapsed() >= Duration::from_secs(1));
    assert_eq!(requests(&rig), ["dtr-and-rts 1"]);
}

#[test]
#[ignore = "needs a C compiler and the kernel's headers"]
fn rs485_mode_is_switched_off_again_unless_that_would_wipe_its_tuning() {
    for (quirk, wanted) in [
        ("", "rs485-delay 0, rs485 1, rs485-delay 0, rs485 0"),
        ("rs485 delay", "rs485-delay 7, rs485 1"),
    ] {
        let mut rig = start_on_mock_kernel(rig("pic"), quirk);
        rig.says("up");
        rig.daemon().signal(Signal::SIGTERM);
        rig.daemon().wait();
        assert_eq!(requests(&rig)[1..].join(", "), wanted);
    }
}

#[test]
#[ignore = "needs a C compiler and the kernel's headers"]
fn a_bus_that_can_never_work_stops_the_start_and_says_why() {
    for (driver, name, quirk, cause) in [
        (
            "MtxOrb",
            "i2c-1",
            "smbus",
            "its adapter speaks only SMBus; use another bus",
        ),
        (
            "MtxOrb",
            "i2c-1",
            "address taken",
            "a driver of the kernel has the address 0x50; check",
        ),
        (
            "CFontz",
            "spidev0.0",
            "fast clock",
            "no clock as slow as 18 kHz; use another bus",
        ),
    ] {
        let rig = Rig::bare(LCDTTY).with(&format!(
            "[server]\nDriver={driver}\n[{driver}]\nDevice=$DIR/{name}"
        ));
        nix::unistd::mkfifo(&rig.path(name), Mode::S_IRWXU).unwrap();
        let refusal = rig.refusal_of(on_mock_kernel(&rig, quirk));
        assert!(refusal.contains(cause), "{refusal}");
    }
}

#[test]
#[ignore = "needs a C compiler and the kernel's headers"]
fn a_stalled_port_that_will_not_close_holds_nobody_up() {
    let rig = start_on_mock_kernel(rig("lcd2041"), "stalled");
    until(
        || requests(&rig),
        |requests| requests.contains(&"closing 1".into()),
    );
    rig.client().ok("screen_add s");
    rig.logs("it takes no more bytes");
}

#[test]
#[ignore = "needs a C compiler and the kernel's headers"]
fn a_bus_that_opens_and_then_fails_is_retried_with_a_back_off() {
    let (rig, _bus) = on_a_bus("spidev0.0", "[server]\nDriver=CFontz\n[CFontz]\n", "flaky");
    let openings = || {
        calls(&rig)
            .into_iter()
            .filter(|call| call.1 == "mode")
            .map(|call| call.0)
            .collect::<Vec<_>>()
    };
    let times = until(openings, |times| times.len() >= 12);
    assert!(times[11] - times[0] >= 0.5, "{times:?}");
}

#[test]
#[ignore = "needs a C compiler and the kernel's headers"]
fn syslog_gets_its_facility_and_severity_and_stderr_stands_in_for_it() {
    let warned = || rig("pic").with("[server]\nReportToSyslog=yes\nNonsense=1");
    let mut rig = start_on_mock_kernel(warned(), "");
    let calls = fs::read_to_string(rig.path("calls")).unwrap();
    let start = format!(" <28>lcdtty[{}]: ", rig.daemon().0.id());
    assert!(
        calls
            .lines()
            .any(|line| line.contains(&start) && line.contains("Nonsense")),
        "{calls}"
    );
    assert_eq!(rig.log(), "");
    start_on_mock_kernel(warned(), "no syslog").logs("warning: ");
}
