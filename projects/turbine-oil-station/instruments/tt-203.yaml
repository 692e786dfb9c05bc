title: Prover temperature transmitter TT-203
like: tt-103
