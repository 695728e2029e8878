//! Syntax trees, with names unresolved: what the parser makes and what lowering reads.
//!
//! The trees live in an arena, so a deep one costs no stack to drop. Types and terms are uniform:
//! each has a kind, which holds its names, and a slice of the trees directly inside it.

use crate::Span;
use std::fmt;
use typecert_kernel::{Form, Head, RowKind};

/// A name, after any number of modules' names: `x`, `List.map` or `Set.Make(String).t`.
#[derive(Clone, Copy, Debug)]
pub struct Path<'a> {
    /// The modules, outermost first. A type's path may apply a functor, and then each bracket is a
    /// word of its own: `F(X)` is `F`, `(`, `X` and `)`.
    pub modules: &'a [&'a str],
    /// The last name. An operator has no parentheses around it.
    pub name: &'a str,
    /// Where it is written.
    pub span: Span,
}

impl fmt::Display for Path<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut follows_word = false;
        for &word in self.modules.iter().chain([&self.name]) {
            let is_bracket = matches!(word, "(" | ")");
            if follows_word && !is_bracket {
                f.write_str(".")?;
            }
            f.write_str(word)?;
            follows_word = word != "(";
        }
        Ok(())
    }
}

/// A type as it is written.
#[derive(Clone, Copy, Debug)]
pub struct Type<'a> {
    /// Its outermost construct.
    pub kind: TypeKind<'a>,
    /// The types directly inside it, from left to right.
    pub args: &'a [Type<'a>],
    /// Where it is written.
    pub span: Span,
}

impl<'a> Type<'a> {
    /// The type and everything inside it, from left to right.
    pub fn parts(&self) -> impl Iterator<Item = &Type<'a>> {
        let mut pending = vec![self];
        std::iter::from_fn(move || {
            let ty = pending.pop()?;
            pending.extend(ty.args.iter().rev());
            Some(ty)
        })
    }
}

