//! The conditions that all rules share, broken at every step of the corpus in turn.

use super::draft::{Step, Term};
use super::{Forge, corpus};
use typecert_kernel::{
    Certificate, Fault, Form, Head, Place, Program, Rule, StepId, StepRows, System, TermId,
};
use typecert_syntax::systems;

fn honest_certificates() -> Vec<Forge> {
    corpus().iter().map(|(_, proof)| Forge::of(proof)).collect()
}

#[track_caller]
fn fails_in_step(forge: &Forge, index: usize, fault: Fault) {
    forge.fails_at(Place::Step(index, forge.steps[index].rule), fault);
}

/// `change` returns the fault to expect, or nothing if it does not apply to the step.
fn at_every_step(change: impl Fn(&mut Forge, usize) -> Option<Fault>) {
    let mut tried = 0;
    for honest in honest_certificates() {
        for index in 0..honest.steps.len() {
            if is_refutation(&honest, index) {
                continue;
            }
            let mut forge = honest.clone();
            if let Some(fault) = change(&mut forge, index) {
                fails_in_step(&forge, index, fault);
                tried += 1;
            }
        }
    }
    assert!(tried > 20, "{tried}");
}

/// Whether a step is about a `.` or its case. A fault in those may be found in the table of terms, or
/// where the splits are checked, so `refutation.rs` breaks them.
fn is_refutation(forge: &Forge, index: usize) -> bool {
    let step = &forge.steps[index];
    let mut steps = step.premises.iter().map(|premise| &forge.steps[premise.index()]).chain([step]);
    steps.any(|step| step.rule == Rule::Refute)
}

/// Whether the rule's premise is about the step's own term, and not about a part of it.
fn is_about_itself(rule: Rule) -> bool {
    matches!(rule, Rule::Generalise | Rule::Subsume | Rule::Coerce | Rule::Cast | Rule::PatCast)
}

fn extended<Item: Copy>(items: &[Item], more: &[Item]) -> Box<[Item]> {
    [items, more].concat().into()
}

/// The items, cut or padded to a length.
fn resized<Item: Copy>(items: &[Item], length: usize, padding: Item) -> Box<[Item]> {
    let mut items = items.to_vec();
    items.resize(length, padding);
    items.into()
}

/// A copy of a step's term, if it has one.
fn term_of(forge: &Forge, index: usize) -> Option<Term> {
    let id = forge.steps[index].term?;
    Some(forge.program.terms[id.index()].clone())
}

/// A step in the empty context, with no term, premises or operands.
fn bare_step(rule: Rule) -> Step {
    Step {
        rule,
        context: None,
        term: None,
        premises: [].into(),
        types: [].into(),
        numbers: [].into(),
    }
}

#[test]
fn every_rule_has_an_accepted_case() {
    let mut unused = Rule::ALL.to_vec();
    for honest in honest_certificates() {
        for step in &honest.steps {
            unused.retain(|&rule| rule != step.rule);
        }
    }
    assert_eq!(unused, []);
}

/// `Bind` is left out because it takes any number.
#[test]
fn premises_are_counted() {
    at_every_step(|forge, index| {
        let step = &mut forge.steps[index];
        step.premises = extended(&step.premises, &[StepId(0)]);
        (step.rule != Rule::Bind).then_some(Fault::PremiseCount)
    });
    at_every_step(|forge, index| {
        let step = &mut forge.steps[index];
        let (_, all_but_last) = step.premises.split_last()?;
        step.premises = all_but_last.into();
        (step.rule != Rule::Bind).then_some(Fault::PremiseCount)
    });
}

#[test]
fn operands_are_counted() {
    at_every_step(|forge, index| {
        let step = &mut forge.steps[index];
        step.numbers = extended(&step.numbers, &[0; 9]);
        Some(Fault::OperandCount)
    });
    at_every_step(|forge, index| {
        let step = &mut forge.steps[index];
        step.types = [].into();
        let needs_types = !step.rule.types().allows(0);
        needs_types.then_some(Fault::OperandCount)
    });
}

#[test]
fn a_step_refers_only_to_earlier_steps() {
    let targets: [fn(u32) -> u32; 4] =
        [|own| own, |own| own + 1, |own| own + (1 << 16), |_| u32::MAX];
    for target in targets {
        at_every_step(|forge, index| {
            forge.steps[index].context = Some(StepId(target(index as u32)));
            Some(Fault::BadReference)
        });
        at_every_step(|forge, index| {
            let premise = forge.steps[index].premises.last_mut()?;
            *premise = StepId(target(index as u32));
            Some(Fault::BadReference)
        });
    }
}

