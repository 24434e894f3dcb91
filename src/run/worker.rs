//! The search thread. It plays a [`Session`], takes commands from the screen, and sends back snapshots.
//!
//! It never waits for the screen. A report that finds the channel full is dropped, and a newer one is sent
//! a frame later, so the last one always arrives. With nothing to do, the thread sleeps.

use std::sync::Arc;
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, Sender, SyncSender, TryRecvError};
use std::time::{Duration, Instant};

use super::{Command, Level, Reply, Session, Snapshot, Speed, Timeline};
use crate::search::Direction;

const FRAME: Duration = Duration::from_millis(33);
/// After a longer delay than this, the thread does not hurry to make up for the lost steps.
const MAX_BACKLOG: Duration = Duration::from_millis(100);
/// The search gets at least this many times as long as the making of its snapshots.
const SEARCH_TO_SNAPSHOT_TIME: u32 = 40;

/// A function that tells the screen that there is something new to draw.
pub type Wake = Arc<dyn Fn() + Send + Sync>;

/// The state of a session at one moment.
struct SessionState {
    snapshots: Vec<Snapshot>,
    level: Option<Level>,
    is_paused: bool,
    /// How many commands had been carried out in full.
    commands_done: u64,
}

/// The screen's end of a search thread. Dropping it ends the thread, and never waits for a long step.
pub struct Worker {
    commands: Sender<Command>,
    states: Receiver<SessionState>,
    replies: Receiver<Reply>,
    commands_sent: u64,
    latest: Option<SessionState>,
    /// As the screen last asked, until the thread has answered.
    is_paused: bool,
    speed: Speed,
}

impl Worker {
    /// Starts a paused thread. The lanes are made there, because a first population can take long.
    pub fn spawn(
        make_lanes: impl FnOnce() -> Vec<Timeline> + Send + 'static,
        speed: Speed,
        wake: Wake,
    ) -> Self {
        let (commands, command_receiver) = mpsc::channel();
        let (state_sender, states) = mpsc::sync_channel(1);
        let (reply_sender, replies) = mpsc::channel();
        std::thread::spawn(move || {
            let session = Session::new(make_lanes(), speed, reply_sender);
            let now = Instant::now();
            let thread = SearchThread {
                session,
                commands: command_receiver,
                states: state_sender,
                wake,
                last_step: now,
                next_step: now,
                next_frame: now,
                has_news: true,
                commands_received: 0,
                commands_done: 0,
            };
            thread.run();
        });
        Self { commands, states, replies, commands_sent: 0, latest: None, is_paused: true, speed }
    }

    /// Takes in new snapshots, and returns whether there were any.
    pub fn receive(&mut self) -> bool {
        let Some(state) = self.states.try_iter().last() else { return false };
        if state.commands_done == self.commands_sent {
            self.is_paused = state.is_paused;
        }
        self.latest = Some(state);
        true
    }

    pub fn take_replies(&mut self) -> Vec<Reply> {
        self.replies.try_iter().collect()
    }

    /// The latest snapshot of each lane. There are none until the first populations have been made.
    pub fn snapshots(&self) -> &[Snapshot] {
        self.latest.as_ref().map_or(&[], |state| &state.snapshots)
    }

    pub fn level(&self) -> Option<Level> {
        self.latest.as_ref()?.level
    }

    /// Whether the latest snapshots show the effect of every command sent.
    pub fn is_settled(&self) -> bool {
        self.latest.as_ref().is_some_and(|state| state.commands_done == self.commands_sent)
    }

    pub fn is_paused(&self) -> bool {
        self.is_paused
    }

    pub fn is_at_rest(&self) -> bool {
        self.is_paused && self.is_settled()
    }

    pub fn speed(&self) -> Speed {
        self.speed
    }

    pub fn command(&mut self, command: Command) {
        match command {
            Command::Pause | Command::Step => self.is_paused = true,
            Command::Resume => self.is_paused = false,
            Command::SetSpeed(speed) => self.speed = speed,
            _ => {}
        }
        // The thread is gone only after a panic, which the panic hook reports.
        if self.commands.send(command).is_ok() {
            self.commands_sent += 1;
        }
    }

