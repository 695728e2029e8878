//! An isomorphism as an OCaml file, which defines `forward` and `backward` and nothing else.
//!
//! OCaml's functions take no polymorphic arguments, so a value of a quantified type is an object with
//! one polymorphic method. Unlike a record, that needs no declaration, and so is the same type in
//! every file.

mod terms;
mod types;

use super::layout::Layout;
use super::notation::in_functor;
use crate::witnesses::{Images, Isomorphism, images};
use std::collections::BTreeMap;
use terms::{Argument, TermWriter};
use typecert_certs::witness::{Derivation, Witness};
use typecert_kernel::{Theorem, TypeId};
use typecert_syntax::Result;
use types::TypeWriter;

const HEADER: &str =
    "(* Two inverse functions, from a certificate that typecert's kernel has accepted. *)\n";

const POLYMORPHIC_NOTE: &str =
    "(* The argument is used at several types, so it comes as a polymorphic method. *)\n";

/// The method of the object that stands for a polymorphic value.
const METHOD: &str = "poly";

/// One of the two functions.
struct Function {
    name: &'static str,
    witness: Witness,
    from: TypeId,
    to: TypeId,
    /// What becomes of the variables of `from`.
    images: BTreeMap<u32, Images>,
}

/// The two functions of an isomorphism, each at its type. If that has unknown type constructors, the
/// file is a functor over them.
pub(crate) fn file(theorem: &Theorem, isomorphism: Isomorphism) -> Result<String> {
    let [forward_images, backward_images] = images(Derivation(theorem), &isomorphism);
    let Isomorphism { types: pair, witnesses: [forward, backward] } = isomorphism;
    let forward = Function {
        name: "forward",
        witness: forward,
        from: pair.left,
        to: pair.right,
        images: forward_images,
    };
    let backward = Function {
        name: "backward",
        witness: backward,
        from: pair.right,
        to: pair.left,
        images: backward_images,
    };

    let mut types = TypeWriter::new(theorem, pair);
    let forward = definition(theorem, &mut types, &forward)?;
    let backward = definition(theorem, &mut types, &backward)?;
    let definitions = in_functor(types.given(), &format!("{forward}\n{backward}"));
    Ok(format!("{HEADER}\n{definitions}"))
}

/// `let name : from -> to = fun ..`.
fn definition<'a>(
    theorem: &'a Theorem,
    types: &mut TypeWriter<'a>,
    function: &Function,
) -> Result<String> {
    let mut head = Layout::default();
    head.open(4);
    head.text(&format!("let {} :", function.name));
    head.space();
    types.signature(&mut head, function.from, function.to, &function.images)?;
    head.text(" =");
    head.close();

    let is_polymorphic = function.images.values().any(Images::are_several);
    let argument = if is_polymorphic { Argument::Object } else { Argument::Plain };
    let body = TermWriter::new(theorem, types).witness(function.witness, argument)?;
    let note = if is_polymorphic { POLYMORPHIC_NOTE } else { "" };
    Ok(format!("{note}{}{}", head.lines(0), body.lines(2)))
}
