title: Coriolis meter FT-201
tag: FT-201
like: ft-101
source: meter-b
