"""`preflow.read`."""

import os
from typing import Any

from ._files import read_file
from ._frames import is_frame, read_frame
from ._named import NamedGraph


def read(source: Any, /, **options: Any) -> NamedGraph:
    """Reads a network as the command does, from any of its formats, or from a frame of pandas.

    Parameters
    ----------
    source
        A path, or a frame: a table with a row for each arc, or a matrix with labels.
    **options
        The command's flags for reading, such as `capacity_column="bandwidth"`, `sheet="2026"` or
        `undirected=True`. The columns of a file go by name or by number from 1, and those of a frame by label.

    Raises
    ------
    ValueError
        If the content is faulty or can be read in two ways. The message names the option for each.
    OSError
        If there is no such file.
    """
    if is_frame(source):
        return read_frame(source, options)
    if not isinstance(source, str | os.PathLike):
        raise TypeError(f"read() takes a path or a frame of pandas, not {type(source).__name__}")
    return read_file(source, options)
