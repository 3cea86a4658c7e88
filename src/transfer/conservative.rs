//! Transfer by mesh intersection, after Alauzet and Mehrenberger, "P1-conservative solution interpolation on
//! unstructured triangular meshes" (2010).
//!
//! Each new cell gets the linear function with the old field's mean and mean gradient over it, flattened until it has
//! no new extremum. Each vertex then takes the mean of its cells' values, weighted by volume, which keeps the integral.

use super::Transfer;
use super::carry::{interpolate, pick};
use super::clip::{Corners, Overlap, overlap};
use crate::expr::range;
use crate::linalg::{Vector, max, min};
use crate::mesh::topology::{Bounds, simplex};
use crate::parallel::*;
use crate::{Field, FieldLocation};
use std::collections::HashSet;
use std::hash::{BuildHasherDefault, Hasher};

/// A smaller share of a cell than this is rounding.
const SLIVER: f64 = 1e-15;
/// A cell covered this nearly is inside the old mesh.
const COVERED: f64 = 1.0 - 1e-12;
/// Cells are taken this many at a time, to bound the memory, and dealt to the threads in chunks.
const BATCH: usize = 1 << 16;
const CHUNK: usize = 256;

/// The overlap of the new cell with one old cell.
struct Piece {
    cell: u32,
    corners: Corners,
    overlap: Overlap,
}

#[derive(Default)]
struct CellHasher(u64);

impl Hasher for CellHasher {
    fn write(&mut self, bytes: &[u8]) {
        bytes.iter().for_each(|&byte| self.write_u32(byte.into()));
    }

    fn write_u32(&mut self, cell: u32) {
        self.0 = (self.0 ^ u64::from(cell)).wrapping_mul(0x9e37_79b9_7f4a_7c15).rotate_left(26);
    }

    fn finish(&self) -> u64 {
        self.0
    }
}

/// The old cells that one new cell overlaps.
#[derive(Default)]
struct Cover {
    pieces: Vec<Piece>,
    share: f64,
    seen: HashSet<u32, BuildHasherDefault<CellHasher>>,
    waiting: Vec<u32>,
}

impl Cover {
    fn find<const D: usize>(&mut self, transfer: &Transfer<D>, points: &[Vector<D>; 4], start: u32) {
        self.pieces.clear();
        self.seen.clear();
        self.share = 0.0;
        self.visit(start);
        self.spread(transfer, points);
        // What is missing lies across a gap or a slit, or outside the old mesh.
        if self.share < COVERED {
            let bounds = Bounds::of(points[..=D].iter().copied());
            transfer.locator.cell_tree().overlapping(&bounds, |cell| self.visit(cell));
            self.spread(transfer, points);
        }
    }

    fn visit(&mut self, cell: u32) {
        if self.seen.insert(cell) {
            self.waiting.push(cell);
        }
    }

    fn spread<const D: usize>(&mut self, transfer: &Transfer<D>, points: &[Vector<D>; 4]) {
        while let Some(cell) = self.waiting.pop() {
            let old = transfer.source.points::<D>(transfer.source.cell::<D>(cell as usize));
            let (shapes, mut corners) = (simplex::shape_gradients(&old), [[0.0; 4]; 4]);
            for corner in 0..=D {
                // A vertex that both meshes have lies exactly on its faces, which spares many slivers.
                match (0..=D).find(|&other| old[other] == points[corner]) {
                    Some(other) => corners[corner][other] = 1.0,
                    None => (0..=D).for_each(|face| {
                        corners[corner][face] = shapes[face].dot(points[corner] - old[usize::from(face == 0)]);
                    }),
                }
            }
            let overlap = overlap::<D>(&corners);
            if overlap.share > SLIVER {
                self.share += overlap.share;
                self.pieces.push(Piece { cell, corners, overlap });
                let crossed = (0..=D).filter(|face| overlap.crossed >> face & 1 == 1);
                crossed
                    .filter_map(|face| transfer.neighbours.across::<D>(cell, face))
                    .for_each(|next| self.visit(next));
            }
        }
    }

    /// The barycentric coordinates, in the new cell, of the centroid of its covered part.
    fn centre<const D: usize>(&self, transfer: &Transfer<D>, points: &[Vector<D>; 4]) -> [f64; 4] {
        if self.share > 1.0 - 1e-9 {
            return [1.0 / (D + 1) as f64; 4];
        }
        let offset = self.pieces.iter().fold(Vector::ZERO, |total, piece| {
            let old = transfer.source.points::<D>(transfer.source.cell::<D>(piece.cell as usize));
            (0..=D).fold(total, |total, corner| total + (old[corner] - points[0]) * piece.overlap.moment[corner])
        });
        simplex::barycentric(points, points[0] + offset / self.share)
    }

