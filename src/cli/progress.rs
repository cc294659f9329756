//! A sign of life on standard error, for long runs on a terminal only.

use std::io::{self, IsTerminal};
use std::time::Duration;

use indicatif::{ProgressBar, ProgressDrawTarget, ProgressStyle};

/// A run shorter than this shows nothing.
const PATIENCE: Duration = Duration::from_millis(500);

/// A spinner that goes when it is dropped.
pub(super) struct Progress(Option<ProgressBar>);

impl Progress {
    pub fn of_rows(wanted: bool) -> Progress {
        Progress::start(wanted, "{spinner} {human_pos} samples in {elapsed}")
    }

    pub fn of_analysis() -> Progress {
        Progress::start(true, "{spinner} going through every soil, {elapsed}")
    }

    fn start(wanted: bool, template: &str) -> Progress {
        let style = (wanted && io::stderr().is_terminal())
            .then(|| ProgressStyle::with_template(template).ok())
            .flatten();
        let bar = style.map(|style| ProgressBar::hidden().with_style(style));
        if let Some(bar) = bar.clone() {
            std::thread::spawn(move || {
                std::thread::sleep(PATIENCE);
                if !bar.is_finished() {
                    bar.set_draw_target(ProgressDrawTarget::stderr());
                    bar.enable_steady_tick(Duration::from_millis(120));
                }
            });
        }
        Progress(bar)
    }

    pub fn add(&self, rows: usize) {
        self.0.iter().for_each(|bar| bar.inc(rows as u64));
    }
}

impl Drop for Progress {
    fn drop(&mut self) {
        self.0.iter().for_each(ProgressBar::finish_and_clear);
    }
}
