//! `Package` and `Contents`, and the declarations of packages' types.

use super::{Forge, NO_MODULE, empty_structure, written};
use typecert_kernel::{
    Change, DeclId, Declaration, Fault, Head, Home, Kind, ModuleId, Name, Owned, Role, Rule, Shape,
    Variance, builtin,
};

const SIGNATURES: &str = "let s = (\"\" : string)
    module type S = sig type t type u val x : t end
    module type T = sig type t type u val x : t end";

fn packed() -> Forge {
    Forge::new(&format!(
        "{SIGNATURES}
         let p = (module struct type t = int type u let x = 1 end : S with type t = int)"
    ))
}

fn unpacked() -> Forge {
    Forge::new(&format!(
        "{SIGNATURES}
         module F () = struct
           let rec get () : (module S with type t = int) = get ()
           module M = (val get () : S with type t = int)
         end"
    ))
}

impl Forge {
    /// The declaration of the first package's type.
    #[track_caller]
    fn package(&self) -> DeclId {
        let is_package = |own: &Declaration| matches!(own.home, Some(Home::Package { .. }));
        DeclId(self.program.declarations.iter().position(is_package).unwrap() as u32)
    }

    fn package_declaration(&mut self) -> &mut Declaration {
        let id = self.package();
        &mut self.program.declarations[id.index()]
    }

    fn package_home(&mut self) -> (&mut ModuleId, &mut Vec<Vec<Name>>) {
        match &mut self.package_declaration().home {
            Some(Home::Package { signature, constrained }) => (signature, constrained),
            _ => unreachable!(),
        }
    }

    #[track_caller]
    fn fails_in_package(&self, fault: Fault) {
        self.fails_in("declaration", self.package().index(), fault);
    }

    #[track_caller]
    fn changes(&mut self, path: &str) -> &mut Vec<Change> {
        let Shape::Copy { changes, .. } = self.shape(path) else { panic!("no copy") };
        changes
    }
}

#[test]
fn a_package_is_of_a_module_type() {
    let mut forge = packed();
    *forge.package_home().0 = forge.module("local.hidden");
    forge.fails_in_package(Fault::MalformedModule);

    let mut forge = packed();
    let alias = Shape::Alias(forge.module("S"));
    *forge.package_home().0 = forge.add_part("", Role::ModuleType, alias);
    forge.fails_in_package(Fault::MalformedModule);

    let mut forge = packed();
    *forge.package_home().0 = NO_MODULE;
    forge.fails_in_package(Fault::BadReference);
}

#[test]
fn the_type_of_a_package_is_abstract_and_invariant() {
    let mut forge = packed();
    forge.package_declaration().kind = Kind::Variant;
    forge.fails_in_package(Fault::MalformedDeclaration);

    let mut forge = packed();
    forge.package_declaration().attributes = vec![forge.name("immediate")];
    forge.fails_in_package(Fault::MalformedDeclaration);

    let mut forge = packed();
    forge.package_declaration().parameters[0].1 = Variance::POSITIVE;
    forge.fails_in_package(Fault::FalseVariance);

    let mut forge = packed();
    forge.package_home().1.clear();
    forge.fails_in_package(Fault::WrongArity);

    let mut forge = packed();
    forge.package_home().1[0].clear();
    forge.fails_in_package(Fault::MalformedDeclaration);

    let mut forge = packed();
    let twin = forge.package_declaration().clone();
    forge.program.declarations.push(twin);
    forge.fails_in_last("declaration", Fault::DuplicateName);
}

#[test]
fn a_module_is_packed_at_a_type_that_it_has() {
    let mut forge = packed();
    forge.step(Rule::Package, 0).types[0] = forge.string();
    forge.fails(Rule::Package, 0, Fault::WrongShape);

    let mut forge = packed();
    forge.entry("S.x").meaning = written(forge.string());
    forge.fails(Rule::Package, 0, Fault::NotAnInstance);

    let mut forge = packed();
    let string = forge.string();
    let head = Head::Con(forge.package());
    forge.step(Rule::Package, 0).types[0] = forge.ty(head, &[string]);
    forge.fails(Rule::Package, 0, Fault::TypeMismatch);
}

