//! An interface read as claims about a program.
//!
//! It becomes a template of the program, for matching to compare with it. The pure systems have no
//! modules, so there the template is read into a second copy of the program, which serves only to
//! compare types. The claims on values are then read in the program's own scope.

use super::items::Contents;
use super::modules::WrittenValue;
use super::predefined::is_predefined_in;
use super::scope::{Binding, Sort, noun};
use super::types::{Numbering, Site, Variables};
use super::{Lowered, Lowering, Reading, WrittenSignature, resolver};
use crate::ast::{self, Item, ItemKind, Path, TypeDeclaration, TypeKind, ValueDeclaration};
use crate::{Class, Diagnostic, Result, Source, Span};
use rustc_hash::FxHashMap;
use typecert_kernel::{
    DeclId, Export, Fit, Form, Head, Meaning, ModuleId, Name, Primitive, Program, Space, System,
    TermId, TypeId, builtin,
};

/// What an interface is to its program.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Purpose {
    /// A list of claims. It may leave out the program's types, name weak variables, and make several
    /// claims about one value.
    Claims,
    /// The `.mli` through which other files see the program, and which must stand on its own.
    Interface,
}

/// One claim.
#[derive(Clone, Debug)]
pub struct Claimed {
    /// The path of what it is about.
    pub name: String,
    /// Where it is written.
    pub span: Span,
    /// What is known of it before any type is inferred.
    pub subject: Subject,
}

