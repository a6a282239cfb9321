//! Arithmetic and tests on whole numbers.

use crate::syntax::tokens::Tokens;
use crate::syntax::words::is_number;

/// Of brackets and signs.
const MAX_DEPTH: usize = 24;

#[derive(Clone, Debug)]
pub struct Expression {
    /// With one spacing, and one spelling for each sign.
    pub text: String,
    /// A test has the value 1 or 0.
    pub is_test: bool,
    /// Each operator follows its operands.
    steps: Vec<Step>,
}

#[derive(Clone, Debug)]
enum Step {
    Word(String),
    Minus,
    Not,
    /// By its sign.
    Operator(&'static str),
}

/// How tightly an operator binds.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub enum Level {
    Or,
    And,
    Comparison,
    Sum,
    Product,
    Operand,
}

/// Why an expression has no value.
#[derive(Clone, Copy)]
pub enum Undefined<'e> {
    Word(&'e str),
    Division,
    Overflow,
}

/// Whether an expression goes on, given a sign, the operand after it, and what follows that.
pub type GoesOn<'a> = &'a dyn Fn(&str, &Expression, Tokens) -> bool;

impl Expression {
    /// The longest expression ahead that has no operator looser than `level`.
    pub fn read(input: Tokens<'_>, level: Level) -> Option<(Tokens<'_>, Self)> {
        Self::read_while(input, level, &|_, _, _| true)
    }

    pub fn read_while<'t>(
        input: Tokens<'t>,
        level: Level,
        goes_on: GoesOn,
    ) -> Option<(Tokens<'t>, Self)> {
        operation(input, level, goes_on, 0)
    }

    /// Its constants and variables.
    pub fn words(&self) -> impl Iterator<Item = &str> {
        self.steps.iter().filter_map(|step| match step {
            Step::Word(word) if !is_number(word) => Some(&**word),
            _ => None,
        })
    }

    /// Whether it is one word or one number.
    pub fn is_plain(&self) -> bool {
        self.steps.len() == 1
    }

    /// Division rounds down. A remainder has the sign of the divisor unless it `truncates`.
    pub fn evaluate(
        &self,
        truncates: bool,
        value: impl Fn(&str) -> Option<i32>,
    ) -> Result<i32, Undefined<'_>> {
        let mut stack = Vec::<Result<i32, Undefined>>::new();
        for step in &self.steps {
            let mut pop = || stack.pop().expect("an operator follows its operands");
            let result = match step {
                Step::Word(word) if is_number(word) => word.parse().or(Err(Undefined::Overflow)),
                Step::Word(word) => Ok(value(word).ok_or(Undefined::Word(word))?),
                Step::Minus => pop().and_then(|it| it.checked_neg().ok_or(Undefined::Overflow)),
                Step::Not => pop().map(|it| 1 - it),
                Step::Operator(sign) => match (*sign, pop(), pop()) {
                    // In `n != 0 and 6 / n > 1`, the second test is not always made.
                    ("and", _, Ok(0)) => Ok(0),
                    ("or", _, Ok(1)) => Ok(1),
                    (_, Ok(right), Ok(left)) => apply(sign, left.into(), right.into(), truncates),
                    (_, _, Err(cause)) | (_, Err(cause), _) => Err(cause),
                },
            };
            stack.push(result);
        }
        stack[0]
    }
}

impl Undefined<'_> {
    /// What is said of the expression.
    pub fn cause(self) -> String {
        match self {
            Self::Word(word) => format!("uses {word}, which is not a constant"),
            Self::Division => "divides by 0".to_owned(),
            Self::Overflow => "is too large: the limit is 2,147,483,647".to_owned(),
        }
    }
}

