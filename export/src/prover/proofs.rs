//! Proves that a round trip gives back its argument. A proof has a step only where the prover's own
//! comparison of terms would fail, so a theorem assumes extensionality only if it uses it.

use super::dialect::Dialect;
use super::evaluation::{Elimination, Maps, Spine, Value};
use super::store::Store;
use super::tree::{Component, Container, MapLaw, Proof, Role, Shape, Term, Type, Variable};
use typecert_syntax::{Class, Diagnostic, Result, deeper};

/// Proves that a value is equal to a variable.
pub(super) fn equal_to_variable<'a>(
    store: &Store<'a>,
    dialect: Dialect,
    value: &'a Value<'a>,
    variable: &'a Variable<'a>,
) -> Result<&'a Proof<'a>> {
    Prover { store, dialect }.is_variable(value, variable)
}

/// The equation `value = target`, where the target is a variable after some projections and
/// applications to variables.
#[derive(Clone, Copy)]
struct Goal<'a> {
    value: &'a Value<'a>,
    target: &'a Value<'a>,
    ty: &'a Type<'a>,
}

struct Prover<'s, 'a> {
    store: &'s Store<'a>,
    dialect: Dialect,
}

fn not_inverse() -> Diagnostic {
    let message = "a round trip that the kernel accepted does not evaluate to its argument";
    Diagnostic::new(Class::Internal, message)
}

/// Whether two spines are the same part of the same variable.
fn are_one_part(left: &Spine, right: &Spine) -> bool {
    let are_one_projection = |pair: (&Elimination, &Elimination)| match pair {
        (Elimination::Project(one), Elimination::Project(other)) => one == other,
        _ => false,
    };
    left.head.number == right.head.number
        && left.eliminations.len() == right.eliminations.len()
        && left.eliminations.iter().zip(&right.eliminations).all(are_one_projection)
}

