//! Indices, constraints, variances and unboxed constructors, in declarations and in matching.

use super::{EQ, Forge, WITNESS};
use crate::support::options;
use typecert::Source;
use typecert_kernel::{Declaration, Fault, Head, RowKind, Rule, System, Variance};

const PHANTOM: &str = "type 'a phantom = Phantom";

impl Forge {
    #[track_caller]
    fn vary(&mut self, name: &str, position: usize, variance: Variance) {
        let (_, own) = &mut self.type_called(name).parameters[position];
        *own = variance;
    }
}

/// A structure under a signature that repeats it.
fn repeated(items: &str) -> String {
    format!("module M : sig {items} end = struct {items} end")
}

#[test]
fn indices_are_a_product_with_a_monotype_for_each_parameter() {
    let mut forge = Forge::new(WITNESS);
    forge.constructor("A").indices = Some(forge.written("int"));
    forge.fails_in_type("t", Fault::MalformedDeclaration);

    for (indices, fault) in
        [(&["int", "int"][..], Fault::WrongArity), (&["'1"], Fault::VariableOutOfScope)]
    {
        let mut forge = Forge::new(WITNESS);
        forge.index("A", indices);
        forge.fails_in_type("t", fault);
    }

    let mut forge = Forge::new(WITNESS);
    forge.index("A", &["forall #0"]);
    forge.fails_in_last("type", Fault::Impredicative);
}

#[test]
fn only_the_constructors_of_ocaml_have_indices() {
    let mut forge = Forge::new("type t = { field : int }");
    forge.index("field", &[]);
    forge.fails_in_type("t", Fault::MalformedDeclaration);

    let mut forge = Forge::new(WITNESS);
    forge.move_to(System::Ml);
    forge.fails_in_type("t", Fault::TypeOutsideSystem);

    let mut forge = Forge::new("type any = Any : 'a -> any");
    forge.constructor("Any").indices = None;
    forge.fails_in_type("any", Fault::TypeOutsideSystem);
}

#[test]
fn an_index_or_a_constraint_mentions_only_what_is_in_scope() {
    let local = "module F (X : sig type inner end) = struct end";
    let mut forge = Forge::new(&format!("{WITNESS} {local}"));
    forge.index("A", &["X.inner"]);
    forge.fails_in_type("t", Fault::OutOfScope);

    for (constraint, fault) in [("X.inner", Fault::OutOfScope), ("'1", Fault::VariableOutOfScope)] {
        let mut forge = Forge::new(&format!("type 'a t = T constraint 'a = 'b list {local}"));
        forge.type_called("t").constraints = vec![forge.written(constraint)];
        forge.fails_in_type("t", fault);
    }
}

#[test]
fn a_parameter_that_an_index_fixes_or_mentions_is_invariant() {
    Forge::new("type +_ t = Item : 'a -> 'a t").accepted();
    for variance in [Variance::POSITIVE, Variance::NEGATIVE, Variance::NEITHER] {
        for position in 0..2 {
            let mut forge = Forge::new(EQ);
            forge.vary("eq", position, variance);
            forge.fails_in_type("eq", Fault::FalseVariance);
        }
    }
}

#[test]
fn a_phantom_parameter_counts_in_an_invariant_place_if_anything_can_observe_it() {
    let types = format!("{PHANTOM} type 'a key type 'a held = Held of 'a phantom key");
    for observer in [EQ, "let x = (1 :> int)"] {
        let mut forge = Forge::new(&format!("{types} {observer}"));
        forge.vary("held", 0, Variance::NEITHER);
        forge.fails_in_type("held", Fault::FalseVariance);
    }

    // Stored certificates say this, and must still be tied to their sources.
    let mut forge = Forge::new(&types);
    forge.vary("held", 0, Variance::NEITHER);
    let source = Source::new("test.ml", &types);
    forge.accepted().is_about(&source, &options()).unwrap();
}

#[test]
fn a_reference_to_a_phantom_type_is_not_generalised() {
    let mut forge = Forge::new(&format!(
        "type 'a box = {{ item : 'a }} {PHANTOM} {EQ} let cell = {{ item = Phantom }}"
    ));
    forge.make_field_mutable();
    forge.fails(Rule::Define, 0, Fault::ValueRestriction);
}

