//! Matches a program with an interface, and goes on past each member that differs.

use super::mismatch::Matched;
use super::{Difference, Failure, Match, Reached, ValuePair};

use typecert_kernel::{Meaning, ModuleId, Name, Shape, Space, TypeId};
use typecert_syntax::lower::{
    Claimed, Interface, Lowering, Purpose, Subject, Substitution, Value, WrittenValue, noun,
};
use typecert_syntax::{Class, Result, Span, deeper};

/// What is left to say of one item of an interface.
pub enum Question {
    /// It is wrong, whatever the types of the program's values are.
    Settled(Claimed),
    /// It is a value that the program has.
    Value(ValueClaim),
    /// It is a functor or a module type, which is right if these values match.
    Module {
        /// The finding if they do not, but for its reason.
        claimed: Claimed,
        /// The values.
        values: Vec<ValuePair>,
    },
}

/// A claim on the type of one of the program's values.
pub struct ValueClaim {
    /// The value's path, as text.
    pub name: String,
    /// Where the claim is written.
    pub span: Span,
    /// The module that has the value.
    pub holder: ModuleId,
    /// The submodules that lead there, and then the value's name.
    pub path: Vec<Name>,
    /// The claimed type, in the program's own types.
    pub ty: TypeId,
    /// The names of its variables.
    pub names: Vec<Name>,
}

impl Question {
    /// Where the item is.
    pub fn span(&self) -> Span {
        match self {
            Question::Settled(claimed) | Question::Module { claimed, .. } => claimed.span,
            Question::Value(claim) => claim.span,
        }
    }
}

/// What an interface asks of the program `top`, in the order of its text.
pub fn questions(
    lowering: &mut Lowering,
    top: ModuleId,
    interface: &Interface,
) -> Result<Vec<Question>> {
    let mut questions: Vec<Question> =
        interface.faults.iter().cloned().map(Question::Settled).collect();
    for (fit, span) in &interface.demands {
        let path: Vec<&str> =
            fit.only.iter().map(|&(_, name)| &lowering.program().names[name.index()][..]).collect();
        let name =
            if path.is_empty() { lowering.module_name(fit.actual).into() } else { path.join(".") };
        let space = fit.only.last().map_or(Space::Module, |&(space, _)| space);
        let outcome = Match::new(lowering, Reached::Directly).fit(fit);
        questions.extend(question(name, space, *span, outcome)?);
    }
    let matching = Match {
        subject: "program",
        substitution: Substitution::matching(top, interface.module),
        ..Match::new(lowering, Reached::Directly)
    };
    let mut walk = Walk { matching, interface, path: Vec::new(), questions };
    walk.structure(top, interface.module, Span::default())?;
    walk.questions.sort_by_key(|question| question.span().start);
    Ok(walk.questions)
}

/// What is left to say of a member after its match, if anything is.
fn question(
    name: String,
    space: Space,
    span: Span,
    outcome: Matched<Vec<ValuePair>>,
) -> Result<Option<Question>> {
    let kind = noun(space);
    let subject = match outcome {
        Ok(values) if values.is_empty() => return Ok(None),
        Ok(values) => {
            let claimed = Claimed { name, span, subject: Subject::Differs(kind, String::new()) };
            return Ok(Some(Question::Module { claimed, values }));
        }
        Err(Failure::Error(error)) if error.class() == Class::No => {
            Subject::Differs(kind, error.message().into())
        }
        Err(Failure::Error(error)) => return Err(error),
        Err(Failure::Differs(mismatch)) => match &mismatch.difference {
            _ if mismatch.place.path != name => Subject::Differs(kind, mismatch.in_full()),
            Difference::Missing => Subject::Missing(kind),
            Difference::Because(reason) => Subject::Differs(kind, reason.clone()),
        },
    };
    Ok(Some(Question::Settled(Claimed { name, span, subject })))
}

struct Walk<'lent, 'a> {
    matching: Match<'lent, 'a>,
    interface: &'lent Interface,
    /// The submodules that lead to the structure at hand.
    path: Vec<Name>,
    questions: Vec<Question>,
}

impl Walk<'_, '_> {
    /// `around` is the item that stands for the members that are written elsewhere.
    fn structure(&mut self, actual: ModuleId, wanted: ModuleId, around: Span) -> Result<()> {
        for listed in self.matching.lowering.complete(wanted)? {
            let name = self.matching.lowering.tables().name(listed.name);
            let items = self.interface.items.get(&(wanted, listed.space, name));
            let items = items.map_or(&[][..], Vec::as_slice);
            let span = items.last().map_or(around, |&(_, span)| span);
            if listed.space == Space::Value {
                self.earlier_claims(actual, listed.name, items)?;
                self.last_claim(actual, wanted, listed.name, span)?;
            } else if !self.submodule(actual, wanted, (listed.space, listed.name), span)? {
                self.member(actual, wanted, (listed.space, listed.name), span)?;
            }
        }
        Ok(())
    }

