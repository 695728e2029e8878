//! The flag `-o`: where a certificate or another product goes.

use super::inputs::{STANDARD_STREAM, usage};
use crate::saving::write_whole;
use crate::{Format, Proof, Result, Source};
use serde_json::json;
use std::path::{Path, PathBuf};
use typecert_certs::command::Answer;

/// The flag of every command that proves something.
#[derive(clap::Args)]
pub struct Saving {
    /// Save the certificate: as text if the name ends in .sexp, and otherwise as binary
    #[arg(short, long, value_name = "CERT")]
    pub output: Option<PathBuf>,
}

impl Saving {
    /// Reads an input that the certificate must not replace.
    pub fn read_input(&self, input: &Path) -> Result<Source> {
        protect_input(input, self.output.as_deref())?;
        Source::read(input)
    }

    /// Likewise for an interface, which may be a compiled one.
    pub fn read_interface(&self, input: &Path) -> Result<Source> {
        protect_input(input, self.output.as_deref())?;
        Source::read_interface(input)
    }

    /// Saves a certificate if `-o` asks for it. With `-o -` it takes the answer's place.
    pub fn deliver(
        &self,
        proof: &Proof,
        answer: impl FnOnce() -> Result<Answer>,
    ) -> Result<Answer> {
        if let Some(path) = &self.output {
            if is_standard_output(path) {
                return Ok(Answer::Bytes(proof.to_bytes(Format::Binary)));
            }
            proof.save(path)?;
        }
        answer()
    }
}

pub fn is_standard_output(path: &Path) -> bool {
    path == Path::new(STANDARD_STREAM)
}

/// Refuses an output that would replace an input.
pub fn protect_input(input: &Path, output: Option<&Path>) -> Result<()> {
    if let Some(output) = output
        && let Ok(input) = input.canonicalize()
        && let Ok(output) = output.canonicalize()
        && input == output
        && input.is_file()
    {
        return Err(usage(format!("-o would overwrite the input {}", input.display())));
    }
    Ok(())
}

/// Writes a command's product to `-o`, or makes it the answer.
pub fn produce(bytes: Vec<u8>, output: Option<&Path>, json: bool) -> Result<Answer> {
    if let Some(path) = output
        && !is_standard_output(path)
    {
        write_whole(path, &bytes)?;
        if json {
            return Ok(Answer::Json(json!({ "output": path.to_string_lossy() })));
        }
        return Ok(Answer::Bytes(Vec::new()));
    }
    if json {
        let text =
            String::from_utf8(bytes).map_err(|_| usage("binary output with --json needs -o"))?;
        return Ok(Answer::Json(json!({ "text": text })));
    }
    Ok(Answer::Bytes(bytes))
}
