//! The fish of each age in each year.

use super::stock::Stock;

/// The fish of one age in one year.
pub(super) struct Cell {
    pub brood: usize,
    /// The coordinate of its log odds against the commonest age, which itself has none.
    pub at: Option<usize>,
    /// `None` where the sample does not say.
    pub aged: Option<f64>,
    pub share_of_run: f64,
}

/// Appends the cells' coordinates to `start`.
pub(super) fn cells(stock: &Stock, mean_ages: &[f64], start: &mut Vec<f64>) -> Vec<Cell> {
    let commonest = (0..mean_ages.len()).max_by(|a, b| mean_ages[*a].total_cmp(&mean_ages[*b])).unwrap_or(0);
    let mut cells = Vec::new();
    for (number, year) in stock.years.iter().enumerate() {
        // A year with no sample is a sample of no fish.
        let aged = |age: usize| year.aged.get(age).copied().unwrap_or(Some(0.0));
        let is_whole = (0..mean_ages.len()).all(|age| aged(age).is_some());
        let guess = |age: usize| aged(age).filter(|_| is_whole).unwrap_or(0.0) + 30.0 * mean_ages[age];
        for (age, years_old) in stock.ages.iter().enumerate() {
            let at = (age != commonest).then(|| {
                start.push((guess(age) / guess(commonest)).ln());
                start.len() - 1
            });
            cells.push(Cell {
                brood: number + stock.oldest() - *years_old as usize,
                at,
                aged: aged(age),
                share_of_run: 0.0,
            });
        }
    }
    cells
}
