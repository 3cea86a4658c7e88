//! Gmsh's files, versions 2.2 and 4.1, as text and binary.

mod data;
mod entities;
mod periodic;
mod read;
mod types;
mod version2;
mod version4;
mod write;

pub(super) use periodic::settle_pairs;
pub(super) use read::{detect, is_view, read, read_view};
pub(super) use write::write;
