//! Quantifiers inside types: those that terms show, in System F, and those that they do not.

mod instances;
mod system_f;
