//! A formula's level set, which can be asked about anywhere.

use crate::expr::Formula;
use crate::linalg::Vector;

pub(super) type Point = Vector<3>;

#[derive(Clone)]
pub(super) struct Implicit {
    pub formula: Formula,
    pub value: f64,
    pub time: f64,
    pub dimension: usize,
    /// The size of the domain.
    pub extent: f64,
}

impl Implicit {
    /// Negative inside.
    pub fn at(&self, point: Point) -> f64 {
        self.formula.evaluate(point.0, self.time) - self.value
    }

    pub fn gradient(&self, point: Point) -> Point {
        let step = 1e-7 * self.extent;
        let slope = |shift: Point| (self.at(point + shift) - self.at(point - shift)) / (2.0 * step);
        Vector([0, 1, 2].map(|axis| if axis < self.dimension { slope(Vector::axis(axis) * step) } else { 0.0 }))
    }

    /// Whether the formula is zero at a point, and has a direction there.
    pub fn is_regular(&self, point: Point) -> bool {
        self.at(point).abs() < 1e-10 * self.extent * self.gradient(point).norm()
    }

    /// A point of the level set within `reach` of `start`, by Newton's steps at right angles to `normal`.
    pub fn foot(&self, start: Point, normal: Point, reach: f64) -> Option<Point> {
        let mut point = start;
        for _ in 0..20 {
            let gradient = self.gradient(point).across(normal);
            let step = gradient * (-self.at(point) / gradient.norm_squared());
            point += step;
            if !point.is_finite() || (point - start).norm() > reach {
                break;
            } else if step.norm() < 1e-9 * reach + 1e-14 * point.norm() {
                return Some(point);
            }
        }
        None
    }

    /// Where the formula is zero along a path, as a share of it. `ends` are its values there, of unlike sign.
    pub fn root(&self, path: impl Fn(f64) -> Point, ends: [f64; 2]) -> f64 {
        let (mut older, mut latest) = ((0.0, ends[0]), (1.0, ends[1]));
        for _ in 0..100 {
            let share = older.0 + (latest.0 - older.0) * older.1 / (older.1 - latest.1);
            let (value, change) = (self.at(path(share)), (share - latest.0).abs());
            if value == 0.0 || !value.is_finite() || change < 1e-15 {
                return share;
            }
            // The Illinois rule: an end that stays counts for less each time.
            older = if (value < 0.0) == (latest.1 < 0.0) { (older.0, 0.5 * older.1) } else { latest };
            latest = (share, value);
        }
        latest.0
    }
}