#[test]
fn no_type_of_a_step_has_a_loose_index() {
    for position in 0..3 {
        let mut tried = 0;
        for mut honest in honest_certificates() {
            let loose = honest.ty(Head::Bound(0), &[]);
            for (index, step) in honest.steps.iter().enumerate() {
                if position >= step.types.len() {
                    continue;
                }
                let mut forge = honest.clone();
                forge.steps[index].types[position] = loose;
                fails_in_step(&forge, index, Fault::VariableOutOfScope);
                tried += 1;
            }
        }
        assert!(tried > 0);
    }
}

#[test]
fn no_type_that_a_term_writes_has_a_loose_index() {
    for rule in [Rule::Annotate, Rule::PatAnnotate, Rule::TypeApply, Rule::LetType, Rule::Pack] {
        let mut tried = 0;
        for mut honest in honest_certificates() {
            let loose = honest.ty(Head::Bound(0), &[]);
            for (index, step) in honest.steps.iter().enumerate() {
                if step.rule != rule {
                    continue;
                }
                let mut forge = honest.clone();
                match &mut forge.program.terms[step.term.unwrap().index()].form {
                    Form::Annotate(written)
                    | Form::TypeApply(written)
                    | Form::LetType(_, written)
                    | Form::Pack(written, _) => *written = loose,
                    form => panic!("{form:?} writes no type"),
                }
                fails_in_step(&forge, index, Fault::VariableOutOfScope);
                tried += 1;
            }
        }
        assert!(tried > 0, "{rule:?}");
    }
}

#[test]
fn a_rule_applies_only_to_its_own_form() {
    at_every_step(|forge, index| {
        let rule = forge.steps[index].rule;
        // This rule applies to a term of any form.
        if rule == Rule::Nonsense {
            return None;
        }
        let mut term = term_of(forge, index)?;
        term.form = if term.form == Form::Or { Form::If } else { Form::Or };
        forge.steps[index].term = Some(forge.add_term(term));
        Some(if is_about_itself(rule) { Fault::PremiseAboutOtherTerm } else { Fault::WrongTerm })
    });
}

/// Numbers of parts that the step's rule must refuse.
fn wrong_counts(step: &Step) -> &'static [usize] {
    match step.rule {
        // These do not look at parts.
        Rule::Names | Rule::Nonsense | Rule::Generalise | Rule::Subsume | Rule::Coerce => &[],
        Rule::Cast | Rule::PatCast => &[],
        // These have one part or none.
        Rule::Variant | Rule::PatVariant => &[9],
        // The table of terms counts these.
        Rule::Lazy | Rule::PatLazy | Rule::LabelledApply => &[],
        // These take any number.
        Rule::Tuple | Rule::List | Rule::Array | Rule::Choose => &[],
        Rule::PatTuple | Rule::PatList | Rule::PatArray | Rule::Struct => &[],
        Rule::Function | Rule::Sequence | Rule::Switch | Rule::PatOr => &[0],
        Rule::ApplyInOrder | Rule::ApplyPlain => &[0],
        Rule::Fun | Rule::Apply | Rule::Match | Rule::Try => &[0, 1],
        _ if step.premises.is_empty() => &[9],
        _ => &[0, 9],
    }
}

#[test]
fn the_parts_of_a_term_are_counted() {
    for choice in 0..2 {
        at_every_step(|forge, index| {
            let count = *wrong_counts(&forge.steps[index]).get(choice)?;
            let mut term = term_of(forge, index)?;
            term.parts = resized(&term.parts, count, TermId(0));
            forge.steps[index].term = Some(forge.add_term(term));
            // With a premise for each part, only the term is at fault.
            let step = &mut forge.steps[index];
            step.premises = resized(&step.premises, count, StepId(0));
            let is_constructor =
                matches!(step.rule, Rule::Construct | Rule::PatConstruct | Rule::PatKnown);
            Some(if is_constructor { Fault::WrongArity } else { Fault::WrongTerm })
        });
    }
}

