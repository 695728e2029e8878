//! The items of an interface. One that is not supported is passed over, and leaves a mark for each
//! name that it declares.

use super::Parser;

use crate::ast::{Item, ItemKind, ModuleExpression, ModuleKind, ModuleTypeKind};
use crate::classes::Companion;
use crate::lexer::Kind;
use crate::{Class, Result};

impl<'a> Parser<'a> {
    /// The items up to an `end` or the end of the input, neither of which is read.
    pub(super) fn signature(&mut self) -> Result<&'a [Item<'a>]> {
        let mut items = Vec::new();
        while !self.at_end_of_items() {
            if self.eat(";;") {
                continue;
            }
            let first_token = self.next;
            let start = self.peek().span;
            let read = if self.at("class") {
                self.class_items()
            } else {
                self.signature_item().map(|kind| vec![kind])
            };
            let kinds = match read {
                Ok(kinds) => kinds,
                Err(error) if error.class() == Class::Declined => {
                    self.next = first_token;
                    self.skip_item()?
                }
                Err(error) => return Err(error),
            };
            self.attributes("[@@")?;
            for kind in kinds {
                items.push(self.item(kind, start));
            }
        }
        Ok(self.keep(&items))
    }

    fn signature_item(&mut self) -> Result<ItemKind<'a>> {
        self.refuse_error_node()?;
        match self.peek().text {
            "val" | "external" => self.value_declaration(),
            "type" => self.type_item(),
            "exception" => self.exception_declaration().map(ItemKind::Exception),
            "open" => {
                self.advance();
                self.eat("!");
                self.attributes("[@")?;
                let path = self.applied_path()?;
                let module = ModuleExpression { kind: ModuleKind::Path(path), span: path.span };
                Ok(ItemKind::Open(self.arena.alloc(module)))
            }
            "include" => {
                self.keyword()?;
                self.module_type().map(ItemKind::IncludeSignature)
            }
            "module" => {
                self.keyword()?;
                match self.peek().text {
                    "rec" => self.decline("recursive modules"),
                    "type" => self.module_type_declaration(&["=", ":="]),
                    _ => self.module_declaration(),
                }
            }
            "[@@@" => self.floating_attribute(),
            "[%%" | "{%" => self.decline("this item"),
            _ => Err(self.expected("`val`, `type` or another item of an interface")),
        }
    }

    /// After `module` and its attributes: `M : S`, `F (X : S) : T`, `M = N` or `M := N`.
    fn module_declaration(&mut self) -> Result<ItemKind<'a>> {
        let name = self.module_name()?;
        if self.eat(":=") {
            return Ok(ItemKind::ModuleSubstitution(name, self.arena.alloc(self.applied_path()?)));
        }
        if !self.eat("=") {
            return Ok(ItemKind::Submodule(name, self.functor_type(":")?));
        }
        let path = self.path(Kind::Upper, "a module")?;
        Ok(ItemKind::Submodule(name, self.module_type_node(ModuleTypeKind::Alias(path), path.span)))
    }

    /// Passes over an item without parsing it, and returns a mark for each name that it declares.
    ///
    /// Those are the classes of `class c and d`, and the modules of `module rec M and N`.
    fn skip_item(&mut self) -> Result<Vec<ItemKind<'a>>> {
        let first_token = self.next;
        let keyword = self.peek().text;
        let (what, name_kind) = match keyword {
            "class" => ("this form of class or class type", Some(Kind::Lower)),
            "exception" | "type" | "val" | "external" => {
                ("the attributes or extension nodes of this item", None)
            }
            "module" => ("recursive modules", Some(Kind::Upper)),
            _ => ("extension nodes", None),
        };
        let mut marks = Vec::new();
        let mut awaits_name = matches!(keyword, "class" | "module");
        // How many `end`s are still to come.
        let mut depth = 0_usize;
        while self.peek().kind != Kind::End {
            let has_started = self.next != first_token;
            if depth == 0 && has_started && (self.at("end") || self.at_start_of_item()) {
                break;
            }
            let token = self.peek();
            match token.text {
                "sig" | "object" | "struct" => depth += 1,
                "end" => depth -= 1,
                "and" if depth == 0 => awaits_name = true,
                text if token.kind == Kind::Symbol && text.starts_with(['(', '[', '{']) => {
                    self.skip_brackets()?;
                    continue;
                }
                name if awaits_name && name_kind == Some(token.kind) => {
                    marks.push(ItemKind::Unsupported { what, name });
                    for companion in Companion::ALL.into_iter().filter(|_| keyword == "class") {
                        let name = self.arena.alloc_str(&companion.name(name));
                        marks.push(ItemKind::Unsupported { what, name });
                    }
                    awaits_name = false;
                }
                _ => {}
            }
            self.advance();
        }
        // Whoever needs all of the signature must learn that something is missing.
        if marks.is_empty() {
            marks.push(ItemKind::Unsupported { what, name: "_" });
        }
        Ok(marks)
    }

    /// Whether the next token starts an item. A keyword does not if it continues one, as `type`
    /// does in `with type` and in `class type`.
    fn at_start_of_item(&self) -> bool {
        let is_item_keyword = matches!(
            self.peek().text,
            "val" | "external" | "type" | "exception" | "open" | "include" | "module" | "class"
        );
        let continues = matches!(self.previous().text, "with" | "and" | "class" | "module");
        (is_item_keyword || self.at("[@@@")) && !continues
    }
}
