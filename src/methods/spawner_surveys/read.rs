//! Each stream and year's surveys, with its stream life and observer efficiency.

use super::options::{Ends, Expansion};
use crate::error::{Error, Result};
use crate::fishery::daily::read::{MOST_FISH, dated, start};
use crate::fishery::spellings::Spellings;
use crate::fishery::streams::{StreamYear, by_stream_year};
use crate::method::{Inputs, OneOf};
use crate::order::Order;
use crate::report::{Findings, Format};
use crate::stats::Estimate;
use table::Row;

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
    /// The days of the zeros, where they are given.
    pub zeros: [Option<f64>; 2],
    pub level: f64,
}

pub(super) fn read<'a>(inputs: &'a Inputs, findings: &mut Findings) -> Result<(Vec<Series<'a>>, Design)> {
    let (table, options) = (inputs.table("surveys")?, &inputs.options);
    let (start, curve) = (start(options, table, findings), options.chosen::<Expansion>());
    let zeros = ["first_zero", "last_zero"]
        .map(|name| options.date(name).filter(|_| curve == Expansion::Trapezoid).map(|date| start.day(date).into()));
    let design = Design { curve, adds_after: options.is(Ends::HalfLife), zeros, level: inputs.level() };
    let rows: Vec<Row> = table.rows().filter(|row| row.number("live").is_some()).collect();
    let rows = match table.has("date") {
        true => dated(&rows, start, findings)?,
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
    let groups = by_stream_year(rows.into_iter().map(placed).collect::<Result<_>>()?);
    if groups.is_empty() {
        return Err(table.error("It holds no counts.", "Fill some in."));
    } else if groups.len() > MOST_SERIES {
        return Err(table.error("It has more than 5,000 streams and years.", "Split it."));
    }
    // An option is one figure for every stream and year, so they share its error.
    let shared = FACTORS.map(|(name, label)| {
        let se = options.optional_number(&format!("{name}_se"));
        (options.optional_number(name).map(|value| Estimate::input(label, value, se.unwrap_or(0.0))), se)
    });
    let series = |(place, mut days): (StreamYear<'a>, Vec<(i32, Row<'a>)>)| {
        days.order_by_key(|(day, _)| *day);
        if let Some(pair) = days.windows(2).find(|pair| pair[0].0 == pair[1].0) {
            return Err(pair[1].1.repeating(pair[0].1, "date"));
        }
        let rows: Vec<Row> = days.iter().map(|(_, row)| *row).collect();
        let [life, efficiency] = [0, 1].map(|at| match curve {
            Expansion::Peak => Ok((Estimate::exact(1.0), true)),
            Expansion::Trapezoid | Expansion::Gaussian => factor(&rows, FACTORS[at], &shared[at]),
        });
        let ((life, life_has_se), (efficiency, efficiency_has_se)) = (life?, efficiency?);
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
        check_zeros(&surveys, &design, place)?;
        let weir = one_value(&rows, "weir")?.and_then(|row| row.number("weir"));
        Ok(Series { place, surveys, life, efficiency, has_se: [life_has_se, efficiency_has_se], weir })
    };
    let series = groups.into_iter().map(series).collect::<Result<_>>()?;
    Ok((series, design))
}

const FACTORS: [(&str, &str); 2] = [("stream_life", "Stream life"), ("observer_efficiency", "Observer efficiency")];

/// The first row that has the column, if all that have it agree.
fn one_value<'a>(rows: &[Row<'a>], column: &str) -> Result<Option<Row<'a>>> {
    let mut given = rows.iter().filter(|row| row.number(column).is_some());
    let Some(first) = given.next() else { return Ok(None) };
    given.find(|row| row.number(column) != first.number(column)).map_or(Ok(Some(*first)), |row| {
        let problem = format!("It differs from row {}, of the same stream and year.", first.line());
        Err(row
            .error(column, problem, "Give one figure for each stream and year.")
            .offering(vec![row.table().ignoring(column)]))
    })
}

/// From the rows or else the option, and whether it has an error. Efficiencies may differ, and their mean is given.
fn factor(
    rows: &[Row],
    (name, label): (&str, &str),
    (option, option_se): &(Option<Estimate>, Option<f64>),
) -> Result<(Estimate, bool)> {
    let is_life = name == "stream_life";
    let given: Vec<(Row, f64)> = rows.iter().filter_map(|row| Some((*row, row.number(name)?))).collect();
    if let Some((row, _)) = given.iter().find(|(_, value)| *value <= 0.0 || *value > if is_life { 365.0 } else { 2.0 })
    {
        let remedy = if is_life { "Give it in days." } else { "Give a share such as 0.8, or write 80%." };
        let percent = row.table().scaling("They are percentages", &[name], "0.01");
        return Err(row
            .error(name, "This is zero, or too large to be right.", remedy)
            .offering([percent].into_iter().filter(|_| !is_life).collect()));
    } else if is_life {
        one_value(rows, name)?;
    }
    if given.is_empty() {
        let error = Error::new("The stream life is not given.", "Give it in days, here or in a column of that name.");
        return option.clone().map(|value| (value, option_se.is_some())).ok_or(error.for_option(name));
    } else if let Some(blank) =
        rows.iter().find(|row| row.number(name).is_none() && given.iter().any(|other| other.1 != given[0].1))
    {
        blank.need(name, Row::number)?;
    }
    let mean = given.iter().map(|(_, value)| value).sum::<f64>() / given.len() as f64;
    let cv = given.iter().filter_map(|(row, value)| Some(row.se(name)? / value)).reduce(f64::max);
    let (se, rounding) =
        (cv.map(|cv| cv * mean).or(*option_se), given[0].0.printed(name).map_or(0.0, |printed| printed.rounding));
    Ok((Estimate::printed(label, mean, se.unwrap_or(0.0), rounding), se.is_some()))
}

fn check_zeros(surveys: &[Survey], Design { zeros: [first, last], .. }: &Design, place: StreamYear) -> Result<()> {
    let ends = [
        ("first_zero", first, &surveys[0], 1.0, "an earlier"),
        ("last_zero", last, &surveys[surveys.len() - 1], -1.0, "a later"),
    ];
    ends.into_iter().try_for_each(|(option, zero, survey, sign, way)| match zero {
        Some(zero) if sign * (survey.day - zero) < 0.0 => {
            let problem =
                format!("{} has a survey beyond this date, on {}.", place.title(), Format::Day.text(survey.day));
            Err(Error::new(problem, format!("Give {way} date.")).for_option(option))
        }
        _ => Ok(()),
    })
}
