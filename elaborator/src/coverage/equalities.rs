//! What a GADT's constructor shows of the type that it is matched at, and when that is absurd.

use super::types::{Node, RowType, Ty, Types, Way};
use rustc_hash::{FxHashMap, FxHashSet};
use typecert_kernel::{DeclId, Head, Home, Kind, Label, Location, ModuleId, Presence, builtin};
use typecert_syntax::Span;
use typecert_syntax::injectivity::is_injective;

/// The most pairs of types that are compared for one constructor.
const MAX_PAIRS: usize = 10_000;

/// Whose rules say which types differ.
#[derive(Clone, Copy)]
pub(super) enum Judge {
    /// OCaml's, for a match at this place. They decide warnings and errors.
    Ocaml(Span),
    /// The kernel's. They decide whether a refutation can be certified.
    Kernel,
}

/// What is certain of the outside of a type.
#[derive(Clone, Copy, PartialEq)]
enum Outline {
    Arrow,
    Tuple(usize),
    LabelledTuple(usize),
    Component(Label),
    /// A tag that is present, or a method, with so many arguments.
    Field(usize),
    Package,
    Row,
    Declared(DeclId),
}

/// Types, with the means to learn equalities between them.
pub(super) struct Learner<'a> {
    pub types: Types<'a>,
    pub judge: Judge,
    /// Where each `struct` is in the source.
    pub structures: FxHashMap<ModuleId, Span>,
}

