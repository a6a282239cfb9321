//! The share link, which the page and the command both read and write.
//!
//! Version 1 is `v1.`, then in unpadded base64url: the length and the CRC-32 of the body, four
//! big-endian bytes each, and the body, which is a [`Link`] as deflated JSON. The length tells a
//! cut link from a damaged one, and both are checked before anything is unpacked.

use super::{Error, Options, json};
use crate::syntax::MAX_BYTES;
use base64::{Engine, engine::general_purpose::URL_SAFE_NO_PAD as BASE64};
use crc::{CRC_32_ISO_HDLC, Crc, NoTable};
use miniz_oxide::{deflate, inflate};
use serde::{Deserialize, Serialize};

const VERSION: u64 = 1;
/// The characters of base64url that are neither letters nor digits.
const SIGNS: [char; 2] = ['-', '_'];
const HEADER_BYTES: usize = 8;
/// That of gzip. Links are short, and a table would only weigh on the WebAssembly module.
const CRC_32: Crc<u32, NoTable> = Crc::<u32, NoTable>::new(&CRC_32_ISO_HDLC);
/// Room for the largest source once JSON has escaped it, and for a long trace.
const MAX_JSON_BYTES: usize = 16 << 20;
/// Deflate never doubles its input, and base64 adds a third.
const MAX_PACKED_CHARACTERS: usize = 3 * MAX_JSON_BYTES;

/// What a share link holds: a model, and a place in its analysis.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Link {
    /// The text of the model.
    pub source: String,
    /// How to read and analyse it.
    #[serde(default, skip_serializing_if = "is_default")]
    pub options: Options,
    /// The iterate to show. Default: the last.
    #[serde(default, skip_serializing_if = "is_default")]
    pub iterate: Option<u32>,
    /// The ids of the steps taken so far.
    #[serde(default, skip_serializing_if = "is_default")]
    pub trace: Vec<String>,
    /// A heading, in plain text.
    #[serde(default, skip_serializing_if = "is_default")]
    pub title: Option<String>,
    /// A word to the reader, in plain text.
    #[serde(default, skip_serializing_if = "is_default")]
    pub note: Option<String>,
    /// What the page has open, as a query string that only the page reads.
    #[serde(default, skip_serializing_if = "is_default")]
    pub view: Option<String>,
    /// The stops of a tour, each with its own model and view. A stop holds no tour.
    #[serde(default, skip_serializing_if = "is_default")]
    pub tour: Vec<Link>,
}

fn is_default<T: Default + PartialEq>(value: &T) -> bool {
    *value == T::default()
}

impl Link {
    /// A link to a model, with everything else at its default.
    pub fn new(source: impl Into<String>) -> Self {
        Self { source: source.into(), ..Self::default() }
    }

    /// The URL fragment, without `#`. Fails past the size limit.
    pub fn encode(&self) -> Result<String, Error> {
        self.check()?;
        let mut json = serde_json::to_vec(self).expect("a link is plain data");
        loop {
            if json.len() > MAX_JSON_BYTES {
                return Err(Refusal::TooLarge.into());
            }
            let packed = pack(&json);
            if !packed.ends_with(SIGNS) {
                return Ok(packed);
            }
            // Chat programs take such a last character for punctuation. This changes it.
            json.push(b' ');
        }
    }

    fn check(&self) -> Result<(), Refusal> {
        if self.tour.iter().any(|stop| !stop.tour.is_empty()) {
            return Err(Refusal::NestedTour);
        }
        match self.tour.iter().chain([self]).any(|link| link.source.len() > MAX_BYTES) {
            true => Err(Refusal::TooLarge),
            false => Ok(()),
        }
    }

    /// Reads a whole URL or its fragment. What mail and chat do to it is undone: percent-escapes,
    /// white space inside it, punctuation after it, and the loss of a last `-` or `_`.
    /// The error says if the link is cut, damaged, too large or too new.
    pub fn decode(address: &str) -> Result<Self, Error> {
        Ok(Self::read(address)?)
    }

    fn read(address: &str) -> Result<Self, Refusal> {
        let address = &*unescape(address.split_once('#').map_or(address, |(_, after)| after));
        let fragment = address.split_once('#').map_or(address, |(_, fragment)| fragment);
        let (version, packed) = fragment
            .trim_start()
            .strip_prefix('v')
            .map(|rest| rest.split_once('.').unwrap_or((rest, "")))
            .ok_or(Refusal::NotALink)?;
        match version.parse() {
            Ok(VERSION) => {}
            Ok(version) if version > VERSION => return Err(Refusal::Newer(version)),
            _ => return Err(Refusal::NotALink),
        }
        let link: Self = json::read(&unpack(packed)?).map_err(Refusal::Unreadable)?;
        link.check()?;
        Ok(link)
    }
}