/// The outermost construct of a [`Type`]. In each example, `t` and `u` are its arguments.
#[derive(Clone, Copy, Debug)]
pub enum TypeKind<'a> {
    /// `'a`. Here and in the binders below, the name includes its quote.
    Variable(&'a str),
    /// `_`
    Hole,
    /// `t -> u`, `x:t -> u` or `?x:t -> u`
    Arrow(Label<'a>),
    /// `t * u`, or `prod(t, u)` with any number of components.
    Product,
    /// `x:t`, or a `t` with no label, within a product in which some component has one.
    Component(Label<'a>),
    /// `M.(t)`
    Open(&'a Path<'a>),
    /// `sum(t, u)`, with any number of alternatives.
    Sum,
    /// `int`, `t list` or `(t, u) Hashtbl.t`
    Named(&'a Path<'a>),
    /// `'a. t` or `forall 'a. t`. In `type a. t` the name has no quote.
    Forall(&'a str),
    /// `exists 'a. t`
    Exists(&'a str),
    /// `mu 'a. t`
    Recursive(&'a str),
    /// `t as 'a`
    Alias(&'a str),
    /// A head that holds no name, and is already as the kernel wants it: `⊤`, or `{ x : t }`.
    Core(Head),
    /// `x : t` within a record type, or `` `X of t `` within a variant type.
    Field {
        /// The field's name, or the tag without its backquote.
        name: &'a str,
        /// It is written after `mutable`.
        mutable: bool,
    },
    /// ``[< t | `A > `A ]`` or `< t; m : u; .. >`. An argument that is no tag or field is inherited.
    Row {
        /// Its brackets, and whether it ends in `..`.
        kind: RowKind,
        /// The tags after the `>` of a `[< … > … ]`.
        present: &'a [&'a str],
    },
    /// `` `A of t & u `` within a row.
    Tag {
        /// Its name, without the backquote.
        name: &'a str,
        /// It has no `of`, or has `of &`.
        is_bare: bool,
    },
    /// `t [@unboxed]` or `t [@untagged]`, which an external's signature must repeat, or a field's
    /// `t [@atomic]`.
    Attribute(&'a str),
    /// `(module S with type a = t and type M.b = u)`
    Package(&'a PackageType<'a>),
    /// A type that cannot be represented, such as an extension node, with the words that say what it is.
    /// It is declined only if it is ever needed.
    Unsupported(&'static str),
}

/// The names in the type of a first-class module.
#[derive(Clone, Copy, Debug)]
pub struct PackageType<'a> {
    /// The module type.
    pub signature: Path<'a>,
    /// The types that it constrains, in alphabetical order.
    pub constrained: &'a [Path<'a>],
}

/// The label of an argument, a parameter or an arrow.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Label<'a> {
    /// There is no label.
    Plain,
    /// `~x`
    Labelled(&'a str),
    /// `?x`
    Optional(&'a str),
}

/// An expression, a pattern, a case or a definition.
#[derive(Clone, Copy, Debug)]
pub struct Node<'a> {
    /// Its outermost construct.
    pub kind: NodeKind<'a>,
    /// The nodes directly inside it, in the order in which the kernel's term has them.
    pub parts: &'a [Node<'a>],
    /// Where it is written.
    pub span: Span,
}

impl Node<'_> {
    /// Whether it, or any node within it, is of a kind that is wanted.
    pub fn contains(&self, wanted: impl Fn(&NodeKind) -> bool) -> bool {
        if self.parts.is_empty() {
            return wanted(&self.kind);
        }
        let mut pending = vec![self];
        while let Some(node) = pending.pop() {
            if wanted(&node.kind) {
                return true;
            }
            pending.extend(node.parts);
        }
        false
    }

    /// Whether a pattern has a `(module M)`.
    pub fn binds_module(&self) -> bool {
        self.contains(|kind| matches!(kind, NodeKind::Contents(_)))
    }

    /// Whether its kind is [`NodeKind::Core`] with this very form.
    pub fn is(&self, form: &Form) -> bool {
        matches!(self.kind, NodeKind::Core(found) if found == form)
    }
}

/// The outermost construct of a [`Node`]. In each example the parts are the expressions `e`, `e1`
/// and `e2` and the patterns `p`, `p1` and `p2`, from left to right.
#[derive(Clone, Copy, Debug)]
pub enum NodeKind<'a> {
    /// A form that holds no name, and is already as the kernel wants it: `e1 e2`, or `p1 | p2`.
    Core(&'a Form),
    /// `x` or `List.map`. In a pattern, it binds the name.
    Value(&'a Path<'a>),
    /// `42` or `-0xFFl`. Its value is found later, since its range depends on its sign.
    Int {
        /// The digits and any suffix, as written.
        token: &'a str,
        /// An odd number of minus signs stands before it.
        negative: bool,
    },
    /// `1.5` or `-2e10`
    Float {
        /// The number as written, without its sign.
        token: &'a str,
        /// An odd number of minus signs stands before it.
        negative: bool,
    },
    /// `"text"`, with its escapes replaced by the bytes that they stand for.
    String(&'a [u8]),
    /// `None` or `Some e`. Several arguments are one part, a tuple, even in `e1 :: e2`.
    Construct(&'a Path<'a>),
    /// `{ x = e1; y = e2 }` or `{ x = p1; y = p2 }`, with a path for each field.
    Record(&'a [Path<'a>]),
    /// `{ e with x = e1; y = e2 }`, with a path for each field.
    Update(&'a [Path<'a>]),
    /// `e.x`
    Field(&'a Path<'a>),
    /// `e1.x <- e2`
    Assign(&'a Path<'a>),
    /// `(e : t)` or `(p : t)`
    Annotate(&'a Type<'a>),
    /// `p as x`
    Alias(&'a str),
    /// `let p1 = e1 and p2 = e2`, without any `in`.
    Define {
        /// It is a `let rec`.
        recursive: bool,
    },
    /// `let open M in e`, `M.(e)` or `M.(p)`
    Open(&'a Path<'a>),
    /// `let module M = N in e`, or a `let open` of more than a name.
    LetModule(&'a Item<'a>),
    /// The expression `(module M)`.
    Package(&'a ModuleExpression<'a>),
    /// The pattern `(module M)`.
    Contents(&'a str),
    /// `let exception E of t in e`
    LetException(&'a Component<'a>),
    /// `fun (type a) -> e` or `fun #['a] -> e`. The name has its quote if it is written with one.
    TypeFun(&'a str),
    /// `e #[t]`
    TypeApply(&'a Type<'a>),
    /// `lettran 'a = t in e`, in which `'a` is only another name for `t`.
    LetType(&'a str, &'a Type<'a>),
    /// `pack (t, e) as u`, with the hidden type `t` and then the existential type `u`.
    Pack(&'a [Type<'a>; 2]),
    /// The pattern `('a, p)` that follows `unpack`.
    Unpack(&'a str),
    /// `` `X `` or `` `X e ``, without the backquote.
    Tag(&'a str),
    /// The pattern `#t`.
    Tags(&'a Path<'a>),
    /// `e#m`
    Send(&'a str),
    /// `(e :> t)`
    Coerce(&'a Type<'a>),
    /// `(~x:e1, e2)` or `(~x:p1, p2, ..)`. A part that has a label is a [`NodeKind::Labelled`].
    LabelledTuple {
        /// One for each part.
        labels: &'a [Label<'a>],
        /// It ends in `..`.
        is_partial: bool,
    },
    /// `[%atomic.loc e.x]`
    AtomicLocation(&'a Path<'a>),
    /// `[%extension_constructor C]`
    ExtensionConstructor(&'a Path<'a>),
    /// What follows this parameter of a function, which has so many more parameters.
    Rest(&'a Node<'a>, u32),
    /// The `(type a b) (p : t)` after a constructor.
    Naming(&'a [&'a str], &'a Type<'a>),
    /// The argument `~x:e` or `?x:e`. While a function is being parsed it is also a parameter with
    /// any default, which then becomes a [`NodeKind::LabelledFun`].
    Labelled(Label<'a>),
    /// `fun ~x:p -> e` or `fun ?x:(p = e1) -> e2`
    LabelledFun(Label<'a>),
    /// What `let*` or `and*` stands for. The parts are the operator and its two operands.
    Binder,
}

/// A constructor, an exception or a field, in its declaration.
#[derive(Clone, Copy, Debug)]
pub struct Component<'a> {
    /// The name that is declared. A constructor's may be `[]`, `()`, `::`, `true` or `false`.
    pub name: &'a str,
    /// It is a field that is declared `mutable`.
    pub mutable: bool,
    /// The arguments `t` and `u` of `C of t * u`, or the one type of a field.
    pub types: &'a [Type<'a>],
    /// The `r` of a GADT's `C : t -> r`.
    pub result: Option<&'a Type<'a>>,
    /// The exception `F` that `exception E = F` renames.
    pub renames: Option<&'a Path<'a>>,
    /// Where the name is written.
    pub span: Span,
}

impl Component<'_> {
    /// Whether it is a field that is declared `[@atomic]`.
    pub fn is_atomic(&self) -> bool {
        matches!(self.types, [Type { kind: TypeKind::Attribute("atomic"), .. }])
    }
}

/// A parameter of a declared type: the `+'a` of `type +'a t`.
#[derive(Clone, Copy, Debug)]
pub struct Parameter<'a> {
    /// The variable with its quote, or `_`.
    pub name: &'a str,
    /// The marks of variance and injectivity before it: some of `+`, `-` and `!`.
    pub marks: &'a str,
    /// Where it is written, marks included.
    pub span: Span,
}

/// The declaration of one type. At its fullest it is `'a t = 'a u = private A | B [@@attribute]`.
#[derive(Clone, Copy, Debug)]
pub struct TypeDeclaration<'a> {
    /// The name that is declared.
    pub name: &'a str,
    /// The parameters before the name.
    pub parameters: &'a [Parameter<'a>],
    /// The two sides of each `constraint t = u`.
    pub constraints: &'a [[Type<'a>; 2]],
    /// The type that it equals: the `int` of `type t = int`.
    pub manifest: Option<&'a Type<'a>>,
    /// Whether it lists constructors, fields or neither.
    pub kind: typecert_kernel::Kind,
    /// The constructors or fields that it lists.
    pub components: &'a [Component<'a>],
    /// It is declared `private`.
    pub private: bool,
    /// The names of those attributes that a signature must repeat, such as `unboxed`.
    pub attributes: &'a [&'a str],
    /// How many of them, which come first, follow the keyword as in `type[@unboxed]`.
    pub keyword_attribute_count: usize,
    /// Whether it is a record of flat floats. Only a compiled interface says so.
    pub is_flat: Option<bool>,
    /// It is defined with `:=`, and so is no member of its module.
    pub is_substituted: bool,
    /// It has the facts of a class type that is not marked `virtual`.
    pub is_concrete_class: bool,
    /// Where the name is written.
    pub span: Span,
}

