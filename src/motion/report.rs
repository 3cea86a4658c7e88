//! What comes out of [`move_bodies`](super::move_bodies) and of each of its steps.

use crate::geometry::BoundaryStats;
use crate::{Mesh, Warning};
use schemars::JsonSchema;
use serde::Serialize;

/// The result of [`move_bodies`](super::move_bodies).
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Moved {
    /// A valid mesh: at the end time, or else the last one before the motion was stopped.
    pub mesh: Mesh,
    /// How far the motion came, and how good the mesh stayed.
    pub stats: MoveStats,
    /// What was repaired in the input, and why the motion stopped early.
    pub warnings: Vec<Warning>,
}

/// A motion so far. Quality is Alauzet's Q, the mean ratio to the power −d/2: 1 at best, and without upper bound.
#[derive(Clone, Debug, Default, PartialEq, Serialize, JsonSchema)]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct MoveStats {
    /// Whether the end time is reached, with every elasticity solve converged and no cell spoilt.
    pub reached: bool,
    /// The time of the mesh.
    pub time: f64,
    /// The number of vertices.
    pub vertices: usize,
    /// The number of cells.
    pub cells: usize,
    /// The mean Q.
    pub mean_quality: f64,
    /// The share of cells with Q under 2.
    pub good_cells: f64,
    /// The largest Q.
    pub worst_quality: f64,
    /// The largest Q of any cell so far: at the start, as a swap made it, or at the end of a step.
    pub worst_ever: f64,
    /// The steps taken.
    pub steps: usize,
    /// The time frames begun.
    pub frames: usize,
    /// The elasticity systems solved.
    pub solves: usize,
    /// The iterations of conjugate gradients in all of them.
    pub iterations: usize,
    /// The swaps made.
    pub swaps: usize,
    /// How often edges were split and collapsed.
    pub resizes: usize,
    /// Why and where the motion could not go on.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub stop: Option<Stop>,
    /// How far the boundary is from the input's with the bodies where they are now, once the motion has ended or stopped.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub boundary: Option<BoundaryStats>,
}

/// The place where a motion could not go on.
#[derive(Clone, Debug, PartialEq, Serialize, JsonSchema)]
#[non_exhaustive]
#[schemars(rename = "MoveStop")]
pub struct Stop {
    /// The time of the last valid mesh.
    pub time: f64,
    /// The cell of that mesh that was about to be crushed, or is the worst.
    pub cell: usize,
    /// Its centroid.
    pub point: Vec<f64>,
    /// The tags of the facets that it touches.
    pub tags: Vec<i32>,
}

/// One step: first the swaps, at the old positions; then each vertex moves in a straight line.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Step {
    /// The time at its start.
    pub start_time: f64,
    /// The time at its end.
    pub time: f64,
    /// The velocity of each vertex, smoothing included.
    pub velocities: Vec<f64>,
    /// The swaps made at its start.
    pub swaps: Swaps,
    /// If the step ended with splits and collapses, the mesh before them, to which the velocities belong.
    pub before_resize: Option<Mesh>,
}

/// The swaps of one step, worst cell first. No two share a cell, and none removes a cell that another created.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Swaps {
    /// The vertices of each cell removed.
    pub removed: Vec<u32>,
    /// Swap `s` removed the cells from `removed_starts[s]` up to `removed_starts[s + 1]` of that list.
    pub removed_starts: Vec<u32>,
    /// The vertices of each cell created.
    pub created: Vec<u32>,
    /// Like `removed_starts`, for the cells created.
    pub created_starts: Vec<u32>,
}

impl Default for Swaps {
    fn default() -> Self {
        Self { removed: Vec::new(), removed_starts: vec![0], created: Vec::new(), created_starts: vec![0] }
    }
}

impl Swaps {
    /// The number of swaps.
    pub fn count(&self) -> usize {
        self.removed_starts.len() - 1
    }
}
