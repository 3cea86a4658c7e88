//! One pass over a draft: cut it into blocks, work on each on its own thread, and join them in order.

use super::block::Block;
use super::draft::{Context, Draft, Vertex, flag};
use super::options::Operations;
use super::partition::partition;
use super::simplices::Simplex;
use crate::mesh::topology::{Incidence, NONE};
use crate::parallel::*;
use std::sync::Mutex;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed};

/// Who gets what. A simplex goes to the lowest block among those of its vertices, so that one layer of them freezes.
struct Layout {
    block_of: Vec<u32>,
    /// Each vertex's number in its own block.
    local: Vec<u32>,
    frozen: Vec<AtomicBool>,
    vertices: Incidence,
    cells: Incidence,
    boundary: Incidence,
}

/// A finished block. Its own vertices come first in its numbering, then its guests from other blocks.
struct Part<const D: usize> {
    vertices: Vec<Vertex<D>>,
    cells: Vec<Simplex>,
    boundary: Vec<Simplex>,
    /// Each guest's number in the draft, and its flags.
    guests: Vec<(u32, u8)>,
    /// The new number of each vertex with which the block began.
    renumbered: Vec<u32>,
    operations: Operations,
}

/// The most vertices in a block: few enough to fit a cache and to share out, and enough that few of them freeze.
fn block_size(vertex_count: usize) -> usize {
    (vertex_count * 2 / 5).clamp(300, 4000)
}

impl Layout {
    /// The vertices that are marked as `first` make the first block, however many they are.
    fn new<const D: usize>(draft: &Draft<D>, first: &[bool]) -> Self {
        let count = draft.vertices.len();
        let (mut members, mut others): (Vec<u32>, Vec<u32>) =
            (0..count as u32).partition(|&vertex| first.get(vertex as usize) == Some(&true));
        let mut sizes = Vec::from_iter((!members.is_empty()).then_some(members.len()));
        if !others.is_empty() {
            sizes.extend(partition(&draft.vertices, &mut others, block_size(count), draft.passes));
            members.extend(others);
        }
        let (mut block_of, mut local, mut rest) = (vec![0; count], vec![0; count], members.iter());
        for (block, &size) in sizes.iter().enumerate() {
            rest.by_ref().take(size).for_each(|&vertex| block_of[vertex as usize] = block as u32);
        }
        let vertices = Incidence::new(sizes.len(), &block_of, 1);
        for block in 0..sizes.len() as u32 {
            vertices.of(block).iter().zip(0..).for_each(|(&vertex, number)| local[vertex as usize] = number);
        }
        let frozen: Vec<AtomicBool> = (0..count).map(|_| AtomicBool::new(false)).collect();
        let assign = |simplex: &Simplex| {
            let blocks = simplex.renumbered(|vertex| block_of[vertex as usize]).corners;
            let lowest = blocks.into_iter().fold(NONE, u32::min);
            for slot in (0..4).filter(|&slot| blocks[slot] != lowest && blocks[slot] != NONE) {
                frozen[simplex.corners[slot] as usize].store(true, Relaxed);
            }
            lowest
        };
        let group = |simplices: &[Simplex]| {
            let blocks: Vec<u32> = simplices.par_iter().with_min_len(4096).map(assign).gather();
            Incidence::new(sizes.len(), &blocks, 1)
        };
        let (cells, boundary) = join(|| group(&draft.cells), || group(&draft.boundary));
        Self { block_of, local, frozen, vertices, cells, boundary }
    }

    /// The block, and its guests' numbers in the draft. `numbers` is all `NONE`, and is left so.
    fn extract<'a, const D: usize>(
        &self,
        draft: &Draft<D>,
        context: &'a Context<'a, D>,
        block: u32,
        numbers: &mut [u32],
    ) -> (Block<'a, D>, Vec<u32>) {
        let (own, mut guests) = (self.vertices.of(block), Vec::new());
        let mut localise = |indices: &[u32], simplices: &[Simplex]| {
            let mut list = Vec::with_capacity(indices.len() + indices.len() / 4);
            list.extend(indices.iter().map(|&index| simplices[index as usize]));
            for corner in list.iter_mut().flat_map(|simplex| &mut simplex.corners).filter(|corner| **corner != NONE) {
                let vertex = *corner as usize;
                if self.block_of[vertex] == block {
                    *corner = self.local[vertex];
                    continue;
                }
                if numbers[vertex] == NONE {
                    numbers[vertex] = (own.len() + guests.len()) as u32;
                    guests.push(*corner);
                }
                *corner = numbers[vertex];
            }
            list
        };
        let cells = localise(self.cells.of(block), &draft.cells);
        let boundary = localise(self.boundary.of(block), &draft.boundary);
        guests.iter().for_each(|&guest| numbers[guest as usize] = NONE);
        let vertex = |&index: &u32| {
            let vertex = draft.vertices[index as usize];
            Vertex {
                flags: vertex.flags | (flag::FROZEN * u8::from(self.frozen[index as usize].load(Relaxed))),
                ..vertex
            }
        };
        (Block::new(context, own.iter().chain(&guests).map(vertex).collect(), cells, boundary), guests)
    }
}

