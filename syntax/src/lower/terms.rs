//! Expressions, patterns and definitions.

use super::Lowering;
use super::declarations::distinct;
use super::scope::Meaning;
use super::types::{Site, Variables};
use crate::ast::{Node, NodeKind, Path};
use crate::interfaces::{Space, unbound};
use crate::{Diagnostic, Result, Span, literals};
use typecert_kernel::{
    DeclId, Form, Head, Label, Literal, Name, System, Term, TermId, TypeId, builtin,
};

/// The variables of patterns, which come into scope together.
pub(super) type Binders<'a> = Vec<(&'a str, Name, Span)>;

/// What a node's parts are, and so what they may contain.
enum Role<'b, 'a> {
    Expression,
    /// The flag allows `exception`, which stands only at the top of a case of `match`.
    Pattern(&'b mut Binders<'a>, bool),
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
        let (mark, mut preferred) = (self.scope.mark(), None);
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
                let label = |part: &Node<'a>| {
                    if let NodeKind::Labelled(label) = part.kind {
                        self.label(label)
                    } else {
                        Label::Plain
                    }
                };
                Form::LabelledApply(node.parts[1..].iter().map(label).collect())
            }
            NodeKind::Binder => Form::Apply,
            NodeKind::Labelled(_) => return self.term(&node.parts[0], role),
            NodeKind::LabelledFun(label) => Form::LabelledFun(self.label(label)),
            NodeKind::Core(form) => self.allowed(form, node.span, role)?,
            NodeKind::Value(path) => match role {
                Role::Expression => self.value(path)?,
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
            NodeKind::Tag(name) => Form::Tag(self.name(name)),
            NodeKind::Record(paths) | NodeKind::Update(paths) => {
                let (members, is_record);
                is_record = matches!(node.kind, NodeKind::Record(_));
                (members, preferred) =
                    self.fields(paths, is_record && matches!(role, Role::Expression))?;
                if is_record { Form::Record(members) } else { Form::Update(members) }
            }
            NodeKind::Assign(_) if self.system().is_pure() => {
                return Err(self.outside_system(node.span, "assignment"));
            }
            NodeKind::Field(path) | NodeKind::Assign(path) => {
                let members;
                (members, preferred) = self.fields(std::slice::from_ref(path), false)?;
                if matches!(node.kind, NodeKind::Field(_)) {
                    Form::Field(members[0])
                } else {
                    Form::Assign(members[0])
                }
            }
            NodeKind::Annotate(ty) => Form::Annotate(self.annotation(ty)?),
            NodeKind::Alias(name) => Form::Alias(self.bound_name(name)),
            NodeKind::LetModule(item) => return self.local_module(item, &node.parts[0], node.span),
            NodeKind::Define { .. } => return self.definition(node, &mut Binders::new(), false),
            NodeKind::Open(path) => {
                let module = self.module(path)?;
                self.scope.open(module);
                let body = self.term(&node.parts[0], role);
                self.scope.restore(mark);
                return body;
            }
            NodeKind::LetException(written) => {
                let id = self.exception(written.name, written, None)?;
                self.finish_bodies()?;
                self.scope.bind_exception(written.name, id);
                Form::LetException(id)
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
        let mut parts = self.parts(&form, node, role)?;
        if let (Form::Tag(_), []) = (&form, &parts[..]) {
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

    fn parts(
        &mut self,
        form: &Form,
        node: &Node<'a>,
        role: &mut Role<'_, 'a>,
    ) -> Result<Vec<TermId>> {
        let mut parts = Vec::with_capacity(node.parts.len());
        let mut binders = Binders::new();
        for (n, part) in node.parts.iter().enumerate() {
            let is_last = n + 1 == node.parts.len();
            parts.push(match (&mut *role, form) {
                (Role::Pattern(binders, may_catch), _) => self.pattern(
                    part,
                    binders,
                    *may_catch && matches!(form, Form::Or | Form::Annotate(_)),
                )?,
                (_, Form::Function | Form::Match | Form::Try) if part.is(&Form::Case) => {
                    self.case(part, *form == Form::Match)?
                }
                (_, Form::Fun) if !is_last => {
                    let parameter = self.pattern(part, &mut binders, false)?;
                    self.bind_all(binders.drain(..));
                    parameter
                }
                (_, Form::For { .. } | Form::LabelledFun(_)) if n == 0 => {
                    self.pattern(part, &mut binders, false)?
                }
                _ => {
                    self.bind_all(binders.drain(..if is_last { binders.len() } else { 0 }));
                    self.expression(part)?
                }
            });
        }
        Ok(parts)
    }

    fn case(&mut self, node: &Node<'a>, may_catch: bool) -> Result<TermId> {
        let (mark, mut binders) = (self.scope.mark(), Binders::new());
        let mut parts = vec![self.pattern(&node.parts[0], &mut binders, may_catch)?];
        if node.parts.len() == 3 && mixes_exceptions(&node.parts[0]) {
            return Err(Diagnostic::ill_typed(
                node.parts[0].span,
                "a pattern with a guard cannot match both values and exceptions",
            ));
        }
        self.bind_all(binders.into_iter());
        if let NodeKind::Unpack(name) = node.parts[0].kind {
            self.bind_type(name);
        }
        for part in &node.parts[1..] {
            parts.push(self.expression(part)?);
        }
        self.scope.restore(mark);
        Ok(self.emit(Form::Case, parts, node.span))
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
        let outer_aliases = top.then(|| std::mem::take(&mut self.aliased));
        self.binder_prefix = if top { self.structure.prefix } else { "" };
        let patterns = bindings
            .iter()
            .map(|[pattern, _]| self.pattern(pattern, binders, false))
            .collect::<Result<Vec<TermId>>>()?;
        self.binder_prefix = "";
        if recursive {
            self.bind_all(binders.iter().copied());
        }
        let mut parts = Vec::with_capacity(node.parts.len());
        for (pattern, [_, value]) in patterns.into_iter().zip(bindings) {
            parts.extend([pattern, self.expression(value)?]);
        }
        if recursive {
            self.check_recursion(&parts)?;
        } else {
            self.bind_all(binders.iter().copied());
        }
        let mut names =
            outer_names.map(|outer| std::mem::replace(&mut self.named, outer)).unwrap_or_default();
        if let Some(outer) = outer_aliases {
            self.aliased = outer;
        }
        let mut seen = rustc_hash::FxHashSet::default();
        names.retain(|&name| seen.insert(name));
        Ok(self.emit(Form::Define { recursive, names: names.into() }, parts, node.span))
    }

    fn bind_type(&mut self, name: &'a str) -> Name {
        self.scope.bind(Space::Type, name, Meaning::Abstract);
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

    fn bound_name(&mut self, text: &str) -> Name {
        if self.binder_prefix.is_empty() {
            self.name(text)
        } else {
            self.name(&[self.binder_prefix, text].concat())
        }
    }

    fn binder(&mut self, text: &'a str, span: Span, binders: &mut Binders<'a>) -> Name {
        let name = self.bound_name(text);
        binders.push((text, name, span));
        name
    }

    fn bind_all(&mut self, binders: impl Iterator<Item = (&'a str, Name, Span)>) {
        binders.for_each(|(text, name, _)| {
            self.scope.bind(Space::Value, text, Meaning::Variable(name))
        });
    }

    pub(super) fn named_value(&mut self, meaning: Meaning) -> Result<Form> {
        match meaning {
            Meaning::Variable(name) => Ok(Form::Variable(name)),
            Meaning::External(id) => Ok(Form::Assumed(id)),
            Meaning::Foreign(entity) => self.foreign_value(entity).map(Form::Assumed),
            _ => unreachable!("only these are bound as values"),
        }
    }

    fn value(&mut self, path: &Path<'a>) -> Result<Form> {
        Ok(match self.lookup(Space::Value, path)? {
            Some(meaning) => self.named_value(meaning).map_err(|error| error.used_at(path))?,
            _ if self.system().is_pure() => match path.name {
                "fix" => Form::Fix,
                "lchoose" => Form::ListChoose,
                "add" if self.system().has_subtyping() => Form::Add,
                "equals" if self.system().has_subtyping() => Form::Equals,
                "ref" | "!" | ":=" => {
                    return Err(unbound(Space::Value, path).note("pure systems have no references"));
                }
                _ => return Err(unbound(Space::Value, path)),
            },
            _ => return Err(unbound(Space::Value, path)),
        })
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
            Form::Exception if !matches!(role, Role::Pattern(_, true)) => {
                return Err(Diagnostic::ill_typed(
                    span,
                    "an `exception` pattern stands only at the top of a case of `match`",
                ));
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
            Ok(self.lookup(Space::Constructor, &Path { modules: &[], name, span })?.is_none())
        };
        Ok(is_builtin("[]")? && is_builtin("::")?)
    }

    /// `[a; b]` as `a :: b :: []`: where the program has its own meaning for those constructors, and
    /// for `hope` to split on.
    fn cons_cells(&mut self, node: &Node<'a>, role: &mut Role<'_, 'a>) -> Result<TermId> {
        let (elements, span) = (self.parts(&Form::List, node, role)?, node.span);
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

fn mixes_exceptions(pattern: &Node) -> bool {
    let (mut pending, mut kinds) = (vec![pattern], [false; 2]);
    while let Some(node) = pending.pop() {
        match node.is(&Form::Or) {
            true => pending.extend(node.parts),
            false => kinds[usize::from(node.is(&Form::Exception))] = true,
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
