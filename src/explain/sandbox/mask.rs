//! The sandbox's mask: typed, flipped or drawn, and always one that its operator can have.

use anyhow::{Context, Result, bail, ensure};

use super::typed::{self, Cuts};
use super::{Sandbox, SandboxOperator};
use crate::explain::mating::cycles_of;
use crate::operators::WeightedGenes;
use crate::operators::crossover::{self, MaskRule, extension_ray};
use crate::support::choice::Choice;
use crate::support::random::Random;
use crate::support::text;

/// How many masks are tried. Parents that are very alike may have no child that differs from them.
const TRIES: usize = 200;

impl Sandbox {
    /// The mask as a user would type it. It is written as cuts if the entries alone could not say the same.
    pub fn mask_text(&self) -> String {
        match self.cuts() {
            Some(cuts) if self.between == 0 => format!("{}-{}", cuts.start() + 1, cuts.end() + 1),
            _ => text::joined(
                self.mask.iter().map(|entry| entry + u8::from(self.rule() != MaskRule::Ray)),
                " ",
            ),
        }
    }

    /// Takes entries, or cuts as in `4-7`.
    pub fn set_mask(&mut self, typed: &str) -> Result<()> {
        let length = self.mask.len();
        if typed.contains('-') {
            return self.set_cuts(typed::cuts(typed, length)?);
        }
        ensure!(
            self.operator.mutator().is_none(),
            "a mutation has no mask; give its two positions as cuts, as in 2-5"
        );
        let entries = typed::mask(typed)?;
        ensure!(
            entries.len() == length,
            "the mask has {} entries, but the parents have {length}",
            entries.len()
        );
        let range = match self.rule() {
            MaskRule::Ray => 0..=length as u8,
            MaskRule::Edge => 1..=length as u8,
            _ => 1..=self.parents_in_use().len() as u8,
        };
        if let Some(stray) = entries.iter().find(|entry| !range.contains(entry)) {
            bail!(
                "the mask holds {stray}, but its entries must be from {} to {}",
                range.start(),
                range.end()
            );
        }
        let mask = entries.iter().map(|entry| entry - range.start()).collect();
        let mut changed = Self { mask, between: self.usual_between(), ..self.clone() };
        // Typed cuts give a mask with the other parent between them, and that mask can be typed too.
        let has_two_cuts = matches!(self.rule(), MaskRule::Pmx | MaskRule::Order | MaskRule::Segment);
        let exchanged = Self { between: 1 - changed.between, ..changed.clone() };
        if has_two_cuts && changed.check().is_err() && exchanged.check().is_ok() {
            changed = exchanged;
        }
        changed.check().with_context(|| format!("the mask does not fit {}", self.operator.name()))?;
        *self = changed;
        Ok(())
    }

    /// Keeps these positions of the first parent.
    pub(super) fn set_cuts(&mut self, cuts: Cuts) -> Result<()> {
        let name = self.operator.name();
        match self.rule() {
            MaskRule::Tail => ensure!(
                *cuts.start() == 0,
                "one-point has one cut, so it keeps a head, as in 1-4; try two-point"
            ),
            MaskRule::Pmx | MaskRule::Order | MaskRule::Segment => {}
            _ => bail!("{name} has no cuts; pmx, order, one-point, two-point and the mutations have"),
        }
        ensure!(
            self.operator.mutator().is_none() || cuts.start() < cuts.end(),
            "{name} needs two different positions"
        );
        self.mask = (0..self.mask.len()).map(|position| u8::from(!cuts.contains(&position))).collect();
        self.between = u8::from(self.rule() == MaskRule::Tail);
        Ok(())
    }

    /// What lies between the cuts, if anything does.
    pub fn cuts(&self) -> Option<Cuts> {
        let is_inside = |entry: &u8| *entry == self.between;
        Some(self.mask.iter().position(is_inside)?..=self.mask.iter().rposition(is_inside)?)
    }

