//! The table of types: each is checked, and put in the store with its abbreviations expanded.

use crate::certificate::{Count, DeclId, Head, Kind, Presence, Type, tag_code};
use crate::shared::{
    Checked, Checker, Explain, Fault, Set, Ty, entry, refuse, require, require_count,
};

impl Checker<'_> {
    pub(super) fn check_type(&mut self, written: Type) -> Checked {
        let head = written.head;
        require(self.system.allows(head), Fault::TypeOutsideSystem).found(head)?;
        // Only the types before this one have been checked, so none can contain itself.
        let arguments = written.args.iter().map(|&argument| self.written_type(argument));
        let arguments: Vec<Ty> = arguments.collect::<Checked<_>>()?;
        self.check_head(written)?;

        require_count(arguments.len(), self.arity(head), Fault::WrongArity)?;
        let ty = match head {
            Head::Con(id) => self.expand(id, &arguments)?,
            Head::Forall(_) => self.store.make(Head::FORALL, &arguments)?,
            Head::Exists(_) => self.store.make(Head::EXISTS, &arguments)?,
            _ => self.store.make(self.program.essential(head), &arguments)?,
        };
        self.types.push(ty);
        self.check_tag_codes(ty)
    }

    /// A match tells tags apart by their codes alone. No row is ever made but from a written one, so
    /// it is enough to check those.
    fn check_tag_codes(&mut self, ty: Ty) -> Checked {
        let node = self.store.get(ty);
        if let Head::Tag(name, _) = node.head {
            let text = &self.program.names[name.index()];
            self.store.tag_codes.entry(name).or_insert_with(|| tag_code(text));
        } else if let Head::Row(_) = node.head {
            let mut codes = Set::default();
            for &tag in node.fields() {
                let is_new = self.store.code_of(tag).is_none_or(|code| codes.insert(code));
                require(is_new, Fault::TagsCollide).found(tag)?;
            }
            self.store.spend(codes.len())?;
        }
        Ok(())
    }

    /// Requires all that a type's head refers to, and that a structural type is made of fields.
    fn check_head(&self, written: Type) -> Checked {
        match written.head {
            Head::Named(name) => self.require_type_variable_name(name)?,
            Head::Forall(name) | Head::Exists(name) | Head::Field(name) | Head::Tag(name, _) => {
                self.require_name(name)?;
            }
            Head::Arrow(label) | Head::Component(label) => {
                self.require_names(label.name().as_slice())?
            }
            Head::LabelledProduct => {
                for &argument in written.args {
                    let head = self.program.ty(argument).head;
                    require(matches!(head, Head::Component(_)), Fault::NotAField).found(head)?;
                }
            }
            Head::Con(id) => _ = entry(&self.program.declarations, id.index())?,
            Head::Record | Head::Variant => {
                for &argument in written.args {
                    let head = self.program.ty(argument).head;
                    require(matches!(head, Head::Field(_)), Fault::NotAField).found(head)?;
                }
            }
            Head::Row(kind) => {
                for &field in written.fields() {
                    let head = self.program.ty(field).head;
                    let suits_row = match head {
                        Head::Field(_) => kind.is_object(),
                        Head::Tag(_, Presence::Present) => !kind.is_object(),
                        Head::Tag(..) => !kind.is_object() && kind.has_variable(),
                        _ => false,
                    };
                    require(suits_row, Fault::NotAField).found(head)?;
                }
            }
            _ => {}
        }
        Ok(())
    }

    fn arity(&self, head: Head) -> Count {
        match head {
            Head::Var(_) | Head::Bound(_) | Head::Weak(_) => Count::Exactly(0),
            Head::Named(_) | Head::Hole(_) | Head::Top | Head::Bottom => Count::Exactly(0),
            Head::Forall(_) | Head::Exists(_) | Head::Field(_) => Count::Exactly(1),
            Head::Arrow(_) => Count::Exactly(2),
            Head::LabelledProduct => Count::AtLeast(2),
            Head::Component(_) => Count::Exactly(1),
            Head::Where => Count::Exactly(3),
            Head::Row(kind) => Count::AtLeast(kind.has_variable().into()),
            Head::Tag(_, Presence::Present) => Count::Between(0, 1),
            Head::Tag(_, Presence::Possible) => Count::AtLeast(1),
            Head::Tag(_, Presence::PossiblyBare) => Count::AtLeast(0),
            Head::Product | Head::Sum | Head::Tuple { .. } => Count::AtLeast(0),
            Head::Record | Head::Variant => Count::AtLeast(0),
            Head::Con(id) => Count::Exactly(self.declaration(id).parameters.len()),
        }
    }

    /// The type that a declaration means at its own parameters.
    pub fn itself(&mut self, id: DeclId) -> Checked<Ty> {
        let mut parameters = Vec::new();
        for (level, _) in (0..).zip(&self.declaration(id).parameters) {
            parameters.push(self.store.variable(level)?);
        }
        self.expand(id, &parameters)
    }

    /// The type that a declaration means at some arguments.
    pub fn expand(&mut self, id: DeclId, arguments: &[Ty]) -> Checked<Ty> {
        let declaration = self.declaration(id);
        if declaration.kind == Kind::Exception && declaration.manifest.is_none() {
            return Ok(Ty::EXN);
        }
        let Some(body) = declaration.expansion() else {
            return self.store.make(Head::Con(id), arguments);
        };
        // An abbreviation's body must come before its every use, which rules out cycles.
        let Some(&body) = self.types.get(body.index()) else {
            return refuse(Fault::CyclicAbbreviation).found(id);
        };
        self.store.substitute(body, arguments)
    }
}