/// What a claim is about.
#[derive(Clone, Debug)]
pub enum Subject {
    /// A value's type.
    Value {
        /// The program's export of that name, if it has one.
        term: Option<TermId>,
        /// The claimed type, in the program's own types.
        ty: TypeId,
        /// The names of its variables.
        names: Vec<Name>,
    },
    /// An `external` whose primitive is not the program's.
    OtherPrimitive {
        /// The claimed type.
        ty: TypeId,
        /// The names of its variables.
        names: Vec<Name>,
        /// How the primitives differ.
        reason: String,
    },
    /// A value whose claimed type means nothing, and why.
    Meaningless(String),
    /// A type, an exception or a module that the program does not declare.
    Missing(&'static str),
    /// One that the program declares otherwise, and how.
    Differs(&'static str, String),
}

/// An interface as a module.
#[derive(Debug)]
pub struct Interface {
    /// The template.
    pub module: ModuleId,
    /// What it is for.
    pub purpose: Purpose,
    /// The items that mean nothing, whatever the program is. The template lacks them.
    pub faults: Vec<Claimed>,
    /// For each member of each `sig` in it, every item that declares it, and where.
    pub items: FxHashMap<(ModuleId, Space, Name), Vec<(Meaning, Span)>>,
    /// What its `with` constraints and its paths `F(X)` demand.
    pub demands: Vec<(Fit, Span)>,
    /// The module types that it writes, and last itself.
    pub signatures: Vec<WrittenSignature>,
}

/// All that an interface claims.
#[derive(Debug)]
pub enum Claims {
    /// In system `ocaml`, it is a template of the program.
    Template(Interface),
    /// In a pure system.
    Apart {
        /// A second copy of the program.
        copy: Box<Lowered>,
        /// The template of that copy.
        interface: Interface,
        /// The claims on values, in the program itself.
        values: Vec<Claimed>,
    },
}

/// A program, and what an interface claims about it.
pub fn audit(
    source: &Source,
    claims: &Source,
    purpose: Purpose,
    reading: &Reading,
) -> Result<(Lowered, Claims)> {
    let in_claims = |error: Diagnostic| error.in_question(claims);
    let (lowered, interface) = resolver::lower(source, reading, |lowering| {
        lowering.template(claims, purpose).map_err(in_claims)
    })?;
    if !lowered.tables.program.system.is_pure() {
        return Ok((lowered, Claims::Template(interface)));
    }
    let (mut program, values) = resolver::lower(source, reading, |lowering| {
        lowering.pure_claims(claims).map_err(in_claims)
    })?;
    program.tables.forget_modules_if_pure();
    Ok((program, Claims::Apart { copy: Box::new(lowered), interface, values }))
}

impl Claimed {
    /// The term of each exported value, by its name.
    pub fn exported_terms(program: &Program) -> FxHashMap<Name, TermId> {
        let named = |export: &Export| match *export {
            Export::Value(term) if let Form::Variable(name) = *program.term(term).form => {
                Some((name, term))
            }
            Export::External { name, term, .. } => Some((name, term)),
            _ => None,
        };
        program.exports.iter().filter_map(named).collect()
    }
}

impl<'a> Lowering<'a> {
    fn template(&mut self, claims: &Source, purpose: Purpose) -> Result<Interface> {
        // Only OCaml has rules for the interface of a file.
        let purpose = if self.system() == System::Ocaml { purpose } else { Purpose::Claims };
        let items = self.interface_items(claims)?;
        let top = self.structure.module;
        self.leave_program();
        if purpose == Purpose::Claims {
            self.bind_left_out(top)?;
        }
        let module = self.begin_template()?;
        let interface = Interface {
            module,
            purpose,
            faults: Vec::new(),
            items: FxHashMap::default(),
            demands: Vec::new(),
            signatures: Vec::new(),
        };
        self.interface = Some(interface);
        let of_program = self.out.signatures.len();
        self.signature_items(module, items)?;
        self.note_written(module, items.last().map_or(Span::default(), |item| item.span));
        let signatures = self.out.signatures.split_off(of_program);
        let interface = self.interface.take().expect("it was put there above");
        Ok(Interface { demands: std::mem::take(&mut self.demands), signatures, ..interface })
    }

    /// Claims may use a type or a module of the program without declaring it, if its name would
    /// otherwise mean nothing.
    fn bind_left_out(&mut self, top: ModuleId) -> Result<()> {
        for listed in self.names_in(top)? {
            let path = Path { modules: &[], name: listed.name, span: Span::default() };
            let is_free = match listed.space {
                // In the other systems, programs commonly declare a `list` or a `bool` of their own.
                Space::Type => self.system().is_pure() || !self.is_standard_type(listed.name),
                Space::Module => self.global_module(&path, None).is_err(),
                Space::ModuleType => true,
                Space::Value | Space::Exception => false,
            };
            if is_free && let Ok(Some(owned)) = self.find(top, listed.space, listed.name) {
                self.scope.bind(listed.space.into(), listed.name, Binding::of(owned));
            }
        }
        Ok(())
    }

    /// Whether every file starts with a type of this name in scope.
    fn is_standard_type(&mut self, name: &str) -> bool {
        let tables = &self.out.tables;
        let mut built_in = (0..builtin::COUNT).map(|id| tables.declaration(DeclId(id)).name);
        if is_predefined_in(self.library.release(), name)
            || built_in.any(|own| tables.text(own) == name)
        {
            return true;
        }
        self.stdlib_declares(Sort::Type, name)
    }

    /// Whether claims have `type t = t`, which is how `ocamlc -i` prints `type t = Stdlib.t`.
    pub(super) fn names_standard_type(&mut self, group: &[TypeDeclaration<'a>]) -> bool {
        let is_claim =
            self.interface.as_ref().is_some_and(|interface| interface.purpose == Purpose::Claims);
        let [written] = group else { return false };
        let Some(TypeKind::Named(head)) = written.manifest.map(|manifest| manifest.kind) else {
            return false;
        };
        is_claim
            && head.modules.is_empty()
            && head.name == written.name
            && self.stdlib_declares(Sort::Type, head.name)
    }

    /// In an interface, a value, a type or an exception that means nothing spoils only itself.
    pub(super) fn note_false_claim(&mut self, item: &Item<'a>, error: Diagnostic) -> Result<()> {
        let reason = error.message().to_owned();
        let differs = |space| Subject::Differs(noun(space), reason.clone());
        let (name, span, subject) = match item.kind {
            _ if self.interface.is_none() || error.class() != Class::No => return Err(error),
            _ if self.structure.contents == Contents::Definitions => return Err(error),
            ItemKind::Value(value) => (value.name, item.span, Subject::Meaningless(reason)),
            ItemKind::Exception(constructor) => {
                (constructor.name, item.span, differs(Space::Exception))
            }
            ItemKind::Submodule(name, _) => (name, item.span, differs(Space::Module)),
            ItemKind::Types { declarations, .. } if !declarations[0].is_substituted => {
                let mut begun =
                    declarations.iter().filter(|written| written.span.start <= error.start());
                let written = begun.next_back().unwrap_or(&declarations[0]);
                (written.name, written.span, differs(Space::Type))
            }
            _ => return Err(error),
        };
        let name = self.qualified(None, name);
        if let Some(interface) = &mut self.interface {
            interface.faults.push(Claimed { name, span, subject });
        }
        self.finish_bodies()
    }

    /// Notes the items of the signature that has just been read.
    pub(super) fn note_claims(&mut self) {
        let Some(interface) = &mut self.interface else { return };
        for member in &self.structure.members {
            let key = (self.structure.module, member.entry.space, member.entry.name);
            interface
                .items
                .entry(key)
                .or_default()
                .push((member.entry.meaning.clone(), member.span));
        }
    }

    pub(super) fn claimed_value(
        &mut self,
        value: &'a ValueDeclaration<'a>,
        purpose: Purpose,
        primitive: Option<Primitive>,
    ) -> Result<WrittenValue> {
        let variables = match purpose {
            Purpose::Claims => Variables::Claimed(Numbering::default()),
            Purpose::Interface => Variables::Quantified(Numbering::default()),
        };
        let mut written = &value.ty;
        if purpose == Purpose::Interface && matches!(written.kind, TypeKind::Forall(_)) {
            return Err(Diagnostic::ill_typed(
                written.span,
                "OCaml 4.13 allows no quantifier in a `val`",
            ));
        }
        while let ast::Type { kind: TypeKind::Forall(_), args: [body], .. } = written
            && !self.system().quantifies_under(Head::ARROW)
        {
            written = body;
        }
        let mut site = Site::new(None, variables);
        let mut ty = self.ty(written, &mut site)?;
        let mut names = self.names_of(&site);
        if self.system().is_impredicative() {
            let variables: Vec<(u32, Name)> = (0..).zip(names.drain(..)).collect();
            ty = self.out.tables.quantify(ty, &variables);
        }
        Ok(WrittenValue { ty, names, primitive })
    }

    /// The claims on values, where a type's name means the program's own type.
    fn pure_claims(&mut self, claims: &Source) -> Result<Vec<Claimed>> {
        let exported = Claimed::exported_terms(self.program());
        self.structure.contents = Contents::Declarations;
        let mut values = Vec::new();
        for item in self.interface_items(claims)? {
            match item.kind {
                ItemKind::Value(value) => {
                    let term = self
                        .out
                        .tables
                        .known_name(value.name)
                        .and_then(|name| exported.get(&name).copied());
                    let subject = match self.claimed_value(value, Purpose::Claims, None) {
                        Ok(WrittenValue { ty, names, .. }) => Subject::Value { term, ty, names },
                        Err(error) if error.class() == Class::No => {
                            Subject::Meaningless(error.message().into())
                        }
                        Err(error) => return Err(error),
                    };
                    values.push(Claimed { name: value.name.into(), span: item.span, subject });
                }
                ItemKind::Types { declarations, .. } if !declarations[0].is_substituted => {}
                ItemKind::Types { .. } | ItemKind::Open(_) | ItemKind::Attribute(_) => {
                    self.item(item)?;
                }
                _ => return Err(self.outside_system(item.span, "modules")),
            }
        }
        self.finish_bodies()?;
        Ok(values)
    }
}
