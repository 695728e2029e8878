//! Comparisons in Coq. Those of one relation and one answer form a group, which Coq checks as a
//! whole by computation: as a simulation if they hold, and as a refutation if they fail.

use super::Writer;
use super::notation::list;
use std::collections::BTreeMap;
use typecert_kernel::{Comparison, Relation};

struct Group<'a> {
    /// Any one member, for the relation and the answer that all have.
    sample: &'a Comparison,
    entries: Vec<String>,
}

/// One comparison, as a step or a claim uses it.
pub(super) struct Compared {
    /// Its relation and its two types.
    pub subject: String,
    /// The proof of its answer, from the check of its group.
    pub proof: String,
}

fn relation(relation: Relation) -> String {
    format!("(Relation {} {})", relation.equal, relation.permutes)
}

fn group_kind(comparison: &Comparison) -> &'static str {
    if comparison.holds { "simulation" } else { "refutation" }
}

/// Such as `simulation01`, where the digits say whether it is of equality, and whether products permute.
fn group_name(comparison: &Comparison) -> String {
    let Relation { equal, permutes } = comparison.relation;
    format!("{}{}{}", group_kind(comparison), u8::from(equal), u8::from(permutes))
}

impl Writer<'_> {
    /// Defines each group, and proves that it passes its check.
    pub(super) fn comparisons(&mut self) -> String {
        let mut groups: BTreeMap<String, Group> = BTreeMap::new();
        for comparison in self.certificate.comparisons.iter().rev() {
            let left = self.written(comparison.left);
            let right = self.written(comparison.right);
            let numbers = list(comparison.numbers.iter().map(u32::to_string));
            let empty = Group { sample: comparison, entries: Vec::new() };
            let group = groups.entry(group_name(comparison)).or_insert(empty);
            group.entries.push(format!("({left}, {right}, {numbers})"));
        }
        let mut text = String::new();
        for (name, Group { sample, entries }) in groups {
            let entries = entries.join(";\n  ");
            let relation = relation(sample.relation);
            let check = format!("is_{} P {relation} {name} = true", group_kind(sample));
            text += &format!("Definition {name} : list comparison := [\n  {entries}].\n");
            text += &format!("Definition {name}_checked : {check} := eq_refl true <: {check}.\n");
        }
        text
    }

    pub(super) fn compared(&mut self, index: u32) -> Compared {
        let comparison = &self.certificate.comparisons[index as usize];
        let left = self.written(comparison.left);
        let right = self.written(comparison.right);
        let lemma = if comparison.holds { "simulated" } else { "refuted" };
        Compared {
            subject: format!("{} {left} {right}", relation(comparison.relation)),
            proof: format!("({lemma} {}_checked {left} {right} eq_refl)", group_name(comparison)),
        }
    }
}
