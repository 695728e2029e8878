//! The fields of every entry. An alternative's position in its list is its code in the binary
//! format, so new alternatives go last.

use super::{Field, Reader, Table, Writer};
use std::ops::Range;
use typecert_kernel::*;
use typecert_syntax::{Result, systems};

pub(super) fn write_tables(certificate: &Certificate, out: &mut impl Writer) {
    let program = &certificate.program;
    let builtin = Program::new(program.system);
    out.table(Table::Type, &program.types, builtin.types.len());
    out.table(Table::Declaration, &program.declarations, builtin.declarations.len());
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

/// Everything but the names, which each format keeps in its own way.
pub(super) fn read_tables(system: System, input: &mut impl Reader) -> Result<Certificate> {
    let (mut program, mut steps, mut claims) = (Program::new(system), Vec::new(), Vec::new());
    input.table(Table::Type, &mut program.types)?;
    input.table(Table::Declaration, &mut program.declarations)?;
    input.table(Table::Assumption, &mut program.assumptions)?;
    input.table(Table::Member, &mut program.members)?;
    input.table(Table::Term, &mut program.terms)?;
    input.table(Table::Item, &mut program.items)?;
    input.table(Table::Export, &mut program.exports)?;
    let (mut order, mut comparisons) = (Vec::new(), Vec::new());
    input.table(Table::Order, &mut order)?;
    program.order.extend::<Vec<(DeclId, DeclId)>>(order);
    input.table(Table::Comparison, &mut comparisons)?;
    input.table(Table::Step, &mut steps)?;
    input.table(Table::Claim, &mut claims)?;
    Ok(Certificate { program, comparisons, steps, claims })
}

macro_rules! field {
    ($(<$($generic:ident),*>)? for $type:ty: |$value:ident, $out:ident| $write:expr, |$input:ident| $read:expr) => {
        impl$(<$($generic: Field),*>)? Field for $type {
            fn write(&self, $out: &mut impl Writer) {
                let $value = self;
                $write
            }

            fn read($input: &mut impl Reader) -> Result<Self> {
                $read
            }
        }
    };
}

macro_rules! references {
    ($($type:ident: $table:ident),*) => {$(
        field!(for $type: |id, out| out.reference(Table::$table, id.0), |input| input.reference(Table::$table).map($type));
    )*};
}

macro_rules! record {
    ($type:ident { $($field:ident),* }) => {
        field!(for $type: |value, out| { $(value.$field.write(out);)* }, |input| Ok($type { $($field: Field::read(input)?),* }));
    };
}

macro_rules! alternatives {
    ($type:ident, $what:literal: $($name:literal $variant:ident $(($($item:ident),*))? $({$($field:ident),*})?,)*) => {
        const _: () = {
            enum Code { $($variant),* }
            field!(for $type: |value, out| match value {
                $($type::$variant $(($($item),*))? $({$($field),*})? => {
                    out.tag(Code::$variant as usize, $name);
                    $($($item.write(out);)*)?
                    $($($field.write(out);)*)?
                })*
            }, |input| match [$(Code::$variant),*][input.tag($what, [$($name),*].into_iter())?] {
                $(Code::$variant => {
                    $($(let $item = Field::read(input)?;)*)?
                    $($(let $field = Field::read(input)?;)*)?
                    Ok($type::$variant $(($($item),*))? $({$($field),*})?)
                })*
            });
        };
    };
}

const FLAGS: [&str; 2] = ["false", "true"];
const VARIANCES: [&str; 4] = ["neither", "positive", "negative", "both"];

references!(TypeId: Type, DeclId: Declaration, AssumptionId: Assumption, MemberId: Member, TermId: Term, StepId: Step);
field!(for u32: |number, out| out.number(*number), |input| input.number());
field!(for i64: |integer, out| out.integer(*integer), |input| input.integer());
field!(for Name: |name, out| out.name(*name), |input| input.name());
field!(for Step: |step, out| out.step(step), |input| input.step());
field!(for bool: |flag, out| out.tag(usize::from(*flag), FLAGS[usize::from(*flag)]), |input| Ok(input.tag("flag", FLAGS.into_iter())? == 1));
field!(<T> for Vec<T>: |all, out| out.list(all), |input| input.list());
field!(<T> for Box<[T]>: |all, out| T::write_slice(all, out), |input| T::read_slice(input));
field!(<T> for Option<T>: |value, out| out.option(value.as_ref()), |input| input.option());
field!(<T> for Range<T>: |range, out| [&range.start, &range.end].iter().for_each(|end| end.write(out)), |input| Ok(T::read(input)?..T::read(input)?));
field!(<A, B> for (A, B): |pair, out| out.group(|out| {
    pair.0.write(out);
    pair.1.write(out);
}), |input| input.group(|input| Ok((A::read(input)?, B::read(input)?))));

field!(for Variance: |variance, out| {
    let code = usize::from(variance.positive) + 2 * usize::from(variance.negative);
    out.tag(code, VARIANCES[code]);
}, |input| input.tag("variance", VARIANCES.into_iter()).map(|code| Variance { positive: code % 2 == 1, negative: code >= 2 }));

field!(for Rule: |rule, out| out.tag(*rule as usize, rule.name()),
    |input| input.tag("rule", Rule::ALL.iter().map(|rule| rule.name())).map(|code| Rule::ALL[code]));

field!(for System: |system, out| out.tag(*system as usize, systems::name(*system)),
    |input| input.tag("system", systems::ALL.iter().map(|system| system.1)).map(|code| systems::ALL[code].0));

field!(for Component: |component, out| out.group(|out| {
    component.name.write(out);
    component.mutable.write(out);
    component.types.write(out); component.hidden.write(out);
}), |input| input.group(|input| Ok(Component { name: input.name()?, mutable: bool::read(input)?, types: input.list()?, hidden: input.list()? })));

impl Field for u8 {
    fn write(&self, out: &mut impl Writer) {
        out.number((*self).into());
    }

    fn read(input: &mut impl Reader) -> Result<u8> {
        u8::try_from(input.number()?)
            .map_err(|_| super::malformed("a character's code is more than 255"))
    }

    fn write_slice(all: &[u8], out: &mut impl Writer) {
        out.bytes(all);
    }

    fn read_slice(input: &mut impl Reader) -> Result<Box<[u8]>> {
        input.bytes()
    }
}

record!(Type { head, args });
record!(Declaration { name, parameters, manifest, kind, components, private, assumed, attributes });
record!(Assumption { name, ty, raises });
record!(Member { name, exception, types });
record!(Term { form, parts });
record!(Pair { left, right, names });
record!(Relation { equal, permutes });
record!(Comparison { relation, holds, left, right, premises, numbers });

alternatives!(Label, "label": "plain" Plain, "labelled" Labelled(name), "optional" Optional(name),);
alternatives!(Kind, "kind": "abstract" Abstract, "variant" Variant, "record" Record, "exception" Exception, "equation" Equation,);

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
    "exists" Exists(name), "top" Top, "bottom" Bottom, "record" Record, "variant" Variant, "field" Field(name),
    "tuple" Tuple { permutes, drops },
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
    "or" Or, "exception" Exception,
    "map" Map(container), "type-fun" TypeFun(name), "type-apply" TypeApply(ty), "let-type" LetType(name, ty),
    "pack" Pack(hidden, whole), "unpack" Unpack(name), "structure" Structure(names), "select" Select(name),
    "tag" Tag(name), "add" Add, "equals" Equals,
    "labelled-fun" LabelledFun(label), "labelled-apply" LabelledApply(labels), "lazy" Lazy,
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
    "isomorphic" Isomorphic { types, forward, backward }, "instance" Instance { types, solution, step },
    "compared" Compared { comparison, names }, "unifies" Unifies { types, solution },
);
