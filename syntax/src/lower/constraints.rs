//! Types whose parameters are constrained.
//!
//! `type 'a t = 'b constraint 'a = 'b list` becomes a declaration whose one parameter is `'b`, and
//! which keeps `'b list` as what the source writes before its name. So `int list t` is that
//! declaration at `int`, and the kernel need know nothing of constraints.
//!
//! A row variable of a constraint becomes a parameter too. That stands for the whole row.

use super::Lowering;
use super::declarations::Body;
use super::modules::At;
use super::scope::{Binding, Sort};
use super::types::{Site, Variables};
use super::variance::marked;
use crate::ast::{self, Parameter, TypeDeclaration, TypeKind};
use crate::solver::is_temporary;
use crate::spread_marks::{Marked, spread};
use crate::{Diagnostic, Result, Span, Tables, next_id};
use rustc_hash::{FxHashMap, FxHashSet};
use typecert_kernel::{DeclId, Declaration, Head, Kind, TypeId, Variance};

/// What a declaration's constraints make of it.
pub(super) struct Constrained<'a> {
    /// The variables of the constraints.
    parameters: &'a [Parameter<'a>],
    /// The type that each written parameter must be, over those variables.
    constraints: Vec<TypeId>,
}

impl Tables {
    /// The most general arguments of a declaration. Each is its parameter, or else the row whose
    /// variable that is.
    pub fn general_arguments(&mut self, id: DeclId) -> Vec<TypeId> {
        let levels = 0..next_id(&self.declaration(id).parameters);
        let mut arguments: Vec<TypeId> =
            levels.map(|level| self.ty(Head::Var(level), &[])).collect();
        let mut seen = FxHashSet::default();
        let mut pending = self.declaration(id).constraints.clone();
        while let Some(ty) = pending.pop() {
            let Some(unfolded) = self.unfolded(ty).filter(|&unfolded| seen.insert(unfolded)) else {
                continue;
            };
            let node = self.node(unfolded);
            if let Some(Head::Var(level)) =
                node.row_variable().map(|variable| self.node(variable).head)
                && let Some(argument) = arguments.get_mut(level as usize)
            {
                *argument = ty;
            }
            pending.extend(node.args);
        }
        arguments
    }
}

impl<'a> Lowering<'a> {
    /// How many arguments the source gives a type.
    pub fn written_arity(&self, id: DeclId) -> usize {
        let declaration = self.out.tables.declaration(id);
        if declaration.constraints.is_empty() {
            declaration.parameters.len()
        } else {
            declaration.constraints.len()
        }
    }

