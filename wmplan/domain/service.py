"""Whether a turbine is there to be planned."""

from wmplan.domain.labels import Label


class Service(Label):
    """A turbine's standing on the planning date."""

    IN_SERVICE = "in service"
    PAST_ITS_LIFE = "past its life"
    NOT_COMMISSIONED = "not commissioned"