    /// Goes into a member that is a structure on both sides. Tells whether it is one.
    fn submodule(
        &mut self,
        actual: ModuleId,
        wanted: ModuleId,
        (space, name): (Space, &str),
        span: Span,
    ) -> Result<bool> {
        if space != Space::Module {
            return Ok(false);
        }
        let lowering = &mut *self.matching.lowering;
        let provided = lowering.find_module(actual, space, name)?;
        let Some((provided, required)) = provided.zip(lowering.find_module(wanted, space, name)?)
        else {
            return Ok(false);
        };
        let is_structure = |module| matches!(lowering.base_shape(module), Shape::Structure { .. });
        if !is_structure(provided) || !is_structure(required) || self.matching.is_alias(required) {
            return Ok(false);
        }
        let outer_place = self.matching.place.clone();
        let reached_before = self.matching.reached;
        self.matching.reached = Reached::ByPath;
        self.matching.place = outer_place.member(space, name);
        self.path.push(self.matching.lowering.tables().name(name));
        deeper(|| self.structure(provided, required, span))?;
        self.path.pop();
        self.matching.place = outer_place;
        self.matching.reached = reached_before;
        Ok(true)
    }

    fn member(
        &mut self,
        actual: ModuleId,
        wanted: ModuleId,
        (space, name): (Space, &str),
        span: Span,
    ) -> Result<()> {
        // A match that fails stops where it is, so each member has one of its own.
        let own = Match {
            subject: self.matching.subject,
            substitution: self.matching.substitution.clone(),
            place: self.matching.place.clone(),
            ..Match::new(self.matching.lowering, self.matching.reached)
        };
        let outcome = own.one_member(actual, wanted, space, name);
        let path = self.matching.place.member(space, name).path;
        self.questions.extend(question(path, space, span, outcome)?);
        Ok(())
    }

    /// A list of claims may have several on one value. In an interface only the last counts.
    fn earlier_claims(
        &mut self,
        actual: ModuleId,
        name: &str,
        items: &[(Meaning, Span)],
    ) -> Result<()> {
        let (Purpose::Claims, [earlier @ .., _]) = (self.interface.purpose, items) else {
            return Ok(());
        };
        for (meaning, span) in earlier {
            if let Meaning::Written { ty, names, primitive } = meaning.clone() {
                self.claim(actual, name, WrittenValue { ty, names, primitive }, *span)?;
            }
        }
        Ok(())
    }

    fn last_claim(
        &mut self,
        actual: ModuleId,
        wanted: ModuleId,
        name: &str,
        span: Span,
    ) -> Result<()> {
        match self.matching.lowering.value_of(wanted, name)? {
            Some(Value::Written(written)) => self.claim(actual, name, written, span),
            // `module type of` has brought a value whose type is inferred.
            _ => self.member(actual, wanted, (Space::Value, name), span),
        }
    }

    fn claim(
        &mut self,
        holder: ModuleId,
        name: &str,
        written: WrittenValue,
        span: Span,
    ) -> Result<()> {
        let WrittenValue { ty, names, primitive } = written;
        let lowering = &mut *self.matching.lowering;
        let mut path = self.path.clone();
        path.push(lowering.tables().name(name));
        let words: Vec<&str> =
            path.iter().map(|&word| &lowering.program().names[word.index()][..]).collect();
        let full_name = words.join(".");
        let value = lowering.value_of(holder, name)?;
        let subject = match (lowering.type_image(&self.matching.substitution, ty), value) {
            (Err(error), _) if error.class() == Class::No => {
                Subject::Meaningless(error.message().into())
            }
            (Err(error), _) => return Err(error),
            (Ok(ty), None) => Subject::Value { term: None, ty, names },
            (Ok(ty), Some(value)) => {
                let Some(reason) = self.matching.primitive_difference(&value, primitive.as_ref())
                else {
                    let claim = ValueClaim { name: full_name, span, holder, path, ty, names };
                    self.questions.push(Question::Value(claim));
                    return Ok(());
                };
                Subject::OtherPrimitive { ty, names, reason }
            }
        };
        self.questions.push(Question::Settled(Claimed { name: full_name, span, subject }));
        Ok(())
    }
}
