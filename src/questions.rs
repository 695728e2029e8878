//! Questions about two types, with no program.

use crate::{Class, Diagnostic, Proof, Result, Source, Theory};
use typecert_elaborator::{infer, iso};
use typecert_kernel::System;
use typecert_syntax::lower::{self, Stated};

/// Proves two types isomorphic. If they are not, the error has [`Class::No`] and says why.
///
/// ```
/// let proof = typecert::iso("'a * 'b -> 'c", "'b -> 'a -> 'c", typecert::Theory::Ccc)?;
/// assert_eq!(proof.witnesses()?.unwrap()[0], "fun f x y -> f (y, x)");
/// # Ok::<(), typecert::Diagnostic>(())
/// ```
pub fn iso(left: &str, right: &str, theory: Theory) -> Result<Proof> {
    let stated = read_for_iso(left, right)?;
    let explain = false;
    let (answer, _) = iso::decide(stated, theory, explain, Proof::certify)?;
    answer.map_err(|reason| Diagnostic::new(Class::No, reason))
}

/// Proves that `specific` is an instance of `general`. The free variables of each are quantified.
pub fn instance(general: &str, specific: &str) -> Result<Proof> {
    let stated = read_types(general, specific, System::RankN)?;
    let solve = false;
    Proof::certify(infer::instance(stated, solve)?)
}

/// Reads the two types of an isomorphism. Only OCaml has rows, so types that have any are read as its.
pub(crate) fn read_for_iso(left: &str, right: &str) -> Result<Stated> {
    let may_have_row = |text: &str| text.contains(['`', '<']) || text.contains("[>");
    match read_types(left, right, iso::READING) {
        Err(_) if may_have_row(left) || may_have_row(right) => {
            lower::types_apart([&Source::new("A", left), &Source::new("B", right)])
        }
        read => read,
    }
}

/// Reads the two types of a question, in which one name is one variable. Errors call them `A` and
/// `B`.
pub(crate) fn read_types(left: &str, right: &str, system: System) -> Result<Stated> {
    lower::types([&Source::new("A", left), &Source::new("B", right)], system, None, &[])
}
