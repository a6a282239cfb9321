//! The marker domain, which the paper leaves to other work (example 8.1).
//!
//! A graph describes a list of markers, its roots. Each node stands for one marker, so roots or
//! tails that share a node are equal. A node gives the possible newest letters of its marker, and
//! may point to the node of its tail. The empty marker is its own tail. Nodes lie at most `DEPTH`
//! tails from a root, so there are finitely many graphs and joining needs no widening.

use super::Set;
use smallvec::SmallVec;

const DEPTH: u8 = 3;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct MarkerGraph {
    pub roots: Vec<u32>,
    /// Numbered breadth first from the roots, which makes the form canonical.
    pub nodes: Vec<Node>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Node {
    pub letters: Set,
    pub tail: Option<u32>,
}

impl MarkerGraph {
    /// The part of a larger graph, with nodes of type `K`, that lies close to `roots`.
    pub fn around<K: Copy + PartialEq>(
        roots: impl Iterator<Item = K>,
        letters: impl Fn(K) -> Set,
        tail: impl Fn(K) -> Option<K>,
    ) -> MarkerGraph {
        let mut found = SmallVec::<[(K, u8); 16]>::new();
        let number = |found: &mut SmallVec<[(K, u8); 16]>, key: K, depth: u8| {
            let known = found.iter().position(|entry| entry.0 == key);
            let added = || {
                (depth <= DEPTH).then(|| {
                    found.push((key, depth));
                    found.len() - 1
                })
            };
            known.or_else(added).map(|index| index as u32)
        };
        let roots = roots.filter_map(|root| number(&mut found, root, 0)).collect();
        let mut nodes = Vec::with_capacity(found.len() + 2);
        while let Some(&(key, depth)) = found.get(nodes.len()) {
            let tail = tail(key).and_then(|tail| number(&mut found, tail, depth + 1));
            nodes.push(Node { letters: letters(key), tail });
        }
        MarkerGraph { roots, nodes }
    }

    /// Keeps the equalities common to both, and unites the letters. `roots` pairs their roots.
    pub fn join(&self, other: &Self, roots: impl Iterator<Item = (usize, usize)>) -> MarkerGraph {
        let nodes = |(mine, theirs): (u32, u32)| {
            (&self.nodes[mine as usize], &other.nodes[theirs as usize])
        };
        MarkerGraph::around(
            roots.map(|(mine, theirs)| (self.roots[mine], other.roots[theirs])),
            |pair| nodes(pair).0.letters.union(&nodes(pair).1.letters),
            |pair| nodes(pair).0.tail.zip(nodes(pair).1.tail),
        )
    }

    /// Whether all that this graph says, `other` says too.
    pub fn includes(&self, other: &Self, mut roots: impl Iterator<Item = (usize, usize)>) -> bool {
        let mut image = SmallVec::<[_; 16]>::from_elem(None, self.nodes.len());
        roots.all(|(mine, theirs)| {
            let (mut mine, mut theirs) = (self.roots[mine], other.roots[theirs]);
            loop {
                if let Some(known) = image[mine as usize].replace(theirs) {
                    return known == theirs;
                }
                let (wide, narrow) = (&self.nodes[mine as usize], &other.nodes[theirs as usize]);
                match (wide.tail, narrow.tail) {
                    _ if !wide.letters.includes(&narrow.letters) => return false,
                    (Some(wide), Some(narrow)) => (mine, theirs) = (wide, narrow),
                    (claimed, _) => return claimed.is_none(),
                }
            }
        })
    }
}
