//! Substitution in signatures, and the three rules for matching them.

use super::Checker;
use super::syntax::{Kind, MAX_NESTING, Node, Tree, Variable};
use rustc_hash::FxHashMap;
use typecert_syntax::{Diagnostic, Result, Span};

/// Substitution copies expressions into signatures, so they can grow exponentially.
const MAX_WORK: usize = 2_000_000;

pub(super) fn tree(kind: Kind, binds: Vec<Variable>, parts: Vec<Tree>) -> Tree {
    Node { kind, binds, parts, span: Span::default() }.into()
}

pub(super) fn used(variable: &Variable) -> Tree {
    tree(Kind::Use(variable.number, variable.name.clone()), Vec::new(), Vec::new())
}

/// Equal, up to the names of bound identifiers.
fn alike(one: &Node, other: &Node, bound: &mut FxHashMap<usize, usize>) -> bool {
    if let (Kind::Use(a, _), Kind::Use(b, _)) = (&one.kind, &other.kind) {
        return bound.get(a).unwrap_or(a) == b;
    }
    bound.extend(one.binds.iter().zip(&other.binds).map(|(a, b)| (a.number, b.number)));
    one.kind == other.kind
        && one.parts.len() == other.parts.len()
        && one.parts.iter().zip(&other.parts).all(|(a, b)| alike(a, b, bound))
}

impl Checker {
    pub(super) fn spend(&mut self, depth: usize) -> Result<()> {
        self.work += 1;
        if self.work <= MAX_WORK && depth <= 2 * MAX_NESTING {
            Ok(())
        } else {
            Err(Diagnostic::limit("the signatures here grow too large"))
        }
    }

    pub(super) fn variable(&mut self, name: &str) -> Variable {
        self.count += 1;
        Variable { name: name.into(), number: self.count }
    }

    /// Binders get new numbers, so nothing is captured.
    pub(super) fn substitute(
        &mut self,
        within: &Tree,
        variables: &[Variable],
        values: &[Tree],
    ) -> Result<Tree> {
        self.copy(
            within,
            &mut variables
                .iter()
                .map(|variable| variable.number)
                .zip(values.iter().cloned())
                .collect(),
            0,
        )
    }

    fn copy(
        &mut self,
        node: &Tree,
        values: &mut FxHashMap<usize, Tree>,
        depth: usize,
    ) -> Result<Tree> {
        self.spend(depth)?;
        if let Kind::Use(number, _) = node.kind {
            return values.get(&number).cloned().map_or(Ok(node.clone()), |value| {
                self.copy(&value, &mut FxHashMap::default(), depth)
            });
        }
        let binds: Vec<Variable> =
            node.binds.iter().map(|variable| self.variable(&variable.name)).collect();
        values.extend(node.binds.iter().zip(&binds).map(|(old, new)| (old.number, used(new))));
        let parts = node
            .parts
            .iter()
            .map(|part| self.copy(part, values, depth + 1))
            .collect::<Result<_>>()?;
        Ok(Node { kind: node.kind.clone(), binds, parts, span: node.span }.into())
    }

    /// The signature of a data type's `n`th operation, given the expression for the type.
    pub(super) fn operation(&mut self, signature: &Tree, n: usize, owner: &Tree) -> Result<Tree> {
        self.substitute(&signature.parts[n], &signature.binds, std::slice::from_ref(owner))
    }

    /// Checks an expression against a signature, and returns its translation at that signature.
    pub(super) fn at(&mut self, expression: &Tree, wanted: &Tree) -> Result<String> {
        let (found, text) = self.expression(expression)?;
        let mismatch = |rule: String| {
            Diagnostic::ill_typed(
                expression.span,
                format!("this expression has signature `{found}`, but `{wanted}` is expected"),
            )
            .note(rule)
        };
        let (Kind::TypeSignature(offered), Kind::TypeSignature(needed)) =
            (&found.kind, &wanted.kind)
        else {
            let rule = match (&found.kind, &wanted.kind) {
                _ if alike(&found, wanted, &mut FxHashMap::default()) => return Ok(text),
                (Kind::FunSignature, Kind::FunSignature) => {
                    "functions' signatures match only if they are equal up to renaming"
                }
                (Kind::FunSignature | Kind::TypeSignature(_), _)
                | (_, Kind::FunSignature | Kind::TypeSignature(_)) => {
                    "both must be functions, or both data types, or both values"
                }
                _ => "values' signatures match only if they are the same expression",
            };
            return Err(mismatch(rule.into()));
        };
        let mut kept = String::new();
        for (n, name) in needed.iter().enumerate() {
            let position = offered.iter().position(|own| own == name).ok_or_else(|| {
                mismatch(format!(
                    "operations may be forgotten and reordered, but `{name}` is missing"
                ))
            })?;
            if !alike(
                &*self.operation(&found, position, expression)?,
                &*self.operation(wanted, n, expression)?,
                &mut FxHashMap::default(),
            ) {
                return Err(mismatch(format!("the signatures of the operation `{name}` differ")));
            }
            kept += &format!("operations.{}, ", position + 1);
        }
        Ok(if offered == needed {
            text
        } else {
            format!("(let operations = {text} in ({kept}()))")
        })
    }
}