#[test]
fn each_premise_is_about_its_own_part_and_not_a_copy() {
    for position in 0..4 {
        for honest in honest_certificates() {
            for (index, step) in honest.steps.iter().enumerate() {
                if position >= step.premises.len() || is_about_itself(step.rule) {
                    continue;
                }
                let Some(mut term) = term_of(&honest, index) else { continue };
                // The context of a definition with named variables is made for that very term.
                let has_names =
                    matches!(&term.form, Form::Define { names, .. } if !names.is_empty());
                let fault = if has_names && position > 0 {
                    Fault::WrongContext
                } else if matches!((step.rule, position), (Rule::Struct, _) | (Rule::LetModule, 0))
                {
                    Fault::OtherProgram
                } else {
                    Fault::PremiseAboutOtherTerm
                };
                let mut forge = honest.clone();
                let copy = honest.program.terms[term.parts[position].index()].clone();
                term.parts[position] = forge.add_term(copy);
                forge.steps[index].term = Some(forge.add_term(term));
                fails_in_step(&forge, index, fault);
            }
        }
    }
}

/// The steps up to this one, whose premises at `positions` are replaced by copies of their
/// derivations under a context that looks alike.
fn with_premises_moved(honest: &Forge, index: usize, positions: &[usize]) -> Forge {
    let mut forge = honest.clone();
    forge.steps.truncate(index);
    // It binds nothing, and so looks like the empty context.
    let twin = StepId(index as u32);
    forge.steps.push(bare_step(Rule::Bind));
    let copy_of = |id: StepId| StepId(id.0 + index as u32 + 1);
    for earlier in &honest.steps[..index] {
        let context = Some(earlier.context.map_or(twin, copy_of));
        let premises = earlier.premises.iter().copied().map(copy_of).collect();
        forge.steps.push(Step { context, premises, ..earlier.clone() });
    }
    let mut last = honest.steps[index].clone();
    for &position in positions {
        last.premises[position] = copy_of(last.premises[position]);
    }
    forge.steps.push(last);
    forge
}

/// Every set of the first four premises is tried, because a pattern and its body that are moved
/// together still agree with each other.
#[test]
fn premises_hold_in_the_context_of_their_step() {
    for set in 1..16 {
        let positions: Vec<usize> = (0..4).filter(|position| set & (1 << position) != 0).collect();
        for honest in honest_certificates() {
            for (index, step) in honest.steps.iter().enumerate() {
                // No module may be made twice, so these steps have no copies. See `modules`.
                if matches!(step.rule, Rule::Enter | Rule::Struct) {
                    break;
                }
                let has_all = positions.iter().all(|&position| position < step.premises.len());
                if has_all && step.rule != Rule::Bind {
                    let forge = with_premises_moved(&honest, index, &positions);
                    fails_in_step(&forge, forge.steps.len() - 1, Fault::WrongContext);
                }
            }
        }
    }
}

#[test]
fn a_premise_is_the_right_kind_of_judgement() {
    for (text, rule, premise) in [
        ("let x = (1, 2)", Rule::Tuple, Rule::PatVariable),
        ("let x = 1 let f y = y", Rule::Bind, Rule::Literal),
        ("let x = let y = 1 in y", Rule::Let, Rule::Literal),
    ] {
        let mut forge = Forge::new(text);
        forge.step(rule, 0).premises[0] = forge.id(premise, 0);
        forge.fails(rule, 0, Fault::WrongJudgement);
    }
}

#[test]
fn a_typing_is_not_a_context() {
    let mut forge = Forge::new("let x = (1, 2)");
    forge.step(Rule::Tuple, 0).context = Some(forge.id(Rule::Literal, 0));
    forge.fails(Rule::Tuple, 0, Fault::WrongJudgement);
}

#[test]
fn a_rule_from_another_system_is_refused() {
    for &rule in Rule::ALL {
        for &(system, _) in systems::ALL.iter() {
            if rule.is_in(system) {
                continue;
            }
            let certificate = Certificate {
                program: Program::new(system),
                comparisons: vec![],
                steps: StepRows::default(),
                claims: vec![],
            };
            let mut forge = Forge::holding(certificate);
            forge.steps.push(bare_step(rule));
            forge.fails(rule, 0, Fault::RuleOutsideSystem);
        }
    }

    let mut forge = Forge::new("let x = (); 1");
    forge.move_to(System::Ml);
    forge.fails(Rule::Sequence, 0, Fault::RuleOutsideSystem);
}
