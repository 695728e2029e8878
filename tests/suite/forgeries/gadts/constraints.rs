//! Constrained types: who repeats the constraints, and what an equality of two such types shows.

use super::{EQ, Forge};
use typecert_kernel::{Fault, Rule};

const BOX: &str = "type 'a box = Box of 'a";

#[test]
fn a_copy_repeats_the_constraints() {
    let honest = Forge::new(
        "module F (X : sig end) = struct type 'a t = T constraint 'a = 'b list end
        module M = F (struct end)  let x : int list M.t = M.T",
    );
    for (constraints, fault) in
        [(&[][..], Fault::DeclarationDiffers), (&["option '0"], Fault::TypeMismatch)]
    {
        let mut forge = honest.clone();
        let constraints = constraints.iter().map(|written| forge.written(written)).collect();
        forge.type_called("M.t").constraints = constraints;
        forge.fails_in_type("M.t", fault);
    }
}

#[test]
fn a_reexport_repeats_the_constraints() {
    let honest = Forge::new(
        "type 'a t = T constraint 'a = 'b list  type 'a u = 'a t = T constraint 'a = 'b list",
    );
    for constraints in [&[][..], &["option '0"]] {
        let mut forge = honest.clone();
        let constraints = constraints.iter().map(|written| forge.written(written)).collect();
        forge.type_called("u").constraints = constraints;
        forge.fails_in_type("u", Fault::ReexportDiffers);
    }
}

#[test]
fn a_parameter_is_injective_only_if_the_constraints_determine_it() {
    let honest = Forge::new(&format!(
        "{EQ} {BOX} type 'a t = T constraint 'a = 'b box
        let cast (type a b) (proof : (a box t, b box t) eq) (x : a) : b =
          match proof with Refl -> x"
    ));
    for (constraint, is_determined) in
        [("[> '0 A ]", true), ("[ A '0 ]", true), ("[< int A? '0 ]", false), ("t '0", false)]
    {
        let mut forge = honest.clone();
        forge.type_called("t").constraints = vec![forge.written(constraint)];
        if is_determined {
            forge.accepted();
        } else {
            forge.fails(Rule::Cast, 0, Fault::TypeMismatch);
        }
    }
    let mut forge = honest;
    forge.make_abstract("box");
    forge.fails(Rule::Cast, 0, Fault::TypeMismatch);
}

#[test]
fn an_index_shows_nothing_of_a_parameter_that_is_not_determined() {
    let types = format!("{BOX} type 'a t = T : int box t constraint 'a = 'b box");
    for (function, rule, fault) in [
        (
            "(type a) (w : a box t) (x : a) : int = match w with T -> x",
            Rule::Cast,
            Fault::TypeMismatch,
        ),
        (": bool box t -> int = function _ -> .", Rule::Function, Fault::NotRefuted),
    ] {
        let mut forge = Forge::new(&format!("{types} let f {function}"));
        forge.make_abstract("box");
        forge.fails(rule, 0, fault);
    }
}

#[test]
fn nor_does_it_determine_a_hidden_type() {
    let types = format!("{BOX} type 'a t = T : 'c -> 'c list box t constraint 'a = 'b box");
    let mut forge = Forge::new(&format!("{types} let T x = T 1"));
    forge.make_abstract("box");
    forge.fails(Rule::PatKnown, 0, Fault::Undetermined);

    let mut forge = Forge::new(&types);
    let mark = forge.name("unboxed");
    forge.type_called("t").attributes.push(mark);
    forge.accepted();
    forge.make_abstract("box");
    forge.fails_in_type("t", Fault::MayBeFloat);
}
