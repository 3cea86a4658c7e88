//! All use of the thread pool goes through here. Unlike rayon's own `for_each`, `collect` and `join`, these work before
//! the pool is up, and share one compiled copy of its scheduler.

use rayon::iter::plumbing::{Producer, ProducerCallback};
pub(crate) use rayon::prelude::*;

/// The threads that parallel work would get now.
#[allow(clippy::disallowed_methods)]
pub(crate) fn thread_count() -> usize {
    #[cfg(all(target_arch = "wasm32", feature = "wasm-threads"))]
    if !crate::wasm::pool::is_up() {
        return 1;
    }
    rayon::current_num_threads()
}

pub(crate) trait Share: IndexedParallelIterator {
    /// Does `work` for each item.
    fn share(self, work: impl Fn(Self::Item) + Sync) {
        let count = self.len();
        self.with_producer(Start { count, work });
    }

    /// Like [`Share::share`], with scratch space that serves many items.
    fn share_with<Scratch>(
        self,
        make: impl Fn() -> Scratch + Sync + Send,
        work: impl Fn(&mut Scratch, Self::Item) + Sync + Send,
    ) {
        self.map_init(make, work).share(drop);
    }

    /// The items in their order.
    fn gather(self) -> Vec<Self::Item> {
        let count = self.len();
        let mut items = Vec::with_capacity(count);
        self.zip(&mut items.spare_capacity_mut()[..count]).share(|(item, place)| _ = place.write(item));
        // SAFETY: rayon's iterators yield as many items as they announce, and each has filled its place.
        unsafe { items.set_len(count) };
        items
    }
}

impl<Items: IndexedParallelIterator> Share for Items {}

/// Runs `work` on a thread of the pool. Natively the job's own thread is outside it, and must sleep and wake for each
/// parallel loop that it starts; so a step with many short loops goes in as a whole.
pub(crate) fn in_pool<T: Send>(work: impl FnOnce() -> T + Send) -> T {
    join(work, || ()).0
}

/// The results of two tasks, which may run at the same time.
pub(crate) fn join<A: Send, B: Send>(first: impl FnOnce() -> A + Send, second: impl FnOnce() -> B + Send) -> (A, B) {
    let (mut first, mut second, mut results) = (Some(first), Some(second), (None, None));
    fork(&mut |_| results.0 = first.take().map(|task| task()), &mut |_| results.1 = second.take().map(|task| task()));
    results.0.zip(results.1).expect("both tasks have run")
}

/// Each task is told whether another thread has stolen it.
#[inline(never)]
fn fork(first: &mut (dyn FnMut(bool) + Send), second: &mut (dyn FnMut(bool) + Send)) {
    if thread_count() == 1 {
        first(false);
        return second(false);
    }
    rayon::join_context(|place| first(place.migrated()), |place| second(place.migrated()));
}

struct Start<Work> {
    count: usize,
    work: Work,
}

impl<Item, Work: Fn(Item) + Sync> ProducerCallback<Item> for Start<Work> {
    type Output = ();

    fn callback<P: Producer<Item = Item>>(self, items: P) {
        divide(items, self.count, 1, true, &self.work);
    }
}

/// Halves the items until each thread has a few parts. A theft shows that a thread was idle, and renews the division.
#[inline(never)]
fn divide<P: Producer>(items: P, count: usize, parts: usize, renew: bool, work: &(impl Fn(P::Item) + Sync)) {
    let parts = if renew { wanted_parts() } else { parts };
    if parts < 2 || count / 2 < items.min_len().max(1) {
        return items.into_iter().for_each(work);
    }
    let (low, high) = items.split_at(count / 2);
    let half = |items: P, count: usize| {
        let mut items = Some(items);
        move |stolen| items.take().into_iter().for_each(|items| divide(items, count, parts / 2, stolen, work))
    };
    fork(&mut half(low, count / 2), &mut half(high, count - count / 2));
}

#[inline(never)]
fn wanted_parts() -> usize {
    match thread_count() {
        1 => 1,
        threads => 4 * threads,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn pipelines_agree_with_serial_loops() {
        for (threads, count) in [(1, 1000), (3, 0), (3, 1), (3, 1001)] {
            rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap().install(|| {
                let mut words = (0..count).into_par_iter().with_min_len(7).map(|at: usize| at.to_string()).gather();
                words.par_iter_mut().enumerate().share(|(at, word)| word.push_str(&at.to_string()));
                assert_eq!(words, (0..count).map(|at| format!("{at}{at}")).collect::<Vec<_>>());
                assert_eq!(join(|| words.len(), || "second"), (count, "second"));
            });
        }
    }
}
