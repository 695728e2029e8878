//! Types that stand alone, as on the command line.

use super::Lowering;
use super::types::{Site, Variables};
use crate::interfaces::{Library, Standard};
use crate::{Bump, Class, Diagnostic, Result, Source, Tables, parser};
use typecert_kernel::{Name, Pair, System, TypeId};

/// Two types, in which one name is one variable.
#[derive(Clone, Debug)]
pub struct Stated {
    pub tables: Tables,
    pub pair: Pair,
}

/// An unknown name is an opaque type, of the arity at which it is first used.
pub fn types(sources: [&Source; 2], system: System) -> Result<Stated> {
    let (arena, library) = (Bump::new(), Library::new(&[], Standard::Pure)?);
    let mut lowering = Lowering::new(&arena, &library, system);
    lowering.open_world = true;
    let mut site = Site::new(None, Variables::Quantified(Vec::new()));
    let (left, right) =
        (lowering.lone_type(sources[0], &mut site)?, lowering.lone_type(sources[1], &mut site)?);
    let pair = Pair { left, right, names: lowering.names_of(&site) };
    Ok(Stated { tables: lowering.out.tables, pair })
}

impl Diagnostic {
    /// A fault in a question is not the answer "no".
    pub(super) fn in_question(self, source: &Source) -> Diagnostic {
        let class = if self.class() == Class::No { Class::Input } else { self.class() };
        self.with_class(class).within(source)
    }
}

impl<'a> Lowering<'a> {
    pub(super) fn lone_type(&mut self, source: &'a Source, site: &mut Site<'a>) -> Result<TypeId> {
        self.ty(&parser::lone_type(self.arena, source)?, site)
            .map_err(|error| error.in_question(source))
    }

    pub(super) fn names_of(&mut self, site: &Site<'a>) -> Vec<Name> {
        let (Variables::Quantified(names)
        | Variables::Claimed(names)
        | Variables::Hiding(_, names)) = &site.variables
        else {
            return Vec::new();
        };
        names.iter().map(|name| self.name(name)).collect()
    }
}
