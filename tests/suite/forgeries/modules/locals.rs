//! `Enter`, `LetModule` and `NewType`, and which terms with modules are values.

use super::{Forge, NO_MODULE};
use typecert_kernel::{Fault, Head, Kind, Meaning, Role, Rule, Shape, Space, Variance, builtin};

const LOCAL: &str = "let x = let module M = struct end in 1";

#[test]
fn only_a_functor_or_a_local_owner_is_entered() {
    let text =
        "module type T = functor () -> sig end module A = struct end module F () = struct end";
    for owner in ["", "A", "T"] {
        let mut forge = Forge::new(text);
        forge.step(Rule::Enter, 0).numbers[0] = forge.module(owner).0;
        forge.fails(Rule::Enter, 0, Fault::MalformedModule);
    }

    let mut forge = Forge::new(text);
    forge.step(Rule::Enter, 0).numbers[0] = NO_MODULE.0;
    forge.fails(Rule::Enter, 0, Fault::BadReference);
}

#[test]
fn a_local_owner_has_no_signature() {
    let mut forge = Forge::new(LOCAL);
    forge.add_entry("local.x", Space::Value, Meaning::Variable);
    forge.fails(Rule::Enter, 0, Fault::MalformedModule);

    let mut forge = Forge::new(LOCAL);
    *forge.shape("local") = Shape::Functor { generative: true };
    forge.fails(Rule::Enter, 0, Fault::MalformedModule);
}

#[test]
fn an_applicative_functor_has_a_parameter() {
    let mut forge = Forge::new("module F () = struct end");
    *forge.shape("F") = Shape::Functor { generative: false };
    forge.fails(Rule::Enter, 0, Fault::NoSuchEntry);
}

#[test]
fn a_scope_is_entered_once_and_from_just_outside() {
    let mut forge = Forge::new(LOCAL);
    forge.repeat(Rule::Enter, 0);
    forge.fails(Rule::Enter, 1, Fault::MadeTwice);

    let mut forge = Forge::new("module F () () = struct end");
    forge.step(Rule::Enter, 1).context = None;
    forge.fails(Rule::Enter, 1, Fault::MisplacedModule);
}

#[test]
fn a_local_module_belongs_to_the_owner_that_was_entered() {
    let mut forge = Forge::new(LOCAL);
    let other = forge.add_part("", Role::Local, super::empty_structure());
    forge.point(Rule::LetModule, 0, other);
    forge.fails(Rule::LetModule, 0, Fault::MisplacedModule);

    let mut forge = Forge::new("let y = 0 let x = let module M = struct end in 1");
    forge.step(Rule::LetModule, 0).context = None;
    forge.fails(Rule::LetModule, 0, Fault::WrongContext);
}

#[test]
fn the_body_is_typed_after_the_item_of_its_term() {
    let mut forge = Forge::new(LOCAL);
    forge.step(Rule::LetModule, 0).premises[0] = forge.id(Rule::Enter, 0);
    forge.fails(Rule::LetModule, 0, Fault::OtherProgram);

    let mut forge = Forge::new(LOCAL);
    forge.step(Rule::Literal, 0).context = Some(forge.id(Rule::Enter, 0));
    forge.fails(Rule::LetModule, 0, Fault::WrongContext);
}

#[test]
fn a_local_type_does_not_leave_its_expression() {
    let mut forge = Forge::new("let x = let module M = struct type t end in [||]");
    let local = forge.owned("local.M.t");
    forge.step(Rule::Array, 0).types[0] = forge.con(local, &[]);
    forge.fails(Rule::LetModule, 0, Fault::OutOfScope);
}

#[test]
fn the_types_of_a_functor_are_not_mentioned_outside_it() {
    for inner in ["F.parameter.t", "F.result.u", "S.v"] {
        let mut forge = Forge::new(
            "module type S = sig type v end
             module F (X : sig type t end) = struct type u end
             let x = [||]",
        );
        let inner = forge.owned(inner);
        forge.step(Rule::Array, 0).types[0] = forge.con(inner, &[]);
        forge.fails(Rule::Array, 0, Fault::OutOfScope);
    }
}

