//! Locations, homes, shapes and entries, each on its own.

use super::{Edit, Forge, NO_MODULE, NO_NAME, TOP, copy_of, empty_structure, primitive, written};
use crate::forgeries::draft::Term;
use typecert_kernel::{
    AssumptionId, Change, DeclId, Declaration, Fault, Fit, Form, Home, Location, Meaning, ModuleId,
    ModulePath, Owned, Primitive, Role, Rule, Shape, Space, System, TypeId, builtin,
};

fn honest() -> Forge {
    Forge::new(
        "module type S = sig type t val x : t end
         module A = struct type t type u let x = succ end
         module B = struct type t end
         module F (X : S) = struct type t module N = struct end end
         let y = let module L = struct end in 1",
    )
}

#[test]
fn only_ocaml_has_modules() {
    let mut forge = Forge::within("ml", "let x = 1");
    assert_eq!(forge.program.system, System::Ml);
    forge.add_module(Location::Top, empty_structure());
    forge.fails_in_last("module", Fault::TypeOutsideSystem);
}

#[test]
fn a_location_mentions_only_earlier_modules() {
    let own = ModuleId(honest().program.modules.len() as u32);
    let key = builtin::ALPHA;
    let locations = [
        Location::Part { parent: own, role: Role::Module, key },
        Location::Part { parent: TOP, role: Role::Module, key: NO_NAME },
        Location::Applied { functor: own, argument: TOP },
        Location::Applied { functor: TOP, argument: own },
        Location::File { name: NO_NAME, standard: false },
    ];
    for location in locations {
        let mut forge = honest();
        forge.add_module(location, empty_structure());
        forge.fails_in_last("module", Fault::BadReference);
    }

    let mut forge = honest();
    forge.program.modules[0].name = NO_NAME;
    forge.fails_in_module("", Fault::BadReference);
}

#[test]
fn no_two_modules_have_one_location() {
    for module in honest().program.modules.clone() {
        let mut forge = honest();
        forge.add_module(module.location, empty_structure());
        forge.fails_in_last("module", Fault::DuplicateName);
    }
}

#[test]
fn a_functor_has_one_parameter_and_one_result() {
    for role in [Role::Parameter, Role::Result] {
        let mut forge = honest();
        let location = Location::Part { parent: forge.module("F"), role, key: forge.name("Y") };
        forge.add_module(location, empty_structure());
        forge.fails_in_last("module", Fault::MalformedModule);
    }
}

#[test]
fn a_home_exists_and_has_one_declaration() {
    let mut forge = honest();
    forge.declared("A.u").home = forge.declared("A.t").home.clone();
    let later = forge.owned("A.t").index() + 1;
    forge.fails_in("declaration", later, Fault::DuplicateName);

    let key = builtin::ALPHA;
    for home in
        [Home::Member { module: NO_MODULE, key }, Home::Member { module: TOP, key: NO_NAME }]
    {
        let mut forge = honest();
        let declaration = Declaration { home: Some(home), ..Declaration::new(key, Vec::new()) };
        forge.program.declarations.push(declaration);
        forge.fails_in_last("declaration", Fault::BadReference);
    }

    for home in [(NO_MODULE, key), (TOP, NO_NAME)] {
        let mut forge = honest();
        forge.program.assumptions[0].home = Some(home);
        forge.fails_in("assumption", 0, Fault::BadReference);
    }
}

#[test]
fn an_inline_record_is_a_record_of_an_earlier_declaration_and_as_private() {
    let changes: [(Edit, Fault); 3] = [
        (|own| own.kind = typecert_kernel::Kind::Variant, Fault::MalformedDeclaration),
        (|own| own.private = false, Fault::MalformedDeclaration),
        (|own| own.home = Some(Home::Inline(DeclId(9999))), Fault::BadReference),
    ];
    for (change, fault) in changes {
        let mut forge = Forge::new("type t = private A of { x : int }");
        change(forge.declaration(1));
        forge.fails_in_last("declaration", fault);
    }
}

#[test]
fn a_declaration_mentions_only_what_its_scope_sees() {
    for inner in ["S.t", "F.result.t"] {
        let mut forge = honest();
        let inner = forge.owned(inner);
        forge.declared("B.t").manifest = Some(forge.con(inner, &[]));
        forge.fails_in_declaration("B.t", Fault::OutOfScope);
    }

    let mut forge = Forge::new("exception E of int module F () = struct type t end");
    let inner = forge.owned("F.result.t");
    forge.declared("E").components[0].types = vec![forge.con(inner, &[])];
    forge.fails_in_declaration("E", Fault::OutOfScope);
}

#[test]
fn a_value_of_a_module_mentions_only_what_its_scope_sees() {
    let mut forge = Forge::new(
        "module F () = struct type t end module M : sig val x : 'a list end = struct let x = [] end",
    );
    let inner = forge.owned("F.result.t");
    let inner = forge.con(inner, &[]);
    forge.entry("M.x").meaning = written(forge.con(builtin::LIST, &[inner]));
    forge.fails(Rule::Ascribe, 0, Fault::OutOfScope);
}

#[test]
fn a_shape_fits_its_role() {
    let ids = honest();
    let cases = [
        (Role::Module, Shape::Abstract),
        (Role::Module, Shape::Alias(ids.module("S"))),
        (Role::ModuleType, Shape::Alias(ids.module("A"))),
        (Role::Included, Shape::Alias(ids.module("A"))),
        (Role::Parameter, Shape::Alias(ids.module("A"))),
        (Role::Result, Shape::Alias(ids.module("A"))),
    ];
    for (role, shape) in cases {
        let mut forge = honest();
        forge.add_part("B", role, shape);
        forge.fails_in_last("module", Fault::MalformedModule);
    }
}