#[test]
fn a_reexport_repeats_the_indices_and_the_hidden_types() {
    let honest = Forge::new("type _ t = A : 'b -> int t  type 'a u = 'a t = A : 'b -> int u");

    let mut forge = honest.clone();
    forge.index("A", &["bool"]);
    forge.fails_in_type("u", Fault::ReexportDiffers);

    let mut forge = honest.clone();
    let extra = forge.name("'c");
    forge.constructor("A").hidden.push(extra);
    forge.fails_in_type("u", Fault::ReexportDiffers);

    let mut forge = Forge::new(&format!("{WITNESS} type 'a u = 'a t = A : int u | B : int u"));
    forge.constructor("A").indices = None;
    forge.fails_in_type("u", Fault::ReexportDiffers);
}

#[test]
fn a_signature_repeats_the_indices_and_the_hidden_types() {
    let honest = Forge::new(&repeated(WITNESS));

    let mut forge = honest.clone();
    forge.index("A", &["bool"]);
    forge.fails(Rule::Ascribe, 0, Fault::TypeMismatch);

    let mut forge = honest.clone();
    forge.constructor("A").indices = None;
    forge.fails(Rule::Ascribe, 0, Fault::DeclarationDiffers);

    let mut forge = honest;
    let extra = forge.name("'c");
    forge.constructor("A").hidden.push(extra);
    forge.fails(Rule::Ascribe, 0, Fault::DeclarationDiffers);
}

#[test]
fn a_signature_repeats_the_constraints() {
    let honest = Forge::new(&repeated("type 'a t = T constraint 'a = 'b list"));
    for (constraints, fault) in
        [(&[][..], Fault::DeclarationDiffers), (&["option '0"], Fault::TypeMismatch)]
    {
        let mut forge = honest.clone();
        let constraints = constraints.iter().map(|written| forge.written(written)).collect();
        forge.type_called("M.t").constraints = constraints;
        forge.fails(Rule::Ascribe, 0, fault);
    }
}

#[test]
fn a_private_row_of_a_signature_is_satisfied() {
    let mut forge =
        Forge::new("module M : sig type t = private [> `A ] end = struct type t = [ `A ] end");
    let exact = forge.program.types.iter_mut().find(|ty| ty.head == Head::Row(RowKind::Exact));
    exact.unwrap().args = [].into();
    forge.fails(Rule::Ascribe, 0, Fault::TypeMismatch);
}

#[test]
fn an_equation_of_a_signature_has_a_guard() {
    let mut forge =
        Forge::with_rectypes(&format!("type 'a box = Box of 'a {}", repeated("type t = t box")));
    forge.make_abstract("box");
    forge.fails(Rule::Ascribe, 0, Fault::NotContractive);
}

#[test]
fn a_closed_row_is_immediate_only_if_no_tag_has_an_argument() {
    for (row, is_immediate) in [
        ("[ `A | `B ]", true),
        ("[ `A of int ]", false),
        ("private [> `A ]", false),
        ("< >", false),
    ] {
        let mut forge =
            Forge::new(&format!("module M : sig type t end = struct type t = {row} end"));
        let mark = forge.name("immediate");
        let is_abstract = |own: &&mut Declaration| own.home.is_some() && own.manifest.is_none();
        forge.program.declarations.iter_mut().find(is_abstract).unwrap().attributes.push(mark);
        if is_immediate {
            forge.accepted();
        } else {
            forge.fails(Rule::Ascribe, 0, Fault::LayoutDiffers);
        }
    }
}

#[test]
fn an_unboxed_constructor_does_not_hide_whether_it_holds_a_float() {
    let types = "type 'a opaque  type 'a same = Same of 'a [@@unboxed]
        type 'a every = { every : 'b. 'a } [@@unboxed]  type 'a boxed = Boxed of 'a
        type _ item = Item : 'a -> 'a list item [@@unboxed]  type 'a read = private 'a";
    for (contents, may_vary) in [
        ("'a", true),
        ("'a opaque", true),
        ("'a same", true),
        ("'a every", true),
        ("'a item", true),
        ("'a read", true),
        ("'a list read", false),
        ("'a list", false),
        ("'a -> int", false),
        ("'a boxed same", false),
        ("int opaque", false),
    ] {
        let mut forge = Forge::new(&format!("{types} type any = Any : ({contents}) -> any"));
        let mark = forge.name("unboxed");
        forge.type_called("any").attributes.push(mark);
        if may_vary {
            forge.fails_in_type("any", Fault::MayBeFloat);
        } else {
            forge.accepted();
        }
    }
}
