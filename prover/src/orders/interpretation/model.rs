//! The interpretation that a model of the constraints stands for.

use super::encoder::Encoder;
use super::growth;
use super::polynomial::{Monomial, Polynomial};
use num_rational::BigRational;
use popstar_schema::StartSignature;
use popstar_schema::proof::{Carrier, Domain, Expression, Interpretation};
use popstar_schema::term::{Map, Rule, Symbol, Term, View};

/// The monomials with positive coefficients.
type Row = Vec<(Monomial, usize)>;

pub(super) struct Model {
    dimension: usize,
    functions: Map<Symbol, Vec<Row>>,
}

fn number(value: usize) -> BigRational {
    BigRational::from_integer(value.into())
}

fn entry(row: &Row, monomial: &[u32]) -> usize {
    row.iter()
        .find(|(other, _)| other[..] == *monomial)
        .map_or(0, |&(_, value)| value)
}

impl Model {
    /// Reads off the functions of the symbols in `oriented`.
    pub(super) fn decode<'a>(encoder: &Encoder, oriented: impl Iterator<Item = &'a Rule>) -> Self {
        let decode_row = |row: &Polynomial| -> Row {
            let terms = row
                .iter()
                .map(|(monomial, unknown)| (monomial.clone(), encoder.arithmetic.value(*unknown)));
            terms.filter(|&(_, value)| value > 0).collect()
        };
        let mut functions = Map::default();
        for symbol in oriented.flat_map(Rule::symbols) {
            functions.entry(symbol).or_insert_with(|| {
                encoder
                    .functions
                    .get(symbol)
                    .iter()
                    .map(decode_row)
                    .collect()
            });
        }
        Self {
            dimension: encoder.dimension,
            functions,
        }
    }

    /// Whether a weakly decreasing rule decreases strictly. The solver is free to deny that.
    pub(super) fn decreases(&self, rule: &Rule) -> bool {
        self.at_zero(&rule.lhs)[0] > self.at_zero(&rule.rhs)[0]
    }

    fn at_zero(&self, term: &Term) -> Vec<usize> {
        let View::App(symbol, args) = term.view() else {
            return vec![0; self.dimension];
        };
        let arguments: Vec<usize> = args.iter().flat_map(|arg| self.at_zero(arg)).collect();
        let product = |(monomial, factor): &(Monomial, usize)| {
            monomial
                .iter()
                .map(|&variable| arguments[variable as usize])
                .fold(*factor, usize::saturating_mul)
        };
        self.functions[&symbol]
            .iter()
            .map(|row| row.iter().map(product).fold(0, usize::saturating_add))
            .collect()
    }

    /// The interpretation and the degree of its bound.
    pub(super) fn finish(mut self, signature: &StartSignature) -> (Interpretation, u32) {
        let degree = self.degree(signature);
        if degree == 0 {
            // An unlisted symbol would be linear.
            for &symbol in &signature.defined {
                self.functions
                    .entry(symbol)
                    .or_insert_with(|| vec![Row::new()]);
            }
        }
        let (carrier, express): (_, fn(&Self, Symbol) -> Expression) = match self.dimension {
            1 => (Carrier::Scalars, Self::scalar_expression),
            dimension => (
                Carrier::Matrices {
                    dimension,
                    strict_dimension: 1,
                },
                Self::matrix_expression,
            ),
        };
        let functions = self
            .functions
            .keys()
            .map(|&symbol| (symbol, express(&self, symbol)))
            .collect();
        (
            Interpretation {
                domain: Domain::Naturals,
                carrier,
                functions,
            },
            degree as u32,
        )
    }

    fn degree(&self, signature: &StartSignature) -> usize {
        if self.dimension == 1 {
            let rows = self
                .functions
                .iter()
                .filter(|(symbol, _)| signature.defined.contains(*symbol))
                .flat_map(|(_, rows)| rows);
            return rows
                .flatten()
                .map(|(monomial, _)| monomial.len())
                .max()
                .unwrap_or(0);
        }
        let constructors = self
            .functions
            .keys()
            .filter(|symbol| signature.constructors.contains(*symbol));
        let matrices: Vec<_> = constructors
            .flat_map(|&symbol| (0..symbol.arity()).map(move |arg| self.matrix(symbol, arg)))
            .collect();
        growth::degree(&matrices, self.dimension)
    }

    fn matrix(&self, symbol: Symbol, arg: usize) -> Vec<Vec<usize>> {
        let columns = arg * self.dimension..(arg + 1) * self.dimension;
        self.functions[&symbol]
            .iter()
            .map(|row| {
                columns
                    .clone()
                    .map(|column| entry(row, &[column as u32]))
                    .collect()
            })
            .collect()
    }

    fn scalar_expression(&self, symbol: Symbol) -> Expression {
        let summand = |(monomial, factor): &(Monomial, usize)| {
            let factor =
                (*factor != 1 || monomial.is_empty()).then(|| Expression::Number(number(*factor)));
            let variables = monomial
                .iter()
                .map(|&variable| Expression::Argument(variable as usize));
            one_or(
                factor.into_iter().chain(variables).collect(),
                Expression::Product,
            )
        };
        match &self.functions[&symbol][0][..] {
            [] => Expression::Number(number(0)),
            terms => one_or(terms.iter().map(summand).collect(), Expression::Sum),
        }
    }

    fn matrix_expression(&self, symbol: Symbol) -> Expression {
        let constant = Expression::Vector(
            self.functions[&symbol]
                .iter()
                .map(|row| number(entry(row, &[])))
                .collect(),
        );
        let matrices = (0..symbol.arity()).map(|arg| (arg, self.matrix(symbol, arg)));
        let products = matrices
            .filter(|(_, matrix)| matrix.iter().flatten().any(|&value| value > 0))
            .map(|(arg, matrix)| {
                let rows = matrix
                    .into_iter()
                    .map(|row| row.into_iter().map(number).collect())
                    .collect();
                Expression::Product(vec![Expression::Matrix(rows), Expression::Argument(arg)])
            });
        one_or(
            std::iter::once(constant).chain(products).collect(),
            Expression::Sum,
        )
    }
}

fn one_or(parts: Vec<Expression>, combine: fn(Vec<Expression>) -> Expression) -> Expression {
    <[Expression; 1]>::try_from(parts).map_or_else(combine, |[only]| only)
}
