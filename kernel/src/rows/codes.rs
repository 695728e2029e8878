//! When a program runs, a tag or a method is only a number that comes from its name. Two names with
//! one number would be taken for each other, so they may not meet.

use crate::certificate::Name;
use crate::shared::{Checked, Checker, Explain, Fault, Map, require};

/// The number by which OCaml knows a tag or a method.
pub fn run_time_code(name: &str) -> u32 {
    let code =
        name.bytes().fold(0_u32, |code, byte| code.wrapping_mul(223).wrapping_add(byte.into()));
    code & 0x7FFF_FFFF
}

impl Checker<'_> {
    /// Requires different names to have different numbers.
    pub fn require_distinct_codes(&mut self, names: Vec<Name>) -> Checked {
        let mut owners = Map::default();
        for name in names {
            let text = &self.program.names[name.index()];
            self.store.spend(text.len())?;
            let owner = *owners.entry(run_time_code(text)).or_insert(name);
            require(owner == name, Fault::SameCode).expected(owner).found(name)?;
        }
        Ok(())
    }
}
