//! `Member`, `Path`, `Functor`, `Application` and `Ascribe`.

use super::{Forge, copy_of, empty_structure, written};
use typecert_kernel::{Expansiveness, Fault, Form, Head, Judgement, Role, Rule, Shape, builtin};

const MEMBER: &str = "module M = struct let x = 1 end let y = M.x";

#[test]
fn a_member_is_used_at_an_instance_of_its_scheme() {
    let mut forge = Forge::new(MEMBER);
    forge.step(Rule::Member, 0).types[0] = forge.string();
    forge.fails(Rule::Member, 0, Fault::NotAnInstance);

    let mut forge = Forge::new("module M = struct let id x = x end let y = M.id 1");
    let [int, string] = [builtin::INT, builtin::STRING].map(|id| forge.con(id, &[]));
    forge.step(Rule::Member, 0).types[0] = forge.ty(Head::ARROW, &[int, string]);
    forge.fails(Rule::Member, 0, Fault::NotAnInstance);
}

#[test]
fn a_member_is_used_at_a_monotype() {
    let mut forge = Forge::new("module M = struct let x = [] end let y = M.x");
    let bound = forge.ty(Head::Bound(0), &[]);
    let list = forge.con(builtin::LIST, &[bound]);
    forge.step(Rule::Member, 0).types[0] = forge.ty(Head::FORALL, &[list]);
    forge.fails(Rule::Member, 0, Fault::Impredicative);
}

#[test]
fn a_signature_hides_values_and_the_definitions_of_types() {
    let text = "module M : sig type t val x : t end = struct type t = int let x = 1 let y = 2 end
                let z = M.x";
    let mut forge = Forge::new(text);
    forge.step(Rule::Member, 0).types[0] = forge.con(builtin::INT, &[]);
    forge.fails(Rule::Member, 0, Fault::NotAnInstance);

    let mut forge = Forge::new(text);
    let hidden = forge.name("y");
    let Form::Member(_, name) = &mut forge.term(Rule::Member, 0).form else { panic!() };
    *name = hidden;
    forge.fails(Rule::Member, 0, Fault::NoSuchEntry);

    let mut forge = Forge::new(text);
    forge.point(Rule::Member, 0, forge.module("M.hidden"));
    forge.fails(Rule::Member, 0, Fault::Unbound);
}

#[test]
fn a_weak_variable_of_a_functor_is_not_set_by_each_application() {
    let mut forge = Forge::new(
        "module F (X : sig end) = struct let cell = ref [] end
         module A = F (struct end)
         module B = F (struct end)
         let () = A.cell := [1]
         let other = B.cell",
    );
    let string = forge.string();
    let list = forge.con(builtin::LIST, &[string]);
    let cell = forge.step(Rule::Member, 1).types[0];
    let reference = forge.program.types[cell.index()].head;
    forge.step(Rule::Member, 1).types[0] = forge.ty(reference, &[list]);
    forge.fails(Rule::Member, 1, Fault::NotAnInstance);
}

#[test]
fn a_weak_variable_from_outside_a_functor_is_no_type_of_its_body() {
    let mut forge = Forge::new("let cell = ref [||] module F () = struct type t end");
    let inner = forge.owned("F.result.t");
    forge.step(Rule::Array, 0).types[0] = forge.con(inner, &[]);
    forge.fails(Rule::Array, 0, Fault::OutOfScope);
}

#[test]
fn a_path_starts_from_a_module_that_its_context_binds() {
    let mut forge = Forge::new(MEMBER);
    forge.step(Rule::Member, 0).context = None;
    forge.fails(Rule::Member, 0, Fault::Unbound);

    let text = "module type S = sig end
                module F (X : S) = struct end
                module A = struct end
                module B = A
                module C = struct end";
    for root in ["S", "F.parameter", "F.result", "B", "C", ""] {
        let mut forge = Forge::new(text);
        forge.point(Rule::Path, 0, forge.module(root));
        forge.fails(Rule::Path, 0, Fault::Unbound);
    }
}

#[test]
fn a_path_goes_through_submodules() {
    for name in ["S", "Missing"] {
        let mut forge = Forge::new(
            "module A = struct module N = struct end module type S = sig end end module B = A.N",
        );
        let name = forge.name(name);
        let Form::Path(path) = &mut forge.term(Rule::Path, 0).form else { panic!() };
        path.names = vec![name];
        forge.fails(Rule::Path, 0, Fault::NoSuchEntry);
    }
}

const FUNCTORS: &str = "module F () = struct end module G () = struct end module A = struct end";

#[test]
fn a_functor_is_made_from_its_own_body() {
    let mut forge = Forge::new(FUNCTORS);
    forge.point(Rule::Functor, 0, forge.module("A"));
    forge.fails(Rule::Functor, 0, Fault::MalformedModule);

    let mut forge = Forge::new(FUNCTORS);
    forge.point(Rule::Functor, 0, forge.module("G"));
    forge.fails(Rule::Functor, 0, Fault::WrongContext);

    let mut forge = Forge::new(FUNCTORS);
    forge.step(Rule::Functor, 1).context = None;
    forge.fails(Rule::Functor, 1, Fault::WrongContext);

    let mut forge = Forge::new(FUNCTORS);
    forge.repeat(Rule::Functor, 0);
    forge.fails(Rule::Functor, 2, Fault::MadeTwice);
}

