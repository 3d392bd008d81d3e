//! The job of each column in a table of genotypes.

use super::limits::{MOST_COLUMNS, check_limit};
use super::lines::Line;
use super::loci::{self, Column, Place, locus_name};
use super::reading::Reading;
use crate::choice::Choice;
use crate::error::{Error, Result, quoted};
use crate::methods::genetic_mixture::genotypes::Source;
use crate::question::Question;
use crate::text::sentence_list;
use kernels::genetics::alleles::{Joint, is_digits};
use kernels::genetics::line::{Cells, text};
use table::letters;

/// The headers of each job. The first is the one that rubias gives it.
const JOBS: [&[&str]; 5] = [
    &["sample_type"],
    &["repunit", "reportinggroup", "reportingunit", "group"],
    &["collection", "population", "pop", "mixture", "stratum"],
    &["indiv", "individual", "fish", "fishid", "id", "sampleid"],
    &["known_collection"],
];
pub(super) const SAMPLE_TYPE: usize = 0;
pub(super) const GROUP: usize = 1;
pub(super) const COLLECTION: usize = 2;
pub(super) const ID: usize = 3;
pub(super) const KNOWN: usize = 4;

/// Rows enough to tell what a column holds, spread through the file.
const SAMPLED: usize = 200;

fn named(headers: &[String], name: &str) -> Option<usize> {
    let name = letters(name);
    headers.iter().position(|header| *header == name)
}

/// Whether the line names a column of fish or of collections.
pub(super) fn is_header(line: &str, delimiter: u8) -> bool {
    let headers: Vec<String> = Cells::new(line, delimiter).map(text).map(letters).collect();
    headers.len() > 1 && JOBS[COLLECTION].iter().chain(JOBS[ID]).any(|name| named(&headers, name).is_some())
}

pub(super) struct Layout<'a> {
    pub table: &'static str,
    pub columns: Vec<Column<'a>>,
    pub jobs: [Option<usize>; 5],
    /// Those in use.
    pub loci: Vec<Place<'a>>,
    pub joint: Option<Joint>,
    pub question: Option<Question>,
}

impl<'a> Layout<'a> {
    /// The columns that describe a fish, from their headers and the user's settings.
    pub fn new(header: &'a str, delimiter: u8, reading: &Reading) -> Result<Self> {
        let column = |cell| Column { header: text(cell), cells: Vec::new(), free: true, forced: false };
        let columns: Vec<Column> = Cells::new(header, delimiter).map(column).collect();
        check_limit(columns.len(), MOST_COLUMNS, "columns")?;
        let table = reading.table;
        let mut layout = Self { table, columns, jobs: [None; 5], loci: Vec::new(), joint: None, question: None };
        for (name, value) in reading.settings("column") {
            let at = layout.column(name, "column")?;
            let (columns, job) = (&mut layout.columns, letters(&value[0]));
            if job == "locus" {
                columns[at].forced = true;
                continue;
            }
            columns[at].free = false;
            match JOBS.iter().position(|names| names.iter().any(|name| letters(name) == job)) {
                Some(job) => layout.jobs[job] = Some(at),
                None if job != "ignore" => {
                    let remedy = format!("Use one of: {}, locus, ignore.", JOBS.map(|names| names[0]).join(", "));
                    let error = Error::new(format!("{} is not allowed here.", quoted(&value[0])), remedy);
                    return Err(error.for_option(&format!("{table}.column.{name}")));
                }
                None if at + 1 < columns.len() && locus_name(columns[at].header, columns[at + 1].header).is_some() => {
                    columns[at + 1].free = false;
                }
                None => {}
            }
        }
        let header =
            |column: &Column| if column.free && !column.forced { letters(column.header) } else { String::new() };
        let headers: Vec<String> = layout.columns.iter().map(header).collect();
        for (job, names) in JOBS.iter().enumerate() {
            if let Some(at) = layout.jobs[job].or_else(|| names.iter().find_map(|name| named(&headers, name))) {
                layout.give(job, at);
            }
        }
        Ok(layout)
    }

    fn give(&mut self, job: usize, at: usize) {
        (self.jobs[job], self.columns[at].free) = (Some(at), false);
    }

    /// The column that a setting names, by header, number or job.
    pub fn column(&self, name: &str, setting: &str) -> Result<usize> {
        let by_header = self.columns.iter().position(|column| column.header.eq_ignore_ascii_case(name));
        let by_number = || name.parse::<usize>().ok()?.checked_sub(1).filter(|at| *at < self.columns.len());
        let by_job = || self.jobs[JOBS.iter().position(|names| names[0] == name)?];
        by_header.or_else(by_number).or_else(by_job).ok_or_else(|| {
            Error::new(format!("There is no column {}.", quoted(name)), "Give a column's header or its number.")
                .for_option(&format!("{}.{setting}.{name}", self.table))
        })
    }

    /// Makes the choice give a column this job.
    pub fn setting(&self, choice: Choice, at: usize, job: &str) -> Choice {
        let header = self.columns[at].header;
        let plain = !header.is_empty() && self.column(header, "").ok() == Some(at);
        let name = if plain { header.into() } else { (at + 1).to_string() };
        choice.option(&format!("{}.column.{name}", self.table), job)
    }

