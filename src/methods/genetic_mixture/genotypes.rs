//! The genotypes of one file, whatever its format.

use super::answers::dropping;
use crate::choice::Choice;
use crate::error::{Error, Result, quoted};
use crate::method::Options;
use crate::question::Question;
pub(super) use kernels::genetics::calls::ordered;
use kernels::genetics::calls::scored;
pub(super) use kernels::genetics::counts::Call;

pub(super) const UNSCORED: Call = [0, 0];

/// Whether it is written as alleles usually are: a number, or bases.
pub(super) fn is_plain(allele: &str) -> bool {
    allele.bytes().all(|byte| byte.is_ascii_digit() || byte == b'.')
        || allele.bytes().all(|byte| b"ACGTacgt".contains(&byte))
}

#[derive(Clone, Default)]
pub(super) struct Locus {
    pub name: String,
    pub alleles: Vec<String>,
    pub haploid: bool,
    /// Each population's count of each allele, in a baseline that holds counts and no fish.
    pub tallies: Vec<Vec<f64>>,
}

impl Locus {
    pub fn new(name: &str) -> Self {
        Self { name: name.into(), ..Self::default() }
    }

    /// The allele's number, which is a new one if it has not been seen.
    pub fn allele(&mut self, name: &str) -> Result<u8> {
        let index = self.alleles.iter().position(|known| known == name).unwrap_or_else(|| {
            self.alleles.push(name.into());
            self.alleles.len() - 1
        });
        u8::try_from(index + 1).map_err(|_| {
            Error::new(format!("Locus {} has over 255 alleles.", quoted(&self.name)), "Check that it is a locus.")
        })
    }

    /// Such as "A/G".
    pub fn text(&self, call: Call) -> String {
        let names =
            call.iter().filter(|allele| **allele != 0).map(|&allele| &self.alleles[usize::from(allele) - 1][..]);
        if call == UNSCORED { "unscored".into() } else { names.collect::<Vec<_>>().join("/") }
    }
}

/// A population of the baseline, or a mixture.
#[derive(Clone)]
pub(super) struct Collection {
    pub name: String,
    pub group: Option<String>,
}

#[derive(Clone)]
pub(super) struct Fish {
    /// Empty where the file gives none.
    pub id: String,
    pub collection: usize,
    pub line: usize,
}

impl Fish {
    pub fn name(&self) -> String {
        if self.id.is_empty() { format!("line {}", self.line) } else { self.id.clone() }
    }
}

/// Where in their file the genotypes stood.
#[derive(Default)]
pub(super) struct Source {
    pub sheet: serde_json::Value,
    /// The numbers of the lines that were read, in order, unless they all were.
    pub lines: Option<Vec<usize>>,
    /// A table's delimiter, and whether each column was read.
    pub columns: Option<(u8, Vec<bool>)>,
    /// The names by which settings call the other columns.
    pub names_out: Vec<String>,
}

#[derive(Default)]
pub(super) struct Genotypes {
    pub source: Source,
    pub table: &'static str,
    pub loci: Vec<Locus>,
    pub collections: Vec<Collection>,
    pub fish: Vec<Fish>,
    /// Fish by fish, each at every locus.
    pub calls: Vec<Call>,
    /// What was assumed or left out in reading the file.
    pub notes: Vec<String>,
    pub questions: Vec<Question>,
    /// Each fish of known origin, with the name of its population or group.
    pub known: Vec<(usize, String)>,
    /// The choice that sets those origins aside.
    pub without_known: Option<Choice>,
    /// The file says that its fish are a baseline's, by their type or by giving them groups.
    pub reference: bool,
    /// Some half call has 0 for its missing half.
    pub zeros: bool,
    /// Its alleles are numbered by a control file, so none is a mark for no call.
    pub numbered: bool,
}

impl Genotypes {
    pub fn of(&self, fish: usize) -> &[Call] {
        &self.calls[fish * self.loci.len()..][..self.loci.len()]
    }

    /// The fish of each collection.
    pub fn members(&self) -> Vec<Vec<usize>> {
        let mut members = vec![Vec::new(); self.collections.len()];
        for (index, fish) in self.fish.iter().enumerate() {
            members[fish.collection].push(index);
        }
        members
    }

    /// Every fish's call at one locus.
    pub fn at(&self, locus: usize) -> impl Iterator<Item = &Call> {
        self.calls.iter().skip(locus).step_by(self.loci.len())
    }

    pub fn rewrite(&mut self, locus: usize, change: &dyn Fn(Call) -> Call) {
        self.calls.iter_mut().skip(locus).step_by(self.loci.len()).for_each(|call| *call = change(*call));
    }

    /// The alleles that some fish has. A control file may list others.
    pub fn carried(&self, locus: usize) -> Vec<&String> {
        let Locus { alleles, tallies, .. } = &self.loci[locus];
        let seen = |index: usize| {
            !self.numbered
                || tallies.iter().any(|counts| counts[index] > 0.0)
                || self.at(locus).any(|call| call.contains(&(index as u8 + 1)))
        };
        alleles.iter().enumerate().filter(|one| seen(one.0)).map(|one| one.1).collect()
    }

    pub fn scored(&self, fish: usize) -> usize {
        scored(self.of(fish))
    }

    /// `problem` follows "Fish X at locus Y".
    pub fn error_at(&self, fish: usize, locus: usize, problem: &str, remedy: &str) -> Error {
        let (fish, locus) = (&self.fish[fish], &self.loci[locus].name);
        Error::new(format!("Fish {} at locus {} {problem}.", quoted(&fish.name()), quoted(locus)), remedy)
            .in_table(self.table)
            .at_row(fish.line)
    }

    pub fn keep_loci(&mut self, kept: &[bool]) {
        if kept.contains(&false) {
            let mut of_calls = kept.iter().cycle();
            self.calls.retain(|_| of_calls.next() == Some(&true));
            let mut of_loci = kept.iter();
            self.loci.retain(|_| of_loci.next() == Some(&true));
        }
    }

    /// Takes homozygotes as single alleles, which is how some formats hold a haploid locus.
    pub fn make_haploid(&mut self, locus: usize, options: &Options) -> Result<()> {
        for fish in 0..self.fish.len() {
            let call = &mut self.calls[fish * self.loci.len() + locus];
            if call[1] != 0 && call[1] != call[0] {
                return Err(self
                    .error_at(fish, locus, "has two alleles, but the locus is haploid", "Correct the genotype.")
                    .offering(vec![dropping(options, &[self.loci[locus].name.clone()])]));
            }
            call[1] = 0;
        }
        self.loci[locus].haploid = true;
        Ok(())
    }
}
