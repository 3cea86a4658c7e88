//! The threads of the threaded build: the job's own, and helpers that js/runtime/host.ts starts.
//!
//! A helper takes longer to start than a small job to run. So jobs begin on one thread, and stay there if one fails.

use rayon::{ThreadBuilder, ThreadPoolBuilder};
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::SeqCst};
use std::sync::{Condvar, Mutex, PoisonError};
use wasm_bindgen::prelude::*;

static EXPECTED: AtomicUsize = AtomicUsize::new(0);
static ARRIVED: AtomicUsize = AtomicUsize::new(0);
static IS_UP: AtomicBool = AtomicBool::new(false);
/// The places in the pool that no helper has taken yet.
static PLACES: Mutex<Vec<ThreadBuilder>> = Mutex::new(Vec::new());
static HAS_PLACE: Condvar = Condvar::new();

/// Called by the host, before it invites its helpers.
#[wasm_bindgen(js_name = expectHelpers)]
pub fn expect_helpers(count: usize) {
    EXPECTED.store(count, SeqCst);
}

/// Called by each helper, which thereby promises to call [`help`].
#[wasm_bindgen]
pub fn arrive() {
    ARRIVED.fetch_add(1, SeqCst);
}

/// Waits for a place in the pool, and works there for ever.
#[wasm_bindgen]
pub fn help() {
    let places = PLACES.lock().unwrap_or_else(PoisonError::into_inner);
    let place = HAS_PLACE.wait_while(places, |places| places.is_empty()).unwrap_or_else(PoisonError::into_inner).pop();
    place.into_iter().for_each(ThreadBuilder::run);
}

/// Whether there is a pool. Building it waits for every helper, so that begins only once all have arrived.
pub(crate) fn is_up() -> bool {
    let helpers = EXPECTED.load(SeqCst);
    if !IS_UP.load(SeqCst) && ARRIVED.load(SeqCst) == helpers {
        IS_UP.store(true, SeqCst);
        let offer = |place| {
            PLACES.lock().unwrap_or_else(PoisonError::into_inner).push(place);
            HAS_PLACE.notify_one();
            Ok(())
        };
        // If rayon was called past `parallel`, it has made a pool of this one thread, which then serves.
        _ = ThreadPoolBuilder::new().num_threads(helpers + 1).use_current_thread().spawn_handler(offer).build_global();
    }
    IS_UP.load(SeqCst)
}
