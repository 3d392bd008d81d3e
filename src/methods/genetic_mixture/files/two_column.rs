//! The table that rubias reads: columns that describe each fish, then two for each locus.

use super::builder::Builder;
use super::lines::{CUT_SHORT, Line};
use crate::error::{Error, Result, quoted};
use crate::methods::genetic_mixture::genotypes::{Genotypes, Locus};
use crate::text::sentence_list;

const SAMPLE_TYPE: &[&str] = &["sampletype"];
const GROUP: &[&str] = &["repunit", "reportinggroup", "reportingunit", "group"];
const COLLECTION: &[&str] = &["collection", "population", "pop", "mixture", "stratum"];
const ID: &[&str] = &["indiv", "individual", "fish", "fishid", "id", "sampleid"];

fn find(headers: &[&str], names: &[&str]) -> Option<usize> {
    let squashed: Vec<String> =
        headers.iter().map(|header| header.to_lowercase().replace(|c: char| !c.is_alphanumeric(), "")).collect();
    names.iter().find_map(|name| squashed.iter().position(|header| header == name))
}

/// The delimiter under which the line is a header of this format.
pub(super) fn delimiter(header: &str) -> Option<u8> {
    [b',', b'\t', b';', b' '].into_iter().find(|&delimiter| {
        let headers = headers(header, delimiter);
        headers.len() > 1 && find(&headers, ID).or(find(&headers, COLLECTION)).is_some()
    })
}

fn headers(line: &str, delimiter: u8) -> Vec<&str> {
    Cells::new(line, delimiter).map(text).collect()
}

fn text(cell: &[u8]) -> &str {
    str::from_utf8(cell).expect("text cut at ASCII bytes").trim()
}

/// The cells of a line. This is by hand because splitting is most of the time spent on a short run.
struct Cells<'a> {
    rest: Option<&'a [u8]>,
    delimiter: u8,
}

impl<'a> Cells<'a> {
    fn new(line: &'a str, delimiter: u8) -> Self {
        Self { rest: Some(line.as_bytes()), delimiter }
    }

    fn long_cell(&mut self, rest: &'a [u8]) -> &'a [u8] {
        let mut in_quotes = false;
        let end = rest.iter().position(|&byte| {
            in_quotes ^= byte == b'"';
            byte == self.delimiter && !in_quotes
        });
        self.rest = end.map(|end| &rest[end + 1..]);
        match rest[..end.unwrap_or(rest.len())].trim_ascii() {
            [b'"', inner @ .., b'"'] => inner,
            cell => cell,
        }
    }
}

impl<'a> Iterator for Cells<'a> {
    type Item = &'a [u8];

    #[inline]
    fn next(&mut self) -> Option<&'a [u8]> {
        let rest = self.rest?;
        match rest {
            [only, next, after @ ..] if *next == self.delimiter && *only != self.delimiter && *only != b'"' => {
                self.rest = Some(after);
                Some(&rest[..1])
            }
            _ => Some(self.long_cell(rest)),
        }
    }
}

/// The locus that two neighbouring headers stand for: `X, X`, `X, X.1`, `X_a, X_b`, or `X` and a blank.
fn locus_name<'a>(first: &'a str, second: &str) -> Option<&'a str> {
    const JOINERS: [char; 4] = ['.', '_', '-', ' '];
    // R's readr tells twin headers apart as X...5 and X...6.
    let first = first.split("...").next().filter(|name| !name.is_empty())?;
    let extends = |rest: &str| rest.is_empty() || rest.starts_with(JOINERS) || rest == "b";
    if second.is_empty() || second.strip_prefix(first).is_some_and(extends) {
        return Some(first);
    }
    let stem = first.strip_suffix(['1', 'a', 'A']).filter(|stem| second.strip_suffix(['2', 'b', 'B']) == Some(stem))?;
    Some(stem.trim_end_matches(JOINERS))
}

struct Layout {
    sample_type: Option<usize>,
    group: Option<usize>,
    collection: Option<usize>,
    id: Option<usize>,
    first_locus: usize,
}

