//! Simulated genotypes, written in each format. This also makes the bundled example:
//! `WRITE_EXAMPLE=1 cargo test genetic_mixture::bundled`.

use rand::{RngExt, SeedableRng};
use rand_distr::{Distribution, Gamma, weighted::WeightedIndex};
use rand_xoshiro::Xoshiro256PlusPlus;

#[derive(Clone, Debug)]
pub struct Locus {
    pub name: String,
    pub alleles: usize,
    pub haploid: bool,
}

#[derive(Clone, Debug)]
pub struct Fish {
    pub id: String,
    pub collection: String,
    pub group: String,
    /// Alleles count from 1, and 0 is none.
    pub calls: Vec<[usize; 2]>,
}

pub struct World {
    pub generator: Xoshiro256PlusPlus,
    pub loci: Vec<Locus>,
    /// By population, locus and allele.
    pub frequencies: Vec<Vec<Vec<f64>>>,
}

/// Each has two populations.
pub const GROUPS: [&str; 4] = ["North", "East", "South", "West"];

pub fn dirichlet(parameters: impl Iterator<Item = f64>, generator: &mut Xoshiro256PlusPlus) -> Vec<f64> {
    let draws: Vec<f64> = parameters.map(|shape| Gamma::new(shape + 1e-3, 1.0).unwrap().sample(generator)).collect();
    draws.iter().map(|draw| draw / draws.iter().sum::<f64>()).collect()
}

impl World {
    /// `snps` SNPs, four microsatellites and a haploid locus. Groups drift apart to `fst`, and their populations a
    /// fifth as far again.
    pub fn new(seed: u64, snps: usize, fst: f64) -> Self {
        let mut generator = Xoshiro256PlusPlus::seed_from_u64(seed);
        let locus = |name: String, alleles, haploid| Locus { name, alleles, haploid };
        let mut loci: Vec<Locus> = (1..=snps).map(|number| locus(format!("snp{number}"), 2, false)).collect();
        loci.extend((1..=4).map(|number| locus(format!("msat{number}"), 7, false)));
        loci.push(locus("mito".into(), 3, true));
        let mut drift = |from: &[Vec<f64>], fst: f64| -> Vec<Vec<f64>> {
            from.iter().map(|locus| dirichlet(locus.iter().map(|p| p * (1.0 - fst) / fst), &mut generator)).collect()
        };
        let even: Vec<Vec<f64>> = loci.iter().map(|locus| vec![1.0 / locus.alleles as f64; locus.alleles]).collect();
        let groups = GROUPS.map(|_| drift(&even, fst));
        let frequencies = (0..2 * GROUPS.len()).map(|population| drift(&groups[population / 2], fst / 5.0)).collect();
        Self { generator, loci, frequencies }
    }

    /// One genotype in a hundred fails.
    pub fn fish(&mut self, population: usize, collection: &str, number: usize) -> Fish {
        let call = |(locus, frequencies): (&Locus, &Vec<f64>)| {
            let alleles = WeightedIndex::new(frequencies).unwrap();
            let [first, second] = [0, 1].map(|_| alleles.sample(&mut self.generator) + 1);
            let failed = self.generator.random_bool(0.01);
            if failed { [0, 0] } else { [first, if locus.haploid { 0 } else { second }] }
        };
        let calls = self.loci.iter().zip(&self.frequencies[population]).map(call).collect();
        Fish {
            id: format!("{collection}_{number}"),
            collection: collection.into(),
            group: GROUPS[population / 2].into(),
            calls,
        }
    }

    pub fn baseline(&mut self, each: usize) -> Vec<Fish> {
        let name = |population: usize| format!("{}{}", GROUPS[population / 2], ["A", "B"][population % 2]);
        (0..2 * GROUPS.len() * each).map(|at| self.fish(at / each, &name(at / each), at % each + 1)).collect()
    }

    /// A random sample from a mixture with these shares of the groups.
    pub fn mixture(&mut self, name: &str, shares: &[f64], size: usize) -> Vec<Fish> {
        let groups = WeightedIndex::new(shares).unwrap();
        let fish = |number| {
            let population = 2 * groups.sample(&mut self.generator) + usize::from(self.generator.random_bool(0.5));
            Fish { group: "NA".into(), ..self.fish(population, name, number) }
        };
        (1..=size).map(fish).collect()
    }

