title: Pressure transmitter PT-301
tag: PT-301
like: pt-101
source: pt-301-2025
