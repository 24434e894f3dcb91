//! Tells who survives, and why.

use std::cmp::Ordering;

use super::labels::Labels;
use super::narrated_event::{Emphasis, NarratedEvent, Picture, Plotted};
use crate::search::trace::LISTED;
use crate::search::trace::{CombDrop, Details, MultiDynPick, Participant, SurvivalRule};
use crate::search::{Acceptance, Restart, Unconditional};
use crate::support::text;

fn count(ids: &[Participant]) -> String {
    text::grouped(ids.len() as u64)
}

fn weakest(labels: &Labels, ids: &[Participant]) -> f32 {
    ids.iter().copied().min_by(|&a, &b| labels.compare(a, b)).map_or(0.0, |id| labels.score(id))
}

pub fn verdict(
    labels: &Labels,
    kept: &[Participant],
    dropped: &[Participant],
    reason: &SurvivalRule,
) -> NarratedEvent {
    let (scale, first) =
        (labels.score_name(), kept.first().or(dropped.first()).copied().unwrap_or(Participant(0)));
    let (heading, sentence) = match reason {
        SurvivalRule::Acceptance { candidate: child, incumbent: rival, acceptance: duel } => {
            return self::duel(labels, [*child, *rival], first == *child, duel);
        }
        SurvivalRule::RestrictedTournament { child, window, nearest } => {
            return restricted_tournament(labels, *child, first == *child, *window, nearest);
        }
        SurvivalRule::MultiDynPick(front) => return pick(labels, first, front),
        SurvivalRule::CombDrop(ranks) => return drop_by_ranks(labels, ranks),
        SurvivalRule::FirstPopulation => (
            "first population",
            format!(
                "These grids were {}. They have no parents, and all later ones descend from them.",
                labels.generation.origin()
            ),
        ),
        SurvivalRule::Truncation => (
            "the elite's cut",
            format!(
                "The best {} are the elite, down to {scale} {}. The other {} die, to make room for children.",
                count(kept),
                weakest(labels, kept),
                count(dropped)
            ),
        ),
        SurvivalRule::FreePlace if kept.len() == 1 => {
            ("a free place", format!("{} takes a free place.", labels.with_score(first)))
        }
        SurvivalRule::FreePlace => (
            "the free places",
            format!("All {} children take the free places, however good or bad they are.", count(kept)),
        ),
        SurvivalRule::Elitism if kept.len() > 1 => (
            "elitism",
            format!("Elitism keeps the {0} best parents, in place of the {0} worst children.", count(kept)),
        ),
        SurvivalRule::Elitism => {
            let instead = dropped
                .first()
                .map(|&child| format!(", in place of the worst child, {}", labels.label(child)));
            (
                "elitism",
                format!(
                    "{} is the best parent, so elitism keeps it{}.",
                    labels.with_score(first),
                    instead.unwrap_or_default()
                ),
            )
        }
        SurvivalRule::Generational => {
            let spare = if dropped.iter().any(|&id| labels.trace().get(id).parents.len() > 1) {
                " There is no room left for a child."
            } else {
                ""
            };
            (
                "replacement",
                format!(
                    "{} children become the next generation, and the other {} die, however good they were.{spare}",
                    count(kept),
                    count(dropped)
                ),
            )
        }
        SurvivalRule::BestOfAll => (
            "the best of all",
            format!(
                "Of parents and children together the best {} stay, down to {scale} {}. The other {} die.",
                count(kept),
                weakest(labels, kept),
                count(dropped)
            ),
        ),
        SurvivalRule::SteadyState => (
            "steady state",
            format!(
                "The children take the place of the worst {}, however good or bad they are. All others stay.",
                text::counted(dropped.len(), "parent")
            ),
        ),
        SurvivalRule::MultiDynBest => (
            "the best",
            format!(
                "{} is the best of parents and children, so it is the first survivor.",
                labels.with_score(first)
            ),
        ),
        SurvivalRule::MultiDynRest => (
            "no place left",
            format!("Every place is filled. The {} that were never picked die.", count(dropped)),
        ),
        SurvivalRule::CombRest => {
            ("the rest stay", format!("Enough have been dropped, so the remaining {} survive.", count(kept)))
        }
    };
    // The ones nearest to the line between them say the most.
    let (mut kept, mut dropped) = (kept.to_vec(), dropped.to_vec());
    kept.sort_by(|&a, &b| labels.compare(a, b));
    dropped.sort_by(|&a, &b| labels.compare(b, a));
    let most = if kept.len() + dropped.len() > 5 * LISTED { LISTED / 2 } else { usize::MAX };
    let moment = kept
        .iter()
        .take(most)
        .rev()
        .fold(NarratedEvent::new(heading, text::capitalised(&sentence)), |moment, &id| {
            moment.with(id, "stays", Emphasis::Wins)
        });
    dropped.iter().take(most).fold(moment, |moment, &id| moment.with(id, "dies", Emphasis::Loses))
}