impl Learner<'_> {
    /// The types of the parts of a value that starts in some way, or none if no value of this settled
    /// type can. What a constructor shows is added to the equalities.
    pub(super) fn parts(&mut self, ty: Ty, way: Way) -> Option<Vec<Ty>> {
        let mut meanings = self.types.node(ty).args.to_vec();
        let written = match way {
            Way::Tuple if self.types.head(ty) == Head::LabelledProduct => {
                return Some(meanings.iter().map(|&part| self.types.node(part).args[0]).collect());
            }
            Way::Tuple => return Some(meanings),
            Way::Tag(name) => {
                let row = self.types.row(ty)?;
                let tag = self.types.field_named(&row, Some(name))?;
                return Some(Vec::from_iter(self.types.argument_of_tag(tag)));
            }
            Way::Record(id) => {
                self.types.declaration(id).components.iter().map(|field| field.types[0]).collect()
            }
            Way::Constructor(id, position) => {
                let constructor = &self.types.declaration(id).components[position];
                meanings.extend(constructor.hidden.iter().map(|_| self.types.new_variable()));
                if let Some(indices) = constructor.indices {
                    let indices = self.types.instance(indices, &meanings);
                    self.learn(indices, &meanings).then_some(())?;
                }
                constructor.types.clone()
            }
        };
        Some(written.into_iter().map(|part| self.types.instance(part, &meanings)).collect())
    }

    /// Adds that the product of some indices is that of some arguments, and says whether it can be.
    /// It goes in the kernel's order, so as to learn no more than the kernel will.
    pub(super) fn learn(&mut self, indices: Ty, arguments: &[Ty]) -> bool {
        let indices = self.types.node(indices).args;
        let mut pending: Vec<(Ty, Ty)> = indices.iter().copied().zip(arguments.to_vec()).collect();
        pending.reverse();
        let mut seen = FxHashSet::default();
        while let Some(pair) = pending.pop() {
            let left = self.compared(pair.0);
            let right = self.compared(pair.1);
            if left == right || seen.len() > MAX_PAIRS || !seen.insert((left, right)) {
                continue;
            }
            if self.are_distinct(left, right) {
                return false;
            }
            pending.extend(self.determined_parts(left, right).into_iter().rev());
            let is_left_vaguer = self.vagueness(left) >= self.vagueness(right);
            let equality = if is_left_vaguer { (left, right) } else { (right, left) };
            if self.vagueness(equality.0).is_some() && !self.occurs(equality.0, equality.1) {
                self.types.equalities.push(equality);
            }
        }
        true
    }

    /// Whether a type is a part of another. Nothing is learned from such a circle.
    fn occurs(&mut self, part: Ty, whole: Ty) -> bool {
        let mut seen = FxHashSet::default();
        let mut pending = vec![whole];
        while let Some(ty) = pending.pop() {
            let ty = self.types.settled(ty);
            if ty == part || seen.len() > MAX_PAIRS {
                return true;
            }
            if seen.insert(ty) {
                pending.extend(self.types.node(ty).args.iter());
            }
        }
        false
    }

    /// A type as it is compared. OCaml looks through private abbreviations.
    fn compared(&mut self, ty: Ty) -> Ty {
        let mut ty = self.types.settled(ty);
        while matches!(self.judge, Judge::Ocaml(_))
            && self.types.row(ty).is_none()
            && let Some(revealed) = self.types.revealed(ty)
        {
            ty = self.types.settled(revealed);
        }
        ty
    }

    /// A rank that is higher the less a type tells of its values, or none if it tells their shape.
    fn vagueness(&self, ty: Ty) -> Option<(u8, u32)> {
        match self.types.head(ty) {
            Head::Var(level) => Some((1, level)),
            Head::Con(id) if id.0 >= builtin::COUNT => {
                let declaration = self.types.declaration(id);
                let is_abstract = declaration.kind == Kind::Abstract
                    && declaration.manifest.is_none()
                    && declaration.parameters.is_empty();
                (is_abstract && !self.is_new_to_ocaml(id)).then_some((0, id.0))
            }
            _ => None,
        }
    }

    /// The parts of two equal types that must be equal too.
    fn determined_parts(&mut self, left: Ty, right: Ty) -> Vec<(Ty, Ty)> {
        if let (Some(left), Some(right)) = (self.types.row(left), self.types.row(right)) {
            let with_namesake = |&field: &Ty| {
                Some((field, self.types.field_named(&right, self.types.head(field).field())?))
            };
            return left.fields.iter().filter_map(with_namesake).collect();
        }
        let Node { head, args } = self.types.node(left);
        let right = self.types.node(right);
        if head != right.head || args.len() != right.args.len() || head.is_binder() {
            return Vec::new();
        }
        let positions = (0..args.len()).filter(|&position| self.is_injective(head, position));
        positions.map(|position| (args[position], right.args[position])).collect()
    }

    fn is_injective(&self, head: Head, position: usize) -> bool {
        is_injective(self.types.program, head, position)
            || matches!(head, Head::Con(id) if self.is_new_to_ocaml(id) && self.types.declaration(id).constraints.is_empty())
    }

    fn are_distinct(&mut self, left: Ty, right: Ty) -> bool {
        if let (Some(left), Some(right)) = (self.types.row(left), self.types.row(right)) {
            return left.kind.is_object() != right.kind.is_object()
                || self.excludes(&left, &right)
                || self.excludes(&right, &left);
        }
        match (self.outline(left), self.outline(right)) {
            (Some(Outline::Declared(left)), Some(Outline::Declared(right))) if left != right => {
                (self.is_new(left) && self.is_new(right)) || !self.look_alike(left, right)
            }
            (Some(left), Some(right)) => left != right,
            _ => false,
        }
    }

    /// Whether a row is closed, and lacks a tag or a method that another must have.
    fn excludes(&self, row: &RowType, other: &RowType) -> bool {
        let mut heads = other.fields.iter().map(|&field| self.types.head(field));
        let is_lacked = |head: Head| {
            head.presence() == Presence::Present
                && self.types.field_named(row, head.field()).is_none()
        };
        row.kind.is_closed() && heads.any(is_lacked)
    }

    /// It is none for a type that may be any.
    fn outline(&mut self, ty: Ty) -> Option<Outline> {
        if self.types.row(ty).is_some() {
            return Some(Outline::Row);
        }
        let Node { head, args } = self.types.node(ty);
        let id = match head {
            Head::Con(id) => id,
            Head::Product if args.is_empty() => return Some(Outline::Declared(builtin::UNIT)),
            Head::Product => return Some(Outline::Tuple(args.len())),
            Head::LabelledProduct => return Some(Outline::LabelledTuple(args.len())),
            Head::Component(label) => return Some(Outline::Component(label)),
            Head::Arrow(_) => return Some(Outline::Arrow),
            Head::Field(_) | Head::Tag(_, Presence::Present) => {
                return Some(Outline::Field(args.len()));
            }
            _ => return None,
        };
        let declaration = self.types.declaration(id);
        if matches!(declaration.home, Some(Home::Package { .. })) {
            return Some(Outline::Package);
        }
        let may_be_any = declaration.kind == Kind::Abstract
            && (declaration.manifest.is_some() || !self.is_new(id));
        (!may_be_any).then_some(Outline::Declared(id))
    }

    /// Whether one declaration could re-export the other.
    fn look_alike(&self, left: DeclId, right: DeclId) -> bool {
        let declared = |id| self.types.declaration(id);
        let kind = |id| if id == builtin::EXN { Kind::Extensible } else { declared(id).kind };
        let names = |id| declared(id).components.iter().map(|component| component.name);
        kind(left) == kind(right) && names(left).eq(names(right))
    }

    fn is_new_to_ocaml(&self, id: DeclId) -> bool {
        matches!(self.judge, Judge::Ocaml(_)) && self.is_new(id)
    }

    /// Whether a declaration makes its type. OCaml knows that only within the `struct` that has it.
    fn is_new(&self, id: DeclId) -> bool {
        let declaration = self.types.declaration(id);
        let module = match (&declaration.home, self.judge) {
            (None, Judge::Ocaml(_)) => return true,
            (None, Judge::Kernel) => return id.0 < builtin::COUNT || !declaration.assumed,
            (&Some(Home::Member { module, .. }), _) if !declaration.assumed => module,
            _ => return false,
        };
        match (self.structures.get(&module), self.judge) {
            (Some(whole), Judge::Ocaml(place)) => {
                whole.start <= place.start && place.end <= whole.end
            }
            (Some(_), Judge::Kernel) => true,
            (None, _) => self.types.program.module(module).location == Location::Top,
        }
    }
}
