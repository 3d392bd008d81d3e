use super::Estimate;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

fn close(a: f64, b: f64) -> bool {
    (a - b).abs() <= 1e-9 * (1.0 + a.abs().max(b.abs()))
}

fn measured() -> impl Strategy<Value = (f64, f64)> {
    (0.1..100.0, 0.001..0.5).prop_map(|(value, cv): (f64, f64)| (value, value * cv))
}

fn input((value, se): (f64, f64)) -> Estimate {
    Estimate::input("x", value, se)
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Default::default() })]

    #[test]
    fn independent_variances_add(x in measured(), y in measured()) {
        prop_assert!(close((input(x) - input(y)).variance(), x.1 * x.1 + y.1 * y.1));
    }

    #[test]
    fn products_have_goodmans_variance(factors in prop::collection::vec(measured(), 2..6)) {
        let product = factors.iter().fold(Estimate::exact(1.0), |product, x| product * input(*x));
        let squares: f64 = factors.iter().map(|(value, _)| value * value).product();
        let unbiased: f64 = factors.iter().map(|(value, se)| value * value - se * se).product();
        prop_assert!(close(product.variance(), squares - unbiased));
    }

    #[test]
    fn multiplication_distributes(x in measured(), y in measured(), z in measured()) {
        let (x, y, z) = (input(x), input(y), input(z));
        prop_assert!(close((&x * &z + &y * &z).variance(), ((x + y) * z).variance()));
    }

    #[test]
    fn a_shared_factor_cancels(x in measured(), y in measured()) {
        let (x, y) = (input(x), input(y));
        prop_assert!(close((&x * &y / &y).variance(), x.variance()));
        prop_assert!(close((&x - &x).variance(), 0.0));
    }

    #[test]
    fn a_rate_allows_for_its_numerator_inside_its_denominator(h in measured(), e in measured()) {
        let harvest = input(h);
        let expected = ((e.0 * h.1).powi(2) + (h.0 * e.1).powi(2)) / (h.0 + e.0).powi(4);
        prop_assert!(close((&harvest / (&harvest + input(e))).variance(), expected));
    }

    #[test]
    fn a_composition_is_multinomial(counts in prop::collection::vec(1.0..50.0f64, 2..7)) {
        let n: f64 = counts.iter().sum();
        let p: Vec<f64> = counts.iter().map(|count| count / n).collect();
        let parts = Estimate::composition("ages", &p, 1.0 / n);
        prop_assert!(close(parts[0].variance(), p[0] * (1.0 - p[0]) / n));
        prop_assert!(close(parts[0].covariance(&parts[1]), -p[0] * p[1] / n));
        prop_assert!(close(parts.iter().sum::<Estimate>().variance(), 0.0));
    }

    #[test]
    fn shares_sum_to_one(x in measured(), y in measured()) {
        let shares = (Estimate::input("x", x.0, x.1).ln() * Estimate::input("y", y.0, y.1)).variance_shares();
        prop_assert!(close(shares.iter().map(|(_, share)| share).sum(), 1.0));
    }
}

#[test]
fn a_negative_goodman_variance_falls_back_to_first_order() {
    let product = input((1.0, 2.0)) * input((1.0, 3.0));
    assert!(product.goodman_failed());
    assert_eq!(product.variance(), 13.0);
}

#[test]
fn rounding_is_carried_through() {
    let marks = Estimate::printed("proportion", 0.036, 0.006, 0.0005) * 6864.0;
    assert!(close(marks.rounding(), 3.432));
}
