//! Whether a goal was met, and why not.

use crate::Warning;
use crate::metric::ErrorGoal;

/// A count this near to the budget, as a share of it, meets it.
pub(crate) const BUDGET_SLACK: f64 = 0.05;

pub(crate) fn budget_warning(goal: &ErrorGoal, vertices: f64) -> Option<Warning> {
    let budget = goal.vertices.filter(|budget| (vertices - *budget as f64).abs() > BUDGET_SLACK * *budget as f64)?;
    let causes = match (vertices > budget as f64, goal.min_size) {
        (true, _) => {
            "More are needed by `maxSize`, `boundaryLayer`, required entities, or the boundary's corners and curvature \
             (see `tolerance`). Relax these, or raise the budget"
        }
        (false, Some(_)) => "`minSize` may allow no more. Lower it, or the budget",
        (false, None) => "Allow more `passes`, or require fewer entities",
    };
    Some(Warning::new(
        "BUDGET_NOT_MET",
        format!("The budget is {budget} vertices, but it came to {vertices:.0}. {causes}."),
    ))
}

/// Whether a result with these warnings has met its goal.
pub(crate) fn is_reached(warnings: &[Warning]) -> bool {
    let misses = ["BUDGET_NOT_MET", "ERROR_NOT_MET", "LAYER_NOT_REACHED", "NEARLY_FLAT_CELLS"];
    !warnings.iter().any(|warning| misses.contains(&warning.code))
}

/// Adds to a warning of too many vertices the count that no field asked for.
pub(super) fn with_need(mut warning: Warning, needed: Option<f64>) -> Warning {
    if let Some(count) = needed {
        warning.message += &format!(" The layers and local sizes alone need about {count:.0}.");
    }
    warning
}

pub(super) fn tolerance_warning(goal: &ErrorGoal, error: f64) -> Option<Warning> {
    let tolerance = goal.error.filter(|tolerance| error > *tolerance)?;
    let message = format!(
        "The error is {error:.3e}, above the tolerance {tolerance:.3e}. The usual causes are too few `vertices` or \
         `passes`, a `minSize` that is too large, and a jump in the field."
    );
    Some(Warning::new("ERROR_NOT_MET", message))
}
