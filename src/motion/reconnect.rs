//! Making the swaps of one step, from the worst cell up.

use super::stage::{Stage, corners};
use super::swap::{Swap, TRAPPED, find};
use super::{Swaps, smooth};
use crate::check::key;
use crate::linalg::Vector;
use crate::mesh::pick_records;
use crate::mesh::topology::{Incidence, NONE, simplex};
use crate::transfer::carry::pick;
use crate::{FieldLocation, Mesh};

/// The length of [`Stage::abandoned`].
const REMEMBERED: usize = 64;

/// The connectivity after the swaps. The stage is not changed until the whole step has proved valid.
pub(super) struct Reconnection {
    pub cells: Vec<u32>,
    pub balls: Incidence,
    /// Each cell's quality at the planned end of the step.
    pub qualities: Vec<f32>,
    /// See [`smooth::worst_round`].
    pub worst_round: Vec<f32>,
    /// For each cell, the old one that it is, or the first that its swap removed.
    sources: Vec<u32>,
    /// Each swap made, with the index of the first cell that it created.
    swaps: Vec<(Swap, usize)>,
    settled: Vec<f32>,
}

impl Reconnection {
    pub fn new<const D: usize>(stage: &Stage<D>, end: &[Vector<D>], may_swap: bool) -> Self {
        let old = stage.gauge.all_after(&stage.mesh.cells, &stage.points, end);
        let (found, hopeless) = if may_swap { find(stage, end, &old) } else { Default::default() };
        let mut settled = stage.settled_cells.clone();
        hopeless.iter().for_each(|&cell| settled[cell as usize] = old[cell as usize]);

        // The bits of a positive float rise with it.
        let key = |(index, swap): (u64, &Swap)| u64::from(!swap.before.to_bits()) << 32 | index;
        let mut queue: Vec<u64> = (0..).zip(&found).map(key).collect();
        queue.sort_unstable();
        let (mut owners, mut swaps) = (vec![NONE; old.len()], Vec::new());
        for swap in queue.iter().map(|&key| &found[key as u32 as usize]) {
            if swap.removed().iter().all(|&cell| owners[cell as usize] == NONE) {
                swap.removed().iter().for_each(|&cell| owners[cell as usize] = swaps.len() as u32);
                swaps.push((*swap, 0));
            }
        }

        // New cells take the place of the old, so that neighbours in space stay near in memory.
        let room = old.len() + 3 * swaps.len();
        let (mut cells, mut sources) = (Vec::with_capacity(room * (D + 1)), Vec::with_capacity(room));
        let (mut qualities, mut still_settled) = (Vec::with_capacity(room), Vec::with_capacity(room));
        let mut next = 0;
        for cell in (0..=old.len()).filter(|&cell| owners.get(cell) != Some(&NONE)) {
            cells.extend_from_slice(&stage.mesh.cells[next * (D + 1)..cell * (D + 1)]);
            sources.extend(next as u32..cell as u32);
            qualities.extend_from_slice(&old[next..cell]);
            still_settled.extend_from_slice(&settled[next..cell]);
            next = cell + 1;
            let owner = owners.get(cell).map(|&owner| &mut swaps[owner as usize]);
            if let Some((swap, first)) = owner.filter(|owner| owner.0.removed()[0] as usize == cell) {
                *first = sources.len();
                for new in swap.created() {
                    cells.extend_from_slice(&new[..=D]);
                    sources.push(cell as u32);
                    qualities.push(stage.gauge.after(new, &stage.points, end));
                    still_settled.push(0.0);
                }
            }
        }
        let (balls, worst_round) = crate::parallel::join(
            || if swaps.is_empty() { stage.balls.clone() } else { Incidence::new(end.len(), &cells, D + 1) },
            || smooth::worst_round::<D>(end.len(), &cells, &qualities),
        );
        Self { cells, balls, qualities, worst_round, sources, swaps, settled: still_settled }
    }

    /// The cell of the stage that this cell is, or replaces.
    pub fn source(&self, cell: usize) -> usize {
        self.sources[cell] as usize
    }

    /// What has become of a cell of the stage that no swap removes.
    pub fn successor(&self, cell: usize) -> usize {
        self.sources.partition_point(|&source| (source as usize) < cell)
    }

    /// Changes the stage, whose vertices have not moved yet. Returns the swaps and the worst quality that they made.
    pub fn apply<const D: usize>(self, stage: &mut Stage<D>) -> (Swaps, f64) {
        let (mut log, mut worst, mut changed_facets) = (Swaps::default(), 0.0_f64, false);
        self.carry_cell_data(&mut stage.mesh, &stage.points);
        stage.hybrid.iter_mut().for_each(|hybrid| hybrid.parents = pick_records(&hybrid.parents, 1, &self.sources));
        let mesh = &mut stage.mesh;
        for (swap, _) in &self.swaps {
            swap.removed().iter().for_each(|&cell| log.removed.extend(mesh.cell::<D>(cell as usize)));
            let removed = swap.removed().iter().map(|&cell| mesh.cell::<D>(cell as usize));
            stage.abandoned.extend(removed.filter(|cell| stage.gauge.of(cell, &stage.points) > TRAPPED).map(key));
            for cell in swap.created() {
                log.created.extend(&cell[..=D]);
                worst = worst.max(stage.gauge.of(cell, &stage.points));
                cell.iter().for_each(|&vertex| stage.settled_vertices[vertex as usize] = 0.0);
            }
            log.removed_starts.push((log.removed.len() / (D + 1)) as u32);
            log.created_starts.push((log.created.len() / (D + 1)) as u32);
            for [facet, lost, gained] in swap.facets.into_iter().flatten() {
                let facet = &mut mesh.facets[facet as usize * D..][..D];
                facet.iter_mut().filter(|vertex| **vertex == lost).for_each(|vertex| *vertex = gained);
                changed_facets = true;
            }
        }
        stage.abandoned.drain(..stage.abandoned.len().saturating_sub(REMEMBERED));
        if changed_facets {
            stage.facets_at = Incidence::new(mesh.vertex_count(), &mesh.facets, D);
        }
        (mesh.cells, stage.balls, stage.settled_cells) = (self.cells, self.balls, self.settled);
        (log, worst)
    }

    /// The new cells of a swap share the mean of the old ones' values, which keeps each field's integral.
    fn carry_cell_data<const D: usize>(&self, mesh: &mut Mesh, points: &[Vector<D>]) {
        mesh.cell_tags = self.sources.iter().map(|&cell| mesh.cell_tags[cell as usize]).collect();
        for cell in &mut mesh.required.cells {
            *cell = self.successor(*cell as usize) as u32;
        }
        let volume = |cell: &u32| simplex::volume(&corners(points, &mesh.cells[*cell as usize * (D + 1)..]));
        for field in mesh.fields.iter_mut().filter(|field| field.location == FieldLocation::Cell) {
            let (mut carried, width) = (pick(field, &self.sources), field.components);
            for (swap, first) in &self.swaps {
                let total: f64 = swap.removed().iter().map(volume).sum();
                for component in 0..width {
                    let value = |cell: &u32| field.values[*cell as usize * width + component];
                    let base = value(&swap.removed()[0]);
                    let excess: f64 = swap.removed().iter().map(|cell| volume(cell) * (value(cell) - base)).sum();
                    for cell in *first..first + swap.created().len() {
                        carried.values[cell * width + component] = base + excess / total;
                    }
                }
            }
            *field = carried;
        }
    }
}
