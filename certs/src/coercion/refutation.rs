//! A refutation as the path from two types down to two of their parts that do not match.

use super::{Printer, line};
use rustc_hash::FxHashSet;
use typecert_kernel::{Comparison, Demand, Head, Name};
use typecert_syntax::{OwnedType, Result};

/// Why one comparison fails.
struct Failure {
    reason: String,
    /// The premise with which the path goes on, if one alone is to blame.
    next: Option<u32>,
}

impl Printer<'_, '_> {
    /// A line for each failed comparison, from the root to one that fails by itself.
    pub(super) fn path_to_mismatch(&mut self, root: u32) -> Result<Vec<String>> {
        let mut lines = Vec::new();
        let mut current = Some(root);
        while let Some(index) = current {
            let comparison = self.comparisons.get(index);
            let [left, right] = self.comparisons.sides(index);
            let Failure { reason, next } = self.failure(index, &left, &right);
            // Two fields need no line between that of their records and that of their contents.
            let is_passed_over = left.head.field().is_some() && next.is_some();
            if !is_passed_over {
                let about = line(&mut self.types, comparison);
                let text = format!("{about}    (* {reason} *)");
                self.charge(index, &text)?;
                lines.push(text);
            }
            current = next;
        }
        Ok(lines)
    }

    fn failure(&mut self, index: u32, left: &OwnedType, right: &OwnedType) -> Failure {
        let comparison = self.comparisons.get(index);
        match self.comparisons.demand(index, left, right) {
            Demand::Impossible => {
                Failure { reason: self.mismatch(comparison, left, right), next: None }
            }
            Demand::All(_) => Failure {
                reason: self.place_of_premise(comparison, left, right),
                next: comparison.premises.first().copied(),
            },
            Demand::Injection => unserved_components(comparison, left),
        }
    }

    /// Where in the two types the failed premise is. The certificate does not say, so this looks
    /// for the first position whose arguments the premise compares.
    fn place_of_premise(
        &mut self,
        comparison: &Comparison,
        left: &OwnedType,
        right: &OwnedType,
    ) -> String {
        let premise = self.comparisons.get(comparison.premises[0]);
        let below = self.comparisons.tables.expanded(premise.left);
        let above = self.comparisons.tables.expanded(premise.right);
        if let Some(label) = self.comparisons.tables.node(below).head.field() {
            return format!("at the label {}", self.names.value(label));
        }
        let is_compared_at = |&position: &usize| {
            let variance = self.names.program.variance_of(left.head, position);
            let arguments = (left.args[position], right.args[position]);
            let goes_forwards = variance.positive || comparison.relation.equal;
            (goes_forwards && arguments == (below, above))
                || (variance.negative && arguments == (above, below))
        };
        let width = left.args.len().min(right.args.len());
        let position = (0..width).find(is_compared_at).unwrap_or(0);
        match (left.head, position) {
            (Head::Arrow(_), 0) => "at the argument".into(),
            (Head::Arrow(_), _) => "at the result".into(),
            _ => format!("at component {}", position + 1),
        }
    }

    /// Why two types are unrelated, whatever their parts are.
    fn mismatch(&self, comparison: &Comparison, left: &OwnedType, right: &OwnedType) -> String {
        const NO_RULE: &str = "no rule relates them";
        if left.head != right.head {
            return NO_RULE.into();
        }
        if !matches!(left.head, Head::Record | Head::Variant) {
            return format!(
                "the left has {} component(s), and the right has {}",
                left.args.len(),
                right.args.len()
            );
        }
        // A record may have more labels than its supertype, so those are not to blame.
        let may_drop_labels = left.head == Head::Record && !comparison.relation.equal;
        if !may_drop_labels && let Some(label) = self.extra_label(left, right) {
            return format!("the right has no label {}", self.names.value(label));
        }
        match self.extra_label(right, left) {
            Some(label) => format!("the left has no label {}", self.names.value(label)),
            None => NO_RULE.into(),
        }
    }

    /// The first label of `larger` that `smaller` lacks.
    fn extra_label(&self, larger: &OwnedType, smaller: &OwnedType) -> Option<Name> {
        let label = |&field| self.comparisons.tables.node(field).head.field();
        let known: FxHashSet<Name> = smaller.args.iter().filter_map(label).collect();
        larger.args.iter().filter_map(label).find(|label| !known.contains(label))
    }
}

/// Two products whose components may be permuted fail because some on the right, which the
/// comparison lists, have too few on the left to serve them.
fn unserved_components(comparison: &Comparison, left: &OwnedType) -> Failure {
    let positions: Vec<String> =
        comparison.numbers.iter().map(|position| (position + 1).to_string()).collect();
    if let [only] = &positions[..] {
        let reason = format!("nothing on the left serves component {only} on the right");
        // With several candidates on the left, no one premise is the cause.
        let next = if left.args.len() == 1 { comparison.premises.first().copied() } else { None };
        return Failure { reason, next };
    }
    let reason = format!(
        "fewer than {} components on the left can serve components {} on the right, \
         and each serves once",
        positions.len(),
        positions.join(", ")
    );
    Failure { reason, next: None }
}
