"""Numbers, units and expression trees: parse, check, differentiate, evaluate. No I/O."""
