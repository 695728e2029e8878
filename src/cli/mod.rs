//! The command line: its subcommands, and which one to run.
//!
//! The commands use the library's public interface where they can. Some print more than it offers,
//! and those use its *inner interface*: the items that are `pub(crate)`. These speak of the
//! kernel's and the elaborator's types, so they may change in any release.
//!
//! | To | Use |
//! | --- | --- |
//! | read the two types of a question | `questions::read_types` |
//! | put an elaborator's certificate to the kernel | `Proof::certify` |
//! | look into a proof | `Proof::theorem`, `Proof::translation` |
//! | check a program that typecert wrote | `checking::check_translation` |
//! | tie a certificate of version 1 to a file with modules | `migration::recheck` |
//! | let a file see the rest of its project | `Options::neighbours` |
//! | search with every option | `Library::find`, `Library::indexes`, `Hit::new` |
//! | write a file whole | `saving::write_whole` |

mod answers;
mod commands;
mod inputs;
mod outputs;
mod project;
mod terminal;

use crate::Result;
use crate::migration::recheck;
use clap::{CommandFactory, Parser, Subcommand};
use commands::subtype::Asked;
use commands::{
    audit, check, diff, eval, export, index, instance, iso, search, show, subtype, translate, unify,
};
use std::process::ExitCode;
use typecert_certs::command::Console;
use typecert_certs::verify::Verify;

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
    Audit(audit::Audit),
    Instance(instance::Instance),
    Iso(iso::Iso),
    /// Decide whether A is a subtype of B, and print the coercion or the refutation
    #[command(after_help = "Example: typecert subtype --ac 'prod(int, bool)' 'prod(top, float)'")]
    Subtype(subtype::Compare),
    /// Decide whether two recursive types are equal, and print the coercion or the refutation
    #[command(
        after_help = "Example: typecert equal \"mu 'a. int * 'a\" \"mu 'b. int * (int * 'b)\""
    )]
    Equal(subtype::Compare),
    Unify(unify::Unify),
    Index(index::Index),
    Search(search::Search),
    Eval(eval::Eval),
    Translate(translate::Translate),
    Show(show::Show),
    Diff(diff::Diff),
    Export(export::Export),
    /// Print the script that completes commands in a shell
    #[command(after_help = "Example: source <(typecert completions bash)")]
    Completions {
        shell: clap_complete::Shell,
    },
}

/// Runs the program `typecert` on this process's arguments, and gives its exit code.
pub fn run_command_line() -> ExitCode {
    let Arguments { command, json } = Arguments::parse();
    Console::run(json, |console| match command {
        Command::Check(command) => command.run(console),
        Command::Verify(command) => command.run(console, Some(recheck)),
        Command::Audit(command) => command.run(console),
        Command::Instance(command) => command.run(console),
        Command::Iso(command) => command.run(console),
        Command::Subtype(command) => command.run(console, Asked::Subtype),
        Command::Equal(command) => command.run(console, Asked::Equal),
        Command::Unify(command) => command.run(console),
        Command::Index(command) => command.run(console),
        Command::Search(command) => command.run(console),
        Command::Eval(command) => command.run(console),
        Command::Translate(command) => command.run(console),
        Command::Show(command) => command.run(console),
        Command::Diff(command) => command.run(console),
        Command::Export(command) => command.run(console),
        Command::Completions { shell } => completions(shell, console),
    })
}

fn completions(shell: clap_complete::Shell, console: &mut Console) -> Result<()> {
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Arguments::command(), "typecert", &mut script);
    let answer = outputs::produce(script, None, console.json)?;
    console.report(None, Ok(answer.into()));
    Ok(())
}
