"""Random kernels, and what a warp makes of them, worked out from their syntax tree with a mask of lanes. This shares
nothing with the profiler, which follows the compiled code."""

import random
from collections import Counter, defaultdict

TYPES = {"uchar": 1, "short": 2, "float": 4, "long": 8, "float2": 8, "int4": 16}
BYTES = 4096
HEAD = ["uint mixed(uint x) { x = (x ^ (x >> 15)) * 0x2C1B3C6Du; return x ^ (x >> 12); }"]
PARAMETERS = "global uchar* g, local uchar* l, uint me, uint turn"


def mixed(x):
    x %= 2**32
    x = (x ^ x >> 15) * 0x2C1B3C6D % 2**32
    return x ^ x >> 12


class Kernel:
    """Each method adds a statement's lines, and returns a function that runs it for some lanes and gives those that go on."""

    def __init__(self, name, seed, lines):
        self.random, self.lines, self.functions = random.Random(seed), lines, []
        for index in range(3):
            lines.append(f"void {name}_{index}({PARAMETERS}) {{")
            self.functions.append((f"{name}_{index}", self.block(1 + index, [])))
            lines.append("}")
        lines.append(f"kernel void {name}(global uchar* g, local uchar* l) {{ const uint turn = 0, "
                     "me = get_local_id(0) + get_local_size(0) * (get_local_id(1) + get_local_size(1) * get_local_id(2));")
        self.body = self.block(3, [], 6)
        lines.append("}")

    def count(self, items, warp):
        self.warp, self.counts = warp, defaultdict(Counter)
        for first in range(0, items, warp):
            self.body(set(range(first, min(first + warp, items))), 0, None)
        return self.counts

    def value(self, loops):
        """A number that depends on the work-item and on the turns of the loops around."""
        salt, shift = self.random.randrange(10**6), self.random.choice([0, 0, 2, 4])
        text = f"mixed((me >> {shift}) * 977u + {salt}u + {loops[-1] if loops else 'turn'} * 131u)"
        return text, lambda me, turn: mixed((me >> shift) * 977 + salt + turn * 131)

    def block(self, depth, loops, length=None):
        kinds = [self.access] * 3 + [self.branch, self.loop, self.switch, self.leave] * (depth > 0) + [self.call] * bool(self.functions)
        statements = [self.random.choice(kinds)(depth - 1, loops) for _ in range(length or self.random.randint(1, 3))]

        def run(lanes, turn, exits):
            for statement in statements:
                lanes = statement(lanes, turn, exits) if lanes else lanes
            return lanes
        return run

    def access(self, _, loops):
        space, kind = self.random.choice(["global", "local"]), self.random.choice(["load", "store"])
        (name, size), (text, value) = self.random.choice(list(TYPES.items())), self.value(loops)
        stride, start = self.random.choice([None, 0, 1, 1, 2, 3, 8, 32]), self.random.randrange(9)
        place = f"(({space} {name}*){space[0]})[{text if stride is None else f'(me * {stride} + {start})'} % {BYTES // size}]"
        self.lines.append(f"{{ {name} v = {place}; }}" if kind == "load" else f"{place} = 1;")
        line = len(self.lines)

        def run(lanes, turn, _):
            at = {me: (value(me, turn) if stride is None else me * stride + start) % (BYTES // size) * size for me in lanes}
            counts = self.counts[line, space, kind]
            counts.update(requests=1, bytes=size * len(lanes))
            if space == "global":
                counts["sectors"] += len({(address + i) // 32 for address in at.values() for i in range(size)})
            for part in {me // (self.warp // max(size // 4, 1)) for me in lanes} if space == "local" else []:
                words = {(at[me] + i) // 4 for me in lanes for i in range(size) if me // (self.warp // max(size // 4, 1)) == part}
                counts["wavefronts"] += max(Counter(word % 32 for word in words).values())
            return lanes
        return run

    def branch(self, depth, loops):
        (text, value), (other_text, other) = self.value(loops), self.value(loops)
        self.lines.append(f"if ({text} % 3 == 0 || {other_text} % 4 == 0) {{")
        then = self.block(depth, loops)
        self.lines.append("} else {")
        otherwise = self.block(depth, loops)
        self.lines.append("}")

        def run(lanes, turn, exits):
            taken = {me for me in lanes if value(me, turn) % 3 == 0 or other(me, turn) % 4 == 0}
            return then(taken, turn, exits) | otherwise(lanes - taken, turn, exits)
        return run

    def switch(self, _, loops):
        text, value = self.value(loops)
        self.lines.append(f"switch ({text} % 4) {{ case 0:")
        first = self.access(0, loops)
        self.lines.append("case 1:")
        second = self.access(0, loops)
        self.lines.append("break; default: break; }")

        def run(lanes, turn, exits):
            for statement, limit in ((first, 1), (second, 2)):
                if some := {me for me in lanes if value(me, turn) % 4 < limit}:
                    statement(some, turn, exits)
            return lanes
        return run

    def loop(self, depth, loops):
        (text, value), i = self.value(loops), f"i{len(self.lines)}"
        form = self.random.choice(["for", "while", "do"])
        self.lines.append({"for": f"for (uint {i} = 1; {i} <= {text} % 4; {i}++) {{", "while": f"uint {i} = 0; while ({i}++ < {text} % 4) {{",
                           "do": f"uint {i} = 0; do {{ {i}++;"}[form])
        body = self.block(depth, [*loops, i])
        self.lines.append(f"}} while ({i} < {text} % 4);" if form == "do" else "}")

        def run(lanes, turn, _):
            done = set()
            for count in range(1, 5):
                going = {me for me in lanes if count <= max(value(me, turn) % 4, form == "do")}
                exits = {"break": done, "continue": set(), "return": set()}
                done |= lanes - going
                lanes = body(going, count, exits) | exits["continue"]
            return done
        return run

    def leave(self, _, loops):
        (text, value), word = self.value(loops), self.random.choice(["return"] + ["break", "continue"] * 2 * bool(loops))
        self.lines.append(f"if ({text} % 4 == 0) {{")
        last = self.access(0, loops)
        self.lines.append(f"{word}; }}")

        def run(lanes, turn, exits):
            if leaving := {me for me in lanes if value(me, turn) % 4 == 0}:
                last(leaving, turn, exits)
                if exits:
                    exits[word] |= leaving
            return lanes - leaving
        return run

    def call(self, _, loops):
        name, body = self.random.choice(self.functions)
        self.lines.append(f"{name}(g, l, me, {loops[-1] if loops else 'turn'});")

        def run(lanes, turn, _):
            body(lanes, turn, None)
            return lanes
        return run
