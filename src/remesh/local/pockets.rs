//! Simplices that cells which stay close in so tightly that remeshing could only crowd them with slivers, such as the
//! odd triangles of a mesh of quadrilaterals.

use crate::check::key;
use crate::mesh::topology::Groups;
use std::collections::BTreeMap;

/// More cells than this with no vertex of their own span a hollow, which is worth filling.
const LARGEST: usize = 12;

/// Keeps each small patch of free cells that has no vertex of its own, and returns how many cells that is.
pub(super) fn close_pockets(cells: &[&[u32]], vertex_count: usize, stays: &mut [bool]) -> usize {
    let mut is_held = vec![false; vertex_count];
    for (cell, _) in cells.iter().zip(&*stays).filter(|(_, stays)| **stays) {
        cell.iter().for_each(|&vertex| is_held[vertex as usize] = true);
    }
    let free = Vec::from_iter((0..cells.len()).filter(|&cell| !stays[cell]));
    let (mut patches, mut at_vertex, mut at_face) =
        (Groups::new(cells.len()), vec![None; vertex_count], BTreeMap::new());
    for &cell in &free {
        let corners = cells[cell];
        for (slot, &vertex) in corners.iter().enumerate() {
            if !is_held[vertex as usize] {
                patches.join(cell, *at_vertex[vertex as usize].get_or_insert(cell));
            }
            let face = corners[..slot].iter().chain(&corners[slot + 1..]).copied();
            if face.clone().all(|vertex| is_held[vertex as usize]) {
                patches.join(cell, *at_face.entry(key(&Vec::from_iter(face))).or_insert(cell));
            }
        }
    }
    let mut sizes = vec![0; cells.len()];
    free.iter().for_each(|&cell| sizes[patches.root(cell)] += 1);
    at_vertex.into_iter().flatten().for_each(|cell| sizes[patches.root(cell)] = usize::MAX);
    let mut count = 0;
    for cell in free {
        let size = sizes[patches.root(cell)];
        if size <= LARGEST {
            // A lone simplex has no edge to split, so it is as safe with the job.
            (stays[cell], count) = (size > 1, count + 1);
        }
    }
    count
}
