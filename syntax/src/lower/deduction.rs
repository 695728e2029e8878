//! What follows from a type's arguments. OCaml wants each variable of an index or of a constraint to
//! follow from them, wherever the definition uses it.
//!
//! `type _ t = T : 'a -> 'a M.t t` is refused, since two instances of `M.t` may be one type. The
//! kernel would take that `'a` for an existential type, so safety does not rest on these checks.

use super::Lowering;
use super::usage::{Place, Usage, places_in};
use super::variance::marked;
use crate::ast::TypeDeclaration;
use crate::{Diagnostic, Result, Span};
use rustc_hash::FxHashSet;
use typecert_kernel::{
    Component, DeclId, Head, Immediacy, Kind, Layout, TypeId, Variance, builtin,
};

/// How many unboxed types are looked through. Only one that is not regular has more.
const MAX_WRAPPERS: usize = 1_000;

impl<'a> Lowering<'a> {
    /// Every part of some types with its place, once abbreviations are expanded.
    fn parts_with_places(&mut self, mut roots: Vec<Place>) -> Vec<Place> {
        for (ty, _) in &mut roots {
            *ty = self.out.tables.expanded(*ty);
        }
        self.usages.within(&self.out.tables.program, roots, &|_| false)
    }

    /// The parts of a constructor's indices that its type determines.
    fn determined_by_indices(&mut self, component: &Component) -> Vec<Place> {
        self.parts_with_places(Vec::from_iter(
            component.indices.map(|indices| (indices, Usage::INVARIANT)),
        ))
    }

    /// Requires a definition to use the variables of its constraints and indices only as they follow.
    pub(super) fn check_deducible(
        &mut self,
        id: DeclId,
        written: &TypeDeclaration<'a>,
    ) -> Result<()> {
        let declaration = self.out.tables.declaration(id).clone();
        for (component, own) in declaration.components.iter().zip(written.components) {
            self.check_indices(component, own.span)?;
        }
        if declaration.constraints.is_empty() {
            return Ok(());
        }
        let is_plain = |ty: &TypeId| matches!(self.out.tables.node(*ty).head, Head::Var(_));
        let marks = written.parameters.iter().map(|parameter| Usage::marked(marked(parameter)));
        let given = declaration
            .constraints
            .iter()
            .copied()
            .zip(marks)
            .filter(|(ty, _)| !is_plain(ty))
            .collect();
        let given = self.parts_with_places(given);
        let mut uses =
            Vec::from_iter(declaration.manifest.map(|manifest| (manifest, Usage::COVARIANT)));
        uses.extend(
            declaration.components.iter().filter(|own| own.indices.is_none()).flat_map(places_in),
        );
        self.require_deduced(&declaration.constraints, &given, uses, written.span)
    }

    /// As `check_deducible`, for one constructor.
    pub(super) fn check_indices(&mut self, component: &Component, span: Span) -> Result<()> {
        let Some(indices) = component.indices else { return Ok(()) };
        let given = self.determined_by_indices(component);
        let indices = self.out.tables.node(indices).args.to_vec();
        self.require_deduced(&indices, &given, places_in(component).collect(), span)
    }

    /// Each use of a variable within the `arguments` must be in a part that is `given` at its place.
    fn require_deduced(
        &mut self,
        arguments: &[TypeId],
        given: &[Place],
        mut uses: Vec<Place>,
        span: Span,
    ) -> Result<()> {
        let tables = &mut self.out.tables;
        for (ty, _) in &mut uses {
            *ty = tables.expanded(*ty);
        }
        let mut inner: FxHashSet<TypeId> =
            arguments.iter().flat_map(|&ty| tables.parts(ty)).collect();
        inner.retain(|part| {
            matches!(tables.node(*part).head, Head::Var(_)) && !arguments.contains(part)
        });
        // A row's variable stands for the row, and so is given where that is.
        let is_given = |(ty, place): Place| {
            let is_it = |part: TypeId| part == ty || tables.node(part).row_variable() == Some(ty);
            let usages = given.iter().filter(|&&(part, _)| is_it(part));
            usages.fold(Usage::NONE, |all, &(_, usage)| all.joined(usage)).accounts_for(place)
        };
        let loose = self.usages.within(&tables.program, uses, &is_given);
        if loose.iter().any(|(ty, _)| inner.contains(ty)) {
            let error = Diagnostic::ill_typed(
                span,
                "a type variable here does not follow from the type's parameters",
            );
            return Err(error.note("it must occur in them under injective types, and with the variance that it has here"));
        }
        Ok(())
    }

