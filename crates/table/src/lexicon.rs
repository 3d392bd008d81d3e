//! What a header is about, by the words of a lexicon that the caller supplies.

use cells::number::without_marks;
use cells::words::squash;
use std::cell::RefCell;
use std::collections::BTreeMap;
use std::ptr;
use std::rc::Rc;
use std::sync::OnceLock;

/// A longer header is a sentence, and its first words say what it is about.
const MOST_WORDS: usize = 24;
/// The search for the header meets the same cells many times, and so does each method that is suggested.
const MOST_REMEMBERED: usize = 4_000;
/// A known word this long is found inside a longer one, as "harvest" is in "cfharvest".
const LONG_WORD: usize = 5;

/// What a concept says of a column that it heads.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Nature {
    /// A number of the things that are counted.
    Amount,
    /// Some of them, such as one sex, to be added to the rest.
    Part,
    /// Those of one species, or that go the other way, which may or may not be the ones wanted.
    Rival,
    /// Where or of what kind they are. With other words it is a name, which may head an amount.
    Name,
    /// A rate or proportion.
    Share,
    /// It tells rows apart, as a month does.
    Label,
    /// A measure of something else, which is never added to an amount.
    Apart,
}

#[derive(Debug)]
pub struct Concept {
    name: &'static str,
    pub nature: Nature,
    /// Whole headers, with commas between them. Their words may come in any order.
    pub terms: &'static str,
    /// Headers that mean it only in a table that takes it, such as single letters.
    pub symbols: &'static str,
}

impl Concept {
    pub const fn new(name: &'static str, nature: Nature, terms: &'static str) -> Self {
        Self { name, nature, terms, symbols: "" }
    }

    pub const fn or(self, symbols: &'static str) -> Self {
        Self { symbols, ..self }
    }

    pub fn headers(&self) -> impl Iterator<Item = &'static str> + use<> {
        self.terms.split(", ").chain(self.symbols.split(", ")).filter(|header| !header.is_empty())
    }

    pub fn is_among(&self, concepts: &[&Self]) -> bool {
        concepts.iter().any(|other| self.name == other.name)
    }
}

#[derive(Debug)]
pub struct Lexicon {
    /// Of two that a header names equally, the earlier is its subject.
    concepts: &'static [&'static Concept],
    /// Each a word and then its other forms, with spaces between.
    forms: &'static [&'static str],
    /// Words that leave a header's meaning as it was.
    fillers: &'static str,
    index: OnceLock<Index>,
}

#[derive(Debug, Default)]
struct Index {
    /// Every known word or form, with the word that it stands for.
    words: BTreeMap<&'static str, &'static str>,
    /// By their first words.
    terms: BTreeMap<&'static str, Vec<(usize, Vec<&'static str>)>>,
    /// Terms and symbols, squashed, each with its concept and its place among that concept's.
    headers: BTreeMap<String, Vec<(usize, usize)>>,
}