fn duel(labels: &Labels, [child, rival]: [Participant; 2], wins: bool, duel: &Acceptance) -> NarratedEvent {
    let (new, old) = (labels.with_score(child), labels.with_score(rival));
    let standing = comparison(labels, child, rival);
    let outcome = outcome(wins);
    let plain = format!("{new} is {standing} {old}, so {outcome}.");
    let is_strict = |takes_ties: bool| !takes_ties && labels.compare(child, rival).is_eq();
    let mut picture = Picture::None;
    let (heading, sentence) = match duel {
        Acceptance::Always(Unconditional::ParticleMoves) => (
            "the move",
            format!("Particle {old} moves to {new}. A particle always moves, even to a worse grid."),
        ),
        Acceptance::Always(Unconditional::SearchGoesOn) => (
            "onward",
            format!("The search goes on from {new}, which is {standing} {old}. It never goes back."),
        ),
        Acceptance::Always(Unconditional::Repaired) => {
            ("mending", format!("The mended {new} takes the place of {old}."))
        }
        Acceptance::Always(Unconditional::Migrant) => (
            "migration",
            format!("The migrant, {new}, takes the place of one of this island's worst, {old}."),
        ),
        Acceptance::Always(Unconditional::Restart) => {
            ("restart", format!("The restart puts {new} in the place of {old}."))
        }
        Acceptance::PersonalBest { takes_ties } => {
            let outcome = if wins {
                "so it becomes the new personal best"
            } else if is_strict(*takes_ties) {
                "but only a better one counts, so the best stays"
            } else {
                "so the best stays"
            };
            ("personal best", format!("The new position, {new}, is {standing} {old}, {outcome}."))
        }
        Acceptance::Better { takes_ties } if is_strict(*takes_ties) => {
            ("acceptance", format!("{new} is only as good as {old}, so {outcome}."))
        }
        Acceptance::Penalised { penalty: penalty @ 1.. } => (
            "who stays",
            format!("{new} has moved givens, which costs it {penalty}. Against {old} {outcome}."),
        ),
        Acceptance::Penalised { .. } => ("who stays", plain),
        Acceptance::Metropolis { temperature, least_gain: bound } if labels.compare(child, rival).is_lt() => {
            let loss = (labels.evaluation(rival).score.gain_over(labels.evaluation(child).score) * 1000.0)
                .round()
                / 1000.0;
            let (chance, draw) = if *temperature > 0.0 {
                ((-loss / temperature).exp(), (bound / temperature).exp())
            } else {
                (0.0, 1.0)
            };
            picture = Picture::Chance { chance, draw };
            let sentence = format!(
                "{new} is {loss} worse than {old}. Its chance is exp(-{loss}/{temperature:.2}) = {chance:.3} and the draw is {draw:.3}, so {outcome}."
            );
            ("acceptance", sentence)
        }
        Acceptance::Better { .. } | Acceptance::Metropolis { .. } => ("acceptance", plain),
    };
    let [kept, dropped] = if wins { [child, rival] } else { [rival, child] };
    let loss = match duel {
        Acceptance::PersonalBest { .. } if !wins => "no best",
        Acceptance::Always(Unconditional::ParticleMoves) => "left",
        _ => "dies",
    };
    let moment = NarratedEvent::new(heading, text::capitalised(&sentence)).about(child).showing(picture);
    moment.with(kept, "stays", Emphasis::Wins).with(dropped, loss, Emphasis::Loses)
}