#[test]
fn a_shape_does_not_reach_into_another_scope() {
    let ids = honest();
    let local = ids.module("local.L");
    let shapes = [
        Shape::Alias(ids.module("F.result.N")),
        copy_of(local),
        Shape::Strengthened(local),
        Shape::Result { model: ids.module("F.result"), argument: Some(local) },
    ];
    for shape in shapes {
        let mut forge = honest();
        forge.add_part("", Role::Module, shape);
        forge.fails_in_last("module", Fault::OutOfScope);
    }
}

#[test]
fn a_module_of_the_program_is_not_taken_for_another_file() {
    let own = honest().module("A");
    for shape in [Shape::Alias(own), copy_of(own), Shape::Strengthened(own)] {
        let mut forge = honest();
        let name = forge.name("A");
        forge.add_module(Location::File { name, standard: false }, shape);
        forge.fails_in_last("module", Fault::MalformedModule);
    }
}

#[test]
fn another_file_has_only_values_whose_types_are_written() {
    for meaning in [Meaning::Variable, Meaning::External(AssumptionId(0), primitive("f"))] {
        let mut forge = honest();
        let mut entries = forge.entries("A").clone();
        entries.retain(|entry| entry.space == Space::Value);
        entries[0].meaning = meaning;
        let file = forge.file("Stdlib");
        forge.program.modules[file.index()].shape = Shape::Structure { entries, complete: false };
        forge.fails_in("module", file.index(), Fault::MalformedModule);
    }
}

#[test]
fn an_entry_means_something_of_its_own_module() {
    let ids = honest();
    let symbolless = Primitive { symbols: Vec::new(), ..primitive("f") };
    let cases = [
        (Space::Type, Meaning::Own(Owned::Declaration(ids.owned("A.u")))),
        (Space::Type, Meaning::Own(Owned::Declaration(ids.owned("B.t")))),
        (Space::Module, Meaning::Own(Owned::Module(ids.module("A")))),
        (Space::Type, Meaning::Variable),
        (Space::Type, written(TypeId(0))),
        (Space::Value, Meaning::Included(ids.module("A"))),
        (Space::Value, Meaning::External(AssumptionId(0), symbolless)),
    ];
    for (space, meaning) in cases {
        let mut forge = honest();
        forge.add_entry("B.u", space, meaning);
        forge.fails_in_module("B", Fault::MalformedModule);
    }

    let mut forge = honest();
    let submodule = Meaning::Included(forge.module("F.result.N"));
    forge.add_entry("F.result.x", Space::Value, submodule);
    forge.fails_in_module("F.result", Fault::MalformedModule);
}

#[test]
fn a_structure_lists_a_member_once() {
    let mut forge = honest();
    forge.add_entry("A.x", Space::Value, Meaning::Variable);
    forge.fails_in_module("A", Fault::DuplicateName);
}

#[test]
fn a_shape_refers_to_entries_that_exist() {
    let changed =
        |member| Shape::Copy { model: TOP, changes: vec![Change { member, removes: false }] };
    let shapes = [
        Shape::Alias(NO_MODULE),
        Shape::Image(NO_MODULE),
        Shape::Result { model: TOP, argument: Some(NO_MODULE) },
        changed(Owned::Module(NO_MODULE)),
        changed(Owned::Declaration(DeclId(9999))),
    ];
    for shape in shapes {
        let mut forge = honest();
        forge.add_part("", Role::Module, shape);
        forge.fails_in_last("module", Fault::BadReference);
    }

    let marked = Primitive { attributes: vec![(0, NO_NAME)], ..primitive("f") };
    let meanings = [
        written(TypeId(9999)),
        Meaning::Written { ty: TypeId(0), names: vec![NO_NAME], primitive: None },
        Meaning::External(AssumptionId(9999), primitive("f")),
        Meaning::External(AssumptionId(0), marked),
        Meaning::Own(Owned::Module(NO_MODULE)),
        Meaning::Included(NO_MODULE),
    ];
    for meaning in meanings {
        let mut forge = honest();
        forge.add_entry("B.x", Space::Value, meaning);
        forge.fails_in_module("B", Fault::BadReference);
    }
}

#[test]
fn a_term_refers_to_modules_that_exist() {
    let path = |root, names| ModulePath { root, names };
    let fit = |actual, wanted, only| Form::Fits(Box::new(Fit { actual, wanted, only }));
    let mut forms = vec![
        Form::Path(path(NO_MODULE, vec![]).into()),
        Form::Path(path(TOP, vec![NO_NAME]).into()),
        Form::Member(path(NO_MODULE, vec![]).into(), builtin::ALPHA),
        Form::Member(path(TOP, vec![]).into(), NO_NAME),
        fit(NO_MODULE, TOP, vec![]),
        fit(TOP, NO_MODULE, vec![]),
        fit(TOP, TOP, vec![(Space::Type, NO_NAME)]),
        Form::NewType(DeclId(9999)),
    ];
    let with_a_module = [
        Form::Struct,
        Form::Functor,
        Form::Application,
        Form::Ascribe,
        Form::Contents,
        Form::Module,
        Form::LetModule,
        Form::Package,
    ];
    forms.extend(with_a_module.map(|form| form(NO_MODULE)));
    for form in forms {
        let mut forge = honest();
        forge.add_term(Term { form, parts: [].into() });
        forge.fails_in_last("term", Fault::BadReference);
    }
}
