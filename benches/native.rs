//! The native half of `npm run bench`.
//!
//! `native MILLISECONDS WORK…` reads a model on standard input, repeats each work for that long,
//! and prints the median times as JSON, with the verdicts and the peak of the heap.

use pitally::phases::{self, Cases};
use pitally::{Analysis, Options};
use serde_json::json;
use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;
use std::hint::black_box;
use std::time::{Duration, Instant};

/// The system's allocator, measured. Those of libraries count with atomic instructions, which would
/// slow the native side and so flatter WebAssembly.
struct Measured;

#[global_allocator]
static HEAP: Measured = Measured;

thread_local! {
    /// The bytes in use, and the most that ever were.
    static BYTES: Cell<(isize, isize)> = const { Cell::new((0, 0)) };
}

fn count(change: isize) {
    let (used, peak) = BYTES.get();
    BYTES.set((used + change, peak.max(used + change)));
}

// SAFETY: every call goes to `System` unchanged.
unsafe impl GlobalAlloc for Measured {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        count(layout.size() as isize);
        unsafe { System.alloc(layout) }
    }

    unsafe fn dealloc(&self, pointer: *mut u8, layout: Layout) {
        count(-(layout.size() as isize));
        unsafe { System.dealloc(pointer, layout) }
    }

    unsafe fn realloc(&self, pointer: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        count(size as isize - layout.size() as isize);
        unsafe { System.realloc(pointer, layout, size) }
    }
}

/// The median of what `measure` gives, over as many calls as fit in `duration`.
fn median(duration: Duration, measure: impl Fn() -> f64) -> f64 {
    let (start, mut figures) = (Instant::now(), Vec::new());
    while figures.is_empty() || start.elapsed() < duration {
        figures.push(measure());
    }
    figures.sort_by(f64::total_cmp);
    figures[figures.len() / 2]
}

fn time<T>(work: impl Fn() -> T) -> f64 {
    let start = Instant::now();
    drop(black_box(work()));
    start.elapsed().as_secs_f64() * 1000.0
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let mut words = std::env::args().skip(1);
    let duration = words.next().and_then(|word| word.parse().ok()).ok_or("run `npm run bench`")?;
    let duration = Duration::from_millis(duration);
    let source = std::io::read_to_string(std::io::stdin())?;
    let analyse = || Analysis::new(&source, &Options::default()).map(|analysis| analysis.report());

    let check = || pitally::check(&source, &Options::default());
    let mut hasty = Options::default();
    hasty.verdicts_only = Some(true);
    let decide = || pitally::check(&source, &hasty);
    let (words, mut figures) = (Vec::from_iter(words), json!({}));
    // The first work decides what the verdicts and the peak are of.
    match words.first().map(String::as_str) {
        Some("search") => figures["configurations"] = json!(phases::exhaust(&source).1),
        Some("visit") => figures["configurations"] = json!(phases::visit(&source).1),
        Some("deadlock") => {
            let ((_, configurations), is_free) = phases::state_graph(&source);
            figures["configurations"] = json!(configurations);
            figures["verdicts"] = json!([if is_free { "proved" } else { "violated" }]);
        }
        first => {
            let report = match first {
                Some("check") => check(),
                Some("decide") => decide(),
                _ => analyse(),
            };
            let claims = report.map_or(Vec::new(), |report| report.assertions);
            figures["verdicts"] = claims.iter().map(|claim| json!(claim.verdict)).collect();
            figures["methods"] = claims.iter().map(|claim| json!(claim.method)).collect();
        }
    }
    figures["work"] = json!(phases::work());
    figures["bytes"] = json!(BYTES.get().1);

    for work in words {
        let measure: &dyn Fn() -> f64 = match work.as_str() {
            "analyse" => &|| time(analyse),
            "check" => &|| time(check),
            "decide" => &|| time(decide),
            "search" => &|| phases::exhaust(&source).0,
            "visit" => &|| phases::visit(&source).0,
            "deadlock" => &|| phases::state_graph(&source).0.0,
            "passes" => &|| phases::passes(&source),
            "byClass" => &|| phases::proof_ms(&source, Cases::ByClass),
            "literal" => &|| phases::proof_ms(&source, Cases::Literal),
            "remembered" => &|| phases::proof_ms(&source, Cases::Remembered),
            "pruned" => &|| phases::proof_ms(&source, Cases::Pruned),
            _ => return Err(format!("there is no work called {work}").into()),
        };
        figures[&work] = json!(median(duration, measure));
    }
    println!("{figures}");
    Ok(())
}
