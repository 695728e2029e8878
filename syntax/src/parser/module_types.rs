//! The module types of an interface. One that cannot be represented is read and marked.

use super::Parser;
use super::declarations::TypeHead;
use crate::Result;
use crate::ast::{Constraint, Item, ItemKind, ModuleType, Path};
use crate::lexer::Kind;

impl<'a> Parser<'a> {
    /// A module type, with any `with` constraints and arrows after it.
    pub(super) fn module_type(&mut self) -> Result<&'a ModuleType<'a>> {
        let mut module = self.nested(Self::atomic_module_type)?;
        loop {
            self.attributes("[@")?;
            if self.eat("with") {
                module = self.constrained(module)?;
            } else if self.eat("->") {
                module = self.functor_from(module)?;
            } else {
                return Ok(module);
            }
        }
    }

    /// After the arrow of `S -> T`, which is `functor (_ : S) -> T`.
    fn functor_from(&mut self, argument: &'a ModuleType<'a>) -> Result<&'a ModuleType<'a>> {
        let result = self.nested(Self::module_type)?;
        let unnamed = Item { kind: ItemKind::Module("_", argument), span: self.peek().span };
        Ok(self.arena.alloc(ModuleType::Functor { parameter: self.keep(&[unnamed]), result }))
    }

    fn atomic_module_type(&mut self) -> Result<&'a ModuleType<'a>> {
        let start = self.peek().span;
        match self.peek().text {
            "sig" => {
                self.keyword()?;
                let items = self.signature()?;
                self.expect("end")?;
                Ok(self.arena.alloc(ModuleType::Signature(items)))
            }
            "functor" => {
                self.keyword()?;
                self.functor_type("->")
            }
            "(" => {
                self.advance();
                let module = self.module_type()?;
                self.expect(")")?;
                Ok(module)
            }
            "[%" => {
                self.skip_brackets()?;
                Ok(self.arena.alloc(ModuleType::Unsupported("extension nodes", start)))
            }
            "module" => self.type_of_module(),
            _ => self.module_path(ModuleType::Named),
        }
    }

    /// Any number of parameters `(X : S)` or `()`, then `separator` and a module type.
    pub(super) fn functor_type(&mut self, separator: &str) -> Result<&'a ModuleType<'a>> {
        if !self.at("(") {
            self.expect(separator)?;
            return self.module_type();
        }
        let parameter = self.functor_parameter()?;
        let result = self.nested(|parser| parser.functor_type(separator))?;
        Ok(self.arena.alloc(ModuleType::Functor { parameter, result }))
    }

    /// `(X : S)`, which declares one module, or `()`, which declares none.
    fn functor_parameter(&mut self) -> Result<&'a [Item<'a>]> {
        let start = self.advance().span;
        if self.eat(")") {
            return Ok(&[]);
        }
        let name = self.advance().text;
        self.expect(":")?;
        let module = self.module_type()?;
        let parameter = self.item(ItemKind::Module(name, module), start);
        self.expect(")")?;
        Ok(self.keep(&[parameter]))
    }

    /// The path of a module or a module type, which `meaning` says how to take. A path that applies
    /// a functor, such as `F(M).S`, is unsupported.
    pub(super) fn module_path(
        &mut self,
        meaning: fn(Path<'a>) -> ModuleType<'a>,
    ) -> Result<&'a ModuleType<'a>> {
        let start = self.peek().span;
        let modules = self.modules();
        let name = self.name_in_either_case("a module or a module type")?;
        let mut module = meaning(Path { modules, name, span: self.since(start) });
        while self.at("(") {
            self.skip_brackets()?;
            if self.eat(".") {
                self.modules();
                self.name_in_either_case("a module or a module type")?;
            }
            module = ModuleType::Unsupported("functor applications", self.since(start));
        }
        Ok(self.arena.alloc(module))
    }

    /// `module type of M`
    fn type_of_module(&mut self) -> Result<&'a ModuleType<'a>> {
        self.advance();
        self.expect("type")?;
        self.expect("of")?;
        let start = self.peek().span;
        if self.peek().kind == Kind::Upper {
            return self.module_path(ModuleType::TypeOf);
        }
        // `module type of struct include M end` is the idiom for `M` with all its types kept equal.
        if self.at_pair("struct", "include") && self.ahead(2).kind == Kind::Upper {
            let first_token = self.next;
            self.skip(2);
            let module = self.module_path(ModuleType::Alias)?;
            if self.eat("end") {
                return Ok(module);
            }
            self.next = first_token;
        }
        self.skip_structure()?;
        Ok(self.arena.alloc(ModuleType::Unsupported("`module type of` a structure", start)))
    }

    /// Passes over a structure, or a module in parentheses.
    fn skip_structure(&mut self) -> Result<()> {
        let mut depth = 0_usize;
        loop {
            if self.peek().kind == Kind::End {
                return Err(self.expected("`end`"));
            }
            match self.advance().text {
                "struct" | "sig" | "begin" | "object" | "(" => depth += 1,
                "end" | ")" => depth = depth.saturating_sub(1),
                _ => {}
            }
            if depth == 0 {
                return Ok(());
            }
        }
    }

    /// After `with`: the constraints on `module`, which are supported if all are on types.
    fn constrained(&mut self, module: &'a ModuleType<'a>) -> Result<&'a ModuleType<'a>> {
        let start = self.peek().span;
        let mut constraints = Vec::new();
        let mut constrains_module = false;
        loop {
            if self.at("module") {
                self.skip_module_constraint()?;
                constrains_module = true;
            } else {
                constraints.push(self.type_constraint()?);
            }
            if !self.eat("and") {
                break;
            }
        }
        let constrained = if constrains_module {
            ModuleType::Unsupported("`with module` constraints", start)
        } else {
            ModuleType::With(module, self.keep(&constraints))
        };
        Ok(self.arena.alloc(constrained))
    }

    /// `type M.t = u` or `type M.t := u`
    fn type_constraint(&mut self) -> Result<Constraint<'a>> {
        self.expect("type")?;
        let TypeHead { modules, mut declaration } = self.type_head()?;
        self.type_definition(&mut declaration)?;
        Ok(Constraint { modules, declaration: self.arena.alloc(declaration) })
    }

    /// Passes over `module M = N` or `module type S = T`, either of which may have `:=`.
    fn skip_module_constraint(&mut self) -> Result<()> {
        self.advance();
        self.eat("type");
        self.module_path(ModuleType::Alias)?;
        self.advance();
        self.atomic_module_type()?;
        Ok(())
    }
}
