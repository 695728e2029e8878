//! What the lines about modules say. A signature is in outline, since the report spells it out.

use super::Reader;
use super::lines::TERM_WIDTH;
use rustc_hash::FxHashMap;
use typecert_kernel::{
    DeclId, Fit, Form, Home, ModuleId, ModuleTyping, Program, Role, Shape, Space, TermId,
};

/// How many functors and ascriptions of one module expression a line shows.
const MAX_LAYERS: usize = 4;
/// How many of a local owner's declarations are listed.
const MAX_DECLARATIONS: usize = 60;

/// For each local owner, what it declares.
pub(super) fn local_declarations(program: &Program) -> FxHashMap<ModuleId, Vec<DeclId>> {
    let mut owned: FxHashMap<ModuleId, Vec<DeclId>> = FxHashMap::default();
    for (id, declaration) in (0..).map(DeclId).zip(&program.declarations) {
        if let Some(Home::Member { module, .. }) = declaration.home
            && program.role(module) == Some(Role::Local)
        {
            owned.entry(module).or_default().push(id);
        }
    }
    owned
}

impl Reader<'_> {
    /// A module expression without the items of its `struct`, which have lines of their own.
    pub(super) fn module_expression(&self, term: TermId, layer: usize) -> String {
        let node = self.names.program.term(term);
        match (node.form, node.parts) {
            _ if layer == MAX_LAYERS => "..".into(),
            (Form::Struct(_), _) => "struct .. end".into(),
            (&Form::Functor(functor), &[body]) => {
                let body = self.module_expression(body, layer + 1);
                format!("functor ({}) -> {body}", self.parameter(functor))
            }
            (&Form::Ascribe(module), &[operand]) => {
                let operand = self.module_expression(operand, layer + 1);
                format!("({operand} : {})", self.names.outline(module))
            }
            _ => self.names.brief_term(term, TERM_WIDTH),
        }
    }

    /// The module that a path means, or the signature of one that is made.
    pub(super) fn meaning(&self, typing: &ModuleTyping) -> String {
        if typing.is_new { self.names.outline(typing.module) } else { self.mention(typing.module) }
    }

    /// A module by its name, or by its signature if it has no name.
    fn mention(&self, module: ModuleId) -> String {
        match self.names.program.role(module) {
            Some(Role::Hidden | Role::Template | Role::Included | Role::Result) => {
                self.names.outline(module)
            }
            _ => self.names.module_path(module),
        }
    }

    /// `X : S`, or nothing for a generative functor.
    fn parameter(&self, functor: ModuleId) -> String {
        let is_applicative =
            self.names.program.module(functor).shape == Shape::Functor { generative: false };
        match self.names.side(functor, Role::Parameter) {
            Some(parameter) if is_applicative => {
                format!("{} : {}", self.names.short_name(parameter), self.names.outline(parameter))
            }
            _ => String::new(),
        }
    }

    /// What comes into scope inside a functor or a local owner.
    pub(super) fn entered(&self, owner: ModuleId) -> String {
        let Some(declarations) = self.local_declarations.get(&owner) else {
            return self.parameter(owner);
        };
        let mut added = Vec::new();
        for &id in declarations.iter().take(MAX_DECLARATIONS) {
            let is_type = self.names.program.declarations[id.index()].space() == Space::Type;
            let keyword = if is_type { "type" } else { "exception" };
            added.push(format!("{keyword} {}", self.names.declaration(id)));
        }
        if declarations.len() > MAX_DECLARATIONS {
            added.push("...".into());
        }
        added.join(", ")
    }

    /// What the item `module M = E`, `include E` or `open E` adds to its context.
    pub(super) fn bound_module(&self, module: ModuleId) -> String {
        let program = self.names.program;
        let (sign, meaning) = match program.module(module).shape {
            Shape::Alias(original) | Shape::Strengthened(original) => ('=', self.mention(original)),
            _ => (':', self.names.outline(module)),
        };
        match program.role(module) {
            Some(Role::Module) => {
                format!("module {} {sign} {meaning}", self.names.short_name(module))
            }
            Some(Role::Included) => format!("include {meaning}"),
            _ => format!("open {meaning}"),
        }
    }

    /// `A <: S`, and the one member of `S` that is asked for, if it is not all.
    pub(super) fn demand(&self, fit: &Fit) -> String {
        let whole = format!("{} <: {}", self.mention(fit.actual), self.mention(fit.wanted));
        if fit.only.is_empty() {
            return whole;
        }
        let path: Vec<_> = fit.only.iter().map(|&(_, name)| self.names.value(name)).collect();
        format!("{whole}, for {}", path.join("."))
    }
}
