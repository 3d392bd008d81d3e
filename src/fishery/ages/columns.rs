//! The columns of a table that are headed by ages.

use super::age::Age;
use super::label::{Label, Written};
use super::notation::{Notation, need_total};
use crate::choice::Choice;
use crate::error::{Result, quoted};
use crate::fishery::lexicon::{self, LEXICON};
use crate::report::Findings;
use crate::text::sentence_list;
use table::{Candidate, Draft, Judgement, Table, has_word};

/// The open-ended columns that name an age, youngest first.
pub(crate) fn age_columns<'a>(table: &'a Table, findings: &mut Findings) -> Result<Vec<(Age, &'a str)>> {
    let (headers, labels): (Vec<&str>, Vec<Label>) =
        table.others().into_iter().filter_map(|header| Some((header, label(header)?))).unzip();
    let notation = Notation::decide(&labels, table, None, "total", findings);
    let mut columns: Vec<(Age, &str)> = Vec::new();
    for (header, label) in headers.into_iter().zip(&labels) {
        let refuse = |problem: String| {
            table
                .error(problem, "Correct its header, or leave it out.")
                .in_column(header)
                .offering(vec![table.ignoring(header)])
        };
        let age = notation.age(label).ok_or_else(|| {
            notation.offer_others(
                refuse("This is not an age in the notation of the others.".into()),
                Some(label),
                table,
            )
        })?;
        let age = need_total(age, table)?;
        if let Some((_, twin)) = columns.iter().find(|(other, _)| *other == age) {
            return Err(refuse(format!("Two columns are for the same age: this and {}.", quoted(twin)))
                .offering(vec![table.ignoring(twin)]));
        }
        if label.and_older {
            findings.note_on_table(
                table.name(),
                format!("The fish of {} are all taken as age {}.", quoted(header), age.total),
            );
        }
        columns.push((age, header));
    }
    Ok(columns)
}

fn label(header: &str) -> Option<Label> {
    Label::parse(header).filter(Label::is_likely)
}

pub(crate) fn is_age_column(column: &Candidate) -> bool {
    column.is_other() && column.name().and_then(label).is_some()
}

/// Columns whose headers differ only in the age, such as return_age4 and return_age5.
struct Family<'a> {
    members: Vec<(&'a Candidate<'a>, Label)>,
}

impl<'a> Family<'a> {
    fn columns(&self) -> impl Iterator<Item = &'a Candidate<'a>> + Clone {
        self.members.iter().map(|(column, _)| *column)
    }

    fn title(&self) -> String {
        match &self.members[..] {
            [(first, _), .., (last, _)] => format!("{} to {}", first.quoted(), last.quoted()),
            _ => self.members[0].0.quoted(),
        }
    }

    /// Whether some fish could be in both.
    fn overlaps(&self, other: &Self) -> bool {
        let totals = |written: Written| match written {
            Written::Whole(total) | Written::Subscript(total, _) => [total; 2],
            Written::Dotted(first, second) => [first + second + 1; 2],
            Written::Pair(first, second) | Written::Joined(first, second) => [first + second + 1, first],
            Written::Ocean(_) => [0; 2],
        };
        let clash = |one: Written, other: Written| match (one, other) {
            (Written::Ocean(_), Written::Ocean(_)) => one == other,
            (Written::Ocean(_), _) | (_, Written::Ocean(_)) => true,
            (Written::Whole(total), parted) | (parted, Written::Whole(total)) => totals(parted).contains(&total),
            _ => one == other,
        };
        self.members.iter().any(|(_, one)| other.members.iter().any(|(_, other)| clash(one.written, other.written)))
    }

    /// Whether they add up to this column.
    fn make_up(&self, whole: Option<&Candidate<'a>>) -> bool {
        whole
            .and_then(|whole| whole.parts(&mut self.columns()))
            .is_some_and(|(parts, is_firm)| is_firm && 2 * parts.len() > self.members.len())
    }

