//! Columns for each year, week or age, turned into rows.

use super::findings::Findings;
use super::frame::{Entry, Field, Frame};
use super::header::{Header, is_value};
use super::{ColumnSpec, Kind, TableSpec, names};

pub(super) fn if_in_blocks<'a>(
    spec: &TableSpec,
    frame: Frame<'a>,
    header: &'a Header,
    findings: &mut Findings,
) -> Frame<'a> {
    let is_absent = |key: &&ColumnSpec| {
        !frame
            .fields
            .iter()
            .any(|field| names::declared(spec, &field.header()).is_some_and(|(column, _)| column.name == key.name))
    };
    match spec.columns.iter().filter(is_absent).find_map(|key| Some((key, blocks(spec, key, header, &frame)?))) {
        Some((key, blocks)) => {
            findings.note(format!("Each {} has its own columns, which are read as rows.", key.name.replace('_', " ")));
            stack(frame, key, &blocks, header.rows[0])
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

fn blocks<'a>(spec: &TableSpec, key: &ColumnSpec, header: &'a Header, frame: &Frame) -> Option<Vec<Block<'a>>> {
    let key_value = |part: &'a str| {
        let names_key = |word| names::declared(spec, word).is_some_and(|(column, _)| column.name == key.name);
        let labelled = part
            .find(|c: char| c.is_ascii_digit())
            .map(|at| part.split_at(at))
            .filter(|(word, value)| is_value(value) && names_key(word));
        let bare =
            (key.kind == Kind::Year && names::as_year(part).is_some()) || key.heads.is_some_and(|heads| heads(part));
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
    let unnamed = unnamed
        .or_else(|| key.heads.and_then(|_| measure()))
        .filter(|_| spec.others.is_none_or(|others| others.likely.is_some() && key.heads.is_some()));
    let block = |(index, field): (usize, &Field)| {
        let parts = &header.parts[*field.columns.first()?];
        let at = parts.iter().position(|part| key_value(part).is_some())?;
        let name = if at + 1 < parts.len() { parts.last()?.clone() } else { unnamed?.name.into() };
        Some(Block { field: index, key: key_value(&parts[at])?, name })
    };
    let blocks: Vec<Block> = frame.fields.iter().enumerate().filter_map(block).collect();
    let distinct = blocks
        .iter()
        .enumerate()
        .all(|(at, one)| !blocks[..at].iter().any(|other| (other.key, &other.name) == (one.key, &one.name)));
    (distinct && blocks.iter().any(|block| block.key != blocks[0].key)).then_some(blocks)
}

fn stack<'a>(frame: Frame<'a>, key: &ColumnSpec, blocks: &[Block<'a>], header_row: usize) -> Frame<'a> {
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
    let records: Vec<(usize, &Vec<&Block>)> = pairs
        .filter(|(row, group)| group.iter().any(|block| !super::number::is_missing(cell(block, *row).text)))
        .collect();
    let shared = frame.fields.iter().enumerate().filter(|(index, _)| !blocks.iter().any(|block| block.field == *index));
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
