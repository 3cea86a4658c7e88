//! Removing detail that is smaller than the tolerance: needles, ledges and slivers. These collapses take no notice of
//! ridges and corners. They keep the topology and the tags, and stay within an envelope round the input's facets.

use super::block::Block;
use super::draft::{Context, Draft, LOCKED, Vertex};
use super::measure::cost_of_quality;
use super::simplices::Simplex;
use crate::geometry::{FIXED, Reference};
use crate::linalg::Vector;
use crate::mesh::topology::{Bounds, FacetTree, NONE, cross, facet_normal, simplex};
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

/// An edge, or the height of a facet, that measures less than this in the metric forces poor cells.
const THIN: f64 = 0.33;
/// The share of the tolerance that simplifying may use.
const REACH: f64 = 0.8;

/// Where a surface may be simplified.
pub(crate) struct Envelope<'a> {
    reference: &'a Reference,
    /// The input's vertices that must stay, in rising order.
    required: Vec<u32>,
    /// How many details have gone.
    removed: AtomicUsize,
}

impl<'a> Envelope<'a> {
    pub fn new(reference: &'a Reference, input: &crate::Mesh) -> Self {
        let mut required = [&input.required.vertices[..], &input.corners, &input.edges].concat();
        required.sort_unstable();
        Self { reference, required, removed: AtomicUsize::new(0) }
    }

    pub fn removed(&self) -> usize {
        self.removed.load(Relaxed)
    }
}

/// The warning for a count of details that have gone.
pub(crate) fn detail_warning(count: usize) -> Option<crate::Warning> {
    let message = format!(
        "{count} edges and slivers smaller than the tolerance would have forced poor elements, and are removed. Lower \
         `tolerance` to keep them."
    );
    (count > 0).then(|| crate::Warning::new("DETAIL_REMOVED", message))
}

type Triangle = [Vector<3>; 3];

fn is_facet(simplex: &&Simplex) -> bool {
    simplex.corners[2] != NONE && simplex.label != LOCKED
}

fn distance(point: Vector<3>, triangles: &[Triangle]) -> f64 {
    let to =
        |corners: &Triangle| (simplex::point_at(corners, &simplex::nearest_weights(corners, point)) - point).norm();
    triangles.iter().map(to).fold(f64::INFINITY, f64::min)
}

fn height(corners: &Triangle) -> f64 {
    let longest = (0..3).map(|slot| (corners[(slot + 1) % 3] - corners[slot]).norm()).fold(0.0, f64::max);
    2.0 * facet_normal(corners).norm() / longest
}

/// The height of a facet over its longest side, and the slots at which its shortest and its longest side start.
fn altitude(corners: &Triangle) -> (Vector<3>, [usize; 2]) {
    let (side, mut slots) = (|slot: usize| corners[(slot + 1) % 3] - corners[slot], [0, 1, 2]);
    slots.sort_by(|&a, &b| side(a).norm_squared().total_cmp(&side(b).norm_squared()));
    (side((slots[2] + 1) % 3).across(side(slots[2]).unit()), [slots[0], slots[2]])
}

fn is_thin<const D: usize>(span: Vector<3>, at: &Vertex<D>) -> bool {
    at.metric.quadratic(span.resize()) < THIN * THIN
}

/// What a pass of simplifying looks at.
struct Surroundings<'a> {
    envelope: &'a Envelope<'a>,
    /// All facets as they were before the pass, since another wall may be in another block.
    walls: FacetTree,
}

impl<const D: usize> Draft<D> {
    /// Removes the thin facets that the context's envelope allows, if it has one.
    pub(super) fn simplify(&mut self, context: &Context<D>) {
        let Some(envelope) = context.envelope.filter(|_| !self.barred.resizing) else { return };
        let mut marks = vec![false; self.vertices.len()];
        for facet in self.facets() {
            let corners = [0, 1, 2].map(|slot| &self.vertices[facet.corners[slot] as usize]);
            if is_thin(altitude(&corners.map(|at| at.point.resize())).0, corners[0]) {
                facet.vertices().iter().for_each(|&vertex| marks[vertex as usize] = true);
            }
        }
        if marks.contains(&true) {
            let around = Surroundings { envelope, walls: self.facet_tree() };
            self.widen(&mut marks);
            self.pass_over(&marks, context, &|block| block.simplify(&around));
        }
    }
}

