//! Finding the cell that holds a point: a walk from a nearby cell, with trees to fall back on.

use super::{Bounds, BoxTree, FacetTree, NONE, Neighbours, simplex};
use crate::Mesh;
use crate::linalg::Vector;
use std::sync::OnceLock;

/// A point of a mesh. The weights are barycentric, never negative, and sum to 1.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Location {
    pub cell: u32,
    pub weights: [f64; 4],
}

pub(crate) struct Locator<'a, const D: usize> {
    mesh: &'a Mesh,
    neighbours: &'a Neighbours,
    // Most jobs never need the trees, so they are built on first use.
    cells: OnceLock<BoxTree<D>>,
    boundary: OnceLock<(FacetTree, Vec<(u32, usize)>)>,
}

/// A weight this little below zero is rounding, not a point outside.
const ROUNDING: f64 = -1e-9;
const LONGEST_WALK: usize = 400;

impl<'a, const D: usize> Locator<'a, D> {
    /// The mesh must be valid and have a cell.
    pub fn new(mesh: &'a Mesh, neighbours: &'a Neighbours) -> Self {
        Self { mesh, neighbours, cells: OnceLock::new(), boundary: OnceLock::new() }
    }

    /// The point itself, or the nearest point of the boundary if it is outside. `start` is any cell, best a near one.
    pub fn locate(&self, point: Vector<D>, start: u32) -> Location {
        self.walk(point, start).unwrap_or_else(|_| self.search(point))
    }

    /// Like [`Self::locate`] for a point within an element or so of `start`. It stays on that side of a slit or thin
    /// wall, and is quick for points just outside a curved boundary.
    #[inline]
    pub fn locate_nearby(&self, point: Vector<D>, start: u32) -> Location {
        match self.walk(point, start) {
            Ok(location) => location,
            Err((cell, weights)) if weights.iter().all(|weight| *weight > -0.25) => clamped(cell, weights),
            Err(_) => self.search(point),
        }
    }

    /// The cell with this tag that is nearest to a point, best starting from a cell near it. Where no cell has the tag,
    /// it is the one that holds the point.
    pub fn cell_in_region(&self, point: Vector<D>, start: u32, tag: i32) -> u32 {
        let (found, tags) = (self.locate(point, start).cell, &self.mesh.cell_tags);
        if tags[found as usize] == tag {
            return found;
        }
        let squared = |cell: u32| {
            let corners = self.mesh.points::<D>(self.mesh.cell::<D>(cell as usize));
            let to_face = |opposite: usize| {
                let face = simplex::face_corners::<D>(opposite).map(|corner| corners[corner]);
                (simplex::point_at(&face, &simplex::nearest_weights(&face, point)) - point).norm_squared()
            };
            (0..=D).filter(|_| tags[cell as usize] == tag).map(to_face).fold(f64::INFINITY, f64::min)
        };
        self.cell_tree().nearest(point, squared).unwrap_or(found)
    }

    #[inline(always)]
    fn weights(&self, cell: u32, point: Vector<D>) -> [f64; 4] {
        simplex::barycentric(&self.mesh.points(self.mesh.cell::<D>(cell as usize)), point)
    }

    /// Fails with the cell where the walk met the boundary or gave up.
    #[inline]
    fn walk(&self, point: Vector<D>, start: u32) -> Result<Location, (u32, [f64; 4])> {
        let (mut cell, mut previous) = (start, NONE);
        for step in 0..LONGEST_WALK {
            let weights = self.weights(cell, point);
            let (mut outside, mut lowest, mut next) = (false, 0.0, NONE);
            for corner in (0..=D).filter(|&corner| weights[corner] < ROUNDING) {
                outside = true;
                // The steepest face is the quickest way, but can circle in a stretched mesh; so vary it now and then.
                let score = if step % 7 == 6 { -1.0 - ((corner + step / 7) % (D + 1)) as f64 } else { weights[corner] };
                match self.neighbours.across::<D>(cell, corner) {
                    Some(other) if other != previous && score < lowest => (lowest, next) = (score, other),
                    _ => {}
                }
            }
            if !outside {
                return Ok(clamped(cell, weights));
            }
            if next == NONE {
                return Err((cell, weights));
            }
            (previous, cell) = (cell, next);
        }
        Err((cell, self.weights(cell, point)))
    }

    /// The boxes of all cells.
    pub fn cell_tree(&self) -> &BoxTree<D> {
        let cells = self.mesh.cells.chunks_exact(D + 1);
        self.cells.get_or_init(|| BoxTree::new(cells.map(|cell| self.bounds(cell))))
    }

    fn bounds(&self, vertices: &[u32]) -> Bounds<D> {
        Bounds::of(vertices.iter().map(|&vertex| self.mesh.point(vertex)))
    }

    #[cold]
    fn search(&self, point: Vector<D>) -> Location {
        // No boundary lies between a point inside and the nearest one on it, so this mostly spares the tree of cells.
        let on_boundary = self.nearest_on_boundary(point);
        if let Ok(location) = self.walk(point, on_boundary.cell) {
            return location;
        }
        let mut found = None;
        self.cell_tree().overlapping(&Bounds::of([point]), |cell| {
            if found.is_none() {
                let weights = self.weights(cell, point);
                found = weights.iter().all(|weight| *weight >= ROUNDING).then(|| clamped(cell, weights));
            }
        });
        found.unwrap_or(on_boundary)
    }

    fn nearest_on_boundary(&self, point: Vector<D>) -> Location {
        let face = |(cell, opposite): (u32, usize)| simplex::face::<D>(self.mesh.cell::<D>(cell as usize), opposite);
        let (tree, faces) = self.boundary.get_or_init(|| {
            let faces: Vec<_> = self.neighbours.boundary::<D>().collect();
            let vertices = Vec::from_iter(faces.iter().flat_map(|&open| face(open)));
            (FacetTree::of(&vertices, D, |vertex| self.mesh.point_in_space(vertex)), faces)
        });
        let mut location = Location { cell: 0, weights: [1.0, 0.0, 0.0, 0.0] };
        if let Some(foot) = tree.nearest(point.resize()) {
            let (cell, opposite) = faces[foot.facet as usize];
            location = Location { cell, weights: [0.0; 4] };
            for (corner, weight) in simplex::face_corners::<D>(opposite).into_iter().zip(foot.weights) {
                location.weights[corner] = weight;
            }
        }
        location
    }
}

#[inline(always)]
fn clamped(cell: u32, mut weights: [f64; 4]) -> Location {
    if weights.iter().any(|weight| *weight < 0.0) {
        weights = weights.map(|weight| if weight > 0.0 { weight } else { 0.0 });
        let total: f64 = weights.iter().sum();
        weights = weights.map(|weight| weight / total);
    }
    Location { cell, weights }
}
