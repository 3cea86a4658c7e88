//! Cutting the vertices into groups by planes. The groups depend on the mesh and the pass alone, never on the threads.

use super::draft::Vertex;
use crate::linalg::Vector;

/// Where each pass cuts a group, as a share of its vertices. What one pass freezes, the next has well inside a block.
const SHARES: [f64; 5] = [0.5, 0.38, 0.62, 0.44, 0.56];
const SAMPLES: usize = 256;

/// Reorders `members` into groups of at most `most` vertices, and returns their sizes.
pub(super) fn partition<const D: usize>(
    vertices: &[Vertex<D>],
    members: &mut [u32],
    most: usize,
    pass: usize,
) -> Vec<usize> {
    if members.len() <= most {
        return vec![members.len()];
    }
    let (axis, position) = best_cut(vertices, members, SHARES[pass % SHARES.len()]);
    let mut below = 0;
    for index in 0..members.len() {
        let is_below = vertices[members[index] as usize].point[axis] < position;
        members.swap(below, index);
        below += usize::from(is_below);
    }
    if below == 0 || below == members.len() {
        return vec![members.len()];
    }
    let (low, high) = members.split_at_mut(below);
    let (mut sizes, more) =
        crate::parallel::join(|| partition(vertices, low, most, pass), || partition(vertices, high, most, pass));
    sizes.extend(more);
    sizes
}

/// The plane that crosses the fewest cells, judged on a sample: the one where the most layers lie side by side.
fn best_cut<const D: usize>(vertices: &[Vertex<D>], members: &[u32], share: f64) -> (usize, f64) {
    let mut best = (f64::NEG_INFINITY, 0, 0.0);
    let stride = (members.len() / SAMPLES).max(1);
    let mut sample: Vec<(f64, u32)> = members.iter().step_by(stride).map(|&member| (0.0, member)).collect();
    let count = sample.len() as f64;
    let place = |offset: f64| ((share + offset) * count) as usize;
    for axis in 0..D {
        sample.iter_mut().for_each(|entry| entry.0 = vertices[entry.1 as usize].point[axis]);
        sample.sort_unstable_by(|a, b| a.0.total_cmp(&b.0).then(a.1.cmp(&b.1)));
        let slab = &sample[place(-0.15)..=place(0.15)];
        let size = |entry: &(f64, u32)| vertices[entry.1 as usize].metric.solve(Vector::axis(axis))[axis].sqrt();
        let layers = (slab[slab.len() - 1].0 - slab[0].0) / slab.iter().map(size).sum::<f64>();
        if layers > best.0 {
            best = (layers, axis, sample[place(0.0)].0);
        }
    }
    (best.1, best.2)
}
