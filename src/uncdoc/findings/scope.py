"""Findings about CMCs and the comparisons that bear on them."""

from uncdoc.findings.entry import Aspect, Entry

CMC_BELOW_BUDGET = Entry(
    code="cmc-below-budget",
    meaning="Somewhere in its range, the CMC is smaller than the uncertainty that its budget gives.",
    doubts=(Aspect.OUTCOME,),
    fact="The CMC '{cmc}' is smaller than its budget supports{extent}. "
    "{place} states {stated}, but {result} gives {achieved} (rounded up; k = {k:.3g}).",
)
CMC_SHARE_OF_ZERO = CMC_BELOW_BUDGET.worded(
    fact="The CMC '{cmc}' is smaller than its budget supports{extent}. "
    "{place} states a percentage of {result}, which is zero there.",
)
RESULT_BELOW_CMC = Entry(
    code="result-below-cmc",
    meaning="A result is stated with a smaller uncertainty than the CMC that covers it.",
    doubts=(Aspect.OUTCOME,),
    fact="The result of '{budget}' has an expanded uncertainty of {U} (k = {k:.3g}), "
    "but the CMC '{cmc}' is {least}{place}.",
    remedy="Add what the budget leaves out, or revise the CMC.",
)
EVIDENCE_DISCREPANT = Entry(
    code="cmc-evidence-discrepant",
    meaning="A CMC cites a comparison in which the laboratory has a discrepant result, whether inside the CMC's "
    "range or not.",
    doubts=(Aspect.EVIDENCE,),
    fact="The CMC '{cmc}' cites the comparison '{comparison}', in which {lab} is discrepant at {count} of "
    "{total} points: En = {En:.2f} at {point}.",
)
EVIDENCE_WEAK = Entry(
    code="cmc-evidence-weak",
    meaning="A CMC cites a comparison, but none of the laboratory's results in it supports the CMC.",
    doubts=(Aspect.OUTCOME,),
    fact="The CMC '{cmc}' cites the comparison '{comparison}', but no result of {lab} in it tests the "
    "claim: they are {reasons}.",
)
INCONSISTENT = Entry(
    code="comparison-inconsistent",
    meaning="The results in a weighted mean fail the chi-squared test, even after any have been excluded.",
    doubts=(Aspect.EVIDENCE,),
    fact="In {comparison} the results fail the chi-squared test{places}, so their weighted mean is in "
    "doubt as a reference value.",
)
UNLINKED = Entry(
    code="comparison-unlinked",
    meaning="At some point no laboratory links the loops of a comparison, so they are evaluated apart.",
    doubts=(Aspect.EVIDENCE,),
    fact="In {comparison} no laboratory links the loops{places}, so they are evaluated apart.",
)
STABILITY_MISSING = Entry(
    code="comparison-stability-missing",
    meaning="The transfer standard's stability is given for some points or loops, but not for all.",
    doubts=(Aspect.EVIDENCE,),
    fact="In {comparison} the transfer standard's stability is not known{places}, and is taken as perfect.",
)
