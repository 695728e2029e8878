//! First-class modules.
//!
//! The names that an unpacked module has depend on the package's type. No type is inferred here, so
//! that must be *evident*: written on the expression, or on a declaration that it leads back to.

use super::paths::Reference;
use super::texts::At;
use crate::ast::{Node, PackageType};
use crate::keys::is_made_up;
use crate::lower::Lowering;
use crate::lower::declarations::distinct;
use crate::lower::scope::{Binding, Sort};
use crate::{Diagnostic, Result, Span, deeper};
use typecert_kernel::{
    DeclId, Declaration, Form, Head, Home, Kind, Location, MemberId, ModuleId, Name, Owned, Role,
    Space, TermId, TypeId, Variance, builtin,
};

/// A pattern `(module M)`. It binds a variable of that name, which is then unpacked.
#[derive(Clone, Copy)]
pub(in crate::lower) struct Unpacking<'a> {
    pub name: &'a str,
    pub ty: Option<TypeId>,
    pub span: Span,
}

impl<'a> Lowering<'a> {
    /// The type of the packages of a module type, with a parameter for each of some of its types.
    pub fn package(&mut self, signature: ModuleId, constrained: Vec<Vec<Name>>) -> DeclId {
        let parameters = vec![(builtin::ALPHA, Variance::BOTH); constrained.len()];
        let home = Home::Package { signature, constrained };
        if let Some(&known) = self.modules.homed.get(&(Space::Type, home.clone())) {
            return known;
        }
        let name = self.name(self.details(signature).prefix.trim_end_matches('.'));
        let id = self.declare_at(home, Declaration::new(name, parameters));
        self.out.tables.births.insert(id, self.details(signature).birth);
        id
    }

    /// The head of `(module S with …)`.
    pub(in crate::lower) fn package_type(
        &mut self,
        written: &PackageType<'a>,
        at: Option<At>,
    ) -> Result<DeclId> {
        let signature = self.module_type_path(&written.signature, at)?;
        if let Location::Part { key, .. } =
            self.program().module(self.canonical(signature)).location
            && at.is_none()
            && !self.is_foreign(signature)
            && is_made_up(self.out.tables.text(key))
        {
            self.structure.note_unnamed_package(written.signature.span);
        }
        let spelt: Vec<String> = written.constrained.iter().map(ToString::to_string).collect();
        distinct(
            "constraint on",
            spelt.iter().zip(written.constrained).map(|(text, path)| (&text[..], path.span)),
        )?;
        let mut constrained = Vec::new();
        for path in written.constrained {
            if let Owned::Declaration(id) = self.constrained_member(signature, Space::Type, path)? {
                let declaration = self.out.tables.declaration(id);
                if !declaration.parameters.is_empty()
                    || declaration.kind != Kind::Abstract
                    || declaration.manifest.is_some()
                {
                    return Err(Diagnostic::ill_typed(
                        path.span,
                        "a package constrains only abstract types without parameters",
                    ));
                }
            }
            constrained.push(
                path.modules.iter().chain([&path.name]).map(|name| self.name(name)).collect(),
            );
        }
        self.has_packages = true;
        Ok(self.package(signature, constrained))
    }

    /// `(val e)`, as a new module.
    pub(super) fn contents(
        &mut self,
        module: ModuleId,
        packed: TermId,
        span: Span,
    ) -> Result<TermId> {
        let Some(ty) = self.evident_type(packed).map(|ty| self.head_expanded(ty)) else {
            return Err(not_evident(span));
        };
        let node = self.out.tables.owned_node(ty);
        let home = if let Head::Con(id) = node.head {
            self.out.tables.declaration(id).home.clone()
        } else {
            None
        };
        let Some(Home::Package { signature, constrained }) = home else {
            // A pattern may show an abstract type to be a package.
            let may_be_shown = !self.generalised.is_empty()
                && matches!(node.head, Head::Con(id) if id.0 >= builtin::COUNT && self.out.tables.declaration(id).kind == Kind::Abstract);
            return Err(if is_variable(node.head) || may_be_shown {
                not_evident(span)
            } else {
                Diagnostic::ill_typed(span, "this is no package")
            });
        };
        let mut constraints = Vec::new();
        for (path, mut argument) in constrained.iter().zip(node.args) {
            let tables = &mut self.out.tables;
            // A declaration cannot have a variable. Inference finds that this stand-in is wrong, and says why.
            if tables.parts(argument).into_iter().any(|part| is_variable(tables.node(part).head)) {
                argument = tables.ty(Head::Product, &[]);
            }
            let original = self.type_at(signature, path)?.ok_or_else(|| not_evident(span))?;
            constraints.extend(path.last().map(|&key| (original, key, argument)));
        }
        self.constrain_package(module, signature, &constraints)?;
        Ok(self.emit(Form::Contents(module), vec![packed], span))
    }

    /// The type at the end of a path within a module, if there is one.
    pub fn type_at(&mut self, module: ModuleId, path: &[Name]) -> Result<Option<DeclId>> {
        let mut found = Some(Owned::Module(module));
        for (position, &name) in path.iter().enumerate() {
            let Some(Owned::Module(holder)) = found else { return Ok(None) };
            let space = if position + 1 == path.len() { Space::Type } else { Space::Module };
            found = self.find_by_name(holder, space, name)?;
        }
        Ok(if let Some(Owned::Declaration(id)) = found { Some(id) } else { None })
    }

