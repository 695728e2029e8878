//! Copies, results and strengthened modules that do not repeat their models.

use super::{Edit, Forge, copy_of, empty_structure};
use typecert_kernel::{
    Change, Claim, Fault, Kind, Location, Owned, Role, Rule, Shape, Variance, builtin,
};

/// A program in which `M` is a copy of a module type with these items.
#[track_caller]
fn copied(items: &str) -> Forge {
    Forge::new(&format!(
        "let s = (\"\" : string)
         module A = struct end
         module B = struct end
         module type S = sig {items} end
         module F (X : S) = struct module M : S = X end"
    ))
}

const COPY: &str = "F.result.M";

#[test]
fn a_copied_declaration_repeats_its_model() {
    let changes: [(&str, Edit, Fault); 7] = [
        (
            "type t",
            |own| own.parameters = vec![(builtin::ALPHA, Variance::BOTH)],
            Fault::WrongArity,
        ),
        ("type t", |own| own.kind = Kind::Variant, Fault::NotAnImage),
        ("type t = private A", |own| own.private = false, Fault::NotAnImage),
        ("type t [@@immediate]", |own| own.attributes.clear(), Fault::NotAnImage),
        ("type t = int", |own| own.manifest = None, Fault::NotAnImage),
        ("type 'a t", |own| own.parameters[0].1 = Variance::POSITIVE, Fault::FalseVariance),
        ("type t = A | B", |own| own.components.reverse(), Fault::DeclarationDiffers),
    ];
    for (declaration, change, fault) in changes {
        let mut forge = copied(declaration);
        change(forge.declared("F.result.M.t"));
        forge.fails_in_declaration("F.result.M.t", fault);
    }
    for declaration in ["type t", "type t = int"] {
        let mut forge = copied(declaration);
        forge.declared("F.result.M.t").manifest = Some(forge.existing(builtin::STRING));
        forge.fails_in_declaration("F.result.M.t", Fault::NotAnImage);
    }
}

#[test]
fn a_copied_part_derives_from_that_of_the_model() {
    let part = format!("{COPY}.N");
    for items in ["module N : sig end", "module N = A", "module type N", "module type N = sig end"]
    {
        let mut forge = copied(items);
        *forge.shape(&part) = empty_structure();
        forge.fails_in_module(&part, Fault::NotAnImage);
    }

    let mut forge = copied("module N = A");
    *forge.shape(&part) = Shape::Alias(forge.module("B"));
    forge.fails_in_module(&part, Fault::NotAnImage);

    let mut forge = copied("module type T module type U module N : T");
    *forge.shape(&part) = copy_of(forge.module("F.result.M.U"));
    forge.fails_in_module(&part, Fault::NotAnImage);
}

#[test]
fn only_a_part_of_a_copy_is_an_image() {
    let mut forge = copied("");
    *forge.shape("B") = Shape::Image(forge.module("A"));
    forge.fails_in_module("B", Fault::NotAnImage);
}

#[test]
fn no_module_is_its_own_model() {
    let mut forge = Forge::new("module A = struct end module B = A");
    *forge.shape("A") = copy_of(forge.module("B"));
    forge.fails_in_module("A", Fault::BudgetSpent);
}

#[test]
fn an_abstract_module_type_stays_in_its_scope() {
    let mut forge = Forge::new("module F (X : sig module type S end) = struct end");
    let copy = copy_of(forge.module("F.parameter.S"));
    forge.add_part("", Role::Module, copy);
    forge.fails_in_last("module", Fault::OutOfScope);
}

const APPLIED: &str = "
    module F (X : sig type t end) = struct type u = Box of X.t end
    module G () = struct end
    module A = struct type t = int end
    module B = struct type t = string end
    module Alias = A
    module C = F (A)";

#[test]
fn a_path_applies_an_applicative_functor_and_has_no_alias() {
    let cases = [
        ("G", "A", Fault::ModuleDiffers),
        ("B", "A", Fault::ModuleDiffers),
        ("F", "Alias", Fault::MalformedModule),
        ("Alias", "A", Fault::MalformedModule),
        ("F", "B", Fault::NotAnImage),
    ];
    for (functor, argument, fault) in cases {
        let mut forge = Forge::new(APPLIED);
        let location =
            Location::Applied { functor: forge.module(functor), argument: forge.module(argument) };
        // This is the shape of `F(A)`.
        let shape =
            Shape::Result { model: forge.module("F.result"), argument: Some(forge.module("A")) };
        forge.add_module(location, shape);
        forge.fails_in_last("module", fault);
    }
}

#[test]
fn a_result_has_the_types_of_its_own_argument() {
    let mut forge = Forge::new(
        "module F (X : sig type t end) = struct type u = Box of X.t end
         module C = F (struct type t = int end)",
    );
    forge.declared("C.u").components[0].types = vec![forge.string()];
    forge.fails_in_declaration("C.u", Fault::TypeMismatch);
}

/// A program in which `F.result` is `X` strengthened.
#[track_caller]
fn strengthened(signature: &str) -> Forge {
    Forge::new(&format!(
        "let s = (\"\" : string) module A = struct end module F (X : {signature}) = X"
    ))
}

#[test]
fn a_strengthened_member_is_that_of_the_original() {
    let mut forge = strengthened("sig type t end");
    forge.declared("F.result.t").manifest = Some(forge.existing(builtin::STRING));
    forge.fails_in_declaration("F.result.t", Fault::NotAnImage);

    let mut forge = strengthened("sig type t end");
    forge.declared("F.result.t").parameters = vec![(builtin::ALPHA, Variance::BOTH)];
    forge.fails_in_declaration("F.result.t", Fault::WrongArity);

    let mut forge = strengthened("sig exception E of int end");
    forge.declared("F.result.E").components[0].types = vec![forge.string()];
    forge.fails_in_declaration("F.result.E", Fault::TypeMismatch);

    let mut forge = strengthened("sig module N : sig end end");
    *forge.shape("F.result.N") = Shape::Alias(forge.module("A"));
    forge.fails_in_module("F.result.N", Fault::NotAnImage);
}

#[test]
fn a_strengthened_functor_has_the_sides_of_the_original() {
    let sides = [
        ("functor (Y : sig end) -> sig end", "F.result.parameter"),
        ("functor (Y : sig end) -> sig end", "F.result.result"),
        ("functor () -> sig end", "F.result.result"),
    ];
    for (signature, side) in sides {
        let mut forge = strengthened(signature);
        *forge.shape(side) = Shape::Strengthened(forge.module("A"));
        forge.fails_in_module(side, Fault::NotAnImage);
    }
}

#[test]
fn a_member_that_is_needed_is_in_the_tables() {
    let mut forge = copied("type t");
    forge.displace("F.result.M.t");
    forge.fails(Rule::Ascribe, 0, Fault::NoSuchEntry);

    let mut forge = strengthened("sig type t end");
    forge.displace("F.result.t");
    let result = forge.module("F.result");
    forge.claims.truncate(1);
    forge.claims.push(Claim::Signature { module: result, entries: Vec::new() });
    forge.fails_in_last("claim", Fault::NoSuchEntry);
}

#[test]
fn a_member_that_is_removed_is_gone() {
    let mut forge = copied("type t");
    let member = Owned::Declaration(forge.owned("S.t"));
    let changes = vec![Change { member, removes: true }];
    *forge.shape("F.parameter") = Shape::Copy { model: forge.module("S"), changes };
    forge.fails(Rule::Ascribe, 0, Fault::NoSuchEntry);
}
