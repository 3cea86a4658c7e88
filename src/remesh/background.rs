//! The metric at any point: the caller's, interpolated on the input mesh so that it cannot drift, and refined where the
//! boundary bends.

use super::bulge::{Bulges, aligned};
use super::draft::Vertex;
use super::graded::Graded;
use super::interpolant::Interpolant;
use crate::Mesh;
use crate::geometry::Geometry;
use crate::linalg::{Tensor, Vector, sum};
use crate::mesh::topology::{Incidence, Location, Locator, Neighbours, simplex};
use crate::metric::exponential_in_cell;
use crate::parallel::*;

/// The corners of a cell describe the boundary's sizes inside it while no edge has a greater squared length than this.
const RESOLVED: f64 = 9.0;
/// Where sizes are linear, the density of a cell is taken to be at most this many times that at its centre.
const PEAK: f64 = 10.0;

pub(crate) struct Background<'a, const D: usize> {
    mesh: &'a Mesh,
    pub locator: Locator<'a, D>,
    bulges: Bulges<'a>,
    wanted: Interpolant<D>,
    curved: Option<Curved<D>>,
    /// The metric, if it is the same everywhere.
    uniform: Option<Tensor<D>>,
    /// The cost up to which plain arithmetic gets a cell's orientation right. Stretching lowers it.
    pub doubtful_cost: f64,
}

/// What the boundary's curvature adds.
struct Curved<const D: usize> {
    graded: Graded,
    is_isotropic: bool,
    refined: Interpolant<D>,
    /// Whether each cell is too large for `refined`, so that `graded` must be asked at each point.
    is_coarse: Vec<bool>,
}

/// Refines the metric at the vertices that the sizes from the boundary reach, and marks them.
fn refine<const D: usize>(
    (mesh, balls): (&Mesh, &Incidence),
    graded: &Graded,
    is_isotropic: bool,
    metric: &mut [Tensor<D>],
) -> Vec<bool> {
    let (mut is_seen, mut is_refined) = (vec![false; metric.len()], vec![false; metric.len()]);
    let mut unseen = |vertex: &u32| !std::mem::replace(&mut is_seen[*vertex as usize], true);
    let mut front = Vec::from_iter(mesh.facets.iter().chain(&mesh.edges).copied().filter(&mut unseen));
    while !front.is_empty() {
        let ask = |&vertex: &u32| graded.refined(mesh.point(vertex), &metric[vertex as usize], is_isotropic);
        let answers = front.par_iter().with_min_len(128).map(ask).gather();
        for (vertex, tensor) in std::mem::take(&mut front).into_iter().zip(answers) {
            let Some(tensor) = tensor else { continue };
            (metric[vertex as usize], is_refined[vertex as usize]) = (tensor, true);
            let around = balls.of(vertex).iter().flat_map(|&cell| mesh.cell::<D>(cell as usize));
            front.extend(around.copied().filter(&mut unseen));
        }
    }
    is_refined
}

