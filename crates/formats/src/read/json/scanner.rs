//! The tokens of JSON, taken from a stream.

use projcanon::Element;

use crate::error::{Error, Place, Result, quoted};
use crate::limits::{self, MAX_NAME_BYTES, MAX_NESTING};
use crate::read::source::Source;

/// A value of the wrong type does not stop the scanner: it notes the fault and passes the value, so
/// that the next object is found. Only broken syntax is returned as an error.
pub(super) struct Scanner<'s, 'a> {
    pub source: &'s mut Source<'a>,
    pub fault: Option<Error>,
}

impl Scanner<'_, '_> {
    /// Keeps the first fault of an object.
    #[cold]
    pub fn note(&mut self, fault: Error, place: Place) {
        self.fault.get_or_insert(fault.at(place));
    }

    /// The next byte that is no white space, comment or byte-order mark, not yet passed.
    #[inline]
    pub fn token(&mut self) -> Option<u8> {
        loop {
            match self.source.peek()? {
                b' ' | b'\t' => self.source.advance(1),
                b'\n' | b'\r' | 0x1a => _ = self.source.next_byte(),
                byte @ (b'#' | b'/' | b'`' | 0xc2 | 0xef) if !self.pass_unusual(byte) => {
                    return Some(byte);
                }
                b'#' | b'/' | b'`' | 0xc2 | 0xef => {}
                byte => return Some(byte),
            }
        }
    }

    #[cold]
    fn pass_unusual(&mut self, first: u8) -> bool {
        let length = match (first, self.source.peek_at(1)) {
            (b'#', _) | (b'/', Some(b'/')) | (b'`', Some(b'`')) => {
                self.pass_line();
                return true;
            }
            (0xc2, Some(0xa0)) => 2,
            (0xef, Some(0xbb)) if self.source.peek_at(2) == Some(0xbf) => 3,
            _ => return false,
        };
        (0..length).for_each(|_| _ = self.source.next_byte());
        true
    }

    pub fn pass_line(&mut self) {
        while self.source.next_byte().is_some_and(|byte| byte != b'\n') {}
    }

    /// The place of the next token.
    #[inline]
    pub fn place(&mut self) -> Place {
        self.token();
        self.source.place()
    }

    #[inline]
    pub fn eat(&mut self, byte: u8) -> bool {
        let found = self.token() == Some(byte);
        self.source.advance(found.into());
        found
    }

    #[cold]
    pub fn unexpected(&mut self, expected: &str) -> Error {
        let found = match self.token() {
            None => "the end of the input".to_owned(),
            Some(byte @ ..0x80) => quoted(&char::from(byte).to_string()),
            Some(_) => "a character outside ASCII".to_owned(),
        };
        Error::syntax(format_args!("expected {expected}, found {found}")).at(self.place())
    }

    fn mismatch(&mut self, expected: &str) -> Result<()> {
        let place = self.place();
        self.note(Error::invalid(format_args!("expected {expected}")), place);
        self.skip(0)
    }

    /// Calls `item` before each item of an array.
    #[inline]
    pub fn array(&mut self, mut item: impl FnMut(&mut Self) -> Result<()>) -> Result<()> {
        if !self.eat(b'[') {
            return self.mismatch("an array");
        }
        if self.eat(b']') {
            return Ok(());
        }
        loop {
            item(self)?;
            if self.eat(b']') {
                return Ok(());
            } else if !self.eat(b',') {
                return Err(self.unexpected("`,` or `]`"));
            }
        }
    }

    /// Calls `value` before each value of an object, with its key and the key's place.
    pub fn object(
        &mut self,
        mut value: impl FnMut(&mut Self, &[u8], Place) -> Result<()>,
    ) -> Result<()> {
        if !self.eat(b'{') {
            return self.mismatch("an object");
        }
        if self.eat(b'}') {
            return Ok(());
        }
        let mut key = Vec::with_capacity(16);
        loop {
            if self.token() != Some(b'"') {
                return Err(self.unexpected("a field name in double quotes"));
            }
            let place = self.source.place();
            self.string(&mut key)?;
            if !self.eat(b':') {
                return Err(self.unexpected("`:`"));
            }
            value(self, &key, place)?;
            if self.eat(b'}') {
                return Ok(());
            } else if !self.eat(b',') {
                return Err(self.unexpected("`,` or `}`"));
            }
        }
    }

    pub fn skip(&mut self, depth: usize) -> Result<()> {
        if depth > MAX_NESTING {
            return Err(limits::exceeded(MAX_NESTING, "nested brackets").at(self.place()));
        }
        match self.token() {
            Some(b'[') => self.array(|scanner| scanner.skip(depth + 1)),
            // A line that starts with a brace is the next object, after a line that was cut off.
            Some(b'{') if self.source.place().column > 1 => {
                self.object(|scanner, _, _| scanner.skip(depth + 1))
            }
            Some(b'"') => self.string(&mut Vec::new()),
            Some(byte) if byte.is_ascii_alphanumeric() || byte == b'-' => {
                self.word();
                Ok(())
            }
            _ => Err(self.unexpected("a value")),
        }
    }