pub fn restart(labels: &Labels, restart: Restart, stagnant_steps: usize) -> NarratedEvent {
    let time = text::counted(stagnant_steps, labels.generation.iteration.name());
    let whom = if labels.trace().initial == 1 {
        "the grid".into()
    } else if restart.fraction >= 1.0 {
        "every individual".into()
    } else {
        format!("each individual in the worst {} of the population", text::percent(restart.fraction))
    };
    let action = if restart.kick == 0 {
        format!("replaces {whom} by a random grid")
    } else {
        format!("gives {whom} {}", text::counted(restart.kick, "mutation"))
    };
    NarratedEvent::new("restart", format!("The best has not improved for {time}, so a restart {action}."))
}

fn comparison(labels: &Labels, first: Participant, second: Participant) -> &'static str {
    match labels.compare(first, second) {
        Ordering::Greater => "better than",
        Ordering::Equal => "as good as",
        Ordering::Less => "worse than",
    }
}

fn outcome(wins: bool) -> &'static str {
    if wins { "it takes its place" } else { "it is thrown away" }
}

fn restricted_tournament(
    labels: &Labels,
    child: Participant,
    wins: bool,
    window: u32,
    nearest: &[(Participant, u32)],
) -> NarratedEvent {
    let (opponent, distance) = nearest[0];
    let sentence = format!(
        "Of a window of {window}, the most like {} is {}, {} apart. The child is {} that rival, so {}.",
        labels.with_score(child),
        labels.with_score(opponent),
        text::counted(distance as usize, "cell"),
        comparison(labels, child, opponent),
        outcome(wins)
    );
    let [kept, dropped] = if wins { [child, opponent] } else { [opponent, child] };
    let mut event = NarratedEvent::new("restricted tournament", sentence).about(child);
    event = event.with(kept, "stays", Emphasis::Wins).with(dropped, "dies", Emphasis::Loses);
    for &(other, distance) in nearest {
        event = event.with(other, format!("{distance} apart"), Emphasis::Involved);
    }
    event
}

fn distance_in(front: &MultiDynPick, id: Participant) -> u32 {
    front.contenders.iter().find(|(other, _)| *other == id).map_or(0, |&(_, distance)| distance)
}

fn pick(labels: &Labels, picked: Participant, front: &MultiDynPick) -> NarratedEvent {
    let (name, cells) =
        (labels.with_score(picked), text::counted(distance_in(front, picked) as usize, "cell"));
    let sentence = match front.front.len() {
        0 => format!(
            "All are nearer to a survivor than the threshold of {}, so the farthest survives: {name}, at {cells}.",
            front.threshold
        ),
        1 => format!(
            "Only {name} is on the front: nobody beats it in both objective and distance. It survives, {cells} from the nearest survivor."
        ),
        many => format!(
            "{many} are on the front, where nobody beats them in both objective and distance. The draw picks {name}, {cells} from the nearest survivor."
        ),
    };
    let point = |&(id, distance): &(Participant, u32)| {
        let kind = match () {
            () if id == picked => Plotted::Picked,
            () if front.front.contains(&id) => Plotted::OnTheFront,
            () if distance < front.threshold => Plotted::TooNear,
            () => Plotted::Beaten,
        };
        (distance, labels.score(id), kind)
    };
    let picture =
        Picture::Front { threshold: front.threshold, points: front.contenders.iter().map(point).collect() };
    NarratedEvent::new("MULTI_DYN", sentence).with(picked, "stays", Emphasis::Wins).showing(picture)
}

fn drop_by_ranks(labels: &Labels, CombDrop { count, weight, worst }: &CombDrop) -> NarratedEvent {
    let sum = |first: u32, second: u32| f64::from(first) + weight * f64::from(second);
    let (id, first, second) = worst[0];
    let sentence = format!(
        "Of {count}, {} ranks {first} by objective and {second} by diversity. {first} + {weight:.2} × {second} = {:.1} is the highest sum, so it dies.",
        labels.with_score(id),
        sum(first, second)
    );
    worst.iter().fold(NarratedEvent::new("COMB's two ranks", sentence), |moment, &(other, first, second)| {
        moment.with(
            other,
            format!("ranks {first}, {second}"),
            if other == id { Emphasis::Loses } else { Emphasis::Involved },
        )
    })
}

