//! How copies are spelt. `eat@i=2` is the copy of `eat` in which `i` is 2, `5@3` is point 5 unfolded
//! at call 3, and `fork_2` is a member of the family `fork`.

use super::words::is_number;

/// The label or the definition that this is a copy of.
pub fn written(copy: &str) -> &str {
    copy.split('@').next().unwrap_or_default()
}

/// Without the calls that it was unfolded at.
pub fn before_unfolding(label: &str) -> &str {
    let values = label.split('@').skip(1).take_while(|part| part.contains('='));
    &label[..written(label).len() + values.map(|part| part.len() + 1).sum::<usize>()]
}

/// With `more` straight after its first word.
pub fn extended(label: &str, more: &str) -> String {
    let (word, rest) = label.split_at(written(label).len());
    format!("{word}{more}{rest}")
}

/// Whether `pick` names this copy. It may leave out any of the values, and the outer calls.
pub fn covers(pick: &str, copy: &str) -> bool {
    let mut parts = copy.split('@');
    pick.split('@')
        .all(|wanted| parts.find(|part| *part == wanted || !part.contains('=')) == Some(wanted))
}

pub fn member(family: &str, indices: &[i32]) -> String {
    let index = |index: &i32| format!("_{index}").replace('-', "minus");
    family.to_owned() + &indices.iter().map(index).collect::<String>()
}

/// The family of which this word is spelt as a member.
pub fn family(word: &str) -> Option<&str> {
    let mut stem = word;
    while let Some((before, index)) = stem.rsplit_once('_')
        && !before.is_empty()
        && is_number(index.strip_prefix("minus").unwrap_or(index))
    {
        stem = before;
    }
    (stem != word).then_some(stem)
}

/// The number that a name stands for.
pub fn numeral(name: &str) -> Option<i32> {
    name.parse().ok()
}
