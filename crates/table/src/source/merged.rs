//! A sheet as a plain grid: what becomes of merged, struck-out and hidden cells, and of those shown in thousands.

use crate::findings::{Findings, row_list};
use crate::names;
use crate::settings::Settings;
use crate::shape::header::{self, Header};
use crate::spec::TableSpec;
use crate::usage::Kind;
use cells::number::is_number;
use formats::grid::{Grid, Origin, could_be_thousands};
use formats::marked::UNSAVED;
use formats::sheet::{Cell, Sheet};
use formats::workbook::shifted;
use messages::error::{Result, quoted};
use messages::text::sentence_list;

/// A column with an unknown header is judged by this many rows.
const SAMPLE_ROWS: usize = 200;

pub(crate) fn grid(
    mut sheet: Sheet,
    origin: Origin,
    spec: &TableSpec,
    settings: &Settings,
    findings: &mut Findings,
) -> Result<Grid> {
    sheet.check_size()?;
    leave_out(&mut sheet, origin, settings, findings);
    let unsaved = rows_with(&sheet, &|cell| sheet.text(cell) == UNSAVED);
    if !unsaved.is_empty() {
        findings.note(format!("Formulas in {} have no saved value.", row_list(&unsaved)));
    }
    for at in 0..sheet.cells.len() {
        let cell = &sheet.cells[at];
        sheet.cells[at].repeats = cell.down > 0 && origin != Origin::Workbook && !is_number(sheet.text(cell));
    }
    // Text such as 4.614 is as doubtful in a workbook as anywhere.
    let is_doubtful = |cell: &Cell| !cell.is_number && could_be_thousands(sheet.text(cell));
    let origin = if origin == Origin::Workbook && sheet.cells.iter().any(is_doubtful) { Origin::Other } else { origin };
    let draft = build(&sheet, origin, &|_| false)?;
    if sheet.cells.iter().all(|cell| cell.down == 0 && cell.thousands == 0) {
        return Ok(draft);
    }
    // Both depend on what the column is, so the header is found in a draft.
    let header = header::find(spec, &draft, settings, &mut Findings::new(spec.name));
    repeat_merged(&mut sheet, &Columns { spec, settings, draft: &draft, header: &header }, findings);
    if sheet.cells.iter().any(|cell| cell.thousands > 0) {
        findings.note("Cells whose format shows thousands or millions are read at their full stored value.");
    }
    let headers: Vec<String> = header.parts.iter().map(|parts| parts.join(" ")).collect();
    let labels = (0..draft.rows()).map(|row| draft.filled(row).next().map_or("", |(_, label)| label));
    let (columns, rows) = (multiplied(&mut headers.iter().map(String::as_str)), multiplied(&mut { labels }));
    let across = header
        .rows
        .last()
        .is_some_and(|row| draft.filled(*row).filter(|(_, cell)| names::as_year(cell).is_some()).count() > 1);
    build(&sheet, origin, &|cell| columns[cell.column as usize] || (across && rows[cell.row as usize]))
}

/// Whether each name says "thousands" or "millions", or is the uncertainty of one that does.
fn multiplied(all: &mut dyn Iterator<Item = &str>) -> Vec<bool> {
    let (mut owners, mut last) = (Vec::<String>::new(), false);
    let says = |name: &str| {
        let worded = name.contains(char::is_alphabetic);
        let own = worded && names::scale(name) > 1.0;
        match worded.then(|| names::uncertainty(name)).flatten() {
            Some(("cv", _)) => own,
            Some((_, owner)) if owner.is_empty() => own || last,
            Some((_, owner)) => own || owners.iter().rev().take(SAMPLE_ROWS).any(|name| name.contains(&owner)),
            None => {
                owners.extend(own.then(|| names::squash(name)));
                last = own;
                own
            }
        }
    };
    all.map(says).collect()
}

