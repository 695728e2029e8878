//! Whether a certificate's signature has the file's entries. Their types are the kernel's concern.

use super::pairing::{Pairing, pairwise};
use typecert_kernel::Export;

impl Pairing<'_> {
    /// Whether both programs export the same things in the same order.
    pub(super) fn same_exports(&mut self) -> bool {
        pairwise(&self.stated.exports, &self.actual.exports, |stated, actual| {
            self.same_export(stated, actual)
        })
    }

    fn same_export(&mut self, stated: &Export, actual: &Export) -> bool {
        match (stated, actual) {
            (Export::Value(stated), Export::Value(actual)) => self.same_term(*stated, *actual),
            (
                Export::External { name, term, symbols, attributes },
                Export::External {
                    name: actual_name,
                    term: actual_term,
                    symbols: actual_symbols,
                    attributes: actual_attributes,
                },
            ) => {
                // The term is the value whose type is claimed.
                if !self.same_term(*term, *actual_term) {
                    return false;
                }
                // The name is the one under which that type is reported.
                if !self.same_name(*name, *actual_name) {
                    return false;
                }
                // The symbols say which foreign functions are called.
                if symbols != actual_symbols {
                    return false;
                }
                // Each attribute says how the argument at its position is passed.
                pairwise(attributes, actual_attributes, |stated, actual| {
                    let (stated_position, stated_name) = *stated;
                    let (actual_position, actual_name) = *actual;
                    stated_position == actual_position && self.same_name(stated_name, actual_name)
                })
            }
            (
                Export::Types { declarations, recursive },
                Export::Types { declarations: actual_declarations, recursive: actual_recursive },
            ) => {
                // With `nonrec`, the names in the printed definitions mean earlier types.
                if recursive != actual_recursive {
                    return false;
                }
                pairwise(declarations, actual_declarations, |&stated, &actual| {
                    self.are_partners(stated, actual)
                })
            }
            (
                Export::Module { name, alias, is_type },
                Export::Module { name: actual_name, alias: actual_alias, is_type: actual_is_type },
            ) => {
                // The kernel sees no module, so nothing else checks what is printed of one:
                // whether it is a module type, what it is called, and what it is an alias of.
                if is_type != actual_is_type {
                    return false;
                }
                if !self.same_name(*name, *actual_name) {
                    return false;
                }
                self.same_names(alias.as_slice(), actual_alias.as_slice())
            }
            _ => false,
        }
    }
}