impl<'a, const D: usize> Background<'a, D> {
    /// `metric` has the caller's tensor for each vertex, and is left refined by `graded`.
    pub fn new(
        (mesh, balls, neighbours): (&'a Mesh, &Incidence, &'a Neighbours),
        metric: &mut [Tensor<D>],
        [is_isotropic, is_graded]: [bool; 2],
        (geometry, graded): (&'a Geometry, Graded),
    ) -> Self {
        let bulges = Bulges::new(mesh, balls, geometry, metric);
        bulges.align(mesh, metric);
        let wanted = Interpolant::new(metric, is_graded);
        let is_refined =
            if graded.is_empty() { Vec::new() } else { refine((mesh, balls), &graded, is_isotropic, metric) };
        let curved = is_refined.contains(&true).then(|| {
            let is_coarse = |cell: &[u32]| {
                let (points, edges) = (mesh.points::<D>(cell), simplex::edge_corners::<D>());
                let is_long = |at: u32| {
                    edges.iter().any(|&[a, b]| metric[at as usize].quadratic(points[b] - points[a]) > RESOLVED)
                };
                cell.iter().any(|&corner| is_refined[corner as usize] && is_long(corner))
            };
            let is_coarse = mesh.cells.par_chunks_exact(D + 1).with_min_len(4096).map(is_coarse).gather();
            Curved { refined: Interpolant::new(metric, is_graded), graded, is_isotropic, is_coarse }
        });
        // No eigenvalue lies further below the mean than the deviator's norm allows.
        let spread = |log: &Tensor<D>| (*log - Tensor::isotropic(log.trace() / D as f64)).norm();
        let logarithms = wanted.logarithms.iter().chain(curved.iter().flat_map(|curved| &curved.refined.logarithms));
        let stretch = logarithms.map(spread).fold(0.0, f64::max) * ((D * (D - 1)) as f64).sqrt();
        let uniform =
            metric.first().copied().filter(|first| curved.is_none() && metric.iter().all(|other| other == first));
        let locator = Locator::new(mesh, neighbours);
        Self { mesh, locator, bulges, wanted, curved, uniform, doubtful_cost: 1e24 * libm::exp(-stretch) }
    }

    /// The interpolant that holds in a cell, and what must refine its values.
    #[inline]
    fn in_cell(&self, cell: usize) -> (&Interpolant<D>, Option<&Curved<D>>) {
        match &self.curved {
            Some(curved) if !curved.is_coarse[cell] => (&curved.refined, None),
            curved => (&self.wanted, curved.as_ref()),
        }
    }

    /// About the volume of the domain in the metric.
    pub fn complexity(&self) -> f64 {
        let of_cell = |cell: usize| {
            let (interpolant, corners) = (self.in_cell(cell).0, self.mesh.cell::<D>(cell));
            let geometric = exponential_in_cell::<D>(self.mesh, cell, |at| 0.5 * interpolant.logarithms[at].trace());
            if geometric < 1.0 || !interpolant.is_steep(corners) {
                return geometric;
            }
            let density = interpolant.at(corners, [1.0 / (D + 1) as f64; 4]).determinant().sqrt();
            geometric.min(PEAK * density * simplex::volume::<D>(&self.mesh.points(corners)))
        };
        let least = self.curved.as_ref().map_or(0.0, |curved| curved.graded.least_complexity(D));
        sum(self.mesh.cell_count(), of_cell).max(least)
    }

    /// Where to look up a point that is near a cell, and in a wall's thin layers that wall's normal.
    #[inline]
    fn locate_nearby(&self, point: Vector<D>, home: u32) -> (Location, Option<Vector<D>>) {
        let straightened = |cell: u32| self.bulges.straightened(point, self.mesh.cell::<D>(cell as usize));
        let (home, [point, normal]) = match straightened(home) {
            Some(found) => (home, found),
            None => {
                let location = self.locator.locate_nearby(point, home);
                let Some(found) = straightened(location.cell) else { return (location, None) };
                (location.cell, found)
            }
        };
        (self.locator.locate_nearby(point, home), Some(normal))
    }

    /// The vertex `near`, moved to a point and given the metric there.
    pub fn moved(&self, near: &Vertex<D>, point: Vector<D>) -> Vertex<D> {
        if self.uniform.is_some() {
            return Vertex { point, ..*near };
        }
        let (Location { cell, weights }, normal) = self.locate_nearby(point, near.home);
        let (interpolant, curved) = self.in_cell(cell as usize);
        let metric = interpolant.at(self.mesh.cell::<D>(cell as usize), weights);
        if !metric.is_positive_definite() {
            // Rounding can do this to a tensor that is stretched a hundred million times.
            return Vertex { point, home: cell, ..*near };
        }
        let metric = normal.map_or(metric, |normal| aligned(metric, normal));
        let refined = curved.and_then(|curved| curved.graded.refined(point, &metric, curved.is_isotropic));
        Vertex { home: cell, ..near.with_metric(point, refined.unwrap_or(metric)) }
    }

    /// Where a point lies in the input mesh. It may be far from the vertex's home.
    pub fn locate(&self, point: Vector<D>, near: &Vertex<D>) -> Location {
        match self.uniform {
            Some(_) => self.locator.locate(point, near.home),
            None => self.locate_nearby(point, near.home).0,
        }
    }
}
