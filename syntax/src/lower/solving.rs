//! The meaning of an OCaml type whose parts constrain one another.
//!
//! `t as 'a` makes `'a` equal to `t` wherever it stands, and `t u` makes `t` fit the constraints of
//! `u`. So such a type is read with temporary variables, which unification solves. When all of it
//! has been read, the solutions are put in.

use super::Lowering;
use super::types::{Site, Variables, mentions};
use crate::ast::{self, NodeKind, TypeKind};
use crate::classes::IMPLICIT;
use crate::knots::{Knot, Recurrence, SCOPED};
use crate::print::{Names, is_locally_abstract};
use crate::release::Feature;
use crate::rows::IMPLICIT_ROW;
use crate::solver::{Solver, is_temporary};
use crate::{Diagnostic, Result, Span, deeper};
use rustc_hash::{FxHashMap, FxHashSet};
use typecert_kernel::{Head, Name, TypeId};

/// How much of a type a message shows.
const TYPE_WIDTH: usize = 300;

/// What reading one type has found out about its variables.
#[derive(Default)]
pub(super) struct Solving<'a> {
    pub solver: Solver,
    /// Names that mean a given type. The latest of a name counts.
    pub named: Vec<(&'a str, TypeId)>,
    /// What the source calls some of the variables.
    pub hints: FxHashMap<Head, &'a str>,
    /// The temporary variables of a declaration that are written and are no parameter, each with its
    /// name and its place.
    pub unbound: Vec<(TypeId, &'a str, Span)>,
    /// The temporary variables that a quantifier has bound.
    pub quantified: FxHashSet<TypeId>,
    /// A method's type is being read, all of whose new variables are quantified.
    pub is_implicit: bool,
    /// The facts of a class type are being read, in which OCaml lets variables be free.
    pub has_facts: bool,
    /// Each row that is to be written as its variable: see `constraints.rs`.
    pub parameter_rows: FxHashMap<TypeId, TypeId>,
    /// The variables of the rows so far, but for those under a quantifier that has ended.
    pub nameless_rows: Vec<TypeId>,
}

impl Solving<'_> {
    pub fn meaning(&self, name: &str) -> Option<TypeId> {
        self.named.iter().rfind(|&&(own, _)| own == name).map(|&(_, ty)| ty)
    }
}

/// The putting in of solutions, while it is under way.
#[derive(Default)]
struct Resolution {
    /// The variables whose solutions are being put in, each with whether it has been met again.
    open: FxHashMap<TypeId, bool>,
    done: FxHashMap<TypeId, TypeId>,
}

impl<'a> Lowering<'a> {
    pub(super) fn temporary(&mut self, site: &mut Site<'a>) -> TypeId {
        site.solving.solver.temporary(&mut self.out.tables)
    }

    /// A new temporary variable, which a name means from now on.
    pub(super) fn named_temporary(&mut self, name: &'a str, site: &mut Site<'a>) -> TypeId {
        let variable = self.temporary(site);
        site.solving.named.push((name, variable));
        site.solving.hints.insert(self.out.tables.node(variable).head, name);
        variable
    }

    /// Makes two types equal.
    pub(super) fn equate(
        &mut self,
        found: TypeId,
        expected: TypeId,
        span: Span,
        site: &mut Site<'a>,
    ) -> Result<()> {
        let tables = &mut self.out.tables;
        let solver = &mut site.solving.solver;
        if solver.unify(tables, found, expected) {
            return Ok(());
        }
        // A declaration's constraints are settled before its constructors or fields are read.
        if !std::mem::replace(&mut solver.solves_written, true)
            && solver.unify(tables, found, expected)
        {
            return Err(match site.at {
                Some(_) => Diagnostic::unsupported(
                    span,
                    "a constraint on a parameter that only this use implies",
                ),
                None => Diagnostic::ill_typed(
                    span,
                    "this type must fit a constraint that its parameters lack",
                ),
            });
        }
        let names = Names::among(&tables.program, &[found, expected]);
        let mut types = names.types();
        let [found, expected] = [found, expected].map(|ty| types.brief(ty, TYPE_WIDTH));
        Err(Diagnostic::ill_typed(
            span,
            format!("this type is `{found}`, and cannot also be `{expected}`"),
        ))
    }

