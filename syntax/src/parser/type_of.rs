//! `module type of M`. Where `M` has no expression in it, its signature can be read off its text,
//! and is put in its place. So an interface never has to infer a type.

use super::Parser;
use crate::ast::{Item, ItemKind, ModuleExpression, ModuleKind, ModuleType, ModuleTypeKind, Path};
use crate::{Class, Result, deeper};

impl<'a> Parser<'a> {
    pub(super) fn type_of_module(&mut self) -> Result<ModuleTypeKind<'a>> {
        self.advance();
        self.expect("type")?;
        self.expect("of")?;
        let start = self.next;
        self.attributes("[@")?;
        let first_token = self.next;
        let module = match self.module_expression() {
            Ok(module) => module,
            Err(error)
                if error.class() == Class::Declined
                    && self.tokens[first_token].text == "struct" =>
            {
                self.next = first_token;
                self.skip_structure()?;
                return Ok(ModuleTypeKind::Unsupported("`module type of` this structure"));
            }
            Err(error) => return Err(error),
        };
        let mut tokens = self.tokens[start..self.next].iter();
        if tokens.any(|token| token.text == "remove_aliases") {
            return Ok(without_aliases(module));
        }
        if let ModuleKind::Path(_) = module.kind {
            return Ok(ModuleTypeKind::TypeOf(module));
        }
        Ok(self
            .evident_signature(module)
            .map_or(ModuleTypeKind::TypeOf(module), |signature| signature.kind))
    }

    /// Passes over `struct`, and all up to its `end`.
    fn skip_structure(&mut self) -> Result<()> {
        let mut depth = 0_usize;
        loop {
            match self.advance().text {
                "" => return Err(self.expected("`end`")),
                "struct" | "sig" | "begin" | "object" => depth += 1,
                "end" if depth == 1 => return Ok(()),
                "end" => depth -= 1,
                _ => {}
            }
        }
    }

    fn evident_signature(&self, module: &'a ModuleExpression<'a>) -> Option<&'a ModuleType<'a>> {
        let kind = match module.kind {
            ModuleKind::Path(_) | ModuleKind::Apply(..) => {
                ModuleTypeKind::Strengthened(self.as_path(module)?)
            }
            ModuleKind::Struct(items) => {
                let declarations: Option<Vec<Item<'a>>> =
                    items.iter().map(|item| self.as_declaration(item)).collect();
                ModuleTypeKind::Signature(self.keep(&declarations?))
            }
            ModuleKind::Functor(parameter, body) => {
                ModuleTypeKind::Functor(parameter, deeper(|| self.evident_signature(body))?)
            }
            ModuleKind::Ascribe(..) | ModuleKind::Contents(_) => return None,
        };
        Some(self.arena.alloc(ModuleType { kind, span: module.span }))
    }

    /// The item of a signature that says all that an item of a structure does.
    fn as_declaration(&self, item: &Item<'a>) -> Option<Item<'a>> {
        let kind = match item.kind {
            ItemKind::Include(module) => {
                ItemKind::IncludeSignature(deeper(|| self.evident_signature(module))?)
            }
            ItemKind::Module(name, &ModuleExpression { kind: ModuleKind::Path(path), span }) => {
                ItemKind::Submodule(
                    name,
                    self.arena.alloc(ModuleType { kind: ModuleTypeKind::Alias(path), span }),
                )
            }
            ItemKind::Module(name, module) => {
                ItemKind::Submodule(name, deeper(|| self.evident_signature(module))?)
            }
            ItemKind::Open(module) if !matches!(module.kind, ModuleKind::Path(_)) => return None,
            ItemKind::Exception(constructor) if constructor.renames.is_some() => return None,
            ItemKind::Define(_) | ItemKind::Extension(_) => return None,
            kind => kind,
        };
        Some(Item { kind, ..*item })
    }

    /// A module that is made of names and applications, as a path.
    fn as_path(&self, module: &ModuleExpression<'a>) -> Option<Path<'a>> {
        let mut words = Vec::new();
        add_words(module, &mut words)?;
        let name = words.pop()?;
        Some(Path { modules: self.keep(&words), name, span: module.span })
    }
}

fn without_aliases<'a>(module: &ModuleExpression<'a>) -> ModuleTypeKind<'a> {
    let (named, is_strengthened) = match module.kind {
        ModuleKind::Struct([Item { kind: ItemKind::Include(included), .. }]) => (*included, true),
        _ => (module, false),
    };
    match named.kind {
        ModuleKind::Path(path) => ModuleTypeKind::WithoutAliases { path, is_strengthened },
        _ => ModuleTypeKind::Unsupported("`[@remove_aliases]` on a module that is no path"),
    }
}

fn add_words<'a>(module: &ModuleExpression<'a>, words: &mut Vec<&'a str>) -> Option<()> {
    match module.kind {
        ModuleKind::Path(path) => words.extend(path.modules.iter().chain([&path.name])),
        ModuleKind::Apply(functor, Some(argument)) => {
            deeper(|| add_words(functor, words))?;
            words.push("(");
            deeper(|| add_words(argument, words))?;
            words.push(")");
        }
        _ => return None,
    }
    Some(())
}
