//! The part of the report that both methods share: reference points, percentiles and warnings.

use super::analysis::{Analysis, Summary};
use super::curve::{Conventions, Model};
use super::figures::{self, Brood};
use super::options::Goal;
use super::productivity::Chosen;
use super::quantity::Quantity::{self, *};
use super::{recent, yields};
use crate::fishery::onward::to_percentile_goal;
use crate::report::Format::{Count, Fixed, Percent, Significant};
use crate::report::{Cell, Report, Reported, ResultTable, Rounding, is_swamped};

const PERCENTILES: [f64; 5] = [0.025, 0.1, 0.5, 0.9, 0.975];
/// Below this ratio of largest to smallest escapement, the curve's shape is poorly known.
const LEAST_CONTRAST: f64 = 4.0;
/// Hilborn's approximation is within about 2% up to here, and then falls away.
const HILBORN_LIMIT: f64 = 3.0;

/// A limit so many times the largest escapement comes from the arithmetic, and not from the stock.
const FURTHEST: f64 = 1e3;

const CANNOT_SAY: &str = "These data cannot say how many spawners give the maximum sustained yield";

/// A goal is judged at the `chosen` productivity, where that changes.
pub(crate) fn write(
    report: &mut Report,
    (analysis, chosen): (&Analysis, Option<&Chosen>),
    broods: &[Brood],
    goal: Option<Goal>,
) {
    let quantities = Quantity::ALL.into_iter().filter(|quantity| analysis.has(*quantity));
    let spawners = || broods.iter().map(|brood| brood.spawners.value);
    let observed = (spawners().fold(f64::INFINITY, f64::min), spawners().fold(0.0, f64::max));
    let summary = |quantity: Quantity| {
        let mut summary = analysis.summary(quantity);
        // As φ nears 1 the mean return has no bound.
        if quantity.is_fish() && summary.interval.upper > FURTHEST * observed.1.max(summary.value) {
            summary.interval.upper = f64::INFINITY;
        }
        (quantity, summary)
    };
    let summaries: Vec<(Quantity, Summary)> = quantities.map(summary).collect();
    let s_msy = &summaries[0].1;
    add_estimates(report, analysis, &summaries, observed.1);
    add_variants(report, analysis);
    add_percentiles(report, analysis, &summaries);

    let reach = reach(analysis, s_msy.value, observed.1, goal);
    report.figures.push(figures::curve(analysis, broods, s_msy.value, reach, &report.level_text()));
    yields::write(report, chosen.map_or(analysis, |chosen| &chosen.analysis), &Chosen::suffix(chosen), goal, reach);
    let watched = summaries.iter().filter(|(quantity, _)| Quantity::WATCHED.contains(quantity));
    report.figures.extend(watched.filter_map(|(quantity, summary)| figures::density(analysis, *quantity, summary)));

    warn(report, analysis, s_msy, observed);
    recent::departure(analysis, chosen, broods).iter().for_each(|share| recent::tell(report, analysis, *share));
    show_working(report, analysis);
    let columns: Vec<&[f64]> = summaries.iter().map(|(_, summary)| &summary.column.values[..]).collect();
    let names = summaries.iter().map(|(quantity, _)| quantity.name());
    report.tables.push(ResultTable::new("draws", format!("All {}", analysis.source()), names).download_only(&columns));
}

/// Offers each year's escapement and harvest rate to the percentile method.
pub(crate) fn hand_on(report: &mut Report, analysis: &Analysis, years: &[(i32, Option<f64>, Option<f64>)]) {
    let bounded = |one: &&Reported| one.name == SMsy.name() && one.upper.is_some() && one.value > 0.0;
    let s_msy = report.estimates.iter().find(bounded).filter(|_| !analysis.is_spent()).map(|one| one.value);
    let s_msy = s_msy.and_then(|fish| format!("{fish:.5e}").parse::<f64>().ok());
    report.handoffs.push(to_percentile_goal("Compare with a percentile goal", years).option("s_msy", s_msy));
}

/// The largest escapement that plots show.
pub(super) fn reach(analysis: &Analysis, s_msy: f64, most_observed: f64, goal: Option<Goal>) -> f64 {
    let s_eq = analysis.estimate(SEq, analysis.conventions);
    let wanted = s_eq.min(4.0 * s_msy).clamp(most_observed, 2.5 * most_observed);
    let ends = goal.iter().flat_map(|goal| [goal.lower, goal.upper]).filter(|end| end.is_finite());
    1.1 * ends.fold(wanted, f64::max)
}

