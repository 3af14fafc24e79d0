//! Any file is read or refused, and what is said of it is one inert line.
#![no_main]

use lcdtty::config::{Config, Source};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let said: Vec<String> = match Config::parse(Some("x".as_ref()), bytes, &Source::default()) {
        Ok(config) => config.warnings().cloned().collect(),
        Err(error) => vec![error.0],
    };
    assert!(
        said.iter().all(|line| !line.contains(char::is_control)),
        "{said:?}"
    );
});
