//! Declarations of values, types and exceptions.

use super::heap::{Case, Value};
use super::names::{constructor_name, row_owner, value_name, word};
use super::nodes::{ARROW, CONSTRUCTOR, Node, VARIABLE};
use super::paths::ROOT;
use super::rows::Row;
use super::scope::Local;
use super::writer::Writer;
use super::{Release, gap, misshapen};
use crate::Result;
use rustc_hash::FxHashSet;
use typecert_kernel::{Kind, Space};

// The bits of `Types.Variance.t`.
const MAY_BE_POSITIVE: i64 = 1;
const MAY_BE_NEGATIVE: i64 = 2;
const INJECTIVE: i64 = 8;

/// `'a ` or `('a, 'b) `, to stand before a type's name.
pub(super) fn parameter_list(parameters: &[String]) -> String {
    match parameters {
        [] => String::new(),
        [only] => format!("{only} "),
        several => format!("({}) ", several.join(", ")),
    }
}

/// The parameters of a type whose definition does not mention them.
pub(super) fn unused_parameters(count: usize) -> Vec<String> {
    (0..count).map(|number| format!("'a{number}")).collect()
}

/// The marks before a parameter.
fn marks(variance: i64, kind: Kind) -> String {
    let marks = [
        (variance & MAY_BE_NEGATIVE == 0, "+ "),
        (variance & MAY_BE_POSITIVE == 0, "- "),
        // Every other kind of type is injective.
        (variance & INJECTIVE != 0 && kind == Kind::Abstract, "! "),
    ];
    marks.into_iter().filter_map(|(holds, mark)| holds.then_some(mark)).collect()
}

/// The attribute for a `Primitive.native_repr`.
fn passing(representation: Value) -> Result<&'static str> {
    match representation.case()? {
        Case::Constant(0) => Ok(""),
        Case::Constant(1) | Case::Block(0) => Ok(" [@unboxed]"),
        Case::Constant(2) => Ok(" [@untagged]"),
        _ => Err(misshapen()),
    }
}

fn quoted(bytes: &[u8]) -> String {
    format!(" \"{}\"", bytes.escape_ascii())
}

impl<'a> Writer<'a> {
    pub fn value(&mut self, identifier: Value<'a>, description: Value<'a>) -> Result<()> {
        self.forget_variables();
        self.values.push((self.text.len(), description));
        let name = value_name(identifier)?;
        let [ty, kind] = description.fields()?;
        match kind.case()? {
            Case::Constant(0) => {
                self.write(&["val ", &name, " : "])?;
                self.ty(ty)
            }
            Case::Block(0) => self.external(&name, ty, kind.first()?),
            _ => Err(misshapen()),
        }
    }

    fn external(&mut self, name: &str, mut ty: Value<'a>, primitive: Value<'a>) -> Result<()> {
        let [symbol, _arity, allocates, native, parameters, result] = primitive.fields()?;
        let parameters = parameters.list()?;
        let native = native.bytes()?;
        self.write(&["external ", name, " : "])?;
        // Text gives the arity by its arrows, and takes a second symbol "noalloc" for an attribute.
        if arrow_count(ty)? == parameters.len() && native != b"noalloc" {
            for representation in parameters {
                let [label, parameter, rest] = Node::of(ty)?.description.fields()?;
                let parameter = self.label(label, parameter)?;
                self.passed(parameter, representation)?;
                self.write(&[" -> "])?;
                ty = rest;
            }
            self.passed(ty, result)?;
        } else {
            self.gap(gap::EXTERNAL)?;
        }
        let native = if native.is_empty() { String::new() } else { quoted(native) };
        let attribute = if allocates.is_set()? { "" } else { " [@@noalloc]" };
        self.write(&[" =", &quoted(symbol.bytes()?), &native, attribute])
    }

    /// A parameter or the result of an external.
    fn passed(&mut self, ty: Value<'a>, representation: Value<'a>) -> Result<()> {
        let attribute = passing(representation)?;
        if attribute.is_empty() {
            return self.operand(ty);
        }
        self.write(&["("])?;
        self.ty(ty)?;
        self.write(&[attribute, ")"])
    }

