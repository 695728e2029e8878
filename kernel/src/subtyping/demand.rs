//! What relates two types, by their heads. This is the whole definition of subtyping and of
//! equality: each is the greatest relation in which every pair's demand is met.

use crate::certificate::builtin::{FLOAT, INT};
use crate::certificate::{Head, Program, Relation, Type};

/// What it takes for two types to be related.
pub enum Demand<Id> {
    /// Nothing relates them.
    Impossible,
    /// Each of these pairs is related.
    All(Vec<(Id, Id)>),
    /// Each component on the right is related to one on the left, and none of those serves twice.
    Injection,
}

impl Program {
    /// The demand of `left ≤ right` or `left = right`. Neither type is an equation. `head_of` gives
    /// the heads of their arguments.
    pub fn demand<Id: Copy>(
        &self,
        relation: Relation,
        left: Type<Id>,
        right: Type<Id>,
        head_of: impl Fn(Id) -> Head,
    ) -> Demand<Id> {
        if relation.equal {
            return self.demand_of_same_head(relation, left, right);
        }
        match (left.head, right.head) {
            (Head::Bottom, _) | (_, Head::Top) => Demand::All(Vec::new()),
            (Head::Con(INT), Head::Con(FLOAT)) => Demand::All(Vec::new()),
            (Head::Con(below), Head::Con(above)) if self.order.contains(&(below, above)) => {
                Demand::All(Vec::new())
            }
            // A record may have more fields than are wanted.
            (Head::Record, Head::Record) => all_found(right.args.iter().map(|&wanted| {
                let offered = field_like(wanted, left.args, &head_of)?;
                Some((offered, wanted))
            })),
            // A variant may have fewer alternatives than are allowed.
            (Head::Variant, Head::Variant) => all_found(left.args.iter().map(|&offered| {
                let allowed = field_like(offered, right.args, &head_of)?;
                Some((offered, allowed))
            })),
            _ => self.demand_of_same_head(relation, left, right),
        }
    }

    /// Any other two types must have one head, and arguments that are related.
    fn demand_of_same_head<Id: Copy>(
        &self,
        relation: Relation,
        left: Type<Id>,
        right: Type<Id>,
    ) -> Demand<Id> {
        if left.head != right.head {
            return Demand::Impossible;
        }
        let (permutes, drops) = match left.head {
            Head::Product => (relation.permutes, true),
            Head::Tuple { permutes, drops } => (permutes, drops),
            _ => (false, false),
        };
        let widths_fit = if drops && !relation.equal {
            left.args.len() >= right.args.len()
        } else {
            left.args.len() == right.args.len()
        };
        if !widths_fit {
            return Demand::Impossible;
        }
        if permutes {
            return Demand::Injection;
        }
        let arguments = left.args.iter().copied().zip(right.args.iter().copied());
        if relation.equal {
            return Demand::All(arguments.collect());
        }
        let mut pairs = Vec::new();
        for (position, (on_left, on_right)) in arguments.enumerate() {
            let variance = self.variance_of(left.head, position);
            if variance.positive {
                pairs.push((on_left, on_right));
            }
            if variance.negative {
                pairs.push((on_right, on_left));
            }
        }
        Demand::All(pairs)
    }
}

/// The field with the name of `model`, among fields that are sorted by name.
fn field_like<Id: Copy>(model: Id, fields: &[Id], head_of: impl Fn(Id) -> Head) -> Option<Id> {
    let name = head_of(model).field();
    let position = fields.binary_search_by_key(&name, |&field| head_of(field).field()).ok()?;
    Some(fields[position])
}

/// Demands all the pairs, and is impossible if any is missing.
fn all_found<Id>(pairs: impl Iterator<Item = Option<(Id, Id)>>) -> Demand<Id> {
    match pairs.collect() {
        Some(pairs) => Demand::All(pairs),
        None => Demand::Impossible,
    }
}