/// A header as the lexicon reads it. Sets of its words are bits.
#[derive(Default)]
pub struct Meaning {
    /// What the header is about.
    pub subject: Option<&'static Concept>,
    /// The concepts of which the header is a term or symbol, letter for letter, each with that term's place.
    exact: Vec<(&'static Concept, usize)>,
    found: Vec<(&'static Concept, u32)>,
    /// The words that matter: outside brackets, and no fillers.
    telling: u32,
    /// Those of the subject, which another concept may share.
    head: u32,
    /// Whether the lexicon has the word that says what it is, as it has not in "Hatchery release score".
    pub(crate) is_head_known: bool,
    /// Whether that word is a long one that is in no term at all, so that the header may be a name, as "Dead Horse" is.
    pub may_be_a_name: bool,
    /// The words that matter, each in its usual form.
    pub(crate) core: String,
}

impl Meaning {
    pub fn has(&self, concepts: &[&Concept]) -> bool {
        self.found.iter().any(|(concept, _)| concept.is_among(concepts))
    }

    pub fn has_nature(&self, nature: Nature) -> bool {
        self.found.iter().any(|(concept, _)| concept.nature == nature)
    }

    /// Whether it has a concept of this nature that is none of these.
    pub fn has_other(&self, nature: Nature, concepts: &[&Concept]) -> bool {
        self.found.iter().any(|(concept, _)| concept.nature == nature && !concept.is_among(concepts))
    }

    pub fn is_about(&self, concepts: &[&Concept]) -> bool {
        self.found.iter().any(|(concept, words)| *words == self.head && concept.is_among(concepts))
    }

    pub fn nature(&self) -> Option<Nature> {
        self.subject.map(|subject| subject.nature)
    }

    /// Whether it is about one of these, and has no word but theirs.
    pub fn is_only(&self, concepts: &[&Concept]) -> bool {
        self.is_about(concepts) && self.is_covered(&|concept| concept.is_among(concepts))
    }

    /// Whether the lexicon has every word.
    pub fn is_known(&self) -> bool {
        self.subject.is_some() && self.is_covered(&|_| true)
    }

    /// Whether it is a name such as "Thousand Springs", whose other words mean nothing.
    pub fn is_name(&self) -> bool {
        self.subject.is_some_and(|subject| subject.nature == Nature::Name && !self.is_only(&[subject]))
    }

    /// Where the header comes among the terms of these concepts, if it is one.
    pub fn rank(&self, concepts: &[&Concept]) -> Option<usize> {
        let of = |(at, wanted): (usize, &&Concept)| {
            self.exact.iter().find(|(concept, _)| concept.name == wanted.name).map(|(_, place)| 50 * at + place)
        };
        concepts.iter().enumerate().find_map(of)
    }

    fn is_covered(&self, by: &dyn Fn(&Concept) -> bool) -> bool {
        self.found.iter().filter(|(concept, _)| by(concept)).fold(self.telling, |left, (_, words)| left & !words) == 0
    }
}

thread_local! {
    static REMEMBERED: RefCell<BTreeMap<String, (*const Lexicon, Rc<Meaning>)>> = const { RefCell::new(BTreeMap::new()) };
}

impl Lexicon {
    pub const fn new(concepts: &'static [&Concept], forms: &'static [&str], fillers: &'static str) -> Self {
        Self { concepts, forms, fillers, index: OnceLock::new() }
    }

    pub fn read(&self, header: &str) -> Rc<Meaning> {
        REMEMBERED.with_borrow_mut(|remembered| {
            if let Some((_, meaning)) = remembered.get(header).filter(|(by, _)| ptr::eq(*by, self)) {
                return meaning.clone();
            } else if remembered.len() == MOST_REMEMBERED {
                remembered.clear();
            }
            let meaning = Rc::new(self.meaning(without_marks(header)));
            remembered.insert(header.into(), (self, meaning.clone()));
            meaning
        })
    }

    fn meaning(&self, header: &str) -> Meaning {
        let index = self.index.get_or_init(|| self.index());
        let (mut words, mut outside) = (Vec::<&str>::new(), 0_u32);
        let parts = split(header);
        for (part, is_outside) in &parts {
            for word in index.known(part).into_iter().flatten().take(MOST_WORDS - words.len()) {
                outside |= u32::from(*is_outside) << words.len();
                words.push(word);
            }
        }
        let bits = |test: &dyn Fn(&str) -> bool| (0..words.len()).filter(|at| test(words[*at])).map(|at| 1 << at).sum();
        let fillers: u32 = bits(&|word| self.fillers.split(' ').any(|filler| filler == word));
        let outside = if outside == 0 { bits(&|_| true) } else { outside };
        let mut all: Vec<(usize, u32)> = Vec::new();
        for (concept, term) in words.iter().filter_map(|word| index.terms.get(word)).flatten() {
            if term.iter().all(|word| words.contains(word)) {
                all.push((*concept, bits(&|word| term.contains(&word))));
            }
        }
        // "Harvest rate" is no harvest, but "Brood year" is still a year to a table that has no other.
        let is_within = |&(own, words): &(usize, u32)| {
            all.iter()
                .any(|&(other, more)| other != own && more != words && more & words == words && more & !outside == 0)
        };
        let found: Vec<(usize, u32)> = all.iter().copied().filter(|one| !is_within(one)).collect();
        let telling = outside & !fillers;
        // English puts the subject last, or before a preposition.
        let stops: u32 = bits(&|word| PREPOSITIONS.contains(&word));
        let nouns = telling & !stops & !bits(&|word| word.starts_with(|c: char| c.is_ascii_digit()));
        let stop = (stops & (nouns ^ nouns.wrapping_neg())).trailing_zeros().min(31);
        let head = (nouns & ((1 << stop) - 1)).checked_ilog2().map_or(0, |at| 1 << at);
        let weight = |&&(concept, words): &&(usize, u32)| {
            let (nature, told) = (self.concepts[concept].nature, words & telling);
            let leads = words & head != 0 && nature > Nature::Rival;
            let is_first = u32::from(told != 0) + u32::from(told != 0 && words & ((1 << stop) - 1) != 0);
            (leads, is_first, told.count_ones(), usize::MAX - nature as usize, words.count_ones(), usize::MAX - concept)
        };
        let is_telling = |one: &&(usize, u32)| one.1 & telling != 0 || (telling == 0 && one.1 & outside != 0);
        let exact = index.headers.get(&squash(header)).into_iter().flatten();
        // "Fish number" is not "number of fish", so such a phrase counts only as it stands.
        let spelt_out = index.headers.get(&words.concat()).into_iter().flatten();
        let phrase = exact
            .clone()
            .chain(spelt_out)
            .find(|(concept, _)| words.len() > 1 && self.concepts[*concept].nature == Nature::Apart);
        let found = phrase.map_or(found, |(concept, _)| vec![(*concept, outside)]);
        let subject = found.iter().filter(is_telling).max_by_key(weight).copied();
        let core =
            (0..words.len()).filter(|at| phrase.is_some() || telling >> at & 1 == 1).map(|at| singular(words[at]));
        Meaning {
            subject: subject.map(|(concept, _)| self.concepts[concept]),
            head: subject.map_or(0, |(_, words)| words),
            is_head_known: head == 0 || found.iter().any(|(_, words)| words & head != 0),
            may_be_a_name: words
                .get(head.trailing_zeros() as usize)
                .is_some_and(|word| word.len() > 3 && !index.words.contains_key(word)),
            core: core.collect(),
            exact: exact.map(|(concept, place)| (self.concepts[*concept], *place)).collect(),
            found: found.into_iter().map(|(concept, words)| (self.concepts[concept], words)).collect(),
            telling,
        }
    }

    fn index(&self) -> Index {
        let mut index = Index::default();
        for mut forms in self.forms.iter().map(|forms| forms.split(' ')) {
            let word = forms.next().unwrap_or_default();
            index.words.extend(forms.chain([word]).map(|form| (form, word)));
        }
        let stem = |words: &mut BTreeMap<&'static str, &'static str>, word: &'static str| {
            let stem = words.get(word).or(words.get(singular(word))).copied().unwrap_or(singular(word));
            words.insert(singular(word), stem);
            stem
        };
        for (at, concept) in self.concepts.iter().enumerate() {
            for term in concept.terms.split(", ").filter(|term| !term.is_empty()) {
                let words: Vec<&str> = term.split(' ').map(|word| stem(&mut index.words, word)).collect();
                index.terms.entry(words[0]).or_default().push((at, words));
            }
            for (place, header) in concept.headers().enumerate() {
                index.headers.entry(squash(header)).or_default().push((at, place));
            }
        }
        index.words.extend(self.fillers.split(' ').map(|word| (word, word)));
        index
    }
}

const PREPOSITIONS: [&str; 14] =
    ["above", "below", "of", "for", "with", "without", "since", "at", "in", "on", "from", "by", "per", "to"];

impl Index {
    /// The word that this stands for, or the two that it runs together.
    fn known<'a>(&self, word: &'a str) -> [Option<&'a str>; 2] {
        let find = |word: &str| self.words.get(word).or(self.words.get(singular(word))).copied();
        if let Some(known) = find(word) {
            return [Some(known), None];
        }
        let halves = || (2..word.len().min(30).saturating_sub(1)).filter_map(|at| word.split_at_checked(at));
        let both = halves().find_map(|(first, last)| find(first).zip(find(last)).filter(|_| word.len() > 4));
        let long = |half: &str| find(half).filter(|_| half.len() >= LONG_WORD);
        let one =
            || halves().find_map(|(first, last)| long(last).map(|last| (first, last)).or(long(first).zip(Some(last))));
        both.or_else(one).map_or([Some(word), None], |(first, last)| [Some(first), Some(last)])
    }
}

