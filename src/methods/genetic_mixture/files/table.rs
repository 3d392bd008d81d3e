//! A table of one fish to a row, as rubias reads: columns that describe the fish, and one or two for each locus.

use super::builder::Builder;
use super::layout::{COLLECTION, GROUP, ID, KNOWN, Layout, SAMPLE_TYPE, is_header};
use super::lines::{CUT_SHORT, Line};
use super::reading::{Reading, is_wanted};
use crate::choice::Choice;
use crate::error::{Error, Result, quoted};
use crate::methods::genetic_mixture::genotypes::{Collection, Genotypes, Locus};
use crate::question::Question;
use crate::text::sentence_list;
use kernels::genetics::alleles::{Joint, is_digits};
use kernels::genetics::line::{Cells, text};

/// Titles may take up the lines before the header.
const FIRST_LINES: usize = 10;

/// The header's place among the lines, and the delimiter.
pub(super) fn header(lines: &[Line]) -> Option<(usize, u8)> {
    for (at, line) in lines.iter().enumerate().take(FIRST_LINES) {
        for delimiter in [b',', b'\t', b';', b' '] {
            let filled = |line: &Line| Cells::new(line.1, delimiter).filter(|cell| !cell.is_empty()).count();
            let words = Cells::new(line.1, delimiter).filter(|cell| text(cell).contains(char::is_alphabetic)).count();
            let widest = lines[at..].iter().take(FIRST_LINES).map(filled).max().unwrap_or(0);
            // Words in a title are split by spaces too, but the rows under it are not.
            let delimited = delimiter != b' ' || lines.get(at + 1).is_none_or(|next| 2 * filled(next) > filled(line));
            let unnamed = delimiter != b' ' && words > 2 && 2 * words >= widest && at + 1 < lines.len();
            if delimited && 3 * filled(line) > widest && (unnamed || is_header(line.1, delimiter)) {
                return Some((at, delimiter));
            }
        }
    }
    None
}

/// `whole` says that the file does not stop in mid-line.
pub(super) fn read(reading: &Reading, lines: &[Line], delimiter: u8, whole: bool) -> Result<Genotypes> {
    let (header, mut rows, table) = (lines[0], lines[1..].to_vec(), reading.table);
    let at_header = |error: Error| error.at_row(header.0);
    let mut layout = Layout::new(header.1, delimiter, reading).map_err(at_header)?;
    let cell = |line: &Line, at: usize| Cells::new(line.1, delimiter).nth(at).map_or("", text).to_string();
    let mut notes = Vec::new();
    for (name, wanted) in reading.settings("where") {
        let (at, before) = (layout.column(name, "where")?, rows.len());
        rows.retain(|line| is_wanted(&cell(line, at), &wanted));
        if rows.is_empty() {
            let error = Error::new("No row has this value.", "Check its spelling.");
            return Err(error.for_option(&format!("{table}.where.{name}")));
        }
        notes.push(format!("Rows left out of table \"{table}\" for their {name}: {}.", before - rows.len()));
    }
    let headed = layout.jobs[COLLECTION].is_some();
    layout.look_at(&rows, delimiter, reading).map_err(at_header)?;
    if let Some(at) = layout.jobs[COLLECTION].filter(|_| !headed) {
        notes.push(format!("The populations are read from column {}.", quoted(layout.columns[at].header)));
    }
    let loci = layout.loci.iter().map(|place| Locus::new(place.name)).collect();
    let mut builder = Builder::new(reading, loci, rows.len())?;

    let is_mixed =
        |line: &Line| layout.jobs[SAMPLE_TYPE].is_some_and(|at| cell(line, at).eq_ignore_ascii_case("mixture"));
    let (mixed, reference): (Vec<Line>, Vec<Line>) = rows.iter().partition(|line| is_mixed(line));
    if reading.is_baseline() && reference.is_empty() && !mixed.is_empty() {
        let error = Error::new("Every fish here is of the type mixture.", "Check that the two files are not swapped.");
        return Err(error.at_row(mixed[0].0));
    }
    let grouped = layout.jobs[GROUP].is_some_and(|at| layout.columns[at].cells.iter().any(|cell| !cell.is_empty()));
    let typed = layout.jobs[SAMPLE_TYPE].is_some();
    builder.read.reference = (typed || grouped) && (reading.is_baseline() || mixed.is_empty());
    let wanted = if reading.is_baseline() || mixed.is_empty() { reference } else { mixed };
    let pairs: Vec<_> = layout.loci.iter().map(|place| (place.width == 2).then_some(place.first)).collect();
    let mut cells = Vec::new();
    for &(line, row) in &wanted {
        Cells::new(row, delimiter).into_list(&mut cells);
        // Spreadsheets and editors drop the tabs that end a line.
        if delimiter == b'\t' && (whole || line < lines[lines.len() - 1].0) {
            cells.resize(cells.len().max(layout.columns.len()), b"");
        }
        read_fish(&mut builder, &layout, &pairs, &cells, line).map_err(|error| error.at_row(line))?;
    }
    let mut read = builder.finish()?;
    read.source = layout.source(reading, delimiter, [&header].into_iter().chain(&wanted).map(|line| line.0).collect());
    if wanted.len() < rows.len() {
        notes.push(format!("Rows left out of table \"{table}\" for their sample_type: {}.", rows.len() - wanted.len()));
    }
    if let Some(joint) = layout.joint {
        let dose =
            if joint == Joint::Dose { ", which counts a fish's copies of allele 2 against allele 1" } else { "" };
        notes.push(format!("Table \"{table}\" is read as one column for each locus{dose}."));
    }
    let unused = layout.spare().into_iter().map(|at| layout.columns[at].header).filter(|header| !header.is_empty());
    let unused = sentence_list(unused.map(quoted));
    if !unused.is_empty() {
        notes.push(format!("Columns not used in table \"{table}\": {unused}."));
    }
    read.notes.extend(notes);
    read.questions.extend(layout.question.take());
    match layout.jobs[KNOWN] {
        Some(at) => {
            read.without_known = Some(layout.setting(Choice::new("Estimate every fish's origin"), at, "ignore"))
        }
        None if table == "mixture" => read.questions.extend(origins(&layout, reading, &wanted, &cell)),
        None => {}
    }
    Ok(read)
}

