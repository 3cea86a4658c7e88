//! The gate for jobs on elements of any kind and order, and the defects of surfaces and outlines.

use super::cells::has_repeats;
use super::facets::key;
use super::problem::{Entity, Problems};
use super::sides::{Sides, turn};
use super::{arrays, jacobian};
use crate::mesh::topology::{FacetTree, NONE};
use crate::mesh::{ElementBlock, ElementKind};
use crate::{Mesh, Result, Warning};

pub(super) const INVERTED: [&str; 2] =
    ["Cells are inverted or flat somewhere", "Untangle them with `optimize`, or mesh the domain again."];

/// A copy of a mesh with all its elements in blocks, even straight simplices, and with full tags.
///
/// Neighbouring cells agree in orientation and share their nodes, and each connected part has a positive volume;
/// single cells may still be inverted. Every side on the boundary is listed, facing out. `take_blocks` and then
/// `set_blocks` give a straight simplex mesh its plain arrays back.
pub(crate) fn prepare_blocks(mesh: &Mesh) -> Result<(Mesh, Vec<Warning>)> {
    arrays(mesh)?;
    if mesh.top_dimension() < mesh.dimension {
        return Err(super::prepare::no_cells(mesh));
    }
    let mut problems = Problems::default();
    Ok((examine(mesh, &mut problems), problems.into_warnings(mesh)?))
}

/// Like [`prepare_blocks`] for straight elements, each of which must also be positive at its corners.
pub(crate) fn prepare_straight_blocks(mesh: &Mesh) -> Result<(Mesh, Vec<Warning>)> {
    let (mesh, warnings) = prepare_blocks(mesh)?;
    let is_inverted = Vec::from_iter(jacobian::qualities(&mesh, mesh.dimension).iter().map(|quality| *quality <= 0.0));
    let mut problems = Problems::default();
    problems.refuse("INVERTED_CELLS", Entity::Cell, marked(&is_inverted), INVERTED);
    problems.into_warnings(&mesh)?;
    Ok((mesh, warnings))
}

fn marked(marks: &[bool]) -> Vec<u32> {
    (0..marks.len() as u32).filter(|&index| marks[index as usize]).collect()
}

/// Lists the marked elements of a dimension in reverse.
fn mirror(mesh: &mut Mesh, dimension: usize, marks: &[bool]) {
    let (mut marks, mut listed) = (marks.iter(), Vec::new());
    for block in mesh.blocks.iter_mut().filter(|block| block.kind.dimension() == dimension) {
        let slots = block.kind.mirror_slots(block.order);
        for (element, _) in block.nodes.chunks_exact_mut(slots.len()).zip(&mut marks).filter(|pair| *pair.1) {
            element.clone_into(&mut listed);
            element.iter_mut().zip(&slots).for_each(|(node, &slot)| *node = listed[slot]);
        }
    }
}

/// Finds the defects in how the cells of a mesh with sound arrays are joined.
pub(super) fn examine(input: &Mesh, problems: &mut Problems) -> Mesh {
    let (mut mesh, dimension) = (input.clone(), input.dimension);
    mesh.blocks = mesh.take_blocks();
    let mut sides = Sides::new(&mesh.elements(dimension));
    let text = ["The same cell is listed more than once", "Remove the repeats."];
    problems.refuse("DUPLICATE_CELLS", Entity::Cell, sides.repeats.clone(), text);
    problems.refuse("NON_MANIFOLD_FACES", Entity::Cell, sides.crowded(), super::cells::CROWDED);
    let reversed = sides.reversed(&jacobian::sizes(&mesh, dimension), Entity::Cell, problems);
    if reversed.contains(&true) {
        mirror(&mut mesh, dimension, &reversed);
        problems.warn("REORIENTED", Entity::Cell, marked(&reversed), super::cells::REVERSED);
        sides = Sides::new(&mesh.elements(dimension));
    }
    let listed = face_out(&mut mesh, &sides, problems);
    let missing = unlisted_sides(&mesh, &sides, &listed, problems);
    for block in missing.into_iter().filter(|block| !block.nodes.is_empty()) {
        // Facets keep their numbers if new ones join the last block of facets, or follow it.
        match mesh.blocks.iter_mut().rfind(|last| last.kind.dimension() + 1 == dimension) {
            Some(last) if last.kind == block.kind => last.nodes.extend(block.nodes),
            _ => mesh.blocks.push(block),
        }
    }
    mesh.blocks = mesh.take_blocks();
    mesh
}

