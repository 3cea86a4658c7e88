//! Finding the swaps of one step. New cells are blocked until the next step, so every swap is judged on the mesh as
//! the step found it, and all can be sought at once.

use super::stage::{Stage, corners};
use crate::check::key;
use crate::linalg::{Vector, fold_chunks};
use crate::mesh::topology::{NONE, simplex};
use crate::remesh::ring::{Judge, MOST, Polygon, Ring, link};

/// Cells better than this are left alone.
fn target<const D: usize>() -> f64 {
    if D == 2 { 1.15 } else { 1.75 }
}

/// In 3D, a swap may make the worst quality in its cavity this much worse. Smoothing mostly wins it back at once.
const LOSS: f64 = 1.3;
/// Making a worse cell than this again after a swap removed it costs extra, or two swaps could undo each other for good.
pub(super) const TRAPPED: f64 = 5.0;
/// A fair cell that no swap helped is tried again once its quality has changed by this share.
const RETRY: f32 = 0.02;

/// The cells that one swap removes and creates.
#[derive(Clone, Copy)]
pub(super) struct Swap {
    /// The quality of the worst cell removed.
    pub before: f32,
    /// The worst cost of a cell created.
    after: f64,
    removed: ([u32; MOST], usize),
    created: ([[u32; 4]; 2 * (MOST - 2)], usize),
    /// On a sliding wall: the two facets that change, each with the vertex that it loses and the one that it gains.
    pub facets: Option<[[u32; 3]; 2]>,
}

impl Swap {
    pub fn removed(&self) -> &[u32] {
        &self.removed.0[..self.removed.1]
    }

    pub fn created(&self) -> &[[u32; 4]] {
        &self.created.0[..self.created.1]
    }

    fn remove(&mut self, cell: u32) {
        self.removed.0[self.removed.1] = cell;
        self.removed.1 += 1;
    }

    fn create(&mut self, cell: [u32; 4]) {
        self.created.0[self.created.1] = cell;
        self.created.1 += 1;
    }
}

/// The cells across each face of a cell, and round each of its edges.
struct Shells {
    across: [u32; 4],
    /// Cut short after one more than is ever swapped.
    round: [([u32; MOST + 1], usize); 6],
}

impl Shells {
    fn new<const D: usize>(stage: &Stage<D>, cell: u32) -> Self {
        let (own, mut shells) =
            (stage.mesh.cell::<D>(cell as usize), Self { across: [NONE; 4], round: [([NONE; _], 0); 6] });
        for pivot in 0..D {
            for &other in stage.balls.of(own[pivot]) {
                let vertices = stage.mesh.cell::<D>(other as usize);
                let has = |corner: usize| vertices.iter().fold(false, |any, &vertex| any | (vertex == own[corner]));
                let shared = (0..=D).fold(0_u32, |bits, corner| bits | u32::from(has(corner)) << corner);
                // Each cell is dealt with at the first corner that it shares.
                if shared.trailing_zeros() as usize != pivot || shared.is_power_of_two() {
                    continue;
                }
                if shared.count_ones() as usize == D {
                    shells.across[shared.trailing_ones() as usize] = other;
                }
                for (&[a, b], (cells, count)) in simplex::edge_corners::<D>().iter().zip(&mut shells.round) {
                    if shared >> a & shared >> b & 1 == 1 && *count <= MOST {
                        cells[*count] = other;
                        *count += 1;
                    }
                }
            }
        }
        shells
    }

    fn round(&self, edge: usize) -> &[u32] {
        &self.round[edge].0[..self.round[edge].1]
    }
}

struct Search<'a, const D: usize> {
    stage: &'a Stage<D>,
    end: &'a [Vector<D>],
    /// Each cell's quality at `end`.
    qualities: &'a [f32],
}

