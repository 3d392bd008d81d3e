//! The logistic curve of a finished season, with profile intervals.
//!
//! The fit is least squares on cumulative proportions, as in the report. Those share their errors, so the usual profile
//! would be several times too narrow. Each is rescaled to the variance that daily scatter gives its parameter.

use super::curve::{Curve, LIMITS};
use super::weighted::Scatter;
use crate::fishery::daily::season::Season;
use crate::stats::optimise::holding;
use crate::stats::profile::{Profile, calibrated_level};
use nalgebra::{Matrix2, Vector2};

pub(super) struct TimingFit {
    pub curve: Curve,
    /// Of the midpoint and the slope, each with its standard error.
    pub profiles: [(Profile, f64); 2],
}

impl TimingFit {
    /// `points` are `(day, cumulative proportion)`. `None` when they do not trace a curve.
    pub fn new(season: &Season, points: &[(i32, f64)], final_cpue: f64, level: f64) -> Option<Self> {
        let best = Curve::fit(points, &LIMITS);
        let curve = Curve::at(&best.at);
        let slopes = |day: i32| Vector2::from(curve.derivatives(day));
        let inverse = points
            .iter()
            .map(|(day, _)| slopes(*day) * slopes(*day).transpose())
            .sum::<Matrix2<f64>>()
            .try_inverse()?;
        let inside = best.at.iter().zip(LIMITS).all(|(value, (least, most))| least < *value && *value < most);
        if !best.converged || !inside {
            return None;
        }
        // One index point on a day raises every later proportion, and lowers them all through the total.
        let through_total: Vector2<f64> = points.iter().map(|(day, _)| slopes(*day) * curve.passed(*day)).sum();
        let influence = |later: Vector2<f64>| (inverse * (later - through_total)).map(|effect| effect * effect);
        let (mut later, mut passed_after, mut variances) = (Vector2::zeros(), 1.0, Vector2::zeros());
        for &(day, _) in points.iter().rev() {
            variances += influence(later) * (passed_after - curve.passed(day));
            (later, passed_after) = (later + slopes(day), curve.passed(day));
        }
        variances += influence(later) * passed_after;
        let scatter = Scatter::about(curve, &season.days().collect::<Vec<_>>());
        variances *= (scatter.dispersion / final_cpue).max(1e-12);
        let level = calibrated_level(level, scatter.freedom, 0.0, true);
        let profile = |parameter: usize| {
            let (se, scale) =
                (variances[parameter].sqrt(), 2.0 * variances[parameter] / inverse[(parameter, parameter)]);
            let rise =
                |value: f64| (Curve::fit(points, &holding(&LIMITS, parameter, value)).value - best.value) / scale;
            (
                Profile::search(best.at[parameter], se, LIMITS[parameter], level, rise)
                    .with_curve(LIMITS[parameter], rise),
                se,
            )
        };
        Some(Self { curve, profiles: [profile(0), profile(1)] })
    }
}
