//! The fields of every entry, in the order in which both formats have them.
//!
//! An alternative's position in its list is its code in the binary format, so new alternatives go
//! last.

mod declarations;
mod macros;
mod modules;

use super::fields::{Entries, Field, Operands, Reader, Table, Writer};
use macros::{alternatives, record, reference};
use typecert_kernel::{
    Assumption, AssumptionId, Certificate, Claim, Comparison, DeclId, Export, Form, Head, Label,
    Literal, Member, MemberId, Name, Pair, Presence, Program, Relation, RowKind, Rule, StepId,
    StepRows, System, Term, TermId, TermRows, Type, TypeId, TypeRows, Variance,
};
use typecert_syntax::{Result, systems};

/// Writes every table but that of names, which each format keeps in its own way.
pub(super) fn write_tables(certificate: &Certificate, out: &mut impl Writer) {
    let program = &certificate.program;
    let builtin = Program::new(program.system);
    out.table(Table::Type, &program.types, builtin.types.len());
    out.table(Table::Declaration, &program.declarations, builtin.declarations.len());
    out.table(Table::Module, &program.modules, 0);
    out.table(Table::Assumption, &program.assumptions, 0);
    out.table(Table::Member, &program.members, 0);
    out.table(Table::Term, &program.terms, 0);
    out.table(Table::Item, &program.items, 0);
    out.table(Table::Export, &program.exports, 0);
    out.table(Table::Order, &Vec::from_iter(program.order.iter().copied()), 0);
    out.table(Table::Comparison, &certificate.comparisons, 0);
    out.table(Table::Step, &certificate.steps, 0);
    out.table(Table::Claim, &certificate.claims, 0);
}

/// Reads what [`write_tables`] writes. The certificate has only the built-in names.
pub(super) fn read_tables(rules: Rules, input: &mut impl Reader) -> Result<Certificate> {
    let mut program = Program { nolabels: rules.nolabels, ..Program::new(rules.system) };
    let mut order: Vec<(DeclId, DeclId)> = Vec::new();
    let mut comparisons = Vec::new();
    let mut steps = StepRows::default();
    let mut claims = Vec::new();
    input.table(Table::Type, &mut program.types)?;
    input.table(Table::Declaration, &mut program.declarations)?;
    if input.has_modules() {
        input.table(Table::Module, &mut program.modules)?;
    }
    input.table(Table::Assumption, &mut program.assumptions)?;
    input.table(Table::Member, &mut program.members)?;
    input.table(Table::Term, &mut program.terms)?;
    input.table(Table::Item, &mut program.items)?;
    input.table(Table::Export, &mut program.exports)?;
    input.table(Table::Order, &mut order)?;
    input.table(Table::Comparison, &mut comparisons)?;
    input.table(Table::Step, &mut steps)?;
    input.table(Table::Claim, &mut claims)?;
    program.order.extend(order);
    Ok(Certificate { program, comparisons, steps, claims })
}

reference!(TypeId, Table::Type);
reference!(DeclId, Table::Declaration);
reference!(AssumptionId, Table::Assumption);
reference!(MemberId, Table::Member);
reference!(TermId, Table::Term);
reference!(StepId, Table::Step);

record!(Assumption { name, ty, raises; home });
record!(Member { name, exception, types });
record!(Pair { left, right, names });
record!(Relation { equal, permutes });
record!(Comparison { relation, holds, left, right, premises, numbers });

alternatives!(Label, "label":
    "plain" Plain,
    "labelled" Labelled(name),
    "optional" Optional(name),
);

alternatives!(RowKind, "row":
    "exact" Exact,
    "at-most" AtMost,
    "at-least" AtLeast,
    "object" Object,
    "open-object" OpenObject,
);

alternatives!(Presence, "presence":
    "present" Present,
    "possible" Possible,
    "possibly-bare" PossiblyBare,
);