    /// `t as 'a`
    pub(super) fn alias(
        &mut self,
        name: &'a str,
        ty: &ast::Type<'a>,
        site: &mut Site<'a>,
    ) -> Result<TypeId> {
        let variable =
            self.inner_type(&ast::Type { kind: TypeKind::Variable(name), args: &[], ..*ty }, site)?;
        let head = self.out.tables.node(variable).head;
        site.solving.hints.entry(head).or_insert(name);
        let body = self.inner_type(&ty.args[0], site)?;
        // A claim writes a row whose variable is weak in this way.
        if let Head::Weak(_) = head
            && let Some(row_variable) = self.out.tables.node(body).row_variable()
        {
            self.equate(row_variable, variable, ty.span, site)?;
            site.solving.named.push((name, body));
            return Ok(body);
        }
        self.equate(variable, body, ty.span, site)?;
        Ok(variable)
    }

    /// `'a 'b. t`. Each variable stays one, or becomes a row and then stands for the row's variable.
    /// Those of a method are put in the order in which they occur, so that equal types are identical.
    pub(super) fn quantified_type(
        &mut self,
        written: &ast::Type<'a>,
        order: Order,
        site: &mut Site<'a>,
    ) -> Result<TypeId> {
        if let TypeKind::Forall(IMPLICIT) = written.kind {
            return self.implicit_scheme(&written.args[0], site);
        }
        let mut bound = Vec::new();
        let mut body = written;
        while let TypeKind::Forall(name) = body.kind {
            body = &body.args[0];
            if mentions(body, name) {
                bound.push((name, self.named_temporary(name, site)));
            }
        }
        let outer_rows = site.solving.nameless_rows.len();
        let ty = self.inner_type(body, site)?;
        let rows = site.solving.nameless_rows.split_off(outer_rows);
        site.solving.named.retain(|named| !bound.contains(named));
        let mut ty = self.resolved(ty, written.span, site)?;
        let mut variables: Vec<(TypeId, Name)> = Vec::new();
        for (name, temporary) in bound {
            let meaning = self.resolved(temporary, written.span, site)?;
            let tables = &mut self.out.tables;
            let meaning = tables.unfolded(meaning).unwrap_or(meaning);
            let variable = tables.node(meaning).row_variable().unwrap_or(meaning);
            if !is_temporary(tables.node(variable).head)
                || !site.solving.quantified.insert(variable)
            {
                return Err(Diagnostic::ill_typed(
                    written.span,
                    format!("`{name}` is quantified, and so cannot be another type"),
                ));
            }
            variables.push((variable, tables.name(name)));
        }
        if self.release().has(Feature::QuantifiedRows)
            && matches!(written.kind, TypeKind::Forall(_))
        {
            self.quantify_rows(&rows, &mut variables, written.span, site)?;
        }
        for variable in self.dependent_rows(ty, &variables, site) {
            match (order, &site.variables) {
                // It is refused later, as no parameter.
                (_, Variables::Parameters(_)) => {}
                (Order::Occurring, _) => {
                    return Err(Diagnostic::unsupported(
                        written.span,
                        "a row that mentions a method's quantified variable, and is not quantified itself",
                    ));
                }
                (Order::Written, _) => {
                    site.solving.quantified.insert(variable);
                    variables.push((variable, self.name(IMPLICIT_ROW)));
                }
            }
        }
        let tables = &mut self.out.tables;
        if order == Order::Occurring {
            let parts = tables.parts(ty);
            variables.sort_by_key(|&(variable, _)| parts.iter().position(|&part| part == variable));
        }
        let heads: Vec<(Head, Name)> =
            variables.iter().map(|&(variable, name)| (tables.node(variable).head, name)).collect();
        ty = tables.bind(ty, &heads);
        Ok(ty)
    }

    /// Adds to some quantified variables those of these rows that no name outside has come to reach.
    fn quantify_rows(
        &mut self,
        rows: &[TypeId],
        variables: &mut Vec<(TypeId, Name)>,
        span: Span,
        site: &mut Site<'a>,
    ) -> Result<()> {
        let named: Vec<TypeId> = site.solving.named.iter().map(|&(_, ty)| ty).collect();
        let named = self.out.tables.ty(Head::Product, &named);
        let named = self.resolved(named, span, site)?;
        let reached = FxHashSet::from_iter(self.out.tables.parts(named));
        for &row in rows {
            let variable = self.resolved(row, span, site)?;
            let is_free =
                is_temporary(self.out.tables.node(variable).head) && !reached.contains(&variable);
            if is_free && site.solving.quantified.insert(variable) {
                variables.push((variable, self.name("'_")));
            }
        }
        Ok(())
    }

