"""Our IFC and STEP writers beside the usual ways to write the same parts.

Solids and meshes are made before either clock starts.
"""

import tempfile
import time
from collections.abc import Callable
from dataclasses import replace
from functools import cache, partial
from pathlib import Path

import ifcopenshell
import numpy as np
from ifcopenshell import api
from ifcopenshell.util import element, placement

import railbim
from railbim.components.cad import cq
from railbim.exporters.meshes import mesh_of
from railbim.model.colours import colour_of
from railbim.model.model import Model

# The API slows as its file grows, so a sample flatters it.
API_SAMPLE = 500


def seconds(work: Callable[[], object]) -> float:
    start = time.perf_counter()
    work()
    return time.perf_counter() - start


def ifc_per_part(model: Model) -> tuple[float, float]:
    """Seconds a part: ours for the whole model, and ifcopenshell.api's for the runs that hold its first 500 parts.

    The API gets every property ready made, and instances each piece through its type as we do.
    """
    counts = np.cumsum([len(run.parts) for run in model.runs])
    sample = replace(model, runs=model.runs[: np.searchsorted(counts, API_SAMPLE) + 1])
    for part in model.parts:
        mesh_of(part.component)
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        written = ifcopenshell.open(railbim.export(sample, folder / "sample.ifc")[0])
        described = {each.GlobalId: _described(each) for each in written.by_type("IfcElement")}
        # Once untimed, for the modules and templates that the API loads on first use.
        _through_api(replace(sample, runs=sample.runs[:1]), described, folder / "api.ifc")
        ours = seconds(partial(railbim.export, model, folder / "ours.ifc"))
        theirs = seconds(partial(_through_api, sample, described, folder / "api.ifc"))
    return ours / len(model.parts), theirs / len(sample.parts)


def step_export(model: Model) -> tuple[float, float]:
    """Seconds: ours, and CadQuery's for one compound of the same solids, with no names, colours or attributes."""
    solids = cq.Compound.makeCompound([part.solid().copy() for part in model.parts])
    with tempfile.TemporaryDirectory() as folder:
        ours = seconds(partial(railbim.export, model, Path(folder, "ours.step")))
        # We write no curves on surfaces either, and they would double CadQuery's work.
        theirs = seconds(partial(solids.exportStep, str(Path(folder, "cadquery.step")), write_pcurves=False))
    return ours, theirs


def _described(entity):
    """Its class, its frame in metres, and its sets as plain values with their measure types."""
    matrix = placement.get_local_placement(entity.ObjectPlacement)
    matrix[:3, 3] /= 1000
    sets = {
        relation.RelatingPropertyDefinition.Name: {
            each.Name: (each.NominalValue.is_a(), each.NominalValue.wrappedValue)
            for each in relation.RelatingPropertyDefinition.HasProperties
        }
        for relation in entity.IsDefinedBy
        if relation.RelatingPropertyDefinition.is_a("IfcPropertySet")
    }
    quantities = element.get_psets(entity, qtos_only=True)
    for values in quantities.values():
        del values["id"]
    return entity.is_a(), matrix, sets, quantities


def _through_api(model, described, path):
    file = api.run("project.create_file", version="IFC4")

    def run(verb, **settings):
        return api.run(verb, file, **settings)

    def add(source):
        entity, matrix, sets, quantities = described[source.guid]
        product = run("root.create_entity", ifc_class=entity, name=source.id)
        run("geometry.edit_object_placement", product=product, matrix=matrix)
        for name, values in sets.items():
            typed = {key: file.create_entity(*value) for key, value in values.items()}
            run("pset.edit_pset", pset=run("pset.add_pset", product=product, name=name), properties=typed)
        for name, values in quantities.items():
            run("pset.edit_qto", qto=run("pset.add_qto", product=product, name=name), properties=values)
        return product

    def add_type(part):
        mesh = mesh_of(part.component)
        product = run("root.create_entity", ifc_class=f"{described[part.guid][0]}Type", name=part.mark)
        shape = run(
            "geometry.add_mesh_representation",
            context=body,
            vertices=[(mesh.vertices / 1000).tolist()],
            faces=[mesh.faces.tolist()],
        )
        run("geometry.assign_representation", product=product, representation=shape)
        run("style.assign_representation_styles", shape_representation=shape, styles=[style(colour_of(part))])
        run("material.assign_material", products=[product], material=material(part.component.material.name))
        return product

    @cache
    def style(colour):
        added = run("style.add_style", name=str(colour))
        shade = dict(zip(("Red", "Green", "Blue"), colour, strict=False), Name=None)
        attributes = {"SurfaceColour": shade, "Transparency": 1 - colour[3]}
        run("style.add_surface_style", style=added, ifc_class="IfcSurfaceStyleShading", attributes=attributes)
        return added

    @cache
    def material(name):
        return run("material.add_material", name=name)

    project = run("root.create_entity", ifc_class="IfcProject", name=model.project)
    run("unit.assign_unit")
    view = {"context_type": "Model", "context_identifier": "Body", "target_view": "MODEL_VIEW"}
    body = run("context.add_context", parent=run("context.add_context", context_type="Model"), **view)
    storey = run("root.create_entity", ifc_class="IfcBuildingStorey")
    run("aggregate.assign_object", products=[storey], relating_object=project)
    alike = {}
    for guard in model.runs:
        railing, products = add(guard), [add(part) for part in guard.parts]
        run("spatial.assign_container", products=[railing], relating_structure=storey)
        run("aggregate.assign_object", products=products, relating_object=railing)
        for part, product in zip(guard.parts, products, strict=True):
            alike.setdefault((part.component, part.status), (part, []))[1].append(product)
    for part, products in alike.values():
        run("type.assign_type", related_objects=products, relating_type=add_type(part))
    file.write(path)
