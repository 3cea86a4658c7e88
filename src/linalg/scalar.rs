//! Quicker forms of functions on numbers that are slow in WebAssembly.

/// Like `f64::max`, which is a library call there.
#[inline(always)]
pub(crate) fn max(a: f64, b: f64) -> f64 {
    if a > b { a } else { b }
}

#[inline(always)]
pub(crate) fn min(a: f64, b: f64) -> f64 {
    if a < b { a } else { b }
}

/// To within rounding. `libm::cbrt` is exact, for which it needs fused arithmetic that WebAssembly has to emulate.
#[inline]
pub(crate) fn cube_root(value: f64) -> f64 {
    if !(value as f32).is_normal() {
        return libm::cbrt(value);
    }
    // Halley's step trebles the digits.
    let root = f64::from(libm::cbrtf(value as f32));
    let cube = root * root * root;
    root + root * (value - cube) / (2.0 * cube + value)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_cube_root_is_right_to_rounding() {
        for value in (-4000..4000).map(|step| libm::exp(0.037 * f64::from(step))).flat_map(|value| [value, -value]) {
            assert!((cube_root(value) / libm::cbrt(value) - 1.0).abs() < 5e-16, "{value}");
        }
        assert_eq!([0.0, 1.0, -8.0].map(cube_root), [0.0, 1.0, -2.0]);
    }
}
