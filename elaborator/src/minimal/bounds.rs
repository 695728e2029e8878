//! Least upper and greatest lower bounds.

use super::Minimal;
use rustc_hash::FxHashMap;
use typecert_kernel::{DeclId, Declaration, Head, Kind, TypeId};
use typecert_syntax::{Result, deeper};

#[derive(Clone, Copy)]
pub(super) enum Bound {
    /// With the equation that stands for it, once it has been needed inside itself.
    Pending(Option<DeclId>),
    Found(TypeId),
}

impl Minimal<'_> {
    /// The least upper bound of some types if `upper`, and otherwise their greatest lower bound.
    pub(super) fn bound_of(
        &mut self,
        types: impl IntoIterator<Item = TypeId>,
        upper: bool,
    ) -> Result<TypeId> {
        let none = self.leaf(if upper { Head::Bottom } else { Head::Top });
        types.into_iter().try_fold(none, |bound, ty| self.bound(bound, ty, upper))
    }

    fn bound(&mut self, one: TypeId, other: TypeId, upper: bool) -> Result<TypeId> {
        for (below, above) in [(other, one), (one, other)] {
            if self.is_below(below, above)? {
                return Ok(if upper { above } else { below });
            }
        }
        let key = (one, other, upper);
        match self.bounds.get(&key).copied() {
            Some(Bound::Found(ty)) => return Ok(ty),
            Some(Bound::Pending(equation)) => {
                let name = self.tables.name("'_");
                let id = equation.unwrap_or_else(|| {
                    self.tables.declare(Declaration {
                        kind: Kind::Equation,
                        ..Declaration::new(name, Vec::new())
                    })
                });
                self.bounds.insert(key, Bound::Pending(Some(id)));
                return Ok(self.constant(id));
            }
            None => self.bounds.insert(key, Bound::Pending(None)),
        };
        let mut ty = match deeper(|| self.structural_bound(one, other, upper))? {
            Some(ty) => ty,
            None => self.leaf(if upper { Head::Top } else { Head::Bottom }),
        };
        if let Some(&Bound::Pending(Some(id))) = self.bounds.get(&key) {
            self.tables.program.declarations[id.index()].manifest = Some(ty);
            ty = self.constant(id);
        }
        self.bounds.insert(key, Bound::Found(ty));
        Ok(ty)
    }

    fn structural_bound(
        &mut self,
        one: TypeId,
        other: TypeId,
        upper: bool,
    ) -> Result<Option<TypeId>> {
        let (one, other) = (self.open(one), self.open(other));
        if one.head != other.head {
            return Ok(None);
        }
        if let Head::Record | Head::Variant = one.head {
            let (keeps_all, mut others) =
                (upper == (one.head == Head::Variant), FxHashMap::from_iter(self.fields(&other)));
            let mut fields = Vec::new();
            for (name, ty) in self.fields(&one) {
                fields.extend(match others.remove(&name) {
                    Some(other) => Some((name, self.bound(ty, other, upper)?)),
                    None => keeps_all.then_some((name, ty)),
                });
            }
            fields.extend(others.into_iter().filter(|_| keeps_all));
            return Ok(Some(self.labelled(one.head, fields)));
        }
        if one.args.len() != other.args.len() && one.head != Head::Product {
            return Ok(None);
        }
        let mut args = Vec::new();
        for (n, (&a, &b)) in one.args.iter().zip(&other.args).enumerate() {
            let variance = self.tables.program.variance_of(one.head, n);
            args.push(match (variance.positive, variance.negative) {
                (true, true) if !(self.is_below(a, b)? && self.is_below(b, a)?) => return Ok(None),
                (positive, negative) if positive == negative => a,
                (positive, _) => self.bound(a, b, upper == positive)?,
            });
        }
        if !upper {
            args.extend(one.args.iter().skip(args.len()).chain(other.args.iter().skip(args.len())));
        }
        Ok(Some(self.tables.ty(one.head, &args)))
    }
}
