//! Constrained types: who repeats the constraints, and what an equality of two such types shows.

use super::Forge;
use typecert_kernel::Fault;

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
