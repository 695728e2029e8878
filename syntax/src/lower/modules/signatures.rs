//! From a written module type to a shape.

use super::paths::Reference;
use super::strengthening::Submodules;
use super::texts::At;
use crate::ast::{
    FunctorParameter, ModuleExpression, ModuleKind, ModuleType, ModuleTypeKind, Path,
};
use crate::lower::scope::{Binding, Sort};
use crate::lower::{Lowering, WrittenSignature};
use crate::{Diagnostic, Result, Span};
use typecert_kernel::{Change, ModuleId, Owned, Role, Shape, Space};

impl<'a> Lowering<'a> {
    /// Gives a new module the signature that is written, in another file or else in the program.
    pub(in crate::lower) fn signature(
        &mut self,
        module: ModuleId,
        written: &'a ModuleType<'a>,
        at: Option<At>,
    ) -> Result<()> {
        let outcome = self.indirectly(|this| this.signature_here(module, written, at));
        outcome.map_err(|error| error.at(written.span))?;
        if at.is_none() {
            self.note_written(module, written.span);
        }
        Ok(())
    }

    /// Notes where the source gives a module its signature.
    pub(in crate::lower) fn note_written(&mut self, module: ModuleId, span: Span) {
        self.out.signatures.push(WrittenSignature { module, span, term_count: self.clock });
    }

    fn signature_here(
        &mut self,
        module: ModuleId,
        written: &'a ModuleType<'a>,
        at: Option<At>,
    ) -> Result<()> {
        match (written.kind, at) {
            (ModuleTypeKind::Signature(items), Some(at)) => self.add_inner_text(module, items, at),
            (ModuleTypeKind::Signature(items), None) => self.signature_items(module, items)?,
            (ModuleTypeKind::Named(path), _) => {
                let named = self.module_type_path(&path, at)?;
                self.give_named_type(module, named);
            }
            (ModuleTypeKind::Alias(path), _) => {
                let target = self.module_path(&path, at)?.module;
                if !self.may_alias(module, target) {
                    return Err(Diagnostic::ill_typed(
                        path.span,
                        "a functor's parameter cannot have an alias",
                    ));
                }
                self.set_shape(module, Shape::Alias(target));
            }
            (ModuleTypeKind::Strengthened(path), _) => {
                let original = self.module_path(&path, at)?.module;
                self.strengthen(module, original, Submodules::Aliased);
            }
            (ModuleTypeKind::TypeOf(original), _) => self.type_of(module, original, at)?,
            (ModuleTypeKind::WithoutAliases { path, is_strengthened }, _) => {
                self.without_aliases(module, &path, is_strengthened, at)?;
            }
            (ModuleTypeKind::Functor(parameter, result), _) => {
                self.functor_type(module, parameter, result, at)?;
            }
            (ModuleTypeKind::With(inner, constraint), _) => {
                self.constrain(module, inner, constraint, at)?;
            }
            (ModuleTypeKind::Unsupported(what), _) => {
                return Err(Diagnostic::unsupported(written.span, what));
            }
        }
        Ok(())
    }

    /// Within a parameter's own signature, its submodules are not yet a parameter's.
    fn may_alias(&self, module: ModuleId, target: ModuleId) -> bool {
        let is_shared = |ancestor| self.ancestors(module).any(|own| own == ancestor);
        self.ancestors(target).all(|ancestor| is_shared(ancestor) || self.can_have_alias(ancestor))
    }

    /// `module type T = S` is another name for `S`, and `module M : S` is a copy of it.
    fn give_named_type(&mut self, module: ModuleId, named: ModuleId) {
        if self.program().role(module) == Some(Role::ModuleType) {
            self.set_shape(module, Shape::Alias(named));
        } else {
            self.set_shape(module, Shape::Copy { model: named, changes: Vec::new() });
        }
    }

