//! Class types, the classes of a signature, `#c` and `new`. `crate::classes` says what they become.

use super::Parser;
use crate::ast::{
    ItemKind, Label, Node, Parameter, Path, Type, TypeDeclaration, TypeKind, ValueDeclaration,
};
use crate::classes::{Companion, Fact, IMPLICIT};
use crate::lexer::Kind;
use crate::{Diagnostic, Result, Span};
use rustc_hash::FxHashSet;
use typecert_kernel::{Form, Head, RowKind};

/// What a class type says, with what it inherits as one entry of each list.
struct Body<'a> {
    /// The variable that stands for the type of self.
    own_type: &'a str,
    parameters: &'a [Parameter<'a>],
    methods: Vec<Type<'a>>,
    facts: Vec<Type<'a>>,
    constraints: Vec<[Type<'a>; 2]>,
    /// The types whose variables the whole class shares: all but those of its public methods.
    sharing: Vec<Type<'a>>,
}

impl<'a> Body<'a> {
    /// The variables that a type names, other than the parameters and self.
    fn other_variables(&self, ty: &Type<'a>) -> Vec<&'a str> {
        let name = |part: &Type<'a>| match part.kind {
            TypeKind::Variable(name) | TypeKind::Alias(name) => Some(name),
            _ => None,
        };
        let is_other = |&name: &&str| {
            name != self.own_type && self.parameters.iter().all(|own| own.name != name)
        };
        ty.parts().filter_map(name).filter(is_other).collect()
    }

    /// Whether a method's type has no quantifier, and may have variables of its own.
    fn leaves_implicit(&self, ty: &Type<'a>) -> bool {
        let is_unnamed = |part: &Type| match part.kind {
            TypeKind::Row { kind, .. } => kind.has_variable(),
            kind => matches!(kind, TypeKind::Hole),
        };
        !matches!(ty.kind, TypeKind::Forall(_))
            && (ty.parts().any(is_unnamed) || !self.other_variables(ty).is_empty())
    }
}