    /// A number or a literal. Past any sensible length, it is cut short and so made invalid.
    fn word(&mut self) -> String {
        let mut word = String::new();
        let in_word = |byte: &u8| byte.is_ascii_alphanumeric() || b"+-.".contains(byte);
        while let Some(byte) = self.source.peek().filter(in_word) {
            match word.len() {
                ..100 => word.push(byte.into()),
                100 => word.push('~'),
                _ => {}
            }
            self.source.advance(1);
        }
        word
    }

    /// A non-negative integer; 0 after a fault.
    #[inline]
    pub fn integer(&mut self) -> Result<u64> {
        self.token();
        let mut value = 0;
        for (length, &byte) in self.source.buffered().iter().enumerate().take(19) {
            match byte {
                b'0'..=b'9' => value = value * 10 + u64::from(byte - b'0'),
                b',' | b']' | b'}' | b' ' | b'\n' if length > 0 => {
                    self.source.advance(length);
                    return Ok(value);
                }
                _ => break,
            }
        }
        self.unusual_integer()
    }

    #[cold]
    fn unusual_integer(&mut self) -> Result<u64> {
        if !matches!(self.token(), Some(b'0'..=b'9' | b'-')) {
            return self.mismatch("an integer").map(|()| 0);
        }
        let (place, word) = (self.place(), self.word());
        let fault = match crate::read::number::integer(&word).map(u64::try_from) {
            Some(Ok(value)) => return Ok(value),
            Some(Err(_)) if !word.starts_with('-') => {
                let message = format_args!("{} is past the limit of 64 bits", quoted(&word));
                Error::new(crate::ErrorKind::Limit, message)
            }
            _ => Error::invalid(format_args!(
                "{} is not a non-negative integer",
                quoted(&word)
            )),
        };
        self.note(fault, place);
        Ok(0)
    }

    /// Takes entries that are one digit, at most `largest`, and a comma, for as long as they come.
    #[inline]
    pub fn small_entries(&mut self, largest: u64, entries: &mut Vec<Element>) {
        let largest = largest.min(9) as u8;
        let bytes = self.source.buffered();
        let mut rest = bytes;
        while let [digit, b',', tail @ ..] = rest
            && digit.wrapping_sub(b'0') <= largest
        {
            entries.push((digit - b'0').into());
            rest = tail.strip_prefix(b" ").unwrap_or(tail);
        }
        self.source.advance(bytes.len() - rest.len());
    }

    pub fn text(&mut self) -> Result<String> {
        let (place, mut bytes) = (self.place(), Vec::new());
        self.string(&mut bytes)?;
        Ok(String::from_utf8(bytes).unwrap_or_else(|_| {
            let fault = Error::syntax("this string is not UTF-8");
            self.note(fault.with_help("save the file as UTF-8"), place);
            String::new()
        }))
    }

    fn string(&mut self, bytes: &mut Vec<u8>) -> Result<()> {
        bytes.clear();
        let place = self.place();
        if !self.eat(b'"') {
            return self.mismatch("a string");
        }
        loop {
            let buffered = self.source.buffered();
            let is_plain = |byte: &&u8| matches!(byte, b' '..0x80) && !b"\"\\".contains(byte);
            let length = buffered.iter().take_while(is_plain).count();
            bytes.extend_from_slice(&buffered[..length]);
            self.source.advance(length);
            if bytes.len() > MAX_NAME_BYTES {
                self.note(limits::exceeded(MAX_NAME_BYTES, "bytes in a string"), place);
                bytes.clear();
            }
            match self.source.next_byte() {
                Some(b'"') => return Ok(()),
                Some(b'\\') => {
                    let escape = self.source.place();
                    let c = self.escape().unwrap_or_else(|| {
                        self.note(Error::syntax("this escape is not valid"), escape);
                        char::REPLACEMENT_CHARACTER
                    });
                    bytes.extend_from_slice(c.encode_utf8(&mut [0; 4]).as_bytes());
                }
                Some(b'\n' | 0) | None => {
                    return Err(Error::syntax("this string is not closed").at(place));
                }
                Some(byte) => bytes.push(byte),
            }
        }
    }

    fn escape(&mut self) -> Option<char> {
        let letter = self.source.peek().filter(u8::is_ascii_graphic)?;
        self.source.advance(1);
        Some(match letter {
            b'"' | b'\\' | b'/' => letter.into(),
            b'b' => '\u{8}',
            b'f' => '\u{c}',
            b'n' => '\n',
            b'r' => '\r',
            b't' => '\t',
            b'u' => {
                let mut units = [self.code_unit()?, 0];
                if (0xd800..0xdc00).contains(&units[0])
                    && (self.source.peek(), self.source.peek_at(1)) == (Some(b'\\'), Some(b'u'))
                {
                    self.source.advance(2);
                    units[1] = self.code_unit()?;
                }
                char::decode_utf16(units).next()?.ok()?
            }
            _ => return None,
        })
    }

    fn code_unit(&mut self) -> Option<u16> {
        (0..4).try_fold(0, |unit, _| {
            let digit = char::from(self.source.peek()?).to_digit(16)?;
            self.source.advance(1);
            Some(unit << 4 | digit as u16)
        })
    }
}
