//! Whether the model suits the data: its rivals by AICc, and its residuals.

use super::estimator::Fitter;
use super::likelihood::Likelihood;
use crate::fishery::goals::analysis::Analysis;
use crate::fishery::goals::curve::{Conventions, Model};
use crate::fishery::goals::figures::{Brood, Ranged, through_time};
use crate::fishery::goals::quantity::Quantity::SMsy;
use crate::order::Order;
use crate::report::Format::{Count, Fixed, Percent, Year};
use crate::report::{Axis, Cell, Datum, Figure, Layer, Report, Reported, ResultTable};
use crate::stats::summary::mean;

/// A model this far behind the best in AICc has much less support.
const CLEARLY_WORSE: f64 = 4.0;

pub(super) fn compare_models(report: &mut Report, fitter: &Fitter, analysis: &Analysis, has_years: bool) {
    let mut rivals = Vec::new();
    for (model, key) in [(Model::Ricker, "ricker"), (Model::BevertonHolt, "beverton-holt")] {
        for ar1 in [false, true].into_iter().filter(|ar1| has_years || !ar1) {
            let likelihood = Likelihood::new(&Fitter::new(fitter.pairs.clone(), model, ar1, true), analysis.level);
            if likelihood.aicc().is_finite() {
                report
                    .add(Reported::new("aicc", "AICc", likelihood.aicc(), Fixed(2)).key("model", key).key("ar1", ar1));
                rivals.push((model, ar1, likelihood));
            }
        }
    }
    rivals.order_by(|a, b| a.2.aicc().total_cmp(&b.2.aicc()));
    let Some(best) = rivals.first() else { return };
    let title = |model: Model, ar1: bool| format!("{}{}", model.title(), if ar1 { " with AR(1)" } else { "" });
    let support = |likelihood: &Likelihood| ((best.2.aicc() - likelihood.aicc()) / 2.0).exp();
    let total: f64 = rivals.iter().map(|rival| support(&rival.2)).sum();
    let columns = ["Model", "Log-likelihood", "AICc", "ΔAICc", "Weight", "S_MSY", "Used here"];
    let mut table = ResultTable::new("models", "Models compared", columns)
        .note("Each is fitted by maximum likelihood. Lower AICc is better, and a gap under 2 means little. A dash is an S_MSY \
               that the model leaves open.");
    for (model, ar1, likelihood) in &rivals {
        let (behind, is_used) = (likelihood.aicc() - best.2.aicc(), (*model, *ar1) == (fitter.model, fitter.ar1));
        let is_determined = !likelihood.allows_constant_returns() && !likelihood.allows_no_density_dependence();
        table.push([
            Cell::text(title(*model, *ar1)),
            Fixed(2).cell(-likelihood.least),
            Fixed(2).cell(likelihood.aicc()),
            Fixed(2).cell(behind),
            Percent(0).cell(support(likelihood) / total),
            Count.cell(
                is_determined.then(|| SMsy.of(&likelihood.best, Conventions { model: *model, ..analysis.conventions })),
            ),
            if is_used { Cell::text("Yes") } else { Cell::Empty },
        ]);
        // Where runs are allowed for, each curve is judged by its better kind of error.
        let is_allowed_for = fitter.ar1 || !analysis.runs.is_empty();
        let own = rivals.iter().find(|rival| rival.0 == *model).filter(|_| is_allowed_for);
        let behind = own.map_or(behind, |own| own.2.aicc() - best.2.aicc());
        if is_used && behind > CLEARLY_WORSE {
            report.warn(format!(
                "{} fits clearly better, by {} in AICc.",
                title(best.0, best.1),
                Fixed(1).text(behind)
            ));
        }
    }
    report.tables.push(table);
}

