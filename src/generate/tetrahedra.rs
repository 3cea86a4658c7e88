//! From a closed surface to tetrahedra. The surface is remeshed first. The quick way then recovers it in a Delaunay mesh;
//! where that fails, or the surface crosses itself, its facets are inserted by cutting, which cannot fail.

use super::crossing::crossing_facets;
use super::insertion::fill_by_winding;
use super::plan::{DOUBTFUL_COST, Plan, sizing};
use super::shells::{orient_shells, overlaps_deeply};
use super::{holes, solid};
use crate::check::prepare;
use crate::geometry::{Geometry, Verdict, region_volumes};
use crate::linalg::Vector;
use crate::remesh::draft::{Context, Draft};
use crate::remesh::graded::Graded;
use crate::remesh::job::{Outcome, Progression};
use crate::remesh::simplify::{Envelope, detail_warning};
use crate::remesh::verify::{Mending, Work};
use crate::remesh::{Remeshed, schedule, surface};
use crate::{ErrorCode, Mesh, Result, Warning};
use std::sync::Arc;

/// The slow way remeshes the surface twice. These are the shares of the tolerance that each time may use.
const SHARES: [f64; 2] = [0.55, 0.4];
/// The share of the progress that the surface takes.
const SURFACE: f64 = 0.25;

struct Job<'a, 'b> {
    input: &'a Mesh,
    plan: &'a Plan<'a>,
    progression: &'a mut Progression<'b>,
    mending: Mending,
    /// How many details have been removed.
    removed: usize,
}

/// `numbers` are the facets' numbers for messages.
pub(super) fn fill_surface(
    mut mesh: Mesh,
    numbers: &[u32],
    plan: &Plan,
    progression: &mut Progression,
    mut warnings: Vec<Warning>,
) -> Result<Remeshed> {
    let options = plan.options;
    if let count @ 1.. = if options.repair { holes::close_holes(&mut mesh, &options.interfaces) } else { 0 } {
        warnings.push(Warning::new(
            "HOLES_CLOSED",
            format!("Each hole in the surface is covered with facets: {count} in all."),
        ));
    }
    solid::check_closed(&mesh, numbers, &options.interfaces)?;
    let points = Vec::from_iter(mesh.positions.chunks_exact(3).map(Vector::from_slice));
    let crossing = crossing_facets(&points, mesh.facets.as_chunks().0).first().copied();
    // Cutting knows only inside and outside, and keeps nothing that is listed.
    let may_cut = options.interfaces.is_empty() && mesh.required == Default::default();
    if may_cut {
        orient_shells(&mut mesh);
    }
    let geometry = Geometry::of_surface(&mesh, &plan.remesh.geometry, plan.remesh.tolerance.into(), 0.0)?;
    let overlaps = crossing.is_some() && overlaps_deeply(&geometry.reference);
    if let Some(pair) = crossing.filter(|_| !may_cut || overlaps && !options.repair) {
        return Err(solid::crossing_error(&mesh, numbers, pair, may_cut));
    }

    let mending = Mending { starts_crossed: crossing.is_some(), ..Mending::default() };
    let mut job = Job { input: &mesh, plan, progression, mending, removed: 0 };
    let reference = geometry.reference.clone();
    let mut result = match (!overlaps).then(|| job.by_recovery(geometry)) {
        Some(Ok(result)) => result,
        Some(Err(error)) if !may_cut || matches!(error.code, ErrorCode::Cancelled | ErrorCode::TooLarge) => {
            return Err(error);
        }
        _ => job.by_cutting(&reference, overlaps)?,
    };
    if let Some(pair) = crossing {
        let (point, what) =
            (solid::place_of(&mesh, pair[0]), if overlaps { "Parts overlap" } else { "Facets cross or touch" });
        let place = crate::geometry::describe_place(&point);
        let message =
            format!("{what}, first near {place}. The mesh fills all that they enclose, with no walls inside.");
        warnings.push(Warning::new("CROSSINGS_RESOLVED", message).at_point(&point));
    }
    warnings.extend(detail_warning(job.removed));
    result.warnings.splice(..0, warnings);
    Ok(result)
}

impl Job<'_, '_> {
    /// Calls `work` with a context for these sizes, and counts the details that it removes.
    fn within<T>(
        &mut self,
        (mesh, geometry): (&Mesh, &Geometry),
        graded: &Graded,
        work: impl FnOnce(&mut Self, &Context<3>) -> Result<T>,
    ) -> Result<T> {
        let expected_cells = self.plan.expected_cells::<3>(self.input, geometry.reference.volumes.values().sum())?;
        let (features, envelope) = (&geometry.features, &Envelope::new(&geometry.reference, mesh));
        let (sizing, doubtful_cost) = (&sizing::<3>(graded), DOUBTFUL_COST);
        let result = work(self, &Context { features, sizing, doubtful_cost, expected_cells, envelope: Some(envelope) });
        self.removed += envelope.removed();
        result
    }

