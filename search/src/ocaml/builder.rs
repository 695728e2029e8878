//! Puts the values and the types of OCaml's interfaces in an index.

use super::full_names::FullNames;
use super::stored::{
    Definition, GROUPS_KEY, PAGE_SIZE, PATHS_KEY, Shape, Token, Value, constraints_key,
    definition_key, group_key, module_type_key, page_key, path_key, public_name, skipped_key,
};
use crate::index::Index;
use crate::summary::Summary;
use std::collections::{BTreeMap, BTreeSet};
use typecert_kernel::{
    DeclId, Declaration, Head, Home, Kind, Label, Name, Presence, Type, TypeId, builtin,
};
use typecert_syntax::lower::Catalogue;
use typecert_syntax::{Tables, args_in_text_order, deeper, next_id};

/// The most tokens in a stored type. Sharing can make a type far too large to write out.
const MAX_TOKENS: usize = 10_000;

/// Gathers the contents of many catalogues. Where two give one name to a type, the first counts.
#[derive(Default)]
pub(crate) struct Builder {
    shapes: BTreeMap<Vec<Token>, ShapeEntry>,
    /// What each full name of a type means.
    definitions: BTreeMap<String, Definition>,
    /// The written parameters of each constrained type, by its full name.
    constraints: BTreeMap<String, Vec<Vec<Token>>>,
    /// The full name for each public name of a type.
    paths: BTreeMap<String, String>,
    /// The same, for module types.
    module_types: BTreeMap<String, String>,
    /// Why each public name that means nothing was left out.
    skipped_paths: BTreeMap<String, String>,
}

/// What is known of one shape.
struct ShapeEntry {
    group_key: String,
    values: Vec<Value>,
}

impl Builder {
    /// Adds a catalogue, and counts in `summary` what was taken and what was left out.
    pub fn add(&mut self, catalogue: Catalogue, summary: &mut Summary) {
        let names = FullNames::new(&catalogue);
        let Catalogue { mut tables, values, types, module_types, skipped, skipped_paths, .. } =
            catalogue;
        self.skipped_paths.extend(skipped_paths);
        self.add_definitions(&tables, &names);
        for (path, id) in types {
            self.paths.entry(path).or_insert_with(|| names.declaration(id).into());
        }
        // No walk of the interfaces leads to `F(X).t`, so it is known where one of them mentions it.
        for id in (0..next_id(&tables.program.declarations)).map(DeclId) {
            let name = names.declaration(id);
            if name.contains('(')
                && !matches!(tables.declaration(id).home, Some(Home::Package { .. }))
            {
                self.paths.entry(public_name(name)).or_insert_with(|| name.into());
            }
        }
        for (path, id) in module_types {
            self.module_types.entry(path).or_insert_with(|| names.module_type(id).into());
        }
        for reason in skipped {
            summary.skip(&reason);
        }
        for listed in values {
            let expanded = tables.expanded(listed.ty);
            let declared_tokens = tokens(&tables, &names, listed.ty, 0);
            let shape_tokens = tokens(&tables, &names, expanded, 0);
            let (ty, shape) = match (declared_tokens, shape_tokens) {
                (Ok(ty), Ok(shape)) => (ty, shape),
                (Err(Unstorable(reason)), _) | (_, Err(Unstorable(reason))) => {
                    summary.skip(reason);
                    continue;
                }
            };
            let entry = self.shapes.entry(shape).or_insert_with(|| ShapeEntry {
                group_key: group_key(needed_constructors(&tables, &names, expanded)),
                values: Vec::new(),
            });
            entry.values.push(Value {
                names: listed.names,
                ty,
                documentation: listed.documentation,
                is_schematic: listed.is_schematic,
                file: listed.file,
            });
            summary.values += 1;
        }
    }

    fn add_definitions(&mut self, tables: &Tables, names: &FullNames) {
        let declarations = (0..).map(DeclId).zip(&tables.program.declarations);
        for (id, declaration) in declarations.skip(builtin::COUNT as usize) {
            if let Some(Home::Package { .. }) = declaration.home {
                continue;
            }
            self.definitions.entry(names.declaration(id).into()).or_insert_with_key(|name| {
                let arity = next_id(&declaration.parameters);
                let written =
                    declaration.constraints.iter().map(|&ty| tokens(tables, names, ty, arity));
                if let Ok(written) = written.collect::<Result<Vec<_>, _>>()
                    && !written.is_empty()
                {
                    self.constraints.insert(name.clone(), written);
                }
                let expansion = declaration
                    .expansion()
                    .and_then(|body| tokens(tables, names, body, arity).ok());
                Definition { arity, expansion }
            });
        }
    }

    /// Writes all that was added.
    pub fn finish(self, index: &mut Index) {
        let mut groups: BTreeMap<String, Vec<Shape>> = BTreeMap::new();
        for (number, (tokens, entry)) in (0..).zip(self.shapes) {
            put_values(index, number, entry.values);
            groups.entry(entry.group_key).or_default().push(Shape { tokens, number });
        }
        index.put(GROUPS_KEY, &Vec::from_iter(groups.keys()));
        index.put(PATHS_KEY, &Vec::from_iter(self.paths.keys()));
        for (key, shapes) in &groups {
            index.put(key, shapes);
        }
        for (path, name) in &self.paths {
            index.put(path_key(path), name);
        }
        for (path, name) in &self.module_types {
            index.put(module_type_key(path), name);
        }
        for (path, reason) in &self.skipped_paths {
            index.put(skipped_key(path), reason);
        }
        for (name, definition) in &self.definitions {
            index.put(definition_key(name), definition);
        }
        for (name, written) in &self.constraints {
            index.put(constraints_key(name), written);
        }
    }
}

