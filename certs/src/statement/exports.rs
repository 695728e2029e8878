//! Whether a certificate's signature has the file's entries. Their types are the kernel's concern.

use super::pairing::{Pairing, pairwise};
use typecert_kernel::{Export, Name};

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
                self.same_passing(attributes, actual_attributes)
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
            // A file that has modules has no exports.
            _ => false,
        }
    }

    /// Compares the attributes of two externals. Each says how the argument at its position is passed.
    pub(super) fn same_passing(&self, stated: &[(u32, Name)], actual: &[(u32, Name)]) -> bool {
        pairwise(stated, actual, |&(position, name), &(actual_position, actual_name)| {
            position == actual_position && self.same_name(name, actual_name)
        })
    }
}
