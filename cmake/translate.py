"""Translates kernels to C with Cython, and makes that C quick to compile, load and run.
CMakeLists.txt runs it.

usage: python translate.py [--checked] NAME...

NAME is an extension in src/paralign/_core. Each NAME.c is written into the current folder, and so is one
depfile, which is the first NAME with ".dep". Cython takes longer to start than to translate most
extensions, so one process serves many.

Each rewrite of the C looks for text that Cython writes today. If that changes, nothing matches, the result is
slower, and nothing breaks.
"""

import gc
import re
import sys
from pathlib import Path

SOURCES = Path(__file__).resolve().parent.parent / "src"
UTILITY = "_cyutility"  # Cython's memoryview support is compiled once, as this extension.
MAX_DIMENSIONS = 4  # Views have fewer dimensions than this. Cython's own limit doubles the size of each view.
DIRECTIVES = (
    "wraparound=False,cdivision=True,binding=False,auto_pickle=False,autotestdict=False,"
    "emit_code_comments=False,optimize.unpack_method_calls=False,show_performance_hints=False"
)

FUNCTION = re.compile(r"^static ([^(;=]*?)(__[Pp]yx\w+)(\([^;{}]*\))\s*\{\n.*?^\}", re.MULTILINE | re.DOTALL)
TEMPORARY = re.compile(r"(__Pyx_memviewslice )(__pyx_t_\d+) = \{ 0, 0, \{ 0 \}, \{ 0 \}, \{ 0 \} \};")
GLUE = """\
#if defined(__clang__)
#define PARALIGN_GLUE __attribute__((optnone, noinline, unused))
#elif defined(__GNUC__)
#define PARALIGN_GLUE __attribute__((optimize("O0"), noinline, unused))
#else
#define PARALIGN_GLUE
#endif
"""


def with_light_imports(code: str) -> str:
    """Keeps the extension from importing modules that take longer than aligning a short text.

    For the stable ABI, Cython imports `inspect` to read seven constants, which CMakeLists.txt defines
    instead, and `collections.abc`, whose classes Python has already loaded under another name.
    """
    code = code.replace(
        'inspect = PyImport_ImportModule("inspect");', 'inspect = PyImport_ImportModule("sys");'
    )
    return code.replace(
        'PyImport_ImportModule("collections.abc")', 'PyImport_ImportModule("_collections_abc")'
    )


def with_bare_temporaries(code: str) -> str:
    """Clears only the pointers of a temporary view, which are all that is read before it is assigned.

    A kernel that can replace a view has such a temporary, and clearing all of it on each call costs more
    than a small kernel's own work.
    """
    return TEMPORARY.sub(r"\1\2; \2.memview = 0; \2.data = 0;", code)


def is_glue(function: re.Match[str]) -> bool:
    """Whether a C function only deals with Python, so that optimising it would gain next to nothing."""
    qualifiers, name, parameters = function.groups()
    if name.startswith("__pyx_f_"):  # It is a `cdef` function.
        return False
    if name.startswith("__pyx_pf_"):  # It is the body of a `def` function, which may release the GIL or loop.
        return "SaveThread" not in function[0] and "for (__pyx_t_" not in function[0]
    if "CYTHON_INLINE" in qualifiers:
        return "PyObject" in qualifiers + parameters or name.endswith("_MEMVIEW")
    return True


def with_plain_glue(code: str) -> str:
    """Marks the glue, which is most of the code, to be neither optimised nor inlined."""
    return GLUE + FUNCTION.sub(lambda found: "PARALIGN_GLUE " * is_glue(found) + found[0], code)


def translate(name: str, checked: bool) -> str:
    """Writes the C file, and returns the rule that says which sources it depends on."""
    from Cython.Compiler import Options

    Options.buffer_max_dims = MAX_DIMENSIONS  # Cython's other modules read this when they are imported.
    from Cython.Compiler.Main import main

    output = Path(f"{name}.c")
    output.unlink(missing_ok=True)  # Cython would not overwrite a file whose first line is not its own.
    sys.argv[1:] = ["-3", "--generate-shared", str(output)]
    if name != UTILITY:
        sys.argv[1:] = [
            *("-3", "--depfile", "--shared", f"paralign._core.{UTILITY}", "-I", str(SOURCES)),
            *("-X", f"{DIRECTIVES},boundscheck={checked},initializedcheck={checked}"),
            *("-o", str(output), str(SOURCES / "paralign" / "_core" / f"{name}.pyx")),
        ]
    main(command_line=True)
    code = with_light_imports(output.read_text(encoding="utf-8"))
    output.write_text(with_plain_glue(with_bare_temporaries(code)), encoding="utf-8")
    return f"{output}:\n" if name == UTILITY else Path(f"{output}.dep").read_text(encoding="utf-8")


if __name__ == "__main__":
    gc.disable()  # Cython keeps nearly all that it makes, so collecting only costs time.
    names = [argument for argument in sys.argv[1:] if argument != "--checked"]
    is_checked = "--checked" in sys.argv
    rules = [translate(name, is_checked) for name in names]
    Path(f"{names[0]}.dep").write_text("\n".join(rules), encoding="utf-8")
