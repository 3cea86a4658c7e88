//! The order of work: for each level set, give the mesh the sizes that it needs and cut it; then remesh.

use super::cut::Cutter;
use super::finish::{carry_vertex_fields, land, measure_walls, release};
use super::implicit::Implicit;
use super::resolve::{Resolution, tolerance};
use super::snap::GAP;
use super::table::{Table, simplices};
use super::{LevelSet, LevelSetOptions, OPTION};
use crate::adapt::chain::Gauge;
use crate::adapt::resize::{metric_at_vertices, remesh_to_async};
use crate::check::{arrays, prepare};
use crate::expr::{FieldSource, Given, Sampler};
use crate::geometry::{Geometry, Interface, TaggedShape, describe_place};
use crate::mesh::Tag;
use crate::mesh::topology::{Bounds, Incidence};
use crate::metric::{METRIC_FIELD, Metric, metric_field};
use crate::remesh::surface::tidy;
use crate::remesh::{Operations, RemeshOptions, Remeshed, remesh_observed};
use crate::{Error, ErrorCode, Field, FieldKind, FieldLocation, Mesh, Observer, Result, Warning};

/// How often the mesh is refined for one formula.
const MOST_REFINEMENTS: usize = 5;

/// The sizes that a job is to reach.
pub(crate) enum Sizes<'a> {
    /// Those that the mesh has.
    Present,
    Given(Metric),
    Source(FieldSource<'a>),
    /// Those of its field `metric`, which it was made for.
    Reached,
}

/// The name under which the mesh in work carries the field of a level set.
fn carried(index: usize) -> String {
    format!("level set {index}")
}

/// A checked mesh of simplices, with full tags.
pub(super) fn checked(mesh: &Mesh) -> Result<(Mesh, Vec<Warning>)> {
    arrays(mesh)?;
    if mesh.dimension == 3 && mesh.top_dimension() == 2 {
        return tidy(mesh).map(|tidied| (tidied.mesh, tidied.warnings));
    }
    let prepared = if mesh.dimension == 2 { prepare::<2>(mesh) } else { prepare::<3>(mesh) }?;
    prepared.mesh.check_periodic()?;
    Ok((prepared.mesh.into_owned(), prepared.warnings))
}

fn blame(error: Error) -> Error {
    if error.place.option.is_none() { error.in_option(OPTION) } else { error }
}

/// Checks each level set, and looks it up on the input.
pub(super) fn look_up<'a>(mesh: &Mesh, level_sets: &[LevelSet<'a>]) -> Result<Vec<Given<'a>>> {
    let look = |LevelSet { field, options }: &LevelSet<'a>| {
        if !options.value.is_finite() || options.min_volume.is_some_and(|volume| volume.is_nan() || volume < 0.0) {
            return Err(Error::option(OPTION, "needs a finite `value`, and a `minVolume` that is not negative"));
        }
        let on_facets = field.name().and_then(|name| mesh.field(name)).filter(|_| mesh.cells.is_empty());
        match field.on(mesh).map_err(blame)? {
            Given::Data(data)
                if data.components > 1 || on_facets.is_some_and(|own| own.location == FieldLocation::Cell) =>
            {
                let message = format!("The level set \"{}\" must have one number at each vertex.", data.name);
                Err(Error::new(ErrorCode::InvalidField, message).in_option(OPTION))
            }
            given => Ok(given),
        }
    };
    level_sets.iter().map(look).collect()
}

/// The mean length of the edges at each vertex.
fn present_sizes(mesh: &Mesh) -> Metric {
    let (top, mut sums) = (mesh.top_dimension(), vec![[0.0; 2]; mesh.vertex_count()]);
    for cell in simplices(mesh, top).0.chunks_exact(top + 1) {
        for (&from, &to) in cell.iter().flat_map(|from| cell.iter().map(move |to| (from, to))).filter(|(a, b)| a != b) {
            let [total, count] = sums[from as usize];
            sums[from as usize] = [total + (mesh.point_in_space(to) - mesh.point_in_space(from)).norm(), count + 1.0];
        }
    }
    Metric::Sizes(sums.into_iter().map(|[total, count]| if count > 0.0 { total / count } else { 1.0 }).collect())
}