fn rows_with(sheet: &Sheet, test: &dyn Fn(&Cell) -> bool) -> Vec<usize> {
    let mut rows: Vec<usize> = sheet.cells.iter().filter(|cell| test(cell)).map(|cell| cell.row as usize).collect();
    rows.dedup();
    rows
}

/// Hidden rows and struck-out cells may be withdrawn data, or only tidied away, so the user is asked.
fn leave_out(sheet: &mut Sheet, origin: Origin, settings: &Settings, findings: &mut Findings) {
    let hidden = std::mem::take(&mut sheet.hidden_rows);
    let is_hidden = |cell: &Cell| {
        hidden.get(hidden.partition_point(|rows| rows.end <= cell.row)).is_some_and(|rows| rows.contains(&cell.row))
    };
    let mut settle = |setting, what: &str, given: Option<bool>, usual, test: &dyn Fn(&Cell) -> bool| {
        let rows = rows_with(sheet, test);
        if rows.is_empty() {
            return;
        }
        let read = given.unwrap_or(usual);
        let choices = [("skip", "Leave them out"), ("read", "Read them")];
        findings.offer(setting, what, &choices, Some(choices[usize::from(read)].0));
        let message = format!("{what} in {} are {}.", row_list(&rows), if read { "read" } else { "left out" });
        if given.is_some() {
            findings.note(message);
        } else {
            let choice = |(value, label): (&str, &str)| findings.choice(label, setting, value);
            findings.ask(&message, [read, !read].map(|read| choice(choices[usize::from(read)])).into());
        }
        // An emptied cell still covers what is merged under it.
        sheet.cells.iter_mut().filter(|cell| !read && test(cell)).for_each(|cell| cell.text = 0..0);
    };
    settle("hidden", "Hidden cells", settings.read_hidden, origin == Origin::Workbook, &is_hidden);
    settle("struck", "Struck-out cells", settings.read_struck, false, &|cell| cell.struck && !cell.text.is_empty());
}

struct Columns<'a> {
    spec: &'a TableSpec,
    settings: &'a Settings,
    draft: &'a Grid,
    header: &'a Header,
}

impl Columns<'_> {
    /// Whether the numbers in a column name its rows, as years, ages and strata do.
    fn holds_labels(&self, column: usize) -> bool {
        let Self { spec, settings, draft, header } = self;
        let own = header.parts[column].join(" ");
        let is_this = |key: &str| key.parse() == Ok(column + 1) || names::squash(key) == names::squash(&own);
        let name = settings.columns.iter().find(|(key, _)| is_this(key)).map_or(&own, |(_, name)| name);
        if let Some(found) = names::named(spec, name) {
            return !found.kind.is_numeric() || found.kind == Kind::Year || spec.key.contains(&found.name);
        }
        let rows = (header.end..draft.rows()).take(SAMPLE_ROWS).filter(|row| is_number(draft.cell(*row, column)));
        let all = |test: &dyn Fn(&str) -> bool| rows.clone().all(|row| test(draft.cell(row, column)));
        let leads = rows.clone().all(|row| (0..column).all(|left| !is_number(draft.cell(row, left))));
        rows.clone().next().is_some()
            && leads
            && (all(&|cell| names::as_year(cell).is_some())
                || all(&|cell| cell.contains('.') && spec.is_headed_by(cell)))
    }
}