    pub fn pause(&mut self) {
        self.command(Command::Pause);
    }

    pub fn resume(&mut self) {
        self.command(Command::Resume);
    }

    /// Returns the speed from before.
    pub fn set_speed(&mut self, speed: Speed) -> Speed {
        let before = self.speed;
        self.command(Command::SetSpeed(speed));
        before
    }

    pub fn change_speed(&mut self, direction: Direction) {
        self.set_speed(self.speed.next(direction));
    }
}

/// The thread's own end. It decides when the session steps and when its state is sent.
struct SearchThread {
    session: Session,
    commands: Receiver<Command>,
    states: SyncSender<SessionState>,
    wake: Wake,
    last_step: Instant,
    next_step: Instant,
    next_frame: Instant,
    /// Whether the session has changed since the screen last got its state.
    has_news: bool,
    commands_received: u64,
    commands_done: u64,
}

impl SearchThread {
    fn run(mut self) {
        loop {
            let is_seeking = self.session.catch_up();
            let now = Instant::now();
            if is_seeking {
                self.has_news = true;
            } else if self.commands_done < self.commands_received {
                // The effect of a key is shown at once, and not at the next frame.
                self.commands_done = self.commands_received;
                self.next_frame = now;
                self.has_news = true;
            }
            if self.has_news && now >= self.next_frame {
                self.send_state(now);
            }
            let deadline = if is_seeking { Some(now) } else { self.next_deadline() };
            let is_step_due = !is_seeking && !self.session.is_paused && now >= self.next_step;
            match self.wait_for_command(now, deadline) {
                Ok(command) => self.handle(command),
                Err(RecvTimeoutError::Timeout) if is_step_due => self.step(now),
                Err(RecvTimeoutError::Timeout) => {}
                Err(RecvTimeoutError::Disconnected) => return,
            }
        }
    }

    /// When the next step or the next frame is due, if either is.
    fn next_deadline(&self) -> Option<Instant> {
        let step = if self.session.is_paused { None } else { Some(self.next_step) };
        let frame = if self.has_news { Some(self.next_frame) } else { None };
        step.into_iter().chain(frame).min()
    }

    fn wait_for_command(&self, now: Instant, deadline: Option<Instant>) -> Result<Command, RecvTimeoutError> {
        match deadline {
            None => self.commands.recv().map_err(|_| RecvTimeoutError::Disconnected),
            Some(deadline) if deadline > now => self.commands.recv_timeout(deadline - now),
            Some(_) => self.commands.try_recv().map_err(|error| match error {
                TryRecvError::Empty => RecvTimeoutError::Timeout,
                TryRecvError::Disconnected => RecvTimeoutError::Disconnected,
            }),
        }
    }

    fn handle(&mut self, command: Command) {
        self.commands_received += 1;
        let now = Instant::now();
        match command {
            Command::Resume | Command::Step => {
                self.last_step = now;
                self.next_step = now;
            }
            Command::SetSpeed(speed) => self.next_step = now.max(self.last_step + speed.interval()),
            _ => {}
        }
        self.session.handle(command);
    }

    fn step(&mut self, now: Instant) {
        self.session.step(now - self.last_step);
        self.last_step = now;
        if now - self.next_step > MAX_BACKLOG {
            self.next_step = now;
        }
        if !self.session.is_behind() {
            self.next_step += self.session.speed.interval();
        }
        self.has_news = true;
    }

    fn send_state(&mut self, now: Instant) {
        let state = SessionState {
            snapshots: self.session.snapshots(),
            level: self.session.level(),
            is_paused: self.session.is_paused,
            commands_done: self.commands_done,
        };
        let was_sent = self.states.try_send(state).is_ok();
        self.has_news = !was_sent;
        if was_sent {
            (self.wake)();
        }
        self.next_frame = if !was_sent && self.session.is_paused {
            now + FRAME / 4
        } else {
            now + FRAME.max(now.elapsed() * SEARCH_TO_SNAPSHOT_TIME)
        };
    }
}
