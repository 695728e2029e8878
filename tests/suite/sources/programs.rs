//! The program's own modules.

use super::{Edited, OTHER_SIGNATURE, OTHER_TERM, Project, other_declaration, other_module};
use crate::support::read;
use typecert_kernel::{Claim, Declaration, Home, Location, ModuleId, Role, TypeId};

const EARLY_USE: &str = "here it uses a type that is not declared yet";

impl Edited {
    /// Swaps the two members that follow the program's first, and drops the claims on its signature.
    fn swap_last_members(&mut self) {
        self.0.claims.truncate(1);
        self.structure("()").0.swap(1, 2);
    }
}

/// The certificate of a program that has `stated` for its `?` is not about that which has `actual`.
#[track_caller]
fn differs(program: &str, [stated, actual]: [&str; 2], problem: &str) {
    let certificate = Project::new("", &program.replace('?', stated)).certificate();
    Project::new("", &program.replace('?', actual)).refuses(&certificate, problem);
}

#[test]
fn a_certificate_is_about_its_file_however_that_is_laid_out() {
    let program = read("tests/frozen/2/modules.ml");
    let library = read("tests/frozen/2/lib.mli");
    let certificate = Project::new(&library, &program).certificate();
    let spaced = program.replace(" = ", "\n= (* the same *) ");
    Project::new(&library, &spaced).accepts(&certificate);
}

#[test]
fn each_term_of_the_module_language_is_compared() {
    let modules = "module A = struct let x = 1 let y = 1 module I = struct let x = 1 end end \
                   module B = struct let x = 1 end";
    for (program, fillings) in [
        ("let z = ?.x", ["A", "B"]),
        ("let z = ?.x", ["A", "A.I"]),
        ("let z = A.?", ["x", "y"]),
        ("module C = ?", ["A", "B"]),
        ("module ? = A", ["C", "D"]),
        ("? struct end", ["include", "open"]),
        ("module F (X : sig end) = struct end module C = F (?)", ["A", "B"]),
        ("module C = ?", ["struct end", "(struct end : sig end)"]),
        ("let z = let module ? = A in 1", ["C", "D"]),
        ("let z (type ?) () = let module C = struct type t = ? end in 1", ["a", "b"]),
        ("module type S = sig type t type u end with type ? = int", ["t", "u"]),
        ("module F (X : sig end) = struct type t end type t = F(?).t", ["A", "B"]),
    ] {
        differs(&format!("{modules} {program}"), fillings, OTHER_TERM);
    }
}

#[test]
fn where_a_module_is_bound_is_part_of_the_program() {
    let library = "module Fresh () : sig type t val token : t val spend : t -> int end";
    let binding = "let module Coin = Lib.Fresh () in";
    let rest = "(Coin.token, Coin.spend) in snd (mint ()) (fst (mint ()))";
    let outside = Project::new(library, &format!("let _ = {binding} let mint () = {rest}"));
    let inside = Project::new(library, &format!("let _ = let mint () = {binding} {rest}"));
    inside.refuses(&outside.certificate(), OTHER_TERM);
}

#[test]
fn a_constructor_or_a_field_is_not_used_before_its_type_is_declared() {
    for (declaration, usage) in [
        ("type t = A", "let x = A"),
        ("type t = A", "let f A = ()"),
        ("type t = { a : int }", "let x = { a = 1 }"),
        ("type t = { a : int }", "let f x = x.a"),
    ] {
        let honest = Project::new("", &format!("module M = struct end {declaration} {usage}"));
        let early = Project::new("", &format!("module M = struct end {usage} {declaration}"));
        early.refuses(&honest.certificate().with(Edited::swap_last_members), EARLY_USE);
    }
}

#[test]
fn each_shape_is_compared() {
    let types = "module type A = sig end module type B = sig end";
    for fillings in [
        ["", "= sig end"],
        ["= A", "= B"],
        ["= A", "= sig end"],
        ["= functor () -> A", "= functor (_ : A) -> A"],
    ] {
        differs(&format!("{types} module type S ?"), fillings, &other_module("S"));
    }
    differs(
        &format!("{types} module type S = sig module M : ? end"),
        ["A", "B"],
        &other_module("S.M"),
    );
    let modules = "module A = struct end module B = struct end module type S = sig module M ? end";
    differs(modules, ["= A", "= B"], &other_module("S.M"));
}

#[test]
fn each_entry_of_a_signature_is_compared() {
    for fillings in [
        ["", "val x : int"],
        ["val x : int", "val y : int"],
        ["val x : int", "val x : bool"],
        ["val x : int val y : int", "val y : int val x : int"],
        ["type t type u", "type t and u"],
        ["val f : int -> int", "external f : int -> int = \"f\""],
        ["external f : int -> int = \"f\"", "external f : int -> int = \"g\""],
        ["external f : int -> int = \"f\"", "external f : int -> int = \"f\" [@@noalloc]"],
    ] {
        differs("module type S = sig ? end", fillings, &other_module("S"));
    }
}

#[test]
fn each_entry_of_a_structure_is_compared() {
    differs("module M = struct type t ? end", ["", "type u"], &other_module("M"));
    let external = "module M = struct external f : int -> int = \"?\" end";
    differs(external, ["f", "g"], &other_module("M"));
    differs("module M = struct end ?", ["", "type t"], OTHER_SIGNATURE);
    differs("module type S = sig end ?", ["", "module type T = S"], OTHER_SIGNATURE);
}

