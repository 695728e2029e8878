//! Module types. One that cannot be represented is read and marked, since it may never be needed.

use super::Parser;
use super::declarations::TypeHead;
use crate::ast::{
    Constraint, FunctorParameter, ItemKind, ModuleType, ModuleTypeKind, PackageType, Path,
    Replacement, Type, TypeDeclaration, TypeKind,
};
use crate::lexer::Kind;
use crate::release::Feature;
use crate::{Diagnostic, Result, Span};

type Signature<'a> = &'a ModuleType<'a>;

impl<'a> Parser<'a> {
    pub(super) fn module_type_node(&self, kind: ModuleTypeKind<'a>, start: Span) -> Signature<'a> {
        self.arena.alloc(ModuleType { kind, span: self.since(start) })
    }

    /// After `module`: `type S`, and any definition after one of these signs.
    pub(super) fn module_type_declaration(&mut self, signs: &[&str]) -> Result<ItemKind<'a>> {
        self.keyword()?;
        let name = self.name_in_either_case("a module type's name")?;
        let is_substituted = self.at(":=");
        let mut definition = None;
        if signs.contains(&self.peek().text) {
            self.advance();
            definition = Some(self.module_type()?);
        }
        Ok(ItemKind::ModuleType { name, definition, is_substituted })
    }

