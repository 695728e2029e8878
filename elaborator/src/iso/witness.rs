//! Reads the witnesses off a match, already in normal form: a function is built for the target
//! type, and each of its coordinates calls the source's coordinate that is its partner.

use super::forest::{Forest, Kind, Origin, Tree, has_one_part};
use crate::infer::Witness;
use rustc_hash::FxHashMap;
use std::rc::Rc;
use typecert_kernel::{
    AssumptionId, DeclId, Form, Head, Label, Name, Pair, System, TermId, Type, TypeId, builtin,
};
use typecert_syntax::print::variable_name;
use typecert_syntax::{Diagnostic, Result, Tables, deeper};

/// The most terms in one witness.
const MAX_TERMS: usize = 2_000_000;

/// An expression or a pattern.
#[derive(Clone, Debug, PartialEq)]
pub enum Lambda {
    /// The number tells apart the instances of a polymorphic variable.
    Variable(Name, usize),
    Node(Form, Rc<[Lambda]>),
    /// A component of a tuple of some width.
    Project(usize, usize, Rc<Lambda>),
}

pub struct Conversion {
    pub parameter: Lambda,
    pub body: Lambda,
}

fn node(form: Form, parts: impl Into<Rc<[Lambda]>>) -> Lambda {
    Lambda::Node(form, parts.into())
}

impl Lambda {
    fn applied(self, arguments: Vec<(Label, Lambda)>) -> Lambda {
        if arguments.is_empty() {
            return self;
        }
        let (labels, arguments): (Vec<Label>, Vec<Lambda>) = arguments.into_iter().unzip();
        let is_plain = labels.iter().all(|&label| label == Label::Plain);
        node(
            if is_plain { Form::Apply } else { Form::LabelledApply(labels.into()) },
            [vec![self], arguments].concat(),
        )
    }

    /// How many terms it has.
    pub fn size(&self) -> usize {
        deeper(|| match self {
            Lambda::Variable(..) => 1,
            Lambda::Node(_, parts) => 1 + parts.iter().map(Lambda::size).sum::<usize>(),
            Lambda::Project(_, _, whole) => 2 + whole.size(),
        })
    }

    /// A variable, with any type arguments.
    fn is_variable(&self) -> bool {
        match self {
            Lambda::Node(Form::TypeApply(_), parts) => parts[0].is_variable(),
            Lambda::Node(Form::Assumed(_), _) => true,
            _ => matches!(self, Lambda::Variable(..)),
        }
    }

    fn is_pattern_of(&self, value: &Lambda) -> bool {
        match (self, value) {
            (Lambda::Node(Form::Annotate(_), inner), _) => inner[0].is_pattern_of(value),
            (Lambda::Node(Form::Tuple, patterns), Lambda::Node(Form::Tuple, values)) => {
                patterns.len() == values.len()
                    && patterns
                        .iter()
                        .zip(values.iter())
                        .all(|(pattern, value)| pattern.is_pattern_of(value))
            }
            _ => matches!(self, Lambda::Variable(..)) && self == value,
        }
    }

    /// `fun p1 ... pn -> body`, or just `f` if the body only passes them on to that variable.
    fn function(parameters: Vec<(Label, Lambda)>, body: Lambda) -> Lambda {
        if let Some(last) = parameters.iter().rposition(|parameter| parameter.0 != Label::Plain) {
            let (mut before, rest) =
                (parameters[..=last].to_vec(), parameters[last + 1..].to_vec());
            let (label, pattern) = before.remove(last);
            let inner = if rest.is_empty() { body } else { Lambda::function(rest, body) };
            let labelled = node(Form::LabelledFun(label), [pattern, inner]);
            return if before.is_empty() { labelled } else { Lambda::function(before, labelled) };
        }
        let mut parameters: Vec<Lambda> =
            parameters.into_iter().map(|parameter| parameter.1).collect();
        if let Lambda::Node(Form::Apply, parts) = &body
            && let [function, arguments @ ..] = &parts[..]
            && function.is_variable()
            && arguments.len() == parameters.len()
            && parameters.iter().zip(arguments).all(|(pattern, value)| pattern.is_pattern_of(value))
        {
            return function.clone();
        }
        parameters.push(body);
        node(Form::Fun, parameters)
    }

