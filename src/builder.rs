//! Certificates from another compiler's inference.
//!
//! Heads, forms and rules are spelt as in the text format of `spec/formats.md`, so whatever the
//! specification has can be built. Nothing is checked until [`Builder::check`].
//!
//! ```
//! use typecert::builder::Builder;
//!
//! // let id = fun x -> x
//! let mut b = Builder::new("ml");
//! let (id, x) = (b.variable("id"), b.variable("x"));
//! let function = b.term("fun", &[x, x]);
//! let definition = b.term("define false ()", &[id, function]);
//! let a = b.ty("var 0", &[]);
//! let a_to_a = b.ty("arrow plain", &[a, a]);
//!
//! let general = Some(b.fresh(None, 1));
//! let name = b.step("PatVariable", general, id, &[], &[a_to_a]);
//! let parameter = b.step("PatVariable", general, x, &[], &[a]);
//! let inside = Some(b.bind(general, &[parameter]));
//! let body = b.step("Variable", inside, x, &[], &[]);
//! let value = b.step("Fun", general, function, &[parameter, body], &[]);
//! let defined = b.step("Define", None, definition, &[name, value], &[]);
//! b.item(definition, defined);
//! b.export(id, a_to_a, 1);
//!
//! assert_eq!(b.check()?.signature()?[0].text, "val id : 'a -> 'a");
//! # Ok::<(), typecert::Diagnostic>(())
//! ```

use crate::{Proof, Result};
use std::collections::HashMap;
use std::fmt::Write;

/// A type of one builder.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Type(u32);

/// An expression, a pattern, a case or a definition of one builder.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Term(u32);

/// A step of one builder. One that concludes a context also stands for that context.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Step(u32);

macro_rules! indexed {
    ($($name:ident),*) => {$(
        /// Its index, as the text format and the kernel's errors give it.
        impl std::fmt::Display for $name {
            fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                self.0.fmt(f)
            }
        }
    )*};
}

indexed!(Type, Term, Step);

/// Writes a text certificate, and numbers its entries.
#[derive(Clone, Debug)]
pub struct Builder {
    text: String,
    counts: HashMap<String, u32>,
    types: HashMap<String, Type>,
    last_item: Option<Step>,
    exports: Vec<(Term, Type, u32)>,
}

/// A name or a string, as a field of an entry.
pub fn quote(text: impl AsRef<[u8]>) -> String {
    typecert_certs::format::quote(text.as_ref())
}

fn list<T: ToString>(all: &[T]) -> String {
    format!("({})", all.iter().map(T::to_string).collect::<Vec<_>>().join(" "))
}

fn optional(step: Option<Step>) -> String {
    step.map_or("none".into(), |step| step.to_string())
}

impl Builder {
    /// Starts a certificate in a system, such as `ml`.
    pub fn new(system: &str) -> Builder {
        let builtin = typecert_kernel::Program::new(Default::default());
        let counts = [("type", builtin.types.len()), ("declaration", builtin.declarations.len())]
            .map(|(table, count)| (table.into(), count as u32));
        Builder {
            text: format!("(typecert {} {system}", typecert_certs::format::VERSION),
            counts: counts.into(),
            types: HashMap::new(),
            last_item: None,
            exports: Vec::new(),
        }
    }

    /// Adds an entry to any table, such as `declaration`, `assumption` or `member`, and returns its index.
    pub fn entry(&mut self, table: &str, fields: &str) -> u32 {
        let count = self.counts.entry(table.into()).or_default();
        _ = write!(self.text, "\n ({table} {count} {fields})");
        std::mem::replace(count, *count + 1)
    }

    /// A head such as `var 0`, `arrow plain` or `con 0`, and its arguments. Equal types are shared.
    pub fn ty(&mut self, head: &str, args: &[Type]) -> Type {
        let fields = format!("{head} {}", list(args));
        self.types.get(&fields).copied().unwrap_or_else(|| {
            let ty = Type(self.entry("type", &fields));
            *self.types.entry(fields).or_insert(ty)
        })
    }

    /// A form such as `apply` or `literal int 1`, and its parts.
    pub fn term(&mut self, form: &str, parts: &[Term]) -> Term {
        Term(self.entry("term", &format!("{form} {}", list(parts))))
    }

    /// A variable, as an expression or as a pattern.
    pub fn variable(&mut self, name: &str) -> Term {
        self.term(&format!("variable {}", quote(name)), &[])
    }

    /// A rule about a term, in a context. `None` is the empty one.
    pub fn step(
        &mut self,
        rule: &str,
        context: Option<Step>,
        term: Term,
        premises: &[Step],
        types: &[Type],
    ) -> Step {
        Step(self.entry(
            "step",
            &format!("{rule} {} {term} {} {} ()", optional(context), list(premises), list(types)),
        ))
    }

    /// A context with more type variables.
    pub fn fresh(&mut self, context: Option<Step>, count: u32) -> Step {
        Step(self.entry("step", &format!("Fresh {} none () () ({count})", optional(context))))
    }

    /// A context with what some patterns bind.
    pub fn bind(&mut self, context: Option<Step>, patterns: &[Step]) -> Step {
        Step(
            self.entry(
                "step",
                &format!("Bind {} none {} () ()", optional(context), list(patterns)),
            ),
        )
    }

    /// The program's next definition, and its `Define`.
    pub fn item(&mut self, definition: Term, step: Step) {
        self.entry("item", &definition.to_string());
        self.last_item = Some(step);
    }

    /// Claims a variable's type after the last item. Its scheme's variables are `var 0` and so on in `ty`.
    pub fn export(&mut self, variable: Term, ty: Type, variables: u32) {
        self.entry("export", &format!("value {variable}"));
        self.exports.push((variable, ty, variables));
    }

    /// The certificate, which claims that the items are well typed and that the exports have their types.
    pub fn text(&self) -> String {
        let mut whole = self.clone();
        whole.entry("claim", &format!("program {}", optional(self.last_item)));
        for &(variable, ty, count) in &self.exports {
            let (context, variables): (Step, Vec<Type>) = (
                whole.fresh(self.last_item, count),
                (0..count).map(|level| whole.ty(&format!("var {level}"), &[])).collect(),
            );
            let step = whole.step("Variable", Some(context), variable, &[], &variables);
            whole.entry("claim", &format!("value {variable} {ty} () {step}"));
        }
        whole.text + ")\n"
    }

    /// Puts the certificate to the kernel. An error names the entry at fault by its index.
    pub fn check(&self) -> Result<Proof> {
        crate::verify(self.text().as_bytes())
    }
}
