//! Values as OCaml's toplevel prints them. They may be infinite, so printing is bounded.

use super::machine::Machine;
use super::values::{Field, Thunk, Value};
use typecert_syntax::print::{literal, quoted, value_name};
use typecert_syntax::{Result, deeper};

/// How many parts of a value may print, for each element that a list may.
const PARTS_PER_ELEMENT: usize = 50;

/// Where a value is printed.
#[derive(Clone, Copy, PartialEq)]
enum Place {
    /// On its own, or between brackets and separators.
    Alone,
    /// After a constructor, where anything compound or negative needs parentheses.
    Argument,
}

struct Printer<'print, 'a> {
    machine: &'print mut Machine<'a>,
    text: String,
    /// How many more parts may be printed.
    room: usize,
}

impl Machine<'_> {
    /// The text of a value, which is forced as far as the bounds let it be printed.
    pub fn print(&mut self, value: Thunk) -> Result<String> {
        let room = self.bounds.elements.saturating_mul(PARTS_PER_ELEMENT);
        let mut printer = Printer { machine: self, text: String::new(), room };
        printer.value(value, Place::Alone, 0)?;
        Ok(printer.text)
    }
}

fn float_text(float: f64) -> String {
    if float.is_nan() {
        return "nan".into();
    }
    if float.is_infinite() {
        return if float > 0.0 { "infinity".into() } else { "neg_infinity".into() };
    }
    let text = format!("{float:?}");
    match text.strip_suffix(".0") {
        Some(whole) => format!("{whole}."),
        None => text,
    }
}

impl Printer<'_, '_> {
    fn value(&mut self, thunk: Thunk, place: Place, depth: usize) -> Result<()> {
        if self.room == 0 || depth > self.machine.bounds.elements {
            self.text.push_str("...");
            return Ok(());
        }
        self.room -= 1;
        let (head, argument) = match self.machine.force(thunk)? {
            Value::Tuple(parts) => return self.tuple(&parts, depth),
            Value::Record(fields) => return self.record(&fields, depth),
            Value::Construct { name: "::", .. } if self.machine.uncons(thunk)?.is_some() => {
                return self.list(thunk, depth);
            }
            Value::Construct { name, argument, .. } => (value_name(name).into(), argument),
            Value::Inject { position, width, contents } => {
                (format!("inject {position} of {width}"), Some(contents))
            }
            Value::Tag { label, contents } => {
                // A tag that is written with no argument holds `()`.
                let is_bare = self.machine.force(contents)?.is_unit();
                (format!("`{label}"), if is_bare { None } else { Some(contents) })
            }
            Value::Int(integer) => (integer.to_string(), None),
            Value::Float(float) => (float_text(float), None),
            Value::String(bytes) => (quoted(&bytes), None),
            Value::Literal(constant) => (literal(constant), None),
            Value::Top => ("<top>".into(), None),
            Value::Package(_) => ("<abstr>".into(), None),
            Value::Closure { .. } | Value::Primitive { .. } | Value::Converted { .. } => {
                ("<fun>".into(), None)
            }
        };
        self.applied(&head, argument, place, depth)
    }

    /// Prints a part of a value that is at `depth`.
    fn part(&mut self, thunk: Thunk, place: Place, depth: usize) -> Result<()> {
        deeper(|| self.value(thunk, place, depth + 1))
    }

    /// Prints a constant, or a constructor and its argument.
    fn applied(
        &mut self,
        head: &str,
        argument: Option<Thunk>,
        place: Place,
        depth: usize,
    ) -> Result<()> {
        let is_compound = argument.is_some() || head.starts_with('-');
        let needs_parentheses = place == Place::Argument && is_compound;
        if needs_parentheses {
            self.text.push('(');
        }
        self.text.push_str(head);
        if let Some(argument) = argument {
            self.text.push(' ');
            self.part(argument, Place::Argument, depth)?;
        }
        if needs_parentheses {
            self.text.push(')');
        }
        Ok(())
    }

    fn tuple(&mut self, parts: &[Thunk], depth: usize) -> Result<()> {
        self.text.push('(');
        for (index, &part) in parts.iter().enumerate() {
            if index > 0 {
                self.text.push_str(", ");
            }
            self.part(part, Place::Alone, depth)?;
        }
        self.text.push(')');
        Ok(())
    }

    fn record(&mut self, fields: &[Field], depth: usize) -> Result<()> {
        self.text.push('{');
        for (index, field) in fields.iter().enumerate() {
            if index > 0 {
                self.text.push_str("; ");
            }
            self.text.push_str(field.label);
            self.text.push_str(" = ");
            self.part(field.value, Place::Alone, depth)?;
        }
        self.text.push('}');
        Ok(())
    }

    fn list(&mut self, mut rest: Thunk, depth: usize) -> Result<()> {
        self.text.push('[');
        let mut printed = 0;
        while let Some([head, tail]) = self.machine.uncons(rest)? {
            if printed > 0 {
                self.text.push_str("; ");
            }
            if printed == self.machine.bounds.elements || self.room == 0 {
                self.text.push_str("...");
                break;
            }
            self.part(head, Place::Alone, depth)?;
            printed += 1;
            rest = tail;
        }
        self.text.push(']');
        Ok(())
    }
}
