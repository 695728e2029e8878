//! One idea a statement.

use crate::sources::{self, CRATES};
use syn::spanned::Spanned;
use syn::visit::{self, Visit};
use syn::{Expr, ExprClosure, Local, Pat};

/// Each habit that was found, with its line.
#[derive(Default)]
struct Habits(Vec<(usize, &'static str)>);

impl Visit<'_> for Habits {
    fn visit_local(&mut self, local: &Local) {
        let value = local.init.as_ref().filter(|init| init.diverge.is_none());
        if value.is_some_and(|value| is_packed(&local.pat, &value.expr)) {
            self.0.push((local.span().start().line, "write a `let` for each name"));
        }
        visit::visit_local(self, local);
    }

    fn visit_expr_assign(&mut self, assignment: &syn::ExprAssign) {
        if let (Expr::Tuple(_), Expr::Tuple(_)) = (&*assignment.left, &*assignment.right) {
            self.0.push((assignment.span().start().line, "write a statement for each assignment"));
        }
        visit::visit_expr_assign(self, assignment);
    }

    fn visit_expr_closure(&mut self, closure: &ExprClosure) {
        let is_unit = |input: &Pat| matches!(input, Pat::Tuple(tuple) if tuple.elems.is_empty());
        if closure.inputs.iter().any(is_unit) {
            self.0
                .push((closure.span().start().line, "write a statement for each step, not `|()|`"));
        }
        visit::visit_expr_closure(self, closure);
    }
}

/// Whether a `let` builds a tuple only to take it apart.
fn is_packed(pattern: &Pat, value: &Expr) -> bool {
    match pattern {
        Pat::Type(annotated) => is_packed(&annotated.pat, value),
        Pat::Tuple(_) => matches!(value, Expr::Tuple(_)),
        _ => false,
    }
}

fn habits(file: &syn::File) -> Vec<(usize, &'static str)> {
    let mut found = Habits::default();
    found.visit_file(file);
    found.0
}

#[test]
fn no_statement_packs_several_ideas() {
    let others = ["certs/tests", "tests", "benches", "examples", "fuzz/fuzz_targets"];
    let mut complaints = String::new();
    for file in CRATES.into_iter().chain(others).flat_map(sources::under) {
        for (line, advice) in habits(&file.syntax) {
            complaints += &format!("{}:{line}: {advice}\n", file.path.display());
        }
    }
    assert!(complaints.is_empty(), "\n{complaints}");
}

#[test]
fn each_habit_is_seen() {
    let text = "fn sample() {
        let (one, two) = (1, 2);
        let (left, right) = pair();
        (one, two) = (3, 4);
        first().map(|()| second());
    }";
    let found = habits(&syn::parse_file(text).unwrap());
    let lines: Vec<usize> = found.iter().map(|&(line, _)| line).collect();
    assert_eq!(lines, [2, 4, 5]);
}
