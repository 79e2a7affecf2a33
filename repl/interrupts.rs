//! Ctrl-C. It stops the running command; outside the REPL it then ends the run.

use std::process;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use maquette::Interrupter;

/// What a shell reports for a program that Ctrl-C has ended.
const EXIT_STATUS: i32 = 130;
/// A command stuck on a pipe never notices. After this long, another Ctrl-C ends the run regardless.
const PATIENCE: Duration = Duration::from_secs(3);

#[derive(Clone, Default)]
pub struct Interrupts(Arc<Mutex<State>>);

#[derive(Default)]
struct State {
    is_in_repl: bool,
    is_command_running: bool,
    pressed_at: Option<Instant>,
}

impl Interrupts {
    pub fn catch(interrupter: Interrupter) -> Self {
        let interrupts = Self::default();
        let shared = interrupts.clone();
        // If no handler can be set, Ctrl-C ends the run as it does any program's, which is no reason not to start.
        let _ = ctrlc::set_handler(move || {
            shared.press();
            interrupter.interrupt();
        });
        interrupts
    }

    /// From now on, Ctrl-C never ends the run.
    pub fn enter_repl(&self) {
        self.state().is_in_repl = true;
    }

    pub fn is_in_repl(&self) -> bool {
        self.state().is_in_repl
    }

    /// Puts off the end of the run until `command` has returned, so that it leaves no file half written.
    pub fn shield<T>(&self, command: impl FnOnce() -> T) -> T {
        self.state().is_command_running = true;
        let result = command();
        let mut state = self.state();
        state.is_command_running = false;
        if state.pressed_at.is_some() && !state.is_in_repl {
            process::exit(EXIT_STATUS);
        }
        result
    }

    /// Whether Ctrl-C has been pressed since this was last asked.
    pub fn take_press(&self) -> bool {
        self.state().pressed_at.take().is_some()
    }

    fn press(&self) {
        let mut state = self.state();
        let waited = state.pressed_at.get_or_insert_with(Instant::now).elapsed();
        if !state.is_in_repl && (!state.is_command_running || waited > PATIENCE) {
            process::exit(EXIT_STATUS);
        }
    }

    fn state(&self) -> MutexGuard<'_, State> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