    /// A tuple, or just `e` if it is made of the components of `e` in order.
    fn tuple(parts: Vec<Lambda>) -> Lambda {
        if let Some(Lambda::Project(_, _, whole)) = parts.first()
            && parts
                .iter()
                .enumerate()
                .all(|(n, part)| *part == Lambda::Project(n, parts.len(), whole.clone()))
        {
            return (**whole).clone();
        }
        node(Form::Tuple, parts)
    }

    pub fn emit(&self, tables: &mut Tables) -> TermId {
        match self {
            Lambda::Variable(name, _) => tables.term(Form::Variable(*name), []),
            Lambda::Node(form, parts) => {
                let parts: Vec<TermId> =
                    deeper(|| parts.iter().map(|part| part.emit(tables)).collect());
                tables.term(form.clone(), parts)
            }
            Lambda::Project(position, width, whole) => {
                let part = Lambda::Variable(tables.name("c"), 0);
                let pattern: Vec<Lambda> = (0..*width)
                    .map(|n| if n == *position { part.clone() } else { node(Form::Any, []) })
                    .collect();
                local(node(Form::Tuple, pattern), (**whole).clone(), part).emit(tables)
            }
        }
    }
}

fn local(pattern: Lambda, value: Lambda, body: Lambda) -> Lambda {
    node(
        Form::Let,
        [node(Form::Define { recursive: false, names: [].into() }, [pattern, value]), body],
    )
}

impl Conversion {
    pub fn emit(&self, tables: &mut Tables) -> Witness {
        Witness { parameter: self.parameter.emit(tables), body: self.body.emit(tables) }
    }
}

/// A coordinate that is in scope: the variable that has it, and its position in the variable's type.
#[derive(Clone)]
struct Source {
    variable: Lambda,
    ty: TypeId,
    /// The variables of the binders around `ty`.
    binders: Rc<[TypeId]>,
    position: usize,
    node: usize,
}

/// A coordinate to be built, and the one to build it from.
type Order = (usize, Source);

/// What has been bound on the way to a coordinate of the target, in the order of its children.
#[derive(Clone)]
enum Given {
    Type(TypeId),
    Value(Source),
}

struct Builder<'a> {
    tables: &'a mut Tables,
    forest: &'a Forest,
    counts: FxHashMap<TypeId, usize>,
    /// How many variables of each sort are in scope.
    used: [usize; 4],
    terms: usize,
}

pub fn both(
    tables: &mut Tables,
    forest: &Forest,
    pair: &Pair,
    partners: &[usize],
) -> Result<[Conversion; 2]> {
    let mut builder = Builder::new(tables, forest);
    let forward = builder.conversion(0, [pair.left, pair.right], &inverse(partners), None)?;
    Ok([forward, builder.conversion(1, [pair.right, pair.left], partners, None)?])
}

/// The forward witness applied to a value of the library. The types are the forest's, with labels.
pub fn adapter(
    tables: &mut Tables,
    forest: &Forest,
    types: [TypeId; 2],
    partners: &[usize],
    value: AssumptionId,
) -> Result<Lambda> {
    let value = node(Form::Assumed(value), []);
    let Conversion { parameter, body } =
        Builder::new(tables, forest).conversion(0, types, &inverse(partners), Some(&value))?;
    Ok(match parameter {
        Lambda::Variable(..) => body,
        _ if parameter.is_pattern_of(&body) => value,
        _ => local(parameter, value, body),
    })
}

fn inverse(partners: &[usize]) -> Vec<usize> {
    let mut inverse = vec![0; partners.len()];
    partners.iter().enumerate().for_each(|(left, &right)| inverse[right] = left);
    inverse
}

