//! What the witnesses of an isomorphism do to its type variables, read from their derivations.

use crate::witnesses::{Images, first_isomorphism, images, levels};
use rustc_hash::FxHashSet;
use std::collections::BTreeMap;
use typecert_certs::witness::{Derivation, Printer, Witness};
use typecert_kernel::{Head, Pair, Theorem};
use typecert_syntax::Result;
use typecert_syntax::print::Names;

/// The renaming that each witness of an isomorphism makes.
#[derive(Default)]
pub struct Renamings {
    /// From the first type to the second.
    pub forward: Renaming,
    /// From the second type to the first.
    pub backward: Renaming,
}

/// The instances at which one witness uses its argument.
#[derive(Default)]
pub struct Renaming {
    /// The variables of the argument that do not simply keep their names.
    pub variables: Vec<Renamed>,
    /// The witness's parameter, if it is used at several instances.
    pub polymorphic_parameter: Option<String>,
}

/// A variable of a witness's argument.
pub struct Renamed {
    /// What it is called there.
    pub name: String,
    /// The variables of the witness's result that it becomes.
    pub images: Vec<String>,
}

impl Renamings {
    /// Those of a theorem's first isomorphism. If it has none, nothing is renamed.
    pub fn new(theorem: &Theorem) -> Result<Renamings> {
        let Some(isomorphism) = first_isomorphism(theorem) else {
            return Ok(Renamings::default());
        };
        let [forward, backward] = isomorphism.witnesses;
        let [forward_images, backward_images] = images(Derivation(theorem), &isomorphism);
        Ok(Renamings {
            forward: Renaming::new(theorem, isomorphism.types, forward, &forward_images)?,
            backward: Renaming::new(theorem, isomorphism.types, backward, &backward_images)?,
        })
    }

    /// Lines of OCaml comments, to stand after the witnesses. There are none if all names are kept.
    pub fn comments(&self) -> String {
        let both = [("forward", &self.forward), ("backward", &self.backward)];
        let is_split = both.iter().any(|(_, renaming)| renaming.polymorphic_parameter.is_some());
        if !is_split {
            // The renaming is one to one, so the way back goes without saying.
            return self.forward.comment("forward");
        }
        let mut text = self.forward.comment("forward") + &self.backward.comment("backward");
        for (witness, renaming) in both {
            if let Some(parameter) = &renaming.polymorphic_parameter {
                text += &format!(
                    "(* {witness} needs a polymorphic argument, and a parameter of `fun` is never one.\n   \
                     Bind `{parameter}` to your value with `let` instead, or use `export --to ocaml`. *)\n"
                );
            }
        }
        text
    }
}

impl Renaming {
    fn new(
        theorem: &Theorem,
        types: &Pair,
        witness: Witness,
        images: &BTreeMap<u32, Images>,
    ) -> Result<Renaming> {
        let steps = Derivation(theorem);
        let names = Names::new(&theorem.certificate().program);
        let mut printer = names.types().naming_all(&types.names);
        let mut name = |level: u32| printer.variable(Head::Var(level)).to_owned();
        let in_result: FxHashSet<u32> =
            levels(steps, steps.ty(witness.body), 0).into_iter().collect();

        let mut variables = Vec::new();
        for (&level, images) in images {
            // An image that the result does not mention was a free choice, and tells nothing.
            let shown: Vec<u32> =
                images.levels.iter().copied().filter(|image| in_result.contains(image)).collect();
            if !images.is_of_row && shown.iter().any(|&image| image != level) {
                let images = shown.into_iter().map(&mut name).collect();
                variables.push(Renamed { name: name(level), images });
            }
        }

        let mut polymorphic_parameter = None;
        if images.values().any(Images::are_several) {
            let parameter = Printer::new(theorem, &names, types).pattern(witness)?;
            polymorphic_parameter = Some(parameter);
        }
        Ok(Renaming { variables, polymorphic_parameter })
    }

    /// `(* forward renames 'a as 'x, 'b as 'y and 'z *)`, or nothing if it renames nothing.
    fn comment(&self, witness: &str) -> String {
        if self.variables.is_empty() {
            return String::new();
        }
        let clause = |Renamed { name, images }: &_| format!("{name} as {}", images.join(" and "));
        let clauses: Vec<String> = self.variables.iter().map(clause).collect();
        format!("(* {witness} renames {} *)\n", clauses.join(", "))
    }
}
