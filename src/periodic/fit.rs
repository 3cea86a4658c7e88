//! The rigid motions that might lay one side of a mesh on another.

use crate::Mesh;
use crate::linalg::Vector;
use crate::mesh::Motion;
use crate::mesh::topology::facet_normal;

type Point = Vector<3>;

/// Lengths that differ by less than this share of a side's radius may be the same in a file.
const ALIKE: f64 = 1e-3;
/// A round side could be turned to as many places as its rim has vertices.
const MOST_TURNS: usize = 64;
/// What a shift along the axis adds to a motion's rank. No angle adds as much.
const SCREW: f64 = 5.0;

/// The rotation about a unit axis through the origin. Right angles are exact.
pub(super) fn rotation(axis: Point, degrees: f64) -> Motion {
    let (sine, cosine) = libm::sincos(degrees.to_radians());
    let [sine, cosine] = [sine, cosine].map(|value| if degrees % 90.0 == 0.0 { value.round() } else { value });
    let row = |unit: Point| unit * cosine - axis.cross(unit) * sine + axis * (axis.dot(unit) * (1.0 - cosine));
    Motion { rows: Motion::NONE.rows.map(row), shift: Point::ZERO }
}

struct Side {
    /// The centre of its area, and its mean outward direction. Neither depends on how it is meshed.
    centre: Point,
    normal: Point,
    /// The corners of its facets.
    points: Vec<Point>,
}

impl Side {
    fn new(mesh: &Mesh, tag: i32) -> Self {
        let (mut moment, mut normal, mut area, mut vertices) = (Point::ZERO, Point::ZERO, 0.0, Vec::new());
        for block in mesh.elements(mesh.dimension - 1) {
            for facet in (0..block.count()).filter(|&facet| block.tag(facet) == tag) {
                let corners = &block.element(facet)[..block.kind.corners().len()];
                vertices.extend(corners);
                // A quadrilateral counts by both its diagonals.
                for first in 0..if corners.len() == 4 { 4 } else { 1 } {
                    let points = [0, 1, 2].map(|step| mesh.point_in_space(corners[(first + step) % corners.len()]));
                    let points = &points[..mesh.dimension];
                    let own = facet_normal(points) / if corners.len() == 4 { 2.0 } else { 1.0 };
                    points.iter().for_each(|&point| moment += point * (own.norm() / points.len() as f64));
                    (normal, area) = (normal + own, area + own.norm());
                }
            }
        }
        vertices.sort_unstable();
        vertices.dedup();
        let points = vertices.into_iter().map(|vertex| mesh.point_in_space(vertex)).collect();
        Self { centre: moment / area, normal: normal.unit(), points }
    }

    fn spokes(&self) -> impl Iterator<Item = Point> {
        self.points.iter().map(|&point| point - self.centre)
    }
}

/// The motion into the frame of a normal and a spoke.
fn frame(normal: Point, spoke: Point) -> Motion {
    let across = spoke.across(normal).unit();
    Motion { rows: [normal, across, normal.cross(across)], shift: Point::ZERO }
}

/// The likeliest first. The sides' facets must face out, so that the motion turns one normal against the other.
pub(super) fn motions(mesh: &Mesh, tags: [i32; 2]) -> Vec<Motion> {
    let [first, second] = tags.map(|tag| Side::new(mesh, tag));
    let reach = |side: &Side, spoke: Point| spoke.across(side.normal).norm();
    let longest = first.spokes().max_by(|a, b| reach(&first, *a).total_cmp(&reach(&first, *b)));
    let Some(longest) = longest else { return Vec::new() };
    let (radius, extent) = (longest.norm(), longest.norm() + first.centre.norm() + second.centre.norm());
    // What the sums have left of a zero would put new vertices off their planes.
    let placed = |motion: Motion| {
        let shift = second.centre - motion.turn(first.centre);
        Motion { shift: Vector(shift.0.map(|value| if value.abs() < 1e-13 * extent { 0.0 } else { value })), ..motion }
    };
    let turned = |from: Point, to: Point| placed(frame(-second.normal, to).inverse().after(&frame(first.normal, from)));
    let mut turns = if mesh.dimension == 2 {
        vec![turned(Vector::axis(2), Vector::axis(2))]
    } else {
        let is_alike = |spoke: &Point| {
            let rise = spoke.dot(second.normal) + longest.dot(first.normal);
            (reach(&second, *spoke) - reach(&first, longest)).abs().max(rise.abs()) < ALIKE * radius
        };
        second.spokes().filter(is_alike).map(|spoke| turned(longest, spoke)).collect()
    };
    turns.retain(Motion::is_rigid);
    // A side that is symmetric also fits upside down, but only with a larger angle, or a shift along the axis.
    let rank = |motion: &Motion| {
        let moves = [0, 1, 2].map(|axis| motion.rows[axis] - Vector::axis(axis));
        let axes = [0, 1, 2].map(|axis| moves[axis].cross(moves[(axis + 1) % 3]));
        let axis = axes.into_iter().fold(Point::ZERO, |best, axis| if axis.norm() > best.norm() { axis } else { best });
        let is_screw = axis.unit().dot(motion.shift).abs() > ALIKE * radius;
        SCREW * f64::from(u8::from(is_screw)) - (0..3).map(|axis| moves[axis][axis]).sum::<f64>()
    };
    turns.sort_by(|a, b| rank(a).total_cmp(&rank(b)));
    turns.truncate(MOST_TURNS);
    if (first.normal + second.normal).norm() < ALIKE || turns.is_empty() {
        // Sides that face each other and differ must not pass for a screw. One that is meant can be given.
        turns.retain(|motion| rank(motion) < SCREW);
        let mut motion = placed(Motion::NONE);
        // The difference of two vertices is free of the rounding that sums over a side have.
        let mut shifts = second.points.iter().map(|&point| point - first.points[0]);
        let exact = shifts.find(|&shift| (shift - motion.shift).norm() < 1e-13 * extent);
        motion.shift = motion.shift.zip(exact.unwrap_or(motion.shift), |mean, own| if mean == 0.0 { 0.0 } else { own });
        turns.insert(0, motion);
    }
    turns
}
