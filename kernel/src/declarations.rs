//! Checks the tables of the program, so that the rules, and whoever prints a theorem, can follow
//! any reference in them.

use crate::builtin::EXN;
use crate::*;
use std::collections::HashSet;

impl Checker<'_> {
    pub fn check_program(&mut self) -> Result<(), Error> {
        let program = self.program;
        let builtins = Program::new(program.system);
        if !(program.names.starts_with(&builtins.names)
            && program.types.starts_with(&builtins.types)
            && program.declarations.starts_with(&builtins.declarations))
        {
            return Err(Error { place: Place::Certificate, fault: Fault::BuiltinChanged });
        }
        let mut seen = HashSet::new();
        self.each("name", &program.names, |_, name| {
            let printable = !name.is_empty() && name.bytes().all(|byte| byte.is_ascii_graphic());
            require(printable, Fault::UnprintableName)?;
            require(seen.insert(name), Fault::DuplicateName)
        })?;
        self.each("type", &program.types, Self::check_type)?;
        let declarations = (0..).map(DeclId).zip(&program.declarations);
        self.each("declaration", declarations.clone(), Self::check_declaration)?;
        self.each("declaration", declarations, Self::check_reexport)?;
        self.each("assumption", &program.assumptions, Self::check_assumption)?;
        self.each("member", &program.members, |checker, member| checker.named([member.name]))?;
        self.each("term", program.terms.iter().enumerate(), Self::check_term)?;
        self.each("order", &program.order, |checker, &(below, above)| {
            checker.atom(below).and(checker.atom(above))
        })?;
        self.each("export", &program.exports, Self::check_export)
    }

    pub fn named(&self, names: impl IntoIterator<Item = Name>) -> Checked {
        names.into_iter().try_for_each(|name| entry(&self.program.names, name.index()).map(drop))
    }

    fn atom(&self, id: DeclId) -> Checked {
        let Declaration { parameters, manifest, .. } =
            entry(&self.program.declarations, id.index())?;
        require(parameters.is_empty() && manifest.is_none(), Fault::NotAnAtom)
    }

    fn check_type(&mut self, written: &Type) -> Checked {
        require(self.program.system.allows(written.head), Fault::TypeOutsideSystem)?;
        let args = written.args.iter().map(|&arg| self.ty(arg)).collect::<Checked<Vec<Ty>>>()?;
        let arity = match written.head {
            Head::Var(_)
            | Head::Bound(_)
            | Head::Weak(_)
            | Head::Hole(_)
            | Head::Top
            | Head::Bottom => 0,
            Head::Named(name) => self.value_name(name, false).map(|()| 0)?,
            Head::Forall(name) | Head::Exists(name) | Head::Field(name) => {
                self.named([name]).map(|()| 1)?
            }
            Head::Arrow(label) => self.named(label.name()).map(|()| 2)?,
            Head::Product | Head::Sum | Head::Tuple { .. } => args.len(),
            Head::Record | Head::Variant => {
                let field = |arg: &TypeId| self.program.types[arg.index()].head.field().is_some();
                require(written.args.iter().all(field), Fault::NotAField).map(|()| args.len())?
            }
            Head::Con(id) => entry(&self.program.declarations, id.index())?.parameters.len(),
        };
        require(args.len() == arity, Fault::WrongArity)?;
        let ty = match written.head {
            Head::Con(id) => self.expand(id, &args)?,
            Head::Forall(_) => self.store.make(Head::FORALL, &args)?,
            Head::Exists(_) => self.store.make(Head::EXISTS, &args)?,
            head => self.store.make(head, &args)?,
        };
        self.types.push(ty);
        Ok(())
    }

    /// An abbreviation's body must precede its every use, which rules out cycles.
    fn expand(&mut self, id: DeclId, args: &[Ty]) -> Checked<Ty> {
        let declaration = &self.program.declarations[id.index()];
        match declaration.expansion() {
            _ if declaration.kind == Kind::Exception => self.store.constant(EXN),
            None => self.store.make(Head::Con(id), args),
            Some(body) => {
                let body = self.ty(body).map_err(|_| Fault::CyclicAbbreviation)?;
                self.store.substitute(body, args)
            }
        }
    }

    fn check_declaration(&mut self, (id, declaration): (DeclId, &Declaration)) -> Checked {
        let Declaration { parameters, manifest, kind, components, .. } = declaration;
        self.named(parameters.iter().map(|parameter| parameter.0).chain([declaration.name]))?;
        self.named(declaration.attributes.iter().copied())?;
        let fits = match kind {
            Kind::Abstract => components.is_empty(),
            Kind::Variant => true,
            Kind::Equation => components.is_empty() && manifest.is_some(),
            Kind::Record => !components.is_empty() && components.iter().all(|c| c.types.len() == 1),
            Kind::Exception => components.len() == 1 && parameters.is_empty() && manifest.is_none(),
        };
        let mutable = components.iter().any(|component| component.mutable);
        require(fits && (!mutable || *kind == Kind::Record), Fault::MalformedDeclaration)?;
        let effectful = mutable || *kind == Kind::Exception;
        require(!(effectful && self.program.system.is_pure()), Fault::TypeOutsideSystem)?;
        if let Some(manifest) = *manifest {
            let body = self.proper_ty(manifest)?;
            self.check_body(declaration, 0, (body, Variance::POSITIVE))?;
            if *kind == Kind::Equation {
                self.check_equation(id, body)?;
            }
        }
        for (position, Component { name, mutable, types, hidden }) in components.iter().enumerate()
        {
            self.named(hidden.iter().copied().chain([*name]))?;
            let may_hide = *kind == Kind::Variant && self.program.system == System::RankN;
            require(may_hide || hidden.is_empty(), Fault::TypeOutsideSystem)?;
            let types = types.iter().map(|&ty| self.proper_ty(ty)).collect::<Checked<Vec<Ty>>>()?;
            let ty =
                if let [ty] = types[..] { ty } else { self.store.make(Head::Product, &types)? };
            let variance = if *mutable { Variance::BOTH } else { Variance::POSITIVE };
            self.check_body(declaration, hidden.len(), (ty, variance))?;
            let earlier = self.components.insert((id, *name), (position, ty));
            require(earlier.is_none(), Fault::DuplicateName)?;
        }
        Ok(())
    }

    fn check_equation(&mut self, id: DeclId, body: Ty) -> Checked {
        require(self.program.system.has_equations(), Fault::TypeOutsideSystem)?;
        self.store.equations.insert(id, body);
        match self.store.get(body).head {
            Head::Con(next) => require(
                self.program.declarations[next.index()].kind != Kind::Equation,
                Fault::NotContractive,
            ),
            head => require(!matches!(head, Head::Var(_) | Head::Forall(_)), Fault::NotContractive),
        }
    }

    /// Every variable is hidden, or is a parameter and occurs only as its variance says.
    fn check_body(&mut self, owner: &Declaration, hidden: usize, body: (Ty, Variance)) -> Checked {
        for (level, found) in self.occurrences(body, 0, Variance::then)? {
            match owner.parameters.get(level as usize) {
                Some((_, declared)) => require(declared.includes(found), Fault::FalseVariance)?,
                None => require(
                    (level as usize) < owner.parameters.len() + hidden,
                    Fault::VariableOutOfScope,
                )?,
            }
        }
        Ok(())
    }

    /// A re-export is its original applied to its parameters, and repeats it exactly.
    fn check_reexport(&mut self, (id, copy): (DeclId, &Declaration)) -> Checked {
        let repeats = matches!(copy.kind, Kind::Variant | Kind::Record) && id.0 >= builtin::COUNT;
        let Some(manifest) = copy.manifest.filter(|_| repeats) else { return Ok(()) };
        let Type { head: Head::Con(original_id), args } = &self.program.types[manifest.index()]
        else {
            return Err(Fault::ReexportDiffers);
        };
        let original = &self.program.declarations[original_id.index()];
        let heads = args.iter().map(|arg| self.program.types[arg.index()].head);
        let shape = |id: DeclId, component: &Component| {
            let checked = self.components[&(id, component.name)];
            (component.name, component.mutable, component.types.len(), checked)
        };
        let shapes = original.components.iter().map(|component| shape(*original_id, component));
        let faithful = heads.eq((0..).map(Head::Var).take(copy.parameters.len()))
            && copy.kind == original.kind
            && (copy.private || !original.private)
            && shapes.eq(copy.components.iter().map(|component| shape(id, component)));
        require(faithful, Fault::ReexportDiffers)
    }

    fn check_assumption(&mut self, assumption: &Assumption) -> Checked {
        self.named([assumption.name])?;
        let scheme = self.store.generalise(self.proper_ty(assumption.ty)?, 0)?;
        self.assumptions.push(scheme);
        Ok(())
    }

    fn check_term(&mut self, (position, term): (usize, &Term)) -> Checked {
        let program = self.program;
        require(term.parts.iter().all(|part| part.index() < position), Fault::BadReference)?;
        match &term.form {
            Form::Variable(name) | Form::Alias(name) => self.value_name(*name, true),
            Form::Define { names, .. } => names.iter().try_for_each(|&n| self.value_name(n, false)),
            Form::Literal(Literal::Float(name)) | Form::Select(name) | Form::Tag(name) => {
                self.named([*name])
            }
            Form::LabelledFun(label) => self.named(label.name()),
            Form::LabelledApply(labels) => {
                self.named(labels.iter().filter_map(|label| label.name()))?;
                require(term.parts.len() == 1 + labels.len(), Fault::WrongArity)
            }
            Form::Lazy => require(term.parts.len() == 1, Fault::WrongArity),
            Form::Structure(names) => self.named(names.iter().copied()),
            Form::Assumed(id) => entry(&program.assumptions, id.index()).map(drop),
            Form::LetException(id) | Form::Map(id) => {
                entry(&program.declarations, id.index()).map(drop)
            }
            Form::Annotate(ty) | Form::TypeApply(ty) => self.ty(*ty).map(drop),
            Form::TypeFun(name) | Form::Unpack(name) => self.value_name(*name, false),
            Form::LetType(name, ty) => self.ty(*ty).and(self.value_name(*name, false)),
            Form::Pack(hidden, whole) => self.ty(*hidden).and(self.ty(*whole)).map(drop),
            Form::Construct(id) | Form::Field(id) | Form::Assign(id) => {
                entry(&program.members, id.index()).map(drop)
            }
            Form::Record(ids) | Form::Update(ids) => {
                ids.iter().try_for_each(|id| entry(&program.members, id.index()).map(drop))
            }
            _ => Ok(()),
        }
    }

    /// Values and type variables share the context, and a leading quote tells them apart.
    pub fn value_name(&self, name: Name, is_value: bool) -> Checked {
        let quoted = entry(&self.program.names, name.index())?.starts_with('\'');
        require(quoted != is_value, Fault::WrongNamespace)
    }

    fn check_export(&mut self, export: &Export) -> Checked {
        let form = |term: &TermId| entry(&self.program.terms, term.index()).map(|term| &term.form);
        let term = match export {
            Export::Value(term) if matches!(form(term)?, Form::Variable(_)) => term,
            Export::External { name, term, attributes, .. }
                if matches!(form(term)?, Form::Variable(_) | Form::Assumed(_)) =>
            {
                self.named(attributes.iter().map(|attribute| attribute.1).chain([*name]))
                    .map(|()| term)?
            }
            Export::Module { name, alias, .. } => {
                return self.named(alias.iter().copied().chain([*name]));
            }
            Export::Types { declarations, .. } => {
                let known = |id: &DeclId| id.index() < self.program.declarations.len();
                return require(declarations.iter().all(known), Fault::BadReference);
            }
            _ => return Err(Fault::WrongTerm),
        };
        self.exported.insert(*term);
        Ok(())
    }
}
