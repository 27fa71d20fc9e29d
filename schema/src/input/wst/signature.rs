//! The `SIG` section of the confluence problems database: `(SIG (nil -> List) (cons Nat List ->
//! List))` with sorts, or `(SIG (nil 0) (cons 2))` without.

use super::rules::Reader;
use crate::input::ReadError;
use crate::input::cursor::Word;
use crate::input::refusal::HIGHER_ORDER;
use crate::input::sorts::Sorts;
use crate::limits::ARITY;

impl<'a> Reader<'a> {
    pub(super) fn signature(&mut self) -> Result<(), ReadError> {
        while !self.at_list_end() {
            let open = self.cursor.offset();
            if !self.eat("(") {
                return Err(self
                    .cursor
                    .expected("a declaration such as `(s Nat -> Nat)`"));
            }
            self.declaration(open)?;
            self.close(open)?;
            self.eat(",");
        }
        Ok(())
    }

    fn declaration(&mut self, open: usize) -> Result<(), ReadError> {
        let is_first = self.terms.symbol_count() == 0;
        let name = self.word("the name of a function symbol")?;
        let mut args = Vec::new();
        while !self.eat("->") {
            if self.at_list_end() {
                let arity = match args[..] {
                    [Word { text, .. }] if self.sorts.is_none() => text.parse().ok(),
                    _ => None,
                };
                let arity = arity.ok_or_else(|| self.cursor.expected("`->` and a sort"))?;
                return self.terms.symbol(name, arity).map(drop);
            } else if args.len() == ARITY {
                return Err(self.terms.too_many(open, "arguments", ARITY));
            }
            args.push(self.sort()?);
        }
        let result = self.sort()?;
        if self.eat("->") {
            return Err(self.source.unsupported(result.at, HIGHER_ORDER));
        } else if self.sorts.is_none() && !is_first {
            let cause = "this symbol has sorts, but those before it have only an arity";
            return Err(self.source.error(open, cause));
        }
        let symbol = self.terms.symbol(name, args.len())?.symbol;
        let sorts = self.sorts.get_or_insert_with(Sorts::default);
        for sort in args.iter().chain([&result]) {
            sorts.declare_sort(sort.text);
        }
        sorts.declare_symbol(self.source, name.at, symbol, &args, result)
    }

    fn sort(&mut self) -> Result<Word<'a>, ReadError> {
        if self.eat("(") {
            return Err(self
                .source
                .unsupported(self.cursor.offset() - 1, HIGHER_ORDER));
        }
        let sort = self.word("a sort")?;
        self.terms.check_name(sort).map(|()| sort)
    }
}
