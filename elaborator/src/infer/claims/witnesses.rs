//! Types the witnesses of an isomorphism.

use crate::graph::{GraphType, Shape};
use crate::infer::Inference;
use crate::infer::typing::Expansiveness::Nonexpansive;
use crate::infer::typing::Typed;
use rustc_hash::FxHashMap;
use typecert_kernel::{Claim, DeclId, Form, Pair, Rule, StepId, TermId, TypeId};
use typecert_syntax::Result;

/// A function from one of two isomorphic types to the other.
#[derive(Clone, Copy, Debug)]
pub struct Witness {
    /// The pattern that takes a value of the one type.
    pub parameter: TermId,
    /// The expression that makes a value of the other.
    pub body: TermId,
}

/// The type that one use of a name chose for one variable of its scheme.
struct Choice {
    variable: GraphType,
    chosen: GraphType,
}

impl Inference<'_> {
    /// Claims that two types are isomorphic, by witnesses from left to right and back. They are
    /// typed in the empty context.
    pub(crate) fn isomorphic(&mut self, types: Pair, witnesses: [Witness; 2]) -> Result<Claim> {
        let [forward, backward] = witnesses;
        let outside = self.mark();
        self.steps.context = None;
        let variables = self.rigid_variables(&types.names);
        let forward = self.witness(forward, types.left, types.right, &variables)?;
        let backward = self.witness(backward, types.right, types.left, &variables)?;
        self.restore(outside);
        Ok(Claim::Isomorphic { types, forward, backward })
    }

    /// The step that types a witness's body, in the context that binds its parameter.
    fn witness(
        &mut self,
        witness: Witness,
        from: TypeId,
        to: TypeId,
        variables: &[GraphType],
    ) -> Result<StepId> {
        let outside = self.mark();
        let pattern = self.witness_parameter(witness.parameter, from, variables)?;
        let to = self.graph.import(to, variables);
        self.is_in_witness = true;
        let body = self.expression(witness.body, to);
        self.is_in_witness = false;
        let body = body?;
        self.align_instances(pattern, variables);
        self.restore(outside);
        Ok(body.step)
    }

    /// Types a witness's parameter and enters the context under it. Where a local `let` could be
    /// polymorphic, so is the parameter.
    fn witness_parameter(
        &mut self,
        parameter: TermId,
        written: TypeId,
        variables: &[GraphType],
    ) -> Result<StepId> {
        let mut bound = Vec::new();
        let pattern = if self.system.has_local_polymorphism() {
            // The kernel orders a scheme's variables by level, so they are made in that order.
            let scope = self.open_scope();
            let unknowns = self.graph.unknowns(variables.len());
            let ty = self.graph.import(written, &unknowns);
            let pattern = self.pattern(parameter, ty, &mut bound)?;
            let bound_types = bound.iter().map(|variable| variable.ty);
            self.generalise(scope, unknowns.into_iter().chain(bound_types), &[])?;
            pattern
        } else {
            let ty = self.graph.import(written, variables);
            self.pattern(parameter, ty, &mut bound)?
        };
        self.enter(&[pattern], &bound);
        Ok(pattern)
    }

    /// The `map` of a container, of type `('a -> 'b) -> 'a container -> 'b container`.
    pub(in crate::infer) fn map(
        &mut self,
        term: TermId,
        container: DeclId,
        expected: GraphType,
    ) -> Result<Typed> {
        let from = self.graph.unknown();
        let to = self.graph.unknown();
        let from_container = self.graph.named(container, &[from]);
        let to_container = self.graph.named(container, &[to]);
        let on_elements = self.graph.arrow(from, to);
        let on_containers = self.graph.arrow(from_container, to_container);
        let ty = self.graph.arrow(on_elements, on_containers);
        self.expect(term, ty, expected)?;
        Ok(self.conclude(Rule::Map, term, &[], &[from, to], Nonexpansive))
    }

    /// Where a use of the parameter leaves a variable open, it follows the first use that does not.
    /// Provers then see one instance where one will do. A variable that no use fixes, like that of
    /// `'a -> unit`, stays itself if no other has become it. `variables` are those of the claim.
    fn align_instances(&mut self, pattern: StepId, variables: &[GraphType]) {
        let mut open = Vec::new();
        let mut images = FxHashMap::default();
        let mut origins = FxHashMap::default();
        for Choice { variable, chosen } in self.choices_since(pattern) {
            // The parameter's variables were made in the order of the claim's.
            let Shape::Variable { index: level, .. } = self.graph.shape(variable) else { continue };
            match self.graph.shape(chosen) {
                Shape::Unknown => open.push((level, chosen)),
                Shape::Variable { index: image, .. } if !images.contains_key(&level) => {
                    images.insert(level, image);
                    origins.insert(image, level);
                }
                _ => {}
            }
        }
        for (level, chosen) in open {
            let image = *images.entry(level).or_insert_with(|| vacant_level(&origins, level));
            // The witness is well typed whether or not this succeeds.
            _ = self.graph.unify(chosen, variables[image as usize]);
        }
    }

    /// What the steps from `first` on have chosen for the variables of the names now in scope.
    fn choices_since(&self, first: StepId) -> Vec<Choice> {
        let mut choices = Vec::new();
        for index in first.index()..self.steps.all.len() {
            let step = self.steps.all.at(index);
            if step.rule == Rule::Variable
                && let Some(term) = step.term
                && let Form::Variable(name) = *self.form(term)
                && let Some(scheme) = self.bindings.get(name)
            {
                for (&variable, &placeholder) in scheme.variables.iter().zip(step.types) {
                    let chosen = GraphType::of_placeholder(placeholder);
                    choices.push(Choice { variable, chosen });
                }
            }
        }
        choices
    }
}

/// The image for a level that has none, which keeps a renaming one to one. `origins` has, for each
/// image, the level that becomes it. The witness back makes the opposite choice.
fn vacant_level(origins: &FxHashMap<u32, u32>, mut level: u32) -> u32 {
    // A level has one image and the first has none, so this never comes round to a level again.
    while let Some(&origin) = origins.get(&level) {
        level = origin;
    }
    level
}
