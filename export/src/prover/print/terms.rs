//! Terms, and the parts of definitions that the provers share.

use super::helpers::Helper;
use super::{Layout, Level, Phrase, Printer};
use crate::prover::contents::{Function, RoundTrip};
use crate::prover::dialect::Dialect;
use crate::prover::tree::{Component, Term, Variable};
use pretty::DocAllocator;
use typecert_syntax::{Result, deeper};

/// Whether the prover knows a term's type before it reads the term.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Expected {
    Known,
    Unknown,
}

/// A half of a pair.
#[derive(Clone, Copy, PartialEq)]
enum Half {
    First,
    Second,
}

/// The way to a component through a tuple of nested pairs.
fn way_to(Component { position, width }: Component, dialect: Dialect) -> Vec<Half> {
    let (nested, other, depth) = if dialect.nests_to_the_left() {
        (Half::First, Half::Second, width - 1 - position)
    } else {
        (Half::Second, Half::First, position)
    };
    let mut way = vec![nested; depth];
    let is_innermost = depth == width - 1;
    if !is_innermost {
        way.push(other);
    }
    way
}

/// The parameters of a curried function, and its body. Any other term is its own body.
pub(super) fn uncurried<'a>(term: &'a Term<'a>) -> (Vec<&'a Variable<'a>>, &'a Term<'a>) {
    let mut parameters = Vec::new();
    let mut body = term;
    while let Term::Function(parameter, inner) = *body {
        parameters.push(parameter);
        body = inner;
    }
    (parameters, body)
}