    /// `module type of M` has the members of `M`, and new abstract types unless an alias leads to `M`.
    fn type_of(
        &mut self,
        module: ModuleId,
        written: &'a ModuleExpression<'a>,
        at: Option<At>,
    ) -> Result<()> {
        let model = match written.kind {
            ModuleKind::Path(path) => self.module_path(&path, at)?.module,
            _ if at.is_none() && self.is_directly_in_structure() => self.hidden_item(written)?,
            _ => {
                let what = "`module type of` a module with expressions, within a signature or an expression";
                return Err(Diagnostic::unsupported(written.span, what));
            }
        };
        let is_aliased = match written.kind {
            ModuleKind::Path(path) => self.passes_an_alias(&path, at)?,
            _ => matches!(self.shape(model), Shape::Alias(_)),
        };
        match (is_aliased, self.named_type(model)) {
            (true, _) => self.strengthen(module, model, Submodules::Strengthened),
            (_, Some(named)) => self.give_named_type(module, named),
            (_, None) => self.set_shape(module, Shape::Copy { model, changes: Vec::new() }),
        }
        Ok(())
    }

    /// `module type of M [@remove_aliases]`, in which each alias has only the types of its target.
    fn without_aliases(
        &mut self,
        module: ModuleId,
        path: &Path<'a>,
        is_strengthened: bool,
        at: Option<At>,
    ) -> Result<()> {
        let mut model = self.module_path(path, at)?.module;
        if is_strengthened || self.passes_an_alias(path, at)? {
            let original = model;
            model = self.add_part(module, Role::Template, "_")?;
            self.strengthen(model, original, Submodules::Strengthened);
        }
        let aliases = self.aliases_within(model)?;
        let change = |&alias| Change { member: Owned::Module(alias), removes: false };
        self.set_shape(
            module,
            Shape::Copy { model, changes: aliases.iter().map(change).collect() },
        );
        for alias in aliases {
            if !self.aliases_within(self.canonical(alias))?.is_empty() {
                return Err(Diagnostic::unsupported(
                    path.span,
                    "`[@remove_aliases]` where an alias leads to more aliases",
                ));
            }
            let name = self.program().module(alias).name;
            let name = self.out.tables.text(name).to_owned();
            let holder = self.holder_of(module, Owned::Module(alias))?;
            let part = self.add_part(holder, Role::Module, &name)?;
            self.strengthen(part, alias, Submodules::Strengthened);
        }
        Ok(())
    }

    /// The submodules of a structure, at any depth, that are aliases.
    fn aliases_within(&mut self, module: ModuleId) -> Result<Vec<ModuleId>> {
        let mut aliases = Vec::new();
        for listed in self.names_in(module)? {
            if listed.space == Space::Module
                && let Some(part) = self.find_module(module, listed.space, listed.name)?
            {
                match self.shape(part) {
                    Shape::Alias(_) => aliases.push(part),
                    _ => aliases.extend(self.indirectly(|this| this.aliases_within(part))?),
                }
            }
        }
        Ok(aliases)
    }

    /// Whether a path, or any module on the way, is an alias.
    fn passes_an_alias(&mut self, path: &Path<'a>, at: Option<At>) -> Result<bool> {
        for (length, &name) in path.modules.iter().chain([&path.name]).enumerate() {
            let start = Path { modules: &path.modules[..length], name, span: path.span };
            let module = self.module_path(&start, at)?.module;
            if let Shape::Alias(_) = self.shape(module) {
                return Ok(true);
            }
        }
        Ok(false)
    }

    fn functor_type(
        &mut self,
        functor: ModuleId,
        parameter: Option<FunctorParameter<'a>>,
        result: &'a ModuleType<'a>,
        at: Option<At>,
    ) -> Result<()> {
        let mark = self.scope.mark();
        self.signature_depth += 1;
        let inside = self.enter_functor(functor, parameter, at);
        let outcome = inside.and_then(|(module, inside)| self.signature(module, result, inside));
        self.signature_depth -= 1;
        self.scope.restore(mark);
        outcome
    }

    /// Makes a module a functor, and binds its parameter. Gives its result, which has no shape yet,
    /// and the scope in which that is written.
    pub(super) fn enter_functor(
        &mut self,
        functor: ModuleId,
        parameter: Option<FunctorParameter<'a>>,
        mut at: Option<At>,
    ) -> Result<(ModuleId, Option<At>)> {
        if let Some(FunctorParameter { name, signature }) = parameter {
            let module = self.add_part(functor, Role::Parameter, name)?;
            self.signature(module, signature, at)?;
            match at {
                Some(around) => at = Some(self.with_parameter(around, name, module)),
                None => self.scope.bind(Sort::Module, name, Binding::Module(Reference::to(module))),
            }
        }
        self.set_shape(functor, Shape::Functor { generative: parameter.is_none() });
        Ok((self.add_part(functor, Role::Result, "_")?, at))
    }
}
