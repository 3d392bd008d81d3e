//! One stream, bank or species that is written in two ways.

use super::components::names::species;
use crate::error::quoted;
use crate::method::{OneOf, OptionSpec, Options, one_of};
use crate::order::{Order, distinct};
use crate::report::Findings;
use crate::text::sentence_list;
use std::collections::BTreeMap;
use table::{Row, letters, words};

one_of! {
    pub(crate) enum NearNames for "spellings" {
        Auto = ("auto", "Ask"),
        Same = ("same", "Are the same"),
        Different = ("different", "Are different"),
    }
}

/// Every name is set against every other.
const MOST_COMPARED: usize = 400;
const GENERIC: [&str; 6] = ["salmon", "creek", "river", "stream", "bank", "the"];

pub(crate) const SPELLINGS: OptionSpec = OptionSpec::one_of::<NearNames>("Names that are nearly alike");

/// Each name as written, with the commonest way of writing it.
pub(crate) struct Spellings<'a>(BTreeMap<&'a str, &'a str>);

impl<'a> Spellings<'a> {
    /// Each row comes with its occasion, such as its day. Two names that share an occasion are of two things.
    pub fn new(column: &str, rows: &[(i64, Row<'a>)], options: &Options, findings: &mut Findings) -> Self {
        let mut occasions: BTreeMap<&str, Vec<i64>> = BTreeMap::new();
        for (occasion, row) in rows {
            row.text(column).into_iter().for_each(|name| occasions.entry(name).or_default().push(*occasion));
        }
        let mut names: Vec<(&str, Vec<i64>)> = occasions.into_iter().collect();
        names.order_by(|one, other| other.1.len().cmp(&one.1.len()));
        let names: Vec<_> = names.into_iter().map(|(name, own)| (name, distinct(own))).collect();
        let (mut usual, mut by_letters, mut doubts) = (BTreeMap::new(), BTreeMap::new(), Vec::new());
        for (at, (name, own)) in names.iter().enumerate() {
            let mut commoner = names[..at].iter().filter(|_| at < MOST_COMPARED && !options.is(NearNames::Different));
            let near = commoner.find(|(other, its)| {
                let is_synonym = column == "species" && are_one_species(name, other);
                usual[other] == *other && (is_synonym || (is_near(name, other) && own.is_disjoint(its)))
            });
            let same = *by_letters.entry(name.to_lowercase().replace([' ', '.', '_'], "")).or_insert_with(|| {
                doubts.extend(near.map(|(other, _)| format!("{} as {}", quoted(name), quoted(other))));
                near.map_or(*name, |near| near.0)
            });
            usual.insert(*name, same);
        }
        if !doubts.is_empty() && options.is(NearNames::Auto) {
            let choices = [("They are the same", NearNames::Same), ("They are different", NearNames::Different)];
            let choices = choices.map(|(label, value)| value.choice(label));
            let (table, list) = (rows[0].1.table(), sentence_list(doubts));
            let message = format!("Some names seem to be of the same thing, so they are read as one: {list}.");
            findings.ask(table.name(), table.question(&message, choices.into()));
        }
        Self(usual)
    }

    pub fn of(&self, name: &'a str) -> &'a str {
        self.0.get(name).unwrap_or(&name)
    }
}

fn telling(name: &str) -> Vec<String> {
    words(name).into_iter().filter(|word| !GENERIC.contains(&word.as_str())).collect()
}

/// "King" and "Chinook salmon" are, but "Chinook jack" is kept apart on purpose.
fn are_one_species(one: &str, other: &str) -> bool {
    species(one).is_some() && species(one) == species(other) && [one, other].iter().all(|name| telling(name).len() == 1)
}

/// By a word cut short, a word such as "creek" left off, or one letter of a long name.
fn is_near(one: &str, other: &str) -> bool {
    let digits = |name: &str| name.replace(|letter: char| !letter.is_numeric(), "");
    let is_cut = |one: &String, other: &String| {
        let mut rest = other.chars();
        one.get(..1) == other.get(..1)
            && (other.starts_with(one) || (one.len() < 4 && one.chars().all(|own| rest.any(|its| its == own))))
    };
    let (all, telling) = ([one, other].map(words), [one, other].map(telling));
    let agree = |[one, other]: &[Vec<String>; 2]| {
        !one.is_empty()
            && one.len() == other.len()
            && one.iter().zip(other).all(|(one, other)| is_cut(one, other) || is_cut(other, one))
    };
    let [own, its] = telling.each_ref().map(|words| letters(&words.concat()).into_bytes());
    let start = own.iter().zip(&its).take_while(|(one, other)| one == other).count();
    let end = own[start..].iter().rev().zip(its[start..].iter().rev()).take_while(|(one, other)| one == other).count();
    let is_slip = own.len().min(its.len()) >= 4 && own.len().max(its.len()) - start - end <= 1;
    digits(one) == digits(other) && (agree(&all) || agree(&telling) || is_slip)
}

#[cfg(test)]
mod tests {
    use super::is_near;

    #[test]
    fn short_forms_and_slips_are_near_and_neighbours_are_not() {
        for (one, other) in [
            ("Bear Cr", "Bear Creek"),
            ("Bear Ck", "Bear Creek"),
            ("L", "left"),
            ("chinook", "Chinook salmon"),
            ("Chinok", "Chinook"),
        ] {
            assert!(is_near(one, other), "{one}");
        }
        for (one, other) in [
            ("North Fork", "South Fork"),
            ("Site 1", "Site 12"),
            ("Creek A", "Creek B"),
            ("Bear Creek", "Little Bear Creek"),
        ] {
            assert!(!is_near(one, other), "{one}");
        }
    }
}
