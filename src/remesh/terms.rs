//! The thresholds of the schedule. Lengths are squared, so the unit range is 0.5 to 2.

use super::collapse::{CollapseLimits, Placement};
use super::measure::{EdgeEnergy, cost_of_quality};
use super::repair::Repairing;
use super::resize::Resizing;
use super::smooth::SmoothLimits;
use super::split::SplitLimits;
use super::swap::SwapLimits;

pub(super) struct Terms<const D: usize>;

impl<const D: usize> Terms<D> {
    pub const SWAP: SwapLimits = SwapLimits { energy_ratio: 0.99, costliest: cost_of_quality::<D>(0.5) };
    pub const SMOOTH: SmoothLimits =
        SmoothLimits { least_gain: if D == 2 { 0.05 } else { 1.0 }, costliest: Self::SWAP.costliest };
    pub const SETTLE: Resizing = Resizing {
        shortest: 0.5,
        longest: 2.0,
        split: SplitLimits { shortest: 0.4, costliest: cost_of_quality::<D>(0.2) },
        collapse: CollapseLimits { longest: 2.3, costliest: cost_of_quality::<D>(0.35), placement: Placement::Middle },
        shortest_beside_far: 0.15,
    };
    /// A wider range and more room round new vertices, so that few are inserted only to be removed again.
    pub const SIZE: Resizing = Resizing {
        shortest: 0.35,
        longest: 2.6,
        split: SplitLimits { shortest: 0.5, ..Self::SETTLE.split },
        shortest_beside_far: 0.4,
        ..Self::SETTLE
    };
    pub const REPAIR: Repairing = Repairing {
        poor: cost_of_quality::<D>(if D == 2 { 0.75 } else { 0.65 }),
        swap: Self::SWAP,
        smooth: Self::SMOOTH,
        longest: Self::SETTLE.collapse.longest,
    };
    pub const EDGES: EdgeEnergy = EdgeEnergy { weight: if D == 2 { 0.1 } else { 0.5 }, level: 0.02 };
    /// The cost above which swaps are tried, once the sizes are reached.
    pub const FAIR: f64 = cost_of_quality::<D>(if D == 2 { 0.9 } else { 0.75 });
    /// The cost above which a cell gets the last resort.
    pub const POOR: f64 = cost_of_quality::<D>(0.55);
    pub const GOOD: f64 = cost_of_quality::<D>(if D == 2 { 0.7 } else { 0.61 });
    /// The cost up to which a cell does not hold up a solver.
    pub const USABLE: f64 = cost_of_quality::<D>(0.3);
}
