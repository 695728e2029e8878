//! Simulations, refutations, equations, and the rules of system `sub`.

use super::*;
use crate::rectypes::recursive;
use crate::subtyping::{AC, PLAIN, compare};
use Fault::*;
use builtin::{BOOL, FLOAT, INT};

fn honest(left: &str, right: &str, relation: Relation) -> Forge {
    Forge::of(&compare(left, right, "", relation).0)
}

fn minimal<T>(text: &str, change: impl FnOnce(&mut Forge) -> T) -> Forge {
    forged(&format!("[@@@system \"sub\"] {text}"), change)
}

impl Forge {
    #[track_caller]
    fn fails_at(&self, comparison: usize, fault: Fault) {
        assert_eq!(self.error(), Error { place: Place::Entry("comparison", comparison), fault });
    }

    fn changed(mut self, n: usize, change: impl FnOnce(&mut Comparison)) -> Forge {
        change(&mut self.comparisons[n]);
        self
    }
}

fn swap(comparison: &mut Comparison) {
    std::mem::swap(&mut comparison.left, &mut comparison.right);
}

#[test]
fn a_covariant_argument() {
    honest("float -> top", "int -> top", PLAIN).changed(0, swap).fails_at(0, Unjustified);
}

#[test]
fn one_component_serves_two_or_the_wrong_one() {
    honest("a * a * b", "a * a", AC)
        .changed(0, |own| own.numbers = vec![0, 0])
        .fails_at(0, ComponentReused);
    honest("a * a * b", "a * a", AC)
        .changed(0, |own| own.numbers = vec![0, 2])
        .fails_at(0, Unjustified);
    honest("a * a * b", "a * a", AC)
        .changed(0, |own| own.numbers = vec![0, 3])
        .fails_at(0, BadReference);
    honest("a * a * b", "a * a", AC)
        .changed(0, |own| _ = (own.numbers.pop(), own.premises.pop()))
        .fails_at(0, Unjustified);
    let mut ordered = honest("a * b", "b * a", AC);
    ordered.comparisons.iter_mut().for_each(|own| own.relation = PLAIN);
    ordered.fails_at(0, Unjustified);
}

#[test]
fn a_pair_is_justified_by_itself() {
    honest("int", "bool", PLAIN)
        .changed(0, |own| (own.holds, own.premises) = (true, vec![0]))
        .fails_at(0, NotRelated);
    for body in
        [|f: &mut Forge| f.con(DeclId(builtin::COUNT), &[TypeId(0)]), |_: &mut Forge| TypeId(0)]
    {
        let mut forge = honest("mu 'a. 'b * 'a", "top", PLAIN);
        forge.declaration(0).manifest = Some(body(&mut forge));
        forge.fails_in("declaration", 0, NotContractive);
    }
}

#[test]
fn heads_that_are_not_related() {
    for (left, right) in [
        ("int", "float"),
        ("bot", "int"),
        ("int", "top"),
        ("{a : int; b : int}", "{a : int}"),
        ("[`A]", "[`A | `B]"),
        ("prod(a, b)", "prod(a)"),
    ] {
        honest(left, right, PLAIN).changed(0, swap).fails_at(0, NotRelated);
        let mut equal = honest(left, right, PLAIN);
        equal.comparisons.iter_mut().for_each(|own| own.relation.equal = true);
        equal.fails_at(0, NotRelated);
    }
}

#[test]
fn a_refutation_is_circular_or_unfounded() {
    let stream = || honest("mu 'a. int * 'a", "mu 'b. float * 'b", PLAIN);
    stream()
        .changed(0, |own| (own.holds, own.premises) = (false, vec![0]))
        .fails_at(0, CircularRefutation);
    stream().changed(0, |own| (own.holds, own.premises) = (false, vec![])).fails_at(0, Unjustified);
    stream().changed(0, |own| own.holds = false).fails_at(0, WrongJudgement);
    stream().changed(1, |own| own.relation = AC).fails_at(0, WrongJudgement);
    honest("float list", "int list", PLAIN).changed(1, swap).fails_at(1, Unjustified);
    honest("float list", "int list", PLAIN)
        .changed(1, |own| own.holds = true)
        .fails_at(1, WrongJudgement);
}

#[test]
fn halls_condition_holds_after_all() {
    let short = || honest("a * b", "a * a", AC);
    let last = short().comparisons.len() - 1;
    short().changed(last, |own| own.numbers = vec![0]).fails_at(last, Unjustified);
    short().changed(last, |own| own.numbers = vec![0, 0]).fails_at(last, ComponentReused);
    short().changed(last, |own| own.premises.clear()).fails_at(last, Unjustified);
}

