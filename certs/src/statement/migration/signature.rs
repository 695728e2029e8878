//! Whether the file has the signature that an old certificate exports. That is a flat list of full
//! names, in which the members of a module follow it.

use super::inferred::Inferred;
use super::types::Types;
use rustc_hash::{FxHashMap, FxHashSet};
use typecert_kernel::{
    Certificate, Claim, Export, Form, Location, ModuleId, Name, Owned, Primitive, Program, Role,
    Shape, Space, TermId, TypeId,
};
use typecert_syntax::Result;
use typecert_syntax::lower::{Lowering, Value};
use typecert_syntax::print::value_name;

/// Says where the old signature is not the file's, unless it is.
pub(super) fn first_difference(
    old: &Certificate,
    lowering: &mut Lowering,
    inferred: Inferred,
) -> Result<Option<String>> {
    let mut claimed: FxHashMap<TermId, Vec<TypeId>> = FxHashMap::default();
    for claim in &old.claims {
        if let Claim::Value { term, ty, .. } = *claim {
            claimed.entry(term).or_default().push(ty);
        }
    }
    lowering.list_top();
    let top = lowering.located(Location::Top).expect("the program is a module");
    let mut walk = Walk {
        old: &old.program,
        claimed,
        inferred,
        types: Types::new(&old.program, lowering),
        structures: vec![Structure::new(top, "")],
        open: vec![0],
    };
    for export in &old.program.exports {
        if let Some(path) = walk.untrue_name(export)? {
            let path = value_name(path);
            return Ok(Some(format!("what it claims of `{path}` is not so in the file")));
        }
    }
    let is_whole = walk.lists_every_member()?;
    Ok((!is_whole).then(|| "its signature has other entries".into()))
}

/// A structure of the old signature.
struct Structure<'a> {
    /// The file's module.
    module: ModuleId,
    /// What the full names of its members start with.
    prefix: String,
    /// The members that have been met.
    members: FxHashSet<(Space, &'a str)>,
}

impl Structure<'_> {
    fn new(module: ModuleId, prefix: &str) -> Self {
        Structure { module, prefix: prefix.into(), members: FxHashSet::default() }
    }
}

struct Walk<'a, 'text> {
    old: &'a Program,
    /// The old types of each exported term.
    claimed: FxHashMap<TermId, Vec<TypeId>>,
    inferred: Inferred<'a>,
    types: Types<'a, 'text>,
    structures: Vec<Structure<'a>>,
    /// The positions of the structures around the next export, the outermost first.
    open: Vec<usize>,
}

