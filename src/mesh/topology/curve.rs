//! A space-filling curve, to put points that are near in space near in memory.

use super::Bounds;
use crate::linalg::Vector;

/// How far along the Z-order curve through `bounds` a point lies.
#[inline]
pub(crate) fn z_order<const D: usize>(bounds: &Bounds<D>, point: Vector<D>) -> u32 {
    let bits = 32 / D;
    let shares = (point - bounds.low).zip(bounds.high - bounds.low, |offset, extent| offset / extent);
    let steps = shares.0.map(|share| (share * f64::from((1 << bits) - 1)) as u32);
    steps.iter().fold(0, |key, &step| key << 1 | spread::<D>(step.min((1 << bits) - 1)))
}

/// Puts `D - 1` zeros between the bits of a number.
#[inline(always)]
fn spread<const D: usize>(number: u32) -> u32 {
    const MASKS: [[u32; 4]; 2] =
        [[0x00ff_00ff, 0x0f0f_0f0f, 0x3333_3333, 0x5555_5555], [0x0300_00ff, 0x0300_f00f, 0x030c_30c3, 0x0924_9249]];
    (0..4).fold(number, |bits, stage| (bits | bits << ((D - 1) * (8 >> stage))) & MASKS[D - 2][stage])
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn bits_are_spread_as_one_by_one() {
        let slowly =
            |number: u32, width: usize| (0..32 / width).map(|bit| (number >> bit & 1) << (width * bit)).sum::<u32>();
        assert!((0..1 << 16).all(|number| spread::<2>(number) == slowly(number, 2)));
        assert!((0..1 << 10).all(|number| spread::<3>(number) == slowly(number, 3)));
    }
}
