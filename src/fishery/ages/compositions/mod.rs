//! A table of the ages and sexes of each part of a run, given as fish sampled, as shares or as estimated numbers.

mod estimated;
mod sample;
mod sampled;

pub(crate) use sample::Shares;

use super::class::{By, Class};
use super::stratified::{Design, total};
use super::{AGES, Age, AgeCells, FRESHWATER, Sex, WHOLE_AGES, need_total};
use crate::error::{Result, quoted};
use crate::fishery::components::roles;
use crate::fishery::lexicon;
use crate::report::Findings;
use crate::stats::Estimate;
use crate::text::sentence_list;
use sample::{Entry, Sample, outermost};
use std::cell::OnceCell;
use std::collections::BTreeMap;
use table::{ColumnSpec, Kind, Row, Table, TableSpec};

const fn amount(name: &'static str, help: &'static str) -> ColumnSpec {
    ColumnSpec::new(name, Kind::Amount, help).optional()
}

const COLUMNS: &[ColumnSpec] = &[
    ColumnSpec::new("year", Kind::Year, "The year of the run.").optional().means(lexicon::YEARS),
    ColumnSpec::new("component", Kind::Text, "The part of the run that was sampled.")
        .optional()
        .means(&[lexicon::COMPONENT]),
    ColumnSpec::new("age", Kind::Text, "A European age such as 1.3, or a total age.")
        .means(&[lexicon::AGE, lexicon::OCEAN_AGE])
        .unless(&["sex"])
        .heads(super::is_age),
    ColumnSpec::new("sex", Kind::Text, "F or M, or All for a row of both.").optional().means(&[lexicon::SEX]),
    amount("number", "The fish sampled in this class, or with an SE the fish estimated.").uncertain().means(&[
        lexicon::COUNT,
        lexicon::SAMPLED,
        lexicon::NUMBER,
    ]),
    ColumnSpec::new("proportion", Kind::Proportion, "The share in this class, in place of number.")
        .optional()
        .uncertain()
        .means(&[lexicon::PROPORTION]),
    amount("sample_size", "The fish aged, where proportions have no SE.").means(&[lexicon::SAMPLE_SIZE]),
    amount("effective_sample_size", "In its place: the sample from an endless run that they are worth.")
        .means(&[lexicon::EFFECTIVE_SIZE, lexicon::SAMPLE_SIZE]),
    ColumnSpec::new("stratum", Kind::Text, "The period or area of the fish sampled.").optional(),
    amount("stratum_total", "The fish that the stratum's samples were drawn from.").uncertain(),
];

pub(crate) const fn table(help: &'static str) -> TableSpec {
    lexicon::table("ages", "Age compositions", help, COLUMNS)
        .key(&["year", "component", "stratum", "age", "sex"])
        .one_series(lexicon::STOCKS)
        .crossed_by("sex")
        .settings(&[AGES, WHOLE_AGES, FRESHWATER, sampled::NUMBERS])
}

pub(crate) struct Compositions<'a> {
    samples: BTreeMap<(Option<i32>, &'a str), Sample<'a>>,
    table: &'a Table,
    design: Design,
    /// The first part whose strata are far from its fish, and the first whose numbers may not be a sample.
    uneven: OnceCell<String>,
    doubted: OnceCell<String>,
}

/// The part that a row of another table names.
pub(crate) fn component<'a>(row: Row, names: &[&'a str]) -> Result<&'a str> {
    let name = row.need("component", Row::text)?;
    roles::find(names, name).map_err(|_| {
        let remedy = format!("Use one of {}.", sentence_list(names.iter().map(|name| quoted(name))));
        row.error("component", format!("{} is not a part of the run.", quoted(name)), remedy)
    })
}

fn part_name(name: &str, year: Option<i32>) -> String {
    year.map_or(name.into(), |year| format!("{name} in {year}"))
}

fn is_all(text: &str) -> bool {
    ["all", "both", "total", "combined"].iter().any(|word| word.eq_ignore_ascii_case(text))
}

