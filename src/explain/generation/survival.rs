//! Tells who survives, and why.

use std::cmp::Ordering;

use super::labels::Labels;
use super::narrated_event::{Emphasis, NarratedEvent, Picture, Plotted};
use crate::operators::record::SHOWN;
use crate::search::trace::event::{Duel, Event, Front, Id, Ranks, Reason};
use crate::support::text;

fn count(ids: &[Id]) -> String {
    text::grouped(ids.len() as u64)
}

fn weakest(labels: &Labels, ids: &[Id]) -> f32 {
    ids.iter().copied().min_by(|&a, &b| labels.compare(a, b)).map_or(0.0, |id| labels.score(id))
}

pub fn verdict(labels: &Labels, kept: &[Id], dropped: &[Id], reason: &Reason) -> NarratedEvent {
    let (scale, first) = (labels.score_name(), kept.first().or(dropped.first()).copied().unwrap_or(Id(0)));
    let (heading, sentence) = match reason {
        Reason::Duel { child, rival, duel } => {
            return self::duel(labels, [*child, *rival], first == *child, duel);
        }
        Reason::Front(front) => return pick(labels, first, front),
        Reason::Ranks(ranks) => return drop_by_ranks(labels, ranks),
        Reason::FirstPopulation => (
            "first population",
            format!(
                "These grids were {}. They have no parents, and all later ones descend from them.",
                labels.generation.origin()
            ),
        ),
        Reason::Elite => (
            "the elite's cut",
            format!(
                "The best {} are the elite, down to {scale} {}. The other {} die, to make room for children.",
                count(kept),
                weakest(labels, kept),
                count(dropped)
            ),
        ),
        Reason::Vacancy if kept.len() == 1 => {
            ("a free place", format!("{} takes a free place.", labels.with_score(first)))
        }
        Reason::Vacancy => (
            "the free places",
            format!("All {} children take the free places, however good or bad they are.", count(kept)),
        ),
        Reason::Elitism => {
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
        Reason::Generational => {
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
        Reason::BestOfAll => (
            "the best of all",
            format!(
                "Of parents and children together the best {} stay, down to {scale} {}. The other {} die.",
                count(kept),
                weakest(labels, kept),
                count(dropped)
            ),
        ),
        Reason::SteadyState => (
            "steady state",
            format!(
                "The children take the place of the worst {}, however good or bad they are. All others stay.",
                text::counted(dropped.len(), "parent")
            ),
        ),
        Reason::Best => (
            "the best",
            format!(
                "{} is the best of parents and children, so it is the first survivor.",
                labels.with_score(first)
            ),
        ),
        Reason::Unpicked => (
            "no place left",
            format!("Every place is filled. The {} that were never picked die.", count(dropped)),
        ),
        Reason::Remainder => {
            ("the rest stay", format!("Enough have been dropped, so the remaining {} survive.", count(kept)))
        }
    };
    // The ones nearest to the line between them say the most.
    let (mut kept, mut dropped) = (kept.to_vec(), dropped.to_vec());
    kept.sort_by(|&a, &b| labels.compare(a, b));
    dropped.sort_by(|&a, &b| labels.compare(b, a));
    let most = if kept.len() + dropped.len() > 5 * SHOWN { SHOWN / 2 } else { usize::MAX };
    let moment = kept
        .iter()
        .take(most)
        .rev()
        .fold(NarratedEvent::new(heading, text::capitalised(&sentence)), |moment, &id| {
            moment.with(id, "stays", Emphasis::Wins)
        });
    dropped.iter().take(most).fold(moment, |moment, &id| moment.with(id, "dies", Emphasis::Loses))
}

fn duel(labels: &Labels, [child, rival]: [Id; 2], wins: bool, duel: &Duel) -> NarratedEvent {
    let (new, old) = (labels.with_score(child), labels.with_score(rival));
    let standing = match labels.compare(child, rival) {
        Ordering::Greater => "better than",
        Ordering::Equal => "as good as",
        Ordering::Less => "worse than",
    };
    let outcome = if wins { "it takes its place" } else { "it is thrown away" };
    let plain = format!("{new} is {standing} {old}, so {outcome}.");
    let is_strict = |takes_ties: bool| !takes_ties && labels.compare(child, rival).is_eq();
    let (mut picture, mut others) = (Picture::None, Vec::new());
    let (heading, sentence) = match duel {
        Duel::Move => (
            "the move",
            format!("Particle {old} moves to {new}. A particle always moves, even to a worse grid."),
        ),
        Duel::Onward => (
            "onward",
            format!("The search goes on from {new}, which is {standing} {old}. It never goes back."),
        ),
        Duel::Mended => ("mending", format!("The mended {new} takes the place of {old}.")),
        Duel::Migrant => (
            "migration",
            format!("The migrant, {new}, takes the place of one of this island's worst, {old}."),
        ),
        Duel::PersonalBest { takes_ties } => {
            let outcome = if wins {
                "so it becomes the new personal best"
            } else if is_strict(*takes_ties) {
                "but only a better one counts, so the best stays"
            } else {
                "so the best stays"
            };
            ("personal best", format!("The new position, {new}, is {standing} {old}, {outcome}."))
        }
        Duel::Better { takes_ties } if is_strict(*takes_ties) => {
            ("acceptance", format!("{new} is only as good as {old}, so {outcome}."))
        }
        Duel::Penalised { penalty: penalty @ 1.. } => (
            "who stays",
            format!("{new} has moved givens, which costs it {penalty}. Against {old} {outcome}."),
        ),
        Duel::Penalised { .. } => ("who stays", plain),
        Duel::Metropolis { temperature, bound } if labels.compare(child, rival).is_lt() => {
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
        Duel::Better { .. } | Duel::Metropolis { .. } => ("acceptance", plain),
        Duel::Nearest { window, nearest } => {
            others = nearest.iter().map(|&(id, distance)| (id, format!("{distance} apart"))).collect();
            let sentence = format!(
                "Of a window of {window}, the most like {new} is {old}, {} apart. The child is {standing} that rival, so {outcome}.",
                text::counted(nearest[0].1 as usize, "cell")
            );
            ("restricted tournament", sentence)
        }
    };
    let [kept, dropped] = if wins { [child, rival] } else { [rival, child] };
    let loss = match duel {
        Duel::PersonalBest { .. } if !wins => "no best",
        Duel::Move => "left",
        _ => "dies",
    };
    let moment = NarratedEvent::new(heading, text::capitalised(&sentence)).about(child).showing(picture);
    let moment = moment.with(kept, "stays", Emphasis::Wins).with(dropped, loss, Emphasis::Loses);
    others.into_iter().fold(moment, |moment, (id, note)| moment.with(id, note, Emphasis::Involved))
}

fn distance_in(front: &Front, id: Id) -> u32 {
    front.contenders.iter().find(|(other, _)| *other == id).map_or(0, |&(_, distance)| distance)
}

fn pick(labels: &Labels, picked: Id, front: &Front) -> NarratedEvent {
    let (name, cells) =
        (labels.with_score(picked), text::counted(distance_in(front, picked) as usize, "cell"));
    let sentence = match front.unbeaten.len() {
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
    let point = |&(id, distance): &(Id, u32)| {
        let kind = match () {
            () if id == picked => Plotted::Picked,
            () if front.unbeaten.contains(&id) => Plotted::OnTheFront,
            () if distance < front.threshold => Plotted::TooNear,
            () => Plotted::Beaten,
        };
        (distance, labels.score(id), kind)
    };
    let picture =
        Picture::Front { threshold: front.threshold, points: front.contenders.iter().map(point).collect() };
    NarratedEvent::new("MULTI_DYN", sentence).with(picked, "stays", Emphasis::Wins).showing(picture)
}

fn drop_by_ranks(labels: &Labels, Ranks { count, weight, worst }: &Ranks) -> NarratedEvent {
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
pub fn fate(labels: &Labels, id: Id) -> String {
    let (name, entries) = (text::capitalised(&labels.with_score(id)), &labels.trace().entries);
    let Some((fate, Event::Verdict { kept, dropped, reason })) =
        labels.fate(id).map(|fate| (fate, &entries[fate.at as usize].event))
    else {
        return format!("{name} lives on, as nothing challenged it.");
    };
    let (scale, line) = (labels.score_name(), weakest(labels, kept));
    let cut = |what: &str| {
        let tie = if labels.score(id).total_cmp(&line).is_eq() { ", and it lost the tie" } else { "" };
        format!("{what} ended at {scale} {line}{tie}")
    };
    let why = match (reason, fate.survives) {
        (Reason::Duel { duel: Duel::Move, .. }, false) => {
            return format!(
                "{name} is left behind: a particle always moves on, here to {}.",
                labels.with_score(kept[0])
            );
        }
        (Reason::Duel { .. } | Reason::Front(_) | Reason::Ranks(_), survives) => {
            return format!(
                "{name} {}. {}",
                if survives { "lives on" } else { "died" },
                verdict(labels, kept, dropped, reason).sentence
            );
        }
        (Reason::FirstPopulation, _) => {
            return format!("{name} was {}, for the first population.", labels.generation.origin());
        }
        (Reason::Elite, true) => "it is in the elite".into(),
        (Reason::Elite, false) => cut("the elite"),
        (Reason::BestOfAll, true) => "it is among the best of parents and children".into(),
        (Reason::BestOfAll, false) => cut("the best of parents and children"),
        (Reason::Elitism, true) => "it is the best parent, which elitism keeps".into(),
        (Reason::Elitism, false) => {
            format!("it was the worst child, and made room for the best parent, {}", labels.name(kept[0]))
        }
        (Reason::Generational, false) if labels.trace().get(id).parents.is_empty() => {
            "parents give way to their children, however good they are".into()
        }
        (Reason::Generational, false) => "the population has shrunk, and had no room for it".into(),
        (Reason::SteadyState, false) => "it was among the worst, who make way for the children".into(),
        (Reason::SteadyState, true) if !labels.is_child(id) => "it is not among the worst".into(),
        (Reason::Generational | Reason::Vacancy | Reason::SteadyState, _) => {
            "a new grid gets a place without competing".into()
        }
        (Reason::Best, _) => "it is the best of all".into(),
        (Reason::Remainder, _) => "its sum of ranks was never the highest".into(),
        (Reason::Unpicked, _) => unpicked(labels, id, &entries[fate.at as usize - 1].event),
    };
    format!("{name} {}: {why}.", if fate.survives { "lives on" } else { "died" })
}

/// Why someone was passed over at the last pick.
fn unpicked(labels: &Labels, id: Id, last_pick: &Event) -> String {
    let Event::Verdict { reason: Reason::Front(front), .. } = last_pick else {
        return "only the best had a place".into();
    };
    let distance = distance_in(front, id);
    let beats = |&&other: &&Id| {
        other != id && labels.score(other) <= labels.score(id) && distance_in(front, other) >= distance
    };
    match front.unbeaten.iter().find(beats) {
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