impl Forest {
    /// Whether some variable of one side becomes two different ones in the other's coordinates.
    fn renames_apart(&self, side: usize, partners: &[usize]) -> bool {
        let free = |tree: &Tree| {
            let level = |n: usize| {
                if let Origin::Free(level) = self.variables[n] {
                    Some((self.colours[n], level))
                } else {
                    None
                }
            };
            let mut levels: Vec<(u64, u32)> = tree.variables.clone().filter_map(level).collect();
            levels.sort_unstable();
            levels
        };
        let mut images = FxHashMap::default();
        self.sides[1 - side].iter().zip(partners).any(|(target, &source)| {
            free(&self.sides[side][source])
                .into_iter()
                .zip(free(target))
                .any(|(from, to)| *images.entry(from.1).or_insert(to.1) != to.1)
        })
    }
}

impl<'a> Builder<'a> {
    fn new(tables: &'a mut Tables, forest: &'a Forest) -> Builder<'a> {
        Builder { tables, forest, counts: FxHashMap::default(), used: [0; 4], terms: 0 }
    }

    /// `value` takes the place of the parameter, if that is a variable.
    fn conversion(
        &mut self,
        side: usize,
        [from, to]: [TypeId; 2],
        partners: &[usize],
        value: Option<&Lambda>,
    ) -> Result<Conversion> {
        (self.used, self.terms) = ([0; 4], 0);
        let (forest, mut sources) = (self.forest, Vec::new());
        let parameter = self.parameter(from, &[], &mut sources);
        if let (Some(value), Lambda::Variable(..)) = (value, &parameter) {
            sources.iter_mut().for_each(|source| source.variable = value.clone());
            self.used = [0; 4];
        }
        let splits = forest.renames_apart(side, partners);
        let order = |(target, &partner): (&Tree, &usize)| {
            let mut source =
                Source { node: forest.sides[side][partner].root(), ..sources[partner].clone() };
            // Under split, two coordinates may need different instances of one variable.
            if let (Lambda::Variable(_, instance), true) = (&mut source.variable, splits) {
                *instance = partner;
            }
            (target.root(), source)
        };
        let orders: Vec<Order> = forest.sides[1 - side].iter().zip(partners).map(order).collect();
        Ok(Conversion {
            parameter,
            body: self.build(to, &mut Vec::new(), &orders, &mut Vec::new())?,
        })
    }

    fn splits(&self, ty: TypeId, under_arrow: bool) -> bool {
        self.tables.node(ty).head == Head::Product
            && (self.forest.axioms.distribute || !under_arrow || has_one_part(self.tables, ty))
    }

    /// How many coordinates a type has.
    fn count(&mut self, ty: TypeId) -> usize {
        if let Some(&known) = self.counts.get(&ty) {
            return known;
        }
        let Type { head, args } = self.tables.node(ty).clone();
        let count = deeper(|| match head {
            Head::Product => {
                args.iter().fold(0, |sum: usize, &arg| sum.saturating_add(self.count(arg)))
            }
            Head::Arrow(_) | Head::Forall(_) if self.forest.axioms.distribute => {
                self.count(args[args.len() - 1])
            }
            _ => 1,
        });
        self.counts.insert(ty, count);
        count
    }

    /// A name that no variable in scope has, in the style that the type suggests.
    fn name(&mut self, sort: usize) -> Name {
        let n = self.used[sort];
        self.used[sort] += 1;
        let letters: &[&str] =
            [&["f", "g", "h", "k"][..], &["xs", "ys", "zs"], &["x", "y", "z", "u", "v", "w"], &[]]
                [sort];
        let name = match letters.len() {
            0 => variable_name(n),
            count if n < count => letters[n].into(),
            count => format!("{}{}", letters[n % count], n / count),
        };
        self.tables.name(&name)
    }

    /// A pattern that takes apart a type's outer tuples. Its coordinates are added to `sources`.
    fn pattern(&mut self, ty: TypeId, binders: &Rc<[TypeId]>, sources: &mut Vec<Source>) -> Lambda {
        let (Type { head, args }, count) = (self.tables.node(ty).clone(), self.count(ty));
        let sort = match head {
            Head::Product => {
                return node(
                    Form::Tuple,
                    deeper(|| {
                        args.iter()
                            .map(|&arg| self.pattern(arg, binders, sources))
                            .collect::<Vec<_>>()
                    }),
                );
            }
            _ if count == 0 => return node(Form::Any, []),
            Head::Arrow(_) | Head::Forall(_) => 0,
            Head::Con(builtin::LIST) => 1,
            _ => 2,
        };
        let variable = Lambda::Variable(self.name(sort), 0);
        sources.extend((0..count).map(|position| Source {
            variable: variable.clone(),
            ty,
            binders: binders.clone(),
            position,
            node: 0,
        }));
        variable
    }

    fn parameter(&mut self, ty: TypeId, binders: &[TypeId], sources: &mut Vec<Source>) -> Lambda {
        let pattern = self.pattern(ty, &binders.into(), sources);
        if self.tables.program.system != System::F {
            return pattern;
        }
        // An annotation names the variables that terms bind, and leaves the others to a hole.
        let (ty, mut holes) = (crate::quantifiers::instantiate(&mut self.tables, ty, binders), 0);
        let mut numbers: FxHashMap<u32, u32> = FxHashMap::default();
        let ty = self.tables.rebuild(ty, &mut |tables, head, args, _| match head {
            Head::Var(level) => tables.ty(
                Head::Hole(*numbers.entry(level).or_insert_with(|| {
                    holes += 1;
                    holes - 1
                })),
                &[],
            ),
            _ => tables.ty(head, args),
        });
        node(Form::Annotate(ty), [pattern])
    }

    /// A term of a type, with an order for each of its coordinates.
    fn build(
        &mut self,
        ty: TypeId,
        binders: &mut Vec<TypeId>,
        orders: &[Order],
        given: &mut Vec<Given>,
    ) -> Result<Lambda> {
        let outside = (self.used, binders.len(), given.len());
        let built = deeper(|| self.build_here(ty, binders, orders, given, false));
        self.used = outside.0;
        binders.truncate(outside.1);
        given.truncate(outside.2);
        built
    }

    fn build_here(
        &mut self,
        mut ty: TypeId,
        binders: &mut Vec<TypeId>,
        mut orders: &[Order],
        given: &mut Vec<Given>,
        under_arrow: bool,
    ) -> Result<Lambda> {
        self.terms += 1 + given.len();
        if self.terms > MAX_TERMS {
            return Err(Diagnostic::limit(format!("a witness may have at most {MAX_TERMS} terms")));
        }
        let Type { head, args } = self.tables.node(ty).clone();
        match head {
            Head::Arrow(_) => {
                let (mut parameters, mut sources) = (Vec::new(), Vec::new());
                while let Type { head: Head::Arrow(label), args } = self.tables.node(ty).clone() {
                    parameters.push((label, self.parameter(args[0], binders, &mut sources)));
                    ty = args[1];
                }
                given.extend(sources.into_iter().map(Given::Value));
                Ok(Lambda::function(
                    parameters,
                    deeper(|| self.build_here(ty, binders, orders, given, true))?,
                ))
            }
            Head::Forall(_) => {
                let name = self.name(3);
                binders.push(self.tables.ty(Head::Named(name), &[]));
                given.push(Given::Type(binders[binders.len() - 1]));
                Ok(match deeper(|| self.build_here(args[0], binders, orders, given, true))? {
                    Lambda::Node(Form::TypeApply(argument), parts)
                        if self.tables.node(argument).head == Head::Named(name)
                            && parts[0].is_variable() =>
                    {
                        parts[0].clone()
                    }
                    body => node(Form::TypeFun(name), [body]),
                })
            }
            Head::Product if self.splits(ty, under_arrow) => {
                let part = |&arg: &TypeId| {
                    let own;
                    (own, orders) = orders.split_at(self.count(arg));
                    self.build(arg, binders, own, given)
                };
                args.iter().map(part).collect::<Result<_>>().map(Lambda::tuple)
            }
            _ => self.call(&orders[0], (ty, binders), given),
        }
    }

    /// For each child of `to`, the position of the child of `from` that corresponds. Equal children
    /// keep their order, so the two directions are inverse.
    fn pairing(&self, from: usize, to: usize) -> Vec<usize> {
        let sorted = |id: usize| {
            let children = &self.forest.nodes[id].children;
            let mut order: Vec<usize> = (0..children.len()).collect();
            order.sort_by_key(|&n| self.forest.hashes[children[n]]);
            order
        };
        let mut pairing = vec![0; self.forest.nodes[to].children.len()];
        sorted(to).into_iter().zip(sorted(from)).for_each(|(to, from)| pairing[to] = from);
        pairing
    }

    /// Calls the source's coordinate with what the target's has been given.
    fn call(
        &mut self,
        (target, source): &Order,
        result: (TypeId, &mut Vec<TypeId>),
        given: &[Given],
    ) -> Result<Lambda> {
        let forest = self.forest;
        let (wanted, offered) =
            (&forest.nodes[source.node].children, &forest.nodes[*target].children);
        let mut supplies = wanted.iter().zip(self.pairing(*target, source.node));
        let (mut term, mut arguments) = (source.variable.clone(), Vec::new());
        let (mut ty, mut position, mut binders) =
            (source.ty, source.position, source.binders.to_vec());
        loop {
            let Type { head, args } = self.tables.node(ty).clone();
            match head {
                Head::Arrow(label) => {
                    let order = |(&wanted, n): (&usize, usize)| match &given[n] {
                        Given::Value(source) => {
                            Some((wanted, Source { node: offered[n], ..source.clone() }))
                        }
                        Given::Type(_) => None,
                    };
                    let orders: Vec<Order> =
                        supplies.by_ref().take(self.count(args[0])).filter_map(order).collect();
                    arguments.push((
                        label,
                        self.build(args[0], &mut binders, &orders, &mut Vec::new())?,
                    ));
                    ty = args[1];
                }
                Head::Forall(_) => {
                    let Some(&Given::Type(variable)) = supplies.next().map(|(_, n)| &given[n])
                    else {
                        unreachable!("a quantifier's partner is a quantifier")
                    };
                    binders.push(variable);
                    (term, ty) = (
                        node(
                            Form::TypeApply(variable),
                            [term.applied(std::mem::take(&mut arguments))],
                        ),
                        args[0],
                    );
                }
                Head::Product if self.splits(ty, true) => {
                    let mut component = 0;
                    while position >= self.count(args[component]) {
                        position -= self.count(args[component]);
                        component += 1;
                    }
                    self.terms += args.len();
                    (term, ty) = (
                        Lambda::Project(
                            component,
                            args.len(),
                            term.applied(std::mem::take(&mut arguments)).into(),
                        ),
                        args[component],
                    );
                }
                _ => {
                    return self.convert(
                        term.applied(arguments),
                        (ty, &binders),
                        result,
                        [wanted[wanted.len() - 1], offered[offered.len() - 1]],
                    );
                }
            }
        }
    }

    /// Converts the result of a call, which needs work only if it is a container.
    fn convert(
        &mut self,
        term: Lambda,
        (from, outer): (TypeId, &[TypeId]),
        (to, binders): (TypeId, &mut Vec<TypeId>),
        [source, target]: [usize; 2],
    ) -> Result<Lambda> {
        let (nodes, used) = (&self.forest.nodes, self.used);
        let Kind::Container(head) = nodes[source].kind else { return Ok(term) };
        let container: Option<DeclId> = if let Head::Con(id) = head { Some(id) } else { None };
        let [from, to] = [from, to]
            .map(|ty| if container.is_some() { self.tables.node(ty).args[0] } else { ty });
        let mut sources = Vec::new();
        let pattern = self.parameter(from, outer, &mut sources);
        let order = |(&wanted, n): (&usize, usize)| {
            (wanted, Source { node: nodes[source].children[n], ..sources[n].clone() })
        };
        let orders: Vec<Order> =
            nodes[target].children.iter().zip(self.pairing(source, target)).map(order).collect();
        let body = self.build(to, binders, &orders, &mut Vec::new())?;
        self.used = used;
        Ok(match container {
            _ if pattern.is_pattern_of(&body) => term,
            Some(id) => {
                node(Form::Apply, [node(Form::Map(id), []), node(Form::Fun, [pattern, body]), term])
            }
            None => local(pattern, term, body),
        })
    }
}
