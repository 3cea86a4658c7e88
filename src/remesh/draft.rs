//! The mesh while it is being worked on, in compact arrays.

use super::measure::{cost, harshest, measuring, points_of};
use super::options::{Operations, RemeshOptions};
use super::simplices::Simplex;
use super::simplify::Envelope;
use crate::Mesh;
use crate::geometry::{Feature, Geometry};
use crate::linalg::{Tensor, Vector};
use crate::mesh::topology::{Incidence, NONE, simplex};
use crate::metric::measure::squared_lengths;
use crate::parallel::*;

/// The label of an edge or face that belongs to something required. It is on the boundary list only to stop changes.
pub(crate) const LOCKED: u32 = u32::MAX;

/// Bits of [`Vertex::flags`]. All but the last say what is still to be tried round the vertex.
pub(crate) mod flag {
    pub const RESIZE: u8 = 1;
    pub const SWAP: u8 = 2;
    pub const SMOOTH: u8 = 4;
    pub const REPAIR: u8 = 8;
    /// With `SWAP`: it may have a long edge to swap away.
    pub const LONG: u8 = 16;
    pub const ALL: u8 = RESIZE | SWAP | SMOOTH | REPAIR | LONG;
    /// Some of its cells are in another block.
    pub const FROZEN: u8 = 32;
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Vertex<const D: usize> {
    pub point: Vector<D>,
    /// That of the metric.
    pub determinant: f64,
    pub metric: Tensor<D>,
    /// As in [`Geometry::vertex_features`].
    pub feature: u32,
    /// The input's cell in which it was last found.
    pub home: u32,
    /// Its number in the input, or `NONE` if it is new.
    pub origin: u32,
    pub flags: u8,
    /// Whether neighbours about as fine as it have metrics of quite another shape.
    pub is_turning: bool,
    /// Whether it has yet to reach its feature: see [`room`](super::room).
    pub is_astray: bool,
}

impl<const D: usize> Vertex<D> {
    pub fn with_metric(&self, point: Vector<D>, metric: Tensor<D>) -> Self {
        Self { point, metric, determinant: metric.determinant(), ..*self }
    }
}

/// What all blocks read and none changes.
pub(crate) struct Context<'a, const D: usize> {
    pub features: &'a [Feature],
    /// A vertex moved to a point, with the metric there.
    pub sizing: &'a (dyn Fn(&Vertex<D>, Vector<D>) -> Vertex<D> + Sync),
    /// The cost up to which plain arithmetic gets a cell's orientation right.
    pub doubtful_cost: f64,
    /// About how many cells a unit mesh has.
    pub expected_cells: f64,
    /// Where detail may be removed, if anywhere.
    pub envelope: Option<&'a Envelope<'a>>,
}

/// What the operators may not do in this job.
#[derive(Clone, Copy, Default, PartialEq)]
pub(crate) struct Barred {
    /// Splits and collapses.
    pub resizing: bool,
    pub swaps: bool,
    pub moves: bool,
    /// Facets that tilt from their surface to make a cell better.
    pub wrinkles: bool,
}

