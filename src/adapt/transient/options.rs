//! What goes into [`adapt_transient`](super::adapt_transient) and what comes out.

use crate::flow::check_times;
use crate::geometry::GeometryOptions;
use crate::metric::ErrorGoal;
use crate::metric::goal::require;
use crate::remesh::CELL_LIMIT;
use crate::{Mesh, Result, Warning};
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

/// How each period gets its mesh.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
#[schemars(inline)]
pub enum TransientMethod {
    /// The period is solved again on a mesh made for all of it, until the solution no longer changes.
    #[default]
    FixedPoint,
    /// The mesh is made for the state at the period's start, so that it lags behind whatever moves.
    Classical,
}

/// The controls of [`adapt_transient`](super::adapt_transient).
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields, rename_all = "camelCase")]
#[non_exhaustive]
#[schemars(rename = "TransientControls", extend("required" = ["endTime"]))]
pub struct TransientOptions {
    /// What each period's mesh should achieve.
    #[schemars(skip)]
    pub goal: ErrorGoal,
    /// The names of the fields to resolve. The default is a flow's `density`, or else all fields of the state.
    #[schemars(title = "Fields", extend("x-or" = {"type": "string"}))]
    pub field: Option<Vec<String>>,
    /// The time at the start. The default is 0.
    pub start_time: f64,
    /// The time at the end. It must be given.
    pub end_time: f64,
    /// The number of equal periods, each with a mesh of its own. The default is 12.
    #[schemars(range(min = 1))]
    pub periods: usize,
    /// How each period gets its mesh.
    #[schemars(title = "Loop")]
    pub method: TransientMethod,
    /// The instants in a period, after its start, whose metrics are intersected and which are shown. The default is 8.
    #[schemars(range(min = 1))]
    pub samples: usize,
    /// The most new meshes in one period. The default is 4.
    #[schemars(range(min = 1))]
    pub iterations: usize,
    /// A period is settled when a new mesh alters its last state by less than this share of what the period itself
    /// changes, in the L1 norm. The default is 0.05.
    #[schemars(range(min = 0))]
    pub change: f64,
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
}

impl Default for TransientOptions {
    fn default() -> Self {
        Self {
            goal: ErrorGoal::default(),
            field: None,
            start_time: 0.0,
            end_time: f64::NAN,
            periods: 12,
            method: TransientMethod::default(),
            samples: 8,
            iterations: 4,
            change: 0.05,
            tolerance: None,
            geometry: GeometryOptions::default(),
            max_cells: CELL_LIMIT,
        }
    }
}

impl TransientOptions {
    pub(super) fn check(&self) -> Result<()> {
        check_times(self.start_time, self.end_time)?;
        for (name, count) in [("periods", self.periods), ("samples", self.samples), ("iterations", self.iterations)] {
            require(name, Some(count as f64), "from 1 to 10,000", |count| (1.0..=1e4).contains(&count))?;
        }
        require("change", Some(self.change), "0 or more", |change| change >= 0.0)?;
        self.goal.check_target()
    }
}

/// The result of [`adapt_transient`](super::adapt_transient), or one instant of it.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Evolved {
    /// A valid mesh with the state's fields.
    pub mesh: Mesh,
    /// The run so far in figures.
    pub stats: TransientStats,
    /// What was repaired in the input, and why the run stopped early if it did.
    pub warnings: Vec<Warning>,
}

/// A transient run in figures.
#[derive(Clone, Debug, Default, PartialEq, Serialize, JsonSchema)]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct TransientStats {
    /// Whether the end time is reached. If a result has not, it holds the last good state, and a warning says why.
    pub reached: bool,
    /// The time of the state.
    pub time: f64,
    /// The number of vertices.
    pub vertices: usize,
    /// The number of cells.
    pub cells: usize,
    /// The most vertices of any period so far.
    pub most_vertices: usize,
    /// The period, from 1.
    pub period: usize,
    /// The new meshes made for this period.
    pub iterations: usize,
    /// By how much the last of them altered the solution, as the option `change` measures it.
    pub change: f64,
    /// The new meshes made for all periods so far, without those that fit the initial state.
    pub adaptations: usize,
    /// For a flow, the steps of single vertices so far, those of repeated periods included.
    pub updates: f64,
}
