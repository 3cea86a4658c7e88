//! Local controls: the parts of a mesh that stay as they are, and the sizes that single places ask for.

mod kept;
mod layers;
mod options;
mod pockets;
pub(crate) mod sharp;
mod sizes;

pub(crate) use kept::{Kept, Separation};
pub use options::{LimitOptions, LocalOptions, TagSize};
pub(crate) use sizes::Seam;
