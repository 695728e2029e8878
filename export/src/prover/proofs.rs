//! The proof that a round trip is the identity. Every lemma is given all its arguments, so a prover
//! only has to compare terms. `None` is a proof by conversion alone.

use super::values::{Elimination, Evaluator, Mapping, Neutral, Value};
use typecert_kernel::{Head, Ty};
use typecert_syntax::{Class, Diagnostic, Result, deeper};

pub(super) struct Proved {
    pub term: String,
    pub uses_extensionality: bool,
    pub hypotheses: Vec<String>,
}

pub(super) fn hypothesis_name(position: usize) -> String {
    format!("H{}", position + 1)
}

/// A type, with the names of the variables of the binders around it. A wide tuple loses its
/// components from the left, and `skip` counts those.
#[derive(Clone)]
struct Goal {
    ty: Ty,
    skip: usize,
    bound: Vec<String>,
}

impl Goal {
    fn at(&self, ty: Ty) -> Goal {
        Goal { ty, skip: 0, bound: self.bound.clone() }
    }
}

struct Prover<'e, 'a> {
    evaluator: &'e mut Evaluator<'a>,
    free: &'e [String],
    /// The variables introduced so far, with their types.
    scope: Vec<(String, String, Option<Goal>)>,
    proved: Proved,
}

/// Proves that `value` is `x` at its own type variables.
pub(super) fn round_trip(
    evaluator: &mut Evaluator,
    value: Value,
    ty: Ty,
    own: &[String],
    free: &[String],
) -> Result<Proved> {
    let argument = own.iter().fold(Neutral::variable("x"), |argument, name| {
        argument.then(Elimination::Type(name.clone()))
    });
    let scope =
        own.iter().map(|name| (name.clone(), evaluator.dialect.sort().into(), None)).collect();
    let mut prover = Prover {
        evaluator,
        free,
        scope,
        proved: Proved { term: String::new(), uses_extensionality: false, hypotheses: Vec::new() },
    };
    let proof = prover.equal(&value, &argument, &Goal { ty, skip: 0, bound: Vec::new() })?;
    Ok(Proved { term: prover.or_conversion(proof), ..prover.proved })
}

fn not_stuck() -> Diagnostic {
    Diagnostic::new(
        Class::Internal,
        "a round trip that the kernel accepted does not evaluate to its argument",
    )
}

impl Prover<'_, '_> {
    fn or_conversion(&self, proof: Option<String>) -> String {
        proof.unwrap_or(self.evaluator.dialect.reflexivity().into())
    }

    fn text(&mut self, goal: &Goal) -> Result<String> {
        let theorem = self.evaluator.steps.0;
        let mut text =
            |&ty: &Ty| self.evaluator.type_text(theorem, ty, self.free, &mut goal.bound.clone());
        if goal.skip == 0 {
            return text(&goal.ty);
        }
        let components: Vec<String> =
            theorem.ty(goal.ty).args[goal.skip..].iter().map(text).collect::<Result<_>>()?;
        Ok(self.evaluator.product(&components))
    }

    fn sides(&mut self, value: &Value, stuck: &Neutral) -> Result<String> {
        Ok(format!("{} {}", self.evaluator.quote(value)?, self.evaluator.quote_stuck(stuck)?))
    }

    fn equal(&mut self, value: &Value, stuck: &Neutral, goal: &Goal) -> Result<Option<String>> {
        let node = self.evaluator.steps.0.ty(goal.ty);
        let dialect = self.evaluator.dialect;
        let proof = deeper(|| match (node.head, &node.args[goal.skip..]) {
            (Head::ARROW, &[from, to]) => {
                self.pointwise(value, stuck, Some(goal.at(from)), goal.at(to))
            }
            (Head::Forall(_), &[body]) => self.pointwise(value, stuck, None, goal.at(body)),
            (Head::Product, []) => {
                let left = self.evaluator.quote(value)?;
                let right = self.evaluator.quote_stuck(stuck)?;
                Ok((left != right && !dialect.has_unit_eta())
                    .then(|| format!("(unitEta {left} {right})")))
            }
            (Head::Product, &[only]) => self.equal(value, stuck, &goal.at(only)),
            (Head::Product, &[first, ..]) => self.componentwise(
                value,
                stuck,
                [goal.at(first), Goal { skip: goal.skip + 1, ..goal.clone() }],
            ),
            _ => match value {
                Value::Stuck(left) => self.spines(left, stuck, goal),
                _ => Err(not_stuck()),
            },
        })?;
        proof.map(|proof| self.evaluator.spend(proof)).transpose()
    }

