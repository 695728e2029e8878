//! Substitution and its relatives on the types of a table. Each visits a shared part once.

use crate::{Tables, deeper};
use rustc_hash::{FxHashMap, FxHashSet};
use std::borrow::Cow;
use typecert_kernel::{Head, Name, Program, Type, TypeId};

/// A part of a type, which may be rebuilt differently under different numbers of binders.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Occurrence {
    ty: TypeId,
    binders: u32,
}

/// A type's arguments, in an order that does not depend on how a program numbers its names.
pub fn args_in_text_order(program: &Program, ty: TypeId) -> Cow<'_, [TypeId]> {
    let node = program.ty(ty);
    let mut args = Cow::Borrowed(node.args);
    if let Head::Row(_) = node.head {
        let first_field = node.args.len() - node.fields().len();
        args.to_mut()[first_field..].sort_by_key(|&field| {
            program.ty(field).head.field().map(|name| &program.names[name.index()])
        });
    }
    args
}

impl Tables {
    /// Rebuilds a type from its leaves up, and from left to right. For each part, `build` is given
    /// the head, the rebuilt arguments, and the number of binders around the part.
    pub fn rebuild(
        &mut self,
        root: TypeId,
        build: &mut impl FnMut(&mut Tables, Head, &[TypeId], u32) -> TypeId,
    ) -> TypeId {
        let root = Occurrence { ty: root, binders: 0 };
        let mut done = FxHashMap::default();
        let mut pending = vec![root];
        while let Some(&current) = pending.last() {
            let Type { head, args } = self.node(current.ty);
            let binders = current.binders + u32::from(head.is_binder());
            let parts = args.iter().map(|&ty| Occurrence { ty, binders });

            // A type stays pending until all its arguments are done.
            let waiting = pending.len();
            pending.extend(parts.clone().rev().filter(|part| !done.contains_key(part)));
            if pending.len() > waiting {
                continue;
            }

            pending.pop();
            let args: Vec<TypeId> = parts.map(|part| done[&part]).collect();
            done.entry(current).or_insert_with(|| build(self, head, &args, current.binders));
        }
        done[&root]
    }

    /// A type moved under `count` more binders.
    fn shift(&mut self, ty: TypeId, count: u32) -> TypeId {
        if count == 0 {
            return ty;
        }
        self.rebuild(ty, &mut |tables, head, args, binders| match head {
            Head::Bound(index) if index >= binders => tables.ty(Head::Bound(index + count), &[]),
            _ => tables.ty(head, args),
        })
    }

    /// Puts `args` for `Var(0)`, `Var(1)` and so on, all at once. Later variables stay as they are.
    pub fn substitute(&mut self, body: TypeId, args: &[TypeId]) -> TypeId {
        if args.is_empty() {
            return body;
        }
        self.rebuild(body, &mut |tables, head, parts, binders| {
            if let Head::Var(level) = head
                && let Some(&arg) = args.get(level as usize)
            {
                return tables.shift(arg, binders);
            }
            tables.ty(head, parts)
        })
    }

    /// Binds the variables of these levels under these names, the first outermost.
    pub fn quantify(&mut self, ty: TypeId, variables: &[(u32, Name)]) -> TypeId {
        let heads: Vec<(Head, Name)> =
            variables.iter().map(|&(level, name)| (Head::Var(level), name)).collect();
        self.bind(ty, &heads)
    }

    /// As `quantify`, for variables of any kind.
    pub fn bind(&mut self, ty: TypeId, variables: &[(Head, Name)]) -> TypeId {
        let innermost_first = variables.iter().rev();
        let indices: FxHashMap<Head, u32> =
            innermost_first.clone().map(|&(head, _)| head).zip(0..).collect();
        let mut body =
            self.rebuild(ty, &mut |tables, head, args, binders| match indices.get(&head) {
                Some(index) => tables.ty(Head::Bound(index + binders), args),
                None => tables.ty(head, args),
            });
        for &(_, name) in innermost_first {
            body = self.ty(Head::Forall(name), &[body]);
        }
        body
    }

    /// Each part of a type once, from left to right, and the type itself first.
    pub fn parts(&self, root: TypeId) -> Vec<TypeId> {
        let mut found = Vec::new();
        let mut seen = FxHashSet::default();
        let mut pending = vec![root];
        while let Some(ty) = pending.pop() {
            if seen.insert(ty) {
                found.push(ty);
                pending.extend(args_in_text_order(&self.program, ty).iter().rev());
            }
        }
        found
    }

    /// The levels of a type's variables, in the order in which they first occur.
    pub fn variables(&self, ty: TypeId) -> Vec<u32> {
        let level_of = |part| match self.node(part).head {
            Head::Var(level) => Some(level),
            _ => None,
        };
        self.parts(ty).into_iter().filter_map(level_of).collect()
    }

    /// A type with every abbreviation expanded, and with the names of its binders forgotten.
    pub fn expanded(&mut self, ty: TypeId) -> TypeId {
        if let Some(&known) = self.expansions.get(&ty) {
            return known;
        }
        let expanded = self.rebuild(ty, &mut |tables, head, args, _| match head {
            Head::Con(id) if let Some(body) = tables.declaration(id).expansion() => {
                let body = deeper(|| tables.expanded(body));
                tables.substitute(body, args)
            }
            Head::Forall(_) => tables.ty(Head::FORALL, args),
            Head::Exists(_) => tables.ty(Head::EXISTS, args),
            _ => tables.ty(head, args),
        });
        self.expansions.insert(ty, expanded);
        expanded
    }
}

#[cfg(test)]
mod tests {
    use crate::Tables;
    use typecert_kernel::{Declaration, Head, System, TypeId, Variance, builtin};

