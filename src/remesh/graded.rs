//! Sizes that are small at some facets, edges or points and grow with the distance from them, at any point in space.
//! They need no background mesh, which a first mesh does not have and a coarse one would describe badly.

use crate::Mesh;
use crate::geometry::{Bend, Curvature};
use crate::linalg::{Tensor, Vector};
use crate::mesh::topology::{BoxTree, facet_normal, simplex};
use crate::metric::demands::{Demands, clamped};
use crate::parallel::*;

/// The angle, in radians, through which the boundary may turn along a unit edge. It keeps small features round.
pub(crate) const UNIT_TURN: f64 = 0.45;
/// The ratio of the sizes in a class.
const SPREAD: f64 = 1.25;

/// A facet, edge or point that asks for small sizes. One with fewer than three corners repeats its last.
#[derive(Clone)]
pub(crate) struct Source {
    width: usize,
    corners: [Vector<3>; 3],
    /// The metric at each corner, which may be singular, and its least size.
    metrics: [Tensor<3>; 3],
    sizes: [f64; 3],
}

/// Sources of like size. A search among sizes of all kinds could rule out few by their distance.
struct Class {
    sources: Vec<Source>,
    tree: BoxTree<3>,
    finest: f64,
}

pub(crate) struct Graded {
    /// The finest first.
    classes: Vec<Class>,
    slope: f64,
    /// The size from which no source matters.
    coarsest: f64,
}

impl Source {
    /// One size in all directions on a facet, an edge or a point.
    pub fn uniform(points: &[Vector<3>], size: f64) -> Self {
        let corners = [0, 1, 2].map(|slot| points[slot.min(points.len() - 1)]);
        Self { width: points.len().max(2), corners, metrics: [Tensor::isotropic(size.powi(-2)); 3], sizes: [size; 3] }
    }

    /// A metric at each corner of a facet or an edge. One for the plane has only zeros for z.
    pub fn with_metrics(points: &[Vector<3>], metrics: [Tensor<3>; 3]) -> Self {
        let least = |metric: Tensor<3>| metric.eigen().values.into_iter().fold(0.0, f64::max).sqrt().recip();
        Self { metrics, sizes: metrics.map(least), ..Self::uniform(points, 1.0) }
    }

    /// The coarsest sizes at which edges stay within a bend's allowance and turn by no more than `turn`. The least of
    /// them also holds across the boundary, lest the cells there be needles.
    pub fn following(bend: &Bend, turn: f64, [least, coarsest]: [f64; 2]) -> Self {
        // A chord of length h strays by κh²/8, and the longest edges of a unit mesh have √2 times the size.
        let eigenvalue = |curvature: f64| {
            (curvature / (4.0 * bend.allowance)).max((curvature / turn).powi(2)).min(bend.detail.max(least).powi(-2))
        };
        let finest = |at: &Curvature| eigenvalue(at.values[0].max(at.values[1]));
        let metric = |at: &Curvature| {
            let along = |axis: usize| Tensor::outer(at.directions[axis]) * eigenvalue(at.values[axis]);
            along(0) + along(1) + Tensor::outer(at.normal) * finest(at)
        };
        let sizes = bend.curvatures.each_ref().map(|at| finest(at).sqrt().recip().min(coarsest));
        Self { width: bend.width, corners: bend.corners, metrics: bend.curvatures.each_ref().map(metric), sizes }
    }

    /// The same with no size under a limit.
    pub fn at_least(self, least: Option<f64>) -> Self {
        let metrics = self.metrics.map(|metric| clamped(metric, least, None));
        Self { metrics, sizes: self.sizes.map(|size| size.max(least.unwrap_or(0.0))), ..self }
    }

    fn finest(&self) -> f64 {
        self.sizes[0].min(self.sizes[1]).min(self.sizes[2])
    }

    /// The weights of the nearest point, and its distance.
    fn foot(&self, point: Vector<3>) -> ([f64; 3], f64) {
        let weights = simplex::nearest_weights(&self.corners[..self.width], point);
        (weights, (simplex::point_at(&self.corners, &weights) - point).norm())
    }

    fn size(&self, weights: [f64; 3]) -> f64 {
        weights.iter().zip(self.sizes).map(|(weight, size)| weight * size).sum()
    }
}

impl Graded {
    /// Sizes grow by `growth` from one edge to the next. None above `coarsest` is of interest.
    pub fn new(sources: impl Iterator<Item = Source>, growth: f64, coarsest: f64) -> Self {
        let mut sources = Vec::from_iter(sources.filter(|source| source.finest() < 0.99 * coarsest));
        sources.sort_by(|a, b| b.finest().total_cmp(&a.finest()));
        let mut classes = Vec::new();
        while let Some(finest) = sources.last().map(Source::finest) {
            let sources = sources.split_off(sources.partition_point(|source| source.finest() > SPREAD * finest));
            let tree = BoxTree::of_slivers(&mut sources.iter().map(|source| source.corners), coarsest);
            classes.push(Class { sources, tree, finest });
        }
        Self { classes, slope: libm::log(growth), coarsest }
    }

