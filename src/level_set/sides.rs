//! From a mesh that is cut to one with a region on each side, and the interface between them.

use super::cut::{Cutter, edges_of};
use super::table::{simplices, simplices_mut};
use super::{LevelSetOptions, LevelSide, OPTION};
use crate::check::outward_face;
use crate::expr::range;
use crate::geometry::{FREE, Groups};
use crate::mesh::topology::{Incidence, simplex};
use crate::remesh::simplices::Simplex;
use crate::{Error, ErrorCode, Mesh, Result, Warning};

/// The tag of the edges that are listed only to hold them.
pub(super) const HELD: i32 = i32::MIN;

pub(super) struct Parted {
    pub mesh: Mesh,
    /// Whether the formula can serve as the interface's shape.
    pub is_exact: bool,
}

impl Cutter<'_> {
    /// A vertex of a simplex that is off the interface.
    fn witness(&self, cell: &Simplex) -> Option<u32> {
        cell.vertices().iter().copied().find(|&vertex| self.value(vertex) != 0.0)
    }

    fn is_inside(&self, cell: &Simplex) -> bool {
        let centre = || simplex::centroid(&Vec::from_iter(cell.vertices().iter().map(|&at| self.point(at))));
        let former = || cell.vertices().iter().map(|&at| self.former[at as usize]).sum();
        self.witness(cell)
            .map_or_else(|| self.level.map_or_else(former, |level| level.at(centre())), |at| self.value(at))
            < 0.0
    }

    /// Gives the pieces that have less than this volume to the other side.
    pub fn drop_specks(&mut self, least: f64) -> Option<Warning> {
        let mut pieces = Groups::new(self.points.len());
        let cells = || self.cells().items.iter().filter(|cell| self.tags(cell).is_some());
        let twins = self.twins.vertices().map(|vertex| [vertex, self.twins.lowest(vertex)]);
        for [a, b] in cells().flat_map(edges_of).chain(twins).filter(|&[a, b]| self.value(a) * self.value(b) > 0.0) {
            pieces.join(a as usize, b as usize);
        }
        let (mut volumes, mut is_bounded) = (vec![0.0; self.points.len()], vec![false; self.points.len()]);
        for (cell, vertex) in cells().filter_map(|cell| Some((cell, self.witness(cell)?))) {
            volumes[pieces.root(vertex as usize)] += self.measure(cell, |at| self.point(at));
            is_bounded[pieces.root(vertex as usize)] |= cell.vertices().iter().any(|&at| self.value(at) == 0.0);
        }
        let is_speck = |piece: usize| is_bounded[piece] && volumes[piece] < least;
        let specks = Vec::from_iter((0..volumes.len()).filter(|&piece| is_speck(piece)));
        for vertex in (0..volumes.len()).filter(|&vertex| is_speck(pieces.root(vertex))) {
            self.values[vertex] *= -1.0;
        }
        let (count, total) = (specks.len(), specks.iter().map(|&piece| volumes[piece]).sum::<f64>());
        let message = format!(
            "{count} pieces under `minVolume`, with {total:.3e} in all, have joined the other side of the level set."
        );
        Some(Warning::new("SPECKS_DROPPED", message).at_point(&self.points[*specks.first()?].0[..self.input.dimension]))
    }

    /// The faces between cells inside and outside, facing out. One that is listed already keeps its own tag.
    fn interface(&self) -> Vec<Simplex> {
        let (cells, mut faces) = (self.cells(), Vec::new());
        let has_face =
            |cell: &&Simplex| cell.vertices().iter().filter(|&&at| self.value(at) == 0.0).count() >= self.top;
        for cell in cells.items.iter().filter(has_face).filter(|cell| self.tags(cell).is_some() && self.is_inside(cell))
        {
            for opposite in 0..=self.top {
                let face = match self.top {
                    2 => Simplex::new(&outward_face::<2>(&cell.corners, opposite), 0),
                    _ => Simplex::new(&outward_face::<3>(&cell.corners, opposite), 0),
                };
                let is_across = |other: &Simplex| {
                    face.vertices().iter().all(|&at| other.has(at))
                        && self.tags(other).is_some()
                        && !self.is_inside(other)
                };
                if face.vertices().iter().all(|&at| self.value(at) == 0.0)
                    && cells.around(face.corners[0]).any(is_across)
                    && self.lists[self.top - 1].having(face.vertices()).is_none()
                {
                    faces.push(face);
                }
            }
        }
        faces
    }

    /// The facets of periodic sides with an image whose cell is not kept. The interface runs along the sides there.
    fn bared_facets(&self, is_kept: &[bool]) -> Vec<usize> {
        let facets = &self.lists[self.top - 1];
        let is_bared = |&facet: &usize| {
            let corners = [0, 1, self.top - 1].map(|slot| facets.items[facet].corners[slot]);
            let images = self.twins.images(corners, |image| facets.having(&image).is_some());
            images[1..].iter().any(|image| self.cells().having(&image.0).is_some_and(|cell| !is_kept[cell as usize]))
        };
        let is_on_level = |&facet: &usize| self.witness(&facets.items[facet]).is_none();
        (0..facets.items.len()).filter(is_on_level).filter(is_bared).collect()
    }

    /// Requires the interface's vertices that are not for the formula to place, and the edges from them along walls.
    /// Returns whether the others are most.
    fn hold(&self, faces: &[Simplex], mesh: &mut Mesh) -> bool {
        let Some(level) = self.level else { return false };
        let mut held = Vec::from_iter(faces.iter().flat_map(Simplex::vertices).copied());
        held.sort_unstable();
        held.dedup();
        let (count, mut bent) = (held.len(), self.bent.clone());
        bent.sort_unstable();
        let is_bent = |vertex: &u32| bent.binary_search(vertex).is_ok();
        held.retain(|vertex| is_bent(vertex) || !level.is_regular(self.point(*vertex)));
        // A formula that jumps has no zero to go to.
        if 2 * held.iter().filter(|vertex| !is_bent(vertex)).count() > count {
            return false;
        }
        let is_held =
            |edge: &[u32; 2]| edge.iter().any(|end| held.binary_search(end).is_ok()) && self.feature(*edge) != FREE;
        let mut rim = Vec::from_iter(faces.iter().filter(|_| self.top == 3).flat_map(edges_of).filter(is_held));
        rim.sort_unstable();
        rim.dedup();
        for edge in rim {
            let listed = self.lists[1].having(&edge);
            mesh.required.edges.push(listed.unwrap_or(mesh.edge_tags.len() as u32));
            if listed.is_none() {
                mesh.edges.extend(edge);
                mesh.edge_tags.push(HELD);
            }
        }
        mesh.required.vertices.extend(held);
        true
    }

    pub fn part(&self, interface: i32, options: &LevelSetOptions) -> Result<Parted> {
        let (mut mesh, mut counts, mut is_kept) = (self.to_mesh(), [0; 2], Vec::new());
        for (cell, tag) in self.cells().items.iter().zip(simplices_mut(&mut mesh, self.top).1) {
            let side = self.tags(cell).map(|tags| (tags, usize::from(!self.is_inside(cell))));
            if let Some((tags, side)) = side {
                (*tag, counts[side]) = (tags[side], counts[side] + 1);
            }
            let is_wanted = |side: usize| options.keep.is_none_or(|keep| (keep == LevelSide::Inside) == (side == 0));
            is_kept.push(side.is_none_or(|(_, side)| is_wanted(side)));
        }
        if counts.contains(&0) {
            return Err(self.one_sided(options, !is_kept.contains(&true)));
        }
        let mut faces = self.interface();
        let (list, tags) = simplices_mut(&mut mesh, self.top - 1);
        list.extend(faces.iter().flat_map(Simplex::vertices));
        tags.extend(faces.iter().map(|_| interface));
        for facet in self.bared_facets(&is_kept) {
            mesh.facet_tags[facet] = interface;
            faces.push(self.lists[self.top - 1].items[facet]);
        }
        let is_exact = self.hold(&faces, &mut mesh);
        Ok(Parted { mesh: if options.keep.is_some() { keep_cells(&mesh, &is_kept) } else { mesh }, is_exact })
    }

    /// The refusal of a level set that has all cells on one side.
    fn one_sided(&self, options: &LevelSetOptions, is_empty: bool) -> Error {
        let cells = self.cells().items.iter().filter(|cell| self.tags(cell).is_some());
        let [low, high] = range(cells.flat_map(Simplex::vertices).map(|&vertex| &self.former[vertex as usize]));
        let (value, left) = (options.value, if is_empty { ", so nothing would be left" } else { "" });
        let message = if low < 0.0 && high > 0.0 {
            format!(
                "One side of the level set is only specks or a film on a wall{left}. Lower `minVolume`, or the size and \
                 `tolerance`."
            )
        } else {
            format!(
                "The level set does not cross the mesh{left}: its field runs from {:.4e} to {:.4e} at the vertices, and \
                 must pass through {value}. Give another `value`, or smaller sizes if the shape is tiny.",
                low + value,
                high + value
            )
        };
        Error::new(ErrorCode::InvalidField, message).in_option(OPTION)
    }
}

/// The marked cells, with the facets, edges and periodic pairs that they have.
fn keep_cells(mesh: &Mesh, is_kept: &[bool]) -> Mesh {
    let top = mesh.top_dimension();
    let cells = simplices(mesh, top).0;
    let balls = Incidence::new(mesh.vertex_count(), cells, top + 1);
    let mut kept = mesh.part(|dimension, index, nodes| match dimension == top {
        true => is_kept[index],
        false => balls.having(nodes, cells, top + 1).any(|cell| is_kept[cell as usize]),
    });
    kept.drop_unused_vertices();
    kept.periodic.retain(|pair| pair.tags.iter().any(|tag| kept.facet_tags.contains(tag)));
    kept
}