alternatives!(Head, "type":
    "var" Var(level),
    "bound" Bound(index),
    "weak" Weak(number),
    "named" Named(name),
    "hole" Hole(number),
    "arrow" Arrow(label),
    "product" Product,
    "sum" Sum,
    "con" Con(declaration),
    "forall" Forall(name),
    "exists" Exists(name),
    "top" Top,
    "bottom" Bottom,
    "record" Record,
    "variant" Variant,
    "field" Field(name),
    "tuple" Tuple { permutes, drops },
    "row" Row(kind),
    "tag" Tag(name, presence),
    "where" Where,
    "labelled-product" LabelledProduct,
    "component" Component(label),
);

alternatives!(Literal, "literal":
    "int" Int(value),
    "int32" Int32(value),
    "int64" Int64(value),
    "nativeint" Nativeint(value),
    "float" Float(text),
    "char" Char(code),
    "string" String(bytes),
);

alternatives!(Form, "term":
    "variable" Variable(name),
    "assumed" Assumed(assumption),
    "literal" Literal(literal),
    "fun" Fun,
    "function" Function,
    "apply" Apply,
    "case" Case,
    "match" Match,
    "try" Try,
    "define" Define { recursive, names },
    "let" Let,
    "let-exception" LetException(declaration),
    "annotate" Annotate(ty),
    "tuple" Tuple,
    "list" List,
    "array" Array,
    "construct" Construct(member),
    "record" Record(members),
    "update" Update(members),
    "field" Field(member),
    "assign" Assign(member),
    "if" If,
    "sequence" Sequence,
    "while" While,
    "for" For { upward },
    "assert" Assert,
    "project" Project(position),
    "inject" Inject { position, width },
    "choose" Choose,
    "switch" Switch,
    "fix" Fix,
    "list-choose" ListChoose,
    "any" Any,
    "range" Range(low, high),
    "alias" Alias(name),
    "or" Or,
    "exception" Exception,
    "map" Map(container),
    "type-fun" TypeFun(name),
    "type-apply" TypeApply(ty),
    "let-type" LetType(name, ty),
    "pack" Pack(hidden, whole),
    "unpack" Unpack(name),
    "structure" Structure(names),
    "select" Select(name),
    "tag" Tag(name),
    "add" Add,
    "equals" Equals,
    "labelled-fun" LabelledFun(label),
    "labelled-apply" LabelledApply(labels),
    "lazy" Lazy,
    "member" Member(path, name),
    "path" Path(path),
    "struct" Struct(module),
    "functor" Functor(module),
    "application" Application(module),
    "ascribe" Ascribe(module),
    "contents" Contents(module),
    "module" Module(module),
    "fits" Fits(fit),
    "let-module" LetModule(local),
    "package" Package(local),
    "new-type" NewType(declaration),
    "coerce" Coerce(ty),
    "naming" Naming(names, ty),
    "unreachable" Unreachable,
    "effect" Effect,
    "labelled-tuple" LabelledTuple { labels, is_partial },
    "atomic-location" AtomicLocation(member),
    "extension-constructor" ExtensionConstructor(member),
    "rest" Rest(count),
);

alternatives!(Export, "export":
    "value" Value(term),
    "external" External { name, term, symbols, attributes },
    "types" Types { declarations, recursive },
    "module" Module { name, alias, is_type },
);

alternatives!(Claim, "claim":
    "program" Program(step),
    "value" Value { term, ty, names, step },
    "isomorphic" Isomorphic { types, forward, backward },
    "instance" Instance { types, solution, step },
    "compared" Compared { comparison, names },
    "unifies" Unifies { types, solution },
    "signature" Signature { module, entries },
    "member" Member { path, ty, names },
    "matches" Matches(fit),
);

impl Field for Name {
    fn write(&self, out: &mut impl Writer) {
        out.name(*self);
    }

    fn read(input: &mut impl Reader) -> Result<Name> {
        input.name()
    }
}

impl Entries for TypeRows {
    fn count(&self) -> usize {
        self.len()
    }

