//! Classes as recursive types: a class is a `bag` of methods, and a method is a function of a `perm`.
//!
//! No adapter can make an object of a class, or of a sealed interface. So each such type also has an
//! atom of its own among its components, which its subtypes inherit.

use super::source::PRIMITIVES;
use super::{Class, Method};
use rustc_hash::{FxHashMap, FxHashSet};
use typecert_kernel::{
    Comparison, DeclId, Declaration, Head, Kind, Name, Program, System, Type, TypeId,
};
use typecert_syntax::{Tables, deeper};

const OBJECT: &str = "java.lang.Object";

/// One component of a class's bag.
#[derive(Clone, Copy)]
pub(super) enum Member<'a> {
    /// It is this class, or a subclass.
    Is(&'a str),
    /// With the type through which it is called, and whether generics have overridden it under another erasure.
    Method(&'a Method, &'a str, bool),
}

pub(super) struct Encoding<'a> {
    pub tables: Tables,
    classes: FxHashMap<&'a str, &'a Class>,
    types: FxHashMap<String, TypeId>,
    pub members: FxHashMap<TypeId, (&'a Class, Vec<Member<'a>>)>,
    pending: Vec<(DeclId, &'a Class)>,
}

/// A name in graphic ASCII, with Java's own escapes.
fn escaped(name: &str) -> String {
    name.encode_utf16()
        .map(|unit| {
            u8::try_from(unit)
                .ok()
                .filter(u8::is_ascii_graphic)
                .map_or(format!("\\u{unit:04x}"), |byte| char::from(byte).into())
        })
        .collect()
}

