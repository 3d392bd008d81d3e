//! The estimates, tables, working and warnings of a reconstruction.

use super::estimator::Fit;
use super::parameter::METHOD;
use super::parameter::Parameter;
use crate::fishery::onward::{to_accounting, to_percentile_goal};
use crate::fishery::yearly::Yearly;
use crate::report::Format::{self, Count, Fixed, Percent, Significant};
use crate::report::{Cell, Figure, Report, Reported, ResultTable};
use crate::stats::Estimate;
use crate::stats::interval::Interval;
use crate::text::sentence_list;
use kernels::reconstruction::model::Variances;
use kernels::reconstruction::model::{Anchor, Source, Year};

fn cells(format: Format, value: f64, interval: Interval) -> [Cell; 3] {
    [value, interval.lower, interval.upper].map(|number| format.cell(number))
}

pub(super) fn write(report: &mut Report, fit: &Fit, parameters: &[Parameter], totals_have_se: bool) {
    let is_sound = warn(report, fit, parameters);
    runs(report, fit, parameters, is_sound);
    if is_sound && !(totals_have_se && fit.variances != Variances::Weighted) {
        report.summary += " It rests on an assumed error in the total-run estimates.";
    }
    shared(report, fit, parameters);
    residuals(report, fit);
    report.figures.extend(super::figures::all(fit, parameters, report.level(), &report.level_text()));
    for (Parameter { what, axis, profile, .. }, number) in parameters.iter().zip(1..) {
        report.figures.push(Figure::profile(
            format!("profile-{number}"),
            what,
            axis.clone(),
            profile,
            &report.level_text(),
        ));
    }
    show_working(report, fit, parameters);
    if is_sound {
        hand_on(report, fit, parameters);
    }
}

/// A year whose scale nothing sets, or whose estimate is only a bound, goes on blank.
fn hand_on(report: &mut Report, fit: &Fit, parameters: &[Parameter]) {
    let (years, anchors) = (&fit.model.years, fit.model.anchors());
    let is_sound = |at: usize| anchors[at] == Anchor::Total && parameters[at].se.is_finite();
    let year = |(at, year): (usize, &Year)| {
        let run = is_sound(at).then_some(parameters[at].value);
        (year.year, run.map(|run| run - year.harvest), run.map(|run| year.harvest / run))
    };
    let rows: Vec<_> = years.iter().enumerate().map(year).collect();
    report.handoffs.push(to_percentile_goal("Set a percentile goal from these escapements", &rows));
    if let Some(escapements) = fit.escapements() {
        let mut components = Yearly::new(years.iter().map(|year| year.year));
        components.measured("harvest", &|at| {
            Some(Estimate::input("Harvest", years[at].harvest, years[at].harvest_se).into())
        });
        components.measured("escapement", &|at| is_sound(at).then(|| escapements[at].clone().into()));
        report.handoffs.push(to_accounting("Add ages to these runs", &components, &[]));
    }
}

fn runs(report: &mut Report, fit: &Fit, parameters: &[Parameter], is_sound: bool) {
    let columns = [
        "Year",
        "Harvest",
        "Total run",
        "Run lower",
        "Run upper",
        "Run SE",
        "Escapement",
        "Escapement lower",
        "Escapement upper",
        "Harvest rate",
        "Rate lower",
        "Rate upper",
    ];
    let level = report.level_text();
    let mut table = ResultTable::new("runs", "Run, escapement and harvest rate", columns)
        .note(format!("The {level} limits are by {METHOD}. The SE is from the curvature."));
    for (position, (year, run)) in fit.model.years.iter().zip(parameters).enumerate() {
        let [run, escapement, rate] = run.with_harvest(year, fit.harvest_error(position), report.level());
        let estimates = [
            ("total_run", "Total run", run, Count),
            ("escapement", "Escapement", escapement, Count),
            ("harvest_rate", "Harvest rate", rate, Percent(1)),
        ]
        .map(|(name, label, (value, se, ends), format)| {
            Reported::new(name, label, value, format).with_se(se).with_interval(ends)
        });
        let latest = position + 1 == fit.model.years.len();
        if latest && is_sound {
            let shown = estimates[0].rounded();
            let limits = shown.interval.map(|limits| format!("; the {level} interval is {limits}")).unwrap_or_default();
            report.summary = format!("The {} run was about {} fish{limits}.", year.year, shown.value);
        }
        for estimate in estimates {
            report.add(estimate.key("year", year.year).headline(latest && is_sound));
        }
        table.push(
            [Format::Year.cell(f64::from(year.year)), Count.cell(year.harvest)]
                .into_iter()
                .chain(cells(Count, run.0, run.2))
                .chain([Count.cell(run.1)])
                .chain(cells(Count, escapement.0, escapement.2))
                .chain(cells(Percent(1), rate.0, rate.2)),
        );
    }
    report.tables.push(table);
}

fn shared(report: &mut Report, fit: &Fit, parameters: &[Parameter]) {
    let model = &fit.model;
    let mut table =
        ResultTable::new("parameters", "Scalers and catchability", ["Parameter", "Estimate", "Lower", "Upper", "SE"])
            .note("A scaler is the river's escapement for each fish that the index counts.");
    let scalers = model.indices.iter().zip(&parameters[model.scalers()]);
    let scalers = scalers.map(|(index, scaler)| scaler.reported("scaler", "Scaler").key("index", index));
    let catchabilities = model.strata.iter().zip(&parameters[model.catchabilities()]).map(|(stratum, catchability)| {
        let reported = catchability.reported("catchability", "Catchability");
        if model.strata.len() > 1 { reported.key("stratum", stratum) } else { reported }
    });
    for (reported, parameter) in scalers.chain(catchabilities).zip(&parameters[model.years.len()..]) {
        let numbers = cells(Significant(4), parameter.value, parameter.interval);
        table.push(
            [Cell::text(reported.full_label())].into_iter().chain(numbers).chain([Significant(3).cell(parameter.se)]),
        );
        report.add(reported);
    }
    report.tables.push(table);
}

