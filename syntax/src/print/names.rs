//! How names print.

use super::cycles::is_anonymous;
use super::modules::{View, each_path, first_word};
use crate::Tables;
use crate::lexer::is_keyword;
use crate::tables::is_inline;
use rustc_hash::{FxHashMap, FxHashSet};
use std::borrow::Cow;
use std::cell::{Cell, OnceCell, RefCell};
use std::fmt::Write;
use typecert_kernel::{AssumptionId, DeclId, Export, Kind, Literal, Name, Program, builtin};

/// Other names that OCaml has for its own types, for when a program has taken theirs.
pub(super) const ALIASES: [&str; builtin::COUNT as usize] = [
    "Int",
    "Int32",
    "Int64",
    "Nativeint",
    "Float",
    "Char",
    "String",
    "Printexc",
    "Bool",
    "Unit",
    "List",
    "Option",
    "Array",
    "Lazy",
];

/// The names of one program.
pub struct Names<'a> {
    pub program: &'a Program,
    declarations: Vec<String>,
    lattice: [&'static str; 2],
    /// The names of types and modules that hide those of `Stdlib`.
    pub(super) taken: FxHashSet<&'a str>,
    pub(super) view: RefCell<View>,
    pub(super) spent: Cell<usize>,
    has_projections: OnceCell<bool>,
    /// Where recursive types are unfolded for printing, if the program has any.
    pub(super) scratch: Option<RefCell<Tables>>,
}

pub(super) fn is_word(text: &str) -> bool {
    text.starts_with(|c: char| c.is_ascii_alphabetic() || c == '_')
        && text.bytes().all(|byte| byte.is_ascii_alphanumeric() || b"_'".contains(&byte))
}

/// A string literal, in ASCII.
pub fn quoted(bytes: &[u8]) -> String {
    let mut text = String::from("\"");
    bytes.iter().for_each(|&byte| escape(byte, b'"', &mut text));
    text + "\""
}

/// A literal whose text needs no table of names.
pub fn literal(literal: &Literal) -> String {
    match literal {
        Literal::Int(n) => n.to_string(),
        Literal::Int32(n) => format!("{n}l"),
        Literal::Int64(n) => format!("{n}L"),
        Literal::Nativeint(n) => format!("{n}n"),
        Literal::Float(_) => "<float>".into(),
        Literal::Char(byte) => {
            let mut text = String::from("'");
            escape(*byte, b'\'', &mut text);
            text + "'"
        }
        Literal::String(bytes) => quoted(bytes),
    }
}

pub(super) fn escape(byte: u8, quote: u8, text: &mut String) {
    match byte {
        b'\n' => text.push_str("\\n"),
        b'\t' => text.push_str("\\t"),
        _ if byte == quote || byte == b'\\' => text.extend(['\\', byte.into()]),
        b' '..=b'~' => text.push(byte.into()),
        _ => _ = write!(text, "\\{byte:03}"),
    }
}

/// The modules of a dotted name, each with its dot, and the rest. One may be numbered, or be applied.
pub(super) fn split_modules(name: &str) -> (&str, &str) {
    let (mut end, mut depth, mut last) = (0, 0_usize, b'.');
    for (n, byte) in name.bytes().enumerate().take(name.len().saturating_sub(1)) {
        match (std::mem::replace(&mut last, byte), byte) {
            (b'.' | b'(', b'A'..=b'Z') => {}
            (b'.' | b'(', _) => break,
            (_, b'.') => end = if depth == 0 { n + 1 } else { end },
            (_, b'(') => depth += 1,
            (_, b')') if depth > 0 => depth -= 1,
            (before, _)
                if before != b')' && (byte.is_ascii_alphanumeric() || b"_'#%".contains(&byte)) => {}
            _ => break,
        }
    }
    name.split_at(end)
}

fn is_operator(name: &str) -> bool {
    let symbols = |text: &str| {
        !text.is_empty() && text.bytes().all(|byte| b"!$%&*+-./:<=>?@^|~#".contains(&byte))
    };
    let indexer = name.trim_end_matches("<-");
    let brackets = ["()", "[]", "{}", "(;..)", "[;..]", "{;..}"]
        .iter()
        .find_map(|brackets| indexer.strip_suffix(brackets));
    matches!(name, "mod" | "land" | "lor" | "lxor" | "lsl" | "lsr" | "asr" | "or")
        || symbols(
            name.strip_prefix("let").or(name.strip_prefix("and")).or(brackets).unwrap_or(name),
        )
}

