//! The brackets and operators of a term: of one that was read, or of what is left of it in a run.

/// What a term is at its root. `Node` is however the caller holds a term.
pub enum Shape<Node> {
    Parallel(Vec<Node>),
    Choice(Vec<Node>),
    /// Some text, and what it governs: a prefix, a restriction or a guard, or with no `body` a whole term.
    Head {
        text: String,
        position: Option<usize>,
        body: Option<Node>,
    },
    /// An ambient's name, and its contents.
    Ambient {
        text: String,
        position: Option<usize>,
        body: Node,
    },
}

/// A term flattened, so that it is measured and laid out in loops.
pub enum Piece {
    /// With its position in the source, if it has one.
    Text(String, Option<usize>),
    /// A parallel, a choice or the inside of an ambient starts, with its bracket if it needs one.
    Open(&'static str),
    Operator(&'static str),
    Close(&'static str),
}

/// Where a node stands, which decides its brackets.
#[derive(Clone, Copy, PartialEq)]
enum Within {
    Nothing,
    Parallel,
    Ambient,
    Other,
}

enum Task<Node> {
    Node(Node, Within),
    Piece(Piece),
}

/// The pieces are made as they are asked for, so a caller can stop early in a term of any size.
pub fn pieces<Node>(
    root: Node,
    shape: impl Fn(Node) -> Shape<Node>,
) -> impl Iterator<Item = Piece> {
    // The next task is the last.
    let mut tasks = vec![Task::Node(root, Within::Nothing)];
    std::iter::from_fn(move || {
        let (node, within) = match tasks.pop()? {
            Task::Piece(piece) => return Some(piece),
            Task::Node(node, within) => (node, within),
        };
        let shape = shape(node);
        let is_parallel = matches!(shape, Shape::Parallel(_));
        let is_group = is_parallel || matches!(shape, Shape::Choice(_));
        let brackets = match within {
            Within::Ambient => Some(("[", "]")),
            _ if !is_group => None,
            Within::Nothing => Some(("", "")),
            Within::Parallel if !is_parallel => Some(("", "")),
            _ => Some(("(", ")")),
        };
        if let Some((_, close)) = brackets {
            tasks.push(Task::Piece(Piece::Close(close)));
        }
        let head = match shape {
            Shape::Parallel(parts) | Shape::Choice(parts) => {
                let (operator, within) =
                    if is_parallel { ("|", Within::Parallel) } else { ("+", Within::Other) };
                for (index, part) in parts.into_iter().enumerate().rev() {
                    tasks.push(Task::Node(part, within));
                    if index > 0 {
                        tasks.push(Task::Piece(Piece::Operator(operator)));
                    }
                }
                None
            }
            Shape::Head { text, position, body } => {
                tasks.extend(body.map(|body| Task::Node(body, Within::Other)));
                Some(Piece::Text(text, position))
            }
            Shape::Ambient { text, position, body } => {
                tasks.push(Task::Node(body, Within::Ambient));
                Some(Piece::Text(text, position))
            }
        };
        let Some((open, _)) = brackets else { return head };
        tasks.extend(head.map(Task::Piece));
        Some(Piece::Open(open))
    })
}