    const INT: Head = Head::Con(builtin::INT);

    fn leaves<const COUNT: usize>(heads: [Head; COUNT]) -> (Tables, [TypeId; COUNT]) {
        let mut tables = Tables::new(System::F);
        let types = heads.map(|head| tables.ty(head, &[]));
        (tables, types)
    }

    fn arrow(tables: &mut Tables, from: TypeId, to: TypeId) -> TypeId {
        tables.ty(Head::ARROW, &[from, to])
    }

    fn forall(tables: &mut Tables, body: TypeId) -> TypeId {
        tables.ty(Head::FORALL, &[body])
    }

    #[test]
    fn variables_are_replaced_all_at_once() {
        let (mut tables, [first, second]) = leaves([Head::Var(0), Head::Var(1)]);
        let body = arrow(&mut tables, first, second);
        let swapped = arrow(&mut tables, second, first);
        assert_eq!(tables.substitute(body, &[second, first]), swapped);
    }

    #[test]
    fn a_variable_with_no_argument_stays() {
        let (mut tables, [first, second, int]) = leaves([Head::Var(0), Head::Var(1), INT]);
        let body = arrow(&mut tables, first, second);
        let expected = arrow(&mut tables, int, second);
        assert_eq!(tables.substitute(body, &[int]), expected);
        assert_eq!(tables.substitute(body, &[]), body);
    }

    #[test]
    fn a_binder_does_not_capture_an_argument() {
        let (mut tables, [variable, inner, outer]) =
            leaves([Head::Var(0), Head::Bound(0), Head::Bound(1)]);
        // The variable occurs both outside the binder and under it.
        let under = arrow(&mut tables, inner, variable);
        let quantified = forall(&mut tables, under);
        let body = arrow(&mut tables, variable, quantified);

        let under = arrow(&mut tables, inner, outer);
        let quantified = forall(&mut tables, under);
        let expected = arrow(&mut tables, inner, quantified);
        assert_eq!(tables.substitute(body, &[inner]), expected);
    }

    #[test]
    fn only_the_loose_indices_of_an_argument_are_shifted() {
        let (mut tables, [variable, zero, one, two]) =
            leaves([Head::Var(0), Head::Bound(0), Head::Bound(1), Head::Bound(2)]);
        let body = tables.ty(Head::EXISTS, &[variable]);
        let function = arrow(&mut tables, zero, one);
        let argument = forall(&mut tables, function);

        let function = arrow(&mut tables, zero, two);
        let shifted = forall(&mut tables, function);
        let expected = tables.ty(Head::EXISTS, &[shifted]);
        assert_eq!(tables.substitute(body, &[argument]), expected);
    }

    #[test]
    fn a_deep_type_with_shared_parts_takes_linear_time() {
        let (mut tables, [mut body, int]) = leaves([Head::Var(0), INT]);
        let mut expected = int;
        for _ in 0..50_000 {
            body = arrow(&mut tables, body, body);
            expected = arrow(&mut tables, expected, expected);
        }
        assert_eq!(tables.substitute(body, &[int]), expected);
    }

    #[test]
    fn each_part_is_rebuilt_once_for_each_number_of_binders() {
        let (mut tables, [variable, int]) = leaves([Head::Var(0), INT]);
        let quantified = forall(&mut tables, variable);
        let root = tables.ty(Head::Product, &[variable, int, quantified, variable]);
        let mut visits = Vec::new();
        let rebuilt = tables.rebuild(root, &mut |tables, head, args, binders| {
            visits.push((head, binders));
            tables.ty(head, args)
        });
        assert_eq!(rebuilt, root);
        assert_eq!(
            visits,
            [(Head::Var(0), 0), (INT, 0), (Head::Var(0), 1), (Head::FORALL, 0), (Head::Product, 0)]
        );
    }

    #[test]
    fn the_first_variable_is_quantified_outermost() {
        let (mut tables, [first, second, third]) =
            leaves([Head::Var(0), Head::Var(1), Head::Var(2)]);
        let [zero, one] = [0, 1].map(|index| tables.ty(Head::Bound(index), &[]));
        let [outer, inner] = ["'outer", "'inner"].map(|text| tables.name(text));
        let ty = tables.ty(Head::Product, &[first, second, third]);

        let body = tables.ty(Head::Product, &[zero, second, one]);
        let body = tables.ty(Head::Forall(inner), &[body]);
        let expected = tables.ty(Head::Forall(outer), &[body]);
        assert_eq!(tables.quantify(ty, &[(2, outer), (0, inner)]), expected);
    }

    #[test]
    fn variables_are_listed_by_first_occurrence() {
        let (mut tables, [first, third]) = leaves([Head::Var(0), Head::Var(2)]);
        let function = arrow(&mut tables, third, first);
        let ty = arrow(&mut tables, function, third);
        assert_eq!(tables.variables(ty), [2, 0]);
    }

    #[test]
    fn an_abbreviation_expands_unless_it_is_private() {
        let (mut tables, [variable, int]) = leaves([Head::Var(0), INT]);
        let manifest = Some(arrow(&mut tables, variable, variable));
        let head = Declaration::new(tables.name("endo"), vec![(builtin::ALPHA, Variance::BOTH)]);
        let public = tables.declare(Declaration { manifest, ..head.clone() });
        let private = tables.declare(Declaration { manifest, private: true, ..head });

        let hidden = tables.ty(Head::Con(private), &[int]);
        let ty = tables.ty(Head::Con(public), &[hidden]);
        let expected = arrow(&mut tables, hidden, hidden);
        assert_eq!(tables.expanded(ty), expected);
    }
}
