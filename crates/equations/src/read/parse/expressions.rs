//! Sums, products, powers and calls.

use super::symbols::index;
use super::{Bracket, Kind, Parsed, Parser};
use crate::formula::{Function, Sign};
use crate::read::syntax::{Expression, Index, Join};
use crate::{Fault, limits};

/// Words that end a formula, and are never a factor of it.
const KEYWORDS: [&str; 5] = ["in", "if", "else", "end", "od"];

impl Parser<'_> {
    pub(super) fn nested<T>(&mut self, inside: impl FnOnce(&mut Self) -> Parsed<T>) -> Parsed<T> {
        if self.depth == limits::NESTING {
            return Err(Fault::TooLarge { what: "levels of nesting", limit: limits::NESTING }
                .at(&self.token().span));
        }
        self.depth += 1;
        let content = inside(self)?;
        self.depth -= 1;
        Ok(content)
    }

    pub(super) fn list(&mut self) -> Parsed<Vec<Expression>> {
        let mut items = vec![self.sum()?];
        while self.eat(&Kind::Comma) && !matches!(self.kind(), Kind::Close(_)) {
            items.push(self.sum()?);
        }
        Ok(items)
    }

    fn sign(&mut self) -> Option<Sign> {
        let plus = self.eat(&Kind::Plus).then_some(Sign::Plus);
        plus.or_else(|| self.eat(&Kind::Minus).then_some(Sign::Minus))
    }

    pub(super) fn sum(&mut self) -> Parsed<Expression> {
        let mut terms = vec![(self.sign().unwrap_or(Sign::Plus), self.product()?)];
        while let Some(sign) = self.sign() {
            terms.push((sign, self.product()?));
        }
        let sum = match terms[..] {
            [(Sign::Plus, _)] => terms.remove(0).1,
            _ => Expression::Sum(terms),
        };
        let modulus = |parser: &mut Self| {
            parser.eat(&Kind::Reduced);
            parser.nested(Self::product)
        };
        let modulus = match self.kind() {
            Kind::Reduced => modulus(self)?,
            Kind::Open(_) if *self.ahead(1) == Kind::Reduced => self.bracketed(modulus)?,
            _ => return Ok(sum),
        };
        Ok(Expression::Call(Function::Mod, vec![sum, modulus]))
    }

    /// Whether a factor comes next with no sign before it.
    fn factor_follows(&mut self) -> bool {
        let after_number = matches!(self.tokens[self.at - 1].kind, Kind::Number(_));
        // A new line in a bracket that was never closed.
        let new_statement = self.ahead(0) == &Kind::Newline
            && self.tokens[self.at + 1..].iter().take(8).any(|token| token.kind == Kind::Equals);
        match self.kind() {
            _ if new_statement => false,
            Kind::Open(_) if *self.ahead(1) == Kind::Reduced => false,
            Kind::Word(word) => !KEYWORDS.contains(&word.as_str()) && !self.begins_definition(),
            Kind::Number(_) => !after_number,
            Kind::Bar => !self.in_bars,
            kind => matches!(
                kind,
                Kind::Name(_)
                    | Kind::Euler
                    | Kind::Open(_)
                    | Kind::Root(_)
                    | Kind::Fraction
                    | Kind::Accent(_)
            ),
        }
    }

    /// Whether the next token has an index such as `(n)` after it.
    fn index_follows(&self) -> bool {
        self.tokens.get(self.at + 1..self.at + 4).and_then(index).is_some()
    }

    fn product(&mut self) -> Parsed<Expression> {
        let (mut factors, mut join) = (Vec::new(), Join::Times);
        loop {
            self.token();
            let (first, factor) = (self.at, self.factor()?);
            factors.push((join, factor, self.span_from(first)));
            join = match self.factor_follows() {
                true => Join::Beside,
                false if self.eat(&Kind::Times) => Join::Times,
                false if self.eat(&Kind::Over) => Join::Over,
                false if self.eat(&Kind::Modulo) => Join::Modulo,
                false => return Ok(Expression::Product(factors).simplest()),
            };
        }
    }

    /// A signed power. Powers group to the right, and bind tighter than a sign.
    pub(super) fn factor(&mut self) -> Parsed<Expression> {
        self.nested(|parser| match parser.sign() {
            Some(Sign::Plus) => parser.factor(),
            Some(Sign::Minus) => Ok(Expression::Sum(vec![(Sign::Minus, parser.factor()?)])),
            None => parser.atom().and_then(|base| parser.raised(base)),
        })
    }

    /// A factor that begins with a name, whatever that name is.
    pub(super) fn named_factor(&mut self) -> Parsed<Expression> {
        self.applied().and_then(|base| self.raised(base))
    }

    fn raised(&mut self, mut base: Expression) -> Parsed<Expression> {
        if *self.ahead(0) != Kind::Caret {
            return Ok(base);
        }
        self.at += 1;
        let first = self.at;
        // Brackets after a raised letter are a further factor, as in x^n(1 - x^n).
        let exponent = match (self.kind().word().is_some_and(|word| word.len() == 1), self.ahead(1))
        {
            (true, Kind::Open(Bracket::Round)) if !self.index_follows() => {
                Expression::Symbol(self.symbol()?)
            }
            _ => self.factor()?,
        };
        let (index, span) = (
            index(&self.tokens[first..self.at]).filter(|index| matches!(index, Index::Time(..))),
            self.span_from(first),
        );
        // LaTeX takes the two scripts in either order, as in x^2_n.
        if let (Expression::Symbol(symbol), Kind::Underscore) = (&mut base, self.ahead(0)) {
            self.subscript(symbol)?;
        }
        if matches!(exponent, Expression::Sum(_))
            && !self.tokens[self.at].spaced
            && self.factor_follows()
        {
            return Err(Fault::Ambiguous {
                what: "it is not clear where this exponent ends",
                advice: "put it in brackets".into(),
            }
            .at(&span));
        }
        Ok(Expression::Power { base: Box::new(base), exponent: Box::new(exponent), index, span })
    }

    fn atom(&mut self) -> Parsed<Expression> {
        let (token, first) = (self.token(), self.at);
        let call = |function, inside| Expression::Call(function, vec![inside]);
        let simple = match token.kind {
            Kind::Number(value) => Expression::Number(value),
            Kind::Euler => Expression::Euler,
            Kind::Bar | Kind::Open(Bracket::Bars) => {
                return Ok(call(Function::Abs, self.bracketed(Self::sum)?));
            }
            Kind::Open(Bracket::Floor) => {
                return Ok(call(Function::Floor, self.bracketed(Self::sum)?));
            }
            Kind::Open(Bracket::Ceiling) => {
                return Ok(call(Function::Ceil, self.bracketed(Self::sum)?));
            }
            Kind::Open(_) => return self.group(),
            Kind::Fraction => return self.fraction(),
            Kind::Root(degree) => return self.root(degree),
            Kind::Word(ref word) | Kind::Name(ref word) => {
                return if let Some(call) = self.call(word)? { Ok(call) } else { self.applied() };
            }
            Kind::Accent(_) => return self.applied(),
            _ => return Err(self.unexpected("a number, a name or \"(\"")),
        };
        self.at = first + 1;
        Ok(simple)
    }

    fn group(&mut self) -> Parsed<Expression> {
        let first = self.at;
        let parts = self.bracketed(Self::list)?;
        let in_formula = first > 0 && !self.tokens[first - 1].kind.relates();
        match (first..self.at)
            .filter(|_| parts.len() == 2 && in_formula)
            .find_map(|at| self.decimal_comma(at))
        {
            Some(fault) => Err(fault),
            None => Ok(Expression::Group(parts, self.span_from(first))),
        }
    }

    fn fraction(&mut self) -> Parsed<Expression> {
        let (first, span) = (self.at, self.token().span.clone());
        self.at += 1;
        let [above, below] = match *self.kind() {
            // \frac12
            Kind::Number(digits) if self.tokens[self.at].span.len() == 2 && digits >= 10.0 => {
                self.at += 1;
                [(digits / 10.0).floor(), digits % 10.0].map(Expression::Number)
            }
            _ => [self.argument()?, self.argument()?],
        };
        let quotient = Expression::Product(vec![
            (Join::Times, above, span.clone()),
            (Join::Over, below, span),
        ]);
        Ok(Expression::Group(vec![quotient], self.span_from(first)))
    }

    /// What a command or a root sign applies to: brackets, a number, or one letter.
    fn argument(&mut self) -> Parsed<Expression> {
        match self.kind() {
            Kind::Word(_) | Kind::Name(_)
                if *self.ahead(1) != Kind::Open(Bracket::Square) && !self.index_follows() =>
            {
                let symbol = self.symbol()?;
                Ok(Expression::Symbol(crate::read::syntax::Symbol { whole: true, ..symbol }))
            }
            _ => self.nested(Self::atom),
        }
    }

    fn root(&mut self, degree: u8) -> Parsed<Expression> {
        let span = self.token().span.clone();
        self.at += 1;
        let written = (*self.kind() == Kind::Open(Bracket::Square) && span.len() > 3)
            .then(|| self.bracketed(Self::sum))
            .transpose()?;
        let inside = self.argument()?;
        let Some(degree) = written.or((degree != 2).then(|| Expression::Number(degree.into())))
        else {
            return Ok(Expression::Call(Function::Sqrt, vec![inside]));
        };
        let exponent = Expression::Product(vec![
            (Join::Times, Expression::Number(1.0), span.clone()),
            (Join::Over, degree.grouped(&span), span.clone()),
        ]);
        Ok(inside.raised_to(exponent, span))
    }

    /// The call of a function of the language, if `word` begins one.
    fn call(&mut self, word: &str) -> Parsed<Option<Expression>> {
        let (first, span) = (self.at, self.token().span.clone());
        let is_power = matches!(word, "pow" | "power" | "Power");
        let named =
            Function::named(&word.to_ascii_lowercase()).or(is_power.then_some(Function::Mod));
        let next = self.ahead(1);
        let applies = matches!(
            next,
            Kind::Open(_) | Kind::Bar | Kind::Fraction | Kind::Root(_) | Kind::Underscore
        ) || next.ends_operand() && !matches!(next, Kind::Close(_) | Kind::Prime)
            || (*next == Kind::Caret && self.text[span.clone()].starts_with('\\')
                || *next == Kind::Caret
                    && word.len() == 3
                    && matches!(self.ahead(3), Kind::Open(_) | Kind::Number(_)));
        let Some(function) = named.filter(|_| applies) else { return Ok(None) };
        self.at += 1;
        let mut base = (function == Function::Log && self.eat(&Kind::Underscore))
            .then(|| self.argument())
            .transpose()?;
        let power = self.eat(&Kind::Caret).then(|| self.argument()).transpose()?;
        if matches!(&power, Some(Expression::Group(parts, _)) if matches!(parts[0], Expression::Sum(_)))
        {
            return Err(Fault::Ambiguous {
                what: "this may be an inverse function or a reciprocal",
                advice: "write arcsin(x), or 1/sin(x)".into(),
            }
            .at(&span));
        }
        let square = *self.kind() == Kind::Open(Bracket::Square);
        let mut arguments = match self.kind() {
            Kind::Open(Bracket::Round | Bracket::Square | Bracket::Curly) => {
                self.bracketed(Self::list)?
            }
            _ => vec![self.bare_argument()?],
        };
        if let [Expression::Group(parts, _)] = &mut arguments[..]
            && parts.len() > 1
        {
            arguments = std::mem::take(parts);
        }
        if function == Function::Log
            && arguments.len() == 2
            && (first..self.at).all(|at| self.decimal_comma(at).is_none())
        {
            // Mathematica puts the base first, and the others second.
            base = Some(arguments.remove(usize::from(!square)));
        }
        if let Err(expected) = function.check_arguments(arguments.len()) {
            let fault =
                Fault::ArgumentCount { name: word.into(), expected, found: arguments.len() }
                    .at(&span);
            return Err((first..self.at).find_map(|at| self.decimal_comma(at)).unwrap_or(fault));
        }
        let mut call = if is_power {
            arguments.remove(0).raised_to(arguments.remove(0), span.clone())
        } else {
            Expression::Call(function, arguments)
        };
        if let Some(base) = base {
            let parts = vec![
                (Join::Times, call, span.clone()),
                (Join::Over, Expression::Call(function, vec![base]), span.clone()),
            ];
            call = Expression::Product(parts).grouped(&span);
        }
        Ok(Some(if let Some(power) = power { call.raised_to(power, span) } else { call }))
    }

    /// The argument in `sin 2πx`: numbers and constants, and then one factor. Another after that
    /// might belong to it or not.
    fn bare_argument(&mut self) -> Parsed<Expression> {
        let (first, mut factors) = (self.at, Vec::new());
        loop {
            let start = self.at;
            let factor = if self.kind().word().is_some()
                && matches!(self.ahead(1), Kind::Open(Bracket::Round))
                && !self.index_follows()
            {
                self.argument()?
            } else {
                self.factor()?
            };
            let numeric = factor.is_numeric();
            factors.push((Join::Beside, factor, self.span_from(start)));
            let another_call =
                self.ahead(0).word().is_some_and(|word| Function::named(word).is_some());
            match self.factor_follows() && !another_call {
                true if numeric => {}
                true => {
                    return Err(Fault::Ambiguous {
                        what: "it is not clear where this argument ends",
                        advice: "put it in brackets".into(),
                    }
                    .at(&self.span_from(first)));
                }
                false => return Ok(Expression::Product(factors).simplest()),
            }
        }
    }
}

impl Expression {
    /// A product of one factor is that factor.
    fn simplest(self) -> Expression {
        match self {
            Expression::Product(mut factors) if factors.len() == 1 => factors.remove(0).1,
            other => other,
        }
    }

    fn grouped(self, span: &crate::error::Span) -> Expression {
        Expression::Group(vec![self], span.clone())
    }

    fn raised_to(self, exponent: Expression, span: crate::error::Span) -> Expression {
        let [base, exponent] = [self, exponent].map(|part| Box::new(part.grouped(&span)));
        Expression::Power { base, exponent, index: None, span }
    }
}
