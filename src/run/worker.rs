//! The solver thread: commands in on one channel, snapshots out on a bounded one.
//!
//! It never waits for the screen. A snapshot that finds the channel full is dropped, and a newer one is
//! sent a frame later, so the last always arrives. With nothing to do it sleeps.

use std::sync::Arc;
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, Sender, SyncSender, TryRecvError};
use std::time::{Duration, Instant};

use super::Speed;
use crate::search::Direction;

const FRAME: Duration = Duration::from_millis(33);
/// After a delay longer than this the pace starts afresh, instead of hurrying to catch up.
const MAX_BACKLOG: Duration = Duration::from_millis(100);

/// Tells the screen that there is something new.
pub type Wake = Arc<dyn Fn() + Send + Sync>;

/// Something that a worker can drive: a run, or a race.
pub trait Job {
    type Command: Send + 'static;
    type Snapshot: Send + 'static;

    fn handle(&mut self, command: Self::Command);
    /// Does a little of any work that comes before stepping, and says whether there was some.
    fn catch_up(&mut self) -> bool;
    /// Takes one step, after `running` time since the last. Says whether to go on.
    fn step(&mut self, running: Duration) -> bool;
    fn snapshot(&self) -> Self::Snapshot;
}

enum Order<C> {
    Job(C),
    Pause,
    Resume,
    Step,
    Speed(Speed),
}

struct Report<S> {
    snapshot: S,
    paused: bool,
    /// How many orders had been carried out in full.
    done: u64,
}

/// The screen's end of a solver thread. Dropping it ends the thread, and never waits for a long step.
pub struct Worker<J: Job> {
    orders: Sender<Order<J::Command>>,
    reports: Receiver<Report<J::Snapshot>>,
    sent: u64,
    done: Option<u64>,
    latest: Option<J::Snapshot>,
    paused: bool,
    speed: Speed,
}

impl<J: Job> Worker<J> {
    /// Starts a thread, paused, on the job that `make` builds there.
    pub fn spawn(make: impl FnOnce() -> J + Send + 'static, speed: Speed, wake: Wake) -> Self {
        let (orders, inbox) = mpsc::channel();
        let (outbox, reports) = mpsc::sync_channel(1);
        std::thread::spawn(move || {
            let (job, now) = (make(), Instant::now());
            let (due, last_step, next_frame) = (now, now, now);
            Driver {
                job,
                inbox,
                outbox,
                wake,
                speed,
                paused: true,
                due,
                last_step,
                next_frame,
                stale: true,
                received: 0,
                done: 0,
            }
            .run();
        });
        Self { orders, reports, sent: 0, done: None, latest: None, paused: true, speed }
    }

    /// Takes in any new snapshot, and says whether there was one.
    pub fn receive(&mut self) -> bool {
        let Some(report) = self.reports.try_iter().last() else { return false };
        (self.latest, self.done) = (Some(report.snapshot), Some(report.done));
        if self.is_settled() {
            self.paused = report.paused;
        }
        true
    }

    pub fn latest(&self) -> Option<&J::Snapshot> {
        self.latest.as_ref()
    }

    /// Whether the latest snapshot shows the effect of everything sent.
    pub fn is_settled(&self) -> bool {
        self.done == Some(self.sent)
    }

    pub fn is_paused(&self) -> bool {
        self.paused
    }

    pub fn is_at_rest(&self) -> bool {
        self.paused && self.is_settled()
    }

    pub fn speed(&self) -> Speed {
        self.speed
    }

    pub fn command(&mut self, command: J::Command) {
        self.send(Order::Job(command));
    }

    pub fn pause(&mut self) {
        self.paused = true;
        self.send(Order::Pause);
    }

    pub fn resume(&mut self) {
        self.paused = false;
        self.send(Order::Resume);
    }

    /// Pauses, and takes one step.
    pub fn step(&mut self) {
        self.paused = true;
        self.send(Order::Step);
    }

