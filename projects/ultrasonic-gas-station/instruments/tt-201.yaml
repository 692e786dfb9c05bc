title: Temperature transmitter TT-201
tag: TT-201
like: tt-101
source: tt-201-2025