impl<const D: usize> Block<'_, D> {
    fn triangle(&self, facet: &Simplex) -> Triangle {
        [0, 1, 2].map(|slot| self.vertex(facet.corners[slot]).point.resize())
    }

    fn simplify(&mut self, around: &Surroundings) {
        let mut index = 0;
        // Facets that are added on the way are tried too, up to a bound.
        for _ in 0..2 * self.boundary.items.len() {
            let Some(&facet) = self.boundary.items.get(index) else { break };
            if facet.is_alive() && is_facet(&&facet) && self.remove_if_thin(facet, around) {
                around.envelope.removed.fetch_add(1, Relaxed);
            } else {
                index += 1;
            }
        }
    }

    fn remove_if_thin(&mut self, facet: Simplex, around: &Surroundings) -> bool {
        let (corners, first, envelope) = (self.triangle(&facet), *self.vertex(facet.corners[0]), around.envelope);
        let side = |slot: usize| corners[(slot + 1) % 3] - corners[slot];
        let ((altitude, [short, long]), is_thin) = (altitude(&corners), |span: Vector<3>| is_thin(span, &first));
        if !is_thin(altitude) || facet.vertices().iter().any(|&vertex| self.is_frozen(vertex)) {
            return false;
        }
        let Some(foot) = envelope.reference.facets.nearest(corners[0]) else { return false };
        let (detail, ends) =
            (envelope.reference.detail(foot.facet), |at: usize| [at, (at + 1) % 3].map(|at| facet.corners[at]));
        let is_detail = |span: Vector<3>| is_thin(span) && span.norm() < detail;
        if is_detail(side(short)) && self.merge(ends(short), around, foot.facet) {
            return true;
        }
        // A flat facet with no short side gets one: from its apex to the nearest point of its longest side.
        let (edge, apex) = (ends(long), facet.corners[(long + 2) % 3]);
        let share = (corners[(long + 2) % 3] - corners[long]).dot(side(long)) / side(long).norm_squared();
        if !is_detail(altitude) || side(short).norm() < 1.5 * altitude.norm() {
            return false;
        }
        let Some(middle) = self.divide(edge, share) else { return false };
        let is_merged = self.merge([middle, apex], around, foot.facet);
        if !is_merged {
            self.cells.collapse(middle, edge[0]);
            self.boundary.collapse(middle, edge[0]);
            self.refresh(edge[0]);
        }
        is_merged
    }

    /// Cuts an edge at a point on it, whatever becomes of the shapes.
    fn divide(&mut self, edge: [u32; 2], share: f64) -> Option<u32> {
        self.find_shells(edge);
        let (feature, [start, end]) = (self.edge_feature()?, edge.map(|vertex| *self.vertex(vertex)));
        let middle = self.vertices.len() as u32;
        self.vertices.push(Vertex { origin: NONE, feature, point: start.point.towards(end.point, share), ..start });
        let halves =
            self.shell.iter().flat_map(|&cell| edge.map(|at| self.cells.items[cell as usize].renamed(at, middle)));
        if !halves.into_iter().all(|half| self.cost(half.corners).is_finite()) {
            self.vertices.pop();
            return None;
        }
        self.keep_last_vertex();
        self.cells.split(&self.shell, edge, middle);
        self.boundary.split(&self.boundary_shell, edge, middle);
        self.refresh(middle);
        Some(middle)
    }

    /// Collapses an edge to the end that leaves the surface nearer to the input. `near` is a facet of the input there.
    fn merge(&mut self, [start, end]: [u32; 2], around: &Surroundings, near: u32) -> bool {
        let envelope = around.envelope;
        self.find_shells([start, end]);
        if self.edge_feature().is_none() || self.spans_walls([start, end]) || !self.may_merge(start, end) {
            return false;
        }
        let ways = [[start, end], [end, start]].map(|way| {
            (self.deviation_after(way, envelope, near).filter(|_| !self.would_cross(way, &around.walls)), way)
        });
        let best =
            ways.into_iter().filter_map(|(deviation, way)| Some((deviation?, way))).min_by(|a, b| a.0.total_cmp(&b.0));
        let Some((_, [gone, kept])) = best else { return false };
        let is_tip =
            [gone, kept].iter().any(|&at| self.vertex(at).feature == FIXED && self.ridges_at(at).next().is_none());
        self.cells.collapse(gone, kept);
        self.boundary.collapse(gone, kept);
        let mut touched = self.drop_double_ridges(kept);
        touched.push(kept);
        for vertex in touched {
            if !self.is_frozen(vertex) && !self.must_stay(vertex, envelope) {
                self.vertices[vertex as usize].feature = if is_tip { FIXED } else { self.feature_at(vertex) };
            }
        }
        self.refresh(kept);
        Vec::from_iter(self.boundary.around(kept).copied()).iter().for_each(|simplex| self.flag(simplex.vertices()));
        self.operations.collapses += 1;
        true
    }

    /// Whether an edge runs across a slit or a thin wall. Collapsing it would lay the two sides on each other.
    fn spans_walls(&self, [start, end]: [u32; 2]) -> bool {
        let span: Vector<3> = (self.vertex(end).point - self.vertex(start).point).resize();
        // The normals of the facets at one end that the edge leaves, and that are large beside how far it does.
        let walls = |from: u32, other: u32| {
            let own = self.boundary.around(from).filter(is_facet).filter(move |facet| !facet.has(other));
            own.map(|facet| self.triangle(facet)).filter_map(|corners| {
                let normal = facet_normal(&corners).unit();
                let gap = normal.dot(span).abs();
                (gap > 0.05 * span.norm() && height(&corners) > gap).then_some(normal)
            })
        };
        walls(start, end).any(|normal| walls(end, start).any(|other| normal.dot(other) < -0.9))
    }

    fn must_stay(&self, vertex: u32, envelope: &Envelope) -> bool {
        envelope.required.binary_search(&self.vertex(vertex).origin).is_ok()
            || self.boundary.around(vertex).any(|simplex| simplex.label == LOCKED)
    }

    fn ridges_at(&self, vertex: u32) -> impl Iterator<Item = &Simplex> {
        self.boundary.around(vertex).filter(|simplex| simplex.corners[2] == NONE)
    }

    /// The one curve or surface on which a vertex lies, or else [`FIXED`].
    fn feature_at(&self, vertex: u32) -> u32 {
        let mut facets = self.boundary.around(vertex).map(|simplex| simplex.label);
        match Vec::from_iter(self.ridges_at(vertex).map(|ridge| ridge.label))[..] {
            [] => facets.next().filter(|&first| facets.all(|label| label == first)).unwrap_or(FIXED),
            [first, second] if first == second => first,
            _ => FIXED,
        }
    }

    /// Where two ridges have come to lie on one edge, keeps the one with the lower number. Returns their far ends.
    fn drop_double_ridges(&mut self, vertex: u32) -> Vec<u32> {
        let ball = self.boundary.ball(vertex).iter().map(|&index| (self.boundary.items[index as usize], index));
        let ridges = ball.filter(|(simplex, _)| simplex.corners[2] == NONE);
        let mut ridges =
            Vec::from_iter(ridges.map(|(at, index)| (at.corners[0] ^ at.corners[1] ^ vertex, at.label, index)));
        ridges.sort_unstable();
        let doubles = Vec::from_iter(ridges.windows(2).filter(|pair| pair[0].0 == pair[1].0).map(|pair| pair[1]));
        doubles.iter().for_each(|double| self.boundary.remove(double.2));
        doubles.into_iter().map(|double| double.0).collect()
    }

    /// Whether collapsing the edge of the last [`Self::find_shells`] keeps the topology and all tags.
    fn may_merge(&mut self, start: u32, end: u32) -> bool {
        let facets = |vertex: u32| self.boundary.around(vertex).filter(is_facet);
        let shell = || facets(start).filter(|facet| facet.has(end));
        let stays = || facets(start).chain(facets(end)).filter(|facet| !(facet.has(start) && facet.has(end)));
        let tag = |facet: &Simplex| self.context.features[facet.label as usize].tag;
        let uses = |from: u32, to: u32| facets(from).filter(|facet| facet.has(to)).count();
        let is_on_rim =
            |at: u32| facets(at).flat_map(Simplex::vertices).any(|&other| other != at && uses(at, other) != 2);
        let is_pinched = |&other: &u32| uses(end, other) > 0 && !shell().any(|facet| facet.has(other));
        let is_doubled = |facet: &Simplex| {
            let renamed = facet.renamed(start, end);
            facets(end).any(|other| other.vertices().iter().all(|&vertex| renamed.has(vertex)))
        };
        let keeps_surface = shell().all(|facet| stays().any(|other| tag(other) == tag(facet)))
            && (shell().count() != 2 || !is_on_rim(start) || !is_on_rim(end))
            && !facets(start).flat_map(Simplex::vertices).any(is_pinched)
            && !facets(start).filter(|facet| !facet.has(end)).any(is_doubled);
        keeps_surface && (self.shell.is_empty() || self.keeps_cell_topology(start, end))
    }

    /// Whether a collapse would push a facet through another.
    fn would_cross(&self, [gone, kept]: [u32; 2], walls: &FacetTree) -> bool {
        let ring = Vec::from_iter(self.boundary.around(gone).flat_map(Simplex::vertices).copied());
        let near = ring.iter().flat_map(|&vertex| self.boundary.around(vertex)).filter(is_facet);
        let near = near.filter(|facet| !(facet.has(gone) && facet.has(kept)));
        let near = Vec::from_iter(near.map(|facet| self.triangle(&facet.renamed(gone, kept))));
        let points = Vec::from_iter(ring.iter().map(|&vertex| self.vertex(vertex).point.resize()));
        self.boundary.around(gone).filter(is_facet).filter(|facet| !facet.has(kept)).any(|facet| {
            let own = self.triangle(&facet.renamed(gone, kept));
            let mut crosses = near.iter().any(|other| cross(&own, other, 0.0));
            walls.overlapping(&Bounds::of(own), |wall| {
                let wall = walls.corners(wall);
                crosses = crosses || !wall.iter().any(|corner| points.contains(corner)) && cross(&own, wall, 0.0);
            });
            crosses
        })
    }

    /// How far the surface would be from the input after a collapse, if that is allowed.
    fn deviation_after(&self, [gone, kept]: [u32; 2], envelope: &Envelope, mut near: u32) -> Option<f64> {
        let costliest = self.worst(self.cells.ball(gone)).max(self.worst(self.cells.ball(kept)));
        let costliest = costliest.max(cost_of_quality::<D>(0.2));
        if self.must_stay(gone, envelope)
            || !self.shell.is_empty() && self.worst_after(gone, kept, false, costliest).is_none()
        {
            return None;
        }
        let (input, facets) = (&envelope.reference.facets, || self.boundary.around(gone).filter(is_facet));
        let (detail, old) =
            (envelope.reference.detail(near), Vec::from_iter(facets().map(|facet| self.triangle(facet))));
        let (mean, limit) =
            (old.iter().fold(Vector::ZERO, |total, corners| total + facet_normal(corners)), REACH * detail);
        let (mut new, mut deviation) = (Vec::new(), 0.0_f64);
        for (facet, before) in facets().zip(&old).filter(|(facet, _)| !facet.has(kept)) {
            let after @ [a, b, c] = self.triangle(&facet.renamed(gone, kept));
            // A facet that is itself a detail has no direction to keep, and may come to lie with those round it.
            let agrees = |normal: Vector<3>| facet_normal(&after).unit().dot(normal.unit()) > 0.2;
            if !(agrees(facet_normal(before)) || height(before) < detail && agrees(mean)) {
                return None;
            }
            for point in [simplex::centroid(&after), a.towards(b, 0.5), b.towards(c, 0.5), c.towards(a, 0.5)] {
                let foot = input.near_enough(point, near, deviation);
                (deviation, near) = (deviation.max(foot.distance), foot.facet);
            }
            new.push(after);
        }
        // The input's vertices that these facets stood for must stay near too, lest a thin spike be eaten bit by bit.
        new.extend(self.boundary.around(kept).filter(is_facet).filter(|at| !at.has(gone)).map(|at| self.triangle(at)));
        let place = Bounds::of([gone, kept].map(|vertex| self.vertex(vertex).point.resize())).widened(detail);
        input.overlapping(&place, |facet| {
            for &corner in input.corners(facet).iter().filter(|&&corner| place.overlaps(&Bounds::of([corner]))) {
                let after = if deviation <= limit { distance(corner, &new) } else { 0.0 };
                if after > deviation && distance(corner, &old) < after.min(limit) {
                    deviation = after;
                }
            }
        });
        (deviation <= limit).then_some(deviation)
    }
}
