//! The conditions of single rules.

use super::*;
use Fault::*;
use builtin::{FLOAT, INT};

#[test]
fn types_that_must_be_equal() {
    let record = "type t = { mutable a : int; b : int } ";
    for (text, rule, nth) in [
        ("let x = succ 0", Rule::Apply, 0),
        ("let x = (0 : int)", Rule::Annotate, 0),
        ("let x : int = 0", Rule::Define, 0),
        ("let rec x = 0", Rule::Define, 0),
        ("let f (0 : int) = ()", Rule::PatAnnotate, 0),
        ("let f = function 1 -> 1 | _ -> 0", Rule::Function, 0),
        ("let f = function 1 -> 1 | 0 -> 1", Rule::Function, 0),
        ("let x = match 0 with 1 -> 1", Rule::Match, 0),
        ("let x = [1; 0]", Rule::List, 0),
        ("let x = [| 1; 0 |]", Rule::Array, 0),
        ("let x = Some 0", Rule::Construct, 0),
        ("@ let x = { a = 1; b = 0 }", Rule::Record, 0),
        ("@ let f r = { r with b = 0 }", Rule::Update, 0),
        ("@ let f r = r.a <- 0", Rule::Assign, 0),
        ("let x = if true then 1 else 0", Rule::If, 0),
        ("let x = for _ = 0 to 1 do () done", Rule::For, 0),
        ("let x = for _ = 1 to 0 do () done", Rule::For, 0),
        ("let x = try 0 with _ -> 1", Rule::Try, 0),
        ("let f [1; 0] = ()", Rule::PatList, 0),
        ("let f [| 1; 0 |] = ()", Rule::PatArray, 0),
        ("let f (Some 0) = ()", Rule::PatConstruct, 0),
        ("@ let f { b = 0 } = ()", Rule::PatRecord, 0),
        ("let f (1 | 0) = ()", Rule::PatOr, 0),
        ("[@@@system \"ml\"] let x = inject 1 of 2 0", Rule::Inject, 0),
        ("[@@@system \"ml\"] let x = choose (fun _ -> 1, fun _ -> 0)", Rule::Choose, 0),
        ("[@@@system \"ml\"] let x = case 0 of (1, 1)", Rule::Switch, 0),
        ("[@@@system \"ml\"] let x = case 1 of (1, 0)", Rule::Switch, 0),
    ] {
        Forge::new(&text.replace("@ ", record)).spoil_zeros().fails(rule, nth, TypeMismatch);
    }
}

/// Each program's `Obj.magic` is instantiated to give a float where the rule needs something else.
#[test]
fn premises_at_a_fixed_type_or_shape() {
    let record = "type t = { mutable a : int; b : int }";
    for (text, rule, fault) in [
        ("let x = if ! then 1 else 1", Rule::If, TypeMismatch),
        ("let x = if true then !", Rule::If, TypeMismatch),
        ("let x = while ! do () done", Rule::While, TypeMismatch),
        ("let x = assert !", Rule::Assert, TypeMismatch),
        ("let f = function _ when ! -> 1", Rule::Case, TypeMismatch),
        ("@ let x = !.a", Rule::Field, TypeMismatch),
        ("@ let x = !.a <- 1", Rule::Assign, TypeMismatch),
        ("@ let x = { ! with a = 1 }", Rule::Update, WrongShape),
        ("@ let x = { ! with a = 1; b = 2 }", Rule::Update, WrongShape),
    ] {
        let text = text.replace('@', record).replace('!', "(Obj.magic ())");
        forged(&text, |f| f.step(Rule::Assumed, 0).types[1] = f.con(FLOAT, &[]))
            .fails(rule, 0, fault);
    }
    forged("let x = (Obj.magic ()) 1", |f| f.step(Rule::Assumed, 0).types[1] = f.con(FLOAT, &[]))
        .fails(Rule::Apply, 1, WrongShape);
    forged("let x = assert true", |f| f.step(Rule::Assert, 0).types[0] = f.con(INT, &[])).fails(
        Rule::Assert,
        0,
        TypeMismatch,
    );
    for (text, rule) in [
        ("let x = try 1 with _ -> 1", Rule::Try),
        ("let x = for _ = 1 to 2 do () done", Rule::For),
        ("let x = match 1 with exception _ -> 1 | 1 -> 1", Rule::PatException),
    ] {
        forged(text, |f| f.step(Rule::PatAny, 0).types[0] = f.con(FLOAT, &[])).fails(
            rule,
            0,
            TypeMismatch,
        );
    }
}

