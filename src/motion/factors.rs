//! The Cholesky factor of the elasticity system, for meshes on which Gauss-Seidel is too slow.
//!
//! A sheet of thin cells, such as the wake of a C-grid, bends like a stiff beam, which no local relaxation finds. A
//! factorisation does not mind that.

use super::row_block::RowBlock;
use super::stage::Stage;
use crate::linalg::{Cholesky, Clique, Vector};
use crate::mesh::topology::NONE;
use std::collections::VecDeque;
use std::iter::once;

/// The factor may take this many multiplications for each row, about the time of a frame whose sweeps never converge,
const WORK_PER_ROW: f64 = 3e6;
/// and may keep this many numbers.
const MOST_STORED: f64 = 1e8;

/// Plans the elimination of `count` rows, if it can be afforded. `rows` has the row of each vertex, or `NONE`.
pub(super) fn plan<const D: usize>(stage: &Stage<D>, rows: &[u32], count: usize) -> Option<Cholesky> {
    let hops = hops(stage);
    let clique = |index: usize| {
        let vertices = stage.elastic(index).iter().map(|&vertex| vertex as usize);
        // A cut between two such numbers crosses one level of vertices.
        let centre = vertices.clone().fold(Vector::ZERO, |most, vertex| most.zip(hops[vertex], f64::max)).0;
        Clique { rows: vertices.map(|vertex| rows[vertex]).filter(|&row| row != NONE).collect(), centre }
    };
    let cliques = (0..stage.elastic_count()).map(clique).filter(|clique| !clique.rows.is_empty());
    let factor = Cholesky::plan(count, &mut Vec::from_iter(cliques));
    let (work, stored) = factor.cost(D);
    (work <= WORK_PER_ROW * count as f64 && stored <= MOST_STORED).then_some(factor)
}

/// Rounding can leave a very stiff sheet indefinite, and a slightly larger diagonal mends that.
pub(super) fn factorise<const D: usize>(mut factor: Cholesky, all_rows: &RowBlock<D>) -> Option<Cholesky> {
    let is_positive = |shift: f64| factor.factorise(&all_rows.inner_matrix(1.0 + shift));
    [0.0, 1e-12, 1e-8, 1e-4].into_iter().any(is_positive).then_some(factor)
}

/// For each vertex, the fewest edges to each of three vertices that lie far apart. In these coordinates even a stretched
/// and graded mesh is about uniform, so that a plane through its middle cuts few cells.
fn hops<const D: usize>(stage: &Stage<D>) -> Vec<Vector<3>> {
    let count = stage.points.len();
    let (mut hops, mut nearest) = (vec![Vector::ZERO; count], vec![NONE; count]);
    let mut seed = stage.mesh.cells[0];
    // The first search only finds an outlying vertex.
    for (search, axis) in [0_usize, 0, 1, 2].into_iter().enumerate() {
        let (mut steps, mut queue, mut seeds) = (vec![NONE; count], VecDeque::new(), 0..count as u32);
        // Each further connected part starts anew.
        while let Some(start) = once(seed).chain(&mut seeds).find(|&vertex| steps[vertex as usize] == NONE) {
            steps[start as usize] = 0;
            queue.push_back(start);
            while let Some(vertex) = queue.pop_front() {
                for &other in stage.elastic_ball(vertex).flat_map(|index| stage.elastic(index as usize)) {
                    if steps[other as usize] == NONE {
                        steps[other as usize] = steps[vertex as usize] + 1;
                        queue.push_back(other);
                    }
                }
            }
        }
        for (vertex, &steps) in steps.iter().enumerate() {
            hops[vertex][axis] = steps.into();
            nearest[vertex] = if search < 2 { steps } else { steps.min(nearest[vertex]) };
        }
        seed = (0..count as u32).max_by_key(|&vertex| nearest[vertex as usize]).unwrap_or(0);
    }
    hops
}