impl<'a> Parser<'a> {
    /// `class type c = … and d = …`, or in a signature `class c : … and d : …`.
    pub(super) fn class_items(&mut self) -> Result<Vec<ItemKind<'a>>> {
        if self.system.is_pure() {
            return self.decline("objects and classes, in a pure system");
        }
        self.advance();
        let is_type = self.eat("type");
        let mut values = Vec::new();
        let classes = self.separated("and", |parser| parser.class(is_type, &mut values))?;
        require_earlier_ancestors(&classes)?;
        let declarations = self.keep(classes.as_flattened());
        Ok([vec![ItemKind::Types { declarations, recursive: true }], values].concat())
    }

    /// One class type, or one class, whose values are added to a list.
    fn class(
        &mut self,
        is_type: bool,
        values: &mut Vec<ItemKind<'a>>,
    ) -> Result<[TypeDeclaration<'a>; 3]> {
        self.keyword_attributes()?;
        let is_virtual = self.eat("virtual");
        let mut parameters = Vec::new();
        if self.eat("[") {
            parameters = self.separated(",", Self::type_parameter)?;
            self.expect("]")?;
        }
        let span = self.peek().span;
        let name = self.take(Kind::Lower, "a class's name")?;
        self.expect(if is_type { "=" } else { ":" })?;
        let arrows = if is_type { Vec::new() } else { self.class_parameters() };
        let parameters = self.keep(&parameters);
        let mut body = self.class_body(parameters)?;
        self.attributes("[@@")?;
        let is_self = |ty: &Type| matches!(ty.kind, TypeKind::Variable(own) | TypeKind::Alias(own) if own == body.own_type);
        if parameters.iter().any(|parameter| parameter.name == body.own_type)
            || body.constraints.as_flattened().iter().flat_map(Type::parts).any(is_self)
        {
            return Err(Diagnostic::unsupported(span, "a constraint on the type of self"));
        }
        self.share_variables(&mut body, &arrows);
        let head = TypeDeclaration {
            constraints: self.keep(&body.constraints),
            ..TypeDeclaration::new(name, parameters, span)
        };
        if !is_type {
            values.push(self.class_value(Companion::Class, &head, &arrows, body.own_type));
        }
        if !is_type && !is_virtual {
            values.push(self.class_value(Companion::New, &head, &arrows, body.own_type));
        }
        let [objects, methods, facts] = self.class_types(head, &body);
        Ok([objects, methods, TypeDeclaration { is_concrete_class: !is_virtual, ..facts }])
    }

    /// Each declaration and each value has only a part of a class, and what another part says of a
    /// variable holds there too. So such a part becomes a constraint, `'fresh = t`, which all repeat.
    fn share_variables(&self, body: &mut Body<'a>, arrows: &[(Label<'a>, Type<'a>)]) {
        let mut parts = std::mem::take(&mut body.sharing);
        parts.extend(arrows.iter().map(|&(_, parameter)| parameter));
        let has_alias = |ty: &Type| ty.parts().any(|part| matches!(part.kind, TypeKind::Alias(_)));
        parts.retain(|ty| has_alias(ty) || !body.other_variables(ty).is_empty());
        let mut shared: FxHashSet<&str> =
            parts.iter().flat_map(|ty| body.other_variables(ty)).collect();
        for name in body.constraints.as_flattened().iter().flat_map(|ty| body.other_variables(ty)) {
            shared.remove(name);
        }
        for method in &body.methods {
            if let TypeKind::Field { .. } = method.kind
                && let Type { kind: TypeKind::Forall(IMPLICIT), args: &[ty], .. } = method.args[0]
                && body.other_variables(&ty).iter().any(|name| shared.contains(name))
            {
                parts.push(ty);
            }
        }
        for (position, part) in parts.into_iter().enumerate() {
            let fresh = self.arena.alloc_str(&format!("'part-{position}"));
            body.constraints
                .push([self.type_node(TypeKind::Variable(fresh), &[], part.span), part]);
        }
    }

    fn class_types(&self, head: TypeDeclaration<'a>, body: &Body<'a>) -> [TypeDeclaration<'a>; 3] {
        let span = head.span;
        let own = Parameter { name: body.own_type, marks: "", span };
        let unmarked =
            head.parameters.iter().map(|&parameter| Parameter { marks: "", ..parameter });
        let parameters = self.keep(&Vec::from_iter(unmarked.chain([own])));
        let closed = TypeKind::Row { kind: RowKind::Object, present: &[] };
        let companion = |companion: Companion, fields: &[Type<'a>]| TypeDeclaration {
            name: self.arena.alloc_str(&companion.name(head.name)),
            parameters,
            manifest: Some(self.arena.alloc(self.type_node(closed, fields, span))),
            ..head
        };
        let methods = self.type_node(closed, &body.methods, span);
        let objects = self.type_node(TypeKind::Alias(body.own_type), &[methods], span);
        [
            TypeDeclaration { manifest: Some(self.arena.alloc(objects)), ..head },
            companion(Companion::Methods, &body.methods),
            companion(Companion::Facts, &body.facts),
        ]
    }

    /// `new-c : unit -> t -> ('a c as 'self)`, or `class-c : unit -> t -> 'a c * 'self * 'a`.
    fn class_value(
        &self,
        companion: Companion,
        head: &TypeDeclaration<'a>,
        arrows: &[(Label<'a>, Type<'a>)],
        own_type: &'a str,
    ) -> ItemKind<'a> {
        let node = |kind, args: &[Type<'a>]| self.type_node(kind, args, head.span);
        let variable = |name| node(TypeKind::Variable(name), &[]);
        let parameters: Vec<Type> = head.parameters.iter().map(|own| variable(own.name)).collect();
        let objects = node(TypeKind::Named(self.plain_path(head.name, head.span)), &parameters);
        let mut ty = match companion {
            Companion::New => node(TypeKind::Alias(own_type), &[objects]),
            _ => {
                node(TypeKind::Product, &[&[objects, variable(own_type)], &parameters[..]].concat())
            }
        };
        let unit = (Label::Plain, node(TypeKind::Product, &[]));
        for &(label, parameter) in arrows.iter().rev().chain([&unit]) {
            ty = node(TypeKind::Arrow(label), &[parameter, ty]);
        }
        if !head.constraints.is_empty() {
            ty = node(
                TypeKind::Core(Head::Where),
                &[&[ty], head.constraints.as_flattened()].concat(),
            );
        }
        let name = self.arena.alloc_str(&companion.name(head.name));
        let value = ValueDeclaration { name, ty, symbols: &[], attributes: &[] };
        ItemKind::Value(self.arena.alloc(value))
    }

    /// The `t -> x:u ->` before a class's body. Only the arrow tells such a type from a body.
    fn class_parameters(&mut self) -> Vec<(Label<'a>, Type<'a>)> {
        let mut arrows = Vec::new();
        loop {
            let first_token = self.next;
            let label = self.arrow_label();
            match self.product_type(Label::Plain, self.peek().span) {
                Ok(parameter) if self.eat("->") => arrows.push((label, parameter)),
                _ => {
                    self.next = first_token;
                    return arrows;
                }
            }
        }
    }

    /// `object ('self) … end`, or the name of a class type.
    fn class_body(&mut self, parameters: &'a [Parameter<'a>]) -> Result<Body<'a>> {
        let mut own_type = self.variable_for_self();
        if self.at("object") && self.ahead(1).text == "(" {
            match (self.ahead(2).text, self.ahead(3).text, self.ahead(4).text) {
                ("'", name, ")") => own_type = self.arena.alloc_str(&format!("'{name}")),
                ("_", ")", _) => {}
                _ => return self.decline("a constraint on the type of self"),
            }
        }
        let mut body = Body {
            own_type,
            parameters,
            methods: Vec::new(),
            facts: Vec::new(),
            constraints: Vec::new(),
            sharing: Vec::new(),
        };
        if self.eat("object") {
            self.attributes("[@")?;
            if self.at("(") {
                self.skip_brackets()?;
            }
            self.class_fields(&mut body)?;
        } else {
            self.ancestor(&mut body)?;
        }
        self.attributes("[@")?;
        Ok(body)
    }

    /// A type variable that nothing else has.
    fn variable_for_self(&self) -> &'a str {
        self.arena.alloc_str(&format!("'self-{}", self.next))
    }

    /// The fields of a class type, and its `end`.
    fn class_fields(&mut self, body: &mut Body<'a>) -> Result<()> {
        while !self.eat("end") {
            match self.peek().text {
                "inherit" => {
                    self.keyword()?;
                    self.ancestor(body)?;
                    self.attributes("[@")?;
                }
                "method" | "val" => self.class_member(body)?,
                "constraint" => {
                    self.keyword()?;
                    let left = self.ty()?;
                    self.expect("=")?;
                    body.constraints.push([left, self.ty()?]);
                }
                "[@@@" => self.skip_brackets()?,
                "[%%" | "{%" => return self.decline("extension nodes"),
                _ => return Err(self.expected("`method`, `val`, `inherit`, `constraint` or `end`")),
            }
            self.attributes("[@@")?;
        }
        Ok(())
    }

    /// A class type whose members all become those of a body.
    fn ancestor(&mut self, body: &mut Body<'a>) -> Result<()> {
        let start = self.peek().span;
        match self.peek().text {
            "let" => return self.decline("`let open` in a class type"),
            "[%" | "{%" => return self.decline("extension nodes"),
            "object" if self.ahead(1).text == "(" => {
                return self.decline("a type of self after `inherit`");
            }
            "object" => {
                self.keyword()?;
                return self.nested(|parser| parser.class_fields(body));
            }
            _ => {}
        }
        let mut args = Vec::new();
        if self.eat("[") {
            args = self.separated(",", Self::ty)?;
            self.expect("]")?;
        }
        let path = self.type_path()?;
        args.push(self.type_node(TypeKind::Variable(body.own_type), &[], start));
        let named = |companion| TypeKind::Named(self.companion_path(companion, path));
        body.methods.push(self.type_node(named(Companion::Methods), &args, start));
        body.sharing.push(self.type_node(named(Companion::Methods), &args, start));
        body.facts.push(self.type_node(named(Companion::Facts), &args, start));
        Ok(())
    }

    /// `method private virtual m : t` or `val mutable virtual x : t`
    fn class_member(&mut self, body: &mut Body<'a>) -> Result<()> {
        let is_method = self.at("method");
        let mark = if is_method { "private" } else { "mutable" };
        self.keyword()?;
        let is_marked_first = self.eat(mark);
        let is_virtual = self.eat("virtual");
        let is_marked = is_marked_first || self.eat(mark);
        let span = self.peek().span;
        let name = self.take(Kind::Lower, "a name")?;
        self.expect(":")?;
        let mut ty = if is_method { self.scheme()? } else { self.ty()? };
        if is_method && !is_marked && body.leaves_implicit(&ty) {
            ty = self.type_node(TypeKind::Forall(IMPLICIT), &[ty], ty.span);
        }
        if !is_method || is_marked {
            body.sharing.push(ty);
        }
        let field =
            |name, ty| self.type_node(TypeKind::Field { name, mutable: false }, &[ty], span);
        let unit = self.type_node(TypeKind::Product, &[], span);
        let facts = if is_method {
            [(Fact::Method, true), (Fact::Public, !is_marked), (Fact::Defined, !is_virtual)]
        } else {
            [(Fact::Variable, true), (Fact::Mutable, is_marked), (Fact::Initialised, !is_virtual)]
        };
        for ((fact, holds), contents) in facts.into_iter().zip([ty, unit, unit]) {
            if holds {
                body.facts.push(field(self.arena.alloc_str(&fact.field(name)), contents));
            }
        }
        if is_method && !is_marked {
            body.methods.push(field(name, ty));
        }
        Ok(())
    }

    fn companion_path(&self, companion: Companion, class: &Path<'a>) -> &'a Path<'a> {
        self.arena.alloc(Path { name: self.arena.alloc_str(&companion.name(class.name)), ..*class })
    }

    /// `args #c`, which is `< (args, 'self) methods-of-c; .. > as 'self`.
    pub(super) fn open_class(&self, class: &Path<'a>, args: &[Type<'a>], start: Span) -> Type<'a> {
        let own_type = self.variable_for_self();
        let args = [args, &[self.type_node(TypeKind::Variable(own_type), &[], start)]].concat();
        let named = TypeKind::Named(self.companion_path(Companion::Methods, class));
        let methods = self.type_node(named, &args, start);
        let open = TypeKind::Row { kind: RowKind::OpenObject, present: &[] };
        self.type_node(TypeKind::Alias(own_type), &[self.type_node(open, &[methods], start)], start)
    }

    /// `new M.c`
    pub(super) fn new_object(&mut self) -> Result<Node<'a>> {
        if self.system.is_pure() {
            return self.decline("objects and classes, in a pure system");
        }
        let start = self.keyword()?;
        let class = self.path(Kind::Lower, "a class")?;
        let function = self.value(*self.companion_path(Companion::New, &class));
        Ok(self.core(&Form::Apply, &[function, self.constructor(&[], "()", start)], start))
    }
}

/// A class type may inherit from another of its group only if that comes before it.
fn require_earlier_ancestors(classes: &[[TypeDeclaration; 3]]) -> Result<()> {
    for (position, [_, methods, _]) in classes.iter().enumerate() {
        for inherited in methods.manifest.iter().flat_map(|row| row.args) {
            if let TypeKind::Named(&Path { modules: [], name, span }) = inherited.kind
                && let Some([later, ..]) =
                    classes[position..].iter().find(|own| own[1].name == name)
            {
                let message = format!("the class type `{}` is not yet defined here", later.name);
                return Err(Diagnostic::ill_typed(span, message));
            }
        }
    }
    Ok(())
}
