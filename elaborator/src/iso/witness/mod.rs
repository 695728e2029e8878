//! Reads the witnesses off a match, already in normal form: a function is built for the target
//! type, and each of its coordinates calls the source's coordinate that is its partner.

mod builder;
mod calls;
mod lambda;
mod naming;
mod patterns;

pub use lambda::Lambda;

use super::forest::{Forest, Origin, Tree};
use crate::infer::Witness;
use builder::{Builder, Goal};
use naming::Namer;
use rustc_hash::FxHashMap;
use typecert_kernel::{AssumptionId, Form, Pair, TypeId};
use typecert_syntax::{Result, Tables};

/// A function from one type to the other, which is not yet in any table.
pub struct Conversion {
    parameter: Lambda,
    body: Lambda,
}

impl Conversion {
    /// Adds its terms to the tables.
    pub fn emit(&self, tables: &mut Tables) -> Witness {
        let parameter = self.parameter.emit(tables);
        let body = self.body.emit(tables);
        Witness { parameter, body }
    }
}

/// The witness from left to right, and the one back, given a matched forest and its partners.
pub fn both(
    tables: &mut Tables,
    forest: &Forest,
    pair: &Pair,
    partners: &[usize],
) -> Result<[Conversion; 2]> {
    let left = Side { ty: pair.left, trees: &forest.left };
    let right = Side { ty: pair.right, trees: &forest.right };
    let mut builder = Builder::new(tables, forest);
    let forward = builder.conversion(left, right, &inverse(partners), None)?;
    let backward = builder.conversion(right, left, partners, None)?;
    Ok([forward, backward])
}

/// The forward witness applied to a value of the library. The types are the forest's, with labels.
pub fn adapter(
    tables: &mut Tables,
    forest: &Forest,
    [left, right]: [TypeId; 2],
    partners: &[usize],
    value: AssumptionId,
) -> Result<Lambda> {
    let left = Side { ty: left, trees: &forest.left };
    let right = Side { ty: right, trees: &forest.right };
    let value = Lambda::node(Form::Assumed(value), []);
    let mut builder = Builder::new(tables, forest);
    let Conversion { parameter, body } =
        builder.conversion(left, right, &inverse(partners), Some(&value))?;
    if let Lambda::Variable { .. } = parameter {
        // The body has the value in the parameter's place already.
        return Ok(body);
    }
    if parameter.is_pattern_of(&body) {
        return Ok(value);
    }
    Ok(Lambda::local(parameter, value, body))
}

/// For each coordinate on the right, its partner's position on the left.
fn inverse(partners: &[usize]) -> Vec<usize> {
    let mut inverse = vec![0; partners.len()];
    for (left, &right) in partners.iter().enumerate() {
        inverse[right] = left;
    }
    inverse
}

/// One of the two types, with its coordinates.
#[derive(Clone, Copy)]
struct Side<'f> {
    ty: TypeId,
    trees: &'f [Tree],
}

impl Builder<'_> {
    /// `partners` has, for each coordinate of `to`, the position of its partner in `from`. `value`
    /// takes the place of the parameter, if that is a variable.
    fn conversion(
        &mut self,
        from: Side,
        to: Side,
        partners: &[usize],
        value: Option<&Lambda>,
    ) -> Result<Conversion> {
        self.namer = Namer::default();
        self.terms = 0;
        let mut sources = Vec::new();
        let parameter = self.parameter(from.ty, &[], &mut sources);
        if let Some(value) = value
            && let Lambda::Variable { .. } = parameter
        {
            for source in &mut sources {
                source.variable = value.clone();
            }
            // The parameter will not be written, so its name is free again.
            self.namer = Namer::default();
        }

        let needs_instances = renames_apart(self.forest, from, to, partners);
        let mut goals = Vec::with_capacity(partners.len());
        for (target, &partner) in to.trees.iter().zip(partners) {
            let mut source = sources[partner].clone();
            if needs_instances && let Lambda::Variable { instance, .. } = &mut source.variable {
                *instance = partner;
            }
            goals.push(Goal { node: target.root(), partner: from.trees[partner].root(), source });
        }
        let body = self.build(to.ty, &mut Vec::new(), &goals, &mut Vec::new())?;
        Ok(Conversion { parameter, body })
    }
}

/// Whether some type variable of `from` becomes two different ones in the coordinates of `to`. Those
/// coordinates then need different instances of the parameter.
fn renames_apart(forest: &Forest, from: Side, to: Side, partners: &[usize]) -> bool {
    let mut images = FxHashMap::default();
    for (target, &partner) in to.trees.iter().zip(partners) {
        let variables = free_variables(forest, &from.trees[partner]);
        for (variable, image) in variables.into_iter().zip(free_variables(forest, target)) {
            let first_image = *images.entry(variable.level).or_insert(image.level);
            if first_image != image.level {
                return true;
            }
        }
    }
    false
}

/// A free variable of a matched tree. They are ordered by colour, so those of partners line up.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct FreeVariable {
    colour: u64,
    level: u32,
}

/// Those of one tree, in order.
fn free_variables(forest: &Forest, tree: &Tree) -> Vec<FreeVariable> {
    let mut free = Vec::new();
    for variable in tree.variables.clone() {
        if let Origin::Free(level) = forest.variables[variable] {
            free.push(FreeVariable { colour: forest.colours[variable], level });
        }
    }
    free.sort_unstable();
    free
}
