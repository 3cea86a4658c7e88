//! The bodies of a boundary, whose sizes set the default tolerance.

use super::Groups;
use super::Point;
use crate::Mesh;
use crate::mesh::topology::{Bounds, facet_corners, facet_normal};

/// The default tolerance, as a share of a body's size.
const TOLERANCE: f64 = 0.005;

/// The caller's tolerance, if any, and the share of it or of the default that one stage of a job may use.
#[derive(Clone, Copy)]
pub(crate) struct Tolerance {
    pub given: Option<f64>,
    pub share: f64,
}

impl From<Option<f64>> for Tolerance {
    fn from(given: Option<f64>) -> Self {
        Self { given, share: 1.0 }
    }
}

pub(super) struct Bodies {
    tolerance: Tolerance,
    /// For each facet, the caller's tolerance, if any.
    given: Vec<Option<f64>>,
    /// For each facet, the diagonal of its body.
    diagonals: Vec<f64>,
    /// The connected part of the outer boundary that each facet is in, and the volume inside each part. That is
    /// infinite if the part is not closed.
    part_of: Vec<u32>,
    volumes: Vec<f64>,
}

/// For each facet, the number of its connected set among those that are `joined`; and the number of sets.
fn connected(mesh: &Mesh, is_joined: &dyn Fn(usize) -> bool) -> (Vec<u32>, usize) {
    let (mut groups, mut firsts) = (Groups::new(mesh.facet_count()), vec![u32::MAX; mesh.vertex_count()]);
    for (facet, vertices) in mesh.facets.chunks_exact(mesh.dimension).enumerate().filter(|entry| is_joined(entry.0)) {
        for &vertex in vertices {
            let first = &mut firsts[vertex as usize];
            *first = (*first).min(facet as u32);
            groups.join(facet, *first as usize);
        }
    }
    groups.numbered()
}

impl Bodies {
    /// Facets in a side of the `frame`, such as a plane of symmetry or the ground, join no bodies.
    pub fn new(
        mesh: &Mesh,
        outer: &[bool],
        frame: Option<&Bounds<3>>,
        tolerance: Tolerance,
        by_tag: &[(i32, f64)],
    ) -> Self {
        let (width, count) = (mesh.dimension, mesh.facet_count());
        let corners =
            |facet: usize| facet_corners(&mesh.facets[facet * width..][..width], |at| mesh.point_in_space(at));
        let boxes = Vec::from_iter((0..count).map(|facet| Bounds::of(corners(facet))));
        let margin = frame.map_or(0.0, |frame| 1e-9 * frame.diagonal());
        let is_frame = |facet: usize| {
            let is_in_side = |frame: &Bounds<3>, axis: usize| {
                boxes[facet].high[axis] <= frame.low[axis] + margin
                    || boxes[facet].low[axis] >= frame.high[axis] - margin
            };
            frame.is_some_and(|frame| (0..width).any(|axis| is_in_side(frame, axis)))
        };
        let (body_of, body_count) = connected(mesh, &|facet| !is_frame(facet));
        let mut extents = vec![Bounds::of([]); body_count];
        for (facet, &body) in body_of.iter().enumerate() {
            let own = frame.filter(|_| is_frame(facet)).unwrap_or(&boxes[facet]);
            extents[body as usize] = extents[body as usize].join(*own);
        }

        let (part_of, part_count) = connected(mesh, &|facet| outer[facet]);
        let mut sums = vec![(None, Point::ZERO, 0.0, 0.0); part_count];
        for (facet, &part) in part_of.iter().enumerate() {
            let ((origin, opening, area, flux), points) = (&mut sums[part as usize], corners(facet));
            let normal = facet_normal(&points[..width]);
            *flux += normal.dot(points[0] - *origin.get_or_insert(points[0]));
            (*opening, *area) = (*opening + normal, *area + normal.norm());
        }
        let volume = |(_, opening, area, flux): (_, Point, f64, f64)| {
            if opening.norm() < 1e-6 * area { flux.abs() / width as f64 } else { f64::INFINITY }
        };
        let diagonals = body_of.iter().map(|&body| extents[body as usize].diagonal()).collect();
        let own = |facet: usize| by_tag.iter().rfind(|entry| entry.0 == mesh.facet_tags[facet]).map(|entry| entry.1);
        let given = (0..count).map(|facet| own(facet).or(tolerance.given)).collect();
        Self { tolerance, given, diagonals, part_of, volumes: sums.into_iter().map(volume).collect() }
    }

    /// Whether two facets of the outer boundary are in separate parts of it.
    pub fn are_apart(&self, first: usize, second: usize) -> bool {
        self.part_of[first] != self.part_of[second]
    }

    pub fn default_tolerance(&self, facet: usize) -> f64 {
        self.tolerance.share * TOLERANCE * self.diagonals[facet]
    }

    pub fn tolerance(&self, facet: usize) -> f64 {
        self.given[facet].map_or(self.default_tolerance(facet), |given| self.tolerance.share * given)
    }

    /// For each facet, the tolerance that keeps the volume of a slender body as well as the default keeps a ball's. It
    /// is infinite if the caller gave a tolerance. `areas` are those of the curved facets, and else zero.
    pub fn slender_tolerances(&self, dimension: usize, areas: &[f64]) -> Vec<f64> {
        let mut totals = vec![0.0; self.volumes.len()];
        self.part_of.iter().zip(areas).for_each(|(&part, area)| totals[part as usize] += area);
        // The diagonal of the box round a ball, over the ratio of its volume to its surface.
        let factor = 2.0 * (dimension as f64).powi(3).sqrt();
        let tolerance = |(&part, given): (&u32, &Option<f64>)| match given {
            None if totals[part as usize] > 0.0 => {
                TOLERANCE * factor * self.volumes[part as usize] / totals[part as usize]
            }
            _ => f64::INFINITY,
        };
        self.part_of.iter().zip(&self.given).map(tolerance).collect()
    }
}
