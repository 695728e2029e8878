//! First-class modules.

use crate::certificate::{Head, Home, Kind, ModuleId, Name, Owned, Shape};
use crate::shared::{
    Checked, Checker, Explain, Fault, Judgement, Site, Ty, refuse, require, require_equal,
};

/// The type `(module S with type p₁ = τ₁ and …)`.
struct Package<'a> {
    /// `S`
    signature: ModuleId,
    /// Each `pᵢ` with its `τᵢ`.
    constraints: Vec<(&'a [Name], Ty)>,
}

impl<'a> Checker<'a> {
    fn as_package(&mut self, ty: Ty) -> Checked<Package<'a>> {
        let unfolded = self.store.unfold(ty)?;
        let node = self.store.get(unfolded);
        if let Head::Con(id) = node.head
            && let Some(Home::Package { signature, constrained }) = &self.declaration(id).home
        {
            let paths = constrained.iter().map(Vec::as_slice);
            return Ok(Package {
                signature: *signature,
                constraints: paths.zip(node.args.iter().copied()).collect(),
            });
        }
        refuse(Fault::WrongShape).found(ty)
    }

    /// Requires `M.pᵢ = τᵢ` for each `i`.
    fn require_constraints(&mut self, module: ModuleId, package: &Package) -> Checked {
        for &(path, expected) in &package.constraints {
            let id = self.type_at(module, path)?;
            require_equal(self.declaration(id).parameters.len(), 0, Fault::WrongArity)?;
            let found = self.itself(id)?;
            self.store.require_same(found, expected)?;
        }
        Ok(())
    }

    /// ```text
    /// Γ, inside O ⊢ E : M    M <: S    M.pᵢ = τᵢ
    /// ---------------------------------------------------- Package
    /// Γ ⊢ (module E) : (module S with type p₁ = τ₁ and …)
    /// ```
    /// The step's type is that of the conclusion. A value if `E` is.
    pub fn package(&mut self, site: &Site, owner: ModuleId) -> Checked<Judgement> {
        let [contents] = site.exact_premises()?;
        let inside = self.module_typing(contents)?.context;
        let of_scope = self.require_local(inside, site.context, owner)?;
        let contents = self.operand(inside, contents)?;
        let package = self.as_package(site.types[0])?;
        self.require_match(contents.module, package.signature)?;
        self.require_constraints(contents.module, &package)?;
        Ok(site.concludes(site.types[0], of_scope.join(contents.expansiveness)))
    }

    /// ```text
    /// e : (module S with type p₁ = τ₁ and …)
    /// -------------------------------------- Contents
    /// (val e) : M
    /// ```
    /// It makes `M`, which is a copy of `S` in which each `pᵢ` abbreviates `τᵢ`, and nothing else
    /// is changed. A value if `e` is.
    pub fn contents(&mut self, site: &Site, module: ModuleId) -> Checked<Judgement> {
        let [packed] = site.exact_premises()?;
        let packed = self.typing(site.context, packed)?;
        let package = self.as_package(packed.ty)?;
        let Shape::Copy { model, changes } = self.shape(module) else {
            return refuse(Fault::NotAnImage).found(module);
        };
        require_equal(self.canonical(*model)?, package.signature, Fault::ModuleDiffers)?;
        require_equal(changes.len(), package.constraints.len(), Fault::NotAnImage)?;
        for (change, &(path, _)) in changes.iter().zip(&package.constraints) {
            let original = self.type_at(package.signature, path)?;
            require(change.member == Owned::Declaration(original), Fault::NotAnImage)
                .expected(original)?;
            let replacement = self.type_at(module, path)?;
            let replacement = self.declaration(replacement);
            let abbreviates =
                replacement.kind == Kind::Abstract && replacement.expansion().is_some();
            require(abbreviates, Fault::NotAnImage).expected(original)?;
        }
        self.require_constraints(module, &package)?;
        self.require_may_generate(site.context, module)?;
        self.makes(site, module, packed.expansiveness)
    }
}