    /// Two functions of a value, or with no `from`, of a type.
    fn pointwise(
        &mut self,
        value: &Value,
        stuck: &Neutral,
        from: Option<Goal>,
        mut to: Goal,
    ) -> Result<Option<String>> {
        let dialect = self.evaluator.dialect;
        let name = self.evaluator.identifiers.fresh(if from.is_some() { "y" } else { "t" });
        let (domain, argument) = match &from {
            Some(from) => (self.text(from)?, Elimination::Apply(Neutral::variable(&name).into())),
            None => {
                to.bound.push(name.clone());
                (dialect.sort().into(), Elimination::Type(name.clone()))
            }
        };
        self.scope.push((name.clone(), domain.clone(), from));
        let result = self.evaluator.eliminate(value, argument.clone())?;
        let proof = self.equal(&result, &stuck.then(argument), &to)?;
        self.scope.pop();
        let Some(proof) = proof else { return Ok(None) };
        self.proved.uses_extensionality = true;
        Ok(Some(format!(
            "(ext {domain} {} {} {})",
            dialect.lambda(&name, &self.text(&to)?),
            self.sides(value, stuck)?,
            dialect.lambda(&name, &proof)
        )))
    }

    fn componentwise(
        &mut self,
        value: &Value,
        stuck: &Neutral,
        goals: [Goal; 2],
    ) -> Result<Option<String>> {
        let mut component = |position: usize| {
            let part = self.evaluator.eliminate(value, Elimination::Project(position))?;
            self.equal(&part, &stuck.then(Elimination::Project(position)), &goals[position])
        };
        let first = component(0)?;
        let second = component(1)?;
        if first.is_none() && second.is_none() {
            return Ok(None);
        }
        Ok(Some(format!(
            "(pairEta {} {} {} {} {})",
            self.text(&goals[0])?,
            self.text(&goals[1])?,
            self.sides(value, stuck)?,
            self.or_conversion(first),
            self.or_conversion(second)
        )))
    }

    /// Rewrites one stuck term to the other: first its maps, then its instance, then each argument.
    fn spines(&mut self, start: &Neutral, right: &Neutral, goal: &Goal) -> Result<Option<String>> {
        let mut left = start.clone();
        let mut links = Vec::new();
        let is_type = |elimination: &Elimination| {
            if let Elimination::Type(ty) = elimination { Some(ty.clone()) } else { None }
        };
        let moved: Vec<String> = left
            .spine
            .iter()
            .zip(&right.spine)
            .filter_map(|(own, other)| {
                is_type(other).filter(|ty| is_type(own).as_ref() != Some(ty))
            })
            .collect();
        // A variable that only `unit` depends on may still change the type of a list's elements.
        if !moved.is_empty() && self.maps_depend_on(&moved, start, right, goal)? {
            return self.assume(start, right, goal).map(Some);
        }
        self.remove_maps(&mut left, goal, &mut links)?;
        if !moved.is_empty() {
            let before = left.clone();
            for (elimination, wanted) in left.spine.iter_mut().zip(&right.spine) {
                if is_type(wanted).is_some() {
                    *elimination = wanted.clone();
                }
            }
            links.push((self.assume(&before, &left, goal)?, left.clone()));
        }
        for (position, elimination) in right.spine.iter().enumerate() {
            let (Elimination::Apply(Value::Stuck(variable)), Some(Elimination::Apply(argument))) =
                (elimination, left.spine.get(position).cloned())
            else {
                continue;
            };
            let Some((_, ty, Some(from))) =
                self.scope.iter().rfind(|entry| entry.0 == variable.head).cloned()
            else {
                return Err(not_stuck());
            };
            if let Some(proof) = self.equal(&argument, variable, &from)? {
                let hole = self.evaluator.identifiers.fresh("z");
                left.spine[position] = Elimination::Apply(Neutral::variable(&hole).into());
                let context =
                    self.evaluator.dialect.lambda(&hole, &self.evaluator.quote_stuck(&left)?);
                left.spine[position] = elimination.clone();
                links.push((
                    format!(
                        "(cong {ty} {} {context} {} {proof})",
                        self.text(goal)?,
                        self.sides(&argument, variable)?
                    ),
                    left.clone(),
                ));
            }
        }
        let mut links = links.into_iter();
        let Some((mut proof, mut reached)) = links.next() else { return Ok(None) };
        for (link, next) in links {
            proof = format!(
                "(trans {} {} {} {proof} {link})",
                self.text(goal)?,
                self.evaluator.quote_stuck(start)?,
                self.sides(&reached.into(), &next)?
            );
            reached = next;
        }
        Ok(Some(proof))
    }

