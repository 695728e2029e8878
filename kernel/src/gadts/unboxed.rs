//! An array is flat if its first element is a float, so no type may have both floats and other
//! values. An unboxed constructor that hid the type of its argument would make one.

use crate::certificate::{DeclId, Head, Immediacy, Kind, Layout, builtin};

use crate::shared::{Checked, Checker, Explain, Fault, Set, Stop, Ty, require};

impl Checker<'_> {
    pub fn check_unboxed_constructors(&mut self) -> Result<(), Stop> {
        let declarations = (0..).map(DeclId).take(self.program.declarations.len());
        self.check_table("declaration", declarations, Self::check_unboxed_constructor)
    }

    fn check_unboxed_constructor(&mut self, id: DeclId) -> Checked {
        let declaration = self.declaration(id);
        let [only] = &declaration.components[..] else { return Ok(()) };
        if only.hidden.is_empty() || self.program.layout(id) != Layout::Unboxed {
            return Ok(());
        }
        let checked = self.components[&(id, only.name)];
        let itself = self.itself(id)?;
        // A hidden type that the indices determine is as fixed as a parameter is.
        let mut meanings = Vec::new();
        for level in (0..).take(declaration.parameters.len() + only.hidden.len()) {
            let is_fixed = match checked.indices {
                Some(indices) => self.indices_determine(itself, indices, level)?,
                None => false,
            };
            meanings.push(if is_fixed { Ty::UNIT } else { self.store.variable(level)? });
        }
        let contents = self.store.substitute(checked.ty, &meanings)?;
        let may_vary = self.may_vary(contents, declaration.parameters.len())?;
        require(!may_vary, Fault::MayBeFloat).found(only.name)
    }

    /// Whether the variables after some parameters may decide if a type's values are floats.
    fn may_vary(&mut self, mut ty: Ty, parameter_count: usize) -> Checked<bool> {
        let mut seen = Set::default();
        let mut since_constructor = Set::default();
        while self.store.summary(ty).depth as usize > parameter_count {
            // A private abbreviation of itself promises nothing, and any type matches it.
            if !since_constructor.insert(ty) {
                return Ok(true);
            }
            ty = self.store.unfold(ty)?;
            let id = match self.store.get(ty).head {
                Head::Var(_) => return Ok(true),
                Head::FORALL => {
                    ty = self.store.instantiate(Head::FORALL, ty, &[Ty::UNIT])?;
                    continue;
                }
                Head::Con(id) if id.0 >= builtin::COUNT => id,
                _ => break,
            };
            let declaration = self.declaration(id);
            self.store.spend(1 + declaration.attributes.len())?;
            if let Some(revealed) = self.revealed(ty)? {
                ty = revealed;
                continue;
            }
            let only = match &declaration.components[..] {
                [only] if self.program.layout(id) == Layout::Unboxed => only,
                _ => {
                    return Ok(declaration.kind == Kind::Abstract
                        && self.program.marked_immediacy(id) == Immediacy::Unknown);
                }
            };
            // A type that holds only itself has no values.
            if !seen.insert(ty) {
                break;
            }
            since_constructor = Set::default();
            // What this one hides may follow from its arguments, and those vary.
            let varying = self.store.variable(self.store.summary(ty).depth - 1)?;
            let mut arguments = self.store.get(ty).args.to_vec();
            arguments.resize(arguments.len() + only.hidden.len(), varying);
            ty = self.store.substitute(self.components[&(id, only.name)].ty, &arguments)?;
        }
        Ok(false)
    }
}
