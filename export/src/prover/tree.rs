//! Types, terms and proofs as all three provers have them. A type is passed like any other argument,
//! so there is one kind of variable, of function and of application.

use std::cell::Cell;
use std::hash::{Hash, Hasher};

/// A variable, which is equal only to itself. It gets its name when it is printed.
pub(super) struct Variable<'a> {
    /// Later variables have greater numbers.
    pub number: usize,
    pub role: Role<'a>,
}

/// What a variable stands for.
pub(super) enum Role<'a> {
    /// A value of this type.
    Value(&'a Type<'a>),
    /// Anything, in a witness whose types have been erased.
    Erased,
    /// A type, for which the user has this name, unless that is empty.
    Type(&'a str),
    /// A type or a constructor that the prover does not have, with the size of each argument.
    Opaque(&'a str, &'a [Size]),
    /// A type argument that is still to be found.
    Unknown(Cell<Option<&'a Variable<'a>>>),
}

impl<'a> Variable<'a> {
    /// The variable that this one has been found to be, or else itself.
    pub fn resolved(&'a self) -> &'a Variable<'a> {
        let mut variable = self;
        while let Role::Unknown(solution) = &variable.role
            && let Some(next) = solution.get()
        {
            variable = next;
        }
        variable
    }

    /// Its type, if it stands for a value.
    pub fn ty(&self) -> Option<&'a Type<'a>> {
        if let Role::Value(ty) = self.role { Some(ty) } else { None }
    }
}

impl PartialEq for Variable<'_> {
    fn eq(&self, other: &Self) -> bool {
        self.number == other.number
    }
}

impl Eq for Variable<'_> {}

impl Hash for Variable<'_> {
    fn hash<State: Hasher>(&self, state: &mut State) {
        self.number.hash(state);
    }
}

/// The universe of a type. One that has a quantifier is large, and no variable may stand for it.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) enum Size {
    Small,
    Large,
}

/// A constructor that has a `map`.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Container {
    List,
    Option,
}

/// A type, with what is often asked of it.
pub(super) struct Type<'a> {
    pub shape: Shape<'a>,
    /// It has just one value, as `unit` and `a -> unit * unit` have.
    pub is_trivial: bool,
    pub size: Size,
}

#[derive(Clone, Copy)]
pub(super) enum Shape<'a> {
    Variable(&'a Variable<'a>),
    Bool,
    Arrow(&'a Type<'a>, &'a Type<'a>),
    /// Of any width. The empty one is `unit`.
    Product(&'a [&'a Type<'a>]),
    Container(Container, &'a Type<'a>),
    Opaque(&'a Variable<'a>, &'a [&'a Type<'a>]),
    Forall(&'a Variable<'a>, &'a Type<'a>),
}

impl<'a> Shape<'a> {
    /// The types directly under it.
    pub fn parts(self) -> Vec<&'a Type<'a>> {
        match self {
            Shape::Variable(_) | Shape::Bool => Vec::new(),
            Shape::Arrow(from, to) => vec![from, to],
            Shape::Product(parts) | Shape::Opaque(_, parts) => parts.to_vec(),
            Shape::Container(_, part) | Shape::Forall(_, part) => vec![part],
        }
    }
}

impl<'a> Type<'a> {
    /// The parameters of a curried function, and its result. Any other type is its own result.
    pub fn uncurried(&'a self) -> (Vec<&'a Type<'a>>, &'a Type<'a>) {
        let mut parameters = Vec::new();
        let mut result = self;
        while let Shape::Arrow(from, to) = result.shape {
            parameters.push(from);
            result = to;
        }
        (parameters, result)
    }
}

/// One place in a tuple.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Component {
    pub position: usize,
    pub width: usize,
}

impl Component {
    /// Each place in a tuple of this width.
    pub fn all(width: usize) -> impl Iterator<Item = Component> {
        (0..width).map(move |position| Component { position, width })
    }
}

#[derive(Clone, Copy)]
pub(super) enum Term<'a> {
    Variable(&'a Variable<'a>),
    Function(&'a Variable<'a>, &'a Term<'a>),
    Apply(&'a Term<'a>, &'a Term<'a>),
    Tuple(&'a [&'a Term<'a>]),
    Project(&'a Term<'a>, Component),
    Map {
        container: Container,
        function: &'a Term<'a>,
        subject: &'a Term<'a>,
    },
    /// A type as an argument. One that is only a variable may also be a `Variable`.
    Type(&'a Type<'a>),
}

/// Why two terms are equal.
#[derive(Clone, Copy)]
pub(super) enum Proof<'a> {
    /// The prover sees it unaided.
    Reflexivity,
    /// They are of type `unit`.
    Unit,
    /// They are functions that agree on a new variable. This is extensionality.
    Pointwise { parameter: &'a Variable<'a>, result: &'a Type<'a>, on_result: &'a Proof<'a> },
    /// They are pairs with equal components.
    Pair(&'a Proof<'a>, &'a Proof<'a>),
    /// They are one function, `context`, applied to equal arguments.
    Congruence { context: &'a Term<'a>, arguments: &'a [&'a Proof<'a>] },
    /// The first maps over a subject that equals the second, and so leaves each element as it was.
    Mapped {
        law: MapLaw,
        element: &'a Variable<'a>,
        on_element: &'a Proof<'a>,
        on_subject: &'a Proof<'a>,
    },
}

/// A lemma which says that mapping changes nothing.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum MapLaw {
    /// There is one `map`, whose function is the identity.
    Identity(Container),
    /// There are two, and the second function undoes the first.
    Inverse(Container),
}

impl MapLaw {
    pub fn container(self) -> Container {
        let (MapLaw::Identity(container) | MapLaw::Inverse(container)) = self;
        container
    }
}

impl Proof<'_> {
    pub fn is_reflexivity(&self) -> bool {
        matches!(self, Proof::Reflexivity)
    }
}
