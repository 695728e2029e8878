//! OCaml's values and types as an index keeps them.
//!
//! Values are grouped by their type with abbreviations expanded, and those shapes by the constructors
//! that they have. Instantiation only adds constructors, so a query looks at the subsets of its own.

use crate::{Index, Summary};
use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};
use std::collections::{BTreeMap, BTreeSet};
use typecert_kernel::{DeclId, Declaration, Head, Label, Type, TypeId, Variance, builtin};
use typecert_syntax::lower::Catalogue;
use typecert_syntax::{Result, Tables, deeper, next_id};

/// Sharing can make a type far too large to write out.
const MAX_TOKENS: usize = 10_000;

/// A type is its tokens, each after those of its arguments.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub(super) enum Token {
    Variable(u32),
    Arrow,
    Labelled(String),
    Optional(String),
    Tuple(u32),
    Named(String, u32),
}

#[derive(Serialize, Deserialize)]
pub(super) struct Value {
    pub names: Vec<String>,
    pub ty: Vec<Token>,
    pub documentation: String,
    pub is_schematic: bool,
    pub file: String,
}

#[derive(Serialize, Deserialize)]
pub(super) struct Definition {
    pub arity: u32,
    pub expansion: Option<Vec<Token>>,
}

/// An expanded type, and the number under which its values are kept.
pub(super) type Shape = (Vec<Token>, u32);

/// How many of a shape's values are kept under one key, so that a query reads only the best.
const PAGE: usize = 32;

impl Value {
    /// Smaller is better: a name that a program can use, and then a short one.
    pub fn rank(&self) -> (bool, usize, usize, &str) {
        let name = self.names.first().map_or("", String::as_str);
        (self.is_schematic, name.matches('.').count(), name.len(), name)
    }
}

/// The key of the shapes with just these constructors.
pub(super) fn group<'a>(constructors: impl IntoIterator<Item = &'a str>) -> String {
    constructors.into_iter().fold("group".into(), |key, name| key + " " + name)
}

#[derive(Default)]
pub(crate) struct Builder {
    shapes: BTreeMap<Vec<Token>, (String, Vec<Value>)>,
    definitions: BTreeMap<String, Definition>,
    paths: BTreeMap<String, String>,
}

struct Writer<'a> {
    tables: &'a Tables,
    names: &'a [String],
    variables: Vec<u32>,
    tokens: Vec<Token>,
}

impl Writer<'_> {
    /// Variables are numbered as they occur, after any that `variables` starts with.
    fn write(&mut self, ty: TypeId) -> Option<()> {
        let Type { head, args } = self.tables.node(ty);
        deeper(|| args.iter().try_for_each(|&arg| self.write(arg)))?;
        self.tokens.push(match *head {
            Head::Var(level) => {
                self.variables.extend((!self.variables.contains(&level)).then_some(level));
                Token::Variable(next_id(
                    &self.variables[..self.variables.iter().position(|&own| own == level)?],
                ))
            }
            Head::Arrow(Label::Plain) => Token::Arrow,
            Head::Arrow(Label::Labelled(name)) => Token::Labelled(self.tables.text(name).into()),
            Head::Arrow(Label::Optional(name)) => Token::Optional(self.tables.text(name).into()),
            Head::Product | Head::Con(builtin::UNIT) => Token::Tuple(next_id(args)),
            Head::Con(id) => Token::Named(self.names[id.index()].clone(), next_id(args)),
            _ => return None,
        });
        (self.tokens.len() <= MAX_TOKENS).then_some(())
    }
}

/// The constructors of a type, less those of the optional arguments that a call may leave out.
fn constructors(tables: &Tables, mut ty: TypeId) -> BTreeSet<DeclId> {
    let mut parts = Vec::new();
    while let Type { head: Head::Arrow(label), args } = tables.node(ty) {
        parts.extend((!matches!(label, Label::Optional(_))).then_some(args[0]));
        ty = args[1];
    }
    let all = parts.into_iter().chain([ty]).flat_map(|part| tables.parts(part));
    // An optional argument deeper in the type is matched as an `option`, which the query then has too.
    all.filter_map(|part| if let Head::Con(id) = tables.node(part).head { Some(id) } else { None })
        .collect()
}

