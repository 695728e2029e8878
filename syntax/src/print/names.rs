//! Gives each type and exception of a program a name that no other has.

use super::cycles::is_anonymous;
use super::limits::Budget;
use super::paths::{first_word, split_modules, without_stdlib};
use super::sight::Sight;
use super::spelling::{ALIASES, is_identifier, quoted, value_name};
use super::view::View;
use super::wrapped::PublicNames;
use crate::{Result, Tables, is_inline, next_id};
use rustc_hash::{FxHashMap, FxHashSet};
use std::borrow::Cow;
use std::cell::{OnceCell, RefCell};
use typecert_kernel::{
    AssumptionId, DeclId, Declaration, Export, Head, Home, Kind, Location, ModuleId, Name, Owned,
    Program, TermRows, TypeId, builtin,
};

/// The names of one program, from which its types, terms and declarations are printed.
pub struct Names<'a> {
    /// The program whose names these are.
    pub program: &'a Program,
    /// The full name of each declaration.
    declarations: Vec<String>,
    /// The names of types and modules that hide those of `Stdlib`.
    taken: FxHashSet<&'a str>,
    /// Where in a signature the printing is.
    pub(super) view: RefCell<View>,
    /// The same, while the signature is that of a module.
    pub(super) sight: RefCell<Option<Sight>>,
    /// Each module, by its location.
    pub(super) located: OnceCell<FxHashMap<Location, ModuleId>>,
    budget: Budget,
    has_projections: OnceCell<bool>,
    /// Where recursive types are unfolded for printing, if the program has any.
    pub(super) scratch: Option<RefCell<Tables>>,
}

impl<'a> Names<'a> {
    /// Names all the declarations of a program.
    pub fn new(program: &'a Program) -> Names<'a> {
        Names::distinguishing(program, |_| true)
    }

    /// Names the declarations for a message about some types. Many modules may each have a `t`, so
    /// only those that these types mention are told apart.
    pub fn among(program: &'a Program, types: &[TypeId]) -> Names<'a> {
        let mut mentioned = FxHashSet::default();
        let mut seen = FxHashSet::default();
        let mut pending = types.to_vec();
        while let Some(ty) = pending.pop() {
            if seen.insert(ty) {
                pending.extend(program.ty(ty).args);
                mentioned.insert(program.ty(ty).head);
            }
        }
        Names::distinguishing(program, |id| mentioned.contains(&Head::Con(id)))
    }

    /// As `among`, for a message about some declarations and what they are made of.
    pub fn around(program: &'a Program, declarations: &[DeclId]) -> Names<'a> {
        let mut types = Vec::new();
        for declaration in declarations.iter().map(|id| &program.declarations[id.index()]) {
            types.extend(declaration.all_types());
        }
        Names::among(program, &types)
    }

    fn distinguishing(program: &'a Program, counts: impl Fn(DeclId) -> bool) -> Names<'a> {
        let taken = taken_names(program);
        Names {
            program,
            declarations: distinct_names(program, &taken, counts),
            sight: RefCell::default(),
            located: OnceCell::new(),
            taken,
            view: RefCell::default(),
            budget: Budget::default(),
            has_projections: OnceCell::new(),
            scratch: scratch_tables(program).map(RefCell::new),
        }
    }

    /// A name exactly as the program has it, which may not be fit to print.
    pub fn text(&self, name: Name) -> &'a str {
        &self.program.names[name.index()]
    }

    /// A value's, a field's or a constructor's name, as [`value_name`] spells it.
    pub fn value(&self, name: Name) -> Cow<'a, str> {
        value_name(self.text(name))
    }

    /// A type's or an exception's name in full.
    pub fn declaration(&self, id: DeclId) -> &str {
        &self.declarations[id.index()]
    }

    /// An assumed value's name in full.
    pub fn assumption(&self, id: AssumptionId) -> Cow<'a, str> {
        self.value(self.program.assumptions[id.index()].name)
    }

    /// Whether `fst` or `snd` may mean something of the program's own.
    pub fn has_projections(&self) -> bool {
        let is_projection = |name: &String| name == "fst" || name == "snd";
        *self.has_projections.get_or_init(|| self.program.names.iter().any(is_projection))
    }

    /// Counts bytes, or as much work, towards the limit on one signature or report.
    pub fn spend(&self, bytes: usize) -> Result<()> {
        self.budget.spend(bytes)
    }

    /// What the greatest type is called: by its symbol, if the program has a type `top`.
    pub(super) fn top(&self) -> &'static str {
        if self.taken.contains("top") { "⊤" } else { "top" }
    }

    /// What the least type is called: by its symbol, if the program has a type `bot`.
    pub(super) fn bottom(&self) -> &'static str {
        if self.taken.contains("bot") { "⊥" } else { "bot" }
    }

    /// A type's name at the point of the signature that is being printed.
    pub(super) fn type_name(&self, id: DeclId) -> Cow<'_, str> {
        if let Some(sight) = self.sight.borrow_mut().as_mut() {
            return sight.spell_or_mark(self.program, Owned::Declaration(id)).into();
        }
        let view = self.view.borrow();
        let id = view.stand_in(id).unwrap_or(id);
        if view.is_at_top_level() {
            return self.declaration(id).into();
        }
        let alias = ALIASES.get(id.index()).copied();
        view.path_from_here(self.declaration(id), alias, &self.taken).into()
    }

    /// What is printed for a declared type that is only another name, where that cannot be written.
    pub(super) fn body_in_place_of(&self, id: DeclId) -> Option<TypeId> {
        let declaration = &self.program.declarations[id.index()];
        let body = declaration.expansion().filter(|_| id != builtin::UNIT)?;
        let is_unspeakable =
            |sight: &Sight| sight.spell(self.program, Owned::Declaration(id)).is_err();
        (declaration.kind == Kind::Exception
            || self.sight.borrow().as_ref().is_some_and(is_unspeakable))
        .then_some(body)
    }

    /// The name of a package's module type, at the point of the signature that is being printed.
    pub(super) fn signature_name(&self, signature: ModuleId) -> String {
        match self.sight.borrow_mut().as_mut() {
            Some(sight) => sight.spell_or_mark(self.program, Owned::Module(signature)),
            None => without_stdlib(&self.module_path(signature), &self.taken),
        }
    }

    /// A value's or a constructor's name within its module, where it cannot pass for a path.
    pub(super) fn local_value(&self, name: &'a str) -> Cow<'a, str> {
        if split_modules(name).0.is_empty() {
            value_name(name)
        } else {
            quoted(name.as_bytes()).into()
        }
    }

    /// In version 1, a module's name at the point of the signature that is being printed.
    pub(super) fn module_name(&self, name: Name) -> String {
        let path = without_stdlib(self.text(name), &self.taken);
        self.view.borrow().path_from_here(&value_name(&path), None, &self.taken)
    }
}

