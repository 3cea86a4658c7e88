//! Which simplices touch a vertex, and which cell lies across a face.

use super::{NONE, simplex};
use crate::Mesh;
use crate::parallel::*;
use std::ops::Range;

/// For each key, a list of indices in rising order; most often the simplices round each vertex.
#[derive(Clone, Debug, Default)]
pub(crate) struct Incidence {
    starts: Vec<u32>,
    items: Vec<u32>,
}

impl Incidence {
    /// `simplices` holds `width` vertices for each simplex.
    pub fn new(vertex_count: usize, simplices: &[u32], width: usize) -> Self {
        let mut starts = vec![0; vertex_count + 2];
        for &vertex in simplices {
            starts[vertex as usize + 2] += 1;
        }
        for vertex in 2..starts.len() {
            starts[vertex] += starts[vertex - 1];
        }
        let mut items = vec![0; simplices.len()];
        for (index, simplex) in simplices.chunks_exact(width).enumerate() {
            for &vertex in simplex {
                let next = &mut starts[vertex as usize + 1];
                items[*next as usize] = index as u32;
                *next += 1;
            }
        }
        starts.pop();
        Self { starts, items }
    }

    /// The cells round each vertex.
    pub fn of_cells(mesh: &Mesh) -> Self {
        Self::new(mesh.vertex_count(), &mesh.cells, mesh.dimension + 1)
    }

    #[inline(always)]
    pub fn of(&self, vertex: u32) -> &[u32] {
        &self.items[self.starts[vertex as usize] as usize..self.starts[vertex as usize + 1] as usize]
    }

    /// The simplices that have all of these vertices. `simplices` and `width` are those given to [`Self::new`].
    pub fn having<'a>(&'a self, vertices: &'a [u32], simplices: &'a [u32], width: usize) -> impl Iterator<Item = u32> {
        self.of(vertices[0]).iter().copied().filter(move |&index| {
            let simplex = &simplices[index as usize * width..][..width];
            vertices[1..].iter().all(|vertex| simplex.contains(vertex))
        })
    }
}

/// Visits each edge whose lower vertex is in `vertices`, once, lower vertex first.
pub(crate) fn for_each_edge<const D: usize>(
    mesh: &Mesh,
    balls: &Incidence,
    vertices: Range<usize>,
    mut visit: impl FnMut(u32, u32),
) {
    // Each neighbour is met in several cells. Those met last with each ending are remembered, which leaves few to sort.
    let (mut higher, mut met) = (Vec::new(), [[NONE; 2]; 256]);
    for vertex in vertices.start as u32..vertices.end as u32 {
        let (ball, mut count) = (balls.of(vertex), 0);
        higher.resize((D + 1) * ball.len(), 0);
        for &cell in ball {
            for &other in mesh.cell::<D>(cell as usize) {
                let is_new = std::mem::replace(&mut met[other as usize % 256], [vertex, other]) != [vertex, other];
                higher[count] = other;
                count += usize::from(is_new & (other > vertex));
            }
        }
        higher.truncate(count);
        higher.sort_unstable();
        higher.dedup();
        higher.iter().for_each(|&other| visit(vertex, other));
    }
}

/// The cell across each face. The face opposite corner `c` of cell `k` has the number `k * (D + 1) + c`.
#[derive(Clone, Debug, Default)]
pub(crate) struct Neighbours {
    /// For each face, its twin in the next cell, or `NONE` on the boundary. Where more than two cells share a face,
    /// their faces form a cycle, so that the twin's twin is another face.
    pub twins: Vec<u32>,
}

impl Neighbours {
    pub fn new<const D: usize>(mesh: &Mesh, balls: &Incidence) -> Self {
        use std::sync::atomic::{AtomicU32, Ordering::Relaxed};
        // Only the lowest vertex of a face writes its entry, so the order of the threads does not matter.
        let twins: Vec<AtomicU32> = (0..mesh.cells.len()).map(|_| AtomicU32::new(NONE)).collect();
        let vertices = (0..mesh.vertex_count() as u32).into_par_iter().with_min_len(1024);
        vertices.share_with(Vec::new, |faces: &mut Vec<(u64, u32)>, vertex| {
            faces.clear();
            for &index in balls.of(vertex) {
                let cell = mesh.cell::<D>(index as usize);
                let lower = (0..=D).fold(0_u32, |bits, corner| bits | u32::from(cell[corner] < vertex) << corner);
                let own = (0..=D).fold(0_u32, |bits, corner| bits | u32::from(cell[corner] == vertex) << corner);
                // The faces that have the vertex and no lower one, by the corners opposite them.
                let mut opposites = match lower.count_ones() {
                    0 if own.is_power_of_two() => ((2 << D) - 1) & !own,
                    0 => (2 << D) - 1,
                    1 => lower,
                    _ => 0,
                };
                while opposites != 0 {
                    let opposite = opposites.trailing_zeros();
                    opposites &= opposites - 1;
                    let face = simplex::face::<D>(cell, opposite as usize);
                    let highest = face.iter().fold(0, |highest, &other| highest.max(other));
                    let total = face.iter().fold(0_u32, |total, &other| total.wrapping_add(other));
                    faces.push((u64::from(highest) << 32 | u64::from(total), index * (D as u32 + 1) + opposite));
                }
            }
            faces.sort_unstable_by_key(|face| face.0);
            for same in faces.chunk_by(|a, b| a.0 == b.0).filter(|same| same.len() > 1) {
                for (face, next) in same.iter().zip(same[1..].iter().chain(same)) {
                    twins[face.1 as usize].store(next.1, Relaxed);
                }
            }
        });
        Self { twins: twins.into_iter().map(AtomicU32::into_inner).collect() }
    }

    /// The cell across the face opposite a corner.
    #[inline(always)]
    pub fn across<const D: usize>(&self, cell: u32, opposite: usize) -> Option<u32> {
        let twin = self.twins[cell as usize * (D + 1) + opposite];
        (twin != NONE).then(|| twin / (D as u32 + 1))
    }

    /// The faces with no twin, as cell and opposite corner.
    pub fn boundary<const D: usize>(&self) -> impl Iterator<Item = (u32, usize)> {
        let open = self.twins.iter().enumerate().filter(|(_, twin)| **twin == NONE);
        open.map(|(face, _)| ((face / (D + 1)) as u32, face % (D + 1)))
    }
}

impl Mesh {
    /// The sides of triangular facets, numbered `3 * facet + first corner`, sorted by a key that holds both their ends.
    pub(crate) fn sorted_sides(&self) -> Vec<(u64, usize)> {
        let key = |a: u32, b: u32| u64::from(a.min(b)) << 32 | u64::from(a.max(b));
        let keys = self.facets.chunks_exact(3).flat_map(|at| [key(at[0], at[1]), key(at[1], at[2]), key(at[2], at[0])]);
        let mut sides: Vec<_> = keys.zip(0..).collect();
        sides.sort_unstable();
        sides
    }
}