fn residuals(report: &mut Report, fit: &Fit) {
    let names: Vec<&str> = fit.model.indices.iter().map(String::as_str).chain(["Weekly catch", "Total run"]).collect();
    let mut sums = vec![(0.0, 0.0, 0.0); names.len()];
    fit.model.residuals(&fit.best.at, |observation, residual| {
        let (count, squares, weights) = &mut sums[match observation.source {
            Source::Index(index) => index,
            Source::Catch { .. } => names.len() - 2,
            Source::Total => names.len() - 1,
        }];
        *count += 1.0;
        *squares += residual.value.powi(2);
        *weights += observation.weight;
    });
    let estimated = fit.variances != Variances::Weighted;
    let columns = ["Data", "Observations", if estimated { "SD" } else { "Weight" }, "Root mean square residual"];
    let mut table = ResultTable::new("fit", "Fit to each data set", columns).note("All are on the log scale.").folded();
    for (name, (count, squares, weights)) in names.iter().zip(sums).filter(|(_, sums)| sums.0 > 0.0) {
        let weight = weights / count;
        table.push([
            Cell::text(name),
            Count.cell(count),
            Fixed(3).cell(weight),
            Fixed(3).cell((squares / count).sqrt()),
        ]);
        if estimated {
            report.add(Reported::new("sigma", "SD on the log scale", weight, Fixed(3)).key("source", name));
        }
    }
    report.tables.push(table);
    let objective = fit.objective(fit.best.value);
    report.add(Reported::new("objective", "Negative log-likelihood", objective, Fixed(4)));
    report.add(Reported::new("observations", "Observations", fit.model.observations.len() as f64, Count));
}

fn show_working(report: &mut Report, fit: &Fit, parameters: &[Parameter]) {
    let model = &fit.model;
    let (observations, sum) = (model.observations.len(), Significant(6).text(fit.best.value));
    report.step(
        format!("{} parameters are fitted to {observations} observations.", model.parameters()),
        "index = (run − harvest) / scaler\nweekly catch = run × week's share × (1 − exp(−catchability × effort))",
    );
    let objective = Fixed(4).text(fit.objective(fit.best.value));
    report.step(
        "The best fit has the least sum of squared log residuals, each divided by its weight.",
        match fit.variances {
            Variances::Weighted => format!("negative log-likelihood = {observations} / 2 × ln({sum}) = {objective}"),
            Variances::Scaled | Variances::Estimated => format!("negative log-likelihood = {sum} / 2 = {objective}"),
        },
    );
    let Some((year, run)) = model.years.iter().zip(parameters).next_back() else { return };
    let cutoff = Fixed(2).text(run.profile.cutoff);
    report.step(format!("Each interval holds the values at which the best fit is worse by less than {cutoff}."), "");
    let [size, harvest, escapement] = [run.value, year.harvest, run.value - year.harvest].map(|fish| Count.text(fish));
    report.step(format!("Escapement in {}", year.year), format!("{size} − {harvest} = {escapement}"));
}

/// Says whether the fit converged, and independent estimates set the scale of the latest year.
fn warn(report: &mut Report, fit: &Fit, parameters: &[Parameter]) -> bool {
    let anchors = fit.model.anchors();
    let adrift = fit.model.years.iter().zip(&anchors).filter(|(_, anchor)| **anchor != Anchor::Total);
    let adrift = sentence_list(adrift.map(|(year, _)| year.year));
    if !adrift.is_empty() {
        report.summary =
            "Nothing independent sets the model's scale, so these runs show only how years compare.".into();
        report.warn(format!(
            "No total-run estimate sets the model's scale in {adrift}. The level of those runs rests on the shape of \
             the catch equation alone, and should not be used. Add an independent estimate of the total run."
        ));
    } else if fit.model.observations.iter().filter(|one| one.source == Source::Total).count() == 1 {
        report.warn("One total-run estimate sets the scale of every year, so any bias in it is in all of them.");
    }
    if !fit.best.converged {
        report.summary = "The fit did not converge, so its runs should not be reported.".into();
        report.warn("The fit did not converge, so these may not be the best estimates. Do not rely on them.");
    }
    let mut warn_if = |affected: fn(&Parameter) -> bool, problem: &str, meaning: &str| {
        let names = sentence_list(parameters.iter().filter(|one| affected(one)).map(|one| &one.what));
        if !names.is_empty() {
            report.warn(format!("{problem} for {names}. {meaning}"));
        }
    };
    warn_if(|one| one.on_bound, "The estimate sits on a bound", "The bound, and not the data, sets its value.");
    warn_if(|one| !one.profile.upper.crossed, "The interval is open at its upper end", "The data set no upper limit.");
    warn_if(
        |one| !one.profile.lower.crossed && !one.on_bound,
        "The interval stops at the lower bound",
        "The data alone would allow less than the fish counted, a scaler of 1 or a catchability of 1e-13.",
    );
    fit.best.converged && anchors.last() == Some(&Anchor::Total)
}
