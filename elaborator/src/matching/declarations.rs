//! A module's type or exception against a signature's declaration of it.

use super::mismatch::Matched;
use super::{Difference, Failure, Match, RENAMED_ARGUMENT, Reached, declined};
use crate::ownership::is_of_renamed_argument;
use rustc_hash::{FxHashMap, FxHashSet};
use typecert_kernel::{
    DeclId, Declaration, Head, Home, Immediacy, Kind, Layout, Program, System, TypeId, builtin,
};
use typecert_syntax::lower::immediacy;
use typecert_syntax::print::Names;

/// How two declarations differ, in words, if they do.
type Reason = Option<String>;

/// Whether a type has neither constructors nor fields.
fn is_abstract(declaration: &Declaration) -> bool {
    matches!(declaration.kind, Kind::Abstract | Kind::Equation)
}

/// Whether two fields' types differ only in the order of their quantifiers, in unused ones, or
/// in labels that do not count.
fn same_schemes(program: &Program, schemes: [TypeId; 2]) -> bool {
    let bodies = schemes.map(|mut ty| {
        while program.ty(ty).head.is_binder() {
            ty = program.ty(ty).args[0];
        }
        ty
    });
    let mut partners = [FxHashMap::default(), FxHashMap::default()];
    let mut seen = FxHashSet::default();
    let mut pending = vec![bodies];
    while let Some(pair) = pending.pop() {
        if !seen.insert(pair) {
            continue;
        }
        let [left, right] = pair.map(|ty| program.ty(ty));
        let agrees = match (left.head, right.head) {
            (Head::Bound(one), Head::Bound(other)) => {
                *partners[0].entry(one).or_insert(other) == other
                    && *partners[1].entry(other).or_insert(one) == one
            }
            (one, other) => {
                program.essential(one) == program.essential(other)
                    && left.args.len() == right.args.len()
            }
        };
        if !agrees {
            return false;
        }
        pending.extend(left.args.iter().zip(right.args).map(|(&one, &other)| [one, other]));
    }
    true
}

impl Match<'_, '_> {
    /// A signature may hide a definition, or make it private. All that it shows must be true.
    pub(super) fn declaration(&mut self, actual: DeclId, wanted: DeclId) -> Matched {
        self.lowering.finish_bodies()?;
        if self.lowering.program().is_unread(wanted) {
            self.require_readable(wanted)?;
            return Err(
                declined("a signature with a type whose definition cannot be represented").into()
            );
        }
        self.has_renamed_argument = false;
        self.packaged.clear();
        let Some(reason) = self.difference(actual, wanted)? else { return Ok(()) };
        if self.has_renamed_argument {
            return Err(declined(RENAMED_ARGUMENT).into());
        }
        if self.has_equivalent_packages() {
            let what = "taking one package's type for another whose module type has another name";
            return Err(declined(what).into());
        }
        let names = Names::around(self.lowering.program(), &[actual, wanted]);
        let sides = [names.declarations(&[actual], true)?, names.declarations(&[wanted], true)?];
        Err(self.failure(Difference::Because(reason), Some(sides)))
    }

    /// Whether the last two packages that were compared have module types that match each other.
    fn has_equivalent_packages(&mut self) -> bool {
        let [.., one, other] = self.packaged[..] else { return false };
        one != other && Match::new(self.lowering, Reached::Directly).equivalence(one, other).is_ok()
    }

    /// Declines a type of another file whose definition could not be read.
    fn require_readable(&mut self, id: DeclId) -> Matched {
        match self.lowering.tables().opaque.get(&id) {
            Some(reason) => Err(Failure::Error(reason.clone())),
            None => Ok(()),
        }
    }

    fn declared(&self, id: DeclId) -> &Declaration {
        &self.lowering.program().declarations[id.index()]
    }

    fn difference(&mut self, actual: DeclId, wanted: DeclId) -> Matched<Reason> {
        let subject = self.subject;
        let is_exception = self.declared(wanted).kind == Kind::Exception;
        let arity = self.lowering.written_arity(actual);
        if arity != self.lowering.written_arity(wanted) && !is_exception {
            return Ok(Some(format!("the {subject} gives it {arity} parameter(s)")));
        }
        if !is_exception && !self.same_constraints(actual, wanted)? {
            return Ok(Some(format!("its parameters have other constraints in the {subject}")));
        }
        if !self.manifest_holds(actual, wanted)? {
            let relation = if is_exception { "extends another" } else { "is not equal to this" };
            return Ok(Some(format!("it {relation} type in the {subject}")));
        }
        let reason = self.definition_difference(actual, wanted)?;
        if reason.is_some() {
            let original = self.lowering.tables().original(actual);
            self.require_readable(original)?;
        }
        Ok(reason)
    }

