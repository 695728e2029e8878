//! Finds which values the cases of a match cover. One walk over a tree of splits finds a value that
//! no case covers, a value that two cover, and the cases that no value reaches. It reads a
//! derivation, which says what type each constructor belongs to.
//!
//! With GADTs and empty types, a value that the walk describes may not exist. `possible` says whether
//! it does, from `typing`, `types` and `equalities`. `refutation` proves to the kernel that none does.

mod equalities;
mod examples;
mod keys;
mod patterns;
mod possible;
mod refutation;
mod table;
mod types;
mod typing;
mod walk;

use crate::positions::positions;
use equalities::Judge;
use patterns::Patterns;
use table::Table;
use typecert_kernel::{Certificate, Rule, Step, System, TermId};
use typecert_syntax::{Class, Diagnostic, Result, Span};
use typing::Typing;
use walk::{Coverage, Reach, Stray};

/// What a system asks of the cases of a match.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Discipline {
    /// The first case that fits is taken. A missing or an unused case is only worth a warning.
    FirstMatch,
    /// Exactly one case fits each value, as in `hope`. The kernel checks that by the splits.
    Partition,
}

/// In `hope`, gives the steps their splits or fails. Elsewhere, returns warnings, and gives splits
/// to each refutation case or fails.
pub fn analyse(
    certificate: &mut Certificate,
    span: impl Fn(TermId) -> Span,
) -> Result<Vec<Diagnostic>> {
    let is_hope = certificate.program.system == System::Hope;
    let discipline = if is_hope { Discipline::Partition } else { Discipline::FirstMatch };
    let patterns = Patterns {
        program: &certificate.program,
        steps: &certificate.steps,
        positions: &positions(&certificate.program),
    };
    let mut analysis = Analysis {
        patterns,
        typing: Typing::new(patterns, &span),
        discipline,
        span: &span,
        warnings: Vec::new(),
        splits_by_step: Vec::new(),
    };
    for (index, step) in certificate.steps.iter().enumerate() {
        let Some(table) = Table::of(patterns, step, discipline) else {
            continue;
        };
        let splits = analysis.check(step, &table)?;
        if discipline == Discipline::Partition {
            analysis.splits_by_step.push((index, splits));
        }
    }
    let Analysis { mut warnings, splits_by_step, .. } = analysis;
    warnings.sort_by_key(Diagnostic::start);
    for (index, splits) in splits_by_step {
        certificate.steps.set_numbers(index, &splits);
    }
    Ok(warnings)
}

/// Turns what the walks over one program find into errors and warnings.
struct Analysis<'a> {
    patterns: Patterns<'a>,
    typing: Typing<'a>,
    discipline: Discipline,
    span: &'a dyn Fn(TermId) -> Span,
    warnings: Vec<Diagnostic>,
    /// The numbers that steps are to get, by the steps' positions.
    splits_by_step: Vec<(usize, Vec<u32>)>,
}

impl Analysis<'_> {
    /// Checks the patterns of one step, and returns its tree of splits.
    fn check(&mut self, step: Step, table: &Table) -> Result<Vec<u32>> {
        let cases = &table.cases;
        let is_partition = self.discipline == Discipline::Partition;
        if is_partition && let Some(&case) = cases.iter().find(|&&case| table::is_guarded(case)) {
            return Err(self.fault(case, "in system `hope` a case has no guard".into()));
        }
        self.typing.enter(step, Judge::Ocaml(self.span_of(step)));
        let coverage = walk::cover(&mut self.typing, self.discipline, table);
        if let Some(Stray { case, example }) = &coverage.unrefuted {
            let message = format!("this case is not refuted: `{example}` may reach it");
            return Err(self.fault(cases[*case], message));
        }
        for (position, &case) in cases.iter().enumerate() {
            if table::is_refutation(self.patterns, case) {
                self.certify_refutation(step, case, &cases[..position])?;
            }
        }
        if step.rule == Rule::Try {
            return Ok(coverage.splits);
        }
        if is_partition && coverage.is_cut_short() {
            let limit = Diagnostic::limit("these cases take too many splits to check");
            return Err(limit.at(self.span_of(step)));
        }
        if let Some(example) = &coverage.missing {
            let complaint = if cases[0].rule == Rule::Case {
                "no case covers"
            } else {
                "the pattern does not cover"
            };
            let incomplete = self.fault(step, format!("{complaint} `{example}`"));
            if is_partition {
                return Err(incomplete);
            }
            self.warnings.push(incomplete);
        }
        if let Some(Stray { case, example }) = &coverage.overlap {
            return Err(self.fault(cases[*case], format!("two cases cover `{example}`")));
        }
        if !coverage.is_cut_short() {
            self.warn_of_unused(cases, &coverage);
        }
        Ok(coverage.splits)
    }

    /// Gives splits to a refutation case that OCaml's rules have found no value for.
    fn certify_refutation(&mut self, step: Step, case: Step, earlier: &[Step]) -> Result<()> {
        let patterns = self.patterns;
        let catches = |case: &Step| patterns.catches(case.premises[0]);
        // The kernel takes a match's handlers apart from its other cases.
        let is_handler =
            |case: &Step| patterns.steps.at(case.premises[0].index()).rule == Rule::PatEffect;
        let earlier: Vec<Step> = earlier
            .iter()
            .copied()
            .filter(|other| is_handler(other) == is_handler(&case))
            .collect();
        if catches(&case) && !earlier.iter().any(catches) {
            return Err(
                self.fault(case, "this case is not refuted: an exception may reach it".into())
            );
        }
        let pattern_of = |case: &Step| patterns.steps.at(case.premises[0].index()).term;
        let unguarded = earlier.iter().filter(|&&case| !table::is_guarded(case));
        let unguarded: Vec<TermId> = unguarded.filter_map(pattern_of).collect();
        self.typing.enter(step, Judge::Kernel);
        // The kernel takes the matched type from the first case.
        let ty = self.typing.type_of(earlier.first().unwrap_or(&case).premises[0]);
        let splits = pattern_of(&case).filter(|_| !catches(&case)).and_then(|pattern| {
            refutation::splits(&mut self.typing.learner, ty, pattern, &unguarded)
        });
        let Some(splits) = splits else {
            let what = "refutation cases that rest on more than constructors and distinct types";
            return Err(Diagnostic::unsupported(self.span_of(case), what).note(
                "constants, arrays, exceptions, `lazy` and mutable fields count for nothing here, \
                 and a private or an abstract type may be any other; `assert false` needs no proof",
            ));
        };
        self.splits_by_step.push((case.premises[1].index(), splits));
        Ok(())
    }

    fn warn_of_unused(&mut self, cases: &[Step], coverage: &Coverage) {
        for (case, &reach) in cases.iter().zip(&coverage.reach) {
            if reach == Reach::Used
                || case.rule != Rule::Case
                || table::is_refutation(self.patterns, *case)
            {
                continue;
            }
            let example = examples::instance(self.patterns, case.premises[0]);
            let message = if reach == Reach::Unused {
                format!(
                    "this case is unused: earlier ones cover all its values, such as `{example}`"
                )
            } else {
                format!(
                    "this case is unreachable: its type allows no value for it, so it could be `{example} -> .`"
                )
            };
            self.warnings.push(Diagnostic::new(Class::No, message).at(self.span_of(*case)));
        }
    }

    fn fault(&self, step: Step, message: String) -> Diagnostic {
        Diagnostic::ill_typed(self.span_of(step), message)
    }

    fn span_of(&self, step: Step) -> Span {
        step.term.map(self.span).unwrap_or_default()
    }
}
