//! What a certificate from a Java search says about its classes, beside their types.
//!
//! The search leaves notes in the attributes of each class's declaration, as words between colons.
//! The first is `class` or `interface`, the name, and the supertypes. Then comes one for each
//! component of the type: for a method, it is `method` or `bridged`, the type through which to call
//! it, its name, its result, and its parameters.

use typecert_certs::coercion::Comparisons;
use typecert_kernel::{Head, Program, TypeId};

/// The last code unit that an escape may not stand for. Java reads an escape as the character
/// itself, so one for ASCII could be syntax.
const LAST_FORBIDDEN_ESCAPE: u16 = 0xa0;

/// A Java class or interface. Every name in it is safe to write into a Java file.
pub struct Class<'a> {
    /// Its qualified name.
    pub name: &'a str,
    /// It is an interface, so an adapter can implement it.
    pub is_open: bool,
    /// Itself and its supertypes.
    pub ancestors: Vec<&'a str>,
    /// One for each component of its type. Those that are atoms have no method.
    pub methods: Vec<Option<Method<'a>>>,
}

/// A method of a class, with its types erased and written as in Java.
#[derive(Clone)]
pub struct Method<'a> {
    /// Generics have overridden it under another erasure, so it can be called but not implemented.
    pub is_bridged: bool,
    /// The type through which to call it.
    pub through: &'a str,
    /// Its name, which overloads share.
    pub name: &'a str,
    /// The type that it returns, or `void`.
    pub result: &'a str,
    /// The type of each parameter.
    pub parameters: Vec<&'a str>,
}

/// A method that a query wants, and the method of a hit that does its work.
pub struct Service<'a> {
    /// The query's method.
    pub wanted: Method<'a>,
    /// The hit's method.
    pub offered: Method<'a>,
    /// The comparison of their types.
    pub comparison: u32,
}

impl<'a> Method<'a> {
    fn from_note(words: &[&'a str]) -> Option<Method<'a>> {
        let &[kind, through, name, result, ref parameters @ ..] = words else { return None };
        let is_bridged = kind == "bridged";
        Some(Method { is_bridged, through, name, result, parameters: parameters.to_vec() })
    }

    /// As a person would write it, such as `int indexOf(String, int)`.
    pub fn signature(&self) -> String {
        let short = |ty: &'a str| ty.trim_start_matches("java.lang.");
        let parameters: Vec<&str> = self.parameters.iter().copied().map(short).collect();
        format!("{} {}({})", short(self.result), self.name, parameters.join(", "))
    }
}

impl<'a> Class<'a> {
    /// The class that a type stands for, if its declaration has well-formed notes. The kernel does
    /// not check those, so they may hold anything.
    pub fn of(program: &'a Program, ty: TypeId) -> Option<Class<'a>> {
        let Head::Con(id) = program.ty(ty).head else { return None };
        let declaration = &program.declarations[id.index()];
        let notes: Vec<Vec<&str>> = declaration
            .attributes
            .iter()
            .map(|note| program.names[note.index()].split(':').collect())
            .collect();
        let (header, members) = notes.split_first()?;
        let [kind @ ("interface" | "class"), name, ..] = header[..] else { return None };
        let components = program.ty(declaration.manifest?).args;
        if members.len() != components.len() || !notes.iter().flatten().all(|word| is_name(word)) {
            return None;
        }
        Some(Class {
            name,
            is_open: kind == "interface",
            ancestors: header[1..].to_vec(),
            methods: members.iter().map(|note| Method::from_note(note)).collect(),
        })
    }
}

/// Whether a name is safe to write into Java.
fn is_name(name: &str) -> bool {
    let pieces = name.trim_end_matches("[]").split('\\');
    let mut after_backslashes = pieces.clone().skip(1);
    !name.is_empty() && pieces.clone().all(is_plain) && after_backslashes.all(starts_with_escape)
}

fn is_plain(piece: &str) -> bool {
    piece.bytes().all(|byte| byte.is_ascii_alphanumeric() || b"._$".contains(&byte))
}

/// Whether what follows a backslash is `u` and four digits for a harmless character.
fn starts_with_escape(piece: &str) -> bool {
    let Some(digits) = piece.strip_prefix('u').and_then(|rest| rest.get(..4)) else { return false };
    u16::from_str_radix(digits, 16).is_ok_and(|unit| unit > LAST_FORBIDDEN_ESCAPE)
}

/// For a comparison of two classes, how each method of the right one is served by the left one.
pub fn services<'a>(
    program: &'a Program,
    comparisons: &mut Comparisons,
    index: u32,
) -> Option<Vec<Service<'a>>> {
    let comparison = &comparisons.all[index as usize];
    let hit = Class::of(program, comparison.left)?;
    let query = Class::of(program, comparison.right)?;
    let servers = comparisons.servers(index);
    let mut services = Vec::new();
    for ((method, server), &premise) in
        query.methods.into_iter().zip(servers).zip(&comparison.premises)
    {
        let Some(wanted) = method else { continue };
        let offered = hit.methods.get(server)?.clone()?;
        services.push(Service { wanted, offered, comparison: premise });
    }
    Some(services)
}

#[cfg(test)]
mod tests {
    use super::is_name;

    #[test]
    fn a_name_can_never_be_syntax() {
        for name in ["int", "java.util.Map$Entry", "byte[][]", r"caf\u00e9s"] {
            assert!(is_name(name), "{name}");
        }
        for name in ["", "a;b", "a[]b", "café", r"a\u003b", r"a\u00a0", r"a\u0e9", r"a\n", r"a\"] {
            assert!(!is_name(name), "{name}");
        }
    }
}
