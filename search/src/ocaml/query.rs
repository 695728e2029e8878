//! A query, with its names resolved in the indexes.

use super::stored::{Definition, Reader, Token};
use typecert_kernel::{DeclId, builtin};
use typecert_syntax::ast::{Label, Path, Type, TypeKind};
use typecert_syntax::{Bump, Class, Diagnostic, Result, Source, deeper, next_id, parser};

#[derive(Default)]
pub(super) struct Query {
    pub tokens: Vec<Token>,
    /// The name of each variable, or `_` for a wildcard.
    pub variables: Vec<String>,
}

impl Query {
    pub fn read(source: &Source, reader: &Reader) -> Result<Query> {
        let (arena, mut query) = (Bump::new(), Query::default());
        let mut ty = parser::lone_type(&arena, source, typecert_kernel::System::Ocaml)?;
        while let (TypeKind::Forall(_), &[body]) = (ty.kind, ty.args) {
            ty = body;
        }
        query.add(&ty, reader).map_err(|error| {
            if error.position().is_some() { error } else { error.within(source) }
        })?;
        Ok(query)
    }

    fn add(&mut self, ty: &Type, reader: &Reader) -> Result<()> {
        deeper(|| ty.args.iter().try_for_each(|arg| self.add(arg, reader)))?;
        let mut variable = |name: &str| {
            let known = self.variables.iter().position(|own| own == name && name != "_");
            let position = known.unwrap_or_else(|| {
                self.variables.push(name.into());
                self.variables.len() - 1
            });
            Token::Variable(next_id(&self.variables[..position]))
        };
        let token = match ty.kind {
            TypeKind::Variable(name) => variable(name),
            TypeKind::Hole => variable("_"),
            TypeKind::Arrow(Label::Plain) => Token::Arrow,
            TypeKind::Arrow(Label::Labelled(name)) => Token::Labelled(name.into()),
            TypeKind::Arrow(Label::Optional(name)) => Token::Optional(name.into()),
            TypeKind::Product | TypeKind::Named(Path { modules: [], name: "unit", .. })
                if !matches!((ty.kind, ty.args), (TypeKind::Named(_), [_, ..])) =>
            {
                Token::Tuple(next_id(ty.args))
            }
            TypeKind::Named(path) => {
                Token::Named(resolve(path, next_id(ty.args), reader)?, next_id(ty.args))
            }
            TypeKind::Unsupported(what) => return Err(Diagnostic::unsupported(ty.span, what)),
            _ => return Err(Diagnostic::unsupported(ty.span, "this kind of type, in a query")),
        };
        self.tokens.push(token);
        Ok(())
    }
}

/// The start of the message for a name that no index has.
pub(super) const UNKNOWN: &str = "unknown type";

fn resolve(path: &Path, arity: u32, reader: &Reader) -> Result<String> {
    let (tables, written) = (&reader.tables, path.to_string());
    let own = || {
        (0..builtin::COUNT)
            .map(|id| tables.declaration(DeclId(id)))
            .map(|declaration| (tables.text(declaration.name), next_id(&declaration.parameters)))
            .chain([("bytes", 0), ("floatarray", 0)])
    };
    let builtin = |name: &str| own().find(|entry| entry.0 == name).map(|entry| entry.1);
    let name = match builtin(&written) {
        Some(_) => Some(written.clone()),
        None => reader.find::<String>(&format!(
            "path {}",
            written.strip_prefix("Stdlib.").unwrap_or(&written)
        ))?,
    };
    let Some(name) = name else {
        let mut known: Vec<String> = own().map(|entry| entry.0.into()).collect();
        for index in reader.indexes {
            known.extend(index.required::<Vec<String>>("paths")?);
        }
        let (lower, suffix) = (written.to_lowercase(), format!(".{}", written.to_lowercase()));
        let distance = |name: &String| {
            let name = name.to_lowercase();
            if name.ends_with(&suffix) || name == format!("{lower}.t") {
                1
            } else {
                strsim::damerau_levenshtein(&name, &lower)
            }
        };
        let nearest = known
            .iter()
            .min_by_key(|name| (distance(name), name.len()))
            .filter(|name| distance(name) <= 1 + written.len() / 3);
        let error = Diagnostic::new(Class::Input, format!("{UNKNOWN} `{written}`")).at(path.span);
        return Err(match nearest {
            Some(name) => error.note(format!("did you mean `{name}`?")),
            None => error.note("`-L PATH` names a library to search, in place of `Stdlib`"),
        });
    };
    match builtin(&name)
        .or(reader.find::<Definition>(&format!("type {name}"))?.map(|definition| definition.arity))
    {
        Some(expected) if expected != arity => Err(Diagnostic::new(
            Class::Input,
            format!("the type `{written}` takes {expected} argument(s), and has {arity} here"),
        )
        .at(path.span)),
        _ => Ok(name),
    }
}
