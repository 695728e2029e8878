//! `Struct`, `Module` and `Fits`, and the program as a structure.

use super::{Forge, Step, TOP, empty_structure, written};
use typecert_kernel::{
    Claim, Fault, Fit, Form, Location, Meaning, Owned, Role, Rule, Shape, Space, builtin,
};

const TWO_VALUES: &str = "module M = struct let x = 1 let y = 2 end";
const TWO_MODULES: &str = "module A = struct end module B = struct end";

#[test]
fn the_items_of_a_structure_are_its_own_in_order() {
    let mut forge = Forge::new(TWO_VALUES);
    forge.step(Rule::Struct, 0).premises.reverse();
    forge.fails(Rule::Struct, 0, Fault::WrongContext);

    let mut forge = Forge::new(TWO_VALUES);
    forge.term(Rule::Struct, 0).parts.reverse();
    forge.fails(Rule::Struct, 0, Fault::OtherProgram);
}

#[test]
fn a_structure_binds_only_its_own_parts() {
    let mut forge = Forge::new("module A = struct module N = struct end end module B = struct end");
    forge.point(Rule::Struct, 1, forge.module("B"));
    forge.fails(Rule::Struct, 1, Fault::MisplacedModule);
}

#[test]
fn a_structure_has_no_type_variable_that_its_users_lack() {
    let mut forge = Forge::new("module M = struct end");
    let structure = forge.step(Rule::Struct, 0).clone();
    let fresh = Step { rule: Rule::Fresh, term: None, numbers: [1].into(), ..structure };
    forge.steps.push(fresh);
    let context = Some(forge.last_step());
    forge.repeat(Rule::Struct, 0).context = context;
    forge.fails(Rule::Struct, 1, Fault::MisplacedModule);
}

#[test]
fn a_structure_defines_all_that_it_lists() {
    let mut forge = Forge::new(TWO_VALUES);
    forge.add_entry("M.z", Space::Value, Meaning::Variable);
    forge.fails(Rule::Struct, 0, Fault::Unbound);

    let mut forge = Forge::new(TWO_VALUES);
    let part = forge.add_part("M", Role::Module, empty_structure());
    forge.add_entry("M.Added", Space::Module, Meaning::Own(Owned::Module(part)));
    forge.fails(Rule::Struct, 0, Fault::Unbound);

    let mut forge = Forge::new(TWO_VALUES);
    let part = forge.add_part("M", Role::Included, empty_structure());
    forge.add_entry("M.z", Space::Value, Meaning::Included(part));
    forge.fails(Rule::Struct, 0, Fault::Unbound);
}

#[test]
fn a_structure_cannot_write_the_type_of_its_value() {
    let mut forge = Forge::new(TWO_VALUES);
    forge.entry("M.x").meaning = written(forge.string());
    forge.fails(Rule::Struct, 0, Fault::MalformedModule);
}

#[test]
fn an_empty_structure_cannot_pass_for_a_signature() {
    let mut forge = Forge::new("module type S = sig val x : int end module M = struct end");
    *forge.shape("M") = super::copy_of(forge.module("S"));
    forge.fails(Rule::Struct, 0, Fault::MalformedModule);
}

#[test]
fn a_module_is_made_once() {
    let mut forge = Forge::new(TWO_MODULES);
    forge.point(Rule::Struct, 1, forge.module("A"));
    forge.fails(Rule::Struct, 1, Fault::MadeTwice);
}

#[test]
fn a_module_is_made_in_its_own_scope() {
    let mut forge = Forge::new("module F () = struct end module B = struct end");
    forge.point(Rule::Struct, 0, forge.module("B"));
    forge.fails(Rule::Struct, 0, Fault::MisplacedModule);
}

#[test]
fn no_term_makes_another_file() {
    let mut forge = Forge::new("module M = struct end");
    let name = forge.name("M");
    let file = forge.add_module(Location::File { name, standard: false }, empty_structure());
    forge.point(Rule::Struct, 0, file);
    forge.fails(Rule::Struct, 0, Fault::MisplacedModule);
}

#[test]
fn no_term_makes_a_part_of_a_copy() {
    let mut forge = Forge::new(
        "module type S = sig module N : sig end end
         module M : S = struct module N = struct end end",
    );
    forge.point(Rule::Struct, 0, forge.module("M.N"));
    forge.fails(Rule::Struct, 0, Fault::MisplacedModule);
}

#[test]
fn an_item_binds_the_module_that_its_expression_makes() {
    let mut forge = Forge::new(TWO_MODULES);
    forge.point(Rule::Module, 0, forge.module("B"));
    forge.fails(Rule::Module, 0, Fault::MisplacedModule);
}

#[test]
fn an_item_binds_no_template() {
    let mut forge = Forge::new("module A = struct end module F () = struct module B = A end");
    let alias = Shape::Strengthened(forge.module("A"));
    let part = forge.add_part("F.result", Role::Template, alias);
    forge.point(Rule::Module, 1, part);
    forge.fails(Rule::Module, 1, Fault::MisplacedModule);
}

