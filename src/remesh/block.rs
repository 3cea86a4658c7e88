//! A part of the mesh in small arrays of its own, which the operators edit.
//!
//! Every operator checks the cells that it would make before it changes anything, so a block is always valid.

use super::draft::{Barred, Context, Vertex, corners_of, flag};
use super::measure::{EdgeEnergy, cost, squared_length};
use super::options::Operations;
use super::simplices::{Simplex, Simplices};
use crate::geometry::FIXED;

pub(crate) struct Block<'a, const D: usize> {
    pub context: &'a Context<'a, D>,
    pub vertices: Vec<Vertex<D>>,
    pub cells: Simplices,
    /// As in [`Draft::boundary`](super::draft::Draft::boundary).
    pub boundary: Simplices,
    pub operations: Operations,
    pub barred: Barred,
    /// How much lengths count beside shapes, in swaps and smoothing.
    pub edge_energy: EdgeEnergy,
    /// The sine of the angle by which a new facet may tilt from its surface.
    pub(super) most_tilt: f64,
    /// The cells and the boundary simplices round the edge in hand.
    pub(super) shell: Vec<u32>,
    pub(super) boundary_shell: Vec<u32>,
    /// The neighbours of the vertex in hand.
    pub(super) near: Vec<u32>,
    /// The costs of cells that are being tried.
    pub(super) trial_costs: Vec<f32>,
    /// For each vertex, the last search that met it.
    visits: Vec<u32>,
    search: u32,
}

impl<'a, const D: usize> Block<'a, D> {
    pub fn new(
        context: &'a Context<'a, D>,
        vertices: Vec<Vertex<D>>,
        cells: Vec<Simplex>,
        boundary: Vec<Simplex>,
    ) -> Self {
        Self {
            context,
            cells: Simplices::new(vertices.len(), cells),
            boundary: Simplices::new(vertices.len(), boundary),
            operations: Operations::default(),
            barred: Barred::default(),
            edge_energy: EdgeEnergy { weight: 0.0, level: 1.0 },
            most_tilt: super::boundary::MOST_TILT,
            shell: Vec::new(),
            boundary_shell: Vec::new(),
            near: Vec::new(),
            trial_costs: Vec::new(),
            visits: vec![0; vertices.len()],
            search: 0,
            vertices,
        }
    }

    #[inline(always)]
    pub fn vertex(&self, vertex: u32) -> &Vertex<D> {
        &self.vertices[vertex as usize]
    }

    /// Gives a vertex that was pushed on trial its lists.
    pub(super) fn keep_last_vertex(&mut self) {
        self.cells.add_vertex();
        self.boundary.add_vertex();
        self.visits.push(0);
    }

    // One copy, called from everywhere, is as quick as many and gives a WebAssembly engine less to compile.
    #[inline(never)]
    pub fn cost(&self, corners: [u32; 4]) -> f64 {
        cost(corners_of(&self.vertices, corners), self.context.doubtful_cost)
    }

    #[inline(never)]
    pub fn squared_length(&self, [start, end]: [u32; 2]) -> f64 {
        squared_length(self.vertex(start), self.vertex(end))
    }

    /// The highest cost among these cells.
    #[inline]
    pub fn worst(&self, cells: &[u32]) -> f64 {
        let higher = |worst: f32, cost: f32| if cost > worst { cost } else { worst };
        f64::from(cells.iter().map(|&cell| self.cells.items[cell as usize].cost).fold(0.0, higher))
    }

    #[inline(always)]
    pub fn is_frozen(&self, vertex: u32) -> bool {
        self.vertex(vertex).flags & flag::FROZEN != 0
    }

    #[inline(always)]
    pub fn can_move(&self, vertex: u32) -> bool {
        !self.is_frozen(vertex) && self.vertex(vertex).feature != FIXED
    }

    /// Whether this kind of work is asked for at a vertex and can be done in this block.
    #[inline(always)]
    pub fn is_due(&self, vertex: u32, work: u8) -> bool {
        self.vertex(vertex).flags & (work | flag::FROZEN) == work
    }

    /// Like [`Self::is_due`], and takes the work as done.
    #[inline(always)]
    pub fn take_due(&mut self, vertex: u32, work: u8) -> bool {
        let is_due = self.is_due(vertex, work);
        if is_due {
            self.vertices[vertex as usize].flags &= !work;
        }
        is_due
    }

    /// Fills `near` with the vertices that share a cell with this one.
    #[inline(never)]
    pub(super) fn find_neighbours(&mut self, vertex: u32) {
        self.search += 1;
        self.visits[vertex as usize] = self.search;
        let (ball, mut count) = (self.cells.ball(vertex), 0);
        self.near.resize(D * ball.len() + 1, 0);
        for &cell in ball {
            for &other in &self.cells.items[cell as usize].corners[..=D] {
                self.near[count] = other;
                count += usize::from(std::mem::replace(&mut self.visits[other as usize], self.search) != self.search);
            }
        }
        self.near.truncate(count);
    }

    /// Whether the last [`Self::find_neighbours`] started from this vertex or found it.
    #[inline(always)]
    pub(super) fn was_found(&self, vertex: u32) -> bool {
        self.visits[vertex as usize] == self.search
    }

    /// Finds the cells and boundary simplices round an edge. False if it is gone or is not wholly in this block.
    #[inline(never)]
    pub(super) fn find_shells(&mut self, edge: [u32; 2]) -> bool {
        if self.is_frozen(edge[0]) && self.is_frozen(edge[1]) {
            return false;
        }
        self.cells.shell(edge, &mut self.shell);
        self.boundary.shell(edge, &mut self.boundary_shell);
        !self.shell.is_empty()
    }

    /// Measures the cells round a vertex again, and asks for all kinds of work at their corners.
    pub(super) fn refresh(&mut self, vertex: u32) {
        for place in 0..self.cells.ball(vertex).len() {
            let cell = self.cells.ball(vertex)[place] as usize;
            let corners = self.cells.items[cell].corners;
            self.cells.items[cell].cost = self.cost(corners) as f32;
            self.flag(&corners[..=D]);
        }
    }

    #[inline(always)]
    pub(super) fn flag(&mut self, vertices: &[u32]) {
        vertices.iter().for_each(|&vertex| self.vertices[vertex as usize].flags |= flag::ALL);
    }
}
