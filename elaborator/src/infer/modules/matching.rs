//! Compares the types of the values that a match has paired.

use crate::graph::{Clash, GraphType, Scheme};
use crate::infer::Inference;
use crate::matching::{
    Difference, Failure, Match, Mismatch, RENAMED_ARGUMENT, Reached, ValuePair, declined,
};
use crate::ownership::is_of_renamed_argument;
use typecert_kernel::{Fit, Head, TermId};
use typecert_syntax::Result;
use typecert_syntax::lower::Value;
use typecert_syntax::print::value_name;

/// The values that a match has paired, unless it has failed.
type Paired = std::result::Result<Vec<ValuePair>, Failure>;

impl Inference<'_> {
    /// Requires a match on behalf of a term. `heading` starts the message if it fails.
    pub(super) fn require_match(
        &mut self,
        term: TermId,
        heading: &str,
        reached: Reached,
        walk: impl FnOnce(Match) -> Paired,
    ) -> Result<()> {
        let span = self.span(term);
        match self.try_match(reached, walk) {
            Err(Failure::Differs(_)) if self.graph.has_open_equality_on_module_type() => {
                Err(declined("matching a module by an equality that a pattern shows").at(span))
            }
            outcome => outcome.map_err(|failure| failure.into_error(heading, span)),
        }
    }

    /// As `require_match`, with a parameter or a module type.
    pub(super) fn require_fit(
        &mut self,
        term: TermId,
        heading: &str,
        fit: &Fit,
        reached: Reached,
    ) -> Result<()> {
        self.require_match(term, heading, reached, |matching| matching.fit(fit))
    }

    fn try_match(
        &mut self,
        reached: Reached,
        walk: impl FnOnce(Match) -> Paired,
    ) -> std::result::Result<(), Failure> {
        let equalities = self.graph.equalities_on_module_types();
        let values = self
            .ask_modules(|lowering| Ok(walk(Match::new(lowering, reached).given(equalities))))??;
        match self.first_mismatch(&values)? {
            Some(mismatch) => Err(Failure::Differs(Box::new(mismatch))),
            None => Ok(()),
        }
    }

    /// The first value whose required scheme is no instance of the one that is provided.
    pub(in crate::infer) fn first_mismatch(
        &mut self,
        values: &[ValuePair],
    ) -> Result<Option<Mismatch>> {
        for pair in values {
            let provided = self.scheme_in_match(pair, &pair.provided)?;
            let required = self.scheme_in_match(pair, &pair.required)?;
            let outcome = self.graph.require_instance(&provided, &required);
            self.graph.within_budget()?;
            if let Err(clash) = outcome {
                self.decline_if_unsupported(clash)?;
                if clash.types().into_iter().any(|ty| self.has_renamed_argument(ty)) {
                    return Err(declined(RENAMED_ARGUMENT));
                }
                return Ok(Some(self.value_mismatch(pair, [provided.ty, required.ty], clash)));
            }
        }
        Ok(None)
    }

    fn has_renamed_argument(&mut self, ty: GraphType) -> bool {
        matches!(self.graph.head(ty), Some(Head::Con(id)) if is_of_renamed_argument(&self.graph.tables.program, id))
    }

    fn scheme_in_match(&mut self, pair: &ValuePair, value: &Value) -> Result<Scheme> {
        let mut scheme = self.scheme_of_value(value, pair.name)?;
        if let Value::Variable { .. } = value {
            scheme.ty = self.image(&pair.substitution, scheme.ty)?;
        }
        Ok(scheme)
    }

    fn value_mismatch(
        &mut self,
        pair: &ValuePair,
        types: [GraphType; 2],
        clash: Clash,
    ) -> Mismatch {
        let reason = match clash {
            Clash::Escapes { .. } => {
                "the value restriction leaves a weak variable in its type".into()
            }
            Clash::Differ { left, right }
                if self.graph.head(left).is_some() && self.graph.head(right).is_some() =>
            {
                let [left, right] = self.describe([left, right]);
                format!("it has `{left}` where `{right}` is required")
            }
            _ => "its type is not as general as the required one".into(),
        };
        let weak = self.graph.unknowns_in(&types);
        let texts = self.describe_with_weak(types, &weak);
        let name = value_name(self.graph.tables.text(pair.name));
        let sides = texts.map(|ty| format!("val {name} : {ty}"));
        Mismatch {
            place: pair.place.clone(),
            difference: Difference::Because(reason),
            sides: Some(sides),
        }
    }

    /// Fails, with no place, if OCaml would have found two types equal where the kernel cannot.
    pub(in crate::infer) fn decline_if_unsupported(&mut self, clash: Clash) -> Result<()> {
        let what = match clash {
            Clash::Outgrown { .. } => {
                "changing a row that has a type which is newer than the row's variable"
            }
            Clash::Rows { left, right, .. }
                if self.graph.is_implicitly_quantified(left)
                    || self.graph.is_implicitly_quantified(right) =>
            {
                "changing a row that mentions a variable which its annotation quantifies"
            }
            Clash::Rows { .. } if self.graph.may_lack_an_equality() => {
                "equating one type with two different open rows"
            }
            _ if !self.graph.has_modules => return Ok(()),
            Clash::Occurs { ty, .. }
                if self.graph.rectypes && self.graph.mentions_scoped_type(ty) =>
            {
                "an inferred recursive type that mentions a type of a functor or of a local module"
            }
            Clash::Differ { left, right } if self.are_equivalent_packages(left, right) => {
                "taking one package's type for another whose module type has another name"
            }
            _ => return Ok(()),
        };
        Err(declined(what))
    }

    /// Fails, with no place, if OCaml may allow a coercion that the kernel does not.
    pub(in crate::infer) fn decline_if_coercion_is_unsupported(
        &mut self,
        clash: Clash,
    ) -> Result<()> {
        match clash {
            Clash::Differ { left, right }
                if self.as_package(left).is_some() && self.as_package(right).is_some() =>
            {
                Err(declined("a coercion of a package to another module type"))
            }
            Clash::Differ { left, .. }
                if matches!(self.graph.head(left), Some(Head::Forall(_))) =>
            {
                Err(declined("a coercion of a polymorphic method to one of its instances"))
            }
            _ => Ok(()),
        }
    }

    /// Whether two types are of packages whose module types match each other.
    fn are_equivalent_packages(&mut self, left: GraphType, right: GraphType) -> bool {
        let Some((left, right)) = self.as_package(left).zip(self.as_package(right)) else {
            return false;
        };
        if left.constrained != right.constrained {
            return false;
        }
        let outcome = self.try_match(Reached::Directly, |matching| {
            matching.equivalence(left.signature, right.signature)
        });
        !matches!(outcome, Err(Failure::Differs(_)))
    }
}