    fn definition_difference(&mut self, actual: DeclId, wanted: DeclId) -> Matched<Reason> {
        let subject = self.subject;
        if !is_abstract(self.declared(wanted)) && !self.same_components(actual, wanted)? {
            let is_exception = self.declared(wanted).kind == Kind::Exception;
            let parts = if is_exception { "arguments" } else { "constructors or fields" };
            return Ok(Some(format!("its {parts} differ")));
        }
        if self.drops_private(actual, wanted) {
            return Ok(Some(format!("it is private in the {subject}")));
        }
        if let Some(reason) = self.mark_difference(actual, wanted) {
            return Ok(Some(reason));
        }
        Ok(self.layout_difference(actual, wanted))
    }

    /// A type after the substitution, in the one spelling that all equal types have.
    fn normal_image(&mut self, ty: TypeId) -> Matched<TypeId> {
        let image = self.lowering.type_image(&self.substitution, ty)?;
        self.lowering.finish_bodies()?;
        let tables = self.lowering.tables();
        let normal = tables.normal(image);
        for part in tables.parts(normal) {
            if let Head::Con(id) = tables.node(part).head {
                self.has_renamed_argument |= is_of_renamed_argument(&tables.program, id);
                if let Some(Home::Package { signature, .. }) = tables.declaration(id).home {
                    self.packaged.push(signature);
                }
            }
        }
        Ok(normal)
    }

    fn same_constraints(&mut self, actual: DeclId, wanted: DeclId) -> Matched<bool> {
        let found = self.declared(actual).constraints.clone();
        let expected = self.declared(wanted).constraints.clone();
        let has_same_arity =
            self.declared(actual).parameters.len() == self.declared(wanted).parameters.len();
        Ok(has_same_arity && self.same_types(&found, &expected)?)
    }

    fn same_types(&mut self, found: &[TypeId], expected: &[TypeId]) -> Matched<bool> {
        for (&found, &expected) in found.iter().zip(expected) {
            if !self.same_contents(found, expected)? {
                return Ok(false);
            }
        }
        Ok(found.len() == expected.len())
    }

    fn manifest_holds(&mut self, actual: DeclId, wanted: DeclId) -> Matched<bool> {
        let &Declaration { manifest, kind, private, .. } = self.declared(wanted);
        if kind == Kind::Exception {
            let exn = self.lowering.at_parameters(builtin::EXN);
            let found = self.normal_image(self.declared(actual).manifest.unwrap_or(exn))?;
            return Ok(found == self.normal_image(manifest.unwrap_or(exn))?);
        }
        let Some(manifest) = manifest else { return Ok(true) };
        let expected = self.normal_image(manifest)?;
        let mut found = self.lowering.at_parameters(actual);
        if self.is_private_abbreviation(actual) {
            found = self.revealed(found).unwrap_or(found);
        }
        // A private abbreviation promises only a coercion, and coercions compose.
        let may_reveal = private
            && kind == Kind::Abstract
            && self.lowering.tables().private_row(wanted).is_none();
        loop {
            found = self.normal_image(found)?;
            let holds = self.are_equal(wanted, [found, expected]);
            match self.revealed(found) {
                Some(revealed) if !holds && may_reveal => found = revealed,
                _ => return Ok(holds),
            }
        }
    }

    /// As in the kernel, the equalities serve only a declaration that has no variables of its own.
    fn are_equal(&mut self, wanted: DeclId, mut sides: [TypeId; 2]) -> bool {
        let declaration = self.declared(wanted);
        let is_plain = declaration.parameters.is_empty() && declaration.components.is_empty();
        let tables = self.lowering.tables();
        // One may mention the vague side of a later one.
        for _ in 0..if is_plain { self.equalities.len() } else { 0 } {
            sides = sides.map(|ty| tables.replaced(ty, &mut self.equalities.clone()));
        }
        tables.are_equal(sides[0], sides[1])
    }

    /// What a private abbreviation stands for, if the type is one.
    fn revealed(&mut self, ty: TypeId) -> Option<TypeId> {
        let tables = self.lowering.tables();
        let node = tables.owned_node(ty);
        let Head::Con(id) = node.head else { return None };
        let declaration = tables.declaration(id);
        let manifest = declaration.manifest.filter(|_| declaration.private)?;
        Some(tables.substitute(manifest, &node.args))
    }

