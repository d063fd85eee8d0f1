//! Lets the library's callbacks, which must suit any thread, reach a JavaScript function.

use std::cell::RefCell;

use js_sys::Function;
use wasm_bindgen::JsValue;

thread_local! {
    static LISTENER: RefCell<Option<Function>> = const { RefCell::new(None) };
}

/// Runs `work`, during which [`report`] calls `listener`.
pub fn heard_by<T>(listener: Function, work: impl FnOnce() -> T) -> T {
    let outer = LISTENER.replace(Some(listener));
    let outcome = work();
    LISTENER.set(outer);
    outcome
}

/// The result tells whether the listener wants the work given up.
pub fn report(news: impl Into<JsValue>) -> bool {
    let listener: Option<Function> = LISTENER.with_borrow(Clone::clone);
    listener.is_some_and(|listener| listener.call1(&JsValue::NULL, &news.into()).is_ok_and(|answer| answer.is_truthy()))
}
