//! Threads for jobs that wait on disks and servers. They exist only while there is work.

use std::collections::VecDeque;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::mpsc::{Receiver, Sender, channel};
use std::sync::{Arc, Mutex};

use super::locked;

/// There are as many threads as the connections that a web browser opens to one host.
pub const MAX_THREADS: usize = 6;

/// Whether a call waits for work on other threads.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Wait {
    Block,
    Poll,
}

/// A pool of threads whose jobs each give a `T`.
pub struct Workers<T> {
    queue: Arc<Mutex<Queue>>,
    sender: Sender<(u64, Option<T>)>,
    receiver: Receiver<(u64, Option<T>)>,
    started: u64,
    pending: usize,
}

/// The jobs that wait, and the number of threads that take them.
#[derive(Default)]
struct Queue {
    jobs: VecDeque<Box<dyn FnOnce() + Send>>,
    threads: usize,
}

impl<T: Send + 'static> Workers<T> {
    /// Gives the job's number, which comes back with its result.
    pub fn start(&mut self, job: impl FnOnce() -> T + Send + 'static) -> u64 {
        self.started += 1;
        self.pending += 1;
        let number = self.started;
        let sender = self.sender.clone();
        let mut queue = locked(&self.queue);
        // A decoder's panic costs its own result and no more. Nobody may be left to receive it.
        queue.jobs.push_back(Box::new(move || {
            drop(sender.send((number, catch_unwind(AssertUnwindSafe(job)).ok())))
        }));
        if queue.threads < MAX_THREADS {
            queue.threads += 1;
            let shared = self.queue.clone();
            std::thread::spawn(move || work(&shared));
        }
        number
    }

    /// Gives the results that are there, or with [`Wait::Block`] all of them, in the order that their jobs were started.
    pub fn collect(&mut self, wait: Wait) -> Vec<(u64, Option<T>)> {
        let mut results: Vec<_> = if wait == Wait::Block {
            self.receiver.iter().take(self.pending).collect()
        } else {
            self.receiver.try_iter().collect()
        };
        self.pending -= results.len();
        results.sort_by_key(|&(number, _)| number);
        results
    }
}

impl<T> Default for Workers<T> {
    fn default() -> Self {
        let (sender, receiver) = channel();
        Self {
            queue: Arc::default(),
            sender,
            receiver,
            started: 0,
            pending: 0,
        }
    }
}

impl<T> Drop for Workers<T> {
    fn drop(&mut self) {
        locked(&self.queue).jobs.clear();
    }
}

fn work(queue: &Mutex<Queue>) {
    loop {
        let mut guard = locked(queue);
        let Some(job) = guard.jobs.pop_front() else {
            return guard.threads -= 1;
        };
        drop(guard);
        job();
    }
}
