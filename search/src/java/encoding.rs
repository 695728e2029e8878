//! Classes as recursive types: a class is a `bag` of methods, and a method is a function of a `perm`.
//!
//! No adapter can make an object of a class, or of a sealed interface. So each such type also has an
//! atom of its own among its components, which its subtypes inherit.

use super::class::{Class, Method, OBJECT, VOID};
use rustc_hash::{FxHashMap, FxHashSet};
use typecert_kernel::{DeclId, Declaration, Head, Kind, System, TypeId};
use typecert_syntax::Tables;

/// A tuple whose subtypes may have its components in any order, and more besides.
const BAG: Head = Head::Tuple { permutes: true, drops: true };
/// A tuple whose subtypes may have its components in any order, but no others.
const PERM: Head = Head::Tuple { permutes: true, drops: false };

/// Stands for the position of a namesake where there is none.
pub(super) const NO_NAMESAKE: u32 = u32::MAX;

/// One component of a class's bag.
#[derive(Clone, Copy)]
pub(super) enum Member<'a> {
    /// The atom which says that an object is of the class with this name, or of a subclass.
    Is(&'a str),
    Method {
        method: &'a Method,
        /// The type through which it is called.
        receiver: &'a str,
        /// Generics have overridden it under another erasure, so only a supertype offers it as it is.
        is_bridged: bool,
    },
}

/// A class that has been given a type.
pub(super) struct Encoded<'a> {
    pub class: &'a Class,
    /// What each component of its bag stands for.
    pub members: Vec<Member<'a>>,
}

/// Gives classes their types, as they are asked for.
pub(super) struct Encoding<'a> {
    pub tables: Tables,
    /// The class behind each type that has one.
    pub encoded: FxHashMap<TypeId, Encoded<'a>>,
    classes: FxHashMap<&'a str, &'a Class>,
    /// The type of each name that has been met.
    types: FxHashMap<String, TypeId>,
    /// The classes that have been declared, and still lack their equations.
    pending: Vec<(DeclId, &'a Class)>,
}

