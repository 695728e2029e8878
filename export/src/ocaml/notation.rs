//! What every writer of OCaml needs of its syntax.

use typecert_syntax::print::variable_name;

/// OCaml's keywords and built-in types, between spaces.
pub(super) const RESERVED: &str = "and as assert asr begin class constraint do done downto else end exception external \
false for fun function functor if in include inherit initializer land lazy let lor lsl lsr lxor match method mod \
module mutable new nonrec object of open or private rec sig struct then to true try type val virtual when while with \
int int32 int64 nativeint float char string exn bool unit list option array";

/// A type constructor with its arguments, such as `('a, int) table`.
pub(super) fn applied(name: &str, args: &[String]) -> String {
    if args.is_empty() { name.into() } else { format!("({}) {name}", args.join(", ")) }
}

/// The declaration of an abstract type, such as `type ('a, 'b) table`.
pub(super) fn abstract_type(name: &str, arity: usize) -> String {
    let parameters: Vec<String> = (0..arity).map(variable_name).collect();
    format!("type {}", applied(name, &parameters))
}