fn apply(sign: &str, left: i64, right: i64, truncates: bool) -> Result<i32, Undefined<'static>> {
    let quotient = || (left * right.signum()).div_euclid(right.abs());
    let value = match sign {
        "/" | "%" if right == 0 => return Err(Undefined::Division),
        "+" => left + right,
        "-" => left - right,
        "*" => left * right,
        "/" => quotient(),
        "%" if truncates => left % right,
        "%" => left - right * quotient(),
        "=" => (left == right).into(),
        "!=" => (left != right).into(),
        "<" => (left < right).into(),
        "<=" => (left <= right).into(),
        ">" => (left > right).into(),
        ">=" => (left >= right).into(),
        // The left side of `and` or `or` has not settled it.
        _ => right,
    };
    value.try_into().or(Err(Undefined::Overflow))
}

/// The operator ahead, by its sign, with what follows it.
pub fn operator(input: Tokens<'_>) -> Option<(Tokens<'_>, &'static str, Level)> {
    let (length, sign, level) = match (input.text(0), input.text(1)) {
        ("|", "|") => (2, "or", Level::Or),
        ("or" | "∨", _) => (1, "or", Level::Or),
        ("&", "&") => (2, "and", Level::And),
        ("and" | "∧" | "&", _) => (1, "and", Level::And),
        ("=", "=") => (2, "=", Level::Comparison),
        ("=", _) => (1, "=", Level::Comparison),
        ("!" | "/", "=") | ("<", ">") => (2, "!=", Level::Comparison),
        ("<", "=") => (2, "<=", Level::Comparison),
        (">", "=") => (2, ">=", Level::Comparison),
        ("<", _) => (1, "<", Level::Comparison),
        (">", _) => (1, ">", Level::Comparison),
        ("+", _) => (1, "+", Level::Sum),
        ("-", _) => (1, "-", Level::Sum),
        ("*", _) => (1, "*", Level::Product),
        ("/", _) => (1, "/", Level::Product),
        ("%", _) => (1, "%", Level::Product),
        _ => return None,
    };
    Some((input.skip(length), sign, level))
}

fn operation<'t>(
    input: Tokens<'t>,
    loosest: Level,
    goes_on: GoesOn,
    depth: usize,
) -> Option<(Tokens<'t>, Expression)> {
    use Level::{And, Comparison, Operand, Product, Sum};
    let (mut rest, mut left) = operand(input, depth)?;
    // A tighter operator than the last is one that its right side could not take.
    let mut tightest = Product;
    while let Some((after, sign, level)) = operator(rest)
        && (loosest..=tightest).contains(&level)
        && left.is_test == (level <= And)
        && let tighter = [And, Comparison, Sum, Product, Operand][level as usize]
        && let Some((after, right)) = operation(after, tighter, goes_on, depth)
        && right.is_test == left.is_test
        && goes_on(sign, &right, after)
    {
        left.text.extend([" ", sign, " ", &right.text]);
        left.steps.extend(right.steps);
        left.steps.push(Step::Operator(sign));
        (rest, tightest, left.is_test) = (after, level, level <= Comparison);
    }
    Some((rest, left))
}

fn operand(input: Tokens<'_>, depth: usize) -> Option<(Tokens<'_>, Expression)> {
    let inner = |level| {
        let deeper = Some(depth + 1).filter(|&deeper| deeper <= MAX_DEPTH)?;
        operation(input.skip(1), level, &|_, _, _| true, deeper)
    };
    let signed = |level, sign: &str, step| {
        let (rest, mut inside) = inner(level)?;
        let fits = inside.is_test == matches!(step, Step::Not);
        inside.text.insert_str(0, sign);
        inside.steps.push(step);
        fits.then_some((rest, inside))
    };
    match input.text(0) {
        "(" => {
            let (rest, inside) = inner(Level::Or).filter(|(rest, _)| rest.text(0) == ")")?;
            Some((rest.skip(1), Expression { text: format!("({})", inside.text), ..inside }))
        }
        // Two of them in a row would start a comment.
        "-" => signed(Level::Operand, if input.text(1) == "-" { "- " } else { "-" }, Step::Minus),
        "not" | "!" | "¬" => signed(Level::Comparison, "not ", Step::Not),
        word if input.is_word(0) => {
            let steps = vec![Step::Word(word.to_owned())];
            Some((input.skip(1), Expression { text: word.to_owned(), is_test: false, steps }))
        }
        _ => None,
    }
}
