//! What goes into [`remesh`](super::remesh) and what comes out.

use super::local::{LimitOptions, LocalOptions, Seam};
use crate::geometry::{BoundaryStats, GeometryOptions};
use crate::metric::Distribution;
use crate::{Mesh, Warning};
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

/// The most cells that a job makes by default. WebAssembly has 4 GiB of memory; a native build has no such limit.
pub const CELL_LIMIT: usize = if usize::BITS == 32 { 26_000_000 } else { 500_000_000 };

/// The controls of the remesher, wherever it is used.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields, rename_all = "camelCase")]
#[non_exhaustive]
#[schemars(rename = "RemeshControls")]
pub struct RemeshOptions {
    /// The most by which sizes may grow from one edge to the next, above 1. The default is 1.5; it can be off.
    ///
    /// In Rust, off is `None`.
    #[schemars(extend("exclusiveMinimum" = 1, "x-or" = {"const": "off"}))]
    pub gradation: Option<f64>,
    /// How far an edge may stray from a curved boundary, as a length. The default is 0.005 times the size of each body.
    /// With infinity, curvature asks for no refinement.
    #[schemars(title = "Boundary tolerance", extend("exclusiveMinimum" = 0))]
    pub tolerance: Option<f64>,
    /// On a surface, whether curvature refines all directions alike, so that a cylinder gets no long triangles.
    pub isotropic: bool,
    /// How the smooth boundary is rebuilt.
    pub geometry: GeometryOptions,
    /// A metric that asks for more cells than this is refused. The default and upper limit is 26 million.
    ///
    /// That is in WebAssembly: see [`CELL_LIMIT`].
    #[schemars(title = "Most cells", range(min = 1), extend("default" = 26_000_000))]
    pub max_cells: usize,
    /// What to leave as it is, and sizes by tag. Only `remesh` takes these.
    #[schemars(skip)]
    pub local: LocalOptions,
    /// Limits on sizes and operators. Only `remesh` takes these.
    #[schemars(skip)]
    pub limits: LimitOptions,
    /// The facets of the mesh in hand that are kept, and that the sizes must suit.
    #[serde(skip)]
    pub(crate) seam: Seam,
    /// Whether the boundary's curvature asks for sizes. The tolerance holds either way.
    #[serde(skip)]
    pub(crate) follows_curvature: bool,
    /// Whether the mesh is so soon replaced that polishing it does not pay.
    #[serde(skip)]
    pub(crate) is_hasty: bool,
    /// Whether walls have or will have boundary layers, and so must stay smoother than others.
    #[serde(skip)]
    pub(crate) has_layers: bool,
}

impl Default for RemeshOptions {
    fn default() -> Self {
        Self {
            gradation: Some(1.5),
            tolerance: None,
            isotropic: false,
            geometry: GeometryOptions::default(),
            max_cells: CELL_LIMIT,
            local: LocalOptions::default(),
            limits: LimitOptions::default(),
            seam: Seam::default(),
            follows_curvature: true,
            is_hasty: false,
            has_layers: false,
        }
    }
}

impl RemeshOptions {
    /// The options of a loop that remeshes for a solver, and has no local controls.
    pub(crate) fn for_solver(
        gradation: Option<f64>,
        tolerance: Option<f64>,
        geometry: GeometryOptions,
        max_cells: usize,
    ) -> Self {
        let local = LocalOptions { sharp_corners: false, ..LocalOptions::default() };
        Self { gradation, tolerance, geometry, max_cells, local, ..Self::default() }
    }
}

/// The result of [`remesh`](super::remesh).
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Remeshed {
    /// A valid mesh, with the input's fields, and the metric that it was made for as the field `metric`.
    pub mesh: Mesh,
    /// How near it came to that metric.
    pub stats: RemeshStats,
    /// What was repaired in the input, and what kept the metric from being reached.
    pub warnings: Vec<Warning>,
}

/// How near a mesh came to its metric.
#[derive(Clone, Debug, PartialEq, Serialize, JsonSchema)]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct RemeshStats {
    /// Whether at least 85 % of the edges are unit, none is longer than 3, and no cell's quality is under 0.1.
    /// The mesh is valid either way.
    pub reached: bool,
    /// The number of vertices.
    pub vertices: usize,
    /// The number of cells, or of a surface's triangles.
    pub cells: usize,
    /// The number of facets.
    pub facets: usize,
    /// The share of edges with a length in the metric from 1/√2 to √2.
    pub unit_edges: f64,
    /// Edge lengths in the metric.
    pub length: Distribution,
    /// The cells' mean ratios in the metric, 1 at best.
    pub quality: Distribution,
    /// The work done.
    pub operations: Operations,
    /// How far the boundary is from the input's.
    pub boundary: BoundaryStats,
}

/// How often each operator changed the mesh.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, JsonSchema)]
#[non_exhaustive]
#[schemars(inline)]
pub struct Operations {
    /// Vertices inserted.
    pub splits: usize,
    /// Edges collapsed.
    pub collapses: usize,
    /// Edges and faces swapped.
    pub swaps: usize,
    /// Vertices moved.
    pub moves: usize,
}

impl std::ops::AddAssign for Operations {
    fn add_assign(&mut self, other: Self) {
        self.splits += other.splits;
        self.collapses += other.collapses;
        self.swaps += other.swaps;
        self.moves += other.moves;
    }
}
