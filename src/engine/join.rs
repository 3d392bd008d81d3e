//! Several files as one table: for a method that is known, or wherever some of them would make one that a method reads.

use super::attempt::table_spec;
use crate::error::{Error, Result};
use crate::fishery::{ages, lexicon};
use crate::methods::{self, CATALOGUE};
use serde::Serialize;
use serde_json::{Map, Value};
use table::{ColumnSpec, Joined, Joiner, Kind, Part, Settings, TableSpec};

/// Such a year is not the year of the run.
const OTHER_YEARS: [&str; 5] = ["brood", "cohort", "smolt", "release", "entry"];

/// What helps to find a header before the method is known.
const ANY: TableSpec = lexicon::table(
    "table",
    "",
    "",
    &[ColumnSpec::new("year", Kind::Year, "").optional(), ColumnSpec::new("date", Kind::Date, "").optional()],
)
.others(ColumnSpec::new("figure", Kind::Number, "").heads(ages::is_age));

/// The start page tries many ways to put files together, so it passes over large ones.
const MOST_BYTES_TRIED: usize = 5_000_000;
/// Of so few files, every choice is tried.
const FEW: usize = 4;
const MOST_UNIONS: usize = 12;
/// The lines that show which columns a method uses.
const SAMPLE_LINES: usize = 300;

pub(crate) struct Source {
    pub name: String,
    pub data: Vec<u8>,
    /// The settings that say how it is read, named as those of the table that it is to be a part of.
    pub options: Map<String, Value>,
}

fn joiner<'a>(spec: &'a TableSpec, sources: &'a [Source]) -> Result<Joiner<'a>> {
    let part = |Source { name, data, options }: &'a Source| {
        Ok(Part { name, data, settings: Settings::from_options(spec.name, options)? })
    };
    Ok(Joiner::new(spec, &sources.iter().map(part).collect::<Result<Vec<_>>>()?, &OTHER_YEARS))
}

pub(crate) fn join(method: &str, table: &str, sources: &[Source]) -> Result<Joined> {
    let method = methods::find(method)?.0;
    let spec = table_spec(method, table)?;
    if spec.raw {
        return Err(Error::new("Files of this kind cannot be joined.", "Give one file.").in_table(table));
    }
    joiner(spec, sources)?.join(&Vec::from_iter(0..sources.len())).map_err(|mut error| {
        error.choices_mut().1.iter_mut().for_each(|choice| choice.method = method.name);
        error
    })
}

/// Some of the files as one table.
#[derive(Serialize)]
pub(crate) struct Union {
    members: Vec<usize>,
    #[serde(flatten)]
    joined: Joined,
    /// Each method and table that would use something of every member.
    readers: Vec<(&'static str, &'static str)>,
}

/// Settings in `sources` are those of a table called `table`.
pub(crate) fn unions(sources: &[Source]) -> Result<Vec<Union>> {
    if sources.iter().map(|source| source.data.len()).max() > Some(MOST_BYTES_TRIED) {
        return Ok(Vec::new());
    }
    let joiner = joiner(&ANY, sources)?;
    let union = |members: Vec<usize>| {
        let joined = joiner.join(&members).ok()?;
        Some(Union { readers: readers(&joined, &members), members, joined })
    };
    Ok(groups(&joiner, sources.len()).into_iter().filter_map(union).take(MOST_UNIONS).collect())
}

fn groups(joiner: &Joiner, count: usize) -> Vec<Vec<usize>> {
    let mut groups: Vec<Vec<usize>> = Vec::new();
    if count <= FEW {
        groups.extend((0..1 << count).map(|chosen| (0..count).filter(|at| chosen >> at & 1 == 1).collect()));
    } else {
        for at in 0..count {
            match groups.iter_mut().find(|group| joiner.join(&[group, &[at][..]].concat()).is_ok()) {
                Some(group) => group.push(at),
                None => groups.push(vec![at]),
            }
        }
        // One file that no method wants must not keep the others apart.
        let without = |group: &Vec<usize>, at: usize| [&group[..at], &group[at + 1..]].concat();
        let smaller = groups.iter().flat_map(|group| (0..group.len()).map(move |at| without(group, at)));
        groups.extend(smaller.collect::<Vec<_>>());
    }
    groups.retain(|group| group.len() > 1);
    groups
}

fn readers(joined: &Joined, members: &[usize]) -> Vec<(&'static str, &'static str)> {
    let sample: String = joined.text.split_inclusive('\n').take(SAMPLE_LINES).collect();
    let uses_all = |spec: &TableSpec| {
        let Ok(settings) = Settings::from_options(spec.name, &Map::new()) else { return false };
        let columns = table::preview(spec, sample.as_bytes(), &settings, &|_, _| None).columns;
        let is_used = |member: &usize| {
            let holds = |sources: &[(usize, Option<usize>)]| sources.iter().any(|(part, _)| part == member);
            let own = || joined.sources.iter().zip(&columns).filter(|(sources, _)| holds(sources));
            // The columns that fewest others share are what it brings, since all have the key.
            let fewest = own().map(|(sources, _)| sources.len()).min();
            own().any(|(sources, column)| Some(sources.len()) == fewest && column.name.is_some())
        };
        members.iter().all(is_used)
    };
    let tables = CATALOGUE.iter().flat_map(|(method, _)| method.tables.iter().map(|spec| (method.name, spec)));
    tables.filter(|(_, spec)| !spec.raw && uses_all(spec)).map(|(method, spec)| (method, spec.name)).collect()
}
