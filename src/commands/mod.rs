//! A file a subcommand, and what several of them share.

pub mod check;
pub mod export;
pub mod show;

use std::path::Path;
use typecert::{Class, Diagnostic, Format, Options, Proof, Result};
use typecert_certs::command::{Answer, ReadingFlags};

fn usage(message: impl Into<String>) -> Diagnostic {
    Diagnostic::new(Class::Input, message)
}

fn options(flags: &ReadingFlags) -> Result<Options> {
    let options =
        flags.include.iter().fold(Options::default().prelude(flags.prelude), Options::include);
    match &flags.system {
        Some(system) => options.system(system),
        None => Ok(options),
    }
}

/// Refuses an output that would replace an input.
fn keep_input(input: &Path, output: Option<&Path>) -> Result<()> {
    match (input.canonicalize(), output.map(Path::canonicalize)) {
        (Ok(input), Some(Ok(output))) if input == output && input.is_file() => {
            Err(usage(format!("-o would overwrite the input {}", input.display())))
        }
        _ => Ok(()),
    }
}

/// Saves a certificate if `-o` asks for it. With `-o -` it takes the answer's place.
fn deliver(
    proof: &Proof,
    output: Option<&Path>,
    answer: impl FnOnce() -> Result<Answer>,
) -> Result<Answer> {
    if output == Some(Path::new("-")) {
        return Ok(Answer::Bytes(proof.to_bytes(Format::Binary)));
    }
    output.map(|path| proof.save(path)).transpose()?;
    answer()
}

/// Writes a command's product to `-o`, or makes it the answer.
fn produce(bytes: Vec<u8>, output: Option<&Path>, json: bool) -> Result<Answer> {
    match output.filter(|&path| path != Path::new("-")) {
        Some(path) => {
            typecert_certs::write_whole(path, &bytes)?;
            Ok(if json {
                Answer::Json(serde_json::json!({ "output": path.to_string_lossy() }))
            } else {
                Answer::Bytes(Vec::new())
            })
        }
        None if json => {
            let text = String::from_utf8(bytes)
                .map_err(|_| usage("binary output with --json needs -o"))?;
            Ok(Answer::Json(serde_json::json!({ "text": text })))
        }
        None => Ok(Answer::Bytes(bytes)),
    }
}
