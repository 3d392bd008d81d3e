//! Mundy's logistic timing curve, Y(d) = 1 / (1 + exp(−(a + bd))), held as its midpoint −a/b and its slope b.

use crate::error::Result;
use crate::stats::optimise::{LeastSquares, Limits, Minimum};
use table::{Row, Table};

const MOST_CURVES: usize = 200;
/// For the midpoint, as a `Date::season_day`, and the slope.
pub(super) const LIMITS: [Limits; 2] = [(-365.0, 730.0), (0.001, 10.0)];

#[derive(Clone, Copy)]
pub(super) struct Curve {
    /// A `Date::season_day`.
    pub midpoint: f64,
    pub slope: f64,
}

#[derive(Clone)]
pub(super) struct PastYear {
    pub year: i32,
    pub curve: Curve,
    pub final_cpue: Option<f64>,
    pub adjusted_final_cpue: Option<f64>,
}

impl Curve {
    /// ln of the fish still to come for each fish that has passed.
    pub fn ln_odds(self, day: i32) -> f64 {
        (self.slope * (self.midpoint - f64::from(day))).clamp(-200.0, 200.0)
    }

    pub fn passed(self, day: i32) -> f64 {
        1.0 / (1.0 + self.ln_odds(day).exp())
    }

    /// Y(d) − Y(d − 1), in a form that keeps its digits in both tails.
    pub fn daily_share(self, day: i32) -> f64 {
        let odds = self.ln_odds(day).exp();
        let grown = odds * self.slope.exp_m1();
        grown / ((1.0 + odds) * (1.0 + odds + grown))
    }

    /// With respect to the midpoint and the slope.
    pub fn derivatives(self, day: i32) -> [f64; 2] {
        let passed = self.passed(day);
        [-self.slope, f64::from(day) - self.midpoint].map(|factor| factor * passed * (1.0 - passed))
    }

    pub fn at(parameters: &[f64]) -> Self {
        Self { midpoint: parameters[0], slope: parameters[1] }
    }

    /// Least squares on `(day, cumulative proportion)`, of which there is at least one.
    pub fn fit(points: &[(i32, f64)], limits: &[Limits]) -> Minimum {
        let reaches =
            |share: f64| f64::from(points.iter().find(|point| point.1 >= share).unwrap_or(&points[points.len() - 1]).0);
        // A logistic's quartiles are 2 ln 3 / b apart.
        let start = [reaches(0.5), 2.2 / (reaches(0.75) - reaches(0.25)).max(4.0)];
        let residuals = |parameters: &[f64], residual: &mut dyn FnMut(f64, &[f64])| {
            let curve = Self::at(parameters);
            points.iter().for_each(|&(day, share)| residual(curve.passed(day) - share, &curve.derivatives(day)));
        };
        LeastSquares::new(&residuals).fit(&start, limits)
    }
}

impl PastYear {
    /// The adjusted final CPUE, if this row is that of a season whose CPUE came to `total`.
    pub fn adjusted(&self, year: Option<i32>, total: f64) -> Option<f64> {
        let same = Some(self.year) == year && self.final_cpue.is_some_and(|own| (own - total).abs() <= 0.005 * total);
        self.adjusted_final_cpue.filter(|adjusted| same && *adjusted >= 0.995 * total)
    }
}

pub(super) fn average_midpoint(curves: &[PastYear]) -> Option<f64> {
    (!curves.is_empty()).then(|| curves.iter().map(|one| one.curve.midpoint).sum::<f64>() / curves.len() as f64)
}

/// `origin` is the `Date::season_day` of day 0. A year with neither coefficient had no curve, and is passed over.
pub(super) fn read(table: &Table, origin: i32) -> Result<Vec<PastYear>> {
    if table.rows().len() > MOST_CURVES {
        return Err(table.error(format!("It has more than {MOST_CURVES} curves."), "Use the most recent ones."));
    }
    let past_year = |row: Row| {
        let (a, slope) = (row.need("a", Row::number)?, row.need("b", Row::number)?);
        let curve = Curve { midpoint: f64::from(origin) - a / slope, slope };
        if !(LIMITS[1].0..=LIMITS[1].1).contains(&slope) {
            return Err(row.error(
                "b",
                "The slope must be from 0.001 to 10 a day.",
                "Check it, and that a and b are not swapped.",
            ));
        } else if !(LIMITS[0].0..=LIMITS[0].1).contains(&curve.midpoint) {
            return Err(row.error("a", "The midpoint, −a/b, is more than a year away.", "Check both coefficients."));
        }
        let (final_cpue, adjusted_final_cpue) = (row.number("final_cpue"), row.number("adjusted_final_cpue"));
        Ok(PastYear { year: row.need("year", Row::year)?, curve, final_cpue, adjusted_final_cpue })
    };
    table.rows().filter(|row| row.number("a").or(row.number("b")).is_some()).map(past_year).collect()
}
