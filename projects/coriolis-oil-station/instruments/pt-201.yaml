title: Pressure transmitter PT-201
tag: PT-201
like: pt-101
source: pt-201-2025
