//! Patterns. The kernel matches at one exact type, so the subject is first raised to a type that
//! all the patterns fit.

use super::Minimal;
use typecert_kernel::{Form, Head, Name, Rule, StepId, TermId, Type, TypeId, builtin};
use typecert_syntax::{Diagnostic, Result, deeper};

type Bound = Vec<(Name, TypeId)>;

impl Minimal<'_> {
    /// The type at which some alternatives match. `given` is the subject's, where there is a subject.
    pub(super) fn fit(&mut self, patterns: &[TermId], given: Option<TypeId>) -> Result<TypeId> {
        let (mut shaped, mut pending, mut catch_all, mut variable) =
            (Vec::new(), patterns.to_vec(), false, None);
        while let Some(pattern) = pending.pop() {
            match self.form(pattern) {
                &Form::Annotate(written) => return self.annotation(pattern, written),
                Form::Or | Form::Alias(_) => pending.extend(self.parts(pattern)),
                Form::Any => catch_all = true,
                Form::Variable(_) => (catch_all, variable) = (true, Some(pattern)),
                _ => shaped.push(pattern),
            }
        }
        let (bottom, known) = (self.leaf(Head::Bottom), given.map(|ty| self.open(ty)));
        let part = |head: Head, n: usize| {
            known
                .as_ref()
                .map(|ty| ty.args.get(n).copied().filter(|_| ty.head == head).unwrap_or(bottom))
        };
        let unstated = |this: &Self, pattern: TermId| {
            this.fault(
                pattern,
                "in system `sub` a parameter states its type, as in `fun (x : int) -> x`",
            )
        };
        let Some(&first) = shaped.last() else {
            return given
                .or(variable.is_none().then(|| self.leaf(Head::Top)))
                .ok_or_else(|| unstated(self, variable.unwrap_or(patterns[0])));
        };
        deeper(|| {
            Ok(match self.form(first) {
                Form::Literal(literal) => self.constant(literal.declaration()),
                Form::Range(..) => self.constant(builtin::CHAR),
                Form::Tuple => {
                    let width = self.parts(first).len();
                    let column = |n: usize| {
                        let column: Vec<TermId> = shaped
                            .iter()
                            .filter(|&&own| *self.form(own) == Form::Tuple)
                            .filter_map(|&own| self.parts(own).get(n).copied())
                            .collect();
                        let given = part(Head::Product, n);
                        let ty = self.fit(&column, given)?;
                        // A case that matches the whole tuple matches any tag in each column.
                        match given.filter(|_| catch_all) {
                            Some(given) => self.bound_of([ty, given], true),
                            None => Ok(ty),
                        }
                    };
                    let components: Vec<TypeId> = (0..width).map(column).collect::<Result<_>>()?;
                    self.tables.ty(Head::Product, &components)
                }
                Form::Tag(_) => {
                    let offered = known
                        .as_ref()
                        .filter(|ty| ty.head == Head::Variant)
                        .map(|ty| self.fields(ty))
                        .unwrap_or_default();
                    let mut tags: Vec<(Name, TermId)> = shaped
                        .iter()
                        .filter_map(|&own| {
                            if let Form::Tag(name) = *self.form(own) {
                                Some((name, self.parts(own)[0]))
                            } else {
                                None
                            }
                        })
                        .collect();
                    tags.sort_unstable();
                    let mut fields: Bound = offered
                        .iter()
                        .copied()
                        .filter(|field| catch_all && !tags.iter().any(|tag| tag.0 == field.0))
                        .collect();
                    for same in tags.chunk_by(|a, b| a.0 == b.0) {
                        let given = given.map(|_| {
                            offered
                                .iter()
                                .find(|field| field.0 == same[0].0)
                                .map_or(bottom, |field| field.1)
                        });
                        fields.push((
                            same[0].0,
                            self.fit(&same.iter().map(|tag| tag.1).collect::<Vec<_>>(), given)?,
                        ));
                    }
                    self.labelled(Head::Variant, fields)
                }
                form => {
                    let owner = if *form == Form::List {
                        builtin::LIST
                    } else {
                        self.constructor(first)?.0
                    };
                    let args = (0..self.tables.declaration(owner).parameters.len())
                        .map(|n| part(Head::Con(owner), n).ok_or_else(|| unstated(self, first)));
                    let args: Vec<TypeId> = args.collect::<Result<_>>()?;
                    self.tables.ty(Head::Con(owner), &args)
                }
            })
        })
    }

    /// The steps of patterns at their types, and all that they bind.
    pub(super) fn patterns(
        &mut self,
        patterns: &[(TermId, TypeId)],
    ) -> Result<(Vec<StepId>, Bound)> {
        let mut bound = Bound::new();
        let steps = patterns
            .iter()
            .map(|&(pattern, ty)| self.pattern(pattern, ty, &mut bound))
            .collect::<Result<_>>()?;
        bound.sort_unstable();
        match bound.windows(2).find(|pair| pair[0].0 == pair[1].0) {
            Some(pair) => Err(self
                .fault(patterns[0].0, format!("`{}` is bound twice", self.tables.text(pair[0].0)))),
            None => Ok((steps, bound)),
        }
    }

    fn misfit(&self, pattern: TermId, ty: TypeId) -> Diagnostic {
        self.fault(
            pattern,
            format!("this pattern does not match values of type `{}`", self.text(ty)),
        )
    }

    fn pattern(&mut self, pattern: TermId, ty: TypeId, bound: &mut Bound) -> Result<StepId> {
        let (parts, node) = (self.parts(pattern), self.open(ty));
        let Type { head, args } = &node;
        let (rule, inner, types): (Rule, Vec<TypeId>, Vec<TypeId>) = match self.form(pattern) {
            Form::Any => (Rule::PatAny, vec![], vec![ty]),
            &Form::Variable(name) => {
                bound.push((name, ty));
                (Rule::PatVariable, vec![], vec![ty])
            }
            &Form::Alias(name) => {
                bound.push((name, ty));
                (Rule::PatAlias, vec![ty], vec![])
            }
            Form::Or => return self.alternatives(pattern, ty, bound),
            &Form::Annotate(written)
                if self.annotation(pattern, written).and_then(|_| {
                    Ok(self.is_below(written, ty)? && self.is_below(ty, written)?)
                })? =>
            {
                (Rule::PatAnnotate, vec![written], vec![])
            }
            Form::Literal(literal) if *head == Head::Con(literal.declaration()) => {
                (Rule::PatLiteral, vec![], vec![])
            }
            Form::Range(..) if *head == Head::Con(builtin::CHAR) => {
                (Rule::PatLiteral, vec![], vec![])
            }
            Form::Tuple if *head == Head::Product && args.len() == parts.len() => {
                (Rule::PatTuple, args.to_vec(), vec![])
            }
            Form::List if *head == Head::Con(builtin::LIST) => {
                (Rule::PatList, vec![args[0]; parts.len()], args.to_vec())
            }
            Form::Tag(name) if *head == Head::Variant => {
                let contents = self
                    .fields(&node)
                    .into_iter()
                    .find(|field| field.0 == *name)
                    .ok_or_else(|| self.misfit(pattern, ty))?;
                (Rule::PatTag, vec![contents.1], vec![ty])
            }
            Form::Construct(_) => match self.constructor(pattern)? {
                (owner, parameter) if *head == Head::Con(owner) => (
                    Rule::PatConstruct,
                    Vec::from_iter(parameter.map(|ty| self.tables.substitute(ty, args))),
                    vec![self.tables.ty(*head, args)],
                ),
                _ => return Err(self.misfit(pattern, ty)),
            },
            _ => return Err(self.misfit(pattern, ty)),
        };
        let premises: Vec<StepId> = parts
            .iter()
            .zip(inner)
            .map(|(&part, ty)| deeper(|| self.pattern(part, ty, bound)))
            .collect::<Result<_>>()?;
        Ok(self.steps.add(rule, Some(pattern), premises, types))
    }

    fn alternatives(&mut self, pattern: TermId, ty: TypeId, bound: &mut Bound) -> Result<StepId> {
        let (mut premises, mut first): (Vec<StepId>, Option<Bound>) = (Vec::new(), None);
        for &part in self.parts(pattern) {
            let (steps, mut own) = deeper(|| self.patterns(&[(part, ty)]))?;
            own.iter_mut().for_each(|variable| variable.1 = self.tables.expanded(variable.1));
            if *first.get_or_insert_with(|| own.clone()) != own {
                return Err(self.fault(
                    pattern,
                    "the sides of this `|` must bind the same names at the same types",
                ));
            }
            premises.extend(steps);
        }
        bound.extend(first.into_iter().flatten());
        Ok(self.steps.add(Rule::PatOr, Some(pattern), premises, []))
    }
}
