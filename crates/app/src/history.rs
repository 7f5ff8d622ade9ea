//! Keeps the address bar, and so reload and Back, in step with the state.

use std::time::Duration;

use encarsia_link::State;
use leptos::prelude::*;
use wasm_bindgen::JsValue;

/// A gesture that pauses for longer than this, in milliseconds, becomes a new step for Back.
const PAUSE: f64 = 1200.0;
/// Safari throws after about 100 writes in 30 seconds, so a drag writes no more often than this.
const INTERVAL: Duration = Duration::from_millis(350);

#[derive(Clone, Copy)]
pub struct History(StoredValue<Record>);

#[derive(Default)]
struct Record {
    gesture: Option<String>,
    changed_at: f64,
    /// A state that waits for the interval to end.
    unwritten: Option<State>,
    resting: bool,
}

/// The address from its `?` or `#` on.
pub fn current_link() -> String {
    location().search().unwrap_or_default() + &location().hash().unwrap_or_default()
}

/// The page's own address, without a state.
pub fn address() -> String {
    let whole = location().href().unwrap_or_default();
    whole.split(['?', '#']).next().unwrap_or_default().to_owned()
}

/// The link that opens a state on the whole page, even if it is embedded here.
pub fn link_in_full(state: &State) -> String {
    state.clone().in_full().link(&address())
}

impl History {
    pub fn new() -> History {
        let history = History(StoredValue::new(Record::default()));
        let _ = window_event_listener(leptos::ev::pointerup, move |_| history.flush());
        let _ = window_event_listener(leptos::ev::change, move |_| history.flush());
        history
    }

    pub fn record(self, gesture: Option<&str>, state: &State) {
        let now = js_sys::Date::now();
        let goes_on = |last: &Record| {
            gesture.is_some() && last.gesture.as_deref() == gesture && now - last.changed_at < PAUSE
        };
        if self.0.with_value(goes_on) {
            self.0.write_value().unwritten = Some(state.clone());
            self.write_soon();
        } else {
            self.flush();
            write(state, web_sys::History::push_state_with_url);
        }
        self.0.update_value(|last| {
            (last.gesture, last.changed_at) = (gesture.map(String::from), now)
        });
    }

    /// After Back or Forward, nothing that was pending belongs to the entry now shown.
    pub fn forget(self) {
        self.0.update_value(|last| (last.gesture, last.unwritten) = (None, None));
    }

    fn write_soon(self) {
        if !std::mem::replace(&mut self.0.write_value().resting, true) {
            let wake = move || {
                self.0.write_value().resting = false;
                self.flush();
            };
            set_timeout(wake, INTERVAL);
        }
    }

    fn flush(self) {
        let unwritten = self.0.write_value().unwritten.take();
        unwritten.inspect(|state| write(state, web_sys::History::replace_state_with_url));
    }
}

type Method = fn(&web_sys::History, &JsValue, &str, Option<&str>) -> Result<(), JsValue>;

/// A sandboxed frame may refuse, and the page then works on without an address.
fn write(state: &State, method: Method) {
    let link = state.link(&address());
    let _ =
        window().history().and_then(|history| method(&history, &JsValue::NULL, "", Some(&link)));
}