    fn make_room(&mut self, count: usize) {
        self.reserve(count);
    }

    fn write_entry(&self, index: usize, out: &mut impl Writer) {
        let Type { head, args } = self.at(index);
        head.write(out);
        out.list(args);
    }

    fn read_entry(&mut self, input: &mut impl Reader, operands: &mut Operands) -> Result<()> {
        let head = Head::read(input)?;
        input.list_into(&mut operands.types)?;
        self.push(Type { head, args: &operands.types });
        Ok(())
    }
}

impl Entries for TermRows {
    fn count(&self) -> usize {
        self.len()
    }

    fn make_room(&mut self, count: usize) {
        self.reserve(count);
    }

    fn write_entry(&self, index: usize, out: &mut impl Writer) {
        let Term { form, parts } = self.at(index);
        form.write(out);
        out.list(parts);
    }

    fn read_entry(&mut self, input: &mut impl Reader, operands: &mut Operands) -> Result<()> {
        let form = Form::read(input)?;
        input.list_into(&mut operands.parts)?;
        self.push(form, &operands.parts);
        Ok(())
    }
}

impl Entries for StepRows {
    fn count(&self) -> usize {
        self.len()
    }

    fn make_room(&mut self, count: usize) {
        self.reserve(count);
    }

    fn write_entry(&self, index: usize, out: &mut impl Writer) {
        out.step(self.at(index));
    }

    fn read_entry(&mut self, input: &mut impl Reader, operands: &mut Operands) -> Result<()> {
        self.push(input.step(operands)?);
        Ok(())
    }
}

/// The variances by their codes, which have a bit for each direction.
const VARIANCES: [&str; 4] = ["neither", "positive", "negative", "both"];
const POSITIVE: usize = 1;
const NEGATIVE: usize = 2;

impl Field for Variance {
    fn write(&self, out: &mut impl Writer) {
        let mut code = 0;
        if self.positive {
            code |= POSITIVE;
        }
        if self.negative {
            code |= NEGATIVE;
        }
        out.tag(code, VARIANCES[code]);
    }

    fn read(input: &mut impl Reader) -> Result<Variance> {
        let code = input.tag("variance", VARIANCES.into_iter())?;
        Ok(Variance { positive: code & POSITIVE != 0, negative: code & NEGATIVE != 0 })
    }
}

impl Field for Rule {
    fn write(&self, out: &mut impl Writer) {
        out.tag(*self as usize, self.name());
    }

    fn read(input: &mut impl Reader) -> Result<Rule> {
        let code = input.tag("rule", Rule::ALL.iter().map(|rule| rule.name()))?;
        Ok(Rule::ALL[code])
    }
}

/// Which rules a program is checked by. Both formats give this as one alternative.
#[derive(Clone, Copy)]
pub(super) struct Rules {
    pub system: System,
    nolabels: bool,
}

/// The alternative after the systems. Only `ocaml` has labels to ignore.
const NOLABELS: &str = "ocaml-nolabels";
const NOLABELS_CODE: usize = 10;
const _: () = assert!(systems::ALL.len() == NOLABELS_CODE, "a new system needs a later code");

impl Rules {
    pub fn of(program: &Program) -> Rules {
        Rules { system: program.system, nolabels: program.nolabels }
    }
}

impl Field for Rules {
    fn write(&self, out: &mut impl Writer) {
        if self.nolabels && self.system == System::Ocaml {
            out.tag(NOLABELS_CODE, NOLABELS);
        } else {
            out.tag(self.system as usize, systems::name(self.system));
        }
    }

    fn read(input: &mut impl Reader) -> Result<Rules> {
        let names = (0..NOLABELS_CODE + 1)
            .map(|code| systems::ALL.get(code).map_or(NOLABELS, |&(_, name)| name));
        Ok(match systems::ALL.get(input.tag("system", names)?) {
            Some(&(system, _)) => Rules { system, nolabels: false },
            None => Rules { system: System::Ocaml, nolabels: true },
        })
    }
}
