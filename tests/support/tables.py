"""Short ways to import a table in a test."""

import pytest

from reldesk.formats.tables.importing import import_table
from reldesk.formats.tables.reading import Destination, Reading, Source
from reldesk.model.errors import RelDeskError

BLOCKS = """\
Name,MTBF,MTTR,After
Motor,20000,8,
Pump A,2500.5,12.5,Motor
Pump B,4000,24,Motor
Valve,50000,2,Pump A|Pump B
"""


def pasted(text, project=None, into=None, **choices):
    return import_table(Source(text=text), Destination(project, into), Reading(**choices))


def refusal(text, project=None, into=None, **choices):
    with pytest.raises(RelDeskError) as caught:
        pasted(text, project, into, **choices)
    return str(caught.value)


def arrows(diagram):
    forward = {(link.source, link.target) for link in diagram.links}
    return forward | {(link.target, link.source) for link in diagram.links if link.two_way}