/// A walk takes up the runs in its residuals, so they are not tested for any.
pub(super) fn residuals(report: &mut Report, fitter: &Fitter, analysis: &Analysis, broods: &[Brood], walks: bool) {
    let central = analysis.central();
    let residuals: Vec<f64> = fitter.pairs.residuals(fitter.model, &central).collect();
    let columns = ["Brood year", "Spawners", "Return", "Return per spawner", "Fitted return", "Residual"];
    let mut table = ResultTable::new("broods", "Broods and their residuals", columns).folded();
    let mut points = Vec::new();
    for (Brood { year, spawners, recruits }, &residual) in broods.iter().zip(&residuals) {
        table.push([
            Year.cell(year.map(f64::from)),
            Count.cell(spawners.value),
            Count.cell(recruits.value),
            Fixed(2).cell(recruits.value / spawners.value),
            Count.cell(recruits.value / residual.exp()),
            Fixed(3).cell(residual),
        ]);
        points.push(Datum { text: year.map(|year| year.to_string()), ..Datum::at(spawners.value, residual) });
    }
    report.tables.push(table);

    let y = || Axis::new("ln(return / curve)", Fixed(1));
    let caption = "A bend or a funnel suggests that the curve has the wrong shape.";
    let x = Axis::new("Escapement (spawners)", Count).from_zero();
    let figure = Figure::new("residuals-by-spawners", "Residuals against spawners", caption, x, y()).group("Residuals");
    report.figures.push(figure.layers([Layer::y_rule("", 0.0).dashed(), Layer::points("", points)]));
    if broods[0].year.is_none() {
        return;
    }
    let years = &fitter.pairs.years;
    let series: Vec<_> =
        years.iter().zip(&residuals).map(|(year, residual)| (*year, Ranged::exact(*residual))).collect();
    let mut caption = "Runs of good or bad years are autocorrelation.".to_string();
    let innovations: Vec<f64> = fitter.innovations(&central).map(|(innovation, _)| innovation).collect();
    if let Some((statistic, pairs)) = durbin_watson(years, &innovations).filter(|_| !walks) {
        report.add(Reported::new("durbin_watson", "Durbin–Watson", statistic, Fixed(2)));
        let after = if fitter.ar1 { " once AR(1) is allowed for" } else { "" };
        let told =
            format!("The Durbin–Watson statistic is {}{after}; 2 means no autocorrelation.", Fixed(2).text(statistic));
        caption = format!("{caption} {told}");
        // Without autocorrelation the statistic is near normal, with variance 4 / pairs.
        if !fitter.ar1 && analysis.runs.is_empty() && (statistic - 2.0).abs() > 1.96 * 2.0 / pairs.sqrt() {
            report.warn(format!("{told} These residuals are autocorrelated, and these intervals do not allow for it."));
        } else {
            report.note(told);
        }
    }
    let figure = through_time("Residuals", &caption, "Brood year", y(), &series).group("Residuals");
    report.figures.push(figure.layer(Layer::y_rule("", 0.0).dashed()));
}

/// From the commonest gap alone, which is 2 years in one line of pink salmon, and scaled up to stand for the whole series. Also returns the number of such pairs.
fn durbin_watson(years: &[i32], residuals: &[f64]) -> Option<(f64, f64)> {
    let gaps = || years.windows(2).map(|pair| pair[1] - pair[0]);
    let usual = gaps().min_by_key(|gap| (usize::MAX - gaps().filter(|other| other == gap).count(), *gap))?;
    let adjacent = gaps().zip(residuals.windows(2)).filter(|(gap, _)| *gap == usual);
    let steps: Vec<f64> = adjacent.map(|(_, pair)| (pair[1] - pair[0]).powi(2)).collect();
    let squares: f64 = residuals.iter().map(|residual| residual * residual).sum();
    let statistic = mean(&steps) * (residuals.len() as f64 - 1.0) / squares;
    (steps.len() >= 3 && squares > 1e-12).then_some((statistic, steps.len() as f64))
}

pub(super) fn history(report: &mut Report, broods: &[Brood]) {
    let series = |size: fn(&Brood) -> Ranged| -> Vec<_> {
        broods.iter().filter_map(|brood| Some((brood.year?, size(brood)))).collect()
    };
    for (title, what, series) in [
        ("Escapement", "spawners", series(|brood| brood.spawners)),
        ("Recruitment", "return", series(|brood| brood.recruits)),
    ] {
        let y = Axis::new(format!("{title} (fish)"), Count).from_zero();
        report.figures.push(through_time(title, &format!("Each brood's {what}, as given."), "Brood year", y, &series));
    }
}
