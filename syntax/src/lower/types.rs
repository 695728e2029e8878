//! Types, wherever they are written.

use super::Lowering;
use super::declarations::distinct;
use super::modules::At;
use super::scope::{Binding, Sort};
use super::solving::{Order, Solving};
use crate::ast::{self, Path, TypeKind};
use crate::classes::Companion;

use crate::{Diagnostic, Result, Span, next_id};
use rustc_hash::FxHashMap;
use typecert_kernel::{DeclId, Declaration, Head, Label, Name, TypeId, Variance, builtin};

/// What type variables mean.
pub(super) enum Variables<'a> {
    /// In a declaration, only its parameters.
    Parameters(&'a [ast::Parameter<'a>]),
    /// In a value's type, anything: each is quantified.
    Quantified(Numbering<'a>),
    /// As `Quantified`, and a variable such as `'_weak1` is weak.
    #[cfg_attr(not(feature = "questions"), expect(dead_code, reason = "only an audit makes it"))]
    Claimed(Numbering<'a>),
    /// In a component of `rank-n`, the parameters and then any others.
    Hiding(&'a [ast::Parameter<'a>], Numbering<'a>),
    /// In an annotation, unknown types; the number counts the `_`s so far.
    Annotation(u32),
}

/// Where a type is written.
pub(super) struct Site<'a> {
    /// The scope in an interface, or none for the program's own.
    pub at: Option<At>,
    pub variables: Variables<'a>,
    pub binders: Vec<&'a str>,
    /// What `as` has named so far.
    aliases: Vec<(&'a str, TypeId)>,
    /// In OCaml, what has been found out about the variables.
    pub solving: Solving<'a>,
    /// How many rows are around the part that is being read.
    pub row_depth: u32,
}

impl<'a> Site<'a> {
    pub fn new(at: Option<At>, variables: Variables<'a>) -> Site<'a> {
        let mut solving = Solving::default();
        solving.solver.solves_written = !matches!(variables, Variables::Parameters(_));
        Site { at, variables, binders: Vec::new(), aliases: Vec::new(), solving, row_depth: 0 }
    }
}

pub(super) fn not_contractive(span: Span, name: &str) -> Diagnostic {
    Diagnostic::ill_typed(
        span,
        format!(
            "this type is not contractive: `{name}` unfolds to itself with no constructor between"
        ),
    )
}

/// Variables in the order in which they first occur.
#[derive(Default)]
pub(super) struct Numbering<'a> {
    pub names: Vec<&'a str>,
    numbers: FxHashMap<&'a str, u32>,
}

impl<'a> Numbering<'a> {
    /// Each `_` is new.
    fn of(&mut self, name: &'a str) -> u32 {
        let next = next_id(&self.names);
        let number = if name == "_" { next } else { *self.numbers.entry(name).or_insert(next) };
        self.names.extend((number == next).then_some(name));
        number
    }
}

impl<'a> Lowering<'a> {
    pub(super) fn names_of(&mut self, site: &Site<'a>) -> Vec<Name> {
        let (Variables::Quantified(names)
        | Variables::Claimed(names)
        | Variables::Hiding(_, names)) = &site.variables
        else {
            return Vec::new();
        };
        names.names.iter().map(|name| self.name(name)).collect()
    }

    /// A whole type.
    pub(super) fn ty(&mut self, ty: &ast::Type<'a>, site: &mut Site<'a>) -> Result<TypeId> {
        Ok(self.types_together(std::slice::from_ref(ty), site)?[0])
    }

    /// Some whole types, each of which may constrain the variables of the others.
    pub(super) fn types_together(
        &mut self,
        written: &[ast::Type<'a>],
        site: &mut Site<'a>,
    ) -> Result<Vec<TypeId>> {
        let mut types =
            written.iter().map(|ty| self.inner_type(ty, site)).collect::<Result<Vec<TypeId>>>()?;
        if let (Some(first), Some(last)) = (written.first(), written.last()) {
            let outcome = self.conclude(&mut types, first.span.to(last.span), site);
            outcome.map_err(|error| self.within_site(error, site))?;
        }
        Ok(types)
    }

    /// A part of a type, which may still have temporary variables.
    pub(super) fn inner_type(&mut self, ty: &ast::Type<'a>, site: &mut Site<'a>) -> Result<TypeId> {
        let lowered = self.nested(ty.span, |this| match this.ocaml_type(ty, site)? {
            Some(lowered) => Ok(lowered),
            None => this.type_here(ty, site),
        });
        lowered.map_err(|error| self.within_site(error, site))
    }

    pub(super) fn within_site(&self, error: Diagnostic, site: &Site<'a>) -> Diagnostic {
        match site.at {
            Some(at) => error.within(self.source_at(at)),
            None => error,
        }
    }

    /// A type that OCaml reads in a way of its own, if it is one: see `solving.rs`.
    fn ocaml_type(&mut self, ty: &ast::Type<'a>, site: &mut Site<'a>) -> Result<Option<TypeId>> {
        if self.system().is_pure() {
            return Ok(None);
        }
        Ok(Some(match ty.kind {
            TypeKind::Variable(name) | TypeKind::Named(&Path { modules: [], name, .. })
                if ty.args.is_empty()
                    && let Some(meaning) = site.solving.meaning(name) =>
            {
                meaning
            }
            // It is refused later, unless an `as` or a constraint says what it is.
            TypeKind::Variable(name)
                if let Variables::Parameters(parameters) = site.variables
                    && parameters.iter().all(|parameter| parameter.name != name)
                    && !name.starts_with("'_") =>
            {
                let variable = self.named_temporary(name, site);
                site.solving.unbound.push((variable, name, ty.span));
                variable
            }
            TypeKind::Hole if matches!(site.variables, Variables::Parameters(_)) => {
                let variable = self.temporary(site);
                site.solving.unbound.push((variable, "_", ty.span));
                variable
            }
            TypeKind::Alias(name) | TypeKind::Recursive(name) => self.alias(name, ty, site)?,
            TypeKind::Hole if site.solving.is_implicit => self.temporary(site),
            TypeKind::Core(Head::Where) => self.under_constraints(ty, site)?,
            TypeKind::Forall(_) => self.quantified_type(ty, Order::Written, site)?,
            _ => return Ok(None),
        }))
    }

    fn type_here(&mut self, ty: &ast::Type<'a>, site: &mut Site<'a>) -> Result<TypeId> {
        let (head, what) = match ty.kind {
            TypeKind::Variable(name)
                if !site.binders.contains(&name)
                    && site.aliases.iter().any(|alias| alias.0 == name) =>
            {
                return Ok(site
                    .aliases
                    .iter()
                    .rfind(|alias| alias.0 == name)
                    .map_or(TypeId(0), |alias| alias.1));
            }
            TypeKind::Row { kind, present } => return self.row_type(kind, present, ty, site),
            TypeKind::Tag { .. } => unreachable!("the parser puts a tag only in a row"),
            TypeKind::Recursive(name) | TypeKind::Alias(name) => {
                return self.recursive_type(name, ty, site);
            }
            TypeKind::Named(&Path { modules: [], name: name @ ("top" | "bot"), .. })
                if self.system().has_subtyping()
                    && ty.args.is_empty()
                    && !self.scope.has(Sort::Type, name) =>
            {
                (if name == "top" { Head::Top } else { Head::Bottom }, "")
            }

            TypeKind::Named(path)
                if site.at.is_none()
                    && ty.args.is_empty()
                    && self.scope.is_abstract(path)
                    && self.lookup(Sort::Type, path)? == Some(Binding::Abstract) =>
            {
                match site.variables {
                    Variables::Annotation(_) => (Head::Named(self.abstract_name(path.name)), ""),
                    _ => {
                        return Err(Diagnostic::unsupported(
                            ty.span,
                            "a bound type in a declaration",
                        ));
                    }
                }
            }
            TypeKind::Core(Head::Record) => (Head::Record, "structural records"),
            TypeKind::Core(Head::LabelledProduct) => (Head::LabelledProduct, "labelled tuples"),
            TypeKind::Core(head) => (head, "`top`, `bot` or kinds of product"),
            TypeKind::Field { mutable: true, .. } => {
                return Err(self.outside_system(ty.span, "mutable fields"));
            }
            TypeKind::Field { name, .. } => (Head::Field(self.name(name)), "fields"),
            TypeKind::Variable(name) => (self.type_variable(name, ty, site)?, "this variable"),
            TypeKind::Hole => (self.type_variable("_", ty, site)?, "`_`"),
            TypeKind::Arrow(label) => (Head::Arrow(self.label(label)), "labels"),
            TypeKind::Product => (Head::Product, "products"),
            TypeKind::Component(label) => (Head::Component(self.label(label)), "labelled tuples"),
            TypeKind::Open(_) => {
                let qualified = self.without_opens(ty, &mut Vec::new(), site.at)?;
                return self.inner_type(&qualified, site);
            }
            TypeKind::Sum => (Head::Sum, "numbered sums"),
            // One `_` stands for all of a type's arguments.
            TypeKind::Named(path)
                if let [hole @ ast::Type { kind: TypeKind::Hole, .. }] = ty.args
                    && !self.open_world
                    && let id = self.type_name(path, None, site.at)?
                    && let arity @ 2.. = self.written_arity(id) =>
            {
                return self.inner_type(
                    &ast::Type { args: self.arena.alloc_slice_fill_copy(arity, *hole), ..*ty },
                    site,
                );
            }

            TypeKind::Named(path) => {
                let id = match self.postponed_heir(path, site)? {
                    Some(id) => self.at_arity(id, path, ty.args.len())?,
                    None if let Some((_, class)) = Companion::named(path.name) => {
                        self.class_companion(path, class, ty.args.len(), site.at)?
                    }
                    None => self.type_name(path, Some(ty.args.len()), site.at)?,
                };
                if !self.out.tables.declaration(id).constraints.is_empty() {
                    return self.constrained_type(id, ty, site);
                }
                (Head::Con(id), "arrays and exceptions")
            }
            TypeKind::Forall(name) => {
                (Head::Forall(self.name(name)), "explicitly polymorphic types")
            }
            TypeKind::Exists(name) => (Head::Exists(self.name(name)), "existential types"),
            TypeKind::Package(_) if self.open_world => {
                return Err(self.outside_system(ty.span, "first-class modules"));
            }
            TypeKind::Package(package) => (Head::Con(self.package_type(package, site.at)?), ""),
            TypeKind::Attribute(_) => return self.inner_type(&ty.args[0], site),
            TypeKind::Unsupported(what) => return Err(Diagnostic::unsupported(ty.span, what)),
        };
        if !self.system().allows(head) {
            return Err(self.outside_system(ty.span, what));
        }
        self.type_under(head, ty, site)
    }

    /// A written type whose head is known.
    fn type_under(
        &mut self,
        head: Head,
        ty: &ast::Type<'a>,
        site: &mut Site<'a>,
    ) -> Result<TypeId> {
        let outside = site.binders.len();
        if let TypeKind::Forall(name) | TypeKind::Exists(name) = ty.kind {
            site.binders.push(name);
        }
        let mut args = ty
            .args
            .iter()
            .map(|arg| self.inner_type(arg, site))
            .collect::<Result<Vec<TypeId>>>()?;
        site.binders.truncate(outside);
        if let Head::Record | Head::Variant = head {
            let name = |field: &ast::Type<'a>| {
                if let TypeKind::Field { name, .. } = field.kind {
                    Some((name, field.span))
                } else {
                    None
                }
            };
            distinct("label", ty.args.iter().filter_map(name))?;
            args.sort_by_key(|&field| self.out.tables.node(field).head.field());
        }
        if !self.system().quantifies_under(head)
            && let Some(position) = args.iter().position(|&arg| self.out.tables.is_quantified(arg))
        {
            return Err(Diagnostic::ill_typed(
                ty.args[position].span,
                "a quantified type cannot stand here",
            )
            .note(
                "instantiation is predicative, so tuples and constructors take types without \
                 quantifiers",
            ));
        }
        let ty = self.out.tables.ty(head, &args);
        Ok(self.without_nameless_head(ty))
    }

    /// The kernel's name for a type that a term binds. OCaml's `a` has two quotes, to be no `'a`.
    pub(super) fn abstract_name(&mut self, name: &str) -> typecert_kernel::Name {
        if name.starts_with('\'') { self.name(name) } else { self.name(&format!("''{name}")) }
    }

    pub(super) fn label(&mut self, label: ast::Label<'a>) -> Label {
        match label {
            ast::Label::Plain => Label::Plain,
            ast::Label::Labelled(name) => Label::Labelled(self.name(name)),
            ast::Label::Optional(name) => Label::Optional(self.name(name)),
        }
    }

    fn recursive_type(
        &mut self,
        name: &'a str,
        ty: &ast::Type<'a>,
        site: &mut Site<'a>,
    ) -> Result<TypeId> {
        let is_alias = matches!(ty.kind, TypeKind::Alias(_));
        if !self.out.rectypes && self.open_world {
            return Err(self.outside_system(ty.span, "recursion"));
        }
        if !self.out.rectypes {
            return Err(Diagnostic::unsupported(
                ty.span,
                "recursive types and aliases with `as`, without `--rectypes`",
            ));
        }
        site.binders.push(name);
        let body = self.inner_type(&ty.args[0], site)?;
        site.binders.pop();
        if self.out.tables.is_quantified(body) {
            return Err(Diagnostic::unsupported(ty.span, "quantifiers inside a recursive type"));
        }
        let variable = self.name(name);
        let Some(whole) = self.out.tables.recursive(variable, body) else {
            return Err(not_contractive(ty.span, name));
        };
        site.aliases.extend((is_alias && site.binders.is_empty()).then_some((name, whole)));
        Ok(whole)
    }

    fn type_variable(
        &mut self,
        name: &'a str,
        ty: &ast::Type<'a>,
        site: &mut Site<'a>,
    ) -> Result<Head> {
        if let Some(position) = site.binders.iter().rposition(|&bound| bound == name) {
            return Ok(Head::Bound(next_id(&site.binders[position + 1..])));
        }
        let fault =
            |problem: &str| Err(Diagnostic::ill_typed(ty.span, format!("`{name}` {problem}")));
        let parameter = |parameters: &[ast::Parameter]| {
            parameters
                .iter()
                .position(|parameter| parameter.name == name && name != "_")
                .map(|position| next_id(&parameters[..position]))
        };
        Ok(match &mut site.variables {
            Variables::Claimed(_) if name.starts_with("'_") => Head::Weak(self.weak_names.of(name)),
            _ if name.starts_with("'_") => {
                return fault("is a name that is kept for weak variables");
            }
            Variables::Parameters(parameters) => match parameter(parameters) {
                Some(level) => Head::Var(level),
                None => return fault("is not a parameter of this declaration"),
            },
            Variables::Hiding(parameters, names) => Head::Var(
                parameter(parameters).unwrap_or_else(|| next_id(parameters) + names.of(name)),
            ),
            Variables::Quantified(names) | Variables::Claimed(names) => Head::Var(names.of(name)),
            Variables::Annotation(holes) if name == "_" => {
                Head::Hole(std::mem::replace(holes, *holes + 1))
            }
            Variables::Annotation(_) if self.scope.has(Sort::Type, name) => {
                Head::Named(self.name(name))
            }
            Variables::Annotation(_) if !self.system().has_implicit_polymorphism() => {
                return fault("is not bound here");
            }
            Variables::Annotation(_) => {
                let name = self.name(name);

                self.named.push(name);
                Head::Named(name)
            }
        })
    }

    pub(super) fn type_name(
        &mut self,
        path: &Path<'a>,
        arity: Option<usize>,
        at: Option<At>,
    ) -> Result<DeclId> {
        if self.open_world && !(path.modules.is_empty() && self.scope.has(Sort::Type, path.name)) {
            return self.opaque_type(path, arity.unwrap_or(0));
        }
        let id = match self.lookup_at(Sort::Type, path, at)? {
            Some(Binding::Declared(id)) => id,
            _ => self.predefined(path, at)?,
        };
        self.finish_manifest(id)?;
        if let Some(reason) = self.unfinished.unreadable.get(&id) {
            return Err(reason.clone());
        }
        arity.map_or(Ok(id), |arity| self.at_arity(id, path, arity))
    }

    fn opaque_type(&mut self, path: &Path<'a>, arity: usize) -> Result<DeclId> {
        let name = &*self.arena.alloc_str(&path.to_string());
        let builtin = self.predefined(&Path { modules: &[], name, ..*path }, None).ok();
        let id = builtin.filter(|&id| self.system().allows(Head::Con(id))).unwrap_or_else(|| {
            let opaque =
                Declaration::new(self.name(name), vec![(builtin::ALPHA, Variance::BOTH); arity]);
            *self.primitives.entry(name).or_insert_with(|| self.out.tables.declare(opaque))
        });
        self.at_arity(id, path, arity)
    }

    fn at_arity(&self, id: DeclId, path: &Path<'a>, arity: usize) -> Result<DeclId> {
        let expected = self.written_arity(id);
        if expected != arity {
            return Err(Diagnostic::ill_typed(
                path.span,
                format!("the type `{path}` takes {expected} argument(s), and has {arity} here"),
            ));
        }
        Ok(id)
    }

    pub(super) fn annotation(&mut self, ty: &ast::Type<'a>) -> Result<TypeId> {
        self.ty(ty, &mut Site::new(None, Variables::Annotation(0)))
    }
}

pub(super) fn mentions(ty: &ast::Type, name: &str) -> bool {
    ty.parts().any(|part| {
matches!(part.kind, TypeKind::Variable(own) | TypeKind::Alias(own) | TypeKind::Named(&Path { name: own, .. }) if own == name)
})
}
