//! Mundy's (1979) projection of the final CPUE from each past curve (Equations 6 to 8), kept up a day at a time.

use super::curve::Curve;
use crate::order::Order;

/// The report weighs the five curves that fit best.
pub(super) const BEST: usize = 5;

#[derive(Clone, Copy)]
pub(super) struct Match {
    /// The position among the curves.
    pub curve: usize,
    pub final_cpue: f64,
    pub mse: f64,
}

/// With C the cumulative CPUE and Y a curve's proportion, sums over the days fished.
pub(super) struct Mundy<'a> {
    curves: &'a [Curve],
    days: f64,
    cpue_squares: f64,
    /// ΣYC and ΣY² for each curve.
    sums: Vec<(f64, f64)>,
}

impl<'a> Mundy<'a> {
    pub fn new(curves: &'a [Curve]) -> Self {
        Self { curves, days: 0.0, cpue_squares: 0.0, sums: vec![(0.0, 0.0); curves.len()] }
    }

    pub fn add(&mut self, day: i32, cumulative: f64) {
        self.days += 1.0;
        self.cpue_squares += cumulative * cumulative;
        for (curve, (products, squares)) in self.curves.iter().zip(&mut self.sums) {
            let passed = curve.passed(day);
            *products += passed * cumulative;
            *squares += passed * passed;
        }
    }

    /// The best fit first.
    pub fn ranked(&self) -> Vec<Match> {
        let of_curve = |(curve, &(products, squares)): (usize, &(f64, f64))| {
            let final_cpue = self.cpue_squares / products;
            // Σ(Y − C/F)² reduces to this, because F = ΣC² / ΣYC.
            Match { curve, final_cpue, mse: (squares - products / final_cpue).max(0.0) / self.days }
        };
        let mut matches: Vec<Match> = self.sums.iter().enumerate().map(of_curve).collect();
        matches.order_by(|a, b| a.mse.total_cmp(&b.mse));
        matches
    }
}

/// The least and greatest final CPUE among the best fits.
pub(super) fn range_of_best(ranked: &[Match]) -> (f64, f64) {
    let ends = |(least, most): (f64, f64), one: &Match| (least.min(one.final_cpue), most.max(one.final_cpue));
    ranked.iter().take(BEST).fold((f64::INFINITY, 0.0), ends)
}
