import pytest

import uncdoc


@pytest.fixture
def compared(project):
    """compared("lab,value,u\\n…", "more: yaml") gives the comparison's JSON, with its findings' codes."""

    def evaluate(table, keys="", *, head='results: data/r.csv\nunit: "%"\n', **others):
        files = {f"data/{name}.csv": text for name, text in {"r": table, **others}.items()}
        results = uncdoc.evaluate(project({"comparisons/c.yaml": head + keys, **files})).to_dict()
        return results["comparisons"]["c"] | {
            "findings": [finding["code"] for finding in results["findings"]]
        }

    return evaluate


@pytest.fixture
def refusal(compared):
    def messages(*arguments, **keywords):
        with pytest.raises(uncdoc.ProjectError) as caught:
            compared(*arguments, **keywords)
        assert caught.value.problems
        return str(caught.value)

    return messages
