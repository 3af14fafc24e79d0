//! How the everyday commands find their daemon.

use std::fs;
use std::process::Command;

use lcdtty::control::Status;
use lcdtty_rig::{Process, Rig, free_port, until};

use crate::LCDTTY;

/// A user whose runtime directory is also the temporary one, as with no login session.
struct Home(Rig);

impl Home {
    fn new() -> Self {
        let rig = Rig::bare(LCDTTY);
        fs::create_dir(rig.path(&Self::runtime_name())).unwrap();
        Self(rig)
    }

    fn runtime_name() -> String {
        format!("lcdtty-{}", nix::unistd::geteuid())
    }

    fn lcdtty(&self, arguments: &[&str]) -> Command {
        let mut command = Command::new(LCDTTY);
        command
            .env("TMPDIR", self.0.path(""))
            .env("RUNTIME_DIRECTORY", self.0.path(&Self::runtime_name()))
            .args(arguments);
        command
    }

    /// The process id of the daemon that answers, or else the refusal.
    fn ask(&self, arguments: &[&str]) -> Result<u32, String> {
        let output = self.lcdtty(arguments).arg("--json").output().unwrap();
        let status = serde_json::from_slice::<Status>(&output.stdout);
        status
            .map(|status| status.pid)
            .map_err(|_| String::from_utf8(output.stderr).unwrap())
    }

    fn start(&self) -> (Process, String) {
        let port = free_port().to_string();
        let daemon = Process::start(&mut self.lcdtty(&["--virtual", "-r0", "-p", &port]));
        until(|| self.ask(&["status", "-p", &port]), Result::is_ok).unwrap();
        (daemon, port)
    }
}

#[test]
#[ignore = "needs a machine on which no other lcdtty runs"]
fn a_lone_daemon_is_found_on_any_port_and_one_of_several_by_its_port() {
    let home = Home::new();
    let (first, first_port) = home.start();
    assert_eq!(home.ask(&["status"]), Ok(first.0.id()));
    let advice = format!("choose a running one with -p {first_port}\n");
    assert!(
        home.ask(&["status", "-p", "1"])
            .unwrap_err()
            .ends_with(&advice)
    );
    let (second, second_port) = home.start();
    assert!(
        home.ask(&["status"])
            .unwrap_err()
            .contains("several daemons")
    );
    assert_eq!(home.ask(&["status", "-p", &second_port]), Ok(second.0.id()));
    assert_eq!(home.ask(&["-p", &first_port, "status"]), Ok(first.0.id()));
}

#[test]
fn a_daemon_is_found_by_a_file_that_it_has_refused_to_reload() {
    let mut rig = crate::rig("lcd2041").started().with("Contrast=dark");
    rig.reload();
    rig.logs("the old settings stay");
    assert!(rig.tool(&["status"]).contains("Panel MtxOrb: "));
}