impl<'a> TypeDeclaration<'a> {
    /// An abstract type.
    pub fn new(name: &'a str, parameters: &'a [Parameter<'a>], span: Span) -> Self {
        TypeDeclaration {
            name,
            parameters,
            constraints: &[],
            manifest: None,
            kind: typecert_kernel::Kind::Abstract,
            components: &[],
            private: false,
            attributes: &[],
            keyword_attribute_count: 0,
            is_flat: None,
            is_substituted: false,
            is_concrete_class: false,
            span,
        }
    }
}

/// `val x : t`, or `external x : t = "symbol"`.
#[derive(Clone, Copy, Debug)]
pub struct ValueDeclaration<'a> {
    /// The name that is declared. An operator has no parentheses around it.
    pub name: &'a str,
    /// The type after the colon.
    pub ty: Type<'a>,
    /// The strings of an `external`, which has at least one. A `val` has none.
    pub symbols: &'a [&'a [u8]],
    /// The names of those attributes that a signature must repeat, such as `noalloc`.
    pub attributes: &'a [&'a str],
}

/// An item of a program or of an interface.
#[derive(Clone, Copy, Debug)]
pub struct Item<'a> {
    /// What it defines or declares.
    pub kind: ItemKind<'a>,
    /// Where it is written.
    pub span: Span,
}

