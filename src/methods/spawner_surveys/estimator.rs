//! Fish-days by trapezoids or a Gaussian curve, and the escapement that they make.

use super::curve::Curve;
use super::options::{CountError, Expansion};
use super::read::{Design, Series, Survey};
use super::scatter::Scatter;
use crate::stats::Estimate;
use crate::stats::bell::Bell;
use crate::stats::interval::{Interval, t, z};
use crate::stats::profile::Profile;

/// The CV of the fish-days that a rule adds beyond the first or last survey.
const END_CV: f64 = 0.5;

pub(super) struct Outcome {
    pub fish_days: Option<(Estimate, Interval)>,
    pub escapement: Estimate,
    pub interval: Interval,
    pub curve: Option<(Bell, Profile)>,
    /// The trapezoids' corners.
    pub outline: Vec<(f64, f64)>,
    pub is_error_assumed: bool,
    /// The arithmetic, with its numbers.
    pub working: String,
}

/// A problem and its remedy.
pub(super) type Tried = Result<Outcome, (String, &'static str)>;

pub(super) fn estimate(series: &Series, design: &Design) -> Tried {
    let (surveys, title, level) = (&series.surveys, series.place.title(), design.level);
    if surveys.len() == 1 {
        return Err((
            format!("There is a single survey of {title}, which traces no curve."),
            "Add more, or expand the peak count by a factor.",
        ));
    }
    let curve = Curve::new(series);
    let Scatter { variances, freedom, is_assumed } = Scatter::of(series, curve.as_ref(), design);
    let deviate = if freedom.is_finite() { t(level, freedom) } else { z(level) };
    let is_moderated = design.count_error == CountError::Moderated;
    let label = format!("Counts of {title}");

    let (fish_days, reach, outline, fitted);
    if design.curve == Expansion::Gaussian && series.peak().seen > 0.0 {
        let problem = format!("The counts of {title} give a curve with no peak, or under three of them have fish.");
        let curve = curve.as_ref().ok_or((problem, "Survey past the peak, or use trapezoids."))?;
        let (dispersion, scale) = if is_moderated || freedom.is_infinite() {
            let of_area =
                curve.influences().into_iter().zip(&variances).map(|((_, moves), own)| moves[0].powi(2) * own);
            let dispersion = of_area.sum::<f64>() / curve.fit.area_variance;
            (dispersion, dispersion)
        } else {
            (curve.dispersion(), curve.within_run().0)
        };
        let area = curve.fit.bell.0[0].exp();
        let profile = curve.profile((scale * (deviate / z(level)).powi(2)).max(1e-9 * series.peak().fish()), level);
        let upper = if profile.upper.crossed { profile.upper.at } else { f64::INFINITY };
        fish_days = Estimate::input(&label, area, area * (dispersion * curve.fit.area_variance).sqrt());
        (reach, outline, fitted) =
            ([(area / profile.lower.at).ln(), (upper / area).ln()], Vec::new(), Some((curve.fit.bell, profile)));
    } else {
        let (weights, ends) = weights(series, design);
        let sum = |term: &dyn Fn(usize) -> f64| (0..surveys.len()).map(term).sum::<f64>();
        let (area, of_counts) =
            (sum(&|at| weights[at] * surveys[at].fish()), sum(&|at| weights[at].powi(2) * variances[at]).sqrt());
        let of_shape = if is_moderated { shape_error(series, curve.as_ref(), &ends) } else { 0.0 };
        let se = of_counts.hypot(of_shape);
        // What is added at the ends grows with stream life, which so partly cancels in the escapement.
        let with_life = ends.iter().flatten().filter(|end| end.is_by_life).map(|end| end.fish / 2.0).sum::<f64>();
        fish_days = Estimate::input(&label, area, se) + (&series.life - series.life.value()) * with_life;
        let corners = surveys.iter().map(|survey| (survey.day, survey.fish()));
        let [first, last] = ends.map(|end| end.map(|end| (end.day, 0.0)));
        (reach, outline, fitted) = (
            [if area > 0.0 { (deviate * of_counts).hypot(z(level) * of_shape) / area } else { 0.0 }; 2],
            first.into_iter().chain(corners).chain(last).collect(),
            None,
        );
    }

    let escapement = &fish_days / &series.life / &series.efficiency;
    let method = if fitted.is_some() { "profile likelihood" } else { "lognormal approximation" };
    let around = |estimate: &Estimate| {
        let others =
            estimate.shifts().filter(|(_, own, _)| *own != label).map(|(.., shift)| shift * shift).sum::<f64>().sqrt();
        let (value, others) = (estimate.value(), if others > 0.0 { z(level) * others / estimate.value() } else { 0.0 });
        Interval::new((value / reach[0].hypot(others).exp(), value * reach[1].hypot(others).exp()), method)
    };
    let shown = [&fish_days, &series.life, &series.efficiency, &escapement]
        .map(|one| crate::report::Format::Count.text(one.value()));
    Ok(Outcome {
        interval: around(&escapement),
        fish_days: Some((fish_days.clone(), around(&fish_days))),
        escapement,
        curve: fitted,
        outline,
        is_error_assumed: is_assumed,
        working: format!("{} fish-days / ({} days × {}) = {}", shown[0], shown[1], shown[2], shown[3]),
    })
}

/// A zero beyond the surveys.
#[derive(Clone, Copy)]
struct End {
    day: f64,
    /// The count beside it.
    fish: f64,
    /// Those that it adds.
    fish_days: f64,
    is_by_life: bool,
}

/// The error that exact counts would leave: of the guess at each end, and of straight lines across a curve.
fn shape_error(series: &Series, curve: Option<&Curve>, ends: &[Option<End>; 2]) -> f64 {
    let cut_off = |bell: Bell| {
        let of_pair = |pair: &[Survey]| {
            let (from, width) = (pair[0].day, pair[1].day - pair[0].day);
            let mean = (0..16).map(|step| bell.at(from + width * (f64::from(step) + 0.5) / 16.0)).sum::<f64>() / 16.0;
            width * (mean - (bell.at(from) + bell.at(from + width)) / 2.0)
        };
        series.surveys.windows(2).map(of_pair).sum::<f64>()
    };
    let between = curve.map_or(0.0, |curve| cut_off(curve.fit.bell));
    ends.iter().flatten().fold(between.abs(), |sum, end| sum.hypot(END_CV * end.fish_days))
}

/// The days that each count stands for, and the zeros at the two ends.
fn weights(series: &Series, design: &Design) -> (Vec<f64>, [Option<End>; 2]) {
    let (surveys, life) = (&series.surveys, series.life.value());
    let ends = [(0, &surveys[0], -life), (1, &surveys[surveys.len() - 1], life)].map(|(side, survey, reach)| {
        let day = series.zeros[side].or((side == 0 || design.adds_after).then_some(survey.day + reach))?;
        Some(End {
            day,
            fish_days: survey.fish() * (day - survey.day).abs() / 2.0,
            fish: survey.fish(),
            is_by_life: series.zeros[side].is_none(),
        })
    });
    let day = |at: Option<usize>, side: usize, own: f64| {
        at.and_then(|at| surveys.get(at)).map_or(ends[side].map_or(own, |end| end.day), |one| one.day)
    };
    let weight = |at: usize| (day(Some(at + 1), 1, surveys[at].day) - day(at.checked_sub(1), 0, surveys[at].day)) / 2.0;
    ((0..surveys.len()).map(weight).collect(), ends)
}
