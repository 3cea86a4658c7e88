//! What each vertex keeps of the reference mesh: its share of the stiffness, and its weights for a gradient.

use super::order::Order;
use crate::Mesh;
use crate::linalg::Vector;
use crate::mesh::topology::{Incidence, simplex};
use crate::parallel::*;

/// A neighbour's slot is one byte. A vertex with more neighbours than this has an empty stencil, and stays put.
pub(super) const SLOTS: usize = 256;
const BLOCK: usize = 256;

/// One cell of a vertex's ball, as the face opposite that vertex. The face and then the vertex is a positive cell.
///
/// Single precision halves the memory that each iteration reads, and all numbers are ratios, so none overflows.
#[derive(Clone, Copy)]
pub(super) struct Face<const D: usize> {
    /// Its corners, as indices into the stencil's neighbours.
    pub slots: [u8; D],
    /// The cell's stiffness between the vertex and each corner, with its sign changed, over the ball's diagonal entry.
    pub stiffness: [f32; D],
    /// The least determinant that the cell may have, over that of the ball.
    pub floor: f32,
}

/// The stencil of one vertex.
pub(super) struct Stencil<'a, const D: usize> {
    pub neighbours: &'a [u32],
    /// The gradient is the sum of these times the rise to each neighbour, over `height`. It equals
    /// [`crate::metric::recovery::gradients`].
    pub slopes: &'a [[f32; D]],
    pub faces: &'a [Face<D>],
    /// The sum of the ball's determinants.
    pub determinant: f64,
    /// The ball's typical height over its faces.
    pub height: f64,
}

#[derive(Clone, Copy, Default)]
struct Head {
    neighbours: [u32; 2],
    faces: [u32; 2],
    determinant: f64,
    height: f64,
}

#[derive(Default)]
struct Block<const D: usize> {
    heads: Vec<Head>,
    neighbours: Vec<u32>,
    slopes: Vec<[f32; D]>,
    faces: Vec<Face<D>>,
}

/// The stencils of all vertices, by their new numbers.
pub(super) struct Stencils<const D: usize> {
    blocks: Vec<Block<D>>,
}

impl<const D: usize> Stencils<D> {
    /// No cell may shrink below `min_volume` times its volume in `mesh`. The cells from `solid` on overlap the others,
    /// and have that floor but no stiffness.
    pub fn new(mesh: &Mesh, balls: &Incidence, solid: usize, order: &Order, min_volume: f64) -> Self {
        let block = |vertices: &[u32]| {
            let faces: usize = vertices.iter().map(|&vertex| balls.of(vertex).len()).sum();
            // Euler's formula, with room for the boundary.
            let neighbours = faces / (D - 1) + (2 * D - 3) * vertices.len();
            let mut block = Block {
                heads: Vec::with_capacity(vertices.len()),
                neighbours: Vec::with_capacity(neighbours),
                slopes: Vec::with_capacity(neighbours),
                faces: Vec::with_capacity(faces),
            };
            let mut scratch = Scratch::new();
            for &vertex in vertices {
                let head = block.push(mesh, balls.of(vertex), solid, vertex, min_volume, &mut scratch);
                block.heads.push(head.unwrap_or_default());
            }
            block.neighbours.iter_mut().for_each(|vertex| *vertex = order.ranks[*vertex as usize]);
            block
        };
        Self { blocks: order.vertices.par_chunks(BLOCK).map(block).gather() }
    }

    #[inline(always)]
    pub fn of(&self, vertex: usize) -> Stencil<'_, D> {
        let block = &self.blocks[vertex / BLOCK];
        let Head { neighbours, faces, determinant, height } = block.heads[vertex % BLOCK];
        let around = neighbours[0] as usize..neighbours[1] as usize;
        Stencil {
            neighbours: &block.neighbours[around.clone()],
            slopes: &block.slopes[around],
            faces: &block.faces[faces[0] as usize..faces[1] as usize],
            determinant,
            height,
        }
    }
}

