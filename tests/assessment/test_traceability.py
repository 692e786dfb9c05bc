import hashlib

import pytest

import uncdoc

USER = (
    "model: y = x\nmonte_carlo: off\ninputs: {x: {value: 1 g, uncertainty: {standard: 1 mg, source: low}}}\n"
)
LATER = """
model: [y = 2 * x, other = z]
monte_carlo: off
inputs: {x: {from: first.y}, z: {value: 1 g, uncertainty: {standard: 1 mg, source: ref}}}
"""


UNDATED = "traceable_to: top\nnumber: '7'\nissuer: A lab"


def certificate(issued="2026-01-15", until="2027-01-15", parents="SI", more=""):
    head = "number: '01/26'\nissuer: A lab\nitem: A weight"
    return f"{head}\nissued: {issued}\nvalid_until: {until}\ntraceable_to: [{parents}]\n{more}"


@pytest.fixture
def chain(project):
    def write(budget=USER, **certificates):
        files = {f"certificates/{name}.yaml": text for name, text in certificates.items()}
        return project({"budgets/first.yaml": budget, "budgets/later.yaml": LATER} | files)

    return write


def found(path):
    return [(f["code"], f["where"]) for f in uncdoc.evaluate(path).to_dict()["findings"]]


@pytest.mark.parametrize(
    "certificates",
    [
        {"low": certificate()},
        {"low": certificate(parents="ref")},
        {"low": certificate("2026-03-01", "2026-03-01")},
        {"low": certificate(parents="top"), "top": certificate("2025-01-15", "2026-01-15")},
        {
            "low": certificate(parents="top", more="calibrated: 2026-01-01"),
            "top": certificate("2025-01-01", "2026-01-02"),
        },
        {"low": certificate(more="supersedes: old"), "old": certificate("2020-01-01", "2021-01-01", "gone")},
    ],
)
def test_a_clean_chain_has_no_finding(chain, certificates):
    assert found(chain(**certificates)) == []


@pytest.mark.parametrize(
    ("certificates", "code", "where"),
    [
        ({"low": certificate(until="2026-02-28")}, "expired", "low.yaml:5"),
        ({"low": certificate("2026-03-02")}, "not-issued", "low.yaml:4"),
        (
            {"low": certificate(parents="top"), "top": certificate("2025-01-01", "2026-01-14")},
            "parent-invalid",
            "low.yaml:6",
        ),
        (
            {"low": certificate(parents="top"), "top": certificate("2026-01-16")},
            "parent-invalid",
            "low.yaml:6",
        ),
        (
            {"low": UNDATED, "top": certificate(until="2026-02-01")},
            "parent-invalid",
            "low.yaml:1",
        ),
        ({"low": certificate(parents="low")}, "loop", "low.yaml:6"),
        ({"low": certificate(parents="top"), "top": certificate(parents="SI, low")}, "loop", "low.yaml:6"),
        ({"low": certificate(parents="SI, gone")}, "dangling", "low.yaml:6"),
        ({"low": certificate(parents="top"), "top": certificate(parents="")}, "untraceable", "top.yaml:6"),
        (
            {"low": certificate(), "new": certificate("2026-02-01", more="supersedes: low")},
            "superseded",
            "low.yaml:5",
        ),
    ],
)
def test_a_fault_is_one_finding_that_names_the_results(chain, certificates, code, where):
    [finding] = uncdoc.evaluate(chain(**certificates)).to_dict()["findings"]
    assert (finding["code"], finding["where"]) == (f"certificate-{code}", f"certificates/{where}")
    assert "It affects first.y and later.y." in finding["message"]


def test_dates_out_of_order_are_a_finding(chain):
    assert ("certificate-dates", "certificates/low.yaml:4") in found(
        chain(low=certificate(more="calibrated: 2026-02-01"))
    )


def test_a_measurement_is_judged_on_its_own_date(chain):
    old = certificate("2024-01-01", "2025-01-01")
    assert found(chain(USER + "date: 2025-01-01", low=old)) == []
    assert found(chain(USER + "date: 2023-12-31", low=old)) == [
        ("certificate-not-issued", "certificates/low.yaml:4")
    ]
    dated = USER.replace("value:", "date: 2025-01-02, value:") + "date: 2024-06-01"
    assert found(chain(dated, low=old)) == [("certificate-expired", "certificates/low.yaml:5")]


def test_an_earlier_certificate_may_be_cited_for_a_drift(chain):
    budget = USER.replace(
        "{standard: 1 mg, source: low}", "[{standard: 1 mg, source: low}, {standard: 1 mg, source: old}]"
    )
    assert (
        found(
            chain(
                budget, low=certificate(more="supersedes: old"), old=certificate("2024-01-01", "2025-01-01")
            )
        )
        == []
    )