    /// Returns the speed from before.
    pub fn set_speed(&mut self, speed: Speed) -> Speed {
        self.send(Order::Speed(speed));
        std::mem::replace(&mut self.speed, speed)
    }

    pub fn change_speed(&mut self, direction: Direction) {
        self.set_speed(self.speed.next(direction));
    }

    fn send(&mut self, order: Order<J::Command>) {
        // The thread is gone only after a panic, which the screen hears of by itself.
        self.sent += u64::from(self.orders.send(order).is_ok());
    }
}

struct Driver<J: Job> {
    job: J,
    inbox: Receiver<Order<J::Command>>,
    outbox: SyncSender<Report<J::Snapshot>>,
    wake: Wake,
    speed: Speed,
    paused: bool,
    /// When the next paced step is to be taken.
    due: Instant,
    last_step: Instant,
    next_frame: Instant,
    /// Whether the screen has yet to see the current state.
    stale: bool,
    received: u64,
    done: u64,
}

impl<J: Job> Driver<J> {
    fn run(mut self) {
        loop {
            let is_catching_up = self.job.catch_up();
            let now = Instant::now();
            if !is_catching_up && self.done < self.received {
                // The effect of a key is shown at once, and not at the next frame.
                (self.done, self.next_frame, self.stale) = (self.received, now, true);
            }
            self.stale |= is_catching_up;
            if self.stale && now >= self.next_frame {
                self.publish(now);
            }
            let next_step = if is_catching_up { Some(now) } else { (!self.paused).then_some(self.due) };
            match self
                .next_order(now, next_step.into_iter().chain(self.stale.then_some(self.next_frame)).min())
            {
                Ok(order) => self.carry_out(order),
                Err(RecvTimeoutError::Timeout) if !is_catching_up && !self.paused && now >= self.due => {
                    self.take_step(now);
                }
                Err(RecvTimeoutError::Timeout) => {}
                Err(RecvTimeoutError::Disconnected) => return,
            }
        }
    }

    fn next_order(
        &self,
        now: Instant,
        until: Option<Instant>,
    ) -> Result<Order<J::Command>, RecvTimeoutError> {
        match until {
            None => self.inbox.recv().map_err(|_| RecvTimeoutError::Disconnected),
            Some(until) if until > now => self.inbox.recv_timeout(until - now),
            Some(_) => self.inbox.try_recv().map_err(|error| match error {
                TryRecvError::Empty => RecvTimeoutError::Timeout,
                TryRecvError::Disconnected => RecvTimeoutError::Disconnected,
            }),
        }
    }

    fn carry_out(&mut self, order: Order<J::Command>) {
        self.received += 1;
        let now = Instant::now();
        match order {
            Order::Job(command) => self.job.handle(command),
            Order::Pause => self.paused = true,
            Order::Resume => (self.paused, self.due, self.last_step) = (false, now, now),
            Order::Speed(speed) => {
                (self.speed, self.due) =
                    (speed, now.max(self.last_step + speed.interval()).min(now + speed.interval()));
            }
            Order::Step => {
                while self.job.catch_up() {}
                self.paused = true;
                self.job.step(Duration::ZERO);
            }
        }
    }

    fn take_step(&mut self, now: Instant) {
        self.paused = !self.job.step(now - std::mem::replace(&mut self.last_step, now));
        self.due = if now - self.due > MAX_BACKLOG { now } else { self.due } + self.speed.interval();
        self.stale = true;
    }

    fn publish(&mut self, now: Instant) {
        let report = Report { snapshot: self.job.snapshot(), paused: self.paused, done: self.done };
        self.stale = self.outbox.try_send(report).is_err();
        // A costly snapshot slows the frames down, so that the search keeps most of the time.
        self.next_frame =
            now + if self.stale && self.paused { FRAME / 4 } else { FRAME.max(now.elapsed() * 40) };
        if !self.stale {
            (self.wake)();
        }
    }
}
