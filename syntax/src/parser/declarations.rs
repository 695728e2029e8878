//! Declarations of types, exceptions and values, which programs and interfaces share.

use super::Parser;
use crate::ast::{
    Component, Extension, ItemKind, Parameter, Path, Type, TypeDeclaration, TypeKind,
    ValueDeclaration,
};
use crate::lexer::Kind;
use crate::release::Feature;
use crate::{Diagnostic, Result};
use rustc_hash::FxHashSet;
use typecert_kernel::Kind as Shape;

/// The `('a, 'b) M.t` that starts a type's declaration.
pub(super) struct TypeHead<'a> {
    /// The modules before the name. Only a constraint or an extension has any.
    pub(super) modules: &'a [&'a str],
    /// The parameters and the name, as an abstract type.
    pub(super) declaration: TypeDeclaration<'a>,
}

impl<'a> Parser<'a> {
    /// `type t = int and u = A | B`
    pub(super) fn type_item(&mut self) -> Result<ItemKind<'a>> {
        self.advance();
        let first_attributes = self.keyword_attributes()?;
        let is_nonrec = self.eat("nonrec");
        let first_token = self.next;
        let head = self.type_head()?;
        if self.at("+=") && !is_nonrec {
            return self.extension(&head);
        }
        self.next = first_token;
        let mut declarations = self.separated("and", Self::type_declaration)?;
        declarations[0].attributes =
            self.keep(&[first_attributes, declarations[0].attributes].concat());
        declarations[0].keyword_attribute_count += first_attributes.len();
        let substitutes = declarations.iter().any(|declaration| declaration.is_substituted);
        let recursive = !is_nonrec && !substitutes;
        Ok(ItemKind::Types { declarations: self.keep(&declarations), recursive })
    }

    /// One declaration, after its `type` or `and`.
    fn type_declaration(&mut self) -> Result<TypeDeclaration<'a>> {
        let keyword_attributes = self.keyword_attributes()?;
        let TypeHead { modules, mut declaration } = self.type_head()?;
        if !modules.is_empty() {
            return Err(self.expected("`+=`"));
        }
        self.type_definition(&mut declaration)?;
        declaration.is_flat = self.stated_flatness();
        let attributes = self.representation_attributes()?;
        declaration.attributes = self.keep(&[keyword_attributes, attributes].concat());
        declaration.keyword_attribute_count = keyword_attributes.len();
        Ok(declaration)
    }

    /// After the head of `type t += A | B of u`.
    fn extension(&mut self, head: &TypeHead<'a>) -> Result<ItemKind<'a>> {
        self.require_extensible_types()?;
        self.advance();
        let private = self.eat("private");
        self.eat("|");
        let constructors = self.separated("|", Self::extension_constructor)?;
        let TypeDeclaration { name, parameters, span, .. } = head.declaration;
        let path = Path { modules: head.modules, name, span };
        let extension =
            Extension { path, parameters, private, constructors: self.keep(&constructors) };
        Ok(ItemKind::Extension(self.arena.alloc(extension)))
    }

    fn require_extensible_types(&self) -> Result<()> {
        if self.system.is_pure() {
            self.decline("extensible variant types, in a pure system")
        } else {
            Ok(())
        }
    }

    pub(super) fn type_head(&mut self) -> Result<TypeHead<'a>> {
        let parameters = if self.eat("(") {
            let parameters = self.separated(",", Self::type_parameter)?;
            self.expect(")")?;
            parameters
        } else if matches!(self.peek().kind, Kind::Lower | Kind::Upper) {
            Vec::new()
        } else {
            vec![self.type_parameter()?]
        };
        let path = self.path(Kind::Lower, "a type's name")?;
        let declaration = TypeDeclaration::new(path.name, self.keep(&parameters), path.span);
        Ok(TypeHead { modules: path.modules, declaration })
    }

    /// `'a`, `+!'a` or `_`
    pub(super) fn type_parameter(&mut self) -> Result<Parameter<'a>> {
        let start = self.peek().span;
        let mut marks = String::new();
        while matches!(self.peek().text, "+" | "-" | "!" | "+!" | "-!" | "!+" | "!-")
            || self.at_bivariance()?
        {
            marks.push_str(self.advance().text);
        }
        let name = match self.peek().text {
            "_" => self.advance().text,
            "'" => self.type_variable()?,
            _ => return Err(self.expected("a type's name or parameter")),
        };
        Ok(Parameter { name, marks: self.arena.alloc_str(&marks), span: self.since(start) })
    }

    /// Whether the mark of a parameter that is ignored is next.
    fn at_bivariance(&self) -> Result<bool> {
        if !matches!(self.peek().text.trim_matches('!'), "+-" | "-+") {
            return Ok(false);
        }
        self.release.require(Feature::Bivariance, self.peek().span)?;
        Ok(true)
    }

    /// Reads whatever follows a type's name into its declaration.
    fn type_definition(&mut self, declaration: &mut TypeDeclaration<'a>) -> Result<()> {
        declaration.is_substituted = self.at(":=");
        if self.eat_equals() {
            self.manifest_and_representation(declaration)?;
        }
        self.parameter_constraints(declaration)
    }

    /// Any number of `constraint t = u`.
    pub(super) fn parameter_constraints(
        &mut self,
        declaration: &mut TypeDeclaration<'a>,
    ) -> Result<()> {
        let mut constraints = Vec::new();
        while self.at("constraint") {
            if self.system.is_pure() {
                return self.decline("constraints on type parameters, in a pure system");
            }
            self.advance();
            let left = self.ty()?;
            self.expect("=")?;
            constraints.push([left, self.ty()?]);
        }
        declaration.constraints = self.keep(&constraints);
        Ok(())
    }

    /// Reads the `=` or `:=` of a definition if one is next, and tells whether it did.
    fn eat_equals(&mut self) -> bool {
        let is_next = matches!(self.peek().text, "=" | ":=");
        if is_next {
            self.advance();
        }
        is_next
    }

    /// After the first `=`: a manifest `u`, a representation `A | B`, or both, as in `u = A | B`.
    /// Only the last of them may be `private`.
    fn manifest_and_representation(&mut self, declaration: &mut TypeDeclaration<'a>) -> Result<()> {
        declaration.private = self.eat("private");
        if self.at_representation() {
            return self.representation(declaration);
        }
        let manifest = self.ty()?;
        declaration.manifest = Some(self.arena.alloc(manifest));
        if !declaration.private && self.at("=") {
            self.advance();
            declaration.private = self.eat("private");
            self.representation(declaration)?;
        }
        Ok(())
    }

    /// Whether constructors, fields or `..` are next, and not a type.
    fn at_representation(&self) -> bool {
        match (self.peek().text, self.ahead(1).text) {
            // With subtyping, records and variants are types that need no declaration.
            ("{", _) | ("[", "]") if self.system.has_subtyping() => false,
            ("|" | "{" | ".." | "true" | "false", _) | ("[", "]") | ("(", ")" | "::") => true,
            // A capital starts a constructor, unless it starts a path: `M.t` or `F(M).t`.
            (_, second) => self.peek().kind == Kind::Upper && second != "." && second != "(",
        }
    }

    /// `A | B`, `{ x : t }` or `..`
    fn representation(&mut self, declaration: &mut TypeDeclaration<'a>) -> Result<()> {
        if self.eat("..") {
            self.require_extensible_types()?;
            declaration.kind = Shape::Extensible;
        } else if self.eat("{") {
            declaration.kind = Shape::Record;
            declaration.components = self.field_declarations()?;
        } else {
            declaration.kind = Shape::Variant;
            declaration.components = self.constructor_declarations()?;
        }
        Ok(())
    }

    /// After `{`: one field or more, and the closing brace.
    fn field_declarations(&mut self) -> Result<&'a [Component<'a>]> {
        if self.at("}") {
            return Err(self.expected("a field"));
        }
        let fields = self.until(";", "}", Self::field_declaration)?;
        Ok(self.keep(&fields))
    }

    /// `mutable x : t`
    pub(super) fn field_declaration(&mut self) -> Result<Component<'a>> {
        let mutable = self.eat("mutable");
        let span = self.peek().span;
        let name = self.take(Kind::Lower, "a field")?;
        self.expect(":")?;
        let mut ty = self.scheme()?;
        let mut attributes = std::mem::take(&mut self.type_attributes);
        if self.at_pair(";", "[@") {
            attributes.extend(self.attributes_after_semicolon()?);
        }
        if attributes.contains(&"atomic") && self.release.has(Feature::AtomicFields) {
            if !mutable {
                let message = format!("the field `{name}` is atomic, and so must be mutable");
                return Err(Diagnostic::ill_typed(span, message));
            }
            ty = self.type_node(TypeKind::Attribute("atomic"), &[ty], ty.span);
        }
        Ok(Component { name, mutable, types: self.keep(&[ty]), result: None, renames: None, span })
    }

    /// A field's attributes may follow its semicolon, but the list of fields must still find the
    /// semicolon next. So it is written over the last token of the attributes, and left unread.
    fn attributes_after_semicolon(&mut self) -> Result<Vec<&'a str>> {
        let semicolon = self.advance();
        let names = self.attributes("[@")?;
        self.next -= 1;
        self.tokens[self.next] = semicolon;
        Ok(names)
    }

    /// `A | B of t`. A lone `|` declares that there are no constructors.
    fn constructor_declarations(&mut self) -> Result<&'a [Component<'a>]> {
        let has_bar = self.eat("|");
        if has_bar && !self.at_representation() {
            return Ok(&[]);
        }
        let constructors = self.separated("|", Self::constructor_declaration)?;
        Ok(self.keep(&constructors))
    }

    /// `A`, `A of t * u`, or a GADT's `A : t -> u`.
    fn constructor_declaration(&mut self) -> Result<Component<'a>> {
        let span = self.peek().span;
        let Some(name) = self.constructor_name() else {
            return Err(self.expected("a constructor"));
        };
        let mut constructor =
            Component { name, mutable: false, types: &[], result: None, renames: None, span };
        if self.eat("of") {
            constructor.types = self.constructor_arguments()?;
        } else if self.at(":") {
            self.generalised_constructor(&mut constructor)?;
        }
        self.attributes("[@")?;
        Ok(constructor)
    }

    fn constructor_arguments(&mut self) -> Result<&'a [Type<'a>]> {
        let types = self.separated("*", Self::applied_type)?;
        Ok(self.keep(&types))
    }

    /// The `: t * u -> r` or the `: r` of a GADT's constructor.
    fn generalised_constructor(&mut self, constructor: &mut Component<'a>) -> Result<()> {
        if self.system.is_pure() {
            return self.decline("GADTs, in a pure system");
        }
        let start = self.advance().span;
        let binders = self.constructor_binders()?;
        let mut types = self.constructor_arguments()?;
        if self.eat("->") {
            constructor.types = types;
            types = self.constructor_arguments()?;
        }
        let [result] = types else { return Err(self.expected("`->`")) };
        constructor.result = Some(result);
        if !binders.is_empty() {
            self.release.require(Feature::ExplicitBinders, self.since(start))?;
            for ty in constructor.types.iter().chain([result]) {
                require_bound(ty, &binders)?;
            }
        }
        Ok(())
    }

    /// The `'a 'b.` that may start the type of a constructor.
    fn constructor_binders(&mut self) -> Result<Vec<&'a str>> {
        let mut binders = Vec::new();
        if self.at("'") && matches!(self.ahead(2).text, "." | "'") {
            while !self.eat(".") {
                self.require_room_to_bind(binders.len())?;
                binders.push(self.type_variable()?);
            }
        }
        Ok(binders)
    }

    /// `exception E of t` or `exception E = F`
    pub(super) fn exception_declaration(&mut self) -> Result<&'a Component<'a>> {
        self.keyword()?;
        let exception = self.extension_constructor()?;
        self.attributes("[@@")?;
        Ok(self.arena.alloc(exception))
    }

    /// `A of t`, or `A = M.B`
    fn extension_constructor(&mut self) -> Result<Component<'a>> {
        let mut constructor = self.constructor_declaration()?;
        if constructor.types.is_empty() && constructor.result.is_none() && self.eat("=") {
            let start = self.peek().span;
            let modules = self.modules();
            let Some(name) = self.constructor_name() else {
                return Err(self.expected("a constructor"));
            };
            constructor.renames =
                Some(self.arena.alloc(Path { modules, name, span: self.since(start) }));
            self.attributes("[@")?;
        }
        Ok(constructor)
    }

    /// `val x : t` or `external x : t = "symbol"`
    pub(super) fn value_declaration(&mut self) -> Result<ItemKind<'a>> {
        let is_external = self.at("external");
        self.advance();
        let keyword_attributes = self.keyword_attributes()?;
        let name = self.value_name()?;
        self.expect(":")?;
        let ty = self.scheme()?;
        if matches!(ty.kind, TypeKind::Forall(_)) && self.release.has(Feature::ExplicitBinders) {
            require_bound(&ty, &[])?;
        }
        let symbols = if is_external { self.external_symbols()? } else { &[] };
        let attributes = self.representation_attributes()?;
        let attributes = self.keep(&[keyword_attributes, attributes].concat());
        let declaration = ValueDeclaration { name, ty, symbols, attributes };
        Ok(ItemKind::Value(self.arena.alloc(declaration)))
    }

    /// `= "bytecode" "native"`, with one string or more.
    fn external_symbols(&mut self) -> Result<&'a [&'a [u8]]> {
        self.expect("=")?;
        let mut symbols = vec![self.string()?];
        while self.peek().kind == Kind::String {
            symbols.push(self.string()?);
        }
        Ok(self.keep(&symbols))
    }
}

/// Where a declaration lists its variables, it may have no others but those that it binds or names.
fn require_bound(ty: &Type, binders: &[&str]) -> Result<()> {
    let mut bound: FxHashSet<&str> = binders.iter().copied().collect();
    for part in ty.parts() {
        match part.kind {
            TypeKind::Forall(name) | TypeKind::Alias(name) => _ = bound.insert(name),
            TypeKind::Variable(name) if !bound.contains(name) => {
                let message =
                    format!("`{name}` is not among the variables that this declaration lists");
                return Err(Diagnostic::ill_typed(part.span, message));
            }
            _ => {}
        }
    }
    Ok(())
}