/// A label holds for every row that it is merged over. Any other number is taken once, and the user is asked.
fn repeat_merged(sheet: &mut Sheet, columns: &Columns, findings: &mut Findings) {
    let Columns { settings, draft, header, .. } = columns;
    let (mut labels, mut doubtful) = (vec![None; draft.width()], Vec::new());
    for at in 0..sheet.cells.len() {
        let cell = &sheet.cells[at];
        let (row, column) = (cell.row as usize, cell.column as usize);
        let spans_records = || (row + 1..draft.rows()).take(cell.down as usize).any(|below| !draft.is_blank(below));
        if cell.down == 0 || row < header.end || draft.cell(row, column).is_empty() {
            continue;
        }
        let label = !is_number(sheet.text(cell)) || *labels[column].get_or_insert_with(|| columns.holds_labels(column));
        if !label && !doubtful.contains(&column) && spans_records() {
            doubtful.push(column);
        }
        sheet.cells[at].repeats = label || settings.fill_merged.as_ref().is_some_and(|given| given.holds(column));
    }
    if doubtful.is_empty() {
        return;
    }
    let name = |column: &usize| match header.parts[*column].join(" ") {
        name if name.is_empty() => format!("column {}", column + 1),
        name => quoted(&name),
    };
    let all = sentence_list(doubtful.iter().map(name));
    if let Some(given) = &settings.fill_merged {
        for column in &doubtful {
            let reading = if given.holds(*column) { "in each of them" } else { "once, in the first" };
            findings.note(format!("A number merged over several rows of {} is read {reading}.", name(column)));
        }
        return;
    }
    let fill = |label: String, columns: &[usize]| {
        let numbers: Vec<String> = columns.iter().map(|column| (column + 1).to_string()).collect();
        findings.choice(label, "fill_merged", &numbers.join(","))
    };
    let mut choices = vec![findings.choice("Count it once", "fill_merged", "none")];
    choices.push(fill("Repeat it in every row".into(), &doubtful));
    let singly = doubtful.iter().filter(|_| doubtful.len() > 1).take(4);
    choices.extend(singly.map(|column| fill(format!("Repeat only {}", name(column)), &[*column])));
    let message = format!("A number in {all} is merged over several rows. It is counted once, in the first of them.");
    findings.ask(&message, choices);
}

/// Where a header will multiply a cell that is shown in thousands, `as_shown` has it written as shown.
fn build(sheet: &Sheet, origin: Origin, as_shown: &dyn Fn(&Cell) -> bool) -> Result<Grid> {
    let mut grid = Grid::default();
    grid.origin = origin;
    let mut merged: Vec<Option<&Cell>> = vec![None; sheet.width];
    let mut rest = &sheet.cells[..];
    for row in 0..sheet.height {
        let (mut own, below) = rest.split_at(rest.iter().take_while(|cell| cell.row as usize == row).count());
        rest = below;
        let covers = |cell: &&Cell| row - cell.row as usize <= cell.down as usize;
        let is_seen = |cell: &&Cell| !cell.text.is_empty() && merged[cell.column as usize].filter(covers).is_none();
        let first = own.iter().find(is_seen).map(|cell| sheet.text(cell));
        // A row with nothing of its own is only height, and a number before "Total" would hide that it is one.
        let takes = |label: &str| {
            first.is_some_and(|first| {
                !names::is_summary(first, true) || !is_number(label) || names::as_year(label).is_some()
            })
        };
        for column in 0..sheet.lengths.get(row).map_or(sheet.width, |length| *length as usize) {
            let here = own.first().filter(|cell| cell.column as usize == column);
            own = &own[usize::from(here.is_some())..];
            let shown = match (merged[column].filter(covers), here) {
                (Some(over), _) => {
                    Some(over).filter(|over| over.repeats && over.column as usize == column && takes(sheet.text(over)))
                }
                (None, Some(cell)) if cell.down > 0 || cell.across > 0 => {
                    let spanned = merged[column..].iter_mut().take((cell.across as usize).saturating_add(1));
                    spanned.for_each(|slot| *slot = here);
                    here
                }
                (None, _) => here,
            };
            match shown {
                Some(cell) if cell.thousands > 0 && as_shown(cell) => {
                    grid.push(&shifted(sheet.text(cell), -3 * i32::from(cell.thousands)))?;
                }
                Some(cell) if cell.is_number && origin != Origin::Workbook && could_be_thousands(sheet.text(cell)) => {
                    grid.push(&format!("{}0", sheet.text(cell)))?;
                }
                _ => grid.push(shown.map_or("", |cell| sheet.text(cell)))?,
            }
        }
        grid.end_row()?;
    }
    Ok(grid)
}
