"""Which fields of a case a user's program is shown. Code for rings meets none that it cannot know."""

from typing import Any

from ..evaluation.request import read_request
from .record_types import RequestFields

SAME_ON_EVERY_SITE_OF_A_RING = ("spin_correlation", "spin_form_factor")


def stated_fields(request: RequestFields) -> dict[str, Any]:
    """The request's fields as they are read, with their defaults, but for a `site` that says nothing."""
    values = dict(read_request(request).described.values)
    takes_a_site = request["quantity"] in SAME_ON_EVERY_SITE_OF_A_RING
    if takes_a_site and "site" not in request and not values["spin_chain"].is_open:
        del values["site"]
    return values
