//! A program's process, which ends when evoku does, and so do its children.

use std::fs::File;
use std::io;
use std::path::Path;
use std::process::{ChildStderr, ChildStdout, Command, ExitStatus, Stdio};
use std::sync::mpsc::SyncSender;
use std::sync::{Arc, Mutex, Weak};
use std::thread;
use std::time::{Duration, Instant};

use process_wrap::std::ChildWrapper;

use super::reader;
use crate::support::lock;

/// How often the end of a process is looked for.
pub const POLL: Duration = Duration::from_millis(2);
/// After its input is closed, a program has this long to close its files. Then it is killed.
const TIME_TO_UNWIND: Duration = Duration::from_secs(1);

/// Every process that may still be running.
static RUNNING: Mutex<Vec<Weak<Mutex<Family>>>> = Mutex::new(Vec::new());

/// Dropping it ends the process and its children.
pub struct Process(Arc<Mutex<Family>>);

/// A process and those that it starts.
struct Family {
    /// Killing this kills them all. Its `inner` is the program alone.
    members: Box<dyn ChildWrapper>,
    /// `None` if the standard input is a file, or has been closed.
    answers: Option<SyncSender<String>>,
    /// `None` once the family has been ended.
    guard: Option<system::Guard>,
}

impl Process {
    /// `run` is the value of `EVOKU_RUN`. The standard input is the file `input`, or else evoku's answers.
    pub fn start(
        words: &[String],
        input: Option<&Path>,
        run: &str,
    ) -> io::Result<(Self, ChildStdout, ChildStderr)> {
        let mut command = Command::new(system::find(&words[0]));
        command.args(&words[1..]).stdout(Stdio::piped()).stderr(Stdio::piped());
        match input {
            Some(path) => {
                let file = File::open(path).map_err(|_| io::Error::other("its input file cannot be read"))?;
                command.stdin(file).env("EVOKU_INPUT", path)
            }
            None => command.stdin(Stdio::piped()).env_remove("EVOKU_INPUT"),
        };
        // The Python module sets EVOKU_OWNER, to tell the program from its worker processes.
        command.env("EVOKU_RUN", run).env_remove("EVOKU_OWNER");
        // In a pipe Python would hold its output back, and on Windows use a code page.
        command.env("PYTHONUNBUFFERED", "1").env("PYTHONIOENCODING", "utf-8");
        let (mut members, guard) = system::start(command)?;
        let output = members.stdout().take().expect("it was piped");
        let errors = members.stderr().take().expect("it was piped");
        let answers = members.stdin().take().map(reader::write_answers);
        let family = Arc::new(Mutex::new(Family { members, answers, guard: Some(guard) }));
        let mut running = lock(&RUNNING);
        running.retain(|family| family.strong_count() > 0);
        running.push(Arc::downgrade(&family));
        Ok((Self(family), output, errors))
    }

    pub fn takes_answers(&self) -> bool {
        lock(&self.0).answers.is_some()
    }

    /// A function that sends an answer, from any thread.
    pub fn answerer(&self) -> impl Fn(String) + use<> {
        let family = Arc::clone(&self.0);
        move |answer| {
            if let Some(answers) = &lock(&family).answers {
                _ = answers.try_send(answer);
            }
        }
    }

    /// How it ended, if it has.
    pub fn exit_status(&self) -> Option<ExitStatus> {
        lock(&self.0).members.inner_mut().try_wait().ok().flatten()
    }

    pub fn end(&self) {
        end_together(&[Arc::clone(&self.0)]);
    }
}

impl Drop for Process {
    fn drop(&mut self) {
        self.end();
    }
}

impl Family {
    fn is_running(&mut self) -> bool {
        matches!(self.members.inner_mut().try_wait(), Ok(None))
    }

    fn kill(&mut self) {
        let Some(_guard) = self.guard.take() else { return };
        // The id of a process that has ended may belong to another by now.
        #[cfg(unix)]
        if self.is_running() {
            system::kill_with_descendants(self.members.id());
        }
        _ = self.members.start_kill();
        _ = self.members.inner_mut().kill();
    }
}

