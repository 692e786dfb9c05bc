title: Differential pressure transmitter PDT-201
like: pdt-101
