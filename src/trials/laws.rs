//! The lattice laws, on the atoms of both environment domains.

use super::support::read;
use crate::analysis::environment::{Atom, Domain, MarkerNode, Molecule};
use crate::lattice::{Lattice, laws};
use crate::program::{Letter, Point, Scope, Variable};
use crate::semantics::{Marker, Markers, Name};

fn check(domain: Domain) {
    let model = read("(new top) *top?[].(new a, b) a![b]", None);
    let program = &*model.program;
    let mut markers = Markers::default();
    let mut words = vec![Marker::EMPTY];
    for (letter, tail) in [(0, 0), (1, 0), (0, 1), (1, 1)] {
        words.push(markers.extend(Letter::fetch(Point(letter)), words[tail]));
    }
    let mut names = vec![Name { restriction: Variable(0), marker: Marker::EMPTY }];
    names.extend(
        words[1..]
            .iter()
            .flat_map(|&marker| [1, 2].map(|label| Name { restriction: Variable(label), marker })),
    );
    let pairs: Vec<_> =
        names.iter().flat_map(|&first| names.iter().map(move |&second| [first, second])).collect();
    let threads: Vec<_> =
        words.iter().flat_map(|&marker| pairs.iter().map(move |&pair| (marker, pair))).collect();

    let exactly = |&(marker, pair): &(Marker, [Name; 2])| {
        let mut molecule = Molecule::new(program);
        let mut nodes = vec![MarkerNode::EMPTY];
        for &word in &words[1..] {
            let (letter, tail) = markers.split(word);
            nodes.push(molecule.fetch(letter, nodes[tail.0 as usize], Scope(1)));
        }
        let first = molecule.declare(pair[0].restriction, nodes[pair[0].marker.0 as usize]);
        let second = if pair[0] == pair[1] {
            first
        } else {
            molecule.declare(pair[1].restriction, nodes[pair[1].marker.0 as usize])
        };
        assert!(molecule.sync());
        molecule.project(domain, nodes[marker.0 as usize], [first, second].into_iter())
    };
    let contains =
        |atom: &Atom, thread: &(Marker, [Name; 2])| atom.contains(&markers, thread.0, &thread.1);
    let element = |rng: &mut fastrand::Rng| {
        let atom = (0..rng.usize(1..4))
            .map(|_| exactly(rng.choice(&threads).unwrap()))
            .reduce(|a, b| a.join(&b))
            .unwrap();
        // Closing is this domain's reduction, and must keep the meaning.
        let mut molecule = Molecule::new(program);
        let (marker, names) = molecule.add(&atom);
        assert!(molecule.sync());
        let closed = molecule.project(domain, marker, names.into_iter());
        assert!(threads.iter().all(|thread| contains(&atom, thread) == contains(&closed, thread)));
        atom
    };
    laws::check(element, &threads, contains);
}

#[test]
fn labels() {
    check(Domain::Labels);
}

#[test]
fn markers() {
    check(Domain::Markers);
}
