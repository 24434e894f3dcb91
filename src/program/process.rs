//! A program's process, which never outlives evoku, and neither do its children.

use std::io;
use std::process::{Child, ChildStderr, ChildStdin, ChildStdout, Command, ExitStatus, Stdio};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError, Weak};

/// Every process that may still be running.
static RUNNING: Mutex<Vec<Weak<Mutex<Family>>>> = Mutex::new(Vec::new());

/// Dropping it ends the process and its children.
pub struct Process(Arc<Mutex<Family>>);

pub struct Pipes {
    pub input: ChildStdin,
    pub output: ChildStdout,
    pub errors: ChildStderr,
}

/// A process and those that it starts.
struct Family {
    program: Child,
    group: system::Group,
    has_been_ended: bool,
}

impl Process {
    /// `run` is the value of `EVOKU_RUN`.
    pub fn start(words: &[String], run: &str) -> io::Result<(Self, Pipes)> {
        let mut command = Command::new(&words[0]);
        command.args(&words[1..]).stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
        // The Python module sets EVOKU_OWNER, to tell the program from its worker processes.
        command.env("EVOKU_RUN", run).env_remove("EVOKU_OWNER");
        // In a pipe Python would hold its output back, and on Windows use a code page.
        command.env("PYTHONUNBUFFERED", "1").env("PYTHONIOENCODING", "utf-8");
        let group = system::Group::around(&mut command)?;
        let mut program = command.spawn()?;
        let pipes = Pipes {
            input: program.stdin.take().expect("it was piped"),
            output: program.stdout.take().expect("it was piped"),
            errors: program.stderr.take().expect("it was piped"),
        };
        let family = Arc::new(Mutex::new(Family { program, group, has_been_ended: false }));
        let mut running = lock(&RUNNING);
        running.retain(|family| family.strong_count() > 0);
        running.push(Arc::downgrade(&family));
        Ok((Self(family), pipes))
    }

    /// How it ended, if it has.
    pub fn exit_status(&self) -> Option<ExitStatus> {
        lock(&self.0).program.try_wait().ok().flatten()
    }

    pub fn end(&self) {
        lock(&self.0).end();
    }
}

impl Drop for Process {
    fn drop(&mut self) {
        self.end();
    }
}

impl Family {
    fn end(&mut self) {
        if std::mem::replace(&mut self.has_been_ended, true) {
            return;
        }
        // The id of a process that has ended may belong to another by now.
        let is_running = matches!(self.program.try_wait(), Ok(None));
        self.group.end(if is_running { Some(self.program.id()) } else { None });
        _ = self.program.kill();
        _ = self.program.wait();
    }
}

/// Ends every program at once. Call it before evoku ends, as threads that hold one are not waited for.
pub fn end_all_processes() {
    for family in lock(&RUNNING).iter().filter_map(Weak::upgrade) {
        lock(&family).end();
    }
}

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

#[cfg(unix)]
mod system {
    use std::os::unix::process::CommandExt;
    use std::process::{Child, Command, Stdio};
    use std::{fs, io};

    use rustix::process::{Pid, Signal, kill_process, kill_process_group};

    /// A process group, led by a watchdog. The watchdog waits for the end of a pipe that only evoku holds,
    /// and then kills the group. So the program ends even if evoku itself is killed.
    pub struct Group {
        watchdog: Child,
    }

    impl Group {
        /// Makes a group for the command to start in.
        pub fn around(command: &mut Command) -> io::Result<Self> {
            let watchdog = Command::new("/bin/sh")
                .args(["-c", "trap '' HUP INT TERM; read line; kill -s KILL 0"])
                .stdin(Stdio::piped())
                .stdout(Stdio::null())
                .stderr(Stdio::null())
                .process_group(0)
                .spawn()?;
            command.process_group(watchdog.id() as i32);
            Ok(Self { watchdog })
        }

        /// Kills the group, and those descendants of the `running` program that have left it.
        pub fn end(&mut self, running: Option<u32>) {
            let strays = running.map(descendants).unwrap_or_default();
            _ = kill_process_group(Pid::from_child(&self.watchdog), Signal::KILL);
            for stray in strays.into_iter().filter_map(|id| Pid::from_raw(id as i32)) {
                _ = kill_process(stray, Signal::KILL);
            }
        }
    }

    impl Drop for Group {
        fn drop(&mut self) {
            // Waiting closes the watchdog's pipe first.
            _ = self.watchdog.wait();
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

#[cfg(not(unix))]
#[expect(clippy::unused_self, clippy::unnecessary_wraps, reason = "it stands in for the module above")]
mod system {
    use std::io;
    use std::process::{Command, Stdio};

    /// Windows itself knows the children of a process, and ends them all when their console closes.
    pub struct Group;

    impl Group {
        pub fn around(_: &mut Command) -> io::Result<Self> {
            Ok(Self)
        }

        pub fn end(&mut self, running: Option<u32>) {
            if let Some(id) = running {
                let mut command = Command::new("taskkill");
                command.args(["/F", "/T", "/PID", &id.to_string()]);
                _ = command.stdin(Stdio::null()).stdout(Stdio::null()).stderr(Stdio::null()).status();
            }
        }
    }
}
