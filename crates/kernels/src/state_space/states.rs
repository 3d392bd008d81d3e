//! The model's unknowns other than the curve, as they travel from a chain to the report.

use super::stock::{Assumptions, Stock};

/// `T` is one draw of a state, or all its draws.
pub struct States<T> {
    pub escapements: Vec<T>,
    pub runs: Vec<T>,
    pub harvest_rates: Vec<T>,
    /// From `Stock::first_brood`.
    pub returns: Vec<T>,
    /// From the first year's brood.
    pub residuals: Vec<T>,
    /// Both by calendar year, then age.
    pub shares_of_run: Vec<T>,
    pub shares_of_brood: Vec<T>,
    pub concentrations: Vec<T>,
    /// By schedule, then age.
    pub maturities: Vec<T>,
    /// Both for the counts and then each index, and NaN where not estimated.
    pub scales: Vec<T>,
    pub cvs: Vec<T>,
}

impl States<f64> {
    pub fn flatten(self, out: &mut Vec<f64>) {
        let yearly = [self.escapements, self.runs, self.harvest_rates, self.returns, self.residuals];
        let rest =
            [self.shares_of_run, self.shares_of_brood, self.concentrations, self.maturities, self.scales, self.cvs];
        for part in yearly.iter().chain(&rest) {
            out.extend_from_slice(part);
        }
    }
}

impl<T> States<T> {
    /// The reverse of `flatten`.
    pub fn gather(mut draws: impl Iterator<Item = T>, stock: &Stock, assumptions: &Assumptions) -> Self {
        let mut take = |count: usize| draws.by_ref().take(count).collect();
        let (years, ages, sources) = (stock.years.len(), stock.ages.len(), 1 + stock.indices.len());
        let schedules = 1 + usize::from(assumptions.second_maturity_from.is_some());
        Self {
            escapements: take(years),
            runs: take(years),
            harvest_rates: take(years),
            returns: take(stock.broods()),
            residuals: take(stock.linked_broods()),
            shares_of_run: take(years * ages),
            shares_of_brood: take(years * ages),
            concentrations: take(schedules),
            maturities: take(schedules * ages),
            scales: take(sources),
            cvs: take(sources),
        }
    }
}