    /// The free variable of each row that mentions a quantified one: see `IMPLICIT_ROW`.
    fn dependent_rows(
        &self,
        body: TypeId,
        quantified: &[(TypeId, Name)],
        site: &Site<'a>,
    ) -> Vec<TypeId> {
        let tables = &self.out.tables;
        let is_quantified = |part: &TypeId| quantified.iter().any(|(variable, _)| variable == part);
        let mut variables = Vec::new();
        for part in tables.parts(body) {
            if let Some(variable) = tables.node(part).row_variable()
                && is_temporary(tables.node(variable).head)
                && !site.solving.quantified.contains(&variable)
                && !variables.contains(&variable)
                && tables.parts(part).iter().any(is_quantified)
            {
                variables.push(variable);
            }
        }
        variables
    }

    /// A type with the solutions so far put in.
    pub(super) fn resolved(&mut self, ty: TypeId, span: Span, site: &Site<'a>) -> Result<TypeId> {
        if site.solving.solver.solutions.is_empty() {
            return Ok(ty);
        }
        self.resolve(ty, span, &site.solving, &mut Resolution::default())
    }

    fn resolve(
        &mut self,
        ty: TypeId,
        span: Span,
        solving: &Solving<'a>,
        resolution: &mut Resolution,
    ) -> Result<TypeId> {
        self.spend(1, span)?;
        if let Some(is_met_again) = resolution.open.get_mut(&ty) {
            *is_met_again = true;
            return Ok(ty);
        }
        if let Some(&known) = resolution.done.get(&ty) {
            return Ok(known);
        }
        let mut node = self.out.tables.owned_node(ty);
        let resolved = if let Some(&solution) = solving.solver.solutions.get(&node.head) {
            resolution.open.insert(ty, false);
            let body = deeper(|| self.resolve(solution, span, solving, resolution))?;
            if resolution.open.remove(&ty) == Some(true) {
                // What was done meanwhile has the variable in the place of the whole.
                resolution.done.clear();
                self.recursive_alias(
                    solving.hints.get(&node.head).unwrap_or(&"'_"),
                    ty,
                    body,
                    span,
                )?
            } else {
                body
            }
        } else if let Some(variable) = node.view().row_variable()
            && self.is_solved_as_row(variable, &solving.solver)
        {
            deeper(|| self.resolve(variable, span, solving, resolution))?
        } else {
            for arg in &mut node.args {
                *arg = deeper(|| self.resolve(*arg, span, solving, resolution))?;
            }
            self.out.tables.ty(node.head, &node.args)
        };
        resolution.done.insert(ty, resolved);
        Ok(resolved)
    }

    fn is_solved_as_row(&mut self, variable: TypeId, solver: &Solver) -> bool {
        let tables = &mut self.out.tables;
        solver.solutions.contains_key(&tables.node(variable).head)
            && solver
                .unfolded(tables, variable)
                .is_some_and(|solution| tables.row(solution).is_some())
    }

    /// The type that solves `variable = body`.
    fn recursive_alias(
        &mut self,
        name: &str,
        variable: TypeId,
        body: TypeId,
        span: Span,
    ) -> Result<TypeId> {
        let hint = self.name(name);
        let whole = self.out.tables.tied(hint, variable, body).map_err(|knot| match knot {
            Knot::Empty => Diagnostic::unsupported(span, "an alias of nothing but itself"),
            Knot::Scoped => Diagnostic::unsupported(span, SCOPED),
        })?;
        if let Head::Con(id) = self.out.tables.node(whole).head
            && !self.out.rectypes
            && self.out.tables.recurrence(id, false) != Recurrence::Guarded
        {
            let error =
                Diagnostic::ill_typed(span, format!("`{name}` would have to contain itself"));
            return Err(error
                .note("without `--rectypes`, a type recurs only through a variant or an object"));
        }
        Ok(whole)
    }

    /// Puts the solutions into types that have been read whole, and gives the temporary variables
    /// that are left the meaning that the site has for a variable with no name.
    pub(super) fn conclude(
        &mut self,
        types: &mut [TypeId],
        span: Span,
        site: &mut Site<'a>,
    ) -> Result<()> {
        if site.solving.solver.is_idle() && site.solving.parameter_rows.is_empty() {
            return Ok(());
        }
        for ty in types {
            *ty = self.with_shared_names(*ty, span, site)?;
            *ty = self.resolved_but_for_names(*ty, span, site)?;
            for part in self.out.tables.parts(*ty) {
                let head = self.out.tables.node(part).head;
                if is_temporary(head) {
                    let meaning = self.leftover(part, span, site)?;
                    site.solving.solver.solutions.insert(head, meaning);
                }
            }
            *ty = self.resolved_but_for_names(*ty, span, site)?;
            *ty = self.out.tables.replaced(*ty, &mut site.solving.parameter_rows.clone());
        }
        Ok(())
    }

