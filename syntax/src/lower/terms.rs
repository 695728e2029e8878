//! Expressions, patterns and definitions.

use super::Lowering;
use super::declarations::distinct;
use super::modules::Value;
use super::patterns::Binders;
use super::scope::{Binding, Sort, unbound};
use super::types::{Site, Variables, mentions};
use crate::ast::{Node, NodeKind, Path};

use crate::{Diagnostic, Result, Span, literals};
use typecert_kernel::{
    DeclId, Form, Head, Label, Literal, Name, System, Term, TermId, TypeId, builtin,
};

/// What a node's parts are, and so what they may contain.
enum Role<'b, 'a> {
    Expression,
    /// The flag allows `exception`, which stands only at the top of a case of `match`.
    Pattern(&'b mut Binders<'a>, bool),
}

impl<'a> Role<'_, 'a> {
    /// What the pattern binds, for a node that only a pattern has.
    fn binders(&mut self) -> &mut Binders<'a> {
        match self {
            Role::Pattern(binders, _) => binders,
            Role::Expression => unreachable!("the parser puts this only in a pattern"),
        }
    }
}

impl<'a> Lowering<'a> {
    pub(super) fn expression(&mut self, node: &Node<'a>) -> Result<TermId> {
        self.term(node, &mut Role::Expression)
    }

    fn pattern(
        &mut self,
        node: &Node<'a>,
        binders: &mut Binders<'a>,
        may_catch: bool,
    ) -> Result<TermId> {
        self.term(node, &mut Role::Pattern(binders, may_catch))
    }

    fn term(&mut self, node: &Node<'a>, role: &mut Role<'_, 'a>) -> Result<TermId> {
        if node.parts.is_empty() {
            self.term_here(node, role)
        } else {
            self.nested(node.span, |this| this.term_here(node, role))
        }
    }

