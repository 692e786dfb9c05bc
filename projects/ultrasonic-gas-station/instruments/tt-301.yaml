title: Temperature transmitter TT-301
tag: TT-301
like: tt-101
source: tt-301-2025