#[test]
fn an_item_with_a_path_renames_that_path() {
    let text = "module A = struct end module B = struct end module C = A";
    let mut forge = Forge::new(text);
    *forge.shape("C") = Shape::Alias(forge.module("B"));
    forge.fails(Rule::Module, 2, Fault::NotAnImage);

    let mut forge = Forge::new(text);
    *forge.shape("C") = empty_structure();
    forge.fails(Rule::Module, 2, Fault::NotAnImage);

    let mut forge = Forge::new("module A = struct end module B = A module C = A");
    forge.point(Rule::Module, 2, forge.module("B"));
    forge.fails(Rule::Module, 2, Fault::MadeTwice);
}

#[test]
fn a_module_expression_is_used_once_and_in_its_context() {
    let mut forge = Forge::new(TWO_MODULES);
    forge.repeat(Rule::Module, 0);
    forge.fails(Rule::Module, 2, Fault::MadeTwice);

    let mut forge = Forge::new(TWO_MODULES);
    forge.step(Rule::Module, 1).context = None;
    forge.fails(Rule::Module, 1, Fault::WrongContext);
}

const CONSTRAINED: &str = "let s = (\"\" : string)
    module type S = sig module N : sig type t = int end end
    module type T = S with type N.t = int";

impl Forge {
    #[track_caller]
    fn fit(&mut self) -> &mut Fit {
        let Form::Fits(fit) = &mut self.term(Rule::Fits, 0).form else { panic!("no fit") };
        fit
    }
}

#[test]
fn a_constraint_agrees_with_what_it_replaces() {
    let mut forge = Forge::new(CONSTRAINED);
    forge.declared("T.N.t").manifest = Some(forge.existing(builtin::STRING));
    forge.fails(Rule::Fits, 0, Fault::TypeMismatch);
}

#[test]
fn a_fit_asks_for_a_member_that_exists_by_way_of_submodules() {
    let mut forge = Forge::new(CONSTRAINED);
    forge.fit().only[1] = (Space::Type, forge.name("u"));
    forge.fails(Rule::Fits, 0, Fault::NoSuchEntry);

    let mut forge = Forge::new(CONSTRAINED);
    forge.fit().only[0].0 = Space::ModuleType;
    forge.fails(Rule::Fits, 0, Fault::NoSuchEntry);
}

#[test]
fn the_argument_in_a_type_has_the_signature_of_the_parameter() {
    let mut forge = Forge::new(
        "module F (X : sig val x : int end) = struct type t end
         module A = struct let x = 0 end
         type t = F(A).t",
    );
    forge.spoil_zeros();
    let float = forge.con(builtin::FLOAT, &[]);
    forge.step(Rule::PatVariable, 0).types[0] = float;
    forge.fails(Rule::Fits, 0, Fault::NotAnInstance);
}

#[test]
fn no_module_is_matched_with_a_parameter_from_within_its_functor() {
    for inner in ["F.parameter", "F.result"] {
        let mut forge = Forge::new(
            "module F (X : sig end) = struct type t end module A = struct end type t = F(A).t",
        );
        forge.fit().actual = forge.module(inner);
        forge.fails(Rule::Fits, 0, Fault::Captured);
    }
}

#[test]
fn the_program_is_a_structure_of_its_items() {
    let mut forge = Forge::new(TWO_MODULES);
    forge.add_entry("z", Space::Value, Meaning::Variable);
    forge.fails_in("claim", 0, Fault::Unbound);

    let mut forge = Forge::new(TWO_MODULES);
    forge.program.items.reverse();
    forge.fails_in("claim", 0, Fault::OtherProgram);

    let mut forge = Forge::new(TWO_MODULES);
    let last = forge.id(Rule::Module, 1);
    forge.claims.push(Claim::Program(Some(last)));
    forge.fails_in_last("claim", Fault::ClaimedTwice);
}

#[test]
fn no_term_makes_the_program() {
    let mut forge = Forge::new("module M = struct end");
    forge.entries("").clear();
    let mut term = forge.term(Rule::Struct, 0).clone();
    term.form = Form::Struct(TOP);
    let term = forge.add_term(term);
    forge.repeat(Rule::Struct, 0).term = Some(term);
    forge.fails_in("claim", 0, Fault::MadeTwice);
}

#[test]
fn no_term_makes_a_part_of_another_file() {
    let mut forge = Forge::new("module A = struct end");
    let name = forge.name("A");
    let file = Location::File { name, standard: false };
    forge.program.modules[TOP.index()].location = file;
    forge.fails(Rule::Struct, 0, Fault::MisplacedModule);
}

#[test]
fn a_structure_is_not_matched_before_it_is_typed() {
    let mut forge = Forge::new(
        "module F (X : sig val x : int end) = struct type t end
         module A = struct let x = 1 end
         type t = F(A).t
         module B = struct let x = 2 end",
    );
    forge.fit().actual = forge.module("B");
    forge.fails(Rule::Fits, 0, Fault::Unbound);
}
