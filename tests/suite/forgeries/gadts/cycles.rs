//! Types that lead back to themselves with no guard, and so say nothing of their values.

use super::Forge;
use typecert_kernel::{Fault, Rule};

#[test]
fn a_coercion_does_not_go_round_an_unguarded_cycle() {
    let mut forge = Forge::with_rectypes(
        "type +'a box = Box of 'a  type t = private t box
        let widen (x : t) = (x : t :> ('a box as 'a))",
    );
    // If `'a box` were `'a`, then `t` could be any type, and all would have this one above them.
    forge.make_abstract("box");
    forge.fails(Rule::Widen, 0, Fault::NotASubtype);
}

#[test]
fn a_private_abbreviation_of_itself_may_be_a_float() {
    let mut forge = Forge::new("type 'a t = private 'a list  type any = Any : 'a t -> any");
    let mark = forge.name("unboxed");
    forge.type_called("any").attributes.push(mark);
    forge.accepted();
    forge.type_called("t").manifest = Some(forge.written("t '0"));
    forge.fails_in_type("any", Fault::MayBeFloat);
}

#[test]
fn an_unboxed_type_that_holds_only_itself_is_no_float() {
    let mut forge = Forge::new("type 'a t = T of 'a t  type any = Any : 'a t -> any");
    let mark = forge.name("unboxed");
    for name in ["t", "any"] {
        forge.type_called(name).attributes.push(mark);
    }
    forge.accepted();
}
