//! Puts a whole generation on record while it is replayed.

pub mod event;

use std::collections::{HashMap, HashSet, VecDeque};

use self::event::{Choice, Deed, Draw, Duel, Entry, Event, Front, Id, Individual, Making, Ranks, Reason};
use super::population::{Population, Record};
use crate::operators::ejection::Push;
use crate::operators::record::{Cause, Difference, Ruling, SHOWN, Stage};
use crate::operators::{Mutator, Selection, Selector};
use crate::sudoku::Grid;

#[derive(Default)]
pub struct Journal {
    pub individuals: Vec<Individual>,
    /// How many of them the generation began with.
    pub founders: usize,
    pub entries: Vec<Entry>,
    /// The slices of the selection wheel, each with the share of the way round at which it ends.
    pub wheel: Vec<(Id, f64)>,
    /// The population that the events are about.
    pub group: u8,
    /// The founders by their group and serial number.
    known: HashMap<(u8, u64), Id>,
    /// A mating pool is filled at once, but each choice is told when its parent breeds.
    choices: VecDeque<(Box<[Id]>, Choice)>,
    /// The child being made: its parents, its genes so far, and the deed that all its stages belong to.
    parents: Vec<Id>,
    bench: Vec<u8>,
    errand: Option<Deed>,
    is_begun: bool,
    is_sibling: bool,
}