/// Writes a shape's values in pages, the best first, and each once.
fn put_values(index: &mut Index, shape_number: u32, mut values: Vec<Value>) {
    values.sort_by(|left, right| left.rank().cmp(&right.rank()));
    values.dedup_by(|left, right| left.names == right.names);
    for (page_number, page) in values.chunks(PAGE_SIZE).enumerate() {
        index.put(page_key(shape_number, page_number), &page);
    }
}

/// The constructors that a query must have for this type to fit it. Those of the function's own
/// optional arguments are not among them, since a call may leave these out. An optional argument
/// deeper in the type is matched as an `option`, which the query then has too.
fn needed_constructors<'a>(tables: &Tables, names: &'a FullNames, ty: TypeId) -> BTreeSet<&'a str> {
    let mut needed = Vec::new();
    let mut result = ty;
    while let Type { head: Head::Arrow(label), args } = tables.node(result) {
        if !matches!(label, Label::Optional(_)) {
            needed.push(args[0]);
        }
        result = args[1];
    }
    needed.push(result);

    let mut constructors = BTreeSet::new();
    let mut seen = BTreeSet::new();
    while let Some(part) = needed.pop() {
        let Type { head, args } = tables.node(part);
        if let Head::Con(id) = head {
            constructors.insert(names.declaration(id));
        }
        // An instance may lack a tag that is only possible.
        if head.presence() == Presence::Present && seen.insert(part) {
            needed.extend(args);
        }
    }
    constructors
}

/// A type as tokens, unless it cannot be stored. The variables below `parameter_count`
/// keep their numbers, and the others are numbered as they occur.
fn tokens(
    tables: &Tables,
    names: &FullNames,
    ty: TypeId,
    parameter_count: u32,
) -> Result<Vec<Token>, Unstorable> {
    let levels = (0..parameter_count).collect();
    let mut writer = Writer { tables, names, levels, tokens: Vec::new() };
    writer.write(ty)?;
    Ok(writer.tokens)
}

/// Why a type cannot be stored, as a summary words it.
struct Unstorable(&'static str);

const QUANTIFIED_OR_LARGE: Unstorable = Unstorable("types that are quantified or too large");
const NAMELESS: Unstorable = Unstorable("recursive types that have no name");

fn is_nameless(declaration: &Declaration) -> bool {
    declaration.kind == Kind::Equation && declaration.home.is_none()
}

struct Writer<'a> {
    tables: &'a Tables,
    names: &'a FullNames,
    /// The level of each variable that has a number, by that number.
    levels: Vec<u32>,
    tokens: Vec<Token>,
}

impl Writer<'_> {
    fn write(&mut self, ty: TypeId) -> Result<(), Unstorable> {
        let Type { head, args } = self.tables.node(ty);
        for &argument in args_in_text_order(&self.tables.program, ty).iter() {
            deeper(|| self.write(argument))?;
        }
        let token = match head {
            Head::Var(level) => self.variable(level),
            Head::Arrow(Label::Plain) => Token::Arrow,
            Head::Arrow(Label::Labelled(name)) => Token::Labelled(self.tables.text(name).into()),
            Head::Arrow(Label::Optional(name)) => Token::Optional(self.tables.text(name).into()),
            Head::Product | Head::Con(builtin::UNIT) => Token::Tuple(next_id(args)),
            Head::Con(id) => self.declared(id, next_id(args))?,
            Head::Row(kind) => Token::Row(kind.into(), next_id(args)),
            Head::Tag(name, presence) => {
                Token::Tag(self.tables.text(name).into(), presence.into(), next_id(args))
            }
            Head::Field(name) => Token::Method(self.tables.text(name).into()),
            _ => return Err(QUANTIFIED_OR_LARGE),
        };
        self.tokens.push(token);
        if self.tokens.len() > MAX_TOKENS {
            return Err(QUANTIFIED_OR_LARGE);
        }
        Ok(())
    }

    fn declared(&self, id: DeclId, arity: u32) -> Result<Token, Unstorable> {
        let declaration = self.tables.declaration(id);
        if is_nameless(declaration) {
            return Err(NAMELESS);
        }
        // Without its constraints, a constrained type would print at the wrong arguments.
        let is_unwritable = |part: TypeId| match self.tables.node(part).head {
            Head::Con(id) => is_nameless(self.tables.declaration(id)),
            head => head.is_binder(),
        };
        if declaration.constraints.iter().flat_map(|&ty| self.tables.parts(ty)).any(is_unwritable) {
            return Err(Unstorable("types whose constraints are recursive or quantified"));
        }
        let name = self.names.declaration(id).into();
        let Some(Home::Package { constrained, .. }) = &declaration.home else {
            return Ok(Token::Named(name, arity));
        };
        let dotted = |path: &Vec<Name>| {
            Vec::from_iter(path.iter().map(|&word| self.tables.text(word))).join(".")
        };
        Ok(Token::Package(name, constrained.iter().map(dotted).collect()))
    }

    fn variable(&mut self, level: u32) -> Token {
        if let Some(position) = self.levels.iter().position(|&known| known == level) {
            return Token::Variable(next_id(&self.levels[..position]));
        }
        let number = next_id(&self.levels);
        self.levels.push(level);
        Token::Variable(number)
    }
}
