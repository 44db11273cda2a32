"""What a compiler on another system would trip over, found here at once and in every file, headers too."""

import json
import re
import shlex
from pathlib import Path

from support import BUILD, ROOT

SOURCES = sorted(path for folder in ("include", "lib", "src", "starters", "tests", "benchmarks")
                 for path in (ROOT / folder).rglob("*") if path.suffix in (".cpp", ".h"))

STANDARD = {
    "algorithm": "all_of any_of clamp copy copy_n count count_if equal fill find find_if find_if_not for_each is_sorted generate max "
                 "max_element min min_element minmax_element next_permutation none_of replace replace_if reverse sort "
                 "stable_sort transform upper_bound",
    "array": "array",
    "atomic": "atomic atomic_flag",
    "barrier": "barrier",
    "bit": "bit_cast bit_ceil bit_floor countr_zero endian has_single_bit popcount",
    "charconv": "from_chars",
    "chrono": "chrono milli",
    "cmath": "atan ceil copysign cos exp floor fmod hypot isfinite isnan lerp llround log log2 log10 lround pow remainder round sin sqrt trunc",
    "complex": "arg complex conj norm polar",
    "concepts": "signed_integral unsigned_integral",
    "csignal": "raise signal",
    "cstddef": "byte nullptr_t ptrdiff_t",
    "cstdint": "int8_t int16_t int32_t int64_t uint8_t uint16_t uint32_t uint64_t uintmax_t uintptr_t",
    "cstdio": "FILE fflush fputs fwrite getchar",
    "cstdlib": "_Exit free getenv malloc strtoull",
    "cstring": "memcmp memcpy strlen",
    "deque": "deque",
    "exception": "current_exception exception exception_ptr rethrow_exception set_terminate",
    "filesystem": "filesystem",
    "fstream": "ifstream ofstream",
    "functional": "function less multiplies",
    "future": "async future launch shared_future",
    "initializer_list": "initializer_list",
    "iostream": "cerr cout endl",
    "iterator": "back_inserter distance istreambuf_iterator prev ssize",
    "limits": "numeric_limits",
    "map": "map",
    "unordered_map": "unordered_map",
    "memory": "make_shared make_unique shared_ptr unique_ptr",
    "mutex": "lock_guard mutex unique_lock",
    "new": "bad_alloc",
    "numbers": "numbers",
    "numeric": "accumulate gcd inner_product iota",
    "optional": "nullopt optional",
    "ostream": "flush ostream",
    "random": "random_device",
    "set": "multiset set",
    "span": "as_bytes span",
    "sstream": "istringstream",
    "stdexcept": "logic_error runtime_error",
    "string": "getline stoi string string_literals to_string u8string wstring",
    "string_view": "string_view string_view_literals u32string_view",
    "system_error": "errc error_code generic_category system_category",
    "thread": "jthread this_thread thread",
    "tuple": "apply tie tuple tuple_element_t",
    "type_traits": "decay_t is_integral_v is_pointer_v is_same_v",
    "utility": "exchange forward move pair swap",
    "variant": "variant visit",
    "vector": "vector",
}
HEADERS = {f"std::{name}": {header} for header, names in STANDARD.items() for name in names.split()} | {
    "std::abs": {"cmath", "complex"},  # <cstdlib> would do for integers, and silently cuts fractions off
    "fmt::join": {"fmt/ranges.h"},
} | {f"fmt::{name}": {"fmt/format.h"} for name in "appender format format_string format_to memory_buffer print runtime".split()}
# These come with the type that they are used on.
EVERYWHERE = {f"std::{name}" for name in "size_t get hash erase erase_if ios streamsize".split()}


def includes(path):
    return re.findall(r'^#include [<"](.*?)[>"]', path.read_text(), re.MULTILINE)


def missing_headers(path):
    """A source file may lean on the header that it implements, and on no other."""
    included = set(includes(path))
    if path.suffix == ".cpp" and path.with_suffix(".h").exists():
        included |= set(includes(path.with_suffix(".h")))
    used = set(re.findall(r"\b(?:std|fmt)::\w+", re.sub(r"//.*", "", path.read_text()))) - EVERYWHERE
    assert used <= HEADERS.keys(), f"{path}: add {used - HEADERS.keys()} to the table above"
    return {min(HEADERS[name]) for name in used if not HEADERS[name] & included}


def test_every_file_includes_what_it_uses():
    assert {str(path.relative_to(ROOT)): missing for path in SOURCES if (missing := missing_headers(path))} == {}


def test_layers_include_by_path_and_only_what_they_link():
    lists = (ROOT / "lib/CMakeLists.txt").read_text() + (ROOT / "src/CMakeLists.txt").read_text()
    uses = {}
    for layer, rest in re.findall(r"(?:gpgpu_layer\(|target_link_libraries\(gpgpu_)(\w+)([^)]*)", lists):
        uses.setdefault(layer, set()).update(re.findall(r"gpgpu_(\w+)", rest))

    def below(layer):
        return {layer}.union(*map(below, uses.get(layer, ())))

    layered = [path for path in SOURCES if path.relative_to(ROOT).parts[0] in ("lib", "src") and len(path.relative_to(ROOT).parts) > 2]
    assert len(layered) > 100
    for path in layered:
        for header in re.findall(r'^#include "(.*)"', path.read_text(), re.MULTILINE):
            model_answer = path.name.startswith("Gpu") and header == path.stem + ".h"  # it is the same in a student's folder
            assert model_answer or header.split("/")[0] in below(path.relative_to(ROOT).parts[1]) | {".."}, f"{path} includes {header}"


def test_no_header_hides_the_systems_on_a_disk_that_ignores_case():
    commands = json.loads((BUILD / "compile_commands.json").read_text())
    folders = {Path(word[2:]) for entry in commands for word in shlex.split(entry["command"]) if word.startswith(f"-I{ROOT}")}
    ours = {str(path.relative_to(folder)).lower() for folder in folders for path in folder.rglob("*.h")}
    system = {str(path.relative_to("/usr/include")).lower() for pattern in ("*.h", "*/*.h") for path in Path("/usr/include").glob(pattern)}
    assert "files/png.h" in ours and {"png.h", "strings.h"} <= system
    assert {header for header in ours & system if not header.startswith("gpgpu/")} == set()
