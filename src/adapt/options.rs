//! What goes into [`adapt`](super::adapt) and what comes out.

use crate::expr::FieldSource;
use crate::geometry::{BoundaryStats, GeometryOptions};
use crate::metric::count::cells_per_vertex;
use crate::metric::goal::require;
use crate::metric::{Distribution, ErrorGoal, ErrorNorms};
use crate::remesh::local::Seam;
use crate::remesh::{CELL_LIMIT, LocalOptions, RemeshOptions};
use crate::{Error, ErrorCode, Mesh, Result, Warning};
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

/// The controls of [`adapt`](super::adapt).
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields, rename_all = "camelCase")]
#[non_exhaustive]
#[schemars(rename = "AdaptControls")]
pub struct AdaptOptions {
    /// What the mesh should achieve.
    #[schemars(skip)]
    pub goal: ErrorGoal,
    /// The most passes of metric, remesh and resample. The default is 20; the loop ends sooner once it settles.
    #[schemars(title = "Most passes", range(min = 1))]
    pub passes: usize,
    /// Runs this schedule in each pass instead of the remesher. It needs no budget; given one, it stops there.
    pub thresholds: Option<ThresholdSchedule>,
    /// How far an edge may stray from a curved boundary. The default is 0.005 times the size of each body.
    #[schemars(title = "Boundary tolerance", extend("exclusiveMinimum" = 0))]
    pub tolerance: Option<f64>,
    /// How the smooth boundary is rebuilt.
    pub geometry: GeometryOptions,
    /// A goal that asks for more cells than this is refused. The default and upper limit is 26 million.
    ///
    /// That is in WebAssembly: see [`CELL_LIMIT`].
    #[schemars(title = "Most cells", range(min = 1), extend("default" = 26_000_000))]
    pub max_cells: usize,
    /// A formula in x, y and z for the largest size at each place. It counts towards the budget.
    #[schemars(title = "Longest edge by formula")]
    pub size_limit: Option<String>,
    /// What to leave as it is, and sizes by tag.
    #[schemars(skip)]
    pub local: LocalOptions,
    /// As in [`RemeshOptions`].
    #[serde(skip)]
    pub(crate) seam: Seam,
    /// Whether the result will be remeshed to its metric, which must then describe its layers.
    #[serde(skip)]
    pub(crate) is_provisional: bool,
}

impl Default for AdaptOptions {
    fn default() -> Self {
        Self::new(ErrorGoal::default())
    }
}

impl AdaptOptions {
    /// The default controls with this goal.
    pub fn new(goal: ErrorGoal) -> Self {
        let geometry = GeometryOptions::default();
        let (thresholds, tolerance, size_limit, local, seam, is_provisional) = Default::default();
        Self {
            goal,
            passes: 20,
            thresholds,
            tolerance,
            geometry,
            max_cells: CELL_LIMIT,
            size_limit,
            local,
            seam,
            is_provisional,
        }
    }

    /// The checks that need no mesh.
    pub(super) fn check_loop(&self, sources: &[FieldSource]) -> Result<()> {
        require("passes", Some(self.passes as f64), "from 1 to 1000", |passes| (1.0..=1000.0).contains(&passes))?;
        if sources.is_empty() {
            return Err(Error::option("field", "is empty. Give a formula, a field's name, values or a function"));
        }
        let LocalOptions { size_on, size_in, .. } = &self.local;
        if self.thresholds.is_some() && (self.size_limit.is_some() || !size_on.is_empty() || !size_in.is_empty()) {
            return Err(Error::option(
                "thresholds",
                "follows errors alone, and takes no `sizeLimit`, `sizeOn` or `sizeIn`",
            ));
        }
        self.thresholds.map_or_else(|| self.goal.check_target(), |schedule| schedule.check(&self.goal))
    }

    pub(crate) fn for_remesher(&self) -> RemeshOptions {
        let Self { tolerance, max_cells, .. } = *self;
        RemeshOptions {
            gradation: self.goal.gradation,
            tolerance,
            isotropic: self.goal.isotropic,
            geometry: self.geometry.clone(),
            max_cells,
            local: self.local.clone(),
            seam: self.seam.clone(),
            ..RemeshOptions::default()
        }
    }
}

