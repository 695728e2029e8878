//! What a certificate from a Java search says about its classes, beside their types.

use typecert_certs::coercion::Comparisons;
use typecert_kernel::{Head, Program, TypeId};

pub struct Class<'a> {
    pub name: &'a str,
    pub is_open: bool,
    /// Itself and its supertypes.
    pub ancestors: Vec<&'a str>,
    /// One for each component of its type. Those that are atoms have no method.
    pub methods: Vec<Option<Method<'a>>>,
}

#[derive(Clone)]
pub struct Method<'a> {
    /// Generics have overridden it under another erasure, so it can be called but not implemented.
    pub is_bridged: bool,
    /// The type through which to call it.
    pub through: &'a str,
    pub name: &'a str,
    pub result: &'a str,
    pub parameters: Vec<&'a str>,
}

impl Method<'_> {
    pub fn signature(&self) -> String {
        let short = |name: &str| name.trim_start_matches("java.lang.").to_owned();
        format!(
            "{} {}({})",
            short(self.result),
            self.name,
            self.parameters.iter().map(|name| short(name)).collect::<Vec<_>>().join(", ")
        )
    }
}

/// Whether a name is safe to write into Java. An escape may not stand for ASCII, which could be syntax.
fn is_name(name: &str) -> bool {
    let mut pieces = name.trim_end_matches("[]").split('\\');
    let is_plain = |piece: &str| {
        piece.bytes().all(|byte| byte.is_ascii_alphanumeric() || b"._$".contains(&byte))
    };
    let is_escape = |piece: &str| {
        piece.starts_with('u')
            && piece
                .get(1..5)
                .and_then(|digits| u16::from_str_radix(digits, 16).ok())
                .is_some_and(|unit| unit > 0xa0)
    };
    !name.is_empty()
        && pieces.clone().all(is_plain)
        && pieces.nth(1).into_iter().chain(pieces).all(is_escape)
}

impl<'a> Class<'a> {
    pub fn of(program: &'a Program, ty: TypeId) -> Option<Class<'a>> {
        let Head::Con(id) = program.types[ty.index()].head else { return None };
        let declaration = &program.declarations[id.index()];
        let notes: Vec<Vec<&str>> = declaration
            .attributes
            .iter()
            .map(|note| program.names[note.index()].split(':').collect())
            .collect();
        let (&[kind @ ("interface" | "class"), name, ..], members) =
            (&notes.first()?[..], &notes[1..])
        else {
            return None;
        };
        let method = |note: &Vec<&'a str>| match note[..] {
            [kind, through, name, result, ref parameters @ ..] => Some(Method {
                is_bridged: kind == "bridged",
                through,
                name,
                result,
                parameters: parameters.to_vec(),
            }),
            _ => None,
        };
        let fits = members.len() == program.types[declaration.manifest?.index()].args.len()
            && notes.iter().flatten().all(|word| is_name(word));
        fits.then(|| Class {
            name,
            is_open: kind == "interface",
            ancestors: notes[0][1..].to_vec(),
            methods: members.iter().map(method).collect(),
        })
    }
}

/// For two classes that are related: each method wanted, the one that serves it, and their comparison.
pub fn services<'a>(
    program: &'a Program,
    comparisons: &mut Comparisons,
    index: u32,
) -> Option<Vec<(Method<'a>, Method<'a>, u32)>> {
    let comparison = &comparisons.all[index as usize];
    let (offered, wanted) =
        (Class::of(program, comparison.left)?, Class::of(program, comparison.right)?);
    let pairs =
        wanted.methods.into_iter().zip(comparisons.servers(index)).zip(&comparison.premises);
    pairs
        .filter_map(|((wanted, server), &premise)| {
            wanted.map(|wanted| Some((wanted, offered.methods.get(server)?.clone()?, premise)))
        })
        .collect()
}
