//! A value that one of wgpu's callbacks delivers, and that can be awaited.

use std::{
    future::poll_fn,
    sync::{Mutex, OnceLock, PoisonError},
    task::{Poll, Waker},
};

#[derive(Debug)]
pub struct Signal<T> {
    value: OnceLock<T>,
    waiting: Mutex<Vec<Waker>>,
}

impl<T> Default for Signal<T> {
    fn default() -> Self {
        Self { value: OnceLock::new(), waiting: Mutex::default() }
    }
}

impl<T> Signal<T> {
    pub fn set(&self, value: T) {
        drop(self.value.set(value));
        let waiting = std::mem::take(&mut *self.waiting.lock().unwrap_or_else(PoisonError::into_inner));
        waiting.into_iter().for_each(Waker::wake);
    }

    pub fn get(&self) -> Option<&T> {
        self.value.get()
    }

    pub async fn wait(&self) {
        poll_fn(|context| {
            // Under the lock, the value cannot arrive unnoticed between the look and the push.
            let mut waiting = self.waiting.lock().unwrap_or_else(PoisonError::into_inner);
            if self.value.get().is_some() {
                return Poll::Ready(());
            }
            if !waiting.iter().any(|waker| waker.will_wake(context.waker())) {
                waiting.push(context.waker().clone());
            }
            Poll::Pending
        })
        .await
    }
}
