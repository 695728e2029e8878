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