impl<'p> Printer<'p> {
    pub(super) fn term<'a>(
        &mut self,
        term: &'a Term<'a>,
        expected: Expected,
    ) -> Result<Phrase<'p>> {
        self.count_nodes(1)?;
        deeper(|| match *term {
            Term::Variable(variable) => Ok(self.variable(variable)),
            Term::Function(..) => self.function(term, expected),
            Term::Apply(..) => self.application(term),
            Term::Tuple([]) => {
                self.helpers.insert(Helper::Unit);
                Ok(self.atom(self.notation.unit_value))
            }
            Term::Tuple([only]) => self.term(only, expected),
            Term::Tuple(components) => self.tuple(components),
            Term::Project(tuple, component) => self.projection(tuple, component),
            Term::Map { container, function, subject } => {
                self.helpers.insert(Helper::Map(container));
                let function = self.term(function, self.expected_of_parts())?;
                let subject = self.term(subject, Expected::Known)?;
                let map = self.atom(self.notation.container(container).map);
                Ok(self.applied(map, vec![function, subject]))
            }
            Term::Type(ty) => self.type_argument(ty),
        })
    }

    /// Coq reads the parts of a pair or a `map` before it looks at what the whole should be.
    fn expected_of_parts(&self) -> Expected {
        if self.dialect == Dialect::Coq { Expected::Unknown } else { Expected::Known }
    }

    fn function<'a>(&mut self, term: &'a Term<'a>, expected: Expected) -> Result<Phrase<'p>> {
        let (parameters, body) = uncurried(term);
        let mut annotations = Vec::new();
        for parameter in &parameters {
            annotations.push(match (expected, parameter.ty()) {
                (Expected::Known, _) => None,
                (Expected::Unknown, Some(ty)) => Some(self.ty(ty)?.layout),
                (Expected::Unknown, None) => Some(self.small_universe()),
            });
            self.scope.enter(parameter);
        }
        let body = self.term(body, expected)?;
        let mut binders = Vec::new();
        for (parameter, annotation) in parameters.into_iter().zip(annotations) {
            let name = self.scope.leave(parameter);
            binders.push(match annotation {
                Some(ty) => self.annotated(vec![name], ty).parens(),
                None => self.text(name),
            });
        }
        Ok(self.abstraction(binders, body))
    }

    pub(super) fn abstraction(&self, binders: Vec<Layout<'p>>, body: Phrase<'p>) -> Phrase<'p> {
        let [before, after] = self.notation.function;
        let heading = self.text(before) + " " + self.filled(binders).nest(2) + " " + after;
        Phrase { layout: self.hanging(2, [heading, body.layout]), level: Level::Any }
    }

    fn application<'a>(&mut self, term: &'a Term<'a>) -> Result<Phrase<'p>> {
        let mut arguments = Vec::new();
        let mut function = term;
        while let Term::Apply(inner, argument) = *function {
            arguments.push(self.term(argument, Expected::Known)?);
            function = inner;
        }
        arguments.reverse();
        let function = self.term(function, Expected::Known)?;
        Ok(self.applied(function, arguments))
    }

    fn tuple<'a>(&mut self, components: &[&'a Term<'a>]) -> Result<Phrase<'p>> {
        // Agda's comma is an operator, which a function's body would swallow.
        let least = if self.dialect == Dialect::Agda { Level::Application } else { Level::Any };
        let mut parts = Vec::new();
        for component in components {
            parts.push(self.term(component, self.expected_of_parts())?.at(least));
        }
        let layout = self.separated(parts, self.notation.comma).nest(1).parens();
        Ok(Phrase { layout, level: Level::Atom })
    }

    fn projection<'a>(&mut self, tuple: &'a Term<'a>, component: Component) -> Result<Phrase<'p>> {
        let way = way_to(component, self.dialect);
        self.count_nodes(way.len())?;
        let mut phrase = self.term(tuple, Expected::Known)?;
        for half in way {
            phrase = if self.dialect == Dialect::Lean {
                let field = if half == Half::First { ".1" } else { ".2" };
                Phrase { layout: phrase.at(Level::Atom) + field, level: Level::Atom }
            } else {
                let function = if half == Half::First { "fst " } else { "snd " };
                let layout = self.text(function) + phrase.at(Level::Atom);
                Phrase { layout, level: Level::Application }
            };
        }
        Ok(phrase)
    }

    /// `back (there x) = x`, where the subject is in scope.
    pub(super) fn equation(&mut self, round_trip: &RoundTrip) -> Layout<'p> {
        self.helpers.insert(Helper::Equality);
        let subject = self.scope.mention(round_trip.subject).unwrap_or_default();
        let halfway = self.call(round_trip.there, &round_trip.named, self.atom(&subject));
        let end = self.call(round_trip.back, &round_trip.named, halfway);
        end.layout + format!(" {} {subject}", self.notation.equals)
    }

    fn call(&self, function: &str, named: &[&Variable], argument: Phrase<'p>) -> Phrase<'p> {
        let mut words = vec![self.text(function)];
        words.extend(named.iter().map(|parameter| self.named_argument(parameter)));
        let function = Phrase { layout: self.filled(words), level: Level::Application };
        self.applied(function, vec![argument])
    }

    /// Passes or binds an implicit parameter under its own name, as in `(a := a)`.
    pub(super) fn named_argument(&self, parameter: &Variable) -> Layout<'p> {
        let name = self.scope.parameter(parameter);
        let [before, between, after] = self.notation.named_argument;
        self.text(format!("{before}{name}{between}{name}{after}"))
    }

    /// A function's definition as Coq and Lean have it, after their own keyword.
    pub(super) fn definition(
        &mut self,
        keyword: &str,
        function: &Function,
        parameters: &[&Variable],
    ) -> Result<Layout<'p>> {
        let from = self.ty(function.from)?.layout;
        let to = self.ty(function.to)?.layout;
        self.scope.enter(function.parameter);
        let body = self.term(function.body, Expected::Known)?.layout;
        let name = self.scope.leave(function.parameter);
        let explicit = vec![self.annotated(vec![name], from).parens()];
        let heading =
            self.heading(format!("{keyword} {}", function.name), parameters, explicit, to);
        Ok(self.block(heading + " :=", body))
    }

    /// A heading as Coq and Lean have it: `title {implicit} (explicit) : ty`.
    pub(super) fn heading(
        &self,
        title: String,
        implicit: &[&Variable],
        explicit: Vec<Layout<'p>>,
        ty: Layout<'p>,
    ) -> Layout<'p> {
        let mut words = vec![self.text(title)];
        words.extend(self.implicit_parameters(implicit));
        let binders = std::iter::once(self.filled(words)).chain(explicit);
        let declared = self.hanging(4, binders) + " :";
        (declared + (self.arena.line() + ty).nest(4)).group()
    }
}
