//! From index points to fish: the passage rate, one stock's share of the run, and the management tiers.

use super::parts::RunToDate;
use super::weighted::{Forecast, Weighted};
use crate::error::{Error, Result, quoted};
use crate::method::Options;
use crate::report::Format::Count;
use table::parse_number;

const MOST_THRESHOLDS: usize = 10;

/// Fish as a straight line in the final CPUE.
#[derive(Clone, Copy)]
pub(super) struct Fish {
    base: f64,
    per_point: f64,
}

impl Fish {
    pub fn at(self, final_cpue: f64) -> f64 {
        self.base + self.per_point * final_cpue
    }
}

pub(super) struct Stock {
    pub to_date: f64,
    pub share: f64,
    /// The run of all stocks that has been caught or has escaped.
    pub accounted: f64,
    pub run: Fish,
}

pub(super) struct Management {
    pub run_to_date: f64,
    /// Equations 9 and 10.
    pub passage_rate: f64,
    /// Equation 11.
    pub run: Fish,
    pub stock: Option<Stock>,
    pub forecast: Option<Forecast>,
    thresholds: Vec<f64>,
}

fn needs(option: &str, needed: &str) -> Error {
    Error::new(format!("It is needed to use {option}."), "Give it too.").for_option(needed)
}

impl Management {
    /// `None` when the run to date is not known.
    pub fn new(options: &Options, run: Option<RunToDate>, cumulative_cpue: f64) -> Result<Option<Self>> {
        let Some(RunToDate { total, accounted }) = run else {
            let given = ["forecast", "stock_share", "stock_to_date"]
                .into_iter()
                .find(|name| options.optional_number(name).is_some());
            return given
                .or(options.optional_text("thresholds").map(|_| "thresholds"))
                .map_or(Ok(None), |option| Err(needs(option, "run_to_date")));
        };
        let passage_rate = total / cumulative_cpue;
        let forecast = options
            .optional_number("forecast")
            .map(|fish| Forecast { final_cpue: fish / passage_rate, cv: options.number("forecast_cv") });
        Ok(Some(Self {
            run_to_date: total,
            passage_rate,
            run: Fish { base: 0.0, per_point: passage_rate },
            stock: stock(
                options,
                total,
                options.optional_number("accounted_to_date").unwrap_or(accounted),
                passage_rate,
            )?,
            forecast,
            thresholds: options.optional_text("thresholds").map_or(Ok(Vec::new()), thresholds)?,
        }))
    }

    /// The thresholds are for the stock if there is one, and otherwise for the whole run.
    fn managed(&self) -> Fish {
        self.stock.as_ref().map_or(self.run, |stock| stock.run)
    }

    /// `None` when there are no thresholds.
    pub fn tier_of(&self, final_cpue: f64) -> Option<String> {
        let tier = self.thresholds.partition_point(|threshold| *threshold <= self.managed().at(final_cpue));
        (!self.thresholds.is_empty()).then(|| self.tier_name(tier))
    }

    fn tier_name(&self, tier: usize) -> String {
        let text = |at: usize| Count.text(self.thresholds[at]);
        match tier {
            0 => format!("under {}", text(0)),
            _ if tier == self.thresholds.len() => format!("{} or more", text(tier - 1)),
            _ => format!("{} to {}", text(tier - 1), text(tier)),
        }
    }

    /// Each tier's name and probability, the lowest first.
    pub fn tiers(&self, weighted: &Weighted) -> Vec<(String, f64)> {
        if self.thresholds.is_empty() {
            return Vec::new();
        }
        let Fish { base, per_point } = self.managed();
        let inner = self.thresholds.iter().map(|fish| weighted.chance_below((fish - base) / per_point));
        let edges: Vec<f64> = [0.0].into_iter().chain(inner).chain([1.0]).collect();
        edges.windows(2).enumerate().map(|(tier, pair)| (self.tier_name(tier), pair[1] - pair[0])).collect()
    }
}

/// Equation 16.
fn stock(options: &Options, run_to_date: f64, accounted: f64, passage_rate: f64) -> Result<Option<Stock>> {
    let (to_date, share) = match (options.optional_number("stock_to_date"), options.optional_number("stock_share")) {
        (None, None) => return Ok(None),
        (Some(_), None) => return Err(needs("stock_to_date", "stock_share")),
        (None, Some(_)) => return Err(needs("stock_share", "stock_to_date")),
        (Some(to_date), Some(share)) => (to_date, share),
    };
    for (option, part, whole) in [("accounted_to_date", accounted, run_to_date), ("stock_to_date", to_date, accounted)]
    {
        if part > whole {
            let problem = format!("It is more than the {} fish of the whole run so far.", Count.text(whole));
            return Err(Error::new(problem, "Check that both are for the same day.").for_option(option));
        }
    }
    Ok(Some(Stock {
        to_date,
        share,
        accounted,
        run: Fish { base: to_date - share * accounted, per_point: share * passage_rate },
    }))
}

/// A comma may be a thousands separator, so it parts two numbers only where it cannot be one.
fn thresholds(text: &str) -> Result<Vec<f64>> {
    let mut numbers = Vec::new();
    for word in text.split([';', ' ', '[', ']']).map(|word| word.trim_matches(',')).filter(|word| !word.is_empty()) {
        let is_grouped = word.split(',').skip(1).all(|group| group.len() == 3);
        numbers.extend(word.split(|letter| letter == ',' && !is_grouped).map(parse_number));
    }
    let numbers: Option<Vec<f64>> = numbers.into_iter().collect();
    let rises =
        |numbers: &Vec<f64>| numbers.is_sorted_by(|a, b| a < b) && numbers.first().is_some_and(|first| *first > 0.0);
    numbers.filter(|numbers| numbers.len() <= MOST_THRESHOLDS && rises(numbers)).ok_or_else(|| {
        let problem = format!("{} is not a rising list of up to {MOST_THRESHOLDS} numbers of fish.", quoted(text));
        Error::new(problem, "Write it like 2,300,000; 4,600,000.").for_option("thresholds")
    })
}
