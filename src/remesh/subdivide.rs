//! Halving all edges at once. A good mesh of twice the size, subdivided, needs far less repair than one whose edges
//! were split one by one, and has the right density already.

use super::draft::{Barred, Context, Draft, LOCKED, Vertex, corners_of, flag};
use super::measure::{cost, squared_length};
use super::simplices::Simplex;
use super::split::metric_share;
use crate::Mesh;
use crate::geometry::FREE;
use crate::mesh::topology::{Incidence, NONE, for_each_edge};
use crate::parallel::*;

/// The numbering of a subdivided mesh: each old vertex is followed by the middles of its edges to higher ones.
struct Middles {
    /// Each old vertex's new number, and lastly the count.
    starts: Vec<u32>,
    /// For each new number, the ends of its edge. Those of an old vertex are the same.
    ends: Vec<[u32; 2]>,
}

impl Middles {
    fn new<const D: usize>(draft: &Draft<D>) -> Self {
        let count = draft.vertices.len();
        let cells = draft.cells.iter().flat_map(|cell| &cell.corners[..=D]).copied().collect();
        let mesh = Mesh::new(D, Vec::new(), cells);
        let balls = Incidence::new(count, &mesh.cells, D + 1);
        let (mut starts, mut ends) = (Vec::with_capacity(count + 1), Vec::new());
        let mut add = |low: u32, high: u32| {
            while starts.len() <= low as usize {
                let vertex = starts.len() as u32;
                starts.push(ends.len() as u32);
                ends.push([vertex; 2]);
            }
            ends.extend((low != high).then_some([low, high]));
        };
        for_each_edge::<D>(&mesh, &balls, 0..count, &mut add);
        add(count as u32 - 1, count as u32 - 1);
        starts.push(ends.len() as u32);
        Self { starts, ends }
    }

    #[inline]
    fn of(&self, start: u32, end: u32) -> u32 {
        let (low, high) = (start.min(end) as usize, start.max(end));
        (self.starts[low]..self.starts[low + 1]).find(|&new| self.ends[new as usize][1] == high).unwrap_or(NONE)
    }

    /// Gives `add` the 2, 4 or 8 parts of an edge, triangle or tetrahedron, all turned as it is.
    fn parts<const D: usize>(&self, simplex: &Simplex, vertices: &[Vertex<D>], add: &mut dyn FnMut([u32; 4])) {
        let (old, mut middle) = (simplex.vertices(), [[NONE; 4]; 4]);
        for start in 0..old.len() {
            for end in 0..=start {
                middle[start][end] = self.of(old[start], old[end]);
                middle[end][start] = middle[start][end];
            }
        }
        middle[..old.len()].iter().for_each(|&at_corner| add(at_corner));
        if old.len() == 3 {
            add([middle[0][1], middle[1][2], middle[0][2], NONE]);
        } else if old.len() == 4 {
            // The octahedron that is left is cut along its shortest diagonal.
            let diagonal = |&[b, c, d]: &[usize; 3]| {
                squared_length(&vertices[middle[0][b] as usize], &vertices[middle[c][d] as usize]).to_bits()
            };
            let [b, c, d] = [[1, 2, 3], [2, 3, 1], [3, 1, 2]].into_iter().min_by_key(diagonal).unwrap_or([1, 2, 3]);
            let ring = [middle[0][c], middle[0][d], middle[b][d], middle[b][c]];
            (0..4).for_each(|at| add([middle[0][b], middle[c][d], ring[at], ring[(at + 1) % 4]]));
        }
    }
}

impl<const D: usize> Vertex<D> {
    /// The vertex with its metric multiplied by a factor.
    pub(super) fn scaled(&self, factor: f64) -> Self {
        self.with_metric(self.point, self.metric * factor)
    }
}

impl<const D: usize> Draft<D> {
    /// Whether every edge may be split, and whatever is too fine afterwards may be removed again.
    pub(super) fn may_subdivide(&self, context: &Context<D>) -> bool {
        self.barred == Barred::default()
            && context.envelope.is_none()
            && self.boundary.iter().all(|simplex| simplex.label != LOCKED)
    }

    /// Puts a vertex in the middle of each edge. Those on curved features are left astray, for the next pass to land.
    /// Returns false, having changed nothing, if rounding would invert a cell.
    pub(super) fn subdivide(&mut self, context: &Context<D>) -> bool {
        let middles = Middles::new(self);
        let mut features = vec![FREE; middles.ends.len()];
        for simplex in &self.boundary {
            let old = simplex.vertices();
            for side in 0..old.len() {
                let feature = &mut features[middles.of(old[side], old[(side + 1) % old.len()]) as usize];
                if *feature == FREE || old.len() == 2 {
                    *feature = simplex.label;
                }
            }
        }
        let vertex = |(ends, &feature): (&[u32; 2], &u32)| {
            let [start, end] = ends.map(|end| &self.vertices[end as usize]);
            if ends[0] == ends[1] {
                return Vertex { flags: flag::ALL, ..*start };
            }
            let is_astray = context.features.get(feature as usize).is_some_and(|feature| !feature.is_flat());
            let near = Vertex { origin: NONE, flags: flag::ALL, feature, is_astray, ..*start };
            (context.sizing)(&near, start.point.towards(end.point, metric_share(start, end, 0.5)))
        };
        let vertices = middles.ends.par_iter().zip(&features).with_min_len(1024).map(vertex).gather();

        // With room to grow, so that the passes need not move the list.
        let count = self.cells.len() << D;
        let mut cells = Vec::with_capacity(count + count / 16);
        cells.resize(count, Simplex::new(&[], 0));
        cells.par_chunks_exact_mut(1 << D).zip(&self.cells).with_min_len(512).share(|(parts, cell)| {
            let mut parts = parts.iter_mut();
            middles.parts(cell, &vertices, &mut |corners| {
                let cost = cost(corners_of(&vertices, corners), context.doubtful_cost) as f32;
                parts.next().into_iter().for_each(|part| *part = Simplex { corners, label: cell.label, cost });
            });
        });
        if cells.iter().any(|cell| cell.cost == f32::INFINITY) {
            return false;
        }
        let mut boundary = Vec::with_capacity(self.boundary.len() << (D - 1));
        for simplex in &self.boundary {
            middles.parts(simplex, &vertices, &mut |corners| boundary.push(Simplex { corners, ..*simplex }));
        }
        self.operations.splits += vertices.len() - self.vertices.len();
        (self.vertices, self.cells, self.boundary) = (vertices, cells, boundary);
        true
    }
}
