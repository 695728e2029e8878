//! What a certificate believes of other files.

use super::{OTHER_TERM, Project, other_assumption, other_declaration, other_module};
use typecert_kernel::{Assumption, Entry, Location, Meaning, Space, TypeId};

/// A certificate that was made with `stated` for the `?` of an interface is refused with `actual`.
#[track_caller]
fn differs(library: &str, program: &str, [stated, actual]: [&str; 2], problem: &str) {
    let certificate = Project::new(&library.replace('?', stated), program).certificate();
    Project::new(&library.replace('?', actual), program).refuses(&certificate, problem);
}

#[test]
fn what_is_not_used_may_change() {
    let library = "module F (X : sig end) : sig val x : int ? end ?";
    let program = "module M = struct end let x = let module N = Lib.F (M) in N.x";
    let certificate = Project::new(&library.replace('?', ""), program).certificate();
    Project::new(&library.replace('?', "type t val y : t"), program).accepts(&certificate);
}

#[test]
fn a_parameter_asks_for_all_that_it_has() {
    let library = "module F (X : sig val x : int ? end) : sig end";
    let program = "module M = Lib.F (struct let x = 1 end)";
    differs(library, program, ["", "val y : int"], &other_module("Lib.F.X"));
}

#[test]
fn a_value_that_only_inference_reads_is_compared() {
    let program = "module M : sig val f : int -> int end = Lib";
    for fillings in [
        ["val f : 'a -> 'a", "val f : int -> int"],
        ["val f : int -> int", ""],
        ["external f : int -> int = \"f\"", "val f : int -> int"],
    ] {
        differs("?", program, fillings, &other_module("Lib"));
    }
}

#[test]
fn a_type_that_only_inference_reads_is_compared() {
    let program = "module M : sig type t [@@immediate] end = Lib";
    for fillings in [["type t [@@immediate]", "type t"], ["type t = int", "type t = string"]] {
        differs("?", program, fillings, &other_declaration("Lib.t"));
    }
    let record = "module M : sig type u type t = { x : u } end = Lib";
    differs("type u ? type t = { x : u }", record, ["", "= float"], &other_declaration("Lib.u"));
}

#[test]
fn the_shapes_of_other_files_are_compared() {
    let library = "module type A = sig end module type B = sig end \
                   module P : A module Q : A module M ?";
    let program = "module N : sig end = Lib.M module O = Lib.P module R = Lib.Q";
    for fillings in [[": A", ": B"], [": A", ": sig end"], ["= P", "= Q"]] {
        let problem = other_module("Lib.M");
        differs(library, program, fillings, &problem);
    }
    let changed = "module type S = sig type t type u end module M : S with type ?";
    let program = "module N : sig end = Lib.M";
    differs(changed, program, ["t = int", "t := int"], &other_module("Lib.M"));
}

#[test]
fn an_applicative_functor_is_not_a_generative_one() {
    let library = "module F (?) : sig type t end";
    differs(library, "module M = Lib.F (struct end)", ["X : sig end", ""], OTHER_TERM);
    differs(library, "module G = Lib.F", ["X : sig end", ""], &other_module("Lib.F"));
}

#[test]
fn a_structure_may_list_fewer_members_unless_it_says_it_is_complete() {
    let project = Project::new("type t type u val x : t val y : u", "let x = Lib.x let y = Lib.y");
    let honest = project.certificate();
    project.accepts(&honest.with(|edited| edited.structure("Lib").0.reverse()));
    project.accepts(&honest.with(|edited| edited.structure("Lib").0.clear()));
    project.refuses(&honest.with(|edited| *edited.structure("Lib").1 = true), &other_module("Lib"));
}

#[test]
fn a_member_or_a_file_that_is_made_up() {
    let project = Project::new("val x : int", "let x = Lib.x");
    let honest = project.certificate();
    let member = honest.with(|edited| {
        let meaning = Meaning::Written { ty: TypeId(0), names: Vec::new(), primitive: None };
        let name = edited.name("magic");
        edited.structure("Lib").0.push(Entry {
            space: Space::Value,
            name,
            meaning,
            continues: false,
        });
    });
    project.refuses(&member, &other_module("Lib"));
    for (name, printed) in [("Absent", "Absent"), ("../lib/lib", "\"../lib/lib\"")] {
        let file = honest.with(|edited| {
            let location = Location::File { name: edited.name(name), standard: false };
            edited.add_module(name, location);
        });
        project.refuses(&file, &other_module(printed));
    }
}

#[test]
fn a_user_s_file_is_not_one_of_ocaml_s() {
    let project = Project::new("val x : int", "let x = Lib.x");
    let standard = project.certificate().with(|edited| {
        edited.module("Lib").location = Location::File { name: edited.name("Lib"), standard: true };
    });
    project.refuses(&standard, OTHER_TERM);
}

#[test]
fn an_assumption_is_known_by_its_home() {
    let project = Project::new("val x : unit val y : unit", "let x = Lib.x");
    let honest = project.certificate();
    let homeless = honest.with(|edited| edited.0.program.assumptions[0].home = None);
    project.refuses(&homeless, OTHER_TERM);
    let renamed = honest.with(|edited| edited.0.program.assumptions[0].name = edited.name("Lib.y"));
    project.refuses(&renamed, &other_assumption("Lib.y"));
    let twice = honest.with(|edited| edited.0.program.assumptions.extend_from_within(..1));
    project.refuses(&twice, &other_assumption("Lib.x"));
}

#[test]
fn nothing_is_assumed_of_the_program_s_own_modules() {
    let library = "module type S = sig val x : unit end";
    let project = Project::new(library, "module M : Lib.S = struct let x = () end");
    let assumed = project.certificate().with(|edited| {
        let home = Some((edited.module_id("M"), edited.name("x")));
        let name = edited.name("M.x");
        edited.0.program.assumptions.push(Assumption { name, ty: TypeId(1), raises: false, home });
    });
    project.refuses(&assumed, &other_assumption("M.x"));
}

#[test]
fn a_type_of_another_file_keeps_its_home() {
    let project = Project::new("type t val x : t", "let x = Lib.x");
    let homeless = project.certificate().with(|edited| {
        edited.structure("Lib").0.clear();
        edited.declaration("Lib.t").home = None;
    });
    project.refuses(&homeless, &other_declaration("Lib.t"));
}
