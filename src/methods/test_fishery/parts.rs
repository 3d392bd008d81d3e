//! The run to date built from harvest, escapement and the fish still in the district, and the post-season adjustments.

use crate::error::{Result, quoted};
use crate::fishery::daily::read::MOST_FISH;
use crate::report::Format::{Count, Day, Percent};
use crate::report::{Cell, Report, ResultTable};
use table::{Row, Table};

/// Fish left in the district longer ago than this have probably been counted elsewhere since.
const STALE_DAYS: i32 = 4;

#[derive(Clone, Copy, PartialEq)]
enum Kind {
    Commercial,
    OtherHarvest,
    Escapement,
    Residual,
}

const KINDS: [(Kind, &[&str]); 4] = [
    (Kind::Commercial, &["commercial", "harvest", "catch"]),
    (Kind::OtherHarvest, &["sport", "personal use", "personal_use", "subsistence"]),
    (Kind::Escapement, &["escapement", "weir", "sonar"]),
    (Kind::Residual, &["residual", "district"]),
];

struct Part {
    kind: Kind,
    /// The last day that it covers. A row with no date is a total to date.
    day: Option<i32>,
    lag: i32,
    /// After expansion.
    fish: f64,
}

pub(super) struct Parts {
    parts: Vec<Part>,
    unmonitored: f64,
}

pub(super) struct RunToDate {
    pub total: f64,
    /// Without the fish still in the district.
    pub accounted: f64,
}

impl Parts {
    pub fn read(table: &Table, unmonitored: f64) -> Result<Self> {
        let mut parts = Vec::new();
        for row in table.rows() {
            let word = row.need("kind", Row::text)?;
            let Some(&(kind, _)) = KINDS.iter().find(|(_, words)| words.contains(&word.to_lowercase().as_str())) else {
                let remedy = "Use commercial, sport, personal use, subsistence, escapement or residual.";
                return Err(row.error("kind", format!("{} is not a part of the run.", quoted(word)), remedy));
            };
            let fish = row.need("fish", Row::number)? * row.number("expansion").unwrap_or(1.0);
            let (day, lag) = (row.dates("date").map(|(_, last)| last.season_day()), row.number("lag").unwrap_or(0.0));
            if fish > MOST_FISH || lag > 365.0 {
                return Err(row.error(
                    if lag > 365.0 { "lag" } else { "fish" },
                    "It is too large to be right.",
                    "Check it and its units.",
                ));
            }
            parts.push(Part { kind, day, lag: lag as i32, fish });
            match row.number("exploitation_rate") {
                None => {}
                Some(rate) if rate >= 0.001 && kind == Kind::Commercial => {
                    parts.push(Part { kind: Kind::Residual, day, lag: 0, fish: fish / rate - fish });
                }
                Some(_) => {
                    return Err(row.error(
                        "exploitation_rate",
                        "It must be above zero, and for a commercial harvest.",
                        "Correct it, or clear it.",
                    ));
                }
            }
        }
        Ok(Self { parts, unmonitored })
    }

    /// The fish of one kind that had crossed the transect by `day`.
    fn crossed(&self, kind: Kind, day: i32) -> f64 {
        let counted = |part: &&Part| part.kind == kind && part.day.is_none_or(|own| own - part.lag <= day);
        self.parts.iter().filter(counted).fold(0.0, |sum, part| sum + part.fish)
    }

    /// Only the latest fishing period's leftovers are still in the district.
    fn residual(&self, day: i32) -> (f64, i32) {
        let known = || {
            self.parts
                .iter()
                .filter(|part| part.kind == Kind::Residual)
                .map(|part| (part.day.unwrap_or(day), part.fish))
        };
        let latest = known().map(|(own, _)| own).filter(|own| *own <= day).max().unwrap_or(day);
        (known().filter(|(own, _)| *own == latest).fold(0.0, |sum, (_, fish)| sum + fish), latest)
    }

    pub fn run_to_date(&self, day: i32, report: &mut Report) -> RunToDate {
        let (escapement, (residual, left_on)) = (self.crossed(Kind::Escapement, day), self.residual(day));
        let rows = [
            ("Commercial harvest".into(), self.crossed(Kind::Commercial, day)),
            ("Other harvest".into(), self.crossed(Kind::OtherHarvest, day)),
            ("Escapement to monitored streams, expanded".into(), escapement),
            (format!("Unmonitored streams, at {}", Percent(0).text(self.unmonitored)), self.unmonitored * escapement),
            (format!("Still in the district on {}", Day.text(left_on.into())), residual),
        ];
        let total: f64 = rows.iter().map(|(_, fish)| fish).sum();
        let mut table =
            ResultTable::new("run_to_date", format!("The run through {}", Day.text(day.into())), ["Part", "Fish"]);
        for (name, fish) in rows.into_iter().chain([("Run to date".to_string(), total)]) {
            table.push([Cell::text(name), Count.cell(fish)]);
        }
        report.tables.push(table);
        let counted_later =
            |part: &Part| part.kind != Kind::Residual && part.day.is_some_and(|own| own > day && own - part.lag <= day);
        if residual > 0.0 && (day - left_on > STALE_DAYS || self.parts.iter().any(counted_later)) {
            report.warn(
                "The fish left in the district may also be in later harvests or escapements, and so counted twice.",
            );
        }
        RunToDate { total, accounted: total - residual }
    }

    /// The season's harvest, and its harvest and escapement, each with the part that had crossed by `last_day`
    /// (Equations 13 and 14). `None` when no row has a date.
    pub fn season_totals(&self, last_day: i32) -> Option<[(f64, f64); 2]> {
        let harvest = |day| self.crossed(Kind::Commercial, day);
        let run = |day| harvest(day) + (1.0 + self.unmonitored) * self.crossed(Kind::Escapement, day);
        let totals = [(harvest(i32::MAX), harvest(last_day)), (run(i32::MAX), run(last_day))];
        (self.parts.iter().any(|part| part.day.is_some()) && run(last_day) > 0.0).then_some(totals)
    }
}
