//! Application. Constructors, `fix`, `lchoose` and the library's functions are polymorphic: each
//! variable becomes the bound, of what the arguments give it, that makes the result least.

use super::{Minimal, Typed};
use rustc_hash::{FxHashMap, FxHashSet};
use typecert_kernel::{DeclId, Form, Head, Rule, TermId, Type, TypeId, Variance, builtin};
use typecert_syntax::{Result, next_id};

/// What one variable is compared with, and in which direction.
type Bounds = Vec<(TypeId, Variance)>;

impl Minimal<'_> {
    /// The argument and result of a function's type. `bot` is below `top -> bot`.
    pub(super) fn sides(&mut self, term: TermId, ty: TypeId) -> Result<[TypeId; 2]> {
        match self.open(ty) {
            Type { head: Head::Arrow(_), args } => Ok([args[0], args[1]]),
            Type { head: Head::Bottom, .. } => Ok([self.leaf(Head::Top), ty]),
            _ => Err(self
                .fault(term, format!("a value of type `{}` is used as a function", self.text(ty)))),
        }
    }

    fn arrows(&mut self, parameters: &[TypeId], result: TypeId) -> TypeId {
        parameters.iter().rfold(result, |to, &from| self.tables.ty(Head::ARROW, &[from, to]))
    }

    pub(super) fn application(&mut self, term: TermId) -> Result<Typed> {
        let (function, arguments) = (self.parts(term)[0], self.all(&self.parts(term)[1..])?);
        let is_polymorphic = matches!(
            self.form(function),
            Form::Assumed(_) | Form::Fix | Form::ListChoose | Form::Add | Form::Equals
        );
        let function = if is_polymorphic {
            self.head(function, &arguments)?
        } else {
            self.expression(function)?
        };
        let (mut ty, mut parameters, mut premises) = (function.ty, Vec::new(), Vec::new());
        for argument in arguments {
            let [from, to] = self.sides(function.term, ty)?;
            premises.push(self.coerce(argument, from)?);
            parameters.push(from);
            ty = to;
        }
        let whole = self.arrows(&parameters, ty);
        premises.insert(0, self.coerce(function, whole)?);
        self.conclude(Rule::Apply, term, &premises, &[], ty)
    }

    /// A polymorphic or generic function, at the instance for these arguments.
    pub(super) fn head(&mut self, term: TermId, arguments: &[Typed]) -> Result<Typed> {
        let [a, b] = [0, 1].map(|level| self.leaf(Head::Var(level)));
        let (rule, scheme) = match self.form(term) {
            Form::Add | Form::Equals => return self.generic(term, arguments),
            Form::Assumed(id) => (Rule::Assumed, self.tables.program.assumptions[id.index()].ty),
            Form::Fix => {
                let step = self.arrows(&[a], a);
                (Rule::Fix, self.arrows(&[step], a))
            }
            Form::ListChoose => {
                let list = self.tables.ty(Head::Con(builtin::LIST), &[a]);
                let on_cons = self.arrows(&[a, list], b);
                (Rule::ListChoose, self.arrows(&[b, on_cons, list], b))
            }
            _ => unreachable!("lowering gives system `sub` no other expression"),
        };
        let instance = self.instance(scheme, self.tables.variables(scheme).len(), arguments)?;
        let ty = self.tables.substitute(scheme, &instance);
        self.conclude(rule, term, &[], &instance, ty)
    }

    fn generic(&mut self, term: TermId, arguments: &[Typed]) -> Result<Typed> {
        let (compares, int) = (*self.form(term) == Form::Equals, self.constant(builtin::INT));
        // With an operand missing there is no least type, and the operator is the one on integers.
        let operands = arguments
            .iter()
            .map(|argument| argument.ty)
            .take(2)
            .chain((arguments.len() < 2 && !compares || arguments.is_empty()).then_some(int));
        let operand = self.bound_of(operands.collect::<Vec<_>>(), true)?;
        let head = self.open(operand).head;
        if !(matches!(head, Head::Bottom | Head::Con(builtin::INT | builtin::FLOAT))
            || (compares && head == Head::Con(builtin::BOOL)))
        {
            let types: Vec<String> = arguments
                .iter()
                .take(2)
                .map(|argument| format!("`{}`", self.text(argument.ty)))
                .collect();
            return Err(self.fault(
                term,
                format!(
                    "`{}` has no meaning for {}",
                    if compares { "equals" } else { "add" },
                    types.join(" and ")
                ),
            ));
        }
        let operand = self.leaf(head);
        let result = if compares { self.constant(builtin::BOOL) } else { operand };
        let ty = self.arrows(&[operand, operand], result);
        self.conclude(if compares { Rule::Equals } else { Rule::Add }, term, &[], &[operand], ty)
    }

    /// A constructor's declaration, and its argument's type there, if the term gives it all it takes.
    pub(super) fn constructor(&mut self, term: TermId) -> Result<(DeclId, Option<TypeId>)> {
        let (&Form::Construct(member), Some(owner)) =
            (self.form(term), self.notes[term.index()].preferred)
        else {
            return Err(self.fault(term, "unbound constructor"));
        };
        let name = self.tables.program.members[member.index()].name;
        let types = self
            .tables
            .declaration(owner)
            .components
            .iter()
            .find(|component| component.name == name)
            .map(|component| component.types.clone())
            .unwrap_or_default();
        let given = match self
            .parts(term)
            .first()
            .map(|&argument| (self.form(argument), self.parts(argument).len()))
        {
            None => 0,
            Some((Form::Any, _)) => types.len().max(1),
            Some((Form::Tuple, width)) if types.len() > 1 => width,
            Some(_) => 1,
        };
        if given != types.len() {
            return Err(self.fault(
                term,
                format!(
                    "the constructor `{}` takes {} argument(s), and has {given} here",
                    self.tables.text(name),
                    types.len()
                ),
            ));
        }
        Ok((
            owner,
            match types[..] {
                [] => None,
                [only] => Some(only),
                _ => Some(self.tables.ty(Head::Product, &types)),
            },
        ))
    }

    pub(super) fn construction(&mut self, term: TermId) -> Result<Typed> {
        let ((owner, parameter), arguments) =
            (self.constructor(term)?, self.all(self.parts(term))?);
        if self.tables.declaration(owner).private {
            return Err(self.fault(term, "this constructor's type is private"));
        }
        let variables: Vec<TypeId> = (0..next_id(&self.tables.declaration(owner).parameters))
            .map(|level| self.leaf(Head::Var(level)))
            .collect();
        let result = self.tables.ty(Head::Con(owner), &variables);
        let scheme = self.arrows(parameter.as_slice(), result);
        let instance = self.instance(scheme, variables.len(), &arguments)?;
        let (ty, parameter) = (
            self.tables.substitute(result, &instance),
            parameter.map(|ty| self.tables.substitute(ty, &instance)),
        );
        let premises: Vec<_> = arguments
            .into_iter()
            .zip(parameter)
            .map(|(argument, ty)| self.coerce(argument, ty))
            .collect::<Result<_>>()?;
        self.conclude(Rule::Construct, term, &premises, &[ty], ty)
    }

    /// Walks a scheme beside a type, and notes what stands where each variable does, and how.
    fn gather(&mut self, scheme: TypeId, given: TypeId, found: &mut [Bounds]) {
        let (mut seen, mut pending) =
            (FxHashSet::default(), vec![(scheme, given, Variance::POSITIVE)]);
        while let Some((scheme, given, variance)) = pending.pop() {
            let (own, other) = (self.open(scheme), self.open(given));
            match own.head {
                _ if !seen.insert((scheme, given, variance)) || seen.len() > 100_000 => {}
                Head::Var(level) => found[level as usize].push((given, variance)),
                head if head != other.head => {}
                Head::Record | Head::Variant => {
                    let others = FxHashMap::from_iter(self.fields(&other));
                    pending.extend(
                        self.fields(&own)
                            .into_iter()
                            .filter_map(|(name, ty)| Some((ty, *others.get(&name)?, variance))),
                    );
                }
                head => pending.extend(own.args.iter().zip(&other.args).enumerate().map(
                    |(n, (&own, &other))| {
                        (own, other, variance.then(self.tables.program.variance_of(head, n)))
                    },
                )),
            }
        }
    }

    fn instance(
        &mut self,
        mut scheme: TypeId,
        count: usize,
        arguments: &[Typed],
    ) -> Result<Vec<TypeId>> {
        let (mut given, mut in_result) = (vec![Vec::new(); count], vec![Vec::new(); count]);
        for argument in arguments {
            let Type { head: Head::Arrow(_), args } = self.open(scheme) else { break };
            self.gather(args[0], argument.ty, &mut given);
            scheme = args[1];
        }
        self.gather(scheme, scheme, &mut in_result);
        let choose = |(given, in_result): (Bounds, Bounds)| {
            let (lower, upper): (Vec<_>, Vec<_>) =
                given.into_iter().partition(|bound| bound.1.positive);
            let (positive, negative) = (
                in_result.iter().any(|place| place.1.positive),
                in_result.iter().any(|place| place.1.negative),
            );
            let from_above = negative && (!positive || (lower.is_empty() && !upper.is_empty()));
            self.bound_of(
                if from_above { upper } else { lower }.into_iter().map(|bound| bound.0),
                !from_above,
            )
        };
        given.into_iter().zip(in_result).map(choose).collect()
    }
}