    fn term_here(&mut self, node: &Node<'a>, role: &mut Role<'_, 'a>) -> Result<TermId> {
        if let Some(regrouped) = self.with_scope_for_equalities(node) {
            return self.term_here(&regrouped, role);
        }
        let mark = self.scope.mark();
        let mut expected = self.expected.take();
        let mut preferred = None;
        let form = match node.kind {
            NodeKind::Core(Form::List)
                if (self.system() == System::Hope && matches!(role, Role::Pattern(..)))
                    || !self.lists_are_builtin(node.span)? =>
            {
                return self.cons_cells(node, role);
            }
            NodeKind::Core(Form::Apply)
                if node.parts.iter().any(|part| matches!(part.kind, NodeKind::Labelled(_))) =>
            {
                self.labelled_application(node)
            }
            NodeKind::Binder => Form::Apply,
            NodeKind::Labelled(_) => return self.term(&node.parts[0], role),
            NodeKind::LabelledFun(label) => Form::LabelledFun(self.label(label)),
            NodeKind::Core(Form::Let) => return self.let_in(node),
            NodeKind::Core(form) => self.allowed(form, node.span, role)?,
            NodeKind::Value(path) => match role {
                Role::Expression => return self.value(path, node.span),
                Role::Pattern(binders, _) => {
                    Form::Variable(self.binder(path.name, node.span, binders))
                }
            },
            NodeKind::Int { token, negative } => {
                Form::Literal(literals::integer(token, negative, node.span)?)
            }
            NodeKind::Float { token, negative } => Form::Literal(Literal::Float(
                self.name(&literals::float(token, negative, node.span)?),
            )),
            NodeKind::String(bytes) => Form::Literal(Literal::String(bytes.into())),
            NodeKind::Construct(path) => {
                self.construction(path, node.parts.is_empty(), &mut preferred)?
            }
            NodeKind::Record(_)
            | NodeKind::Update(_)
            | NodeKind::Field(_)
            | NodeKind::Assign(_) => self.form_with_fields(node, role, &mut preferred)?,
            NodeKind::Tag(name) => Form::Tag(self.name(name)),
            NodeKind::Tags(path) => return self.tags_pattern(path, node.span),
            NodeKind::LabelledTuple { labels, is_partial } => {
                self.labelled_tuple(labels, is_partial)
            }
            NodeKind::AtomicLocation(field) => self.atomic_location(field, &mut preferred)?,
            NodeKind::ExtensionConstructor(path) => self.extension_constructor_form(path)?,
            NodeKind::Rest(parameter, count) if self.may_show_equalities(parameter) => {
                Form::Rest(count)
            }
            NodeKind::Rest(..) => {
                self.expected = expected;
                return self.term(&node.parts[0], role);
            }
            NodeKind::Send(name) => Form::Select(self.name(name)),
            NodeKind::Coerce(ty) => Form::Coerce(self.annotation(ty)?),
            NodeKind::Naming(names, ty) => self.naming_form(names, ty, role.binders())?,
            NodeKind::Annotate(ty) => {
                let ty = self.annotation(ty)?;
                expected = Some(ty);
                Form::Annotate(ty)
            }
            NodeKind::Package(contents) => return self.package_term(contents, node.span),
            NodeKind::Contents(name) => {
                Form::Variable(self.binder(name, node.span, role.binders()))
            }
            NodeKind::Alias(name) => Form::Alias(self.name(name)),
            NodeKind::LetModule(item) => return self.local_module(item, &node.parts[0], node.span),
            NodeKind::Define { .. } => return self.definition(node, &mut Binders::new(), false),
            NodeKind::Open(path) => {
                let module = self.structure_path(path, None)?;
                self.scope.open(module);
                let body = self.term(&node.parts[0], role);
                self.scope.restore(mark);
                return body;
            }
            NodeKind::LetException(written) => {
                return self.local_exception(written, &node.parts[0], node.span);
            }
            NodeKind::TypeFun(name) if !self.system().is_pure() && may_declare_with(name, node) => {
                return self.new_type(name, &node.parts[0], node.span);
            }
            NodeKind::TypeFun(name) => Form::TypeFun(self.bind_type(name)),
            NodeKind::TypeApply(ty) => Form::TypeApply(self.annotation(ty)?),
            NodeKind::LetType(name, ty) => {
                let ty = self.annotation(ty)?;
                Form::LetType(self.bind_type(name), ty)
            }
            NodeKind::Pack([hidden, whole]) => {
                let mut site = Site::new(None, Variables::Annotation(0));
                Form::Pack(self.ty(hidden, &mut site)?, self.ty(whole, &mut site)?)
            }
            NodeKind::Unpack(name) => Form::Unpack(self.name(name)),
        };
        let mut parts = self.parts(&form, node, role, expected)?;
        if let (Form::Tag(_), []) = (&form, &parts[..])
            && self.system().has_subtyping()
        {
            parts.push(self.emit(Form::Tuple, Vec::new(), node.span));
        }
        if let (NodeKind::Alias(name), Role::Pattern(binders, _)) = (node.kind, &mut *role) {
            self.binder(name, node.span, binders);
        }
        self.scope.restore(mark);
        let form = match form {
            Form::TypeApply(ty) => self.type_application(parts[0], ty),
            _ => form,
        };
        let term = self.emit(form, parts, node.span);
        if let NodeKind::Binder = node.kind {
            self.out.binding_operators.insert(term);
        }
        self.out.notes[term.index()].preferred = preferred;
        self.note_qualifiers(term, node, matches!(role, Role::Expression))?;
        Ok(term)
    }

    /// The form of a term that names fields. `preferred` becomes the record that the scope prefers.
    fn form_with_fields(
        &mut self,
        node: &Node<'a>,
        role: &Role<'_, 'a>,
        preferred: &mut Option<DeclId>,
    ) -> Result<Form> {
        Ok(match node.kind {
            NodeKind::Record(paths)
                if self.system().has_subtyping() && matches!(role, Role::Expression) =>
            {
                distinct("field", paths.iter().map(|path| (path.name, path.span)))?;
                Form::Structure(paths.iter().map(|path| self.name(path.name)).collect())
            }
            NodeKind::Record(_) | NodeKind::Update(_) if self.system().has_subtyping() => {
                return Err(self.outside_system(node.span, "record patterns and `with`"));
            }
            NodeKind::Field(path) if self.system().has_subtyping() => {
                Form::Select(self.name(path.name))
            }
            NodeKind::Record(paths) | NodeKind::Update(paths) => {
                let members;
                let is_record = matches!(node.kind, NodeKind::Record(_));
                (members, *preferred) =
                    self.fields(paths, is_record && matches!(role, Role::Expression))?;
                if is_record { Form::Record(members) } else { Form::Update(members) }
            }
            NodeKind::Assign(_) if self.system().is_pure() => {
                return Err(self.outside_system(node.span, "assignment"));
            }
            NodeKind::Field(path) | NodeKind::Assign(path) => {
                let members;
                (members, *preferred) = self.fields(std::slice::from_ref(path), false)?;
                if matches!(node.kind, NodeKind::Field(_)) {
                    Form::Field(members[0])
                } else {
                    Form::Assign(members[0])
                }
            }
            _ => unreachable!("no other term names a field"),
        })
    }

