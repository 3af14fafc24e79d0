//! Seeded random streams give the same screen as in tmux.
//!
//! The streams avoid the corners in which tmux is no VT102: editing or stepping back while a wrap
//! is deferred, backspace over a wrapped row, and inserting lines outside the scroll region.

use std::path::Path;
use std::process::{Command, Stdio};
use std::time::Instant;

use fastrand::Rng;
use lcdtty::config::{Config, Source};
use lcdtty::frame::{Cell, Frame, Size};
use lcdtty::terminal::Terminal;
use lcdtty_rig::{Process, until};

const STREAMS: u64 = 150;

fn piece(rng: &mut Rng, size: Size) -> String {
    let (count, row, col) = (
        rng.usize(0..4),
        rng.usize(1..=size.rows),
        rng.usize(1..=size.cols),
    );
    let anywhere = format!("\x1b[{row};{col}H");
    match rng.u8(..20) {
        0..6 => (0..rng.usize(1..30))
            .map(|_| {
                rng.choice("abcdefgXYZ 0189é".chars().collect::<Vec<_>>())
                    .unwrap()
            })
            .collect(),
        6 | 7 => rng
            .choice(["\r\n", "\r", "\x1bE", "\r\x1bM", "\r\x1bD", "\r\t"])
            .unwrap()
            .into(),
        8 => format!("\x1b[{};{}H", rng.usize(0..12), rng.usize(0..50)),
        9 | 10 => format!(
            "{anywhere}\x1b[{count}{}",
            rng.choice("ABCDEFGd".chars().collect::<Vec<_>>()).unwrap()
        ),
        11 => format!(
            "{anywhere}\x1b[{}{}",
            rng.u8(..3),
            rng.choice(['J', 'K', 'K']).unwrap()
        ),
        12 => format!(
            "\x1b[{row};{}H\x1b[{count}{}",
            col.min(size.cols - 7),
            rng.choice(['P', 'X', '@']).unwrap()
        ),
        13 => format!(
            "\x1b[r\x1b[{row}H\x1b[{count}{}",
            rng.choice(['L', 'M']).unwrap()
        ),
        14 => format!(
            "\x1b[{};{}r",
            rng.usize(1..size.rows),
            size.rows - rng.usize(..2)
        ),
        15 => format!("{anywhere}\x1b7\x1b[Hs\x1b8"),
        16 => format!("\r\x1b[?7{}", rng.choice(['h', 'h', 'l']).unwrap()),
        17 => format!("\x1b[{row};2H\x1b[4hin\x1b[4l"),
        18 => format!("{anywhere}\x1b[?1049h\x1b[Hother\x1b[?1049l"),
        _ => rng
            .choice([
                "\x1b[1;31m",
                "\x1b[m",
                "\x1b]8;;x\x1b\\",
                "\x1b[?25l",
                "\r\x1b[S",
                "\r\x1b[T",
            ])
            .unwrap()
            .into(),
    }
}

fn ours(stream: &str, size: Size) -> Vec<String> {
    let config = Config::parse(None, b"", &Source::default())
        .unwrap()
        .terminal;
    let (mut terminal, mut frame) = (Terminal::new(size, &config).unwrap(), Frame::blank(size));
    terminal.feed(stream.as_bytes(), Instant::now());
    terminal.draw(&mut frame, Instant::now());
    let shown = |cell: &Cell| if let Cell::Char(c) = cell { *c } else { '?' };
    frame
        .cells
        .chunks(size.cols)
        .map(|row| {
            row.iter()
                .map(shown)
                .collect::<String>()
                .trim_end()
                .to_owned()
        })
        .collect()
}

fn tmux(dir: &Path) -> Command {
    let mut command = Command::new("tmux");
    command
        .args(["-u", "-f", "/dev/null", "-S"])
        .arg(dir.join("socket"))
        .current_dir(dir)
        .env("SHELL", "/bin/sh")
        .env("LC_ALL", "C.UTF-8");
    command
}

fn theirs(stream: &str, size: Size, dir: &Path) -> Vec<String> {
    let ask = |arguments: &[&str]| {
        String::from_utf8(tmux(dir).args(arguments).output().unwrap().stdout).unwrap()
    };
    // The title tells that all before it has been taken in.
    std::fs::write(dir.join("stream"), format!("{stream}\x1b]2;done\x07")).unwrap();
    let (cols, rows) = (size.cols.to_string(), size.rows.to_string());
    ask(&[
        "new-session",
        "-d",
        "-x",
        &cols,
        "-y",
        &rows,
        "stty raw -echo; cat stream; exec sleep 600",
    ]);
    until(
        || ask(&["display-message", "-p", "#{pane_title}"]),
        |title| title == "done\n",
    );
    let screen = ask(&["capture-pane", "-p"]);
    ask(&["kill-session"]);
    screen
        .lines()
        .map(|row| row.trim_end().to_owned())
        .collect()
}

#[test]
#[ignore = "needs Debian's tmux package"]
fn random_streams_give_the_same_screen() {
    let dir = tempfile::tempdir().unwrap();
    let _server = Process::start(tmux(dir.path()).arg("-D").stdin(Stdio::null()));
    until(
        || {
            tmux(dir.path())
                .args(["-N", "set", "-g", "status", "off"])
                .output()
                .unwrap()
                .status
                .success()
        },
        |is_up| *is_up,
    );
    for seed in 0..STREAMS {
        let mut rng = Rng::with_seed(seed);
        let size = rng
            .choice([
                Size::new(20, 4),
                Size::new(40, 4),
                Size::new(24, 8),
                Size::new(16, 2),
            ])
            .unwrap();
        // Moving the cursor last shows the screen itself, even after a final newline.
        let stream = (0..25).map(|_| piece(&mut rng, size)).collect::<String>() + "\x1b[H";
        assert_eq!(
            ours(&stream, size),
            theirs(&stream, size, dir.path()),
            "seed {seed}, {size}: {stream:?}"
        );
    }
}
