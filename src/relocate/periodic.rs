//! Sliding the vertices of periodic sides together with their twins. The sweeps take them as fixed.

use super::boundary::slide;
use super::order::Order;
use super::sweep::{Ball, HALVINGS, State, Sweep};
use crate::Mesh;
use crate::geometry::{FIXED, Geometry};
use crate::linalg::Vector;
use crate::mesh::Motion;

/// Twins by their new numbers, each with the motion from the first, whose feature leaves the least freedom.
pub(super) type Orbit = Vec<(usize, Motion)>;

/// The orbits of a mesh. Those that cannot slide are fixed in the geometry instead.
pub(super) fn orbits(mesh: &Mesh, geometry: &mut Geometry, order: &Order) -> Vec<Orbit> {
    let (twins, mut orbits) = (mesh.twins(), Vec::new());
    for vertex in twins.vertices().filter(|&vertex| twins.lowest(vertex) == vertex) {
        let feature = |at: u32| geometry.features.get(geometry.vertex_features[at as usize] as usize);
        let freedom = |at: u32| feature(at).map_or(0, |feature| feature.dimension);
        let leader = twins.orbit(vertex).iter().map(|twin| twin.0).min_by_key(|&at| freedom(at)).unwrap_or(vertex);
        let orbit = twins.orbit(leader);
        if freedom(leader) == 0 || twins.is_on_axis(leader) && freedom(leader) == mesh.dimension - 1 {
            orbit.iter().for_each(|twin| geometry.vertex_features[twin.0 as usize] = FIXED);
        } else {
            orbits
                .push(orbit.into_iter().map(|(twin, motion)| (order.ranks[twin as usize] as usize, motion)).collect());
        }
    }
    orbits
}

impl<const D: usize> Sweep<'_, D> {
    /// Moves each orbit by the mean of its vertices' steps, and returns how many steps the limiter shortened.
    pub fn slide_orbits(&self, orbits: &[Orbit], state: &mut State<D>) -> usize {
        let mut ball = Ball::new();
        orbits.iter().filter(|orbit| self.slide_orbit(orbit, &mut ball, state)).count()
    }

    fn slide_orbit(&self, orbit: &Orbit, ball: &mut Ball<D>, state: &mut State<D>) -> bool {
        let (leader, mut step) = (orbit[0].0, Vector::ZERO);
        for &(twin, motion) in orbit {
            let Some(feature) = self.boundary.feature(twin) else { return false };
            let (own, share) = self.free_step(twin, &self.stencils.of(twin), ball, |other| state.positions[other]);
            let own = feature.along(own - self.biases[twin], state.directions[twin]);
            step += motion.inverse().turn(own) * (share.min(1.0) / orbit.len() as f64);
        }
        let Some(feature) = self.boundary.feature(leader) else { return false };
        let (here, direction) = (state.positions[leader], state.directions[leader]);
        step = feature.along(step, direction);
        if !(step.norm() > self.negligible * self.stencils.of(leader).height && step.is_finite()) {
            return false;
        }
        for halvings in 0..=HALVINGS {
            let target = slide(feature, here + step, direction).0;
            for &(twin, motion) in orbit {
                let (point, own) = (motion.apply(target), self.before.directions[twin]);
                state.positions[twin] = point;
                state.directions[twin] = self.boundary.feature(twin).map_or(own, |on| slide(on, point, own).1);
            }
            let is_valid = |&(twin, _): &(usize, Motion)| {
                let stencil = self.stencils.of(twin);
                ball.gather(&stencil, state.positions[twin], |other| state.positions[other]);
                ball.allows(&stencil, Vector::ZERO)
                    && self.boundary.is_followed(twin, &|at| (state.positions[at], state.directions[at]))
            };
            if !self.limiter || orbit.iter().all(is_valid) {
                return halvings > 0;
            }
            step = step * 0.5;
        }
        for &(twin, _) in orbit {
            (state.positions[twin], state.directions[twin]) =
                (self.before.positions[twin], self.before.directions[twin]);
        }
        true
    }
}
