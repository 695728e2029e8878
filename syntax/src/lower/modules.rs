//! Modules, resolved to plain names. A member of `M` is called `M.x`. A module that a signature cannot
//! name has a number in its own: after `%` if it is local to an expression, and otherwise after `#`.

use super::Lowering;
use super::exports::Entry;
use super::scope::Meaning;
use crate::ast::{Item, ModuleType, Node};
use crate::interfaces::{At, Entity, Held, Module, Space};
use crate::{Diagnostic, Result, Span, deeper};
use rustc_hash::FxHashMap;
use typecert_kernel::{DeclId, Form, TermId};

/// How deeply modules may nest. A member's name has those of all the modules around it.
pub const MAX_MODULE_DEPTH: usize = 200;

/// The structure whose items are being read.
#[derive(Default)]
pub(super) struct Structure<'a> {
    pub prefix: &'a str,
    pub entries: Vec<Entry<'a>>,
    /// The names that may be declared once, each with whether an `include` brought it.
    pub declared: FxHashMap<(&'static str, &'a str), bool>,
}

/// What a local module puts around its expression.
pub(super) enum Around {
    Definition(TermId),
    Exception(DeclId),
    /// Of a functor. It leaves no term.
    Application,
}

pub fn is_unnamed(path: &str) -> bool {
    path.contains(['#', '%'])
}

impl<'a> Lowering<'a> {
    /// The full name of what is declared at a place of an interface, or else here.
    pub(super) fn qualified(&self, at: Option<At>, name: &str) -> String {
        at.map_or_else(
            || [self.structure.prefix, name].concat(),
            |at| self.interfaces.qualify(at.module, name),
        )
    }

    pub(super) fn meaning(&self, entity: Entity) -> Meaning {
        *self.meanings.get(&entity).unwrap_or(&Meaning::Foreign(entity))
    }