    pub fn two_column(&self, fish: &[Fish]) -> String {
        let loci: String = self.loci.iter().map(|Locus { name, .. }| format!(",{name},{name}.1")).collect();
        let row = |Fish { id, collection, group, calls }: &Fish| {
            let cells =
                calls.iter().flatten().map(|allele| if *allele == 0 { ",NA".into() } else { format!(",{allele}") });
            format!("{group},{collection},{id}{}\n", cells.collect::<String>())
        };
        format!("repunit,collection,indiv{loci}\n") + &fish.iter().map(row).collect::<String>()
    }

    /// `width` is the digits for each allele.
    pub fn genepop(&self, fish: &[Fish], width: usize) -> String {
        let mut text =
            format!("Simulated\n{}", self.loci.iter().map(|locus| format!("{}\n", locus.name)).collect::<String>());
        for population in fish.chunk_by(|a, b| a.collection == b.collection) {
            text += "Pop\n";
            for fish in population {
                let genotype = |(locus, [a, b]): (&Locus, &[usize; 2])| {
                    if locus.haploid { format!(" {a:0width$}") } else { format!(" {a:0width$}{b:0width$}") }
                };
                text +=
                    &format!("{} ,{}\n", fish.id, self.loci.iter().zip(&fish.calls).map(genotype).collect::<String>());
            }
        }
        text
    }

    /// The control, .bse and .mix files. The mixture takes its name from its file's.
    pub fn bayes(&self, baseline: &[Fish], mixture: &[Fish]) -> [String; 3] {
        let populations: Vec<&[Fish]> = baseline.chunk_by(|a, b| a.collection == b.collection).collect();
        let layout: Vec<String> = self.loci.iter().map(|locus| format!("1X,{}I1", locus.alleles)).collect();
        let mut control = format!(
            "Simulated\na.bse\n{}.mix\na.sum\na.bot\na.frq\na.bo1\na.cls\na.rgn\n1000\n{}\n{}\n1\n2\n3\n1\n1\n1\n({})\n(10I5)\nF T F T F T T\n",
            mixture[0].collection,
            populations.len(),
            self.loci.len(),
            layout.join(",")
        );
        for (Locus { name, alleles, haploid }, number) in self.loci.iter().zip(1..) {
            control += &format!("{number} {alleles} {} {name}\n", if *haploid { "F" } else { "T" });
        }
        let copies = |fish: &[Fish], locus: usize| -> Vec<usize> {
            let found = |allele| fish.iter().flat_map(|fish| fish.calls[locus]).filter(|own| *own == allele).count();
            (1..=self.loci[locus].alleles).map(found).collect()
        };
        let mut bse = String::new();
        for (fish, number) in populations.iter().zip(1_usize..) {
            control += &format!("{number} {} .125 {} .125\n", number.div_ceil(2), fish[0].collection);
            for locus in 0..self.loci.len() {
                let counts = copies(fish, locus);
                let numbers = [number, locus + 1, counts.iter().sum()].into_iter().chain(counts);
                bse += &(numbers.map(|number| format!("{number:5}")).collect::<String>() + "\n");
            }
        }
        let digits =
            |fish, locus| copies(fish, locus).iter().fold(" ".to_string(), |text, count| text + &count.to_string());
        let row = |fish| (0..self.loci.len()).map(|locus| digits(fish, locus)).collect::<String>() + "\n";
        [control, bse, mixture.chunks(1).map(row).collect()]
    }
}

#[test]
fn the_bundled_example_is_what_the_generator_makes() {
    let mut world = World::new(1, 24, 0.12);
    let baseline = world.baseline(35);
    let shares = [[0.6, 0.3, 0.1, 0.0], [0.35, 0.4, 0.2, 0.05], [0.1, 0.35, 0.4, 0.15], [0.0, 0.15, 0.45, 0.4]];
    let mut mixture: Vec<Fish> =
        shares.iter().zip(1..).flat_map(|(shares, week)| world.mixture(&format!("Week{week}"), shares, 50)).collect();
    // One poor sample and one taken twice, for quality control to find.
    mixture[6].calls[..12].fill([0, 0]);
    mixture[61].calls = mixture[60].calls.clone();
    for (name, fish) in [("baseline", baseline), ("mixture", mixture)] {
        let path = format!("{}/examples/genetic-mixture/{name}.csv", env!("CARGO_MANIFEST_DIR"));
        if std::env::var_os("WRITE_EXAMPLE").is_some() {
            std::fs::write(&path, world.two_column(&fish)).unwrap();
        }
        assert!(std::fs::read_to_string(&path).unwrap() == world.two_column(&fish), "{path} is out of date");
    }
}
