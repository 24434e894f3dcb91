//! The page "From here", which shows the forecast of the run.

use std::sync::{Arc, Mutex};

use anyhow::Result;

use super::table::Table;
use crate::algorithms::Settings;
use crate::experiment::{Forecast, Job};
use crate::run::{Origin, Wake};
use crate::support::lock;
use crate::support::text;
use crate::tui::component::Request;
use crate::tui::widgets::canvas::Canvas;

pub enum FromHere {
    /// The run's thread has not been asked for a copy of the run.
    NotStarted,
    Waiting,
    Refused(String),
    Working {
        forecast: Arc<Mutex<Forecast>>,
        job: Job,
        /// The change that the user has moved to. Without one, the best row is chosen.
        chosen: Option<Settings>,
    },
}

impl FromHere {
    pub fn start(origin: &Result<Arc<Mutex<Origin>>>, wake: Wake) -> Self {
        let started = match origin {
            Ok(origin) => Forecast::start(&lock(origin), wake).map_err(|reason| reason.to_string()),
            Err(reason) => Err(reason.to_string()),
        };
        match started {
            Ok((forecast, job)) => Self::Working { forecast, job, chosen: None },
            Err(reason) => Self::Refused(text::capitalised(&text::sanitise(&reason))),
        }
    }

    /// The index of the chosen row, and the number of rows.
    pub fn position(&self) -> (usize, usize) {
        let Self::Working { forecast, job, chosen } = self else { return (0, 0) };
        let forecast = lock(forecast);
        let table = forecast.table();
        let moved_to = table.iter().position(|row| Some(&row.settings) == chosen.as_ref());
        let best = usize::from(!job.has_ended() || forecast.has_advice());
        (moved_to.unwrap_or(best).min(table.len() - 1), table.len())
    }

    pub fn choose(&mut self, row: usize) {
        if let Self::Working { forecast, chosen, .. } = self {
            *chosen = lock(forecast).table().get(row).map(|row| row.settings.clone());
        }
    }

    /// The request to make the chosen change.
    pub fn request(&self) -> Request {
        let Self::Working { forecast, .. } = self else { return Request::Nothing };
        let (row, _) = self.position();
        lock(forecast)
            .table()
            .get(row)
            .map_or(Request::Nothing, |row| Request::Settings(row.settings.clone()))
    }

    pub fn table(&self, canvas: &Canvas) -> Table {
        let (forecast, job) = match self {
            Self::Working { forecast, job, .. } => (forecast, job),
            Self::Refused(reason) => return Table { introduction: reason.clone(), ..Table::default() },
            Self::NotStarted | Self::Waiting => {
                return Table {
                    introduction: "The run is being copied…".into(),
                    is_working: true,
                    ..Table::default()
                };
            }
        };
        let mut table = Table { chosen: self.position().0, ..Table::default() };
        let is_unfinished = table.tell_progress(canvas, job);
        let forecast = lock(forecast);
        table.introduction = format!("{} Promising changes get more copies.", forecast.introduction());
        table.rows =
            forecast.table().into_iter().map(|row| (forecast.label(row), row.results.clone())).collect();
        if !is_unfinished {
            table.conclusion =
                forecast.verdict().into_iter().map(|sentence| canvas.strong(sentence).into()).collect();
            if !forecast.has_advice() {
                table.conclusion.push("Press Tab to look for settings that do better from the start.".into());
            }
        }
        table
    }
}
