//! The rules that only the system `ocaml` has. It alone has effects, so here it matters which
//! expressions are values: see `require_generalisable`. None is, unless its rule says so.

mod effects;
mod everyday;
mod exceptions;
mod labels;
mod schemes;
