//! Turns stored types back into the types of a table, with the declarations that they need.

use super::packages::Packages;
use super::stored::{Definition, Token, constraints_key, definition_key};
use crate::index::Index;
use rustc_hash::FxHashMap;
use serde::de::DeserializeOwned;
use std::ops::Range;
use typecert_kernel::{
    DeclId, Declaration, Head, Label, Name, Presence, System, TypeId, Variance, builtin,
};
use typecert_syntax::{Diagnostic, Result, Tables, deeper, next_id};

/// What is known of the names in a stored type.
#[derive(Clone, Copy)]
pub(super) enum Spelling {
    /// It is as someone wrote it, so any name may be an abbreviation.
    Written,
    /// No name is an abbreviation, which saves looking each one up.
    Expanded,
}

pub(super) struct Reader<'a> {
    pub tables: Tables,
    /// Where names are looked up, in order.
    pub indexes: &'a [&'a Index],
    /// The declaration for each full name. A name has `None` while its expansion is being read, so
    /// that one which abbreviates itself is refused.
    declared: FxHashMap<String, Option<DeclId>>,
    packages: Packages,
}

impl<'a> Reader<'a> {
    /// A reader whose table has only the built-in types.
    pub fn new(indexes: &'a [&'a Index]) -> Reader<'a> {
        let tables = Tables::new(System::Ocaml);
        let declared = (0..builtin::COUNT)
            .map(DeclId)
            .map(|id| (tables.text(tables.declaration(id).name).to_owned(), Some(id)))
            .collect();
        Reader { tables, indexes, declared, packages: Packages::default() }
    }

    /// A key's value in the first index that has one.
    pub fn find<Value: DeserializeOwned>(&self, key: &str) -> Result<Option<Value>> {
        for index in self.indexes {
            if let Some(value) = index.get(key)? {
                return Ok(Some(value));
            }
        }
        Ok(None)
    }

    /// The type of a value or of a query. Its variables get the levels from `first_level` on.
    pub fn scheme(
        &mut self,
        tokens: &[Token],
        first_level: u32,
        spelling: Spelling,
    ) -> Result<TypeId> {
        // A type has no more variables than tokens.
        self.ty(tokens, first_level..first_level + next_id(tokens), spelling)
    }

    /// A stored type, in which a variable's number is its place among `levels`.
    fn ty(&mut self, tokens: &[Token], levels: Range<u32>, spelling: Spelling) -> Result<TypeId> {
        let mut stack: Vec<TypeId> = Vec::new();
        for token in tokens {
            // The arity is checked first, since a declaration takes memory for each parameter.
            let Some(first_argument) = stack.len().checked_sub(arity(token) as usize) else {
                return Err(self.damaged());
            };
            let head = self.head(token, levels.clone(), spelling)?;
            if !self.arrange(head, &mut stack[first_argument..]) {
                return Err(self.damaged());
            }
            let ty = self.tables.ty(head, &stack[first_argument..]);
            stack.truncate(first_argument);
            stack.push(ty);
        }
        stack.pop().filter(|&ty| self.field_name(ty).is_none()).ok_or_else(|| self.damaged())
    }

    fn field_name(&self, ty: TypeId) -> Option<Name> {
        self.tables.node(ty).head.field()
    }

    /// Puts a row's fields in the table's order. Says whether there are fields just where they belong.
    fn arrange(&self, head: Head, args: &mut [TypeId]) -> bool {
        let Head::Row(kind) = head else {
            let has_right_count = match head {
                Head::Tag(_, Presence::Present) => args.len() <= 1,
                Head::Tag(_, Presence::Possible) => !args.is_empty(),
                _ => true,
            };
            return has_right_count && args.iter().all(|&arg| self.field_name(arg).is_none());
        };
        let Some((variable, fields)) = args.split_at_mut_checked(kind.has_variable().into()) else {
            return false;
        };
        fields.sort_by_key(|&field| self.field_name(field));
        let fits = |&field: &TypeId| match self.tables.node(field).head {
            Head::Field(_) => kind.is_object(),
            Head::Tag(..) => !kind.is_object(),
            _ => false,
        };
        variable.iter().all(|&ty| self.field_name(ty).is_none())
            && fields.iter().all(fits)
            && fields.is_sorted_by(|&left, &right| self.field_name(left) < self.field_name(right))
    }

    fn head(&mut self, token: &Token, mut levels: Range<u32>, spelling: Spelling) -> Result<Head> {
        Ok(match token {
            Token::Variable(number) => {
                Head::Var(levels.nth(*number as usize).ok_or_else(|| self.damaged())?)
            }
            Token::Arrow => Head::ARROW,
            Token::Labelled(name) => Head::Arrow(Label::Labelled(self.tables.name(name))),
            Token::Optional(name) => Head::Arrow(Label::Optional(self.tables.name(name))),
            Token::Tuple(_) => Head::Product,
            Token::Named(name, arity) => Head::Con(self.declaration(name, *arity, spelling)?),
            Token::Package(name, paths) => {
                Head::Con(self.packages.declaration(&mut self.tables, name, paths))
            }
            &Token::Row(bound, _) => Head::Row(bound.into()),
            Token::Tag(name, presence, _) => Head::Tag(self.tables.name(name), (*presence).into()),
            Token::Method(name) => Head::Field(self.tables.name(name)),
        })
    }

    /// The declaration of a full name, which is made when the name is first met.
    fn declaration(&mut self, name: &str, arity: u32, spelling: Spelling) -> Result<DeclId> {
        if let Some(&known) = self.declared.get(name) {
            return match known {
                Some(id) if next_id(&self.tables.declaration(id).parameters) == arity => Ok(id),
                _ => Err(self.indexes[0].refusal("is damaged, or has two types of one name")),
            };
        }
        self.declared.insert(name.into(), None);
        let manifest = match spelling {
            Spelling::Written => self.expansion(name, arity)?,
            Spelling::Expanded => None,
        };
        let constraints = match spelling {
            Spelling::Written => self.constraints(name, arity)?,
            Spelling::Expanded => Vec::new(),
        };
        let parameters = vec![(builtin::ALPHA, Variance::BOTH); arity as usize];
        let bare = Declaration::new(self.tables.name(name), parameters);
        let id = self.tables.declare(Declaration { manifest, constraints, assumed: true, ..bare });
        self.declared.insert(name.into(), Some(id));
        Ok(id)
    }

    /// What a full name abbreviates, if anything.
    fn expansion(&mut self, name: &str, arity: u32) -> Result<Option<TypeId>> {
        let definition = self.find::<Definition>(&definition_key(name))?;
        let Some(tokens) = definition.and_then(|definition| definition.expansion) else {
            return Ok(None);
        };
        let expansion = deeper(|| self.ty(&tokens, 0..arity, Spelling::Written))?;
        Ok(Some(expansion))
    }

    /// What is written before a full name, if its parameters are constrained.
    fn constraints(&mut self, name: &str, arity: u32) -> Result<Vec<TypeId>> {
        let written = self.find::<Vec<Vec<Token>>>(&constraints_key(name))?.unwrap_or_default();
        written
            .iter()
            .map(|tokens| deeper(|| self.ty(tokens, 0..arity, Spelling::Written)))
            .collect()
    }

    /// A type may be put together from several indexes, and the first gets the blame for it.
    fn damaged(&self) -> Diagnostic {
        self.indexes[0].damaged()
    }
}

/// How many of the types before a token are its arguments.
fn arity(token: &Token) -> u32 {
    match token {
        Token::Variable(_) => 0,
        Token::Arrow | Token::Labelled(_) | Token::Optional(_) => 2,
        Token::Tuple(arity)
        | Token::Named(_, arity)
        | Token::Row(_, arity)
        | Token::Tag(_, _, arity) => *arity,
        Token::Method(_) => 1,
        Token::Package(_, paths) => next_id(paths),
    }
}