    /// An expression under the modules that a pattern has bound.
    pub(in crate::lower) fn under_modules(
        &mut self,
        unpackings: &[Unpacking<'a>],
        body: &Node<'a>,
    ) -> Result<TermId> {
        let [Unpacking { name, ty, span }, later @ ..] = unpackings else {
            return self.expression(body);
        };
        self.locally(|this, local| {
            let module = this.add_part(local, Role::Module, name)?;
            let variable = this.name(name);
            let packed = this.emit(Form::Variable(variable), Vec::new(), *span);
            this.evident.extend(ty.map(|ty| (packed, ty)));
            let contents = this.contents(module, packed, *span)?;
            let item = this.emit(Form::Module(module), vec![contents], *span);
            this.scope.bind(Sort::Module, name, Binding::Module(Reference::to(module)));
            let inner = deeper(|| this.under_modules(later, body))?;
            Ok(this.emit(Form::LetModule(local), vec![item, inner], body.span))
        })
    }

    /// A type with no abbreviation at its head, and with no quantifier around it.
    pub(in crate::lower) fn head_expanded(&mut self, mut ty: TypeId) -> TypeId {
        loop {
            let node = self.out.tables.owned_node(ty);
            ty = match node.head {
                Head::Forall(_) | Head::Where => node.args[0],
                Head::Con(id) if let Some(body) = self.out.tables.declaration(id).expansion() => {
                    self.out.tables.substitute(body, &node.args)
                }
                _ => return ty,
            };
        }
    }

    /// The type of an expression, as far as it is evident. Inference still checks it.
    pub(in crate::lower) fn evident_type(&mut self, term: TermId) -> Option<TypeId> {
        if !self.has_packages {
            return None;
        }
        if let Some(&known) = self.evident.get(&term) {
            return Some(known);
        }
        let node = self.program().term(term);
        let parts = node.parts.to_vec();
        let evident = match *node.form {
            Form::Annotate(ty) | Form::Coerce(ty) => Some(ty),
            Form::Assumed(id) => Some(self.program().assumptions[id.index()].ty),
            Form::Let | Form::LetModule(_) | Form::Sequence | Form::Case => {
                deeper(|| self.evident_type(*parts.last()?))
            }
            Form::If | Form::Match => {
                parts[1..].iter().find_map(|&branch| deeper(|| self.evident_type(branch)))
            }
            Form::Fun => {
                let mut ty = deeper(|| self.evident_type(*parts.last()?))?;
                let unknown = self.out.tables.ty(Head::Hole(0), &[]);
                for _ in 1..parts.len() {
                    ty = self.out.tables.ty(Head::ARROW, &[unknown, ty]);
                }
                Some(ty)
            }
            Form::Apply => deeper(|| self.evident_result(parts[0], parts.len() - 1)),
            Form::Field(member) => {
                let record = deeper(|| self.evident_type(parts[0]));
                self.evident_component(self.out.notes[term.index()].preferred?, member, record)
            }
            _ => None,
        };
        self.evident.insert(term, evident?);
        evident
    }

    /// The type of a field or of a constructor's arguments, given any that is evident for the whole.
    pub(in crate::lower) fn evident_component(
        &mut self,
        owner: DeclId,
        member: MemberId,
        whole: Option<TypeId>,
    ) -> Option<TypeId> {
        let ty = match self
            .component_types(owner, self.program().members[member.index()].name)?
            .to_vec()[..]
        {
            [only] => only,
            ref several => self.out.tables.ty(Head::Product, several),
        };
        let arguments = self.evident_arguments(whole, Head::Con(self.out.tables.original(owner)));
        Some(self.out.tables.substitute(ty, &arguments.unwrap_or_default()))
    }

    /// The types of a constructor's arguments, or of a field.
    pub(in crate::lower) fn component_types(&self, owner: DeclId, name: Name) -> Option<&[TypeId]> {
        let components = &self.out.tables.declaration(owner).components;
        components
            .iter()
            .find(|component| component.name == name)
            .map(|component| &component.types[..])
    }

    fn evident_result(&mut self, function: TermId, argument_count: usize) -> Option<TypeId> {
        let mut ty = self.evident_type(function)?;
        for _ in 0..argument_count {
            ty = self.evident_arguments(Some(ty), Head::ARROW)?[1];
        }
        Some(ty)
    }

    /// The arguments of an evident type, if it has this head.
    pub(in crate::lower) fn evident_arguments(
        &mut self,
        ty: Option<TypeId>,
        head: Head,
    ) -> Option<Vec<TypeId>> {
        let ty = self.head_expanded(ty?);
        let node = self.out.tables.node(ty);
        (node.head == head).then(|| node.args.to_vec())
    }
}

fn is_variable(head: Head) -> bool {
    matches!(head, Head::Var(_) | Head::Bound(_) | Head::Named(_) | Head::Hole(_))
}

fn not_evident(span: Span) -> Diagnostic {
    Diagnostic::unsupported(span, "unpacking a module whose type only inference shows")
        .note("write its module type here, as in `(val e : S)` or `(module M : S)`")
}
