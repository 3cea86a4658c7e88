//! Long runs of numbers, read in batches, and as text on all threads.

use super::number::{self, Fault, Number};
use super::scanner::{Scanner, is_line_break};
use crate::Result;
use crate::parallel::*;

/// The numbers in a batch. Text takes long enough to share out; bytes should stay in the cache.
const TEXT_BATCH: usize = 1 << 18;
const BINARY_BATCH: usize = 1 << 12;

/// The bytes of text that one thread parses at a time.
const PIECE: usize = 1 << 15;

/// The place of a bad number in its row or batch, and what is wrong with it.
pub(super) type Verdict = std::result::Result<(), (usize, Fault)>;

/// Appends what `convert` makes of each number, which stand from `first` in their row.
#[inline(always)]
pub(super) fn push_all<T>(
    list: &mut Vec<T>,
    values: &[f64],
    first: usize,
    convert: impl Fn(f64) -> std::result::Result<T, Fault>,
) -> Verdict {
    for (slot, &value) in values.iter().enumerate() {
        list.push(convert(value).map_err(|fault| (first + slot, fault))?);
    }
    Ok(())
}

/// The columns of a table: runs of numbers that are stored alike.
pub(super) type Columns<'a> = &'a [(usize, Number)];

/// The loops have no branch that depends on a number, and so run at the speed of memory. `read` gives the low half of
/// a number, and the high half with its bytes in any order.
fn split_rows<const SIZE: usize, const BEFORE: usize, const AFTER: usize>(
    bytes: &[u8],
    width: usize,
    (base, limit): (u32, usize),
    read: impl Fn([u8; SIZE]) -> [u32; 2],
) -> Option<(Vec<u32>, Vec<i32>)> {
    let (words, stride) = (bytes.as_chunks::<SIZE>().0, BEFORE + width + AFTER);
    let rows = words.len() / stride;
    let (mut indices, mut others) = (Vec::with_capacity(rows * width), Vec::with_capacity(rows * (BEFORE + AFTER)));
    let (mut stray_bits, mut largest) = (0, 0);
    // Each batch is passed over several times, while it is in the cache.
    for batch in words.chunks(stride * BINARY_BATCH.div_ceil(stride)) {
        let (first, index) = (indices.len(), |word: &[u8; SIZE]| read(*word)[0].wrapping_sub(base));
        let rows = batch.chunks_exact(stride);
        match width {
            _ if BEFORE + AFTER == 0 => indices.extend(batch.iter().map(index)),
            // A loop of a known length is several times quicker, and this is that of tetrahedra.
            4 => indices.extend(rows.clone().flat_map(|row| {
                [index(&row[BEFORE]), index(&row[BEFORE + 1]), index(&row[BEFORE + 2]), index(&row[BEFORE + 3])]
            })),
            _ => rows.clone().for_each(|row| indices.extend(row[BEFORE..][..width].iter().map(index))),
        }
        if BEFORE + AFTER > 0 {
            others.extend(rows.map(|row| read(row[AFTER * width])[0] as i32));
        }
        let beyond_32_bits = |[low, high]: [u32; 2]| high ^ (low as i32 >> 31) as u32;
        stray_bits = batch.iter().fold(stray_bits, |bits, word| bits | beyond_32_bits(read(*word)));
        largest = indices[first..].iter().fold(largest, |largest, &index| largest.max(index));
    }
    (stray_bits == 0 && (largest as usize) < limit.min(i32::MAX as usize)).then_some((indices, others))
}

/// Appends a list, without copying it if it is the first.
pub(super) fn append<T>(list: &mut Vec<T>, more: Vec<T>) {
    if list.is_empty() { *list = more } else { list.extend(more) }
}

