//! The boundary-layer metric from wall distance: section 3.6 of Linn and Awruch (2013), with layers that grow by a ratio.

use super::BoundaryLayer;
use super::goal::{require, require_length};
use crate::linalg::{Tensor, Vector};
use crate::mesh::topology::{FacetTree, Incidence, simplex};
use crate::parallel::*;
use crate::{Error, Mesh, Result};

/// The cosine of the largest angle at which two wall facets count as one smooth wall.
const SMOOTH: f64 = 0.85;

/// What the layers ask of one vertex.
#[derive(Clone, Copy)]
struct Foot<const D: usize> {
    /// The vertices of the nearest wall facet, and their weights at the nearest point.
    facet: [u32; D],
    weights: [f64; 3],
    normal: Vector<D>,
    height: f64,
    /// The absolute curvature, in each direction, of the layer through the vertex.
    bend: Tensor<D>,
}

/// The layers on one mesh.
pub(crate) struct Layers<const D: usize> {
    /// A vertex on a corner of the wall comes once for each facet.
    feet: Vec<(u32, Foot<D>)>,
    /// Whether some heights were held back, because the mesh is too coarse to describe them.
    pub held_back: bool,
}

impl BoundaryLayer {
    pub(crate) fn check(&self, mesh: &Mesh, prefix: &str) -> Result<()> {
        let name = |option: &str| format!("{prefix}{option}");
        require_length(&name("firstHeight"), Some(self.first_height))?;
        require_length(&name("thickness"), self.thickness)?;
        require(&name("growth"), Some(self.growth), "from 1 to 10", |growth| (1.0..=10.0).contains(&growth))?;
        if mesh.find_facet_tags(&self.tags, &name("tags"))?.is_empty() {
            return Err(Error::option(&name("tags"), "is empty. Give the facet tags of the walls"));
        }
        Ok(())
    }

    /// The size whose unit steps from the wall have exactly the heights `first_height · growth^k`.
    fn height(&self, distance: f64) -> f64 {
        let slope = libm::log(self.growth);
        self.first_height * if slope > 1e-9 { slope / (self.growth - 1.0) } else { 1.0 } + slope * distance
    }
}

