//! Writes the parameters of a witness, which bring coordinates into scope.

use super::builder::{Builder, Source};
use super::lambda::Lambda;
use super::naming::Sort;
use crate::quantifiers::instantiate;
use rustc_hash::FxHashMap;
use std::rc::Rc;
use typecert_kernel::{Form, Head, System, TypeId, builtin};
use typecert_syntax::{OwnedType, deeper};

impl Builder<'_> {
    /// A parameter of a type, annotated if the system needs that. `binders` has the type variables
    /// that stand for the binders around the type. Its coordinates are added to `sources`.
    pub(super) fn parameter(
        &mut self,
        ty: TypeId,
        binders: &[TypeId],
        sources: &mut Vec<Source>,
    ) -> Lambda {
        let pattern = self.pattern(ty, &binders.into(), sources);
        if self.tables.program.system != System::F {
            return pattern;
        }
        let annotation = self.annotation(ty, binders);
        Lambda::node(Form::Annotate(annotation), [pattern])
    }

    /// A pattern that takes apart a type's outer tuples.
    fn pattern(&mut self, ty: TypeId, binders: &Rc<[TypeId]>, sources: &mut Vec<Source>) -> Lambda {
        let OwnedType { head, args } = self.tables.owned_node(ty);
        if head == Head::Product {
            let mut parts = Vec::with_capacity(args.len());
            for &component in &args {
                parts.push(deeper(|| self.pattern(component, binders, sources)));
            }
            return Lambda::node(Form::Tuple, parts);
        }
        let count = self.count_coordinates(ty);
        if count == 0 {
            return Lambda::node(Form::Any, []);
        }
        let sort = match head {
            Head::Arrow(_) | Head::Forall(_) => Sort::Function,
            Head::Con(builtin::LIST) => Sort::List,
            _ => Sort::Value,
        };
        let variable = Lambda::variable(self.namer.fresh(self.tables, sort));
        for position in 0..count {
            let binders = binders.clone();
            sources.push(Source { variable: variable.clone(), ty, binders, position });
        }
        variable
    }

    /// A type as an annotation writes it: it names the type variables that the witness binds, and
    /// has a hole for each free one.
    fn annotation(&mut self, ty: TypeId, binders: &[TypeId]) -> TypeId {
        let ty = instantiate(self.tables, ty, binders);
        let mut holes_by_level: FxHashMap<u32, u32> = FxHashMap::default();
        self.tables.rebuild(ty, &mut |tables, head, args, _| {
            let Head::Var(level) = head else {
                return tables.ty(head, args);
            };
            let next = holes_by_level.len() as u32;
            let hole = *holes_by_level.entry(level).or_insert(next);
            tables.ty(Head::Hole(hole), &[])
        })
    }
}