/// Ends every program. Call it before evoku ends, as threads that hold one are not waited for.
pub fn end_all_processes() {
    let families: Vec<_> = lock(&RUNNING).iter().filter_map(Weak::upgrade).collect();
    end_together(&families);
}

/// Closes the programs' input, waits a moment for them to end, and kills what is left.
fn end_together(families: &[Arc<Mutex<Family>>]) {
    for family in families {
        lock(family).answers = None;
    }
    let started = Instant::now();
    for family in families {
        while lock(family).is_running() && started.elapsed() < TIME_TO_UNWIND {
            thread::sleep(POLL);
        }
        lock(family).kill();
    }
}

#[cfg(unix)]
mod system {
    use std::fs;
    use std::io::{self, Write};
    use std::os::unix::process::CommandExt;
    use std::process::{Child, Command, Stdio};

    use process_wrap::std::{ChildWrapper, CommandWrap, ProcessSession};
    use rustix::process::{Pid, Signal, kill_process};

    const GUARD_SCRIPT: &str =
        "trap '' HUP INT TERM; read group || exit; read line; sleep 1; kill -s KILL -- -$group";

    /// A shell that waits for the end of a pipe that only evoku holds, and then kills the program's group.
    /// So the program ends even if evoku itself is killed.
    pub struct Guard(Child);

    impl Drop for Guard {
        fn drop(&mut self) {
            _ = self.0.kill();
            _ = self.0.wait();
        }
    }

    /// The system finds a program as a shell does.
    pub fn find(name: &str) -> &str {
        name
    }

    /// Starts the command in a session of its own, which has no terminal.
    pub fn start(command: Command) -> io::Result<(Box<dyn ChildWrapper>, Guard)> {
        let mut shell = Command::new("/bin/sh");
        shell.args(["-c", GUARD_SCRIPT]).stdin(Stdio::piped()).stdout(Stdio::null()).stderr(Stdio::null());
        let mut guard = Guard(shell.process_group(0).spawn()?);
        let members = CommandWrap::from(command).wrap(ProcessSession).spawn()?;
        if let Some(pipe) = &mut guard.0.stdin {
            _ = writeln!(pipe, "{}", members.id());
        }
        Ok((members, guard))
    }

    /// Kills a process with its descendants, even those that have left its group.
    pub fn kill_with_descendants(process: u32) {
        // The process goes first, or it would go on after the end of a child.
        let all = [vec![process], descendants(process)].concat();
        for id in all.into_iter().filter_map(|id| Pid::from_raw(id as i32)) {
            _ = kill_process(id, Signal::KILL);
        }
    }

    /// Only Linux lists them, so elsewhere none are found.
    fn descendants(process: u32) -> Vec<u32> {
        let mut found = Vec::new();
        for thread in fs::read_dir(format!("/proc/{process}/task")).into_iter().flatten().flatten() {
            let children = fs::read_to_string(thread.path().join("children")).unwrap_or_default();
            for child in children.split_whitespace().filter_map(|id| id.parse().ok()) {
                found.push(child);
                found.extend(descendants(child));
            }
        }
        found
    }
}

#[cfg(windows)]
mod system {
    use std::path::PathBuf;
    use std::process::Command;
    use std::{env, io};

    use process_wrap::std::{ChildWrapper, CommandWrap, JobObject};

    /// Windows itself ends a program when its console closes.
    pub struct Guard;

    /// Looks as cmd.exe does: in the working folder and then in PATH, with every ending in PATHEXT.
    pub fn find(name: &str) -> PathBuf {
        let here = env::current_dir().unwrap_or_default();
        which::which_in(name, env::join_paths([&here]).ok(), &here)
            .or_else(|_| which::which(name))
            .unwrap_or_else(|_| name.into())
    }

    /// Starts the command in a job object, which also holds its children.
    pub fn start(command: Command) -> io::Result<(Box<dyn ChildWrapper>, Guard)> {
        Ok((CommandWrap::from(command).wrap(JobObject).spawn()?, Guard))
    }
}
