//! Users' text, made safe to show.

use std::borrow::Cow;

/// Whether a terminal might obey `character` instead of showing it.
pub(crate) fn is_unsafe(character: char) -> bool {
    character.is_control() || matches!(character, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}')
}

/// `text` with such characters spelt out.
pub(crate) fn visible(text: &str) -> Cow<'_, str> {
    if !text.contains(is_unsafe) {
        return text.into();
    }
    let spell = |character: char| {
        if is_unsafe(character) { character.escape_default().to_string() } else { character.into() }
    };
    text.chars().map(spell).collect::<String>().into()
}

/// A piece of a file, fit for a message: short, visible and in quotes.
pub(crate) fn quote(text: impl AsRef<[u8]>) -> String {
    let text = String::from_utf8_lossy(text.as_ref());
    match text.char_indices().nth(60) {
        Some((end, _)) => format!("`{}...`", visible(&text[..end])),
        None => format!("`{}`", visible(&text)),
    }
}

/// The first few of several pieces likewise, with commas between them.
pub(crate) fn quote_all(texts: impl IntoIterator<Item = impl AsRef<[u8]>>) -> String {
    const SHOWN: usize = 8;
    let mut texts = texts.into_iter();
    let shown = texts.by_ref().take(SHOWN).map(quote).collect::<Vec<_>>().join(", ");
    match texts.count() {
        0 => shown,
        more => format!("{shown} and {more} more"),
    }
}
