//! The modules of a program.

use super::Parser;
use crate::Result;
use crate::ast::{ItemKind, ModuleType};
use crate::lexer::Kind;

impl<'a> Parser<'a> {
    /// From `module`, `open` or `include` on.
    pub(super) fn module_definition(&mut self) -> Result<ItemKind<'a>> {
        let keyword = self.peek().text;
        if self.system.is_pure() && (keyword != "open" || self.ahead(1).text == "struct") {
            return self.decline("modules, in a pure system");
        }
        self.keyword()?;
        match (keyword, self.peek().text) {
            ("include", _) => self.module_expression().map(ItemKind::Include),
            ("open", _) => {
                self.eat("!");
                self.attributes("[@")?;
                self.module_expression().map(ItemKind::Open)
            }
            (_, "type") => self.decline("definitions of module types"),
            (_, "rec") => self.decline("recursive modules"),
            _ => {
                let name = if self.at("_") {
                    self.advance().text
                } else {
                    self.take(Kind::Upper, "a module's name")?
                };
                match self.peek().text {
                    "(" => self.decline("functor definitions"),
                    ":" => self.decline("signature ascription"),
                    _ => self
                        .expect("=")
                        .and_then(|()| self.module_expression())
                        .map(|module| ItemKind::Module(name, module)),
                }
            }
        }
    }

    fn module_expression(&mut self) -> Result<&'a ModuleType<'a>> {
        let mut module = self.nested(Self::atomic_module)?;
        loop {
            self.attributes("[@")?;
            if !self.at("(") {
                return Ok(module);
            }
            let argument = if self.ahead(1).text == ")" {
                self.skip_brackets().map(|()| None)?
            } else {
                Some(self.nested(Self::atomic_module)?)
            };
            module = self.arena.alloc(ModuleType::Apply(module, argument));
        }
    }

    fn atomic_module(&mut self) -> Result<&'a ModuleType<'a>> {
        match (self.peek().text, self.ahead(1).text) {
            ("struct", _) => {
                let items = self.keyword().and_then(|_| self.structure())?;
                self.expect("end").map(|()| &*self.arena.alloc(ModuleType::Signature(items)))
            }
            ("functor", _) => self.decline("functor definitions"),
            ("[%" | "{%", _) => self.decline("extension nodes"),
            ("(", "val") => self.decline("first-class modules"),
            ("(", _) => {
                self.advance();
                let module = self.module_expression()?;
                if self.at(":") {
                    self.decline("signature ascription")
                } else {
                    self.expect(")").map(|()| module)
                }
            }
            _ => self
                .path(Kind::Upper, "a module")
                .map(|path| &*self.arena.alloc(ModuleType::Alias(path))),
        }
    }

    /// A module's path within a type's, where functors may be applied. Each bracket is a word of it.
    pub(super) fn applied_modules(&mut self, words: &mut Vec<&'a str>) -> Result<()> {
        loop {
            words.push(self.take(Kind::Upper, "a module")?);
            while self.at("(") {
                words.push(self.advance().text);
                self.nested(|parser| parser.applied_modules(words))?;
                self.expect(")")?;
                words.push(")");
            }
            if self.ahead(1).kind != Kind::Upper || !self.eat(".") {
                return Ok(());
            }
        }
    }
}
