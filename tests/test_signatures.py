"""Every public function spells out its keywords, and its docstring says what each is."""

import inspect
import re

import pytest

import paralign


def public_functions():
    for name in paralign.__all__:
        value = getattr(paralign, name)
        if inspect.isfunction(value):
            yield name, value
        elif inspect.isclass(value):
            for attribute in vars(value):
                if not attribute.startswith("_") and inspect.isroutine(getattr(value, attribute)):
                    yield f"{name}.{attribute}", getattr(value, attribute)


# The other classes are results, which users do not construct.
CALLABLES = {"Aligner": paralign.Aligner, **dict(public_functions())}


@pytest.mark.parametrize("name", CALLABLES)
def test_each_keyword_is_spelt_out_and_documented(name):
    parameters = inspect.signature(CALLABLES[name]).parameters
    assert [p.name for p in parameters.values() if p.kind is p.VAR_KEYWORD] == []
    text = inspect.getdoc(CALLABLES[name]) or ""
    named = {"self", *re.findall(r"`(\w+)`", text)}
    named.update(*(names.split(", ") for names in re.findall(r"^([\w, ]+):", text, re.MULTILINE)))
    assert [p.name for p in parameters.values() if p.default is not p.empty and p.name not in named] == []


@pytest.mark.parametrize("function", [paralign.align, paralign.Aligner.load])
def test_the_options_of_the_aligner_are_the_same_everywhere(function):
    options = inspect.signature(paralign.Aligner).parameters
    assert dict(options).items() <= dict(inspect.signature(function).parameters).items()


def test_a_subclass_with_its_own_options_loads_a_model(tmp_path):
    class OneToOne(paralign.Aligner):
        def __init__(self):
            super().__init__(max_bead=1)

    paralign.Aligner().fit([(["Oslo, 1911"], ["Oslo, en 1911"])]).save(tmp_path / "model")
    assert "max-bead:1" in OneToOne.load(tmp_path / "model").align(["Oslo"], ["Oslo"]).signature