impl Barred {
    pub fn by(options: &RemeshOptions) -> Self {
        let limits = &options.limits;
        Self { resizing: !limits.insert, swaps: !limits.swap, moves: !limits.r#move, wrinkles: options.has_layers }
    }
}

#[derive(Clone, Default)]
pub(crate) struct Draft<const D: usize> {
    pub vertices: Vec<Vertex<D>>,
    pub cells: Vec<Simplex>,
    /// Facets, the edges of curves in 3D, and what is [`LOCKED`].
    pub boundary: Vec<Simplex>,
    pub operations: Operations,
    pub barred: Barred,
    /// How often it has been cut into blocks.
    pub(super) passes: usize,
    /// The periodic sides, while they are locked.
    pub(super) periodic: Option<std::sync::Arc<super::periodic::Sides>>,
}

/// The corners of a cell. In 2D the last repeats the first.
#[inline(always)]
pub(crate) fn corners_of<const D: usize>(vertices: &[Vertex<D>], corners: [u32; 4]) -> [&Vertex<D>; 4] {
    let at = |slot: usize| &vertices[corners[slot] as usize];
    [at(0), at(1), at(2), at(3 % (D + 1))]
}

impl<const D: usize> Draft<D> {
    /// The mesh and its `balls` come from `check::prepare`, and `metric` has a tensor for each vertex.
    pub fn new(mesh: &Mesh, balls: &Incidence, geometry: &Geometry, metric: &[Tensor<D>], doubtful_cost: f64) -> Self {
        let vertex = |index: u32| Vertex {
            point: mesh.point(index),
            determinant: metric[index as usize].determinant(),
            metric: metric[index as usize],
            feature: geometry.vertex_features[index as usize],
            home: balls.of(index).first().copied().unwrap_or(NONE),
            origin: index,
            flags: flag::ALL,
            is_turning: false,
            is_astray: false,
        };
        let mut vertices: Vec<_> = (0..mesh.vertex_count() as u32).map(vertex).collect();
        let cells = mesh.cells.chunks_exact(D + 1).zip(&mesh.cell_tags);
        let cells: Vec<_> = cells.map(|(cell, &tag)| Simplex::new(cell, tag as u32)).collect();
        for &(index, target) in &geometry.snapped {
            let before = std::mem::replace(&mut vertices[index as usize].point, target.resize());
            let is_valid = |&cell: &u32| cost(corners_of(&vertices, cells[cell as usize].corners), 0.0).is_finite();
            if !balls.of(index).iter().all(is_valid) {
                (vertices[index as usize].point, vertices[index as usize].is_astray) = (before, true);
            }
        }

        let facets = mesh.facets.chunks_exact(D).zip(&geometry.facet_features);
        let mut boundary: Vec<_> = facets.map(|(facet, &feature)| Simplex::new(facet, feature)).collect();
        boundary.extend(geometry.ridges.iter().map(|(edge, feature)| Simplex::new(edge, *feature)));
        let mut lock = |vertices: &[u32]| boundary.push(Simplex::new(vertices, LOCKED));
        mesh.required.edges.iter().for_each(|&edge| lock(&mesh.edges[2 * edge as usize..][..2]));
        mesh.required.facets.iter().for_each(|&facet| lock(mesh.facet::<D>(facet as usize)));
        for &cell in &mesh.required.cells {
            (0..=D).for_each(|opposite| lock(&simplex::face::<D>(mesh.cell::<D>(cell as usize), opposite)));
        }
        let mut draft = Self { vertices, cells, boundary, ..Self::default() };
        draft.measure_cells(doubtful_cost);
        draft
    }

    /// A draft whose vertices take their metrics from the context.
    pub fn sized(mesh: &Mesh, geometry: &Geometry, context: &Context<D>) -> Self {
        let unit = vec![Tensor::isotropic(1.0); mesh.vertex_count()];
        let mut draft = Self::new(mesh, &Incidence::of_cells(mesh), geometry, &unit, 0.0);
        draft.vertices.par_iter_mut().share(|vertex| *vertex = (context.sizing)(vertex, vertex.point));
        draft.measure_cells(context.doubtful_cost);
        draft
    }

    /// Sets [`Vertex::is_turning`], and measures the cells there again.
    pub(super) fn mark_turning(&mut self, doubtful_cost: f64) {
        if self.vertices.iter().all(|vertex| vertex.metric == Tensor::isotropic(vertex.metric.entry(0, 0))) {
            return;
        }
        let is_disputed = |cell: &Simplex| {
            let corners = corners_of(&self.vertices, cell.corners);
            let finest = measuring(corners);
            let lengths = squared_lengths(&points_of(corners), &finest.metric);
            harshest(corners[0], corners[1], corners[2], corners[D], finest).1 > 1.3 * lengths
        };
        let disputed: Vec<bool> = self.cells.par_iter().with_min_len(4096).map(is_disputed).gather();
        for (cell, _) in self.cells.iter().zip(&disputed).filter(|(_, is_disputed)| **is_disputed) {
            cell.vertices().iter().for_each(|&vertex| self.vertices[vertex as usize].is_turning = true);
        }
        if disputed.contains(&true) {
            self.measure_cells(doubtful_cost);
        }
    }

    /// Sets the cost of every cell.
    pub fn measure_cells(&mut self, doubtful_cost: f64) {
        let measure =
            |cell: &mut Simplex| cell.cost = cost(corners_of(&self.vertices, cell.corners), doubtful_cost) as f32;
        self.cells.par_iter_mut().with_min_len(4096).share(measure);
    }

    pub(super) fn costs_at_most(&self, cost: f64) -> bool {
        self.cells.iter().all(|cell| cell.cost <= cost as f32)
    }

    /// Asks for these kinds of work at every vertex.
    pub fn flag_all(&mut self, flags: u8) {
        self.vertices.iter_mut().for_each(|vertex| vertex.flags |= flags);
    }
}