#[test]
fn numbered_products_and_sums() {
    let ml = |text: &str| format!("[@@@system \"ml\"] {text}");
    for position in [0, 3, 257, 65537] {
        forged(&ml("let x = (1, 2).1"), |f| {
            f.term(Rule::Project, 0).form = Form::Project(position)
        })
        .fails(Rule::Project, 0, PositionOutOfRange);
        forged(&ml("let x = inject 1 of 2 1"), |f| {
            f.term(Rule::Inject, 0).form = Form::Inject { position, width: 2 }
        })
        .fails(Rule::Inject, 0, PositionOutOfRange);
    }
    forged(&ml("let x = inject 1 of 2 1"), |f| {
        f.term(Rule::Inject, 0).form = Form::Inject { position: 1, width: 3 }
    })
    .fails(Rule::Inject, 0, WrongArity);
    forged(&ml("let x = inject 1 of 2 1"), |f| f.step(Rule::Inject, 0).types[0] = f.con(INT, &[]))
        .fails(Rule::Inject, 0, WrongShape);
    for (text, rule) in [
        ("let x = (failwith \"\").1", Rule::Project),
        ("let x = choose (failwith \"\")", Rule::Choose),
    ] {
        forged(&ml(text), |f| f.step(Rule::Assumed, 0).types[0] = f.con(INT, &[]))
            .fails(rule, 0, WrongShape);
    }
}

#[test]
fn variables_and_patterns() {
    forged("let f x y = x", |f| f.term(Rule::Variable, 0).form = Form::Variable(f.name("f")))
        .fails(Rule::Variable, 0, Unbound);
    forged("let p = ((fun x -> 1), succ) let y = 1", |f| {
        f.term(Rule::Assumed, 0).form = Form::Variable(f.name("x"));
        f.step(Rule::Assumed, 0).rule = Rule::Variable;
    })
    .fails(Rule::Variable, 0, Unbound);
    Forge::new("let f (x, y) = 1").rename("y", "x").fails(Rule::PatTuple, 0, BoundTwice);
    Forge::new("let f (x as y) = 1").rename("y", "x").fails(Rule::PatAlias, 0, BoundTwice);
    Forge::new("let x = 1 and y = 2").rename("y", "x").fails(Rule::Define, 0, BoundTwice);
    Forge::new("let rec x = 1 and y = 2").rename("y", "x").fails(Rule::Bind, 0, BoundTwice);
    let either = "let f (Ok x | Error x) = 1";
    forged(either, |f| f.term(Rule::PatVariable, 2).form = Form::Variable(f.name("y"))).fails(
        Rule::PatOr,
        0,
        AlternativesDiffer,
    );
    forged("let f ((x, _) | (_, x)) = x + 1", |f| {
        f.step(Rule::PatAny, 0).types[0] = f.con(FLOAT, &[]);
        f.step(Rule::PatVariable, 2).types[0] = f.con(FLOAT, &[]);
    })
    .fails(Rule::PatOr, 0, AlternativesDiffer);
    forged("let rec x = 1", |f| {
        f.term(Rule::PatVariable, 0).form = Form::Any;
        f.step(Rule::PatVariable, 0).rule = Rule::PatAny;
    })
    .fails(Rule::Define, 0, RecursivePattern);
}