    pub(super) fn module_of_members(
        &mut self,
        prefix: &'a str,
        members: &[(Space, &'a str, Meaning)],
    ) -> Module {
        let held = |meaning: Meaning| match meaning {
            Meaning::Module(module) => Held::Module(module),
            Meaning::Foreign(entity) => Held::Included(entity),
            _ => Held::Own,
        };
        let module = self.interfaces.structure(
            prefix,
            self.source,
            members.iter().map(|&(space, name, meaning)| (space, name, held(meaning))),
        );
        self.meanings.extend(
            members.iter().enumerate().map(|(position, member)| {
                (Entity { at: At { module, position }, nth: 0 }, member.2)
            }),
        );
        module
    }

    /// A new module of whatever `fill` declares, and its signature.
    fn new_module(
        &mut self,
        path: &str,
        span: Span,
        fill: impl FnOnce(&mut Self) -> Result<()>,
    ) -> Result<(Module, Vec<Entry<'a>>)> {
        if path.matches('.').count() >= MAX_MODULE_DEPTH {
            return Err(Diagnostic::limit(format!(
                "modules may nest at most {MAX_MODULE_DEPTH} deep"
            ))
            .at(span));
        }
        let (prefix, mark) = (&*self.arena.alloc_str(&format!("{path}.")), self.scope.mark());
        let outer =
            std::mem::replace(&mut self.structure, Structure { prefix, ..Structure::default() });
        deeper(|| fill(self))?;
        let (own, members) =
            (std::mem::replace(&mut self.structure, outer), self.scope.since(mark));
        self.scope.restore(mark);
        Ok((self.module_of_members(prefix, &members), own.entries))
    }

    /// `module name = written`
    pub(super) fn module_item(
        &mut self,
        name: &'a str,
        written: &'a ModuleType<'a>,
        span: Span,
    ) -> Result<()> {
        let module = match written {
            _ if name == "_" => return self.unnamed_module(name, written, span).map(drop),
            ModuleType::Alias(path) => {
                let module = self.module_or_functor(path)?;
                self.structure.entries.push(Entry::Included(
                    Space::Module,
                    name,
                    Meaning::Module(module),
                    span,
                ));
                module
            }
            _ => {
                let (module, entries) =
                    self.new_module(&self.qualified(None, name), span, |this| match written {
                        ModuleType::Signature(items) => this.structure_items(items),
                        _ => this.include(written, span),
                    })?;
                self.structure.entries.push(Entry::Module(name, entries));
                module
            }
        };
        self.scope.bind(Space::Module, name, Meaning::Module(module));
        self.declare_once("module", name, span)
    }

    /// A module that is no member of the structure at hand.
    pub(super) fn unnamed_module(
        &mut self,
        hint: &str,
        written: &'a ModuleType<'a>,
        span: Span,
    ) -> Result<Module> {
        match *written {
            ModuleType::Alias(path) => self.module_or_functor(&path),
            ModuleType::Apply(functor, argument) => {
                deeper(|| self.application(functor, argument, span))
            }
            ModuleType::Signature(items) => {
                self.numbered.push(None);
                let path = format!(
                    "{}{}{}",
                    if hint == "_" { "Struct" } else { hint },
                    if self.around.is_some() { '%' } else { '#' },
                    self.numbered.len()
                );
                self.new_module(&path, span, |this| this.structure_items(items)).map(|made| made.0)
            }
            _ => Err(Diagnostic::unsupported(span, "this kind of module")),
        }
    }

    /// A module that is no functor.
    pub(super) fn with_members(
        &mut self,
        written: &'a ModuleType<'a>,
        span: Span,
    ) -> Result<Module> {
        match self.unnamed_module("_", written, span)? {
            module if !self.interfaces.is_functor(module) => Ok(module),
            _ if matches!(written, ModuleType::Apply(..)) => Err(Diagnostic::unsupported(
                span,
                "applying a functor to only some of its arguments",
            )),
            _ => Err(Diagnostic::ill_typed(span, "this is a functor, which has no members")),
        }
    }

    pub(super) fn include(&mut self, written: &'a ModuleType<'a>, span: Span) -> Result<()> {
        if let ModuleType::Signature(items) = written {
            let (mark, mut declared) =
                (self.scope.mark(), std::mem::take(&mut self.structure.declared));
            deeper(|| self.structure_items(items))?;
            self.scope.close_since(mark);
            std::mem::swap(&mut declared, &mut self.structure.declared);
            return declared
                .into_keys()
                .try_for_each(|(what, name)| self.declare(what, name, span, true));
        }
        let module = self.with_members(written, span)?;
        for (space, name, entity) in
            self.interfaces.members(module).map_err(|error| error.at(span))?
        {
            let (meaning, what) =
                (self.meaning(entity), if space == Space::Type { "type" } else { "module" });
            if matches!(space, Space::Type | Space::Module)
                && self.structure.declared.contains_key(&(what, name))
            {
                self.declare_once(what, name, span)?;
            }
            self.spend(super::MEMBER_COST, span)?;
            self.scope.bind(space, name, meaning);
            self.structure.entries.push(Entry::Included(space, name, meaning, span));
        }
        Ok(())
    }

    pub(super) fn add_definition(&mut self, term: TermId, declared_before: DeclId) {
        match &mut self.around {
            Some(around) => around.push(Around::Definition(term)),
            None => {
                self.out.declared_before.push(declared_before);
                self.out.tables.program.items.push(term);
            }
        }
    }

    /// `let module` or `let open`, as a `let` for each definition.
    pub(super) fn local_module(
        &mut self,
        item: &'a Item<'a>,
        body: &Node<'a>,
        span: Span,
    ) -> Result<TermId> {
        let (mark, first, outer) =
            (self.scope.mark(), self.numbered.len(), self.around.replace(Vec::new()));
        match item.kind {
            crate::ast::ItemKind::Module(name, written) => {
                let module = self.unnamed_module(name, written, item.span)?;
                self.scope.bind(Space::Module, name, Meaning::Module(module));
            }
            _ => self.items(std::slice::from_ref(item))?,
        }
        let (around, last) =
            (std::mem::replace(&mut self.around, outer).unwrap_or_default(), self.numbered.len());
        let body = self.expression(body)?;
        self.scope.restore(mark);
        let applies = around.iter().any(|around| matches!(around, Around::Application));
        let term = around.into_iter().rfold(body, |body, around| match around {
            Around::Definition(definition) => self.emit(Form::Let, vec![definition, body], span),
            Around::Exception(id) => self.emit(Form::LetException(id), vec![body], span),
            Around::Application => body,
        });
        self.out.expansive.extend(applies.then_some(term));
        self.numbered[first..last].iter_mut().for_each(|owner| _ = owner.get_or_insert(term));
        Ok(term)
    }

    /// `open written`
    pub(super) fn open_item(&mut self, written: &'a ModuleType<'a>, span: Span) -> Result<()> {
        let (before, module) = (self.numbered.len(), self.with_members(written, span)?);
        self.hidden_modules.extend(before + 1..=self.numbered.len());
        self.scope.open(module);
        Ok(())
    }

    /// Gives each type of a local module to the expression that it must not leave, and lists the hidden types.
    pub(super) fn place_unnamed_types(&mut self) {
        let tables = &self.out.tables;
        for (id, declaration) in (0..).map(DeclId).zip(&tables.program.declarations) {
            let numbers = |sign: char| {
                tables.text(declaration.name).split(sign).skip(1).filter_map(|rest| {
                    rest.split(|c: char| !c.is_ascii_digit()).next()?.parse::<usize>().ok()
                })
            };
            if numbers('#').any(|number| self.hidden_modules.contains(&number)) {
                self.out.hidden.types.insert(id);
            }
            if declaration.expansion().is_none()
                && let Some(term) = numbers('%')
                    .max()
                    .and_then(|number| *self.numbered.get(number.checked_sub(1)?)?)
            {
                self.out.local_types.entry(term).or_default().push(id);
            }
        }
    }
}
