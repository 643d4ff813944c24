"""What passes between the window and a worker process."""

import pickle
from enum import Enum, auto
from io import BytesIO
from typing import Any, NamedTuple

import msgspec

from reldesk.model.project import Project


class Request(NamedTuple):
    id: int
    # "module:function". The function takes a Context and the arguments.
    task: str
    # Packed, so that a fault in them fails this request and not the process.
    arguments: bytes


class Cancel(NamedTuple):
    id: int


class News(Enum):
    STARTED = auto()
    PROGRESS = auto()  # the share done
    PARTIAL = auto()  # a result so far
    FINISHED = auto()  # the result
    REFUSED = auto()  # a message for the user
    CRASHED = auto()  # a traceback
    CANCELLED = auto()

    @property
    def is_last(self) -> bool:
        return self not in (News.STARTED, News.PROGRESS, News.PARTIAL)


class Reply(NamedTuple):
    id: int
    news: News
    content: Any = None


def _decode_project(data: bytes) -> Project:
    return msgspec.json.decode(data, type=Project)


class _Packer(pickle.Pickler):
    def reducer_override(self, value: object) -> Any:
        # Ten times quicker than pickling a large project's values one by one.
        return (_decode_project, (msgspec.json.encode(value),)) if isinstance(value, Project) else NotImplemented


def pack(message: object) -> bytes:
    buffer = BytesIO()
    _Packer(buffer, pickle.HIGHEST_PROTOCOL).dump(message)
    return buffer.getvalue()


def unpack(data: bytes) -> Any:
    """Only for what our own processes have packed."""
    return pickle.loads(data)