/// Turns the facets on the boundary outwards, and marks the sides that are listed.
fn face_out(mesh: &mut Mesh, sides: &Sides, problems: &mut Problems) -> Vec<bool> {
    let (mut listed, mut inward, mut strays) = (vec![false; sides.all.len()], Vec::new(), Vec::new());
    for block in mesh.elements(mesh.dimension - 1) {
        for corners in block.iter().map(|nodes| &nodes[..block.kind.corners().len()]) {
            let side = sides.first.get(&key(corners)).map(|&side| side as usize);
            match side {
                Some(side) => listed[side] = true,
                None => strays.push(inward.len() as u32),
            }
            inward.push(side.is_some_and(|side| sides.all[side].twin == NONE && sides.all[side].turn != turn(corners)));
        }
    }
    problems.warn(
        "STRAY_FACETS",
        Entity::Facet,
        strays,
        ["Listed elements are no side of any cell", "They bound nothing."],
    );
    mirror(mesh, mesh.dimension - 1, &inward);
    listed
}

/// The boundary sides that are not `listed`, by kind. Also finds neighbours that do not share their nodes.
fn unlisted_sides(mesh: &Mesh, sides: &Sides, listed: &[bool], problems: &mut Problems) -> [ElementBlock; 3] {
    let mut missing =
        [2, 3, 4].map(|corners| ElementBlock::new(ElementKind::of_side(corners), mesh.order(), Vec::new(), Vec::new()));
    let (mut uses, mut cell, mut sums) = (sides.all.iter().enumerate().peekable(), 0, Vec::new());
    for block in mesh.elements(mesh.dimension) {
        let slots: Vec<Vec<usize>> =
            block.kind.sides().iter().map(|side| block.kind.side_slots(block.order, side)).collect();
        for element in block.iter() {
            while let Some((number, side)) = uses.next_if(|(_, side)| side.element == cell) {
                let nodes = slots[usize::from(side.index)].iter().map(|&slot| element[slot]);
                sums.push(
                    nodes.clone().fold(0_u64, |sum, node| sum.wrapping_add(u64::from(node) * (u64::from(node) + 1))),
                );
                if side.twin == NONE && !listed[number] {
                    missing[block.kind.sides()[usize::from(side.index)].len() - 2].nodes.extend(nodes);
                }
            }
            cell += 1;
        }
    }
    let torn =
        sides.all.iter().zip(&sums).filter(|(side, sum)| sums.get(side.twin as usize).is_some_and(|twin| twin != *sum));
    let text = ["Neighbours share the corners of a side, but not its other nodes", "Merge those nodes."];
    problems.refuse("UNSHARED_NODES", Entity::Cell, torn.map(|(side, _)| side.element).collect(), text);
    missing
}

/// Finds the defects of a mesh that has facets and no cells.
pub(super) fn examine_surface(mesh: &Mesh, problems: &mut Problems) {
    let (facets, sizes) = (mesh.elements(mesh.dimension - 1), jacobian::sizes(mesh, mesh.dimension - 1));
    let sides = Sides::new(&facets);
    let corners = facets.iter().flat_map(|block| block.iter().map(|nodes| &nodes[..block.kind.corners().len()]));
    let flat: Vec<bool> = corners.zip(&sizes).map(|(corners, &size)| size == 0.0 || has_repeats(corners)).collect();
    let open = sides.all.iter().filter(|side| side.twin == NONE).map(|side| side.element).collect();
    let reversed = marked(&sides.reversed(&sizes, Entity::Facet, problems));
    let findings = [
        ("FLAT_FACETS", marked(&flat), ["A facet has no extent", "It bounds nothing."]),
        ("DUPLICATE_FACETS", sides.repeats.clone(), ["Elements are listed more than once", "The repeats add nothing."]),
        ("REVERSED_FACETS", reversed, ["Facets face the other way from their neighbours", "Their normals disagree."]),
        ("NON_MANIFOLD_FACETS", sides.crowded(), ["More than two facets meet", "That is right only between regions."]),
        ("OPEN_BOUNDARY", open, ["Facets have a free end or edge", "The mesh encloses nothing there."]),
    ];
    findings.into_iter().for_each(|(code, indices, text)| problems.warn(code, Entity::Facet, indices, text));
    let text = ["Facets pass through each other", "Move the parts apart, or join them into one."];
    problems.refuse("CROSSING_FACETS", Entity::Facet, crossing_facets(mesh), text);
}

/// The facets that cross others, each taken as straight between its corners.
fn crossing_facets(mesh: &Mesh) -> Vec<u32> {
    let (mut pieces, mut owners, blocks) = (Vec::new(), Vec::new(), mesh.elements(mesh.dimension - 1));
    let facets = blocks.iter().flat_map(|block| block.iter().map(|nodes| &nodes[..block.kind.corners().len()]));
    for (corners, facet) in facets.zip(0..) {
        pieces.extend(&corners[..mesh.dimension]);
        pieces.extend(corners.get(3).into_iter().flat_map(|&last| [corners[0], corners[2], last]));
        owners.resize(pieces.len() / mesh.dimension, facet);
    }
    let tree = FacetTree::of(&pieces, mesh.dimension, |vertex| mesh.point_in_space(vertex));
    let pairs = tree.crossings(&|_| true, crate::geometry::rounding_of(mesh, &pieces));
    pairs.as_flattened().iter().map(|&piece| owners[piece as usize]).collect()
}