    /// The names of a declaration's parameters, and a `constraint` for each that is no new variable.
    pub fn parameters(&mut self, parameters: Value<'a>) -> Result<(Vec<String>, String)> {
        let mut names = Vec::new();
        let mut constrained = Vec::new();
        for parameter in parameters.list()? {
            let node = Node::of(parameter)?;
            if node.case == VARIABLE && !self.variables.names.contains_key(&node.identity) {
                names.push(self.variable(node)?);
            } else {
                let name = self.variables.fresh(None);
                constrained.push((name.clone(), parameter));
                names.push(name);
            }
        }
        let constraints = self.apart(|this| {
            for (name, ty) in constrained {
                this.write(&[" constraint ", &name, " = "])?;
                this.ty(ty)?;
            }
            Ok(())
        })?;
        Ok((names, constraints))
    }

    /// Notes that a type is a private row, if its manifest is a row that ends in its own `t#row`.
    fn note_private_row(&mut self, local: Local<'a>, manifest: Node<'a>) -> Result<()> {
        let rest = Row::of(manifest, self.release)?.and_then(|row| row.rest);
        let Some(rest) = rest.filter(|rest| rest.case == CONSTRUCTOR) else { return Ok(()) };
        let path = rest.description.first()?;
        if path.case()? == ROOT && row_owner(path.first()?.first()?)? == Some(local.name) {
            let [_name, stamp] = path.first()?.fields()?;
            self.scope.row_owners.insert(stamp.integer()?, local);
            self.variables.private_row = Some(manifest.identity);
        }
        Ok(())
    }

    /// What follows `type` or `and`.
    pub fn type_declaration(&mut self, local: Local<'a>, declaration: Value<'a>) -> Result<()> {
        let [parameters, _arity, body, privacy, manifest, variances, .., immediacy] =
            declaration.fields::<12>()?;
        let kind = self.kind(body)?;
        let is_private = !privacy.is_set()?;
        let variances = variances.list()?;
        self.forget_variables();
        let earlier_gaps = self.gap_count;
        let (mut names, constraints) = self.parameters(parameters)?;
        let manifest = manifest.option()?;
        if let Some(manifest) = manifest.filter(|_| is_private) {
            self.note_private_row(local, Node::of(manifest)?)?;
        }
        let last_sign = if is_private { " = private " } else { " = " };
        let definition = self.apart(|this| {
            if let Some(manifest) = manifest {
                this.write(&[if kind == Kind::Abstract { last_sign } else { " = " }])?;
                this.ty(manifest)?;
            }
            this.representation(kind, body, last_sign)
        })?;
        // Where the definition shows a type's immediacy, or an abbreviation's variance, they are found
        // from it.
        let is_opaque = self.gap_count > earlier_gaps
            || (manifest.is_none() && matches!(kind, Kind::Abstract | Kind::Extensible));
        if names.len() != variances.len() {
            return Err(misshapen());
        }
        if is_opaque || is_private || matches!(kind, Kind::Variant | Kind::Record) {
            for (name, variance) in names.iter_mut().zip(variances) {
                name.insert_str(0, &marks(variance.integer()?, kind));
            }
        }
        let attribute = match immediacy.integer()? {
            1 if is_opaque => " [@@immediate]",
            2 if is_opaque => " [@@immediate64]",
            0..=2 => "",
            _ => return Err(misshapen()),
        };
        self.write(&[&parameter_list(&names), local.name, &definition, &constraints, attribute])
    }

    fn kind(&self, body: Value<'a>) -> Result<Kind> {
        // In OCaml 5 an abstract type has an argument too, which renumbers the rest.
        Ok(match (self.release < Release::FiveThree, body.case()?) {
            (true, Case::Constant(0)) | (false, Case::Block(0)) => Kind::Abstract,
            (true, Case::Block(0)) | (false, Case::Block(1)) => Kind::Record,
            (true, Case::Block(1)) | (false, Case::Block(2)) => Kind::Variant,
            (true, Case::Constant(1)) | (false, Case::Constant(0)) => Kind::Extensible,
            _ => return Err(misshapen()),
        })
    }

