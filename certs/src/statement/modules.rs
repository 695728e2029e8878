//! Whether a certificate's modules are the file's.
//!
//! The kernel compares a copy with its model only as far as the certificate lists both. So copies
//! are compared here like any other module, and only an audit's interface is exempt.

use super::pairing::{Pairing, pairwise};
use rustc_hash::FxHashMap;
use typecert_kernel::{Entry, Location, Meaning, ModuleId, Owned, Primitive, Shape, Space};
use typecert_syntax::print::{Names, is_foreign};

impl Pairing<'_> {
    /// Requires every stated module to be an actual one, or says which is not.
    pub(super) fn check_modules(&mut self) -> Result<(), String> {
        let stated = self.stated;
        let is_foreign = is_foreign(stated);
        for (id, module) in (0..).map(ModuleId).zip(&stated.modules) {
            if self.partners.is_audited_module[id.index()] {
                continue;
            }
            if self.is_actual_module(id, is_foreign[id.index()]) {
                continue;
            }
            if module.location == Location::Top {
                return Err("its signature has other entries".into());
            }
            return Err(format!(
                "its module `{}` is not as the file or its interfaces have it",
                Names::new(stated).module_path(id)
            ));
        }
        Ok(())
    }

    fn is_actual_module(&mut self, id: ModuleId, is_foreign: bool) -> bool {
        let Some(partner) = self.partners.modules[id.index()] else { return false };
        let stated = self.stated.module(id);
        let actual = self.actual.module(partner);
        // The report calls a functor's parameter by this name.
        if !self.same_name(stated.name, actual.name) {
            return false;
        }
        match (&stated.shape, &actual.shape) {
            (
                Shape::Structure { entries, complete: false },
                Shape::Structure { entries: all, .. },
            ) if is_foreign => self.are_among(entries, all),
            (stated, actual) => self.same_shape(stated, actual),
        }
    }

    fn same_shape(&mut self, stated: &Shape, actual: &Shape) -> bool {
        match (stated, actual) {
            (
                Shape::Structure { entries, complete },
                Shape::Structure { entries: actual_entries, complete: actual_complete },
            ) => {
                // A signature that lacked a member would ask too little of what matches it.
                if complete != actual_complete {
                    return false;
                }
                // The order is that in which a package stores its members.
                pairwise(entries, actual_entries, |stated, actual| {
                    stated.continues == actual.continues && self.same_entry(stated, actual)
                })
            }
            (Shape::Functor { generative }, Shape::Functor { generative: actual_generative }) => {
                generative == actual_generative
            }
            (Shape::Abstract, Shape::Abstract) => true,
            (Shape::Alias(stated), Shape::Alias(actual))
            | (Shape::Image(stated), Shape::Image(actual))
            | (Shape::Strengthened(stated), Shape::Strengthened(actual)) => {
                self.same_module(*stated, *actual)
            }
            (
                Shape::Copy { model, changes },
                Shape::Copy { model: actual_model, changes: actual_changes },
            ) => {
                if !self.same_module(*model, *actual_model) {
                    return false;
                }
                pairwise(changes, actual_changes, |stated, actual| {
                    stated.removes == actual.removes
                        && self.same_owned(stated.member, actual.member)
                })
            }
            (
                Shape::Result { model, argument },
                Shape::Result { model: actual_model, argument: actual_argument },
            ) => {
                if !self.same_module(*model, *actual_model) {
                    return false;
                }
                pairwise(argument.as_slice(), actual_argument.as_slice(), |&stated, &actual| {
                    self.same_module(stated, actual)
                })
            }
            _ => false,
        }
    }

    /// Whether each entry is one of another file's. A certificate lists only those that it uses.
    fn are_among(&mut self, stated: &[Entry], all: &[Entry]) -> bool {
        let stated_names = &self.stated.names;
        let actual_names = &self.actual.names;
        let by_name: FxHashMap<(Space, &String), &Entry> = all
            .iter()
            .map(|entry| ((entry.space, &actual_names[entry.name.index()]), entry))
            .collect();
        stated.iter().all(|entry| {
            let actual = by_name.get(&(entry.space, &stated_names[entry.name.index()]));
            actual.is_some_and(|actual| self.same_entry(entry, actual))
        })
    }

    fn same_entry(&mut self, stated: &Entry, actual: &Entry) -> bool {
        if stated.space != actual.space || !self.same_name(stated.name, actual.name) {
            return false;
        }
        match (&stated.meaning, &actual.meaning) {
            (Meaning::Variable, Meaning::Variable) => true,
            (Meaning::External(id, primitive), Meaning::External(actual_id, actual_primitive)) => {
                self.partners.assumptions[id.index()] == Some(*actual_id)
                    && self.same_primitive(primitive, actual_primitive)
            }
            // The names of a type's variables are only for printing.
            (
                Meaning::Written { ty, primitive, .. },
                Meaning::Written { ty: actual_type, primitive: actual_primitive, .. },
            ) => {
                if !self.same_type(*ty, *actual_type) {
                    return false;
                }
                pairwise(primitive.as_slice(), actual_primitive.as_slice(), |stated, actual| {
                    self.same_primitive(stated, actual)
                })
            }
            (Meaning::Own(stated), Meaning::Own(actual)) => self.same_owned(*stated, *actual),
            (Meaning::Included(stated), Meaning::Included(actual)) => {
                self.same_module(*stated, *actual)
            }
            _ => false,
        }
    }

    fn same_owned(&self, stated: Owned, actual: Owned) -> bool {
        match (stated, actual) {
            (Owned::Declaration(stated), Owned::Declaration(actual)) => {
                self.are_partners(stated, actual)
            }
            (Owned::Module(stated), Owned::Module(actual)) => self.same_module(stated, actual),
            _ => false,
        }
    }

    fn same_primitive(&self, stated: &Primitive, actual: &Primitive) -> bool {
        if stated.symbols != actual.symbols || stated.arity != actual.arity {
            return false;
        }
        self.same_passing(&stated.attributes, &actual.attributes)
    }
}
