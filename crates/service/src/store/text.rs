//! Text that a database of any encoding can hold. PostgreSQL refuses a character that its encoding lacks, and NUL
//! in every encoding, but all of them have the rest of ASCII.

use std::borrow::Cow;

use super::Store;

/// The same JSON value. Only its strings can have other characters, and there an escape means the same.
pub fn ascii_json(json: &str) -> String {
    let escape = |unit| match u8::try_from(unit) {
        Ok(byte) if byte.is_ascii() => char::from(byte).to_string(),
        _ => format!("\\u{unit:04x}"),
    };
    json.encode_utf16().map(escape).collect()
}

impl Store {
    /// A message that the database might refuse becomes a JSON string.
    pub(super) fn encode<'m>(&self, message: &'m str) -> Cow<'m, str> {
        match (self.is_unicode || message.is_ascii()) && !message.contains('\0') {
            true => message.into(),
            false => ascii_json(&serde_json::json!(message).to_string()).into(),
        }
    }
}

/// Undoes [`Store::encode`]. No message is a JSON string by itself, since none is a mere quotation.
pub fn decode(stored: String) -> String {
    serde_json::from_str(&stored).unwrap_or(stored)
}
