//! Writes `lcdtty.8` and the shell completions into a directory, from the command line's definition.

use std::fs::{self, File};
use std::io::Write;
use std::path::PathBuf;

use anyhow::{Context, Result};
use clap::{Command, CommandFactory};
use clap_complete::Shell;
use clap_mangen::Man;
use lcdtty::cli::Cli;

fn main() -> Result<()> {
    let dir: PathBuf = std::env::args_os()
        .nth(1)
        .context("name the directory to write to")?
        .into();
    fs::create_dir_all(&dir)?;
    for shell in [Shell::Bash, Shell::Fish, Shell::Zsh] {
        clap_complete::generate_to(shell, &mut Cli::command(), "lcdtty", &dir)?;
    }

    let mut command = Cli::command().disable_help_subcommand(true);
    command.build();
    let mut page = File::create(dir.join("lcdtty.8"))?;
    let man = Man::new(command.clone())
        .section("8")
        .manual("System Administration");
    man.render_title(&mut page)?;
    man.render_name_section(&mut page)?;
    man.render_synopsis_section(&mut page)?;
    man.render_description_section(&mut page)?;
    man.render_options_section(&mut page)?;
    writeln!(page, ".SH COMMANDS")?;
    describe_commands(&command, &mut page)?;
    page.write_all(include_bytes!("lcdtty.8.tail"))?;
    Ok(())
}

/// Gives each command a subsection, where `clap_mangen` would refer to a page of its own.
fn describe_commands(parent: &Command, page: &mut File) -> Result<()> {
    for command in parent.get_subcommands() {
        let name = command.get_bin_name().unwrap_or(command.get_name());
        writeln!(page, ".SS \"{name}\"")?;
        let man = Man::new(command.clone());
        let mut text = Vec::new();
        man.render_synopsis_section(&mut text)?;
        man.render_description_section(&mut text)?;
        man.render_options_section(&mut text)?;
        for line in String::from_utf8(text)?.lines() {
            let is_heading = line.starts_with(".SH");
            writeln!(page, "{}", if is_heading { ".PP" } else { line })?;
        }
        if let Some(examples) = command.get_after_help() {
            let examples = examples.to_string().replace('\\', "\\e");
            let examples = examples.replace('-', "\\-").replace('\'', "\\(aq");
            writeln!(page, ".PP\n.EX\n{examples}\n.EE")?;
        }
        describe_commands(command, page)?;
    }
    Ok(())
}
