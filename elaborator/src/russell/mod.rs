//! RUSSELL's signature calculus, from section 2.4 of Giannini's report. A program is checked by its
//! rules and translated into system `f`, and the kernel certifies the translation.
//!
//! In RUSSELL a data type is a value: a collection of operations. What other languages call the
//! type of an expression is its *signature*, and signatures may mention expressions.

mod builtins;
mod checker;
mod data_types;
mod display;
mod expressions;
mod parser;
mod signatures;
mod substitution;
mod tree;
mod types;

pub use parser::is_named_by;

use checker::Checker;
use tree::Definition;
use typecert_syntax::print::value_name;
use typecert_syntax::{Result, Source, deeper};

/// Names that the translation uses itself, or that are words of system `f`.
const RESERVED: [&str; 8] =
    ["operations", "inject", "choose", "case", "pack", "unpack", "lettype", "lettran"];

/// What comes of checking a RUSSELL program.
#[derive(Clone, Debug)]
pub struct Translation {
    /// A program of system `f`.
    pub text: String,
    /// Each definition's name and signature.
    pub signatures: Vec<(String, String)>,
}

/// Checks a program by RUSSELL's rules, and translates it.
pub fn translate(source: &Source) -> Result<Translation> {
    let program = parser::program(source.text()).map_err(|error| error.within(source))?;
    let mut checker = Checker::new(program.numbering);
    let mut signatures = Vec::new();
    let mut body = String::new();
    for Definition { variable, signature, value } in &program.definitions {
        let value_text = deeper(|| checker.define(variable, signature.as_ref(), value))
            .map_err(|error| error.at(value.span).within(source))?;
        if can_keep_name(&variable.name, &program.definitions) {
            checker.names.insert(variable.number, variable.name.to_string());
        }
        body += &format!("let {} = {value_text}\n", checker.names[&variable.number]);
        let signature = &checker.signatures[&variable.number];
        signatures.push((variable.name.to_string(), signature.to_string()));
    }

    let mut text = String::from("[@@@system \"f\"]\n");
    for (position, image) in checker.images.values().enumerate() {
        let keyword = if position == 0 { "type" } else { "and" };
        text += &format!("{keyword} {image}\n");
    }
    text += &builtins::INT.definition();
    text += &builtins::BOOL.definition();
    text += &body;
    Ok(Translation { text, signatures })
}

/// Whether a top-level name is a variable of system `f` that is free there, and can hide nothing.
fn can_keep_name(name: &str, definitions: &[Definition]) -> bool {
    let is_plain = name.bytes().all(|byte| byte.is_ascii_lowercase() || byte == b'_')
        && value_name(name) == name
        && !RESERVED.contains(&name);
    let namesakes = definitions.iter().filter(|definition| &*definition.variable.name == name);
    is_plain && namesakes.count() == 1
}
