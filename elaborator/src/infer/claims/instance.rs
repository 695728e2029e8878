//! Answers whether one written type is an instance of another.

use crate::graph::GraphType;
use crate::infer::{Inference, about_types};
use rustc_hash::FxHashSet;
use typecert_kernel::{Certificate, Claim, Head, Name, Pair, StepId, TypeId};
use typecert_syntax::lower::Stated;
use typecert_syntax::print::variable_name;
use typecert_syntax::{Class, Diagnostic, Result, Tables, next_id};

/// Proves that the right type is an instance of the left. Free variables are unknowns that both
/// share if `solve` is set, and otherwise are quantified in each.
pub fn instance(stated: Stated, solve: bool) -> Result<Certificate> {
    let Stated { mut tables, mut pair } = stated;
    if !solve {
        let names = std::mem::take(&mut pair.names);
        pair.left = quantify_free_variables(&mut tables, pair.left, &names);
        pair.right = quantify_free_variables(&mut tables, pair.right, &names);
    }
    about_types(tables, |inference| inference.claim_instance(pair))
}

fn quantify_free_variables(tables: &mut Tables, ty: TypeId, names: &[Name]) -> TypeId {
    let free = tables.variables(ty);
    let named: Vec<(u32, Name)> =
        free.into_iter().map(|level| (level, names[level as usize])).collect();
    tables.quantify(ty, &named)
}

impl Inference<'_> {
    /// Solves the free variables of two types so that the right is an instance of the left.
    fn claim_instance(&mut self, mut types: Pair) -> Result<Claim> {
        let scope = self.steps.fresh(0);
        let unknowns = self.graph.unknowns(types.names.len());
        for (&unknown, &name) in unknowns.iter().zip(&types.names) {
            self.graph.given_names.insert(unknown, name);
        }
        let left = self.graph.import(types.left, &unknowns);
        let right = self.graph.import(types.right, &unknowns);
        let step = self.prove_or_explain(left, right)?;

        // What is still unknown stays a variable: under its own name, or else under a new one.
        let unsolved = self.unsolved_by_level(&unknowns);
        self.add_names(&mut types.names, unsolved.len());
        let variables = self.graph.parameters(unsolved.len());
        for (&unknown, &variable) in unsolved.iter().zip(&variables) {
            if let Some(unknown) = unknown {
                self.graph.respell(unknown, variable);
            }
        }
        self.steps.set_variable_count(scope, next_id(&unsolved));

        let mut solution = Vec::new();
        for (level, &ty) in (0..).zip(&unknowns) {
            if unsolved[level as usize].is_none() {
                // Every unknown has become a variable, so there is no leaf to write.
                let solved = self.graph.export(ty, &mut |_| Head::Product);
                solution.push((level, solved));
            }
        }
        Ok(Claim::Instance { types, solution, step })
    }

    /// A proof of `left ≤ right`, or the answer "no" with its reason.
    fn prove_or_explain(&mut self, left: GraphType, right: GraphType) -> Result<StepId> {
        // The message shows the types as they were asked, before any unknown was solved.
        let [left_text, right_text] = self.describe([left, right]);
        let clash = match self.instance_proof(left, right) {
            Ok(step) => return Ok(step),
            Err(clash) => clash,
        };
        let explanation = self.explain(left, right, clash);
        self.graph.within_budget()?;
        let message = format!("`{right_text}` is not an instance of `{left_text}`");
        let mut error = Diagnostic::new(Class::No, message);
        if let Some(cause) = explanation.cause {
            error = error.note(cause);
        }
        Err(error)
    }

    /// For each variable of the claim, the unknown that it stands for, or none if that was solved.
    /// The `stated` ones come first, and then the new unknowns in their solutions.
    fn unsolved_by_level(&mut self, stated: &[GraphType]) -> Vec<Option<GraphType>> {
        let mut unsolved = Vec::with_capacity(stated.len());
        for &unknown in stated {
            let is_unsolved = self.graph.find(unknown) == unknown;
            unsolved.push(is_unsolved.then_some(unknown));
        }
        let is_stated: FxHashSet<GraphType> = stated.iter().copied().collect();
        for unknown in self.graph.unknowns_in(stated) {
            if !is_stated.contains(&unknown) {
                unsolved.push(Some(unknown));
            }
        }
        unsolved
    }

    /// Adds names that are not yet among `names`, until there are `count`.
    fn add_names(&mut self, names: &mut Vec<Name>, count: usize) {
        let mut candidate = 0;
        while names.len() < count {
            let name = self.graph.tables.name(&variable_name(candidate));
            if !names.contains(&name) {
                names.push(name);
            }
            candidate += 1;
        }
    }
}
