//! Class types, from the abbreviations that stand for them: see `crate::classes`.

use super::constraints::{constraint_clauses, written_parameters};
use super::limits::within_limit;
use super::names::Names;
use super::spelling::word;
use super::types::Level;
use crate::classes::{Companion, Fact, virtual_member};
use crate::{Class, Diagnostic, Result, next_id};
use std::collections::BTreeMap;
use typecert_kernel::{DeclId, Head, RowKind, TypeId};

/// The facts of a class type, by their fields.
struct Facts<'a> {
    fields: BTreeMap<&'a str, TypeId>,
    mentions_self: bool,
}

impl<'a> Names<'a> {
    /// A group of types, each with its short name, as class types. There is none unless the group
    /// is made of just what those declare.
    pub(super) fn class_types(&'a self, group: &[(&str, DeclId)]) -> Result<Option<String>> {
        let (classes, []) = group.as_chunks() else { return Ok(None) };
        let mut lines = Vec::new();
        for &[(name, objects), (methods_name, methods), (facts_name, id)] in classes {
            let has_names = methods_name == Companion::Methods.name(name)
                && facts_name == Companion::Facts.name(name);
            let is_whole = has_names && self.share_constraints([objects, methods, id]);
            let facts = is_whole.then(|| self.facts(id)).flatten();
            let Some(facts) = facts.filter(|facts| self.are_of(facts, objects, methods)) else {
                return Ok(None);
            };
            let keyword = if lines.is_empty() { "class type" } else { "and" };
            lines.push(within_limit(format!("{keyword} {}", self.class_type(name, id, &facts)))?);
        }
        Ok(Some(lines.join("\n")).filter(|text| !text.is_empty()))
    }

    /// Whether the declarations of a class type constrain its parameters alike. The first lacks self.
    fn share_constraints(&self, group: [DeclId; 3]) -> bool {
        let [objects, methods, facts] =
            group.map(|id| &self.program.declarations[id.index()].constraints);
        let Some(scratch) = &self.scratch else { return false };
        let are_equal = |(&one, &other)| scratch.borrow_mut().are_equal(one, other);
        methods.len() == facts.len()
            && objects.len() == facts.len().saturating_sub(1)
            && objects.iter().zip(facts).chain(methods.iter().zip(facts)).all(are_equal)
    }

    /// The fields of the closed object type that a declaration abbreviates.
    fn facts(&self, id: DeclId) -> Option<Facts<'a>> {
        let declaration = &self.program.declarations[id.index()];
        let mut scratch = self.scratch.as_ref()?.borrow_mut();
        let body = scratch.unfolded(declaration.manifest.filter(|_| !declaration.private)?)?;
        let row = scratch.row(body).filter(|row| row.kind() == RowKind::Object)?;
        let own_level = next_id(&declaration.parameters).checked_sub(1);
        let mentions_self = own_level.is_some_and(|level| scratch.variables(body).contains(&level));
        let fields = row.fields.iter().map(|(&name, field)| (self.text(name), field.types[0]));
        Some(Facts { fields: fields.collect(), mentions_self })
    }

    /// Whether two declarations are those that some facts imply, so that they need not be printed.
    fn are_of(&self, facts: &Facts, objects: DeclId, methods: DeclId) -> bool {
        let (Some(of_objects), Some(of_methods), Some(scratch)) =
            (self.facts(objects), self.facts(methods), &self.scratch)
        else {
            return false;
        };
        let mut scratch = scratch.borrow_mut();
        let levels = 0..next_id(&scratch.declaration(objects).parameters);
        let mut args: Vec<TypeId> = levels.map(|level| scratch.ty(Head::Var(level), &[])).collect();
        args.push(scratch.ty(Head::Con(objects), &args));
        let public =
            facts.fields.keys().filter_map(|field| field.strip_prefix(Fact::Public.prefix()));
        args.len() == scratch.declaration(methods).parameters.len()
            && public.eq(of_methods.fields.keys().copied())
            && of_objects.fields.keys().eq(of_methods.fields.keys())
            && of_methods.fields.iter().all(|(name, &ty)| {
                let stated = facts.fields.get(&*Fact::Method.field(name));
                let closed = scratch.substitute(ty, &args);
                stated.is_some_and(|&stated| scratch.are_equal(stated, ty))
                    && scratch.are_equal(closed, of_objects.fields[name])
            })
    }

    /// What follows `class type` or `and`.
    fn class_type(&'a self, name: &str, id: DeclId, facts: &Facts) -> String {
        let declaration = &self.program.declarations[id.index()];
        let mut types = self.types().naming(declaration.parameters.iter().map(|&(name, _)| name));
        let mut parameters = written_parameters(self, id, &mut types);
        let own_type = parameters.pop().filter(|_| facts.mentions_self);
        let fields = Vec::from_iter(facts.fields.keys().copied());
        let mut text =
            String::from(if virtual_member(&fields).is_some() { "virtual " } else { "" });
        if !parameters.is_empty() {
            let names: Vec<&str> = parameters.iter().map(|parameter| &*parameter.name).collect();
            text.extend(["[", &names.join(", "), "] "]);
        }
        text.extend([&word(name), " = object"]);
        if let Some(own_type) = own_type {
            text.extend([" (", &own_type.name, ")"]);
        }
        text.push_str(&constraint_clauses(&parameters, &mut types));
        for (declared, keyword) in [(Fact::Variable, " val "), (Fact::Method, " method ")] {
            for (field, &ty) in &facts.fields {
                let Some(name) = field.strip_prefix(declared.prefix()) else { continue };
                let marks = facts.marks(declared, name);
                let ty = types.made(Level::Any, |_| ty);
                text.extend([keyword, &marks, &word(name), " : ", &ty]);
            }
        }
        text + " end"
    }
}

impl Facts<'_> {
    /// What stands between `val` or `method` and a name.
    fn marks(&self, declared: Fact, name: &str) -> String {
        let holds = |fact: Fact| self.fields.contains_key(&*fact.field(name));
        let marks = if declared == Fact::Method {
            [(!holds(Fact::Public), "private "), (!holds(Fact::Defined), "virtual ")]
        } else {
            [(holds(Fact::Mutable), "mutable "), (!holds(Fact::Initialised), "virtual ")]
        };
        marks.into_iter().filter_map(|(applies, mark)| applies.then_some(mark)).collect()
    }
}

/// Declines a member of a signature that is a part of a class, or of a class type that is not whole.
pub(super) fn require_no_companion(name: &str) -> Result<()> {
    let what = match Companion::named(name) {
        None => return Ok(()),
        Some((Companion::Class | Companion::New, class)) => format!("the class `{}`", word(class)),
        Some((_, class)) => format!("only a part of the class type `{}`", word(class)),
    };
    Err(Diagnostic::new(Class::Declined, format!("not supported: a signature that has {what}")))
}