    /// A module type, with any `with` constraints and arrows after it.
    pub(super) fn module_type(&mut self) -> Result<Signature<'a>> {
        let signature = self.constrained_module_type()?;
        if !self.eat("->") {
            return Ok(signature);
        }
        let result = self.nested(Self::module_type)?;
        let parameter = FunctorParameter { name: "_", signature };
        Ok(self.module_type_node(ModuleTypeKind::Functor(Some(parameter), result), signature.span))
    }

    fn constrained_module_type(&mut self) -> Result<Signature<'a>> {
        let start = self.peek().span;
        let mut signature = self.nested(Self::atomic_module_type)?;
        loop {
            self.attributes("[@")?;
            if !self.eat("with") {
                return Ok(signature);
            }
            loop {
                let constraint = self.constraint()?;
                signature =
                    self.module_type_node(ModuleTypeKind::With(signature, constraint), start);
                // Any other `and` goes on with whatever the module type is in.
                if !self.at_pair("and", "type") && !self.at_pair("and", "module") {
                    break;
                }
                self.advance();
            }
        }
    }

    fn atomic_module_type(&mut self) -> Result<Signature<'a>> {
        let start = self.peek().span;
        let kind = match self.peek().text {
            "sig" => {
                self.keyword()?;
                let items = self.signature()?;
                self.expect("end")?;
                ModuleTypeKind::Signature(items)
            }
            "functor" => {
                self.keyword()?;
                return self.functor_type("->");
            }
            "(" if self.ahead(1).text == ")" => {
                self.release.require(Feature::ShortGenerativeTypes, start)?;
                return self.functor_type("->");
            }
            "(" if self.ahead(2).text == ":" => {
                self.release.require(Feature::ShortFunctorTypes, start)?;
                return self.functor_type("->");
            }
            "(" => {
                self.advance();
                let signature = self.module_type()?;
                self.expect(")")?;
                return Ok(signature);
            }
            "[%" => {
                self.refuse_error_node()?;
                let what = self.extension_words();
                self.skip_brackets()?;
                ModuleTypeKind::Unsupported(what)
            }
            "module" => self.type_of_module()?,
            _ => ModuleTypeKind::Named(self.module_type_path()?),
        };
        Ok(self.module_type_node(kind, start))
    }

    /// Any number of parameters `(X : S)` or `()`, then `separator` and a module type.
    pub(super) fn functor_type(&mut self, separator: &str) -> Result<Signature<'a>> {
        let start = self.peek().span;
        if !self.at("(") {
            self.expect(separator)?;
            return self.module_type();
        }
        let parameter = self.functor_parameter()?;
        let result = self.nested(|parser| parser.functor_type(separator))?;
        Ok(self.module_type_node(ModuleTypeKind::Functor(parameter, result), start))
    }

    /// `M.N` or `F(M).N`
    pub(super) fn applied_path(&mut self) -> Result<Path<'a>> {
        let start = self.peek().span;
        let mut words = Vec::new();
        self.applied_modules(&mut words)?;
        let name = words.pop().unwrap_or_default();
        Ok(Path { modules: self.keep(&words), name, span: self.since(start) })
    }

    /// `S`, `M.S` or `F(M).S`, where the last name may start with a small letter.
    fn module_type_path(&mut self) -> Result<Path<'a>> {
        let start = self.peek().span;
        let mut words = Vec::new();
        if self.peek().kind == Kind::Upper {
            self.applied_modules(&mut words)?;
        }
        let name = match words.last() {
            Some(&last) if last != ")" && !self.at(".") => {
                words.pop();
                last
            }
            Some(_) => {
                self.expect(".")?;
                self.take(Kind::Lower, "a module type")?
            }
            None => self.take(Kind::Lower, "a module type")?,
        };
        Ok(Path { modules: self.keep(&words), name, span: self.since(start) })
    }

    /// `type M.t = u`, `module M = N` or `module type S = T`, each of which may have `:=`.
    fn constraint(&mut self) -> Result<&'a Constraint<'a>> {
        if self.eat("type") {
            let TypeHead { modules, mut declaration } = self.type_head()?;
            let member = Path { modules, name: declaration.name, span: declaration.span };
            let removes = self.constraint_sign()?;
            declaration.private = !removes && self.eat("private");
            declaration.manifest = Some(self.arena.alloc(self.ty()?));
            self.parameter_constraints(&mut declaration)?;
            let replacement = Replacement::Type(self.arena.alloc(declaration));
            return Ok(self.arena.alloc(Constraint { member, replacement, removes }));
        }
        self.expect("module")?;
        let is_module_type = self.eat("type");
        let member = if is_module_type {
            self.module_type_path()?
        } else {
            self.path(Kind::Upper, "a module")?
        };
        let removes = self.constraint_sign()?;
        let replacement = if is_module_type {
            Replacement::ModuleType(self.nested(Self::atomic_module_type)?)
        } else {
            Replacement::Module(self.applied_path()?)
        };
        Ok(self.arena.alloc(Constraint { member, replacement, removes }))
    }

    /// `=` or `:=`. Tells whether it is the latter.
    fn constraint_sign(&mut self) -> Result<bool> {
        if self.eat(":=") {
            return Ok(true);
        }
        self.expect("=")?;
        Ok(false)
    }

    /// The `S with type a = t and type M.b = u` of a first-class module.
    pub(super) fn package_type(&mut self) -> Result<Type<'a>> {
        let whole = self.module_type()?;
        let mut constraints: Vec<(Path<'a>, Type<'a>)> = Vec::new();
        let mut rest = whole;
        let signature = loop {
            match rest.kind {
                ModuleTypeKind::Named(path) => break path,
                ModuleTypeKind::With(
                    inner,
                    &Constraint { member, replacement, removes: false },
                ) if let Replacement::Type(declaration) = replacement
                    && let TypeDeclaration {
                        parameters: [],
                        private: false,
                        manifest: Some(ty),
                        ..
                    } = declaration =>
                {
                    constraints.push((member, **ty));
                    rest = inner;
                }
                _ => {
                    let message = "a package's type is the name of a module type, with only `type t = u` after it";
                    return Err(Diagnostic::syntax(rest.span, message));
                }
            }
        };
        constraints.sort_by_cached_key(|(path, _)| path.to_string());
        let (paths, types): (Vec<Path<'a>>, Vec<Type<'a>>) = constraints.into_iter().unzip();
        let package = self.arena.alloc(PackageType { signature, constrained: self.keep(&paths) });
        Ok(self.type_node(TypeKind::Package(package), &types, whole.span))
    }
}