/// What became of one individual, and why.
pub fn fate(labels: &Labels, id: Participant) -> String {
    let (name, events) = (text::capitalised(&labels.with_score(id)), &labels.trace().events);
    let Some((fate, Details::Survival { kept, dropped, rule: reason })) =
        labels.fate(id).map(|fate| (fate, &events[fate.at as usize].details))
    else {
        return format!("{name} lives on, as nothing challenged it.");
    };
    let (scale, line) = (labels.score_name(), weakest(labels, kept));
    let cut = |what: &str| {
        let tie = if labels.score(id).total_cmp(&line).is_eq() { ", and it lost the tie" } else { "" };
        format!("{what} ended at {scale} {line}{tie}")
    };
    let why = match (reason, fate.survives) {
        (
            SurvivalRule::Acceptance { acceptance: Acceptance::Always(Unconditional::ParticleMoves), .. },
            false,
        ) => {
            return format!(
                "{name} is left behind: a particle always moves on, here to {}.",
                labels.with_score(kept[0])
            );
        }
        (
            SurvivalRule::Acceptance { .. }
            | SurvivalRule::RestrictedTournament { .. }
            | SurvivalRule::MultiDynPick(_)
            | SurvivalRule::CombDrop(_),
            survives,
        ) => {
            return format!(
                "{name} {}. {}",
                if survives { "lives on" } else { "died" },
                verdict(labels, kept, dropped, reason).sentence
            );
        }
        (SurvivalRule::FirstPopulation, _) => {
            return format!("{name} was {}, for the first population.", labels.generation.origin());
        }
        (SurvivalRule::Truncation, true) => "it is in the elite".into(),
        (SurvivalRule::Truncation, false) => cut("the elite"),
        (SurvivalRule::BestOfAll, true) => "it is among the best of parents and children".into(),
        (SurvivalRule::BestOfAll, false) => cut("the best of parents and children"),
        (SurvivalRule::Elitism, true) if kept.len() > 1 => {
            "it is one of the best parents, which elitism keeps".into()
        }
        (SurvivalRule::Elitism, false) if kept.len() > 1 => {
            "it was one of the worst children, which make room for the best parents".into()
        }
        (SurvivalRule::Elitism, true) => "it is the best parent, which elitism keeps".into(),
        (SurvivalRule::Elitism, false) => {
            format!("it was the worst child, and made room for the best parent, {}", labels.name(kept[0]))
        }
        (SurvivalRule::Generational, false) if labels.trace().get(id).parents.is_empty() => {
            "parents give way to their children, however good they are".into()
        }
        (SurvivalRule::Generational, false) => "the population has shrunk, and had no room for it".into(),
        (SurvivalRule::SteadyState, false) => "it was among the worst, who make way for the children".into(),
        (SurvivalRule::SteadyState, true) if !labels.is_child(id) => "it is not among the worst".into(),
        (SurvivalRule::Generational | SurvivalRule::FreePlace | SurvivalRule::SteadyState, _) => {
            "a new grid gets a place without competing".into()
        }
        (SurvivalRule::MultiDynBest, _) => "it is the best of all".into(),
        (SurvivalRule::CombRest, _) => "its sum of ranks was never the highest".into(),
        (SurvivalRule::MultiDynRest, _) => unpicked(labels, id, &events[fate.at as usize - 1].details),
    };
    format!("{name} {}: {why}.", if fate.survives { "lives on" } else { "died" })
}

/// Why someone was passed over at the last pick.
fn unpicked(labels: &Labels, id: Participant, last_pick: &Details) -> String {
    let Details::Survival { rule: SurvivalRule::MultiDynPick(front), .. } = last_pick else {
        return "only the best had a place".into();
    };
    let distance = distance_in(front, id);
    let beats = |&&other: &&Participant| {
        other != id && labels.score(other) <= labels.score(id) && distance_in(front, other) >= distance
    };
    match front.front.iter().find(beats) {
        _ if distance < front.threshold => {
            format!(
                "it was {} from a survivor, nearer than the threshold of {}",
                text::counted(distance as usize, "cell"),
                front.threshold
            )
        }
        Some(&other) => format!(
            "at the last pick {} was as good or better, and as far or farther from the survivors: {} cells against {distance}",
            labels.with_score(other),
            distance_in(front, other)
        ),
        None => "it was on the front at the last pick, but the draw went to another".into(),
    }
}
