"""moto's server. Its steps never end, so here one whose last argument is COMPLETED or FAILED is made in that state."""

from moto.emr.models import Step
from moto.server import main

make_step = Step.__init__


def make_ended_step(step, *args, **kwargs):
    make_step(step, *args, **kwargs)
    if step.args[-1] in ("COMPLETED", "FAILED"):
        step.state = step.args[-1]


Step.__init__ = make_ended_step
main()
