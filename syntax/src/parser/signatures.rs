//! Interfaces and module types.

use super::Parser;
use super::declarations::EXTENSIBLE;
use crate::ast::{Constraint, Item, ItemKind, ModuleType};
use crate::lexer::Kind;
use crate::{Class, Result};

impl<'a> Parser<'a> {
    pub(super) fn signature(&mut self) -> Result<&'a [Item<'a>]> {
        let mut items = Vec::new();
        while self.peek().kind != Kind::End && !self.at("end") {
            if self.eat(";;") {
                continue;
            }
            let (first, start) = (self.next, self.peek().span);
            let kinds = match self.signature_item() {
                Ok(kind) => vec![kind],
                Err(error) if error.class() == Class::Declined => self.skip_item(first)?,
                Err(error) => return Err(error),
            };
            self.attributes("[@@")?;
            items.extend(kinds.into_iter().map(|kind| Item { kind, span: self.since(start) }));
        }
        Ok(self.keep(&items))
    }

    fn signature_item(&mut self) -> Result<ItemKind<'a>> {
        match self.peek().text {
            "val" | "external" => self.value_declaration(),
            "type" => self.keyword().and_then(|_| self.type_item()),
            "exception" => self.exception_declaration().map(ItemKind::Exception),
            "open" => {
                self.advance();
                self.eat("!");
                self.attributes("[@")?;
                self.module_path(ModuleType::Alias).map(ItemKind::Open)
            }
            "include" => self.keyword().and_then(|_| self.module_type()).map(ItemKind::Include),
            "module" => self.keyword().and_then(|_| self.module_item()),
            "[@@@" => self.floating_attribute(),
            "class" | "[%%" | "{%" => self.decline("this item"),
            _ => Err(self.expected("`val`, `type` or another item of an interface")),
        }
    }

    /// Passes over the item that starts at token `first`, and marks the names that it declares.
    fn skip_item(&mut self, first: usize) -> Result<Vec<ItemKind<'a>>> {
        self.next = first;
        let (what, declared) = match self.peek().text {
            "class" => ("objects and classes", Kind::Lower),
            "type" => (EXTENSIBLE, Kind::Upper),
            "module" => ("recursive modules", Kind::Upper),
            _ => ("extension nodes", Kind::End),
        };
        let (mut marks, mut depth, mut awaits_name) =
            (Vec::new(), 0_usize, declared != Kind::End && what != EXTENSIBLE);
        loop {
            let (token, previous) = (self.peek(), self.tokens[self.next.saturating_sub(1)].text);
            let continues =
                self.next == first || matches!(previous, "with" | "and" | "class" | "module");
            match token.text {
                "" => break,
                "end" if depth == 0 => break,
                "val" | "external" | "type" | "exception" | "open" | "include" | "module"
                | "class" | "[@@@"
                    if depth == 0 && !continues =>
                {
                    break;
                }
                "sig" | "object" | "struct" => depth += 1,
                "end" => depth -= 1,
                "and" | "+=" | "|" if depth == 0 => awaits_name = true,
                text if token.kind == Kind::Symbol && text.starts_with(['(', '[', '{']) => {
                    self.skip_brackets()?;
                    continue;
                }
                name if awaits_name && token.kind == declared => {
                    marks.push(ItemKind::Unsupported { what, name });
                    awaits_name = false;
                }
                _ => {}
            }
            self.advance();
        }
        Ok(marks)
    }

    /// After `module`.
    fn module_item(&mut self) -> Result<ItemKind<'a>> {
        if self.at("rec") {
            return self.decline("recursive modules");
        }
        let is_type = self.eat("type");
        self.attributes("[@")?;
        let name = self.advance();
        if is_type {
            let definition = match self.eat("=") || self.eat(":=") {
                true => self.module_type()?,
                false => {
                    self.arena.alloc(ModuleType::Unsupported("abstract module types", name.span))
                }
            };
            return Ok(ItemKind::ModuleType(name.text, definition));
        }
        let module = match self.eat("=") || self.eat(":=") {
            true => self.module_path(ModuleType::Alias)?,
            false => self.functor_type(":")?,
        };
        Ok(ItemKind::Module(name.text, module))
    }

    /// Any number of parameters, then `separator` and a module type.
    fn functor_type(&mut self, separator: &str) -> Result<&'a ModuleType<'a>> {
        let start = self.peek().span;
        if !self.eat("(") {
            return self.expect(separator).and_then(|()| self.module_type());
        }
        let mut parameter = Vec::new();
        if !self.at(")") {
            let name = self.advance().text;
            self.expect(":")?;
            parameter.push(Item {
                kind: ItemKind::Module(name, self.module_type()?),
                span: self.since(start),
            });
        }
        self.expect(")")?;
        let result = self.nested(|parser| parser.functor_type(separator))?;
        Ok(self.arena.alloc(ModuleType::Functor { parameter: self.keep(&parameter), result }))
    }

    fn module_path(
        &mut self,
        form: fn(crate::ast::Path<'a>) -> ModuleType<'a>,
    ) -> Result<&'a ModuleType<'a>> {
        let (start, modules) = (self.peek().span, self.modules());
        let kind = if self.peek().kind == Kind::Lower { Kind::Lower } else { Kind::Upper };
        let name = self.take(kind, "a module or a module type")?;
        let mut module = form(crate::ast::Path { modules, name, span: self.since(start) });
        while self.at("(") {
            self.skip_brackets()?;
            if self.eat(".") {
                self.module_path(form)?;
            }
            module = ModuleType::Unsupported("functor applications", self.since(start));
        }
        Ok(self.arena.alloc(module))
    }

    fn module_type(&mut self) -> Result<&'a ModuleType<'a>> {
        let mut module = self.nested(Self::atomic_module_type)?;
        loop {
            self.attributes("[@")?;
            if self.eat("with") {
                module = self.constrained(module)?;
            } else if self.eat("->") {
                let result = self.nested(Self::module_type)?;
                let parameter = self
                    .keep(&[Item { kind: ItemKind::Module("_", module), span: self.peek().span }]);
                module = self.arena.alloc(ModuleType::Functor { parameter, result });
            } else {
                return Ok(module);
            }
        }
    }

    fn atomic_module_type(&mut self) -> Result<&'a ModuleType<'a>> {
        let start = self.peek().span;
        match self.peek().text {
            "sig" => {
                self.keyword()?;
                let items = self.signature()?;
                self.expect("end").map(|()| &*self.arena.alloc(ModuleType::Signature(items)))
            }
            "functor" => self.keyword().and_then(|_| self.functor_type("->")),
            "(" => {
                self.advance();
                let module = self.module_type()?;
                self.expect(")").map(|()| module)
            }
            "[%" => self
                .skip_brackets()
                .map(|()| &*self.arena.alloc(ModuleType::Unsupported("extension nodes", start))),
            "module" => {
                self.advance();
                self.expect("type")?;
                self.expect("of")?;
                self.type_of_module()
            }
            _ => self.module_path(ModuleType::Named),
        }
    }

    /// After `module type of`.
    fn type_of_module(&mut self) -> Result<&'a ModuleType<'a>> {
        let start = self.peek().span;
        if self.peek().kind == Kind::Upper {
            return self.module_path(ModuleType::TypeOf);
        }
        // The idiom for a module with all its types kept equal.
        if self.at("struct") && self.ahead(1).text == "include" && self.ahead(2).kind == Kind::Upper
        {
            let first = self.next;
            self.next += 2;
            let module = self.module_path(ModuleType::Alias)?;
            if self.eat("end") {
                return Ok(module);
            }
            self.next = first;
        }
        let mut depth = 0_usize;
        loop {
            match self.advance().text {
                "struct" | "sig" | "begin" | "object" | "(" => depth += 1,
                "end" | ")" => depth = depth.saturating_sub(1),
                "" => return Err(self.expected("`end`")),
                _ => {}
            }
            if depth == 0 {
                return Ok(self
                    .arena
                    .alloc(ModuleType::Unsupported("`module type of` a structure", start)));
            }
        }
    }

    /// After `with`.
    fn constrained(&mut self, module: &'a ModuleType<'a>) -> Result<&'a ModuleType<'a>> {
        let start = self.peek().span;
        let constraints = self.separated("and", |parser| {
            if parser.eat("module") {
                parser.eat("type");
                parser.module_path(ModuleType::Alias)?;
                parser.advance();
                return parser.atomic_module_type().map(|_| None);
            }
            parser.expect("type")?;
            let (path, mut declaration) = parser.type_head()?;
            parser.type_definition(&mut declaration)?;
            Ok(Some(Constraint {
                modules: path.modules,
                declaration: parser.arena.alloc(declaration),
            }))
        })?;
        Ok(self.arena.alloc(
            match constraints.into_iter().collect::<Option<Vec<Constraint<'a>>>>() {
                Some(constraints) => ModuleType::With(module, self.keep(&constraints)),
                None => ModuleType::Unsupported("`with module` constraints", start),
            },
        ))
    }
}
