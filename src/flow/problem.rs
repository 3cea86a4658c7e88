//! A caller's gas, initial state and boundary conditions, checked against a mesh and ready to evaluate.

use super::options::{Boundary, BoundaryKind, FlowState, Gas, Quantity};
use super::state::State;
use crate::expr::Formula;
use crate::linalg::Vector;
use crate::{Error, Mesh, Result};

/// A quantity with the name of the option that gave it.
#[derive(Clone)]
struct Source {
    option: String,
    formula: Option<Formula>,
    number: f64,
}

impl Source {
    fn new(option: String, quantity: &Quantity) -> Result<Self> {
        Ok(match quantity {
            Quantity::Number(number) => Self { option, formula: None, number: *number },
            Quantity::Formula(text) => {
                let formula = Formula::parse(text).map_err(|error| error.in_option(&option))?;
                Self { option, formula: Some(formula), number: 0.0 }
            }
        })
    }
}

/// The sources of a primitive state's two scalars and its velocity. A missing one gives 0.
#[derive(Clone, Default)]
pub(super) struct StateSource([Option<Source>; 5]);

impl StateSource {
    fn new(
        path: &str,
        scalars: [(&str, Option<&Quantity>); 2],
        velocity: Option<&Vec<Quantity>>,
        dimension: usize,
    ) -> Result<Self> {
        let mut sources = Self::default();
        for (slot, (name, quantity)) in scalars.into_iter().enumerate() {
            sources.0[slot] = quantity.map(|quantity| Source::new(format!("{path}.{name}"), quantity)).transpose()?;
        }
        let Some(velocity) = velocity else { return Ok(sources) };
        if velocity.len() != dimension {
            let problem = format!("has {} components, but the mesh has {dimension} dimensions", velocity.len());
            return Err(Error::option(&format!("{path}.velocity"), problem));
        }
        for (axis, quantity) in velocity.iter().enumerate() {
            sources.0[2 + axis] = Some(Source::new(format!("{path}.velocity[{axis}]"), quantity)?);
        }
        Ok(sources)
    }

    /// The state at a point, or an error that names the option if it is unphysical there.
    pub fn at<const D: usize>(&self, point: Vector<D>, time: f64) -> Result<State<D>> {
        let [first, second, x, y, z] = self.values(&point.0, time)?;
        Ok(State::new(first, second, Vector([x, y, z]).resize()))
    }

    fn values(&self, point: &[f64], time: f64) -> Result<[f64; 5]> {
        let (mut values, padded) = ([0.0; 5], [point[0], point[1], point.get(2).copied().unwrap_or(0.0)]);
        for (slot, source) in self.0.iter().enumerate() {
            let Some(source) = source else { continue };
            let value = source.formula.as_ref().map_or(source.number, |formula| formula.evaluate(padded, time));
            if !value.is_finite() || (slot < 2 && value <= 0.0) {
                let place =
                    if source.formula.is_some() { format!(" at {point:?} and t = {time}") } else { String::new() };
                let need = if slot < 2 { "finite and above 0" } else { "finite" };
                let error =
                    Error::option(&source.option, format!("is {value}{place}, which is unphysical: it must be {need}"));
                return Err(if source.formula.is_some() { error.at_point(point) } else { error });
            }
            values[slot] = value;
        }
        Ok(values)
    }
}

#[derive(Clone)]
pub(super) struct Condition {
    pub kind: BoundaryKind,
    pub state: StateSource,
    /// `None` stands for all other tags.
    tags: Option<Vec<i32>>,
}

#[derive(Clone)]
pub(super) struct Problem {
    pub gamma: f64,
    pub initial: Option<StateSource>,
    pub conditions: Vec<Condition>,
    /// Whether a boundary has a formula, which must be evaluated anew at each step.
    pub varies: bool,
}

