//! `typecert verify` as a program of its own, built with no elaborator.

use clap::Parser;
use std::process::ExitCode;
use typecert_certs::command::Console;
use typecert_certs::verify::Verify;

#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

#[derive(Parser)]
#[command(name = "typecert-verify", version)]
struct Arguments {
    #[command(flatten)]
    verify: Verify,
    /// Print the answer as JSON
    #[arg(long)]
    json: bool,
}

fn main() -> ExitCode {
    let arguments = Arguments::parse();
    Console::run(arguments.json, |console| arguments.verify.run(console, None))
}
