//! Ctrl-C, a hang-up, or a request to end. A signal that was ignored at the start stays ignored, so
//! that a run under `nohup` outlives its terminal.

/// Calls `stop`, on another thread, in place of being killed. If that cannot be arranged, signals
/// act as they did before. Only the first call counts, as two handlers would race to exit.
pub(super) fn on_interrupt(stop: impl Fn() + Send + 'static) {
    static ONCE: std::sync::Once = std::sync::Once::new();
    ONCE.call_once(|| set_handler(stop));
}

fn set_handler(stop: impl Fn() + Send + 'static) {
    #[cfg(target_os = "linux")]
    if let Some(mut signals) = signals_not_ignored() {
        std::thread::spawn(move || signals.forever().for_each(|_| stop()));
        return;
    }
    // Other systems do not say which signals are ignored. This handles none if any one is.
    _ = ctrlc::try_set_handler(stop);
}

#[cfg(target_os = "linux")]
fn signals_not_ignored() -> Option<signal_hook::iterator::Signals> {
    use signal_hook::consts::{SIGHUP, SIGINT, SIGTERM};

    let status = std::fs::read_to_string("/proc/self/status").ok()?;
    let mask = status
        .lines()
        .find_map(|line| line.strip_prefix("SigIgn:"))?;
    let ignored = u128::from_str_radix(mask.trim(), 16).ok()?;
    let signals = [SIGHUP, SIGINT, SIGTERM].into_iter();
    let heeded = signals.filter(|signal| ignored & (1 << (signal - 1)) == 0);
    signal_hook::iterator::Signals::new(heeded).ok()
}