fn declaration_ids(program: &Program) -> impl Iterator<Item = DeclId> {
    (0..next_id(&program.declarations)).map(DeclId)
}

/// A declaration's name exactly as the program has it.
pub(super) fn declared_name(program: &Program, id: DeclId) -> &str {
    &program.names[program.declarations[id.index()].name.index()]
}

fn is_builtin(id: DeclId) -> bool {
    id.0 < builtin::COUNT
}

/// Whether the program itself declares a type.
fn is_own(program: &Program, id: DeclId) -> bool {
    !is_builtin(id) && !program.declarations[id.index()].assumed
}

/// The first word of each type and module that is neither built in nor from `Stdlib`.
fn taken_names(program: &Program) -> FxHashSet<&str> {
    let mut taken = FxHashSet::default();
    for id in declaration_ids(program) {
        let name = declared_name(program, id);
        if !is_builtin(id) && !is_inline(program, id) && !name.starts_with("Stdlib.") {
            taken.insert(first_word(name));
        }
    }
    for module in &program.modules {
        let shown = program.names[module.name.index()].strip_prefix("Stdlib.");
        taken.extend(shown.and_then(|shown| shown.strip_suffix("/outer")));
    }
    for export in &program.exports {
        if let Export::Module { name, is_type: false, .. } = export {
            taken.insert(first_word(&program.names[name.index()]));
        }
    }
    taken
}

/// A name for each declaration. Those that would print alike become `t`, `t/2`, `t/3` and so on.
fn distinct_names(
    program: &Program,
    taken: &FxHashSet<&str>,
    counts: impl Fn(DeclId) -> bool,
) -> Vec<String> {
    // The program's own types come first, so that they keep their plain names.
    let own = declaration_ids(program).filter(|&id| is_own(program, id));
    let mut outside: Vec<DeclId> =
        declaration_ids(program).filter(|&id| !is_own(program, id)).collect();
    outside.sort_by_key(|&id| abbreviates_later_namesake(program, id));

    let mut names = vec![String::new(); program.declarations.len()];
    let mut uses: FxHashMap<String, usize> = FxHashMap::default();
    let public = PublicNames::new(program);
    for id in own.chain(outside) {
        let mut name = preferred_name(program, id, taken);
        if !is_own(program, id) {
            name = public.path(&name);
        }
        let name = quoted_unless_plain(name, program.declarations[id.index()].kind);
        // A package is printed by its module type.
        if !counts(id)
            || matches!(program.declarations[id.index()].home, Some(Home::Package { .. }))
        {
            names[id.index()] = name;
            continue;
        }
        let count = uses.entry(name.clone()).or_insert(0);
        *count += 1;
        names[id.index()] = if *count == 1 { name } else { format!("{name}/{count}") };
    }
    names
}

/// Whether a declaration only stands for a later one of its name, as the `t` of an included
/// `S with type t := t` does. The later one is then to keep the plain name.
fn abbreviates_later_namesake(program: &Program, id: DeclId) -> bool {
    let declaration = &program.declarations[id.index()];
    let head = declaration.manifest.map(|manifest| program.ty(manifest).head);
    matches!(head, Some(Head::Con(other)) if other > id && program.declarations[other.index()].name == declaration.name)
}

/// The name by which the program's source could refer to a declaration.
fn preferred_name(program: &Program, id: DeclId, taken: &FxHashSet<&str>) -> String {
    let name = declared_name(program, id);
    if is_own(program, id) {
        name.into()
    } else if is_builtin(id) && taken.contains(name) && !program.system.is_pure() {
        format!("Stdlib.{}.t", ALIASES[id.index()])
    } else {
        without_stdlib(name, taken)
    }
}

/// Puts a declaration's name in quotes if it could pass for other syntax.
fn quoted_unless_plain(name: String, kind: Kind) -> String {
    let (_, last) = split_modules(&name);
    let is_plain = is_identifier(last) || (kind == Kind::Exception && value_name(&name) == name);
    if is_plain { name } else { quoted(name.as_bytes()) }
}

/// A copy of a program's types to unfold equations in, if it has any that need it.
fn scratch_tables(program: &Program) -> Option<Tables> {
    let needs_unfolding = |declaration: &Declaration| {
        is_anonymous(program, declaration)
            || !declaration.constraints.is_empty()
            || declaration.components.iter().any(|component| component.indices.is_some())
    };
    let has_rows =
        !program.system.is_pure() && program.types.iter().any(|ty| matches!(ty.head, Head::Row(_)));
    if !has_rows && !program.declarations.iter().any(needs_unfolding) {
        return None;
    }
    Some(Tables::of(Program { terms: TermRows::default(), ..program.clone() }))
}
