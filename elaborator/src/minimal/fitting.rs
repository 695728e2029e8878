//! Finds the type at which patterns match. The kernel matches at one exact type, so the subject is
//! first raised to a type that all the patterns fit.

use super::Minimal;
use super::bounds::Side;
use super::types::Field;
use typecert_kernel::{DeclId, Form, Head, Name, TermId, TypeId, builtin};
use typecert_syntax::{Diagnostic, OwnedType, Result, deeper};

/// Patterns for one value, with their or-patterns and aliases taken apart.
#[derive(Default)]
struct Alternatives {
    /// Those that look at the value, from right to left.
    shaped: Vec<TermId>,
    /// Some pattern matches any value.
    has_catch_all: bool,
    /// The leftmost that is a variable.
    variable: Option<TermId>,
}

/// What is known of the value that is matched.
struct Subject {
    /// Its type, unfolded. A parameter has none but what its patterns say.
    ty: Option<OwnedType>,
    bottom: TypeId,
}

impl Subject {
    /// An argument of the subject's type, if that is known. Where the type has another head, or too
    /// few arguments, the answer is `bot`. Then only a subject of type `bot` can be raised to fit.
    fn argument(&self, head: Head, index: usize) -> Option<TypeId> {
        let ty = self.ty.as_ref()?;
        match ty.args.get(index) {
            Some(&argument) if ty.head == head => Some(argument),
            _ => Some(self.bottom),
        }
    }
}

/// A pattern `` `A p ``.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Tagged {
    name: Name,
    contents: TermId,
}

impl Minimal<'_> {
    /// The type at which some alternatives match. `given` is the subject's, where there is a
    /// subject.
    pub(super) fn fit(&mut self, patterns: &[TermId], given: Option<TypeId>) -> Result<TypeId> {
        let mut alternatives = Alternatives::default();
        let mut pending = patterns.to_vec();
        while let Some(pattern) = pending.pop() {
            match self.form(pattern) {
                &Form::Annotate(written) => {
                    self.refuse_holes(pattern, written)?;
                    return Ok(written);
                }
                Form::Or | Form::Alias(_) => pending.extend(self.parts(pattern)),
                Form::Any => alternatives.has_catch_all = true,
                Form::Variable(_) => {
                    alternatives.has_catch_all = true;
                    alternatives.variable = Some(pattern);
                }
                _ => alternatives.shaped.push(pattern),
            }
        }
        let bottom = self.leaf(Head::Bottom);
        let subject = Subject { ty: given.map(|ty| self.open(ty)), bottom };
        match alternatives.shaped.last() {
            Some(&leftmost) => deeper(|| self.fit_shaped(leftmost, &alternatives, &subject)),
            None => self.fit_catch_all(alternatives.variable, given),
        }
    }

    /// A parameter that is ignored can take anything. One that is named has no least type.
    fn fit_catch_all(&mut self, variable: Option<TermId>, given: Option<TypeId>) -> Result<TypeId> {
        if let Some(variable) = variable {
            return given.ok_or_else(|| self.unstated(variable));
        }
        let top = self.leaf(Head::Top);
        Ok(given.unwrap_or(top))
    }

    /// The leftmost pattern decides the head. Those that disagree are refused when they are typed.
    fn fit_shaped(
        &mut self,
        leftmost: TermId,
        alternatives: &Alternatives,
        subject: &Subject,
    ) -> Result<TypeId> {
        match self.form(leftmost) {
            Form::Literal(literal) => Ok(self.constant(literal.declaration())),
            Form::Range(..) => Ok(self.constant(builtin::CHAR)),
            Form::Tuple => self.fit_tuples(self.parts(leftmost).len(), alternatives, subject),
            Form::Tag(_) => self.fit_tags(alternatives, subject),
            Form::List => self.fit_declared(leftmost, builtin::LIST, subject),
            _ => {
                let owner = self.constructor(leftmost)?.owner;
                self.fit_declared(leftmost, owner, subject)
            }
        }
    }

    /// Fits the patterns for each component together.
    fn fit_tuples(
        &mut self,
        width: usize,
        alternatives: &Alternatives,
        subject: &Subject,
    ) -> Result<TypeId> {
        let mut components = Vec::with_capacity(width);
        for index in 0..width {
            let column: Vec<TermId> = alternatives
                .shaped
                .iter()
                .filter(|&&pattern| *self.form(pattern) == Form::Tuple)
                .filter_map(|&tuple| self.parts(tuple).get(index).copied())
                .collect();
            let given = subject.argument(Head::Product, index);
            let mut component = self.fit(&column, given)?;
            // A case that matches the whole tuple matches any tag in each column.
            if alternatives.has_catch_all
                && let Some(given) = given
            {
                component = self.bound_of([component, given], Side::Upper)?;
            }
            components.push(component);
        }
        Ok(self.tables.ty(Head::Product, &components))
    }

    /// A variant with the tags that the patterns name. A catch-all adds the subject's other tags.
    fn fit_tags(&mut self, alternatives: &Alternatives, subject: &Subject) -> Result<TypeId> {
        let offered = match &subject.ty {
            Some(ty) if ty.head == Head::Variant => self.fields(ty),
            _ => Vec::new(),
        };
        let mut tags = Vec::new();
        for &pattern in &alternatives.shaped {
            if let Form::Tag(name) = *self.form(pattern) {
                tags.push(Tagged { name, contents: self.parts(pattern)[0] });
            }
        }
        tags.sort_unstable();

        let mut fields = Vec::new();
        if alternatives.has_catch_all {
            let is_unnamed = |field: &&Field| tags.iter().all(|tag| tag.name != field.name);
            fields.extend(offered.iter().filter(is_unnamed));
        }
        for same_tag in tags.chunk_by(|left, right| left.name == right.name) {
            let name = same_tag[0].name;
            let given = match offered.iter().find(|field| field.name == name) {
                Some(field) => Some(field.ty),
                // The subject never has this tag, so what the tag holds can be `bot`.
                None if subject.ty.is_some() => Some(subject.bottom),
                None => None,
            };
            let contents: Vec<TermId> = same_tag.iter().map(|tag| tag.contents).collect();
            let ty = self.fit(&contents, given)?;
            fields.push(Field { name, ty });
        }
        Ok(self.labelled(Head::Variant, fields))
    }

    /// A declared type, whose arguments only the subject can tell.
    fn fit_declared(
        &mut self,
        pattern: TermId,
        owner: DeclId,
        subject: &Subject,
    ) -> Result<TypeId> {
        let head = Head::Con(owner);
        let mut arguments = Vec::new();
        for index in 0..self.tables.declaration(owner).parameters.len() {
            let argument = subject.argument(head, index).ok_or_else(|| self.unstated(pattern))?;
            arguments.push(argument);
        }
        Ok(self.tables.ty(head, &arguments))
    }

    fn unstated(&self, pattern: TermId) -> Diagnostic {
        let message = "in system `sub` a parameter states its type, as in `fun (x : int) -> x`";
        self.fault(pattern, message)
    }
}
