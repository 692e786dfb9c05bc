"""The analysis of variance of grouped readings. The budget takes only the groups' means."""

from collections.abc import Sequence

from uncdoc.gum.anova import Anova
from uncdoc.report.workbook.formula import ZERO, Formula, largest, sqrt
from uncdoc.report.workbook.sheet import UNIT, VALUE, Worksheet


def write_anova(sheet: Worksheet, name: str, anova: Anova, means: Sequence[Formula], unit: str) -> None:
    """Writes the analysis of variance of one input (GUM H.5). `means` are the cells of the groups' means."""

    def put(about: str, content: Formula, shown_in: str = "") -> Formula:
        row = sheet.row("Analysis of variance", name, about)
        row.say(UNIT, shown_in)
        return row.put_figure(VALUE, content)

    def paste(about: str, number: float, shown_in: str = "") -> Formula:
        row = sheet.row("Analysis of variance", name, about)
        row.say(UNIT, shown_in)
        return row.put(VALUE, number, "pasted")

    deviations = [paste(f"s of group {index}", s, unit) for index, s in enumerate(anova.s, 1)]
    dof_between = paste("Degrees of freedom between the groups", anova.dof_between)
    dof_within = paste("Degrees of freedom within the groups", anova.dof_within)
    count = sum(anova.sizes)
    groups = list(zip(means, deviations, anova.sizes, strict=True))
    total = sheet.total(mean * n for mean, _, n in groups)
    centre = sheet.working(name, "Mean of all readings", total / count, "Analysis of variance")
    squares = sheet.total((mean - centre) ** 2 * n for mean, _, n in groups)
    of_means = put("Mean square between the groups", squares / dof_between)
    squares = sheet.total(s**2 * (n - 1) for _, s, n in groups)
    of_readings = put("Mean square within the groups", squares / dof_within)
    put("s within the groups", sqrt(of_readings), unit)
    put("s between the groups", sqrt(largest(ZERO, of_means - of_readings) / anova.size), unit)
    if anova.s_within:
        put("F", of_means / of_readings)
        paste("F at 95 %", anova.F_95)
    variance = (of_means * dof_between + of_readings * dof_within) / (dof_between + dof_within)
    put("u, if all readings were one sample", sqrt(variance / count), unit)