/// The best swap for each cell that will be poor at `end`, and the poor cells that have none.
pub(super) fn find<const D: usize>(stage: &Stage<D>, end: &[Vector<D>], qualities: &[f32]) -> (Vec<Swap>, Vec<u32>) {
    let search = Search { stage, end, qualities };
    let target = target::<D>() as f32;
    let part = |cells: std::ops::Range<usize>| {
        let (mut swaps, mut hopeless) = (Vec::new(), Vec::new());
        for cell in cells {
            let (quality, settled) = (qualities[cell], stage.settled_cells[cell]);
            let is_due = quality > target && (quality > 2.5 || (quality - settled).abs() > RETRY * settled);
            if is_due && !stage.is_kept(stage.mesh.cell::<D>(cell)) {
                match search.best(cell as u32) {
                    Some(swap) => swaps.push(swap),
                    None => hopeless.push(cell as u32),
                }
            }
        }
        (swaps, hopeless)
    };
    fold_chunks(qualities.len(), part, (Vec::new(), Vec::new()), |mut all, part| {
        all.0.extend(part.0);
        all.1.extend(part.1);
        all
    })
}

impl<const D: usize> Search<'_, D> {
    fn vertices(&self, cell: u32) -> &[u32] {
        self.stage.mesh.cell::<D>(cell as usize)
    }

    fn best(&self, cell: u32) -> Option<Swap> {
        let before = self.qualities[cell as usize];
        // A slight loss lets a cell out of a dead end. Where nothing deforms, it would only swap to and fro.
        let own = self.vertices(cell);
        let is_deforming = (f64::from(before) / self.stage.gauge.of(own, &self.stage.points) - 1.0).abs() > 1e-3;
        let loss = if D == 3 && is_deforming { LOSS } else { 0.999 };
        let shells = Shells::new(self.stage, cell);
        let (removed, created) = (([0; MOST], 0), ([[0; 4]; 2 * (MOST - 2)], 0));
        let empty = Swap { before, after: f64::from(before) * loss, removed, created, facets: None };
        let mut best = empty;
        for option in 0..if D == 2 { 3_usize } else { 10 } {
            let mut swap = Swap { after: best.after, ..empty };
            let found = match option.checked_sub(D + 1) {
                None => self.swap_face(cell, option, shells.across[option], &mut swap),
                Some(edge) => self.swap_edge(cell, edge, shells.round(edge), &mut swap),
            };
            let survives = |new: &[u32; 4]| {
                let start = &self.stage.points;
                self.stage.gauge.after(new, start, self.end).is_finite()
                    && simplex::orientation(&corners(start, new)) > 0.0
            };
            if found.is_some() && swap.created().iter().all(survives) {
                best = swap;
            }
        }
        (best.removed.1 > 0).then_some(best)
    }

    /// Whether `other` may go in a swap that `cell` leads. The worst cell of a cavity leads, so none is tried twice.
    fn may_join(&self, cell: u32, other: u32) -> bool {
        let mesh = &self.stage.mesh;
        self.qualities[other as usize] <= self.qualities[cell as usize]
            && mesh.cell_tags[other as usize] == mesh.cell_tags[cell as usize]
            && mesh.required.cells.binary_search(&other).is_err()
            && !self.stage.is_kept(self.vertices(other))
    }

    /// Two cells become `D`, round an edge through their common face.
    fn swap_face(&self, cell: u32, opposite: usize, other: u32, swap: &mut Swap) -> Option<()> {
        let (stage, own) = (self.stage, self.vertices(cell));
        let face = simplex::face::<D>(own, opposite);
        if other == NONE || !(self.may_join(cell, other) && self.may_join(cell, cell)) {
            return None;
        }
        let apex = *self.vertices(other).iter().find(|vertex| !face.contains(vertex))?;
        let bound = std::mem::take(&mut swap.after);
        for corner in (0..=D).filter(|&corner| corner != opposite) {
            let new = std::array::from_fn(|slot| if slot == corner { apex } else { own[slot.min(D)] });
            swap.after = swap.after.max(self.cell_cost(new, bound));
            if swap.after >= bound {
                return None;
            }
            swap.create(new);
        }
        swap.remove(cell);
        swap.remove(other);
        stage.facets_at.having(&face, &stage.mesh.facets, D).next().is_none().then_some(())
    }

    /// The cells round an edge give way to a triangulation of their ring, joined to both ends of the edge.
    fn swap_edge(&self, cell: u32, edge: usize, shell: &[u32], swap: &mut Swap) -> Option<()> {
        if shell.len() > MOST || !shell.iter().all(|&other| self.may_join(cell, other)) {
            return None;
        }
        let (stage, [first, second]) = (self.stage, simplex::edge_corners::<D>()[edge]);
        let (poles, mut links) = ([self.vertices(cell)[first], self.vertices(cell)[second]], [(NONE, NONE, 0); MOST]);
        for &other in shell {
            let vertices = self.vertices(other);
            let slot = |pole: u32| (1..=D).fold(0, |found, slot| if vertices[slot] == pole { slot } else { found });
            links[swap.removed.1] = link(vertices, [slot(poles[0]), slot(poles[1])], 0);
            swap.remove(other);
        }
        let links = &links[..swap.removed.1];
        let open = links.iter().find(|link| links.iter().all(|other| other.1 != link.0));
        let count = links.len() + usize::from(open.is_some());
        if !(3..=MOST).contains(&count) || stage.edges_at.having(&poles, &stage.mesh.edges, 2).next().is_some() {
            return None;
        }
        let ring = Ring::walk(links, open.unwrap_or(&links[0]).0)?.vertices;
        let mut facets = stage.facets_at.having(&poles, &stage.mesh.facets, D);
        match (open, [facets.next(), facets.next(), facets.next()]) {
            (None, [None, ..]) => {}
            (Some(_), [Some(first), Some(second), None]) => {
                swap.facets = Some(self.swap_facets([first, second], poles, [ring[0], ring[count - 1]])?);
            }
            _ => return None,
        }
        let polygon = Polygon { edge: poles, vertices: &ring[..count], costliest: swap.after };
        let filling = polygon.fill(self, 0, count - 1, swap.after)?;
        swap.after = filling.energy;
        polygon.for_each_cell(filling, |cell| swap.create(cell));
        Some(())
    }

    /// The change to two facets of a sliding wall whose common edge turns to join `across`.
    fn swap_facets(&self, facets: [u32; 2], poles: [u32; 2], across: [u32; 2]) -> Option<[[u32; 3]; 2]> {
        let (stage, mesh) = (self.stage, &self.stage.mesh);
        let [feature, other] = facets.map(|facet| stage.geometry.facet_features[facet as usize]);
        let is_free = feature == other
            && stage.slide.contains(&mesh.facet_tags[facets[0] as usize])
            && !facets.iter().any(|facet| mesh.required.facets.binary_search(facet).is_ok())
            && stage.balls.having(&across, &mesh.cells, D + 1).next().is_none();
        let feature = &stage.geometry.features[feature as usize];
        // On a curved wall the new edge must keep about as near to it as the old one.
        let sag = |ends: [u32; 2]| {
            let [start, end] = ends.map(|vertex| self.end[vertex as usize]);
            let (middle, length) = (start.towards(end, 0.5), (end - start).norm());
            ((feature.project_beyond(middle, Vector::ZERO, 0.0).point - middle).norm(), length)
        };
        let keeps_shape = || {
            let ((old, length), (new, _)) = (sag(poles), sag(across));
            new <= old.max(0.04 * length)
        };
        let swapped = usize::from(!mesh.facet::<D>(facets[0] as usize).contains(&across[0]));
        (is_free && (feature.is_flat() || keeps_shape()))
            .then(|| [[facets[swapped], poles[0], across[1]], [facets[1 - swapped], poles[1], across[0]]])
    }
}

/// The worst new cell decides.
impl<const D: usize> Judge for Search<'_, D> {
    #[inline(always)]
    fn join(first: f64, second: f64) -> f64 {
        if second > first { second } else { first }
    }

    #[inline(always)]
    fn rest(budget: f64, _: f64) -> f64 {
        budget
    }

    #[inline(always)]
    fn cell_energy(cost: f64) -> f64 {
        cost
    }

    #[inline(always)]
    fn edge_energy(&self, _: [u32; 2]) -> f64 {
        0.0
    }

    /// The quality at the end of the step, unless that at its start is far worse.
    #[inline]
    fn cell_cost(&self, cell: [u32; 4], budget: f64) -> f64 {
        if self.stage.gauge.is_in_layer(&cell) {
            return f64::INFINITY;
        }
        let later = self.stage.gauge.of(&cell, self.end);
        if later >= budget {
            return later;
        }
        let is_relapse = later > TRAPPED && self.stage.abandoned.contains(&key(&cell[..=D]));
        later.max(0.85 * self.stage.gauge.of(&cell, &self.stage.points)) * if is_relapse { 4.0 } else { 1.0 }
    }
}
