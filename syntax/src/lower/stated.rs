//! Types that stand alone, as on the command line.

use super::Lowering;
use super::declarations::Written;
use super::scope::{Binding, Sort};
use super::types::{Site, Variables};
use crate::ast::{ItemKind, TypeKind};
use crate::library::{Library, Standard};
use crate::{Bump, Class, Diagnostic, Result, Source, Tables, parser};
use typecert_kernel::{DeclId, Declaration, Head, Kind, Pair, Space, System, Type, TypeId};

/// Two types, in which one name is one variable.
#[derive(Clone, Debug)]
pub struct Stated {
    /// The program that has the types.
    pub tables: Tables,
    /// The two types.
    pub pair: Pair,
}

/// An unknown name is an opaque type, of the arity at which it is first used.
/// `definitions` has types that may all mention one another, and `order` has pairs of atoms.
pub fn types(
    sources: [&Source; 2],
    system: System,
    definitions: Option<&Source>,
    order: &[[Source; 2]],
) -> Result<Stated> {
    let arena = Bump::new();
    let library = Library::new(&[], Standard::Pure)?;
    let mut lowering = Lowering::new(&arena, &library, system);
    lowering.open_world = true;
    if let Some(source) = definitions {
        lowering.definitions(source).map_err(|error| error.in_question(source))?;
    }
    for [below, above] in order {
        let atoms = (lowering.atom(below)?, lowering.atom(above)?);
        lowering.out.tables.program.order.insert(atoms);
    }
    let mut site = Site::new(None, Variables::Quantified(Default::default()));
    let left = lowering.lone_type(sources[0], &mut site)?;
    let right = lowering.lone_type(sources[1], &mut site)?;
    let pair = Pair { left, right, names: lowering.names_of(&site) };
    lowering.out.tables.program.modules.clear();
    Ok(Stated { tables: lowering.out.tables, pair })
}

/// Two types of OCaml's, each quantified on its own, so that an `as` in one says nothing of the other.
/// A name still has one level in both.
pub fn types_apart(sources: [&Source; 2]) -> Result<Stated> {
    let arena = Bump::new();
    let library = Library::new(&[], Standard::Pure)?;
    let mut lowering = Lowering::new(&arena, &library, System::Ocaml);
    lowering.open_world = true;
    let unnamed = lowering.name("_");
    let mut names = Vec::new();
    let mut types = Vec::new();
    for source in sources {
        let mut site = Site::new(None, Variables::Quantified(Default::default()));
        let ty = lowering.lone_type(source, &mut site)?;
        let mut variables = Vec::new();
        for name in lowering.names_of(&site) {
            let known = names.iter().position(|&known| known == name && name != unnamed);
            let level = known.unwrap_or(names.len());
            names.extend(known.is_none().then_some(name));
            variables.push(lowering.out.tables.ty(Head::Var(crate::id_after(level)), &[]));
        }
        types.push(lowering.out.tables.substitute(ty, &variables));
    }
    lowering.out.tables.program.modules.clear();
    Ok(Stated {
        tables: lowering.out.tables,
        pair: Pair { left: types[0], right: types[1], names },
    })
}

impl Diagnostic {
    /// A fault in a question is not the answer "no".
    pub(super) fn in_question(self, source: &Source) -> Diagnostic {
        let class = if self.class() == Class::No { Class::Input } else { self.class() };
        self.with_class(class).within(source)
    }
}

impl<'a> Lowering<'a> {
    pub(super) fn lone_type(&mut self, source: &'a Source, site: &mut Site<'a>) -> Result<TypeId> {
        self.ty(&parser::lone_type(self.arena, source, self.system())?, site)
            .map_err(|error| error.in_question(source))
    }

    fn atom(&mut self, source: &'a Source) -> Result<DeclId> {
        let ty = self.lone_type(source, &mut Site::new(None, Variables::Parameters(&[])))?;
        let ty = self.out.tables.normal(ty);
        match self.out.tables.node(ty) {
            Type { head: Head::Con(id), args: [] } => Ok(id),
            _ => Err(Diagnostic::new(
                Class::Input,
                format!(
                    "only atoms can be ordered, and `{}` is none",
                    source.text().trim().escape_debug()
                ),
            )),
        }
    }

    fn definitions(&mut self, source: &'a Source) -> Result<()> {
        let mut all = Vec::new();
        for item in parser::interface(self.arena, source, self.system(), self.library.release())? {
            let ItemKind::Types { declarations, .. } = item.kind else {
                return Err(Diagnostic::ill_typed(item.span, "this file may only define types"));
            };
            for written in declarations {
                if written.kind != Kind::Abstract {
                    return Err(Diagnostic::ill_typed(
                        written.span,
                        "a variant is written [`A of t | `B of u] here",
                    ));
                }
                self.declare_once(Space::Type, written.name, written.span)?;
                // `type 'a t = 'a` is no equation, but it cannot be recursive either.
                let is_equation = written
                    .manifest
                    .is_some_and(|body| !matches!(body.kind, TypeKind::Variable(_)));
                let head = self.declaration_head(written.name, written);
                let id = self.out.tables.declare(Declaration {
                    kind: if is_equation { Kind::Equation } else { Kind::Abstract },
                    ..head
                });
                self.scope.bind(Sort::Type, written.name, Binding::Declared(id));
                all.push(Written { id, written, at: None });
            }
        }
        all.sort_by_key(|entry| self.out.tables.declaration(entry.id).kind == Kind::Equation);
        for &Written { id, written, .. } in &all {
            self.out.tables.program.declarations[id.index()].manifest =
                self.manifest(id, written, None)?;
        }
        let first = all.iter().min_by_key(|entry| entry.id).copied();
        if let Some(first) = first {
            for &Written { id, written, .. } in &all {
                self.make_contractive(id, written)?;
            }
            for id in (first.id.0..crate::next_id(&self.program().declarations)).map(DeclId) {
                self.make_contractive(id, first.written)?;
            }
        }
        self.infer_variance(&all, first.map(|first| first.id));
        Ok(())
    }
}
