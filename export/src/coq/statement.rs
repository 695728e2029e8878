//! Types, terms and declarations in Coq. Names occur only inside its strings.

use super::{Writer, declined, list};
use typecert_kernel::{
    Declaration, Form, Head, Kind, Literal, MemberId, Name, System, Ty, Type, TypeId, builtin,
};
use typecert_syntax::print::quoted;
use typecert_syntax::{Result, deeper, systems};

fn string(text: &str) -> String {
    format!("\"{}\"", text.replace('"', "\"\""))
}

impl Writer<'_> {
    pub(super) fn name(&self, name: Name) -> String {
        string(self.tables.text(name))
    }

    pub(super) fn names(&self, names: impl IntoIterator<Item = Name>) -> String {
        list(names.into_iter().map(|name| self.name(name)))
    }

    /// A type of the certificate.
    pub(super) fn written(&mut self, ty: TypeId) -> String {
        let ty = self.tables.expanded(ty);
        if self.defined.insert(ty) {
            let Type { head, args } = self.tables.node(ty).clone();
            let args = deeper(|| self.all_written(&args));
            let node = |head: &str| format!("Node {head} {args}");
            let body = match head {
                Head::Var(level) => format!("Var {level}"),
                Head::Bound(index) => format!("Bound {index}"),
                Head::Named(name) => format!("Named {}", self.name(name)),
                Head::Hole(n) | Head::Weak(n) => format!("Hole {n}"),
                Head::Arrow(_) => node("Arrow"),
                Head::Product => node("Product"),
                Head::Sum => node("Sum"),
                Head::Con(id) => node(&format!("(Con {})", id.0)),
                Head::Forall(_) => node("All"),
                Head::Exists(_) => node("Ex"),
                Head::Top => node("Top"),
                Head::Bottom => node("Bottom"),
                Head::Record => node("Struct"),
                Head::Variant => node("Tagged"),
                Head::Field(name) => node(&format!("(Field {})", self.name(name))),
                Head::Tuple { permutes, drops } => node(&format!("(Tuple {permutes} {drops})")),
            };
            self.types += &format!("Definition t{} := {body}.\n", ty.0);
        }
        format!("t{}", ty.0)
    }

    pub(super) fn all_written(&mut self, types: &[TypeId]) -> String {
        list(types.iter().map(|&ty| self.written(ty)))
    }

    /// A type that the kernel computed.
    pub(super) fn ty(&mut self, ty: Ty) -> String {
        let ty = self.tabled(ty);
        self.written(ty)
    }

    fn tabled(&mut self, ty: Ty) -> TypeId {
        self.computed.get(&ty).copied().unwrap_or_else(|| {
            let Type { head, args } = self.theorem.ty(ty);
            let args: Vec<TypeId> = deeper(|| args.iter().map(|&arg| self.tabled(arg)).collect());
            *self.computed.entry(ty).or_insert(self.tables.ty(*head, &args))
        })
    }

    /// A form's name, and what it holds.
    pub(super) fn form(&mut self, form: &Form) -> Result<(&'static str, String)> {
        let program = &self.certificate.program;
        let member = |id: &MemberId| program.members[id.index()].name;
        Ok(match form {
            Form::Variable(name) => ("Variable", self.name(*name)),
            Form::Assumed(id) => {
                ("Assumed", format!("{} {}", self.name(program.assumptions[id.index()].name), id.0))
            }
            Form::Literal(literal) => ("Literal", self.literal(literal)),
            Form::Define { recursive, names } => {
                ("Define", format!("{recursive} {}", self.names(names.iter().copied())))
            }
            Form::Annotate(ty) => ("Annotate", self.written(*ty)),
            Form::Construct(id) => ("Construct", self.name(member(id))),
            Form::Record(ids) => ("Record", self.names(ids.iter().map(member))),
            Form::Update(ids) => ("Update", self.names(ids.iter().map(member))),
            Form::Field(id) => ("Field", self.name(member(id))),
            Form::Project(position) => ("Project", position.to_string()),
            Form::Inject { position, width } => ("Inject", format!("{position} {width}")),
            Form::Range(low, high) => ("Range", format!("{low} {high}")),
            Form::Alias(name) => ("Alias", self.name(*name)),
            Form::TypeFun(name) => ("TypeFun", self.name(*name)),
            Form::TypeApply(ty) => ("TypeApply", self.written(*ty)),
            Form::LetType(name, ty) => {
                ("LetType", format!("{} {}", self.name(*name), self.written(*ty)))
            }
            Form::Pack(hidden, whole) => {
                ("Pack", format!("{} {}", self.written(*hidden), self.written(*whole)))
            }
            Form::Unpack(name) => ("Unpack", self.name(*name)),
            Form::Structure(names) => ("Structure", self.names(names.iter().copied())),
            Form::Select(name) => ("Select", self.name(*name)),
            Form::Tag(name) => ("Tag", self.name(*name)),
            _ => (plain(form)?, String::new()),
        })
    }

    fn literal(&self, literal: &Literal) -> String {
        match literal {
            Literal::Int(n) => format!("(Int ({n})%Z)"),
            Literal::Int32(n) => format!("(Int32 ({n})%Z)"),
            Literal::Int64(n) => format!("(Int64 ({n})%Z)"),
            Literal::Nativeint(n) => format!("(Nativeint ({n})%Z)"),
            Literal::Float(text) => format!("(Float {})", self.name(*text)),
            Literal::Char(code) => format!("(Char {code})"),
            Literal::String(bytes) => format!("(Text {})", string(&quoted(bytes))),
        }
    }

    /// An abbreviation is expanded wherever it is used, so only its place is kept.
    fn declaration(&mut self, own: &Declaration) -> String {
        let variances =
            list(own.parameters.iter().map(|(_, variance)| {
                format!("Variance {} {}", variance.positive, variance.negative)
            }));
        let kind = match (own.kind, own.manifest) {
            (Kind::Equation, Some(body)) => format!("(Equation {})", self.written(body)),
            (Kind::Variant, None) => "Constructors".into(),
            (Kind::Record, None) => "Fields".into(),
            _ => return format!("opaque {variances}"),
        };
        let components = own.components.iter().map(|component| {
            let contents = if let [only] = component.types[..] {
                only
            } else {
                self.tables.ty(Head::Product, &component.types)
            };
            format!(
                "Component {} {} {} {}",
                self.name(component.name),
                component.types.len(),
                component.hidden.len(),
                self.written(contents)
            )
        });
        format!("Declaration {variances} {kind} {} {}", own.private, list(components))
    }

    /// The program `P`, its terms, and its `definitions`.
    pub(super) fn statement(&mut self) -> Result<String> {
        let program = &self.certificate.program;
        let system = match program.system {
            System::Ocaml | System::Hope => {
                return Err(declined(format!("the system `{}`", systems::name(program.system))));
            }
            system => format!("{system:?}"),
        };
        let declarations = list(
            program
                .declarations
                .iter()
                .skip(builtin::COUNT as usize)
                .map(|own| self.declaration(own)),
        );
        let assumptions = list(
            program
                .assumptions
                .iter()
                .map(|own| format!("({}, {})", self.name(own.name), self.written(own.ty))),
        );
        let order =
            list(program.order.iter().map(|(below, above)| format!("({}, {})", below.0, above.0)));
        let mut text = format!(
            "Definition P := Program {system}\n  {declarations}\n  {assumptions}\n  {order}.\n\n"
        );
        for (n, term) in program.terms.iter().enumerate() {
            let ((name, holds), parts) = (
                self.form(&term.form)?,
                list(term.parts.iter().map(|part| format!("e{}", part.0))),
            );
            let form =
                if holds.is_empty() { format!("t{name}") } else { format!("(t{name} {holds})") };
            text += &format!("Definition e{n} := Term {form} {parts}.\n");
        }
        Ok(text
            + &format!(
                "Definition definitions : list term := {}.\n",
                list(program.items.iter().map(|item| format!("e{}", item.0)))
            ))
    }
}

fn plain(form: &Form) -> Result<&'static str> {
    Ok(match form {
        Form::Fun => "Fun",
        Form::Function => "Function",
        Form::Apply => "Apply",
        Form::Case => "Case",
        Form::Match => "Match",
        Form::Let => "Let",
        Form::If => "If",
        Form::Tuple => "Tuple",
        Form::List => "List",
        Form::Choose => "Choose",
        Form::Switch => "Switch",
        Form::Fix => "Fix",
        Form::ListChoose => "ListChoose",
        Form::Any => "Any",
        Form::Or => "Or",
        Form::Add => "Add",
        Form::Equals => "Equals",
        _ => return Err(declined("a term that only system `ocaml` has")),
    })
}
