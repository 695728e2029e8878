//! An interface read as claims about a program. Its types are the program's own of the same names.

use super::Lowering;
use super::matching::Demand;
use super::scope::Mark;
use super::types::{Site, Variables};
use crate::ast::{self, Path, TypeKind};
use crate::interfaces::{Entity, Space};
use crate::{Diagnostic, Result, Source, Span};
use rustc_hash::FxHashMap;
use typecert_kernel::{Export, Form, Head, Name, TermId, TypeId};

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
    /// A type, an exception or a module that the program does not declare.
    Missing(&'static str),
    /// A type or an exception that the program declares otherwise, and how.
    Differs(&'static str, String),
}

impl<'a> Lowering<'a> {
    pub(super) fn claims(&mut self, source: &Source) -> Result<Vec<Claimed>> {
        self.claims_of(source).map_err(|error| error.in_question(source))
    }

    fn claims_of(&mut self, source: &Source) -> Result<Vec<Claimed>> {
        let (wanted, mut members) = (
            self.interfaces.load(source.clone(), "", false, self.system())?,
            self.scope.since(Mark::default()),
        );
        let (actual, mut claims) = (self.module_of_members("", &members), Vec::new());
        // A bare list of values may use the program's types and modules without declaring them.
        members.retain(|&(space, name, _)| {
            matches!(self.interfaces.member(wanted, space, name), Ok(None))
                && (space == Space::Type
                    || space == Space::Module
                        && self
                            .interfaces
                            .global_module(
                                &Path { modules: &[], name, span: Span::default() },
                                None,
                            )
                            .is_err())
        });
        let undeclared = self.module_of_members("", &members);
        self.interfaces.surround(wanted, undeclared);
        let offered = self.offered();
        for (name, span, demand) in self.demands(wanted, actual, Span::default())? {
            let subject = match demand {
                Demand::Value(_, Some(_)) if !offered.contains_key(&name) => {
                    return Err(Diagnostic::unsupported(
                        span,
                        "a signature for a module that the program only aliases",
                    ));
                }
                Demand::Value(entity, _) => {
                    self.claimed_value(entity, offered.get(&name).copied())?
                }
                Demand::Missing(what) => Subject::Missing(what),
                Demand::Differs(what, how) => Subject::Differs(what, how),
            };
            claims.push(Claimed { name, span, subject });
        }
        self.finish_bodies().map(|()| claims)
    }

    /// The program's exported values, by name.
    fn offered(&self) -> FxHashMap<String, TermId> {
        let tables = &self.out.tables;
        let named = |export: &Export| match *export {
            Export::Value(term) => {
                if let Form::Variable(name) = tables.program.terms[term.index()].form {
                    Some((name, term))
                } else {
                    None
                }
            }
            Export::External { name, term, .. } => Some((name, term)),
            _ => None,
        };
        tables
            .program
            .exports
            .iter()
            .filter_map(named)
            .map(|(name, term)| (tables.text(name).into(), term))
            .collect()
    }

    fn claimed_value(&mut self, value: Entity, term: Option<TermId>) -> Result<Subject> {
        let (mut written, mut site) = (
            &self.interfaces.value(value)?.ty,
            Site::new(Some(value.at), Variables::Claimed(Default::default())),
        );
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
}
