//! The command line.

mod commands;

use clap::{Parser, Subcommand};
use commands::{check, export, show};
use std::process::ExitCode;
use typecert_certs::command::Console;
use typecert_certs::verify::Verify;

#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

const EXIT_CODES: &str = "Exit codes: 0 yes, and the kernel agrees; 1 no; 2 bad usage or input; \
                          3 declined; 4 a fault in typecert";

/// A type checker that proves its answers
#[derive(Parser)]
#[command(name = "typecert", version, after_help = EXIT_CODES)]
struct Arguments {
    #[command(subcommand)]
    command: Command,
    /// Print the answer as JSON
    #[arg(long, global = true)]
    json: bool,
}

#[derive(Subcommand)]
enum Command {
    Check(check::Check),
    Verify(Verify),
    Show(show::Show),
    Export(export::Export),
}

fn main() -> ExitCode {
    let Arguments { command, json } = Arguments::parse();
    Console::run(json, |console| match command {
        Command::Check(command) => command.run(console),
        Command::Verify(command) => command.run(console),
        Command::Show(command) => command.run(console),
        Command::Export(command) => command.run(console),
    })
}
