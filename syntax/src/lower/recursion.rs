//! OCaml's limits on `let rec`: no right-hand side may need the value of a name that is still being
//! defined. The system of modes is that of Reynaud, Scherer and Yallop (2021).

use super::{Lowering, Note};
use crate::{Diagnostic, Result, deeper};
use rustc_hash::FxHashMap;
use typecert_kernel::{Form, Layout, Name, Program, TermId, TermRows};

/// How much an expression needs of a variable, from least to most.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Mode {
    /// Only when a function is called.
    Delayed,
    /// Only its address, to store it.
    Guarded,
    Returned,
    Inspected,
}

impl Mode {
    /// The mode of a use at `inner` within a place of this mode.
    fn then(self, inner: Mode) -> Mode {
        match (self, inner) {
            (Mode::Delayed | Mode::Inspected, _) | (Mode::Guarded, Mode::Returned) => self,
            _ => inner,
        }
    }
}

type Uses = FxHashMap<Name, Mode>;

fn merge(into: &mut Uses, mut from: Uses) {
    if from.len() > into.len() {
        std::mem::swap(into, &mut from);
    }
    for (name, mode) in from {
        into.entry(name).and_modify(|known| *known = mode.max(*known)).or_insert(mode);
    }
}

/// What the check reads. Only the elaborator knows the layout of every term. Lowering gives those
/// that need no type, and the rest then have the usual layout, which allows the most.
pub struct Recursion<'p> {
    /// For its declarations and its names.
    pub program: &'p Program,
    /// The terms that are checked.
    pub terms: &'p TermRows,
    /// Where each term is.
    pub notes: &'p [Note],
    /// How the value that a term builds is stored, where that is not the usual way.
    pub layouts: &'p FxHashMap<TermId, Layout>,
}

impl Lowering<'_> {
    /// Checks the limits on the `let rec` whose patterns and right-hand sides were lowered last.
    pub(super) fn check_recursion(&mut self, parts: &[TermId]) -> Result<()> {
        let mut layouts = FxHashMap::default();
        if !self.recursion(&layouts).defines_only_functions(parts) {
            layouts = self.certain_layouts(parts[0])?;
        }
        self.recursion(&layouts).check(parts)
    }

    fn recursion<'p>(&'p self, layouts: &'p FxHashMap<TermId, Layout>) -> Recursion<'p> {
        let program = &self.out.tables.program;
        Recursion { program, terms: &program.terms, notes: &self.out.notes, layouts }
    }
}

