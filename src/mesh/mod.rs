//! The mesh as plain data, and the searches over it.

mod basis;
mod block;
mod data;
mod element;
mod grid;
mod parts;
mod periodic;
pub(crate) mod quadrature;
mod resample;
mod split;
mod tag;
pub(crate) mod topology;

pub(crate) use basis::{Lagrange, invert, multiply, reference_point, snap};
pub use block::ElementBlock;
pub(crate) use block::{Elements, pick_records};
pub use data::*;
pub(crate) use element::Lattice;
pub use element::{ElementKind, ORDER_LIMIT};
pub use grid::{GridOptions, cuboid, rectangle};
pub use periodic::PeriodicPair;
pub(crate) use periodic::{Motion, Twins};
pub(crate) use resample::{Source, node_key};
pub(crate) use split::sides_of;
pub use tag::Tag;
