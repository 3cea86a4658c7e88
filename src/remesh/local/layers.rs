//! Finding the layers of cells that stand on a wall.

use crate::Mesh;
use crate::check::key;
use crate::mesh::sides_of;
use std::collections::HashMap;

/// Marks the first `count` cells of each column that stands on a facet with one of these tags. A column goes on from a
/// side to the opposite one, so it ends at a simplex or a pyramid.
pub(super) fn columns(mesh: &Mesh, walls: &[i32], count: usize) -> Vec<bool> {
    let blocks = mesh.elements(mesh.dimension);
    // For each side that has an opposite one, its cells, each with that other side.
    let mut ways: HashMap<[u32; 4], Vec<(usize, [u32; 4])>> = HashMap::new();
    let cells = blocks.iter().flat_map(|block| block.iter().map(|nodes| (block.kind, nodes)));
    for (cell, (kind, nodes)) in cells.enumerate() {
        let sides = Vec::from_iter(sides_of(kind, nodes));
        for side in &sides {
            if let Some(opposite) = sides.iter().find(|other| other.iter().all(|vertex| !side.contains(vertex))) {
                ways.entry(key(side)).or_default().push((cell, key(opposite)));
            }
        }
    }
    let mut is_kept = vec![false; mesh.element_count(mesh.dimension)];
    let facets = mesh.elements(mesh.dimension - 1);
    let facets = facets.iter().flat_map(|block| block.iter().zip(block.tags));
    for (facet, _) in facets.filter(|(_, tag)| walls.contains(tag)) {
        for &(mut cell, mut top) in ways.get(&key(facet)).into_iter().flatten() {
            for _ in 0..count.min(is_kept.len()) {
                is_kept[cell] = true;
                let Some(&next) = ways[&top].iter().find(|way| way.0 != cell) else { break };
                (cell, top) = next;
            }
        }
    }
    is_kept
}