impl Builder {
    pub fn add(
        &mut self,
        Catalogue { mut tables, values, types, skipped }: Catalogue,
        summary: &mut Summary,
    ) {
        let mut uses: FxHashMap<&str, usize> = FxHashMap::default();
        let name = |declaration: &Declaration| match (
            tables.text(declaration.name),
            *uses.entry(tables.text(declaration.name)).and_modify(|count| *count += 1).or_insert(1),
        ) {
            (name, 1) => name.to_owned(),
            (name, count) => format!("{name}_{count}"),
        };
        let names: Vec<String> = tables.program.declarations.iter().map(name).collect();
        let tokens = |tables: &Tables, ty: TypeId, parameters: u32| {
            let mut writer = Writer {
                tables,
                names: &names,
                variables: (0..parameters).collect(),
                tokens: Vec::new(),
            };
            writer.write(ty).map(|()| writer.tokens)
        };
        for (name, declaration) in
            names.iter().zip(&tables.program.declarations).skip(builtin::COUNT as usize)
        {
            let arity = next_id(&declaration.parameters);
            self.definitions.entry(name.clone()).or_insert_with(|| Definition {
                arity,
                expansion: declaration.expansion().and_then(|body| tokens(&tables, body, arity)),
            });
        }
        types.into_iter().for_each(|(path, id)| {
            _ = self.paths.entry(path).or_insert_with(|| names[id.index()].clone())
        });
        let mut skip = |reason: String| {
            *summary
                .skipped
                .entry(reason.trim_start_matches("not supported: ").into())
                .or_default() += 1
        };
        skipped.into_iter().for_each(&mut skip);
        for listed in values {
            let expanded = tables.expanded(listed.ty);
            let Some((ty, shape)) = tokens(&tables, listed.ty, 0).zip(tokens(&tables, expanded, 0))
            else {
                skip("types that are quantified or too large".into());
                continue;
            };
            let key = || {
                group(
                    constructors(&tables, expanded)
                        .into_iter()
                        .map(|id| names[id.index()].as_str())
                        .collect::<BTreeSet<_>>(),
                )
            };
            let value = Value {
                names: listed.names,
                ty,
                documentation: listed.documentation,
                is_schematic: listed.is_schematic,
                file: listed.file,
            };
            self.shapes.entry(shape).or_insert_with(|| (key(), Vec::new())).1.push(value);
            summary.values += 1;
        }
    }

    pub fn finish(self, index: &mut Index) {
        let mut groups: BTreeMap<String, Vec<Shape>> = BTreeMap::new();
        for (number, (shape, (key, mut values))) in (0..).zip(self.shapes) {
            values.sort_by(|one, other| one.rank().cmp(&other.rank()));
            values.dedup_by(|one, other| one.names == other.names);
            values
                .chunks(PAGE)
                .enumerate()
                .for_each(|(page, values)| index.put(format!("values {number} {page}"), &values));
            groups.entry(key).or_default().push((shape, number));
        }
        index.put("groups", &Vec::from_iter(groups.keys()));
        index.put("paths", &Vec::from_iter(self.paths.keys()));
        groups.iter().for_each(|(key, shapes)| index.put(key, shapes));
        self.paths.iter().for_each(|(path, name)| index.put(format!("path {path}"), name));
        self.definitions
            .iter()
            .for_each(|(name, definition)| index.put(format!("type {name}"), definition));
    }
}

/// The best `count` values of a shape, or more.
pub(super) fn values(index: &Index, shape: u32, count: usize) -> Result<Vec<Value>> {
    let mut all: Vec<Value> = Vec::new();
    while all.len() < count
        && all.len().is_multiple_of(PAGE)
        && let Some(page) = index
            .get::<Vec<Value>>(&format!("values {shape} {}", all.len() / PAGE))?
            .filter(|page| !page.is_empty())
    {
        all.extend(page);
    }
    Ok(all)
}

