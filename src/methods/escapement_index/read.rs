//! Reading the years by streams, in either layout.

use super::counts::Counts;
use super::doubts;
use crate::error::{Error, Result, quoted};
use crate::fishery::spellings::Spellings;
use crate::method::Options;
use crate::order::{Order, distinct};
use crate::report::Findings;
use crate::text::sentence_list;
use table::{Row, Table};

const MOST_CELLS: usize = 200_000;

pub(super) fn read<'a>(table: &'a Table, options: &Options, findings: &mut Findings) -> Result<Counts<'a>> {
    let occasions: Vec<_> = table.rows().map(|row| (row.year("year").unwrap_or(0).into(), row)).collect();
    let spellings = Spellings::new("stream", &occasions, options, findings);
    let mut counts = gather(table, &spellings, &[])?;
    let left_out = doubts::left_out(table, &counts, options, findings)?;
    if !left_out.is_empty() {
        counts = gather(table, &spellings, &left_out)?;
    }
    let years = distinct(table.rows().filter_map(|row| row.year("year")));
    let blank = sentence_list(years.into_iter().filter(|year| counts.years.binary_search(year).is_err()));
    if !blank.is_empty() {
        findings.warn(format!("No stream was counted in {blank}, so there is no index then."));
    }
    doubts::join_renamed(table, &mut counts, options, findings)?;
    Ok(counts)
}

fn gather<'a>(table: &'a Table, spellings: &Spellings<'a>, left_out: &[&str]) -> Result<Counts<'a>> {
    let mut cells: Vec<(i32, &str, Option<f64>)> = Vec::new();
    let mut errors = Vec::new();
    let columns: Vec<&str> = table.others().into_iter().filter(|stream| !left_out.contains(stream)).collect();
    for row in table.rows() {
        let year = row.need("year", Row::year)?;
        if table.has("stream") && table.has("count") {
            let stream = spellings.of(row.need("stream", Row::text)?);
            if !left_out.contains(&stream) {
                cells.push((year, stream, row.number("count")));
                errors.extend(row.se("count").map(|se| (year, se)));
            }
        } else {
            cells.extend(columns.iter().map(|stream| (year, *stream, row.number(stream))));
            errors.extend(columns.iter().filter_map(|stream| Some((year, row.se(stream)?))));
        }
    }
    if table.has("stream") != table.has("count") {
        let (has, lacks) = if table.has("stream") { ("stream", "count") } else { ("count", "stream") };
        let error = table.lacks(lacks, "Give both stream and count, or else a column for each stream.");
        return Err(error.offering([table.ignoring(has)].into_iter().chain(table.candidates(lacks)).collect()));
    }
    let streams: Vec<&str> = distinct(cells.iter().map(|cell| cell.1)).into_iter().collect();
    let years: Vec<i32> = distinct(cells.iter().filter_map(|cell| cell.2.and(Some(cell.0)))).into_iter().collect();
    if streams.len() < 2 || years.is_empty() {
        return Err(
            table.error("An index needs counts on at least two streams.", "Give a column of counts for each stream.")
        );
    } else if streams.len() * years.len() > MOST_CELLS {
        return Err(table.error("It has more than 200,000 years by streams.", "Split it into districts."));
    }
    let mut fish = vec![vec![None; streams.len()]; years.len()];
    for (year, stream, count) in cells {
        if let (Ok(year), Ok(stream)) = (years.binary_search(&year), streams.binary_search(&stream)) {
            if fish[year][stream].and(count).is_some() {
                let problem = format!("{} has two counts in {}.", quoted(streams[stream]), years[year]);
                return Err(table.error(problem, "Keep one of them.").in_column("stream"));
            }
            fish[year][stream] = fish[year][stream].or(count);
        }
    }
    let mut ses = vec![0.0; years.len()];
    for (year, se) in errors {
        years.binary_search(&year).into_iter().for_each(|at| ses[at] = se.hypot(ses[at]));
    }
    Ok(Counts { years, streams, fish, ses })
}

/// Every stream must be counted in the first `together` years, and in a year in which the main streams had fish.
///
/// Gives the streams that had none in any such year, and so are no guide to the rest.
pub(super) fn check_linked(
    table: &Table,
    Counts { streams, fish, .. }: &Counts,
    together: usize,
) -> Result<Vec<usize>> {
    let leaving_out = |at: usize, problem: String, remedy: &str| match table.has("stream") {
        true => table.error(problem, remedy).in_column("stream"),
        false => table.error(problem, remedy).in_column(streams[at]).offering(vec![table.ignoring(streams[at])]),
    };
    let is_counted = |at: usize, years: &[Vec<Option<f64>>]| years.iter().any(|year| year[at].is_some());
    if let Some(at) = (0..streams.len()).find(|at| !is_counted(*at, fish)) {
        return Err(leaving_out(
            at,
            format!("{} was never counted.", quoted(streams[at])),
            "Leave it out of the index.",
        ));
    } else if let Some(at) = (0..streams.len()).find(|at| !is_counted(*at, &fish[..together])) {
        let problem = format!("{} was not counted before this year.", quoted(streams[at]));
        return Err(Error::new(problem, "Give a later year, or leave it empty.").for_option("one_year_at_a_time_from"));
    }
    let has_fish = |year: &[Option<f64>], at: usize| year[at].is_some_and(|count| count > 0.0);
    let mut apart: Vec<usize> =
        (0..streams.len()).filter(|at| fish[..together].iter().any(|year| has_fish(year, *at))).collect();
    apart.order_by_key(|at| fish[..together].iter().filter(|year| has_fish(year, *at)).count());
    let mut tied = Vec::new();
    let (mut reached, mut years): (Vec<usize>, Vec<_>) =
        (apart.pop().into_iter().collect(), fish[..together].iter().collect());
    while let Some(stream) = reached.pop() {
        for year in years.extract_if(.., |year| has_fish(year, stream)) {
            reached.extend(apart.extract_if(.., |other| has_fish(year, *other)));
            tied.push(year);
        }
    }
    let unseen = apart.iter().copied().find(|at| tied.iter().all(|year| year[*at].is_none()));
    unseen.map_or(Ok(apart), |at| {
        let problem =
            format!("{} had no fish counted in a year that ties it to the other streams.", quoted(streams[at]));
        Err(leaving_out(at, problem, "Leave it out, or make an index of each group of streams."))
    })
}
