//! The types and shapes that single rules need of their premises.

use super::{FIRST_DECLARED, Forge};
use typecert_kernel::builtin::{FLOAT, INT};
use typecert_kernel::{DeclId, Declaration, Fault, Form, Rule};

/// What `@` stands for in the programs below.
const RECORD: &str = "type t = { mutable a : int; b : int }";

#[test]
fn a_float_does_not_pass_for_an_integer() {
    for (text, rule) in [
        ("let x = succ 0", Rule::Apply),
        ("let x = (0 : int)", Rule::Annotate),
        ("let x : int = 0", Rule::Define),
        ("let rec x = 0", Rule::Define),
        ("let f (0 : int) = ()", Rule::PatAnnotate),
        ("let f = function 1 -> 1 | _ -> 0", Rule::Function),
        ("let f = function 1 -> 1 | 0 -> 1", Rule::Function),
        ("let x = match 0 with 1 -> 1", Rule::Match),
        ("let x = [1; 0]", Rule::List),
        ("let x = [| 1; 0 |]", Rule::Array),
        ("let x = Some 0", Rule::Construct),
        ("@ let x = { a = 1; b = 0 }", Rule::Record),
        ("@ let f r = { r with b = 0 }", Rule::Update),
        ("@ let f r = r.a <- 0", Rule::Assign),
        ("let x = if true then 1 else 0", Rule::If),
        ("let x = for _ = 0 to 1 do () done", Rule::For),
        ("let x = for _ = 1 to 0 do () done", Rule::For),
        ("let x = try 0 with _ -> 1", Rule::Try),
        ("let f [1; 0] = ()", Rule::PatList),
        ("let f [| 1; 0 |] = ()", Rule::PatArray),
        ("let f (Some 0) = ()", Rule::PatConstruct),
        ("@ let f { b = 0 } = ()", Rule::PatRecord),
        ("let f (1 | 0) = ()", Rule::PatOr),
        ("[@@@system \"ml\"] let x = inject 1 of 2 0", Rule::Inject),
        ("[@@@system \"ml\"] let x = choose (fun _ -> 1, fun _ -> 0)", Rule::Choose),
        ("[@@@system \"ml\"] let x = case 0 of (1, 1)", Rule::Switch),
        ("[@@@system \"ml\"] let x = case 1 of (1, 0)", Rule::Switch),
    ] {
        // The space tells the record's `@` from those of an attribute.
        let mut forge = Forge::new(&text.replace("@ ", &format!("{RECORD} ")));
        forge.spoil_zeros();
        forge.fails(rule, 0, Fault::TypeMismatch);
    }
}

/// Each `!` is a call of `Obj.magic`, which is instantiated to give a float.
#[test]
fn a_float_does_not_pass_for_the_type_or_shape_that_a_rule_fixes() {
    for (text, rule, nth, fault) in [
        ("let x = if ! then 1 else 1", Rule::If, 0, Fault::TypeMismatch),
        ("let x = if true then !", Rule::If, 0, Fault::TypeMismatch),
        ("let x = while ! do () done", Rule::While, 0, Fault::TypeMismatch),
        ("let x = assert !", Rule::Assert, 0, Fault::TypeMismatch),
        ("let f = function _ when ! -> 1", Rule::Case, 0, Fault::TypeMismatch),
        ("@ let x = !.a", Rule::Field, 0, Fault::TypeMismatch),
        ("@ let x = !.a <- 1", Rule::Assign, 0, Fault::TypeMismatch),
        ("@ let x = { ! with a = 1 }", Rule::Update, 0, Fault::WrongShape),
        ("@ let x = { ! with a = 1; b = 2 }", Rule::Update, 0, Fault::WrongShape),
        ("let x = ! 1", Rule::Apply, 1, Fault::WrongShape),
    ] {
        let text = text.replace('@', RECORD).replace('!', "(Obj.magic ())");
        let mut forge = Forge::new(&text);
        forge.step(Rule::Assumed, 0).types[1] = forge.con(FLOAT, &[]);
        forge.fails(rule, nth, fault);
    }
}

#[test]
fn an_assertion_that_may_hold_has_the_type_unit() {
    let mut forge = Forge::new("let x = assert true");
    forge.step(Rule::Assert, 0).types[0] = forge.con(INT, &[]);
    forge.fails(Rule::Assert, 0, Fault::TypeMismatch);
}

#[test]
fn neither_an_exception_nor_a_counter_is_a_float() {
    for (text, rule) in [
        ("let x = try 1 with _ -> 1", Rule::Try),
        ("let x = for _ = 1 to 2 do () done", Rule::For),
        ("let x = match 1 with exception _ -> 1 | 1 -> 1", Rule::PatException),
    ] {
        let mut forge = Forge::new(text);
        forge.step(Rule::PatAny, 0).types[0] = forge.con(FLOAT, &[]);
        forge.fails(rule, 0, Fault::TypeMismatch);
    }
}

const INJECTION: &str = "let x = inject 1 of 2 1";

#[test]
fn a_position_is_within_its_product_or_sum() {
    // The last two would be 1 if they were cut to 8 or 16 bits.
    for position in [0, 3, 257, 65537] {
        let mut forge = Forge::within("ml", "let x = (1, 2).1");
        forge.term(Rule::Project, 0).form = Form::Project(position);
        forge.fails(Rule::Project, 0, Fault::PositionOutOfRange);

        let mut forge = Forge::within("ml", INJECTION);
        forge.term(Rule::Inject, 0).form = Form::Inject { position, width: 2 };
        forge.fails(Rule::Inject, 0, Fault::PositionOutOfRange);
    }
}

#[test]
fn an_injection_is_into_a_sum_of_its_width() {
    let mut forge = Forge::within("ml", INJECTION);
    forge.term(Rule::Inject, 0).form = Form::Inject { position: 1, width: 3 };
    forge.fails(Rule::Inject, 0, Fault::WrongArity);

    let mut forge = Forge::within("ml", INJECTION);
    forge.step(Rule::Inject, 0).types[0] = forge.con(INT, &[]);
    forge.fails(Rule::Inject, 0, Fault::WrongShape);
}

#[test]
fn an_integer_is_neither_projected_nor_chosen() {
    for (text, rule) in [
        ("let x = (failwith \"\").1", Rule::Project),
        ("let x = choose (failwith \"\")", Rule::Choose),
    ] {
        let mut forge = Forge::within("ml", text);
        forge.step(Rule::Assumed, 0).types[0] = forge.con(INT, &[]);
        forge.fails(rule, 0, Fault::WrongShape);
    }
}

#[test]
fn two_types_with_one_name_stay_apart() {
    let mut forge = Forge::new("type a = A type b = B let f (x : a) = 1 let y = f A");
    let home = forge.declaration(1).home.take();
    *forge.declaration(1) = Declaration { home, ..forge.declaration(0).clone() };
    let twin = DeclId(FIRST_DECLARED.0 + 1);
    forge.step(Rule::Construct, 0).types[0] = forge.con(twin, &[]);
    forge.fails(Rule::Apply, 0, Fault::TypeMismatch);
}