impl<'a> Encoding<'a> {
    pub fn new(classes: impl Iterator<Item = &'a Class>) -> Encoding<'a> {
        let (classes, (types, members, pending)) =
            (classes.map(|class| (class.name.as_str(), class)).collect(), Default::default());
        Encoding { tables: Tables::new(System::Sub), classes, types, members, pending }
    }

    /// A class and all its supertypes, the nearest first.
    pub fn ancestors(&self, class: &'a Class) -> Vec<&'a Class> {
        let (mut all, mut next) = (vec![class], 0);
        while let Some(class) = all.get(next) {
            let supertypes = class
                .supertypes
                .iter()
                .filter(|name| *name != OBJECT)
                .filter_map(|name| self.classes.get(name.as_str()));
            for &supertype in supertypes {
                all.extend(
                    (!all.iter().any(|known| known.name == supertype.name)).then_some(supertype),
                );
            }
            next += 1;
        }
        all
    }

    /// Whether a method of this class, or an inherited one, takes or returns `Object`.
    pub fn mentions_object(&self, name: &str) -> bool {
        let ancestors = self.classes.get(name).into_iter().flat_map(|class| self.ancestors(class));
        ancestors
            .flat_map(|class| &class.methods)
            .flat_map(|method| method.parameters.iter().chain([&method.result]))
            .any(|ty| ty.trim_end_matches("[]") == OBJECT)
    }

    /// Atoms come first, since they fail soonest.
    fn members_of(&self, class: &'a Class) -> Vec<Member<'a>> {
        let ancestors = self.ancestors(class);
        let mut members: Vec<Member> =
            ancestors.iter().filter(|own| !own.is_open).map(|own| Member::Is(&own.name)).collect();
        let (mut seen, mut bridged) = (FxHashSet::default(), FxHashSet::default());
        for owner in ancestors {
            for method in owner.methods.iter().filter(|method| {
                !method.is_bridge && seen.insert((&method.name, &method.parameters))
            }) {
                let is_bridged =
                    bridged.contains(&(&method.name, &method.parameters)) && owner.is_public;
                members.push(Member::Method(
                    method,
                    if is_bridged { &owner.name } else { &class.name },
                    is_bridged,
                ));
            }
            bridged.extend(
                owner
                    .methods
                    .iter()
                    .filter(|method| method.is_bridge)
                    .map(|method| (&method.name, &method.parameters)),
            );
        }
        members
    }

    /// Primitives, arrays and classes that the library lacks are atoms.
    fn named(&mut self, name: &str) -> TypeId {
        if name == OBJECT || name == PRIMITIVES[0] {
            return self.tables.ty(Head::Top, &[]);
        }
        if let Some(&known) = self.types.get(name) {
            return known;
        }
        let (class, head) = (
            self.classes.get(name),
            Declaration::new(self.tables.name(&escaped(name)), Vec::new()),
        );
        let id = self.tables.declare(Declaration {
            kind: if class.is_some() { Kind::Equation } else { Kind::Abstract },
            ..head
        });
        self.pending.extend(class.map(|&class| (id, class)));
        *self.types.entry(name.into()).or_insert(self.tables.ty(Head::Con(id), &[]))
    }

    /// The type of a class, with those of all that it mentions.
    pub fn ty(&mut self, name: &str) -> TypeId {
        let root = self.named(name);
        while let Some((id, class)) = self.pending.pop() {
            let members = self.members_of(class);
            let component = |member: &Member| match member {
                Member::Is(name) => self.named(&format!("{name}.class")),
                Member::Method(method, ..) => {
                    let parameters: Vec<TypeId> =
                        method.parameters.iter().map(|name| self.named(name)).collect();
                    let sides = [
                        self.tables.ty(Head::Tuple { permutes: true, drops: false }, &parameters),
                        self.named(&method.result),
                    ];
                    self.tables.ty(Head::ARROW, &sides)
                }
            };
            let components: Vec<TypeId> = members.iter().map(component).collect();
            self.tables.program.declarations[id.index()].manifest =
                Some(self.tables.ty(Head::Tuple { permutes: true, drops: true }, &components));
            self.members.insert(self.types[&class.name], (class, members));
        }
        root
    }

    /// For each member that is wanted, the position of one offered under the same name.
    pub fn namesakes(&self, offered: TypeId, wanted: TypeId) -> Vec<u32> {
        let (Some((_, offered)), Some((_, wanted))) =
            (self.members.get(&offered), self.members.get(&wanted))
        else {
            return Vec::new();
        };
        let likeness = |own: &Member, other: &Member| match (own, other) {
            (Member::Method(own, ..), Member::Method(other, ..))
                if own.name == other.name && own.parameters.len() == other.parameters.len() =>
            {
                1 + usize::from(own.parameters == other.parameters)
            }
            _ => 0,
        };
        let best = |member: &Member| {
            (0..)
                .zip(offered)
                .filter(|(_, other)| likeness(member, other) > 0)
                .min_by_key(|(_, other)| 2 - likeness(member, other))
        };
        wanted.iter().map(|member| best(member).map_or(u32::MAX, |found| found.0)).collect()
    }

    /// What `export --to java` needs to know of a class, as `spec/index.md` describes it.
    fn notes(&self, class: &'a Class, members: &[Member]) -> Vec<String> {
        let supertypes =
            self.ancestors(class).into_iter().fold(
                String::from(if class.is_open { "interface" } else { "class" }),
                |text, own| text + ":" + &own.name,
            );
        let note = |member: &Member| match member {
            Member::Is(_) => "is".into(),
            Member::Method(method, through, is_bridged) => [
                if *is_bridged { "bridged" } else { "method" },
                through,
                &method.name,
                &method.result,
            ]
            .into_iter()
            .chain(method.parameters.iter().map(String::as_str))
            .collect::<Vec<_>>()
            .join(":"),
        };
        [supertypes]
            .into_iter()
            .chain(members.iter().map(note))
            .map(|note| escaped(&note))
            .collect()
    }

    /// The program for some comparisons, which are rewritten for it. Only the classes that they look
    /// into keep their definitions.
    pub fn program(&self, comparisons: &mut [Comparison]) -> Program {
        let looked_into = comparisons
            .iter()
            .filter(|own| own.left != own.right && self.tables.node(own.right).head != Head::Top)
            .flat_map(|own| [own.left, own.right]);
        let (mut opened, mut copy) = (
            looked_into.collect::<Vec<TypeId>>(),
            Copy { from: &self.tables, to: Tables::new(System::Sub), done: FxHashMap::default() },
        );
        opened.sort_unstable();
        opened.dedup();
        for (ty, (class, members)) in
            opened.into_iter().filter_map(|ty| Some((ty, self.members.get(&ty)?)))
        {
            let (Head::Con(old), new) = (self.tables.node(ty).head, copy.ty(ty)) else { continue };
            let (manifest, Head::Con(id)) = (
                self.tables.declaration(old).manifest.map(|body| copy.ty(body)),
                copy.to.node(new).head,
            ) else {
                continue;
            };
            let attributes: Vec<Name> =
                self.notes(class, members).iter().map(|note| copy.to.name(note)).collect();
            let declaration = &mut copy.to.program.declarations[id.index()];
            (declaration.kind, declaration.manifest, declaration.attributes) =
                (Kind::Equation, manifest, attributes);
        }
        comparisons
            .iter_mut()
            .for_each(|own| (own.left, own.right) = (copy.ty(own.left), copy.ty(own.right)));
        copy.to.program
    }
}

struct Copy<'a> {
    from: &'a Tables,
    to: Tables,
    done: FxHashMap<TypeId, TypeId>,
}

impl Copy<'_> {
    fn ty(&mut self, ty: TypeId) -> TypeId {
        if let Some(&known) = self.done.get(&ty) {
            return known;
        }
        let Type { head, args } = self.from.node(ty);
        let args: Vec<TypeId> = deeper(|| args.iter().map(|&arg| self.ty(arg)).collect());
        let head = match *head {
            Head::Con(id) => {
                let atom = Declaration::new(
                    self.to.name(self.from.text(self.from.declaration(id).name)),
                    Vec::new(),
                );
                Head::Con(self.to.declare(Declaration { assumed: true, ..atom }))
            }
            head => head,
        };
        *self.done.entry(ty).or_insert(self.to.ty(head, &args))
    }
}
