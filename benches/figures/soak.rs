//! Ten minutes of everything at once, watching memory and descriptors.

use std::collections::VecDeque;
use std::thread::sleep;
use std::time::{Duration, Instant};

use lcdtty::frame::Size;
use lcdtty_rig::{Rig, workloads};

use crate::{LCDTTY, verdict};

const LENGTH: Duration = Duration::from_secs(600);
/// By then every buffer has grown to its working size.
const WARM_UP: Duration = Duration::from_secs(60);

/// Memory and descriptors, once all clients have left and the panel is back.
fn at_rest(rig: &mut Rig) -> (u64, usize) {
    rig.replug();
    drop(rig.says("at rest"));
    sleep(Duration::from_secs(1));
    (rig.daemon().counter("RssAnon"), rig.daemon().open_files())
}

pub fn soak() -> bool {
    let mut rig = Rig::new(LCDTTY, "lk204")
        .with("KeyMap_A=Up\nKeyMap_B=Down\nKeyMap_C=Right\nRefresh=2\n[server]\nWaitTime=0.2")
        .started();
    let (began, mut rng) = (Instant::now(), fastrand::Rng::with_seed(1));
    let (mut warm, mut rounds) = (None, 0);
    let mut clients = VecDeque::new();
    while began.elapsed() < LENGTH {
        rounds += 1;
        let workload = rng
            .choice(workloads::all(Size::new(20, 4), rounds))
            .unwrap();
        let mut client = rig.client();
        client.ask(format!(
            "{}{}no such command",
            workload.setup,
            workload.steps.concat()
        ));
        clients.push_back(client);
        clients.drain(..clients.len().saturating_sub(20));
        rig.write(
            format!(
                "line {rounds} \x1b[6n\x1b]0;{}\n",
                "é".repeat(rng.usize(..200))
            )
            .repeat(20),
        );
        rig.wire().press(rng.char('A'..='C'));
        match rounds % 200 {
            0 => rig.replug(),
            50 => rig.reload(),
            100 => drop(rig.status()),
            _ => sleep(Duration::from_millis(20)),
        }
        if warm.is_none() && began.elapsed() >= WARM_UP {
            clients.clear();
            warm = Some(at_rest(&mut rig));
        }
    }
    clients.clear();
    let (warm, end) = (warm.unwrap(), at_rest(&mut rig));
    let figures = format!(
        "{rounds} clients; after one minute {} kB and {} descriptors, after ten {} kB and {}",
        warm.0, warm.1, end.0, end.1
    );
    verdict(
        "soak",
        figures,
        end.1 == warm.1 && end.0 <= warm.0 + warm.0 / 10,
    )
}
