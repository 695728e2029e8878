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
    assert!(tried > 20, "{tried}");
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
fn a_loose_index_for_any_type() {
    for position in 0..3 {
        let mut tried = 0;
        for mut honest in honest() {
            let loose = honest.ty(Head::Bound(0), &[]);
            for (n, step) in
                honest.steps.iter().enumerate().filter(|(_, step)| position < step.types.len())
            {
                let mut forge = honest.clone();
                forge.steps[n].types[position] = loose;
                assert_eq!(
                    forge.error(),
                    Error { place: Place::Step(n, step.rule), fault: VariableOutOfScope }
                );
                tried += 1;
            }
        }
        assert!(tried > 0);
    }
}

#[test]
fn a_loose_index_for_a_type_that_a_term_writes() {
    use Rule::*;
    for rule in [Annotate, PatAnnotate, TypeApply, LetType, Pack] {
        let mut tried = 0;
        for mut honest in honest() {
            let loose = honest.ty(Head::Bound(0), &[]);
            for (n, step) in honest.steps.iter().enumerate().filter(|(_, step)| step.rule == rule) {
                let mut forge = honest.clone();
                let form = &mut forge.program.terms[step.term.unwrap().index()].form;
                let (Form::Annotate(ty)
                | Form::TypeApply(ty)
                | Form::LetType(_, ty)
                | Form::Pack(ty, _)) = form
                else {
                    panic!("{form:?} writes no type");
                };
                *ty = loose;
                assert_eq!(
                    forge.error(),
                    Error { place: Place::Step(n, rule), fault: VariableOutOfScope }
                );
                tried += 1;
            }
        }
        assert!(tried > 0, "{rule:?}");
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

/// Gives a step a term with `count` parts, and as many premises.
fn with_parts(forge: &mut Forge, n: usize, count: usize) -> Option<()> {
    let step = forge.steps[n].clone();
    let mut term = forge.program.terms[step.term?.index()].clone();
    term.parts = extended(&term.parts, &vec![TermId(0); count])[..count].into();
    forge.program.terms.push(term);
    forge.steps[n].term = Some(TermId(forge.program.terms.len() as u32 - 1));
    forge.steps[n].premises = extended(&step.premises, &vec![StepId(0); count])[..count].into();
    Some(())
}

#[test]
fn a_term_with_too_few_or_too_many_parts() {
    use Rule::*;
    let counts = |step: &Step| match step.rule {
        Names | Nonsense | Generalise | Subsume | Coerce => vec![],
        // The table of terms counts these.
        Lazy | PatLazy | LabelledApply => vec![],
        Tuple | List | Array | Choose | PatTuple | PatList | PatArray => vec![],
        Function | Sequence | Switch | PatOr | ApplyInOrder | ApplyPlain => vec![0],
        Fun | Apply | Match | Try => vec![0, 1],
        _ if step.premises.is_empty() => vec![9],
        _ => vec![0, 9],
    };
    for choice in 0..2 {
        at_every_step(|forge, n| {
            with_parts(forge, n, *counts(&forge.steps[n]).get(choice)?)?;
            let is_constructor = matches!(forge.steps[n].rule, Construct | PatConstruct);
            Some(if is_constructor { WrongArity } else { WrongTerm })
        });
    }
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

/// Each set of the first four premises is replaced by copies of their derivations, under a context
/// that looks alike. A pattern and its body moved together still agree with each other.
#[test]
fn premises_under_another_context() {
    for set in 1..16usize {
        for honest in honest() {
            for (n, step) in honest.steps.iter().enumerate().filter(|(_, step)| {
                (set.ilog2() as usize) < step.premises.len() && step.rule != Rule::Bind
            }) {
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
                for position in (0..4).filter(|position| set >> position & 1 == 1) {
                    last.premises[position] = shifted(last.premises[position]);
                }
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
    forged("let x = let y = 1 in y", |f| f.step(Rule::Let, 0).premises[0] = f.id(Rule::Literal, 0))
        .fails(Rule::Let, 0, WrongJudgement);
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