pub(crate) async fn remesh_async(
    mesh: &Mesh,
    level_sets: &[LevelSet<'_>],
    sizes: Sizes<'_>,
    options: &RemeshOptions,
    observer: Observer<'_>,
) -> Result<Remeshed> {
    options.check()?;
    let (input, warnings) = checked(mesh)?;
    let levels = look_up(&input, level_sets)?;
    let mut work = Work::new(&input, sizes, options, observer, warnings).await?;
    for (index, level) in levels.iter().enumerate() {
        if let Given::Data(data) = level {
            work.mesh.fields.push(Field::at_vertices(carried(index), FieldKind::Scalar, 1, data.values.clone()));
        }
    }
    for (index, (level, set)) in levels.iter().zip(level_sets).enumerate() {
        work.cut(index, level, &set.options).await?;
    }
    work.finish().await
}

struct Work<'a, 'b> {
    input: &'a Mesh,
    /// Its only fields at the vertices are its metric and the level sets still to come.
    mesh: Mesh,
    /// The caller's, until the mesh has them as its field.
    sizes: Option<Sizes<'b>>,
    /// Whether the mesh is as the remesher left it.
    is_remeshed: bool,
    options: RemeshOptions,
    /// On a surface, the edge tags whose vertices belong on a formula.
    curves: Vec<(i32, Implicit)>,
    operations: Operations,
    warnings: Vec<Warning>,
    gauge: Gauge,
    observer: Observer<'a>,
}

impl<'a, 'b> Work<'a, 'b> {
    async fn new(
        input: &'a Mesh,
        sizes: Sizes<'b>,
        options: &RemeshOptions,
        observer: Observer<'a>,
        warnings: Vec<Warning>,
    ) -> Result<Self> {
        let (mut mesh, is_remeshed) = (input.clone(), matches!(sizes, Sizes::Reached));
        mesh.fields.retain(|field| {
            if field.name == METRIC_FIELD { is_remeshed } else { field.location == FieldLocation::Cell }
        });
        let (metric, sizes) = match sizes {
            Sizes::Reached => (None, None),
            Sizes::Present => (Some(present_sizes(input)), None),
            Sizes::Source(source) if matches!(source.on(input), Ok(Given::Data(_))) => {
                (Some(metric_at_vertices(input, &source).await?), None)
            }
            Sizes::Given(metric @ (Metric::Sizes(_) | Metric::Tensors(_))) => (Some(metric), None),
            sizes => (None, Some(sizes)),
        };
        mesh.fields.extend(match (&metric, mesh.dimension) {
            (None, _) => None,
            (Some(metric), 2) => Some(metric_field(&metric.tensors::<2>(input)?, metric.is_isotropic())),
            (Some(metric), _) => Some(metric_field(&metric.tensors::<3>(input)?, metric.is_isotropic())),
        });
        let (options, (curves, operations, gauge)) = (options.clone(), Default::default());
        Ok(Self { input, mesh, sizes, is_remeshed, options, curves, operations, warnings, gauge, observer })
    }

    /// The options without the tags that the mesh does not have now. In the last stage those that it never had stay, to be
    /// refused.
    fn present_options(&self, is_last: bool) -> RemeshOptions {
        let is_wanted = |tag: &Tag, find: fn(&Mesh, &[Tag], &str) -> Result<Vec<i32>>| {
            let has = |mesh: &Mesh| find(mesh, std::slice::from_ref(tag), OPTION).is_ok();
            has(&self.mesh) || is_last && !has(self.input)
        };
        let mut options = self.options.clone();
        let (local, geometry) = (&mut options.local, &mut options.geometry);
        local.keep.retain(|tag| *tag == Tag::Name("boundary".into()) || is_wanted(tag, Mesh::find_facet_tags));
        local.size_on.retain(|entry| is_wanted(&entry.tag, Mesh::find_facet_tags));
        local.size_in.retain(|entry| is_wanted(&entry.tag, Mesh::find_cell_tags));
        geometry.tolerance_on.retain(|entry| is_wanted(&entry.tag, Mesh::find_facet_tags));
        geometry.shapes.retain(|shape| is_wanted(&Tag::Number(shape.tag), Mesh::find_facet_tags));
        options
    }

    /// Remeshes to a metric, or else to the job's sizes. The result's mesh is left in the work.
    async fn remesh(&mut self, metric: Option<Metric>, is_last: bool) -> Result<Remeshed> {
        let options = RemeshOptions { is_hasty: !is_last, ..self.present_options(is_last) };
        let observer = &mut self.gauge.pass(if is_last { 1.0 } else { 0.4 }, self.observer);
        let result = match (metric, self.sizes.take()) {
            (_, Some(Sizes::Source(source))) => remesh_to_async(&self.mesh, &source, &options, observer).await,
            (Some(metric), _) | (_, Some(Sizes::Given(metric))) => {
                remesh_observed(&self.mesh, &metric, &options, observer)
            }
            _ => remesh_to_async(&self.mesh, &FieldSource::named(METRIC_FIELD), &options, observer).await,
        };
        let mut result = result.map_err(Error::in_own_mesh)?;
        (self.mesh, self.is_remeshed) = (std::mem::take(&mut result.mesh), true);
        self.operations += result.stats.operations;
        // What a mesh on the way falls short of is of no interest.
        let is_passing = |code: &str| matches!(code, "METRIC_NOT_REACHED" | "OFF_SHAPE" | "REQUIRED_CONFLICT");
        for warning in result.warnings.drain(..).filter(|warning| is_last || !is_passing(warning.code)) {
            if self.warnings.iter().all(|earlier| earlier.code != warning.code) {
                self.warnings.push(warning);
            }
        }
        Ok(result)
    }

    fn geometry(&self) -> Result<Geometry> {
        let (mesh, RemeshOptions { geometry, tolerance, .. }) = (&self.mesh, self.present_options(false));
        match mesh.cells.is_empty() {
            true => Geometry::of_surface(mesh, &geometry, tolerance.into(), 0.0),
            false => Geometry::new(mesh, &Incidence::of_cells(mesh), &geometry, tolerance),
        }
    }

    /// For the simplices of each dimension, whether they are required or kept.
    fn locked(&self, regions: &[i32]) -> Result<[Vec<bool>; 4]> {
        let (mesh, keep) = (&self.mesh, self.present_options(false).local.keep);
        let facets = mesh.find_facet_tags(&keep, "keep").unwrap_or_else(|_| mesh.facet_tags.clone());
        let facets = std::collections::BTreeSet::from_iter(facets);
        Ok(std::array::from_fn(|dimension| {
            if dimension == 0 || dimension > mesh.dimension {
                return Vec::new();
            }
            let is_kept = |tag: &i32| match mesh.dimension - dimension {
                0 => regions.contains(tag),
                depth => depth == 1 && facets.contains(tag),
            };
            let mut marks = Vec::from_iter(simplices(mesh, dimension).1.iter().map(is_kept));
            mesh.required_elements(dimension).iter().for_each(|&index| marks[index as usize] = true);
            marks
        }))
    }

    async fn values(&self, index: usize, level: &Given<'_>, value: f64) -> Result<Vec<f64>> {
        let values = match level {
            Given::Sampled(sampler) => {
                sampler.scalars(&self.mesh.positions, self.mesh.dimension).await.map_err(blame)?
            }
            Given::Data(_) => self.mesh.field(&carried(index)).map(|field| field.values.clone()).unwrap_or_default(),
        };
        Ok(values.into_iter().map(|own| own - value).collect())
    }

    async fn cut(&mut self, index: usize, level: &Given<'_>, set: &LevelSetOptions) -> Result<()> {
        // A formula that is undefined somewhere is refused before any work.
        self.values(index, level, set.value).await?;
        let kept = self.mesh.find_cell_tags(&self.options.local.keep_region, "keepRegion")?;
        let table = Table::new(&mut self.mesh, set, &kept)?;
        let (dimension, points) = (self.mesh.dimension, 0..self.input.vertex_count() as u32);
        let extent = Bounds::of(points.map(|vertex| self.input.point_in_space(vertex))).diagonal();
        let implicit = match level {
            Given::Sampled(Sampler::Formulas(formulas, time)) => {
                Some(Implicit { formula: formulas[0].clone(), value: set.value, time: *time, dimension, extent })
            }
            _ => None,
        };
        if matches!(level, Given::Sampled(_)) && !self.is_remeshed {
            self.remesh(None, false).await?;
        }
        let tolerance = tolerance(&self.options, extent);
        for round in 0.. {
            let (geometry, locked, values) =
                (self.geometry()?, self.locked(&kept)?, self.values(index, level, set.value).await?);
            let mut cutter = Cutter::new((&self.mesh, &geometry), (values, implicit.as_ref()), &table, &locked);
            cutter.settle_values()?;
            let mut far = cutter.grazed();
            far.retain(|&at| cutter.distance(at) > tolerance && !cutter.is_locked(&[at]));
            // A gap that is too wide to close needs cells that fit it.
            let asked = far.iter().map(|&at| (at, 0.7 * cutter.distance(at) / GAP));
            let resolution =
                implicit.as_ref().filter(|_| round < MOST_REFINEMENTS).map(|at| Resolution::new(at, &self.options));
            if let Some(metric) = resolution.and_then(|resolution| resolution.refined(&self.mesh, asked)) {
                self.remesh(Some(metric), false).await?;
                continue;
            }
            cutter.reveal_sheets();
            cutter.snap_all(tolerance);
            cutter.split_all();
            self.warnings.extend(set.min_volume.and_then(|least| cutter.drop_specks(least)));
            self.warnings.extend(bending(&cutter));
            let parted = cutter.part(table.interface, set)?;
            (self.mesh, self.is_remeshed) = (checked(&parted.mesh).map_err(Error::in_own_mesh)?.0, false);
            self.mesh.fields.retain(|field| field.name != carried(index));
            self.describe_interface(&table, implicit.filter(|_| parted.is_exact));
            break;
        }
        Ok(())
    }

    /// Tells the remesher the shapes of the new tags.
    fn describe_interface(&mut self, table: &Table, exact: Option<Implicit>) {
        let (geometry, tag) = (&mut self.options.geometry, table.interface);
        if self.mesh.cells.is_empty() {
            for TaggedShape { tag: own, shape } in geometry.shapes.clone() {
                for &tag in table.regions.get(&own).into_iter().flatten() {
                    geometry.shapes.retain(|other| other.tag != tag);
                    geometry.shapes.push(TaggedShape { tag, shape: shape.clone() });
                }
            }
            return self.curves.extend(exact.map(|exact| (tag, exact)));
        }
        // The sizes for a formula have been found from it, and those for the walls when the mesh was remeshed.
        self.options.follows_curvature = exact.is_none();
        geometry.interfaces.retain(|earlier| earlier.tag != tag);
        geometry.interfaces.push(Interface { tag, level: exact.map(|exact| (exact.formula, exact.value, exact.time)) });
    }

    async fn finish(mut self) -> Result<Remeshed> {
        let mut stats = self.remesh(None, true).await?.stats;
        let Self { input, mut mesh, curves, options, operations, warnings, .. } = self;
        curves.iter().for_each(|(tag, level)| land(&mut mesh, *tag, level));
        release(&mut mesh, input);
        carry_vertex_fields(input, &mut mesh);
        measure_walls(input, &mesh, &options.geometry.interfaces, &mut stats.boundary);
        stats.operations = operations;
        Ok(Remeshed { mesh, stats, warnings })
    }
}

/// The warning for an interface that passes through vertices off its level set.
fn bending(cutter: &Cutter) -> Option<Warning> {
    let distances = cutter.bent.iter().map(|&vertex| (cutter.distance(vertex), cutter.point(vertex)));
    let (distance, point) = distances.max_by(|a, b| a.0.total_cmp(&b.0)).filter(|far| far.0 > 1e-12 * far.1.norm())?;
    let place = &point.0[..cutter.input.dimension];
    let message = format!(
        "The interface is up to {distance:.1e} from the level set, near {}. It goes through the vertices of a wall that the \
         level set grazes, or of something kept, so as to leave no slivers. Smaller sizes there bring it nearer.",
        describe_place(place)
    );
    Some(Warning::new("LEVEL_SET_MOVED", message).at_point(place))
}
