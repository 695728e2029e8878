//! Extensible types, their constructors and their re-exports.

use super::Forge;
use typecert_kernel::{Fault, Kind, Variance};

#[test]
fn only_an_extensible_type_re_exports_exn() {
    let mut forge = Forge::new("module M = struct type t = exn = .. end");
    forge.declared("M.t").kind = Kind::Variant;
    forge.fails_in_declaration("M.t", Fault::ReexportDiffers);
}

#[test]
fn no_other_abstract_type_is_re_exported_as_extensible() {
    let mut forge = Forge::new("module M = struct type t = string end");
    forge.declared("M.t").kind = Kind::Extensible;
    forge.fails_in_declaration("M.t", Fault::ReexportDiffers);
}

#[test]
fn a_re_export_has_the_variances_of_its_original() {
    let mut forge = Forge::new("module M = struct type +'a t = .. type +'a u = 'a t = .. end");
    forge.declared("M.u").parameters[0].1 = Variance::BOTH;
    forge.fails_in_declaration("M.u", Fault::FalseVariance);
}

#[test]
fn a_constructor_extends_only_an_extensible_type() {
    let mut forge = Forge::new("module M = struct type t = .. type t += E end");
    forge.declared("M.t").kind = Kind::Abstract;
    forge.fails_in_declaration("M.E", Fault::MalformedDeclaration);
}

#[test]
fn a_constructor_has_the_variances_of_its_type() {
    let mut forge = Forge::new("module M = struct type +'a t = .. type 'a t += E of 'a end");
    forge.declared("M.E").parameters[0].1 = Variance::BOTH;
    forge.fails_in_declaration("M.E", Fault::FalseVariance);
}
