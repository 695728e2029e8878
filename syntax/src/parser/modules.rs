//! Module expressions, and the items of a structure that have one.

use super::Parser;
use crate::ast::{FunctorParameter, ItemKind, ModuleExpression, ModuleKind, Node, NodeKind};
use crate::lexer::Kind;
use crate::{Result, Span};
use typecert_kernel::Form;

type Module<'a> = &'a ModuleExpression<'a>;

impl<'a> Parser<'a> {
    /// `module M = N`, `module type S = T`, `open M` or `include M`
    pub(super) fn module_item(&mut self) -> Result<ItemKind<'a>> {
        let keyword = self.peek().text;
        let opens_existing_module = keyword == "open" && self.ahead(1).kind == Kind::Upper;
        if !opens_existing_module && !self.at_pair("open", "!") {
            self.require_modules()?;
        }
        self.keyword()?;
        match (keyword, self.peek().text) {
            ("include", _) => self.module_expression().map(ItemKind::Include),
            ("open", _) => {
                self.eat("!");
                self.attributes("[@")?;
                self.module_expression().map(ItemKind::Open)
            }
            (_, "type") => self.module_type_declaration(&["="]),
            (_, "rec") => self.decline("recursive modules"),
            _ => {
                let name = self.module_name()?;
                Ok(ItemKind::Module(name, self.module_binding()?))
            }
        }
    }

    pub(super) fn require_modules(&self) -> Result<()> {
        if self.system.is_pure() { self.decline("modules, in a pure system") } else { Ok(()) }
    }

    /// The name that a module is bound to, which may be `_`.
    pub(super) fn module_name(&mut self) -> Result<&'a str> {
        if self.at("_") {
            Ok(self.advance().text)
        } else {
            self.take(Kind::Upper, "a module's name")
        }
    }

    fn module(&self, kind: ModuleKind<'a>, start: Span) -> Module<'a> {
        self.arena.alloc(ModuleExpression { kind, span: self.since(start) })
    }

    /// After a module's name: `(X : S) : T = M`, where the parameters and `: T` may be left out.
    fn module_binding(&mut self) -> Result<Module<'a>> {
        let start = self.peek().span;
        if self.at("(") {
            let parameter = self.functor_parameter()?;
            let body = self.nested(Self::module_binding)?;
            return Ok(self.module(ModuleKind::Functor(parameter, body), start));
        }
        let signature = if self.eat(":") { Some(self.module_type()?) } else { None };
        self.expect("=")?;
        let module = self.module_expression()?;
        match signature {
            Some(signature) => Ok(self.module(ModuleKind::Ascribe(module, signature), module.span)),
            None => Ok(module),
        }
    }

    /// `(X : S)`, or `()`, which declares no module.
    pub(super) fn functor_parameter(&mut self) -> Result<Option<FunctorParameter<'a>>> {
        self.expect("(")?;
        if self.eat(")") {
            return Ok(None);
        }
        let name = self.module_name()?;
        self.expect(":")?;
        let signature = self.module_type()?;
        self.expect(")")?;
        Ok(Some(FunctorParameter { name, signature }))
    }

    /// A module, applied to any number of arguments: `F (M) ()`.
    pub(super) fn module_expression(&mut self) -> Result<Module<'a>> {
        let start = self.peek().span;
        let mut module = self.nested(Self::atomic_module)?;
        loop {
            self.attributes("[@")?;
            if !self.at("(") {
                return Ok(module);
            }
            let argument = if self.at_pair("(", ")") {
                self.skip(2);
                None
            } else {
                Some(self.nested(Self::atomic_module)?)
            };
            module = self.module(ModuleKind::Apply(module, argument), start);
        }
    }

    fn atomic_module(&mut self) -> Result<Module<'a>> {
        let start = self.peek().span;
        match self.peek().text {
            "struct" => {
                self.keyword()?;
                let items = self.structure()?;
                self.expect("end")?;
                Ok(self.module(ModuleKind::Struct(items), start))
            }
            "functor" => {
                self.keyword()?;
                self.functor(start)
            }
            "[%" | "{%" => self.refuse_extension(),
            "(" if self.ahead(1).text == "val" => self.contents(),
            "(" => {
                self.advance();
                let module = self.module_expression()?;
                let signature = if self.eat(":") { Some(self.module_type()?) } else { None };
                self.expect(")")?;
                match signature {
                    Some(signature) => {
                        Ok(self.module(ModuleKind::Ascribe(module, signature), start))
                    }
                    None => Ok(module),
                }
            }
            _ => {
                let path = self.path(Kind::Upper, "a module")?;
                Ok(self.module(ModuleKind::Path(path), start))
            }
        }
    }

    /// After `functor`: one parameter or more, an arrow and the body.
    fn functor(&mut self, start: Span) -> Result<Module<'a>> {
        let parameter = self.functor_parameter()?;
        let body = if self.eat("->") {
            self.module_expression()?
        } else {
            self.nested(|parser| parser.functor(parser.peek().span))?
        };
        Ok(self.module(ModuleKind::Functor(parameter, body), start))
    }

    /// `(val e)` or `(val e : S)`
    fn contents(&mut self) -> Result<Module<'a>> {
        let start = self.advance().span;
        self.keyword()?;
        let packed = self.expression()?;
        let packed = self.with_any_package_type(packed)?;
        let target = if self.eat(":>") { Some(self.package_type()?) } else { None };
        let packed = self.coerced(packed, target, packed.span);
        self.expect(")")?;
        Ok(self.module(ModuleKind::Contents(self.arena.alloc(packed)), start))
    }

    /// The expression `(module M)` or `(module M : S)`.
    pub(super) fn package(&mut self) -> Result<Node<'a>> {
        self.require_modules()?;
        let start = self.advance().span;
        self.keyword()?;
        let contents = self.module_expression()?;
        self.close_package(self.node(NodeKind::Package(contents), &[], start))
    }

    /// The pattern `(module M)` or `(module M : S)`.
    pub(super) fn package_pattern(&mut self) -> Result<Node<'a>> {
        self.require_modules()?;
        let start = self.advance().span;
        self.keyword()?;
        let pattern = match self.module_name()? {
            "_" => self.core(&Form::Any, &[], start),
            name => self.node(NodeKind::Contents(name), &[], start),
        };
        self.close_package(pattern)
    }

    fn close_package(&mut self, node: Node<'a>) -> Result<Node<'a>> {
        let node = self.with_any_package_type(node)?;
        self.expect(")")?;
        Ok(Node { span: self.since(node.span), ..node })
    }

    fn with_any_package_type(&mut self, node: Node<'a>) -> Result<Node<'a>> {
        if !self.eat(":") {
            return Ok(node);
        }
        let ty = self.package_type()?;
        Ok(self.annotated(node, ty, node.span))
    }
}
