//! The moving vertices of one reference mesh, behind an interface that knows no dimension and no renumbering.

use super::Monitor;
use super::boundary::Boundary;
use super::monitor::Weights;
use super::order::Order;
use super::periodic::{Orbit, orbits};
use super::stencil::Stencils;
use super::sweep::{Ball, NEGLIGIBLE, Scheme, State, Sweep};
use crate::Mesh;
use crate::geometry::{FIXED, Geometry};
use crate::linalg::Vector;
use crate::mesh::topology::Incidence;
use crate::parallel::*;

/// Where the vertices were at some time, to go back to.
pub(super) struct Snapshot([Vec<f64>; 2]);

/// All arrays are in the mesh's own order of vertices.
pub(super) trait Relaxation: Send + Sync {
    /// Computes the monitor from a field's finite values at the present positions.
    fn weigh(&mut self, values: &[f64], monitor: &Monitor);
    /// Takes a positive monitor as it is given.
    fn set_monitor(&mut self, omega: &[f64]);
    /// Moves each vertex once, and returns how many steps the limiter shortened. A step under `negligible`
    /// times the height of the vertex's cells is dropped.
    fn sweep(&mut self, scheme: Scheme, negligible: f64) -> usize;
    fn write_positions(&self, positions: &mut [f64]);
    /// Keeps a vertex where it is from now on.
    fn hold(&mut self, vertex: u32);
    fn save(&self) -> Snapshot;
    fn restore(&mut self, snapshot: &Snapshot);
}

pub(super) struct Laplacian<const D: usize> {
    order: Order,
    stencils: Stencils<D>,
    boundary: Boundary,
    biases: Vec<Vector<D>>,
    orbits: Vec<Orbit>,
    is_paired: Vec<bool>,
    values: Vec<f64>,
    weights: Weights<D>,
    state: State<D>,
    spare: State<D>,
    limiter: bool,
}

impl<const D: usize> Laplacian<D> {
    /// `min_volume` is the limiter's floor, as a share of each cell's volume in `mesh`; with none there is no limiter.
    /// For `solid`, see [`Stencils::new`].
    pub fn new(
        mesh: &Mesh,
        balls: &Incidence,
        solid: usize,
        mut geometry: Geometry,
        order: Order,
        min_volume: Option<f64>,
    ) -> Self {
        let (count, orbits) = (mesh.vertex_count(), orbits(mesh, &mut geometry, &order));
        let mut is_paired = vec![false; if orbits.is_empty() { 0 } else { count }];
        orbits.iter().flatten().for_each(|twin| is_paired[twin.0] = true);
        let ((boundary, directions), stencils) = join(
            || Boundary::new::<D>(mesh, geometry, &order),
            || Stencils::new(mesh, balls, solid, &order, min_volume.unwrap_or(0.0)),
        );
        let state = State { positions: order.vertices.iter().map(|&vertex| mesh.point(vertex)).collect(), directions };
        let (values, weights, spare) = (vec![0.0; count], Weights::new(count), state.clone());
        let limiter = min_volume.is_some();
        let mut this = Self {
            order,
            stencils,
            boundary,
            biases: Vec::new(),
            orbits,
            is_paired,
            values,
            weights,
            state,
            spare,
            limiter,
        };
        let (sweep, mut ball) = (this.at_rest(), Ball::new());
        let bias = |vertex: usize| match this.boundary.feature(vertex) {
            Some(feature) if !feature.is_flat() => {
                let step = sweep
                    .free_step(vertex, &this.stencils.of(vertex), &mut ball, |other| this.state.positions[other])
                    .0;
                feature.along(step, this.state.directions[vertex])
            }
            _ => Vector::ZERO,
        };
        this.biases = (0..count).map(bias).collect();
        this
    }

    fn at_rest(&self) -> Sweep<'_, D> {
        let Self { stencils, boundary, biases, weights, state, .. } = self;
        Sweep {
            stencils,
            boundary,
            biases,
            omega: &weights.omega,
            is_paired: &[],
            before: state,
            scheme: Scheme::Jacobi,
            limiter: false,
            negligible: NEGLIGIBLE,
        }
    }
}

/// Copying is quick, so it takes this many vertices to be worth a thread.
const CHUNK: usize = 4096;

fn renumber(order: &Order, values: &[f64], renumbered: &mut [f64]) {
    renumbered.par_chunks_mut(CHUNK).zip(order.vertices.par_chunks(CHUNK)).share(|(own, vertices)| {
        own.iter_mut().zip(vertices).for_each(|(own, &vertex)| *own = values[vertex as usize]);
    });
}

impl<const D: usize> Relaxation for Laplacian<D> {
    fn weigh(&mut self, values: &[f64], monitor: &Monitor) {
        in_pool(|| {
            renumber(&self.order, values, &mut self.values);
            self.weights.update(&self.stencils, &self.values, monitor);
        });
    }

    fn set_monitor(&mut self, omega: &[f64]) {
        renumber(&self.order, omega, &mut self.weights.omega);
    }

    fn sweep(&mut self, scheme: Scheme, negligible: f64) -> usize {
        let Self { order, stencils, boundary, biases, orbits, is_paired, weights, state, spare, limiter, .. } = self;
        let sweep = Sweep {
            stencils,
            boundary,
            biases,
            omega: &weights.omega,
            is_paired,
            before: state,
            scheme,
            limiter: *limiter,
            negligible,
        };
        let limited = in_pool(|| sweep.run(&order.groups, spare)) + sweep.slide_orbits(orbits, spare);
        std::mem::swap(state, spare);
        limited
    }

    fn write_positions(&self, positions: &mut [f64]) {
        positions.par_chunks_mut(D * CHUNK).zip(self.order.ranks.par_chunks(CHUNK)).share(|(points, ranks)| {
            for (point, &rank) in points.chunks_exact_mut(D).zip(ranks) {
                point.copy_from_slice(&self.state.positions[rank as usize].0);
            }
        });
    }

    fn hold(&mut self, vertex: u32) {
        self.boundary.vertex_features[self.order.ranks[vertex as usize] as usize] = FIXED;
    }

    fn save(&self) -> Snapshot {
        Snapshot([&self.state.positions, &self.state.directions].map(|list| list.iter().flat_map(|at| at.0).collect()))
    }

    fn restore(&mut self, snapshot: &Snapshot) {
        for (list, saved) in [&mut self.state.positions, &mut self.state.directions].into_iter().zip(&snapshot.0) {
            list.iter_mut().zip(saved.chunks_exact(D)).for_each(|(at, saved)| *at = Vector::from_slice(saved));
        }
    }
}
