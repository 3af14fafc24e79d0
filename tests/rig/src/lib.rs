//! What the tests and benchmarks stand on. A failure here is a panic, with its reason.
//!
//! [`Rig`] runs a real server against an emulator on a pseudo-terminal. [`Sim`] runs all that lies
//! above the link against emulators, in virtual time.

pub mod baseline;
mod client;
mod rig;
mod sim;
mod wire;
pub mod workloads;

use std::fmt::Debug;
use std::time::{Duration, Instant};

use lcdtty::config::settings_for;
use lcdtty_emulator::{Model, Picture};

pub use client::Client;
pub use rig::{Process, Rig, free_port, installed, open_terminal};
pub use sim::{Sim, plain};
pub use wire::Wire;

/// One model of each family and firmware.
pub const KINDS: [&str; 10] = [
    "lcd4041", "lcd2041", "lk204", "adafruit", "cf634", "cf632", "cf634-v2", "pjrc", "pjrc-v0",
    "pic",
];

pub fn model(name: &str) -> Model {
    Model::named(name).unwrap_or_else(|| panic!("no model {name}"))
}

/// The driver of a model, and the keys of its section.
pub fn section_for(name: &str) -> (&'static str, String) {
    let (family, keys) = settings_for(model(name));
    (
        family.driver,
        keys.iter()
            .map(|(key, value)| format!("{key}={value}\n"))
            .collect(),
    )
}

/// The rows of a picture, without the blanks at their ends and the blank rows at its end.
pub fn rows_of(picture: &Picture) -> Vec<String> {
    let mut rows: Vec<String> = picture
        .text()
        .iter()
        .map(|row| row.trim_end().to_owned())
        .collect();
    while rows.pop_if(|row| row.is_empty()).is_some() {}
    rows
}

/// Waits until what `look` sees is `good`, and returns it. The limit is only for failures, so it
/// is long enough for the busiest machine.
#[track_caller]
pub fn until<T: Debug>(mut look: impl FnMut() -> T, mut good: impl FnMut(&T) -> bool) -> T {
    let limit = Instant::now() + Duration::from_secs(30);
    loop {
        let seen = look();
        if good(&seen) {
            return seen;
        }
        assert!(
            Instant::now() < limit,
            "gave up waiting; last saw {seen:#?}"
        );
        std::thread::sleep(Duration::from_millis(2));
    }
}
