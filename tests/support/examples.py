"""Small models, as they stand in a file."""

from tests.support.files import exponential, links


def series(name="System", *, mission_time=100, **lives):
    """Blocks in series. Each life is a law, or the rate of an exponential one."""
    nodes = [{"id": key, "life": life if isinstance(life, dict) else exponential(life)} for key, life in lives.items()]
    wiring = links(["start", *lives, "end"])
    return {"kind": "rbd", "name": name, "mission_time": mission_time, "nodes": nodes, "links": wiring}
