//! What clients typically send: a screen, and then one batch of commands after another.

use std::time::Duration;

use fastrand::Rng;
use lcdtty::frame::Size;

pub struct Workload {
    pub name: &'static str,
    /// Builds the screen and draws its first picture.
    pub setup: String,
    pub steps: Vec<String>,
    pub pause: Duration,
}

/// The first workloads of [`all`], over which the means are taken.
pub const TYPICAL: usize = 6;
const STEPS: usize = 10;

/// A widget's id and type, and what it is set to.
type Setting = (String, &'static str, String);

fn workload(name: &'static str, mut picture: impl FnMut(usize) -> Vec<Setting>) -> Workload {
    let set = |settings: &[Setting]| {
        settings
            .iter()
            .map(|(id, _, values)| format!("widget_set s {id} {values}\n"))
            .collect::<String>()
    };
    let first = picture(0);
    let widgets: String = first
        .iter()
        .map(|(id, kind, _)| format!("widget_add s {id} {kind}\n"))
        .collect();
    Workload {
        name,
        setup: format!(
            "screen_add s\nscreen_set s -priority foreground -heartbeat off\n{widgets}{}",
            set(&first)
        ),
        steps: (1..=STEPS).map(|step| set(&picture(step))).collect(),
        pause: Duration::from_millis(500),
    }
}

fn text(row: usize, col: usize, text: &str) -> Setting {
    (
        format!("t{row}.{col}"),
        "string",
        format!("{col} {} {{{text}}}", row + 1),
    )
}

fn drift(value: &mut usize, by: usize, most: usize, rng: &mut Rng) -> usize {
    *value = (*value + rng.usize(..=2 * by)).saturating_sub(by).min(most);
    *value
}

fn random_lines(words: &str, count: usize, cols: usize, rng: &mut Rng) -> Vec<String> {
    let words: Vec<&str> = words.split(' ').collect();
    let line = |_| {
        (0..rng.usize(2..7))
            .map(|_| words[rng.usize(..words.len())])
            .collect::<Vec<_>>()
            .join(" ")
            .chars()
            .take(cols)
            .collect()
    };
    (0..count).map(line).collect()
}

pub fn all(Size { cols, rows }: Size, seed: u64) -> Vec<Workload> {
    let rng = &mut Rng::with_seed(seed);
    let start = rng.usize(..3000);
    let mut readings: Vec<[usize; 2]> = (0..rows)
        .map(|_| [rng.usize(..100), rng.usize(..1000)])
        .collect();
    let longest = (cols - 4) * 5;
    let mut levels: Vec<usize> = (0..rows).map(|_| rng.usize(..longest)).collect();
    let mut height = rng.usize(..rows * 8);
    let heights: Vec<usize> = (0..cols + STEPS)
        .map(|_| drift(&mut height, 3, rows * 8, rng))
        .collect();
    let log = random_lines(
        "mounted volume sync ok retry peer joined left cache warm job queued sent 200 503 timeout",
        rows + STEPS,
        cols,
        rng,
    );
    let titles = random_lines(
        "Ночь Café Déjà Øst Señor Łąka Über дождь Blues Naïve",
        STEPS + 1,
        cols,
        rng,
    );
    let clock = |step| format!("18:{:02}:{:02}", (start + step) / 60, (start + step) % 60);
    vec![
        workload("clock", |step| {
            vec![
                ("title".into(), "title", "Time".into()),
                text(rows / 2, 2, "Friday 3 April"),
                text(rows - 1, 7, &clock(step)),
            ]
        }),
        workload("status", |_| {
            let line = |(row, [share, rate]): (usize, &mut [usize; 2])| {
                let left = format!("sd{row} {:2}%", drift(share, 2, 99, rng));
                text(
                    row,
                    1,
                    &format!("{left:<0$}{1:3} MB/s", cols - 8, drift(rate, 9, 999, rng)),
                )
            };
            readings.iter_mut().enumerate().map(line).collect()
        }),
        workload("meters", |_| {
            let meter = |(row, level)| {
                [
                    text(row, 1, &format!("in{row}")),
                    (
                        format!("b{row}"),
                        "hbar",
                        format!("5 {} {}", row + 1, drift(level, 8, longest, rng)),
                    ),
                ]
            };
            levels.iter_mut().enumerate().flat_map(meter).collect()
        }),
        workload("history", |step| {
            (0..cols)
                .map(|col| {
                    (
                        format!("v{col}"),
                        "vbar",
                        format!("{} {rows} {}", col + 1, heights[step + col]),
                    )
                })
                .collect()
        }),
        workload("big clock", |step| {
            let digits = clock(step)[3..]
                .chars()
                .map(|c| c.to_digit(10).unwrap_or(10))
                .collect::<Vec<_>>();
            [1, 4, 7, 8, 11]
                .into_iter()
                .zip(digits)
                .map(|(col, digit)| (format!("n{col}"), "num", format!("{col} {digit}")))
                .collect()
        }),
        workload("log", |step| {
            (0..rows)
                .map(|row| text(row, 1, &log[step + row]))
                .collect()
        }),
        workload("song titles", |step| {
            vec![
                text(0, 1, &titles[step]),
                text(rows - 1, 1, &format!("track {step}")),
            ]
        }),
        workload("level meter", |_| {
            (0..rows)
                .map(|row| {
                    (
                        format!("b{row}"),
                        "hbar",
                        format!("1 {} {}", row + 1, rng.usize(..cols * 5)),
                    )
                })
                .collect()
        }),
        recording(),
    ]
}

/// Five seconds of the CPU screen of Debian's `lcdproc` client, for a 20x4 panel.
fn recording() -> Workload {
    let mut batches = include_str!("../recordings/lcdproc-cpu.txt")
        .split("\n\n")
        .map(|batch| format!("{batch}\n"));
    let setup = batches.by_ref().take(2).collect::<String>()
        + "screen_set C -priority foreground -heartbeat off\n";
    Workload {
        name: "lcdproc CPU",
        setup,
        steps: batches.collect(),
        pause: Duration::from_millis(125),
    }
}
