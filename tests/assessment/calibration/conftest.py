import pytest
from calibrations import files

import uncdoc


@pytest.fixture
def calibrated(project):
    """The JSON under `calibration`, with the findings as {code: messages}."""

    def evaluate(*arguments, more=None, **keys):
        results = uncdoc.evaluate(project(files(*arguments, **keys) | (more or {}))).to_dict()
        findings = {}
        for finding in results["findings"]:
            findings[finding["code"]] = findings.get(finding["code"], "") + finding["message"]
        return results["calibration"] | {"findings": findings}

    return evaluate


@pytest.fixture
def rejected(calibrated):
    def messages(*arguments, **keys):
        with pytest.raises(uncdoc.ProjectError) as caught:
            calibrated(*arguments, **keys)
        return str(caught.value)

    return messages