impl Layout {
    fn new(headers: &[&str]) -> Result<(Self, Vec<Locus>)> {
        let [sample_type, group, collection, id] =
            [SAMPLE_TYPE, GROUP, COLLECTION, ID].map(|names| find(headers, names));
        let described = sample_type.max(group).max(collection).max(id).map_or(0, |last| last + 1);
        let pair = |at: usize| locus_name(headers[at], headers.get(at + 1)?);
        let remedy = "After the columns that describe a fish, give each locus two columns, headed like X and X.1.";
        let first_locus = (described..headers.len()).find(|at| pair(*at).is_some());
        let first_locus = first_locus.ok_or_else(|| Error::new("No locus is named.", remedy))?;
        let locus = |at: usize| {
            pair(at)
                .map(Locus::new)
                .ok_or_else(|| Error::new("The locus has only one column.", remedy).in_column(headers[at]))
        };
        let loci = (first_locus..headers.len()).step_by(2).map(locus).collect::<Result<_>>()?;
        Ok((Self { sample_type, group, collection, id, first_locus }, loci))
    }

    fn unused(&self, headers: &[&str]) -> String {
        let used = [self.sample_type, self.group, self.collection, self.id];
        sentence_list((0..self.first_locus).filter(|at| !used.contains(&Some(*at))).map(|at| quoted(headers[at])))
    }
}

fn cell<'a>(cells: &[&'a str], column: Option<usize>) -> Option<&'a str> {
    cells.get(column?).copied().filter(|text| !text.is_empty() && *text != "NA")
}

pub(super) fn read(table: &'static str, lines: &[Line], delimiter: u8) -> Result<Genotypes> {
    let (header, body) = (lines[0], &lines[1..]);
    let headers = headers(header.1, delimiter);
    let (layout, loci) = Layout::new(&headers).map_err(|error| error.at_row(header.0))?;
    let mut builder = Builder::new(table, loci, body.len())?;
    let is_baseline = table == "baseline";
    let is_mixture_fish = |line: &Line| {
        let sample_type = layout.sample_type.and_then(|at| Cells::new(line.1, delimiter).nth(at));
        sample_type.is_some_and(|cell| cell.eq_ignore_ascii_case(b"mixture"))
    };
    let (mixed, reference): (Vec<Line>, Vec<Line>) = body.iter().partition(|line| is_mixture_fish(line));
    if is_baseline && reference.is_empty() && !mixed.is_empty() {
        let error = Error::new("Every fish here is of the type mixture.", "Check that the two files are not swapped.");
        return Err(error.at_row(mixed[0].0));
    }
    let wanted = if is_baseline || mixed.is_empty() { reference } else { mixed };
    for &(line, text) in &wanted {
        read_fish(&mut builder, &layout, Cells::new(text, delimiter), line).map_err(|error| error.at_row(line))?;
    }
    let mut read = builder.finish()?;
    if wanted.len() < body.len() {
        let others = body.len() - wanted.len();
        read.notes.push(format!("Rows left out of table \"{table}\" for their sample_type: {others}."));
    }
    let unused = layout.unused(&headers);
    if !unused.is_empty() {
        read.notes.push(format!("Columns not used in table \"{table}\": {unused}."));
    }
    Ok(read)
}

fn read_fish(builder: &mut Builder, layout: &Layout, mut cells: Cells, line: usize) -> Result<()> {
    let described: Vec<&str> = cells.by_ref().take(layout.first_locus).map(text).collect();
    let is_baseline = builder.read.table == "baseline";
    let name =
        cell(&described, layout.collection).or((!is_baseline && layout.collection.is_none()).then_some("mixture"));
    let name = name.ok_or_else(|| {
        Error::new("The fish has no collection.", "Name its population or mixture.").in_column("collection")
    })?;
    let collection = builder.collection(name, cell(&described, layout.group).filter(|_| is_baseline))?;
    builder.fish(cell(&described, layout.id).unwrap_or_default(), collection, line);
    for locus in 0..builder.read.loci.len() {
        let (Some(first), Some(second)) = (cells.next(), cells.next()) else {
            return Err(builder.read.error_at(builder.read.fish.len() - 1, locus, "runs out of cells", CUT_SHORT));
        };
        builder.call(locus, first, second)?;
    }
    if cells.any(|extra| !extra.is_empty()) {
        return Err(Error::new(
            "The row has more cells than the header.",
            "Remove the extra cells, or name their columns.",
        ));
    }
    Ok(())
}
