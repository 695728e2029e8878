//! Keeps types that have no name out of signatures, as OCaml does.
//!
//! A type has no name if only an `open` brings it, if a later member shadows it, or if it belongs to
//! a functor's argument that is no path.

use crate::graph::GraphType;
use crate::infer::Inference;
use crate::ownership::depends_on;
use rustc_hash::FxHashSet;
use typecert_kernel::{DeclId, Form, Meaning, ModuleId, Owned, Role, Shape, Space, TermId};
use typecert_syntax::lower::{Value, noun};
use typecert_syntax::{Diagnostic, Result, Span, deeper};

const SHADOWED: &str = "a later member shadows";

/// A member that cannot be written without a hidden type.
struct Leak {
    space: Space,
    name: String,
    /// The pattern that binds it, if it is a variable.
    binder: Option<TermId>,
    hidden: DeclId,
}

impl Inference<'_> {
    /// Refuses a structure with a member that needs a type which one of these items hides.
    pub(super) fn require_no_hidden_member(
        &mut self,
        module: ModuleId,
        items: &[TermId],
    ) -> Result<()> {
        for &item in items {
            let Form::Module(part) = *self.form(item) else { continue };
            let (hidden, cause) = match self.graph.tables.program.role(part) {
                Some(Role::Hidden) if self.may_own_types(part)? => {
                    (FxHashSet::from_iter([Owned::Module(part)]), "an `open` hides")
                }
                Some(Role::Included) => (self.shadowed_members(module, part)?, SHADOWED),
                _ => continue,
            };
            if hidden.is_empty() {
                continue;
            }
            if let Some(leak) = self.first_leak(module, &hidden)? {
                let message = self.leak_message(&leak, cause);
                let advice = "the signature can mention it only if its module has a name";
                return Err(self.fault(leak.binder.unwrap_or(item), message).note(advice));
            }
        }
        Ok(())
    }

    /// Refuses a `sig` with a member that needs a type which it includes and then shadows.
    pub(super) fn require_no_shadowed_type(&mut self, module: ModuleId, span: Span) -> Result<()> {
        let included = self.entries(module).iter().filter_map(|entry| match entry.meaning {
            Meaning::Included(part) => Some(part),
            _ => None,
        });
        let mut parts: Vec<ModuleId> = included.collect();
        parts.dedup();
        for part in parts {
            let shadowed = self.shadowed_members(module, part)?;
            if !shadowed.is_empty()
                && let Some(leak) = self.first_leak(module, &shadowed)?
            {
                return Err(Diagnostic::ill_typed(span, self.leak_message(&leak, SHADOWED)));
            }
        }
        Ok(())
    }

    /// Refuses an application whose result needs a type of an argument that has no name.
    pub(super) fn require_result_without(
        &mut self,
        term: TermId,
        result: ModuleId,
        argument: ModuleId,
    ) -> Result<()> {
        if !self.may_own_types(argument)? {
            return Ok(());
        }
        let hidden = FxHashSet::from_iter([Owned::Module(argument)]);
        let Some(leak) = self.first_leak(result, &hidden)? else { return Ok(()) };
        let message = self.leak_message(&leak, "only the argument has");
        Err(self.fault(term, message).note("bind the argument to a name first"))
    }

    /// Whether a module is a structure with a submodule, or with a type that is no abbreviation.
    fn may_own_types(&mut self, module: ModuleId) -> Result<bool> {
        self.ask_modules(|lowering| {
            if matches!(lowering.shape(module), Shape::Alias(_) | Shape::Strengthened(_)) {
                return Ok(false);
            }
            for listed in lowering.names_in(module)? {
                if listed.space == Space::Module {
                    return Ok(true);
                }
                if listed.space == Space::Type
                    && let Some(Owned::Declaration(id)) =
                        lowering.find(module, listed.space, listed.name)?
                    && lowering.tables().declaration(id).expansion().is_none()
                {
                    return Ok(true);
                }
            }
            Ok(false)
        })
    }

    /// The types and submodules that an `include` brings, and that the structure does not keep.
    fn shadowed_members(&mut self, module: ModuleId, part: ModuleId) -> Result<FxHashSet<Owned>> {
        // All the types of a path keep the names that they have there.
        if let Shape::Strengthened(_) = self.graph.tables.program.module(part).shape {
            return Ok(FxHashSet::default());
        }
        let kept =
            self.entries(module).iter().filter(|entry| entry.meaning == Meaning::Included(part));
        let kept: FxHashSet<_> = kept.map(|entry| (entry.space, entry.name)).collect();
        self.ask_modules(|lowering| {
            let mut shadowed = FxHashSet::default();
            for listed in lowering.names_in(part)? {
                let is_kept = kept.contains(&(listed.space, lowering.tables().name(listed.name)));
                if !is_kept && matches!(listed.space, Space::Type | Space::Module) {
                    shadowed.extend(lowering.find(part, listed.space, listed.name)?);
                }
            }
            Ok(shadowed)
        })
    }

    /// The first value or exception of a module, at any depth, that needs something hidden.
    fn first_leak(&mut self, module: ModuleId, hidden: &FxHashSet<Owned>) -> Result<Option<Leak>> {
        let (is_alias, result, members) = self.ask_modules(|lowering| {
            let is_functor = matches!(lowering.base_shape(module), Shape::Functor { .. });
            let is_alias = matches!(lowering.shape(module), Shape::Alias(_));
            let result = if is_functor { Some(lowering.side(module, Role::Result)?) } else { None };
            let members = lowering.names_in(module)?;
            let members: Vec<_> = members
                .iter()
                .map(|listed| (listed.space, lowering.tables().name(listed.name)))
                .collect();
            Ok((is_alias, result, members))
        })?;
        if is_alias {
            return Ok(None);
        }
        if let Some(result) = result {
            return deeper(|| self.first_leak(result, hidden));
        }
        for (space, name) in members {
            let mut binder = None;
            let types = if space == Space::Value {
                let value = self.value_of(module, name)?;
                if let Value::Variable { structure, copies } = &value
                    && copies.is_empty()
                {
                    binder = self.modules.variables[&(*structure, name)].binder;
                }
                vec![self.scheme_of_value(&value, name)?.ty]
            } else {
                match (
                    space,
                    self.ask_modules(|lowering| lowering.find_by_name(module, space, name))?,
                ) {
                    (Space::Exception, Some(Owned::Declaration(id))) => self.argument_types(id),
                    (Space::Module, Some(Owned::Module(part))) => {
                        match deeper(|| self.first_leak(part, hidden))? {
                            Some(leak) => return Ok(Some(leak)),
                            None => continue,
                        }
                    }
                    _ => continue,
                }
            };
            let needed = self.first_needed(&types, |tables, id| {
                hidden.contains(&Owned::Declaration(id))
                    || depends_on(&tables.program, id, |module| {
                        hidden.contains(&Owned::Module(module))
                    })
            });
            if let Some((hidden, _)) = needed {
                let name = self.graph.tables.text(name).into();
                return Ok(Some(Leak { space, name, binder, hidden }));
            }
        }
        Ok(None)
    }

    fn argument_types(&mut self, exception: DeclId) -> Vec<GraphType> {
        let written = self.graph.tables.declaration(exception).components[0].types.clone();
        written.into_iter().map(|ty| self.graph.template(ty)).collect()
    }

    fn leak_message(&self, leak: &Leak, cause: &str) -> String {
        let tables = &self.graph.tables;
        let path = tables.text(tables.declaration(leak.hidden).name);
        let hidden = path.rsplit('.').next().unwrap_or_default();
        let member = match leak.binder {
            Some(_) => "this value".into(),
            None => format!("the {} `{}`", noun(leak.space), leak.name),
        };
        format!("{member} needs the type `{hidden}`, which {cause}")
    }
}
