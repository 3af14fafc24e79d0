//! Debian's LCDd on a loopback port, with its `text` driver printing each frame.

use std::io::{BufRead, BufReader, Write};
use std::net::{Ipv4Addr, TcpListener, TcpStream};
use std::path::PathBuf;
use std::process::{Child, Command, Stdio};
use std::sync::{Arc, Mutex};
use std::time::{Duration, Instant};
use std::{fs, thread};

/// Only a failing run waits this long.
const PATIENCE: Duration = Duration::from_secs(20);

/// A port is free from when it is picked until LCDd binds it, so one start must end before the next.
static STARTING: Mutex<()> = Mutex::new(());

pub struct Lcdd {
    process: Child,
    connection: BufReader<TcpStream>,
    frame: Arc<Mutex<Vec<String>>>,
}

impl Lcdd {
    /// Frames are made short because they arrive only when they fill the buffer of a pipe.
    pub fn start(cols: usize, rows: usize) -> Self {
        let _alone = STARTING.lock();
        let (program, drivers) = (installed("LCDd"), installed("text.so").with_file_name(""));
        let port = TcpListener::bind((Ipv4Addr::LOCALHOST, 0))
            .unwrap()
            .local_addr()
            .unwrap()
            .port();
        let config = PathBuf::from(env!("CARGO_TARGET_TMPDIR")).join(format!("LCDd-{port}.conf"));
        let settings = format!(
            "[server]\nDriverPath={}\nDriver=text\nBind=127.0.0.1\nPort={port}\nReportToSyslog=no\n\
             ServerScreen=blank\nHeartbeat=off\nFrameInterval=2000\n\
             [menu]\nMenuKey=Escape\nEnterKey=Enter\nUpKey=Up\nDownKey=Down\n[text]\nSize={cols}x{rows}\n",
            drivers.display()
        );
        fs::write(&config, settings).unwrap();
        let mut process = Command::new(program)
            .args(["-f", "-r", "0", "-c"])
            .arg(&config)
            .stdout(Stdio::piped())
            .stderr(Stdio::null())
            .spawn()
            .unwrap();
        let stream = wait_for(|| TcpStream::connect((Ipv4Addr::LOCALHOST, port)).ok());
        fs::remove_file(config).unwrap();
        let Some(stream) = stream else {
            process.kill().unwrap();
            panic!("LCDd did not listen on port {port}: {:?}", process.wait());
        };
        stream.set_read_timeout(Some(PATIENCE)).unwrap();

        let frame = Arc::default();
        let (printed, newest) = (
            BufReader::new(process.stdout.take().unwrap()),
            Arc::clone(&frame),
        );
        thread::spawn(move || watch_frames(printed, rows, &newest));
        Self {
            process,
            connection: BufReader::new(stream),
            frame,
        }
    }

    /// The replies to each command, without events. No command may be `noop`, which parts them.
    pub fn ask(&mut self, commands: &[String]) -> Vec<Vec<String>> {
        let mut replies = Vec::new();
        // LCDd loses input that overflows its buffer of a few kilobytes.
        for batch in commands.chunks(40) {
            let lines: String = batch
                .iter()
                .flat_map(|command| [command, "\nnoop\n"])
                .collect();
            self.connection
                .get_mut()
                .write_all(lines.as_bytes())
                .unwrap();
            replies.extend(batch.iter().map(|command| self.replies_to(command)));
        }
        replies
    }

    /// The newest frame, once it is `expected` or patience has run out.
    pub fn await_rows(&self, expected: &[String]) -> Vec<String> {
        let newest = || self.frame.lock().unwrap().clone();
        wait_for(|| Some(newest()).filter(|rows| rows == expected)).unwrap_or_else(newest)
    }

    fn replies_to(&mut self, command: &str) -> Vec<String> {
        let mut replies = Vec::new();
        let start = Instant::now();
        loop {
            // Events keep a connection alive even when a reply never comes.
            assert!(
                start.elapsed() < PATIENCE,
                "LCDd did not finish with {command:?}: {replies:?}"
            );
            let mut line = Vec::new();
            let read = self.connection.read_until(b'\n', &mut line);
            assert!(
                matches!(read, Ok(1..)),
                "LCDd fell silent at {command:?}: {read:?}"
            );
            let line = String::from_utf8_lossy(&line).trim_end().to_owned();
            match line.split(' ').next() {
                Some("noop") => return replies,
                Some("listen" | "ignore" | "menuevent") => {}
                _ => replies.push(line),
            }
        }
    }
}

impl Drop for Lcdd {
    fn drop(&mut self) {
        self.process.kill().unwrap();
        self.process.wait().unwrap();
    }
}

fn installed(name: &str) -> PathBuf {
    let listing = Command::new("dpkg")
        .args(["-L", "lcdproc"])
        .output()
        .expect("dpkg is missing");
    String::from_utf8_lossy(&listing.stdout)
        .lines()
        .map(PathBuf::from)
        .find(|path| path.ends_with(name) && path.is_file() && !path.starts_with("/etc"))
        .unwrap_or_else(|| panic!("{name} is missing; install Debian's lcdproc package"))
}

/// Keeps the newest whole frame, without blanks at the end of a row or at the bottom.
fn watch_frames(printed: impl BufRead, height: usize, newest: &Mutex<Vec<String>>) {
    let mut rows: Vec<String> = Vec::new();
    for line in printed.split(b'\n').map_while(Result::ok) {
        if let [b'|', row @ .., b'|'] = &line[..] {
            rows.push(String::from_utf8_lossy(row).trim_end().into());
        }
        if rows.len() == height {
            while rows.pop_if(|row| row.is_empty()).is_some() {}
            *newest.lock().unwrap() = std::mem::take(&mut rows);
        }
    }
}

fn wait_for<T>(mut attempt: impl FnMut() -> Option<T>) -> Option<T> {
    let start = Instant::now();
    while start.elapsed() < PATIENCE {
        if let Some(found) = attempt() {
            return Some(found);
        }
        thread::sleep(Duration::from_millis(5));
    }
    None
}