/// One ball in double precision, before its sums are known.
struct Scratch<const D: usize> {
    neighbours: Vec<u32>,
    slopes: [Vector<D>; SLOTS],
    faces: Vec<([u8; D], [f64; D], f64)>,
    /// The last slot given to a vertex with these low bits. It is nearly always right, which saves a search.
    guesses: [u8; 1024],
}

impl<const D: usize> Scratch<D> {
    fn new() -> Self {
        let (neighbours, faces) = (Vec::with_capacity(SLOTS), Vec::with_capacity(SLOTS));
        Self { neighbours, slopes: [Vector::ZERO; SLOTS], faces, guesses: [0; 1024] }
    }

    #[inline(always)]
    fn slot(&mut self, vertex: u32) -> Option<u8> {
        let guess = &mut self.guesses[vertex as usize % 1024];
        if self.neighbours.get(usize::from(*guess)) != Some(&vertex) {
            let slot = self.neighbours.iter().position(|&other| other == vertex).unwrap_or(self.neighbours.len());
            *guess = u8::try_from(slot).ok()?;
            if slot == self.neighbours.len() {
                self.neighbours.push(vertex);
                self.slopes[slot] = Vector::ZERO;
            }
        }
        Some(*guess)
    }
}

impl<const D: usize> Block<D> {
    fn push(
        &mut self,
        mesh: &Mesh,
        ball: &[u32],
        solid: usize,
        vertex: u32,
        min_volume: f64,
        own: &mut Scratch<D>,
    ) -> Option<Head> {
        own.neighbours.clear();
        own.faces.clear();
        let (centre, mut total, mut diagonal) = (mesh.point::<D>(vertex), 0.0, 0.0);
        for &index in ball {
            let cell = mesh.cell::<D>(index as usize);
            let corner = (1..=D).fold(0, |found, corner| if cell[corner] == vertex { corner } else { found });
            let (face, mut points, mut slots) = (simplex::face::<D>(cell, corner), [Vector::ZERO; 4], [0; D]);
            for side in 0..D {
                (points[side], slots[side]) = (mesh.point(face[side]) - centre, own.slot(face[side])?);
            }
            let (determinant, shapes) = (simplex::determinant(&points), simplex::shape_gradients(&points));
            let (mut stiffness, mut reach, weight) =
                ([0.0; D], 0.0, if (index as usize) < solid { determinant } else { 0.0 });
            for side in 0..D {
                stiffness[side] = -weight * shapes[D].dot(shapes[side]);
                own.slopes[usize::from(slots[side])] += shapes[side] * weight;
                diagonal += stiffness[side];
                reach += points[side].norm_squared();
            }
            // Below this, rounding could give a determinant the wrong sign.
            let rounding = 4.0 * f64::EPSILON * if D == 2 { reach } else { reach * reach.sqrt() };
            own.faces.push((slots, stiffness, (min_volume * determinant).max(rounding)));
            total += weight;
        }
        let height = (total / diagonal).sqrt();
        if !(height > 0.0 && height.is_finite()) {
            return None;
        }
        let span = |start: usize, count: usize| [start as u32, (start + count) as u32];
        let head = Head {
            neighbours: span(self.neighbours.len(), own.neighbours.len()),
            faces: span(self.faces.len(), own.faces.len()),
            determinant: total,
            height,
        };
        let (per_total, per_diagonal) = (1.0 / total, 1.0 / diagonal);
        self.neighbours.extend(&own.neighbours);
        let slopes = own.slopes[..own.neighbours.len()].iter();
        self.slopes.extend(slopes.map(|&slope| (slope * (height * per_total)).0.map(|part| part as f32)));
        self.faces.extend(own.faces.iter().map(|&(slots, stiffness, floor)| Face {
            slots,
            stiffness: stiffness.map(|entry| (entry * per_diagonal) as f32),
            floor: (floor * per_total) as f32,
        }));
        Some(head)
    }
}