    fn remesh_surface(&mut self, geometry: &Geometry, context: &Context<3>) -> Result<(Draft<3>, Verdict)> {
        let start = || Draft::sized(self.input, geometry, context);
        self.mending.fairness = None;
        self.mending.run(&start, context, geometry, &mut |draft, context, work| {
            let report = &mut |draft: &Draft<3>, phase, share| self.progression.report(draft, phase, SURFACE * share);
            surface::reach_metric(draft, context, work, report)
        })
    }

    fn remesh_cells(
        &mut self,
        start: Draft<3>,
        geometry: &Geometry,
        context: &Context<3>,
    ) -> Result<(Draft<3>, Verdict)> {
        (self.mending.fairness, self.mending.starts_crossed) = (Some(self.plan.fairness), false);
        self.mending.run(&|| start.clone(), context, geometry, &mut |draft, context, work| {
            let report = &mut |draft: &Draft<3>, phase, share| {
                self.progression.report(draft, phase, SURFACE + (1.0 - SURFACE) * share)
            };
            if work == Work::Whole {
                schedule::fill(draft, context, report)
            } else {
                schedule::mend(draft, context, report)
            }
        })
    }

    fn finish(&self, draft: Draft<3>, (input, geometry): (&Mesh, &Geometry), verdict: Verdict) -> Result<Remeshed> {
        verdict.refuse_crossing("Try a smaller `size` or `tolerance`.")?;
        let (options, fields, warnings) = (&self.plan.remesh, Vec::new(), Vec::new());
        let result =
            Outcome { input, geometry, options, verdict, fields, is_isotropic: true, warnings }.finish(draft)?.0;
        prepare::<3>(&result.mesh).map_err(crate::Error::in_own_mesh)?;
        Ok(result)
    }

    fn by_recovery(&mut self, geometry: Geometry) -> Result<Remeshed> {
        let (input, graded) = (self.input, self.plan.graded(self.input, &geometry));
        let (draft, sides) = self.within((input, &geometry), &graded, |job, context| {
            let (mut draft, verdict) = job.remesh_surface(&geometry, context)?;
            verdict.refuse_crossing("Try a smaller `size` or `tolerance`.")?;
            let sides = solid::fill(&mut draft, context, &job.plan.options.interfaces, job.plan.coarsest)?;
            Ok((draft, sides))
        })?;
        let geometry = solid::face(geometry, input, &sides);
        let (draft, verdict) =
            self.within((input, &geometry), &graded, |job, context| job.remesh_cells(draft, &geometry, context))?;
        self.finish(draft, (input, &geometry), verdict)
    }

    /// `overlaps` tells that some of the input's facets are inside the solid, and so are far from the result.
    fn by_cutting(&mut self, reference: &Arc<crate::geometry::Reference>, overlaps: bool) -> Result<Remeshed> {
        let (input, options) = (self.input, &self.plan.remesh);
        let tolerance = |stage: usize| crate::geometry::Tolerance { given: options.tolerance, share: SHARES[stage] };
        let geometry = Geometry::of_surface(input, &options.geometry, tolerance(0), 0.0)?;
        let graded = self.plan.graded(input, &geometry);
        (self.removed, self.mending.spots) = (0, Vec::new());
        let draft = self.within((input, &geometry), &graded, |job, context| job.remesh_surface(&geometry, context))?.0;

        let tags = Vec::from_iter(draft.facets().map(|facet| geometry.features[facet.label as usize].tag));
        let snap = reference.slack().max(1e-7 * reference.facets.bounds().diagonal());
        let filled = Mesh { tag_names: input.tag_names.clone(), ..fill_by_winding(&draft.facet_tree(), &tags, snap)? };
        let mut shapes = options.geometry.clone();
        shapes.shapes.retain(|shape| filled.facet_tags.contains(&shape.tag));
        let (mut geometry, removed) = (Geometry::of_surface(&filled, &shapes, tolerance(1), snap)?, self.removed);
        if !overlaps {
            geometry.reference = reference.clone();
        }
        let draft = self
            .within((&filled, &geometry), &graded, |job, context| {
                job.remesh_cells(Draft::sized(&filled, &geometry, context), &geometry, context)
            })?
            .0;
        // The slivers that the cuts made were never the caller's.
        self.removed = removed;

        let facets = draft.facet_tree();
        let mut verdict = Verdict::new(reference, &facets, &vec![true; facets.count()]);
        verdict.rebase(region_volumes(&filled), overlaps);
        self.finish(draft, (&filled, &geometry), verdict)
    }
}