    fn labelled_application(&mut self, node: &Node<'a>) -> Form {
        let label = |part: &Node<'a>| match part.kind {
            NodeKind::Labelled(label) => self.label(label),
            _ => Label::Plain,
        };
        Form::LabelledApply(node.parts[1..].iter().map(label).collect())
    }

    /// The parts of a term. `expected` is its type, if that is evident.
    fn parts(
        &mut self,
        form: &Form,
        node: &Node<'a>,
        role: &mut Role<'_, 'a>,
        mut expected: Option<TypeId>,
    ) -> Result<Vec<TermId>> {
        let mut parts = Vec::with_capacity(node.parts.len());
        let mut binders = Binders::new();
        for (position, part) in node.parts.iter().enumerate() {
            let is_last = position + 1 == node.parts.len();
            parts.push(match (&mut *role, form) {
                (Role::Pattern(binders, may_catch), _) => self.pattern(
                    part,
                    binders,
                    *may_catch && matches!(form, Form::Or | Form::Annotate(_)),
                )?,
                (_, Form::Function | Form::Match | Form::Try) if part.is(&Form::Case) => {
                    let matched = match form {
                        Form::Match => self.evident_type(parts[0]),
                        Form::Function => self.evident_parameter(&mut expected.clone()),
                        _ => None,
                    };
                    self.case(part, form, matched)?
                }
                (_, Form::Fun) if !is_last => {
                    binders.clear();
                    let parameter = self.pattern(part, &mut binders, false)?;
                    let ty = self.evident_parameter(&mut expected);
                    self.note_evident(parameter, ty, &mut binders);
                    self.bind_all(&binders);
                    parameter
                }
                (_, Form::For { .. } | Form::LabelledFun(_)) if position == 0 => {
                    let parameter = self.pattern(part, &mut binders, false)?;
                    self.note_evident(parameter, None, &mut binders);
                    parameter
                }
                (_, Form::Fun | Form::For { .. } | Form::LabelledFun(_)) if is_last => {
                    if *form == Form::Fun {
                        self.expected = expected;
                    } else {
                        self.bind_all(&binders);
                    }
                    self.under_binders(&binders, part)?
                }
                _ => {
                    self.expected =
                        expected.filter(|_| matches!(form, Form::Annotate(_) | Form::Rest(_)));
                    self.expression(part)?
                }
            });
        }
        Ok(parts)
    }

    /// Takes the first parameter off a function's type, if that is evident.
    fn evident_parameter(&mut self, function: &mut Option<TypeId>) -> Option<TypeId> {
        let sides =
            self.evident_arguments(function.take().filter(|_| self.has_packages), Head::ARROW)?;
        *function = Some(sides[1]);
        Some(sides[0])
    }

    fn case(&mut self, node: &Node<'a>, around: &Form, matched: Option<TypeId>) -> Result<TermId> {
        let mark = self.scope.mark();
        let mut binders = Binders::new();
        let pattern = &node.parts[0];
        let mut parts = if pattern.is(&Form::Effect) && *around != Form::Function {
            vec![self.effect_pattern(pattern, &mut binders)?]
        } else {
            vec![self.pattern(pattern, &mut binders, *around == Form::Match)?]
        };
        if node.parts.len() == 3 && mixes_exceptions(&node.parts[0]) {
            let message = "a pattern with a guard cannot match both values and exceptions";
            return Err(Diagnostic::ill_typed(node.parts[0].span, message));
        }
        self.note_evident(parts[0], matched, &mut binders);
        self.bind_all(&binders);
        if let NodeKind::Unpack(name) = node.parts[0].kind {
            self.bind_type(name);
        }
        for part in &node.parts[1..] {
            parts.push(self.under_binders(&binders, part)?);
        }
        self.scope.restore(mark);
        Ok(self.emit(Form::Case, parts, node.span))
    }

    fn effect_pattern(&mut self, node: &Node<'a>, binders: &mut Binders<'a>) -> Result<TermId> {
        self.declare_predefined(&["eff", "continuation"]);
        let parts = self.parts(&Form::Effect, node, &mut Role::Pattern(binders, false), None)?;
        Ok(self.emit(Form::Effect, parts, node.span))
    }

    fn let_in(&mut self, node: &Node<'a>) -> Result<TermId> {
        let mark = self.scope.mark();
        let mut binders = Binders::new();
        let definition = self.definition(&node.parts[0], &mut binders, false)?;
        let body = self.under_binders(&binders, &node.parts[1])?;
        self.scope.restore(mark);
        Ok(self.emit(Form::Let, vec![definition, body], node.span))
    }

    /// Lowers a definition and leaves its variables in scope. The type variables of annotations
    /// belong to the `top` definition around them, or in `hope` to the nearest one.
    pub(super) fn definition(
        &mut self,
        node: &Node<'a>,
        binders: &mut Binders<'a>,
        top: bool,
    ) -> Result<TermId> {
        let recursive = matches!(node.kind, NodeKind::Define { recursive: true });
        let bindings = node.parts.as_chunks::<2>().0;
        let is_hope = self.system() == System::Hope;
        if let Some([pattern, _]) =
            bindings.iter().find(|binding| is_hope && lacks_annotation(binding))
        {
            return Err(Diagnostic::ill_typed(
                pattern.span,
                "in system `hope` a function states its type, as in `let f : int -> int = ...`",
            ));
        }
        let outer_names = (top || is_hope).then(|| std::mem::take(&mut self.named));
        let outer_definition = top.then(|| self.top_definition.replace(*node));
        let mut patterns = Vec::with_capacity(bindings.len());
        for [pattern, _] in bindings {
            patterns.push(self.pattern(pattern, binders, false)?);
        }
        if recursive {
            if let Some(module) = binders.iter().find(|binder| binder.is_module) {
                return Err(Diagnostic::ill_typed(module.span, "`let rec` defines only variables"));
            }
            for &pattern in &patterns {
                self.note_evident(pattern, None, binders);
            }
            self.bind_all(binders);
        }
        let mut parts = Vec::with_capacity(node.parts.len());
        for (pattern, [_, value]) in patterns.into_iter().zip(bindings) {
            if let Form::Annotate(ty) = *self.program().term(pattern).form {
                self.expected = Some(ty);
            }
            let value = self.expression(value)?;
            let ty = self.evident_type(value);
            self.note_evident(pattern, ty, binders);
            parts.extend([pattern, value]);
        }
        if recursive {
            self.check_recursion(&parts)?;
        } else {
            self.bind_all(binders);
        }
        let mut names =
            outer_names.map(|outer| std::mem::replace(&mut self.named, outer)).unwrap_or_default();
        if let Some(outer) = outer_definition {
            self.top_definition = outer;
        }
        let mut seen = rustc_hash::FxHashSet::default();
        names.retain(|&name| seen.insert(name));
        Ok(self.emit(Form::Define { recursive, names: names.into() }, parts, node.span))
    }

    fn bind_type(&mut self, name: &'a str) -> Name {
        self.scope.bind(Sort::Type, name, Binding::Abstract);
        self.abstract_name(name)
    }

    /// `fix` and constant constructors have no quantifier, so their type argument is an annotation.
    fn type_application(&mut self, function: TermId, ty: TypeId) -> Form {
        let tables = &mut self.out.tables;
        let Term { form, parts } = tables.program.term(function);
        match (form, self.out.notes[function.index()].preferred) {
            (Form::Fix, _) => {
                let step = tables.ty(Head::ARROW, &[ty, ty]);
                Form::Annotate(tables.ty(Head::ARROW, &[step, ty]))
            }
            (Form::Construct(_), Some(id))
                if parts.is_empty() && tables.declaration(id).parameters.len() == 1 =>
            {
                Form::Annotate(tables.ty(Head::Con(id), &[ty]))
            }
            _ => Form::TypeApply(ty),
        }
    }

    fn value(&mut self, path: &Path<'a>, span: Span) -> Result<TermId> {
        let mut evident = None;
        let form = match self.lookup(Sort::Value, path)? {
            Some(Binding::Variable(name, ty)) => {
                evident = ty;
                Form::Variable(name)
            }
            Some(Binding::External(id)) => Form::Assumed(id),
            Some(Binding::Member(reference))
                if self.is_imported(self.canonical(reference.module)) =>
            {
                let id = self.foreign_value(self.canonical(reference.module), path.name);
                Form::Assumed(
                    id.map_err(|error| error.met_in(path, None))?
                        .ok_or_else(|| unbound(Sort::Value, path))?,
                )
            }
            Some(Binding::Member(reference)) => {
                let value = self
                    .value_of(reference.module, path.name)
                    .map_err(|error| error.met_in(path, None))?;
                if let Some(Value::Written(written)) = value {
                    evident = Some(written.ty);
                }
                Form::Member(self.term_path(reference), self.name(path.name))
            }
            _ if self.system().is_pure() => self.built_in_value(path)?,
            _ => return Err(unbound(Sort::Value, path)),
        };
        let term = self.emit(form, Vec::new(), span);
        if let Some(ty) = evident {
            self.evident.insert(term, ty);
        }
        Ok(term)
    }

    /// A name that a pure system has a rule for.
    fn built_in_value(&self, path: &Path<'a>) -> Result<Form> {
        match path.name {
            "fix" => Ok(Form::Fix),
            "lchoose" => Ok(Form::ListChoose),
            "add" if self.system().has_subtyping() => Ok(Form::Add),
            "equals" if self.system().has_subtyping() => Ok(Form::Equals),
            "ref" | "!" | ":=" => {
                Err(unbound(Sort::Value, path).note("pure systems have no references"))
            }
            _ => Err(unbound(Sort::Value, path)),
        }
    }

    fn construction(
        &mut self,
        path: &Path<'a>,
        bare: bool,
        preferred: &mut Option<DeclId>,
    ) -> Result<Form> {
        if bare && path.name == "()" && self.constructor_owners(path)?.0 == Some(builtin::UNIT) {
            return Ok(Form::Tuple);
        }
        let member;
        (member, *preferred) = self.constructor(path)?;
        Ok(Form::Construct(member))
    }

    fn allowed(&self, form: &Form, span: Span, role: &Role<'_, 'a>) -> Result<Form> {
        let effect = match form {
            Form::Sequence => "sequences",
            Form::Array => "arrays",
            Form::While | Form::For { .. } => "loops",
            Form::Assert => "`assert`",
            Form::Lazy => "`lazy`",
            Form::Unreachable => "refutation cases",
            Form::Exception if !matches!(role, Role::Pattern(_, true)) => {
                return Err(Diagnostic::ill_typed(
                    span,
                    "an `exception` pattern stands only at the top of a case of `match`",
                ));
            }
            Form::Effect => {
                let message =
                    "an `effect` pattern is the whole pattern of a case of `match` or `try`";
                return Err(Diagnostic::ill_typed(span, message));
            }
            Form::Try | Form::Exception => "exceptions",
            _ => return Ok(form.clone()),
        };
        if self.system().is_pure() {
            Err(self.outside_system(span, effect))
        } else {
            Ok(form.clone())
        }
    }

    fn lists_are_builtin(&mut self, span: Span) -> Result<bool> {
        let mut is_builtin = |name: &'a str| {
            Ok(self.lookup(Sort::Constructor, &Path { modules: &[], name, span })?.is_none())
        };
        Ok(is_builtin("[]")? && is_builtin("::")?)
    }

    /// `[a; b]` as `a :: b :: []`: where the program has its own meaning for those constructors, and
    /// for `hope` to split on.
    fn cons_cells(&mut self, node: &Node<'a>, role: &mut Role<'_, 'a>) -> Result<TermId> {
        let elements = self.parts(&Form::List, node, role, None)?;
        let span = node.span;
        let construct = |this: &mut Self, name: &'a str, parts: Vec<TermId>| {
            let (member, preferred) = this.constructor(&Path { modules: &[], name, span })?;
            let term = this.emit(Form::Construct(member), parts, span);
            this.out.notes[term.index()].preferred = preferred;
            Ok(term)
        };
        let nil = construct(self, "[]", Vec::new())?;
        elements.into_iter().rev().try_fold(nil, |tail, head| {
            let pair = self.emit(Form::Tuple, vec![head, tail], span);
            construct(self, "::", vec![pair])
        })
    }
}