fn singular(word: &str) -> &str {
    word.strip_suffix('s').filter(|stem| stem.len() > 1 && !stem.ends_with(['s', '/'])).unwrap_or(word)
}

/// The words of "broodYr", "esc_weir" or "Catch u/s (kg)" in lower case, each with whether it is outside brackets.
fn split(header: &str) -> Vec<(String, bool)> {
    let letters: Vec<char> = header.chars().take(300).collect();
    let (mut words, mut word, mut depth) = (Vec::new(), String::new(), 0_usize);
    for (at, &letter) in letters.iter().chain([&' ']).enumerate() {
        let is = |at: usize, test: fn(char) -> bool| letters.get(at).is_some_and(|other| test(*other));
        let before = at.wrapping_sub(1);
        // As in u/s and d/s.
        let is_short =
            letter == '/' && word.len() == 1 && is(at + 1, char::is_alphabetic) && !is(at + 2, char::is_alphabetic);
        let is_new = letter.is_uppercase()
            && (is(before, char::is_lowercase)
                || (is(before, char::is_uppercase)
                    && is(at + 1, char::is_lowercase)
                    && is(at + 2, char::is_lowercase)));
        let is_number = letter.is_ascii_digit() && word.len() > 2 && is(before, char::is_alphabetic);
        if !word.is_empty() && (is_new || is_number || !(letter.is_alphanumeric() || is_short)) {
            words.push((std::mem::take(&mut word), depth == 0));
        }
        match letter {
            '(' | '[' => depth += 1,
            ')' | ']' => depth = depth.saturating_sub(1),
            _ if letter.is_alphanumeric() || is_short => word.extend(letter.to_lowercase()),
            _ => {}
        }
    }
    words
}
