//! Two tables made one: stacked where they have the same columns, and otherwise joined by their key.

use super::keys::{Holds, rows_of};
use super::records::{Column, Record, Records};
use crate::names;
use cells::date::Order;
use cells::words::{has_word, squash, words};
use kernels::order::{Order as _, distinct};
use messages::error::{Error, Result, quoted};
use messages::text::sentence_list;

/// A column that both have, by its place in each.
type Shared = [usize; 2];

pub(super) struct Pair<'a> {
    tables: [&'a Records; 2],
    shared: Vec<Shared>,
    /// The name of each part.
    names: &'a [&'a str],
}

impl<'a> Pair<'a> {
    /// A header with one of `other_years` counts its years from another event, so they are not those of a "Run year".
    pub fn new(tables: [&'a Records; 2], names: &'a [&'a str], other_years: &[&str]) -> Self {
        let [own, others] = tables.map(|table| identities(&table.columns));
        let same = |(at, identity): (usize, &String)| Some([at, others.iter().position(|other| other == identity)?]);
        let mut shared: Vec<Shared> = own.iter().enumerate().filter_map(same).collect();
        for holds in [Holds::Years, Holds::Dates] {
            let [left, right] = [0, 1].map(|side| -> Vec<usize> {
                (0..tables[side].columns.len()).filter(|at| tables[side].columns[*at].holds == holds).collect()
            });
            let ([left], [right]) = (&left[..], &right[..]) else { continue };
            let headers = [&tables[0].columns[*left].header, &tables[1].columns[*right].header];
            let events = headers.map(|header| other_years.iter().find(|word| has_word(header, &[word])));
            let is_alike = events[0] == events[1] || headers.iter().any(|header| words(header).len() == 1);
            if is_alike && !shared.iter().any(|pair| pair[0] == *left || pair[1] == *right) {
                shared.push([*left, *right]);
            }
        }
        shared.order();
        Self { tables, shared, names }
    }

    pub fn has_same_columns(&self) -> bool {
        self.tables.iter().all(|table| table.columns.len() == self.shared.len())
    }

    pub fn has_key(&self) -> bool {
        self.shared.iter().any(|column| self.holds(column) != Holds::Figures)
    }

    fn holds(&self, column: &Shared) -> Holds {
        match [0, 1].map(|side| self.tables[side].columns[column[side]].holds) {
            [one, other] if one == other || one.is_time() => one,
            [_, other] if other.is_time() => other,
            _ => Holds::Labels,
        }
    }

    fn both(&self) -> String {
        format!("{} and {}", self.tables[0].name, self.tables[1].name)
    }

    fn place(&self, row: &Record) -> String {
        format!("row {} of {}", row.line, self.names[row.part])
    }

    fn header(&self, side: usize, column: &Shared) -> &str {
        &self.tables[side].columns[column[side]].header
    }

    /// As in "Year 1996 and Stock Kenai".
    fn key_text(&self, side: usize, row: &Record, key: &[Shared]) -> String {
        sentence_list(
            key.iter().map(|column| format!("{} {}", self.header(side, column), quoted(&row.cells[column[side]]))),
        )
    }

    /// `None` for a row that lacks a part of it.
    fn keys(&self, side: usize, key: &[Shared]) -> Vec<Option<String>> {
        let of_row = |row: &Record| {
            let value =
                |column: &Shared| Some(self.holds(column).value(&row.cells[column[side]], Order::MonthFirst)? + "\t");
            key.iter().map(value).collect()
        };
        self.tables[side].rows.iter().map(of_row).collect()
    }

    /// The years and dates, and then the labels. A column of remarks has gaps, and so is not among them.
    fn possible_key(&self) -> Vec<Shared> {
        let is_full =
            |column: &Shared| [0, 1].iter().all(|side| self.keys(*side, &[*column]).iter().all(Option::is_some));
        let times = self.shared.iter().filter(|column| self.holds(column).is_time());
        let labels = self.shared.iter().filter(|column| self.holds(column) == Holds::Labels && is_full(column));
        times.chain(labels).copied().collect()
    }

    pub fn stack(&self) -> Result<Records> {
        let key = self.possible_key();
        let [own, added] = [0, 1].map(|side| self.keys(side, &key));
        let (own_rows, [first, second]) = (rows_of(&own), self.tables);
        for (row, value) in second.rows.iter().zip(&added).filter(|_| !key.is_empty()) {
            if let Some(earlier) = value.as_deref().and_then(|value| own_rows.get(value)) {
                let (one, other) = (self.place(&first.rows[earlier[0]]), self.place(row));
                return Err(Error::new(
                    format!(
                        "{} is in {one} and in {other}, and the two tables have the same columns.",
                        self.key_text(1, row, &key)
                    ),
                    "Give each a column that tells them apart, such as the stock or the year, or headers of its own. If they are the same records, remove one.",
                ));
            }
        }
        let (mut stacked, places) = self.widened();
        stacked.rows.extend(second.rows.iter().map(|row| moved(row, &places, stacked.columns.len())));
        stacked.notes.push(format!("The rows of {} are put under those of {}.", second.name, first.name));
        Ok(stacked)
    }

    pub fn join(&self) -> Result<Records> {
        let key = self.key()?;
        let [own, added] = [0, 1].map(|side| self.keys(side, &key));
        let own_rows = rows_of(&own);
        let (mut joined, places) = self.widened();
        let mut matched = 0;
        for (row, value) in self.tables[1].rows.iter().zip(&added) {
            let new = moved(row, &places, joined.columns.len());
            let Some(at) = value.as_deref().and_then(|value| own_rows.get(value)).map(|rows| rows[0]) else {
                joined.rows.push(new);
                continue;
            };
            self.check_agreement(&self.tables[0].rows[at], row, &key)?;
            for (cell, other) in joined.rows[at].cells.iter_mut().zip(new.cells) {
                if !other.is_empty() && Holds::Figures.value(cell, Order::MonthFirst).is_none() {
                    *cell = other;
                }
            }
            matched += 1;
        }
        let headers = sentence_list(key.iter().map(|column| quoted(self.header(0, column))));
        if matched == 0 && !own.is_empty() && !added.is_empty() && !self.are_other_times(&key) {
            return Err(Error::new(
                format!(
                    "No row of {} has the same {headers} as a row of {}.",
                    self.tables[1].name, self.tables[0].name
                ),
                "Write them alike in both, with the year in both or in neither.",
            ));
        }
        let alone = joined.rows.len() - matched;
        let gaps = match alone {
            0 => String::new(),
            1 => " 1 row is in only one of them, and has blanks.".into(),
            _ => format!(" {alone} rows are in only one of them, and have blanks."),
        };
        joined.notes.push(format!("{} is joined to {} by {headers}.{gaps}", self.tables[1].name, self.tables[0].name));
        if self.holds(&key[0]).is_time() {
            let new = added.iter().filter(|value| value.as_deref().is_none_or(|value| !own_rows.contains_key(value)));
            put_in_order(&mut joined.rows, &own, new);
        }
        Ok(joined)
    }

    /// The years and dates, with as few labels as give each row a key of its own.
    fn key(&self) -> Result<Vec<Shared>> {
        let possible = self.possible_key();
        let times = possible.iter().filter(|column| self.holds(column).is_time()).count();
        let mut refusal = Error::new(
            format!("{} have different columns, and no year, date or label in common to join them by.", self.both()),
            "Give both a column of years, dates or names, under the same header.",
        );
        for length in times.max(1)..=possible.len() {
            match [0, 1].iter().find_map(|side| self.fault(*side, &possible[..length])) {
                Some(fault) => refusal = fault,
                None => return Ok(possible[..length].into()),
            }
        }
        Err(refusal)
    }

    fn fault(&self, side: usize, key: &[Shared]) -> Option<Error> {
        let (keys, rows) = (self.keys(side, key), &self.tables[side].rows);
        if let Some(row) = keys.iter().position(Option::is_none).map(|at| &rows[at]) {
            return Some(Error::new(
                format!("{} in {} does not say which row it joins.", self.key_text(side, row, key), self.place(row)),
                "Fill it in or correct it, or remove the row.",
            ));
        }
        let repeated = rows_of(&keys).into_values().find(|rows| rows.len() > 1)?;
        let (one, other) = (&rows[repeated[0]], &rows[repeated[1]]);
        Some(Error::new(
            format!(
                "{} is in {} and in {}, so joining would count a row of {} twice.",
                self.key_text(side, one, key),
                self.place(one),
                self.place(other),
                self.tables[1 - side].name
            ),
            "Keep one row for each, or give both tables the column that tells those rows apart.",
        ))
    }

    fn check_agreement(&self, own: &Record, added: &Record, key: &[Shared]) -> Result<()> {
        for column in &self.shared {
            let cells = [&own.cells[column[0]], &added.cells[column[1]]];
            if let [Some(one), Some(other)] = cells.map(|cell| self.holds(column).value(cell, Order::MonthFirst))
                && one != other
            {
                let problem = format!(
                    "For {} it is {} in {}, but {} in {}.",
                    self.key_text(1, added, key),
                    quoted(cells[0]),
                    self.tables[0].name,
                    quoted(cells[1]),
                    self.place(added)
                );
                let remedy = "Correct one of them. If they are different things, give them different headers.";
                return Err(Error::new(problem, remedy).in_column(self.header(1, column)));
            }
        }
        Ok(())
    }

    /// Whether tables with no row in common only cover different periods, and do not write their keys differently.
    fn are_other_times(&self, key: &[Shared]) -> bool {
        let has_years = |side: usize| {
            let dated =
                self.tables[side].cells(key[0][side]).filter_map(|cell| cells::date::read(cell, Order::MonthFirst));
            distinct(dated.map(|(first, _)| first.year.is_some()))
        };
        self.holds(&key[0]).is_time() && has_years(0) == has_years(1)
    }

    /// The first table with the columns that only the second has, and the place there of each of the second's columns.
    fn widened(&self) -> (Records, Vec<usize>) {
        let (mut wide, second) = (self.tables[0].clone(), self.tables[1]);
        let mut places: Vec<Option<usize>> = vec![None; second.columns.len()];
        for column in &self.shared {
            let (own, other) = (&mut wide.columns[column[0]], &second.columns[column[1]]);
            own.sources.extend(&other.sources);
            own.holds = self.holds(column);
            // "Brood year" says more than "Year".
            if own.holds.is_time() && words(&own.header).len() == 1 && words(&other.header).len() > 1 {
                own.header.clone_from(&other.header);
            }
            places[column[1]] = Some(column[0]);
        }
        for (at, column) in second.columns.iter().enumerate() {
            if places[at].is_some() {
                continue;
            }
            let owner = at.checked_sub(1).and_then(|before| places[before]).filter(|_| is_bare_spread(&column.header));
            let place = owner.map_or(wide.columns.len(), |owner| owner + 1);
            wide.columns.insert(place, column.clone());
            wide.rows.iter_mut().for_each(|row| row.cells.insert(place, String::new()));
            places.iter_mut().flatten().filter(|later| **later >= place).for_each(|later| *later += 1);
            places[at] = Some(place);
        }
        wide.name = self.both();
        wide.notes.extend_from_slice(&second.notes);
        wide.warnings.extend_from_slice(&second.warnings);
        (wide, places.into_iter().flatten().collect())
    }
}

/// "SE" or "CV" alone, which belongs to the column on its left.
fn is_bare_spread(header: &str) -> bool {
    names::uncertainty(header).is_some_and(|(_, owner)| owner.is_empty())
}

/// What is the same for the same column of two tables, and differs between the columns of one.
fn identities(columns: &[Column]) -> Vec<String> {
    let mut all: Vec<String> = Vec::new();
    for Column { header, .. } in columns {
        let owner = all.last().filter(|_| is_bare_spread(header)).cloned().unwrap_or_default();
        // Ages 1.2 and 12, or 6 and 6+, are not the same.
        let marks = header.chars().filter(|mark| header.contains(char::is_numeric) && ".+".contains(*mark));
        let mut identity = owner + &squash(header) + &marks.collect::<String>();
        while all.contains(&identity) {
            identity.push('\t');
        }
        all.push(identity);
    }
    all
}

fn moved(row: &Record, places: &[usize], width: usize) -> Record {
    let mut cells = vec![String::new(); width];
    places.iter().zip(&row.cells).for_each(|(place, cell)| cells[*place].clone_from(cell));
    Record { cells, part: row.part, line: row.line }
}

/// New rows go among the first table's own, if those run forwards or backwards in time.
fn put_in_order<'a>(rows: &mut Vec<Record>, own: &'a [Option<String>], new: impl Iterator<Item = &'a Option<String>>) {
    let is_rising = own.is_sorted();
    if is_rising || own.iter().rev().is_sorted() {
        let mut keyed: Vec<_> = own.iter().chain(new).zip(rows.drain(..)).collect();
        keyed.order_by(|(one, _), (other, _)| if is_rising { one.cmp(other) } else { other.cmp(one) });
        rows.extend(keyed.into_iter().map(|(_, row)| row));
    }
}
