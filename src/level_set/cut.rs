//! Cutting a mesh of triangles or tetrahedra until no edge has its ends on both sides of a level set.

use super::implicit::{Implicit, Point};
use super::table::{Table, simplices, simplices_mut};
use crate::geometry::{FREE, Geometry};
use crate::linalg::Vector;
use crate::mesh::topology::{facet_normal, simplex};
use crate::mesh::{Motion, Twins};
use crate::parallel::*;
use crate::remesh::simplices::{Simplex, Simplices};
use crate::transfer::carry::pick;
use crate::{Field, FieldLocation, Mesh};

/// An edge is searched at this many places for a sheet that passes between its ends.
const SAMPLES: usize = 7;

pub(super) struct Cutter<'a> {
    pub input: &'a Mesh,
    pub geometry: &'a Geometry,
    pub level: Option<&'a Implicit>,
    table: &'a Table,
    /// The dimension of the simplices that have regions, which are called cells here.
    pub top: usize,
    pub points: Vec<Point>,
    /// At each vertex, the field less its value on the interface.
    pub values: Vec<f64>,
    /// Those values before any vertex was put on the interface.
    pub former: Vec<f64>,
    /// The vertices that the interface passes through though they are off the level set.
    pub bent: Vec<u32>,
    pub twins: Twins,
    /// The segments, triangles and tetrahedra, from index 1, each labelled with the input's that it is part of. At index
    /// 0 are the ridges, labelled with their features.
    pub lists: [Simplices; 4],
    /// Whether each of the input's simplices must stay whole.
    locked: &'a [Vec<bool>; 4],
    fields: Vec<Field>,
}

pub(super) fn edges_of(simplex: &Simplex) -> impl Iterator<Item = [u32; 2]> {
    let ends = simplex::edge_corners::<3>().iter().filter(|ends| ends[1] < simplex.vertices().len());
    ends.map(|ends| ends.map(|end| simplex.corners[end])).map(|[a, b]| [a.min(b), a.max(b)])
}

