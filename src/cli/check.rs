//! `lcdtty check`: the settings in effect, as a file that would give the same.

use std::io::{self, Write};

use anyhow::Result;

use super::say;
use crate::config::{Config, Source};
use crate::daemon::process::Owner;

pub fn run(source: &Source) -> Result<()> {
    let config = Config::load(source)?;
    Owner::named(config.process.user.as_deref())?;
    config
        .warnings()
        .try_for_each(|warning| writeln!(io::stderr(), "lcdtty: warning: {warning}"))?;
    let mut lines = vec!["# The configuration is valid. These settings are in effect.".to_owned()];
    for section in config
        .sections
        .iter()
        .filter(|section| !section.name.is_empty())
    {
        lines.extend([String::new(), format!("[{}]", section.name)]);
        let mut settings = section.in_effect.clone();
        settings.sort_by_key(|(key, _)| key.to_lowercase());
        lines.extend(settings.iter().map(|(key, value)| setting(key, value)));
    }
    say(lines)
}

/// One line of a configuration file.
pub fn setting(key: &str, value: &str) -> String {
    if value.trim() == value && !value.contains(|c: char| c.is_control() || "#;\"'“‘".contains(c))
    {
        return format!("{key}={value}");
    }
    let escape = |c: char| match c {
        '"' | '\\' | '\n' | '\r' | '\t' => c.escape_default().to_string(),
        _ if c.is_control() => " ".to_owned(),
        _ => c.to_string(),
    };
    format!(
        "{key}=\"{}\"",
        value.chars().map(escape).collect::<String>()
    )
}
