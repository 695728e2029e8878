//! Reads a query, and resolves its names in the indexes.

mod rows;

use super::reader::Reader;
use super::stored::{
    Definition, PATHS_KEY, Token, constraints_key, definition_key, module_type_key, path_key,
    public_name, skipped_key,
};
use crate::suggestions::is_near;
use rustc_hash::FxHashMap;
use std::ops::Range;
use typecert_kernel::{DeclId, System, builtin};
use typecert_syntax::ast::{Label, PackageType, Path, Type, TypeKind};
use typecert_syntax::{Bump, Class, Diagnostic, Result, Source, Tables, deeper, next_id, parser};

/// The start of the message for a name that no index has.
pub(super) const UNKNOWN_TYPE: &str = "unknown type";

/// The name of a wildcard, which stands for any type.
pub(super) const WILDCARD: &str = "_";

/// The name of a row's variable. It stands for every row that fits, as a named one does for every type.
pub(super) const ROW_VARIABLE: &str = "..";

/// The most tokens in a query, since each use of a name after `as` copies some.
const MAX_TOKENS: usize = 1_000_000;

/// How a query's names are read.
#[derive(Clone, Copy, Debug, Default)]
pub struct Scope<'a> {
    /// The modules that are open, the innermost last.
    pub opens: &'a [String],
    /// `Stdlib` is not open.
    pub nopervasives: bool,
}

impl Scope<'_> {
    /// The paths that a written one may stand for, the nearest first.
    fn meanings(self, written: &str) -> Vec<String> {
        let opened = self.opens.iter().rev().map(|module| format!("{module}.{written}"));
        opened.chain([written.into()]).collect()
    }

    /// Whether a path may mean the type or the module type of this full name. An index has those of
    /// `Stdlib` under their short paths.
    fn allows(self, path: &str, full_name: &str) -> bool {
        !self.nopervasives || path.starts_with("Stdlib.") || full_name != format!("Stdlib.{path}")
    }
}

/// A query in the form of a stored type, so that it can be put in any table.
#[derive(Default)]
pub(super) struct Query {
    pub tokens: Vec<Token>,
    /// The name of each variable. Each wildcard is a variable of its own, named [`WILDCARD`].
    pub variables: Vec<String>,
    /// The tokens that each name after `as` stands for.
    aliases: FxHashMap<String, Range<usize>>,
}

impl Query {
    pub fn read(source: &Source, scope: Scope, reader: &Reader) -> Result<Query> {
        let arena = Bump::new();
        let mut ty = parser::lone_type(&arena, source, System::Ocaml)?;
        // Every variable of a query is quantified, whether or not it says so.
        while let (TypeKind::Forall(_), &[body]) = (ty.kind, ty.args) {
            ty = body;
        }
        let mut query = Query::default();
        match query.add(&ty, scope, reader) {
            Ok(()) => Ok(query),
            Err(error) if error.position().is_some() => Err(error),
            Err(error) => Err(error.within(source)),
        }
    }

    /// How many variables it has. In a table, those of a library's type are numbered after them.
    pub fn variable_count(&self) -> u32 {
        next_id(&self.variables)
    }

    /// Adds the tokens of a type.
    fn add(&mut self, ty: &Type, scope: Scope, reader: &Reader) -> Result<()> {
        match ty.kind {
            TypeKind::Row { kind, present } => {
                return self.add_row(ty, kind, present, scope, reader);
            }
            TypeKind::Alias(name) => return self.add_alias(ty, name, scope, reader),
            TypeKind::Variable(name) if let Some(tokens) = self.aliases.get(name) => {
                if self.tokens.len() > MAX_TOKENS {
                    return Err(Diagnostic::limit(format!("a query may have {MAX_TOKENS} nodes")));
                }
                self.tokens.extend_from_within(tokens.clone());
                return Ok(());
            }
            _ => {}
        }
        for argument in ty.args {
            deeper(|| self.add(argument, scope, reader))?;
        }
        let arity = next_id(ty.args);
        let token = match ty.kind {
            TypeKind::Variable(name) => self.variable(name),
            TypeKind::Hole => self.variable(WILDCARD),
            TypeKind::Arrow(Label::Plain) => Token::Arrow,
            TypeKind::Arrow(Label::Labelled(name)) => Token::Labelled(name.into()),
            TypeKind::Arrow(Label::Optional(name)) => Token::Optional(name.into()),
            TypeKind::Product => Token::Tuple(arity),
            TypeKind::Named(Path { modules: [], name: "unit", .. }) if arity == 0 => {
                Token::Tuple(0)
            }
            TypeKind::Named(path) => Token::Named(resolve(path, arity, scope, reader)?, arity),
            TypeKind::Package(package) => resolve_package(package, scope, reader)?,
            TypeKind::Unsupported(what) => return Err(Diagnostic::unsupported(ty.span, what)),
            _ => return Err(Diagnostic::unsupported(ty.span, "this kind of type, in a query")),
        };
        self.tokens.push(token);
        Ok(())
    }

