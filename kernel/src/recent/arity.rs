//! Since OCaml 5.2, `fun p q -> e` matches `p` only once it has both arguments. Until then it is a
//! function whatever `p` would show, so its type must say so without the equalities of `p`.

use crate::certificate::{Form, Head};
use crate::shared::{Checked, Checker, Explain, Fault, Judgement, Site, Typing, require};

impl Checker<'_> {
    /// ```text
    /// e : τ
    /// --------------- Rest
    /// rest n of e : τ
    /// ```
    /// A value if `e` is. The function whose body this is makes the check below.
    pub fn rest_of_function(&mut self, site: &Site) -> Checked<Judgement> {
        let [rest] = site.exact_premises()?;
        let rest = self.typing(site.context, rest)?;
        Ok(site.concludes(rest.ty, rest.expansiveness))
    }

    /// If a function's body is the rest of it, requires an arrow for each parameter there. The
    /// equalities in force are those outside the function.
    pub fn require_remaining_arrows(&mut self, body: Typing) -> Checked {
        let &Form::Rest(count) = self.form(body.term) else { return Ok(()) };
        let mut ty = body.ty;
        for _ in 0..count {
            self.store.spend(1)?;
            let head = self.store.head(ty)?;
            let is_arrow = matches!(head, Head::Arrow(_));
            require(is_arrow, Fault::WrongShape).expected(Head::ARROW).found(ty)?;
            [_, ty] = self.store.split(ty, head)?;
        }
        Ok(())
    }
}
