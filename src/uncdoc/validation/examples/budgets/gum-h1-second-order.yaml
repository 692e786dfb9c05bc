title: End-gauge calibration, with second-order terms
like: gum-h1
method: second-order