    fn variable(&mut self, name: &str) -> Token {
        if name != WILDCARD
            && let Some(position) = self.variables.iter().position(|known| known == name)
        {
            return Token::Variable(next_id(&self.variables[..position]));
        }
        let number = self.variable_count();
        self.variables.push(name.into());
        Token::Variable(number)
    }
}

/// The full name of a type that the query applies to `arity` arguments.
fn resolve(path: &Path, arity: u32, scope: Scope, reader: &Reader) -> Result<String> {
    let written = path.to_string();
    let found = full_name(path, path_key, scope, reader)?;
    let predefined = predefined_arity(&reader.tables, &written).map(|_| written.clone());
    let Some(name) = found.or(predefined) else {
        let advice = match nearest_name(&written, reader)? {
            Some(nearest) => format!("did you mean `{nearest}`?"),
            None => "`-L PATH` or `--package NAME` names a library to search, in place of `Stdlib`"
                .into(),
        };
        let message = format!("{UNKNOWN_TYPE} `{written}`");
        return Err(Diagnostic::new(Class::Input, message).at(path.span).note(advice));
    };
    if reader.find::<Vec<Vec<Token>>>(&constraints_key(&name))?.is_some() {
        let what = format!("`{written}`, whose parameters are constrained, in a query");
        return Err(Diagnostic::unsupported(path.span, what).note("`_` stands for any type"));
    }
    let definition = reader.find::<Definition>(&definition_key(&name))?;
    let defined_arity = definition.map(|definition| definition.arity);
    if let Some(expected) = predefined_arity(&reader.tables, &name).or(defined_arity)
        && expected != arity
    {
        let message =
            format!("the type `{written}` takes {expected} argument(s), and has {arity} here");
        return Err(Diagnostic::new(Class::Input, message).at(path.span));
    }
    Ok(name)
}

/// The token of `(module S with …)`.
fn resolve_package(package: &PackageType, scope: Scope, reader: &Reader) -> Result<Token> {
    let written = package.signature.to_string();
    let Some(name) = full_name(&package.signature, module_type_key, scope, reader)? else {
        let message = format!("{UNKNOWN_TYPE} `(module {written})`");
        let advice = "a module type is named in full, as in `Set.OrderedType`; \
                      an index of version 1 has none until it is rebuilt";
        return Err(Diagnostic::new(Class::Input, message).at(package.signature.span).note(advice));
    };
    Ok(Token::Package(name, package.constrained.iter().map(ToString::to_string).collect()))
}

/// What a path means, given the key for its kind. One that an index left out is declined.
fn full_name(
    path: &Path,
    key: fn(&str) -> String,
    scope: Scope,
    reader: &Reader,
) -> Result<Option<String>> {
    for meaning in scope.meanings(&path.to_string()) {
        let public = public_name(&meaning);
        let found = reader.find::<String>(&key(&public))?;
        if let Some(name) = found.filter(|name| scope.allows(&meaning, name)) {
            return Ok(Some(name));
        }
        let ends = public.match_indices('.').map(|(dot, _)| dot).chain([public.len()]);
        for end in ends {
            if let Some(reason) = reader.find::<String>(&skipped_key(&public[..end]))? {
                let reason = reason.trim_start_matches("not supported: ").escape_debug();
                let what = format!("`{path}`, which the index left out: {reason}");
                return Err(Diagnostic::unsupported(path.span, what));
            }
        }
    }
    Ok(None)
}

/// The name and the arity of each type that OCaml has without any library.
fn predefined(tables: &Tables) -> impl Iterator<Item = (&str, u32)> {
    (0..builtin::COUNT)
        .map(|id| tables.declaration(DeclId(id)))
        .map(|declaration| (tables.text(declaration.name), next_id(&declaration.parameters)))
        .chain([("bytes", 0), ("floatarray", 0)])
}

fn predefined_arity(tables: &Tables, name: &str) -> Option<u32> {
    predefined(tables).find(|&(known, _)| known == name).map(|(_, arity)| arity)
}

/// The known type that an unknown name was most likely meant for, if any is near.
fn nearest_name(written: &str, reader: &Reader) -> Result<Option<String>> {
    let mut known: Vec<String> = predefined(&reader.tables).map(|(name, _)| name.into()).collect();
    for index in reader.indexes {
        known.extend(index.required::<Vec<String>>(PATHS_KEY)?);
    }
    // Leaving out a type's module, or naming a module for its type `t`, counts as one slip.
    let lowercase = written.to_lowercase();
    let in_some_module = format!(".{lowercase}");
    let type_of_module = format!("{lowercase}.t");
    let distance = |name: &str| {
        let name = name.to_lowercase();
        if name.ends_with(&in_some_module) || name == type_of_module {
            1
        } else {
            strsim::damerau_levenshtein(&name, &lowercase)
        }
    };
    let nearest = known.into_iter().min_by_key(|name| (distance(name), name.len()));
    Ok(nearest.filter(|name| is_near(distance(name), written)))
}
