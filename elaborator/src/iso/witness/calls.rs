//! Builds one coordinate of the target, by calling its partner with what the target was given.

use super::builder::{Builder, Given, Goal};
use super::lambda::{Labelled, Lambda};
use crate::iso::forest::{Forest, Kind, Place};
use typecert_kernel::{Form, Head, TypeId};
use typecert_syntax::{OwnedType, Result};

/// A call of a source, on its way from the variable to the result of one coordinate.
struct Call {
    /// The term so far, but for `arguments`.
    function: Lambda,
    /// Kept back so that a run of arguments makes one application.
    arguments: Vec<Labelled>,
    /// The type of the term so far, arguments included.
    ty: TypeId,
    /// The type variables that stand for the binders around `ty`.
    binders: Vec<TypeId>,
    /// The position of the wanted coordinate among those of `ty`.
    position: usize,
}

impl Call {
    /// The term so far, with the arguments that were kept back.
    fn take_term(&mut self) -> Lambda {
        self.function.clone().applied(std::mem::take(&mut self.arguments))
    }
}

impl Builder<'_> {
    /// The body of a goal's coordinate. Its type is `result`, under `binders`.
    pub(super) fn call(
        &mut self,
        goal: &Goal,
        given: &[Given],
        result: TypeId,
        binders: &mut Vec<TypeId>,
    ) -> Result<Lambda> {
        let forest = self.forest;
        let offered = &forest.nodes[goal.node].children;
        // Each child of the partner, with the position in `offered` and `given` of its counterpart.
        let mut wanted = forest.nodes[goal.partner].children.iter().zip(pairing(
            forest,
            goal.node,
            goal.partner,
        ));
        let mut call = Call {
            function: goal.source.variable.clone(),
            arguments: Vec::new(),
            ty: goal.source.ty,
            binders: goal.source.binders.to_vec(),
            position: goal.source.position,
        };
        loop {
            let OwnedType { head, args } = self.tables.owned_node(call.ty);
            match head {
                Head::Arrow(label) => {
                    let mut goals = Vec::new();
                    for (&node, position) in wanted.by_ref().take(self.count_coordinates(args[0])) {
                        if let Given::Value(source) = &given[position] {
                            let partner = offered[position];
                            goals.push(Goal { node, partner, source: source.clone() });
                        }
                    }
                    let term = self.build(args[0], &mut call.binders, &goals, &mut Vec::new())?;
                    call.arguments.push(Labelled { label, term });
                    call.ty = args[1];
                }
                Head::Forall(_) => {
                    let counterpart = wanted.next().map(|(_, position)| &given[position]);
                    let Some(&Given::Type(variable)) = counterpart else {
                        unreachable!("a quantifier's partner is a quantifier")
                    };
                    call.function = Lambda::node(Form::TypeApply(variable), [call.take_term()]);
                    call.binders.push(variable);
                    call.ty = args[0];
                }
                Head::Product if forest.axioms.takes_apart(self.tables, call.ty, Place::Result) => {
                    self.project(&mut call, &args);
                }
                _ => return self.convert_result(call, goal, result, binders),
            }
        }
    }

    /// Goes on from a tuple to the component that has the wanted coordinate.
    fn project(&mut self, call: &mut Call, components: &[TypeId]) {
        let mut position = 0;
        while call.position >= self.count_coordinates(components[position]) {
            call.position -= self.count_coordinates(components[position]);
            position += 1;
        }
        let width = components.len();
        self.terms += width;
        call.function = Lambda::Project { position, width, whole: call.take_term().into() };
        call.ty = components[position];
    }

    /// Converts a finished call to the type `result`, which needs work only if that is a container.
    fn convert_result(
        &mut self,
        call: Call,
        goal: &Goal,
        result: TypeId,
        binders: &mut Vec<TypeId>,
    ) -> Result<Lambda> {
        let forest = self.forest;
        let term = call.function.applied(call.arguments);
        let from_node = result_node(forest, goal.partner);
        let to_node = result_node(forest, goal.node);
        let Kind::Container(head) = forest.nodes[from_node].kind else {
            return Ok(term);
        };
        // A list or an option is converted an element at a time, and a tuple all at once.
        let contents = |ty| if let Head::Con(_) = head { self.tables.node(ty).args[0] } else { ty };
        let from = contents(call.ty);
        let to = contents(result);

        let outer_namer = self.namer;
        let mut sources = Vec::new();
        let pattern = self.parameter(from, &call.binders, &mut sources);
        let goal = |(&node, position): (&usize, usize)| Goal {
            node,
            partner: forest.nodes[from_node].children[position],
            source: sources[position].clone(),
        };
        let wanted = forest.nodes[to_node].children.iter().zip(pairing(forest, from_node, to_node));
        let goals: Vec<Goal> = wanted.map(goal).collect();
        let body = self.build(to, binders, &goals, &mut Vec::new())?;
        self.namer = outer_namer;

        if pattern.is_pattern_of(&body) {
            return Ok(term);
        }
        let Head::Con(container) = head else {
            return Ok(Lambda::local(pattern, term, body));
        };
        let map = Lambda::node(Form::Map(container), []);
        let function = Lambda::node(Form::Fun, [pattern, body]);
        Ok(Lambda::node(Form::Apply, [map, function, term]))
    }
}

fn result_node(forest: &Forest, coordinate: usize) -> usize {
    *forest.nodes[coordinate].children.last().expect("a coordinate has a result")
}

/// For each child of the node `to`, the position of the child of `from` that corresponds. Equal
/// children keep their order, so the two directions are inverse.
fn pairing(forest: &Forest, from: usize, to: usize) -> Vec<usize> {
    let positions_by_hash = |node: usize| {
        let children = &forest.nodes[node].children;
        let mut positions: Vec<usize> = (0..children.len()).collect();
        positions.sort_by_key(|&position| forest.hashes[children[position]]);
        positions
    };
    let mut pairing = vec![0; forest.nodes[to].children.len()];
    for (child, counterpart) in positions_by_hash(to).into_iter().zip(positions_by_hash(from)) {
        pairing[child] = counterpart;
    }
    pairing
}
