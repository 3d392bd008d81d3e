//! exp and ln by table, to within a few units in the last place.
//!
//! WebAssembly has no instruction for either, and the library's are slow enough to rule a sampler's time.

use std::f64::consts::LN_2;

const BITS: u32 = 7;
const CELLS: usize = 1 << BITS;

/// 2 to the power of each 128th, by Taylor's series.
static POWERS: [f64; CELLS] = {
    let (mut powers, mut cell) = ([1.0; CELLS], 0);
    while cell < CELLS {
        let mut term = 24.0;
        while term > 0.0 {
            powers[cell] = 1.0 + powers[cell] * (LN_2 * cell as f64 / CELLS as f64) / term;
            term -= 1.0;
        }
        cell += 1;
    }
    powers
};

/// The bits of the least number in the table of logarithms, which spans one doubling and has 1 amid a cell.
const LEAST: u64 = 0.703_125_f64.to_bits() - (1 << (51 - BITS));

/// The centre of each cell, its reciprocal, and its logarithm by the series for atanh.
static CENTRES: [[f64; 3]; CELLS] = {
    let (mut centres, mut cell) = ([[0.0; 3]; CELLS], 0);
    while cell < CELLS {
        let centre = f64::from_bits(LEAST + ((2 * cell as u64 + 1) << (51 - BITS)));
        let (ratio, mut sum, mut power) = ((centre - 1.0) / (centre + 1.0), 0.0, 31.0);
        while power > 0.0 {
            sum = 1.0 / power + sum * ratio * ratio;
            power -= 2.0;
        }
        centres[cell] = [centre, 1.0 / centre, 2.0 * ratio * sum];
        cell += 1;
    }
    centres
};

#[inline(always)]
pub(crate) fn exp(x: f64) -> f64 {
    /// Adding this leaves the nearest whole number in the lowest bits.
    const ROUNDER: f64 = (3_u64 << 51) as f64;
    /// ln 2 in two parts, the first so short that its multiples are exact.
    const HIGH: f64 = f64::from_bits(LN_2.to_bits() >> 24 << 24);
    const LOW: f64 = (LN_2 - HIGH) + 2.319_046_813_846_3e-17;
    if x.abs() < 700.0 {
        let rounded = x * (CELLS as f64 / LN_2) + ROUNDER;
        let (cells, bits) = (rounded - ROUNDER, rounded.to_bits());
        let r = x - cells * (HIGH / CELLS as f64) - cells * (LOW / CELLS as f64);
        let scale = f64::from_bits(POWERS[bits as usize % CELLS].to_bits().wrapping_add(bits >> BITS << 52));
        let square = r * r;
        scale + scale * (r + square * (0.5 + r * (1.0 / 6.0)) + square * square * (1.0 / 24.0 + r * (1.0 / 120.0)))
    } else {
        x.exp()
    }
}

#[inline(always)]
pub(crate) fn ln(x: f64) -> f64 {
    if (f64::MIN_POSITIVE.to_bits()..f64::INFINITY.to_bits()).contains(&x.to_bits()) {
        let above = x.to_bits().wrapping_sub(LEAST);
        let (doublings, [centre, inverse, ln_centre]) =
            (above.cast_signed() >> 52, CENTRES[(above >> (52 - BITS)) as usize % CELLS]);
        let r = (f64::from_bits(x.to_bits().wrapping_sub(above >> 52 << 52)) - centre) * inverse;
        let square = r * r;
        let tail = r * (1.0 / 3.0) - 0.5 + square * (r * 0.2 - 0.25 + square * (r * (1.0 / 7.0) - 1.0 / 6.0));
        f64::from(doublings as i32) * LN_2 + ln_centre + (r + square * tail)
    } else {
        x.ln()
    }
}

/// ln(1 + x), with the rounding of that sum put back.
#[inline(always)]
pub(crate) fn ln_1p(x: f64) -> f64 {
    let sum = 1.0 + x;
    if x.abs() < 0.5 { ln(sum) + (x - (sum - 1.0)) / sum } else { ln(sum) }
}

/// exp(x) − 1.
#[inline(always)]
pub(crate) fn exp_m1(x: f64) -> f64 {
    if x.abs() < 0.005 {
        x + x * x * (0.5 + x * (1.0 / 6.0 + x * (1.0 / 24.0 + x * (1.0 / 120.0 + x * (1.0 / 720.0)))))
    } else {
        exp(x) - 1.0
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_agrees_with_the_standard_library() {
        let sizes = (-60_000..15_000).map(|step| (f64::from(step) * 0.000_737).exp());
        let edges = [0.0, 1.0, 1.0 + f64::EPSILON, 699.99, 709.0, 745.0, 1e-310, f64::MAX, f64::INFINITY, f64::NAN];
        for x in sizes.chain(edges).flat_map(|size| [size, -size, 1.0 + size, 1.0 - size]) {
            for (found, expected, error) in [
                (exp(x), x.exp(), 5e-16),
                (ln(x), x.ln(), 1e-15),
                (ln_1p(x), x.ln_1p(), 1e-15),
                (exp_m1(x), x.exp_m1(), 1e-13),
            ] {
                let is_same = found == expected || found.is_nan() && expected.is_nan();
                assert!(is_same || (found / expected - 1.0).abs() < error, "{x}: {found} against {expected}");
            }
        }
    }
}
