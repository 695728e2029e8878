//! The conditions that all rules share, broken at every step of the corpus in turn.

use super::*;
use Fault::*;

fn honest() -> Vec<Forge> {
    corpus().iter().map(|(_, proof)| Forge::of(proof)).collect()
}

/// `change` returns the fault to expect, or nothing if it does not apply to the step.
fn at_every_step(change: impl Fn(&mut Forge, usize) -> Option<Fault>) {
    let mut tried = 0;
    for honest in honest() {
        for n in 0..honest.steps.len() {
            let mut forge = honest.clone();
            if let Some(fault) = change(&mut forge, n) {
                assert_eq!(
                    forge.error(),
                    Error { place: Place::Step(n, forge.steps[n].rule), fault }
                );
                tried += 1;
            }
        }
    }
    assert!(tried > 20);
}

fn is_about_itself(rule: Rule) -> bool {
    matches!(rule, Rule::Generalise | Rule::Subsume | Rule::Coerce)
}

fn extended<T: Copy>(all: &[T], more: &[T]) -> Box<[T]> {
    [all, more].concat().into()
}

#[test]
fn every_rule_has_an_accepted_case() {
    let used: Vec<Rule> =
        honest().iter().flat_map(|forge| forge.steps.iter().map(|step| step.rule)).collect();
    assert_eq!(
        Rule::ALL.iter().filter(|rule| !used.contains(rule)).collect::<Vec<_>>(),
        [] as [&Rule; 0]
    );
}

#[test]
fn too_few_or_too_many_premises() {
    at_every_step(|forge, n| {
        let step = &mut forge.steps[n];
        step.premises = extended(&step.premises, &[StepId(0)]);
        (step.rule != Rule::Bind).then_some(PremiseCount)
    });
    at_every_step(|forge, n| {
        let step = &mut forge.steps[n];
        step.premises = step.premises.split_last()?.1.into();
        (step.rule != Rule::Bind).then_some(PremiseCount)
    });
}

#[test]
fn too_few_or_too_many_operands() {
    at_every_step(|forge, n| {
        let step = &mut forge.steps[n];
        step.numbers = extended(&step.numbers, &[0; 9]);
        Some(OperandCount)
    });
    at_every_step(|forge, n| {
        let step = &mut forge.steps[n];
        step.types = [].into();
        (!step.rule.takes(0, step.numbers.len())).then_some(OperandCount)
    });
}

#[test]
fn references_to_self_forward_or_far_away() {
    for target in [|n| n, |n| n + 1, |n| n + (1 << 16), |_| u32::MAX] {
        at_every_step(|forge, n| {
            forge.steps[n].context = Some(StepId(target(n as u32)));
            Some(BadReference)
        });
        at_every_step(|forge, n| {
            *forge.steps[n].premises.last_mut()? = StepId(target(n as u32));
            Some(BadReference)
        });
    }
}

#[test]
fn a_rule_for_another_form() {
    at_every_step(|forge, n| {
        let mut term = forge.program.terms
            [forge.steps[n].term.filter(|_| forge.steps[n].rule != Rule::Nonsense)?.index()]
        .clone();
        term.form = if term.form == Form::Or { Form::If } else { Form::Or };
        forge.program.terms.push(term);
        forge.steps[n].term = Some(TermId(forge.program.terms.len() as u32 - 1));
        Some(if is_about_itself(forge.steps[n].rule) { PremiseAboutOtherTerm } else { WrongTerm })
    });
}

#[test]
fn each_premise_about_another_term() {
    for position in 0..4 {
        for honest in honest() {
            for (n, step) in
                honest.steps.iter().enumerate().filter(|(_, step)| {
                    position < step.premises.len() && !is_about_itself(step.rule)
                })
            {
                let Some(mut term) =
                    step.term.map(|term| honest.program.terms[term.index()].clone())
                else {
                    continue;
                };
                let mut forge = honest.clone();
                let terms = &mut forge.program.terms;
                terms.push(terms[term.parts[position].index()].clone());
                term.parts[position] = TermId(terms.len() as u32 - 1);
                terms.push(term);
                forge.steps[n].term = Some(TermId(forge.program.terms.len() as u32 - 1));
                // The context of a definition with named variables is made for that very term.
                let named = matches!(&forge.program.terms.last().unwrap().form, Form::Define { names, .. } if !names.is_empty());
                assert_eq!(
                    forge.error(),
                    Error {
                        place: Place::Step(n, step.rule),
                        fault: if named && position > 0 {
                            WrongContext
                        } else {
                            PremiseAboutOtherTerm
                        }
                    }
                );
            }
        }
    }
}

/// Each premise in turn is replaced by a copy of its derivation under a context that looks alike.
#[test]
fn each_premise_under_another_context() {
    for position in 0..4 {
        for honest in honest() {
            for (n, step) in honest
                .steps
                .iter()
                .enumerate()
                .filter(|(_, step)| position < step.premises.len() && step.rule != Rule::Bind)
            {
                let mut forge = honest.clone();
                forge.steps.truncate(n);
                let twin = Step {
                    rule: Rule::Bind,
                    context: None,
                    term: None,
                    premises: [].into(),
                    types: [].into(),
                    numbers: [].into(),
                };
                forge.steps.push(twin);
                let shifted = |id: StepId| StepId(id.0 + n as u32 + 1);
                for earlier in &honest.steps[..n] {
                    let context = Some(earlier.context.map_or(StepId(n as u32), shifted));
                    forge.steps.push(Step {
                        context,
                        premises: earlier.premises.iter().copied().map(shifted).collect(),
                        ..earlier.clone()
                    });
                }
                let mut last = step.clone();
                last.premises[position] = shifted(last.premises[position]);
                forge.steps.push(last);
                assert_eq!(
                    forge.error(),
                    Error { place: Place::Step(2 * n + 1, step.rule), fault: WrongContext }
                );
            }
        }
    }
}

#[test]
fn a_premise_of_the_wrong_kind() {
    forged("let x = (1, 2)", |f| f.step(Rule::Tuple, 0).premises[0] = f.id(Rule::PatVariable, 0))
        .fails(Rule::Tuple, 0, WrongJudgement);
    forged("let x = (1, 2)", |f| f.step(Rule::Tuple, 0).context = Some(f.id(Rule::Literal, 0)))
        .fails(Rule::Tuple, 0, WrongJudgement);
    forged("let x = 1 let f y = y", |f| f.step(Rule::Bind, 0).premises[0] = f.id(Rule::Literal, 0))
        .fails(Rule::Bind, 0, WrongJudgement);
}

#[test]
fn a_rule_from_another_system() {
    for &rule in Rule::ALL {
        for &(system, _) in
            typecert_syntax::systems::ALL.iter().filter(|(system, _)| !rule.is_in(*system))
        {
            let step = Step {
                rule,
                context: None,
                term: None,
                premises: [].into(),
                types: [].into(),
                numbers: [].into(),
            };
            Forge(Certificate {
                program: Program::new(system),
                comparisons: vec![],
                steps: vec![step],
                claims: vec![],
            })
            .fails(rule, 0, RuleOutsideSystem);
        }
    }
    forged("let x = (); 1", |f| f.program.system = System::Ml).fails(
        Rule::Sequence,
        0,
        RuleOutsideSystem,
    );
}