    /// A constrained parameter is injective if the definition determines all that it is made of.
    pub(super) fn check_constrained_marks(
        &mut self,
        id: DeclId,
        written: &TypeDeclaration<'a>,
    ) -> Result<()> {
        let declaration = self.out.tables.declaration(id).clone();
        let (Kind::Abstract, Some(manifest)) = (declaration.kind, declaration.manifest) else {
            return Ok(());
        };
        let mut determined = self.parts_with_places(vec![(manifest, Usage::COVARIANT)]);
        determined.retain(|(_, place)| place.is_injective);
        let tables = &mut self.out.tables;
        for (parameter, &constraint) in written.parameters.iter().zip(&declaration.constraints) {
            let mut seen = FxHashSet::default();
            let mut pending =
                Vec::from_iter(parameter.marks.contains('!').then(|| tables.expanded(constraint)));
            while let Some(ty) = pending.pop() {
                // A row's variable stands for the row.
                let is_it = |part| part == ty || tables.node(ty).row_variable() == Some(part);
                if !seen.insert(ty) || determined.iter().any(|&(part, _)| is_it(part)) {
                    continue;
                }
                if let Head::Var(_) = tables.node(ty).head {
                    let fault = format!(
                        "`{}` is marked injective, but this definition is not",
                        parameter.name
                    );
                    return Err(Diagnostic::ill_typed(parameter.span, fault));
                }
                pending.extend(tables.node(ty).args);
            }
        }
        Ok(())
    }

    /// Whether an unboxed constructor hides what decides if its argument is a float. The kernel
    /// checks this too.
    pub(super) fn hides_float(&mut self, id: DeclId) -> bool {
        let declaration = self.out.tables.declaration(id).clone();
        let ([only], Layout::Unboxed) = (&declaration.components[..], self.program().layout(id))
        else {
            return false;
        };
        let Some(&contents) = only.types.first() else { return false };
        let determined = self.determined_by_indices(only);
        let levels = (0..).skip(declaration.parameters.len()).take(only.hidden.len());
        let mut existentials: Vec<TypeId> =
            levels.map(|level| self.out.tables.ty(Head::Var(level), &[])).collect();
        existentials.retain(|&own| {
            !determined.iter().any(|&(part, place)| {
                part == own && place.accounts_for(Usage::marked(Variance::BOTH))
            })
        });
        self.may_vary(contents, &existentials)
    }

    fn may_vary(&mut self, mut ty: TypeId, existentials: &[TypeId]) -> bool {
        let tables = &mut self.out.tables;
        let mut seen = FxHashSet::default();
        while seen.insert(ty) {
            let Some(varying) =
                tables.parts(ty).into_iter().find(|part| existentials.contains(part))
            else {
                break;
            };
            let mut args = tables.node(ty).args.to_vec();
            let id = match tables.node(ty).head {
                _ if ty == varying || seen.len() > MAX_WRAPPERS => return true,
                Head::Forall(_) => {
                    ty = args[0];
                    continue;
                }
                Head::Con(id) if id.0 >= builtin::COUNT => id,
                _ => break,
            };
            let declaration = tables.declaration(id);
            let is_unboxed = tables.program.layout(id) == Layout::Unboxed || tables.is_inline(id);
            let body = match (declaration.manifest, &declaration.components[..]) {
                (Some(manifest), _) => manifest,
                (None, [only]) if is_unboxed && only.types.len() == 1 => {
                    args.extend(only.hidden.iter().map(|_| varying));
                    only.types[0]
                }
                _ => {
                    return declaration.kind == Kind::Abstract
                        && tables.program.marked_immediacy(id) == Immediacy::Unknown;
                }
            };
            ty = tables.substitute(body, &args);
        }
        false
    }
}
