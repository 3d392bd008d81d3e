//! The spawners and returns at face value, and the least-squares curve through them, to set beside the posterior.

use crate::fishery::goals::curve::{Conventions, Parameters};
use crate::fishery::goals::figures::grid;
use crate::report::Format::Count;
use crate::report::{Layer, Report, Reported, Tone};
use crate::stats::regression::Regression;
use kernels::state_space::stock::{Stock, Year};

fn run_at_age(year: &Year, age: usize) -> Option<f64> {
    Some(year.face_run()? * (*year.aged.get(age)?)? / year.aged.iter().copied().sum::<Option<f64>>()?)
}

/// Each brood whose every age returned in a year with a run and a sample.
fn returns(stock: &Stock) -> Vec<(i32, f64)> {
    let at_age = |brood: i32, at: usize| {
        let year = stock.years.get(usize::try_from(brood + stock.ages[at] - stock.first_year).ok()?)?;
        if stock.ages.len() == 1 { year.face_run() } else { run_at_age(year, at) }
    };
    let total = |brood: i32| Some((brood, (0..stock.ages.len()).map(|at| at_age(brood, at)).sum::<Option<f64>>()?));
    (stock.first_brood()..).take(stock.broods()).filter_map(total).collect()
}

/// Adds to the figures `recruitment` and `curve`.
pub(super) fn write(report: &mut Report, stock: &Stock, conventions: Conventions) {
    let returns = returns(stock);
    for &(brood, fish) in &returns {
        report.add(
            Reported::new("data_based_return", "Return from the data alone", fish, Count)
                .key("brood_year", stock.calendar(brood)),
        );
    }
    let spawners = |brood: i32| stock.years.get(usize::try_from(brood - stock.first_year).ok()?)?.face_values().0;
    let pairs: Vec<(f64, f64)> = returns
        .iter()
        .filter_map(|&(brood, fish)| Some((spawners(brood)?, fish)))
        .filter(|pair| pair.1 > 0.0)
        .collect();
    let (x, y): (Vec<f64>, Vec<f64>) = pairs.iter().map(|(spawners, fish)| (*spawners, (fish / spawners).ln())).unzip();
    let fit = Regression::fit(&x, &y).map(|fit| Parameters {
        ln_alpha: fit.intercept,
        beta: -fit.slope,
        sigma: fit.sigma,
        phi: 0.0,
    });
    if let Some(s_msy) = fit.map(|fit| conventions.curve(&fit).s_msy()).filter(|fish| fish.is_finite()) {
        report.add(Reported::new("classical_s_msy", "S_MSY by least squares on the data alone", s_msy, Count));
    }
    let points = |points: Vec<(f64, f64)>| Layer::points("From the data alone", points).tone(Tone::Ink);
    for figure in report.figures.iter_mut().filter(|_| !pairs.is_empty()) {
        if figure.name == "recruitment" {
            figure
                .layers
                .push(points(returns.iter().map(|&(brood, fish)| (stock.calendar(brood).into(), fish)).collect()));
        } else if figure.name == "curve" {
            let line = |fit: Parameters| {
                grid(figure.x.max.unwrap_or(0.0)).map(move |x| (x, conventions.median_curve(&fit).recruits(x)))
            };
            let line = fit.map(|fit| Layer::line("Least squares on the data alone", line(fit)).dashed());
            figure.layers.extend([points(pairs.clone())].into_iter().chain(line));
            figure.y.max = figure.y.max.map(|most| pairs.iter().fold(most, |most, pair| most.max(1.05 * pair.1)));
        }
    }
}
