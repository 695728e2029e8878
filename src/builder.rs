//! Certificates from another compiler's inference.
//!
//! Heads, forms and rules are spelt as in version 1 of the text format of `spec/formats.md`, so
//! whatever needs no modules can be built. Nothing is checked until [`Builder::check`].
//!
//! ```
//! use typecert::builder::Builder;
//!
//! // let id = fun x -> x
//! let mut builder = Builder::new("ml");
//! let id = builder.variable("id");
//! let x = builder.variable("x");
//! let function = builder.term("fun", &[x, x]);
//! let definition = builder.term("define false ()", &[id, function]);
//! let a = builder.ty("var 0", &[]);
//! let a_to_a = builder.ty("arrow plain", &[a, a]);
//!
//! let general = Some(builder.fresh(None, 1));
//! let name = builder.step("PatVariable", general, id, &[], &[a_to_a]);
//! let parameter = builder.step("PatVariable", general, x, &[], &[a]);
//! let inside = Some(builder.bind(general, &[parameter]));
//! let body = builder.step("Variable", inside, x, &[], &[]);
//! let value = builder.step("Fun", general, function, &[parameter, body], &[]);
//! let defined = builder.step("Define", None, definition, &[name, value], &[]);
//! builder.item(definition, defined);
//! builder.export(id, a_to_a, 1);
//!
//! assert_eq!(builder.check()?.signature()?[0].text, "val id : 'a -> 'a");
//! # Ok::<(), typecert::Diagnostic>(())
//! ```

use crate::{Proof, Result};
use std::collections::HashMap;
use std::fmt::{self, Display, Formatter, Write};
use typecert_certs::format;
use typecert_kernel::{Program, System};

/// A type of one builder.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Type(u32);

/// An expression, a pattern, a case or a definition of one builder.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Term(u32);

/// A step of one builder. One that concludes a context also stands for that context.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Step(u32);

macro_rules! display_as_index {
    ($($name:ident),*) => {$(
        /// Its index, as the text format and the kernel's errors give it.
        impl Display for $name {
            fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
                self.0.fmt(f)
            }
        }
    )*};
}

display_as_index!(Type, Term, Step);

/// Writes a text certificate, and numbers its entries.
#[derive(Clone, Debug)]
pub struct Builder {
    /// The certificate so far, without its claims or its closing parenthesis.
    text: String,
    /// How many entries each table has, by the table's name.
    counts: HashMap<String, u32>,
    /// The types, by the text of their fields.
    types: HashMap<String, Type>,
    /// The `Define` of the last item, which stands for the context after the whole program.
    last_item: Option<Step>,
    exports: Vec<Export>,
}

/// A variable whose type is to be claimed once all the items are there.
#[derive(Clone, Copy, Debug)]
struct Export {
    variable: Term,
    ty: Type,
    /// How many type variables its scheme has.
    quantified: u32,
}

/// A name or a string, as a field of an entry.
pub fn quote(text: impl AsRef<[u8]>) -> String {
    format::quote(text.as_ref())
}

fn list(items: &[impl Display]) -> String {
    let items: Vec<String> = items.iter().map(ToString::to_string).collect();
    format!("({})", items.join(" "))
}

fn optional(step: Option<Step>) -> String {
    step.map_or("none".into(), |step| step.to_string())
}

impl Builder {
    /// Starts a certificate in a system, such as `ml`.
    pub fn new(system: &str) -> Builder {
        // Every system starts with the same built-in entries.
        let builtin = Program::new(System::default());
        let counts = HashMap::from([
            ("type".into(), builtin.types.len() as u32),
            ("declaration".into(), builtin.declarations.len() as u32),
        ]);
        Builder {
            text: format!("(typecert {} {system}", format::VERSION_WITHOUT_MODULES),
            counts,
            types: HashMap::new(),
            last_item: None,
            exports: Vec::new(),
        }
    }

    /// Adds an entry to any table, such as `declaration`, `assumption` or `member`, and returns its
    /// index.
    pub fn entry(&mut self, table: &str, fields: &str) -> u32 {
        let count = self.counts.entry(table.into()).or_default();
        let index = *count;
        *count += 1;
        _ = write!(self.text, "\n ({table} {index} {fields})");
        index
    }

    /// A head such as `var 0`, `arrow plain` or `con 0`, and its arguments. Equal types are shared.
    pub fn ty(&mut self, head: &str, args: &[Type]) -> Type {
        let fields = format!("{head} {}", list(args));
        if let Some(&known) = self.types.get(&fields) {
            return known;
        }
        let ty = Type(self.entry("type", &fields));
        self.types.insert(fields, ty);
        ty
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
        let context = optional(context);
        let fields = format!("{rule} {context} {term} {} {} ()", list(premises), list(types));
        Step(self.entry("step", &fields))
    }

    /// A context with more type variables.
    pub fn fresh(&mut self, context: Option<Step>, count: u32) -> Step {
        let fields = format!("Fresh {} none () () ({count})", optional(context));
        Step(self.entry("step", &fields))
    }

    /// A context with what some patterns bind.
    pub fn bind(&mut self, context: Option<Step>, patterns: &[Step]) -> Step {
        let fields = format!("Bind {} none {} () ()", optional(context), list(patterns));
        Step(self.entry("step", &fields))
    }

    /// The program's next definition, and its `Define`.
    pub fn item(&mut self, definition: Term, step: Step) {
        self.entry("item", &definition.to_string());
        self.last_item = Some(step);
    }

    /// Claims a variable's type after the last item. Its scheme's variables are `var 0` and so on
    /// in `ty`.
    pub fn export(&mut self, variable: Term, ty: Type, variables: u32) {
        self.entry("export", &format!("value {variable}"));
        self.exports.push(Export { variable, ty, quantified: variables });
    }

    /// The certificate, which claims that the items are well typed and that the exports have their
    /// types.
    pub fn text(&self) -> String {
        let mut whole = self.clone();
        whole.entry("claim", &format!("program {}", optional(self.last_item)));
        for &export in &self.exports {
            whole.claim(export);
        }
        whole.text + ")\n"
    }

    /// Claims an export's type, by using the variable at fresh type variables after the last item.
    fn claim(&mut self, Export { variable, ty, quantified }: Export) {
        let context = self.fresh(self.last_item, quantified);
        let mut arguments = Vec::new();
        for level in 0..quantified {
            arguments.push(self.ty(&format!("var {level}"), &[]));
        }
        let step = self.step("Variable", Some(context), variable, &[], &arguments);
        self.entry("claim", &format!("value {variable} {ty} () {step}"));
    }

    /// Puts the certificate to the kernel. An error names the entry at fault by its index.
    pub fn check(&self) -> Result<Proof> {
        crate::verify(self.text().as_bytes())
    }
}