impl Journal {
    pub fn new<'a>(groups: impl Iterator<Item = &'a Population>) -> Self {
        let mut journal = Self::default();
        for (group, population) in (0..).zip(groups) {
            for &record in population.records() {
                journal.known.insert((group, record.birth.serial), journal.next_id());
                journal.individuals.push(Individual { record, group, parents: Box::default() });
            }
        }
        journal.founders = journal.individuals.len();
        journal
    }

    pub fn get(&self, id: Id) -> &Individual {
        &self.individuals[id.index()]
    }

    pub fn id(&self, record: Record) -> Id {
        self.id_in(self.group, record)
    }

    pub fn id_in(&self, group: u8, record: Record) -> Id {
        let (serial, children) = (record.birth.serial, &self.individuals[self.founders..]);
        let child = || {
            Id((self.founders + children.partition_point(|child| child.record.birth.serial < serial)) as u32)
        };
        self.known.get(&(group, serial)).copied().unwrap_or_else(child)
    }

    pub fn founder_ids(&self) -> impl Iterator<Item = Id> + use<> {
        (0..self.founders as u32).map(Id)
    }

    pub fn child_ids(&self) -> impl Iterator<Item = Id> + use<> {
        (self.founders as u32..self.next_id().0).map(Id)
    }

    pub fn newest(&self) -> Id {
        Id(self.next_id().0 - 1)
    }

    pub fn add(&mut self, deed: Deed, event: Event) {
        self.entries.push(Entry { deed, group: self.group, event });
    }

    pub fn choose(&mut self, parents: impl Into<Box<[Id]>>, choice: Choice) {
        self.choices.push_back((parents.into(), choice));
    }

    pub fn choose_by_tournament(&mut self, winner: Id, mut entrants: Vec<(Id, f32)>) {
        let size = entrants.len() as u32;
        if entrants.len() > SHOWN {
            entrants.sort_by(|a, b| b.1.total_cmp(&a.1).then((b.0 == winner).cmp(&(a.0 == winner))));
            entrants.truncate(SHOWN);
        }
        self.choose([winner], Choice::Tournament { size, entrants: entrants.into() });
    }

    /// The selector has just picked this place of the only population.
    pub fn choose_by(&mut self, selector: &Selector, winner: u32) {
        match selector.selection() {
            Selection::Tournament => {
                self.choose_by_tournament(
                    Id(winner),
                    selector.entrants().map(|(place, score)| (Id(place), score)).collect(),
                );
            }
            selection => {
                if self.wheel.is_empty() {
                    self.wheel = selector.slices().map(|(place, end)| (Id(place), end)).collect();
                }
                self.choose(
                    [Id(winner)],
                    Choice::Wheel { selection, pointer: selector.pointer(), arms: selector.arms() as u32 },
                );
            }
        }
    }

    /// The next child has the last one's parents, the other way round.
    pub(super) fn expect_sibling(&mut self) {
        self.is_sibling = true;
    }

    pub(super) fn drawn(&mut self, child: &Grid) {
        (self.is_begun, self.errand) = (true, Some(Deed::Draw));
        self.parents.clear();
        self.made(Making::Drawn, Deed::Draw, child);
    }

    pub(super) fn stage(&mut self, stage: &Stage, child: &Grid) {
        if !std::mem::replace(&mut self.is_begun, true) {
            self.begin_child();
        }
        let (making, deed) = match *stage {
            Stage::Copy(_) => (Making::Copy, Deed::Copy),
            Stage::Cross { crossover, .. } if crossover.needs_permutations() && self.parents.len() > 3 => {
                (Making::Cross(crossover), Deed::Mutate)
            }
            Stage::Cross { crossover, .. } => (Making::Cross(crossover), Deed::Cross),
            Stage::Printed(ref words) => return self.add_printed(words),
            Stage::Script { .. } => (Making::ScriptedCross, Deed::Cross),
            Stage::Change { cause: Cause::Script, .. } => {
                (Making::ScriptedMutation(Difference::of(&self.bench, child.bytes())), Deed::Mutate)
            }
            Stage::Rebuild { .. } => (Making::Rebuild, Deed::Cross),
            Stage::Change { cause: Cause::Mutation(mutator), .. } => {
                (self.mutation(mutator, child), Deed::Mutate)
            }
            Stage::Change { cause: Cause::NoMutation, .. } => (Making::NoMutation, Deed::Mutate),
            Stage::Change { cause: Cause::Mending, .. } => (Making::Mending, Deed::Mutate),
            Stage::Change { cause: Cause::Ejection, .. } => (Making::Ejection, Deed::Survive),
            Stage::Change { cause: Cause::Climb, .. } => (Making::Climb, Deed::Climb),
        };
        self.made(making, self.errand.unwrap_or(deed), child);
    }

    pub(super) fn draw(&mut self, draw: Draw, after: &Grid) {
        let before = Grid::from_bytes(after.shape(), &self.bench);
        let deed = match () {
            () if after.filled() > after.shape().cell_count() - draw.gaps => Deed::Fill,
            () if draw.push != Push::One => Deed::Loosen,
            () => Deed::Shift,
        };
        after.bytes().clone_into(&mut self.bench);
        self.add(deed, Event::Drawn(Box::new((draw, [before, after.clone()]))));
    }

    pub(super) fn born(&mut self, record: Record) {
        let is_copy = |entry: &Entry| matches!(entry.event, Event::Made { making: Making::Copy, .. });
        let own =
            self.entries.iter().rev().take_while(
                |entry| matches!(entry.event, Event::Made { child, .. } if child == self.next_id()),
            );
        let count = if own.last().is_some_and(is_copy) { 1 } else { self.parents.len() };
        self.individuals.push(Individual {
            record,
            group: self.group,
            parents: self.parents[..count].into(),
        });
        (self.is_begun, self.errand) = (false, None);
    }

    pub fn verdict(
        &mut self,
        kept: impl IntoIterator<Item = Id>,
        dropped: impl IntoIterator<Item = Id>,
        reason: Reason,
    ) {
        let deed = match reason {
            Reason::Elite => Deed::Cut,
            Reason::Elitism => Deed::Elitism,
            Reason::Duel { duel: Duel::PersonalBest { .. }, .. } => Deed::Remember,
            Reason::Duel { duel: Duel::Migrant, .. } => Deed::Migrate,
            _ => Deed::Survive,
        };
        self.add(
            deed,
            Event::Verdict {
                kept: kept.into_iter().collect(),
                dropped: dropped.into_iter().collect(),
                reason,
            },
        );
    }

    pub fn duel(&mut self, [child, rival]: [Id; 2], child_wins: bool, duel: Duel) {
        let [kept, dropped] = if child_wins { [child, rival] } else { [rival, child] };
        self.verdict([kept], [dropped], Reason::Duel { child, rival, duel });
    }

    /// The newest child against an individual whose place it may take.
    pub fn challenge(&mut self, rival: Record, child_wins: bool, duel: Duel) {
        self.duel([self.newest(), self.id(rival)], child_wins, duel);
    }

    /// The children take over from all founders but the one that elitism kept, in place of one of them.
    pub fn renew(&mut self, exchange: Option<[Record; 2]>) {
        let exchange = exchange.map(|records| records.map(|record| self.id(record)));
        if let Some([parent, child]) = exchange {
            self.verdict([parent], [child], Reason::Elitism);
        }
        let is_left = |id: &Id| exchange.is_none_or(|exchanged| !exchanged.contains(id));
        self.verdict(
            self.child_ids().filter(is_left),
            self.founder_ids().filter(is_left),
            Reason::Generational,
        );
    }

    /// These live on, and all others die.
    pub fn survivors(&mut self, survivors: &[Record], reason: Reason) {
        let pool: Vec<Record> = self.individuals.iter().map(|individual| individual.record).collect();
        self.rulings(&pool, Vec::new(), survivors, Some(reason));
    }

    /// The decisions of a replacement scheme among `pool`, and then `reason` for all whom they leave open.
    pub fn rulings(
        &mut self,
        pool: &[Record],
        rulings: Vec<Ruling>,
        survivors: &[Record],
        reason: Option<Reason>,
    ) {
        let ids: Vec<Id> = pool.iter().map(|&record| self.id(record)).collect();
        let measured = |members: Vec<(usize, u32)>| {
            members.into_iter().map(|(member, distance)| (ids[member], distance)).collect()
        };
        let first = self.entries.len();
        for ruling in rulings {
            match ruling {
                Ruling::Best(member) => self.verdict([ids[member]], [], Reason::Best),
                Ruling::Elite(member) => self.verdict([ids[member]], [], Reason::Elitism),
                Ruling::Front { pick, threshold, contenders, front } => {
                    let unbeaten = front.into_iter().map(|member| ids[member]).collect();
                    self.verdict(
                        [ids[pick]],
                        [],
                        Reason::Front(Front { threshold, contenders: measured(contenders), unbeaten }.into()),
                    );
                }
                Ruling::Rival { child, rival, child_wins, window, nearest } => {
                    self.duel(
                        [ids[child], ids[rival]],
                        child_wins,
                        Duel::Nearest { window, nearest: measured(nearest) },
                    );
                }
                Ruling::Drop { count, weight, worst } => {
                    let worst: Box<[_]> = worst
                        .into_iter()
                        .map(|(member, first, second)| (ids[member], first, second))
                        .collect();
                    self.verdict([], [worst[0].0], Reason::Ranks(Ranks { count, weight, worst }.into()));
                }
            }
        }
        let Some(reason) = reason else { return };
        let mut is_open = vec![true; self.individuals.len()];
        for entry in &self.entries[first..] {
            if let Event::Verdict { kept, dropped, .. } = &entry.event {
                kept.iter().chain(dropped).for_each(|id| is_open[id.index()] = false);
            }
        }
        let survivors: HashSet<Id> = survivors.iter().map(|&record| self.id(record)).collect();
        let (kept, dropped): (Vec<Id>, Vec<Id>) =
            ids.iter().filter(|id| is_open[id.index()]).partition(|id| survivors.contains(id));
        self.verdict(kept, dropped, reason);
    }

    /// Lets go of what only the recording needed.
    pub fn close(&mut self) {
        (self.known, self.choices, self.group) = Default::default();
        self.add(Deed::End, Event::End);
    }

    fn next_id(&self) -> Id {
        Id(self.individuals.len() as u32)
    }

    fn begin_child(&mut self) {
        if std::mem::take(&mut self.is_sibling) {
            return self.parents.reverse();
        }
        self.parents.clear();
        for (parents, choice) in self.choices.drain(..self.choices.len().min(2)).collect::<Vec<_>>() {
            self.errand = matches!(choice, Choice::Emigrant).then_some(Deed::Migrate);
            self.parents.extend(&parents);
            self.add(self.errand.unwrap_or(Deed::Select), Event::Chosen { parents, choice });
        }
    }

    fn add_printed(&mut self, words: &str) {
        if let Some(Entry { event: Event::Made { printed, .. }, .. }) = self.entries.last_mut() {
            *printed = Some(
                printed.take().map_or_else(|| words.into(), |earlier| format!("{earlier} / {words}")).into(),
            );
        }
    }

    fn mutation(&self, mutator: Mutator, child: &Grid) -> Making {
        Making::Mutation(mutator, Difference::of(&self.bench, child.bytes()))
    }

    fn made(&mut self, making: Making, deed: Deed, child: &Grid) {
        child.bytes().clone_into(&mut self.bench);
        self.add(
            deed,
            Event::Made { child: self.next_id(), making, fitness: child.fitness(), printed: None },
        );
    }
}
