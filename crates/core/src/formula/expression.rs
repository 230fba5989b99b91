//! Arithmetic on named values, and its parser.
//!
//! The parser is a recursive descent, with a function for each rule of this grammar:
//!
//! ```text
//! sum     = product { ("+" | "-") product }
//! product = signed { ("*" | "/") signed }
//! signed  = "-" signed | operand [ "^" signed ]
//! operand = number | name | function "(" sum { "," sum } ")" | "(" sum ")"
//! ```
//!
//! It is not a library's, because a student must be told just where a formula goes wrong. The nearest library, `exmex`
//! 0.22, also refuses some calls of `min` inside `max`, and reads −2^2 as 4.

use lull_geo::text::quoted;

type Binary = fn(f64, f64) -> f64;

/// A formula as a tree. `T` is what its names are read from.
#[derive(Debug)]
pub(super) enum Expression<T> {
    Number(f64),
    Name(fn(&T) -> f64),
    Unary(fn(f64) -> f64, Box<Self>),
    Binary(Binary, Box<[Self; 2]>),
}

/// The names that a formula may use, and how each gets its value.
pub(super) type Names<'a, T> = &'a [(&'a str, fn(&T) -> f64)];

impl<T> Expression<T> {
    /// The error says what is wrong, and where. Assumes a short text in lower case, since each bracket takes some stack.
    pub fn parse(text: &str, names: Names<T>) -> Result<Self, String> {
        let mut parser = Parser { rest: text.trim(), names };
        let expression = parser.sum()?;
        if parser.rest.is_empty() { Ok(expression) } else { Err(parser.expected("one of + - * / ^")) }
    }

    pub fn value(&self, of: &T) -> f64 {
        match self {
            Self::Number(number) => *number,
            Self::Name(value) => value(of),
            Self::Unary(apply, operand) => apply(operand.value(of)),
            Self::Binary(apply, operands) => apply(operands[0].value(of), operands[1].value(of)),
        }
    }
}

struct Parser<'a, T> {
    /// What has yet to be read, with no space before it.
    rest: &'a str,
    names: Names<'a, T>,
}

impl<'a, T> Parser<'a, T> {
    fn sum(&mut self) -> Result<Expression<T>, String> {
        self.chain([("+", |a, b| a + b), ("-", |a, b| a - b)], Self::product)
    }

    fn product(&mut self) -> Result<Expression<T>, String> {
        self.chain([("*", |a, b| a * b), ("/", |a, b| a / b)], Self::signed)
    }

    /// Terms with operators between them, which are applied from left to right.
    fn chain<const N: usize>(
        &mut self,
        operators: [(&str, Binary); N],
        term: fn(&mut Self) -> Result<Expression<T>, String>,
    ) -> Result<Expression<T>, String> {
        let mut left = term(self)?;
        while let Some((_, apply)) = operators.into_iter().find(|(sign, _)| self.takes(sign)) {
            left = Expression::Binary(apply, Box::new([left, term(self)?]));
        }
        Ok(left)
    }

    fn signed(&mut self) -> Result<Expression<T>, String> {
        if self.takes("-") {
            return Ok(Expression::Unary(|a| -a, Box::new(self.signed()?)));
        }
        let base = self.operand()?;
        Ok(if self.takes("^") {
            Expression::Binary(f64::powf, Box::new([base, self.signed()?]))
        } else {
            base
        })
    }

    fn operand(&mut self) -> Result<Expression<T>, String> {
        if self.rest.starts_with('(') {
            return self.in_brackets(Self::sum);
        }
        if let Some(number) = self.number() {
            return Ok(Expression::Number(number));
        }
        let length = self.rest.find(|c: char| !c.is_alphanumeric() && c != '_').unwrap_or(self.rest.len());
        match self.take(length) {
            "" => Err(self.expected("a number, a name or a bracket")),
            "abs" => Ok(Expression::Unary(f64::abs, Box::new(self.in_brackets(Self::sum)?))),
            "sqrt" => Ok(Expression::Unary(f64::sqrt, Box::new(self.in_brackets(Self::sum)?))),
            "min" => self.in_brackets(|parser| parser.chain([(",", f64::min)], Self::sum)),
            "max" => self.in_brackets(|parser| parser.chain([(",", f64::max)], Self::sum)),
            word => self
                .names
                .iter()
                .find(|(name, _)| *name == word)
                .map(|&(_, value)| Expression::Name(value))
                .ok_or_else(|| {
                    let names = Vec::from_iter(self.names.iter().map(|&(name, _)| name)).join(", ");
                    format!("there is no {}: use {names}, or min, max, abs and sqrt", quoted(word))
                }),
        }
    }

    fn in_brackets(
        &mut self,
        inside: fn(&mut Self) -> Result<Expression<T>, String>,
    ) -> Result<Expression<T>, String> {
        if !self.takes("(") {
            return Err(self.expected("an opening bracket"));
        }
        let expression = inside(self)?;
        if self.takes(")") {
            Ok(expression)
        } else {
            Err(self.expected("a closing bracket, or one of + - * / ^,"))
        }
    }

    /// The longest number that the rest begins with, such as `.5` or `1e-3`.
    fn number(&mut self) -> Option<f64> {
        let begins = self.rest.starts_with(|c: char| c.is_ascii_digit() || c == '.');
        let (length, number) = (1..=self.rest.len())
            .rev()
            .filter(|_| begins)
            .find_map(|length| Some((length, self.rest.get(..length)?.parse().ok()?)))?;
        self.take(length);
        Some(number)
    }

    /// Reads a sign if it comes next, and says whether it did.
    fn takes(&mut self, sign: &str) -> bool {
        self.rest.starts_with(sign) && !self.take(sign.len()).is_empty()
    }

    fn take(&mut self, length: usize) -> &'a str {
        let (taken, rest) = self.rest.split_at(length);
        self.rest = rest.trim_start();
        taken
    }

    fn expected(&self, what: &str) -> String {
        match self.rest {
            "" => format!("{what} is needed at the end"),
            rest => format!("{what} is needed before {}", quoted(rest)),
        }
    }
}
