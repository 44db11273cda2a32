"""A host for any kernels, through pyopencl: launch.py FILE.cl LAUNCHES, where LAUNCHES is a Python list of
(kernel, global size, local size, arguments). An argument is ("buffer", name, words), ("local", bytes), an int or a float.
A buffer starts as the floats 0, 1, 2 ..., and is saved as NAME.npy at the end."""

import ast
import sys
from pathlib import Path

import numpy as np
import pyopencl as cl

context = cl.Context(cl.get_platforms()[0].get_devices())
queue = cl.CommandQueue(context)
program = cl.Program(context, Path(sys.argv[1]).read_text()).build(["-w", "-I."])
buffers = {}


def argument(value):
    if not isinstance(value, tuple):
        return np.float32(value) if isinstance(value, float) else np.int32(value)
    if value[0] == "local":
        return cl.LocalMemory(value[1])
    _, name, words = value
    if name not in buffers:
        buffers[name] = cl.Buffer(context, cl.mem_flags.COPY_HOST_PTR, hostbuf=np.arange(words, dtype=np.float32))
    return buffers[name]


for name, size, group, arguments in ast.literal_eval(sys.argv[2]):
    getattr(program, name)(queue, size, group, *map(argument, arguments))
for name, buffer in buffers.items():
    if buffer.size < 1 << 25:
        result = np.empty(buffer.size // 4, np.float32)
        cl.enqueue_copy(queue, result, buffer)
        np.save(name, result)
queue.finish()
print("finished")