def test_check_on_a_later_day_names_what_will_have_lapsed(chain, cli):
    root = chain(low=certificate(parents="top"), top=certificate(until="2026-06-01"))
    assert cli("check", root, "--on", "2027-01-15").status == 0
    run = cli("check", root, "--on", "2027-01-16")
    assert run.status == 1
    assert "'low' expired on 2027-01-15, before 2027-01-16. It affects first.y and later.y." in run.err
    assert "'top'" not in run.err


def test_one_budget_is_judged_on_what_it_rests_on(chain):
    root = chain(low=certificate(until="2026-02-01"), spare=certificate(until="2026-02-01", parents=""))
    assert len(found(root)) == 3
    assert found(root / "budgets/later.yaml") == [("certificate-expired", "certificates/low.yaml:5")]


def test_the_json_holds_the_register_and_the_scans_hash(chain, project):
    project({"scans/a.pdf": b"%PDF scan"})
    root = chain(
        low=certificate(parents="top", more="file: scans/a.pdf"), top=certificate(more="file: scans/b.pdf")
    )
    results = uncdoc.evaluate(root).to_dict()
    register = results["traceability"]["certificates"]
    assert register["low"]["sha256"] == hashlib.sha256(b"%PDF scan").hexdigest()
    assert (register["top"]["supports"], register["top"]["sha256"]) == (["first.y", "later.y"], None)
    assert results["traceability"]["results"] == {"first.y": ["low", "top"], "later.y": ["low", "top"]}
    assert found(root) == [("certificate-scan-missing", "certificates/top.yaml:7")]


@pytest.mark.parametrize(
    ("more", "message"),
    [("file: ../a.pdf", "leaves the project folder"), ("supersedes: low", "goes in a circle")],
)
def test_errors(chain, more, message):
    with pytest.raises(uncdoc.ProjectError, match=rf"certificates/low\.yaml:7: .*{message}"):
        uncdoc.evaluate(chain(low=certificate(more=more)))


def test_the_document_links_to_the_register_and_keeps_text_as_text(chain, cli, tmp_path):
    points = "[{at: 0 g, error: 0}, {at: 1 g, error: 1 mg}, {at: 2 g, error: 3 mg}]"
    result = f"results: {{mass: {{fit: 1, standard: 1 mg, points: {points}}}}}"
    low = certificate(parents="top, gone, ref", more=result).replace("A weight", "<b>&weight")
    budget = "model: y = x\nmonte_carlo: off\ninputs: {x: {value: 1 g, certificate: low}}"
    root = chain(budget, low=low, top=certificate(parents="low, SI", more="illustrative: true"))
    assert cli("build", root, "--format", "html", "--out", tmp_path / "out").status == 0
    page = (tmp_path / "out/report.html").read_text()
    for part in (
        'href="#source-low"',
        'id="source-low"',
        "&lt;b&gt;&amp;weight",
        "(illustrative)",
        "chain loops",
    ):
        assert part in page
    assert "reading 1 g, error 1.333 mg, corrected by −0.001333 g" in page.replace("\u00a0", " ")
    assert "Least-squares curves" in page
    assert "<b>&weight" not in page


@pytest.mark.parametrize(
    "certificates",
    [
        {
            "low": certificate(parents="old"),
            "old": certificate("2020-01-01", "2030-01-01"),
            "new": certificate("2021-01-01", "2030-01-01", more="supersedes: old"),
        },
        {"low": UNDATED, "top": certificate("2027-01-01", "2028-01-01")},
    ],
)
def test_a_parent_that_was_superseded_or_is_yet_to_come(chain, certificates):
    assert [code for code, _ in found(chain(**certificates))] == ["certificate-parent-invalid"]


@pytest.mark.parametrize(
    ("issued", "codes"), [("2026-01-15", ["certificate-not-issued"]), ("2026-01-14", [])]
)
@pytest.mark.parametrize("interval", ["interval: 1 d, ", ""])
def test_a_total_is_judged_on_the_days_of_its_data(project, chain, issued, codes, interval):
    total = f"{{output: first.y, file: data/d.csv, time: day, period: delivery, {interval}columns: {{x: x}}}}"
    root = chain(low=certificate(issued))
    project({
        "project.yaml": f"title: T\ndate: 2026-03-01\nreferences: {{ref: R}}\ntotals: {{t: {total}}}",
        "data/d.csv": "day,x (g)\n2026-01-14,1\n2026-01-15,1\n",
    })  # fmt: skip
    assert [code for code, _ in found(root)] == codes
