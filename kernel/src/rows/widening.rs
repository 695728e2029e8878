//! OCaml's `:>`. It converts nothing, so `σ ≤ τ` says that every value of `σ` is one of `τ`.

use crate::certificate::{Head, Presence, RowKind, TypeId};
use crate::shared::{
    Checked, Checker, Explain, Fault, Judgement, Pairs, Row, Set, Site, Ty, require,
};

/// What it costs to remember a pair of types.
const PAIR_COST: usize = 8;

impl Checker<'_> {
    /// ```text
    /// t means τ    e : σ    σ ≤ τ
    /// --------------------------- Widen
    /// (e :> t) : τ
    /// ```
    /// A value if `e` is.
    pub fn widen(&mut self, site: &Site, written: TypeId) -> Checked<Judgement> {
        let [inner] = site.exact_premises()?;
        let ty = self.meaning_of(site, written)?;
        let typing = self.typing(site.context, inner)?;
        let mut seen = Set::default();
        let mut pending = vec![(typing.ty, ty)];
        // A pair that is met again is taken to hold, as for equality.
        while let Some((written, above)) = pending.pop() {
            let below = self.revealed_towards(written, above)?;
            if seen.insert((below, above)) && !self.store.are_same(below, above)? {
                self.store.spend(PAIR_COST + self.store.get(below).args.len())?;
                let holds = self.is_below(below, above, &mut pending)?;
                require(holds, Fault::NotASubtype).expected(above).found(below)?;
            }
        }
        Ok(site.concludes(ty, typing.expansiveness))
    }

    /// The values of a private abbreviation may be read at what it stands for. This reads on until
    /// the head is that of `above`. It is no step of the comparison, in which a cycle would hold.
    fn revealed_towards(&mut self, mut below: Ty, above: Ty) -> Checked<Ty> {
        let wanted = self.store.head(above)?;
        let mut seen = Set::default();
        loop {
            let unfolded = self.store.unfold(below)?;
            let head = self.store.get(unfolded).head;
            if head == wanted || self.is_private_row(head) || !seen.insert(unfolded) {
                return Ok(below);
            }
            let Some(revealed) = self.revealed(unfolded)? else { return Ok(below) };
            below = revealed;
        }
    }

    /// Whether one type is below another, provided that the pairs which it adds are.
    fn is_below(&mut self, below: Ty, above: Ty, pending: &mut Pairs) -> Checked<bool> {
        // Two instances of one private row type go by its variances.
        let head = self.store.head(below)?;
        let are_alike = self.is_private_row(head) && head == self.store.head(above)?;
        if !are_alike
            && let (Some(below), Some(above)) = (self.settled_row(below)?, self.settled_row(above)?)
        {
            return self.is_row_below(below, above, pending);
        }
        let below = self.store.unfold(below)?;
        let above = self.store.unfold(above)?;
        if head != self.store.get(above).head {
            return Ok(false);
        }
        if head == Head::FORALL {
            let variable = self.store.variable(self.store.unused_level(below, above))?;
            let below = self.store.instantiate(head, below, &[variable])?;
            let above = self.store.instantiate(head, above, &[variable])?;
            pending.push((below, above));
            return Ok(true);
        }
        // Going round such a cycle may compare no values, and yet the pair would be met again.
        if self.is_unguarded_cycle(above)? {
            return Ok(false);
        }
        let below = self.store.get(below).args.to_vec();
        let above = self.store.get(above).args.to_vec();
        if !matches!(
            head,
            Head::Arrow(_)
                | Head::Product
                | Head::Con(_)
                | Head::LabelledProduct
                | Head::Component(_)
        ) || below.len() != above.len()
        {
            return Ok(false);
        }
        for (position, (below, above)) in below.into_iter().zip(above).enumerate() {
            let variance = self.program.variance_of(head, position);
            match (variance.positive, variance.negative) {
                // A GADT's index must stay the very same type.
                (true, true) if !self.store.are_same(below, above)? => return Ok(false),
                (true, false) => pending.push((below, above)),
                (false, true) => pending.push((above, below)),
                _ => {}
            }
        }
        Ok(true)
    }

    fn is_private_row(&self, head: Head) -> bool {
        matches!(head, Head::Con(id) if self.store.private_rows.contains_key(&id))
    }

    /// Each tag that a variant may have is present above it. Each method above an object is its own.
    fn is_row_below(&mut self, below: Row, above: Row, pending: &mut Pairs) -> Checked<bool> {
        let (fewer, more) = match (below.kind, above.kind) {
            (RowKind::Object | RowKind::OpenObject, RowKind::Object) => (above, below),
            (RowKind::Exact | RowKind::AtMost, kind) if !kind.is_object() => (below, above),
            _ => return Ok(false),
        };
        self.store.spend(self.store.get(fewer.ty).args.len())?;
        for &field in self.store.get(fewer.ty).fields() {
            let field = self.store.get(field);
            let Some(namesake) = self.store.field_named(more.ty, field.head.field()) else {
                return Ok(false);
            };
            let namesake = self.store.get(namesake);
            if namesake.head.presence() != Presence::Present {
                return Ok(false);
            }
            match (field.args.first(), namesake.args.first()) {
                (Some(&own), Some(&other)) if below.kind.is_object() => pending.push((other, own)),
                (Some(&own), Some(&other)) => pending.push((own, other)),
                (None, None) => {}
                _ => return Ok(false),
            }
        }
        Ok(true)
    }
}
