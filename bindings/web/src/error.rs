//! The library's errors and notices as JavaScript's, with the options that they name as data.

use js_sys::Reflect;
use splinecast::{
    CurveError, Error, Message, MessagePart, Spelling,
    io::FileError,
    picture::{Fault, OptionError},
};
use wasm_bindgen::JsValue;

use crate::values::{array, object};

pub type Result<T> = std::result::Result<T, Failure>;

pub struct Failure {
    message: Message,
    is_of_type: bool,
}

pub fn refuse<T>(message: impl Into<Message>) -> Result<T> {
    Err(message.into().into())
}

impl From<Message> for Failure {
    fn from(message: Message) -> Self {
        Self { message, is_of_type: false }
    }
}

impl From<OptionError> for Failure {
    fn from(error: OptionError) -> Self {
        Self { message: error.message, is_of_type: error.fault == Fault::Type }
    }
}

impl From<FileError> for Failure {
    fn from(error: FileError) -> Self {
        error.message().into()
    }
}

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        FileError::from(error).into()
    }
}

impl From<CurveError> for Failure {
    fn from(error: CurveError) -> Self {
        Message::from(error.to_string()).into()
    }
}

impl From<Failure> for JsValue {
    fn from(Failure { message, is_of_type }: Failure) -> Self {
        let text = message.spelled(Spelling::Property);
        let error: Self =
            if is_of_type { js_sys::TypeError::new(&text).into() } else { js_sys::Error::new(&text).into() };
        // A new error takes any property.
        drop(Reflect::set(&error, &"parts".into(), &parts(&message)));
        error
    }
}

/// An option's name in JavaScript.
pub fn property(option: &'static str) -> String {
    Message::new().option(option).spelled(Spelling::Property)
}

/// `{ text, parts }`.
pub fn notice(message: &Message) -> JsValue {
    object([("text", message.spelled(Spelling::Property).into()), ("parts", parts(message))])
}

fn parts(message: &Message) -> JsValue {
    array(message.parts().map(|part| match part {
        MessagePart::Text(text) => text.into(),
        MessagePart::Option(mention) => {
            object([("option", property(mention.option).into()), ("values", array(&mention.values))])
        }
    }))
}
