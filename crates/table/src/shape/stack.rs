//! Columns for each year, week, age or stream, turned into rows.

use crate::findings::Findings;
use crate::names;
use crate::prove::draft::MOST_ROWS;
use crate::prove::sums::Numbers;
use crate::settings::Settings;
use crate::shape::frame::{Entry, Field, Frame};
use crate::shape::header::Header;
use crate::spec::{ColumnSpec, TableSpec};
use crate::usage::Kind;
use cells::date::is_date;
use cells::number::{self, Decimal};
use cells::words::is_value;
use messages::error::quoted;

/// Among more blocks than this, only one that is called a total is tested for being one.
const MOST_COMPARED: usize = 20;

pub(crate) fn if_in_blocks<'a>(
    spec: &TableSpec,
    frame: Frame<'a>,
    header: &'a Header,
    decimal: Decimal,
    settings: &Settings,
    findings: &mut Findings,
) -> Frame<'a> {
    let is_absent = |key: &&ColumnSpec| {
        !frame.fields.iter().any(|field| {
            names::named(spec, &field.header()).is_some_and(|column| {
                column.name == key.name && !key.heads.is_some_and(|heads| key.is_named && heads(&field.header()))
            })
        })
    };
    match spec
        .columns
        .iter()
        .filter(is_absent)
        .find_map(|key| Some((key, blocks(spec, key, header, &frame, settings)?)))
    {
        Some((key, mut blocks)) => {
            let totals = if key.is_named { take_totals(&mut blocks, &frame, decimal, findings) } else { Vec::new() };
            findings.note(format!("Each {} has its own columns, which are read as rows.", key.name.replace('_', " ")));
            stack(spec, frame, key, (&blocks, &totals), header.rows[0])
        }
        None => frame,
    }
}

/// A field that belongs to one value of a key, as "Harvest" under "Week 3" does.
struct Block<'a> {
    field: usize,
    key: &'a str,
    name: String,
}

fn blocks<'a>(
    spec: &TableSpec,
    key: &ColumnSpec,
    header: &'a Header,
    frame: &Frame,
    settings: &Settings,
) -> Option<Vec<Block<'a>>> {
    let key_value = |part: &'a str| {
        let names_key = |word| names::declared(spec, word).is_some_and(|(column, _)| column.name == key.name);
        let labelled = part
            .find(|c: char| c.is_ascii_digit())
            .map(|at| part.split_at(at))
            .filter(|(word, value)| is_value(value) && names_key(word));
        let bare = (key.kind == Kind::Year && names::as_year(part).is_some())
            || (key.kind == Kind::Date && key.required && is_date(part) && !number::is_number(part))
            || key.heads.is_some_and(|heads| heads(part));
        labelled.map(|(_, value)| value).or(bare.then_some(part))
    };
    let is_free = |column: &&ColumnSpec| {
        let named =
            |field: &Field| names::declared(spec, &field.header()).is_some_and(|(own, _)| own.name == column.name);
        !frame.fields.iter().any(named)
    };
    let amounts = || spec.columns.iter().filter(|column| column.kind.is_additive() && column.name != key.name);
    // Blocks with no name of their own hold the first amount, and not whichever is left over.
    let measure = || spec.columns.iter().filter(is_free).find(|column| column.required && column.kind == Kind::Number);
    let unnamed = amounts().filter(is_free).find(|column| column.required).or(amounts().next());
    // An open-ended column would take them, unless it is known by headers of another kind.
    let unnamed = unnamed.or_else(|| key.heads.and_then(|_| measure())).filter(|_| {
        spec.others.is_none_or(|others| others.likely.is_some() && (key.heads.is_some() || key.kind == Kind::Date))
    });
    let block = |(index, field): (usize, &Field)| {
        // The user has given it another use.
        if settings.columns.iter().any(|(key, _)| *key == field.header() && key.parse::<usize>().is_err()) {
            return None;
        }
        let parts = &header.parts[*field.columns.first()?];
        let at = parts.iter().position(|part| key_value(part).is_some())?;
        let is_last = at + 1 == parts.len();
        if let Some((key, measure)) = with_measure(spec, key, &parts[at], header).filter(|_| is_last) {
            return Some(Block { field: index, key, name: measure.into() });
        }
        let name = if is_last { unnamed?.name.into() } else { parts.last()?.clone() };
        Some(Block { field: index, key: key_value(&parts[at])?, name })
    };
    let blocks: Vec<Block> = frame.fields.iter().enumerate().filter_map(block).collect();
    let distinct = blocks
        .iter()
        .enumerate()
        .all(|(at, one)| !blocks[..at].iter().any(|other| (other.key, &other.name) == (one.key, &one.name)));
    (distinct && blocks.iter().any(|block| block.key != blocks[0].key)).then_some(blocks)
}

/// "Bear Creek live" or "Live Bear Creek" as a name and what was measured. Any word is a measure beside a name that is
/// known by another header.
fn with_measure<'a>(spec: &TableSpec, key: &ColumnSpec, text: &'a str, header: &Header) -> Option<(&'a str, &'a str)> {
    let heads = key.heads.filter(|_| key.is_named)?;
    let is_measure = |rest: &str| {
        names::declared(spec, rest).is_some_and(|(column, _)| column.kind.is_numeric())
            || names::uncertainty(rest).is_some()
    };
    let is_known = |name: &str| {
        let mut rests = header.parts.iter().filter_map(|parts| parts.last()?.strip_prefix(name));
        rests.any(|rest| rest.is_empty() || rest.strip_prefix([' ', '_']).is_some_and(is_measure))
    };
    // "Bear Creek North Fork" is another stream.
    let mut splits = text.match_indices([' ', '_']).map(|(at, _)| (&text[..at], &text[at + 1..]));
    splits.find(|(name, rest)| heads(name) && !heads(rest) && is_known(name)).or_else(|| {
        // So is "Little Bear Creek", unless a measure stands first in another header.
        let (first, name) = text.split_once([' ', '_'])?;
        let mut others = header.parts.iter().filter_map(|parts| parts.last()?.split_once([' ', '_']));
        (heads(name) && others.any(|(word, rest)| rest == name && is_measure(word))).then_some((name, first))
    })
}

