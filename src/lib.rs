//! Mesh adaptation for simulation, on triangles and tetrahedra.
//!
//! A [`Mesh`] is plain data. Each job is one function with one options struct, returns a new mesh, and gives the same
//! bytes on any number of threads.
//!
//! The `JsonSchema` of an options or statistics struct describes its form in the npm package, which is generated from it.

// Each module uses only those listed above it.
mod error;

mod progress;

mod parallel;

mod linalg;

pub mod mesh;

pub mod expr;

pub mod geometry;

pub mod metric;

pub mod bounds;

pub mod check;

pub mod periodic;

pub mod transfer;

pub mod remesh;

pub mod generate;

pub mod relocate;

pub mod motion;

pub mod curved;

pub mod flow;

pub mod adapt;

pub mod level_set;

pub mod io;

#[cfg(target_arch = "wasm32")]
mod wasm;

pub use error::{Error, ErrorCode, Place, Result, Warning};
pub use mesh::{Field, FieldKind, FieldLocation, Mesh};
pub use progress::{Observer, Progress};