/// What an [`Item`] defines or declares.
#[derive(Clone, Copy, Debug)]
pub enum ItemKind<'a> {
    /// `let p = e`, as a [`NodeKind::Define`]. An expression on its own is `let _ = e`.
    Define(Node<'a>),
    /// `val x : t` or `external x : t = "symbol"`
    Value(&'a ValueDeclaration<'a>),
    /// `type t = int and u = A | B`
    Types {
        /// The declarations between the `and`s.
        declarations: &'a [TypeDeclaration<'a>],
        /// The declarations see one another. They do unless there is a `nonrec` or a `:=`.
        recursive: bool,
    },
    /// `exception E of t` or `exception E = F`
    Exception(&'a Component<'a>),
    /// `type t += A | B of u`
    Extension(&'a Extension<'a>),
    /// `open M`. In a signature, the module is a path.
    Open(&'a ModuleExpression<'a>),
    /// In a structure, `include M`.
    Include(&'a ModuleExpression<'a>),
    /// In a structure, `module M = N`.
    Module(&'a str, &'a ModuleExpression<'a>),
    /// In a signature, `include S`.
    IncludeSignature(&'a ModuleType<'a>),
    /// In a signature, `module M : S` or `module M = N`.
    Submodule(&'a str, &'a ModuleType<'a>),
    /// In a signature, `module M := N`.
    ModuleSubstitution(&'a str, &'a Path<'a>),
    /// `module type S = T`
    ModuleType {
        /// The name that is declared.
        name: &'a str,
        /// There is none if it is abstract.
        definition: Option<&'a ModuleType<'a>>,
        /// It is defined with `:=`, and so is no member of its module.
        is_substituted: bool,
    },
    /// In an interface, a name that is declared by something that cannot be represented.
    Unsupported {
        /// The words that say what declares it, such as "recursive modules".
        what: &'static str,
        /// The name that is declared.
        name: &'a str,
    },
    /// `[@@@name payload]`, of which only the name is kept.
    Attribute(&'a str),
}

/// `type 'a t += private A | B of u`
#[derive(Clone, Copy, Debug)]
pub struct Extension<'a> {
    /// The type that is extended.
    pub path: Path<'a>,
    /// Its parameters.
    pub parameters: &'a [Parameter<'a>],
    /// The constructors are `private`.
    pub private: bool,
    /// The constructors that are added.
    pub constructors: &'a [Component<'a>],
}

