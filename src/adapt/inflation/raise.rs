//! Filling stacks with cells. One vertex of the front rises at a time, which adds a simplex on each facet that it is in.
//! Whatever their order and their numbers of levels, neighbouring stacks then conform.

use super::stacks::Stacks;
use crate::Mesh;
use crate::mesh::topology::{Incidence, simplex};

/// A mesh with layers under its earlier cells.
pub(super) struct Raised {
    /// It has no fields. Its earlier cells come first.
    pub mesh: Mesh,
    /// For each vertex, the earlier one that it is, or that it stands on.
    pub bases: Vec<u32>,
    /// The faces between the layers and the earlier cells, and some of the wall where there are no layers.
    pub front: Vec<u32>,
}

/// Simplices on a wall, each with a tag, that leave simplices of one more dimension behind as they rise.
struct Front {
    width: usize,
    bases: Vec<u32>,
    tags: Vec<i32>,
}

impl Front {
    fn new(width: usize) -> Self {
        Self { width, bases: Vec::new(), tags: Vec::new() }
    }

    fn push(&mut self, vertices: &[u32], tag: i32) {
        self.bases.extend(vertices);
        self.tags.push(tag);
    }
}

pub(super) fn raise<const D: usize>(stacks: &Stacks<D>) -> Raised {
    let (input, count) = (&stacks.on.mesh, stacks.on.mesh.vertex_count());
    let facets = || input.facets.chunks_exact(D).zip(&input.facet_tags).zip(&stacks.is_wall);
    // Those that make cells, facets of the sides, and edges where sides meet.
    let mut fronts = [D, D - 1, 1].map(Front::new);
    for ((facet, _), _) in facets().filter(|entry| *entry.1) {
        let cell = stacks.on.balls.having(facet, &input.cells, D + 1).next();
        fronts[0].push(facet, cell.map_or(0, |cell| input.cell_tags[cell as usize]));
    }
    let (walls, on_wall) = (fronts[0].bases.clone(), Incidence::new(count, &fronts[0].bases, D));
    let is_on_wall = |vertices: &[u32]| on_wall.having(vertices, &walls, D).next().is_some();
    for ((facet, &tag), _) in facets().filter(|entry| !*entry.1) {
        for rim in (0..D).map(|start| [facet[start], facet[(start + 1) % D]]).filter(|rim| is_on_wall(&rim[..D - 1])) {
            fronts[1].push(&rim[..D - 1], tag);
        }
    }
    for (edge, &tag) in input.edges.chunks_exact(2).zip(&input.edge_tags).filter(|edge| !is_on_wall(edge.0)) {
        edge.chunks(1).filter(|end| is_on_wall(end)).for_each(|end| fronts[2].push(end, tag));
    }

    let mut mesh = Mesh { fields: Vec::new(), ..input.clone() };
    let (mut tops, mut bases) = (Vec::from_iter(0..count as u32), Vec::from_iter(0..count as u32));
    let fans = fronts.each_ref().map(|front| Incidence::new(count, &front.bases, front.width));
    for level in 1..=stacks.all.iter().map(|stack| stack.levels).max().unwrap_or(0) {
        for stack in stacks.all.iter().filter(|stack| stack.levels >= level) {
            let new = bases.len() as u32;
            mesh.positions.extend(stacks.point(stack.base, level).0);
            let lists = [
                (&mut mesh.cells, &mut mesh.cell_tags),
                (&mut mesh.facets, &mut mesh.facet_tags),
                (&mut mesh.edges, &mut mesh.edge_tags),
            ];
            for ((front, fans), (nodes, tags)) in fronts.iter().zip(&fans).zip(lists) {
                for &index in fans.of(stack.base) {
                    let corners = &front.bases[index as usize * front.width..][..front.width];
                    nodes.extend(corners.iter().map(|&base| tops[base as usize]).chain([new]));
                    tags.push(front.tags[index as usize]);
                }
            }
            tops[stack.base as usize] = new;
            bases.push(stack.base);
        }
    }
    // Facets face out, so that a tetrahedron on one starts negative.
    mesh.cells[input.cells.len()..].chunks_exact_mut(D + 1).filter(|_| D == 3).for_each(|cell| cell.swap(0, 1));
    debug_assert!(
        mesh.cells[input.cells.len()..]
            .chunks_exact(D + 1)
            .all(|cell| simplex::orientation::<D>(&mesh.points(cell)) >= 0.0)
    );

    let lift = |vertices: &mut [u32]| vertices.iter_mut().for_each(|vertex| *vertex = tops[*vertex as usize]);
    lift(&mut mesh.cells[..input.cells.len()]);
    mesh.facets.chunks_exact_mut(D).zip(&stacks.is_wall).filter(|facet| !*facet.1).for_each(|facet| lift(facet.0));
    mesh.edges[..input.edges.len()].chunks_exact_mut(2).filter(|edge| !is_on_wall(edge)).for_each(lift);
    mesh.vertex_tags.resize(bases.len(), 0);
    Raised { mesh, bases, front: walls.iter().map(|&base| tops[base as usize]).collect() }
}
