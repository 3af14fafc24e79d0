//! How the cost grows with the load.

use std::thread::sleep;
use std::time::{Duration, Instant};

use lcdtty_emulator::Emulator;
use lcdtty_rig::{Client, Rig, Sim, Wire, model, open_terminal};

use crate::{LCDTTY, verdict};

pub fn clients() -> bool {
    const COMMANDS: usize = 40_000;
    let [few, many] = [50, 500].map(|count| {
        let mut rig = Rig::new(LCDTTY, "lcd2041").started();
        let mut clients: Vec<Client> = (0..count)
            .map(|_| rig.client().with_screen(&["w string"]))
            .collect();
        let before = rig.daemon().processor_time();
        for number in 0..COMMANDS {
            let client = &mut clients[number % count];
            client.send(format!("widget_set s w 1 1 {number}"));
            assert_eq!(client.reply(), "success");
        }
        (rig.daemon().processor_time() - before) / COMMANDS as u32
    });
    let ratio = many.div_duration_f64(few);
    verdict(
        "clients",
        format!("{many:.1?} a command with 500, {few:.1?} with 50: {ratio:.2} times (target 1.5)"),
        ratio <= 1.5,
    )
}

pub fn panels() -> bool {
    const UPDATES: u32 = 100;
    let [few, many] = [8, 64].map(|count| {
        let mut rig = Rig::bare(LCDTTY);
        let wires: Vec<Wire> = (0..count).map(|number| Wire::plug(&rig.path(&format!("panel{number}")), vec![Emulator::new(model("cf634"))])).collect();
        for number in 0..count {
            rig = rig.with(&format!("[server]\nDriver=p{number}\n[p{number}]\nFile=CFontz\nDevice=$DIR/panel{number}\nLink=$DIR/tty{number}"));
        }
        rig.start();
        let mut terminals: Vec<_> = (0..count).map(|number| open_terminal(&rig.path(&format!("tty{number}")))).collect();
        let before = rig.daemon().processor_time();
        for update in 1..=UPDATES {
            terminals.iter_mut().for_each(|terminal| std::io::Write::write_all(terminal, format!("\rupdate {update}").as_bytes()).unwrap());
            sleep(Duration::from_millis(50));
        }
        wires.iter().for_each(|wire| wire.shows(&[format!("update {UPDATES}")]));
        (rig.daemon().processor_time() - before, rig.daemon().counter("VmRSS"))
    });
    let ratio = many.0.div_duration_f64(few.0);
    verdict(
        "panels",
        format!(
            "64 take {ratio:.1} times the processor time of 8 (target 8), in {} kB against {} kB",
            many.1, few.1
        ),
        ratio <= 8.0,
    )
}

/// Commands that put a load of some size on the server.
type Load = fn(usize) -> String;

pub fn limits() -> bool {
    let loads: [(&str, usize, Load); 5] = [
        ("widgets", 4000, |count| {
            (0..count)
                .map(|n| format!("widget_add s {n} string\nwidget_set s {n} 1 1 x\n"))
                .chain((0..count).map(|n| format!("widget_del s {n}\n")))
                .collect()
        }),
        ("screens", 250, |count| {
            (0..count)
                .map(|n| format!("screen_add {n}\nscreen_set {n} -priority info\n"))
                .collect()
        }),
        ("menu items", 4000, |count| {
            (0..count)
                .map(|n| {
                    format!("menu_add_item {{}} {n} action x\nmenu_set_item {{}} {n} -text y\n")
                })
                .collect()
        }),
        ("bytes in a line", 60_000, |count| {
            format!(
                "widget_add s m scroller\nwidget_set s m 1 1 20 1 m 1 {}\n",
                "x".repeat(count)
            )
        }),
        ("commands in a burst", 100_000, |count| {
            "screen_set s -name x\n".repeat(count)
        }),
    ];
    let verdicts = loads.map(|(what, most, load)| {
        let [small, large] = [most / 10, most].map(|count| {
            let commands = load(count);
            let once = |_| {
                let mut sim = Sim::new("lcd2041", "");
                let client = sim.screen(&[""; 0]);
                sim.update(client, "client_set -name load");
                let began = Instant::now();
                sim.update(client, &commands);
                began.elapsed()
            };
            // Samples of equal length are equally likely to be disturbed.
            let repeats = (most / count) as u32;
            (0..9)
                .map(|_| (0..repeats).map(once).sum::<Duration>() / repeats)
                .min()
                .unwrap()
        });
        let ratio = large.div_duration_f64(small);
        verdict(
            what,
            format!(
                "{most} take {ratio:.1} times as long as {} (target about 10, at most 14)",
                most / 10
            ),
            ratio <= 14.0,
        )
    });
    verdicts == [true; 5]
}
