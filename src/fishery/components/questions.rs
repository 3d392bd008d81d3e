//! Questions about the columns' roles. An answer settles the columns that it is about, and no others.

use super::names::species;
use super::role::Role;
use crate::choice::Choice;
use crate::error::quoted;
use crate::report::Findings;
use crate::text::sentence_list;
use table::Table;

pub(super) struct Asker<'a> {
    pub table: &'a Table,
    pub parts: &'a [(&'a str, Role)],
    /// The answers so far.
    pub placed: &'a [(&'a str, Role)],
    pub findings: &'a mut Findings,
}

impl Asker<'_> {
    fn ask(&mut self, message: &str, choices: Vec<Choice>) {
        self.findings.ask(self.table.name(), self.table.question(message, choices));
    }

    fn placing(&self, label: impl Into<String>, names: &[&str], role: Role) -> Choice {
        let pairs = self.placed.iter().copied().chain(names.iter().map(|name| (*name, role)));
        Choice::setting(label, "roles", pairs.map(|(name, role)| role.placing(name)).collect::<Vec<_>>())
    }

    /// Naming the counts settles every one of these columns, so they are one question.
    pub fn about_unused(&mut self, names: &[&str], count: &str) {
        let Some(first) = names.first() else { return };
        let counts: Vec<&str> = self.parts.iter().filter(|part| part.1 == Role::Count).map(|part| part.0).collect();
        let adding = |label: String, names: &[&str]| Choice::setting(label, "count", [&counts[..], names].concat());
        let (count, is_one) = (quoted(count), names.len() == 1);
        let (them, are) = if is_one { ("it", "is") } else { ("them", "are") };
        let mut choices = vec![
            if is_one { self.table.ignoring(first) } else { adding("Leave them out".into(), &[]) },
            adding(format!("Add {them} to {count}"), names),
            Choice::setting(format!("Use {them} as the count"), "count", names.to_vec()),
        ];
        for name in names.iter().filter(|_| !is_one).take(4) {
            choices.push(adding(format!("Add only {}", quoted(name)), &[name]));
            choices.push(Choice::setting(format!("Use only {}", quoted(name)), "count", vec![*name]));
        }
        let names = sentence_list(names.iter().map(|name| quoted(name)));
        self.ask(
            &format!("{names} {are} not what is left of {count} after the removals, and {are} not used."),
            choices,
        );
    }

    pub fn about_removals(&mut self, count: &str, deducted: &[&str]) {
        let Some(first) = deducted.first() else { return };
        let (count, harvests) = (quoted(count), sentence_list(deducted.iter().map(|name| quoted(name))));
        let mut choices = vec![
            self.placing("It is already net of them", deducted, Role::Before),
            self.placing("Take them from it", deducted, Role::After),
        ];
        let is_net = self.parts.contains(&(first, Role::Before));
        choices.rotate_left(usize::from(!is_net));
        let fate = if is_net { "are added to it to give the run" } else { "are taken from it" };
        let doubt = format!("{count} may have been counted before or after the fish of {harvests} were removed.");
        self.ask(&format!("{doubt} They {fate}."), choices);
    }

    pub fn about_unknown(&mut self, name: &str, role: Role) {
        let mut choices = vec![
            self.placing("It is harvest before the count", &[name], Role::Before),
            self.placing("It is removed after the count", &[name], Role::After),
            self.placing("It is a count", &[name], Role::Count),
            self.table.ignoring(name),
        ];
        choices.swap(0, usize::from(role == Role::After));
        let fate = if role == Role::After { "taken from the count" } else { "added as harvest before the count" };
        self.ask(
            &format!("Nothing in the name says where in the run {} belongs, so it is {fate}.", quoted(name)),
            choices,
        );
    }

    pub fn about_count(&mut self, name: &str) {
        let message = format!("{} and the harvests make up the total run, so it is read as the count.", quoted(name));
        self.ask(&message, vec![self.placing("It is the count", &[name], Role::Count), self.table.ignoring(name)]);
    }

    pub fn about_counts(&mut self, counts: &[&str]) {
        if counts.len() > 1 {
            let only = |name: &&str| Choice::setting(format!("Use only {}", quoted(name)), "count", vec![*name]);
            let all = self.placing("They count different fish", counts, Role::Count);
            let message =
                format!("The counts {} are added together, but may count the same fish.", sentence_list(counts));
            self.ask(&message, [all].into_iter().chain(counts.iter().map(only)).collect());
        }
    }

    /// "King Cove harvest" may be of any species, so only columns that disagree with one another are asked about.
    pub fn about_species(&mut self, guessed: &[(&str, Role)]) {
        let open = guessed.iter().map(|(name, _)| *name).filter(|name| !self.table.is_chosen(name));
        let named: Vec<(&str, &str)> = open.filter_map(|name| Some((name, species(name)?))).collect();
        if named.iter().all(|(_, own)| *own == named[0].1) {
            return;
        }
        let keeping = |label: String, wanted: Option<&str>| {
            named.iter().fold(Choice::new(label), |mut choice, (name, own)| {
                let fate = if wanted.is_none_or(|wanted| wanted == *own) { name } else { "ignore" };
                choice.options.extend(self.table.renaming("", name, fate).options);
                choice
            })
        };
        let mut choices = vec![keeping("They are all one run".into(), None)];
        for (at, (_, kind)) in named.iter().enumerate() {
            let is_new = named[..at].iter().all(|(_, other)| other != kind);
            choices.extend(is_new.then(|| keeping(format!("Use only {kind}"), Some(kind))));
        }
        let columns = sentence_list(named.iter().map(|(name, _)| quoted(name)));
        self.ask(&format!("{columns} seem to be of different species, and are added together."), choices);
    }
}
