//! Types that stand alone, as on the command line.

use super::Lowering;
use super::scope::Meaning;
use super::types::{Site, Variables};
use crate::ast::{ItemKind, TypeKind};
use crate::interfaces::{Library, Space, Standard};
use crate::{Bump, Class, Diagnostic, Result, Source, Tables, parser};
use typecert_kernel::{DeclId, Declaration, Head, Kind, Pair, System, Type, TypeId};

/// Two types, in which one name is one variable.
#[derive(Clone, Debug)]
pub struct Stated {
    pub tables: Tables,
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
    let (arena, library) = (Bump::new(), Library::new(&[], Standard::Pure)?);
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
    let (left, right) =
        (lowering.lone_type(sources[0], &mut site)?, lowering.lone_type(sources[1], &mut site)?);
    let pair = Pair { left, right, names: lowering.names_of(&site) };
    Ok(Stated { tables: lowering.out.tables, pair })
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
        for item in parser::interface(self.arena, source, self.system())? {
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
                self.declare_once("type", written.name, written.span)?;
                // `type 'a t = 'a` is no equation, but it cannot be recursive either.
                let is_equation = written
                    .manifest
                    .is_some_and(|body| !matches!(body.kind, TypeKind::Variable(_)));
                let head = self.declaration_head(written.name, written);
                let id = self.out.tables.declare(Declaration {
                    kind: if is_equation { Kind::Equation } else { Kind::Abstract },
                    ..head
                });
                self.scope.bind(Space::Type, written.name, Meaning::Declared(id));
                all.push((id, written, None));
            }
        }
        all.sort_by_key(|entry| self.out.tables.declaration(entry.0).kind == Kind::Equation);
        for &(id, written, _) in &all {
            self.out.tables.program.declarations[id.index()].manifest =
                self.manifest(written, None)?;
        }
        if let Some(&(first, written, _)) = all.iter().min_by_key(|entry| entry.0) {
            all.iter().try_for_each(|&(id, written, _)| self.make_contractive(id, written))?;
            (first.0..)
                .map(DeclId)
                .take(self.out.tables.program.declarations.len() - first.index())
                .try_for_each(|id| self.make_contractive(id, written))?;
        }
        self.infer_variance(&all);
        Ok(())
    }
}
