//! What all systems share. Nothing here uses the rules of any family.

mod arguments;
mod checker;
mod claims;
mod context;
mod equality;
mod failure;
mod fault;
mod guarding;
mod handles;
mod hash;
mod injectivity;
mod judgement;
mod knowledge;
mod module_index;
mod occurrences;
mod premises;
mod refinement;
mod scopes;
mod store;
mod substitution;
mod tables;

pub use context::{Context, Origin};
pub use failure::{Exhibit, Explanation};
pub use fault::{Error, Fault, Place};
pub use handles::{ContextId, Expansiveness, JudgementKind, Ty};
pub use judgement::{Case, Instance, Judgement, ModuleTyping, Pattern, Typing};

pub(crate) use checker::{CheckedComponent, Checker, Stop};
pub(crate) use context::Contexts;
pub(crate) use equality::Pairs;
pub(crate) use failure::{Checked, Explain, entry, refuse, require, require_count, require_equal};
pub(crate) use handles::Scope;
pub(crate) use hash::{Map, Set};
pub(crate) use knowledge::Equalities;
pub(crate) use module_index::{Found, Value};
pub(crate) use premises::{Premise, Site};
pub(crate) use refinement::Row;
pub(crate) use store::{INDEX_LIMIT, Store, Summary};
pub(crate) use tables::{is_opaque, require_same_variances};
