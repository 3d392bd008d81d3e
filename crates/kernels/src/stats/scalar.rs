//! Searches along one dimension.

/// Where `f` is least between `low` and `high`, by golden section. `f` must have one minimum there.
pub fn minimise(mut low: f64, mut high: f64, tolerance: f64, mut f: impl FnMut(f64) -> f64) -> f64 {
    const GOLDEN: f64 = 0.618_033_988_749_895;
    let (mut left, mut right) = (high - GOLDEN * (high - low), low + GOLDEN * (high - low));
    let (mut at_left, mut at_right) = (f(left), f(right));
    for _ in 0..200 {
        if high - low <= tolerance {
            break;
        }
        if at_left <= at_right {
            (high, right, at_right) = (right, left, at_left);
            left = high - GOLDEN * (high - low);
            at_left = f(left);
        } else {
            (low, left, at_left) = (left, right, at_right);
            right = low + GOLDEN * (high - low);
            at_right = f(right);
        }
    }
    (low + high) / 2.0
}

/// Where `f` is within `tolerance` of zero, between two `(x, f(x))` of opposite sign, by the Illinois method.
pub fn root(mut kept: (f64, f64), mut last: (f64, f64), tolerance: f64, mut f: impl FnMut(f64) -> f64) -> f64 {
    for _ in 0..200 {
        if last.1.abs() <= tolerance || (last.0 - kept.0).abs() <= 4.0 * f64::EPSILON * last.0.abs() {
            break;
        }
        let secant = last.0 - last.1 * (last.0 - kept.0) / (last.1 - kept.1);
        let x = if (secant - last.0) * (secant - kept.0) < 0.0 { secant } else { (last.0 + kept.0) / 2.0 };
        let next = (x, f(x));
        kept = if (next.1 > 0.0) == (last.1 > 0.0) { (kept.0, kept.1 / 2.0) } else { last };
        last = next;
    }
    last.0
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn finds_an_inner_minimum_and_one_on_a_limit() {
        assert!((minimise(0.0, 5.0, 1e-9, |x| x.exp() - 2.0 * x) - 2f64.ln()).abs() < 1e-7);
        assert!((minimise(1.0, 5.0, 1e-9, |x| x) - 1.0).abs() < 1e-8);
    }

    #[test]
    fn finds_a_root_even_beside_infinity() {
        let f = |x: f64| if x > 3.0 { f64::INFINITY } else { x * x - 2.0 };
        assert!((root((0.0, f(0.0)), (9.0, f(9.0)), 1e-12, f) - 2f64.sqrt()).abs() < 1e-11);
    }
}
