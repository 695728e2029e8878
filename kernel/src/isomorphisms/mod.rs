//! Isomorphisms of types. The kernel knows no axiom of any theory of them: it is given a function
//! each way, the *witnesses*, and checks that they are well typed and inverse.

mod claim;
mod expansion;
mod machine;
mod rules;
