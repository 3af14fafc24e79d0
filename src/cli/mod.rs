//! The `lcdtty` command: the daemon, and its everyday companions.

mod args;
mod call;
mod check;
mod direct;
mod emulate;
mod orders;
mod probe;
mod setup;
mod show;
mod status;
mod terminal;
mod viewer;

use std::io::{self, Write};
use std::path::Path;
use std::process::ExitCode;

use anyhow::Result;
use clap::Parser;

pub use args::Cli;

use crate::config::Source;
use crate::daemon;
use args::Command;
use call::Daemon;

pub fn main() -> ExitCode {
    let as_lcdd = std::env::args_os()
        .next()
        .is_some_and(|name| Path::new(&name).ends_with("LCDd"));
    let cli = Cli::parse();
    let source = cli.source(as_lcdd);
    run(cli.command, source).unwrap_or_else(|error| {
        // The reader of our output has seen enough, as `head` does.
        if error.downcast_ref::<io::Error>().map(io::Error::kind) != Some(io::ErrorKind::BrokenPipe)
        {
            let _ = writeln!(io::stderr(), "lcdtty: {error:#}");
        }
        ExitCode::FAILURE
    })
}

fn run(command: Option<Command>, mut source: Source) -> Result<ExitCode> {
    let Some(command) = command else {
        return daemon::run(source).map(|()| ExitCode::SUCCESS);
    };
    let daemon = |call| Daemon::find(call, &source);
    match command {
        Command::Run { call, command } => return terminal::run(&daemon(call)?, &command),
        Command::Write {
            call,
            no_newline,
            text,
        } => terminal::write(&daemon(call)?, &text, !no_newline),
        Command::Status { call, json } => status::print(&daemon(call)?, json),
        Command::Show {
            call,
            png: Some(file),
            ..
        } => show::save(&daemon(call)?, &file),
        Command::Show {
            call, watch: true, ..
        } => show::watch(&daemon(call)?),
        Command::Show { call, .. } => show::print(&daemon(call)?),
        Command::Key { call, name } => orders::press(&daemon(call)?, name),
        Command::Set {
            call,
            setting,
            value,
        } => orders::set(&daemon(call)?, setting, &value),
        Command::TestPattern { call } => orders::test_pattern(&daemon(call)?),
        Command::Panel { call, action } => orders::act(&daemon(call)?, action),
        Command::Probe { device } => probe::run(device.as_deref()),
        Command::Check { file } => {
            source.file = file.or(source.file);
            check::run(&source)
        }
        Command::Setup(setup) => setup::run(setup),
        Command::Emulate {
            model,
            link,
            configuration_mode,
        } => emulate::run(model, link.as_deref(), configuration_mode),
    }
    .map(|()| ExitCode::SUCCESS)
}

/// Prints lines. Unlike `println!`, it does not panic when the reader has gone.
fn say(lines: impl IntoIterator<Item = impl AsRef<str>>) -> Result<()> {
    let mut out = io::stdout().lock();
    lines
        .into_iter()
        .try_for_each(|line| writeln!(out, "{}", line.as_ref()))?;
    Ok(out.flush()?)
}

fn warn(warning: impl std::fmt::Display) -> Result<()> {
    Ok(writeln!(io::stderr(), "lcdtty: warning: {warning}")?)
}