    /// Changes one entry, and as many others as the operator needs changed with it.
    pub fn flip(&mut self, position: usize) -> Result<()> {
        let mut changed = self.clone();
        let length = self.mask.len();
        let mask = &mut changed.mask;
        let cuts = self.cuts().unwrap_or(position..=position);
        let inside = self.between;
        let outside = 1 - self.between;
        match self.rule() {
            MaskRule::Cycles => {
                let cycles = cycles_of(&self.parents[0], &self.parents[1]);
                (0..length)
                    .filter(|&at| cycles.first(at) == cycles.first(position))
                    .for_each(|at| mask[at] ^= 1);
            }
            MaskRule::Tail if mask[position] == 0 => mask[position..].fill(1),
            MaskRule::Tail => mask[..=position].fill(0),
            MaskRule::Pmx | MaskRule::Order | MaskRule::Segment => match mask[position] {
                entry if entry == outside => {
                    mask[position.min(*cuts.start())..=position.max(*cuts.end())].fill(inside);
                }
                _ if position == *cuts.start() => mask[position] = outside,
                _ => mask[position..].fill(outside),
            },
            MaskRule::Edge => {
                let before = (usize::from(mask[position]) + length - 1) % length;
                mask.swap(
                    position,
                    self.mask.iter().position(|&rank| usize::from(rank) == before).unwrap_or(position),
                );
            }
            MaskRule::Ray => loop {
                changed.mask[position] = (changed.mask[position] + 1) % (length as u8 + 1);
                if changed.check().is_ok() {
                    break;
                }
            },
            _ => mask[position] = (mask[position] + 1) % self.parents_in_use().len() as u8,
        }
        changed.check()?;
        ensure!(changed.mask != self.mask, "no swap from here leads farther from parent 1");
        *self = changed;
        Ok(())
    }

    /// Draws a mask whose child is none of the parents, if there is one.
    pub fn redraw(&mut self) {
        self.between = self.usual_between();
        for _ in 0..TRIES {
            let mut random = self.random.clone();
            self.mask = self.drawn(&mut random);
            self.random = random;
            if !self.parents_in_use().contains(&self.child()) {
                return;
            }
        }
    }

    fn drawn(&self, random: &mut Random) -> Vec<u8> {
        let unit = self.unit();
        let mut mask = vec![0; unit.len()];
        match self.rule() {
            _ if self.operator.mutator().is_some() => {
                let (one, other) = random.pick_two(&unit).unwrap_or_default();
                mask.fill(1);
                mask[one.min(other).index()..=one.max(other).index()].fill(0);
            }
            MaskRule::Segment => mask[crossover::draw_cuts(unit.len(), random)].fill(1),
            MaskRule::Tail => mask[1 + random.below(unit.len() - 1)..].fill(1),
            MaskRule::Sorting | MaskRule::Cells | MaskRule::Units => {
                mask.fill_with(|| random.below(self.parents_in_use().len()) as u8);
            }
            _ => {
                let parents = WeightedGenes::couple(&self.parents[0], &self.parents[1], 0.5);
                crossover::draw_unit(self.operator.crossover(), &unit, &unit, &parents, &mut mask, random);
            }
        }
        mask
    }

    fn usual_between(&self) -> u8 {
        u8::from(self.rule() != MaskRule::Order && self.operator.mutator().is_none())
    }

    fn check(&self) -> Result<()> {
        let mask = &self.mask;
        let name = self.operator.name();
        let cycles = || cycles_of(&self.parents[0], &self.parents[1]);
        match self.rule() {
            MaskRule::Pmx | MaskRule::Order | MaskRule::Segment => {
                let runs = mask.chunk_by(u8::eq).filter(|run| run[0] == self.between).count();
                ensure!(
                    runs <= 1,
                    "the {}s mark what lies between two cuts, so they must stand together",
                    self.between + 1
                );
            }
            MaskRule::Tail => ensure!(mask.is_sorted(), "there is one cut, so all 1s come before all 2s"),
            MaskRule::Edge => ensure!(
                (0..mask.len() as u8).all(|rank| mask.contains(&rank)),
                "its entries rank parent 1's values, so each must be there once"
            ),
            MaskRule::Cycles if self.operator != SandboxOperator::MultiCycle => {
                let only = self.drawn(&mut self.random.clone());
                let typed = text::joined(only.iter().map(|entry| entry + 1), " ");
                ensure!(
                    *mask == only,
                    "for these parents {name} always has the mask {typed}; multi-cycle takes others"
                );
            }
            MaskRule::Cycles => {
                let cycles = cycles();
                if let Some(at) = (0..mask.len()).find(|&at| mask[at] != mask[cycles.first(at)]) {
                    bail!(
                        "positions {} and {} are in one cycle, so they need the same entry",
                        cycles.first(at) + 1,
                        at + 1
                    );
                }
            }
            MaskRule::Ray => {
                let child = extension_ray::cross(&self.parents[1], mask);
                let expected = cycles().swap_distance() + mask.iter().filter(|&&entry| entry > 0).count();
                let reached = cycles_of(&self.parents[0], &child).swap_distance();
                ensure!(reached == expected, "each swap must lead away from parent 1, by joining two cycles");
            }
            _ => {}
        }
        Ok(())
    }
}
