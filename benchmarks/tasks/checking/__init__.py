"""`check`: one formula against a judge, over a sample of cases.

`check.py` takes these steps in turn.

1. Read the formula. `loading` finds it; `vocabulary`, `notation` and `ranges` read the user's options; `guesses`
   offers options for unknown symbols.
   - A function: `signature` matches its arguments, `function` calls it, `returned` reads its result, and
     `function_formula` makes it a `Formula`. `declaring` is the decorator.
   - A table: `case_table` writes an empty one; `table_columns` and `filled_table` read it when it is filled, and
     `table_formula` makes it a `Formula`. `rounding` counts its digits.
2. Try it. `selection` chooses saved cases or draws them by `sampling`; `examination` has them judged and evaluated.
3. Find the cause of a miss. `diagnosis` has `misses` test each correction from `mistakes`, `argument_mistakes`,
   `model_mistakes` and `unseen_keys`, some of them fitted by `roots`, and last looks for one of the `regimes`.
4. Report. `findings` gathers the sentences, `tables` and `figures`.
"""