/// Whether a module or an exception within a node might mention a locally abstract type.
fn may_declare_with(name: &str, node: &Node) -> bool {
    node.contains(|kind| match kind {
        NodeKind::LetModule(_) | NodeKind::Package(_) | NodeKind::Contents(_) => true,
        NodeKind::LetException(constructor) => {
            constructor.types.iter().any(|ty| mentions(ty, name))
        }
        _ => false,
    })
}

fn mixes_exceptions(pattern: &Node) -> bool {
    let mut pending = vec![pattern];
    let mut kinds = [false; 2];
    while let Some(node) = pending.pop() {
        if node.is(&Form::Or) {
            pending.extend(node.parts);
        } else {
            kinds[usize::from(node.is(&Form::Exception))] = true;
        }
    }
    kinds == [true; 2]
}

/// Whether a binding names a function, with no annotation on the name or on every parameter.
fn lacks_annotation([pattern, value]: &[Node; 2]) -> bool {
    let is_annotated = |node: &Node| {
        matches!(node.kind, NodeKind::Annotate(_) | NodeKind::Construct(&Path { name: "()", .. }))
    };
    let is_stated = |node: &Node| {
        is_annotated(node) || (node.is(&Form::Tuple) && node.parts.iter().all(is_annotated))
    };
    !is_annotated(pattern)
        && (value.is(&Form::Function)
            || (value.is(&Form::Fun) && !value.parts.iter().rev().skip(1).all(is_stated)))
}
