//! The tables of members, terms and exports. These checks are about references alone: it is for
//! the rules to say whether a term is well typed.

use crate::certificate::{Export, Form, Literal, Member, Name, Term, TermId};
use crate::shared::{Checked, Checker, Explain, Fault, entry, require, require_equal};

impl Checker<'_> {
    pub(super) fn check_member(&mut self, member: &Member) -> Checked {
        self.require_name(member.name)
    }

    pub(super) fn check_term(&mut self, (position, term): (usize, Term)) -> Checked {
        for part in term.parts {
            require(part.index() < position, Fault::BadReference).found(part.index())?;
        }
        self.check_form(term.form)?;
        self.require_refutations_placed(term)?;
        self.check_place_of_effects(term)?;
        match term.form {
            Form::LabelledApply(labels) => {
                require_equal(term.parts.len(), 1 + labels.len(), Fault::WrongArity)
            }
            Form::LabelledTuple { labels, .. } => {
                require_equal(term.parts.len(), labels.len(), Fault::WrongArity)
            }
            Form::Lazy => require_equal(term.parts.len(), 1, Fault::WrongArity),
            _ => Ok(()),
        }
    }

    /// Only a whole case knows the type that a continuation gives, so `effect` stands nowhere else.
    fn check_place_of_effects(&self, term: Term) -> Checked {
        for &part in term.parts {
            if let Form::Effect = self.form(part) {
                require(*term.form == Form::Case, Fault::WrongTerm).found(part)?;
            }
        }
        Ok(())
    }

    /// Requires all that a form refers to.
    fn check_form(&self, form: &Form) -> Checked {
        let program = self.program;
        match form {
            Form::Variable(name) | Form::Alias(name) => self.require_value_name(*name)?,
            Form::TypeFun(name) | Form::Unpack(name) => self.require_type_variable_name(*name)?,
            Form::Define { names, .. } => {
                for &name in names {
                    self.require_type_variable_name(name)?;
                }
            }
            Form::Literal(Literal::Float(name)) | Form::Select(name) | Form::Tag(name) => {
                self.require_name(*name)?;
            }
            Form::Structure(names) => self.require_names(names)?,
            Form::LabelledFun(label) => self.require_names(label.name().as_slice())?,
            Form::LabelledApply(labels) | Form::LabelledTuple { labels, .. } => {
                for label in labels {
                    self.require_names(label.name().as_slice())?;
                }
            }
            Form::Assumed(id) => _ = entry(&program.assumptions, id.index())?,
            Form::LetException(id) | Form::Map(id) | Form::NewType(id) => {
                entry(&program.declarations, id.index())?;
            }
            Form::Member(path, name) => {
                self.require_path(path)?;
                self.require_name(*name)?;
            }
            Form::Path(path) => self.require_path(path)?,
            Form::Fits(fit) => self.require_fit(fit)?,
            Form::Struct(module)
            | Form::Functor(module)
            | Form::Application(module)
            | Form::Ascribe(module)
            | Form::Contents(module)
            | Form::Module(module)
            | Form::LetModule(module)
            | Form::Package(module) => self.require_module(*module)?,
            Form::Annotate(ty) | Form::TypeApply(ty) | Form::Coerce(ty) => {
                _ = self.written_type(*ty)?;
            }
            Form::Naming(names, ty) => {
                self.written_type(*ty)?;
                for &name in names {
                    self.require_type_variable_name(name)?;
                }
            }
            Form::LetType(name, ty) => {
                self.written_type(*ty)?;
                self.require_type_variable_name(*name)?;
            }
            Form::Pack(hidden, whole) => {
                self.written_type(*hidden)?;
                self.written_type(*whole)?;
            }
            Form::Construct(member)
            | Form::Field(member)
            | Form::Assign(member)
            | Form::AtomicLocation(member)
            | Form::ExtensionConstructor(member) => {
                entry(&program.members, member.index())?;
            }
            Form::Record(members) | Form::Update(members) => {
                for member in members {
                    entry(&program.members, member.index())?;
                }
            }
            _ => {}
        }
        Ok(())
    }

    pub(super) fn check_export(&mut self, export: &Export) -> Checked {
        match export {
            Export::Value(term) => self.check_exported_variable(*term),
            Export::External { name, term, attributes, .. } => {
                self.check_external(*name, *term, attributes)
            }
            Export::Module { name, alias, .. } => {
                self.require_names(alias.as_slice())?;
                self.require_name(*name)
            }
            Export::Types { declarations, .. } => {
                for id in declarations {
                    entry(&self.program.declarations, id.index())?;
                }
                Ok(())
            }
        }
    }

    fn check_exported_variable(&mut self, term: TermId) -> Checked {
        let form = self.require_term(term)?.form;
        require(matches!(form, Form::Variable(_)), Fault::WrongTerm).found(term)?;
        self.exported.insert(term);
        Ok(())
    }

    fn check_external(&mut self, name: Name, term: TermId, attributes: &[(u32, Name)]) -> Checked {
        let form = self.require_term(term)?.form;
        let is_name = matches!(form, Form::Variable(_) | Form::Assumed(_));
        require(is_name, Fault::WrongTerm).found(term)?;
        for &(_, attribute) in attributes {
            self.require_name(attribute)?;
        }
        self.require_name(name)?;
        self.exported.insert(term);
        Ok(())
    }
}
