//! Whether the marked fraction is the same at every recovery site, as it is when marks are spread evenly.

use super::mixing::ALPHA;
use super::years::{self, Year};
use crate::error::Result;
use crate::report::Format::{Count, Exact, Fixed, PValue, Percent, Significant};
use crate::report::{Axis, Cell, Datum, Figure, Layer, Report, Reported, ResultTable};
use crate::stats::chi_square;
use crate::stats::interval::{Interval, z};
use table::{Row, Table};

struct Site<'a> {
    name: &'a str,
    distance: Option<f64>,
    examined: f64,
    recaptured: f64,
}

impl<'a> Site<'a> {
    fn read(row: Row<'a>) -> Result<Self> {
        let examined = row.need("examined", Row::number)?;
        let recaptured = match (row.number("recaptured"), row.number("marked_fraction")) {
            (None, Some(fraction)) => fraction * examined,
            _ => row.need("recaptured", Row::number)?,
        };
        if examined == 0.0 || recaptured > examined {
            return Err(row.error(
                "examined",
                "Too few fish were examined.",
                "Count every fish, marked or not, or remove the row.",
            ));
        }
        Ok(Self { name: row.need("site", Row::text)?, distance: row.number("distance"), examined, recaptured })
    }

    fn fraction(&self) -> f64 {
        self.recaptured / self.examined
    }

    fn interval(&self, level: f64) -> Interval {
        let (pad, fraction) = (z(level).powi(2) / self.examined, self.fraction());
        let reach = (pad * (fraction * (1.0 - fraction) + pad / 4.0)).sqrt();
        let end = |sign: f64| (fraction + pad / 2.0 + sign * reach) / (1.0 + pad);
        Interval::new((end(-1.0), end(1.0)), "Wilson's score").within(0.0, 1.0)
    }
}

/// Cochran and Armitage's z for a trend with distance. NaN where there is none to test.
fn trend(sites: &[Site]) -> f64 {
    let sum = |term: &dyn Fn(&Site, f64) -> f64| {
        sites.iter().map(|site| term(site, site.distance.unwrap_or(f64::NAN))).sum::<f64>()
    };
    let examined = sum(&|site, _| site.examined);
    let (fraction, centre) = (sum(&|site, _| site.recaptured) / examined, sum(&|site, x| site.examined * x) / examined);
    let spread = sum(&|site, x| site.examined * (x - centre).powi(2));
    if spread < 1e-18 * examined * centre * centre {
        return f64::NAN;
    }
    sum(&|site, x| site.recaptured * (x - centre)) / (fraction * (1.0 - fraction) * spread).sqrt()
}

/// Gives the finding for the last year, as a sentence.
pub(super) fn check(report: &mut Report, table: &Table, level: f64) -> Result<String> {
    let columns = ["Year", "Site", "Distance", "Examined", "Marked", "Marked fraction", "Lower", "Upper"];
    let mut fractions = ResultTable::new("sites", "Marked fraction by site", columns)
        .note(format!("Intervals are {}.", report.level_text()));
    let columns = ["Year", "Chi-square", "df", "p", "Trend with distance (z)", "Trend p"];
    let mut tests = ResultTable::new("site_tests", "Tests of equal marked fractions", columns);
    let (mut names, mut layers, mut finding) = (Vec::new(), Vec::new(), String::new());
    let by_distance = table.rows().all(|row| row.number("distance").is_some());
    for (year, rows) in years::split(table)? {
        let sites: Vec<Site> = rows.into_iter().map(Site::read).collect::<Result<_>>()?;
        let mut points = Vec::new();
        for site in &sites {
            let (fraction, interval) = (site.fraction(), site.interval(level));
            let reported =
                Reported::new("marked_fraction", "Marked fraction", fraction, Percent(2)).with_interval(interval);
            report.add(
                year.keyed(
                    reported.with_se((fraction * (1.0 - fraction) / site.examined).sqrt()).key("site", site.name),
                ),
            );
            let lead = [
                Cell::Text(year.text()),
                Cell::text(site.name),
                Exact.cell(site.distance),
                Count.cell(site.examined),
                Count.cell(site.recaptured),
            ];
            fractions.push(
                lead.into_iter().chain([fraction, interval.lower, interval.upper].map(|share| Percent(2).cell(share))),
            );
            if !names.contains(&site.name) {
                names.push(site.name);
            }
            let place = names.iter().take_while(|name| **name != site.name).count() as f64;
            points.push(
                Datum::at(site.distance.filter(|_| by_distance).unwrap_or(place), fraction)
                    .y_range(interval.lower, interval.upper),
            );
        }
        layers.push(Layer::points(year.text(), points));
        finding = test(report, &mut tests, year, &sites);
    }
    if table.rows().any(|row| row.number("recaptured").is_none()) {
        report.note(
            "Where a site gives only its marked fraction, the marks found are that fraction of the fish examined.",
        );
    }
    let x =
        if by_distance { Axis::new("Distance from the tagging site", Count) } else { Axis::categories("Site", names) };
    let caption = format!(
        "Bars are {} intervals. If marks were spread evenly, each year's points would be level.",
        report.level_text()
    );
    let y = Axis::new("Marked fraction", Percent(1)).from_zero();
    report.figures.push(Figure::new("sites", "Marked fraction by site", caption, x, y).layers(layers));
    report.tables.push(fractions);
    report.tables.extend((!tests.rows.is_empty()).then_some(tests));
    Ok(finding)
}

fn test(report: &mut Report, table: &mut ResultTable, year: Year, sites: &[Site]) -> String {
    let counts: Vec<Vec<f64>> =
        sites.iter().map(|site| vec![site.recaptured, site.examined - site.recaptured]).collect();
    let when = year.phrase();
    let Some(test) = chi_square::contingency(&counts) else {
        return format!("There are too few sites or marks{when} to compare marked fractions.");
    };
    let trend = trend(sites);
    let trend_p = chi_square::tail(trend * trend, 1.0);
    report.add(year.keyed(Reported::new("chi_square", "Chi-square", test.statistic, Fixed(2)).key("test", "sites")));
    report.add(year.keyed(Reported::new("p_value", "p-value", test.p_value, PValue).key("test", "sites")));
    let numbers = [Fixed(1).cell(test.statistic), Count.cell(test.df as f64), PValue.cell(test.p_value)];
    table.push(
        [Cell::Text(year.text())]
            .into_iter()
            .chain(numbers)
            .chain([Fixed(1).cell(trend), Significant(2).cell(trend_p)]),
    );
    if test.is_sparse() {
        report.note(format!("Some sites expect very few marks{when}, so the test's p-value is rough."));
    }
    if test.p_value >= ALPHA {
        return format!("The marked fraction does not clearly differ among sites{when}.");
    }
    let falls = if trend < 0.0 && trend_p < ALPHA { ", and falls with distance" } else { "" };
    let finding = format!("The marked fraction differs among sites{when}{falls}.");
    report.warn(format!(
        "{finding} Stocks were marked unevenly, or marked fish dropped out on the way, and either biases an estimate."
    ));
    finding
}
