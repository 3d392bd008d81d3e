//! Rivers with known runs.

use super::estimator::Fit;
use crate::coverage::measured;
use crate::stats::optimise::Surface;
use crate::stats::random::{self, Generator};
use kernels::reconstruction::model::Variances;
use kernels::reconstruction::model::{Model, Observation, Source, Year};
use kernels::reconstruction::surface::SumOfSquares;
use rand::RngExt;
use rand_distr::StandardNormal;

const TRIALS: usize = 200;
const SCALERS: [f64; 7] = [40.0, 95.0, 95.0, 35.0, 60.0, 380.0, 8.0];
const CATCHABILITY: f64 = 7e-5;
const UNEQUAL: [f64; 7] = [0.15, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7];

/// Shaped like the Kuskokwim data: 20 years, 7 indices with gaps, 3 weeks fished a year and 4 totals. Gives the truth too.
fn river(generator: &mut Generator, index_sds: [f64; 7]) -> (Model, Vec<f64>) {
    let indices = (0..SCALERS.len()).map(|index| index.to_string()).collect();
    let mut model = Model { years: Vec::new(), indices, strata: vec![String::new()], observations: Vec::new() };
    let mut truth = Vec::new();
    for year in 0..20 {
        let escapement = generator.random_range(13.0..15.0_f64).exp();
        let harvest = escapement * generator.random_range(0.05..0.6);
        let run = escapement + harvest;
        let mut expected = Vec::new();
        for index in (0..SCALERS.len()).filter(|index| (index + year) % 3 > 0) {
            expected.push((Source::Index(index), escapement / SCALERS[index], index_sds[index], 1.0));
        }
        for effort in [2e3, 6e3, 15e3] {
            expected.push((Source::Catch { stratum: 0, effort }, run * -(-CATCHABILITY * effort).exp_m1(), 0.8, 2.0));
        }
        expected.extend((year % 5 == 0).then_some((Source::Total, run, 0.2, 0.5)));
        let mut counted = 0.0;
        for (source, mean, sd, weight) in expected {
            let observed = mean * (sd * generator.sample::<f64, _>(StandardNormal)).exp();
            counted += if matches!(source, Source::Index(_)) { observed } else { 0.0 };
            model.observations.push(Observation {
                year,
                source,
                observed,
                ln_scaled: observed.ln(),
                weight,
                known_variance: 0.0,
                week: String::new(),
            });
        }
        model.years.push(Year { year: year as i32, harvest, harvest_se: 0.0, counted });
        truth.push(escapement.ln());
    }
    truth.extend(SCALERS.into_iter().chain([CATCHABILITY]).map(f64::ln));
    (model, truth)
}

fn fit(mut model: Model, variances: Variances) -> Fit {
    if variances == Variances::Estimated {
        model.observations.iter_mut().filter(|one| one.source == Source::Total).for_each(|total| total.weight = 0.2);
    }
    let start = model.start();
    Fit::new(model, variances, &start).unwrap()
}

fn trials() -> usize {
    crate::coverage::trials(400, 1_000)
}

/// The rates for runs, scalers and catchability.
fn coverage(index_sds: [f64; 7], variances: Variances) -> [f64; 3] {
    let mut generator = random::stream(1, 0);
    let mut rates = [0.0; 3];
    for _ in 0..trials() {
        let (model, truth) = river(&mut generator, index_sds);
        let mut fit = fit(model, variances);
        assert!(fit.best.converged);
        let level = fit.calibrate(0.95);
        for (rate, kind) in rates.iter_mut().zip([0..20, fit.model.scalers(), fit.model.catchabilities()]) {
            for parameter in kind.clone() {
                let profile = fit.interval(parameter, level);
                let held = (profile.lower.at..=profile.upper.at).contains(&truth[parameter]);
                *rate += f64::from(held) / (kind.len() * trials()) as f64;
            }
        }
    }
    rates
}

#[test]
fn intervals_cover_the_truth() {
    for (case, index_sds, variances) in [
        ("right weights", [0.4; 7], Variances::Weighted),
        ("unequal indices with equal weights", UNEQUAL, Variances::Weighted),
        ("unequal indices with estimated variances", UNEQUAL, Variances::Estimated),
    ] {
        for (what, rate) in ["Runs", "Scalers", "Catchability"].into_iter().zip(coverage(index_sds, variances)) {
            measured("run-reconstruction", format!("{what}, {case}"), 0.95, rate, trials()).assert_nominal();
        }
    }
}

#[test]
fn estimated_variances_recover_each_source() {
    let mut generator = random::stream(2, 0);
    let mut means = [0.0; 8];
    for _ in 0..TRIALS {
        let fit = fit(river(&mut generator, UNEQUAL).0, Variances::Estimated);
        let sources = (0..7).map(Source::Index).chain([Source::Catch { stratum: 0, effort: 2e3 }]);
        for (mean, source) in means.iter_mut().zip(sources) {
            *mean += fit.model.observations.iter().find(|one| one.source == source).unwrap().weight / TRIALS as f64;
        }
    }
    println!("mean estimated SDs: {means:.2?}");
    // Pooling pulls the extremes inward.
    assert!(means.iter().zip(UNEQUAL.into_iter().chain([0.8])).all(|(mean, truth)| (mean - truth).abs() < 0.15));
    assert!(means.is_sorted());
}

#[test]
fn the_gradient_matches_finite_differences() {
    let (model, truth) = river(&mut random::stream(3, 0), UNEQUAL);
    let mut surface = SumOfSquares::new(&model);
    surface.visit(&truth);
    for (parameter, half_slope) in surface.gradient().to_vec().into_iter().enumerate() {
        let mut beside = |step: f64| {
            let mut point = truth.clone();
            point[parameter] += step;
            surface.visit(&point)
        };
        assert!(((beside(1e-5) - beside(-1e-5)) / 4e-5 - half_slope).abs() < 1e-7);
    }
}

#[test]
fn leverages_sum_to_the_number_of_parameters() {
    let (model, truth) = river(&mut random::stream(4, 0), UNEQUAL);
    let mut surface = SumOfSquares::new(&model);
    surface.visit(&truth);
    let (covariance, mut sum) = (surface.covariance().unwrap(), 0.0);
    model.residuals(&truth, |one, residual| sum += covariance.of_fitted(one.year, &residual) / one.weight.powi(2));
    assert!((sum - 28.0).abs() < 1e-9);
}
