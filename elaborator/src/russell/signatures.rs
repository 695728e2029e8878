//! When a signature makes sense, and the three rules by which one matches another: for functions,
//! for data types and for plain values.

use super::checker::{Checked, Checker};
use super::tree::{Kind, Node, Tree};
use rustc_hash::{FxHashMap, FxHashSet};
use std::rc::Rc;
use typecert_syntax::{Diagnostic, Result, Span};

impl Checker {
    /// Checks that a signature makes sense, and declares its binders.
    pub(super) fn check_signature(&mut self, signature: &Tree) -> Result<()> {
        match &signature.kind {
            Kind::FunSignature => self.check_fun_signature(signature),
            Kind::TypeSignature(names) => self.check_type_signature(signature, names),
            _ => {
                self.data_type(signature)?;
                Ok(())
            }
        }
    }

    fn check_fun_signature(&mut self, signature: &Tree) -> Result<()> {
        for (parameter, parameter_signature) in signature.parameters() {
            self.check_signature(parameter_signature)?;
            self.declare(parameter, parameter_signature.clone());
        }
        self.check_signature(signature.result())
    }

    fn check_type_signature(&mut self, signature: &Tree, names: &[Rc<str>]) -> Result<()> {
        require_distinct(names.iter().map(|name| &**name), signature.span)?;
        self.declare(&signature.binds[0], signature.clone());
        for operation in &signature.parts {
            if !operation.is_signature() {
                return Err(Diagnostic::ill_typed(
                    operation.span,
                    "an operation is a function or a data type; a constant is `fun[] : t`",
                ));
            }
            self.check_signature(operation)?;
        }
        Ok(())
    }

    /// Checks an expression against a signature, and returns its translation at that signature.
    pub(super) fn check_against(&mut self, expression: &Tree, wanted: &Tree) -> Result<String> {
        let Checked { signature: found, text } = self.expression(expression)?;
        if let Kind::TypeSignature(offered) = &found.kind
            && let Kind::TypeSignature(needed) = &wanted.kind
        {
            let kept = self.kept_operations(expression, &found, wanted, needed)?;
            if offered == needed {
                return Ok(text);
            }
            return Ok(format!("(let operations = {text} in {kept})"));
        }
        if are_alike(&found, wanted) {
            return Ok(text);
        }
        let rule = if found.kind == Kind::FunSignature && wanted.kind == Kind::FunSignature {
            "functions' signatures match only if they are equal up to renaming"
        } else if found.is_signature() || wanted.is_signature() {
            "both must be functions, or both data types, or both values"
        } else {
            "values' signatures match only if they are the same expression"
        };
        Err(mismatch(expression, &found, wanted).note(rule))
    }

    /// Checks that a data type has each operation that is `needed`, with the signature that is
    /// wanted. Returns the tuple of them, taken from a variable `operations`.
    fn kept_operations(
        &mut self,
        data_type: &Tree,
        found: &Tree,
        wanted: &Tree,
        needed: &[Rc<str>],
    ) -> Result<String> {
        let mut components = String::new();
        for (wanted_position, name) in needed.iter().enumerate() {
            let Some(found_position) = found.operation_position(name) else {
                return Err(mismatch(data_type, found, wanted).note(format!(
                    "operations may be forgotten and reordered, but `{name}` is missing"
                )));
            };
            let found_operation = self.operation(found, found_position, data_type)?;
            let wanted_operation = self.operation(wanted, wanted_position, data_type)?;
            if !are_alike(&found_operation, &wanted_operation) {
                return Err(mismatch(data_type, found, wanted)
                    .note(format!("the signatures of the operation `{name}` differ")));
            }
            components += &format!("operations.{}, ", found_position + 1);
        }
        Ok(format!("({components}())"))
    }
}

fn mismatch(expression: &Node, found: &Node, wanted: &Node) -> Diagnostic {
    Diagnostic::ill_typed(
        expression.span,
        format!("this expression has signature `{found}`, but `{wanted}` is expected"),
    )
}

/// Checks that no two operations of the data type at `span` have one name.
pub(super) fn require_distinct<'a>(names: impl Iterator<Item = &'a str>, span: Span) -> Result<()> {
    let mut seen = FxHashSet::default();
    for name in names {
        let is_new = seen.insert(name);
        if !is_new {
            let message = format!("there are two operations called `{name}`");
            return Err(Diagnostic::ill_typed(span, message));
        }
    }
    Ok(())
}

/// Whether two trees are equal, up to the names of bound identifiers.
fn are_alike(left: &Node, right: &Node) -> bool {
    are_alike_under(left, right, &mut FxHashMap::default())
}

/// `renaming` takes the number of each binder met on the left to that of its counterpart.
fn are_alike_under(left: &Node, right: &Node, renaming: &mut FxHashMap<usize, usize>) -> bool {
    if let (Kind::Use(left), Kind::Use(right)) = (&left.kind, &right.kind) {
        let renamed = renaming.get(&left.number).copied().unwrap_or(left.number);
        return renamed == right.number;
    }
    if left.kind != right.kind || left.parts.len() != right.parts.len() {
        return false;
    }
    for (left_binder, right_binder) in left.binds.iter().zip(&right.binds) {
        renaming.insert(left_binder.number, right_binder.number);
    }
    for (left_part, right_part) in left.parts.iter().zip(&right.parts) {
        if !are_alike_under(left_part, right_part, renaming) {
            return false;
        }
    }
    true
}
