//! Puts a whole generation on record while it is replayed.

pub mod event;

pub use crate::operators::record::Mating;

use std::collections::{HashMap, HashSet, VecDeque};

use self::event::{
    Choice, Draw, Duel, Entry, Event, EventKind, Front, Id, Making, Ranks, Reason, TracedIndividual,
};
use super::population::{Evaluation, Population};
use crate::operators::ejection::MaxEjections;
use crate::operators::record::{Cause, Difference, Ruling, SHOWN, Stage};
use crate::operators::{Mutation, Selection, Selector};
use crate::sudoku::Grid;

#[derive(Default)]
pub struct Trace {
    pub individuals: Vec<TracedIndividual>,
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
    errand: Option<EventKind>,
    is_begun: bool,
    is_sibling: bool,
}

impl Trace {
    pub fn new<'a>(groups: impl Iterator<Item = &'a Population>) -> Self {
        let mut trace = Self::default();
        for (group, population) in (0..).zip(groups) {
            for &record in population.evaluations() {
                trace.known.insert((group, record.id.serial), trace.next_id());
                trace.individuals.push(TracedIndividual {
                    evaluation: record,
                    group,
                    parents: Box::default(),
                });
            }
        }
        trace.founders = trace.individuals.len();
        trace
    }

    pub fn get(&self, id: Id) -> &TracedIndividual {
        &self.individuals[id.index()]
    }

    pub fn id(&self, record: Evaluation) -> Id {
        self.id_in(self.group, record)
    }

    pub fn id_in(&self, group: u8, record: Evaluation) -> Id {
        let (serial, children) = (record.id.serial, &self.individuals[self.founders..]);
        let child = || {
            Id((self.founders + children.partition_point(|child| child.evaluation.id.serial < serial)) as u32)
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

    pub fn add(&mut self, kind: EventKind, event: Event) {
        self.entries.push(Entry { kind, group: self.group, event });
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
        (self.is_begun, self.errand) = (true, Some(EventKind::Draw));
        self.parents.clear();
        self.made(Making::Drawn, EventKind::Draw, child);
    }

    pub(super) fn stage(&mut self, stage: &Stage, child: &Grid) {
        if !std::mem::replace(&mut self.is_begun, true) {
            self.begin_child();
        }
        let (making, kind) = match *stage {
            Stage::Copy(_) => (Making::Copy, EventKind::Copy),
            Stage::Cross { crossover, .. } if crossover.needs_permutations() && self.parents.len() > 3 => {
                (Making::Cross(crossover), EventKind::Mutate)
            }
            Stage::Cross { crossover, .. } => (Making::Cross(crossover), EventKind::Cross),
            Stage::Printed(ref words) => return self.add_printed(words),
            Stage::Script { .. } => (Making::ScriptedCross, EventKind::Cross),
            Stage::Change { cause: Cause::Script, .. } => {
                (Making::ScriptedMutation(Difference::of(&self.bench, child.bytes())), EventKind::Mutate)
            }
            Stage::Rebuild { .. } => (Making::Rebuild, EventKind::Cross),
            Stage::Change { cause: Cause::Mutation(mutator), .. } => {
                (self.mutation(mutator, child), EventKind::Mutate)
            }
            Stage::Change { cause: Cause::NoMutation, .. } => (Making::NoMutation, EventKind::Mutate),
            Stage::Change { cause: Cause::Mending, .. } => (Making::Mending, EventKind::Mutate),
            Stage::Change { cause: Cause::Ejection, .. } => (Making::Ejection, EventKind::Survive),
            Stage::Change { cause: Cause::Climb, .. } => (Making::Climb, EventKind::Climb),
        };
        self.made(making, self.errand.unwrap_or(kind), child);
    }

    pub(super) fn draw(&mut self, draw: Draw, after: &Grid) {
        let before = Grid::from_bytes(after.shape(), &self.bench);
        let kind = match () {
            () if after.filled() > after.shape().cell_count() - draw.gaps => EventKind::Fill,
            () if draw.push != MaxEjections::One => EventKind::Loosen,
            () => EventKind::Shift,
        };
        after.bytes().clone_into(&mut self.bench);
        self.add(kind, Event::Drawn(Box::new((draw, [before, after.clone()]))));
    }

    pub(super) fn born(&mut self, record: Evaluation) {
        let is_copy = |entry: &Entry| matches!(entry.event, Event::Made { making: Making::Copy, .. });
        let own =
            self.entries.iter().rev().take_while(
                |entry| matches!(entry.event, Event::Made { child, .. } if child == self.next_id()),
            );
        let count = if own.last().is_some_and(is_copy) { 1 } else { self.parents.len() };
        self.individuals.push(TracedIndividual {
            evaluation: record,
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
        let kind = match reason {
            Reason::Elite => EventKind::Cut,
            Reason::Elitism => EventKind::Elitism,
            Reason::Duel { duel: Duel::PersonalBest { .. }, .. } => EventKind::Remember,
            Reason::Duel { duel: Duel::Migrant, .. } => EventKind::Migrate,
            _ => EventKind::Survive,
        };
        self.add(
            kind,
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
    pub fn challenge(&mut self, rival: Evaluation, child_wins: bool, duel: Duel) {
        self.duel([self.newest(), self.id(rival)], child_wins, duel);
    }

    /// The children take over from all founders but the one that elitism kept, in place of one of them.
    pub fn renew(&mut self, exchange: Option<[Evaluation; 2]>) {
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
    pub fn survivors(&mut self, survivors: &[Evaluation], reason: Reason) {
        let pool: Vec<Evaluation> = self.individuals.iter().map(|individual| individual.evaluation).collect();
        self.rulings(&pool, Vec::new(), survivors, Some(reason));
    }

    /// The decisions of a replacement scheme among `pool`, and then `reason` for all whom they leave open.
    pub fn rulings(
        &mut self,
        pool: &[Evaluation],
        rulings: Vec<Ruling>,
        survivors: &[Evaluation],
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
        self.add(EventKind::End, Event::End);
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
            self.errand = matches!(choice, Choice::Emigrant).then_some(EventKind::Migrate);
            self.parents.extend(&parents);
            self.add(self.errand.unwrap_or(EventKind::Select), Event::Chosen { parents, choice });
        }
    }

    fn add_printed(&mut self, words: &str) {
        if let Some(Entry { event: Event::Made { printed, .. }, .. }) = self.entries.last_mut() {
            *printed = Some(
                printed.take().map_or_else(|| words.into(), |earlier| format!("{earlier} / {words}")).into(),
            );
        }
    }

    fn mutation(&self, mutator: Mutation, child: &Grid) -> Making {
        Making::Mutation(mutator, Difference::of(&self.bench, child.bytes()))
    }

    fn made(&mut self, making: Making, kind: EventKind, child: &Grid) {
        child.bytes().clone_into(&mut self.bench);
        self.add(
            kind,
            Event::Made { child: self.next_id(), making, fitness: child.fitness(), printed: None },
        );
    }
}