/// Takes out the blocks that are the sum of others, and gives their fields. One that is only called a total is left
/// as a column of its own, for the method to ask about.
fn take_totals(blocks: &mut Vec<Block>, frame: &Frame, decimal: Decimal, findings: &mut Findings) -> Vec<usize> {
    let is_called = |block: &Block| names::speaks_of_a_sum(block.key);
    let is_tested = |block: &Block| blocks.len() <= MOST_COMPARED || is_called(block);
    if !blocks.iter().any(is_tested) {
        return Vec::new();
    }
    let numbers = |block: &Block| {
        let cells = frame.fields[block.field].entries.iter().take(MOST_ROWS);
        Numbers::new(cells.map(|entry| number::read(entry.text, decimal).map(|cell| cell.number)), 1.0)
    };
    let all: Vec<Numbers> = blocks.iter().map(numbers).collect();
    let is_sum = |block: &Block, whole: &Numbers| {
        let others = blocks.iter().zip(&all).filter(|(other, _)| other.name == block.name && other.key != block.key);
        let sum = whole.as_sum_of(&others.map(|(_, own)| own).collect::<Vec<_>>());
        sum.is_some_and(|sum| sum.parts.len() > 1 && (sum.is_firm || is_called(block)))
    };
    let sums = blocks.iter().zip(&all).filter(|(block, whole)| is_tested(block) && is_sum(block, whole));
    let keys: Vec<&str> = sums.map(|(block, _)| block.key).collect();
    let totals: Vec<usize> = blocks.iter().filter(|block| keys.contains(&block.key)).map(|block| block.field).collect();
    for field in totals.iter().map(|at| &frame.fields[*at]) {
        findings.account_for(&field.columns, "the sum of other columns");
        findings.note(format!("{} is the sum of other columns, so it is left out.", quoted(&field.header())));
    }
    blocks.retain(|block| !keys.contains(&block.key));
    if !blocks.iter().all(is_called) {
        blocks.retain(|block| !is_called(block));
    }
    totals
}

fn stack<'a>(
    spec: &TableSpec,
    frame: Frame<'a>,
    key: &ColumnSpec,
    (blocks, totals): (&[Block<'a>], &[usize]),
    header_row: usize,
) -> Frame<'a> {
    let (mut keys, mut names): (Vec<&str>, Vec<&str>) = (Vec::new(), Vec::new());
    for block in blocks {
        if !keys.contains(&block.key) {
            keys.push(block.key);
        }
        if !names.contains(&block.name.as_str()) {
            names.push(&block.name);
        }
    }
    let in_key = |key: &&str| blocks.iter().filter(|block| block.key == *key).collect::<Vec<_>>();
    let groups: Vec<Vec<&Block>> = keys.iter().map(in_key).collect();
    let cell = |block: &Block, row: usize| frame.fields[block.field].entries[row];
    let pairs = (0..frame.rows.len()).flat_map(|row| groups.iter().map(move |group| (row, group)));
    // In field counts no row may mean no fish. So "ND" keeps its row, as does a blank where zeros are written.
    let keeps_marks = spec.columns.iter().any(|column| column.is_named);
    let has_zeros: Vec<bool> =
        frame.fields.iter().map(|field| key.is_named && field.entries.iter().any(|entry| entry.text == "0")).collect();
    let is_kept = |block: &Block, text: &str| {
        !number::is_missing(text) || (keeps_marks && !number::is_blank(text)) || has_zeros[block.field]
    };
    let records: Vec<(usize, &Vec<&Block>)> =
        pairs.filter(|(row, group)| group.iter().any(|block| is_kept(block, cell(block, *row).text))).collect();
    let is_shared = |index: &usize| !totals.contains(index) && !blocks.iter().any(|block| block.field == *index);
    let shared = frame.fields.iter().enumerate().filter(|(index, _)| is_shared(index));
    let repeated = |(_, field): (usize, &Field<'a>)| Field {
        entries: records.iter().map(|(row, _)| field.entries[*row]).collect(),
        parts: field.parts.clone(),
        columns: field.columns.clone(),
        position: field.position,
    };
    let mut fields: Vec<Field> = shared.map(repeated).collect();
    let label = |(row, group): &(usize, &Vec<&Block<'a>>)| Entry {
        text: group[0].key,
        row: header_row as u32,
        ..cell(group[0], *row)
    };
    fields.push(Field {
        parts: vec![key.name.into()],
        columns: Vec::new(),
        position: None,
        entries: records.iter().map(label).collect(),
    });
    for name in names {
        let own = blocks.iter().filter(|block| block.name == name);
        let columns: Vec<usize> = own.map(|block| frame.fields[block.field].columns[0]).collect();
        let value = |(row, group): &(usize, &Vec<&Block>)| match group.iter().find(|block| block.name == name) {
            Some(block) => cell(block, *row),
            None => Entry { text: "", ..cell(group[0], *row) },
        };
        fields.push(Field {
            parts: vec![name.into()],
            position: Some(columns[0]),
            columns,
            entries: records.iter().map(value).collect(),
        });
    }
    Frame { fields, rows: records.iter().map(|(row, _)| frame.rows[*row]).collect(), across: Vec::new() }
}
