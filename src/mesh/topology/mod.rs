//! Adjacency, simplex geometry and point location.

mod adjacency;
mod box_tree;
mod crossing;
mod curve;
mod facet_tree;
mod groups;
mod locate;
pub(crate) mod simplex;

pub(crate) use adjacency::{Incidence, Neighbours, for_each_edge};
pub(crate) use box_tree::{Bounds, BoxTree};
pub(crate) use crossing::cross;
pub(crate) use curve::z_order;
pub(crate) use facet_tree::{FacetTree, Foot, facet_corners, facet_normal};
pub(crate) use groups::Groups;
pub(crate) use locate::{Location, Locator};

/// Stands for a vertex or cell that is not there.
pub(crate) const NONE: u32 = u32::MAX;
