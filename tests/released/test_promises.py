"""Whatever a release offered is still offered. Each numbered folder holds one release's record and its layouts."""

import inspect
import json
import pkgutil
from pathlib import Path

import click
import pytest

import railbim
from railbim.cli import main

RELEASES = sorted(path.parent for path in Path(__file__).parent.glob("*/surface.json"))
pytestmark = pytest.mark.parametrize("release", RELEASES, ids=lambda folder: f"release {folder.name}")


def record_of(release):
    return json.loads((release / "surface.json").read_text(encoding="utf-8"))


def recorded(release, *kinds):
    facts = {fact for fact in record_of(release)["facts"] if fact.startswith(kinds)}
    assert facts
    return facts


def fault_in(name, parameters):
    """Why a call that worked would not now. A parameter is recorded as (name, keyword only, optional)."""
    path, _, member = name.rpartition(".")
    owner = pkgutil.resolve_name(path)
    if inspect.ismodule(owner) and member not in owner.__all__:
        return "it is not in __all__"
    if not hasattr(owner, member):
        declared = any(member in inspect.get_annotations(base) for base in getattr(owner, "__mro__", ()))
        return None if declared else "it is gone"
    if parameters is None:
        return None
    now = inspect.signature(getattr(owner, member))
    by_position = [each for each, keyword_only, _ in parameters if not keyword_only]
    if list(now.parameters)[: len(by_position)] != by_position:
        return "its parameters have moved"
    named = {each for each, value in now.parameters.items() if value.kind < value.VAR_POSITIONAL}
    try:
        now.bind(*by_position, **{each: None for each, keyword_only, _ in parameters if keyword_only})
        if named >= set(by_position):
            now.bind(**{each: None for each, _, optional in parameters if not optional})
    except TypeError as error:
        return str(error)
    return None


def test_python_names_take_the_same_calls(release):
    faults = {name: fault_in(name, parameters) for name, parameters in record_of(release)["python"].items()}
    assert {name: fault for name, fault in faults.items() if fault} == {}


@pytest.mark.parametrize(
    ("name", "parameters"),
    [
        ("railbim.Run.no_such_member", None),
        ("railbim.layout.routes", None),
        ("railbim.load", [["path", False, False]]),
        ("railbim.load", [["source", False, True]]),
        ("railbim.load", [["source", False, False], ["no_such_option", True, True]]),
        ("railbim.export", [["model", False, False]]),
    ],
)
def test_a_broken_promise_would_be_seen(release, name, parameters):
    assert fault_in(name, parameters)


def test_commands_keep_their_flags(release):
    offered = set()
    for name, command in main.commands.items():
        for option in command.params:
            choices = option.type.choices if isinstance(option.type, click.Choice) else ()
            offered |= {f"flag {name} {flag} {choice}".rstrip() for flag in option.opts for choice in ("", *choices)}
    assert recorded(release, "flag ") - offered == set()


def models_of(release):
    for layout in sorted((release / "layouts").glob("*.csv")):
        yield railbim.load(layout, catalog=[each for each in [layout.with_suffix(".toml")] if each.exists()])


def members(value, path):
    for each in value if isinstance(value, list) else [value]:
        for key, inner in each.items() if isinstance(each, dict) else ():
            yield f"{path}.{key}"
            yield from members(inner, f"{path}.{key}")


def test_layouts_keep_their_global_ids_check_ids_and_json(release, tmp_path):
    offered = set()
    for model in models_of(release):
        (written,) = railbim.export(model, tmp_path / "result.json")
        offered.update(members(json.loads(written.read_text(encoding="utf-8")), "json"))
        for holder in (*model.runs, *model.parts):
            offered.add(f"guid {model.project} {holder.id} {holder.guid}")
            offered.update(f"check {check.id}" for check in holder.checks)
    assert recorded(release, "guid ", "check ", "json.") - offered == set()


@pytest.mark.solids
def test_ifc_keeps_its_property_names(release, tmp_path):
    import ifcopenshell

    offered = set()
    for model in models_of(release):
        file = ifcopenshell.open(railbim.export(model, tmp_path / "model.ifc")[0])
        for values in file.by_type("IfcPropertySet"):
            offered.update(f"property {values.Name}.{each.Name}" for each in values.HasProperties)
        for values in file.by_type("IfcElementQuantity"):
            offered.update(f"property {values.Name}.{each.Name}" for each in values.Quantities)
    assert recorded(release, "property ") - offered == set()