    fn are_shares(&self) -> bool {
        self.columns().all(|column| column.numbers().filled().all(|share| share <= 1.0))
    }

    fn without(&self, choice: Choice) -> Choice {
        self.columns().fold(choice, |choice, column| column.also_as(choice, "ignore"))
    }
}

fn families<'a>(draft: &'a Draft<'a>, is_likely: bool) -> Vec<Family<'a>> {
    let others = draft.columns.iter().filter(|column| column.is_other());
    let labelled: Vec<_> = others
        .filter_map(|column| {
            Some((column, Label::parse(column.name()?).filter(|label| label.is_likely() == is_likely)?))
        })
        .collect();
    let has_old = labelled.iter().any(|(_, label)| matches!(label.written, Written::Whole(4..)));
    // A young whole age among European ones may be a jack that lost its ".0", and is of their family.
    let kind = |label: &Label| {
        (matches!(label.written, Written::Whole(_)) && has_old, matches!(label.written, Written::Ocean(_)))
    };
    let is_dotted = labelled
        .iter()
        .any(|(_, label)| matches!(label.written, Written::Dotted(..) | Written::Joined(..) | Written::Subscript(..)));
    let mut families: Vec<Family> = Vec::new();
    for (column, label) in labelled {
        let is_kin = |family: &&mut Family| {
            family.members[0].1.others == label.others && (!is_dotted || kind(&family.members[0].1) == kind(&label))
        };
        match families.iter_mut().find(is_kin) {
            Some(family) => family.members.push((column, label)),
            None => families.push(Family { members: vec![(column, label)] }),
        }
    }
    families
}

/// Where two sets of columns are for the same ages, finds the one that is the table's subject.
pub(crate) fn review_sets(draft: &Draft) -> Vec<Judgement> {
    let families = families(draft, true);
    let rivals: Vec<&Family> = families
        .iter()
        .filter(|one| families.iter().any(|other| !std::ptr::eq(*one, other) && one.overlaps(other)))
        .collect();
    let aside = |family: &Family, why: &str| family.columns().map(|column| column.aside(why)).collect();
    let sums_to = |family: &Family, names: &[&str]| names.iter().any(|name| family.make_up(draft.named(name)));
    for family in &rivals {
        let others = || rivals.iter().filter(|other| !std::ptr::eq(**other, *family));
        let is_sum = |column: &Candidate| {
            column.parts(&mut others().flat_map(|other| other.columns())).is_some_and(|(_, is_firm)| is_firm)
        };
        let is_whole = sums_to(family, &["return", "run", "total_run"]);
        let is_coarser = others().any(|other| other.members.len() >= family.members.len());
        if family.columns().all(|column| column.numbers().filled().next().is_none()) {
            return aside(family, "empty");
        } else if !is_whole
            && sums_to(family, &["spawners", "escapement", "harvest"])
            && others().any(|other| !sums_to(other, &["spawners", "escapement", "harvest"]))
        {
            return aside(family, "one age of the spawners or the harvest, which have their own column");
        } else if !is_whole && others().any(|other| sums_to(other, &["return", "run", "total_run"])) {
            return aside(family, "one of a set of ages that does not make up the total, as another set does");
        } else if family.members[0].1.others == others().next().map_or(&[][..], |other| &other.members[0].1.others)
            && is_coarser
            && family.columns().all(is_sum)
        {
            return aside(family, "a sum of other ages");
        } else if others().count() > 1
            && others().all(|other| other.members.len() == family.members.len())
            && family.columns().all(is_sum)
        {
            return others().flat_map(|other| aside(other, &format!("within {}", family.title()))).collect();
        } else if family.are_shares() && others().any(|other| !other.are_shares()) {
            return aside(family, "a share, and the numbers at that age are given");
        }
    }
    let is_subject = |family: &&Family| {
        family.columns().any(|column| has_word(&column.header, &["return", "recruit", "run", "total"]))
    };
    let Some(likeliest) = rivals.iter().copied().find(is_subject).or(rivals.first().copied()) else {
        return Vec::new();
    };
    let rest = |kept: &'_ Family| {
        rivals.iter().filter(|other| !std::ptr::eq(**other, kept)).map(|other| other.title()).collect::<Vec<_>>()
    };
    let only = |kept: &Family| {
        let dropped = rivals.iter().filter(|other| !std::ptr::eq(**other, kept));
        dropped.fold(Choice::new(format!("Use {}", kept.title())), |choice, family| family.without(choice))
    };
    let mut choices: Vec<Choice> = [likeliest]
        .into_iter()
        .chain(rivals.iter().copied().filter(|other| !std::ptr::eq(*other, likeliest)))
        .map(only)
        .collect();
    if let [one, other] = rivals[..] {
        let add = |choice, (column, label): &(&Candidate, Label)| {
            let (twin, _) = one.members.iter().find(|(_, own)| own.written == label.written)?;
            Some(column.also_as(choice, &format!("+{}", twin.name()?)))
        };
        choices.extend(other.members.iter().try_fold(Choice::new("Add the two sets together"), add));
    }
    let message = format!(
        "Several sets of columns are for the same ages. {} are used, and not {}.",
        likeliest.title(),
        sentence_list(rest(likeliest))
    );
    vec![Judgement::Open(message, choices)]
}