    /// The columns that have no job and are not loci.
    pub fn spare(&self) -> Vec<usize> {
        (0..self.columns.len()).filter(|at| self.columns[*at].free).collect()
    }

    /// The columns that are read, which are those that have a job, hold a locus or choose the rows.
    pub fn source(&self, reading: &Reading, delimiter: u8, lines: Vec<usize>) -> Source {
        let named = |kind| {
            let names = reading.settings(kind).into_iter();
            names.filter_map(move |(name, _)| Some((name, self.column(name, kind).ok()?)))
        };
        let loci = self.loci.iter().flat_map(|place| place.first..place.first + place.width);
        let mut is_read = vec![false; self.columns.len()];
        for at in self.jobs.into_iter().flatten().chain(loci).chain(named("where").map(|(_, at)| at)) {
            is_read[at] = true;
        }
        let names_out = named("column").filter(|(_, at)| !is_read[*at]).map(|(name, _)| name.into()).collect();
        Source { lines: Some(lines), columns: Some((delimiter, is_read)), names_out, ..Source::default() }
    }

    /// Finds the loci, and any jobs that the values show.
    pub fn look_at(&mut self, rows: &[Line<'a>], delimiter: u8, reading: &Reading) -> Result<()> {
        for row in rows.iter().step_by(rows.len().div_ceil(SAMPLED).max(1)) {
            let mut cells = Cells::new(row.1, delimiter).map(text);
            for column in &mut self.columns {
                column.cells.push(cells.next().filter(|cell| !reading.is_missing(cell)).unwrap_or_default());
            }
        }
        let is_type = |cell: &&str| ["reference", "mixture"].iter().any(|kind| kind.eq_ignore_ascii_case(cell));
        let types = |column: &Column| column.free && !rows.is_empty() && column.cells.iter().all(is_type);
        if let Some(at) = self.jobs[SAMPLE_TYPE].or_else(|| self.columns.iter().position(types)) {
            self.give(SAMPLE_TYPE, at);
        }
        (self.loci, self.joint) = loci::find(&self.columns);
        self.question = self.doubt();
        self.loci.retain(|place| place.used);
        for place in &self.loci {
            self.columns[place.first..][..place.width].iter_mut().for_each(|column| column.free = false);
        }
        if self.loci.is_empty() {
            let remedy = "Give each locus two columns of one allele each, or one column of genotypes such as A/G.";
            return Err(Error::new("No locus is named.", remedy));
        }
        if reading.is_baseline() && self.jobs[COLLECTION].is_none() {
            let at = self.populations()?;
            self.give(COLLECTION, at);
        }
        Ok(())
    }

    /// The one column of names that fish share, where no header says which holds the population.
    fn populations(&self) -> Result<usize> {
        let shared = |at: &usize| {
            let cells = &self.columns[*at].cells;
            let repeats = (0..cells.len()).filter(|row| cells[..*row].contains(&cells[*row])).count();
            !cells.contains(&"") && 2 * repeats >= cells.len() && repeats + 1 < cells.len()
        };
        let candidates: Vec<usize> = self.spare().into_iter().chain(self.jobs[GROUP]).filter(shared).collect();
        let choice = |at: &usize| {
            let label = format!("The populations are in {}", quoted(self.columns[*at].header));
            self.setting(Choice::new(label), *at, "collection")
        };
        // A lone column of one-letter codes or of numbers is as likely to be sex or year.
        match candidates[..] {
            [only]
                if self.columns[only].cells.iter().all(|cell| cell.len() > 1 && !is_digits(cell))
                    && self.columns[only].cells.chunk_by(|a, b| a == b).count() * 3
                        < self.columns[only].cells.len() =>
            {
                Ok(only)
            }
            _ => Err(Error::new("No column is headed collection.", "Say which one names each fish's population.")
                .offering(candidates.iter().map(choice).collect())),
        }
    }

    /// Asks about the doubtful loci that are read like the first. Any others are asked about next.
    fn doubt(&self) -> Option<Question> {
        let used = self.loci.iter().find(|place| place.doubtful)?.used;
        let (mut as_loci, mut ignored) = (Choice::new("Read as genotypes"), Choice::new("Leave out, as not genotypes"));
        let mut names = Vec::new();
        for place in self.loci.iter().filter(|place| place.doubtful && place.used == used) {
            as_loci = self.setting(as_loci, place.first, "locus");
            let mut headers = Vec::new();
            for at in place.first..place.first + place.width {
                ignored = self.setting(ignored, at, "ignore");
                headers.push(quoted(self.columns[at].header));
            }
            let alone = place.width == 1 && self.joint.is_none();
            names.push(headers.join(" with ") + if alone { " (only one column, so haploid)" } else { "" });
        }
        let message = format!(
            "Table \"{}\": these columns could be loci, but are unlike the others: {}. For now they are {}. \
             Leaving out a true locus costs some precision, but a false one biases every proportion.",
            self.table,
            sentence_list(names),
            if used { "read as genotypes" } else { "left out" }
        );
        Some(Question::new(message, if used { vec![as_loci, ignored] } else { vec![ignored, as_loci] }))
    }
}
