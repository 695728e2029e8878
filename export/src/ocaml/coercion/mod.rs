//! A coercion as an OCaml file, with a function for each comparison that it rests on. Records become
//! objects, and sums polymorphic variants. A recursive type becomes a lazy one, since its values may
//! be infinite.

mod functions;
mod types;

use super::notation::RESERVED;
use crate::identifiers::Identifiers;
use rustc_hash::FxHashMap;
use typecert_certs::coercion::Comparisons;
use typecert_kernel::{Head, Name, Theorem, TypeId};
use typecert_syntax::Result;

const HEADER: &str = "(* A coercion, from a certificate that typecert's kernel has accepted. *)
[@@@warning \"-a\"]

type top = Top
type bot = |
";

/// Which way a function converts. Only the two types of an equality convert backward.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Direction {
    /// From a comparison's left type to its right type.
    Forward,
    Backward,
}

/// A function of the file.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Function {
    comparison: u32,
    direction: Direction,
}

/// Names each function and type when it is first mentioned, and defines it later.
struct Writer<'a> {
    comparisons: Comparisons<'a>,
    identifiers: Identifiers,
    /// The method or tag for each label.
    labels: FxHashMap<Name, String>,
    opaque_types: FxHashMap<Head, String>,
    recursive_types: FxHashMap<TypeId, String>,
    undefined_types: Vec<TypeId>,
    functions: FxHashMap<Function, String>,
    undefined_functions: Vec<Function>,
    /// The declarations of the types and functions that the user must supply.
    given: Vec<String>,
}

/// A file whose function `coerce` converts the left type of the comparison `root` to its right type.
/// If that needs opaque types, the file is a functor over them.
pub(crate) fn file(theorem: &Theorem, root: u32) -> Result<String> {
    let mut writer = Writer {
        comparisons: Comparisons::new(theorem),
        identifiers: Identifiers::new(&format!("{RESERVED} top bot coerce")),
        labels: FxHashMap::default(),
        opaque_types: FxHashMap::default(),
        recursive_types: FxHashMap::default(),
        undefined_types: Vec::new(),
        functions: FxHashMap::default(),
        undefined_functions: Vec::new(),
        given: Vec::new(),
    };
    let main = writer.function(root, Direction::Forward);
    // The functions mention types, so they are defined first.
    let functions = together("let rec", &writer.define_functions()?);
    let types = together("type", &writer.define_types()?);
    let body = format!("{types}{functions}\nlet coerce = {main}\n");
    if writer.given.is_empty() {
        return Ok(format!("{HEADER}{body}"));
    }
    let given = writer.given.join("\n  ");
    Ok(format!(
        "{HEADER}
module Make (Given : sig
  {given}
end) = struct
open Given
{body}end
"
    ))
}

/// Definitions that may refer to one another.
fn together(keyword: &str, definitions: &[String]) -> String {
    if definitions.is_empty() {
        return String::new();
    }
    format!("\n{keyword} {}\n", definitions.join("\nand "))
}

/// The only constructor of a recursive type.
fn constructor(ty: &str) -> String {
    format!("Fold_{ty}")
}