/// Builds stored types in a table, with the definitions that they need.
pub(super) struct Reader<'a> {
    pub tables: Tables,
    pub indexes: &'a [&'a Index],
    declared: FxHashMap<String, Option<DeclId>>,
}

impl<'a> Reader<'a> {
    pub fn new(indexes: &'a [&'a Index]) -> Reader<'a> {
        let tables = Tables::new(typecert_kernel::System::Ocaml);
        let declared = (0..builtin::COUNT)
            .map(DeclId)
            .map(|id| (tables.text(tables.declaration(id).name).to_owned(), Some(id)))
            .collect();
        Reader { tables, indexes, declared }
    }

    /// The first index's value for a key.
    pub fn find<T: serde::de::DeserializeOwned>(&self, key: &str) -> Result<Option<T>> {
        self.indexes.iter().find_map(|index| index.get(key).transpose()).transpose()
    }

    /// `abbreviates` is false for a name that is known to be no abbreviation, which saves looking.
    fn declaration(&mut self, name: &str, arity: u32, abbreviates: bool) -> Result<DeclId> {
        if let Some(&known) = self.declared.get(name) {
            return known
                .filter(|&id| next_id(&self.tables.declaration(id).parameters) == arity)
                .ok_or_else(|| {
                    self.indexes[0].refusal("is damaged, or has two types of one name")
                });
        }
        self.declared.insert(name.into(), None);
        let expansion = if abbreviates {
            self.find::<Definition>(&format!("type {name}"))?
                .and_then(|definition| definition.expansion)
        } else {
            None
        };
        let manifest =
            expansion.map(|tokens| deeper(|| self.ty(&tokens, 0..arity, true))).transpose()?;
        let head = Declaration::new(
            self.tables.name(name),
            vec![(builtin::ALPHA, Variance::BOTH); arity as usize],
        );
        let id = self.tables.declare(Declaration { manifest, assumed: true, ..head });
        self.declared.insert(name.into(), Some(id));
        Ok(id)
    }

    /// Variable `n` becomes the `n`th of `levels`.
    pub fn ty(
        &mut self,
        tokens: &[Token],
        levels: std::ops::Range<u32>,
        abbreviates: bool,
    ) -> Result<TypeId> {
        let (mut stack, index): (Vec<TypeId>, &Index) = (Vec::new(), self.indexes[0]);
        for token in tokens {
            let (head, arity) = match token {
                Token::Variable(n) => (
                    Head::Var(
                        levels
                            .clone()
                            .nth(*n as usize)
                            .ok_or_else(|| index.refusal("is damaged"))?,
                    ),
                    0,
                ),
                Token::Arrow => (Head::ARROW, 2),
                Token::Labelled(name) => (Head::Arrow(Label::Labelled(self.tables.name(name))), 2),
                Token::Optional(name) => (Head::Arrow(Label::Optional(self.tables.name(name))), 2),
                Token::Tuple(width) => (Head::Product, *width),
                Token::Named(_, arity) if *arity as usize > stack.len() => {
                    return Err(index.refusal("is damaged"));
                }
                Token::Named(name, arity) => {
                    (Head::Con(self.declaration(name, *arity, abbreviates)?), *arity)
                }
            };
            let args = stack.split_off(
                stack
                    .len()
                    .checked_sub(arity as usize)
                    .ok_or_else(|| index.refusal("is damaged"))?,
            );
            stack.push(self.tables.ty(head, &args));
        }
        stack.pop().ok_or_else(|| index.refusal("is damaged"))
    }

    /// As `ty`, for a value's type, whose variables start at `first`.
    pub fn scheme(&mut self, tokens: &[Token], first: u32, abbreviates: bool) -> Result<TypeId> {
        self.ty(tokens, first..first + next_id(tokens), abbreviates)
    }
}
