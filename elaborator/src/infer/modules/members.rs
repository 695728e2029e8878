//! The schemes of the values that modules have.

use crate::graph::{GraphType, Scheme};
use crate::infer::Inference;
use crate::infer::typing::Typed;
use rustc_hash::FxHashMap;
use typecert_kernel::{ModuleId, ModulePath, Name, Rule, TermId};
use typecert_syntax::Result;
use typecert_syntax::lower::{Substitution, Value};

impl Inference<'_> {
    /// `M.x`, at an instance of its scheme.
    pub(in crate::infer) fn member(
        &mut self,
        term: TermId,
        path: &ModulePath,
        name: Name,
        expected: GraphType,
    ) -> Result<Typed> {
        let module = self.follow(term, path)?;
        let scheme =
            self.member_scheme(module, name).map_err(|error| error.needed_here(self.span(term)))?;
        let instance = self.graph.instantiate(&scheme);
        self.expect(term, instance.ty, expected)?;
        Ok(Typed::nonexpansive(self.step(Rule::Member, term, [], &[instance.ty])))
    }

    /// A value that a module is known to have.
    pub(super) fn value_of(&mut self, module: ModuleId, name: Name) -> Result<Value> {
        let value = self.ask_modules(|lowering| {
            let name = lowering.tables().text(name).to_owned();
            lowering.value_of(module, &name)
        })?;
        Ok(value.expect("lowering has found this value"))
    }

    /// The scheme of a value that a module is known to have.
    pub(in crate::infer) fn member_scheme(
        &mut self,
        module: ModuleId,
        name: Name,
    ) -> Result<Scheme> {
        if let Some(known) = self.modules.members.get(&(module, name)) {
            return Ok(known.clone());
        }
        let value = self.value_of(module, name)?;
        let scheme = self.scheme_of_value(&value, name)?;
        self.modules.members.insert((module, name), scheme.clone());
        Ok(scheme)
    }

    pub(super) fn scheme_of_value(&mut self, value: &Value, name: Name) -> Result<Scheme> {
        match value {
            Value::Written(written) => {
                let template = self.graph.template(written.ty);
                Ok(self.scheme_of_type(template))
            }
            Value::Variable { structure, copies } => {
                let mut scheme = self.modules.variables[&(*structure, name)].scheme.clone();
                for &copy in copies {
                    let substitution =
                        self.ask_modules(|lowering| lowering.substitution_of(copy))?;
                    scheme.ty = self.image(&substitution, scheme.ty)?;
                }
                Ok(scheme)
            }
        }
    }

    /// An inferred type after a substitution.
    pub(super) fn image(
        &mut self,
        substitution: &Substitution,
        ty: GraphType,
    ) -> Result<GraphType> {
        let mut declarations = self.graph.declarations_in(ty);
        declarations.sort_unstable();
        declarations.dedup();
        let images = self.ask_modules(|lowering| {
            let mut images = FxHashMap::default();
            for id in declarations {
                images.insert(id, lowering.constructor_image(substitution, id)?);
            }
            Ok(images)
        })?;
        let image = self.graph.replace_declarations(ty, &mut |graph, id, args| {
            Some(graph.import(images[&id]?, args))
        });
        self.graph.within_budget()?;
        Ok(image)
    }
}