impl Recursion<'_> {
    fn node(&self, term: TermId) -> (&Form, &[TermId]) {
        let term = self.terms.at(term.index());
        (term.form, term.parts)
    }

    fn without_annotations(&self, mut term: TermId) -> (&Form, &[TermId]) {
        while let (
            Form::Annotate(_) | Form::Coerce(_) | Form::TypeFun(_) | Form::NewType(_),
            &[inner],
        ) = self.node(term)
        {
            term = inner;
        }
        self.node(term)
    }

    fn makes_reference(&self, parts: &[TermId]) -> bool {
        matches!((self.node(parts[0]).0, parts.len()), (Form::Assumed(id), 2)
            if self.program.names[self.program.assumptions[id.index()].name.index()] == "Stdlib.ref")
    }

    /// How a pattern uses the value that it matches, given the uses under it, which lose its names.
    fn leave(&self, pattern: TermId, uses: &mut Uses) -> Mode {
        let (mut mode, mut pending) = (Mode::Guarded, vec![pattern]);
        while let Some((form, parts)) = pending.pop().map(|term| self.node(term)) {
            match form {
                Form::Variable(name) | Form::Alias(name) => {
                    mode = mode.max(uses.remove(name).unwrap_or(mode));
                }
                Form::Any | Form::Or | Form::Annotate(_) => {}
                _ => mode = Mode::Inspected,
            }
            pending.extend(parts);
        }
        mode
    }

    fn uses(&self, term: TermId, mode: Mode) -> Uses {
        deeper(|| self.uses_here(term, mode))
    }

    fn uses_here(&self, term: TermId, mode: Mode) -> Uses {
        let (form, parts) = self.node(term);
        let mut uses = Uses::default();
        match form {
            Form::Variable(name) => drop(uses.insert(*name, mode)),
            Form::Let => {
                uses = self.definition(self.node(parts[0]), self.uses(parts[1], mode), mode);
            }
            Form::Fun => {
                uses = self.uses(parts[parts.len() - 1], mode.then(Mode::Delayed));
                for &parameter in &parts[..parts.len() - 1] {
                    self.leave(parameter, &mut uses);
                }
            }
            Form::LabelledFun(_) => {
                uses = self.uses(parts[parts.len() - 1], mode.then(Mode::Delayed));
                self.leave(parts[0], &mut uses);
                for &default in &parts[1..parts.len() - 1] {
                    merge(&mut uses, self.uses(default, mode.then(Mode::Delayed)));
                }
            }
            Form::Function => _ = self.cases(parts, mode.then(Mode::Delayed), &mut uses),
            Form::Match | Form::Try => {
                let matched = self.cases(&parts[1..], mode, &mut uses);
                merge(
                    &mut uses,
                    self.uses(parts[0], if *form == Form::Try { mode } else { mode.then(matched) }),
                );
            }
            Form::For { .. } => {
                uses = self.uses(parts[3], mode.then(Mode::Guarded));
                self.leave(parts[0], &mut uses);
                for &bound in &parts[1..3] {
                    merge(&mut uses, self.uses(bound, mode.then(Mode::Inspected)));
                }
            }
            _ => {
                for (position, &part) in parts.iter().enumerate() {
                    merge(&mut uses, self.uses(part, mode.then(self.mode_of_part(term, position))));
                }
            }
        }
        uses
    }

    fn has_layout(&self, term: TermId, layout: Layout) -> bool {
        self.layouts.get(&term) == Some(&layout)
    }

    fn mode_of_part(&self, term: TermId, position: usize) -> Mode {
        let (form, parts) = self.node(term);
        match form {
            Form::If | Form::While | Form::Update(_) if position == 0 => Mode::Inspected,
            _ if self.has_layout(term, Layout::Unboxed) => Mode::Returned,
            _ if self.has_layout(term, Layout::Flat) => Mode::Inspected,
            Form::Sequence if position + 1 < parts.len() => Mode::Guarded,
            // OCaml suspends neither a name nor a function.
            Form::Lazy
                if matches!(
                    self.without_annotations(parts[0]).0,
                    Form::Variable(_) | Form::Fun | Form::Function
                ) =>
            {
                Mode::Returned
            }
            Form::Lazy => Mode::Delayed,
            Form::If
            | Form::Sequence
            | Form::Annotate(_)
            | Form::Coerce(_)
            | Form::LetException(_)
            | Form::TypeFun(_)
            | Form::NewType(_) => Mode::Returned,
            Form::Tuple
            | Form::LabelledTuple { .. }
            | Form::List
            | Form::Array
            | Form::Construct(_)
            | Form::Tag(_)
            | Form::Record(_)
            | Form::Update(_)
            | Form::While => Mode::Guarded,
            Form::Apply if self.makes_reference(parts) => Mode::Guarded,
            _ => Mode::Inspected,
        }
    }

    /// Adds the cases' uses, and returns how they use their subject.
    fn cases(&self, cases: &[TermId], mode: Mode, uses: &mut Uses) -> Mode {
        cases.iter().fold(Mode::Guarded, |matched, &case| {
            let parts = self.node(case).1;
            let mut inside = self.uses(parts[parts.len() - 1], mode);
            if let &[_, guard, _] = parts {
                merge(&mut inside, self.uses(guard, mode.then(Mode::Inspected)));
            }
            let matched = matched.max(self.leave(parts[0], &mut inside));
            merge(uses, inside);
            matched
        })
    }

    fn definition(&self, (form, parts): (&Form, &[TermId]), mut uses: Uses, mode: Mode) -> Uses {
        let bindings = parts.as_chunks::<2>().0;
        let mut needed = vec![None; bindings.len()];
        // A recursive definition's names may be needed more by its own right-hand sides.
        for round in 0.. {
            let now: Vec<Mode> =
                bindings.iter().map(|&[pattern, _]| self.leave(pattern, &mut uses)).collect();
            let mut changed = false;
            for ((&[_, value], now), known) in bindings.iter().zip(now).zip(&mut needed) {
                if Some(now) > *known {
                    (*known, changed) = (Some(now), true);
                    merge(&mut uses, self.uses(value, mode.then(now)));
                }
            }
            if !changed || (round == 0 && !matches!(form, Form::Define { recursive: true, .. })) {
                break;
            }
        }
        uses
    }

    /// Whether the size of the expression's value is known before it is computed.
    fn has_known_size(&self, mut term: TermId, known: &mut Vec<(Name, bool)>) -> bool {
        loop {
            let (form, parts) = self.node(term);
            match form {
                _ if self.has_layout(term, Layout::Unboxed) && !parts.is_empty() => {}
                Form::Let => {
                    let outside = known.len();
                    let mut bound = Vec::new();
                    for &[pattern, value] in self.node(parts[0]).1.as_chunks::<2>().0 {
                        if let (&Form::Variable(name), _) = self.without_annotations(pattern) {
                            bound.push((name, deeper(|| self.has_known_size(value, known))));
                            known.truncate(outside);
                        }
                    }
                    known.extend(bound);
                }
                Form::Sequence
                | Form::LetException(_)
                | Form::Annotate(_)
                | Form::Coerce(_)
                | Form::TypeFun(_)
                | Form::NewType(_) => {}
                // The `lazy` of a name may allocate nothing, and be that name's value.
                Form::Lazy if matches!(self.without_annotations(parts[0]).0, Form::Variable(_)) => {
                }
                Form::Variable(name) => {
                    return known
                        .iter()
                        .rfind(|entry| entry.0 == *name)
                        .is_some_and(|entry| entry.1);
                }
                Form::Apply | Form::LabelledApply(_) => return self.makes_reference(parts),
                Form::Assumed(_)
                | Form::Match
                | Form::Try
                | Form::If
                | Form::Field(_)
                | Form::Select(_)
                | Form::Assert => return false,
                _ => return true,
            }
            term = parts[parts.len() - 1];
        }
    }

    /// Whether every right-hand side among `parts` is a function, so that no layout matters.
    fn defines_only_functions(&self, parts: &[TermId]) -> bool {
        parts.as_chunks::<2>().0.iter().all(|&[_, value]| self.is_function(value))
    }

    fn is_function(&self, term: TermId) -> bool {
        matches!(self.without_annotations(term).0, Form::Fun | Form::Function)
    }

    /// `parts` are patterns and right-hand sides in turn. Pure systems are lazy, and need no limit.
    pub fn check(&self, parts: &[TermId]) -> Result<()> {
        let fault = |term: TermId, message: String| {
            Diagnostic::ill_typed(self.notes[term.index()].span, message)
        };
        let name_of = |&[pattern, _]: &[TermId; 2]| match self.without_annotations(pattern).0 {
            Form::Variable(name) => Ok(*name),
            _ => Err(fault(pattern, "`let rec` defines only variables".into())),
        };
        let bindings = parts.as_chunks::<2>().0;
        let names = bindings.iter().map(name_of).collect::<Result<Vec<Name>>>()?;
        for &[_, value] in bindings {
            if self.program.system.is_pure() || self.is_function(value) {
                continue;
            }
            let allowed = self.has_known_size(value, &mut Vec::new()).then_some(Mode::Guarded);
            let uses = self.uses(value, Mode::Returned);
            if let Some(&name) = names.iter().find(|name| uses.get(name).copied() > allowed) {
                let name = &self.program.names[name.index()];
                // OCaml allows it just if a parameter is left out, which only types tell.
                if let Form::LabelledApply(_) = self.without_annotations(value).0 {
                    return Err(Diagnostic::unsupported(
                        self.notes[value.index()].span,
                        "a recursive value as a labelled argument",
                    ));
                }
                return Err(fault(
                    value,
                    format!(
                        "this right-hand side of `let rec` may need `{name}` before it is defined"
                    ),
                ));
            }
        }
        Ok(())
    }
}
