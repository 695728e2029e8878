//! A module against a signature that it does not have. In each, `M` has the signature, and
//! `M.hidden` is the module.

use super::{Forge, copy_of, primitive, written};
use typecert_kernel::{
    Fault, Head, Kind, Meaning, Owned, Role, Rule, Shape, Space, Variance, builtin,
};

#[track_caller]
fn ascribed(signature: &str, structure: &str) -> Forge {
    Forge::new(&format!(
        "let s = (\"\" : string) module M : sig {signature} end = struct {structure} end"
    ))
}

/// A structure under a signature that repeats it.
#[track_caller]
fn repeated(items: &str) -> Forge {
    ascribed(items, items)
}

impl Forge {
    #[track_caller]
    fn does_not_match(&self, fault: Fault) {
        self.fails_in_final(Rule::Ascribe, fault);
    }

    fn mark(&mut self, path: &str, attribute: &str) {
        self.declared(path).attributes = vec![self.name(attribute)];
    }
}

#[test]
fn every_member_of_the_signature_is_compared() {
    let mut forge = ascribed("", "");
    let string = forge.string();
    forge.add_entry("M.x", Space::Value, written(string));
    forge.does_not_match(Fault::NoSuchEntry);

    for member in ["type t", "exception E", "module type S = sig end"] {
        let mut forge = repeated(member);
        forge.entries("M.hidden").clear();
        forge.does_not_match(Fault::NoSuchEntry);
    }

    let mut forge = ascribed("", "");
    *forge.shape("M") = Shape::Structure { entries: Vec::new(), complete: false };
    forge.does_not_match(Fault::IncompleteSignature);
}

#[test]
fn a_signature_does_not_make_a_value_more_general() {
    let mut forge = ascribed("val f : int -> int", "let f x = x + 1");
    let variable = forge.var(0);
    forge.entry("M.f").meaning = written(forge.ty(Head::ARROW, &[variable, variable]));
    forge.does_not_match(Fault::NotAnInstance);

    let mut forge = ascribed("val f : 'a -> 'a", "let f x = x");
    let variables = [forge.var(0), forge.var(1)];
    forge.entry("M.f").meaning = written(forge.ty(Head::ARROW, &variables));
    forge.does_not_match(Fault::NotAnInstance);

    let mut forge = ascribed("val cell : int list ref", "let cell = ref []");
    let Meaning::Written { ty, .. } = forge.entry("M.cell").meaning else { panic!() };
    let reference = forge.program.types[ty.index()].head;
    let variable = forge.var(0);
    let list = forge.con(builtin::LIST, &[variable]);
    forge.entry("M.cell").meaning = written(forge.ty(reference, &[list]));
    forge.does_not_match(Fault::NotAnInstance);
}

#[test]
fn each_abstract_type_is_read_as_the_type_of_its_name() {
    let mut forge = ascribed("type t type u val x : t", "type t = int type u = string let x = 1");
    let other = forge.owned("M.u");
    forge.entry("M.x").meaning = written(forge.con(other, &[]));
    forge.does_not_match(Fault::NotAnInstance);
}

#[test]
fn an_external_is_the_same_primitive() {
    let mut forge = ascribed("val f : int -> int", "let f x = x + 1");
    let Meaning::Written { primitive: own, .. } = &mut forge.entry("M.f").meaning else { panic!() };
    *own = Some(primitive("%identity"));
    forge.does_not_match(Fault::PrimitiveDiffers);

    let mut forge = repeated("external f : int -> int = \"one\"");
    let Meaning::Written { primitive: own, .. } = &mut forge.entry("M.f").meaning else { panic!() };
    *own = Some(primitive("other"));
    forge.does_not_match(Fault::PrimitiveDiffers);
}

#[test]
fn a_type_has_the_arity_and_the_manifest_that_are_shown() {
    let mut forge = repeated("type t");
    forge.declared("M.t").parameters = vec![(builtin::ALPHA, Variance::BOTH)];
    forge.does_not_match(Fault::WrongArity);

    for declaration in ["type t = int", "type t = private int"] {
        let mut forge = repeated(declaration);
        forge.declared("M.t").manifest = Some(forge.existing(builtin::STRING));
        forge.does_not_match(Fault::TypeMismatch);
    }
}

#[test]
fn a_signature_does_not_drop_private() {
    for declaration in ["type t = private A", "type t = private { x : int }"] {
        let mut forge = repeated(declaration);
        forge.declared("M.t").private = false;
        forge.does_not_match(Fault::PrivateType);
    }

    let mut forge = repeated("type t = private int");
    forge.declared("M.t").private = false;
    forge.does_not_match(Fault::TypeMismatch);
}

