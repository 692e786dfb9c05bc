"""Write the made-up operating data of three example stations. They are sums of sines, so every run gives the same."""

import csv
from collections.abc import Iterable, Iterator
from datetime import date, datetime, timedelta
from math import sin
from pathlib import Path

PROJECTS = Path(__file__).parents[1] / "projects"
Row = dict[str, str]

# Methane is the rest.
GAS = {"C2": 5.4, "C3": 1.6, "iC4": 0.3, "nC4": 0.4, "N2": 1.1, "CO2": 1.7}


def wave(step: int, phase: float) -> float:
    """A smooth, irregular number between −1 and 1."""
    return 0.6 * sin(0.21 * step + phase) + 0.4 * sin(1.3 * step + 2 * phase)


def analysis(step: int) -> Row:
    """A gas analysis that adds up to 100 %."""
    fractions = {key: round(x * (1 + 0.04 * wave(step, x)), 2) for key, x in GAS.items()}
    fractions = {"C1": 100 - sum(fractions.values()), **fractions}
    return {f"{key} [mol%]": f"{x:.2f}" for key, x in fractions.items()}


def gas_export() -> Iterator[Row]:
    """A month of days for three runs, one of which is shut."""
    for day in range(1, 29):
        row = {"Day": str(date(2026, 2, day))}
        shut = 2 if 16 <= day <= 19 else 3
        for run in (1, 2, 3):
            flow = f"{1300 - 25 * run + 220 * wave(day, 0):.1f}"
            pressure = f"{120 - 0.03 * run + 3 * wave(day, 1):.2f}"
            temperature = f"{30 + 0.05 * run + 2 * wave(day, 2):.2f}"
            if run == shut:
                flow, pressure, temperature = "0.4", "-9999", "6.00"
            row[f"FT-{run}01 [m3/h]"] = flow
            row[f"PT-{run}01 [bara]"] = pressure
            row[f"TT-{run}01 [°C]"] = temperature
        yield row | analysis(day)


def cargoes() -> Iterator[Row]:
    """The hours of three cargoes of oil, through two meters."""
    # Number, day of February, hours, density, water, pressure while proving, and the factors of the meters in use.
    loaded = [
        ("C-2601", 3, 22, "844.6", "0.28", "11.4", ("1.0008", "0.9995")),
        ("C-2602", 13, 24, "846.1", "0.41", "11.5", ("1.0010", "0.9994")),
        ("C-2603", 24, 18, "845.3", "0.22", "11.3", ("1.0007", "")),
    ]
    for number, day, hours, density, water, proved_at, factors in loaded:
        for hour in range(hours):
            start = datetime(2026, 2, day, 8) + timedelta(hours=hour)
            row = {"Hour": f"{start:%Y-%m-%d %H:%M}", "Cargo": number}
            rate = 600 if hour in (0, hours - 1) else 1500
            for run, (letter, factor) in enumerate(zip("AB", factors, strict=True), 1):
                flow = rate * (1 + 0.03 * wave(day + hour, run)) if factor else 0
                row[f"FT-{run}01 [t/h]"] = f"{flow:.1f}"
                row[f"PT-{run}01 [barg]"] = f"{9 + flow / 600:.2f}"
                row[f"MF {letter}"] = factor
                row[f"Proving {letter} [barg]"] = proved_at if factor else ""
            yield row | {"Density [kg/m3]": density, "Water [%]": water}


def proving_runs(errors: list[float], phase: float) -> Iterator[Row]:
    """Five runs at each flow rate, scattered about the meter's error there."""
    for index, (rate, error) in enumerate(zip((160, 400, 800, 1200, 1600), errors, strict=True)):
        for run in range(5):
            scatter = 0.015 * wave(11 * (5 * index + run), phase)
            yield {"Flow rate [t/h]": str(rate), "Error [%]": f"{error + scatter:.3f}"}


def fuel_and_flare() -> Iterator[Row]:
    """A year of days, with a shutdown in June and some days of heavy flaring."""
    stop, restart = date(2025, 6, 9), date(2025, 6, 16)
    for step in range(365):
        day = date(2025, 1, 1) + timedelta(days=step)
        fuel = 6000 + 500 * wave(step, 0)
        flare = 520 + 120 * wave(step, 3)
        if stop <= day < restart:
            fuel = 0
        if day in (stop, restart) or step % 53 == 20:
            flare = 5200 + 1500 * wave(step, 4)
        yield {
            "Day": str(day),
            "FT-101 [kg/h]": f"{fuel:.0f}",
            "FT-201 [m3/h]": f"{flare:.0f}",
            "PT-201 [bara]": f"{1.06 + flare / 40_000:.3f}",
            "TT-201 [°C]": f"{20 + 6 * wave(step, 5):.1f}",
            **analysis(step // 7),
        }


def write(name: str, made: Iterable[Row]) -> None:
    """Write the rows as a CSV file under projects/."""
    rows, path = list(made), PROJECTS / name
    path.parent.mkdir(exist_ok=True)
    with path.open("w", encoding="utf-8", newline="") as file:
        writer = csv.DictWriter(file, list(rows[0]), lineterminator="\n")
        writer.writeheader()
        writer.writerows(rows)


if __name__ == "__main__":
    write("ultrasonic-gas-station/data/illustrative-february.csv", gas_export())
    write("coriolis-oil-station/data/illustrative-cargoes.csv", cargoes())
    write(
        "coriolis-oil-station/data/illustrative-proving-a.csv",
        proving_runs([-0.05, -0.06, -0.07, -0.08, -0.08], 1),
    )
    write(
        "coriolis-oil-station/data/illustrative-proving-b.csv",
        proving_runs([0.08, 0.07, 0.06, 0.05, 0.05], 2),
    )
    write("fuel-and-flare/data/illustrative-2025.csv", fuel_and_flare())
