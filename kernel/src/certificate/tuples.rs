//! Which component of a tuple each part of a pattern matches.

use super::{Head, Label};
use std::collections::HashMap;

/// For each label of a pattern, the first position that has it and is not yet taken. `components`
/// are the heads of a product's arguments. There is no answer if some label has no position left.
pub fn matched_positions(components: &[Head], labels: &[Label]) -> Option<Vec<usize>> {
    let mut free: HashMap<Label, Vec<usize>> = HashMap::new();
    for (position, &head) in components.iter().enumerate().rev() {
        let label = if let Head::Component(label) = head { label } else { Label::Plain };
        free.entry(label).or_default().push(position);
    }
    labels.iter().map(|label| free.get_mut(label)?.pop()).collect()
}