    /// The parameters that a declaration has in the program.
    pub(super) fn parameters_of(
        &self,
        id: DeclId,
        written: &TypeDeclaration<'a>,
    ) -> &'a [Parameter<'a>] {
        self.unfinished.constrained.get(&id).copied().unwrap_or(written.parameters)
    }

    /// A constrained type at written arguments, which must fit its constraints.
    pub(super) fn constrained_type(
        &mut self,
        id: DeclId,
        ty: &ast::Type<'a>,
        site: &mut Site<'a>,
    ) -> Result<TypeId> {
        let mut args = self.out.tables.general_arguments(id);
        let variables: Vec<TypeId> = args.iter().map(|_| self.temporary(site)).collect();
        for (written, constraint) in
            ty.args.iter().zip(self.out.tables.declaration(id).constraints.clone())
        {
            let found = self.inner_type(written, site)?;
            let expected = self.out.tables.substitute(constraint, &variables);
            self.equate(found, expected, written.span, site)?;
        }
        for arg in &mut args {
            *arg = self.out.tables.substitute(*arg, &variables);
        }
        let ty = self.out.tables.ty(Head::Con(id), &args);
        Ok(self.without_nameless_head(ty))
    }

    /// Solves all that a declaration says of its parameters, unless that leaves them as they are.
    pub(super) fn solve_constraints(
        &mut self,
        written: &TypeDeclaration<'a>,
        at: Option<At>,
    ) -> Result<Option<Constrained<'a>>> {
        if self.system().is_pure()
            || (written.parameters.is_empty() && written.constraints.is_empty())
        {
            return Ok(None);
        }
        let mut site = Site::new(at, Variables::Parameters(&[]));
        let sources = self.constraining_parts(written, at)?;
        if sources.is_empty() && written.constraints.is_empty() {
            return Ok(None);
        }
        let variables: Vec<TypeId> = written
            .parameters
            .iter()
            .map(|parameter| self.named_temporary(parameter.name, &mut site))
            .collect();
        self.read_constraints(written, &sources, &mut site)?;
        let mut constraints = Vec::new();
        for variable in variables {
            constraints.push(self.resolved(variable, written.span, &site)?);
        }
        let tables = &mut self.out.tables;
        let together = tables.ty(Head::Product, &constraints);
        let mut free = tables.parts(together);
        free.retain(|&part| is_temporary(tables.node(part).head));
        if free == constraints {
            return Ok(None);
        }
        let parameters = self.new_parameters(written, &constraints, &free, &site)?;
        let tables = &mut self.out.tables;
        let mut levels: FxHashMap<TypeId, TypeId> = free
            .into_iter()
            .zip(0..)
            .map(|(variable, level)| (variable, tables.ty(Head::Var(level), &[])))
            .collect();
        for constraint in &mut constraints {
            *constraint = tables.replaced(*constraint, &mut levels);
        }
        Ok(Some(Constrained { parameters, constraints }))
    }

    /// A parameter for each free variable. One that is all of a written parameter has its marks, and
    /// any other has those that follow from the marks around it.
    fn new_parameters(
        &mut self,
        written: &TypeDeclaration<'a>,
        constraints: &[TypeId],
        free: &[TypeId],
        site: &Site<'a>,
    ) -> Result<&'a [Parameter<'a>]> {
        let tables = &mut self.out.tables;
        let mut roots = Vec::new();
        for (own, &constraint) in written.parameters.iter().zip(constraints) {
            let is_injective = own.marks.contains('!');
            roots.push(Marked { constraint, variance: marked(own), is_injective });
        }
        let parts = spread(&tables.program, &roots);
        // A definition shows what its marks say. Another file's marks may safely be forgotten.
        let is_defined = written.manifest.is_some() || !written.components.is_empty();
        let may_lose_marks = site.at.is_some() || (is_defined && !written.private);
        let mut parameters = Vec::new();
        for &variable in free {
            let name = site.solving.hints.get(&tables.node(variable).head).copied().unwrap_or("_");
            let mut wholes = Vec::new();
            for (own, &constraint) in written.parameters.iter().zip(constraints) {
                let unfolded = tables.unfolded(constraint).unwrap_or(constraint);
                if tables.node(unfolded).row_variable().unwrap_or(unfolded) == variable {
                    wholes.push(*own);
                }
            }
            let part = parts.get(&variable).copied().unwrap_or_default();
            if let Some(&last) = wholes.last() {
                let mut marks: String = wholes.iter().map(|own| own.marks).collect();
                // Another file promises no more of a variable than each parameter that has it does.
                let is_shared = wholes.len() > 1 || constraints.contains(&variable);
                if site.at.is_some() && is_shared {
                    marks.retain(|mark| mark == '!' || part.marks().contains(mark));
                }
                parameters.push(Parameter { marks: self.arena.alloc_str(&marks), ..last });
            } else if part.is_lost && !may_lose_marks {
                let what =
                    "a mark on a parameter whose constraint has a variable in a declared type";
                return Err(Diagnostic::unsupported(written.span, what));
            } else {
                let marks = self.arena.alloc_str(&part.marks());
                parameters.push(Parameter { name, marks, span: written.span });
            }
        }
        Ok(self.arena.alloc_slice_copy(&parameters))
    }

    /// The outermost parts of a definition that may constrain its parameters: aliases, and uses of
    /// constrained types. Another file's constructors and fields are not searched for the latter.
    fn constraining_parts(
        &mut self,
        written: &TypeDeclaration<'a>,
        at: Option<At>,
    ) -> Result<Vec<&'a ast::Type<'a>>> {
        let ordinary = written.components.iter().filter(|component| component.result.is_none());
        let of_components =
            ordinary.flat_map(|component| component.types).map(|ty| (ty, at.is_none()));
        let mut pending: Vec<_> =
            of_components.chain(written.manifest.map(|ty| (ty, true))).collect();
        let is_parameter =
            |name: &str| written.parameters.iter().any(|parameter| parameter.name == name);
        let mut found = Vec::new();
        while let Some((ty, follows_names)) = pending.pop() {
            let constrains = match ty.kind {
                TypeKind::Alias(name) => {
                    is_parameter(name) || matches!(ty.args[0].kind, TypeKind::Variable(_))
                }
                TypeKind::Named(path) if follows_names && !ty.args.is_empty() => {
                    self.is_constrained(path, at)?
                }
                TypeKind::Forall(_) => continue,
                _ => false,
            };
            if constrains {
                found.push(ty);
            } else {
                pending.extend(ty.args.iter().map(|arg| (arg, follows_names)));
            }
        }
        Ok(found)
    }

    fn is_constrained(&mut self, path: &ast::Path<'a>, at: Option<At>) -> Result<bool> {
        // A name that means nothing is refused when the definition is read.
        let Ok(Some(Binding::Declared(id))) = self.lookup_at(Sort::Type, path, at) else {
            return Ok(false);
        };
        // As in OCaml, a constraint does not spread within its own group.
        let is_in_group =
            |body: &Body| matches!(body, Body::Written(own) if own.id == id && own.at.is_none());
        if at.is_none() && self.unfinished.bodies.iter().any(is_in_group) {
            return Ok(false);
        }
        if self.unfinished.waiting(id).is_some_and(may_be_constrained) {
            self.finish_manifest(id)?;
        }
        Ok(!self.out.tables.declaration(id).constraints.is_empty())
    }

    fn read_constraints(
        &mut self,
        written: &TypeDeclaration<'a>,
        sources: &[&ast::Type<'a>],
        site: &mut Site<'a>,
    ) -> Result<()> {
        for [left, right] in written.constraints {
            let found = self.inner_type(left, site)?;
            let expected = self.inner_type(right, site)?;
            self.equate(found, expected, left.span.to(right.span), site)?;
        }
        for source in sources {
            self.inner_type(source, site)?;
        }
        Ok(())
    }

    /// The constraints of another declaration, for one that is to take its place.
    pub(super) fn constraints_like(
        &mut self,
        model: &Declaration,
        constraints: Vec<TypeId>,
        span: Span,
    ) -> Constrained<'a> {
        let parameter = Parameter { name: "_", marks: "", span };
        Constrained {
            parameters: self.arena.alloc_slice_fill_copy(model.parameters.len(), parameter),
            constraints,
        }
    }

    /// Gives a declaration the parameters that its constraints leave.
    pub(super) fn constrain_declaration(
        &mut self,
        id: DeclId,
        written: &TypeDeclaration<'a>,
        constrained: Constrained<'a>,
    ) {
        let Constrained { parameters, constraints } = constrained;
        let head = self.declaration_head(written.name, &TypeDeclaration { parameters, ..*written });
        let declaration = self.declaration_mut(id);
        declaration.parameters = head.parameters;
        declaration.attributes = head.attributes;
        declaration.constraints = constraints;
        // As in OCaml, a variant or a record is invariant in a constrained parameter with no mark.
        if written.kind != Kind::Abstract {
            for ((_, variance), parameter) in declaration.parameters.iter_mut().zip(parameters) {
                *variance =
                    if parameter.marks.is_empty() { Variance::BOTH } else { marked(parameter) };
            }
        }
        self.unfinished.constrained.insert(id, parameters);
    }

    /// The site of a declaration's manifest, or of one of its constructors or fields.
    pub(super) fn site_within(
        &mut self,
        id: DeclId,
        written: &TypeDeclaration<'a>,
        at: Option<At>,
    ) -> Result<Site<'a>> {
        let constraints = self.out.tables.declaration(id).constraints.clone();
        let own_parameters = if constraints.is_empty() { written.parameters } else { &[] };
        let mut site = Site::new(at, Variables::Parameters(own_parameters));
        site.solving.named.extend(
            written
                .parameters
                .iter()
                .map(|parameter| parameter.name)
                .zip(constraints.iter().copied()),
        );
        if !constraints.is_empty() {
            for (level, argument) in (0..).zip(self.out.tables.general_arguments(id)) {
                site.solving
                    .parameter_rows
                    .insert(argument, self.out.tables.ty(Head::Var(level), &[]));
            }
        }
        // This gives their meanings to the other names that the constraints have.
        self.read_constraints(written, &[], &mut site)?;
        Ok(site)
    }
}

/// Whether a declaration has what may constrain its parameters, whatever other types do.
fn may_be_constrained(written: &TypeDeclaration) -> bool {
    let has_alias = |ty: &ast::Type| ty.parts().any(|part| matches!(part.kind, TypeKind::Alias(_)));
    !written.constraints.is_empty() || written.manifest.is_some_and(has_alias)
}

pub(super) fn recursive_constraint(written: &TypeDeclaration) -> Diagnostic {
    Diagnostic::unsupported(
        written.span,
        "a constraint that depends on the type that it constrains",
    )
}
