//! The polymorphic variants and the object types of a query.

use super::{Query, ROW_VARIABLE, Scope};
use crate::ocaml::reader::Reader;
use crate::ocaml::stored::{Bound, Presence, Token};
use typecert_kernel::RowKind;
use typecert_syntax::ast::{Type, TypeKind};
use typecert_syntax::{Class, Diagnostic, Result, deeper, next_id};

impl Query {
    /// Adds the tokens of a row, whose tags after any `>` are `present`.
    pub(super) fn add_row(
        &mut self,
        row: &Type,
        mut kind: RowKind,
        present: &[&str],
        scope: Scope,
        reader: &Reader,
    ) -> Result<()> {
        let mut names = Vec::new();
        for field in row.args {
            let (TypeKind::Tag { name, .. } | TypeKind::Field { name, .. }) = field.kind else {
                return Err(Diagnostic::unsupported(
                    field.span,
                    "a type that a row inherits, in a query",
                ));
            };
            if names.contains(&name) {
                return Err(fault(field, format!("this row has `{name}` twice")));
            }
            names.push(name);
        }
        if let Some(missing) = present.iter().find(|tag| !names.contains(tag)) {
            return Err(fault(
                row,
                format!("the tag `{missing} is after `>`, and not among those before it"),
            ));
        }
        if kind == RowKind::AtMost && names.iter().all(|name| present.contains(name)) {
            kind = RowKind::Exact;
        }
        if kind.has_variable() {
            self.tokens.push(Token::Variable(self.variable_count()));
            self.variables.push(ROW_VARIABLE.into());
        }
        for (field, name) in row.args.iter().zip(names) {
            let is_present = kind != RowKind::AtMost || present.contains(&name);
            let token = field_token(field, name, is_present)?;
            for argument in field.args {
                deeper(|| self.add(argument, scope, reader))?;
            }
            self.tokens.push(token);
        }
        self.tokens.push(Token::Row(
            Bound::from(kind),
            next_id(row.args) + u32::from(kind.has_variable()),
        ));
        Ok(())
    }

    /// Adds the tokens of `t as 'a`, and lets the name stand for them from here on.
    pub(super) fn add_alias(
        &mut self,
        alias: &Type,
        name: &str,
        scope: Scope,
        reader: &Reader,
    ) -> Result<()> {
        let start = self.tokens.len();
        deeper(|| self.add(&alias.args[0], scope, reader))?;
        if self.variables.iter().any(|known| known == name) || self.aliases.contains_key(name) {
            let what =
                format!("a recursive type, or `as {name}` after a use of `{name}`, in a query");
            return Err(Diagnostic::unsupported(alias.span, what));
        }
        self.aliases.insert(name.into(), start..self.tokens.len());
        Ok(())
    }
}

fn field_token(field: &Type, name: &str, is_present: bool) -> Result<Token> {
    let TypeKind::Tag { is_bare, .. } = field.kind else {
        if let TypeKind::Forall(_) = field.args[0].kind {
            return Err(Diagnostic::unsupported(field.span, "a polymorphic method, in a query"));
        }
        return Ok(Token::Method(name.into()));
    };
    if is_present && field.args.len() + usize::from(is_bare) > 1 {
        let message = format!("the tag `{name} is present, so it cannot have types joined by `&`");
        return Err(fault(field, message));
    }
    let presence = match (is_present, is_bare) {
        (true, _) => Presence::Present,
        (false, true) => Presence::PossiblyBare,
        (false, false) => Presence::Possible,
    };
    Ok(Token::Tag(name.into(), presence, next_id(field.args)))
}

fn fault(ty: &Type, message: String) -> Diagnostic {
    Diagnostic::new(Class::Input, message).at(ty.span)
}
