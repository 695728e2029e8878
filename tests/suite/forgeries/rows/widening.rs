//! Coercions.

use super::Forge;
use typecert_kernel::{Fault, Form, Rule};

const TYPES: &str = "
    type +'a source  type -'a sink  type 'a cell  type 'a phantom = Phantom
    type count = private int  type index = private count  type hidden = private [< `A | `B ]
    type +'a holder = private [> `A of 'a ]
    type small = [ `A of small ]  type large = [ `A of large | `B ]";

fn coercion(below: &str, above: &str) -> Forge {
    let mut forge = Forge::new(&format!("{TYPES} let x = ((assert false :> int); ())"));
    forge.step(Rule::Assert, 0).types[0] = forge.written(below);
    forge.term(Rule::Widen, 0).form = Form::Coerce(forge.written(above));
    forge
}

#[test]
fn a_coercion_goes_up_and_not_down() {
    for (below, above) in [
        ("[ A ]", "[ A B ]"),
        ("[ A [ A ] ]", "[ A [ A B ] ]"),
        ("[< int A! B! ]", "[ A B ]"),
        ("[ A ]", "[> int A ]"),
        ("hidden", "[ A B ]"),
        ("small", "large"),
        ("{ m int n int }", "{ m int }"),
        ("{> int m int }", "{ m int }"),
        ("{ m [ A ] }", "{ m [ A B ] }"),
        ("{ m forall -> #0 count }", "{ m forall -> #0 int }"),
        ("count", "int"),
        ("index", "int"),
        ("index", "count"),
        ("* count int", "* int int"),
        ("-> int count", "-> count int"),
        ("source count", "source int"),
        ("holder count", "holder int"),
        ("sink int", "sink count"),
    ] {
        coercion(below, above).accepted();
        coercion(above, below).fails(Rule::Widen, 0, Fault::NotASubtype);
    }
    coercion("phantom int", "phantom bool").accepted();
}

#[test]
fn nothing_else_is_a_coercion() {
    for (below, above) in [
        ("int", "bool"),
        ("cell count", "cell int"),
        ("array count", "array int"),
        ("* int int", "unit"),
        ("[> int A ]", "[ A B ]"),
        ("[ A ]", "[< int A! B! ]"),
        ("[ A int ]", "[ A B ]"),
        ("[ A ]", "[ A int B ]"),
        ("[ A int ]", "[ A bool B ]"),
        ("[ ]", "{ }"),
        ("{ }", "[ A ]"),
        ("{ m int }", "{> int m int }"),
        ("[< [ C ] A! ]", "[ A ]"),
        ("{ m forall forall -> #0 #1 }", "{ m forall forall -> #0 #0 }"),
    ] {
        coercion(below, above).fails(Rule::Widen, 0, Fault::NotASubtype);
    }
}

#[test]
fn a_cycle_of_private_abbreviations_leads_nowhere() {
    let mut forge = Forge::new(
        "type (_, _) eq = Refl : ('a, 'a) eq
         module F (M : sig type t type p = private t end) = struct
           let f (Refl : (M.t, M.p) eq) (x : M.p) = ((x :> M.t); ())
         end",
    );
    forge.term(Rule::Widen, 0).form = Form::Coerce(forge.written("string"));
    forge.fails(Rule::Widen, 0, Fault::NotASubtype);
}

#[test]
fn a_coercion_is_no_value_unless_its_expression_is() {
    let mut forge = Forge::new("type 'a box = { item : 'a } let x = ({ item = [] } :> _ box)");
    forge.make_field_mutable();
    forge.fails(Rule::Define, 0, Fault::ValueRestriction);
}
