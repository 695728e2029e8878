//! The table of declarations: their shapes, their variances, and what a re-export must repeat.

use crate::certificate::{Component, DeclId, Declaration, Head, Kind, System, Variance, builtin};
use crate::shared::{
    Checked, CheckedComponent, Checker, Explain, Fault, Scope, Ty, refuse, require, require_equal,
};

impl Checker<'_> {
    pub(super) fn check_declaration(&mut self, id: DeclId) -> Checked {
        let declaration = self.declaration(id);
        for &(parameter, _) in &declaration.parameters {
            self.require_name(parameter)?;
        }
        self.require_name(declaration.name)?;
        self.require_names(&declaration.attributes)?;
        require(fits_its_kind(declaration), Fault::MalformedDeclaration)?;
        let is_mutable = declaration.components.iter().any(|component| component.mutable);
        if is_mutable {
            require(declaration.kind == Kind::Record, Fault::MalformedDeclaration)?;
        }
        if is_mutable || matches!(declaration.kind, Kind::Exception | Kind::Extensible) {
            require(!self.system.is_pure(), Fault::TypeOutsideSystem).found(self.system)?;
        }
        if let Some(manifest) = declaration.manifest {
            let body = self.proper_type(manifest)?;
            self.check_variables(declaration, 0, body, Variance::POSITIVE)?;
            self.check_scope_of_definition(id, body)?;
            if declaration.kind == Kind::Equation {
                self.check_equation(id, body)?;
            }
            // `type t = private [> `A ]` is its own row variable.
            if declaration.expansion().is_none()
                && declaration.kind == Kind::Abstract
                && self.store.get(body).row_variable() == Some(self.itself(id)?)
            {
                self.store.private_rows.insert(id, body);
            }
        }
        for &written in &declaration.constraints {
            let ty = self.proper_type(written)?;
            self.check_variables(declaration, 0, ty, Variance::NEITHER)?;
            self.check_scope_of_definition(id, ty)?;
        }
        for (position, component) in declaration.components.iter().enumerate() {
            let ty = self.check_component(declaration, component)?;
            self.check_scope_of_definition(id, ty)?;
            let indices = self.check_indices(id, component)?;
            let checked = CheckedComponent { position, ty, indices };
            let earlier = self.components.insert((id, component.name), checked);
            require(earlier.is_none(), Fault::DuplicateName).found(component.name)?;
        }
        Ok(())
    }

    /// A declaration mentions only what is in its own scope, or its values could carry a type out.
    fn check_scope_of_definition(&mut self, id: DeclId, part: Ty) -> Checked {
        let scope = self.store.declaration_scopes[id.index()];
        if self.declaration(id).kind == Kind::Exception
            && self.store.summary(part).scope != Scope::Top
        {
            self.modules.allocating.insert(scope);
        }
        self.store.require_type_visible(part, scope)
    }

    /// Gives a constructor's or a field's one type, or else the product of its types.
    fn check_component(&mut self, owner: &Declaration, component: &Component) -> Checked<Ty> {
        self.require_names(&component.hidden)?;
        self.require_name(component.name)?;
        require(component.mutable || !component.atomic, Fault::MalformedDeclaration)?;
        if component.indices.is_some() {
            require(owner.kind != Kind::Record, Fault::MalformedDeclaration)
                .found(component.name)?;
            require_equal(self.system, System::Ocaml, Fault::TypeOutsideSystem)?;
        } else if !component.hidden.is_empty() {
            require(owner.kind == Kind::Variant, Fault::TypeOutsideSystem).found(component.name)?;
            require_equal(self.system, System::RankN, Fault::TypeOutsideSystem)?;
        }
        let types = component.types.iter().map(|&ty| self.proper_type(ty));
        let types: Vec<Ty> = types.collect::<Checked<_>>()?;
        let ty = match types[..] {
            [only] => only,
            _ => self.store.make(Head::Product, &types)?,
        };
        // A mutable field is both read and written.
        let variance = if component.mutable { Variance::BOTH } else { Variance::POSITIVE };
        self.check_variables(owner, component.hidden.len(), ty, variance)?;
        Ok(ty)
    }

    /// A GADT's constructor has a monotype for each parameter. Unless that is the parameter itself,
    /// the two are equal in every value, and so neither may vary.
    fn check_indices(&mut self, id: DeclId, component: &Component) -> Checked<Option<Ty>> {
        let Some(written) = component.indices else { return Ok(None) };
        let owner = self.declaration(id);
        let product = self.proper_type(written)?;
        self.check_scope_of_definition(id, product)?;
        let node = self.store.get(product);
        require_equal(node.head, Head::Product, Fault::MalformedDeclaration)?;
        require_equal(node.args.len(), owner.parameters.len(), Fault::WrongArity)?;
        for (level, index) in (0..).zip(node.args.to_vec()) {
            let parameter = self.store.variable(level)?;
            if index != parameter {
                self.check_variables(owner, 0, parameter, Variance::BOTH)?;
                self.check_variables(owner, component.hidden.len(), index, Variance::BOTH)?;
            }
        }
        Ok(Some(product))
    }

    /// Each variable of a type that stands in a place of this variance is a parameter that occurs
    /// only as it was declared to, or is one of the hidden variables that follow the parameters.
    fn check_variables(
        &mut self,
        owner: &Declaration,
        hidden_count: usize,
        ty: Ty,
        variance: Variance,
    ) -> Checked {
        for occurrence in self.occurrences(ty, variance, 0, Variance::then)? {
            let position = occurrence.level as usize;
            let is_in_scope = position < owner.parameters.len() + hidden_count;
            require(is_in_scope, Fault::VariableOutOfScope).found(Head::Var(occurrence.level))?;
            if let Some(&(_, declared)) = owner.parameters.get(position) {
                let found = occurrence.variance;
                require(declared.includes(found), Fault::FalseVariance)
                    .expected(declared)
                    .found(found)?;
            }
        }
        Ok(())
    }

    /// An equation must be *contractive*: one unfolding shows a head that is there to stay.
    fn check_equation(&mut self, id: DeclId, body: Ty) -> Checked {
        require(self.system.has_equations(), Fault::TypeOutsideSystem).found(self.system)?;
        let is_contractive = match self.store.get(body).head {
            Head::Var(_) | Head::Forall(_) => false,
            Head::Con(next) => self.declaration(next).kind != Kind::Equation,
            _ => true,
        };
        require(is_contractive, Fault::NotContractive).found(body)?;
        self.store.equations.insert(id, body);
        Ok(())
    }

    /// A variant or a record with a manifest is a *re-export*, as in `type 'a t = 'a option = None
    /// | Some of 'a`. It is its original at its own parameters, and repeats it exactly.
    pub(super) fn check_reexport(&mut self, id: DeclId) -> Checked {
        let copy = self.declaration(id);
        let Some(manifest) = copy.manifest else { return Ok(()) };
        if copy.kind == Kind::Exception {
            return self.check_extension(copy, self.types[manifest.index()]);
        }
        // `unit` is a variant with a manifest too, but it is the kernel's own.
        if id == builtin::UNIT || matches!(copy.kind, Kind::Abstract | Kind::Equation) {
            return Ok(());
        }
        let manifest = self.program.ty(manifest);
        let Head::Con(original_id) = manifest.head else {
            return refuse(Fault::ReexportDiffers).found(manifest.head);
        };
        let original = self.declaration(original_id);
        require_equal(copy.parameters.len(), manifest.args.len(), Fault::ReexportDiffers)?;
        for (level, &argument) in (0..).zip(manifest.args) {
            let head = self.program.ty(argument).head;
            require_equal(head, Head::Var(level), Fault::ReexportDiffers)?;
        }
        let original_kind =
            if original_id == builtin::EXN { Kind::Extensible } else { original.kind };
        require(copy.kind == original_kind, Fault::ReexportDiffers).expected(original_id)?;
        require(copy.private || !original.private, Fault::ReexportDiffers).expected(original_id)?;
        // Constructors that are added through the re-export are checked against its variances.
        if copy.kind == Kind::Extensible {
            require_same_variances(copy, original)?;
        }
        if copy.home.is_some() {
            self.store.spend(original.attributes.len())?;
            let has_same_layout = self.program.layout(id) == self.program.layout(original_id);
            require(has_same_layout, Fault::LayoutDiffers).expected(original_id)?;
        }
        // A signature is matched with the re-export's, and they decide what is injective.
        require_equal(copy.constraints.len(), original.constraints.len(), Fault::ReexportDiffers)?;
        for (copied, model) in copy.constraints.iter().zip(&original.constraints) {
            let is_repeated =
                self.store.are_same(self.types[copied.index()], self.types[model.index()])?;
            require(is_repeated, Fault::ReexportDiffers).expected(original_id)?;
        }
        require_equal(copy.components.len(), original.components.len(), Fault::ReexportDiffers)?;
        for (copied, model) in copy.components.iter().zip(&original.components) {
            require_equal(copied.name, model.name, Fault::ReexportDiffers)?;
            require(copied.mutable == model.mutable, Fault::ReexportDiffers).found(copied.name)?;
            require(copied.atomic == model.atomic, Fault::ReexportDiffers).found(copied.name)?;
            require_equal(copied.types.len(), model.types.len(), Fault::ReexportDiffers)?;
            let copied_type = self.components[&(id, copied.name)];
            let model_type = self.components[&(original_id, model.name)];
            let is_repeated = self.store.are_same(copied_type.ty, model_type.ty)?;
            require(is_repeated, Fault::ReexportDiffers)
                .expected(model_type.ty)
                .found(copied_type.ty)?;
            require_equal(copied.hidden.len(), model.hidden.len(), Fault::ReexportDiffers)?;
            let has_same_indices = match (copied_type.indices, model_type.indices) {
                (Some(copied), Some(model)) => self.store.are_same(copied, model)?,
                (copied, model) => copied == model,
            };
            require(has_same_indices, Fault::ReexportDiffers).found(copied.name)?;
        }
        Ok(())
    }

    /// A constructor extends an extensible type at its own parameters. It has that type's variances,
    /// against which its arguments have been checked.
    fn check_extension(&mut self, extension: &Declaration, extended: Ty) -> Checked {
        let Head::Con(id) = self.store.get(extended).head else {
            return refuse(Fault::MalformedDeclaration).found(extended);
        };
        let is_extensible = id == builtin::EXN || self.declaration(id).kind == Kind::Extensible;
        require(is_extensible, Fault::MalformedDeclaration).found(extended)?;
        let at_parameters = self.itself(id)?;
        require_equal(extended, at_parameters, Fault::MalformedDeclaration)?;
        require_same_variances(extension, self.declaration(id))
    }
}

/// Requires the same number of parameters, each with the same variance.
pub(crate) fn require_same_variances(found: &Declaration, expected: &Declaration) -> Checked {
    require_equal(found.parameters.len(), expected.parameters.len(), Fault::WrongArity)?;
    for (&(_, found), &(_, expected)) in found.parameters.iter().zip(&expected.parameters) {
        require_equal(found, expected, Fault::FalseVariance)?;
    }
    Ok(())
}

/// Whether a declaration has the components, parameters and manifest that its kind allows.
fn fits_its_kind(declaration: &Declaration) -> bool {
    let Declaration { parameters, manifest, components, .. } = declaration;
    match declaration.kind {
        Kind::Abstract | Kind::Extensible => components.is_empty(),
        Kind::Variant => true,
        Kind::Equation => components.is_empty() && manifest.is_some(),
        Kind::Record => {
            !components.is_empty() && components.iter().all(|field| field.types.len() == 1)
        }
        Kind::Exception => components.len() == 1 && (parameters.is_empty() || manifest.is_some()),
    }
}