/// Where no header is plainly an age, a run such as T3, T4, T5 may be.
pub(crate) fn review_unnamed(draft: &Draft) -> Vec<Judgement> {
    let has_ages =
        draft.columns.iter().any(is_age_column) || ["age", "return"].iter().any(|name| draft.named(name).is_some());
    let is_run = |family: &Family| family.members.len() > 1 && family.columns().all(|column| !column.is_chosen);
    let Some(family) = families(draft, false).into_iter().find(|family| !has_ages && is_run(family)) else {
        return Vec::new();
    };
    let digits = |column: &Candidate| column.header.trim_matches(|c: char| !c.is_ascii_digit()).to_string();
    let as_ages = family
        .columns()
        .fold(Choice::new("They are ages"), |choice, column| column.also_as(choice, &format!("age{}", digits(column))));
    let message = format!("No header says \"age\", so {} are read as ages.", family.title());
    vec![Judgement::Open(message, vec![as_ages, family.without(Choice::new("They are something else"))])]
}

/// The last review of a table whose open-ended columns are ages, so that nothing in any other column can stop the run.
pub(crate) fn review_rest(draft: &Draft) -> Vec<Judgement> {
    let rest = draft.columns.iter().filter(|column| column.is_other() && !is_age_column(column));
    rest.map(|column| column.unused("not headed by an age")).collect()
}

/// Jacks may be of several ages, so the user says which.
pub(crate) fn review_jacks(draft: &Draft) -> Vec<Judgement> {
    let ask = |column: &Candidate| {
        // In the others' notation, or the column would be taken for a second set of the same fish.
        let written: Vec<Written> = draft
            .columns
            .iter()
            .filter(|other| is_age_column(other))
            .filter_map(|other| Some(label(other.name()?)?.written))
            .collect();
        let ages: &[&str] = if written.iter().any(|age| matches!(age, Written::Dotted(..))) {
            &["0.1", "1.0", "1.1", "2.1"]
        } else {
            &["2", "3", "4"]
        };
        let is_new = |age: &&&str| Label::parse(age).is_some_and(|own| !written.contains(&own.written));
        let ages =
            ages.iter().filter(is_new).map(|age| column.read_as(format!("They are age {age}"), &format!("age{age}")));
        let message = format!("{} is not used, as its header gives no age.", column.quoted());
        Judgement::Open(message, [column.ignoring()].into_iter().chain(ages).collect())
    };
    let are_jacks =
        |column: &&Candidate| LEXICON.read(&column.header).is_only(&[lexicon::JACKS]) && !is_age_column(column);
    draft.unclaimed().filter(|_| draft.columns.iter().any(is_age_column)).filter(are_jacks).map(ask).collect()
}
