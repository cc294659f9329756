//! `uscs workbench`.

mod guard;
mod routes;
mod rule_file;
mod session;
mod source;
mod work;

use std::io::{self, Write};
use std::net::{Ipv4Addr, TcpListener};
use std::path::PathBuf;
use std::sync::Arc;

use axum::serve::ListenerExt;

use super::interrupt::on_interrupt;
use super::output::refuse_printing_into;
use super::wildcards::{self, Matches, one_input};
use super::{Failure, Outcome, say};
use guard::Guard;
use session::Session;

/// As much as a main thread usually has, so that the same rules work here as in other commands.
const STACK_BYTES: usize = 8 << 20;

/// Edit rules in a browser, and see each edit proved as you type
#[derive(clap::Args)]
#[command(after_help = "Example:\n  uscs workbench d2487-17 --data samples.csv")]
pub(super) struct Workbench {
    /// A rule file to edit, or a built-in id to start from [default: choose on the page]
    #[arg(value_parser = one_input())]
    rules: Option<PathBuf>,
    /// The rules to compare with [default: the parent of a variant, or else the file as it was at the start]
    #[arg(long, value_name = "RULES", value_parser = one_input())]
    base: Option<PathBuf>,
    /// A laboratory file to classify; repeat it to join several
    #[arg(long, value_name = "FILE", value_parser = wildcards::inputs())]
    data: Vec<Matches>,
    /// The port to listen on; 0 takes a free one
    #[arg(long, value_name = "N", default_value_t = 0)]
    port: u16,
    /// Print the address, but do not open the browser
    #[arg(long)]
    no_open: bool,
}

impl Workbench {
    pub fn run(&self) -> Result<Outcome, Failure> {
        let mut inputs = wildcards::files(&self.data);
        inputs.extend(self.rules.as_deref());
        inputs.extend(self.base.as_deref());
        refuse_printing_into(&inputs)?;
        let session = Session::start(
            self.rules.as_deref(),
            self.base.as_deref(),
            &wildcards::files(&self.data),
        )?;
        let session = Arc::new(session);
        let listener = self.listen()?;
        let port = listener.local_addr().map_err(Failure::Serve)?.port();
        let guard = Guard::new(port).map_err(Failure::Serve)?;
        stop_on_interrupt(Arc::clone(&session));
        self.announce(&guard.url());
        serve(listener, routes::router(session, guard)).map_err(Failure::Serve)?;
        Ok(Outcome::Clean)
    }

    fn listen(&self) -> Result<TcpListener, Failure> {
        TcpListener::bind((Ipv4Addr::LOCALHOST, self.port)).map_err(|error| match self.port {
            0 => Failure::Serve(error),
            port => Failure::BadValue {
                flag: "port",
                value: port.to_string(),
                reason: format!("{error}; leave out `--port` to take a free one"),
            },
        })
    }

    fn announce(&self, url: &str) {
        // The browser can still be opened if nothing reads our output.
        _ = writeln!(io::stdout(), "{url}");
        if self.no_open || open::that_detached(url).is_err() {
            say(["Open that address in a browser."]);
        }
        say([
            "The workbench is running. Save your work on the page, then press Ctrl-C here to \
            stop it.",
        ]);
    }
}

/// An interrupt is the usual way to stop, so it is not a failure.
fn stop_on_interrupt(session: Arc<Session>) {
    // With no handler, an interrupt still stops the program, and still leaves the rule file whole.
    on_interrupt(move || {
        let _no_save_is_under_way = session.hold_saves();
        std::process::exit(0);
    });
}

fn serve(listener: TcpListener, router: axum::Router) -> io::Result<()> {
    listener.set_nonblocking(true)?;
    let runtime = tokio::runtime::Builder::new_current_thread()
        .enable_all()
        .thread_stack_size(STACK_BYTES)
        .build()?;
    runtime.block_on(async {
        let listener = tokio::net::TcpListener::from_std(listener)?;
        // Otherwise the end of a reply can wait 40 ms for an acknowledgement.
        let listener = listener.tap_io(|stream| _ = stream.set_nodelay(true));
        axum::serve(listener, router).await
    })
}
