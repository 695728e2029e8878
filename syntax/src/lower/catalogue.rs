//! All the values and types of some interfaces, for searching.

use super::Lowering;
use crate::interfaces::{Content, Contents, Entity, Library};
use crate::{Bump, Result, Tables};
use rustc_hash::FxHashMap;
use typecert_kernel::{DeclId, System, TypeId};

pub struct Listed {
    /// Every path to it, the shortest first.
    pub names: Vec<String>,
    pub ty: TypeId,
    pub documentation: String,
    pub is_schematic: bool,
    /// The file that declares it.
    pub file: String,
}

pub struct Catalogue {
    pub tables: Tables,
    pub values: Vec<Listed>,
    pub types: Vec<(String, DeclId)>,
    /// For each item that was left out, why.
    pub skipped: Vec<String>,
}

/// `modules` are names of files, each with whether it is the standard library's.
pub fn catalogue(library: &Library, modules: &[(String, bool)]) -> Result<Catalogue> {
    let arena = Bump::new();
    let (mut lowering, mut contents) =
        (Lowering::new(&arena, library, System::Ocaml), Contents::default());
    let (stdlib, has_stdlib) =
        (lowering.interfaces.stdlib()?, modules.contains(&("Stdlib".into(), true)));
    for (name, standard) in modules {
        // `Stdlib` leads to its own modules.
        if *standard
            && has_stdlib
            && (lowering.interfaces.declares(stdlib, name) || name.starts_with("Camlinternal"))
        {
            continue;
        }
        let path = if *standard && name == "Stdlib" { String::new() } else { format!("{name}.") };
        match lowering.interfaces.unit(name, *standard) {
            Ok(module) => module
                .into_iter()
                .for_each(|module| lowering.interfaces.contents(module, &path, &mut contents)),
            Err(error) if modules.len() == 1 => return Err(error),
            Err(error) => contents.skipped.push(error.position().map_or(error.clone(), |place| {
                error.about(&format!("{}:{}", place.file, place.line))
            })),
        }
    }
    let mut skipped: Vec<String> =
        contents.skipped.iter().map(|error| error.message().into()).collect();
    let (mut values, mut known): (Vec<Listed>, FxHashMap<Entity, Option<usize>>) =
        Default::default();
    contents.values.sort_by_cached_key(|value| {
        (value.is_schematic, value.path.matches('.').count(), value.path.len())
    });
    for Content { path, entity, is_schematic } in contents.values {
        let position = *known.entry(entity).or_insert_with(|| {
            let id = lowering
                .foreign_value(entity)
                .inspect_err(|error| skipped.push(error.message().into()))
                .ok()?;
            let (documentation, file) = (
                lowering.interfaces.documentation(entity.at),
                lowering.interfaces.source(entity.at.module).name().into(),
            );
            values.push(Listed {
                names: Vec::new(),
                ty: lowering.out.tables.program.assumptions[id.index()].ty,
                documentation,
                is_schematic,
                file,
            });
            Some(values.len() - 1)
        });
        position.into_iter().for_each(|position| values[position].names.push(path.clone()));
    }
    let types = contents
        .types
        .into_iter()
        .filter_map(|ty| Some((ty.path, lowering.foreign_declaration(ty.entity).ok()?)))
        .collect();
    Ok(Catalogue { tables: lowering.out.tables, values, types, skipped })
}
