//! The table of rules.

use crate::builtin::{ARRAY, LAZY, LIST, OPTION};
use crate::{Checked, Checker, Fault, Form::*, Head, Judgement, Site, System, System::*};

macro_rules! rules {
    ($($name:ident in $systems:pat, $types:pat, [$numbers:pat] $(, $form:pat => $check:ident($($with:expr),*))?;)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        pub enum Rule { $($name,)* }

        impl Rule {
            /// In the order of their codes in the binary format, so new rules go last.
            pub const ALL: &[Rule] = &[$(Rule::$name,)*];

            pub fn name(self) -> &'static str {
                match self { $(Rule::$name => stringify!($name),)* }
            }

            pub fn is_in(self, system: System) -> bool {
                match self { $(Rule::$name => matches!(system, $systems),)* }
            }

            /// Whether a step may give this many types and numbers.
            pub fn takes(self, types: usize, numbers: usize) -> bool {
                match self { $(Rule::$name => matches!((types, numbers), ($types, $numbers)),)* }
            }
        }

        impl Checker<'_> {
            pub(crate) fn term_rule(&mut self, at: &Site) -> Checked<Judgement> {
                match (at.step.rule, self.form(at.term)) {
                    $($((Rule::$name, &$form) => self.$check(at, $($with),*),)?)*
                    _ => Err(Fault::WrongTerm),
                }
            }
        }
    };
}

macro_rules! pure {
    () => {
        Simple | Ml | Split | RankN | F | FErased | Sub | SubI16 | Hope
    };
}

// A rule's systems; how many types, and how many numbers, a step gives; and if the rule is about a
// term, its form and the function that checks it.
rules! {
    Fresh in _, 0, [1];
    Names in _, 1.., [0], ref form => names(form);
    Bind in _, 0, [0];
    Define in _, 0, [_], Define { recursive, ref names } => define(recursive, names);
    Let in _, 0, [0], Let => let_in();
    Generalise in Ocaml | RankN | FErased, 0..=1, [0], _ => generalise();
    Variable in _, 0.., [0], Variable(name) => variable(name);
    Assumed in _, 0.., [0], Assumed(id) => assumed(id);
    Annotate in _, 0.., [0], Annotate(written) => annotate(written);
    Fun in _, 0, [_], Fun => fun();
    Function in _, 0, [_], Function => function();
    Apply in _, 0, [0], Apply => apply();
    Case in _, 0, [0], Case => case();
    Match in _, 0.., [_], Match => match_with();
    Literal in _, 0, [0], Literal(ref literal) => literal(literal);
    Tuple in _, 0, [0], Tuple => tuple();
    List in _, 1, [0], List => elements(LIST);
    Construct in _, 1.., [0], Construct(member) => construct(member);
    Record in _, 1, [0], Record(ref fields) => record(fields);
    Update in _, 1, [0], Update(ref fields) => update(fields);
    Field in _, 1, [0], Field(field) => field(field);
    If in _, 0, [0], If => conditional();
    Sequence in Ocaml, 0, [0], Sequence => sequence();
    Array in Ocaml, 1, [0], Array => array();
    Assign in Ocaml, 1, [0], Assign(field) => assign(field);
    While in Ocaml, 0, [0], While => while_loop();
    For in Ocaml, 0, [0], For { .. } => for_loop();
    Assert in Ocaml, 1, [0], Assert => assertion();
    Try in Ocaml, 0, [0], Try => try_with();
    LetException in Ocaml, 0, [0], LetException(_) => let_exception();
    Project in pure!(), 0, [0], Project(position) => project(position);
    Inject in pure!(), 1, [0], Inject { position, width } => inject(position, width);
    Choose in pure!(), 1, [0], Choose => choose();
    Switch in pure!(), 1, [0], Switch => switch();
    Fix in pure!(), 1, [0], Fix => fix();
    ListChoose in pure!(), 2, [0], ListChoose => list_choose();
    PatAny in _, 1, [0], Any => pat_leaf(None);
    PatVariable in _, 1, [0], Variable(name) => pat_leaf(Some(name));
    PatLiteral in _, 0, [0], ref form => pat_literal(form);
    PatTuple in _, 0, [0], Tuple => pat_tuple();
    PatList in _, 1..=2, [0], List => pat_elements(LIST);
    PatArray in Ocaml, 1, [0], Array => pat_elements(ARRAY);
    PatConstruct in _, 1.., [0], Construct(member) => pat_construct(member);
    PatRecord in _, 1..=2, [0], Record(ref fields) => pat_record(fields);
    PatAlias in _, 0, [0], Alias(name) => pat_alias(name);
    PatOr in _, 0, [0], Or => pat_or();
    PatAnnotate in _, 0.., [0], Annotate(written) => pat_annotate(written);
    PatException in Ocaml, 1, [0], Exception => pat_exception();
    SplitDefine in Split, 0.., [0], Define { recursive, ref names } => define(recursive, names);
    Map in _, 2, [0], Map(container @ (LIST | OPTION)) => map(container);
    TypeFun in F, 0, [0], TypeFun(_) => type_fun();
    TypeApply in F, 0.., [0], TypeApply(written) => type_apply(written);
    LetType in F, 0.., [0], LetType(_, written) => let_type(written);
    Pack in F, 0.., [0], Pack(hidden, whole) => pack(hidden, whole);
    PatUnpack in F, 2, [0], Unpack(name) => pat_unpack(name);
    Subsume in Ocaml | RankN | FErased, 0, [0], _ => subsume();
    InstSame in Ocaml | RankN | FErased, 1, [0];
    InstArrow in RankN, 0, [0];
    InstLeft in Ocaml | RankN | FErased, 1.., [0];
    InstRight in RankN, 1, [0];
    Coerce in Sub | SubI16, 0, [1], _ => coerce();
    Structure in Sub | SubI16, 0, [0], Structure(ref names) => labelled(Head::Record, names);
    Select in Sub | SubI16, 0, [0], Select(name) => select(name);
    Tag in Sub | SubI16, 0, [0], Tag(name) => labelled(Head::Variant, &[name]);
    PatTag in Sub | SubI16, 1, [0], Tag(name) => pat_tag(name);
    Add in Sub | SubI16, 1, [0], Add => generic(false);
    Equals in Sub | SubI16, 1, [0], Equals => generic(true);
    Nonsense in SubI16, 0, [0], _ => nonsense();
    LabelledFun in Ocaml, 0, [0], LabelledFun(label) => labelled_fun(label);
    LabelledApply in Ocaml, 0, [0], LabelledApply(ref labels) => commute(Some(labels));
    ApplyInOrder in Ocaml, 0, [0], Apply => commute(None);
    ApplyPlain in Ocaml, 0, [0], Apply => commute(Some(&[]));
    Format in Ocaml, 0.., [1], Literal(crate::Literal::String(ref text)) => format(text);
    Lazy in Ocaml, 1, [0], Lazy => elements(LAZY);
    PatLazy in Ocaml, 1, [0], Lazy => pat_elements(LAZY);
    LocalType in Ocaml, 1, [0], TypeFun(_) => type_fun();
}
