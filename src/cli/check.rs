//! `vantage check` reports what is wrong with files, and counts what is in them.

use std::path::{Path, PathBuf};
use std::process::ExitCode;

use serde_json::{Value, json};

use super::clock::ClockedBrowser;
use super::progress::Progress;
use super::{print_error, print_line};
use crate::diagnostic::printable;
use crate::{Code, Diagnostic, Options, Severity, Summary};

/// The arguments of `vantage check`.
#[derive(clap::Args)]
pub struct Arguments {
    #[arg(value_name = "FILE", required = true)]
    files: Vec<PathBuf>,
    /// Print one JSON document
    #[arg(long)]
    json: bool,
    /// Fail on warnings too
    #[arg(long)]
    strict: bool,
    /// Also tell of names that are unused or given twice
    #[arg(long)]
    hints: bool,
}

/// The findings about one file.
struct Report {
    file: String,
    /// This is `None` if the file could not be opened.
    summary: Option<Summary>,
    diagnostics: Vec<Diagnostic>,
}

pub fn run(arguments: &Arguments, options: &Options) -> ExitCode {
    let check = |file: &PathBuf| {
        let progress = Progress::new(file, 1);
        let report = Report::new(file, options, arguments.hints);
        drop(progress);
        if !arguments.json {
            report.print();
        }
        report
    };
    let reports: Vec<_> = arguments.files.iter().map(check).collect();
    let total = |severity: Severity| {
        reports
            .iter()
            .map(|report| report.count(severity))
            .sum::<usize>()
    };
    let errors = total(Severity::Error);
    let warnings = total(Severity::Warning);
    if arguments.json {
        let files: Vec<_> = reports.iter().map(Report::to_json).collect();
        print_line(format_args!(
            "{:#}",
            json!({ "errors": errors, "warnings": warnings, "files": files })
        ));
    }
    if errors > 0 || (arguments.strict && warnings > 0) {
        ExitCode::FAILURE
    } else {
        ExitCode::SUCCESS
    }
}

impl Report {
    fn new(path: &Path, options: &Options, wants_hints: bool) -> Self {
        let (summary, diagnostics) = match ClockedBrowser::open(path, [800, 600], options.clone()) {
            Ok(ClockedBrowser { mut browser, .. }) => {
                browser.lint(wants_hints);
                let found = (Some(browser.summary()), browser.diagnostics().to_vec());
                browser.leave_simulations();
                // The next file, or the end of the program, need not wait for the memory to be freed.
                std::thread::spawn(move || drop(browser));
                found
            }
            Err(error) => (
                None,
                vec![Diagnostic::new(Code::Unreadable, error.to_string(), None)],
            ),
        };
        Self {
            file: super::shown(path),
            summary,
            diagnostics,
        }
    }

    fn count(&self, severity: Severity) -> usize {
        self.diagnostics
            .iter()
            .filter(|diagnostic| diagnostic.severity() == severity)
            .count()
    }

    fn print(&self) {
        self.diagnostics.iter().for_each(print_error);
        let Some(Summary {
            nodes,
            shapes,
            triangles,
            ..
        }) = self.summary
        else {
            return;
        };
        let errors = self.count(Severity::Error);
        let warnings = self.count(Severity::Warning);
        let counts = [
            (nodes, "node"),
            (shapes, "shape"),
            (triangles, "triangle"),
            (errors, "error"),
            (warnings, "warning"),
        ];
        let counts = counts
            .map(|(count, noun)| format!("{count} {noun}{}", if count == 1 { "" } else { "s" }));
        print_line(format_args!(
            "{}: {}",
            printable(&self.file),
            counts.join(", ")
        ));
    }

    fn to_json(&self) -> Value {
        let summary = self.summary.as_ref();
        let diagnostic = |diagnostic: &Diagnostic| {
            let location = diagnostic.location.as_ref();
            json!({
                "severity": diagnostic.severity().to_string(),
                "code": diagnostic.code.name(),
                "message": diagnostic.message,
                "count": diagnostic.count,
                "file": location.map(|location| &location.file),
                "line": location.map(|location| location.line),
                "column": location.map(|location| location.column),
            })
        };
        json!({
            "file": self.file,
            "opened": summary.is_some(),
            "encoding": summary.map(|summary| summary.encoding),
            "version": summary.map(|summary| &summary.version),
            "profile": summary.and_then(|summary| summary.profile.as_ref()),
            "counts": summary.map(|s| json!({ "nodes": s.nodes, "routes": s.routes, "shapes": s.shapes, "triangles": s.triangles })),
            "errors": self.count(Severity::Error),
            "warnings": self.count(Severity::Warning),
            "diagnostics": self.diagnostics.iter().map(diagnostic).collect::<Vec<_>>(),
        })
    }
}