#[test]
fn tables() {
    for pair in [(builtin::LIST, INT), (INT, builtin::LIST), (INT, builtin::UNIT)] {
        let mut forge = honest("int", "float", PLAIN);
        forge.program.order.insert(pair);
        forge.fails_in("order", 0, NotAnAtom);
    }
    let mut forge = honest("int", "float", PLAIN);
    forge.program.system = System::Ml;
    forge.fails_at(0, RuleOutsideSystem);
    let mut forge = honest("int", "float", PLAIN);
    forge.claims[0] = Claim::Compared { comparison: 1, names: vec![] };
    forge.fails_in("claim", 0, BadReference);
    for names in [[2, 1], [1, 1]] {
        minimal("let x = 1", |f| {
            let fields = names.map(|name| f.ty(Head::Field(Name(name)), &[TypeId(1)]));
            f.ty(Head::Record, &fields)
        })
        .fails_in("type", 0, DuplicateName);
    }
    minimal("let x = 1", |f| f.ty(Head::Variant, &[TypeId(1)])).fails_in("type", 0, NotAField);
    minimal("type t = int", |f| {
        f.declaration(0).manifest = Some(f.ty(Head::Field(Name(0)), &[TypeId(1)]));
        let disguised = f.con(DeclId(builtin::COUNT), &[]);
        f.ty(Head::Record, &[disguised])
    })
    .fails_in("type", 0, NotAField);
    forged("let x = 1", |f| f.ty(Head::Top, &[])).fails_in("type", 0, TypeOutsideSystem);
}

#[test]
fn recursive_types_that_differ() {
    let mut forge = Forge::of(
        &recursive("let f (x : (int -> int -> 'a as 'a)) : (int -> 'b as 'b) = x").unwrap(),
    );
    let inner = forge
        .declaration(0)
        .manifest
        .map(|body| forge.program.types[body.index()].args[1])
        .unwrap();
    forge.program.types[inner.index()].args[0] = TypeId(1);
    forge.fails(Rule::Annotate, 0, TypeMismatch);
    let mut forge = Forge::of(&recursive("[@@@system \"ml\"] let f x = x x").unwrap());
    forge.program.system = System::RankN;
    forge.fails_in("declaration", 0, TypeOutsideSystem);
}

#[test]
fn the_rules_of_sub() {
    let text = "let x = (1 : float)";
    minimal(text, |f| f.comparisons[0].left = f.con(FLOAT, &[])).fails(
        Rule::Coerce,
        0,
        TypeMismatch,
    );
    minimal(text, |f| f.comparisons[0].relation = AC).fails(Rule::Coerce, 0, WrongJudgement);
    minimal(text, |f| (f.comparisons[0].holds, f.comparisons[0].right) = (false, f.con(BOOL, &[])))
        .fails(Rule::Coerce, 0, WrongJudgement);
    minimal(text, |f| f.step(Rule::Coerce, 0).numbers[0] = 1).fails(Rule::Coerce, 0, BadReference);
    minimal("let x = {a = 1; b = 2}", |f| {
        f.term(Rule::Structure, 0).form = Form::Structure([f.name("a"); 2].into())
    })
    .fails(Rule::Structure, 0, DuplicateName);
    minimal("let x = {a = 1; b = 2}", |f| {
        f.term(Rule::Structure, 0).form = Form::Structure([f.name("a")].into())
    })
    .fails(Rule::Structure, 0, WrongTerm);
    minimal("let x = {a = 1}.a", |f| f.term(Rule::Select, 0).form = Form::Select(f.name("b")))
        .fails(Rule::Select, 0, NoSuchMember);
    minimal("let f = function `A (_ : int) -> 1", |f| {
        f.term(Rule::PatTag, 0).form = Form::Tag(f.name("B"))
    })
    .fails(Rule::PatTag, 0, NoSuchMember);
    minimal("let f = function `A _ -> 1", |f| f.step(Rule::PatAny, 0).types[0] = f.con(INT, &[]))
        .fails(Rule::PatTag, 0, TypeMismatch);
    minimal("let x = add", |f| f.step(Rule::Add, 0).types[0] = f.con(BOOL, &[])).fails(
        Rule::Add,
        0,
        WrongShape,
    );
    minimal("let x = equals", |f| f.step(Rule::Equals, 0).types[0] = f.ty(Head::Top, &[])).fails(
        Rule::Equals,
        0,
        WrongShape,
    );
    forged("[@@@system \"sub-i16\"] let x = 1 2", |f| f.program.system = System::Sub).fails(
        Rule::Nonsense,
        0,
        RuleOutsideSystem,
    );
}

/// The pairs are paid for before they are counted, and there are too many here to count.
#[test]
fn halls_condition_is_within_the_budget() {
    let mut forge = honest("int", "bool", AC);
    let (int, first) = (forge.con(INT, &[]), forge.comparisons.len() as u32);
    let wanted: Vec<TypeId> = (0..20_000).map(|level| forge.var(level)).collect();
    let failing = |left, right, premises, numbers| Comparison {
        relation: AC,
        holds: false,
        left,
        right,
        premises,
        numbers,
    };
    forge.comparisons.extend(wanted.iter().map(|&ty| failing(int, ty, vec![], vec![])));
    let (left, right) =
        (forge.ty(Head::Product, &vec![int; 1_000_000]), forge.ty(Head::Product, &wanted));
    forge.comparisons.push(failing(
        left,
        right,
        (first..first + 20_000).collect(),
        (0..20_000).collect(),
    ));
    forge.fails_in("comparison", 0, BudgetSpent);
}
