//! An interface read as claims about a program. Its types are the program's own of the same names.

use super::Lowering;
use super::scope::{Meaning, Scope};
use super::types::{Site, Variables};
use crate::ast::{self, Item, ItemKind, ModuleType, TypeDeclaration, TypeKind, ValueDeclaration};
use crate::interfaces::Space;
use crate::{Diagnostic, Result, Source, Span, parser};
use rustc_hash::FxHashMap;
use typecert_kernel::{
    Component, DeclId, Export, Form, Head, Kind, Name, TermId, TypeId, Variance,
};

#[derive(Clone, Debug)]
pub struct Claimed {
    pub name: String,
    pub span: Span,
    pub subject: Subject,
}

#[derive(Clone, Debug)]
pub enum Subject {
    /// `term` is the program's export of that name. `names` are those of the type's variables.
    Value { term: Option<TermId>, ty: TypeId, names: Vec<Name> },
    /// A value whose claimed type means nothing, and why.
    Meaningless(String),
    /// A type or an exception that the program does not declare.
    Missing(&'static str),
    /// A type or an exception that the program declares otherwise, and how.
    Differs(&'static str, String),
}

/// What the program exports, by name.
#[derive(Default)]
struct Offered {
    values: FxHashMap<String, TermId>,
    declarations: FxHashMap<String, DeclId>,
}

impl<'a> Lowering<'a> {
    pub(super) fn claims(&mut self, source: &Source) -> Result<Vec<Claimed>> {
        let items =
            parser::interface(self.arena, self.interfaces.keep(source.clone()), self.system())?;
        let (offered, mut claims) = (self.offered(), Vec::new());
        // A bare list of values may use the program's types without declaring them.
        self.scope = Scope::default();
        let declares = |item: &Item, name: &str| matches!(item.kind, ItemKind::Types { declarations, .. } if declarations.iter().any(|written| written.name == name));
        for (name, &id) in offered
            .declarations
            .iter()
            .filter(|(name, _)| !items.iter().any(|item| declares(item, name)))
        {
            self.scope.bind(Space::Type, self.arena.alloc_str(name), Meaning::Declared(id));
        }
        for item in items {
            self.claim(item, &offered, &mut claims)
                .and_then(|()| self.finish_bodies())
                .map_err(|error| error.in_question(source))?;
        }
        Ok(claims)
    }

    fn offered(&self) -> Offered {
        let (tables, mut offered) = (&self.out.tables, Offered::default());
        for export in &tables.program.exports {
            match export {
                Export::Value(term) | Export::External { term, .. } => {
                    let name = match tables.program.terms[term.index()].form {
                        Form::Variable(name) => name,
                        Form::Assumed(id) => tables.program.assumptions[id.index()].name,
                        _ => continue,
                    };
                    offered.values.insert(tables.text(name).into(), *term);
                }
                Export::Types { declarations, .. } => offered.declarations.extend(
                    declarations
                        .iter()
                        .map(|&id| (tables.text(tables.declaration(id).name).into(), id)),
                ),
            }
        }
        offered
    }

    fn claim(
        &mut self,
        item: &'a Item<'a>,
        offered: &Offered,
        claims: &mut Vec<Claimed>,
    ) -> Result<()> {
        let mut add = |name: &str, span: Span, subject: Subject| {
            claims.push(Claimed { name: name.into(), span, subject })
        };
        match item.kind {
            ItemKind::Value(value) => add(
                value.name,
                item.span,
                self.claimed_value(value, offered.values.get(value.name).copied())?,
            ),
            ItemKind::Types { declarations, recursive } => {
                let own =
                    |written: &TypeDeclaration| offered.declarations.get(written.name).copied();
                if declarations.iter().all(|written| own(written).is_none()) {
                    self.declared.clear();
                    self.type_item(declarations, recursive)?;
                }
                let bind = |this: &mut Self| {
                    for written in declarations {
                        own(written).into_iter().for_each(|id| {
                            this.scope.bind(Space::Type, written.name, Meaning::Declared(id))
                        });
                    }
                };
                if recursive {
                    bind(self);
                }
                for written in declarations {
                    match own(written).map(|id| self.type_difference(id, written)).transpose()? {
                        None => add(written.name, written.span, Subject::Missing("type")),
                        Some(Some(how)) => {
                            add(written.name, written.span, Subject::Differs("type", how))
                        }
                        Some(None) => {}
                    }
                }
                bind(self);
            }
            ItemKind::Exception(written) => match offered.declarations.get(written.name) {
                None => add(written.name, item.span, Subject::Missing("exception")),
                Some(&id) => {
                    let claimed =
                        self.component(written, &mut Site::new(None, Variables::Parameters(&[])))?;
                    if !self.same_components(&[claimed], id) {
                        add(
                            written.name,
                            item.span,
                            Subject::Differs("exception", "its arguments differ".into()),
                        );
                    }
                }
            },
            ItemKind::Open(ModuleType::Alias(path)) => {
                let module = self.module(path)?;
                self.scope.open(module);
            }
            ItemKind::Attribute(_) => {}
            ItemKind::Unsupported { what, .. } => {
                return Err(Diagnostic::unsupported(item.span, what));
            }
            _ => return Err(Diagnostic::unsupported(item.span, "modules")),
        }
        Ok(())
    }

    fn claimed_value(
        &mut self,
        value: &ValueDeclaration<'a>,
        term: Option<TermId>,
    ) -> Result<Subject> {
        let (mut written, mut site) =
            (&value.ty, Site::new(None, Variables::Claimed(Default::default())));
        while let ast::Type { kind: TypeKind::Forall(_), args: [body], .. } = written
            && !self.system().quantifies_under(Head::ARROW)
        {
            written = body;
        }
        let mut ty = match self.ty(written, &mut site) {
            Err(error) if error.class() == crate::Class::No => {
                return Ok(Subject::Meaningless(error.message().into()));
            }
            lowered => lowered?,
        };
        let mut names = self.names_of(&site);
        if self.system().is_impredicative() {
            ty = self.out.tables.quantify(ty, &(0..).zip(names.drain(..)).collect::<Vec<_>>());
        }
        Ok(Subject::Value { term, ty, names })
    }

    fn same_components(&mut self, claimed: &[Component], id: DeclId) -> bool {
        let tables = &mut self.out.tables;
        let actual = tables.declaration(id).components.clone();
        let mut shape = |component: &Component| {
            (
                component.name,
                component.mutable,
                component.types.iter().map(|&ty| tables.expanded(ty)).collect::<Vec<_>>(),
            )
        };
        claimed.len() == actual.len()
            && claimed.iter().zip(&actual).all(|(one, other)| shape(one) == shape(other))
    }

    /// How the program's type fails to be what the interface says, which may hide its definition.
    fn type_difference(
        &mut self,
        id: DeclId,
        written: &TypeDeclaration<'a>,
    ) -> Result<Option<String>> {
        let actual = self.out.tables.declaration(id).clone();
        if actual.parameters.len() != written.parameters.len() {
            return Ok(Some(format!(
                "the program gives it {} parameter(s)",
                actual.parameters.len()
            )));
        }
        if let Some(claimed) = self.manifest(written, None)? {
            let tables = &mut self.out.tables;
            let parameters: Vec<TypeId> = (0..)
                .zip(&actual.parameters)
                .map(|(level, _)| tables.ty(Head::Var(level), &[]))
                .collect();
            let (itself, claimed) =
                (tables.ty(Head::Con(id), &parameters), tables.expanded(claimed));
            let hidden = actual.manifest.filter(|_| written.private);
            if ![Some(itself), hidden]
                .into_iter()
                .flatten()
                .any(|ty| tables.expanded(ty) == claimed)
            {
                return Ok(Some("it is not equal to this type in the program".into()));
            }
        }
        let components = self.components(written, None)?;
        let marks = written.parameters.iter().map(super::variance::marked);
        Ok(
            if written.kind != Kind::Abstract
                && !(written.kind == actual.kind && self.same_components(&components, id))
            {
                Some("its constructors or fields differ".into())
            } else if written.kind != Kind::Abstract && actual.private && !written.private {
                Some("it is private in the program".into())
            } else if marks
                .zip(&actual.parameters)
                .any(|(mark, found): (Variance, _)| !mark.includes(found.1))
            {
                Some("a parameter does not have the marked variance".into())
            } else {
                None
            },
        )
    }
}
