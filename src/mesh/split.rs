//! Turns any mesh into straight simplices that conform across shared faces.
//!
//! Each quadrilateral is cut along the diagonal from its lowest-numbered vertex, and each solid becomes a cone from
//! its lowest-numbered vertex over the sides that lack it (Dompierre, Labbé, Vallet and Camarero, 1999). Both sides of
//! a face then agree without looking at each other. The vertices of a stack of thin hexahedra count column by column,
//! so that the top and bottom of each are cut alike: on a curved wall, unlike cuts would cross.

use super::topology::{Groups, NONE, simplex};
use super::{ElementBlock, ElementKind, FieldLocation, Mesh, pick_records};
use crate::Result;
use std::collections::{BTreeMap, BTreeSet};

/// The quadrilateral faces that are not cut, each by its sorted corners.
type WholeFaces = BTreeSet<[u32; 4]>;

fn sorted(face: &[u32]) -> [u32; 4] {
    let mut corners = std::array::from_fn(|slot| face.get(slot).copied().unwrap_or(NONE));
    corners.sort_unstable();
    corners
}

/// The corners of each side of an element.
pub(crate) fn sides_of(kind: ElementKind, element: &[u32]) -> impl Iterator<Item = Vec<u32>> {
    kind.sides().iter().map(|side| side.iter().map(|&slot| element[slot]).collect())
}

impl Mesh {
    /// [`Self::split`] for a mesh with sound arrays.
    pub(crate) fn to_simplices(&self) -> Result<Self> {
        self.split_except(&[])
    }

    /// Splits all cells but the marked ones. A solid beside one of those gets a pyramid on their common quadrilateral.
    pub(crate) fn split_except(&self, is_whole: &[bool]) -> Result<Self> {
        Ok(self.at_order(1)?.into_pieces(is_whole).0)
    }

    /// [`Self::split_except`] for a straight mesh. Also gives the cell that each new cell comes from.
    pub(crate) fn into_pieces(self, is_whole: &[bool]) -> (Self, Vec<u32>) {
        let (columns, mut mesh) = (self.columns(), self);
        // Twins rank alike, so that periodic sides get the same diagonals.
        let twins = mesh.twins();
        let rank = |vertex: u32| (columns[vertex as usize], twins.lowest(vertex), vertex);
        let lowest = |vertices: &[u32]| (0..vertices.len()).min_by_key(|&slot| rank(vertices[slot])).unwrap_or(0);
        let (top, blocks) = (mesh.top_dimension(), mesh.take_blocks());
        let (mut results, mut whole_faces, mut cell_parents) = (Vec::new(), WholeFaces::new(), Vec::new());
        for dimension in (1..=mesh.dimension).rev() {
            let own = blocks.iter().filter(|block| block.kind.dimension() == dimension);
            let elements = own.flat_map(|block| {
                block.view().iter().zip(&block.tags).map(|(element, &tag)| (block.kind, element, tag))
            });
            let is_kept = |index: u32| dimension == top && is_whole.get(index as usize) == Some(&true);
            for ((kind, element, _), _) in elements.clone().zip(0..).filter(|pair| is_kept(pair.1)) {
                whole_faces.extend(sides_of(kind, element).filter(|side| side.len() == 4).map(|side| sorted(&side)));
            }
            // By kind: the pieces, and the element that each comes from.
            let mut pieces: BTreeMap<ElementKind, (ElementBlock, Vec<u32>)> = BTreeMap::new();
            let (mut simplices, mut pyramids) = (Vec::new(), Vec::new());
            for ((kind, element, tag), index) in elements.zip(0..) {
                let mut add = |kind: ElementKind, nodes: &[u32]| {
                    let empty = || (ElementBlock::new(kind, 1, Vec::new(), Vec::new()), Vec::new());
                    let (block, parents) = pieces.entry(kind).or_insert_with(empty);
                    block.nodes.extend(nodes);
                    block.tags.resize(block.view().count(), tag);
                    parents.resize(block.tags.len(), index);
                };
                let has_base = matches!(kind, ElementKind::Quadrilateral | ElementKind::Pyramid);
                if is_kept(index) || has_base && whole_faces.contains(&sorted(&element[..4])) {
                    add(kind, element);
                    continue;
                }
                mesh.split_element(kind, element, (&whole_faces, &lowest), [&mut simplices, &mut pyramids]);
                for (kind, nodes) in
                    [(ElementKind::simplex(dimension), &mut simplices), (ElementKind::Pyramid, &mut pyramids)]
                {
                    add(kind, nodes);
                    nodes.clear();
                }
            }
            let parents = Vec::from_iter(pieces.values().flat_map(|piece| &piece.1).copied());
            let mut children = Vec::from_iter(parents.iter().copied().zip(0..));
            children.sort_unstable();
            let children_of = |&parent: &u32| {
                let rest = &children[children.partition_point(|child| child.0 < parent)..];
                rest.iter().take_while(move |child| child.0 == parent).map(|child| child.1)
            };
            *mesh.required_elements_mut(dimension) =
                mesh.required_elements(dimension).iter().flat_map(children_of).collect();
            for field in
                mesh.fields.iter_mut().filter(|field| dimension == top && field.location == FieldLocation::Cell)
            {
                field.values = pick_records(&field.values, field.components, &parents);
            }
            results.extend(pieces.into_values().map(|piece| piece.0));
            if dimension == top {
                cell_parents = parents;
            }
        }
        mesh.set_blocks(results);
        (mesh, cell_parents)
    }

