//! What ten times the load costs, just below each limit.

use std::time::{Duration, Instant};

use lcdtty_rig::Sim;

use crate::verdict;

const ROUNDS: usize = 31;
/// Proportion gives 10. Ordered maps and the processor's caches add a little to that.
const LARGEST_RATIO: f64 = 13.0;

/// Commands that put a load of some size on the server.
type Load = fn(usize) -> String;

fn each(count: usize, command: impl Fn(usize) -> String) -> String {
    (0..count).map(command).collect()
}

const LOADS: [(&str, usize, Load); 9] = [
    ("widgets", 4000, |count| {
        each(count, |n| {
            format!("widget_add s {n:04} string\nwidget_set s {n:04} 1 1 x\n")
        }) + &each(count, |n| format!("widget_del s {n:04}\n"))
    }),
    ("screens", 250, |count| {
        each(count, |n| {
            format!("screen_add {n:03}\nscreen_set {n:03} -priority info\n")
        })
    }),
    ("menu items", 4000, |count| {
        each(count, |n| {
            format!("menu_add_item {{}} {n:04} action x\nmenu_set_item {{}} {n:04} -text y\n")
        })
    }),
    ("hidden items and visits to their menu", 4000, |count| {
        each(count, |n| {
            format!("menu_add_item {{}} {n:04} action x -is_hidden true\nmenu_goto {{}}\n")
        })
    }),
    ("choices of a ring and changes to it", 20_000, |count| {
        format!(
            "menu_add_item {{}} r ring x -strings {{{}}}\n",
            "a\t".repeat(count)
        ) + &"menu_set_item {} r -value 1\n".repeat(count / 10)
    }),
    ("letters of a word and visits to it", 4000, |count| {
        let letters = "x".repeat(count);
        format!("menu_add_item {{}} a alpha x -value {letters} -allowed_extra {letters}\n")
            + &"menu_goto a\n".repeat(count)
    }),
    ("options in a line and bytes in its id", 4000, |count| {
        let id = "s".repeat(5 * count);
        format!(
            "screen_add {id}\nscreen_set {id}{}\n",
            " -wid 9".repeat(count)
        )
    }),
    ("bytes in a line", 60_000, |count| {
        let line = format!("widget_set s m 1 1 20 1 m 1 {}\n", "x".repeat(count));
        format!("widget_add s m scroller\n{}", line.repeat(10))
    }),
    ("commands in a burst", 20_000, |count| {
        "screen_set s -name x\n".repeat(count)
    }),
];

/// The time that so many servers take to serve the commands and to draw the picture that follows.
fn cost(servers: usize, commands: &str) -> Duration {
    let ready = |_| {
        let mut sim = Sim::new("lcd2041", "");
        let client = sim.screen(&[""; 0]);
        sim.update(client, "client_set -name load");
        (sim, client)
    };
    let mut sims: Vec<_> = (0..servers).map(ready).collect();
    let lines: Vec<&str> = commands.lines().collect();
    let thirds = lines
        .chunks(lines.len().div_ceil(3))
        .map(|third| third.join("\n"));
    let thirds: Vec<String> = thirds.collect();
    let began = Instant::now();
    // They go through it together, so that none gets the memory that another has freed.
    for third in &thirds {
        for (sim, client) in &mut sims {
            let replies = sim.send(*client, third);
            assert!(!replies.contains("huh?"), "{replies:.200}");
        }
    }
    for (sim, _) in &mut sims {
        sim.display.frame(sim.now);
    }
    began.elapsed()
}

pub fn limits() -> bool {
    let verdicts = LOADS.map(|(what, most, load)| {
        let (small, large) = (load(most / 10), load(most));
        // Ten small loads take as much time and new memory as one large, so that a busy machine
        // slows both alike.
        let ratio = |_| 10.0 * cost(1, &large).div_duration_f64(cost(10, &small));
        let mut ratios: Vec<f64> = (0..ROUNDS).map(ratio).collect();
        ratios.sort_by(f64::total_cmp);
        let median = ratios[ROUNDS / 2];
        verdict(
            what,
            format!("{most} take {median:.1} times as long as {} (target about 10, at most {LARGEST_RATIO})", most / 10),
            median <= LARGEST_RATIO,
        )
    });
    !verdicts.contains(&false)
}
