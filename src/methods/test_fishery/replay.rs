//! Both projections as they would have stood on each day of a season.

use super::curve::Curve;
use super::estimator::{Match, Mundy};
use super::weighted::{Forecast, Weigher, Weighted};
use crate::fishery::daily::season::Season;

pub(super) const FEWEST_DAYS: usize = 3;

pub(super) struct Day {
    pub day: i32,
    pub ranked: Vec<Match>,
    pub weighted: Weighted,
}

/// One for each day fished that is `wanted`, from the third on and once something has been caught.
pub(super) fn replay(
    season: &Season,
    curves: &[Curve],
    forecast: Option<Forecast>,
    wanted: &dyn Fn(i32) -> bool,
) -> Vec<Day> {
    let (mut mundy, mut weigher, mut days) = (Mundy::new(curves), Weigher::new(curves), Vec::new());
    for (((day, cpue), (_, cumulative)), count) in season.days().zip(season.cumulative()).zip(1..) {
        mundy.add(day, cumulative);
        weigher.add(day, cpue);
        if count >= FEWEST_DAYS && cumulative > 0.0 && wanted(day) {
            days.push(Day { day, ranked: mundy.ranked(), weighted: weigher.project(forecast) });
        }
    }
    days
}
