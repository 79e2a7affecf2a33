//! The viewer: a page in the browser that shares the REPL's knowledge base.

mod browser;
mod downloads;
mod guard;
mod log;
mod page;
mod routes;
mod shared;
mod sources;
mod watcher;

use std::io;
use std::net::{Ipv4Addr, TcpListener};
use std::sync::{Arc, Mutex, PoisonError};
use std::thread;

use self::guard::Guard;
use self::shared::Shared;
pub use self::sources::Sources;
use crate::workbench::Workbench;

/// The models of the library recurse on a stack that grows, but JSON does not.
const STACK_BYTES: usize = 16 << 20;

pub struct Viewer {
    shared: Arc<Shared>,
    /// Once it is running.
    address: Mutex<Option<String>>,
}

impl Viewer {
    /// Nothing listens until it is opened.
    pub fn new(workbench: &Workbench, sources: Sources) -> Arc<Self> {
        let viewer =
            Arc::new(Self { shared: Arc::new(Shared::new(workbench.clone(), sources)), address: Mutex::default() });
        let own = viewer.clone();
        maquette::viewing::on_viewer(&mut workbench.base(), move || own.open());
        viewer
    }

    pub fn is_running(&self) -> bool {
        self.address.lock().is_ok_and(|address| address.is_some())
    }

    /// Says why the files did not run, the first time.
    pub fn show_fault(&self, error: &maquette::Error) {
        self.shared.notes().fault = Some(error.to_string());
    }

    /// Says that the files have been run for the first time.
    pub fn follow_files(&self) {
        watcher::note_first_run(&self.shared);
    }

    /// Starts it if need be, shows it in a browser, and gives its address.
    pub fn open(&self) -> io::Result<String> {
        let mut known = self.address.lock().unwrap_or_else(PoisonError::into_inner);
        let address = known.clone().map_or_else(|| self.start(), Ok)?;
        *known = Some(address.clone());
        browser::show(&address);
        Ok(address)
    }

    fn start(&self) -> io::Result<String> {
        let listener = TcpListener::bind((Ipv4Addr::LOCALHOST, 0))?;
        listener.set_nonblocking(true)?;
        let guard = Guard::new(listener.local_addr()?.port())?;
        let (address, router) = (guard.address(), routes::router(self.shared.clone(), guard));
        let runtime =
            tokio::runtime::Builder::new_current_thread().enable_all().thread_stack_size(STACK_BYTES).build()?;
        let listener = runtime.block_on(async { tokio::net::TcpListener::from_std(listener) })?;
        thread::Builder::new().spawn(move || runtime.block_on(axum::serve(listener, router).into_future()))?;
        let shared = self.shared.clone();
        thread::Builder::new().stack_size(STACK_BYTES).spawn(move || watcher::watch(&shared))?;
        Ok(address)
    }
}
