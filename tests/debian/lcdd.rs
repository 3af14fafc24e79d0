//! The real LCDd drives our emulators: a second opinion on how they read the manuals.

use std::fs::{self, File};
use std::process::Command;

use lcdtty_rig::{Process, Rig, until};

use crate::LCDTTY;

#[test]
#[ignore = "needs Debian's lcdproc package"]
fn its_drivers_show_text_and_bars_on_lcdtty_emulate() {
    for kind in ["lcd4041", "lk204", "cf634", "cf632", "cf634-v2"] {
        let mut rig = Rig::lcdd(kind);
        rig.wire = None;
        let mut emulate = Command::new(LCDTTY);
        emulate
            .args(["emulate", kind, "--link"])
            .arg(rig.path("panel"))
            .stdout(File::create(rig.path("shown")).unwrap());
        let _emulator = Process::start(emulate.stderr(File::create(rig.path("remarks")).unwrap()));
        until(|| rig.path("panel").exists(), |is_there| *is_there);
        rig.start();
        let mut client = rig.client().with_screen(&["w string", "b hbar"]);
        let dots = if kind.starts_with("cf") { 18 } else { 15 };
        client.ok(format!(
            "widget_set s w 2 1 {{from [LCDd]}}\nwidget_set s b 1 2 {dots}"
        ));
        let shown = || fs::read_to_string(rig.path("shown")).unwrap();
        until(shown, |shown| {
            shown.contains("│ from [LCDd]  ") && shown.contains("│███  ")
        });
    }
}
