//! Whether a mesh reached its metric; and if not, where it falls shortest and why.

use super::draft::{Draft, LOCKED, Vertex};
use super::measure::squared_length;
use super::options::RemeshStats;
use super::simplices::Simplex;
use super::surface::facet_cost;
use crate::Warning;
use crate::geometry::{FIXED, FREE, describe_place};
use crate::mesh::topology::simplex;

/// What [`RemeshStats::reached`] asks for.
const LEAST_UNIT_SHARE: f64 = 0.85;
const LONGEST_EDGE: f64 = 3.0;
const LEAST_QUALITY: f64 = 0.1;
/// Two corners disagree if one finds an edge this many times as long as the other does.
const ABRUPT: f64 = 3.0;

impl RemeshStats {
    pub(super) fn meets_metric(&self) -> bool {
        self.unit_edges >= LEAST_UNIT_SHARE && self.length.max <= LONGEST_EDGE && self.quality.min >= LEAST_QUALITY
    }
}

fn edges_of(simplex: &Simplex) -> impl Iterator<Item = [u32; 2]> + use<> {
    let (corners, count) = (simplex.corners, simplex.vertices().len());
    simplex::edge_corners::<3>()[..count * (count - 1) / 2].iter().map(move |ends| ends.map(|end| corners[end]))
}

impl<const D: usize> Draft<D> {
    fn at(&self, vertex: u32) -> &Vertex<D> {
        &self.vertices[vertex as usize]
    }

    fn length(&self, [start, end]: [u32; 2]) -> f64 {
        squared_length(self.at(start), self.at(end)).sqrt()
    }

    /// The cell, or on a surface the facet, that is furthest from the first aim that is missed.
    fn worst_simplex(&self, stats: &RemeshStats) -> Option<&Simplex> {
        let lengths = |simplex: &Simplex| edges_of(simplex).map(|edge| self.length(edge));
        let badness = |simplex: &Simplex| match () {
            _ if stats.quality.min >= LEAST_QUALITY && stats.length.max > LONGEST_EDGE => {
                lengths(simplex).fold(0.0, f64::max)
            }
            _ if stats.quality.min >= LEAST_QUALITY => lengths(simplex).map(f64::recip).fold(0.0, f64::max),
            _ if self.cells.is_empty() => facet_cost([0, 1, 2].map(|slot| self.at(simplex.corners[slot]))),
            _ => f64::from(simplex.cost),
        };
        let all = self.cells.iter().chain(self.facets().filter(|_| self.cells.is_empty()));
        all.map(|simplex| (badness(simplex), simplex)).max_by(|a, b| a.0.total_cmp(&b.0)).map(|worst| worst.1)
    }

    fn cause(&self, worst: &Simplex, is_graded: bool) -> &'static str {
        let corners = || worst.vertices().iter().map(|&vertex| self.at(vertex));
        let is_locked =
            self.boundary.iter().any(|at| at.label == LOCKED && at.vertices().iter().any(|&end| worst.has(end)));
        let is_abrupt = edges_of(worst).any(|[start, end]| {
            let lengths = corners().map(|at| at.metric.quadratic(self.at(end).point - self.at(start).point).sqrt());
            let [least, most] = lengths.fold([f64::MAX, 0.0], |[least, most], own| [own.min(least), own.max(most)]);
            most > ABRUPT * least
        });
        let is_short = |[start, end]: [u32; 2]| {
            self.length([start, end]) < 0.5 && self.at(start).feature != FREE && self.at(end).feature != FREE
        };
        match () {
            _ if is_locked => {
                "Required entities there may not change. Require fewer, or ask for sizes that match them."
            }
            _ if is_abrupt && !is_graded => "The metric changes abruptly there. Turn `gradation` on.",
            _ if is_abrupt => {
                "The metric turns or changes there within its own sizes. Lower `gradation`, or stretch it less."
            }
            _ if edges_of(worst).any(is_short) && corners().any(|at| at.feature == FIXED) => {
                "Corners or required vertices there are closer to each other, or to a wall, than the size. Ask for smaller \
                 sizes there."
            }
            _ if corners().all(|at| at.feature != FREE) => {
                "The domain there is thinner or more pointed than the size allows for. Ask for smaller sizes there."
            }
            _ if corners().any(|at| at.feature != FREE) => {
                "The boundary there bends or ends within the metric's longest size. Shorten that, or lower `tolerance`."
            }
            _ => "No operator could improve the cells there. Remesh the result once more.",
        }
    }

    /// The warning for a mesh that falls short of its metric.
    pub(super) fn shortfall(&self, stats: &RemeshStats, is_graded: bool) -> Option<Warning> {
        let worst = (!stats.reached).then(|| self.worst_simplex(stats)).flatten()?;
        let centre = simplex::centroid(&Vec::from_iter(worst.vertices().iter().map(|&vertex| self.at(vertex).point)));
        let message = format!(
            "The mesh is valid, but falls short of the metric: {:.1} % of its edges are unit, the longest measures {:.2}, \
             and the least quality is {:.3}. It is worst near {}. {}",
            100.0 * stats.unit_edges,
            stats.length.max,
            stats.quality.min,
            describe_place(&centre.0),
            self.cause(worst, is_graded)
        );
        Some(Warning::new("METRIC_NOT_REACHED", message).at_point(&centre.0))
    }

    /// Names the required edge that is furthest from unit length, if it is far.
    pub(super) fn required_conflict(&self) -> Option<Warning> {
        let edges = self.boundary.iter().filter(|simplex| simplex.label == LOCKED).flat_map(edges_of);
        let excess = |length: f64| length.max(1.0 / length);
        let (length, edge) =
            edges.map(|edge| (self.length(edge), edge)).max_by(|a, b| excess(a.0).total_cmp(&excess(b.0)))?;
        let [start, end] = edge.map(|vertex| self.at(vertex).origin);
        let message = format!(
            "The required edge between the input's vertices {start} and {end} has {length:.3} times the length that the \
             metric asks for. It is kept as it is, and the cells beside it are poor."
        );
        let middle = self.at(edge[0]).point.towards(self.at(edge[1]).point, 0.5);
        (excess(length) > LONGEST_EDGE).then(|| Warning::new("REQUIRED_CONFLICT", message).at_point(&middle.0))
    }

    /// Counts the vertices that found no room to reach their shape.
    pub(super) fn off_shape(&self) -> Option<Warning> {
        let mut astray = self.vertices.iter().filter(|vertex| vertex.is_astray);
        let point = astray.next()?.point.0;
        let (place, count) = (describe_place(&point), 1 + astray.count());
        let message = format!(
            "{count} vertices, the first near {place}, are not on the curved boundary: the cells behind them leave no \
             room. Check that the shapes do not cross there."
        );
        Some(Warning::new("OFF_SHAPE", message).at_point(&point))
    }
}
