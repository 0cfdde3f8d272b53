//! Logs to standard error what `RUST_LOG` asks for.

use tracing_subscriber::filter::Targets;
use tracing_subscriber::fmt::format::FmtSpan;
use tracing_subscriber::prelude::*;

use super::print_error;

/// Without `RUST_LOG` nothing is installed, so spans cost next to nothing.
pub fn start() {
    let Ok(directives) = std::env::var("RUST_LOG") else {
        return;
    };
    let targets: Targets = match directives.parse() {
        Ok(targets) => targets,
        Err(error) => return print_error(format_args!("warning: RUST_LOG is ignored: {error}")),
    };
    // Each span is logged as it closes, with the time that it took.
    let lines = tracing_subscriber::fmt::layer()
        .with_writer(std::io::stderr)
        .with_timer(tracing_subscriber::fmt::time::uptime())
        .with_span_events(FmtSpan::CLOSE);
    // A program that calls this one may have a subscriber of its own, which then stays.
    let _ = tracing_subscriber::registry()
        .with(lines)
        .with(targets)
        .try_init();
}