#[test]
fn a_package_constrains_a_type_that_exists_and_has_no_parameter() {
    for (name, fault) in [("v", Fault::NoSuchEntry), ("u", Fault::WrongArity)] {
        let mut forge = Forge::new(
            "module type S = sig type t type 'a u end
             let p = (module struct type t = int type 'a u = int end : S with type t = int)",
        );
        forge.package_home().1[0] = vec![forge.name(name)];
        forge.fails(Rule::Package, 0, fault);
    }
}

#[test]
fn a_packed_module_is_typed_inside_the_owner_of_its_package() {
    let mut forge = packed();
    forge.point(Rule::Package, 0, forge.module("S"));
    forge.fails(Rule::Package, 0, Fault::MalformedModule);

    let mut forge = packed();
    let other = forge.add_part("", Role::Local, empty_structure());
    forge.point(Rule::Package, 0, other);
    forge.fails(Rule::Package, 0, Fault::WrongContext);
}

#[test]
fn a_package_does_not_carry_out_a_type_of_its_module() {
    let mut forge = packed();
    forge.package_home().1[0] = vec![forge.name("u")];
    let inner = forge.owned("local.hidden.u");
    let inner = forge.con(inner, &[]);
    let head = Head::Con(forge.package());
    forge.step(Rule::Package, 0).types[0] = forge.ty(head, &[inner]);
    forge.fails(Rule::Package, 0, Fault::OutOfScope);
}

#[test]
fn only_a_package_is_opened() {
    let mut forge = unpacked();
    forge.package_declaration().home = None;
    forge.fails(Rule::Contents, 0, Fault::WrongShape);
}

#[test]
fn a_package_is_opened_at_its_own_signature() {
    let mut forge = unpacked();
    *forge.package_home().0 = forge.module("T");
    forge.fails(Rule::Contents, 0, Fault::ModuleDiffers);

    let mut forge = unpacked();
    *forge.shape("F.result.M") = empty_structure();
    forge.fails(Rule::Contents, 0, Fault::NotAnImage);
}

#[test]
fn opening_a_package_reveals_just_the_types_that_it_constrains() {
    let mut forge = unpacked();
    let member = Owned::Declaration(forge.owned("S.u"));
    forge.changes("F.result.M").push(Change { member, removes: false });
    forge.fails(Rule::Contents, 0, Fault::NotAnImage);

    let mut forge = unpacked();
    forge.package_home().1[0] = vec![forge.name("u")];
    forge.fails(Rule::Contents, 0, Fault::NotAnImage);

    let mut forge = unpacked();
    forge.declared("F.result.M.t").private = true;
    forge.fails(Rule::Contents, 0, Fault::NotAnImage);

    let mut forge = unpacked();
    forge.declared("F.result.M.t").manifest = Some(forge.existing(builtin::STRING));
    forge.fails(Rule::Contents, 0, Fault::TypeMismatch);
}

#[test]
fn an_applicative_functor_opens_no_package_with_abstract_types() {
    let mut forge = unpacked();
    forge.make_applicative("F");
    forge.fails(Rule::Contents, 0, Fault::NotApplicative);

    let mut forge = Forge::new(
        "module type S
         let rec get () : (module S) = get ()
         module F () = struct module M = (val get () : S) end",
    );
    forge.make_applicative("F");
    forge.fails(Rule::Contents, 0, Fault::NotApplicative);
}

#[test]
fn each_opening_of_a_package_makes_a_module_of_its_own() {
    let mut forge = unpacked();
    forge.repeat(Rule::Contents, 0);
    forge.fails(Rule::Contents, 1, Fault::MadeTwice);
}