#[test]
fn what_matching_believes_of_a_type_is_compared() {
    for fillings in [
        ["type t", "type t [@@immediate]"],
        ["type t [@@immediate]", "type t [@@immediate64]"],
        ["type !'a t", "type 'a t"],
        ["type +'a t", "type 'a t"],
        ["type t = A of int", "type t = A of int [@@unboxed]"],
        ["type t = A of int", "type[@unboxed] t = A of int"],
        ["type t", "type t = .."],
        ["type t = A", "type t = private A"],
    ] {
        differs("module type S = sig ? end", fillings, &other_declaration("S.t"));
    }
    let project = Project::new("", "module M = struct type t = { x : float } end");
    let boxed = project.certificate().with(|edited| edited.declaration("M.t").attributes.clear());
    project.refuses(&boxed, &other_declaration("M.t"));
}

#[test]
fn a_package_is_of_one_module_type_and_its_constraints() {
    let program = "module type S = sig type t type u end module type T = S with type t = int \
                   let f (_ : (module ?)) = 1";
    differs(program, ["S", "T"], OTHER_TERM);
    differs(program, ["S with type t = int", "S with type u = int"], OTHER_TERM);
}

#[test]
fn the_names_that_the_report_prints_are_the_file_s() {
    let project = Project::new("", "module F (X : sig end) = struct type t end");
    let honest = project.certificate();
    let parameter = honest.with(|edited| edited.module("X").name = edited.name("List"));
    project.refuses(&parameter, &other_module("F.List"));
    let ty = honest.with(|edited| edited.declaration("F.t").name = edited.name("Stdlib.ref"));
    project.refuses(&ty, &other_declaration("Stdlib.ref"));
}

#[test]
fn a_local_type_cannot_leave_its_scope_by_losing_its_home() {
    let program = "let f = let module M = struct open struct type t end end in 1";
    let project = Project::new("", program);
    let homeless = project.certificate().with(|edited| {
        let declaration = Declaration { home: None, ..edited.declaration("t").clone() };
        edited.0.program.declarations.push(declaration);
    });
    project.refuses(&homeless, &other_declaration("t/2"));
}

#[test]
fn nothing_may_be_added_to_the_program_s_modules() {
    let project = Project::new("", "module M = struct end");
    let honest = project.certificate();
    let part = honest.with(|edited| {
        let location = Location::Part {
            parent: edited.module_id("M"),
            role: Role::Module,
            key: edited.name("N"),
        };
        edited.add_module("N", location);
    });
    project.refuses(&part, &other_module("M.N"));

    // With no home, this abbreviation would need no partner.
    let member = honest.with(|edited| {
        let home = Home::Member { module: edited.module_id("M"), key: edited.name("t") };
        let head = Declaration::new(edited.name("t%"), Vec::new());
        let unit = Some(TypeId(1));
        let declaration = Declaration { manifest: unit, home: Some(home), ..head };
        edited.0.program.declarations.push(declaration);
    });
    project.refuses(&member, &other_declaration("\"t%\""));
}

#[test]
fn the_program_s_structures_are_listed_whole() {
    let project = Project::new("", "module M = struct type t end");
    let bare = project.certificate().with(|edited| edited.0.claims.truncate(1));
    project.accepts(&bare);
    project.refuses(&bare.with(|edited| *edited.structure("M").1 = false), &other_module("M"));
    project.refuses(&bare.with(|edited| edited.structure("M").0.clear()), &other_module("M"));
}

#[test]
fn a_file_of_module_types_needs_its_top() {
    let certificate = Project::new("", "").certificate().with(|edited| {
        edited.0.program.modules.clear();
        let location = Location::File { name: edited.name("Lib"), standard: false };
        edited.add_module("Lib", location);
    });
    Project::new("", "").accepts(&certificate);
    Project::new("", "module type S = sig end").refuses(&certificate, OTHER_SIGNATURE);
}

#[test]
fn an_audit_s_interface_needs_no_partner() {
    let library = "module F (X : sig type t end) : sig type t = A of X.t end type unused";
    let program = "module type S = sig type t end module M = struct type t = A | B of { x : int } end \
                   let x = M.A let y = Lib.(None) let z : (module S) option = None";
    let interface = "module type S = sig type t end module M : sig type t = A | B of { x : int } end \
                     val x : M.t val y : (Lib.F(M).t * Lib.unused) option";
    let project = Project::new(library, program);
    let honest = project.audit(interface);
    assert!(honest.0.claims.iter().any(|claim| matches!(claim, Claim::Matches(_))));

    // The report would list it among what the interfaces say.
    let assumed = honest.with(|edited| {
        let program = &mut edited.0.program;
        let is_template = |id: &ModuleId| program.role(*id) == Some(Role::Template);
        let module = (0..).map(ModuleId).find(is_template).unwrap();
        let key = edited.name("magic");
        let home = Some(Home::Member { module, key });
        let declaration = Declaration { assumed: true, home, ..Declaration::new(key, Vec::new()) };
        edited.0.program.declarations.push(declaration);
    });
    project.refuses(&assumed, &other_declaration("magic"));
}

#[test]
fn an_audit_of_a_program_without_modules_lists_the_program_s_members() {
    let project = Project::new("", "type t = A let x = A let y = 1");
    let honest = project.audit("type t val x : t");
    let shorter = honest.with(|edited| _ = edited.structure("()").0.pop());
    project.refuses(&shorter, OTHER_SIGNATURE);
}