    /// For each vertex, the lowest of those that the short edges of thin hexahedra, or periodic motions, join it to.
    fn columns(&self) -> Vec<u32> {
        /// A hexahedron is thin if it is this many times longer than high.
        const THIN: f64 = 4.0;
        const EDGES: [[[usize; 2]; 4]; 3] =
            [[[0, 1], [3, 2], [4, 5], [7, 6]], [[0, 3], [1, 2], [4, 7], [5, 6]], [[0, 4], [1, 5], [2, 6], [3, 7]]];
        let mut columns = Groups::new(self.vertex_count());
        let twins = self.twins();
        twins.vertices().for_each(|vertex| columns.join(vertex as usize, twins.lowest(vertex) as usize));
        let hexahedra = self.blocks.iter().filter(|block| block.kind == ElementKind::Hexahedron);
        for element in hexahedra.flat_map(|block| block.view().iter()) {
            let length = |&[a, b]: &[usize; 2]| (self.point::<3>(element[a]) - self.point(element[b])).norm();
            let mut axes = EDGES.map(|edges| (edges.iter().map(length).sum::<f64>(), edges));
            axes.sort_by(|a, b| a.0.total_cmp(&b.0));
            if THIN * axes[0].0 < axes[2].0 {
                axes[0].1.iter().for_each(|&[a, b]| columns.join(element[a] as usize, element[b] as usize));
            }
        }
        (0..self.vertex_count()).map(|vertex| columns.root(vertex) as u32).collect()
    }

    /// Fills two empty lists with the simplices and the pyramids of one element.
    fn split_element(
        &mut self,
        kind: ElementKind,
        element: &[u32],
        rule @ (whole, lowest): Rule,
        lists: [&mut Vec<u32>; 2],
    ) {
        let [pieces, pyramids] = lists;
        if kind.is_simplex() {
            return pieces.extend_from_slice(element);
        }
        if kind == ElementKind::Quadrilateral {
            // A planar cell shares no diagonal, and may take the one that leaves the fatter triangles.
            let first = if self.dimension == 2 { self.better_diagonal(element) } else { lowest(element) };
            return for_each_triangle(element, first, |triangle| pieces.extend(triangle));
        }
        if whole.is_empty() || !sides_of(kind, element).any(|side| whole.contains(&sorted(&side))) {
            cone(kind, element, element[lowest(element)], rule, [pieces, pyramids]);
            let signs = pieces.chunks_exact(4).map(|piece| simplex::orientation::<3>(&self.points(piece)));
            if signs.clone().all(|sign| sign > 0.0) || signs.clone().all(|sign| sign < 0.0) {
                return;
            }
            pieces.clear();
        }
        let terms: Vec<(usize, f64)> = (0..element.len()).map(|slot| (slot, 1.0 / element.len() as f64)).collect();
        cone(kind, element, self.add_vertex(element, &terms), rule, [pieces, pyramids]);
    }

    fn better_diagonal(&self, quadrilateral: &[u32]) -> usize {
        let merit = |first: usize| {
            let [a, b, c, d] = std::array::from_fn(|step| quadrilateral[(first + step) % 4]);
            let areas = [[a, b, c], [a, c, d]].map(|triangle| simplex::determinant::<2>(&self.points(&triangle)));
            areas[0] * areas[1] / (self.point::<2>(a) - self.point(c)).norm_squared()
        };
        usize::from(merit(1) > merit(0) * (1.0 + 1e-9))
    }
}

/// The faces that stay whole, and what gives the slot of the lowest of some vertices.
type Rule<'a> = (&'a WholeFaces, &'a dyn Fn(&[u32]) -> usize);

/// The fan from one corner of a face, without the triangles that a collapsed edge leaves flat.
fn for_each_triangle(face: &[u32], first: usize, mut visit: impl FnMut([u32; 3])) {
    for step in 1..face.len() - 1 {
        let [a, b, c] = [0, step, step + 1].map(|offset| face[(first + offset) % face.len()]);
        if a != b && b != c && c != a {
            visit([a, b, c]);
        }
    }
}

fn cone(kind: ElementKind, element: &[u32], apex: u32, (whole, lowest): Rule, [pieces, pyramids]: [&mut Vec<u32>; 2]) {
    for side in kind.sides() {
        let corners: [u32; 4] = std::array::from_fn(|slot| element[side[slot % side.len()]]);
        let face = &corners[..side.len()];
        if whole.contains(&sorted(face)) {
            pyramids.extend(face.iter().rev().chain([&apex]));
        } else if !face.contains(&apex) {
            for_each_triangle(face, lowest(face), |[a, b, c]| pieces.extend([a, c, b, apex]));
        }
    }
}
