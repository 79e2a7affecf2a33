//! Who may use the viewer: only a page from its own address, which holds a token that nobody else can know.

use std::io;
use std::sync::Arc;

use axum::extract::{Request, State};
use axum::http::{HeaderValue, StatusCode, header};
use axum::middleware::Next;
use axum::response::{IntoResponse, Response};

const SAFETY_HEADERS: [(header::HeaderName, &str); 4] = [
    (
        header::CONTENT_SECURITY_POLICY,
        "default-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'",
    ),
    (header::REFERRER_POLICY, "same-origin"),
    (header::X_CONTENT_TYPE_OPTIONS, "nosniff"),
    (header::CACHE_CONTROL, "no-store"),
];

pub struct Guard {
    pub token: String,
    port: u16,
}

/// It takes as long wherever they differ.
fn is_equal(a: &str, b: &str) -> bool {
    a.len() == b.len() && a.bytes().zip(b.bytes()).fold(0, |difference, (a, b)| difference | (a ^ b)) == 0
}

impl Guard {
    pub fn new(port: u16) -> io::Result<Self> {
        let mut bytes = [0; 16];
        getrandom::fill(&mut bytes).map_err(|cause| io::Error::other(cause.to_string()))?;
        Ok(Self { token: format!("{:032x}", u128::from_le_bytes(bytes)), port })
    }

    /// The token is the first step of the path, so that each relative address in the page has it too.
    pub fn address(&self) -> String {
        format!("http://127.0.0.1:{}/{}/", self.port, self.token)
    }

    fn refusal(&self, request: &Request) -> Option<&'static str> {
        let text = |name| request.headers().get(name).map(|value: &HeaderValue| value.to_str().unwrap_or_default());
        // Another name that leads here is a site which has rebound its own.
        let host = text(header::HOST)
            .filter(|host| ["127.0.0.1", "localhost"].iter().any(|name| *host == format!("{name}:{}", self.port)));
        match host {
            None => Some("The viewer answers only at its own address.\n"),
            Some(host) if text(header::ORIGIN).is_some_and(|origin| origin != format!("http://{host}")) => {
                Some("The viewer answers only its own page.\n")
            }
            _ if !is_equal(request.uri().path().split('/').nth(1).unwrap_or_default(), &self.token) => {
                Some("Use the whole address that maquette printed.\n")
            }
            _ => None,
        }
    }
}

pub async fn check(State(guard): State<Arc<Guard>>, request: Request, next: Next) -> Response {
    let response = match guard.refusal(&request) {
        Some(reason) => (StatusCode::FORBIDDEN, reason).into_response(),
        None => next.run(request).await,
    };
    (SAFETY_HEADERS, response).into_response()
}