#[test]
fn constructors_and_fields() {
    let record = |rest: &str| format!("type 'a t = {{ mutable a : int; b : 'a }} {rest}");
    forged(&record("let f r = r.a <- 1"), |f| f.declaration(0).components[0].mutable = false)
        .fails(Rule::Assign, 0, ImmutableField);
    let third = |f: &mut Forge| {
        let field = Component { name: f.name("c"), ..f.declaration(0).components[0].clone() };
        f.declaration(0).components.push(field);
    };
    forged(&record("let x = { a = 1; b = 2 }"), third).fails(Rule::Record, 0, FieldMissing);
    forged(&record("let f { a } = 1"), |f| {
        *f.term(Rule::PatRecord, 0) = Term { form: Form::Record([].into()), parts: [].into() };
        f.step(Rule::PatRecord, 0).premises = [].into();
    })
    .fails(Rule::PatRecord, 0, WrongTerm);
    forged(&record("let f r = r.a <- 1"), |f| f.program.members[0].name = f.name("c")).fails(
        Rule::Assign,
        0,
        NoSuchMember,
    );
    for (text, rule) in [
        ("let x = { a = 1; b = 2 }", Rule::Record),
        ("let f { a = 1; b = 2 } = 1", Rule::PatRecord),
    ] {
        forged(&record(text), |f| f.program.members[1].name = f.name("a")).fails(
            rule,
            0,
            DuplicateName,
        );
    }
    for (text, rule) in [
        ("let x = { a = 1; b = 2 }", Rule::Record),
        ("let f r = { r with a = 1 }", Rule::Update),
        ("let f r = r.a <- 1", Rule::Assign),
    ] {
        forged(&record(text), |f| f.declaration(0).private = true).fails(rule, 0, PrivateType);
    }
    let retyped = |f: &mut Forge| {
        let int = f.con(INT, &[]);
        f.step(Rule::Update, 0).types[0] = f.con(DeclId(builtin::COUNT), &[int]);
    };
    forged(&record("let f r = { r with a = 1 }"), retyped).fails(Rule::Update, 0, TypeMismatch);
    forged(&record("let f r = r.a"), |f| f.program.members[0].name = f.name("c")).fails(
        Rule::Field,
        0,
        NoSuchMember,
    );
    for (text, rule) in
        [("type t = A let x = A", Rule::Construct), ("type t = A let f A = 1", Rule::PatConstruct)]
    {
        forged(text, |f| f.program.members[0].types.end.0 -= 1).fails(rule, 0, NoSuchMember);
        forged(text, |f| f.step(rule, 0).types[0] = f.con(INT, &[])).fails(rule, 0, NoSuchMember);
        forged(text, |f| f.declaration(0).components[0].types = vec![f.con(INT, &[])])
            .fails(rule, 0, WrongArity);
    }
    forged("type t = A let x = A", |f| f.declaration(0).private = true).fails(
        Rule::Construct,
        0,
        PrivateType,
    );
    forged("exception E let x = E", |f| f.program.members[0].exception = None).fails(
        Rule::Construct,
        0,
        NoSuchMember,
    );
    let two_arguments =
        |f: &mut Forge| f.declaration(0).components[0].types = vec![f.con(INT, &[]); 2];
    forged("type t = A of (int * int) let f p = A p", two_arguments).fails(
        Rule::Construct,
        0,
        WrongArity,
    );
}

#[test]
fn an_alias_has_only_types_at_which_the_value_could_be_rebuilt() {
    let second = |rule, owner| {
        move |f: &mut Forge| {
            let float = f.con(FLOAT, &[]);
            f.step(rule, 0).types[1] =
                if rule == Rule::PatList { float } else { f.con(owner, &[float]) };
        }
    };
    let own = DeclId(builtin::COUNT);
    forged("let f (Some _ as x) = x", second(Rule::PatConstruct, builtin::OPTION)).fails(
        Rule::PatConstruct,
        0,
        TypeMismatch,
    );
    forged("let f ([_] as x) = x", second(Rule::PatList, own)).fails(
        Rule::PatList,
        0,
        TypeMismatch,
    );
    forged("type 'a t = { a : int; b : 'a } let f ({ a } as x) = x", second(Rule::PatRecord, own))
        .fails(Rule::PatRecord, 0, TypeMismatch);
    let mutable = |f: &mut Forge| {
        (f.declaration(0).components[0].mutable, f.declaration(0).parameters[0].1) =
            (true, Variance::BOTH)
    };
    forged("type 'a t = { a : 'a list } let f ({ a = [] } as x) = x", mutable).fails(
        Rule::PatRecord,
        0,
        TypeMismatch,
    );
    forged("type 'a t = { a : 'a list } let f ({ a = [] } as x) = x", |f| {
        f.declaration(0).private = true
    })
    .fails(Rule::PatRecord, 0, PrivateType);
    // If one side keeps its type, so does the alias, and it has no quantifier to instantiate.
    let either = "type 'a t = A | B let f ((A | B) as x) : float t = x";
    for side in 0..2 {
        forged(either, |f| {
            f.step(Rule::PatConstruct, side).types[1] = f.step(Rule::PatConstruct, side).types[0]
        })
        .fails(Rule::Variable, 0, OperandCount);
    }
    forged("type 'a t = A let f (A as x) = x", |f| f.declaration(0).private = true).fails(
        Rule::PatConstruct,
        0,
        PrivateType,
    );
}

#[test]
fn two_types_with_one_name_stay_apart() {
    forged("type a = A type b = B let f (x : a) = 1 let y = f A", |f| {
        let [a, b] = [0, 1].map(|n| DeclId(builtin::COUNT + n));
        *f.declaration(1) = f.program.declarations[a.index()].clone();
        f.step(Rule::Construct, 0).types[0] = f.con(b, &[]);
    })
    .fails(Rule::Apply, 0, TypeMismatch);
}