impl<'a> Walk<'a, '_> {
    fn text(&self, name: Name) -> &'a str {
        &self.old.names[name.index()]
    }

    /// The full name of something that an export says and that is not so, if there is one.
    fn untrue_name(&mut self, export: &Export) -> Result<Option<&'a str>> {
        let (path, holds) = match *export {
            Export::Value(term) => {
                let Form::Variable(name) = *self.old.term(term).form else { return Ok(Some("_")) };
                let path = self.text(name);
                (path, self.has_value(path, term, |_, _| true)?)
            }
            Export::External { name, term, ref symbols, ref attributes } => {
                let path = self.text(name);
                let attributes: Vec<&str> =
                    attributes.iter().map(|&(_, name)| self.text(name)).collect();
                let is_called_so = |primitive: Option<&Primitive>, file: &Program| {
                    symbols.is_empty()
                        || primitive.is_some_and(|new| is_spelt_by(new, file, symbols, &attributes))
                };
                (path, self.has_value(path, term, is_called_so)?)
            }
            Export::Module { name, alias, is_type } => {
                let path = self.text(name);
                let space = if is_type { Space::ModuleType } else { Space::Module };
                (path, self.has_module(path, space, alias)?)
            }
            Export::Types { ref declarations, .. } => {
                for &old in declarations {
                    let declaration = &self.old.declarations[old.index()];
                    let path = self.text(declaration.name);
                    let Some(Owned::Declaration(new)) = self.owned(path, declaration.space())?
                    else {
                        return Ok(Some(path));
                    };
                    if !self.types.is_member(old, new)? {
                        return Ok(Some(path));
                    }
                }
                return Ok(None);
            }
        };
        Ok((!holds).then_some(path))
    }

    /// The module that should have a member, and the member's name there.
    fn meet(&mut self, path: &'a str, space: Space) -> (ModuleId, &'a str) {
        loop {
            // The program stays open, since every name starts with its empty prefix.
            let structure = &mut self.structures[self.open[self.open.len() - 1]];
            if let Some(name) = path.strip_prefix(&structure.prefix) {
                structure.members.insert((space, name));
                return (structure.module, name);
            }
            self.open.pop();
        }
    }

    fn owned(&mut self, path: &'a str, space: Space) -> Result<Option<Owned>> {
        let (module, name) = self.meet(path, space);
        self.types.lowering.find(module, space, name)
    }

    fn has_value(
        &mut self,
        path: &'a str,
        term: TermId,
        is_called_so: impl Fn(Option<&Primitive>, &Program) -> bool,
    ) -> Result<bool> {
        let (module, name) = self.meet(path, Space::Value);
        let lowering = &mut *self.types.lowering;
        let (scheme, primitive) = match lowering.value_of(module, name)? {
            None => return Ok(false),
            Some(Value::Written(value)) => (Some(value.ty), value.primitive),
            Some(Value::Variable { .. }) => {
                (self.inferred.type_of(module, name, lowering.tables()), None)
            }
        };
        let Some(scheme) = scheme else { return Ok(false) };
        if !is_called_so(primitive.as_ref(), lowering.program()) {
            return Ok(false);
        }
        // A module type also says what is asked of a module, so there an instance would be false.
        let is_in_module_type = lowering
            .ancestors(module)
            .any(|around| lowering.program().role(around) == Some(Role::ModuleType));
        for &old in self.claimed.get(&term).into_iter().flatten() {
            let holds = if is_in_module_type {
                self.types.is_same_scheme(old, scheme)?
            } else {
                self.types.is_instance(old, scheme)?
            };
            if !holds {
                return Ok(false);
            }
        }
        Ok(true)
    }

    fn has_module(&mut self, path: &'a str, space: Space, alias: Option<Name>) -> Result<bool> {
        let Some(Owned::Module(module)) = self.owned(path, space)? else { return Ok(false) };
        let module = self.types.lowering.canonical(module);
        if let Some(alias) = alias {
            return self.is_called(module, self.text(alias));
        }
        self.open.push(self.structures.len());
        self.structures.push(Structure::new(module, &format!("{path}.")));
        Ok(matches!(self.types.lowering.base_shape(module), Shape::Structure { .. }))
    }

    /// Whether a module, or an alias of it, has this full name.
    fn is_called(&mut self, module: ModuleId, path: &str) -> Result<bool> {
        let lowering = &mut *self.types.lowering;
        let path = path.strip_prefix("Stdlib.").unwrap_or(path);
        let count = lowering.program().modules.len();
        lowering.work(count)?;
        let mut all = (0..).map(ModuleId).take(count);
        Ok(all.any(|other| {
            lowering.module_name(other) == path && lowering.canonical(other) == module
        }))
    }

    fn lists_every_member(&mut self) -> Result<bool> {
        for structure in &self.structures {
            for member in self.types.lowering.names_in(structure.module)? {
                if !structure.members.contains(&(member.space, member.name)) {
                    return Ok(false);
                }
            }
        }
        Ok(true)
    }
}

/// Whether an external's symbols and attributes, as they are written, are a spelling of a primitive.
fn is_spelt_by(
    new: &Primitive,
    file: &Program,
    symbols: &[Box<[u8]>],
    attributes: &[&str],
) -> bool {
    // These words are attributes in some positions, and symbols in others.
    let is_symbol = |word: &&[u8]| !matches!(*word, b"" | b"noalloc" | b"float");
    let old_native = symbols[1..].iter().map(|word| &word[..]).filter(is_symbol);
    let new_native = new.symbols[1..].iter().map(|word| &word[..]).filter(is_symbol);
    if symbols[0] != new.symbols[0] || !old_native.eq(new_native) {
        return false;
    }
    let has = |old: &&str| new.attributes.iter().any(|&(_, name)| file.names[name.index()] == *old);
    attributes.iter().all(has)
}

#[cfg(test)]
mod tests {
    use super::is_spelt_by;
    use typecert_kernel::{Primitive, Program, System};

    fn symbols(words: &[&str]) -> Vec<Box<[u8]>> {
        words.iter().map(|word| word.as_bytes().into()).collect()
    }

    #[test]
    fn a_native_symbol_may_be_spelt_like_an_attribute() {
        let file = Program::new(System::Ocaml);
        let new = Primitive { symbols: symbols(&["c", "float"]), arity: 1, attributes: Vec::new() };
        assert!(is_spelt_by(&new, &file, &symbols(&["c", "float"]), &[]));
        assert!(!is_spelt_by(&new, &file, &symbols(&["c", "other"]), &[]));
        assert!(!is_spelt_by(&new, &file, &symbols(&["d", "float"]), &[]));
    }
}