impl<'a> Prover<'_, 'a> {
    fn is_variable(
        &self,
        value: &'a Value<'a>,
        variable: &'a Variable<'a>,
    ) -> Result<&'a Proof<'a>> {
        let target = self.store.keep(Value::Variable(variable))?;
        match (variable.ty(), value) {
            (Some(ty), _) => self.prove(Goal { value, target, ty }),
            (None, &Value::Variable(ty)) if ty == variable => self.reflexivity(),
            (None, _) => Err(not_inverse()),
        }
    }

    fn reflexivity(&self) -> Result<&'a Proof<'a>> {
        self.store.keep(Proof::Reflexivity)
    }

    fn prove(&self, goal: Goal<'a>) -> Result<&'a Proof<'a>> {
        if goal.ty.is_trivial && self.dialect.compares_by_type() {
            return self.reflexivity();
        }
        if let Some(spine) = self.store.spine(goal.value)? {
            let target = self.store.spine(goal.target)?.ok_or_else(not_inverse)?;
            if are_one_part(&spine, &target) {
                return self.reflexivity();
            }
            // Two values of a trivial type are equal whatever they are made from.
            if !goal.ty.is_trivial {
                return deeper(|| self.by_arguments(&spine, &target));
            }
        }
        deeper(|| match goal.ty.shape {
            Shape::Arrow(from, to) => {
                self.pointwise(goal, self.store.variable(Role::Value(from))?, to)
            }
            Shape::Forall(bound, body) => {
                let parameter = self.store.namesake(bound)?;
                self.pointwise(goal, parameter, self.store.open(bound, body, parameter)?)
            }
            Shape::Product([]) if self.dialect.has_eta_for_tuples() => self.reflexivity(),
            Shape::Product([]) => self.store.keep(Proof::Unit),
            Shape::Product(types) => self.by_components(goal, types),
            Shape::Container(container, element) => self.by_elements(goal, container, element),
            Shape::Variable(_) | Shape::Bool | Shape::Opaque(..) => Err(not_inverse()),
        })
    }

    fn pointwise(
        &self,
        goal: Goal<'a>,
        parameter: &'a Variable<'a>,
        result: &'a Type<'a>,
    ) -> Result<&'a Proof<'a>> {
        let value = self.store.apply_to_variable(goal.value, parameter)?;
        let target = self.store.apply_to_variable(goal.target, parameter)?;
        let proof = self.prove(Goal { value, target, ty: result })?;
        if proof.is_reflexivity() && matches!(goal.value, Value::Closure { .. }) {
            return Ok(proof);
        }
        self.store.keep(Proof::Pointwise { parameter, result, on_result: proof })
    }

    fn by_components(&self, goal: Goal<'a>, types: &[&'a Type<'a>]) -> Result<&'a Proof<'a>> {
        let mut proofs = Vec::new();
        for (&ty, component) in types.iter().zip(Component::all(types.len())) {
            let value = self.store.project(goal.value, component)?;
            let target = self.store.project(goal.target, component)?;
            proofs.push(self.prove(Goal { value, target, ty })?);
        }
        let has_eta = self.dialect.has_eta_for_tuples() && matches!(goal.value, Value::Tuple(_));
        let pair = |first: &'a Proof<'a>, second: &'a Proof<'a>| {
            if has_eta && first.is_reflexivity() && second.is_reflexivity() {
                return Ok(first);
            }
            self.store.keep(Proof::Pair(first, second))
        };
        if self.dialect.nests_to_the_left() {
            proofs[1..].iter().try_fold(proofs[0], |rest, next| pair(rest, next))
        } else {
            let last = proofs.len() - 1;
            proofs[..last].iter().try_rfold(proofs[last], |rest, next| pair(next, rest))
        }
    }

    fn by_elements(
        &self,
        goal: Goal<'a>,
        container: Container,
        element_type: &'a Type<'a>,
    ) -> Result<&'a Proof<'a>> {
        let Maps { functions, subject } = goal.value.maps();
        // Each witness has at most one map here, since it is in normal form.
        let law = match functions.len() {
            1 => MapLaw::Identity(container),
            2 => MapLaw::Inverse(container),
            _ => return Err(not_inverse()),
        };
        let element = self.store.variable(Role::Value(element_type))?;
        let on_element = self.is_variable(self.store.image(&functions, element)?, element)?;
        let on_subject = self.prove(Goal { value: subject, ..goal })?;
        self.store.keep(Proof::Mapped { law, element, on_element, on_subject })
    }

    /// The context of the congruence is the target, with a hole for each argument that needs a proof.
    fn by_arguments(&self, spine: &Spine<'a>, target: &Spine<'a>) -> Result<&'a Proof<'a>> {
        if spine.head != target.head || spine.eliminations.len() != target.eliminations.len() {
            return Err(not_inverse());
        }
        let mut context = self.store.keep(Term::Variable(target.head))?;
        let mut holes = Vec::new();
        let mut proofs = Vec::new();
        for (&found, &wanted) in spine.eliminations.iter().zip(&target.eliminations) {
            let longer = match (found, wanted) {
                (Elimination::Project(one), Elimination::Project(other)) if one == other => {
                    Term::Project(context, one)
                }
                (Elimination::Apply(argument), Elimination::Apply(&Value::Variable(variable))) => {
                    let proof = self.is_variable(argument, variable)?;
                    let mut written = variable;
                    if let Some(ty) = variable.ty()
                        && !proof.is_reflexivity()
                    {
                        written = self.store.variable(Role::Value(ty))?;
                        holes.push(written);
                        proofs.push(proof);
                    }
                    Term::Apply(context, self.store.keep(Term::Variable(written))?)
                }
                _ => return Err(not_inverse()),
            };
            context = self.store.keep(longer)?;
        }
        if holes.is_empty() {
            return self.reflexivity();
        }
        let context = self.without_final_holes(&holes, context)?;
        self.store.keep(Proof::Congruence { context, arguments: self.store.keep_all(&proofs)? })
    }

    /// `fun holes => body`, but `f` in place of `fun x y => f x y`.
    fn without_final_holes(
        &self,
        mut holes: &[&'a Variable<'a>],
        mut body: &'a Term<'a>,
    ) -> Result<&'a Term<'a>> {
        while let [others @ .., last] = holes
            && let Term::Apply(function, &Term::Variable(argument)) = *body
            && argument == *last
        {
            holes = others;
            body = function;
        }
        self.store.function(holes, body)
    }
}
