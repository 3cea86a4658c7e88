//! What is in a mesh and what is wrong with it, and the gate through which every job passes its input.

mod arrays;
mod blocks;
mod cells;
mod conversions;
mod facets;
mod flat;
mod hybrid;
mod jacobian;
mod outline;
mod prepare;
mod problem;
mod report;
mod sides;

pub(crate) use arrays::arrays;
pub(crate) use blocks::{prepare_blocks, prepare_straight_blocks};
pub(crate) use facets::{key, outward_face};
pub(crate) use flat::flatness_warning;
pub(crate) use hybrid::{Hybrid, prepare_pieces};
pub(crate) use jacobian::sizes as element_sizes;
pub(crate) use outline::crossing_cells;
pub use prepare::repair;
pub(crate) use prepare::{Prepared, prepare};
pub(crate) use problem::enumerate;
pub use problem::{Entity, Problem};
pub use report::{FieldSummary, KindCount, Report, TagSummary, check, check_with};
