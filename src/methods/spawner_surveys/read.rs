//! Each stream and year's surveys, with its stream life and observer efficiency.

use super::factors::{Factor, blank_efficiency, one_value};
use super::options::{BlankEfficiency, CountError, Ends, Expansion};
use crate::error::{Error, Result};
use crate::fishery::daily::calendar::{Calendar, Days};
use crate::fishery::daily::read::{MOST_FISH, dated, start};
use crate::fishery::daily::zeros::ZeroDays;
use crate::fishery::spellings::Spellings;
use crate::fishery::streams::{StreamYear, by_stream_year};
use crate::method::{Inputs, OneOf, Options};
use crate::order::Order;
use crate::report::Findings;
use crate::stats::Estimate;
use crate::text::sentence_list;
use table::{Date, Row, Table};

const MOST_SERIES: usize = 5000;
const UNDATED: i32 = 0;

pub(super) struct Survey<'a> {
    pub day: f64,
    pub seen: f64,
    /// Known beforehand, from the count's own column or from `count_cv`.
    pub se: Option<f64>,
    /// Its observer efficiency over the series' own, where that changes from survey to survey.
    pub relative_efficiency: f64,
    pub row: Row<'a>,
}

impl Survey<'_> {
    /// The count at the series' efficiency.
    pub fn fish(&self) -> f64 {
        self.seen / self.relative_efficiency
    }
}

pub(super) struct Series<'a> {
    pub place: StreamYear<'a>,
    /// In order of day.
    pub surveys: Vec<Survey<'a>>,
    pub life: Estimate,
    pub efficiency: Estimate,
    /// Whether each of those two was given an error.
    pub has_se: [bool; 2],
    pub weir: Option<f64>,
    pub calendar: Days,
    /// The days of the zeros, where they are given.
    pub zeros: [Option<f64>; 2],
}

impl<'a> Series<'a> {
    /// The first of the highest counts.
    pub fn peak(&self) -> &Survey<'a> {
        self.surveys.iter().fold(&self.surveys[0], |most, one| if one.fish() > most.fish() { one } else { most })
    }
}

pub(super) struct Design {
    pub curve: Expansion,
    pub adds_after: bool,
    pub count_error: CountError,
    /// In the unit of the counts.
    pub one_fish: f64,
    pub level: f64,
}