    /// What a temporary variable that nothing has solved becomes.
    fn leftover(&mut self, variable: TypeId, span: Span, site: &mut Site<'a>) -> Result<TypeId> {
        // A class type has variables that its source does not write.
        let unbound = if site.solving.has_facts { &[][..] } else { &site.solving.unbound };
        for &(written, name, span) in unbound {
            if self.resolved(written, span, site)? == variable {
                return Err(Diagnostic::ill_typed(
                    span,
                    format!("`{name}` is not a parameter of this declaration"),
                ));
            }
        }
        let hint = site.solving.hints.get(&self.out.tables.node(variable).head);
        let name = hint.map_or("a row variable".into(), |name| format!("`{name}`"));
        if site.solving.quantified.contains(&variable) {
            return Err(Diagnostic::ill_typed(span, format!("{name} would escape its quantifier")));
        }
        if site.solving.has_facts {
            let what = "an instance variable or a private method with a free type variable";
            return Err(Diagnostic::unsupported(span, what));
        }
        if let Variables::Parameters(_) = site.variables {
            return Err(Diagnostic::ill_typed(
                span,
                format!("{name} is not a parameter of this declaration"),
            ));
        }
        self.inner_type(&ast::Type { kind: TypeKind::Hole, args: &[], span }, site)
    }

    /// A variable of an annotation means one type throughout its definition. So if it is solved
    /// here and mentioned elsewhere, the annotation demands that solution.
    fn with_shared_names(&mut self, mut ty: TypeId, span: Span, site: &Site<'a>) -> Result<TypeId> {
        let mut solved: Vec<Name> = Vec::new();
        for &head in site.solving.solver.solutions.keys() {
            if let Head::Named(name) = head {
                solved.push(name);
            }
        }
        solved.sort_by_key(|&name| self.out.tables.text(name));
        for name in solved {
            let variable = self.out.tables.ty(Head::Named(name), &[]);
            if !self.is_shared(self.out.tables.text(name)) {
                self.named.retain(|&own| own != name);
            } else if !self.has_local_type(variable, span, site)? {
                ty = self.out.tables.ty(Head::Where, &[ty, variable, variable]);
            }
        }
        Ok(ty)
    }

    /// Whether a variable's solution has a type that is not in scope throughout the definition. As in
    /// OCaml, the variable then means that solution in this annotation alone.
    fn has_local_type(&mut self, variable: TypeId, span: Span, site: &Site<'a>) -> Result<bool> {
        let solution = self.resolved(variable, span, site)?;
        let tables = &self.out.tables;
        let is_local = |part: TypeId| match tables.node(part).head {
            Head::Named(name) => is_locally_abstract(tables.text(name)),
            _ => site.solving.quantified.contains(&part),
        };
        Ok(tables.parts(solution).into_iter().any(is_local))
    }

    /// As `resolved`, except that the variable of each demand stays.
    fn resolved_but_for_names(
        &mut self,
        ty: TypeId,
        span: Span,
        site: &Site<'a>,
    ) -> Result<TypeId> {
        let node = self.out.tables.node(ty);
        let (Head::Where, &[inner, variable, solution]) = (node.head, node.args) else {
            return self.resolved(ty, span, site);
        };
        let inner = deeper(|| self.resolved_but_for_names(inner, span, site))?;
        let solution = self.resolved(solution, span, site)?;
        Ok(self.out.tables.ty(Head::Where, &[inner, variable, solution]))
    }

    /// Whether more than one annotation of the current item mentions a variable.
    fn is_shared(&self, name: &str) -> bool {
        let mut count = 0;
        let mut pending = Vec::from_iter(&self.top_definition);
        while let Some(node) = pending.pop() {
            match node.kind {
                NodeKind::Annotate(ty) | NodeKind::Coerce(ty) | NodeKind::Naming(_, ty)
                    if mentions(ty, name) =>
                {
                    count += 1;
                }
                // An expression within a module is out of sight.
                NodeKind::LetModule(_) | NodeKind::Package(_) => return true,
                _ => {}
            }
            pending.extend(node.parts);
        }
        count > 1
    }
}

/// The order of a scheme's quantifiers.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Order {
    Written,
    /// That in which their variables first occur.
    Occurring,
}
