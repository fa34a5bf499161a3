//! Every type of solid against its own equation, its closed-form volume and its stored form.

mod analytic;
mod every_type;
mod faceted;
mod harness;
mod irregular;
mod records;
mod sampled;
mod swept;