fn unescape(text: &str) -> String {
    let mut parts = text.split('%');
    let mut bytes = Vec::from(parts.next().unwrap_or_default());
    for part in parts {
        let digits = part.get(..2).filter(|two| two.bytes().all(|byte| byte.is_ascii_hexdigit()));
        let escaped = digits.and_then(|digits| u8::from_str_radix(digits, 16).ok());
        bytes.push(escaped.unwrap_or(b'%'));
        bytes.extend(&part.as_bytes()[if escaped.is_some() { 2 } else { 0 }..]);
    }
    String::from_utf8_lossy(&bytes).into_owned()
}

fn pack(json: &[u8]) -> String {
    let body = deflate::compress_to_vec(json, 9);
    let (length, checksum) = (body.len() as u32, CRC_32.checksum(&body));
    let bytes = [&length.to_be_bytes()[..], &checksum.to_be_bytes(), &body].concat();
    format!("v{VERSION}.{}", BASE64.encode(bytes))
}

fn unpack(packed: &str) -> Result<Vec<u8>, Refusal> {
    if packed.len() > MAX_PACKED_CHARACTERS {
        return Err(Refusal::TooLarge);
    }
    let packed: String = packed.split_whitespace().collect();
    let packed = packed.trim_end_matches(|last| !is_base64url(last));
    if !packed.chars().all(is_base64url) {
        return Err(Refusal::Damaged);
    }
    let whole = unpack_whole(packed);
    if whole != Err(Refusal::Cut) {
        return whole;
    }
    // Release 0.1.0 made links that end in these. The checksum tells which were lost.
    let endings = ["-", "_", "--", "-_", "_-", "__"].into_iter();
    let mut mended = endings.map(|ending| unpack_whole(&format!("{packed}{ending}")));
    mended.find(Result::is_ok).unwrap_or(whole)
}

fn unpack_whole(packed: &str) -> Result<Vec<u8>, Refusal> {
    // A cut can fall inside a group of four characters. The whole groups still say what happened.
    let bytes = BASE64
        .decode(packed)
        .or_else(|_| BASE64.decode(&packed[..packed.len() / 4 * 4]))
        .map_err(|_| Refusal::Damaged)?;
    let (header, body) = bytes.split_at_checked(HEADER_BYTES).ok_or(Refusal::Cut)?;
    let [length, checksum] = [&header[..4], &header[4..]]
        .map(|field| u32::from_be_bytes(field.try_into().expect("four bytes")));

    let whole = base64::encoded_len(HEADER_BYTES.saturating_add(length as usize), false);
    let intact = CRC_32.checksum(body) == checksum && !body.is_empty();
    match whole.filter(|&whole| whole <= MAX_PACKED_CHARACTERS) {
        Some(whole) if intact && packed.len() == whole => {}
        Some(whole) if !intact && packed.len() < whole => return Err(Refusal::Cut),
        _ => return Err(Refusal::Damaged),
    }
    inflate::decompress_to_vec_with_limit(body, MAX_JSON_BYTES).map_err(|error| {
        match error.status {
            inflate::TINFLStatus::HasMoreOutput => Refusal::TooLarge,
            _ => Refusal::Damaged,
        }
    })
}

fn is_base64url(character: char) -> bool {
    character.is_ascii_alphanumeric() || SIGNS.contains(&character)
}

#[derive(Debug, PartialEq)]
enum Refusal {
    NotALink,
    Newer(u64),
    Cut,
    Damaged,
    TooLarge,
    NestedTour,
    /// Sound in form, but with contents that this release does not know.
    Unreadable(String),
}

