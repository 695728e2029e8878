//! Finds which values the cases of a match cover. One walk over a tree of splits finds a value that
//! no case covers, a value that two cover, and the cases that no value reaches. It reads a
//! derivation, which says what type each constructor belongs to.

mod examples;
mod keys;
mod patterns;
mod table;
mod walk;

use crate::positions::positions;
use patterns::Patterns;
use table::Table;
use typecert_kernel::{Certificate, Rule, Step, System, TermId};
use typecert_syntax::{Class, Diagnostic, Result, Span};
use walk::{Coverage, Overlap};

/// What a system asks of the cases of a match.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Discipline {
    /// The first case that fits is taken. A missing or an unused case is only worth a warning.
    FirstMatch,
    /// Exactly one case fits each value, as in `hope`. The kernel checks that by the splits.
    Partition,
}

/// In `hope`, gives the steps their splits or fails. Elsewhere, returns warnings.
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
    let mut analysis = Analysis { patterns, discipline, span: &span, warnings: Vec::new() };
    let mut splits_by_step = Vec::new();
    for (index, step) in certificate.steps.iter().enumerate() {
        let Some(table) = Table::of(patterns, step, discipline) else {
            continue;
        };
        let splits = analysis.check(step, table)?;
        if discipline == Discipline::Partition {
            splits_by_step.push((index, splits));
        }
    }
    let mut warnings = analysis.warnings;
    warnings.sort_by_key(Diagnostic::start);
    for (index, splits) in splits_by_step {
        certificate.steps.set_numbers(index, &splits);
    }
    Ok(warnings)
}

/// Turns what the walks over one program find into errors and warnings.
struct Analysis<'a> {
    patterns: Patterns<'a>,
    discipline: Discipline,
    span: &'a dyn Fn(TermId) -> Span,
    warnings: Vec<Diagnostic>,
}

impl Analysis<'_> {
    /// Checks the patterns of one step, and returns its tree of splits.
    fn check(&mut self, step: Step, Table { cases, rows }: Table) -> Result<Vec<u32>> {
        let is_partition = self.discipline == Discipline::Partition;
        if is_partition && let Some(&case) = cases.iter().find(|&&case| table::is_guarded(case)) {
            return Err(self.fault(case, "in system `hope` a case has no guard".into()));
        }
        let coverage = walk::cover(self.patterns, self.discipline, &cases, rows);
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
        if let Some(Overlap { case, example }) = &coverage.overlap {
            return Err(self.fault(cases[*case], format!("two cases cover `{example}`")));
        }
        if !coverage.is_cut_short() {
            self.warn_of_unused(&cases, &coverage);
        }
        Ok(coverage.splits)
    }

    fn warn_of_unused(&mut self, cases: &[Step], coverage: &Coverage) {
        for (case, &is_used) in cases.iter().zip(&coverage.is_used) {
            if is_used || case.rule != Rule::Case {
                continue;
            }
            let example = examples::instance(self.patterns, case.premises[0]);
            let message = format!(
                "this case is unused: earlier ones cover all its values, such as `{example}`"
            );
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