impl<'a> Encoding<'a> {
    pub fn new(classes: impl Iterator<Item = &'a Class>) -> Encoding<'a> {
        Encoding {
            tables: Tables::new(System::Sub),
            encoded: FxHashMap::default(),
            classes: classes.map(|class| (class.name.as_str(), class)).collect(),
            types: FxHashMap::default(),
            pending: Vec::new(),
        }
    }

    /// A class and all its known supertypes but `Object`, the nearest first.
    pub fn ancestors(&self, class: &'a Class) -> Vec<&'a Class> {
        let mut ancestors = vec![class];
        let mut visited = 0;
        while let Some(&class) = ancestors.get(visited) {
            for name in class.supertypes.iter().filter(|name| *name != OBJECT) {
                if let Some(&supertype) = self.classes.get(name.as_str())
                    && !ancestors.iter().any(|known| known.name == supertype.name)
                {
                    ancestors.push(supertype);
                }
            }
            visited += 1;
        }
        ancestors
    }

    /// Whether a method of this class, or an inherited one, takes or returns `Object`.
    pub fn mentions_object(&self, name: &str) -> bool {
        let Some(class) = self.classes.get(name) else { return false };
        self.ancestors(class)
            .into_iter()
            .flat_map(|class| &class.methods)
            .flat_map(|method| method.parameters.iter().chain([&method.result]))
            .any(|ty| ty.trim_end_matches("[]") == OBJECT)
    }

    /// The type of a class. All the classes that it mentions get their types too.
    pub fn ty(&mut self, name: &str) -> TypeId {
        let root = self.named(name);
        while let Some((id, class)) = self.pending.pop() {
            self.define(id, class);
        }
        root
    }

    /// The type for a name, whose equation may be left pending. Primitives, arrays and classes that
    /// the library lacks are atoms.
    fn named(&mut self, name: &str) -> TypeId {
        // Any result will do where none is wanted, so `void` is the top type as well.
        if name == OBJECT || name == VOID {
            return self.tables.ty(Head::Top, &[]);
        }
        if let Some(&known) = self.types.get(name) {
            return known;
        }
        let class = self.classes.get(name);
        let kind = if class.is_some() { Kind::Equation } else { Kind::Abstract };
        let bare = Declaration::new(self.tables.name(&escaped(name)), Vec::new());
        let id = self.tables.declare(Declaration { kind, ..bare });
        if let Some(&class) = class {
            self.pending.push((id, class));
        }
        let ty = self.tables.ty(Head::Con(id), &[]);
        self.types.insert(name.into(), ty);
        ty
    }

    /// Gives a class's declaration its equation.
    fn define(&mut self, id: DeclId, class: &'a Class) {
        let members = self.members(class);
        let mut components = Vec::with_capacity(members.len());
        for member in &members {
            let component = match member {
                Member::Is(name) => self.named(&format!("{name}.class")),
                Member::Method { method, .. } => self.method_type(method),
            };
            components.push(component);
        }
        let bag = self.tables.ty(BAG, &components);
        self.tables.program.declarations[id.index()].manifest = Some(bag);
        self.encoded.insert(self.types[&class.name], Encoded { class, members });
    }

    fn method_type(&mut self, method: &Method) -> TypeId {
        let mut parameters = Vec::with_capacity(method.parameters.len());
        for name in &method.parameters {
            parameters.push(self.named(name));
        }
        let argument = self.tables.ty(PERM, &parameters);
        let result = self.named(&method.result);
        self.tables.ty(Head::ARROW, &[argument, result])
    }

    /// The members of a class, with those that it inherits and does not override. Atoms come first,
    /// since a comparison fails soonest on them.
    fn members(&self, class: &'a Class) -> Vec<Member<'a>> {
        let ancestors = self.ancestors(class);
        let closed = ancestors.iter().filter(|ancestor| !ancestor.is_open);
        let mut members: Vec<Member> = closed.map(|ancestor| Member::Is(&ancestor.name)).collect();
        let mut seen = FxHashSet::default();
        // The signatures of the bridges in the ancestors that are nearer than the current one.
        let mut bridges = FxHashSet::default();
        for owner in ancestors {
            for method in owner.methods.iter().filter(|method| !method.is_bridge) {
                let is_new = seen.insert(method.signature());
                if !is_new {
                    continue;
                }
                let is_bridged = owner.is_public && bridges.contains(&method.signature());
                let receiver = if is_bridged { &owner.name } else { &class.name };
                members.push(Member::Method { method, receiver, is_bridged });
            }
            for bridge in owner.methods.iter().filter(|method| method.is_bridge) {
                bridges.insert(bridge.signature());
            }
        }
        members
    }

    /// For each member that is wanted, the position of one offered under the same name, or else
    /// [`NO_NAMESAKE`]. The list is empty unless both types are classes.
    pub fn namesakes(&self, offered: TypeId, wanted: TypeId) -> Vec<u32> {
        let Some(offered) = self.encoded.get(&offered) else { return Vec::new() };
        let Some(wanted) = self.encoded.get(&wanted) else { return Vec::new() };
        wanted.members.iter().map(|member| namesake(member, &offered.members)).collect()
    }
}

/// The position of the first method offered with a wanted method's name and parameters, or failing
/// that, with its name and its number of parameters.
fn namesake(wanted: &Member, offered: &[Member]) -> u32 {
    let Member::Method { method: wanted, .. } = wanted else { return NO_NAMESAKE };
    let mut fallback = None;
    for (position, member) in (0..).zip(offered) {
        let Member::Method { method, .. } = member else { continue };
        if method.name != wanted.name || method.parameters.len() != wanted.parameters.len() {
            continue;
        }
        if method.parameters == wanted.parameters {
            return position;
        }
        if fallback.is_none() {
            fallback = Some(position);
        }
    }
    fallback.unwrap_or(NO_NAMESAKE)
}

/// A name in graphic ASCII, with Java's own escapes for all other characters.
pub(super) fn escaped(name: &str) -> String {
    let mut text = String::with_capacity(name.len());
    for unit in name.encode_utf16() {
        match u8::try_from(unit) {
            Ok(byte) if byte.is_ascii_graphic() => text.push(char::from(byte)),
            _ => text.push_str(&format!("\\u{unit:04x}")),
        }
    }
    text
}
