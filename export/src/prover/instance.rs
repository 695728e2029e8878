//! The function from a type to its instance. Each rule of the instance relation is one form of term.

use super::contents::{Contents, Function, parameters_of};
use super::reading::TypeReader;
use super::store::{Store, declined};
use super::tree::{Role, Shape, Size, Term, Type, Variable};
use rustc_hash::FxHashSet;
use typecert_certs::witness::Derivation;
use typecert_kernel::{
    Declaration, Head, Instance, Judgement, Kind, Name, Pair, Program, Rule, StepId, Theorem, Ty,
    TypeId, builtin,
};
use typecert_syntax::{Result, deeper};

pub(super) fn contents<'a>(
    store: &Store<'a>,
    theorem: &'a Theorem,
    types: &Pair,
    proof: StepId,
) -> Result<Contents<'a>> {
    let program = &theorem.certificate().program;
    // The kernel would look through these, and a prover would not.
    let is_defined = |declaration: &Declaration| {
        declaration.kind == Kind::Equation || declaration.manifest.is_some()
    };
    if program.declarations[builtin::COUNT as usize..].iter().any(is_defined) {
        return Err(declined("an instance among recursive types or abbreviations"));
    }
    let reader = TypeReader::new(store, program);
    let mut coercer = Coercer { store, theorem, reader, free: Vec::new(), arguments: Vec::new() };
    coercer.deepen(proof, &types.names)?;
    let from = coercer.read(coercer.judgement(proof).left)?;
    // The instance's outer quantifiers become implicit parameters.
    let mut proof = proof;
    while coercer.rule(proof) == Rule::InstRight {
        proof = coercer.premise(proof, 0);
    }
    coercer.deepen(proof, &outer_names(program, types.right))?;
    let to = coercer.read(coercer.judgement(proof).right)?;
    coercer.forget_all_but(&parameters_of(&[from, to]))?;

    let parameter = store.variable(Role::Value(from))?;
    let body = coercer.coerce(proof, store.keep(Term::Variable(parameter))?)?;
    let mut parameters = parameters_of(&[from, to]);
    for variable in parameters_of(&coercer.arguments) {
        if matches!(variable.role, Role::Opaque(..)) && !parameters.contains(&variable) {
            parameters.push(variable);
        }
    }
    Ok(Contents {
        summary: "From a type to its instance, by a proof that typecert's kernel has accepted.",
        parameters,
        functions: vec![Function { name: "forward", parameter, from, to, body }],
        round_trips: Vec::new(),
    })
}

/// The user's names for the variables that a type quantifies at its root.
fn outer_names(program: &Program, mut ty: TypeId) -> Vec<Name> {
    let mut names = Vec::new();
    while let Head::Forall(name) = program.ty(ty).head {
        names.push(name);
        ty = program.ty(ty).args[0];
    }
    names
}

struct Coercer<'s, 'a> {
    store: &'s Store<'a>,
    theorem: &'a Theorem,
    reader: TypeReader<'s, 'a>,
    /// The meaning of each level of the current context.
    free: Vec<&'a Type<'a>>,
    /// The types that the function passes as arguments.
    arguments: Vec<&'a Type<'a>>,
}

impl<'a> Coercer<'_, 'a> {
    fn steps(&self) -> Derivation<'a> {
        Derivation(self.theorem)
    }

    fn rule(&self, step: StepId) -> Rule {
        self.steps().step(step).rule
    }

    fn premise(&self, step: StepId, position: usize) -> StepId {
        self.steps().step(step).premises[position]
    }

    fn judgement(&self, step: StepId) -> &'a Instance {
        match &self.theorem.judgements()[step.index()] {
            Judgement::Instance(instance) => instance,
            _ => unreachable!("the kernel has checked the kind of each premise"),
        }
    }

    fn read(&mut self, ty: Ty) -> Result<&'a Type<'a>> {
        self.reader.read(self.theorem, ty, &self.free)
    }

    /// Adds the variables that a step's context has beyond the current one, and returns them. The
    /// first get the given names.
    fn deepen(&mut self, step: StepId, names: &[Name]) -> Result<Vec<&'a Variable<'a>>> {
        let count = self.steps().depth(step) as usize - self.free.len();
        let mut added = self.reader.variables(&names[..names.len().min(count)])?;
        while added.len() < count {
            added.push(self.store.variable(Role::Type(""))?);
        }
        self.free.extend(self.reader.as_types(&added)?);
        Ok(added)
    }

    /// A prover could not infer a parameter that neither type mentions, and any type will do for it.
    fn forget_all_but(&mut self, parameters: &[&'a Variable<'a>]) -> Result<()> {
        let kept: FxHashSet<_> = parameters.iter().copied().collect();
        let unit = self.store.ty(Shape::Product(&[]))?;
        for meaning in &mut self.free {
            if matches!(meaning.shape, Shape::Variable(variable) if !kept.contains(variable)) {
                *meaning = unit;
            }
        }
        Ok(())
    }

    /// From a term of the step's left type, one of its right type.
    fn coerce(&mut self, step: StepId, term: &'a Term<'a>) -> Result<&'a Term<'a>> {
        self.store.spend(1)?;
        let Instance { left, right, .. } = *self.judgement(step);
        if left == right {
            return Ok(term);
        }
        deeper(|| match self.rule(step) {
            Rule::InstArrow => self.under_arrow(step, term),
            Rule::InstLeft => self.instantiate(step, term),
            Rule::InstRight => self.generalise(step, term),
            _ => Ok(term),
        })
    }

    /// `fun x => on_result (function (on_argument x))`
    fn under_arrow(&mut self, step: StepId, function: &'a Term<'a>) -> Result<&'a Term<'a>> {
        let on_argument = self.premise(step, 0);
        let on_result = self.premise(step, 1);
        let from = self.read(self.judgement(on_argument).left)?;
        let parameter = self.store.variable(Role::Value(from))?;
        let argument = self.coerce(on_argument, self.store.keep(Term::Variable(parameter))?)?;
        let body = self.coerce(on_result, self.store.keep(Term::Apply(function, argument))?)?;
        self.store.function(&[parameter], body)
    }

    fn instantiate(&mut self, step: StepId, polymorphic: &'a Term<'a>) -> Result<&'a Term<'a>> {
        let program = &self.theorem.certificate().program;
        let mut term = polymorphic;
        for &written in &self.steps().step(step).types[1..] {
            let ty = self.reader.read(program, written, &self.free)?;
            if ty.size == Size::Large {
                return Err(declined("an instance that puts a quantified type for a variable"));
            }
            self.arguments.push(ty);
            term = self.store.keep(Term::Apply(term, self.store.keep(Term::Type(ty))?))?;
        }
        self.coerce(self.premise(step, 0), term)
    }

    fn generalise(&mut self, step: StepId, term: &'a Term<'a>) -> Result<&'a Term<'a>> {
        let outside = self.free.len();
        let premise = self.premise(step, 0);
        let parameters = self.deepen(premise, &[])?;
        let body = self.coerce(premise, term)?;
        self.free.truncate(outside);
        self.store.function(&parameters, body)
    }
}
