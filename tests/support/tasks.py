"""Tasks for the worker's tests."""

import os
import time

from reldesk.model.errors import RelDeskError


def echo(context, value):
    context.publish("half")
    return value, os.getpid()


def patient(context):
    context.publish(os.getpid())
    while True:
        context.progress(0.5)
        time.sleep(0.01)


def deaf(context):
    context.publish(os.getpid())
    time.sleep(600)


def refuse(context):
    raise RelDeskError("No such pump.")


def crash(context):
    return 1 / 0


def die(context):
    os._exit(9)


def remembered(context, *_):
    """The same number for as long as the process's cache keeps it."""
    return context.cache.get("number", time.monotonic_ns)
