//! The modules of a program.

use super::Parser;
use crate::Result;
use crate::ast::{ItemKind, ModuleType};
use crate::lexer::Kind;

impl<'a> Parser<'a> {
    /// `module M = N`, `open M` or `include M`
    pub(super) fn module_item(&mut self) -> Result<ItemKind<'a>> {
        let keyword = self.peek().text;
        let opens_existing_module = keyword == "open" && self.ahead(1).text != "struct";
        if self.system.is_pure() && !opens_existing_module {
            return self.decline("modules, in a pure system");
        }
        self.keyword()?;
        match keyword {
            "include" => self.module_expression().map(ItemKind::Include),
            "open" => {
                self.eat("!");
                self.attributes("[@")?;
                self.module_expression().map(ItemKind::Open)
            }
            _ => self.module_definition(),
        }
    }

    /// After `module`: `M = N`.
    fn module_definition(&mut self) -> Result<ItemKind<'a>> {
        let name = match self.peek().text {
            "type" => return self.decline("definitions of module types"),
            "rec" => return self.decline("recursive modules"),
            "_" => self.advance().text,
            _ => self.take(Kind::Upper, "a module's name")?,
        };
        if self.at("(") {
            return self.decline("functor definitions");
        }
        self.decline_ascription()?;
        self.expect("=")?;
        let module = self.module_expression()?;
        Ok(ItemKind::Module(name, module))
    }

    fn decline_ascription(&self) -> Result<()> {
        if self.at(":") { self.decline("signature ascription") } else { Ok(()) }
    }

    /// A module, applied to any number of arguments: `F (M) ()`.
    fn module_expression(&mut self) -> Result<&'a ModuleType<'a>> {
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
            module = self.arena.alloc(ModuleType::Apply(module, argument));
        }
    }

    /// `M.N`, `struct let x = e end`, or a module in parentheses.
    fn atomic_module(&mut self) -> Result<&'a ModuleType<'a>> {
        match self.peek().text {
            "struct" => {
                self.keyword()?;
                let items = self.structure()?;
                self.expect("end")?;
                Ok(self.arena.alloc(ModuleType::Signature(items)))
            }
            "functor" => self.decline("functor definitions"),
            "[%" | "{%" => self.decline("extension nodes"),
            "(" if self.ahead(1).text == "val" => self.decline("first-class modules"),
            "(" => {
                self.advance();
                let module = self.module_expression()?;
                self.decline_ascription()?;
                self.expect(")")?;
                Ok(module)
            }
            _ => {
                let path = self.path(Kind::Upper, "a module")?;
                Ok(self.arena.alloc(ModuleType::Alias(path)))
            }
        }
    }
}
