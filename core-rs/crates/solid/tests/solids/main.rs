//! Every type of solid against its own equation, its closed-form volume and its stored form.

mod analytic;
mod faceted;
mod harness;
mod records;
mod sampled;
mod swept;
