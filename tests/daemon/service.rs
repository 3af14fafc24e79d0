//! The daemon under a service manager, and among other programs' descriptors.

use std::io::Read;
use std::os::linux::net::SocketAddrExt;
use std::os::unix::net::{SocketAddr, UnixDatagram};
use std::process::Stdio;
use std::time::Duration;

use lcdtty_rig::{Client, until};
use nix::sys::signal::{Signal, kill};
use nix::unistd::Pid;

use crate::rig;

#[test]
fn the_manager_hears_from_it_even_when_descriptors_have_run_out() {
    for is_abstract in [false, true] {
        let mut rig = rig("lcd2041");
        let path = rig.path("notify").display().to_string();
        let (name, address) = match is_abstract {
            true => (format!("@{path}"), SocketAddr::from_abstract_name(&path)),
            false => (path.clone(), SocketAddr::from_pathname(&path)),
        };
        let manager = UnixDatagram::bind_addr(&address.unwrap()).unwrap();
        manager
            .set_read_timeout(Some(Duration::from_secs(30)))
            .unwrap();
        let (sender, messages) = std::sync::mpsc::channel();
        std::thread::spawn(move || {
            let mut buffer = [0; 64];
            while let Ok(length) = manager.recv(&mut buffer)
                && sender
                    .send(String::from_utf8_lossy(&buffer[..length]).into_owned())
                    .is_ok()
            {}
        });
        let hears = |wanted: &str| assert!(messages.iter().any(|said| said == wanted), "{wanted}");
        let mut command = rig.command_after("ulimit -n 40; export WATCHDOG_PID=$$;");
        command
            .env("NOTIFY_SOCKET", name)
            .env("WATCHDOG_USEC", "100000");
        rig.start_as(command);
        hears("READY=1\n");
        let _crowd: Vec<Client> = (0..60).map(|_| Client::silent(rig.port)).collect();
        rig.logs("cannot accept a client");
        messages.try_iter().for_each(drop);
        (0..3).for_each(|_| hears("WATCHDOG=1\n"));
        rig.daemon().signal(Signal::SIGTERM);
        hears("STOPPING=1\n");
    }
}

#[test]
fn a_detached_daemon_lets_go_of_its_callers_pipe() {
    let rig = rig("lcd2041").with("[server]\nForeground=no\nReportLevel=0");
    let mut command = rig.command_after("exec 7>&1;");
    let mut starter = command.stdout(Stdio::piped()).spawn().unwrap();
    assert!(starter.wait().unwrap().success());
    let pid = rig.status().pid;
    let is_held = std::fs::read_link(format!("/proc/{pid}/fd/7"))
        .is_ok_and(|file| file.to_string_lossy().starts_with("pipe:"));
    kill(Pid::from_raw(pid as i32), Signal::SIGTERM).unwrap();
    starter
        .stdout
        .unwrap()
        .read_to_end(&mut Vec::new())
        .unwrap();
    until(|| rig.path("tty").is_symlink(), |is_there| !is_there);
    assert!(!is_held);
}
