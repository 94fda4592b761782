"""Answers for a plugin that is a Python file. The other end is engine/core/script.c."""

import os
import runpy
import signal
import socket
import struct
import sys
import traceback
from pathlib import Path

import numpy as np

from ._oracle import Oracle, Questioner

CHANNEL = 3
OK, FAILED, BAD_INPUT = 0, 1, 2
HAS_INDICES_AND_LOADS = 3
LONGEST_MESSAGE = 1800


def find_oracle(script: str) -> type:
    sys.path[0] = str(Path(script).resolve().parent)
    name = "mwu_plugin"
    found = [
        value
        for value in runpy.run_path(script, run_name=name).values()
        if isinstance(value, type) and issubclass(value, Oracle) and value.__module__ == name
    ]
    leaves = {kind for kind in found if not any(kind in other.__mro__[1:] for other in found)}
    if len(leaves) != 1:
        raise TypeError(f"{script} must define one subclass of mwu.Oracle, not {len(leaves)}")
    return leaves.pop()


def describe(asker: Questioner) -> bytes:
    own = asker.oracle
    sizes = asker.goal, asker.flags, len(asker.limits), own.blocks
    head = struct.pack("4i3dq", *sizes, own.scale, own.offset, own.least_cost, asker.at_once)
    return head + asker.limits.tobytes() + asker.relations.tobytes()


def respond(asker: Questioner, question: bytes) -> bytes:
    """A label that is a whole number becomes the atom's tag."""
    first, last, cost_weight = struct.unpack_from("3d", question)
    weights, parts = np.frombuffer(question, offset=24), []
    for block, indices, loads, cost, label in asker.ask(
        int(first), int(last), weights, cost_weight
    ):
        count, tag = len(indices), label if isinstance(label, int | np.integer) else 0
        head = block, count, HAS_INDICES_AND_LOADS, 0, 0.0, cost, tag
        parts.append(struct.pack(f"2i2I2dq{count}i{count}d0q", *head, *indices, *loads))
    return struct.pack("d", asker.bound) + b"".join(parts)


def explain(error: Exception) -> bytes:
    """The traceback from the user's code on."""
    frames = error.__traceback__
    while frames and frames.tb_frame.f_globals.get("__package__") in (__package__, ""):
        if frames.tb_frame.f_globals.get("__name__") == "mwu_plugin":
            break
        frames = frames.tb_next
    text = "".join(traceback.format_exception(type(error), error, frames))
    return text.strip().encode(errors="replace")[-LONGEST_MESSAGE:]


def main(script: str, path: str) -> None:
    # The engine decides what a signal means, and then ends this process.
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    signal.signal(signal.SIGTERM, signal.SIG_IGN)
    os.set_inheritable(CHANNEL, False)
    channel = socket.socket(fileno=CHANNEL)

    def send(status: int, payload: bytes) -> None:
        sys.stdout.flush()
        channel.sendall(struct.pack("2q", status, len(payload)) + payload)

    fault = FAILED
    try:
        kind = find_oracle(script)
        fault = BAD_INPUT
        asker = Questioner(kind("/dev/stdin" if path == "-" else path))
        send(OK, describe(asker))
    except Exception as error:
        send(fault, (f"{path}: ".encode() if fault == BAD_INPUT else b"") + explain(error))
        return
    size, questions = 8 * (3 + len(asker.limits)), channel.makefile("rb")
    while len(question := questions.read(size)) == size:
        try:
            send(OK, respond(asker, question))
        except Exception as error:
            send(FAILED, explain(error))


if __name__ == "__main__":
    main(*sys.argv[1:])
