//! One series of meshes through time, with the instants that were solved on the latest.

use super::envelope::{self, Cover};
use super::evolution::Sample;
use super::named_fields;
use crate::adapt::chain::Chain;
use crate::adapt::steering::{Aim, Budget};
use crate::metric::ErrorGoal;
use crate::metric::count::lumped_volumes;
use crate::metric::error_hessian::ErrorHessian;
use crate::{Field, FieldLocation, Observer, Result};

pub(super) struct Course<const D: usize> {
    pub chain: Chain<D>,
    pub goal: ErrorGoal,
    /// The instants of the latest period on the latest mesh, from its start on. There is always one.
    pub samples: Vec<Sample>,
    /// The names of the fields to resolve, unless it is all of them.
    names: Option<Vec<String>>,
    budget: Budget,
}

impl<const D: usize> Course<D> {
    pub fn new(chain: Chain<D>, goal: ErrorGoal, names: Option<Vec<String>>, first: Sample) -> Self {
        Self { chain, goal, samples: vec![first], names, budget: Budget::default() }
    }

    pub fn last(&self) -> &Sample {
        &self.samples[self.samples.len() - 1]
    }

    /// The fields of a state that the mesh has to resolve, at the vertices.
    pub fn resolved(&self, state: &[Field]) -> Result<Vec<Field>> {
        let names: Vec<&str> = match &self.names {
            Some(names) => names.iter().map(String::as_str).collect(),
            None => state.iter().map(|field| field.name.as_str()).collect(),
        };
        let at_vertices = |field: &Field| match field.location {
            FieldLocation::Vertex => field.clone(),
            FieldLocation::Cell => field.averaged::<D>(&self.chain.current.mesh),
        };
        Ok(named_fields(state, &names)?.into_iter().map(at_vertices).collect())
    }

    /// Those for all samples together.
    pub fn error_hessians(&self, cover: Cover) -> Result<Vec<ErrorHessian<D>>> {
        let instants = self.samples.iter().map(|sample| self.resolved(&sample.state)).collect::<Result<Vec<_>>>()?;
        let of_field = |index: usize| {
            let fields: Vec<&Field> = instants.iter().filter_map(|fields| fields.get(index)).collect();
            envelope::error_hessians(&self.chain.current, &fields, &self.goal, cover)
        };
        Ok((0..instants[instants.len() - 1].len()).flat_map(of_field).collect())
    }

    /// Makes the next mesh. The samples are then still on the one before.
    pub fn remesh(&mut self, mut error_hessians: Vec<ErrorHessian<D>>, observer: Observer) -> Result<()> {
        if error_hessians.is_empty() {
            error_hessians.push(ErrorHessian::uniform(self.chain.current.mesh.vertex_count()));
        }
        let vertices = self.goal.vertices.map_or(f64::INFINITY, |count| count as f64);
        let aim = Aim { vertices, error: self.goal.error, insist: false };
        self.budget.pass(&mut self.chain, &self.goal, &error_hessians, aim, observer).map(drop)
    }

    /// The paper compares ∂u/∂t between two attempts. Over a period that is the gap between their last states, here
    /// taken as a share of the gap between the first state and the last. Of several fields, the largest counts.
    pub fn change(&self, [first, last, before]: [&[Field]; 3]) -> f64 {
        let volumes = lumped_volumes::<D>(&self.chain.current.mesh);
        let gap = |a: &Field, b: &Field| -> f64 {
            let pairs = a.values.iter().zip(&b.values).enumerate();
            pairs.map(|(slot, (from, to))| volumes[slot / a.components] * (to - from).abs()).sum()
        };
        let shares = first.iter().zip(last).zip(before).map(|((first, last), before)| {
            let altered = gap(last, before);
            if altered > 0.0 { altered / gap(last, first).max(altered) } else { 0.0 }
        });
        shares.fold(0.0, f64::max)
    }
}
