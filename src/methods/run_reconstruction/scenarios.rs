//! Refits that show what the average run depends on.

use super::estimator::Fit;
use crate::host::Host;
use crate::report::sensitivity::{Scenario, Sensitivity};
use crate::report::{Axis, Format};
use crate::stats::random;
use kernels::reconstruction::model::Variances;
use kernels::reconstruction::model::{Anchor, Model, Observation, Source};
use rand::RngExt;

const MOST_PEELS: usize = 5;
const RESTARTS: usize = 30;

/// Changes one observation, and says whether to keep it.
type Edit = Box<dyn Fn(&mut Observation) -> bool>;

struct Plan {
    test: &'static str,
    change: String,
    edit: Edit,
    start: Vec<f64>,
}

pub(super) fn sensitivity(fit: &Fit, seed: u64, host: &Host) -> Sensitivity<'static> {
    let years = fit.model.years.len();
    let base = (0..years).map(|year| fit.run(year)).sum::<f64>() / years as f64;
    let mut plans = Vec::new();
    let mut plan = |test, change, edit| plans.push(Plan { test, change, edit, start: fit.best.at.clone() });
    leaving_out(&fit.model, &mut plan);
    reweighing(fit, &mut plan);
    plans.extend((1..=RESTARTS).map(|number| Plan {
        test: "the starting values",
        change: format!("random start {number}"),
        edit: Box::new(|_| true),
        start: random_start(fit, seed, number),
    }));
    let count = plans.len() as f64;
    let refit = |(Plan { test, change, edit, start }, done): (Plan, u32)| {
        host.progress("Testing sensitivity", f64::from(done) / count);
        let mut model = fit.model.clone();
        model.observations.retain_mut(|observation| edit(observation));
        let (ratio, remark) = compare(fit, model, &start).unwrap_or_else(|reason| (f64::NAN, reason.into()));
        Scenario { test, change, value: base * ratio, remark }
    };
    let scenarios = plans.into_iter().zip(0..).map(refit).collect();
    let axis = Axis::new("Average run (fish)", Format::Count);
    Sensitivity { what: "the average run", axis, base, interval: None, scenarios }
}

fn leaving_out(model: &Model, plan: &mut dyn FnMut(&'static str, String, Edit)) {
    const DATA: &str = "which data are used";
    for (index, name) in model.indices.iter().enumerate() {
        plan(DATA, format!("leaving out the index {name}"), Box::new(move |one| one.source != Source::Index(index)));
    }
    if !model.strata.is_empty() {
        plan(
            DATA,
            "leaving out the weekly catches".into(),
            Box::new(|one| !matches!(one.source, Source::Catch { .. })),
        );
    }
    for (position, year) in model.years.iter().enumerate() {
        plan("which years are used", format!("leaving out {}", year.year), Box::new(move |one| one.year != position));
    }
    for kept in (model.years.len().div_ceil(2)..model.years.len()).rev().take(MOST_PEELS) {
        let change = format!("ending in {}", model.years[kept - 1].year);
        plan("the most recent years", change, Box::new(move |one| one.year < kept));
    }
    for &Observation { year, .. } in model.observations.iter().filter(|one| one.source == Source::Total) {
        let change = format!("leaving out the {} total-run estimate", model.years[year].year);
        plan(DATA, change, Box::new(move |one| one.source != Source::Total || one.year != year));
    }
}

fn reweighing(fit: &Fit, plan: &mut dyn FnMut(&'static str, String, Edit)) {
    type Member = fn(Source) -> bool;
    let sets: [(&str, Member); 3] = [
        ("total-run", |source| source == Source::Total),
        ("index", |source| matches!(source, Source::Index(_))),
        ("catch", |source| matches!(source, Source::Catch { .. })),
    ];
    let present = |member: Member| fit.model.observations.iter().any(|one| member(one.source));
    for factor in [0.5, 0.8, 1.25, 1.5].into_iter().filter(|_| present(sets[0].1)) {
        let scale = move |one: &mut Observation| {
            if one.source == Source::Total {
                one.observed *= factor;
                one.ln_scaled = one.observed.ln();
            }
            true
        };
        plan("the total-run estimates", format!("multiplying the total-run estimates by {factor}"), Box::new(scale));
    }
    // Estimated variances would only return to where they were.
    let fixed = if fit.variances == Variances::Weighted { &sets[..] } else { &sets[..1] };
    for &(name, member) in fixed.iter().filter(|(_, member)| present(*member)) {
        for (verb, factor) in [("halving", 0.5), ("doubling", 2.0)] {
            let reweigh = move |one: &mut Observation| {
                one.weight *= if member(one.source) { factor } else { 1.0 };
                true
            };
            plan("the weights", format!("{verb} the {name} weight"), Box::new(reweigh));
        }
    }
}

/// Runs and scalers up to 20 times their estimates either way, and catchability anywhere within its limits.
fn random_start(fit: &Fit, seed: u64, number: usize) -> Vec<f64> {
    let mut generator = random::stream(seed, number);
    let draw = |(parameter, (best, (least, most))): (usize, (&f64, &(f64, f64)))| {
        let share: f64 = generator.random();
        if fit.model.catchabilities().contains(&parameter) {
            least + share * (most - least)
        } else {
            best + 6.0 * share - 3.0
        }
    };
    fit.best.at.iter().zip(&fit.limits).enumerate().map(draw).collect()
}

/// The ratio of the new runs to the old over the years that keep some data, and the year that moves most.
fn compare(fit: &Fit, model: Model, start: &[f64]) -> Result<(f64, String), &'static str> {
    let (before, anchors) = (fit.model.anchors(), model.anchors());
    let kept: Vec<usize> = (0..anchors.len()).filter(|year| anchors[*year] != Anchor::NoData).collect();
    if kept.is_empty() || kept.iter().any(|&year| anchors[year] < before[year]) {
        return Err("Nothing is left to set the scale.");
    }
    let refit = Fit::new(model, fit.variances, start).ok_or("Too few observations are left.")?;
    if !refit.best.converged {
        return Err("The fit did not converge.");
    }
    let sum = |fit: &Fit| kept.iter().map(|year| fit.run(*year)).sum::<f64>();
    let change = |year: usize| refit.run(year) / fit.run(year) - 1.0;
    let most = kept.iter().copied().max_by(|a, b| change(*a).abs().total_cmp(&change(*b).abs()));
    let remark = most.filter(|year| change(*year).abs() >= 5e-4).map(|year| {
        format!("The {} run moves most, by {}.", fit.model.years[year].year, Format::Percent(1).text(change(year)))
    });
    Ok((sum(&refit) / sum(fit), remark.unwrap_or_default()))
}