#[test]
fn a_type_has_the_components_that_are_shown() {
    let mut forge = ascribed("type t", "type t = A");
    forge.declared("M.t").kind = Kind::Extensible;
    forge.does_not_match(Fault::DeclarationDiffers);

    let mut forge = repeated("type t = A | B");
    forge.declared("M.t").components.reverse();
    forge.does_not_match(Fault::DeclarationDiffers);

    let mut forge = repeated("type t = A | B");
    forge.declared("M.t").components.pop();
    forge.does_not_match(Fault::DeclarationDiffers);

    let mut forge = repeated("type t = { x : int }");
    forge.declared("M.t").components[0].mutable = true;
    forge.does_not_match(Fault::DeclarationDiffers);

    let mut forge = repeated("type t = A of int * int");
    let arguments = forge.declared("M.t").components[0].types.clone();
    forge.declared("M.t").components[0].types = vec![forge.ty(Head::Product, &arguments)];
    forge.does_not_match(Fault::DeclarationDiffers);

    for (declaration, path) in [("type t = A of int", "M.t"), ("exception E of int", "M.E")] {
        let mut forge = repeated(declaration);
        forge.declared(path).components[0].types = vec![forge.string()];
        forge.does_not_match(Fault::TypeMismatch);
    }
}

#[test]
fn an_inline_record_faces_another_with_its_fields() {
    let mut forge = repeated("type t = A of { x : int }");
    let record = forge.declared("M.t").components[0].types[0];
    let Head::Con(record) = forge.program.types[record.index()].head else { panic!() };
    let mut other_field = forge.clone();
    other_field.program.declarations[record.index()].components[0].types =
        vec![other_field.string()];
    other_field.does_not_match(Fault::TypeMismatch);

    forge.program.declarations[record.index()].home = None;
    forge.does_not_match(Fault::DeclarationDiffers);
}

#[test]
fn an_exception_extends_the_type_that_is_shown() {
    let mut forge = repeated("type t = .. type t += E");
    forge.declared("M.E").manifest = None;
    forge.does_not_match(Fault::TypeMismatch);
}

#[test]
fn a_type_is_stored_as_the_signature_says() {
    let mut forge = repeated("type t = A of int");
    forge.mark("M.t", "unboxed");
    forge.does_not_match(Fault::LayoutDiffers);

    let mut forge = repeated("type t = { x : float }");
    forge.declared("M.t").attributes.clear();
    forge.does_not_match(Fault::LayoutDiffers);

    for definition in ["= string", "= A of int", "", "[@@immediate64]", "= private string"] {
        let mut forge = ascribed("type t", &format!("type t {definition}"));
        forge.mark("M.t", "immediate");
        forge.does_not_match(Fault::LayoutDiffers);
    }
}

#[test]
fn a_signature_gives_no_false_variance() {
    let pairs = [
        ("type 'a t", "type 'a t = 'a -> unit"),
        ("type 'a t", "type 'a t"),
        ("type 'a t = ..", "type 'a t = .."),
        ("type 'a t = private A", "type 'a t = private A"),
    ];
    for (signature, structure) in pairs {
        let mut forge = ascribed(signature, structure);
        if forge.declared("M.hidden.t").private {
            forge.declared("M.hidden.t").parameters[0].1 = Variance::BOTH;
        }
        forge.declared("M.t").parameters[0].1 = Variance::POSITIVE;
        forge.does_not_match(Fault::FalseVariance);
    }
}

#[test]
fn a_signature_gives_no_false_injectivity() {
    for structure in ["type 'a t = int", "type 'a t", "type 'a u type 'a t = 'a u list"] {
        let mut forge = ascribed("type 'a t", structure);
        forge.mark("M.t", "!0");
        forge.does_not_match(Fault::FalseVariance);
    }
}

#[test]
fn a_submodule_matches_in_its_turn() {
    let mut forge = ascribed("module N : sig val x : int end", "module N = struct let x = 1 end");
    forge.entry("M.N.x").meaning = written(forge.string());
    forge.does_not_match(Fault::NotAnInstance);

    let mut forge = Forge::new(
        "module A = struct end module B = struct end
         module M : sig module N = A end = struct module N = A end",
    );
    *forge.shape("M.N") = Shape::Alias(forge.module("B"));
    forge.does_not_match(Fault::ModuleDiffers);
}

#[test]
fn a_functor_matches_only_a_functor_of_its_kind() {
    let mut forge = Forge::new("module M : sig end = struct end");
    *forge.shape("M") = Shape::Functor { generative: true };
    forge.does_not_match(Fault::ModuleDiffers);

    let text = "module M : functor () -> sig end = functor () -> struct end";
    let mut forge = Forge::new(text);
    *forge.shape("M") = super::empty_structure();
    forge.does_not_match(Fault::ModuleDiffers);

    let mut forge = Forge::new(text);
    forge.make_applicative("M");
    forge.does_not_match(Fault::ModuleDiffers);
}

