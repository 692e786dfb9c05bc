"""How much of a change in the U of a total, or of a certificate's point, is due to each part of its variance."""

from collections import defaultdict
from dataclasses import replace

from uncdoc.provenance.differences.attribution import Cause
from uncdoc.provenance.snapshots.snapshot import Figure


def causes_by_parts(before: Figure, after: Figure) -> tuple[Cause, ...]:
    """The causes of a change in U, largest first. They add up to it, since Δu = Δ(u²) / (u₀ + u₁)."""
    u0 = before.u * before.si_factor / after.si_factor
    u1 = after.u
    whole = after.U - before.k * u0
    if not (before.parts and after.parts and u0 + u1):
        return ()
    per_variance = (before.k + after.k) / 2 / (u0 + u1)
    changes: dict[Cause, float] = defaultdict(float)
    for figure, variance in ((before, -u0 * u0), (after, u1 * u1)):
        for part in figure.parts:
            cause = Cause(
                part.kind, part.text, budget=part.budget, input=part.input, component=part.component
            )
            changes[cause] += part.share * variance * per_variance
    changes[Cause("coverage", "the coverage factor")] = (u0 + u1) / 2 * (after.k - before.k)
    least = 1e-9 * (u0 + u1)
    causes = []
    for cause, change in changes.items():
        if abs(change) > least:
            share = change / whole if abs(whole) > least else None
            causes.append(replace(cause, change=change, share=share))
    return tuple(sorted(causes, key=lambda cause: -abs(cause.change)))