impl<const D: usize> Part<D> {
    /// Drops what the block removed. It began with `own` vertices and then its guests.
    fn new(block: Block<D>, own: usize, guests: Vec<u32>) -> Self {
        let guest_range = own..own + guests.len();
        let (mut renumbered, mut vertices) =
            (vec![NONE; block.vertices.len()], Vec::with_capacity(block.vertices.len()));
        for (index, vertex) in block.vertices.iter().enumerate().filter(|(index, _)| !guest_range.contains(index)) {
            let is_used =
                [&block.cells, &block.boundary].iter().any(|simplices| !simplices.ball(index as u32).is_empty());
            if is_used || vertex.flags & flag::FROZEN != 0 {
                renumbered[index] = vertices.len() as u32;
                vertices.push(Vertex { flags: vertex.flags & flag::ALL, ..*vertex });
            }
        }
        guest_range.clone().zip(vertices.len() as u32..).for_each(|(guest, number)| renumbered[guest] = number);
        let guests =
            guests.into_iter().zip(&block.vertices[guest_range]).map(|(guest, copy)| (guest, copy.flags)).collect();
        let [cells, boundary] = [block.cells.items, block.boundary.items].map(|mut list| {
            list.retain_mut(|simplex| {
                *simplex = simplex.renumbered(|vertex| renumbered[vertex as usize]);
                simplex.is_alive()
            });
            list.shrink_to_fit();
            list
        });
        renumbered.truncate(own);
        Self { vertices, cells, boundary, guests, renumbered, operations: block.operations }
    }
}

impl<const D: usize> Draft<D> {
    /// Runs `work` on every block. Vertices that blocks share are frozen; the next pass cuts elsewhere.
    pub fn pass(&mut self, context: &Context<D>, work: &(dyn Fn(&mut Block<D>) + Sync)) {
        self.pass_periodic_sides(context);
        self.run_blocks(Layout::new(self, &[]), context, &|block, _| work(block));
    }

    /// Runs `work` on the whole mesh as one block, on one thread.
    pub fn pass_whole(&mut self, context: &Context<D>, work: &(dyn Fn(&mut Block<D>) + Sync)) {
        self.pass_over(&vec![true; self.vertices.len()], context, work);
    }

    /// Runs `work` on one block that has the marked vertices, with none of them frozen.
    pub fn pass_over(&mut self, marks: &[bool], context: &Context<D>, work: &(dyn Fn(&mut Block<D>) + Sync)) {
        self.run_blocks(Layout::new(self, marks), context, &|block, index| {
            if index == 0 {
                work(block);
            }
        });
    }

    fn run_blocks(&mut self, layout: Layout, context: &Context<D>, work: &(dyn Fn(&mut Block<D>, u32) + Sync)) {
        let count = layout.block_of.iter().max().map_or(0, |last| last + 1);
        // The largest first, so that the threads end together.
        let mut queue: Vec<(u32, u32)> =
            (0..count).map(|block| (!(layout.cells.of(block).len() as u32), block)).collect();
        queue.sort_unstable();
        let (next, parts) = (AtomicUsize::new(0), Mutex::new(Vec::from_iter((0..count).map(|_| None))));
        (0..thread_count().min(queue.len())).into_par_iter().share(|_| {
            let mut numbers = vec![NONE; self.vertices.len()];
            while let Some(&(_, index)) = queue.get(next.fetch_add(1, Relaxed)) {
                let (mut block, guests) = layout.extract(self, context, index, &mut numbers);
                block.barred = self.barred;
                work(&mut block, index);
                let part = Part::new(block, layout.vertices.of(index).len(), guests);
                parts.lock().unwrap_or_else(|poisoned| poisoned.into_inner())[index as usize] = Some(part);
            }
        });
        let parts = parts.into_inner().unwrap_or_else(|poisoned| poisoned.into_inner());
        self.join(&layout, parts.into_iter().flatten().collect());
        self.passes += 1;
    }

    fn join(&mut self, layout: &Layout, mut parts: Vec<Part<D>>) {
        let mut starts = vec![0];
        for (index, part) in parts.iter().enumerate() {
            self.operations += part.operations;
            starts.push(starts[index] + part.vertices.len() as u32);
        }
        for index in 0..parts.len() {
            for place in 0..parts[index].guests.len() {
                let (guest, flags) = parts[index].guests[place];
                let home = layout.block_of[guest as usize] as usize;
                let number = parts[home].renumbered[layout.local[guest as usize] as usize];
                parts[home].vertices[number as usize].flags |= flags & flag::ALL;
                parts[index].guests[place].0 = starts[home] + number;
            }
        }
        let vertices: Vec<_> = parts.iter_mut().map(|part| std::mem::take(&mut part.vertices)).collect();
        let gather = |target: &mut Vec<Simplex>, list: fn(&Part<D>) -> &[Simplex]| {
            let total = parts.iter().map(|part| list(part).len()).sum();
            if total > target.capacity() {
                // Freed first, so that the old and the new list are never held at once.
                *target = Vec::new();
                target.reserve_exact(total + total / 16);
            }
            target.resize(total, Simplex::new(&[], 0));
            let mut rest = &mut target[..];
            let places: Vec<_> = parts.iter().filter_map(|part| rest.split_off_mut(..list(part).len())).collect();
            places.into_par_iter().enumerate().share(|(index, place)| {
                let (part, start, own) = (&parts[index], starts[index], starts[index + 1] - starts[index]);
                let number =
                    |vertex| if vertex < own { start + vertex } else { part.guests[(vertex - own) as usize].0 };
                place.iter_mut().zip(list(part)).for_each(|(place, simplex)| *place = simplex.renumbered(number));
            });
        };
        let all_but_cells = || {
            self.vertices.clear();
            self.vertices.reserve_exact(starts[parts.len()] as usize);
            vertices.into_iter().for_each(|own| self.vertices.extend(own));
            gather(&mut self.boundary, |part| &part.boundary);
        };
        join(all_but_cells, || gather(&mut self.cells, |part| &part.cells));
    }
}