impl Problem {
    /// `ambient` fills in what an inflow or far field leaves out; it defaults to `initial`.
    pub fn new(
        mesh: &Mesh,
        gas: &Gas,
        initial: Option<&FlowState>,
        ambient: Option<&FlowState>,
        boundaries: &[Boundary],
    ) -> Result<Self> {
        if !(gas.gamma > 1.0 && gas.gamma.is_finite()) {
            return Err(Error::option("gas.gamma", format!("is {}, but must be finite and above 1", gas.gamma)));
        }
        let compile = |state: &FlowState| {
            let scalars = [("density", Some(&state.density)), ("pressure", Some(&state.pressure))];
            StateSource::new("initial", scalars, state.velocity.as_ref(), mesh.dimension)
        };
        let (ambient, initial) = (ambient.or(initial).map(compile).transpose()?, initial.map(compile).transpose()?);
        let mut conditions: Vec<Condition> = Vec::new();
        for (index, boundary) in boundaries.iter().enumerate() {
            let path = format!("boundaries[{index}]");
            let tags =
                boundary.tags.as_ref().map(|tags| mesh.find_facet_tags(tags, &format!("{path}.tags"))).transpose()?;
            for (earlier, other) in conditions.iter().enumerate() {
                let shared = match (&tags, &other.tags) {
                    (Some(own), Some(other)) => {
                        own.iter().find(|tag| other.contains(tag)).map(|tag| format!("tag {tag}"))
                    }
                    (None, None) => Some("all other tags".to_owned()),
                    _ => None,
                };
                if let Some(shared) = shared {
                    return Err(Error::option(
                        &path,
                        format!("and `boundaries[{earlier}]` both hold for {shared}. Keep one"),
                    ));
                }
            }
            let state = boundary_state(&path, boundary, ambient.as_ref(), mesh.dimension)?;
            conditions.push(Condition { kind: boundary.kind, state, tags });
        }
        let mut sources = conditions.iter().flat_map(|condition| condition.state.0.iter().flatten());
        let varies = sources.any(|source| source.formula.is_some());
        Ok(Self { gamma: gas.gamma, initial, conditions, varies })
    }

    /// The index of the condition that names a tag.
    pub fn naming(&self, tag: i32) -> Option<usize> {
        self.conditions.iter().position(|condition| condition.tags.as_ref().is_some_and(|tags| tags.contains(&tag)))
    }

    /// The index of the condition on a boundary tag.
    pub fn condition_of(&self, mesh: &Mesh, tag: i32) -> Result<usize> {
        let fallback = || self.conditions.iter().position(|condition| condition.tags.is_none());
        self.naming(tag).or_else(fallback).ok_or_else(|| {
            let name = mesh.tag_names.iter().find(|name| name.tag == tag && name.dimension + 1 == mesh.dimension);
            let name = name.map_or(String::new(), |name| format!(" (\"{}\")", name.name));
            let remedy = "List it in a condition's `tags`, or add a condition without `tags` for all the rest";
            Error::option("boundaries", format!("has no condition for the boundary tag {tag}{name}. {remedy}"))
        })
    }
}

fn boundary_state(
    path: &str,
    boundary: &Boundary,
    ambient: Option<&StateSource>,
    dimension: usize,
) -> Result<StateSource> {
    let given = [
        ("density", boundary.density.is_some()),
        ("velocity", boundary.velocity.is_some()),
        ("pressure", boundary.pressure.is_some()),
        ("temperature", boundary.temperature.is_some()),
    ];
    let (name, takes): (_, &[&str]) = match boundary.kind {
        BoundaryKind::Slip => ("a slip wall", &[]),
        BoundaryKind::NoSlip => ("a no-slip wall", &["velocity", "temperature"]),
        BoundaryKind::Outflow => ("an outflow", &["pressure"]),
        BoundaryKind::Inflow | BoundaryKind::FarField => {
            ("an inflow or far field", &["density", "velocity", "pressure"])
        }
    };
    if let Some((key, _)) = given.iter().find(|(key, given)| *given && !takes.contains(key)) {
        return Err(Error::option(&format!("{path}.{key}"), format!("means nothing for {name}. Leave it out")));
    }
    let first = match boundary.kind {
        BoundaryKind::NoSlip => ("temperature", boundary.temperature.as_ref()),
        _ => ("density", boundary.density.as_ref()),
    };
    let scalars = [first, ("pressure", boundary.pressure.as_ref())];
    let mut state = StateSource::new(path, scalars, boundary.velocity.as_ref(), dimension)?;
    if matches!(boundary.kind, BoundaryKind::Inflow | BoundaryKind::FarField) {
        match (ambient, given.iter().find(|(key, given)| !given && takes.contains(key))) {
            (Some(ambient), _) => {
                (0..5).for_each(|slot| state.0[slot] = state.0[slot].take().or(ambient.0[slot].clone()))
            }
            (None, Some((key, _))) => {
                return Err(Error::option(
                    &format!("{path}.{key}"),
                    "is missing, and there is no `initial` to take it from",
                ));
            }
            (None, None) => {}
        }
    }
    Ok(state)
}