impl From<Refusal> for Error {
    fn from(refusal: Refusal) -> Self {
        Error::new(match refusal {
            Refusal::NotALink => {
                format!(
                    "this is not a pitally link: the part after `#` should start with `v{VERSION}.`"
                )
            }
            Refusal::Newer(version) => format!(
                "this link was made by a newer pitally: its format is version {version}, and this \
                 one reads version {VERSION}"
            ),
            Refusal::Cut => "this link is cut short: part of it was lost when it was copied".into(),
            Refusal::Damaged => "this link is damaged: it was changed after it was made".into(),
            Refusal::TooLarge => format!(
                "this link is too large: the limit is {} MiB for the model and {} MiB in all",
                MAX_BYTES >> 20,
                MAX_JSON_BYTES >> 20
            ),
            Refusal::NestedTour => "a stop of a tour cannot hold a tour of its own".into(),
            Refusal::Unreadable(cause) => {
                format!(
                    "this link may come from a newer pitally, as this one cannot read it: {cause}"
                )
            }
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn sample() -> Link {
        let mut link = Link::new("(ν a)(a!^1[] | a?^2[]) # 𝜋\r\n");
        link.options.widening_delay = Some(2);
        Link { iterate: Some(0), trace: vec!["2:2 1:1".into()], note: Some("<b>".into()), ..link }
    }

    #[test]
    fn survives_what_mail_does_to_it() {
        let fragment = sample().encode().unwrap();
        let (head, tail) = fragment.split_at(40);
        for address in [
            fragment.clone(),
            format!("#{fragment}"),
            format!("(https://example.org/v2.0/?embed#{fragment})."),
            format!(" <{}#{head}\r\n  {tail}>\n", "https://example.org/"),
            format!("#{}%0D%0A%20{tail}%3E%22", head.replace('.', "%2e")),
            format!("#{fragment}%E2%80%9D"),
            format!("https://example.org/%23{fragment}"),
        ] {
            assert_eq!(Link::read(&address), Ok(sample()), "{address}");
        }
    }

    #[test]
    fn no_link_ends_in_a_sign_and_an_older_one_that_lost_it_is_mended() {
        let source = include_str!("../../models/paper/shared-memory.pi");
        let mut mended = 0;
        for number in 0..600 {
            let link = Link::new(format!("{source}# {}", number * 7919));
            let fragment = link.encode().unwrap();
            assert!(!fragment.ends_with(SIGNS));
            assert_eq!(Link::read(&fragment).as_ref(), Ok(&link));
            let older = pack(&serde_json::to_vec(&link).unwrap());
            mended += usize::from(older.ends_with(SIGNS));
            assert_eq!(Link::read(older.trim_end_matches(SIGNS)), Ok(link));
        }
        assert!(mended > 0);
    }

    #[test]
    fn a_tour_has_stops_but_a_stop_has_no_tour() {
        let tour = Link { view: Some("stop=1".into()), tour: vec![sample(); 2], ..sample() };
        assert_eq!(Link::read(&tour.encode().unwrap()).as_ref(), Ok(&tour));
        let nested = Link { tour: vec![tour], ..sample() };
        assert!(nested.encode().is_err());
        let forced = pack(&serde_json::to_vec(&nested).unwrap());
        assert_eq!(Link::read(&forced), Err(Refusal::NestedTour));
    }

    #[test]
    fn every_proper_prefix_is_cut() {
        for padding in ["", "x", "xy", "xyz"] {
            let fragment = Link { title: Some(padding.into()), ..sample() }.encode().unwrap();
            for length in "v1".len()..fragment.len() {
                assert_eq!(Link::read(&fragment[..length]), Err(Refusal::Cut), "{length}");
            }
            assert_eq!(Link::read(&format!("{}…", &fragment[..50])), Err(Refusal::Cut));
        }
    }

    #[test]
    fn every_changed_or_added_character_is_damage() {
        let fragment = sample().encode().unwrap();
        for place in "v1.".len()..fragment.len() - 1 {
            for other in ["A", "z", "_", "&", "é"] {
                let mut changed = fragment.clone();
                changed.replace_range(place..=place, other);
                if changed != fragment {
                    assert_eq!(Link::read(&changed), Err(Refusal::Damaged), "{changed}");
                }
            }
        }
        for extra in ["A", "AA", "AAA", "&embed"] {
            assert_eq!(Link::read(&format!("{fragment}{extra}")), Err(Refusal::Damaged));
        }
    }

    #[test]
    fn other_versions_and_other_fragments_are_named() {
        assert_eq!(Link::read("#v2.anything"), Err(Refusal::Newer(2)));
        for address in ["", "#", "https://example.org/", "#verdicts", "#v0.AAAA", "#v"] {
            assert_eq!(Link::read(address), Err(Refusal::NotALink), "{address}");
        }
        let later = pack(br#"{"source":"0","options":{"narrowing":true}}"#);
        assert!(
            matches!(Link::read(&later), Err(Refusal::Unreadable(cause)) if cause.contains("narrowing"))
        );
    }

    #[test]
    fn the_size_limit_holds_both_ways() {
        let largest = Link::new("\n".repeat(MAX_BYTES));
        assert_eq!(Link::read(&largest.encode().unwrap()), Ok(largest));

        let long_source = Link::new(" ".repeat(MAX_BYTES + 1));
        let long_note = Link { note: Some(" ".repeat(MAX_JSON_BYTES)), ..sample() };
        for link in [long_source, long_note] {
            assert!(link.encode().is_err());
            let forced = pack(&serde_json::to_vec(&link).unwrap());
            assert_eq!(Link::read(&forced), Err(Refusal::TooLarge));
        }
    }
}
