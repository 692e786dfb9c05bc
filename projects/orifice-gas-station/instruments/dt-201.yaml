title: Densitometer DT-201
like: dt-101
