//! Evening out the density of vertices. Edges can all be in the unit range while a region has half as many vertices
//! again as it should, so thresholds on single edges are not enough.

use super::block::Block;
use super::resize::Resizing;

/// How far from 1 the mean length in a neighbourhood may be.
const BAND: f64 = 0.06;

/// The mean length of the edges at a vertex, and the far ends of the shortest and the longest.
#[derive(Clone, Copy)]
struct Spacing {
    mean: f32,
    extremes: [u32; 2],
}

impl<const D: usize> Block<'_, D> {
    /// Adds or removes one vertex in each neighbourhood whose edges are too long or too short on average, and returns
    /// how many.
    #[inline(never)]
    pub(super) fn even_density(&mut self, terms: &Resizing) -> usize {
        let count = self.vertices.len() as u32;
        let (mut neighbours, mut starts) = (Vec::with_capacity(16 * count as usize), vec![0]);
        let mut spacings = Vec::with_capacity(count as usize);
        for vertex in 0..count {
            self.find_neighbours(vertex);
            neighbours.extend_from_slice(&self.near);
            starts.push(neighbours.len());
            spacings.push(self.spacing(vertex));
        }
        // The block's own mean is far less noisy than a neighbourhood's, so it gets a say.
        let bias = spacings.iter().map(|spacing| f64::from(spacing.mean)).sum::<f64>() / f64::from(count) - 1.0;
        let (mut is_settled, mut changes) = (vec![false; count as usize], 0);

        for vertex in 0..count {
            let near = &neighbours[starts[vertex as usize]..starts[vertex as usize + 1]];
            if near.is_empty() || is_settled[vertex as usize] || self.is_frozen(vertex) {
                continue;
            }
            let mean = near.iter().map(|&other| spacings[other as usize].mean).sum::<f32>() / near.len() as f32;
            let excess = f64::from(mean) - 1.0 + bias.clamp(-BAND, BAND);
            let [shortest, longest] = spacings[vertex as usize].extremes.map(|other| [vertex, other]);
            let has_changed = if excess > BAND {
                self.squared_length(longest) > 1.2
                    && self.split(longest, self.metric_share(longest, 0.5), terms.split).is_ok()
            } else {
                excess < -BAND
                    && self.squared_length(shortest) < 0.9
                    && self.collapse(shortest, terms.collapse).is_some()
            };
            if has_changed {
                near.iter().for_each(|&other| is_settled[other as usize] = true);
                changes += 1;
            }
        }
        changes
    }

    fn spacing(&self, vertex: u32) -> Spacing {
        let (mut total, mut shortest, mut longest) = (0.0, (f64::MAX, vertex), (0.0, vertex));
        for &other in &self.near {
            let length = self.squared_length([vertex, other]);
            // An edge that could not be split or collapsed says nothing about its surroundings.
            total += length.clamp(0.4, 2.5).sqrt();
            shortest = if length < shortest.0 { (length, other) } else { shortest };
            longest = if length > longest.0 { (length, other) } else { longest };
        }
        let mean = if self.near.is_empty() { 1.0 } else { total / self.near.len() as f64 };
        Spacing { mean: mean as f32, extremes: [shortest.1, longest.1] }
    }
}