    /// The values at the new cell's corners of the field that has `value` at each old vertex.
    fn linear<const D: usize>(&self, cells: &[u32], centre: &[f64; 4], value: impl Fn(u32) -> f64) -> [f64; 4] {
        let (mut mean, mut slopes, mut low, mut high) = (0.0, [0.0; 4], f64::INFINITY, f64::NEG_INFINITY);
        let base = value(cells[self.pieces[0].cell as usize * (D + 1)]);
        for Piece { cell, corners, overlap } in &self.pieces {
            let cell = &cells[*cell as usize * (D + 1)..][..=D];
            let first = value(cell[0]);
            mean += overlap.share * (first - base);
            (low, high) = (min(first, low), max(first, high));
            for old in 1..=D {
                let next = value(cell[old]);
                (low, high) = (min(next, low), max(next, high));
                mean += overlap.moment[old] * (next - first);
                for new in 1..=D {
                    slopes[new] += overlap.share * (corners[new][old] - corners[0][old]) * (next - first);
                }
            }
        }
        let mean = (base + mean / self.share).clamp(low, high);
        let at_centre: f64 = (0..=D).map(|corner| centre[corner] * slopes[corner]).sum();
        let rises = slopes.map(|slope| (slope - at_centre) / self.share);
        let room = |rise: f64| if rise > 0.0 { high - mean } else { low - mean };
        let too_steep = rises[..=D].iter().filter(|rise| rise.abs() > room(**rise).abs());
        let limit = too_steep.fold(1.0, |limit, &rise| min(room(rise) / rise, limit));
        rises.map(|rise| mean + limit * rise)
    }
}

/// The numbers that one new cell holds for a field.
fn width<const D: usize>(field: &Field) -> usize {
    field.components * if field.location == FieldLocation::Vertex { D + 1 } else { 1 }
}

pub(super) fn transfer<const D: usize>(transfer: &Transfer<D>, fields: &[&Field]) -> Vec<Field> {
    let (source, target) = (transfer.source, transfer.target);
    let starts = transfer.cells();
    // The nearest values serve for cells wholly outside the old mesh. The sums hold what is to be added to them.
    let nearest = |field: &&Field| match field.location {
        FieldLocation::Vertex => interpolate(source, field, &transfer.vertices),
        FieldLocation::Cell => pick(field, starts),
    };
    let mut results: Vec<Field> = fields.iter().map(nearest).collect();
    let mut sums: Vec<Vec<f64>> = results.iter().map(|field| vec![0.0; field.values.len()]).collect();
    let mut masses = vec![0.0; target.vertex_count()];
    let record_width = 1 + fields.iter().map(|field| width::<D>(field)).sum::<usize>();
    let mut records = vec![0.0; BATCH.min(starts.len()) * record_width];
    for first in (0..starts.len()).step_by(BATCH) {
        let records = &mut records[..BATCH.min(starts.len() - first) * record_width];
        records.par_chunks_mut(CHUNK * record_width).enumerate().share(|(chunk, records)| {
            let mut cover = Cover::default();
            for (cell, record) in (first + chunk * CHUNK..).zip(records.chunks_exact_mut(record_width)) {
                let points = target.points::<D>(target.cell::<D>(cell));
                cover.find(transfer, &points, starts[cell]);
                fill(record, &cover, transfer, &points, fields);
            }
        });
        for (cell, record) in (first..).zip(records.chunks_exact(record_width)) {
            let vertices = target.cell::<D>(cell);
            let volume = simplex::determinant::<D>(&target.points(vertices)).abs();
            vertices.iter().for_each(|&vertex| masses[vertex as usize] += volume);
            let mut values = record[1..].iter().filter(|_| record[0] > 0.0);
            for (result, sums) in results.iter_mut().zip(&mut sums) {
                for component in 0..result.components {
                    if result.location == FieldLocation::Vertex {
                        for (&vertex, value) in vertices.iter().zip(&mut values) {
                            let slot = vertex as usize * result.components + component;
                            sums[slot] += volume * (value - result.values[slot]);
                        }
                    } else if let Some(value) = values.next() {
                        result.values[cell * result.components + component] = *value;
                    }
                }
            }
        }
    }
    for ((result, sums), field) in results.iter_mut().zip(sums).zip(fields) {
        for component in 0..field.components {
            let [low, high] = range(field.values[component..].iter().step_by(field.components));
            for slot in (component..sums.len()).step_by(field.components) {
                let change = if sums[slot] == 0.0 { 0.0 } else { sums[slot] / masses[slot / field.components] };
                // Only rounding can pass the limits.
                result.values[slot] = (result.values[slot] + change).clamp(low, high);
            }
        }
    }
    results
}

/// A cell's record: its covered share, then for each field and component its value, or the values at its corners.
fn fill<const D: usize>(
    record: &mut [f64],
    cover: &Cover,
    transfer: &Transfer<D>,
    points: &[Vector<D>; 4],
    fields: &[&Field],
) {
    record[0] = cover.share;
    if cover.pieces.is_empty() {
        return;
    }
    let (centre, mut next) = (cover.centre(transfer, points), 1);
    for field in fields {
        for component in 0..field.components {
            let value = |index: u32| field.values[index as usize * field.components + component];
            if field.location == FieldLocation::Vertex {
                record[next..][..=D].copy_from_slice(&cover.linear::<D>(&transfer.source.cells, &centre, value)[..=D]);
                next += D + 1;
            } else {
                let base = value(cover.pieces[0].cell);
                let rises = cover.pieces.iter().map(|piece| piece.overlap.share * (value(piece.cell) - base));
                record[next] = base + rises.sum::<f64>() / cover.share;
                next += 1;
            }
        }
    }
}
