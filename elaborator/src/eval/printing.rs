//! Values as OCaml's toplevel prints them. They may be infinite, so printing is bounded.

use super::machine::{Machine, Thunk, Value};
use typecert_syntax::Result;
use typecert_syntax::print::{literal, quoted, value_name};

/// How many parts of a value may print, for each element that a list may.
const PARTS_PER_ELEMENT: usize = 50;

struct Printer<'m, 'a> {
    machine: &'m mut Machine<'a>,
    out: String,
    room: usize,
}

impl Machine<'_> {
    pub fn print(&mut self, value: Thunk) -> Result<String> {
        let mut printer = Printer {
            room: self.bounds.elements.saturating_mul(PARTS_PER_ELEMENT),
            machine: self,
            out: String::new(),
        };
        printer.value(value, false, 0).map(|()| printer.out)
    }
}

fn float(x: f64) -> String {
    match format!("{x:?}") {
        _ if x.is_nan() => "nan".into(),
        _ if x.is_infinite() => if x > 0.0 { "infinity" } else { "neg_infinity" }.into(),
        text => text.strip_suffix(".0").map_or(text.clone(), |whole| format!("{whole}.")),
    }
}

impl Printer<'_, '_> {
    /// `is_argument` asks for parentheses around anything compound.
    fn value(&mut self, thunk: Thunk, is_argument: bool, depth: usize) -> Result<()> {
        if self.room == 0 || depth > self.machine.bounds.elements {
            self.out.push_str("...");
            return Ok(());
        }
        self.room -= 1;
        let (head, argument) = match self.machine.force(thunk)? {
            Value::Int(n) => (n.to_string(), None),
            Value::Float(x) => (float(x), None),
            Value::String(bytes) => (quoted(&bytes), None),
            Value::Literal(other) => (literal(other), None),
            Value::Tuple(parts) => {
                return self.all(
                    parts.iter().map(|&part| (String::new(), part)),
                    ["(", ", ", ")"],
                    depth,
                );
            }
            Value::Record(fields) => {
                return self.all(
                    fields.iter().map(|&(name, value)| (format!("{name} = "), value)),
                    ["{", "; ", "}"],
                    depth,
                );
            }
            Value::Construct("::", ..) if self.machine.uncons(thunk)?.is_some() => {
                return self.list(thunk, depth);
            }
            Value::Construct(name, _, argument) => (value_name(name).into(), argument),
            Value::Inject(position, width, contents) => {
                (format!("inject {position} of {width}"), Some(contents))
            }
            Value::Tag(label, contents) => (
                format!("`{label}"),
                (!matches!(self.machine.force(contents)?, Value::Tuple(parts) if parts.is_empty()))
                    .then_some(contents),
            ),
            Value::Top => ("<top>".into(), None),
            Value::Package(_) => ("<abstr>".into(), None),
            Value::Closure(..) | Value::Primitive(..) | Value::Converted(..) => {
                ("<fun>".into(), None)
            }
        };
        let bracketed = is_argument && (argument.is_some() || head.starts_with('-'));
        self.out.extend([if bracketed { "(" } else { "" }, &head]);
        if let Some(argument) = argument {
            self.out.push(' ');
            typecert_syntax::deeper(|| self.value(argument, true, depth + 1))?;
        }
        self.out.push_str(if bracketed { ")" } else { "" });
        Ok(())
    }

    fn all(
        &mut self,
        parts: impl Iterator<Item = (String, Thunk)>,
        [open, separator, close]: [&str; 3],
        depth: usize,
    ) -> Result<()> {
        self.out.push_str(open);
        for (n, (label, part)) in parts.enumerate() {
            self.out.extend([if n == 0 { "" } else { separator }, &label]);
            typecert_syntax::deeper(|| self.value(part, false, depth + 1))?;
        }
        self.out.push_str(close);
        Ok(())
    }

    fn list(&mut self, mut rest: Thunk, depth: usize) -> Result<()> {
        let mut count = 0;
        while let Some([head, tail]) = self.machine.uncons(rest)? {
            self.out.push_str(if count == 0 { "[" } else { "; " });
            if count == self.machine.bounds.elements || self.room == 0 {
                self.out.push_str("...");
                break;
            }
            typecert_syntax::deeper(|| self.value(head, false, depth + 1))?;
            (rest, count) = (tail, count + 1);
        }
        self.out.push(']');
        Ok(())
    }
}