impl<const D: usize> Layers<D> {
    /// No height is less than that of the present cells over `most_refinement`. Between vertices a size varies
    /// geometrically, so that a tiny one on a coarse mesh would fill much of each cell with layers.
    pub fn new(mesh: &Mesh, balls: &Incidence, options: &BoundaryLayer, most_refinement: f64) -> Self {
        let tags = mesh.find_facet_tags(&options.tags, "tags").unwrap_or_default();
        let is_wall = |facet: &usize| tags.contains(&mesh.facet_tags[*facet]);
        let walls: Vec<u32> =
            (0..mesh.facet_count()).filter(is_wall).flat_map(|facet| mesh.facet::<D>(facet)).copied().collect();
        let facet = |wall: u32| -> [u32; D] { std::array::from_fn(|slot| walls[wall as usize * D + slot]) };
        let points = |wall: u32| facet(wall).map(|vertex| mesh.point::<D>(vertex));
        let count = (walls.len() / D) as u32;
        let normals: Vec<_> = (0..count).map(|wall| simplex::face_normal(&points(wall)).unit()).collect();
        let tree = FacetTree::of(&walls, D, |vertex| mesh.point_in_space(vertex));
        let fans = Incidence::new(mesh.vertex_count(), &walls, D);
        // The mean normal at a vertex of the facets that go on smoothly from one of them, and whether all do.
        let smooth_normal = |vertex: u32, wall: u32| {
            fans.of(vertex).iter().fold((Vector::ZERO, true), |(total, all), &other| {
                let agreement = normals[other as usize].dot(normals[wall as usize]);
                let reach = (simplex::centroid(&points(other)) - mesh.point(vertex)).norm();
                if agreement.abs() < SMOOTH {
                    return (total, false);
                }
                (total + normals[other as usize] * (agreement.signum() / reach), all)
            })
        };
        let foot_on = |vertex: u32, wall: u32| {
            let (point, corners, facet) = (mesh.point(vertex), points(wall), facet(wall));
            let weights = simplex::nearest_weights(&corners, point);
            let offset =
                if facet.contains(&vertex) { Vector::ZERO } else { point - simplex::point_at(&corners, &weights) };
            let distance = offset.norm();
            let at_corners = facet.map(|corner| smooth_normal(corner, wall).0.unit());
            let normal = (0..D).fold(Vector::ZERO, |total, slot| total + at_corners[slot] * weights[slot]).unit();
            let mut prism = mesh.points::<D>(&facet);
            prism[D] = corners[0] + normals[wall as usize] * (corners[1] - corners[0]).norm();
            let shapes = simplex::shape_gradients(&prism);
            let turn = |slot: usize| Tensor::symmetric_product(at_corners[slot] - at_corners[0], shapes[slot]);
            let curvature = (1..D).fold(Tensor::ZERO, |total, slot| total + turn(slot));
            let bend = curvature.map_eigenvalues(|value| value.abs() / (1.0 + value.abs() * distance));
            // Round a sharp edge, the direction to the wall is no facet's normal.
            let normal = if offset.dot(normal).abs() >= SMOOTH * distance { normal } else { offset / distance };
            let foot = Foot { facet, weights, normal, height: options.height(distance), bend };
            (distance <= options.thickness.unwrap_or(f64::INFINITY)).then_some((vertex, foot))
        };
        let nearest = |vertex: u32| {
            let search = || Some(tree.nearest(mesh.point_in_space(vertex))?.facet);
            foot_on(vertex, fans.of(vertex).first().copied().or_else(search)?)
        };
        let vertices = 0..mesh.vertex_count() as u32;
        let found: Vec<_> = vertices.clone().into_par_iter().with_min_len(256).map(nearest).gather();
        let mut feet: Vec<_> = found.into_iter().flatten().collect();
        for vertex in vertices {
            if let [first, others @ ..] = fans.of(vertex)
                && !smooth_normal(vertex, *first).1
            {
                feet.extend(others.iter().filter_map(|&wall| foot_on(vertex, wall)));
            }
        }
        let mut held_back = false;
        for (vertex, foot) in &mut feet {
            let around = balls.of(*vertex).iter().flat_map(|&cell| mesh.cell::<D>(cell as usize));
            let heights = around.map(|&other| (mesh.point(other) - mesh.point(*vertex)).dot(foot.normal).abs());
            let least = heights.sum::<f64>() / (balls.of(*vertex).len().max(1) * D) as f64 / most_refinement;
            // Off the wall, beside its ends above all, single cells stay coarse however many passes follow.
            held_back |= foot.height < least && foot.facet.contains(vertex);
            foot.height = foot.height.max(least);
        }
        Self { feet, held_back }
    }

    /// For layers that the cells need not follow closely.
    pub fn without_bending(mut self) -> Self {
        self.feet.iter_mut().for_each(|(_, foot)| foot.bend = Tensor::ZERO);
        self
    }

    /// Intersects a metric with the layers. Along the wall they have the sizes that the metric has on the wall.
    pub fn add_to(&self, metric: &mut [Tensor<D>]) {
        let plain = metric.to_vec();
        for &(vertex, Foot { facet, weights, normal, height, bend }) in &self.feet {
            let (target, across) = (&mut metric[vertex as usize], 1.0 / (height * height));
            if across <= target.quadratic(normal) {
                continue;
            }
            let wall = (0..D).fold(Tensor::ZERO, |total, slot| total + plain[facet[slot] as usize] * weights[slot]);
            // A straight edge much longer than √(2·height·radius) would leave a curved layer.
            let mut along =
                (Tensor::isotropic(1.0) - Tensor::outer(normal)).sandwich(&wall.intersection(&(bend * (0.5 / height))));
            // Far out, a layer is higher than the wall's cells are wide, and may widen too.
            along = along * (across / along.trace()).min(1.0);
            // Beyond an aspect ratio of a million, rounding would leave the tensor indefinite.
            *target =
                target.intersection(&(along + Tensor::outer(normal) * across + Tensor::isotropic(1e-12 * across)));
        }
    }
}
