import pytest
from lxml import html
from places import EXAMPLES

from uncdoc.pipeline.steps import draft


@pytest.mark.parametrize("root", sorted(EXAMPLES.iterdir()), ids=lambda root: root.name)
def test_every_example_passes_check_and_its_links_lead_somewhere(root):
    made = draft(root)
    assert [finding for finding in made.dossier.findings if not finding.accepted] == []
    page = html.fromstring(made.html)
    ids = page.xpath("//@id")
    assert len(set(ids)) == len(ids)
    assert {link[1:] for link in page.xpath("//a/@href") if link.startswith("#")} <= set(ids)
