//! A coercion as an OCaml file, with a function for each comparison that it rests on. Records become
//! objects, and sums polymorphic variants. A recursive type becomes a lazy one, since its values may
//! be infinite.

mod functions;
mod types;

use super::notation::{Namespace, in_functor, indented};
use super::standard::standard_names;
use rustc_hash::FxHashMap;
use std::collections::BTreeSet;
use typecert_certs::coercion::Comparisons;
use typecert_kernel::{Claim, Head, Name, Theorem, TypeId};
use typecert_syntax::Result;

const HEADER: &str = "(* A coercion, from a certificate that typecert's kernel has accepted. *)
[@@@warning \"-a\"]
";

/// The definition of the greatest type.
const TOP: &str = "type top = Top";
/// The definition of the least type.
const BOTTOM: &str = "type bot = |";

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
    /// The names of the claim's variables, by level.
    variables: &'a [Name],
    type_names: Namespace,
    value_names: Namespace,
    /// For the labels that OCaml cannot take as they are.
    label_names: Namespace,
    /// Those of `TOP` and `BOTTOM` that have been mentioned.
    extremes: BTreeSet<&'static str>,
    /// The method or tag for each label.
    labels: FxHashMap<Name, String>,
    opaque_types: FxHashMap<Head, String>,
    recursive_types: FxHashMap<TypeId, String>,
    undefined_types: Vec<TypeId>,
    functions: FxHashMap<Function, String>,
    undefined_functions: Vec<Function>,
    /// The declarations of the types and functions that the user must supply.
    given: Vec<String>,
    /// The name of each of those functions, by its type.
    given_functions: FxHashMap<String, String>,
}

/// A file whose function `coerce` converts the left type of the comparison `root` to its right type.
/// If that needs opaque types, the file is a functor over them.
pub(crate) fn file(theorem: &Theorem, root: u32) -> Result<String> {
    let all_names = theorem.certificate().program.names.iter().map(String::as_str);
    let mut writer = Writer {
        comparisons: Comparisons::new(theorem),
        variables: variables_of(theorem, root),
        type_names: Namespace::new(standard_names().chain(["top", "bot"])),
        value_names: Namespace::new(["float_of_int"]),
        label_names: Namespace::new(all_names),
        extremes: BTreeSet::new(),
        labels: FxHashMap::default(),
        opaque_types: FxHashMap::default(),
        recursive_types: FxHashMap::default(),
        undefined_types: Vec::new(),
        functions: FxHashMap::default(),
        undefined_functions: Vec::new(),
        given: Vec::new(),
        given_functions: FxHashMap::default(),
    };
    let main = writer.function(root, Direction::Forward);
    // The functions mention types, so they are defined first.
    let functions = together("let rec", &writer.define_functions()?);
    let types = together("type", &writer.define_types()?);

    let mut body = String::new();
    if !writer.given.is_empty() {
        body += "open Given\n\n";
    }
    if !types.is_empty() {
        body += &format!("{types}\n");
    }
    // The functions are local, so that they hide nothing where the file is opened.
    body += &format!("let coerce =\n{}  in\n  {main}\n", indented(&functions));

    let mut text = format!("{HEADER}\n");
    for definition in &writer.extremes {
        text += &format!("{definition}\n\n");
    }
    Ok(text + &in_functor(&writer.given, &body))
}

/// The names of the variables of the claim about a comparison.
fn variables_of(theorem: &Theorem, root: u32) -> &[Name] {
    for claim in &theorem.certificate().claims {
        if let Claim::Compared { comparison, names } = claim
            && *comparison == root
        {
            return names;
        }
    }
    &[]
}

/// Definitions that may refer to one another.
fn together(keyword: &str, definitions: &[String]) -> String {
    if definitions.is_empty() {
        return String::new();
    }
    format!("{keyword} {}\n", definitions.join("\nand "))
}

/// The only constructor of a recursive type.
fn constructor(ty: &str) -> String {
    format!("Fold_{ty}")
}
