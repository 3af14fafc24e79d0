//! Each capability of our terminfo entry does what it claims.

use std::collections::BTreeSet;
use std::process::Command;

use lcdtty_rig::Sim;

/// Words in lower case are capabilities, with their arguments after commas. The rest is text.
const SCRIPTS: [(&str, &[&str]); 12] = [
    (
        "X clear cup,2,3 A home B hpa,5 C vpa,1 D",
        &["B    C", "      D", "   A"],
    ),
    (
        "cud,2 cuf,4 A cuu,2 cub,2 B cuf1 C cub1 D cr cud1 E cuu1 F",
        &[" F B D", "E", "    A"],
    ),
    (
        "ABCDEF cub,4 dch1 dch,1 ich,2 G ech,1 smir H rmir I",
        &["ABGHIEF"],
    ),
    (
        "ABCDEF cub,3 el1 nel GHIJ cub,2 el nel K nel L cup,2,0 ed",
        &["    EF", "GH"],
    ),
    ("A nel B nel C home il1 il,1 dl,2 dl1", &["B"]),
    (
        "A nel B nel C nel D csr,1,2 cup,2,0 ind cup,1,0 ri E",
        &["A", "E", "C", "D"],
    ),
    ("A nel B nel C indn,2 rin,1", &["", "C"]),
    ("ht A tbc hpa,2 hts cr ht B hpa,9 cbt C", &["  C     A"]),
    ("A sc cup,1,0 B rc C smcup D rmcup E E3", &["ACE", "B"]),
    (
        "rmam hpa,18 ABC smam hpa,19 DE",
        &["                  AD", "E"],
    ),
    ("X smacs rs1 smacs `~ rmacs cr {|", &["{|"]),
    ("cnorm civis smkx rmkx bel u7 u9 A", &["A"]),
];

/// These describe what the terminal sends, or are not sequences.
const NOT_SENT: [&str; 7] = ["acsc", "kcub1", "kcud1", "kcuf1", "kcuu1", "u6", "u8"];

#[test]
#[ignore = "needs Debian's ncurses-bin package"]
fn every_capability_works() {
    let dir = tempfile::tempdir().unwrap();
    let run = |program: &str, arguments: &[&str]| {
        let output = Command::new(program)
            .args(arguments)
            .env("TERMINFO", dir.path())
            .env("TERM", "lcdtty")
            .output()
            .unwrap();
        assert!(
            output.status.success() && output.stderr.is_empty(),
            "{program} {arguments:?}: {output:?}"
        );
        output.stdout
    };
    run(
        "tic",
        &[
            "-x",
            concat!(env!("CARGO_MANIFEST_DIR"), "/packaging/lcdtty.terminfo"),
        ],
    );
    let listed = String::from_utf8(run("infocmp", &["-1", "-x"])).unwrap();
    let mut untested: BTreeSet<&str> = listed
        .lines()
        .filter_map(|line| Some(line.strip_prefix('\t')?.split_once('=')?.0))
        .collect();
    for (script, rows) in SCRIPTS {
        let mut sim = Sim::new("lcd2041", "");
        for word in script.split(' ') {
            let arguments: Vec<&str> = word.split(',').collect();
            let is_capability = word == "E3" || word.starts_with(|c: char| c.is_ascii_lowercase());
            untested.remove(arguments[0]);
            sim.write(if is_capability {
                run("tput", &arguments)
            } else {
                word.into()
            });
        }
        assert_eq!(sim.rows(), rows, "{script}");
    }
    assert_eq!(untested, NOT_SENT.into());
}
