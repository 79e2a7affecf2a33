//! Long work: watched from the command's own thread, so that it shows progress and can be interrupted.

use std::sync::mpsc::{RecvTimeoutError, channel};
use std::time::Duration;

use super::context::Object;
use super::interpreter::Interpreter;
use super::session::Event;
use crate::solid::{SolidError, Work};
use crate::syntax::{Error, ErrorKind, Result};

/// Work that is over sooner than this shows no progress.
const QUIET_TIME: Duration = Duration::from_secs(1);
const REPORT_INTERVAL: Duration = Duration::from_millis(80);

impl Interpreter<'_> {
    /// Says how the command is getting on, if it has taken long and has not said so lately.
    pub fn report_progress(&mut self, task: &'static str, fraction: Option<f64>) {
        let elapsed = self.session.started.elapsed();
        if elapsed >= QUIET_TIME && elapsed >= self.session.last_report + REPORT_INTERVAL {
            self.session.last_report = elapsed;
            self.emit(Event::Progress { task, fraction });
        }
    }

    /// Runs a job on another thread, and reports on it until it ends.
    pub fn patiently<T: Send>(&mut self, task: &'static str, job: impl FnOnce(&Work) -> T + Send) -> Result<T> {
        let (work, (running, ended)) = (Work::new(self.session.interrupted.clone()), channel::<()>());
        let outcome = std::thread::scope(|scope| {
            let worker = std::thread::Builder::new().spawn_scoped(scope, || {
                let _running = running;
                job(&work)
            });
            while ended.recv_timeout(REPORT_INTERVAL) == Err(RecvTimeoutError::Timeout) {
                _ = work.check();
                self.report_progress(task, work.fraction());
            }
            worker.ok()?.join().ok()
        });
        self.check_interrupt()?;
        outcome.ok_or_else(|| Error::new(ErrorKind::Geometry, format!("{task} failed unexpectedly")))
    }

    /// Works on an object's solid. A job that cannot be long runs on the spot.
    pub fn working_out<T: Send>(
        &mut self,
        object: &Object,
        may_be_long: bool,
        job: impl FnOnce(&Work) -> Result<T, SolidError> + Send,
    ) -> Result<T> {
        self.working_on(std::fmt::from_fn(|out| out.write_str(&object.path())), may_be_long, job)
    }

    /// The same, for whatever an error is to name.
    pub fn working_on<T: Send>(
        &mut self,
        subject: impl std::fmt::Display,
        may_be_long: bool,
        job: impl FnOnce(&Work) -> Result<T, SolidError> + Send,
    ) -> Result<T> {
        let outcome = if may_be_long {
            self.patiently("working on solids", job)?
        } else {
            job(&Work::new(self.session.interrupted.clone()))
        };
        outcome.map_err(|fault| fault.concerning(&subject.to_string()))
    }
}

impl SolidError {
    pub fn concerning(&self, path: &str) -> Error {
        let (kind, hint) = match self {
            Self::Interrupted => return Error::interrupted(),
            Self::Endless => (ErrorKind::Geometry, "a HALFSPACE belongs in a HOLE or an INTERSECT"),
            Self::TooMany { .. } => (ErrorKind::Limit, "lower FACETS, or take one part at a time"),
            Self::Kernel(_) => (ErrorKind::Geometry, "moving one of the pieces very slightly usually avoids it"),
        };
        Error::new(kind, format!("{path} cannot be worked out: {self}")).hint(hint)
    }
}
