"""Findings about CMCs and the comparisons that bear on them."""

from uncdoc.findings.entry import Aspect, Entry

CMC_BELOW_BUDGET = Entry(
    code="cmc-below-budget",
    meaning="Somewhere in its range the CMC is smaller than its budget supports.",
    doubts=(Aspect.OUTCOME,),
    fact="The CMC '{cmc}' is smaller than its budget supports{extent}. "
    "{place} states {stated}, but {result} gives {achieved} (k = {k:.3g}).",
)
CMC_SHARE_OF_ZERO = CMC_BELOW_BUDGET.worded(
    fact="The CMC '{cmc}' is smaller than its budget supports{extent}. "
    "{place} states a share of {result}, which is zero there.",
)
RESULT_BELOW_CMC = Entry(
    code="result-below-cmc",
    meaning="A result of a CMC's service is stated with a smaller uncertainty than that CMC.",
    doubts=(Aspect.OUTCOME,),
    fact="The result of '{budget}' has an expanded uncertainty of {U} at about 95 %, "
    "but the CMC '{cmc}' is {least}{place}.",
    remedy="Add what the budget leaves out, or revise the CMC.",
)
EVIDENCE_DISCREPANT = Entry(
    code="cmc-evidence-discrepant",
    meaning="A result of the laboratory in a cited comparison is discrepant, in the range or outside it.",
    doubts=(Aspect.EVIDENCE,),
    fact="The CMC '{cmc}' cites the comparison '{comparison}', in which {lab} is discrepant at {count} of "
    "{total} points: En = {En:.2f} at {point}.",
)
EVIDENCE_WEAK = Entry(
    code="cmc-evidence-weak",
    meaning="No result in a cited comparison supports the claim.",
    doubts=(Aspect.OUTCOME,),
    fact="The CMC '{cmc}' cites the comparison '{comparison}', but no result of {lab} in it tests the "
    "claim: they are {reasons}.",
)
INCONSISTENT = Entry(
    code="comparison-inconsistent",
    meaning="A weighted mean fails the chi-squared test, after any exclusion.",
    doubts=(Aspect.EVIDENCE,),
    fact="In {comparison} the results fail the chi-squared test{places}, so their weighted mean is in "
    "doubt as a reference value.",
)
UNLINKED = Entry(
    code="comparison-unlinked",
    meaning="No laboratory links the loops at a point.",
    doubts=(Aspect.EVIDENCE,),
    fact="In {comparison} no laboratory links the loops{places}, so they are evaluated apart.",
)
STABILITY_MISSING = Entry(
    code="comparison-stability-missing",
    meaning="The stability is given for some points or loops, but not all.",
    doubts=(Aspect.EVIDENCE,),
    fact="In {comparison} the transfer standard's stability is not known{places}, and is taken as perfect.",
)