#[test]
fn a_functor_needs_no_more_and_gives_no_less() {
    let text = "module M : functor (X : sig val x : int end) -> sig val y : int end =
                  functor (X : sig val x : int end) -> struct let y = X.x end";
    let mut forge = Forge::new(text);
    forge.entries("M.parameter").clear();
    forge.does_not_match(Fault::NoSuchEntry);

    let mut forge = Forge::new(text);
    forge.entry("M.result.y").meaning = written(forge.string());
    forge.does_not_match(Fault::NotAnInstance);
}

#[test]
fn module_types_match_both_ways_and_in_one_order() {
    let declaration = "module type S = sig val x : int val y : int end";
    for (shorter, fault) in [("M.S", Fault::LayoutDiffers), ("M.hidden.S", Fault::NoSuchEntry)] {
        let mut forge = repeated(declaration);
        forge.entries(shorter).pop();
        forge.does_not_match(fault);
    }

    let mut forge = repeated(declaration);
    forge.entry("M.hidden.S.x").meaning = written(forge.var(0));
    forge.does_not_match(Fault::NotAnInstance);

    let mut forge = repeated(declaration);
    forge.entries("M.S").reverse();
    forge.does_not_match(Fault::LayoutDiffers);

    let mut forge = repeated(declaration);
    *forge.shape("M.hidden.S") = Shape::Abstract;
    forge.does_not_match(Fault::ModuleDiffers);
}

#[test]
fn an_abstract_module_type_matches_only_itself() {
    let text = "module type S module type T module F (X : S) : S = X";
    let mut forge = Forge::new(text);
    *forge.shape("F.result") = copy_of(forge.module("T"));
    forge.does_not_match(Fault::ModuleDiffers);

    let mut forge = Forge::new(text);
    *forge.shape("F.result") = super::empty_structure();
    forge.does_not_match(Fault::ModuleDiffers);

    let mut forge = ascribed("", "");
    *forge.shape("M") = copy_of(forge.add_part("", Role::ModuleType, Shape::Abstract));
    forge.does_not_match(Fault::ModuleDiffers);
}

#[test]
fn a_type_is_replaced_only_by_one_of_its_arity() {
    // The value comes first, so its type is rewritten before the two declarations are compared.
    let mut forge = ascribed("type t val x : t list", "type t let x = []");
    forge.entries("M").reverse();
    let mut unary = forge.declared("M.hidden.t").clone();
    unary.parameters = vec![(builtin::ALPHA, Variance::BOTH)];
    forge.displace("M.hidden.t");
    forge.program.declarations.push(unary);
    forge.entry("M.hidden.t").meaning = Meaning::Own(Owned::Declaration(forge.owned("M.hidden.t")));
    forge.does_not_match(Fault::WrongArity);
}

#[test]
fn an_inline_record_is_no_type_of_a_value() {
    let mut forge =
        ascribed("type t = A of { x : int } val y : int", "type t = A of { x : int } let y = 1");
    let record = forge.declared("M.t").components[0].types[0];
    forge.entry("M.y").meaning = written(record);
    forge.does_not_match(Fault::NotAnImage);
}

#[test]
fn an_inline_record_is_at_the_parameters_of_its_type() {
    for swapped in [&["M.t"][..], &["M.t", "M.hidden.t"]] {
        let mut forge = repeated("type ('a, 'b) t = A of { x : 'a; y : 'b }");
        for path in swapped {
            let record = forge.declared(path).components[0].types[0];
            forge.program.types[record.index()].args.reverse();
        }
        forge.does_not_match(Fault::DeclarationDiffers);
    }
}

#[test]
fn a_polymorphic_field_is_neither_more_nor_less_general() {
    let general = "type t = { pick : 'a 'b. 'a -> 'b -> 'a }";
    let reordered = "type t = { pick : 'b 'a. 'a -> 'b -> 'a }";
    let specific = "type u = { other : 'a. 'a -> 'a -> 'a }";
    for side in ["M.t", "M.hidden.t"] {
        let mut forge = ascribed(general, &format!("{reordered} {specific}"));
        let types = forge.declared("M.hidden.u").components[0].types.clone();
        forge.declared(side).components[0].types = types;
        forge.does_not_match(Fault::TypeMismatch);
    }
}

#[test]
fn nothing_matches_a_type_whose_definition_is_unread() {
    let mut forge = repeated("type t");
    forge.mark("M.t", "unread");
    forge.does_not_match(Fault::IncompleteSignature);
}