impl<'a> Compositions<'a> {
    /// Rows that name no part are of the `usual` one. `years` are those of the parts.
    pub fn read(
        table: &'a Table,
        names: &[&'a str],
        usual: Option<&'a str>,
        years: &[Option<i32>],
        design: Design,
        findings: &mut Findings,
    ) -> Result<Self> {
        let (cells, mut odd_sexes) = (AgeCells::new(table, findings), Vec::new());
        let mut groups: BTreeMap<(Option<i32>, &str), Vec<Entry>> = BTreeMap::new();
        for row in table.rows() {
            let name = usual.filter(|_| row.text("component").is_none()).map_or_else(|| component(row, names), Ok)?;
            let year = match years {
                [only] => only.and(row.year("year").or(*only)),
                _ => Some(row.need("year", Row::year)?),
            };
            let (age, sex) = (row.text("age"), row.text("sex"));
            let is_unsexed = sex.is_some_and(|sex| Sex::named(sex).is_none() && !is_all(sex));
            let is_margin =
                [age, sex].into_iter().flatten().any(is_all).then_some(true).or(is_unsexed.then_some(false));
            let is_ageless = age.map_or(table.has("sex") || row.number("number") == Some(0.0), is_all);
            let class = Class { age: (!is_ageless).then(|| cells.of(row)).transpose()?, sex: sex.and_then(Sex::named) };
            let is_odd = |sex: &&str| is_unsexed && !Sex::is_unknown(sex);
            odd_sexes.extend(sex.filter(is_odd).filter(|sex| odd_sexes.len() < 20 && !odd_sexes.contains(sex)));
            groups.entry((year, name)).or_default().push(Entry { row, class, is_margin });
        }
        if !odd_sexes.is_empty() {
            findings.warn(format!("Fish whose sex is neither F nor M count as unsexed: {}.", sentence_list(odd_sexes)));
        }
        let mut samples = BTreeMap::new();
        for (key @ (_, name), entries) in groups {
            samples.insert(key, Sample { strata: sampled::strata(&entries, name)?, entries });
        }
        let compositions = Self { samples, table, design, uneven: OnceCell::new(), doubted: OnceCell::new() };
        compositions.warn_of_strata(findings);
        Ok(compositions)
    }

    fn warn_of_strata(&self, findings: &mut Findings) {
        let names = |wanted: &dyn Fn(&Sample) -> bool| {
            let found = self.samples.iter().filter(|(_, sample)| wanted(sample));
            Some(sentence_list(crate::order::distinct(found.map(|((_, name), _)| *name)))).filter(|all| !all.is_empty())
        };
        let is_split = |one: &Sample| {
            one.entries.iter().any(|entry| entry.row.key("stratum") != one.entries[0].row.key("stratum"))
        };
        if let Some(names) = names(&|sample| sample.strata.is_empty() && is_split(sample)) {
            findings.warn(format!("The strata of {names} have no stratum_total, so they are pooled without weights."));
        }
        if let Some(names) = names(&|sample| sampled::has_thin_strata(sample, self.design)) {
            findings.warn(format!(
                "Strata of {names} with too few samples take others', and the SEs allow for their differing."
            ));
        }
    }

    /// A part that is the sum of its strata is the same measurement as they are, and so has their errors.
    pub fn link(&self, year: Option<i32>, name: &str, fish: Estimate) -> Estimate {
        let sum =
            self.sample(year, name).filter(|sample| !sample.strata.is_empty()).and_then(|sample| total(&sample.strata));
        if sum.as_ref().is_some_and(|sum| (sum.value() - fish.value()).abs() > 0.1 * fish.value()) {
            self.uneven.get_or_init(|| part_name(name, year));
        }
        match sum.filter(|sum| sum.variance() > 0.0 && (sum.value() - fish.value()).abs() <= 0.005 * fish.value()) {
            Some(sum) => {
                let sum = sum.apply(fish.value(), fish.value() / sum.value());
                let rest = Some(fish.variance() - sum.variance()).filter(|rest| *rest > 1e-9 * sum.variance());
                &sum + fish.apply(0.0, rest.map_or(0.0, |rest| (rest / fish.variance()).sqrt()))
            }
            None => fish,
        }
    }

    /// Says what `link` and `of_year` found.
    pub fn tell(&self, findings: &mut Findings) {
        if let Some(part) = self.uneven.get() {
            findings
                .warn(format!("The stratum totals of {part} miss its fish by over 10%, so a stratum may be missing."));
        }
        if let Some(part) = self.doubted.get() {
            let message = format!(
                "The numbers of {part} are many for a sample. They are read as estimated fish, with no sampling error."
            );
            let choices = self.table.values(&sampled::NUMBERS, &["estimated", "sampled"]);
            findings.ask(self.table.name(), self.table.question(&message, choices));
        }
    }

    fn sample(&self, year: Option<i32>, name: &str) -> Option<&Sample<'a>> {
        self.samples.range((year, "")..).find(|(key, _)| **key == (year, name)).map(|(_, sample)| sample)
    }

