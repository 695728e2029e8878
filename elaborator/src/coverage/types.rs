//! The types of a finished derivation, as coverage needs them: unfolded, and taken apart.

use rustc_hash::FxHashMap;
use std::rc::Rc;
use typecert_kernel::{
    DeclId, Declaration, Head, Kind, Name, Presence, Program, RowKind, TypeId, builtin,
};
use typecert_syntax::deeper;

/// The variables that splits bring in are numbered from here, above those of any context.
const FIRST_NEW_VARIABLE: u32 = 1 << 24;

/// A type. Those that are written alike are one number.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Ty(usize);

/// A head and its arguments.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct Node {
    pub head: Head,
    pub args: Rc<[Ty]>,
}

/// A polymorphic variant or an object type, or the bound of a private one.
pub(super) struct RowType {
    pub kind: RowKind,
    pub is_private: bool,
    /// Its tags or its methods.
    pub fields: Vec<Ty>,
}

/// One way for a value of some type to start.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Way {
    Tuple,
    Record(DeclId),
    /// By its declaration and its position there.
    Constructor(DeclId, usize),
    Tag(Name),
}

/// The types that have been read from a program, and those made from them.
pub(super) struct Types<'a> {
    pub program: &'a Program,
    nodes: Vec<Node>,
    numbers: FxHashMap<Node, Ty>,
    /// The types of steps that have been read.
    read: FxHashMap<TypeId, Ty>,
    next_variable: u32,
    /// Each type that a pattern has shown to be another, with that other. The latest is last.
    pub equalities: Vec<(Ty, Ty)>,
}

impl<'a> Types<'a> {
    pub(super) fn new(program: &'a Program) -> Types<'a> {
        Types {
            program,
            nodes: Vec::new(),
            numbers: FxHashMap::default(),
            read: FxHashMap::default(),
            next_variable: FIRST_NEW_VARIABLE,
            equalities: Vec::new(),
        }
    }

    pub(super) fn node(&self, ty: Ty) -> Node {
        self.nodes[ty.0].clone()
    }

    pub(super) fn head(&self, ty: Ty) -> Head {
        self.nodes[ty.0].head
    }

    pub(super) fn declaration(&self, id: DeclId) -> &'a Declaration {
        &self.program.declarations[id.index()]
    }

    pub(super) fn make(&mut self, head: Head, args: &[Ty]) -> Ty {
        *self.numbers.entry(Node { head, args: args.into() }).or_insert_with_key(|node| {
            self.nodes.push(node.clone());
            Ty(self.nodes.len() - 1)
        })
    }

    /// One type for a constructor's arguments: the only one, or else their product.
    pub(super) fn together(&mut self, arguments: &[Ty]) -> Ty {
        if let &[only] = arguments { only } else { self.make(Head::Product, arguments) }
    }

    pub(super) fn new_variable(&mut self) -> Ty {
        self.next_variable += 1;
        self.make(Head::Var(self.next_variable), &[])
    }

    /// A type that a step gives.
    pub(super) fn of_step(&mut self, written: TypeId) -> Ty {
        let mut read = std::mem::take(&mut self.read);
        let ty = self.copy(written, &[], &mut read);
        self.read = read;
        ty
    }

    /// A type of a declaration, with these for its variables.
    pub(super) fn instance(&mut self, written: TypeId, meanings: &[Ty]) -> Ty {
        self.copy(written, meanings, &mut FxHashMap::default())
    }

    fn copy(&mut self, written: TypeId, meanings: &[Ty], done: &mut FxHashMap<TypeId, Ty>) -> Ty {
        let node = self.program.ty(written);
        if let Head::Var(level) = node.head
            && let Some(&meaning) = meanings.get(level as usize)
        {
            return meaning;
        }
        if let Some(&ty) = done.get(&written) {
            return ty;
        }
        let copy = |&argument: &TypeId| deeper(|| self.copy(argument, meanings, done));
        let args: Vec<Ty> = node.args.iter().map(copy).collect();
        let ty = self.make(node.head, &args);
        done.insert(written, ty);
        ty
    }

    /// A type whose head is no abbreviation, no equation and no left side of an equality.
    fn unfolded(&mut self, mut ty: Ty) -> Ty {
        loop {
            if let Some(&(_, equal)) = self.equalities.iter().find(|&&(vague, _)| vague == ty) {
                ty = equal;
                continue;
            }
            let Node { head: Head::Con(id), args } = self.node(ty) else { return ty };
            let declaration = self.declaration(id);
            ty = match (declaration.kind, declaration.manifest) {
                (Kind::Exception, None) => self.make(Head::Con(builtin::EXN), &[]),
                (Kind::Abstract, _) if declaration.private => return ty,
                (_, Some(body)) => self.instance(body, &args),
                (_, None) => return ty,
            };
        }
    }

    /// What a type comes to after unfolding, and after all that is put for row variables.
    pub(super) fn settled(&mut self, ty: Ty) -> Ty {
        let mut last = self.unfolded(ty);
        while let Node { head: Head::Row(kind), args } = self.node(last)
            && kind.has_variable()
        {
            let next = self.unfolded(args[0]);
            if next == last || self.row(next).is_none() {
                break;
            }
            last = next;
        }
        last
    }

    /// What a settled type stands for, if it is a private abbreviation or a private row.
    pub(super) fn revealed(&mut self, ty: Ty) -> Option<Ty> {
        let Node { head: Head::Con(id), args } = self.node(ty) else { return None };
        Some(self.instance(self.declaration(id).manifest?, &args))
    }

    /// The row that a settled type is, or is bounded by.
    pub(super) fn row(&mut self, ty: Ty) -> Option<RowType> {
        let bound = self.revealed(ty);
        let Node { head: Head::Row(kind), args } = self.node(bound.unwrap_or(ty)) else {
            return None;
        };
        let (variable, fields) = args.split_at(usize::from(kind.has_variable()));
        // A private row is its own row variable, and a private abbreviation of a row is not.
        let is_private = bound.is_some();
        (!is_private || variable == [ty]).then(|| RowType {
            kind,
            is_private,
            fields: fields.into(),
        })
    }

    pub(super) fn field_named(&self, row: &RowType, name: Option<Name>) -> Option<Ty> {
        row.fields.iter().copied().find(|&field| self.head(field).field() == name)
    }

    /// The type of a tag's argument, unless it is bare.
    pub(super) fn argument_of_tag(&self, tag: Ty) -> Option<Ty> {
        let Node { head, args } = self.node(tag);
        args.first().copied().filter(|_| head.presence() != Presence::PossiblyBare)
    }

    /// All the ways in which a value of a settled type can start, if they can be listed.
    pub(super) fn ways(&mut self, ty: Ty) -> Option<Vec<Way>> {
        if let Some(row) = self.row(ty) {
            let tags = row.fields.iter().filter_map(|&tag| self.head(tag).field());
            return (row.kind.is_closed() && !row.kind.is_object())
                .then(|| tags.map(Way::Tag).collect());
        }
        let id = match self.head(ty) {
            Head::Product | Head::LabelledProduct => return Some(vec![Way::Tuple]),
            Head::Con(id) => id,
            _ => return None,
        };
        let declaration = self.declaration(id);
        let positions = 0..declaration.components.len();
        match declaration.kind {
            Kind::Record => Some(vec![Way::Record(id)]),
            Kind::Variant => {
                Some(positions.map(|position| Way::Constructor(id, position)).collect())
            }
            _ => None,
        }
    }
}
