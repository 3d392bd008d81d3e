//! The table turned so that each record is a row, however it was laid out.

use crate::settings::Settings;
use crate::usage::Kind;
use cells::date::is_date;
use cells::number::{is_missing, is_nines, parse_number, parse_printed};
use cells::words::{as_year, scale, squash};
use messages::error::{Error, Result, quoted};
use messages::text::sentence_list;

pub(crate) const HEADINGS: [&str; 2] = ["Section", "Subsection"];

const SAMPLE: usize = 200;

/// A cell and its place in the grid.
#[derive(Clone, Copy)]
pub(crate) struct Entry<'a> {
    pub text: &'a str,
    pub row: u32,
    pub column: u32,
}

/// One column to be, with an entry for each record.
pub(crate) struct Field<'a> {
    /// The header's cells from the top down.
    pub parts: Vec<String>,
    /// The columns of the grid that it comes from. There are none when it comes from a row or from headings.
    pub columns: Vec<usize>,
    /// What `table.column.NUMBER` calls it, counted from 0.
    pub position: Option<usize>,
    pub entries: Vec<Entry<'a>>,
}

pub(crate) struct Frame<'a> {
    pub fields: Vec<Field<'a>>,
    /// Each record's row in the grid.
    pub rows: Vec<usize>,
    /// When records are columns, what each is called.
    pub across: Vec<String>,
}

impl<'a> Field<'a> {
    pub fn header(&self) -> String {
        match (&self.parts[..], self.position) {
            ([], Some(position)) => format!("Column {}", position + 1),
            (parts, _) => parts.join(" "),
        }
    }

    /// The first cells that hold something, by which a column is judged.
    pub fn sample(&self) -> impl Iterator<Item = &'a str> + Clone {
        self.entries.iter().map(|entry| entry.text).filter(|text| !is_missing(text)).take(SAMPLE)
    }

    /// Whether it has values, and nearly all could be of this kind.
    pub fn suits(&self, kind: Kind) -> bool {
        let fits = |text: &&str| {
            let number = || parse_printed(text).map(|(number, _)| number.value);
            match kind {
                Kind::Text => true,
                Kind::Year => as_year(text).is_some(),
                Kind::Date => is_date(text) || number().is_some_and(|day| day.fract() == 0.0),
                Kind::Count => number().is_some_and(|count| count.fract() == 0.0 && (count >= 0.0 || is_nines(text))),
                Kind::Amount => number().is_some_and(|amount| amount >= 0.0 || is_nines(text)),
                Kind::Proportion => {
                    number().is_some_and(|share| (0.0..=1.0).contains(&(share * scale(&self.header()))))
                }
                Kind::Net | Kind::Number => number().is_some(),
            }
        };
        10 * self.sample().filter(fits).count() > 9 * self.sample().count()
    }

    /// Whether it mostly counts up by one, as the numbers of rows, days and scales on a card do.
    pub fn is_serial(&self) -> bool {
        let numbers: Vec<f64> = self.sample().filter_map(parse_number).collect();
        let steps = numbers.windows(2).filter(|pair| pair[1] == pair[0] + 1.0).count();
        numbers.len() > 3 && 5 * steps >= 4 * (numbers.len() - 1)
    }

    pub fn is_mostly_filled(&self) -> bool {
        let stride = self.entries.len().div_ceil(SAMPLE).max(1);
        let cells = || self.entries.iter().step_by(stride);
        5 * cells().filter(|entry| !is_missing(entry.text)).count() >= 4 * cells().count()
    }

    pub fn mostly(&self, test: fn(&str) -> bool) -> bool {
        2 * self.sample().filter(|text| test(text)).count() > self.sample().count()
    }
}

impl Frame<'_> {
    /// The fields that a setting means by this number or header.
    pub fn called(&self, key: &str) -> Vec<usize> {
        let number = key.parse::<usize>().ok().and_then(|number| number.checked_sub(1));
        let squashed = squash(key);
        let tests: [&dyn Fn(&Field) -> bool; 3] = [
            &|field| number.is_some_and(|at| field.position == Some(at) || field.columns.contains(&at)),
            &|field| field.header() == key,
            &|field| squash(&field.header()) == squashed,
        ];
        let matching =
            |test: &&dyn Fn(&Field) -> bool| (0..self.fields.len()).filter(|at| test(&self.fields[*at])).collect();
        tests.iter().map(matching).find(|found: &Vec<usize>| !found.is_empty()).unwrap_or_default()
    }

    pub fn no_such_column(&self, option: &str) -> Error {
        let headers = sentence_list(self.fields.iter().map(|field| quoted(&field.header())));
        Error::new("The table has no such column.", format!("Give its number, or one of {headers}.")).for_option(option)
    }

    /// What a setting should call each field: its header, where that is plain and its own, or else its number.
    pub fn keys(&self, settings: &Settings) -> Vec<String> {
        let headers: Vec<String> = self.fields.iter().map(Field::header).collect();
        let key = |(field, header): (&Field, &String)| {
            let is_plain = header.contains(char::is_alphabetic) && !header.contains(['=', '[']) && header.len() <= 60;
            let is_own = || headers.iter().filter(|other| *other == header).count() == 1;
            let number = field.position.map(|at| (at + 1).to_string());
            let is_set = |number: &String| settings.columns.iter().any(|(key, _)| key == number);
            number.filter(|number| is_set(number) || !is_plain || !is_own()).unwrap_or(header.clone())
        };
        self.fields.iter().zip(&headers).map(key).collect()
    }

    /// The name that the settings give each field. A choice by number, as the page makes, beats one by header.
    pub fn chosen_names<'a>(&self, settings: &'a Settings) -> Result<Vec<Option<&'a str>>> {
        let mut chosen = vec![None; self.fields.len()];
        for by_number in [false, true] {
            for (key, name) in settings.columns.iter().filter(|(key, _)| key.parse::<usize>().is_ok() == by_number) {
                let found = self.called(key);
                if found.is_empty() {
                    return Err(self.no_such_column(&settings.option(&format!("column.{key}"))));
                }
                found.into_iter().for_each(|at| chosen[at] = Some(name.as_str()));
            }
        }
        Ok(chosen)
    }

    /// Keeps these records.
    pub fn retain(&mut self, kept: &[bool]) {
        self.fields.iter_mut().for_each(|field| retain(&mut field.entries, kept));
        retain(&mut self.rows, kept);
        retain(&mut self.across, kept);
    }
}

pub(crate) fn retain<T>(items: &mut Vec<T>, kept: &[bool]) {
    let mut kept = kept.iter();
    items.retain(|_| kept.next() == Some(&true));
}
