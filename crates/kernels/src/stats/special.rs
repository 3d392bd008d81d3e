//! Special functions that a density needs at every step, where the library's take most of the time.

use super::elementary::ln;
use std::f64::consts::TAU;

/// From here, Stirling's series to five terms is good to twelve digits.
const LEAST_FOR_SERIES: f64 = 8.0;

/// ln Γ(x) and its derivative, for x above zero. They share a logarithm, and the steps up to the series.
pub(crate) fn ln_gamma_and_digamma(mut x: f64) -> (f64, f64) {
    let (mut product, mut slope, is_small) = (1.0, 0.0, x < LEAST_FOR_SERIES);
    while (0.0..LEAST_FOR_SERIES).contains(&x) {
        (product, slope, x) = (product * x, slope * x + product, x + 1.0);
    }
    let (ln_x, inverse) = (ln(x), x.recip());
    let series = |terms: [f64; 5]| terms.iter().rev().fold(0.0, |sum, term| term + sum * (inverse * inverse));
    let ln_gamma = (x - 0.5) * ln_x - x
        + TAU.ln() / 2.0
        + inverse * series([1.0 / 12.0, -1.0 / 360.0, 1.0 / 1260.0, -1.0 / 1680.0, 1.0 / 1188.0]);
    let digamma =
        ln_x - inverse * (0.5 + inverse * series([1.0 / 12.0, -1.0 / 120.0, 1.0 / 252.0, -1.0 / 240.0, 1.0 / 132.0]));
    if is_small { (ln_gamma - ln(product), digamma - slope / product) } else { (ln_gamma, digamma) }
}

#[cfg(test)]
mod tests {
    use statrs::function::gamma::{digamma, ln_gamma};

    #[test]
    fn both_agree_with_the_library_from_tiny_to_huge() {
        for x in (-300..300).map(|step| (f64::from(step) / 20.0).exp()) {
            let found = super::ln_gamma_and_digamma(x);
            for (found, expected) in [(found.0, ln_gamma(x)), (found.1, digamma(x))] {
                assert!((found - expected).abs() < 1e-11 * (1.0 + expected.abs()), "{x}: {found} against {expected}");
            }
        }
    }
}