/// A value's, a field's or a constructor's name, as it is written where it is declared.
pub fn value_name(name: &str) -> Cow<'_, str> {
    let (modules, last) = split_modules(name);
    match last {
        _ if name.starts_with('"')
            && let Some(text) = crate::format_strings::spelt_by(name) =>
        {
            format!("(format {})", quoted(&text)).into()
        }
        "[]" | "()" | "true" | "false" => name.into(),
        "::" => format!("{modules}(::)").into(),
        _ if is_operator(last) => format!("{modules}( {last} )").into(),
        _ if is_word(last) && !is_keyword(last) => name.into(),
        _ => quoted(name.as_bytes()).into(),
    }
}

/// `'a` to `'z`, then `'a1` and so on.
pub fn variable_name(n: usize) -> String {
    let letter = char::from(b'a' + (n % 26) as u8);
    if n < 26 { format!("'{letter}") } else { format!("'{letter}{}", n / 26) }
}

pub(super) fn without_stdlib(path: &str, taken: &FxHashSet<&str>) -> String {
    each_path(path, |path| {
        path.strip_prefix("Stdlib.")
            .filter(|short| !taken.contains(first_word(short)))
            .unwrap_or(path)
            .into()
    })
}

impl<'a> Names<'a> {
    pub fn new(program: &'a Program) -> Names<'a> {
        let text = |id: usize| program.names[program.declarations[id].name.index()].as_str();
        let all = 0..program.declarations.len();
        let outside_stdlib = all
            .clone()
            .skip(builtin::COUNT as usize)
            .filter(|&id| !is_inline(program, DeclId(id as u32)))
            .map(text)
            .filter(|name| !name.starts_with("Stdlib."));
        let modules = program.exports.iter().filter_map(|export| {
            if let Export::Module { name, is_type: false, .. } = export {
                Some(program.names[name.index()].as_str())
            } else {
                None
            }
        });
        let taken: FxHashSet<&str> = outside_stdlib.chain(modules).map(first_word).collect();
        let mut uses: FxHashMap<String, usize> = FxHashMap::default();
        let mut declarations = vec![String::new(); all.len()];
        // The program's own types keep their plain names.
        let is_own =
            |&id: &usize| id >= builtin::COUNT as usize && !program.declarations[id].assumed;
        for id in all.clone().filter(is_own).chain(all.filter(|id| !is_own(id))) {
            let name = match ALIASES.get(id) {
                Some(alias) if taken.contains(text(id)) && !program.system.is_pure() => {
                    format!("Stdlib.{alias}.t")
                }
                _ if is_own(&id) => text(id).into(),
                _ => without_stdlib(text(id), &taken),
            };
            let last = split_modules(&name).1;
            let plain = is_word(last) && !is_keyword(last)
                || program.declarations[id].kind == Kind::Exception && value_name(&name) == name;
            let name = if plain { name } else { quoted(name.as_bytes()) };
            let count = uses.entry(name.clone()).and_modify(|count| *count += 1).or_insert(1);
            declarations[id] = if *count == 1 { name } else { format!("{name}/{count}") };
        }
        let lattice = [("top", "⊤"), ("bot", "⊥")]
            .map(|(word, symbol)| if taken.contains(word) { symbol } else { word });
        let is_recursive =
            program.declarations.iter().any(|declaration| is_anonymous(program, declaration));
        let scratch = is_recursive
            .then(|| Tables::of(Program { terms: Vec::new(), ..program.clone() }).into());
        Names {
            program,
            declarations,
            lattice,
            taken,
            view: RefCell::default(),
            spent: Cell::new(0),
            has_projections: OnceCell::new(),
            scratch,
        }
    }

    pub fn text(&self, name: Name) -> &'a str {
        &self.program.names[name.index()]
    }

    pub fn value(&self, name: Name) -> Cow<'a, str> {
        value_name(self.text(name))
    }

    pub fn declaration(&self, id: DeclId) -> &str {
        &self.declarations[id.index()]
    }

    /// An assumed value's name in full.
    pub fn assumption(&self, id: AssumptionId) -> Cow<'a, str> {
        self.value(self.program.assumptions[id.index()].name)
    }

    /// Whether `fst` or `snd` may mean something of the program's own.
    pub fn has_projections(&self) -> bool {
        let is_projection = |name: &String| name == "fst" || name == "snd";
        *self.has_projections.get_or_init(|| self.program.names.iter().any(is_projection))
    }

    /// What `top` and `bot` are called: by their symbols, if the program has types of those names.
    pub fn lattice(&self) -> [&'static str; 2] {
        self.lattice
    }
}
