//! Metric fields: how they are built from a solution, combined and graded.

mod complexity;
pub(crate) mod count;
pub(crate) mod demands;
pub(crate) mod error_hessian;
mod field;
pub(crate) mod goal;
mod gradation;
mod implied;
pub(crate) mod layer;
pub(crate) mod measure;
pub(crate) mod quadrature;
pub(crate) mod recovery;
pub(crate) mod scaling;
mod statistics;
pub(crate) mod surface;
pub(crate) mod survey;

pub(crate) use complexity::exponential_in_cell;
pub(crate) use field::metric_field;
pub use field::{METRIC_FIELD, Metric};
pub use goal::{BoundaryLayer, ErrorGoal};
pub(crate) use gradation::grade;
pub(crate) use implied::{LAYER_STRETCH, implied, implied_at_corners};
pub use recovery::Recovery;
pub use statistics::Distribution;
pub use survey::ErrorNorms;