fn add_estimates(report: &mut Report, analysis: &Analysis, summaries: &[(Quantity, Summary)], most_observed: f64) {
    let (level, s_msy) = (report.level_text(), &summaries[0].1);
    let (centre, spread) = if analysis.best.is_some() { ("Estimate", "SE") } else { ("Median", "SD") };
    let columns = ["Quantity", centre, spread, "Lower", "Upper"];
    let mut table = ResultTable::new("estimates", "Reference points and parameters", columns).note(format!(
        "The {level} intervals are by {}. A dash is a limit that the data leave open. The {spread} is from the {}, \
         and is left out where a few extreme ones swamp it.",
        s_msy.interval.method,
        analysis.source()
    ));
    for (quantity, Summary { value, se, interval, .. }) in summaries {
        // A few draws with β near 0 or φ near 1 can make the SD as large as they please.
        let telling_se = if is_swamped(*se, (interval.lower, interval.upper), analysis.level) { f64::NAN } else { *se };
        let cells = [*value, telling_se, interval.lower, interval.upper].map(|number| quantity.format().cell(number));
        table.push([Cell::text(quantity.label())].into_iter().chain(cells));
        if value.is_finite() {
            let mut reported = Reported::new(quantity.name(), &quantity.label(), *value, quantity.format());
            reported.is_fitted = analysis.best.is_some();
            let is_empty = analysis.is_propped_up || (analysis.is_spent() && quantity.is_fish() && *value > 0.0);
            let headline = matches!(quantity, SMsy | UMsy | Msy | Alpha) && !is_empty;
            let is_wild = matches!(quantity, Msy | Alpha | SGen) && *se > interval.upper - interval.lower;
            report.add(
                reported.with_se(if is_wild { f64::NAN } else { *se }).with_interval(*interval).headline(headline),
            );
        }
    }
    report.tables.push(table);

    let (fish, ends) = (s_msy.value, s_msy.interval);
    let has_floor = ends.lower > 0.0 && ends.lower < FURTHEST * most_observed;
    let rounding = Rounding::between(Count, fish, ends.lower, ends.upper);
    let [value, lower, upper] = [fish, ends.lower, ends.upper].map(|fish| rounding.text(fish));
    report.summary = if analysis.is_spent() {
        format!("These data give no escapement with a sustained yield worth having: the stock {}.", analysis.decline())
    } else if analysis.flat && !analysis.unbounded {
        format!("{CANNOT_SAY}: the {level} interval is {upper} or fewer.")
    } else if s_msy.value.is_finite() && s_msy.interval.upper.is_finite() {
        format!("About {value} spawners give the maximum sustained yield; the {level} interval is {lower} to {upper}.")
    } else if has_floor {
        format!("{CANNOT_SAY}: the {level} interval is {lower} or more.")
    } else {
        format!("{CANNOT_SAY}.")
    };
    if s_msy.value.is_infinite() && has_floor {
        let least = Reported::new("s_msy_at_least", "S_MSY is at least", s_msy.interval.lower, Count);
        report.add(least.with_interval(s_msy.interval).headline(true));
    }
}

fn add_variants(report: &mut Report, analysis: &Analysis) {
    let columns = ["Formula", "Bias correction", "S_MSY", "Used here"];
    let mut table = ResultTable::new("s_msy_variants", "S_MSY under each convention", columns)
        .note("Agencies' tools differ in both choices. Match them before comparing numbers.");
    let model = analysis.conventions.model;
    for conventions @ Conventions { hilborn, bias_correction, .. } in Conventions::all(model) {
        let value = analysis.estimate(SMsy, conventions);
        if (hilborn && model != Model::Ricker) || !value.is_finite() {
            continue;
        }
        let (key, formula) = if hilborn { ("hilborn", "Hilborn") } else { ("exact", "Exact") };
        let variant = Reported::new("s_msy_variant", "S_MSY", value, Count);
        report.add(variant.key("msy", key).key("bias_correction", bias_correction));
        let chosen = if conventions == analysis.conventions { Cell::text("Yes") } else { Cell::Empty };
        table.push([
            Cell::text(formula),
            Cell::text(if bias_correction { "On" } else { "Off" }),
            Count.cell(value),
            chosen,
        ]);
    }
    if !table.rows.is_empty() {
        report.tables.push(table);
    }
}

