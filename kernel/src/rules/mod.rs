//! A file a family of rules, and a function a rule. Before any of them runs, `check_step` has
//! counted the step's operands and paired its premises with the parts of its term.

mod bindings;
mod data;
mod effects;
mod functions;
mod instances;
mod labels;
mod members;
mod patterns;
mod reynolds;
mod second_order;
mod split;
mod structural;