pub(super) fn read<'a>(inputs: &'a Inputs, findings: &mut Findings) -> Result<(Vec<Series<'a>>, Design)> {
    let (table, options) = (inputs.table("surveys")?, &inputs.options);
    let (start, curve) = (start(options, table, findings), options.chosen::<Expansion>());
    let calendar = Calendar::new(start, table, None);
    let zeros: [Option<Date>; 2] =
        ["first_zero", "last_zero"].map(|name| options.date(name).filter(|_| curve == Expansion::Trapezoid));
    let digits = table.rows().filter_map(|row| Some(2.0 * row.printed("live")?.rounding));
    let one_fish = digits.filter(|digit| *digit > 0.0).fold(1.0, f64::min);
    let design = Design {
        curve,
        adds_after: options.is(Ends::HalfLife),
        count_error: options.chosen(),
        one_fish,
        level: inputs.level(),
    };
    let rows: Vec<Row> = table.rows().filter(|row| row.number("live").is_some()).collect();
    let rows = match table.has("date") {
        true => dated(&rows, calendar, findings)?,
        // One count a year is that year's peak, whatever its day.
        false if curve == Expansion::Peak => {
            rows.into_iter().map(|row| Ok((Some(row.need("year", Row::year)?), UNDATED, row))).collect::<Result<_>>()?
        }
        false => {
            let peaks = Expansion::Peak.choice("They are peak counts");
            let error =
                table.error("The surveys have no dates, which a curve needs.", "Add them, or expand the peak counts.");
            return Err(error.in_column("date").offering(vec![peaks]).offering(table.candidates("date")));
        }
    };
    let occasions: Vec<_> =
        rows.iter().map(|&(year, day, row)| (i64::from(1000 * year.unwrap_or(0) + day), row)).collect();
    let spellings = Spellings::new("stream", &occasions, options, findings);
    let placed = |(year, day, row): (Option<i32>, i32, Row<'a>)| {
        let stream = table.has("stream").then(|| row.need("stream", Row::text)).transpose()?;
        Ok((StreamYear { year, stream: stream.map(|name| spellings.of(name)) }, (day, row)))
    };
    let mut groups = by_stream_year(rows.into_iter().map(placed).collect::<Result<_>>()?);
    if groups.is_empty() {
        return Err(table.error("It holds no counts.", "Fill some in."));
    } else if groups.len() > MOST_SERIES {
        return Err(table.error("It has more than 5,000 streams and years.", "Split it."));
    }
    groups.iter_mut().for_each(|(_, days)| days.order_by_key(|(day, _)| *day));
    if curve != Expansion::Peak {
        drop_false_zeros(&mut groups, table, options, findings);
    }
    let rows_of = |days: &[(i32, Row<'a>)]| days.iter().map(|(_, row)| *row).collect::<Vec<Row>>();
    let blank = match curve {
        Expansion::Peak => BlankEfficiency::Usual,
        _ => blank_efficiency(&groups.iter().map(|(_, days)| rows_of(days)).collect::<Vec<_>>(), options, findings),
    };
    let mut lives = Factor::new("stream_life", "Stream life", options);
    let mut efficiencies = Factor::new("observer_efficiency", "Observer efficiency", options);
    let series = |(place, days): (StreamYear<'a>, Vec<(i32, Row<'a>)>)| {
        if let Some(pair) = days.windows(2).find(|pair| pair[0].0 == pair[1].0) {
            return Err(pair[1].1.repeating(pair[0].1, "date"));
        }
        let rows = rows_of(&days);
        let [(life, life_has_se), (efficiency, efficiency_has_se)] = match curve {
            Expansion::Peak => [0, 1].map(|_| (Estimate::exact(1.0), true)),
            Expansion::Trapezoid | Expansion::Gaussian => [lives.life(&rows)?, efficiencies.efficiency(&rows, blank)?],
        };
        let survey = |&(day, row): &(i32, Row<'a>)| {
            let seen = row.need("live", Row::number)?;
            if seen > MOST_FISH {
                return Err(row.error("live", "The count is too large to be right.", "Check it and its units."));
            }
            let own = row.number("observer_efficiency").filter(|_| curve != Expansion::Peak);
            let relative_efficiency = own.map_or(1.0, |own| own / efficiency.value());
            let se = row
                .se("live")
                .or(options.optional_number("count_cv").filter(|_| curve != Expansion::Peak).map(|cv| cv * seen));
            Ok(Survey { day: day.into(), seen, se: se.map(|se| se / relative_efficiency), relative_efficiency, row })
        };
        let surveys: Vec<Survey> = days.iter().map(survey).collect::<Result<_>>()?;
        let weir = one_value(&rows, "weir")?.and_then(|row| row.number("weir"));
        let (calendar, has_se) = (calendar.of(place.year), [life_has_se, efficiency_has_se]);
        let zeros = zeros.map(|date| Some(calendar.day(date?).into()));
        let series = Series { place, surveys, life, efficiency, has_se, weir, calendar, zeros };
        check_zeros(&series).map(|()| series)
    };
    let series = groups.into_iter().map(series).collect::<Result<_>>()?;
    Ok((series, design))
}

/// Spawners live for days, so none between two high counts is more likely a survey that saw nothing for flood or ice.
fn drop_false_zeros(
    groups: &mut [(StreamYear, Vec<(i32, Row)>)],
    table: &Table,
    options: &Options,
    findings: &mut Findings,
) {
    const FEWEST_BESIDE: f64 = 30.0;
    let (live, mut lines) = (|(_, row): &(i32, Row)| row.number("live").unwrap_or(0.0), Vec::new());
    for (_, days) in groups.iter_mut().filter(|_| !options.is(ZeroDays::Counted)) {
        let high = (0.4 * days.iter().map(live).fold(0.0, f64::max)).max(FEWEST_BESIDE);
        let is_false = |three: &&[(i32, Row)]| live(&three[1]) == 0.0 && live(&three[0]).min(live(&three[2])) >= high;
        let found: Vec<_> = days.windows(3).filter(is_false).map(|three| (three[1].0, three[1].1.line())).collect();
        days.retain(|(day, _)| found.iter().all(|one| one.0 != *day));
        lines.extend(found.into_iter().map(|one| one.1));
    }
    if !lines.is_empty() && options.is(ZeroDays::Auto) {
        let choices =
            vec![ZeroDays::Missed.choice("The fish could not be seen"), ZeroDays::Counted.choice("There were no fish")];
        let message =
            format!("A zero between two high counts is read as a missed survey. The rows: {}.", sentence_list(lines));
        findings.ask(table.name(), table.question(&message, choices));
    }
}

fn check_zeros(Series { place, surveys, calendar, zeros: [first, last], .. }: &Series) -> Result<()> {
    let ends = [
        ("first_zero", first, &surveys[0], 1.0, "an earlier"),
        ("last_zero", last, &surveys[surveys.len() - 1], -1.0, "a later"),
    ];
    ends.into_iter().try_for_each(|(option, zero, survey, sign, way)| match zero {
        Some(zero) if sign * (survey.day - zero) < 0.0 => {
            let problem =
                format!("{} has a survey beyond this date, on {}.", place.title(), calendar.date(survey.day as i32));
            Err(Error::new(problem, format!("Give {way} date.")).for_option(option))
        }
        _ => Ok(()),
    })
}