    fn maps_depend_on(
        &mut self,
        moved: &[String],
        left: &Neutral,
        right: &Neutral,
        goal: &Goal,
    ) -> Result<bool> {
        let mut types = self.text(goal)?;
        if self.evaluator.quote_stuck(left)?.contains("Map ") {
            let is_argument = |name: &String| {
                right.spine.iter().any(|part| matches!(part, Elimination::Apply(Value::Stuck(variable)) if variable.head == *name))
            };
            types.extend(
                self.scope
                    .iter()
                    .filter(|entry| is_argument(&entry.0))
                    .flat_map(|entry| [" ", &entry.1]),
            );
        }
        Ok(types.split([' ', '(', ')']).any(|word| moved.iter().any(|name| name == word)))
    }

    /// Adds the hypothesis that two terms are equal for all variables in scope, and applies it to them.
    fn assume(&mut self, left: &Neutral, right: &Neutral, goal: &Goal) -> Result<String> {
        let dialect = self.evaluator.dialect;
        let equation = dialect.equation_at(
            &self.text(goal)?,
            &self.evaluator.quote_stuck(left)?,
            &self.evaluator.quote_stuck(right)?,
        );
        let arguments: Vec<&str> = self.scope.iter().map(|entry| entry.0.as_str()).collect();
        let applied =
            format!("({} {})", hypothesis_name(self.proved.hypotheses.len()), arguments.join(" "));
        self.proved.hypotheses.push(
            self.scope
                .iter()
                .rfold(equation, |body, (name, ty, _)| dialect.for_all(name, ty, &body)),
        );
        Ok(applied)
    }

    /// Fuses the maps at the end of a stuck term into one, and shows that one to be the identity.
    fn remove_maps(
        &mut self,
        left: &mut Neutral,
        goal: &Goal,
        links: &mut Vec<(String, Neutral)>,
    ) -> Result<()> {
        while let Some(Elimination::Map(outer)) = left.spine.last().cloned() {
            left.spine.pop();
            let Mapping { container, from, to, function } = &*outer;
            let dialect = self.evaluator.dialect;
            let second = function.clone().ok_or_else(not_stuck)?;
            let proof = if let Some(Elimination::Map(inner)) = left.spine.last().cloned() {
                left.spine.pop();
                let first = inner.function.clone().ok_or_else(not_stuck)?;
                let proof = format!(
                    "({container}Fuse {} {from} {to} {} {})",
                    inner.from,
                    self.evaluator.quote(&first)?,
                    self.sides(&second, left)?
                );
                left.spine.push(Elimination::Map(
                    Mapping {
                        to: to.clone(),
                        function: Some(Value::Composed([first, second].into())),
                        ..(*inner).clone()
                    }
                    .into(),
                ));
                proof
            } else {
                let name = self.evaluator.identifiers.fresh("y");
                let element = goal.at(self.evaluator.steps.0.ty(goal.ty).args[0]);
                let image = self
                    .evaluator
                    .eliminate(&second, Elimination::Apply(Neutral::variable(&name).into()))?;
                let proof = self.equal(&image, &Neutral::variable(&name), &element)?;
                format!(
                    "({container}Same {to} {} {})",
                    self.sides(&second, left)?,
                    dialect.lambda(&name, &self.or_conversion(proof))
                )
            };
            links.push((proof, left.clone()));
        }
        Ok(())
    }
}
