"""Start evoku with ``python -m evoku``, for when pip's commands are not on the path."""

from evoku import _start_evoku

_start_evoku()