const NEW_TYPE: &str =
    "let f = fun (type a) -> let module M = struct type t = a list end in fun (x : a) -> x";

#[test]
fn a_locally_abstract_type_is_plainly_abstract() {
    let mut forge = Forge::new(NEW_TYPE);
    forge.declared("local.a").kind = Kind::Variant;
    forge.fails(Rule::NewType, 0, Fault::MalformedDeclaration);

    let mut forge = Forge::new(NEW_TYPE);
    forge.declared("local.a").attributes = vec![forge.name("immediate")];
    forge.fails(Rule::NewType, 0, Fault::MalformedDeclaration);

    let mut forge = Forge::new(NEW_TYPE);
    forge.declared("local.a").home = None;
    forge.fails(Rule::NewType, 0, Fault::MalformedDeclaration);

    let mut forge = Forge::new("let f = fun (type a) -> let module M = struct end in 1");
    forge.declared("local.a").parameters = vec![(builtin::ALPHA, Variance::BOTH)];
    forge.fails(Rule::NewType, 0, Fault::WrongArity);
}

#[test]
fn a_type_of_the_program_is_not_locally_abstract() {
    let mut forge = Forge::new(&format!("type t {NEW_TYPE}"));
    forge.term(Rule::NewType, 0).form = typecert_kernel::Form::NewType(forge.owned("t"));
    forge.fails(Rule::NewType, 0, Fault::MalformedModule);
}

#[test]
fn a_locally_abstract_type_becomes_a_monotype_from_outside() {
    let mut forge = Forge::new(NEW_TYPE);
    let bound = forge.ty(Head::Bound(0), &[]);
    forge.step(Rule::NewType, 0).types[0] = forge.ty(Head::FORALL, &[bound]);
    forge.fails(Rule::NewType, 0, Fault::Impredicative);

    let mut forge = Forge::new(NEW_TYPE);
    forge.step(Rule::NewType, 0).types[0] = forge.existing(forge.owned("local.a"));
    forge.fails(Rule::NewType, 0, Fault::OutOfScope);

    let mut forge = Forge::new(&format!("let y = 0 {NEW_TYPE}"));
    forge.step(Rule::NewType, 0).context = None;
    forge.fails(Rule::NewType, 0, Fault::WrongContext);
}

#[test]
fn a_term_with_modules_is_a_value_only_if_its_parts_are() {
    let terms = [
        "let module M = struct let r = { v = 0 } end in fun x -> x",
        "let module M = struct module N = struct let r = { v = 0 } end end in fun x -> x",
        "let module M : S = struct let r = { v = 0 } end in fun x -> x",
        "let module M = struct end in ({ v = 0 }, fun x -> x)",
        "((module struct let r = { v = 0 } end : S), fun x -> x)",
        "let module M = (val (let _ = { v = 0 } in packed) : S) in fun x -> x",
        "fun (type a) -> let module M = struct end in ({ v = 0 }, fun (x : a) -> x)",
    ];
    for term in terms {
        let mut forge = Forge::new(&format!(
            "type 'a t = {{ v : 'a }}
             module type S = sig end
             let packed = (module struct end : S)
             let f = {term}"
        ));
        forge.make_field_mutable();
        forge.fails_in_final(Rule::Define, Fault::ValueRestriction);
    }
}

#[test]
fn an_exception_that_carries_a_local_type_is_no_value() {
    let mut forge = Forge::new(
        "let f = fun (type a) -> let module M = struct type t = E of int end in fun (x : a) -> x",
    );
    forge.declared("local.local.M.t").kind = Kind::Exception;
    forge.entry("local.local.M.t").space = Space::Exception;
    typecert_kernel::check(forge.certificate()).unwrap();

    let local = forge.existing(forge.owned("local.a"));
    forge.declared("local.local.M.t").components[0].types = vec![local];
    forge.fails_in_final(Rule::Define, Fault::ValueRestriction);
}
