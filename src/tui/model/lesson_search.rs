//! Lets a lesson control its search without knowing whether that is a single run or a race.

use super::run_handle::RunHandle;
use super::state::{Model, ViewKind};
use crate::run::{Speed, Status, Wait};

/// The search that a section of a lesson has started. A single run counts as one lane.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum LessonSearch {
    Run,
    Race,
}

/// Enough facts about a search to notice that it has been moved or replaced.
#[derive(Clone, Default, PartialEq)]
pub struct Fingerprint {
    run_number: u64,
    lanes: Vec<LaneFingerprint>,
}

#[derive(Clone, PartialEq)]
struct LaneFingerprint {
    evaluations: u64,
    best: u16,
    diversity: Option<f32>,
}

impl Fingerprint {
    /// Whether the search was started again or rewound since `earlier` was taken.
    pub fn has_gone_back_from(&self, earlier: &Self) -> bool {
        let evaluations = |fingerprint: &Self| fingerprint.lanes.first().map(|lane| lane.evaluations);
        self.run_number != earlier.run_number || evaluations(self) < evaluations(earlier)
    }
}

impl LessonSearch {
    /// The status of each lane. The list is empty until the search has made its first population.
    pub fn lanes(self, model: &Model) -> Vec<&Status> {
        self.handle(model).snapshots().iter().map(|snapshot| &snapshot.status).collect()
    }

    pub fn fingerprint(self, model: &Model) -> Fingerprint {
        let of_lane = |Status { now, .. }: &Status| LaneFingerprint {
            evaluations: now.evaluations,
            best: now.best,
            diversity: now.diversity,
        };
        Fingerprint {
            run_number: self.handle(model).number,
            lanes: self.lanes(model).into_iter().map(of_lane).collect(),
        }
    }

    /// False if the student has ended the lesson's race, for example by opening another puzzle.
    pub fn exists(self, model: &Model) -> bool {
        self == Self::Run || model.race.is_some()
    }

    /// Whether the current view shows this search while it runs.
    pub fn is_shown(self, model: &Model) -> bool {
        match self {
            Self::Run => model.view_kind().is_the_run(),
            Self::Race => model.view_kind() == ViewKind::Race,
        }
    }

    pub fn is_paused(self, model: &Model) -> bool {
        self.handle(model).worker.is_paused()
    }

    /// Whether the search is paused, and its status shows the effect of every command.
    pub fn is_at_rest(self, model: &Model) -> bool {
        self.handle(model).worker.is_at_rest()
    }

    /// Whether the search has stopped at the point that `wait` describes, or has ended before it.
    pub fn has_reached(self, wait: Wait, model: &Model) -> bool {
        let lanes = self.lanes(model);
        self.is_at_rest(model) && !lanes.is_empty() && lanes.iter().all(|status| wait.is_settled(status))
    }

    /// Makes the search pause by itself at the point that `wait` describes.
    pub fn pause_when(self, wait: Option<Wait>, model: &mut Model) {
        model.pause_when(wait.map(|wait| (self.view_kind(), wait)));
    }

    pub fn resume(self, model: &mut Model) {
        if self.exists(model) {
            model.handle_mut(self.view_kind()).worker.resume();
        }
    }

    /// Sets the speed, and returns the speed from before.
    pub fn replace_speed(self, speed: Speed, model: &mut Model) -> Speed {
        model.handle_mut(self.view_kind()).worker.set_speed(speed)
    }

    fn handle(self, model: &Model) -> &RunHandle {
        model.handle(self.view_kind())
    }

    fn view_kind(self) -> ViewKind {
        match self {
            Self::Run => ViewKind::Run,
            Self::Race => ViewKind::Race,
        }
    }
}
