"""Amounts: what an uncertainty, a limit or a CMC is written as, and what it means.

`grammar` splits the text into terms. `meaning` decides what each percentage is of, from units, declarations and
the model's structure alone. `reader` makes one expression of it. `questions` looks at the numbers, and only to
decide whether a second meaning is worth a finding.

"Percentage" stands for ‰, ppm and ppb too. Names in the code call it a `share`, as the key `shares` does.
"""
