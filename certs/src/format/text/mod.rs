//! The text format: one flat S-expression, written with an entry on each line.

mod reader;
mod screening;
mod strings;
mod writer;

pub use strings::quote;

use super::fields::{Field, Reader, Table, Writer};
use super::{VERSION, layout, malformed};
use reader::Input;
use sexp::Sexp;
use typecert_kernel::{Certificate, Name, Program};
use typecert_syntax::{Result, next_id};
use writer::Output;

/// The word with which a file starts.
const HEADER: &str = "typecert";

/// The word for an option that has no value.
const NONE: &str = "none";

pub(super) fn encode(certificate: &Certificate) -> String {
    let program = &certificate.program;
    let mut out = Output { text: format!("({HEADER} {VERSION}"), names: &program.names };
    layout::Rules::of(program).write(&mut out);
    let names: Vec<Name> = (0..next_id(&program.names)).map(Name).collect();
    out.table(Table::Name, &names, Program::new(program.system).names.len());
    layout::write_tables(certificate, &mut out);
    out.text + ")\n"
}

pub(super) fn decode(bytes: &[u8]) -> Result<Certificate> {
    let (text, _) = typecert_syntax::decode(bytes)?;
    screening::screen(&text)?;
    let whole = sexp::parse(text.trim_end())
        .map_err(|error| malformed(format!("line {}: {}", error.line, error.message)))?;
    let Sexp::List(fields) = &whole else { return Err(malformed("it is not a list")) };

    let mut input = Input::new(fields);
    input.tag("header", [HEADER].into_iter())?;
    input.read_version()?;
    let rules = layout::Rules::read(&mut input)?;
    input.sort_entries()?;
    input.read_names(Program::new(rules.system).names)?;
    let mut certificate = layout::read_tables(rules, &mut input)?;
    certificate.program.names = input.into_names();
    Ok(certificate)
}
