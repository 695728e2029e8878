//! Polymorphic variants, method calls and coercions. `graph/rows.rs` unifies their types.

mod closing;
mod outlines;

use super::Inference;
use super::errors::Subject;
use super::ml::{TypedPattern, Within};
use super::typing::Expansiveness::{Expansive, Nonexpansive};
use super::typing::{Inferred, Typed};
use crate::graph::{Args, GraphType};
use typecert_kernel::{Form, Head, Name, Presence, RowKind, Rule, System, TermId, TypeId};
use typecert_syntax::Result;
use typecert_syntax::print::is_locally_abstract;
use typecert_syntax::rows::{Field, RowClash, one_code_message};

impl Inference<'_> {
    /// `` `A `` or `` `A e ``
    pub(super) fn tag(&mut self, term: TermId, name: Name, expected: GraphType) -> Result<Typed> {
        let (row, types) = match self.present_tag(expected, name) {
            Some(types) if types.len() == self.parts(term).len() => (expected, types),
            _ => {
                let types = self.graph.unknowns(self.parts(term).len());
                let row = self.row_having(RowKind::AtLeast, name, &types);
                self.expect(term, row, expected)?;
                (row, types)
            }
        };
        let argument = match (self.parts(term), &types[..]) {
            (&[argument], &[ty]) => Some(self.argument(argument, ty)?),
            _ => None,
        };
        Ok(self.conclude(Rule::Variant, term, argument.as_slice(), &[row], Nonexpansive))
    }

    /// The type of a tag's argument, or no type, if a type is known to have the tag.
    fn present_tag(&mut self, ty: GraphType, name: Name) -> Option<Args> {
        let (head, types) = self.graph.field(ty, name)?;
        (head == Head::Tag(name, Presence::Present)).then_some(types)
    }

    /// Refuses a pattern whose tag turns out to be missing from a type that cannot change.
    pub(super) fn require_possible_tags(&mut self) -> Result<()> {
        for position in 0..self.steps.all.len() {
            let step = self.steps.all.at(position);
            let (Rule::PatVariant, Some(term)) = (step.rule, step.term) else { continue };
            let ty = GraphType::of_placeholder(step.types[0]);
            if let &Form::Tag(name) = self.form(term)
                && self.graph.is_exactly_without(ty, name)
            {
                let [ty] = self.describe([ty]);
                let name = self.graph.tables.text(name);
                return Err(self.fault(
                    term,
                    format!("this pattern has the tag `{name}, which `{ty}` does not allow"),
                ));
            }
        }
        Ok(())
    }

    /// An open row that has a tag or a method.
    fn row_having(&mut self, kind: RowKind, name: Name, types: &[GraphType]) -> GraphType {
        self.graph.row_with(
            kind,
            name,
            Field { presence: Presence::Present, types: types.to_vec() },
        )
    }

    /// Whether a pattern has a tag.
    pub(super) fn has_tags(&self, pattern: TermId) -> bool {
        self.system == System::Ocaml && self.contains(pattern, |form| matches!(form, Form::Tag(_)))
    }

    /// `` `A `` or `` `A p ``. Whether the row must have the tag, or may have no others, is settled
    /// once all the cases are known.
    pub(super) fn tag_pattern(
        &mut self,
        term: TermId,
        name: Name,
        ty: GraphType,
        within: &mut Within,
    ) -> Result<TypedPattern> {
        let types = self.graph.unknowns(self.parts(term).len());
        let presence = if types.is_empty() { Presence::PossiblyBare } else { Presence::Possible };
        let row =
            self.graph.row_with(RowKind::AtLeast, name, Field { presence, types: types.to_vec() });
        self.agree_as_tags(term, row, ty)?;
        let rebuilt_types =
            if within.rebuilds { self.graph.unknowns(types.len()) } else { Args::new() };
        let premises = match types.first() {
            Some(&contents) => {
                self.all_subpatterns(term, contents, rebuilt_types.first().copied(), within.bound)?
            }
            None => Vec::new(),
        };
        if !within.rebuilds {
            return Ok(TypedPattern {
                step: self.step(Rule::PatVariant, term, premises, &[row]),
                rebuilt: row,
            });
        }
        let rebuilt = self.row_having(RowKind::AtLeast, name, &rebuilt_types);
        Ok(TypedPattern {
            step: self.step(Rule::PatVariant, term, premises, &[row, rebuilt]),
            rebuilt,
        })
    }

    /// Whether a type is an open row with a tag that it may lack, as the annotation of `#t` is.
    pub(super) fn is_row_of_pattern(&mut self, ty: GraphType) -> bool {
        let Some(row) = self.graph.row(ty) else { return false };
        !row.is_closed && row.fields.values().any(|tag| tag.presence != Presence::Present)
    }

    /// Unifies the row of a pattern with the type that it matches.
    pub(super) fn agree_as_tags(
        &mut self,
        term: TermId,
        row: GraphType,
        ty: GraphType,
    ) -> Result<()> {
        let outcome = self.graph.unify_matched(row, ty);
        outcome.map_err(|clash| self.mismatch(Subject::Pattern(term), row, ty, clash))
    }

    /// `e#m`
    pub(super) fn send(&mut self, term: TermId, name: Name, expected: GraphType) -> Result<Typed> {
        let subject = self.parts(term)[0];
        let object = self.infer(subject)?;
        let known = self
            .graph
            .row(object.ty)
            .filter(|row| row.is_object)
            .and_then(|mut row| row.fields.remove(&name));
        let ty = if let Some(method) = known {
            method.types[0]
        } else {
            let ty = self.graph.unknown();
            let row = self.row_having(RowKind::OpenObject, name, &[ty]);
            self.expect(subject, object.ty, row)?;
            ty
        };
        let typed = self.conclude(Rule::Send, term, &[object.typed], &[], Expansive);
        self.subsume(term, Inferred { typed, ty }, expected)
    }

    /// `(e :> t)` or `(e : s :> t)`
    pub(super) fn coerce(
        &mut self,
        term: TermId,
        written: TypeId,
        expected: GraphType,
    ) -> Result<Typed> {
        let subject = Subject::Expression(term);
        let inner = self.parts(term)[0];
        let mut holes = Args::new();
        let target = self.checked_annotation(subject, written, &mut holes)?;
        let source = self.infer(inner)?;
        // As in OCaml, what is known of a variable such as `'a` has no part in the coercion.
        let named = self.named_variables(written);
        let is_known = matches!(self.form(inner), Form::Annotate(_))
            || (named.is_empty() && self.graph.unknowns_in(&[source.ty, target]).is_empty());
        let outcome = if is_known {
            self.graph.widen(source.ty, target)
        } else {
            let enlarged = self.graph.enlarged(target, named);
            self.graph.unify(enlarged, source.ty)
        };
        if let Err(clash) = outcome {
            self.within_budget_at(term)?;
            self.decline_if_coercion_is_unsupported(clash)
                .map_err(|declined| declined.at(self.span(term)))?;
            let explanation = self.explain(source.ty, target, clash);
            let message = format!(
                "this expression has type `{}`, which cannot be coerced to `{}`",
                explanation.found, explanation.expected
            );
            let hint = (!is_known).then(|| {
                "where a type has variables, a coercion may need both: `(e : s :> t)`".to_owned()
            });
            return Err(explanation
                .cause
                .into_iter()
                .chain(hint)
                .fold(self.fault(term, message), |error, note| error.note(note)));
        }
        self.expect(term, target, expected)?;
        Ok(self.conclude(Rule::Widen, term, &[source.typed], &holes, Nonexpansive))
    }

    /// What the variables of an annotation mean, but for locally abstract types.
    fn named_variables(&mut self, written: TypeId) -> Vec<GraphType> {
        let mut meanings = Vec::new();
        for part in self.graph.tables.parts(written) {
            if let Head::Named(name) = self.graph.tables.node(part).head
                && !is_locally_abstract(self.graph.tables.text(name))
            {
                meanings.push(self.graph.find(self.lookup(name).ty));
            }
        }
        meanings
    }

    /// Why two rows have no common instance, in words. `texts` are those of the two.
    pub(super) fn row_cause(
        &mut self,
        left: GraphType,
        cause: RowClash,
        texts: [&str; 2],
    ) -> String {
        let row = self.graph.row(left);
        let tables = &self.graph.tables;
        let [first, second] = texts;
        match (cause, row) {
            (RowClash::Lacks(name), Some(row)) => {
                let lacking = if row.fields.contains_key(&name) { second } else { first };
                let name = tables.text(name);
                if row.is_object {
                    format!("`{lacking}` has no method `{name}`")
                } else {
                    format!("`{lacking}` does not allow the tag `{name}")
                }
            }
            (RowClash::Arity(name), _) => {
                format!("only one of the two gives the tag `{} an argument", tables.text(name))
            }
            (RowClash::SameCode(names), _) => one_code_message(tables, names),
            (RowClash::Disjoint, _) => format!("`{first}` and `{second}` have no tag in common"),
            _ => format!("`{first}` is not `{second}`"),
        }
    }
}
