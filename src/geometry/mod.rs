//! The smooth boundary behind a mesh: corners, ridges, curved patches and exact shapes; and how near a result is to it.

mod allowance;
mod bending;
mod bodies;
mod build;
mod crinkle;
mod curves;
mod distance;
mod exact;
mod fans;
mod feature;
mod fit;
mod options;
mod piece;
mod planes;
mod precision;
mod reference;
mod ridges;
mod setting;
mod surfaces;
mod verdict;

pub(crate) use crate::mesh::topology::Groups;
pub(crate) use bodies::Tolerance;
pub(crate) use feature::Feature;
pub(crate) use options::Interface;
pub use options::{GeometryOptions, Shape, TagTolerance, TaggedShape};
pub(crate) use precision::rounding_of;
pub(crate) use reference::{Reference, region_volumes};
pub(crate) use setting::following;
pub use verdict::{BoundaryStats, RegionVolume};
pub(crate) use verdict::{Verdict, describe_place};

use crate::linalg::Vector;
use std::sync::Arc;

/// The boundary is kept in three coordinates for plane meshes too, so that one copy of the code serves both.
type Point = Vector<3>;

/// Stands in place of a feature for a vertex that lies on none.
pub(crate) const FREE: u32 = u32::MAX;
/// Stands in place of a feature for a vertex that must not move: a corner, or part of something required.
pub(crate) const FIXED: u32 = u32::MAX - 1;

type Ridges = Vec<([u32; 2], u32)>;

/// The boundary and inner interfaces of a mesh, cut into smooth features.
#[derive(Clone)]
pub(crate) struct Geometry {
    /// The curves and surfaces. The other lists hold indices into this one.
    pub features: Arc<[Feature]>,
    /// For each vertex, the feature along which it may slide, or [`FREE`] or [`FIXED`].
    pub vertex_features: Vec<u32>,
    /// The feature of each facet.
    pub facet_features: Vec<u32>,
    /// In 3D, the edges that lie on curves, each with its feature.
    pub ridges: Ridges,
    /// The corners that a mesh should list, because tags and angles might not reveal them again.
    pub listed_corners: Vec<u32>,
    /// The vertices that are off their exact shape, each with its place on it.
    pub snapped: Vec<(u32, Point)>,
    /// The input's facets and ridge edges that are curved.
    pub bends: Arc<[Bend]>,
    /// The input's own facets, to measure results against.
    pub reference: Arc<Reference>,
}

/// How a facet or ridge edge of the input bends. An edge repeats its last corner.
pub(crate) struct Bend {
    /// The number of corners.
    pub width: usize,
    pub corners: [Point; 3],
    pub curvatures: [Curvature; 3],
    /// How far a new facet may stray from the shape there.
    pub allowance: f64,
    /// The least size that is worth having there, since smaller detail may go.
    pub detail: f64,
}

/// How a curve or surface bends at a point.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Curvature {
    /// The absolute principal curvatures, and their unit directions.
    pub values: [f64; 2],
    pub directions: [Point; 2],
    /// The unit vector along which the feature leaves its tangent, of either sign.
    pub normal: Point,
}

impl Curvature {
    const NONE: Self = Self { values: [0.0; 2], directions: [Point::ZERO; 2], normal: Point::ZERO };
}