    /// Any fields, constructors or `..` after a sign, and how they are laid out.
    fn representation(&mut self, kind: Kind, body: Value<'a>, sign: &str) -> Result<()> {
        if !matches!(kind, Kind::Record | Kind::Variant) {
            return if kind == Kind::Extensible { self.write(&[sign, ".."]) } else { Ok(()) };
        }
        let [components, layout] = body.fields()?;
        self.write(&[sign])?;
        if kind == Kind::Record {
            self.record(components)?;
        } else {
            self.write(&["| "])?;
            self.separated(&components.list()?, " | ", |this, constructor| {
                let [identifier, arguments, result] = constructor.fields()?;
                this.write(&[constructor_name(identifier)?])?;
                this.arguments(arguments, result)
            })?;
        }
        match (kind, layout.case()?) {
            (_, Case::Constant(0)) => Ok(()),
            (Kind::Record, Case::Constant(1)) => self.write(&[" [@@flat]"]),
            (Kind::Record, Case::Block(0)) | (Kind::Variant, Case::Constant(1)) => {
                self.write(&[" [@@unboxed]"])
            }
            _ => Err(misshapen()),
        }
    }

    fn record(&mut self, fields: Value<'a>) -> Result<()> {
        self.write(&["{ "])?;
        self.separated(&fields.list()?, "; ", |this, field| {
            let [identifier, mutability, third, fourth] = field.fields()?;
            let mutable = if mutability.is_set()? { "mutable " } else { "" };
            this.write(&[mutable, word(identifier.first()?)?, " : "])?;
            // OCaml 5.4 says before a field's type whether it is atomic.
            if this.release < Release::FiveFour {
                return this.scheme(third);
            }
            this.scheme(fourth)?;
            this.write(&[if third.is_set()? { " [@atomic]" } else { "" }])
        })?;
        self.write(&[" }"])
    }

    /// What follows a constructor's name. Only a GADT's has a result.
    fn arguments(&mut self, arguments: Value<'a>, result: Value<'a>) -> Result<()> {
        let has_arguments = arguments.first()?.option()?.is_some();
        let Some(result) = result.option()? else {
            self.write(&[if has_arguments { " of " } else { "" }])?;
            return self.argument_types(arguments);
        };
        // Its variables are its own.
        let outer = std::mem::take(&mut self.variables);
        self.write(&[" : "])?;
        self.argument_types(arguments)?;
        self.write(&[if has_arguments { " -> " } else { "" }])?;
        self.operand(result)?;
        self.variables = outer;
        Ok(())
    }

    fn argument_types(&mut self, arguments: Value<'a>) -> Result<()> {
        let contents = arguments.first()?;
        match arguments.case()? {
            Case::Block(0) => self.separated(&contents.list()?, " * ", Self::operand),
            Case::Block(1) => self.record(contents),
            _ => Err(misshapen()),
        }
    }

    /// An exception, or a constructor of another extensible type.
    pub fn extension(&mut self, identifier: Value<'a>, declaration: Value<'a>) -> Result<()> {
        let name = constructor_name(identifier)?;
        let [path, parameters, arguments, result, privacy] = declaration.fields()?;
        let private = if privacy.is_set()? { "" } else { "private " };
        self.forget_variables();
        let (parameters, constraints) = self.parameters(parameters)?;
        let words = match self.path(Space::Type, path)? {
            None => gap::HIDDEN,
            Some(path) if path.contains('(') || !constraints.is_empty() => gap::EXTENSION,
            Some(path) => {
                let parameters = parameter_list(&parameters);
                self.write(&["type ", &parameters, &path, " += ", private, name])?;
                return self.arguments(arguments, result);
            }
        };
        self.write(&["exception ", name, " of "])?;
        self.gap(words)
    }
}

/// How many parameters a type shows.
fn arrow_count(ty: Value) -> Result<usize> {
    let mut node = Node::of(ty)?;
    let mut seen = FxHashSet::default();
    while node.case == ARROW && seen.insert(node.identity) {
        let [_label, _parameter, result] = node.description.fields()?;
        node = Node::of(result)?;
    }
    Ok(seen.len())
}
