//! A file being written, whose numbers are text or bytes.

use super::number::Number;
use crate::parallel::*;

/// The rows that one thread writes at a time, and the pieces held at once.
const PIECE: usize = 2048;
const PIECES: usize = 128;

#[derive(Default)]
pub(super) struct Output {
    pub bytes: Vec<u8>,
    pub binary: bool,
    pub big_endian: bool,
}

impl Output {
    pub fn new(binary: bool) -> Self {
        Self { binary, ..Self::default() }
    }

    /// Text, even in a binary file.
    pub fn text(&mut self, text: &str) {
        self.bytes.extend_from_slice(text.as_bytes());
    }

    #[inline(always)]
    fn put<const N: usize>(&mut self, mut bytes: [u8; N]) {
        if self.big_endian {
            bytes.reverse();
        }
        self.bytes.extend_from_slice(&bytes);
    }

    /// A whole number that a binary file stores as `stored`.
    pub fn integer(&mut self, value: i64, stored: Number) {
        match (self.binary, stored.size()) {
            (false, _) => {
                self.bytes.extend_from_slice(itoa::Buffer::new().format(value).as_bytes());
                self.bytes.push(b' ');
            }
            (true, 1) => self.bytes.push(value as u8),
            (true, 2) => self.put((value as i16).to_le_bytes()),
            (true, 4) => self.put((value as i32).to_le_bytes()),
            (true, _) => self.put(value.to_le_bytes()),
        }
    }

    pub fn integers(&mut self, values: &[i64], stored: Number) {
        values.iter().for_each(|&value| self.integer(value, stored));
    }

    /// An element's nodes, taken from `slots` and counted from `base`.
    pub fn nodes(&mut self, element: &[u32], slots: &[usize], base: i64, stored: Number) {
        slots.iter().for_each(|&slot| self.integer(i64::from(element[slot]) + base, stored));
    }

    /// Eight bytes each, or the shortest text that reads back exactly.
    pub fn reals(&mut self, values: &[f64]) {
        for &value in values {
            if self.binary {
                self.put(value.to_le_bytes());
            } else {
                let mut buffer = zmij::Buffer::new();
                let text = if value.is_nan() { "nan" } else { buffer.format(value) };
                self.bytes.extend_from_slice(text.strip_suffix(".0").unwrap_or(text).as_bytes());
                self.bytes.push(b' ');
            }
        }
    }

    /// A point with three coordinates, whatever it has.
    pub fn point(&mut self, coordinates: &[f64]) {
        self.reals(coordinates);
        self.reals(&[0.0; 3][coordinates.len()..]);
    }

    /// Ends a row of numbers, in text.
    pub fn end_row(&mut self) {
        if !self.binary {
            self.bytes.pop_if(|last| *last == b' ');
            self.bytes.push(b'\n');
        }
    }

    /// In text, puts commas between the numbers that were written from the byte `start` on.
    pub fn part_by_commas(&mut self, start: usize) {
        if !self.binary {
            self.bytes.pop_if(|last| *last == b' ');
            self.bytes[start..].iter_mut().filter(|byte| **byte == b' ').for_each(|byte| *byte = b',');
        }
    }

    /// Text after a run of numbers, on a line of its own.
    pub fn end_section(&mut self, text: &str) {
        self.bytes.extend(self.binary.then_some(b'\n'));
        self.text(text);
    }

    /// Writes and ends each row, on all threads.
    pub fn rows(&mut self, count: usize, row: &(dyn Fn(&mut Self, usize) + Sync)) {
        let write = |output: &mut Self, rows: std::ops::Range<usize>| {
            for index in rows {
                row(output, index);
                output.end_row();
            }
        };
        let (start, first) = (self.bytes.len(), count.min(64));
        write(self, 0..first);
        let size = (self.bytes.len() - start).div_ceil(first.max(1));
        self.bytes.reserve(size * (count - first));
        if count < 2 * PIECE || thread_count() == 1 {
            return write(self, first..count);
        }
        for wave in (first..count).step_by(PIECE * PIECES) {
            let piece = |index: usize| {
                let mut output = Self { bytes: Vec::with_capacity(2 * size * PIECE), ..*self };
                write(&mut output, wave + index * PIECE..count.min(wave + (index + 1) * PIECE));
                output.bytes
            };
            let pieces: Vec<Vec<u8>> =
                (0..PIECES.min((count - wave).div_ceil(PIECE))).into_par_iter().map(piece).gather();
            pieces.iter().for_each(|piece| self.bytes.extend_from_slice(piece));
        }
    }
}

/// A name on one line, with `_` for the characters that a format cannot take.
pub(super) fn plain_name(name: &str, banned: impl Fn(char) -> bool) -> String {
    let name = name.trim().replace(|letter: char| letter.is_control() || banned(letter), "_");
    if name.is_empty() { "_".into() } else { name }
}