    /// Whether the table can divide any part in this way.
    pub fn has(&self, by: By) -> bool {
        let classes = || self.samples.values().flat_map(|one| &one.entries).filter_map(|one| one.class.within(by));
        let has = |sex| classes().any(|class| class.sex == Some(sex));
        if by == By::Age { classes().next().is_some() } else { has(Sex::Female) && has(Sex::Male) }
    }

    /// The shares of each of one year's parts that has its own, from each part's name and its fish.
    /// A sample of `telling` fish or more has no error in a class that it lacks.
    pub fn of_year(
        &self,
        year: Option<i32>,
        parts: &[(&str, Option<&Estimate>)],
        by: By,
        telling: f64,
    ) -> Result<Vec<Option<Shares>>> {
        let label = |name: &str| format!("{} of {name}", if by == By::Sex { "Sexes" } else { "Ages" });
        let own = |&(name, fish): &(&str, Option<&Estimate>)| {
            let Some(sample) = self.sample(year, name) else { return Ok(None) };
            let label = label(name);
            let fish = fish.cloned().unwrap_or_default();
            let doubt = || drop(self.doubted.set(part_name(name, year)));
            match sampled::counted(sample, by, fish.value(), &doubt)? {
                Some(entries) => Ok(sampled::shares(sample, &entries, by, fish.value(), &label, self.design)),
                None => estimated::shares(&outermost(&sample.entries, by), by, &fish, &label, self.design),
            }
        };
        let mut all: Vec<Option<Shares>> = parts.iter().map(own).collect::<Result<_>>()?;
        let ages = || all.iter().flatten().flat_map(|shares| shares.by_class.keys()).filter_map(|class| class.age);
        if ages().any(|age| !age.is_ocean()) {
            ages().try_for_each(|age| need_total(age, self.table).map(drop))?;
        }
        // European ages cannot be matched to total ages, so a mixture is read as total ages throughout.
        if !ages().all(|age| age.is_european()) {
            let plus_group = all.iter().flatten().filter_map(Shares::plus_group).min();
            let pooled = |age: Age| plus_group.filter(|group| age.total >= group.total).unwrap_or(age.as_total());
            for Shares { by_class, .. } in all.iter_mut().flatten() {
                for (class, share) in std::mem::take(by_class) {
                    *by_class.entry(Class { age: class.age.map(pooled), ..class }).or_default() += share;
                }
            }
        }
        let found = all.iter().flatten().flat_map(|shares| &shares.by_class).filter(|(_, share)| share.value() > 0.0);
        let classes = crate::order::distinct(found.map(|(class, _)| *class));
        for (shares, (name, _)) in all.iter_mut().zip(parts) {
            shares
                .iter_mut()
                .for_each(|shares| classes.iter().for_each(|class| shares.allow_for(*class, telling, &label(name))));
        }
        // One sample that was copied under several names has one error, that of the largest part.
        let original = |at: usize| {
            let own = self.sample(year, parts[at].0)?;
            let is_same = |other: &usize| self.sample(year, parts[*other].0).is_some_and(|theirs| own.repeats(theirs));
            let fish = |at: &usize| parts[*at].1.map_or(0.0, Estimate::value);
            (0..parts.len()).filter(is_same).max_by(|a, b| fish(a).total_cmp(&fish(b)))
        };
        Ok((0..parts.len()).map(|at| all[original(at).unwrap_or(at)].clone()).collect())
    }
}