/// The schedule of Linn and Awruch (2013): split, swap, collapse, swap, by each edge's error against the mean.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields, rename_all = "camelCase")]
#[non_exhaustive]
pub struct ThresholdSchedule {
    /// Edges whose error is at least this many times the mean are split. The default is 1.4.
    #[schemars(extend("exclusiveMinimum" = 0))]
    pub refine: f64,
    /// Edges whose error is at most this many times the mean are collapsed. The default is 0.4.
    #[schemars(range(min = 0))]
    pub coarsen: f64,
    /// Where an edge is split.
    pub split: SplitPoint,
    /// Where an edge collapses to.
    pub collapse: CollapsePoint,
}

impl Default for ThresholdSchedule {
    fn default() -> Self {
        Self { refine: 1.4, coarsen: 0.4, split: SplitPoint::Riemannian, collapse: CollapsePoint::Continuous }
    }
}

/// Where an edge is split.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
#[schemars(inline)]
pub enum SplitPoint {
    /// Into halves of equal error.
    Riemannian,
    /// At its plain midpoint.
    Midpoint,
}

/// Where an edge collapses to.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
#[schemars(inline)]
pub enum CollapsePoint {
    /// The point along it that makes the worst cell best.
    Continuous,
    /// One of its ends.
    Endpoint,
}

/// The result of [`adapt`](super::adapt).
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Adapted {
    /// A valid mesh with the input's fields and its `metric`. Fields that came without a name are `field`, `field2`
    /// and so on, and the cell field `error` has the root mean square error of the first formula or function.
    pub mesh: Mesh,
    /// How near it came to the goal.
    pub stats: AdaptStats,
    /// What was repaired in the input, and what kept the goal from being reached.
    pub warnings: Vec<Warning>,
}

/// A mesh of the adaptation loop in figures.
#[derive(Clone, Debug, PartialEq, Serialize, JsonSchema)]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct AdaptStepStats {
    /// The number of vertices.
    pub vertices: usize,
    /// The number of cells.
    pub cells: usize,
    /// The true interpolation error of the first formula or function. Values at the vertices have none.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub error: Option<ErrorNorms>,
    /// The true interpolation error of each formula and function, in their order.
    pub errors: Vec<ErrorNorms>,
    /// The error in the goal's norm: measured for a formula or function, else estimated. Of several, the largest.
    pub estimated_error: f64,
    /// Under a [`ThresholdSchedule`], the spread of the error over the edges.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub edge_error: Option<EdgeError>,
    /// The share of edges with a length in the metric from 1/√2 to √2. The input is measured in its implied metric.
    pub unit_edges: f64,
    /// Edge lengths in the metric.
    pub length: Distribution,
    /// The cells' mean ratios in the metric, 1 at best.
    pub quality: Distribution,
}

/// The spread of the error over the edges, each edge's being its length in the unscaled Lp metric.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, JsonSchema)]
#[non_exhaustive]
#[schemars(inline)]
pub struct EdgeError {
    /// The mean.
    pub mean: f64,
    /// The variance.
    pub variance: f64,
}

/// The figures of the mesh that [`adapt`](super::adapt) returns.
#[derive(Clone, Debug, PartialEq, Serialize, JsonSchema)]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct AdaptStats {
    /// Those of the last step.
    #[serde(flatten)]
    pub last: AdaptStepStats,
    /// Whether the count is within 5 % of the budget, or the error under its tolerance. The mesh is valid either way.
    pub reached: bool,
    /// Whether the loop ended because further passes would change little.
    pub settled: bool,
    /// The passes made.
    pub passes: usize,
    /// The figures of each step, from the input mesh on.
    pub history: Vec<AdaptStepStats>,
    /// How far the boundary is from the input's.
    pub boundary: BoundaryStats,
}

/// The most vertices that stay under a limit on cells, with room for the remesher's estimate to be high.
pub(super) fn vertex_limit(dimension: usize, max_cells: usize) -> f64 {
    (max_cells as f64 / (1.2 * cells_per_vertex(dimension))).floor()
}

pub(crate) fn check_budget(goal: &ErrorGoal, dimension: usize, max_cells: usize) -> Result<()> {
    let limit = vertex_limit(dimension, max_cells);
    let Some(budget) = goal.vertices.filter(|budget| *budget as f64 > limit) else { return Ok(()) };
    let remedy = if max_cells < CELL_LIMIT { ", or raise `maxCells`" } else { "" };
    let message = format!(
        "The budget is {budget} vertices, but the limit of {max_cells} cells allows {limit} in {dimension}D. Ask for \
         fewer{remedy}."
    );
    Err(Error::new(ErrorCode::TooLarge, message).in_option("vertices"))
}