    fn same_components(&mut self, actual: DeclId, wanted: DeclId) -> Matched<bool> {
        let found = self.declared(actual).clone();
        let expected = self.declared(wanted).clone();
        if found.kind != expected.kind || found.components.len() != expected.components.len() {
            return Ok(false);
        }
        for (found, expected) in found.components.iter().zip(&expected.components) {
            let is_alike = found.name == expected.name
                && found.mutable == expected.mutable
                && found.atomic == expected.atomic
                && found.hidden.len() == expected.hidden.len();
            if !is_alike
                || !self.same_types(&found.types, &expected.types)?
                || !self.same_types(found.indices.as_slice(), expected.indices.as_slice())?
            {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// Inline records have no names, so their fields count.
    fn same_contents(&mut self, found: TypeId, expected: TypeId) -> Matched<bool> {
        match (self.inline_record(found), self.inline_record(expected)) {
            (Some(actual), Some(wanted)) => self.same_components(actual, wanted),
            (None, None) => {
                let found = self.normal_image(found)?;
                let expected = self.normal_image(expected)?;
                let are_equal = self.lowering.tables().are_equal(found, expected);
                let program = self.lowering.program();
                Ok(are_equal
                    || (program.system == System::Ocaml
                        && same_schemes(program, [found, expected])))
            }
            _ => Ok(false),
        }
    }

    fn inline_record(&mut self, ty: TypeId) -> Option<DeclId> {
        let tables = self.lowering.tables();
        let Head::Con(id) = tables.node(ty).head else { return None };
        tables.is_inline(id).then_some(id)
    }

    /// OCaml sees one that it reaches by a path as the public `type t = M.t`.
    fn is_private_abbreviation(&self, id: DeclId) -> bool {
        let declaration = self.declared(id);
        declaration.private && is_abstract(declaration) && self.reached == Reached::Directly
    }

    /// Whether the signature would let its users build the values of a private type.
    fn drops_private(&self, actual: DeclId, wanted: DeclId) -> bool {
        let expected = self.declared(wanted);
        if expected.private {
            return false;
        }
        if is_abstract(expected) {
            return expected.manifest.is_some() && self.is_private_abbreviation(actual);
        }
        self.declared(actual).private
    }

    /// Compares the marks `+`, `-` and `!`, unless they follow from a definition that both show.
    fn mark_difference(&mut self, actual: DeclId, wanted: DeclId) -> Reason {
        let subject = self.subject;
        let expected = self.declared(wanted).clone();
        if expected.parameters.is_empty() || expected.expansion().is_some() {
            return None;
        }
        if expected.kind == Kind::Extensible {
            let mut pairs = self.declared(actual).parameters.iter().zip(&expected.parameters);
            let differs = pairs.any(|((_, found), (_, expected))| found != expected);
            return differs.then(|| format!("it has another variance in the {subject}"));
        }
        if expected.kind != Kind::Abstract && !self.declared(actual).private {
            return None;
        }
        let usages = self.lowering.usages(actual);
        for (position, (&(name, variance), usage)) in
            expected.parameters.iter().zip(usages).enumerate()
        {
            let is_injective = self.lowering.program().is_marked_injective(wanted, position);
            if let Some(mark) = usage.denied_mark(variance, is_injective) {
                let name = self.lowering.tables().text(name);
                return Some(format!("it is not {mark} in `{name}` in the {subject}"));
            }
        }
        None
    }

    fn layout_difference(&self, actual: DeclId, wanted: DeclId) -> Reason {
        let subject = self.subject;
        let program = self.lowering.program();
        let expected = self.declared(wanted);
        if program.system != System::Ocaml {
            return None;
        }
        if is_abstract(expected) {
            return match immediacy(program, actual, self.lowering.release()) {
                _ if expected.expansion().is_some() => None,
                found if found >= program.marked_immediacy(wanted) => None,
                Immediacy::On64Bits => {
                    Some(format!("the {subject}'s is immediate only on 64-bit machines"))
                }
                _ => Some(format!("it is not immediate in the {subject}")),
            };
        }
        match (program.layout(actual), program.layout(wanted)) {
            (found, expected) if found == expected => None,
            (Layout::Unboxed, _) => Some(format!("it is unboxed in the {subject}")),
            (_, Layout::Unboxed) => Some(format!("it is not unboxed in the {subject}")),
            (Layout::Flat, _) => {
                Some(format!("it is a flat record of floats only in the {subject}"))
            }
            _ => Some("it is a flat record of floats only in the signature".into()),
        }
    }
}
