//! Raising and catching. An exception itself is one more constructor of `exn`.

use crate::certificate::builtin::FALSE;
use crate::certificate::{DeclId, Form, Name, TermId};
use crate::ml::Matched;
use crate::shared::Expansiveness::Expansive;
use crate::shared::{Checked, Checker, Explain, Judgement, Site, Ty};

impl Checker<'_> {
    /// ```text
    /// c : bool    τ is unit, or c is the constructor false
    /// ---------------------------------------------------- Assert
    /// assert c : τ
    /// ```
    /// The step's type is `τ`. A value if `c` is.
    pub fn assertion(&mut self, site: &Site) -> Checked<Judgement> {
        let [condition] = site.exact_premises()?;
        let expansiveness = self.require_type(site.context, condition, Ty::BOOL)?;
        let ty = site.types[0];
        if !self.is_constant(condition.about, FALSE) {
            self.store.require_same(ty, Ty::UNIT)?;
        }
        Ok(site.concludes(ty, expansiveness))
    }

    /// For a term that is known to have the type `bool`.
    pub(super) fn is_constant(&self, term: TermId, constant: Name) -> bool {
        match self.form(term) {
            Form::Construct(member) => self.program.members[member.index()].name == constant,
            _ => false,
        }
    }

    /// ```text
    /// e : τ    cᵢ : exn ⇒ τ
    /// --------------------------- Try
    /// try e with c₁ | … | cₙ : τ
    /// ```
    pub fn try_with(&mut self, site: &Site) -> Checked<Judgement> {
        let (body, handlers) = site.first_and_rest()?;
        let handlers = self.cases(site.context, handlers)?;
        self.store.require_same(handlers.from, Ty::EXN)?;
        self.require_type(site.context, body, handlers.to)?;
        Ok(site.concludes(handlers.to, Expansive))
    }

    /// ```text
    /// e : τ
    /// ------------------------ LetException
    /// let exception E in e : τ
    /// ```
    /// `E` is one of the program's declarations, so its argument mentions no variable of the context.
    /// It is in the scope of the context.
    pub fn let_exception(&mut self, site: &Site, exception: DeclId) -> Checked<Judgement> {
        let needed = self.store.declaration_scopes[exception.index()];
        self.store.require_visible(needed, self.contexts.scope(site.context)).found(exception)?;
        let [body] = site.exact_premises()?;
        let body = self.typing(site.context, body)?;
        Ok(site.concludes(body.ty, Expansive))
    }

    /// ```text
    /// p : exn ⊣ Δ
    /// -------------------- PatException
    /// exception p : τ ⊣ Δ
    /// ```
    /// The step's type is `τ`, which may be any, since the pattern matches no value of it.
    pub fn exception_pattern(&mut self, site: &Site) -> Checked<Judgement> {
        let [inner] = site.exact_premises()?;
        self.require_part(site, inner, Matched::only(Ty::EXN))?;
        let mut pattern = self.pattern_from_parts(site, Matched::only(site.types[0]), None, &[])?;
        pattern.catches = true;
        Ok(Judgement::Pattern(pattern))
    }
}
