//! Instances of the polymorphic types of constructors and built-in functions. The arguments put
//! bounds on each variable, and it becomes whichever of them makes the result least.

use super::bounds::Side;
use super::{Minimal, Typed};
use rustc_hash::{FxHashMap, FxHashSet};
use typecert_kernel::{Head, TypeId, Variance};
use typecert_syntax::{OwnedType, Result};

/// The most places that one walk looks at. A recursive type may unfold to new types without end.
const MAX_PLACES: usize = 100_000;

/// One place in a scheme, and in the type that is laid beside it.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Place {
    scheme: TypeId,
    given: TypeId,
    variance: Variance,
}

impl Minimal<'_> {
    /// A type for each of a scheme's variables, for a call with these arguments.
    pub(super) fn least_instance(
        &mut self,
        scheme: TypeId,
        variables: usize,
        arguments: &[Typed],
    ) -> Result<Vec<TypeId>> {
        let mut in_arguments = vec![Vec::new(); variables];
        let mut result = scheme;
        for argument in arguments {
            let OwnedType { head: Head::Arrow(_), args } = self.open(result) else {
                break;
            };
            self.find_variables(args[0], argument.ty, &mut in_arguments);
            result = args[1];
        }
        // Only the variances matter in the result, so it is laid beside itself.
        let mut in_result = vec![Vec::new(); variables];
        self.find_variables(result, result, &mut in_result);

        let mut instance = Vec::with_capacity(variables);
        for (in_arguments, in_result) in in_arguments.iter().zip(&in_result) {
            instance.push(self.solve_variable(in_arguments, in_result)?);
        }
        Ok(instance)
    }

    /// The type for a variable that occurs at these places. What an argument has at a positive
    /// place must be below the variable, and what it has at any other must be above.
    fn solve_variable(&mut self, in_arguments: &[Place], in_result: &[Place]) -> Result<TypeId> {
        let below = in_arguments.iter().filter(|place| place.variance.positive);
        let above = in_arguments.iter().filter(|place| !place.variance.positive);
        let raises_result = in_result.iter().any(|place| place.variance.positive);
        let lowers_result = in_result.iter().any(|place| place.variance.negative);
        // A variable that both raises and lowers the result has no best type. It is then made as
        // small as it can be, unless its only bounds are above it.
        let is_bounded_only_above = below.clone().count() == 0 && above.clone().count() > 0;
        if lowers_result && (!raises_result || is_bounded_only_above) {
            self.bound_of(above.map(|place| place.given), Side::Lower)
        } else {
            self.bound_of(below.map(|place| place.given), Side::Upper)
        }
    }

    /// Walks a scheme beside a type as far as their heads agree, and adds the places of each
    /// variable to its entry in `found`.
    fn find_variables(&mut self, scheme: TypeId, given: TypeId, found: &mut [Vec<Place>]) {
        let mut seen = FxHashSet::default();
        let mut pending = vec![Place { scheme, given, variance: Variance::POSITIVE }];
        while let Some(place) = pending.pop() {
            let scheme = self.open(place.scheme);
            let given = self.open(place.given);
            let is_new = seen.insert(place);
            if !is_new || seen.len() > MAX_PLACES {
                continue;
            }
            if let Head::Var(level) = scheme.head {
                found[level as usize].push(place);
            } else if scheme.head == given.head {
                self.push_inner_places(&scheme, &given, place.variance, &mut pending);
            }
        }
    }

    /// Adds the places directly inside two types of one head, which stand at a place of `variance`.
    fn push_inner_places(
        &self,
        scheme: &OwnedType,
        given: &OwnedType,
        variance: Variance,
        pending: &mut Vec<Place>,
    ) {
        if let Head::Record | Head::Variant = scheme.head {
            let given_fields: FxHashMap<_, _> =
                self.fields(given).into_iter().map(|field| (field.name, field.ty)).collect();
            for field in self.fields(scheme) {
                if let Some(&given) = given_fields.get(&field.name) {
                    pending.push(Place { scheme: field.ty, given, variance });
                }
            }
            return;
        }
        let head = scheme.head;
        for (index, (&scheme, &given)) in scheme.args.iter().zip(&given.args).enumerate() {
            let variance = variance.then(self.tables.program.variance_of(head, index));
            pending.push(Place { scheme, given, variance });
        }
    }
}