impl Scanner<'_> {
    /// Refuses a table that the rest of the file cannot hold. Call it before reserving room for one.
    pub fn claim_table(&self, rows: usize, columns: Columns) -> Result<()> {
        let size =
            |&(count, stored): &(usize, Number)| count.saturating_mul(if self.binary { stored.size() } else { 2 });
        self.claim(rows, columns.iter().map(size).fold(0, usize::saturating_add).min(u32::MAX as usize))
    }

    /// Hands each row of a table to `visit`.
    #[inline(always)]
    pub fn table(&mut self, rows: usize, columns: Columns, mut visit: impl FnMut(&[f64]) -> Verdict) -> Result<()> {
        self.batches(rows, columns, &mut |batch, width| {
            for (index, row) in batch.chunks_exact(width).enumerate() {
                visit(row).map_err(|(slot, fault)| (index * width + slot, fault))?;
            }
            Ok(())
        })
    }

    pub fn reals(&mut self, count: usize, stored: Number) -> Result<Vec<f64>> {
        self.claim_table(count, &[(1, stored)])?;
        let mut values = Vec::with_capacity(count);
        self.fill(count, &[(1, stored)], &mut values)?;
        Ok(values)
    }

    pub fn integers(&mut self, count: usize, stored: Number) -> Result<Vec<i32>> {
        self.claim_table(count, &[(1, stored)])?;
        if let Some((values, _)) = self.index_rows::<0, 0>(count, 1, stored, (0, i32::MAX as usize)) {
            return Ok(values.into_iter().map(|value| value as i32).collect());
        }
        let mut values = Vec::with_capacity(count);
        self.batches(count, &[(1, stored)], &mut |batch, _| push_all(&mut values, batch, 0, number::tag))?;
        Ok(values)
    }

    /// `count` numbers of entities, of which there are `limit`, counted from `base`.
    pub fn indices(&mut self, count: usize, stored: Number, base: u32, limit: usize) -> Result<Vec<u32>> {
        self.claim_table(count, &[(1, stored)])?;
        if let Some((values, _)) = self.index_rows::<0, 0>(count, 1, stored, (base, limit)) {
            return Ok(values);
        }
        let (mut values, convert) = (Vec::with_capacity(count), |value| number::index(value, base, limit));
        self.batches(count, &[(1, stored)], &mut |batch, _| push_all(&mut values, batch, 0, convert))?;
        Ok(values)
    }

    /// The quick way through binary rows of `width` indices, which have a number `BEFORE` or `AFTER` them. Returns the
    /// indices from 0, and those numbers. Where anything is amiss it reads nothing, and [`Self::table`] finds the fault.
    pub fn index_rows<const BEFORE: usize, const AFTER: usize>(
        &mut self,
        rows: usize,
        width: usize,
        stored: Number,
        range: (u32, usize),
    ) -> Option<(Vec<u32>, Vec<i32>)> {
        let size = rows.checked_mul((BEFORE + width + AFTER) * stored.size())?;
        let bytes = self.rest().get(..size).filter(|_| self.binary && stored.is_integer())?;
        let narrow = |value: i32| [value as u32, (value >> 31) as u32];
        let halves = |value: u64| [value as u32, (value >> 32) as u32];
        let little = |word| halves(u64::from_le_bytes(word));
        let big = |word| [little(word)[1].swap_bytes(), little(word)[0]];
        let found = match (stored.size(), self.big_endian) {
            (1, _) => split_rows::<1, BEFORE, AFTER>(bytes, width, range, |word| narrow((word[0] as i8).into())),
            (4, false) => split_rows::<4, BEFORE, AFTER>(bytes, width, range, |word| narrow(i32::from_le_bytes(word))),
            (4, true) => split_rows::<4, BEFORE, AFTER>(bytes, width, range, |word| narrow(i32::from_be_bytes(word))),
            (8, false) => split_rows::<8, BEFORE, AFTER>(bytes, width, range, little),
            (8, true) => split_rows::<8, BEFORE, AFTER>(bytes, width, range, big),
            _ => None,
        }?;
        self.at += size;
        Some(found)
    }

    fn batches(
        &mut self,
        rows: usize,
        columns: Columns,
        visit: &mut dyn FnMut(&[f64], usize) -> Verdict,
    ) -> Result<()> {
        self.claim_table(rows, columns)?;
        let width = columns.iter().map(|column| column.0).sum::<usize>().max(1);
        let step = (if self.binary { BINARY_BATCH } else { TEXT_BATCH } / width).max(1);
        let mut batch = Vec::with_capacity(step.min(rows) * width);
        for first in (0..rows).step_by(step) {
            let start = self.at;
            batch.clear();
            self.fill(step.min(rows - first), columns, &mut batch)?;
            if let Err((slot, fault)) = visit(&batch, width) {
                self.at = start;
                let stored = columns.iter().flat_map(|&(count, stored)| std::iter::repeat_n(stored, count));
                stored.cycle().take(slot + 1).try_for_each(|stored| self.number(stored).map(drop))?;
                return Err(self.bad_value(batch[slot], fault));
            }
        }
        Ok(())
    }

    /// Appends the numbers of some rows.
    pub fn fill(&mut self, rows: usize, columns: Columns, values: &mut Vec<f64>) -> Result<()> {
        let width: usize = columns.iter().map(|column| column.0).sum();
        if !self.binary {
            return self.fill_from_text(values.len() + rows * width, values);
        }
        let whole = [(rows * width, columns[0].1)];
        let alike = columns.iter().all(|column| column.1 == columns[0].1);
        let (rows, columns) = if alike { (1, &whole[..]) } else { (rows, columns) };
        for _ in 0..rows {
            for &(count, stored) in columns {
                stored.decode(self.take(count * stored.size())?, self.big_endian, values);
            }
        }
        Ok(())
    }

    /// Parses until there are `total` values. Where a run ends is not known beforehand, so pieces that probably lie
    /// inside it are parsed side by side, and kept as far as they do.
    fn fill_from_text(&mut self, total: usize, values: &mut Vec<f64>) -> Result<()> {
        let (start, first) = (self.at, values.len());
        self.parse_until(total.min(first + 2048), values);
        while values.len() > first && values.len() < total && thread_count() > 1 {
            let length = (self.at - start) as f64 / (values.len() - first) as f64;
            let count = (((total - values.len()) as f64 * length) as usize / PIECE).min(256);
            if count < 2 || !self.parse_pieces(count, total, values) {
                break;
            }
        }
        self.parse_until(total, values);
        if values.len() == total { Ok(()) } else { Err(self.unexpected("a number")) }
    }

    /// Whether all pieces were kept.
    fn parse_pieces(&mut self, count: usize, total: usize, values: &mut Vec<f64>) -> bool {
        let mut cuts = vec![self.at];
        for piece in 0..count {
            // A cut at a line break splits no comment.
            let ahead = self.bytes.get(cuts[piece] + PIECE..).unwrap_or_default();
            let Some(gap) = ahead.iter().take(PIECE).position(|&byte| is_line_break(byte)) else { break };
            cuts.push(cuts[piece] + PIECE + gap);
        }
        let parse = |ends: &[usize]| {
            let mut piece = Scanner { bytes: &self.bytes[..ends[1]], at: ends[0], ..*self };
            let mut part = Vec::with_capacity((ends[1] - ends[0]) / 2 + 1);
            piece.parse_until(usize::MAX, &mut part);
            piece.is_done().then_some(part)
        };
        let parts: Vec<Option<Vec<f64>>> = cuts.par_windows(2).map(parse).gather();
        for (part, &end) in parts.iter().zip(&cuts[1..]) {
            let Some(part) = part.as_ref().filter(|part| values.len() + part.len() < total) else { return false };
            values.extend_from_slice(part);
            self.at = end;
        }
        parts.len() == count
    }

    /// Stops early at anything but a number.
    #[inline(never)]
    fn parse_until(&mut self, total: usize, values: &mut Vec<f64>) {
        let mut cursor = self.clone();
        while values.len() < total {
            let Some(value) = cursor.try_text() else { break };
            values.push(value);
        }
        self.at = cursor.at;
    }
}