#[test]
fn the_result_of_a_functor_is_what_its_body_means() {
    let mut forge = Forge::new(FUNCTORS);
    let other = forge.add_part("F.result", Role::Hidden, empty_structure());
    forge.point(Rule::Struct, 0, other);
    forge.fails(Rule::Functor, 0, Fault::MisplacedModule);

    let mut forge = Forge::new("module A = struct end module F (X : sig end) = X");
    *forge.shape("F.result") = Shape::Strengthened(forge.module("A"));
    forge.fails(Rule::Functor, 0, Fault::NotAnImage);
}

const APPLIED: &str = "
    module F (X : sig type t val x : t end) = struct type u = X.t list end
    module G () = struct end
    module A = struct type t = int let x = 1 end
    module B = struct type t = int let x = 2 end
    module C = F (A)
    module D = F (B)";

#[test]
fn only_a_functor_is_applied_and_in_its_own_way() {
    let mut forge = Forge::new(APPLIED);
    forge.point(Rule::Path, 0, forge.module("A"));
    forge.fails(Rule::Application, 0, Fault::ModuleDiffers);

    let mut forge = Forge::new(APPLIED);
    forge.point(Rule::Path, 0, forge.module("G"));
    forge.fails(Rule::Application, 0, Fault::WrongTerm);

    let mut forge =
        Forge::new("module F (X : sig end) = struct end module G () = struct end module A = G ()");
    forge.point(Rule::Path, 0, forge.module("F"));
    forge.fails(Rule::Application, 0, Fault::WrongTerm);
}

#[test]
fn an_argument_matches_the_parameter() {
    let mut forge = Forge::new(APPLIED);
    forge.entry("F.parameter.x").meaning = written(forge.string());
    forge.fails(Rule::Application, 0, Fault::NotAnInstance);
}

#[test]
fn an_application_is_not_that_to_another_argument() {
    let mut forge = Forge::new(APPLIED);
    forge.point(Rule::Application, 0, forge.applied("F", "B"));
    forge.fails(Rule::Application, 0, Fault::NotAnImage);
}

#[test]
fn two_applications_of_a_generative_functor_share_no_type() {
    let text = "module G () = struct type t end module A = G () module B = G ()";
    let mut forge = Forge::new(text);
    forge.point(Rule::Application, 1, forge.module("A"));
    forge.fails(Rule::Application, 1, Fault::MadeTwice);

    let mut forge = Forge::new(text);
    *forge.shape("B") = Shape::Alias(forge.module("A"));
    forge.fails(Rule::Application, 1, Fault::NotAnImage);

    let mut forge = Forge::new(text);
    let first = forge.owned("A.t");
    forge.declared("B.t").manifest = Some(forge.con(first, &[]));
    forge.fails_in_declaration("B.t", Fault::NotAnImage);
}

#[test]
fn an_applicative_functor_generates_no_type() {
    let bodies = [
        "type t",
        "type t = A",
        "module N = struct type t end",
        "module type S = sig end",
        "module H (X : sig end) = struct type t end",
    ];
    let forged = |body: &str| {
        let mut forge = Forge::new(&format!(
            "module G () = struct {body} end module F () = struct module A = G () end"
        ));
        forge.make_applicative("F");
        forge
    };
    for body in bodies {
        forged(body).fails(Rule::Application, 0, Fault::NotApplicative);
    }
    let harmless = forged("type t = int let x = 1");
    typecert_kernel::check(harmless.certificate()).unwrap();
}

#[test]
fn an_application_is_never_a_value() {
    for text in [APPLIED, "module G () = struct end module A = G ()"] {
        let forge = Forge::new(text);
        let theorem = typecert_kernel::check(forge.certificate()).unwrap();
        let judgement = &theorem.judgements()[forge.id(Rule::Application, 0).index()];
        let Judgement::Module(typing) = judgement else { panic!("{judgement:?}") };
        assert_eq!(typing.expansiveness, Expansiveness::Expansive);
    }
}

#[test]
fn an_operand_makes_only_a_hidden_module() {
    let mut forge = Forge::new("module M : sig end = struct end module B = struct end");
    forge.point(Rule::Struct, 0, forge.module("B"));
    forge.fails(Rule::Ascribe, 0, Fault::MisplacedModule);
}

#[test]
fn an_ascription_makes_a_module_of_its_own() {
    let text = "module type S = sig end module A : S = struct end module B : S = struct end";
    let mut forge = Forge::new(text);
    forge.point(Rule::Ascribe, 1, forge.module("A"));
    forge.fails(Rule::Ascribe, 1, Fault::MadeTwice);

    let mut forge = Forge::new(text);
    forge.point(Rule::Ascribe, 0, forge.module("S"));
    forge.fails(Rule::Ascribe, 0, Fault::MisplacedModule);

    let mut forge = Forge::new(text);
    *forge.shape("B") = Shape::Alias(forge.module("A"));
    forge.fails(Rule::Ascribe, 1, Fault::ModuleDiffers);

    let mut forge =
        Forge::new("module type S = sig val x : int end module A : sig end = struct end");
    *forge.shape("A") = copy_of(forge.module("S"));
    forge.fails(Rule::Ascribe, 0, Fault::NoSuchEntry);
}

#[test]
fn operands_hold_in_the_context_of_their_step() {
    let cases = [
        (Rule::Application, "module F (X : sig end) = struct end module A = F (struct end)"),
        (Rule::Ascribe, "let x = 1 module A : sig end = struct end"),
        (
            Rule::Contents,
            "module type S = sig end let p = (module struct end : S) module A = (val p : S)",
        ),
    ];
    for (rule, text) in cases {
        let mut forge = Forge::new(text);
        forge.step(rule, 0).context = None;
        forge.fails(rule, 0, Fault::WrongContext);
    }
}
