//! Whether a certificate's term is the file's.

use super::pairing::{Pairing, pairwise};
use typecert_kernel::{Fit, Form, Literal, MemberId, ModulePath, TermId};

impl Pairing<'_> {
    /// The first of the file's subterms, from the left, at which two terms differ.
    pub(super) fn first_difference(&mut self, stated: TermId, actual: TermId) -> Option<TermId> {
        let mut pending = vec![(stated, actual)];
        while let Some((stated, actual)) = pending.pop() {
            let stated_term = self.stated.term(stated);
            let actual_term = self.actual.term(actual);
            // A part without a partner would never be compared.
            if stated_term.parts.len() != actual_term.parts.len() {
                return Some(actual);
            }
            if !self.same_form(stated_term.form, actual_term.form) {
                return Some(actual);
            }
            self.paired_terms.push((stated, actual));
            let parts = stated_term.parts.iter().copied().zip(actual_term.parts.iter().copied());
            pending.extend(parts.rev());
        }
        None
    }

    pub(super) fn same_term(&mut self, stated: TermId, actual: TermId) -> bool {
        self.first_difference(stated, actual).is_none()
    }

    /// A form that holds an index into a program's tables needs an arm here, since equal indices
    /// may mean different things in the two programs.
    fn same_form(&mut self, stated: &Form, actual: &Form) -> bool {
        match (stated, actual) {
            (Form::Variable(stated), Form::Variable(actual))
            | (Form::Alias(stated), Form::Alias(actual))
            | (Form::TypeFun(stated), Form::TypeFun(actual))
            | (Form::Unpack(stated), Form::Unpack(actual))
            | (Form::Select(stated), Form::Select(actual))
            | (Form::Tag(stated), Form::Tag(actual))
            | (Form::Literal(Literal::Float(stated)), Form::Literal(Literal::Float(actual))) => {
                self.same_name(*stated, *actual)
            }
            (Form::Structure(stated), Form::Structure(actual)) => self.same_names(stated, actual),
            (
                Form::Define { recursive: stated_recursive, names: stated_variables },
                Form::Define { recursive: actual_recursive, names: actual_variables },
            ) => {
                // With `rec`, a name in a right-hand side may mean another value.
                if stated_recursive != actual_recursive {
                    return false;
                }
                // The definition that binds a type variable decides where it is generalised.
                self.same_names(stated_variables, actual_variables)
            }

            (Form::LabelledFun(stated), Form::LabelledFun(actual)) => {
                self.same_label(*stated, *actual)
            }
            (Form::LabelledApply(stated), Form::LabelledApply(actual)) => {
                pairwise(stated, actual, |&stated, &actual| self.same_label(stated, actual))
            }
            (
                Form::LabelledTuple { labels: stated, is_partial: stated_is_partial },
                Form::LabelledTuple { labels: actual, is_partial },
            ) => {
                stated_is_partial == is_partial
                    && pairwise(stated, actual, |&stated, &actual| self.same_label(stated, actual))
            }

            (Form::Assumed(stated), Form::Assumed(actual)) => {
                self.partners.assumptions[stated.index()] == Some(*actual)
            }
            (Form::LetException(stated), Form::LetException(actual))
            | (Form::NewType(stated), Form::NewType(actual)) => self.are_partners(*stated, *actual),

            (Form::Struct(stated), Form::Struct(actual))
            | (Form::Functor(stated), Form::Functor(actual))
            | (Form::Application(stated), Form::Application(actual))
            | (Form::Ascribe(stated), Form::Ascribe(actual))
            | (Form::Contents(stated), Form::Contents(actual))
            | (Form::Module(stated), Form::Module(actual))
            | (Form::LetModule(stated), Form::LetModule(actual))
            | (Form::Package(stated), Form::Package(actual)) => self.same_module(*stated, *actual),
            (Form::Path(stated), Form::Path(actual)) => self.same_path(stated, actual),
            (Form::Member(stated_path, stated_name), Form::Member(actual_path, actual_name)) => {
                self.same_path(stated_path, actual_path)
                    && self.same_name(*stated_name, *actual_name)
            }
            (Form::Fits(stated), Form::Fits(actual)) => self.same_fit(stated, actual),

            (Form::Annotate(stated), Form::Annotate(actual))
            | (Form::Coerce(stated), Form::Coerce(actual))
            | (Form::TypeApply(stated), Form::TypeApply(actual)) => {
                self.same_type(*stated, *actual)
            }
            (Form::Naming(stated_names, stated), Form::Naming(actual_names, actual)) => {
                self.same_names(stated_names, actual_names) && self.same_type(*stated, *actual)
            }
            (Form::LetType(stated_name, stated_type), Form::LetType(actual_name, actual_type)) => {
                if !self.same_name(*stated_name, *actual_name) {
                    return false;
                }
                self.same_type(*stated_type, *actual_type)
            }
            (Form::Pack(stated_hidden, stated_whole), Form::Pack(actual_hidden, actual_whole)) => {
                if !self.same_type(*stated_hidden, *actual_hidden) {
                    return false;
                }
                self.same_type(*stated_whole, *actual_whole)
            }

            (Form::Construct(stated), Form::Construct(actual))
            | (Form::Field(stated), Form::Field(actual))
            | (Form::AtomicLocation(stated), Form::AtomicLocation(actual))
            | (Form::ExtensionConstructor(stated), Form::ExtensionConstructor(actual))
            | (Form::Assign(stated), Form::Assign(actual)) => self.member_fits(*stated, *actual),
            (Form::Record(stated), Form::Record(actual))
            | (Form::Update(stated), Form::Update(actual)) => {
                pairwise(stated, actual, |&stated, &actual| self.member_fits(stated, actual))
            }

            // The rest hold plain data or nothing. `Map` holds a built-in type, whose index is
            // the same in every program.
            _ => stated == actual,
        }
    }

    fn same_path(&self, stated: &ModulePath, actual: &ModulePath) -> bool {
        self.same_module(stated.root, actual.root) && self.same_names(&stated.names, &actual.names)
    }

    fn same_fit(&self, stated: &Fit, actual: &Fit) -> bool {
        if !self.same_module(stated.actual, actual.actual) {
            return false;
        }
        if !self.same_module(stated.wanted, actual.wanted) {
            return false;
        }
        pairwise(&stated.only, &actual.only, |&(space, name), &(actual_space, actual_name)| {
            space == actual_space && self.same_name(name, actual_name)
        })
    }

    /// A use of a constructor or a field lists the declarations that it may mean. The certificate
    /// may allow it fewer meanings than the file does, but no others.
    fn member_fits(&mut self, stated: MemberId, actual: MemberId) -> bool {
        if self.fitting_members.contains(&(stated, actual)) {
            return true;
        }
        let stated_member = &self.stated.members[stated.index()];
        let actual_member = &self.actual.members[actual.index()];
        if !self.same_name(stated_member.name, actual_member.name) {
            return false;
        }
        // An exception hides the earlier ones of its name, so only the file's own will do.
        if let Some(stated) = stated_member.exception
            && !actual_member.exception.is_some_and(|actual| self.are_partners(stated, actual))
        {
            return false;
        }
        // Each variant or record that a step could pick must be one that the file allows here.
        let owners = self.owners.get(&stated_member.name).into_iter().flatten();
        for owner in owners.filter(|owner| stated_member.types.contains(owner)) {
            let is_allowed = match self.partners.declarations[owner.index()] {
                Some(partner) => actual_member.types.contains(&partner),
                // An audit's types come after the file's, and so are in a range that has no end.
                None => {
                    self.partners.is_audited_declaration[owner.index()]
                        && actual_member.types.end.index() > self.actual.declarations.len()
                }
            };
            if !is_allowed {
                return false;
            }
        }
        self.fitting_members.insert((stated, actual));
        true
    }
}