    pub fn is_empty(&self) -> bool {
        self.classes.is_empty()
    }

    /// A volume in the metric that any mesh with these sizes has at least: that of one layer on the sources.
    pub fn least_complexity(&self, dimension: usize) -> f64 {
        let layer = |source: &Source| {
            let (corners, metric) =
                (&source.corners[..dimension], source.metrics.iter().fold(Tensor::ZERO, |a, &b| a + b));
            let metric = metric * (1.0 / 3.0) + Tensor::isotropic(self.coarsest.powi(-2));
            let area = facet_normal(corners);
            if dimension == 2 {
                metric.quadratic(corners[1] - corners[0])
            } else {
                metric.determinant() * metric.solve(area).dot(area)
            }
        };
        let sources = self.classes.iter().flat_map(|class| &class.sources).filter(|source| source.width == dimension);
        sources.map(|source| 0.3 * layer(source).sqrt()).sum()
    }

    /// The least size under `ceiling` that a source asks for here, or with `by_distance` the least distance of one that
    /// could ask for such a size; and that source.
    fn strongest(&self, point: Vector<3>, ceiling: f64, by_distance: bool) -> (f64, Option<&Source>) {
        let mut best = (if by_distance { ceiling / self.slope } else { ceiling }, None);
        for Class { sources, tree, finest } in &self.classes {
            if *finest >= if by_distance { ceiling } else { best.0 } {
                break;
            }
            // Flattering the best so far ends the search early, at the price of a size that may be 5 % too large.
            let reach = |best: f64| if by_distance { best } else { (0.95 * best - finest).max(0.0) / self.slope };
            let start = if by_distance { best.0 } else { (best.0 - finest) / self.slope };
            tree.nearest_within(point, start * start, |index| {
                let source = &sources[index as usize];
                let (weights, distance) = source.foot(point);
                let own = if by_distance { distance } else { source.size(weights) + self.slope * distance };
                if own < best.0 {
                    best = (own, Some(source));
                }
                reach(best.0).powi(2)
            });
        }
        best
    }

    /// Asks for these sizes at the vertices of a mesh.
    pub fn add_ceilings<const D: usize>(&self, mesh: &Mesh, demands: &mut Demands<D>) {
        if self.is_empty() {
            return;
        }
        let (coarse, is_isotropic) = (Tensor::isotropic(self.coarsest.powi(-2)), demands.is_isotropic);
        let ceiling = |vertex: u32| Some((vertex, self.refined(mesh.point(vertex), &coarse, is_isotropic)?));
        let ceilings = (0..mesh.vertex_count() as u32).into_par_iter().with_min_len(256).map(ceiling).gather();
        demands.ceilings.extend(ceilings.into_iter().flatten());
    }

    /// The size at a point.
    pub fn size(&self, point: Vector<3>) -> f64 {
        self.strongest(point, self.coarsest, false).0
    }

    /// A metric refined at a point, if it needs that: in all directions if it `is_isotropic`, and else only in those in
    /// which the boundary bends.
    pub fn refined<const D: usize>(
        &self,
        point: Vector<D>,
        metric: &Tensor<D>,
        is_isotropic: bool,
    ) -> Option<Tensor<D>> {
        let point = point.resize();
        if is_isotropic {
            let (size, source) = self.strongest(point, metric.entry(0, 0).sqrt().recip().min(self.coarsest), false);
            return source.map(|_| Tensor::isotropic(size.powi(-2)));
        }
        // The trace of the inverse is at least the largest squared size.
        let largest = (0..D).map(|axis| metric.solve(Vector::axis(axis))[axis]).sum::<f64>().sqrt().min(self.coarsest);
        let (strongest, mut refined) = (self.strongest(point, largest, false).1?, None);
        for source in self.strongest(point, largest, true).1.into_iter().chain([strongest]) {
            let (weights, distance) = source.foot(point);
            let there = (0..3).fold(Tensor::ZERO, |total, corner| total + source.metrics[corner] * weights[corner]);
            let bound = Tensor::from_slice(&there.0) * (1.0 + self.slope * distance / source.size(weights)).powi(-2);
            let present = refined.as_ref().unwrap_or(metric);
            if !(*present - bound).is_positive_definite() {
                refined = Some(present.intersection(&bound));
            }
        }
        refined
    }
}
