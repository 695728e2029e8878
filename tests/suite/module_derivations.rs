//! `show`, `diff` and `export` for programs with modules.

use crate::support::{Sandbox, read};

const NESTED: &str = "
module type S = sig type t val x : t end
module M = struct
  let x = 1
  module N : sig val y : int end = struct let hidden = 2 let y = hidden end
  include struct let ( + ) a = a end
end
module F (X : S) = struct let x = X.x end
module A = F (struct type t = int let x = 3 end)
let x = let module M = struct let x = 4 end in M.x
";

/// A folder that has the certificate of each program, under its name.
fn checked(programs: &[(&str, &str)]) -> Sandbox {
    let sandbox = Sandbox::new();
    for (name, program) in programs {
        sandbox.write("a.ml", program).typecert(&["check", "a.ml", "-o", name]).ok();
    }
    sandbox
}

#[test]
fn each_rule_for_modules_has_a_line() {
    insta::assert_snapshot!(typecert::snapshot(&read("tests/cases/every_module_rule.ml")));
}

#[test]
fn a_definition_within_a_module_is_selected_by_its_full_name() {
    let sandbox = checked(&[("a", NESTED)]);
    let show = |name| sandbox.typecert(&["show", "a", "--only", name, "--depth", "0"]);
    assert_eq!(show("M.x").ok(), "Define  M.x : int  (...)\n");
    assert_eq!(show("M.N").ok(), "Define  M.N.hidden : int  (...)\n\nDefine  M.N.y : int  (...)\n");
    assert_eq!(show("M.+").ok(), "Define  M.( + ) : 'a. 'a -> 'a  (...)\n");
    assert_eq!(show("F.x").ok(), "Define  F.x : X.t  (...)\n");
    assert_eq!(show("x").ok(), "Define  x : int  (...)\n");
    assert!(show("A").ok().starts_with("Module  module A : "));
    // It is the argument that defines an `x` there.
    assert_eq!(show("A.x").code, 2);
}

#[test]
fn the_page_and_the_latex_have_the_rules_for_modules() {
    let program = read("tests/cases/every_module_rule.ml");
    let sandbox = checked(&[("a", &program)]);
    let latex = sandbox.typecert(&["show", "a", "--format", "latex"]).ok();
    let page = sandbox.typecert(&["show", "a", "--format", "html"]).ok();
    for rule in ["Struct", "Functor", "Application", "Ascribe", "Package", "Contents", "NewType"] {
        assert!(latex.contains(&format!("\\by{{{rule}}}")), "{rule}");
        assert!(page.contains(&format!("\"{rule}\"")), "{rule}");
    }
    assert!(page.contains("module Boxed = Box (Ints)"));
}

#[test]
fn a_change_to_one_member_is_reported_for_that_member_alone() {
    let changed = NESTED.replace("hidden = 2", "hidden = 5").replace("x = 1", "x = 6");
    let sandbox = checked(&[("old", NESTED), ("new", &changed)]);
    assert_eq!(sandbox.typecert(&["diff", "old", "old"]).code, 0);
    assert_eq!(
        sandbox.typecert(&["diff", "old", "new"]).out,
        "derivation of M.x, under Define:\n  - Literal  1 : int\n  + Literal  6 : int\n\
         derivation of M.N.hidden, under Define:\n  - Literal  2 : int\n  + Literal  5 : int\n"
    );
}

#[test]
fn a_change_to_a_parameter_is_a_change_of_claims() {
    let functor = |ty| format!("module F (X : sig val x : {ty} end) = struct let y = 1 end");
    let sandbox = checked(&[("old", &functor("int")), ("new", &functor("bool"))]);
    let run = sandbox.typecert(&["diff", "old", "new"]);
    assert_eq!(run.code, 1);
    assert!(run.out.contains("val x : bool") && !run.out.contains("val y"), "{}", run.out);
}

#[test]
fn coq_declines_modules_by_name() {
    let run = checked(&[("a", NESTED)]).typecert(&["export", "a", "--to", "coq"]);
    assert_eq!(run.code, 3);
    assert!(run.err.contains("a module has no counterpart in Coq"), "{}", run.err);
}