impl<'a> Cutter<'a> {
    pub fn new(
        (input, geometry): (&'a Mesh, &'a Geometry),
        (values, level): (Vec<f64>, Option<&'a Implicit>),
        table: &'a Table,
        locked: &'a [Vec<bool>; 4],
    ) -> Self {
        let list = |dimension: usize| match dimension {
            0 => Vec::from_iter(geometry.ridges.iter().map(|(ends, feature)| Simplex::new(ends, *feature))),
            _ => simplices(input, dimension)
                .0
                .chunks_exact(dimension + 1)
                .zip(0..)
                .map(|(at, index)| Simplex::new(at, index))
                .collect(),
        };
        Self {
            top: input.top_dimension(),
            points: (0..values.len() as u32).map(|vertex| input.point_in_space(vertex)).collect(),
            former: values.clone(),
            bent: Vec::new(),
            twins: input.twins(),
            lists: [0, 1, 2, 3].map(|dimension| Simplices::new(values.len(), list(dimension))),
            fields: input.fields.iter().filter(|field| field.location == FieldLocation::Vertex).cloned().collect(),
            input,
            geometry,
            level,
            table,
            values,
            locked,
        }
    }

    pub fn cells(&self) -> &Simplices {
        &self.lists[self.top]
    }

    pub fn value(&self, vertex: u32) -> f64 {
        self.values[vertex as usize]
    }

    pub fn point(&self, vertex: u32) -> Point {
        self.points[vertex as usize]
    }

    /// The tags of a cell's parts inside and outside, if its region is cut.
    pub fn tags(&self, cell: &Simplex) -> Option<[i32; 2]> {
        let regions = if self.top == self.input.dimension { &self.input.cell_tags } else { &self.input.facet_tags };
        self.table.regions.get(&regions[cell.label as usize]).copied()
    }

    pub fn is_crossed(&self, [start, end]: [u32; 2]) -> bool {
        let (start, end) = (self.value(start), self.value(end));
        start.min(end) < 0.0 && start.max(end) > 0.0
    }

    /// The edges that are `wanted` in the regions that are cut.
    fn edges(&self, is_wanted: impl Fn([u32; 2]) -> bool + Sync) -> Vec<[u32; 2]> {
        let of = |cells: &[Simplex]| {
            let wanted = |cell| edges_of(cell).filter(|&edge| is_wanted(edge) && self.tags(cell).is_some());
            Vec::from_iter(cells.iter().filter(|cell| cell.is_alive()).flat_map(wanted))
        };
        let mut edges = self.cells().items.par_chunks(4096).map(of).gather().concat();
        edges.sort_unstable();
        edges.dedup();
        edges
    }

    pub fn crossed_edges(&self) -> Vec<[u32; 2]> {
        self.edges(|edge| self.is_crossed(edge))
    }

    /// The feature on which an edge lies, or [`FREE`].
    pub fn feature(&self, edge: [u32; 2]) -> u32 {
        let label = |dimension: usize| {
            self.lists[dimension].having(&edge).map(|at| self.lists[dimension].items[at as usize].label)
        };
        let of_facet = || label(self.input.dimension - 1).map(|facet| self.geometry.facet_features[facet as usize]);
        label(0).or_else(of_facet).unwrap_or(FREE)
    }

    /// Whether a simplex that must stay whole has all of these vertices.
    pub fn is_locked(&self, vertices: &[u32]) -> bool {
        let is_locked = |dimension: usize, at: &Simplex| {
            self.locked[dimension][at.label as usize] && vertices.iter().all(|&own| at.has(own))
        };
        (1..=self.top).any(|dimension| self.lists[dimension].around(vertices[0]).any(|at| is_locked(dimension, at)))
    }

    /// An edge, and its images on periodic sides.
    pub fn images(&self, edge: [u32; 2]) -> Vec<([u32; 2], Motion)> {
        self.twins.images(edge, |image| self.lists[self.input.dimension - 1].having(&image).is_some())
    }

    /// The signed area or volume of a part of a cell of the input.
    pub fn measure(&self, cell: &Simplex, point: impl Fn(u32) -> Point) -> f64 {
        let points =
            cell.corners.map(|corner| if (corner as usize) < self.points.len() { point(corner) } else { Point::ZERO });
        match (self.top, self.input.dimension) {
            (3, _) => simplex::orientation(&points) / 6.0,
            (_, 2) => simplex::orientation::<2>(&points.map(Vector::resize)) / 2.0,
            _ => {
                let whole = self.input.points::<3>(self.input.facet::<3>(cell.label as usize));
                facet_normal(&points[..3]).dot(facet_normal(&whole[..3]).unit())
            }
        }
    }

    /// The point at a share of an edge: on its curved wall, or if `is_straight` on the edge itself.
    fn path(&self, edge: [u32; 2], is_straight: bool) -> impl Fn(f64) -> Point {
        let wall =
            self.geometry.features.get(self.feature(edge) as usize).filter(|wall| !is_straight && !wall.is_flat());
        move |share| {
            let point = self.point(edge[0]).towards(self.point(edge[1]), share);
            wall.map_or(point, |wall| wall.project(point, Point::ZERO).point)
        }
    }

    /// The share of a crossed edge at which the level set is, and the point there.
    pub fn crossing(&self, edge: [u32; 2], is_straight: bool) -> (f64, Point) {
        let (path, ends) = (self.path(edge, is_straight), edge.map(|end| self.value(end)));
        let share = self.level.map_or(ends[0] / (ends[0] - ends[1]), |level| level.root(&path, ends));
        // Projection on a curved wall is not smooth to the last digits.
        let (point, reach) = (path(share), 1e-4 * (self.point(edge[1]) - self.point(edge[0])).norm());
        let is_curved = self.geometry.features.get(self.feature(edge) as usize).is_some_and(|wall| !wall.is_flat());
        (
            share,
            self.level.filter(|_| is_curved).and_then(|level| level.foot(point, Point::ZERO, reach)).unwrap_or(point),
        )
    }

    /// Gives a vertex the fields' values at a share of an edge.
    pub fn interpolate(&mut self, vertex: u32, [start, end]: [u32; 2], share: f64) {
        for Field { components, values, .. } in &mut self.fields {
            values.resize(self.points.len() * *components, 0.0);
            for component in 0..*components {
                let slot = |vertex: u32| vertex as usize * *components + component;
                values[slot(vertex)] = values[slot(start)] + share * (values[slot(end)] - values[slot(start)]);
            }
        }
    }

    /// Puts a vertex with a value on an edge and on its images, unless that would invert a cell or cut what is locked.
    fn split(&mut self, edge: [u32; 2], (share, point): (f64, Point), value: f64) -> bool {
        let images = self.images(edge);
        let is_possible = |&(edge, motion): &([u32; 2], Motion)| {
            let half = |cell: &Simplex, end: u32| {
                self.measure(cell, |at| if at == end { motion.apply(point) } else { self.point(at) })
            };
            let mut shell = self.cells().around(edge[0]).filter(|cell| cell.has(edge[1]));
            !self.is_locked(&edge) && shell.all(|cell| edge.iter().all(|&end| half(cell, end) > 0.0))
        };
        if !images.iter().all(is_possible) {
            return false;
        }
        let (mut middles, mut shell) = (Vec::new(), Vec::new());
        for (edge, motion) in images {
            let middle = self.points.len() as u32;
            self.points.push(motion.apply(point));
            self.values.push(value);
            self.former.push(value);
            self.interpolate(middle, edge, share);
            for list in &mut self.lists {
                list.add_vertex();
                list.shell(edge, &mut shell);
                list.split(&shell, edge, middle);
            }
            middles.push((edge, middle));
        }
        self.twins.add_middles(&middles);
        true
    }

    /// Puts a vertex in each sheet that is so thin that an edge passes right through it.
    pub fn reveal_sheets(&mut self) {
        let Some(level) = self.level else { return };
        let gradients = self.points.par_iter().with_min_len(256).map(|&point| level.gradient(point)).gather();
        let is_suspect = |[start, end]: [u32; 2]| {
            let span = self.point(end) - self.point(start);
            let nears = |at: u32, span: Point| {
                -self.value(at).signum() * gradients[at as usize].dot(span) > 0.5 * self.value(at).abs()
            };
            gradients[start as usize].dot(gradients[end as usize]) < 0.0
                && self.value(start) * self.value(end) > 0.0
                && nears(start, span)
                && nears(end, -span)
        };
        for edge in self.edges(is_suspect) {
            let (path, sign) = (self.path(edge, false), self.value(edge[0]).signum());
            let samples =
                (1..=SAMPLES).map(|step| step as f64 / (SAMPLES + 1) as f64).map(|share| (share, path(share)));
            let deepest = samples.map(|at| (at, level.at(at.1))).min_by(|a, b| (sign * a.1).total_cmp(&(sign * b.1)));
            drop(path);
            if let Some((place, value)) = deepest.filter(|at| sign * at.1 < 0.0 && self.cells().having(&edge).is_some())
            {
                self.split(edge, place, value);
            }
        }
    }

    /// Takes a vertex and its twins to be on the interface, where they are.
    pub fn bend(&mut self, vertex: u32) {
        for (twin, _) in self.twins.orbit(vertex) {
            self.values[twin as usize] = 0.0;
            self.bent.push(twin);
        }
    }

    /// Splits the edges that are still crossed. Where one cannot be, the interface goes through its nearer end.
    pub fn split_all(&mut self) {
        for edge in self.crossed_edges() {
            let is_open = self.is_crossed(edge) && self.cells().having(&edge).is_some();
            if is_open
                && ![false, true].into_iter().any(|is_straight| self.split(edge, self.crossing(edge, is_straight), 0.0))
            {
                self.bend(edge[usize::from(self.value(edge[1]).abs() < self.value(edge[0]).abs())]);
            }
        }
    }

    /// The mesh, with its simplices in the order of the lists and their former tags.
    pub fn to_mesh(&self) -> Mesh {
        let (input, mut fields) = (self.input, self.fields.iter());
        let positions = self.points.iter().flat_map(|point| &point.0[..input.dimension]).copied().collect();
        let mut mesh = Mesh { positions, ..input.clone() };
        mesh.vertex_tags.resize(self.points.len(), 0);
        for dimension in 1..=self.top {
            let (items, tags) = (&self.lists[dimension].items, simplices(input, dimension).1);
            let (own, own_tags) = simplices_mut(&mut mesh, dimension);
            *own = items.iter().flat_map(Simplex::vertices).copied().collect();
            *own_tags = items.iter().map(|item| tags[item.label as usize]).collect();
        }
        // What is required is whole, and has kept its place in its list.
        let parents = Vec::from_iter(self.cells().items.iter().map(|cell| cell.label));
        for field in &mut mesh.fields {
            let at_vertices = (field.location == FieldLocation::Vertex).then(|| fields.next()).flatten();
            *field = at_vertices.cloned().unwrap_or_else(|| pick(field, &parents));
        }
        mesh
    }
}