/// A spare column of the baseline's names may hold origins known from tags, or only someone's earlier assignments.
fn origins(
    layout: &Layout,
    reading: &Reading,
    rows: &[Line],
    cell: &dyn Fn(&Line, usize) -> String,
) -> Option<Question> {
    let is_origin = |name: &str| {
        let has = |one: &Collection| one.name == name || one.group.as_deref() == Some(name);
        !is_digits(name) && reading.populations.iter().any(has)
    };
    let at = layout.spare().into_iter().find(|at| {
        let mut names = rows.iter().map(|row| cell(row, *at)).filter(|name| !reading.is_missing(name)).peekable();
        names.peek().is_some() && names.all(|name| is_origin(&name))
    })?;
    let message = format!(
        "Table \"mixture\": column {} names the baseline's stocks, and is not used. If these origins are certain, \
         as from tags, those fish should count as that stock whatever their genotypes.",
        quoted(layout.columns[at].header)
    );
    let choices = [("Estimate every fish's origin", "ignore"), ("These origins are known", "known_collection")];
    Some(Question::new(message, choices.map(|(label, job)| layout.setting(Choice::new(label), at, job)).into()))
}

fn read_fish(
    builder: &mut Builder,
    layout: &Layout,
    pairs: &[Option<usize>],
    cells: &[&[u8]],
    line: usize,
) -> Result<()> {
    let reading = builder.reading;
    // Inside quotes, a quote is written twice.
    let plain = |cell: &[u8]| Some(text(cell).replace("\"\"", "\"")).filter(|text| !text.is_empty() && text != "NA");
    let described = layout.jobs.map(|at| plain(cells.get(at?)?));
    let cell = |job: usize| described[job].as_deref();
    let name = cell(COLLECTION).or(layout.jobs[COLLECTION].is_none().then_some("mixture"));
    let name = name.ok_or_else(|| {
        Error::new("The fish has no collection.", "Name its population or mixture.").in_column("collection")
    })?;
    let collection = builder.collection(name, cell(GROUP).filter(|_| reading.is_baseline()))?;
    let fish = builder.read.fish.len();
    builder.fish(cell(ID).unwrap_or_default(), collection, line);
    if let Some(origin) = cell(KNOWN).filter(|name| !reading.is_baseline() && !reading.is_missing(name)) {
        builder.read.known.push((fish, origin.into()));
    }
    let mut locus = builder.known_calls(0, cells, pairs);
    while let Some(place) = layout.loci.get(locus) {
        match (cells.get(place.first..place.first + place.width), layout.joint) {
            (Some([first, second]), _) => builder.call(locus, first, second)?,
            (Some([both]), Some(joint)) => builder.joined(locus, text(both), joint)?,
            (Some([only]), None) => builder.call(locus, only, b"")?,
            _ => return Err(builder.read.error_at(fish, locus, "runs out of cells", CUT_SHORT)),
        }
        locus = builder.known_calls(locus + 1, cells, pairs);
    }
    if cells.iter().skip(layout.columns.len()).any(|extra| !extra.is_empty()) {
        return Err(Error::new(
            "The row has more cells than the header.",
            "Remove the extra cells, or name their columns.",
        ));
    }
    Ok(())
}
