//! The ages of a brood that came back before the records began, or are still at sea.

use crate::order::Order;
use crate::report::Findings;
use crate::stats::summary::mean;
use crate::text::sentence_list;
use table::{Row, SettingSpec, Table};

pub(crate) const ZEROS: SettingSpec = SettingSpec {
    name: "zeros",
    title: "Zeros at the end are",
    values: &[("unknown", "Not yet known"), ("counted", "Counts of no fish")],
};

/// Ages that usually hold less than this share of a return are not missed.
const NEGLIGIBLE: f64 = 0.02;

/// Fish by brood year and total age.
pub(crate) struct Returns {
    ages: Vec<i32>,
    rows: Vec<(i32, Vec<Option<f64>>)>,
    /// The first and last calendar years in which any fish came back.
    seen: (i32, i32),
    /// Each age's usual share of the return.
    shares: Vec<f64>,
}

impl Returns {
    /// Each row has a brood year, and a cell for each of `ages`.
    pub fn new(ages: Vec<i32>, rows: Vec<(i32, Vec<Option<f64>>)>) -> Self {
        let cells =
            rows.iter().flat_map(|(brood, fish)| fish.iter().zip(&ages).map(move |(fish, age)| (brood + age, *fish)));
        let years = cells.filter(|(_, fish)| fish.is_some_and(|fish| fish > 0.0)).map(|(year, _)| year);
        let seen = years.fold((i32::MAX, i32::MIN), |(first, last), year| (first.min(year), last.max(year)));
        let mut returns = Self { ages, rows, seen, shares: Vec::new() };
        let usual = |at: usize| {
            Some(mean(&returns.within(at).flatten().collect::<Vec<_>>())).filter(|mean| mean.is_finite()).unwrap_or(0.0)
        };
        let means: Vec<f64> = (0..returns.ages.len()).map(usual).collect();
        returns.shares = means.iter().map(|fish| fish / means.iter().sum::<f64>().max(f64::MIN_POSITIVE)).collect();
        returns
    }

    fn is_unseen(&self, brood: i32, at: usize) -> bool {
        !(self.seen.0..=self.seen.1).contains(&(brood + self.ages[at]))
    }

    /// One age's cells in the years seen.
    fn within(&self, at: usize) -> impl Iterator<Item = Option<f64>> {
        self.rows.iter().filter(move |(brood, _)| !self.is_unseen(*brood, at)).map(move |(_, fish)| fish[at])
    }

    /// The usual share of the ages of a row that pass the test.
    fn share(&self, row: usize, test: impl Fn(usize, Option<f64>) -> bool) -> f64 {
        self.rows[row].1.iter().enumerate().filter(|(at, fish)| test(*at, **fish)).map(|(at, _)| self.shares[at]).sum()
    }

    /// Whether an age has fish in nearly every year, so that a gap in it means something.
    fn is_regular(&self, at: usize) -> bool {
        10 * self.within(at).filter(|fish| fish.unwrap_or(0.0) == 0.0).count() <= self.within(at).count()
    }

    /// Blanks the zeros of ages that have not come back yet, and asks whether that is right.
    pub fn blank_unseen_zeros(&mut self, table: &Table, findings: &mut Findings) {
        let is_doubtful = |row: &usize| {
            self.share(*row, |at, fish| {
                fish == Some(0.0) && self.is_unseen(self.rows[*row].0, at) && self.is_regular(at)
            }) >= NEGLIGIBLE
        };
        let doubtful: Vec<i32> = (0..self.rows.len()).filter(is_doubtful).map(|row| self.rows[row].0).collect();
        match table.given(&ZEROS) {
            Some("counted") => return,
            None if doubtful.is_empty() => return,
            None => {
                let broods = if doubtful[0] > 1000 {
                    format!("The broods of {}", sentence_list(&doubtful))
                } else {
                    "Some broods".into()
                };
                let message = format!(
                    "{broods} have zeros at ages that fall outside the years with any return. Those are read as not yet known."
                );
                findings.ask(table.name(), table.question(&message, table.values(&ZEROS, &["unknown", "counted"])));
            }
            Some(_) => {}
        }
        for (row, at) in
            (0..self.rows.len()).flat_map(|row| (0..self.ages.len()).map(move |at| (row, at))).collect::<Vec<_>>()
        {
            if self.is_unseen(self.rows[row].0, at) {
                self.rows[row].1[at] = None;
            }
        }
    }

    pub fn fish(&self, row: usize, at: usize) -> Option<f64> {
        self.rows[row].1[at]
    }

    pub fn sum(&self, row: usize) -> Option<f64> {
        self.rows[row].1.iter().flatten().copied().reduce(|sum, fish| sum + fish)
    }

    /// Whether the row's blank ages usually hold too many fish to do without.
    pub fn is_incomplete(&self, row: usize) -> bool {
        self.share(row, |_, fish| fish.is_none()) >= NEGLIGIBLE
    }

    /// Whether it is so because those ages fall outside the years seen, so that its blanks cannot mean zero.
    pub fn is_unfinished(&self, row: usize) -> bool {
        self.share(row, |at, fish| fish.is_none() && self.is_unseen(self.rows[row].0, at)) >= NEGLIGIBLE
    }

    /// Whether the last rows lack their older ages step by step, as only a table by brood does.
    pub(super) fn ends_in_steps(&self) -> bool {
        let is_step = |row: &usize| {
            let is_ahead = |at: usize| self.rows[*row].0 + self.ages[at] > self.seen.1 && self.is_regular(at);
            self.sum(*row).is_some_and(|sum| sum > 0.0) && self.share(*row, |at, _| is_ahead(at)) >= 0.05
        };
        self.rows.len() > 4 && (0..self.rows.len()).any(|row| is_step(&row))
    }
}

/// Where only totals are given, a last brood far below all the others may be one whose older ages are still at sea.
/// Each brood is its row, spawners and return, oldest first.
pub(crate) fn check_last_total(broods: &[(Row, f64, f64)], findings: &mut Findings) {
    let Some((earlier, &[before, (last, spawners, fish)])) =
        broods.split_last_chunk().filter(|(earlier, _)| earlier.len() >= 6)
    else {
        return;
    };
    let is_least = earlier.iter().all(|(_, parents, own)| fish < 0.7 * own && fish / spawners < 0.7 * own / parents);
    if is_least && !last.is_kept() {
        let (table, mut lines) = (last.table(), [last.line(), before.0.line()]);
        let mut choices = vec![table.settings().keeping(&lines[..1]), table.settings().skipping(&lines[..1])];
        lines.order();
        choices.push(table.settings().skipping(&lines));
        let message = format!(
            "The last brood, in row {}, has by far the lowest return, so it may be unfinished. It is used.",
            last.line()
        );
        findings.ask(table.name(), table.question(&message, choices));
    }
}
