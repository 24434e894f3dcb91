//! One run of a program, from its start to its end.

use std::sync::mpsc::{Receiver, RecvTimeoutError};
use std::thread;
use std::time::{Duration, Instant};

use super::output::{Ending, Output};
use super::process::{POLL, Process};
use super::protocol::{self, Message, Setup};
use super::reader::{self, Received};
use super::{Program, diagnosis};

/// Without a screen, a program has this long after its solution to finish its own work.
pub const GRACE: Duration = Duration::from_secs(5);
/// The longest that one call waits, so that its caller stays free to pause or to give up.
const PATIENCE: Duration = Duration::from_millis(20);
/// After this long without a generation, the user gets a hint.
const SILENCE: Duration = Duration::from_secs(2);
/// How long the children of a program that has ended may keep its output open. Then they are ended.
const ORPHAN_TIME: Duration = Duration::from_secs(1);
/// How long evoku waits for the end of that output in any case.
const MAX_ORPHAN_TIME: Duration = Duration::from_secs(10);

/// Dropping it ends the program and its children.
#[derive(Default)]
pub struct Connection {
    output: Output,
    /// `None` once no more messages are wanted, or can come.
    messages: Option<Receiver<Received>>,
    /// `None` for a file, and for a program that could not be started.
    process: Option<Process>,
    /// Whether the program waits for an answer.
    owes_answer: bool,
    has_received: bool,
    /// The lines of output that came before the last message.
    lines_before: u64,
    /// The time spent waiting for the next message. Time while the run is paused does not count.
    waited: Duration,
    /// The part of that since the process ended.
    waited_after_exit: Duration,
    ending: Option<Ending>,
}

impl Connection {
    /// Starts the program. If that fails, the connection has ended already, and says why.
    pub fn open(program: &Program, setup: Setup, output: Output) -> Self {
        let mut connection = Self { output, ..Self::default() };
        if let Err(reason) = connection.start(program, setup) {
            connection.fail(reason);
        }
        connection
    }

    fn start(&mut self, program: &Program, setup: Setup) -> Result<(), String> {
        match program {
            Program::Command { words, input, .. } => {
                let (process, output, errors) = Process::start(words, input.as_deref(), &setup.to_json())
                    .map_err(|error| diagnosis::cannot_start(words, &error))?;
                self.messages = Some(reader::read_messages(output, setup.puzzle, self.output.clone()));
                reader::read_errors(errors, self.output.clone());
                self.process = Some(process);
            }
            Program::File(path) => {
                let file = reader::open_file(path).map_err(|error| format!("{error:#}"))?;
                self.messages = Some(reader::read_messages(file, setup.puzzle, self.output.clone()));
            }
        }
        Ok(())
    }

    pub fn output(&self) -> &Output {
        &self.output
    }

    pub fn ending(&self) -> Option<&Ending> {
        self.ending.as_ref()
    }

    /// How long the next message has been waited for.
    pub fn waited(&self) -> Duration {
        self.waited
    }

    pub fn explain_silence(&self) -> String {
        let lines_since = self.output.line_count() - self.lines_before;
        diagnosis::silence(self.waited, lines_since, self.has_received, &self.output)
    }

    /// Lets the next generation begin, with these parameters, and waits for it for a moment.
    pub fn receive(&mut self, parameters: &[(String, f64)]) -> Option<Message> {
        if self.ending.is_some() {
            return None;
        }
        if std::mem::take(&mut self.owes_answer)
            && let Some(process) = &self.process
        {
            process.answerer()(protocol::answer(parameters));
        }
        let started = Instant::now();
        match self.messages.as_ref().map(|messages| messages.recv_timeout(PATIENCE)) {
            Some(Ok(Ok(mut message))) => {
                message.waits &= self.process.as_ref().is_some_and(Process::takes_answers);
                self.owes_answer = message.waits;
                self.has_received = true;
                self.lines_before = self.output.line_count();
                if std::mem::take(&mut self.waited) >= SILENCE {
                    self.output.change_remarks(|remarks| remarks.silence = None);
                }
                self.waited_after_exit = Duration::ZERO;
                return Some(message);
            }
            Some(Ok(Err(reason))) => self.fail(reason),
            Some(Err(RecvTimeoutError::Disconnected)) => self.messages = None,
            Some(Err(RecvTimeoutError::Timeout)) => {}
            None => thread::sleep(POLL),
        }
        self.waited += started.elapsed();
        if self.ending.is_none() {
            self.look_for_the_end(started.elapsed());
        }
        if self.ending.is_none() && self.waited >= SILENCE {
            let silence = self.explain_silence();
            self.output.change_remarks(|remarks| remarks.silence = Some(silence));
        }
        None
    }

    /// A program has ended once its process has, and all that it printed has been read.
    fn look_for_the_end(&mut self, waited: Duration) {
        let mut crash = None;
        let mut is_all_read = self.messages.is_none();
        if let Some(process) = &self.process {
            let Some(status) = process.exit_status() else { return };
            self.waited_after_exit += waited;
            if self.waited_after_exit >= ORPHAN_TIME {
                process.end();
            }
            is_all_read &= !self.output.is_open();
            is_all_read |= self.waited_after_exit >= MAX_ORPHAN_TIME;
            if !status.success() {
                crash = Some(status);
            }
        }
        if !is_all_read {
            return;
        }
        match crash {
            Some(status) => self.fail(diagnosis::crash(status, &self.output)),
            None if self.has_received => self.end(Ending::Finished),
            None => self.fail(diagnosis::no_generation(self.process.is_none(), &self.output)),
        }
    }

    /// Ends the program, for a reason that the user is told.
    pub fn fail(&mut self, reason: String) {
        self.end(Ending::Failed(reason));
    }

    fn end(&mut self, ending: Ending) {
        self.output.change_remarks(|remarks| {
            remarks.silence = None;
            remarks.ending = Some(ending.clone());
        });
        self.ending = Some(ending);
        self.close();
    }

    /// Lets the program run on by itself, to write its files and plots. Its messages no longer count, and go to `watch`.
    pub fn release(
        &mut self,
        parameters: &[(String, f64)],
        mut watch: impl FnMut(&Message) + Send + 'static,
    ) {
        let Some(messages) = self.messages.take() else { return };
        self.ending = Some(Ending::Finished);
        let Some(process) = &self.process else { return };
        let send = process.answerer();
        let answer = protocol::answer(parameters);
        if self.owes_answer {
            send(answer.clone());
        }
        thread::spawn(move || {
            for message in messages.iter().flatten() {
                watch(&message);
                if message.waits {
                    send(answer.clone());
                }
            }
        });
    }

    /// Gives a released program so long to end by itself. Returns a warning unless it has ended well by then.
    pub fn wait_for_exit(&self, grace: Duration) -> Option<String> {
        let process = self.process.as_ref()?;
        let started = Instant::now();
        while started.elapsed() < grace {
            match process.exit_status() {
                Some(status) if status.success() => return None,
                // The end of the error output may still be on its way.
                Some(status) if !self.output.is_open() => {
                    return Some(diagnosis::crash_after_solution(status, &self.output));
                }
                _ => thread::sleep(POLL),
            }
        }
        Some(format!(
            "The program was still running {} s after its solution, so evoku ended it.",
            grace.as_secs()
        ))
    }

    /// Ends the program, if it is still running, without a remark.
    pub fn close(&mut self) {
        // A program that never reads its input notices the end when its next message is refused.
        self.messages = None;
        self.process = None;
        self.ending.get_or_insert(Ending::Finished);
    }
}