/// A module as it is written.
#[derive(Clone, Copy, Debug)]
pub struct ModuleExpression<'a> {
    /// Its outermost construct.
    pub kind: ModuleKind<'a>,
    /// Where it is written.
    pub span: Span,
}

/// The outermost construct of a [`ModuleExpression`].
#[derive(Clone, Copy, Debug)]
pub enum ModuleKind<'a> {
    /// `M.N`
    Path(Path<'a>),
    /// `struct let x = e end`
    Struct(&'a [Item<'a>]),
    /// `functor (X : S) -> M`, or with no parameter `functor () -> M`
    Functor(Option<FunctorParameter<'a>>, &'a ModuleExpression<'a>),
    /// `F (M)`, or with no argument `F ()`
    Apply(&'a ModuleExpression<'a>, Option<&'a ModuleExpression<'a>>),
    /// `(M : S)`
    Ascribe(&'a ModuleExpression<'a>, &'a ModuleType<'a>),
    /// `(val e)`. Any `: S` has become an annotation on `e`.
    Contents(&'a Node<'a>),
}

/// `(X : S)`
#[derive(Clone, Copy, Debug)]
pub struct FunctorParameter<'a> {
    /// Its name, or `_`.
    pub name: &'a str,
    /// Its signature.
    pub signature: &'a ModuleType<'a>,
}

/// A module type as it is written.
#[derive(Clone, Copy, Debug)]
pub struct ModuleType<'a> {
    /// Its outermost construct.
    pub kind: ModuleTypeKind<'a>,
    /// Where it is written.
    pub span: Span,
}

/// The outermost construct of a [`ModuleType`].
#[derive(Clone, Copy, Debug)]
pub enum ModuleTypeKind<'a> {
    /// `sig val x : t end`
    Signature(&'a [Item<'a>]),
    /// The module type that the path names, such as `Set.S`.
    Named(Path<'a>),
    /// The very module that the path names: the `N` of `module M = N`.
    Alias(Path<'a>),
    /// `module type of M`
    TypeOf(&'a ModuleExpression<'a>),
    /// `module type of struct include M end`, which has the types of the module that it names.
    Strengthened(Path<'a>),
    /// `module type of M [@remove_aliases]`
    WithoutAliases {
        /// `M`
        path: Path<'a>,
        /// It is written `struct include M end`.
        is_strengthened: bool,
    },
    /// `functor (X : S) -> T`, or with no parameter `functor () -> T`
    Functor(Option<FunctorParameter<'a>>, &'a ModuleType<'a>),
    /// `S with type t = int`. Each `and` is one more of these.
    With(&'a ModuleType<'a>, &'a Constraint<'a>),
    /// One that cannot be represented, with the words that say what it is.
    Unsupported(&'static str),
}

/// What follows `with`.
#[derive(Clone, Copy, Debug)]
pub struct Constraint<'a> {
    /// The member of the signature that it is about.
    pub member: Path<'a>,
    /// What that becomes.
    pub replacement: Replacement<'a>,
    /// It is written with `:=`.
    pub removes: bool,
}

/// The right side of a [`Constraint`].
#[derive(Clone, Copy, Debug)]
pub enum Replacement<'a> {
    /// `type 'a t = 'a list`
    Type(&'a TypeDeclaration<'a>),
    /// `module M = N`
    Module(Path<'a>),
    /// `module type S = T`
    ModuleType(&'a ModuleType<'a>),
}