fn add_percentiles(report: &mut Report, analysis: &Analysis, summaries: &[(Quantity, Summary)]) {
    let columns = ["Quantity", "2.5%", "10%", "Median", "90%", "97.5%", "RU80"];
    let mut table = ResultTable::new("percentiles", format!("Percentiles of the {}", analysis.source()), columns)
        .note("Relative uncertainty, RU80, is the width of the 80% interval divided by the median.");
    for (quantity, summary) in summaries {
        let mut points = PERCENTILES.map(|probability| summary.column.marginal.sorted.quantile(probability));
        if summary.interval.upper.is_infinite() {
            points[3..].fill(f64::INFINITY);
        }
        let relative = (points[3] - points[1]) / points[2];
        let relative = Some(relative).filter(|ratio| ratio.is_finite() && *ratio > 0.0 && *quantity != Phi);
        let cells = points.map(|point| quantity.format().cell(point));
        table.push([Cell::text(quantity.symbol())].into_iter().chain(cells).chain([Fixed(2).cell(relative)]));
        if let (Some(relative), SMsy | LnAlpha | Beta) = (relative, quantity) {
            let reported = Reported::new("ru80", "Relative uncertainty, RU80", relative, Fixed(2));
            report.add(reported.key("parameter", quantity.name()));
        }
    }
    report.tables.push(table);
}

fn warn(report: &mut Report, analysis: &Analysis, s_msy: &Summary, (fewest, most): (f64, f64)) {
    if analysis.unbounded {
        report.warn(
            "These data show no clear density dependence: return per spawner does not plainly fall as spawners rise. \
             So S_MSY has no upper limit, and a goal should not rest on it. Consider a percentile goal.",
        );
    }
    let contrast = most / fewest;
    report.add(Reported::new("contrast", "Escapement contrast", contrast, Fixed(1)));
    let range = format!("Escapements run from {} to {}", Count.text(fewest), Count.text(most));
    let contrast_text = format!("{range}, a contrast of {}.", Fixed(1).text(contrast));
    if contrast < LEAST_CONTRAST {
        report.warn(format!("{contrast_text} Under {LEAST_CONTRAST}, the data say little about the curve's shape."));
    } else {
        report.note(contrast_text);
    }
    let exact = Conventions { hilborn: false, ..analysis.conventions };
    if analysis.estimate(UMsy, exact) == 0.0 {
        report.warn("By this fit the stock does not replace itself at any escapement, so no yield is sustainable.");
    } else if analysis.best.is_some() && analysis.summary(UMsy).interval.lower <= 0.0 {
        report.warn("These data do not rule out a stock that fails to replace itself, and has no sustained yield.");
    } else if s_msy.value.is_finite() && !analysis.is_spent() && !(fewest..=most).contains(&s_msy.value) {
        report.note(format!("{range}. S_MSY lies outside them, so it leans on the curve's assumed shape."));
    }
    let beyond = |draw: &&_| analysis.conventions.curve(draw).ln_alpha > HILBORN_LIMIT;
    let share = analysis.draws.iter().filter(beyond).count() as f64 / analysis.draws.len() as f64;
    if analysis.conventions.hilborn && share > 0.25 {
        report.warn(format!(
            "Hilborn's approximation is too low where ln α is above {HILBORN_LIMIT}, as it is in {} of the {}. Use the \
             exact S_MSY.",
            Percent(0).text(share),
            analysis.source()
        ));
    }
}

fn show_working(report: &mut Report, analysis: &Analysis) {
    let conventions = analysis.conventions;
    let parameters = analysis.central();
    let curve = conventions.curve(&parameters);
    let [ln_alpha, beta, sigma, phi, used, u_msy] =
        [parameters.ln_alpha, parameters.beta, parameters.sigma, parameters.phi, curve.ln_alpha, curve.u_msy()]
            .map(|number| Significant(4).text(number));
    let crowding =
        if conventions.model == Model::Ricker { format!("{beta} × S") } else { format!("ln(1 + {beta} × S)") };
    let text = match analysis.best {
        Some(_) => "The fitted curve",
        None => {
            "The curve at each parameter's median. The results take these steps for every draw, so they differ a little"
        }
    };
    report.step(text, format!("ln(R/S) = {ln_alpha} − {crowding}"));
    if conventions.bias_correction {
        let divisor = if analysis.has_phi { format!("(2 × (1 − {phi}²))") } else { "2".into() };
        report.step(
            "Productivity corrected from median to mean return",
            format!("{ln_alpha} + {sigma}² / {divisor} = {used}"),
        );
    }
    if curve.s_msy().is_finite() && curve.s_msy() > 0.0 {
        let formula = match conventions.model {
            Model::BevertonHolt => format!("(exp({used} / 2) − 1) / {beta}"),
            Model::Ricker if conventions.hilborn => format!("{used} × (0.5 − 0.07 × {used}) / {beta}"),
            Model::Ricker => format!("U − ln(1 − U) = {used} gives U = {u_msy}, and {u_msy} / {beta}"),
        };
        report.step("S_MSY", format!("{formula} = {}", Count.text(curve.s_msy())));
    }
}
