//! Seeded random sessions of several clients, with damaged lines and absurd numbers.

use std::time::Duration;

use fastrand::Rng;
use lcdproc::{HostScreen, Priority, Settings};

use crate::grammar;
use crate::rig::{Rig, SIZES};

fn line(rng: &mut Rng) -> Vec<u8> {
    let mut words = grammar::command(rng);
    for word in &mut words {
        if word.parse::<i32>().is_ok() && rng.u8(..8) == 0 {
            *word = rng
                .choice(["2147483647", "-2147483648", "99999999999999999999", "5"])
                .unwrap();
        }
    }
    let mut line = words.join(" ").into_bytes();
    if rng.u8(..20) == 0 {
        let at = rng.usize(..line.len());
        line[at] = rng.u8(..);
    }
    line
}

#[test]
fn no_session_panics_or_changes_the_picture_unannounced() {
    let hosts = [
        HostScreen::Hidden,
        HostScreen::Rotating,
        HostScreen::Front(Priority::Info),
    ];
    for seed in 0..60 {
        println!("seed {seed}");
        let mut rng = Rng::with_seed(seed);
        let (cols, rows) = rng.choice(SIZES).unwrap();
        let mut rig = Rig::with(Settings::default(), cols, rows);
        let mut clients = [rig.client(), rig.client()];
        let (mut shown, mut rendered) = rig.render();
        for _ in 0..1500 {
            let client = &mut clients[rng.usize(..2)];
            match rng.u16(..600) {
                0 => {
                    rig.server.disconnect(*client, rig.now);
                    *client = rig.client();
                }
                1..4 => rig
                    .server
                    .set_host_screen(rng.choice(hosts).unwrap(), rig.now),
                4..100 => rig.wait(Duration::from_millis(rng.u64(..400))),
                _ => {
                    for reply in rig.ask(*client, line(&mut rng)) {
                        assert!(reply.is_ascii() && reply.len() < 100, "{reply}");
                    }
                }
            }
            let is_due = rendered.next_change.is_some_and(|due| due <= rig.now);
            if rig.server.take_changed() || is_due {
                (shown, rendered) = rig.render();
            } else {
                assert_eq!(rig.render(), (shown.clone(), rendered));
            }
        }
        for client in clients {
            rig.server.disconnect(client, rig.now);
        }
        assert_eq!(rig.server.summary(), []);
    }
}
