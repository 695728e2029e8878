//! Definitions, which are where ML generalises.

use crate::certificate::{Form, Name, Rule, StepId, TermId};
use crate::shared::{
    Checked, Checker, ContextId, Expansiveness, Explain, Fault, Judgement, Origin, Premise, Site,
    Ty, refuse, require, require_equal,
};

/// What the premises of a definition have shown.
pub(crate) struct Defined {
    /// What its patterns bind, sorted by name, and not yet generalised.
    pub entries: Vec<(Name, Ty)>,
    origin: Origin,
}

impl Checker<'_> {
    /// ```text
    /// Γ' ⊢ pᵢ : τᵢ ⊣ Δᵢ    Γ'' ⊢ eᵢ ⊳ τᵢ    eᵢ : τᵢ may be generalised over Γ
    /// ----------------------------------------------------------------------- Define
    /// Γ, x : gen(Γ, τ) for each x : τ of the Δᵢ ok
    /// ```
    /// The term is `let p₁ = e₁ and … and pₙ = eₙ`.
    /// - `Γ'` is `Γ, ᾱ`, with meanings for the names in the term's annotations if it has any.
    /// - There are `ᾱ` only in a system with implicit polymorphism.
    /// - `Γ''` is `Γ'`. In a `let rec` it also has the `Δᵢ`, at the types that they have in `Γ'`.
    /// - In a `let rec` each `pᵢ` is a variable. Its type is a monotype, unless it is annotated or
    ///   the system is impredicative.
    /// - No `pᵢ` opens a hidden type, and no name is bound twice.
    /// - Only in `ocaml` does the step give types. They are for `type_for_value`.
    pub fn define(&mut self, site: &Site) -> Checked<Judgement> {
        if self.system.is_pure() {
            require_equal(site.types.len(), 0, Fault::OperandCount)?;
        }
        let defined = self.check_bindings(site, site.types)?;
        self.conclude_definition(site, defined)
    }

    /// Checks all the premises and conditions of `Define`. The `variables` are those at which
    /// values are typed whose patterns have schemes.
    pub fn check_bindings(&mut self, site: &Site, mut variables: &[Ty]) -> Checked<Defined> {
        let &Form::Define { recursive, ref names } = self.form(site.term) else {
            return refuse(Fault::WrongTerm).found(site.term);
        };
        // The parts are one or more pairs of a pattern and an expression.
        let (bindings @ &[[first_pattern, first_value], ..], []) = site.premises.as_chunks() else {
            return refuse(Fault::WrongTerm).found(site.premises.len());
        };
        let patterns: Vec<StepId> = bindings.iter().map(|[pattern, _]| pattern.step).collect();

        let of_patterns = self.pattern_anywhere(first_pattern)?.context;
        let opened = if names.is_empty() {
            of_patterns
        } else {
            self.contexts.leave_names(of_patterns, site.term)?
        };
        self.contexts.require_opens(opened, site.context)?;
        let generalises = opened != site.context;
        if generalises {
            let is_allowed = self.system.has_implicit_polymorphism();
            require(is_allowed, Fault::MonomorphicSystem).found(self.system)?;
        }

        let of_values = self.typing_anywhere(first_value)?.context;
        let before_recursion =
            if recursive { self.contexts.leave_bind(of_values, &patterns)? } else { of_values };
        require_equal(before_recursion, of_patterns, Fault::WrongContext)?;

        let mut expansiveness = Expansiveness::Value;
        for &[pattern, value] in bindings {
            let ty = if recursive {
                self.recursive_pattern(of_patterns, pattern)?
            } else {
                self.defined_pattern(of_patterns, pattern)?
            };
            let wanted = self.type_for_value(site.context, ty, value, &mut variables)?;
            // Under a scheme nothing is dropped: a functor's demands are written as schemes, and no
            // argument is converted to meet them.
            let of_value = if wanted == ty {
                self.require_argument(of_values, value, ty)?
            } else {
                self.require_type(of_values, value, wanted)?
            };
            self.require_generalisable(site.context, wanted, of_value).in_premise(value.step)?;
            expansiveness = expansiveness.join(of_value);
        }
        require_equal(variables.len(), 0, Fault::OperandCount)?;
        let entries = self.bound_by(patterns.into_iter(), None)?;
        let origin = Origin::Define { term: site.term, expansiveness, generalises };
        Ok(Defined { entries, origin })
    }

    /// Concludes the step's context, with `x : gen(Γ, τ)` for each `x : τ` that is defined.
    pub fn conclude_definition(&mut self, site: &Site, mut defined: Defined) -> Checked<Judgement> {
        self.generalise_entries(site.context, &mut defined.entries)?;
        self.extend(site.context, defined.origin, defined.entries)
    }

    /// The type of a pattern that opens no hidden type: a definition has no scope to keep one in.
    fn defined_pattern(&mut self, context: ContextId, premise: Premise) -> Checked<Ty> {
        let pattern = self.pattern(context, premise)?;
        require(pattern.opened.is_empty(), Fault::NotFresh).in_premise(premise.step)?;
        let ty = pattern.ty;
        // Its casts are checked, and what it shows is forgotten.
        let outside = self.store.equalities.clone();
        self.learn_from(premise.step, context)?;
        self.store.equalities = outside;
        Ok(ty)
    }

    /// As `defined_pattern`, for one that is in use before its value is known.
    fn recursive_pattern(&mut self, context: ContextId, premise: Premise) -> Checked<Ty> {
        let bare = self.without_annotations(premise.about)?;
        let is_variable = matches!(self.form(bare), Form::Variable(_));
        require(is_variable, Fault::RecursivePattern).found(bare).in_premise(premise.step)?;
        self.defined_pattern(context, premise)?;
        self.parameter_type(premise)
    }

    fn without_annotations(&mut self, mut pattern: TermId) -> Checked<TermId> {
        while let Form::Annotate(_) = self.form(pattern)
            && let &[inner] = self.parts(pattern)
        {
            self.store.spend(1)?;
            pattern = inner;
        }
        Ok(pattern)
    }

    /// ```text
    /// Γ' ok, by the definition d over Γ    Γ' ⊢ e : τ
    /// ----------------------------------------------- Let
    /// Γ ⊢ d in e : τ
    /// ```
    /// `d` has no `ᾱ` unless the system has local polymorphism. A value if `e` is, and all that
    /// `d` defines.
    pub fn let_in(&mut self, site: &Site) -> Checked<Judgement> {
        let [definition, body] = site.exact_premises()?;
        let inner = self.context_of(Some(definition.step))?;
        let context = self.contexts.get(inner);
        let Origin::Define { term, expansiveness, generalises } = context.origin else {
            return refuse(Fault::WrongJudgement)
                .expected(Rule::Define)
                .in_premise(definition.step);
        };
        definition.require_about(term)?;
        require_equal(context.parent, site.context, Fault::WrongContext)
            .in_premise(definition.step)?;
        if generalises {
            let is_allowed = self.system.has_local_polymorphism();
            require(is_allowed, Fault::MonomorphicSystem).found(self.system)?;
        }
        let body = self.typing(inner, body)?;
        Ok(site.concludes(body.ty, expansiveness.join(body.expansiveness)))
    }
}
