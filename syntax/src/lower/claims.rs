//! An interface read as claims about a program. Its types are the program's own of the same names.

use super::Lowering;
use super::matching::{Demand, Pair, noun};
use super::own_view::OwnView;
use super::scope::{Mark, Meaning};
use super::type_matching::UNEQUAL;
use super::types::{PRIMITIVES, Site, Variables};
use crate::ast::{self, Path, TypeKind};
use crate::interfaces::{Entity, Module, Space};
use crate::{Diagnostic, Result, Source, Span};
use rustc_hash::FxHashMap;
use typecert_kernel::{DeclId, Export, Form, Head, Name, System, TermId, TypeId, builtin};

/// What an interface is to its program.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    /// A list of claims. It may leave out the program's types, name weak variables, and make several
    /// claims about one value.
    Claims,
    /// The `.mli` through which other files see the program, and which must stand on its own.
    Interface,
}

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
    /// An `external` of this type whose primitive is not the program's, and why.
    OtherPrimitive { ty: TypeId, names: Vec<Name>, reason: String },
    /// A value whose claimed type means nothing, and why.
    Meaningless(String),
    /// A type, an exception or a module that the program does not declare.
    Missing(&'static str),
    /// A type or an exception that the program declares otherwise, and how.
    Differs(&'static str, String),
}

impl<'a> Lowering<'a> {
    pub(super) fn claims(&mut self, source: &Source, role: Role) -> Result<Vec<Claimed>> {
        // Only OCaml has rules for the interface of a file.
        let role = if self.system() == System::Ocaml { role } else { Role::Claims };
        self.claims_of(source, role).map_err(|error| error.in_question(source))
    }

    fn claims_of(&mut self, source: &Source, role: Role) -> Result<Vec<Claimed>> {
        let members = self.scope.since(Mark::default());
        let actual = self.module_of_members("", &members);
        let wanted = self.load_claims(source, role)?;
        let pairs = self.pairs(wanted, actual, Span::default())?;
        let mut view = OwnView::default();
        if self.system() == System::Ocaml {
            let copy = self.load_claims(source, role)?;
            view = self.own_view(copy)?;
        }
        let offered = self.offered();
        let mut claims = Vec::new();
        for pair in pairs {
            let demand = self.demand(&pair, &view)?;
            let fault = self.fault_of(&pair, &view, role)?;
            let subject = match demand {
                Some(Demand::Value(entity, _))
                    if role == Role::Interface && self.is_redeclared(entity)? =>
                {
                    // Its type need not be the program's, but must still mean something.
                    match self.claimed_value(entity, None, role)? {
                        meaningless @ Subject::Meaningless(_) => meaningless,
                        _ => continue,
                    }
                }
                Some(Demand::Value(entity, None)) => self.claimed_value(entity, None, role)?,
                Some(Demand::Value(entity, Some(found))) => {
                    let Some(&term) = offered.get(&pair.path) else {
                        let what = "a signature for a module that the program only aliases";
                        return Err(Diagnostic::unsupported(pair.span, what));
                    };
                    let reason = match fault {
                        None => self.primitive_difference(entity, found)?,
                        fault => fault,
                    };
                    match (self.claimed_value(entity, Some(term), role)?, reason) {
                        (Subject::Value { ty, names, .. }, Some(reason)) => {
                            Subject::OtherPrimitive { ty, names, reason }
                        }
                        (subject, _) => subject,
                    }
                }
                Some(Demand::Missing(what)) => Subject::Missing(what),
                Some(Demand::Differs(what, how)) => Subject::Differs(what, how),
                None => match noun(pair.space).zip(fault) {
                    Some((what, fault)) => Subject::Differs(what, fault),
                    None => continue,
                },
            };
            claims.push(Claimed { name: pair.path, span: pair.span, subject });
        }
        self.finish_bodies()?;
        Ok(claims)
    }

    /// What is wrong with a claim that matching does not show.
    fn fault_of(&mut self, pair: &Pair, view: &OwnView, role: Role) -> Result<Option<String>> {
        if pair.space == Space::Type
            && let Some(&standard) = view.standard_namesakes.get(&pair.path)
            && let Meaning::Declared(actual) = self.meaning(pair.wanted)
        {
            if role == Role::Interface {
                return Ok(Some("this abbreviation is cyclic".into()));
            }
            let standard = self.declaration_of(standard)?;
            if self.itself(standard) != self.itself(actual) {
                return Ok(Some(UNEQUAL.into()));
            }
        }
        Ok(view.faults.get(&(pair.space, pair.path.clone())).cloned())
    }

    /// A new copy of the claims as a signature.
    fn load_claims(&mut self, source: &Source, role: Role) -> Result<Module> {
        let claims = self.interfaces.load(source.clone(), "", false, self.system())?;
        if role == Role::Claims {
            let mut left_out = self.scope.since(Mark::default());
            left_out.retain(|&member| self.is_left_out(claims, member));
            let left_out = self.module_of_members("", &left_out);
            self.interfaces.surround(claims, left_out);
        }
        Ok(claims)
    }

    /// Whether claims may use a member of the program without declaring it. They may if its name
    /// would otherwise mean nothing.
    fn is_left_out(&mut self, claims: Module, (space, name, _): (Space, &'a str, Meaning)) -> bool {
        if !matches!(self.interfaces.member(claims, space, name), Ok(None)) {
            return false;
        }
        match space {
            // In the other systems, programs commonly declare a `list` or a `bool` of their own.
            Space::Type => self.system() != System::Ocaml || !self.is_standard_type(name),
            Space::Module => {
                let path = Path { modules: &[], name, span: Span::default() };
                self.interfaces.global_module(&path, None).is_err()
            }
            _ => false,
        }
    }

    /// Whether every file starts with a type of this name in scope.
    fn is_standard_type(&mut self, name: &'a str) -> bool {
        let tables = &self.out.tables;
        let mut built_in = (0..builtin::COUNT).map(|id| tables.declaration(DeclId(id)).name);
        if PRIMITIVES.contains(&name) || built_in.any(|own| tables.text(own) == name) {
            return true;
        }
        let Ok(stdlib) = self.interfaces.stdlib() else { return false };
        matches!(self.interfaces.member(stdlib, Space::Type, name), Ok(Some(_)))
    }

    /// Whether a later `val` of the same signature takes this one's place.
    fn is_redeclared(&mut self, value: Entity) -> Result<bool> {
        let name = self.interfaces.value(value)?.name;
        Ok(self.interfaces.member(value.at.module, Space::Value, name)? != Some(value))
    }

    /// The program's exported values, by name.
    fn offered(&self) -> FxHashMap<String, TermId> {
        let tables = &self.out.tables;
        let named = |export: &Export| match *export {
            Export::Value(term) => {
                if let Form::Variable(name) = *tables.program.term(term).form {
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

    fn claimed_value(
        &mut self,
        value: Entity,
        term: Option<TermId>,
        role: Role,
    ) -> Result<Subject> {
        let variables = match role {
            Role::Claims => Variables::Claimed(Default::default()),
            Role::Interface => Variables::Quantified(Default::default()),
        };
        let mut site = Site::new(Some(value.at), variables);
        let mut written = &self.interfaces.value(value)?.ty;
        if role == Role::Interface && matches!(written.kind, TypeKind::Forall(_)) {
            return Ok(Subject::Meaningless("OCaml 4.13 allows no quantifier in a `val`".into()));
        }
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
